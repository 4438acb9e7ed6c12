use super::{BLOCK, LINK, REDIRECTION};
use std::ptr;

/// An address in packed data. Links are stored as distances, so the bytes can be mapped anywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Addr(*mut u8);

// SAFETY: an address alone gives no access; every read and write is `unsafe`.
unsafe impl Send for Addr {}
// SAFETY: as above.
unsafe impl Sync for Addr {}

impl Addr {
    pub(crate) const NULL: Addr = Addr(ptr::null_mut());

    #[inline(always)]
    pub(crate) fn of<T>(pointer: *const T) -> Addr {
        Addr::at(pointer.expose_provenance())
    }

    /// The address of a buffer that no link leads to, and that can therefore stay in registers.
    #[inline(always)]
    pub(crate) fn local(pointer: *mut u8) -> Addr {
        Addr(pointer)
    }

    #[inline(always)]
    pub(crate) fn at(address: usize) -> Addr {
        Addr(ptr::with_exposed_provenance_mut(address))
    }

    #[inline(always)]
    pub(crate) fn get(self) -> usize {
        self.0.addr()
    }

    #[inline(always)]
    pub(crate) fn pointer<T>(self) -> *mut T {
        self.0.cast()
    }

    /// The address `bytes` further on in the same allocation.
    #[inline(always)]
    #[must_use]
    pub fn plus(self, bytes: usize) -> Addr {
        Addr(self.0.wrapping_add(bytes))
    }

    /// The address at `distance`, in any allocation.
    #[inline(always)]
    pub(crate) fn jump(self, distance: i64) -> Addr {
        Addr::at(self.get().wrapping_add(distance as usize))
    }

    #[inline(always)]
    pub(crate) fn distance_to(self, target: Addr) -> i64 {
        target.get().wrapping_sub(self.get()) as i64
    }

    #[inline(always)]
    pub(crate) fn offset_in_block(self) -> usize {
        self.get() & (BLOCK - 1)
    }

    #[inline(always)]
    pub(crate) fn same_block(self, other: Addr) -> bool {
        self.get() ^ other.get() < BLOCK
    }

    /// Hints that the bytes here will soon be read.
    #[inline(always)]
    pub(crate) fn prefetch(self) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch of any address has no effect but on timing.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(self.0.cast());
        }
    }

    /// Whether `bytes` and then a link fit in the block.
    #[inline(always)]
    pub(crate) fn has_room(self, bytes: usize) -> bool {
        self.offset_in_block() < BLOCK - LINK - bytes
    }

    /// # Safety
    /// The bytes here are a valid `T`, and nothing writes them meanwhile.
    #[inline(always)]
    pub unsafe fn read<T: Copy>(self) -> T {
        // SAFETY: the caller's promise.
        unsafe { self.pointer::<T>().read_unaligned() }
    }

    /// # Safety
    /// The caller has sole use of enough bytes here.
    #[inline(always)]
    pub unsafe fn write<T: Copy>(self, value: T) {
        // SAFETY: the caller's promise.
        unsafe { self.pointer::<T>().write_unaligned(value) }
    }

    /// # Safety
    /// `bytes` can be read here and written at `target`, and the two do not overlap.
    #[inline(always)]
    pub(crate) unsafe fn copy_to(self, target: Addr, bytes: usize) {
        // SAFETY: the caller's promise.
        unsafe { ptr::copy_nonoverlapping(self.0, target.0, bytes) }
    }

    /// The target of the redirection or indirection here.
    ///
    /// # Safety
    /// There is one.
    #[inline(always)]
    pub(crate) unsafe fn link_target(self) -> Addr {
        // SAFETY: the distance follows the tag.
        self.jump(unsafe { self.plus(1).read() })
    }

    /// Where the redirections from here lead, stopping at `cursor`.
    ///
    /// # Safety
    /// A value is written, or is being written, from here up to `cursor`.
    #[inline(always)]
    pub(crate) unsafe fn past_redirections(mut self, cursor: Addr) -> Addr {
        // SAFETY: what lies before the cursor starts with a tag.
        unsafe {
            while self != cursor && self.read::<u8>() == REDIRECTION {
                self = self.link_target();
            }
        }
        self
    }

    /// # Safety
    /// The caller has sole use of [`LINK`] bytes here.
    #[inline(always)]
    pub(crate) unsafe fn write_link(self, tag: u8, target: Addr) {
        // SAFETY: the caller's promise.
        unsafe {
            self.write(tag);
            self.plus(1).write(self.distance_to(target));
        }
    }
}

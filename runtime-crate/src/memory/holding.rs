use super::{Addr, pool};
use crate::held::Owner;
use std::alloc::{self, Layout};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize, Ordering::Relaxed};

/// Up to this size an allocator has fast paths that do not serve zeroed memory.
const SMALL: usize = 1024;

/// Storage outside the blocks, which never moves. A stream owns it as if it lay at `position`.
/// Its cells follow it in the same allocation.
#[repr(align(16))]
pub(crate) struct Holding {
    pub(crate) family: u64,
    stream: AtomicU64,
    position: AtomicUsize,
    /// Set while the collector finds it live.
    pub(crate) reached: AtomicBool,
    pub(crate) count: usize,
    pub(crate) owner: Owner,
    stride: u32,
    content: Content,
}

/// What the cells of a holding are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    /// Elements that hold no pointers and cannot be torn into something invalid.
    Words,
    /// Any other elements: each cell is null or points to a node that wraps the element.
    Boxes,
    /// One `BigInt`.
    #[cfg(feature = "bigint")]
    Integer,
}

fn layout(count: usize, stride: usize) -> Layout {
    let size = count
        .saturating_mul(stride)
        .saturating_add(size_of::<Holding>());
    pool::check_fits(size);
    Layout::from_size_align(size, align_of::<Holding>()).unwrap_or_else(|_| pool::out_of_memory())
}

impl Holding {
    /// A holding with `count` cells of `stride` zeros, for a stream to take.
    #[inline]
    pub(crate) fn allocate(
        content: Content,
        count: usize,
        stride: usize,
        owner: Owner,
    ) -> NonNull<Holding> {
        let layout = layout(count, stride);
        let is_small = layout.size() <= SMALL;
        // SAFETY: the layout is not empty, and has room for the holding and then its cells.
        unsafe {
            let start = if is_small {
                alloc::alloc(layout)
            } else {
                alloc::alloc_zeroed(layout)
            };
            let Some(holding) = NonNull::new(start.cast::<Holding>()) else {
                pool::out_of_memory()
            };
            let address = Addr::of(start);
            if is_small {
                Holding::cells(address)
                    .pointer::<u8>()
                    .write_bytes(0, count * stride);
            } else {
                pool::advise_huge_pages(address, layout.size());
            }
            let (family, stream, position, reached) = Default::default();
            let stride = stride as u32;
            holding.write(Holding {
                family,
                stream,
                position,
                reached,
                count,
                owner,
                stride,
                content,
            });
            holding
        }
    }

    #[cfg(feature = "bigint")]
    pub(crate) fn of_integer(value: num_bigint::BigInt) -> NonNull<Holding> {
        let holding = Holding::allocate(Content::Integer, 1, size_of_val(&value), Owner::ANYONE);
        // SAFETY: the cell fits it, and is aligned as the holding is.
        unsafe {
            Holding::cells(Addr::of(holding.as_ptr()))
                .pointer::<num_bigint::BigInt>()
                .write(value)
        };
        holding
    }

    /// # Safety
    /// It came from `allocate`, and nothing uses it again.
    pub(crate) unsafe fn free(holding: NonNull<Holding>) {
        // SAFETY: the caller's promise, and the layout is the one that it was made with.
        unsafe {
            #[cfg(feature = "bigint")]
            if holding.as_ref().content == Content::Integer {
                holding
                    .as_ref()
                    .first_cell::<num_bigint::BigInt>()
                    .drop_in_place();
            }
            let size = size_of::<Holding>() + holding.as_ref().cell_bytes();
            let layout = Layout::from_size_align_unchecked(size, align_of::<Holding>());
            alloc::dealloc(holding.as_ptr().cast(), layout);
        }
    }

    /// The first cell of the holding at an address.
    #[inline(always)]
    pub(crate) fn cells(address: Addr) -> Addr {
        address.plus(size_of::<Holding>())
    }

    /// A reference reaches only the holding itself, so this takes the whole allocation's exposed provenance.
    fn first_cell<T>(&self) -> *mut T {
        Holding::cells(Addr::at(std::ptr::from_ref(self).addr())).pointer()
    }

    fn cell_bytes(&self) -> usize {
        self.count * self.stride as usize
    }

    /// Its cells if they are boxes, and otherwise none.
    pub(crate) fn boxes(&self) -> &[AtomicPtr<u8>] {
        let count = if self.content == Content::Boxes {
            self.count
        } else {
            0
        };
        // SAFETY: so many pointers follow it, and live as long.
        unsafe { std::slice::from_raw_parts(self.first_cell(), count) }
    }

    #[cfg(feature = "bigint")]
    #[inline]
    pub(crate) fn integer(&self) -> Option<&num_bigint::BigInt> {
        // SAFETY: `of_integer` wrote it, and it never changes.
        (self.content == Content::Integer).then(|| unsafe { &*self.first_cell() })
    }

    pub(crate) fn place(&self, stream: u64, position: usize) {
        self.stream.store(stream, Relaxed);
        self.position.store(position, Relaxed);
    }

    /// Its position in the given stream, if that owns it.
    pub(crate) fn position_in(&self, stream: u64) -> Option<usize> {
        (self.stream.load(Relaxed) == stream).then(|| self.position())
    }

    pub(crate) fn position(&self) -> usize {
        self.position.load(Relaxed)
    }

    pub(crate) fn bytes(&self) -> usize {
        let bytes = size_of::<Holding>() + self.cell_bytes();
        #[cfg(feature = "bigint")]
        let bytes = bytes + self.integer().map_or(0, |value| value.bits() as usize / 8);
        bytes
    }

    /// # Safety
    /// A holding lives at `address` for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn at<'a>(address: Addr) -> &'a Holding {
        // SAFETY: the caller's promise.
        unsafe { &*address.pointer() }
    }
}

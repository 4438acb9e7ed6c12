use super::{Addr, Stream};

/// The size and alignment of a block, so that its header and its end are a mask away from any cursor.
pub(crate) const BLOCK: usize = if cfg!(feature = "stress") {
    1 << 13
} else {
    1 << 15
};
/// The most bytes in a constructor's tag, scalars and offsets.
pub(crate) const MAX_NODE: usize = 1 << 12;
const HEADER: usize = 64;

/// Only the holder of the owning stream's cursor touches a header; readers never do.
pub(crate) struct Header {
    pub(crate) owner: *mut Stream,
    /// The block's place in its stream.
    pub(crate) rank: usize,
    /// No pointer in this block lies past this address.
    pub(crate) last_pointer: Addr,
    /// No holding or pin in this block lies past this address.
    pub(crate) last_event: Addr,
    /// Some value that starts here is in the index.
    pub(crate) indexed: bool,
}

const _: () = assert!(size_of::<Header>() <= HEADER);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Block(Addr);

impl Block {
    #[inline(always)]
    pub(crate) fn around(address: Addr) -> Block {
        Block(Addr::at(address.get() & !(BLOCK - 1)))
    }

    #[inline(always)]
    pub(crate) fn base(self) -> Addr {
        self.0
    }

    pub(crate) fn end(self) -> Addr {
        self.0.plus(BLOCK)
    }

    /// Where writing starts, given that the first write takes `need` bytes.
    pub(crate) fn start(self, need: usize) -> Addr {
        if crate::stress::is_stressed() {
            // Little room, and never the same amount, so that redirections fall everywhere.
            return self
                .0
                .plus(BLOCK - need - 32 - self.0.get() / BLOCK * 37 % 256);
        }
        self.0.plus(HEADER)
    }

    /// # Safety
    /// The caller holds the cursor of the stream that owns this block, and drops the reference
    /// before anything else reaches the header.
    #[inline(always)]
    pub(crate) unsafe fn header<'a>(self) -> &'a mut Header {
        // SAFETY: a stream writes the header of each block that it takes.
        unsafe { &mut *self.0.pointer() }
    }
}

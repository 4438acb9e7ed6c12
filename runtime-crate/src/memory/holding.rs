use super::Addr;
use crate::held::Owner;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize, Ordering::Relaxed};

/// Storage outside the blocks, which never moves. A stream owns it as if it lay at `position`.
pub(crate) struct Holding {
    pub(crate) family: u64,
    stream: AtomicU64,
    position: AtomicUsize,
    /// Set while the collector finds it live.
    pub(crate) reached: AtomicBool,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    /// Elements that hold no pointers and cannot be torn into something invalid, their bytes and their owner.
    Words(Box<[AtomicU64]>, usize, Owner),
    /// Any other elements: each cell is null or points to a node that wraps the element.
    Boxes(Box<[AtomicPtr<u8>]>, Owner),
    #[cfg(feature = "bigint")]
    Integer(num_bigint::BigInt),
}

impl Content {
    /// The start and the bytes of a vector's cells.
    #[inline(always)]
    pub(crate) fn cells(&self) -> (Addr, usize) {
        match self {
            Content::Words(words, bytes, _) => (Addr::of(words.as_ptr()), *bytes),
            Content::Boxes(cells, _) => (Addr::of(cells.as_ptr()), size_of_val(&**cells)),
            #[cfg(feature = "bigint")]
            Content::Integer(_) => (Addr::NULL, 0),
        }
    }
}

impl Holding {
    pub(crate) fn new(family: u64, content: Content) -> Holding {
        let (stream, position, reached) = Default::default();
        Holding {
            family,
            stream,
            position,
            reached,
            content,
        }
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
        size_of::<Holding>()
            + match &self.content {
                Content::Words(_, bytes, _) => *bytes,
                Content::Boxes(cells, _) => size_of_val(&**cells),
                #[cfg(feature = "bigint")]
                Content::Integer(value) => value.bits() as usize / 8,
            }
    }

    /// # Safety
    /// A holding lives at `address` for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn at<'a>(address: Addr) -> &'a Holding {
        // SAFETY: the caller's promise.
        unsafe { &*address.pointer() }
    }
}

//! Allocation of whole values.

use crate::cursor::{Invariant, Unsend};
use crate::memory::{Addr, BLOCK, Block, Holding, MAX_NODE, REDIRECTION, Stream};
use crate::{Constructor, Done, Out, Packed, Pointer, Ref, Value};
use std::marker::PhantomData;
use std::ptr::NonNull;

/// A stream's cursor between values. What it allocates is valid for `'r`.
#[repr(transparent)]
pub struct Heap<'r> {
    top: Addr,
    lifetime: PhantomData<(Invariant<'r>, Unsend)>,
}

/// Frees a stream that has no task.
pub(crate) struct Region(pub(crate) NonNull<Stream>);

// SAFETY: with no cursor left the stream is only read, and is dropped once.
unsafe impl Send for Region {}
// SAFETY: as above.
unsafe impl Sync for Region {}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: it came from `Stream::open`.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

/// If dropped, a writer was lost to a panic, and the heap goes on in a fresh block.
pub(crate) struct Lent<'a>(pub(crate) &'a mut Addr);

impl Lent<'_> {
    #[inline(always)]
    pub(crate) fn give_back(self, cursor: Addr) {
        *self.0 = cursor;
        std::mem::forget(self);
    }

    /// Takes the cursor back at the end of a value, and gives the address of its first node.
    ///
    /// # Safety
    /// The value lies from `start` to the cursor `end`.
    #[inline]
    unsafe fn complete(self, start: Addr, end: Addr) -> Addr {
        self.give_back(end);
        // SAFETY: the caller's promise; a value starts with a tag.
        unsafe {
            if start.same_block(end) && start.read::<u8>() != REDIRECTION {
                start
            } else {
                first_node(start, end)
            }
        }
    }
}

impl Drop for Lent<'_> {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        fn fresh_block(lent_at: Addr) -> Addr {
            // SAFETY: scopes free only later blocks, and the borrower is gone.
            unsafe { Stream::around(lent_at) }.grow(0)
        }
        *self.0 = fresh_block(*self.0);
    }
}

impl Heap<'_> {
    /// Runs `compute` with a heap of its own, and frees it.
    pub fn with<X>(compute: impl for<'r> FnOnce(&mut Heap<'r>) -> X) -> X {
        let (stream, top) = Stream::open(None);
        let _region = Region(stream);
        // SAFETY: the cursor is fresh, and `'r` does not leave the call.
        compute(&mut unsafe { Heap::new(top) })
    }
}

impl<'r> Heap<'r> {
    /// # Safety
    /// `top` is the cursor of a stream that keeps what follows it for `'r`.
    #[inline(always)]
    pub(crate) unsafe fn new(top: Addr) -> Self {
        Heap {
            top,
            lifetime: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Addr {
        self.top
    }

    /// # Safety
    /// It is left holding the stream's cursor.
    #[inline(always)]
    pub(crate) unsafe fn cursor(&mut self) -> &mut Addr {
        &mut self.top
    }

    pub(crate) fn stream(&mut self) -> &mut Stream {
        // SAFETY: we hold the cursor, and stay borrowed.
        unsafe { Stream::around(self.top) }
    }

    /// Allocates a node that has no inline fields.
    #[inline(always)]
    pub fn alloc<T: Packed, H: Value<'r>>(
        &mut self,
        constructor: Constructor<T, H, ()>,
        head: H,
    ) -> Ref<'r, T> {
        let size = constructor.tag_size() + H::SHAPE.size;
        if !self.top.has_room(size) {
            self.top = next_block(self.top, size);
        }
        let node = self.top;
        // SAFETY: we hold the cursor, and the node is complete once written.
        unsafe {
            self.top = Out::new(node).write(constructor, head).address();
            Pointer::new(node, ())
        }
    }

    /// Allocates a node of [`Boxed<V>`](crate::types::Boxed).
    #[inline]
    pub(crate) fn alloc_box<V: Value<'r>>(&mut self, value: V) -> Addr {
        const { assert!(V::SHAPE.size < MAX_NODE, "the element is too large") };
        let size = 1 + V::SHAPE.size;
        if !self.top.has_room(size) {
            self.top = next_block(self.top, size);
        }
        let node = self.top;
        self.top = node.plus(size);
        // SAFETY: we hold the cursor, and have made room.
        unsafe {
            node.write(0_u8);
            value.store(node.plus(1));
        }
        node
    }

    /// Allocates the value that `write` writes.
    #[inline(always)]
    pub fn build<T: Packed>(
        &mut self,
        write: impl for<'o> FnOnce(Out<'r, 'o, T>) -> Done<'r, 'o>,
    ) -> Ref<'r, T> {
        let (start, lent) = (self.top, Lent(&mut self.top));
        // SAFETY: as in `build_with`, which is not called so that rustc has one copy less to make.
        unsafe { Pointer::new(lent.complete(start, write(Out::new(start)).address()), ()) }
    }

    /// As [`build`](Self::build), for a writer with further results.
    #[inline(always)]
    pub fn build_with<T: Packed, X>(
        &mut self,
        write: impl for<'o> FnOnce(Out<'r, 'o, T>) -> (Done<'r, 'o>, X),
    ) -> (Ref<'r, T>, X) {
        let start = self.top;
        let lent = Lent(&mut self.top);
        // SAFETY: the cursor is lent, and comes back only with a complete value.
        unsafe {
            let (done, results) = write(Out::new(start));
            (
                Pointer::new(lent.complete(start, done.address()), ()),
                results,
            )
        }
    }

    /// Takes ownership of fresh storage, which lives for `'r`.
    pub(crate) fn hold(&mut self, holding: NonNull<Holding>) -> Addr {
        // SAFETY: we hold the cursor.
        unsafe { Stream::around(self.top).hold(&mut self.top, holding) }
    }
}

#[cold]
#[inline(never)]
fn next_block(top: Addr, need: usize) -> Addr {
    // SAFETY: `alloc` holds the cursor.
    unsafe { Stream::around(top) }.grow(need)
}

/// # Safety
/// A value lies from `start` to the cursor `end`.
#[inline(never)]
unsafe fn first_node(start: Addr, end: Addr) -> Addr {
    // SAFETY: the caller's promise.
    unsafe {
        let start = start.past_redirections(end);
        if !start.same_block(end) {
            note_span(start, end);
        }
        start
    }
}

/// Records a large value that has no pointers, which the collector can then keep without reading.
///
/// # Safety
/// The value lies from `start` to the cursor `end`.
#[cold]
#[inline(never)]
unsafe fn note_span(start: Addr, end: Addr) {
    // SAFETY: the caller holds the cursor, and the blocks are that stream's.
    unsafe {
        let stream = Stream::around(end);
        let (first, position) = (Block::around(start).header(), Stream::position(start));
        let is_large = Stream::position(end) - position >= 2 * BLOCK;
        // A value built aside from this one is already a span; looking no further keeps nested builds linear.
        let nests_another = stream
            .spans
            .last()
            .is_some_and(|span| Stream::position(span.start) >= position);
        if is_large
            && !nests_another
            && first.last_pointer < start
            && stream.blocks[first.rank + 1..]
                .iter()
                .rev()
                .all(|block| block.header().last_pointer == Addr::NULL)
        {
            stream.spans.push(start..end);
        }
    }
}

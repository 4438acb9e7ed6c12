//! Mutable storage whose old elements can be freed.
//!
//! A store into an ordinary vector pins what it stores, as anyone may have read that with the
//! vector's own lifetime. A tracked vector is read only through the heap of the stream that owns it,
//! so what is read has the innermost scope's lifetime, and the collector may move the rest.

use super::{Cells, Owner, Vector};
use crate::memory::{Addr, Holding, Store};
use crate::types::Boxed;
use crate::{Heap, Value, fail};
use std::sync::atomic::{AtomicPtr, Ordering};

impl<'r, T: Value<'r>> Vector<'r, T> {
    /// Tracked storage for one element.
    pub(crate) fn reference(heap: &mut Heap<'r>, element: T) -> Self {
        if !Cells::<T>::ARE_BOXED {
            return Self::from_slice(heap, &[element]);
        }
        let node = heap.alloc_box(element);
        // SAFETY: the box is fresh.
        unsafe { Self::of_boxes(heap, [node].into_iter(), Owner::HEAP) }
    }

    /// The same elements in tracked storage, which is fresh unless they need no tracking.
    pub(crate) fn tracked(self, heap: &mut Heap<'r>) -> Self {
        if Cells::<T>::ARE_BOXED {
            self.with_owner(heap, Owner::HEAP)
        } else {
            self
        }
    }

    /// The same elements in storage that can be read without a heap.
    pub(crate) fn untracked(self, heap: &mut Heap<'r>) -> Self {
        if self.is_tracked() {
            self.with_owner(heap, Owner::ANYONE)
        } else {
            self
        }
    }

    /// As [`get`](Self::get), for tracked storage too.
    #[inline(always)]
    pub(crate) fn read(self, heap: &mut Heap<'r>, index: i64) -> T {
        self.opened(heap).get(index)
    }

    #[inline(always)]
    pub(super) fn is_tracked(self) -> bool {
        Cells::<T>::ARE_BOXED && self.owner == Owner::HEAP
    }

    /// A window that reads like an ordinary one. It must not outlast the borrow of the heap, or be written to.
    #[inline(always)]
    pub(super) fn opened(self, heap: &mut Heap<'r>) -> Self {
        if !self.is_tracked() {
            return self;
        }
        // Another family's task has ended, or its values could not have our lifetime.
        let (stream, holding) = (heap.stream(), self.holding());
        if holding.position_in(stream.id).is_none() && holding.family == stream.family {
            fail("a mutable variable or array was used by two parallel tasks");
        }
        Vector {
            owner: Owner::ANYONE,
            ..self
        }
    }

    /// The storage is tracked, and of the heap's family.
    #[inline]
    pub(super) fn set_tracked(self, heap: &mut Heap<'r>, index: i64, value: T) {
        let (cell, node) = (self.opened(heap).cell(index), heap.alloc_box(value));
        let (holding, schema, top) = (self.holding, Boxed::<T>::schema(), heap.top());
        // SAFETY: the stream owns the storage, so no other task reaches the cell. The box is fresh.
        unsafe {
            cell.write(node);
            heap.stream().note_store(
                Store {
                    holding,
                    cell,
                    node,
                    schema,
                },
                top,
            );
        }
    }

    fn with_owner(self, heap: &mut Heap<'r>, owner: Owner) -> Self {
        let source = self.opened(heap);
        // SAFETY: each cell is in the storage, and is null or holds a box that is valid for `'r`.
        unsafe {
            let cell = |index| AtomicPtr::<u8>::from_ptr(source.cell(index as i64).pointer());
            let boxes = (0..self.len).map(|index| Addr::of(cell(index).load(Ordering::Acquire)));
            Self::of_boxes(heap, boxes, owner)
        }
    }

    /// # Safety
    /// `T` is boxed, and each address is null or a box of `T` that is valid for `'r`.
    unsafe fn of_boxes(
        heap: &mut Heap<'r>,
        boxes: impl ExactSizeIterator<Item = Addr>,
        owner: Owner,
    ) -> Self {
        let fresh = Self::alloc_for(owner, heap, boxes.len());
        let first = Holding::cells(fresh.holding).pointer::<Addr>();
        for (index, node) in (0..fresh.len).zip(boxes) {
            // SAFETY: nothing else has the storage yet. It lies after its boxes, so they need no pin.
            unsafe { first.add(index).write(node) };
        }
        fresh
    }
}

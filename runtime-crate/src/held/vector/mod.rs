mod tracked;

use super::Owner;
use super::cells::Cells;
use crate::memory::{Addr, Holding};
use crate::types::{Boxed, Kind, Shape};
use crate::{Heap, Value, fail};
use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering};

/// A window on mutable storage. A write is seen through every other window on it.
///
/// Indices are checked against the storage, so a window may be read past its length.
pub struct Vector<'r, T> {
    holding: Addr,
    /// The number of cells in the storage.
    capacity: usize,
    start: usize,
    len: usize,
    owner: Owner,
    /// Covariant, so that a scope can use it: storing what a scope made pins that scope.
    elements: PhantomData<(&'r (), fn() -> T)>,
}

impl<T> Clone for Vector<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Vector<'_, T> {}

impl<'r> Vector<'r, char> {
    #[inline]
    pub fn from_text(heap: &mut Heap<'r>, text: &str) -> Self {
        let count = if text.is_ascii() {
            text.len()
        } else {
            text.chars().count()
        };
        let vector = Self::alloc(heap, count);
        (0..)
            .zip(text.chars())
            .for_each(|(index, c)| vector.set(heap, index, c));
        vector
    }
}

impl<'r, T: Value<'r>> Vector<'r, T> {
    /// Fresh storage. An element that was never written reads as zero if it is made of scalars, and otherwise fails.
    pub fn alloc(heap: &mut Heap<'r>, len: usize) -> Self {
        Self::alloc_for(Owner::of_new_vector(), heap, len)
    }

    pub(crate) fn alloc_for(owner: Owner, heap: &mut Heap<'r>, len: usize) -> Self {
        // SAFETY: the holding is made for `T`, and lives for `'r`.
        unsafe { Self::window(heap.hold(Cells::<T>::allocate(len, owner)), 0, len) }
    }

    pub fn from_slice(heap: &mut Heap<'r>, elements: &[T]) -> Self {
        let vector = Self::alloc(heap, elements.len());
        for (index, &element) in (0..).zip(elements) {
            vector.set(heap, index, element);
        }
        vector
    }

    /// # Safety
    /// The holding was made for `T`, and lives for `'r`.
    #[inline(always)]
    unsafe fn window(holding: Addr, start: usize, len: usize) -> Self {
        // SAFETY: the caller's promise.
        let &Holding { count, owner, .. } = unsafe { Holding::at(holding) };
        Vector {
            owner,
            capacity: count,
            start,
            len,
            holding,
            elements: PhantomData,
        }
    }

    #[inline(always)]
    fn holding(self) -> &'r Holding {
        // SAFETY: it lives for `'r`.
        unsafe { Holding::at(self.holding) }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The window of `len` elements from `start`, which may reach outside this one but not outside the storage.
    #[inline]
    pub fn slice(self, start: i64, len: i64) -> Self {
        let first = self.start.checked_add_signed(start as isize);
        match (first, usize::try_from(len)) {
            (Some(start), Ok(len)) if start.saturating_add(len) <= self.capacity => {
                Vector { start, len, ..self }
            }
            _ => fail(format_args!(
                "a slice of {len} elements from index {start} is outside a vector of {}",
                self.len
            )),
        }
    }

    /// The window that covers this one and `next`, if `next` starts where this one ends.
    #[inline]
    pub fn merge(self, next: Self) -> Option<Self> {
        let is_next = self.holding == next.holding && self.start + self.len == next.start;
        is_next.then_some(Vector {
            len: self.len + next.len,
            ..self
        })
    }

    #[inline(always)]
    fn is_ours(self) -> bool {
        Cells::<T>::MAY_BE_OWNED && self.owner == Owner::this_thread()
    }

    /// A cell that any thread may access atomically.
    #[inline(always)]
    fn cell(self, index: i64) -> Addr {
        let may_be_closed = Cells::<T>::MAY_BE_OWNED || Cells::<T>::ARE_BOXED;
        let is_open = !may_be_closed || self.owner == Owner::ANYONE;
        self.cell_among(if is_open { self.capacity } else { 0 }, index)
    }

    #[inline(always)]
    fn cell_among(self, count: usize, index: i64) -> Addr {
        let position = (self.start as u64).wrapping_add(index as u64);
        if position >= count as u64 {
            outside(index, self.len, count < self.capacity);
        }
        Holding::cells(self.holding).plus(position as usize * Cells::<T>::STRIDE)
    }

    #[inline(always)]
    pub fn get(self, index: i64) -> T {
        if self.is_ours() {
            // SAFETY: the cell is in the storage, which no other thread touches.
            return unsafe { T::load(self.cell_among(self.capacity, index)) };
        }
        let cell = self.cell(index);
        // SAFETY: the cell is in the storage, and a box lives as long as the vector that holds it.
        unsafe {
            if !Cells::<T>::ARE_BOXED {
                return Cells::<T>::read(cell);
            }
            let node = AtomicPtr::<u8>::from_ptr(cell.pointer()).load(Ordering::Acquire);
            if node.is_null() {
                never_written(index);
            }
            T::load(Addr::of(node).plus(1))
        }
    }

    #[inline(always)]
    pub fn set(self, heap: &mut Heap<'r>, index: i64, value: T) {
        if self.is_ours() {
            // SAFETY: as in `get`.
            return unsafe { value.store(self.cell_among(self.capacity, index)) };
        }
        if Cells::<T>::ARE_BOXED && heap.stream().family != self.holding().family {
            fail(
                "a constant's vector, or one from another call, cannot be given new structured elements",
            );
        }
        if self.is_tracked() {
            return self.set_tracked(heap, index, value);
        }
        let cell = self.cell(index);
        // SAFETY: the cell is in the storage, and the box is fresh.
        unsafe {
            if !Cells::<T>::ARE_BOXED {
                return Cells::<T>::write(cell, value);
            }
            let node = heap.alloc_box(value);
            self.put_box(heap, cell, node);
        }
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + use<'r, T> {
        (0..self.len).map(move |index| self.get(index as i64))
    }

    /// The same elements in fresh storage.
    pub fn copy(self, heap: &mut Heap<'r>) -> Self {
        let copy = Self::alloc(heap, self.len);
        copy.overwrite(heap, self);
        copy
    }

    /// Takes the elements of `source`, but for those that were never written.
    #[inline]
    pub(crate) fn overwrite(self, heap: &mut Heap<'r>, source: Self) {
        for index in 0..source.len as i64 {
            self.set_from(heap, index, source, index);
        }
    }

    /// Takes one element of `source`, unless it was never written. A box never changes, so both can hold it.
    #[inline(always)]
    pub(crate) fn set_from(self, heap: &mut Heap<'r>, to: i64, source: Self, from: i64) {
        if !Cells::<T>::ARE_BOXED {
            return self.set(heap, to, source.get(from));
        }
        let source = source.opened(heap);
        // SAFETY: both cells are in their storage, and hold pointers. The box is valid for `'r`.
        unsafe {
            let node =
                AtomicPtr::<u8>::from_ptr(source.cell(from).pointer()).load(Ordering::Acquire);
            if node.is_null() {
                return;
            }
            if self.is_tracked() || heap.stream().family != self.holding().family {
                return self.set(heap, to, source.get(from));
            }
            self.put_box(heap, self.cell(to), Addr::of(node));
        }
    }

    /// # Safety
    /// The cell is one of this storage, which is untracked and of the heap's family. The box is valid for `'r`.
    #[inline(always)]
    unsafe fn put_box(self, heap: &mut Heap<'r>, cell: Addr, node: Addr) {
        let top = heap.top();
        // SAFETY: the pin keeps the box, and all that it points to, for the vector.
        unsafe {
            heap.stream().pin(self.holding(), top);
            AtomicPtr::<u8>::from_ptr(cell.pointer()).store(node.pointer(), Ordering::Release);
        }
    }
}

#[cold]
#[inline(never)]
fn outside(index: i64, len: usize, is_foreign: bool) -> ! {
    if is_foreign {
        fail("a vector that one thread or task keeps to itself was used outside it");
    }
    fail(format_args!(
        "index {index} is outside a vector of {len} elements"
    ))
}

#[cold]
#[inline(never)]
fn never_written(index: i64) -> ! {
    fail(format_args!(
        "element {index} of a vector was read before it was written"
    ))
}

// SAFETY: the holding's address comes first, as `Kind::Vector` says, and `load` rebuilds the same window.
unsafe impl<'r, T: Value<'r>> Value<'r> for Vector<'r, T> {
    type At<'s> = Vector<'s, T::At<'s>>;
    const SHAPE: Shape = Shape::leaf(
        24,
        Kind::Vector(
            Boxed::<T>::schema,
            #[cfg(feature = "file")]
            crate::file::Bulk::of_vector::<T>,
        ),
    );
    #[inline(always)]
    unsafe fn load(at: Addr) -> Self {
        // SAFETY: the caller's promise.
        unsafe {
            let [holding, start, len] = at.read::<[u64; 3]>();
            Self::window(Addr::at(holding as usize), start as usize, len as usize)
        }
    }
    #[inline(always)]
    unsafe fn store(self, at: Addr) {
        // SAFETY: the caller's promise.
        unsafe { at.write([self.holding.get(), self.start, self.len].map(|word| word as u64)) }
    }
}

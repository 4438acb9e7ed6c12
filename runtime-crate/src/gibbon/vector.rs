//! The primitives on mutable vectors.

use crate::held::Owner;
pub use crate::held::keep_to_this_thread;
use crate::{Heap, Value, Vector, fail};

/// Fresh storage.
#[inline]
pub fn alloc<'r, T: Value<'r>>(heap: &mut Heap<'r>, length: i64) -> Vector<'r, T> {
    Vector::alloc(heap, count(length))
}

/// Fresh storage for this thread alone, which is faster. Another thread that uses its elements may fail.
#[inline]
pub fn alloc_private<'r, T: Value<'r>>(heap: &mut Heap<'r>, length: i64) -> Vector<'r, T> {
    Vector::alloc_for(Owner::this_thread(), heap, count(length))
}

#[inline]
fn count(length: i64) -> usize {
    usize::try_from(length)
        .unwrap_or_else(|_| fail(format_args!("a vector cannot have {length} elements")))
}

/// The length of the window.
#[inline(always)]
pub fn length<'r, T: Value<'r>>(vector: Vector<'r, T>) -> i64 {
    vector.len() as i64
}

/// An element of the storage, counted from the window's start.
#[inline(always)]
pub fn get<'r, T: Value<'r>>(vector: Vector<'r, T>, index: i64) -> T {
    vector.get(index)
}

/// Replaces an element, for every window on the storage.
#[inline(always)]
pub fn set<'r, T: Value<'r>>(heap: &mut Heap<'r>, vector: Vector<'r, T>, index: i64, value: T) {
    vector.set(heap, index, value);
}

/// A window on the same storage, which ends no later than this one.
#[inline]
pub fn slice<'r, T: Value<'r>>(vector: Vector<'r, T>, start: i64, length: i64) -> Vector<'r, T> {
    let whole = vector.len() as i64;
    if start.saturating_add(length) > whole {
        fail(format_args!(
            "a slice of {length} elements from index {start} is outside a vector of {whole}"
        ));
    }
    vector.slice(start, length)
}

/// The window that covers two adjacent ones.
#[inline]
pub fn merge<'r, T: Value<'r>>(front: Vector<'r, T>, back: Vector<'r, T>) -> Vector<'r, T> {
    front.merge(back).unwrap_or_else(|| {
        fail("vectors can be merged only if the first ends where the second starts")
    })
}

/// Writes the elements of `source` over the first of `target`, which shares no storage with it.
#[inline]
pub fn copy<'r, T: Value<'r>>(heap: &mut Heap<'r>, target: Vector<'r, T>, source: Vector<'r, T>) {
    target.overwrite(heap, source);
}

/// Writes one element of `source` over one of `target`.
#[inline(always)]
pub fn copy_element<'r, T: Value<'r>>(
    heap: &mut Heap<'r>,
    source: Vector<'r, T>,
    from: i64,
    target: Vector<'r, T>,
    to: i64,
) {
    target.set_from(heap, to, source, from);
}

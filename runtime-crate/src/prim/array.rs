//! Vectors that no longer change, and text, which is such a vector of characters.

use crate::held::Owner;
use crate::{Heap, Value, Vector, fail};

/// No elements.
pub fn empty<'r, T: Value<'r>>(heap: &mut Heap<'r>) -> Vector<'r, T> {
    Vector::alloc(heap, 0)
}

/// One element.
pub fn singleton<'r, T: Value<'r>>(heap: &mut Heap<'r>, element: T) -> Vector<'r, T> {
    Vector::from_slice(heap, &[element])
}

/// The elements of both, in fresh storage.
pub fn append<'r, T: Value<'r>>(
    heap: &mut Heap<'r>,
    front: Vector<'r, T>,
    back: Vector<'r, T>,
) -> Vector<'r, T> {
    let elements = front.iter().chain(back.iter());
    collect(heap, front.len() + back.len(), elements)
}

/// Copies of one element. It may be written to until it is frozen.
pub fn filled<'r, T: Value<'r>>(heap: &mut Heap<'r>, length: i64, element: T) -> Vector<'r, T> {
    filled_for(Owner::of_new_vector(), heap, length, element)
}

/// As [`filled`], for this thread alone, which is faster. Another thread that uses its elements may fail.
pub fn filled_private<'r, T: Value<'r>>(
    heap: &mut Heap<'r>,
    length: i64,
    element: T,
) -> Vector<'r, T> {
    filled_for(Owner::this_thread(), heap, length, element)
}

fn filled_for<'r, T: Value<'r>>(
    owner: Owner,
    heap: &mut Heap<'r>,
    length: i64,
    element: T,
) -> Vector<'r, T> {
    let vector = Vector::alloc_for(owner, heap, usize::try_from(length).unwrap_or(0));
    (0..length).for_each(|index| vector.set(heap, index, element));
    vector
}

/// A mutable variable. As for [`thaw`], only [`read`] reads it.
#[inline]
pub fn reference<'r, T: Value<'r>>(heap: &mut Heap<'r>, element: T) -> Vector<'r, T> {
    Vector::reference(heap, element)
}

/// Takes over a vector that one task will write to for long, so that what it overwrites is freed.
#[inline]
pub fn thaw<'r, T: Value<'r>>(heap: &mut Heap<'r>, vector: Vector<'r, T>) -> Vector<'r, T> {
    vector.tracked(heap)
}

/// An element of a vector that may have been thawed.
#[inline(always)]
pub fn read<'r, T: Value<'r>>(heap: &mut Heap<'r>, vector: Vector<'r, T>, index: i64) -> T {
    vector.read(heap, index)
}

/// Takes over a vector that nothing will write to again.
#[inline]
pub fn freeze<'r, T: Value<'r>>(heap: &mut Heap<'r>, vector: Vector<'r, T>) -> Vector<'r, T> {
    vector.untracked(heap)
}

/// The number of elements.
#[inline(always)]
pub fn length<'r, T: Value<'r>>(array: Vector<'r, T>) -> i64 {
    array.len() as i64
}

/// The element at a position, counting from 0.
#[inline(always)]
pub fn index<'r, T: Value<'r>>(array: Vector<'r, T>, index: i64) -> T {
    if index as u64 >= array.len() as u64 {
        out_of_range(index, array.len());
    }
    array.get(index)
}

#[cold]
#[doc(hidden)]
pub fn out_of_range(index: i64, length: usize) -> ! {
    fail(format_args!(
        "index {index} is outside an array of length {length}"
    ))
}

fn collect<'r, T: Value<'r>>(
    heap: &mut Heap<'r>,
    length: usize,
    elements: impl Iterator<Item = T>,
) -> Vector<'r, T> {
    let vector = Vector::alloc(heap, length);
    let numbered = (0..).zip(elements);
    numbered.for_each(|(index, element)| vector.set(heap, index, element));
    vector
}

pub(crate) fn from_str<'r>(heap: &mut Heap<'r>, text: &str) -> Vector<'r, char> {
    collect(heap, text.chars().count(), text.chars())
}

pub(crate) fn to_string(text: Vector<'_, char>) -> String {
    text.iter().collect()
}

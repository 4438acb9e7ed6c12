//! What the macros expand to, and what tests look at. Not for direct use.

pub use crate::memory::Addr;
pub use crate::types::{Layout, Schema, Shape};
use crate::{Constructor, Ending, Kids, Value};
pub use generativity::make_guard;

/// Reads a node's head and steps to its inline fields.
///
/// # Safety
/// `constructor` wrote the node, which is valid for `'r`.
#[inline(always)]
pub unsafe fn open<'r, T, H: Value<'r>, K: Kids, E: Ending>(
    constructor: Constructor<T, H, K>,
    node: Addr,
    ending: E,
) -> (H, K::Reader<'r, E>) {
    let head = node.plus(constructor.tag_size());
    let offsets = head.plus(H::SHAPE.size);
    // SAFETY: this is the layout of every node.
    unsafe {
        (
            H::load(head),
            K::reader(offsets, offsets.plus(K::OFFSETS), ending),
        )
    }
}

/// # Safety
/// As [`Value::load`].
#[inline(always)]
pub unsafe fn load_next<'r, V: Value<'r>>(at: &mut Addr) -> V {
    let here = std::mem::replace(at, at.plus(V::SHAPE.size));
    // SAFETY: the caller's promise.
    unsafe { V::load(here) }
}

/// # Safety
/// As [`Value::store`].
#[inline(always)]
pub unsafe fn store_next<'r, V: Value<'r>>(value: V, at: &mut Addr) {
    let here = std::mem::replace(at, at.plus(V::SHAPE.size));
    // SAFETY: the caller's promise.
    unsafe { value.store(here) }
}

/// The size of a heap's blocks and of the storage that it holds, for tests of the collector.
pub fn bytes_in_use(heap: &mut crate::Heap<'_>) -> usize {
    let stream = heap.stream();
    stream.blocks.len() * crate::memory::BLOCK + stream.held_from(0)
}

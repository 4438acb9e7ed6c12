//! Moves the contents of vectors and large integers between their storage and plain bytes.

use crate::memory::Addr;
use crate::{Heap, Value, Vector};

/// The operations of one type. In plain bytes, elements are stored side by side, a byte apart at least.
#[derive(Clone, Copy)]
pub struct Bulk {
    /// The elements of the value that is stored at an address.
    pub(super) unload: unsafe fn(Addr) -> Vec<u8>,
    /// Given a heap's cursor, elements and their number, stores a fresh value at the last address.
    pub(super) build: unsafe fn(&mut Addr, Addr, usize, Addr),
    /// Whether it matters that two mentions are of the same storage.
    pub(super) is_mutable: bool,
}

impl Bulk {
    pub(crate) fn of_vector<'r, T: Value<'r>>() -> Bulk {
        Bulk {
            unload: unload_vector::<T>,
            build: build_vector::<T>,
            is_mutable: true,
        }
    }

    /// The elements are the bytes of the two's complement, lowest first.
    #[cfg(feature = "bigint")]
    pub(super) const OF_INTEGER: Option<Bulk> = Some(Bulk {
        unload: unload_integer,
        build: build_integer,
        is_mutable: false,
    });
    #[cfg(not(feature = "bigint"))]
    pub(super) const OF_INTEGER: Option<Bulk> = None;
}

/// # Safety
/// A vector of `T` is stored at `at`.
unsafe fn unload_vector<'r, T: Value<'r>>(at: Addr) -> Vec<u8> {
    let stride = T::SHAPE.size.max(1);
    // SAFETY: the caller's promise.
    let vector = unsafe { Vector::<T>::load(at) };
    let mut bytes = vec![0; vector.len() * stride];
    let first = Addr::of(bytes.as_mut_ptr());
    for (index, element) in vector.iter().enumerate() {
        // SAFETY: there is room for every element.
        unsafe { element.store(first.plus(index * stride)) };
    }
    bytes
}

/// # Safety
/// `cursor` is a stream's cursor, the elements are valid while that lives, and a vector fits at `at`.
unsafe fn build_vector<'r, T: Value<'r>>(cursor: &mut Addr, first: Addr, count: usize, at: Addr) {
    // SAFETY: the caller's promise.
    unsafe {
        let mut heap = Heap::<'r>::new(*cursor);
        let vector = Vector::<T>::alloc(&mut heap, count);
        for index in 0..count {
            let element = T::load(first.plus(index * T::SHAPE.size.max(1)));
            vector.set(&mut heap, index as i64, element);
        }
        vector.store(at);
        *cursor = heap.top();
    }
}

/// # Safety
/// An integer is stored at `at`.
#[cfg(feature = "bigint")]
unsafe fn unload_integer(at: Addr) -> Vec<u8> {
    // SAFETY: the caller's promise.
    unsafe { crate::Integer::load(at) }
        .to_big()
        .to_signed_bytes_le()
}

/// # Safety
/// As [`build_vector`].
#[cfg(feature = "bigint")]
unsafe fn build_integer(cursor: &mut Addr, first: Addr, count: usize, at: Addr) {
    // SAFETY: the caller's promise.
    unsafe {
        let mut heap = Heap::new(*cursor);
        let bytes = std::slice::from_raw_parts(first.pointer(), count);
        let value = num_bigint::BigInt::from_signed_bytes_le(bytes);
        crate::Integer::from_big(&mut heap, value).store(at);
        *cursor = heap.top();
    }
}

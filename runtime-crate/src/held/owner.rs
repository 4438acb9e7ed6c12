//! A vector that only one thread may touch needs no atomics, so loops over it can use SIMD.

use std::cell::Cell;

thread_local! {
    static KEEPS_VECTORS: Cell<bool> = const { Cell::new(false) };
}

/// Who may touch a vector's cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Owner(usize);

impl Owner {
    pub(crate) const ANYONE: Owner = Owner(0);
    /// Only whoever has the heap that it is in.
    pub(super) const HEAP: Owner = Owner(1);

    /// No two running threads have the same. It is an address, which the optimiser takes out of loops.
    #[inline(always)]
    pub(crate) fn this_thread() -> Owner {
        KEEPS_VECTORS.with(|flag| Owner(std::ptr::from_ref(flag).addr()))
    }

    pub(crate) fn of_new_vector() -> Owner {
        if KEEPS_VECTORS.get() {
            Owner::this_thread()
        } else {
            Owner::ANYONE
        }
    }
}

/// Makes the vectors that this thread allocates from now on its own, which is faster. Another
/// thread that reads or writes their scalars fails.
pub fn keep_to_this_thread() {
    KEEPS_VECTORS.set(true);
}

//! What the Rust API of a generated library stands on: threads for its calls, and values that
//! the host can keep.

mod handle;
mod keeper;
#[cfg(test)]
mod tests;

pub use crate::file::Error as FileError;
pub use handle::{Handle, Lender, Part};
#[cfg(feature = "bigint")]
pub use num_bigint::BigInt;

use crate::process::{failure, start_pool};
use rayon::ThreadPool;
use std::cell::RefCell;
use std::fmt::{self, Debug, Display};
use std::panic;
use std::sync::LazyLock;

/// The host's threads have stacks too small for the recursion that Haskell takes for granted.
static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| start_pool(|_| {}).unwrap_or_else(|message| crate::fail(message)));

thread_local! {
    /// Inside [`catch`]: the last failure that this thread has raised there, if any.
    static CAUGHT: RefCell<Option<Option<Failure>>> = const { RefCell::new(None) };
}

/// A Haskell `error`, failed match or division by zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure(String);

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Failure {}

/// Gives a failure of the Haskell that `calls` calls as an error, where it would have been a panic.
///
/// # Errors
/// The first failure. Any other panic goes on unwinding.
pub fn catch<T>(calls: impl FnOnce() -> T) -> Result<T, Failure> {
    let outer = CAUGHT.replace(Some(None));
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(calls));
    let caught = CAUGHT.replace(outer).flatten();
    outcome.map_err(|payload| match (caught, payload.downcast_ref::<String>()) {
        (Some(failure), Some(message)) if failure.0 == *message => failure,
        _ => panic::resume_unwind(payload),
    })
}

/// Runs `work` on a thread with a large stack. A failure becomes a panic of the calling thread.
#[track_caller]
pub fn enter<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if POOL.current_thread_index().is_some() {
        return work();
    }
    let message = match POOL.install(|| failure::quietly(work)) {
        Ok(result) => return result,
        Err(payload) => {
            *(payload.downcast::<String>()).unwrap_or_else(|other| panic::resume_unwind(other))
        }
    };
    let is_awaited = CAUGHT.with_borrow_mut(|caught| {
        caught
            .as_mut()
            .map(|slot| *slot = Some(Failure(message.clone())))
            .is_some()
    });
    if is_awaited {
        panic::resume_unwind(Box::new(message))
    }
    panic::panic_any(message)
}

/// Formats a value of any depth, which is made and dropped on a large stack too.
///
/// # Errors
/// Those of the formatter.
pub fn debug<T: Debug>(
    f: &mut fmt::Formatter<'_>,
    value: impl FnOnce() -> T + Send,
) -> fmt::Result {
    // A formatter cannot leave its thread.
    let is_pretty = f.alternate();
    f.write_str(&enter(|| {
        if is_pretty {
            format!("{:#?}", value())
        } else {
            format!("{:?}", value())
        }
    }))
}

/// Builds a balanced search tree of entries that come in order. `bin` is given each node's size first.
pub fn balanced<E, T: Copy>(
    mut entries: impl ExactSizeIterator<Item = E>,
    tip: T,
    mut bin: impl FnMut(i64, E, T, T) -> T,
) -> T {
    fn take<E, T: Copy>(
        size: usize,
        entries: &mut impl Iterator<Item = E>,
        tip: T,
        bin: &mut impl FnMut(i64, E, T, T) -> T,
    ) -> T {
        if size == 0 {
            return tip;
        }
        let left = take(size / 2, entries, tip, bin);
        let entry = entries.next().expect("the iterator knows its length");
        let right = take(size - size / 2 - 1, entries, tip, bin);
        bin(size as i64, entry, left, right)
    }
    take(entries.len(), &mut entries, tip, &mut bin)
}

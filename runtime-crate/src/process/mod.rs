//! The program's surroundings: how it starts and ends, its arguments, its input and its output.

mod clock;
pub mod console;
#[cfg(unix)]
mod crash;
mod entry;
pub mod failure;
pub mod handle;
#[doc(hidden)]
pub mod streams;

pub use clock::{cpu_picoseconds, elapsed_seconds};
pub use entry::run;
#[cfg(feature = "embed")]
pub(crate) use entry::start_pool;

use crate::prim::array;
use crate::{Heap, Vector};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Without signals, a full stack ends the process in the system's own way.
#[cfg(not(unix))]
mod crash {
    pub(super) fn address_space_limit() -> usize {
        usize::MAX
    }

    pub(super) fn install_handler() {}

    pub(super) fn watch_thread(_stack_size: usize) {}
}

/// Whether [`run`] has been called. If not, we are a library in someone else's program.
static IS_EXECUTABLE: AtomicBool = AtomicBool::new(false);

#[inline]
fn is_executable() -> bool {
    IS_EXECUTABLE.load(Relaxed)
}

/// A failure may unwind through any of our locks, and leaves what they guard usable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The command line after the program's name.
pub fn arguments() -> Vec<String> {
    command_line().skip(1).collect()
}

fn command_line() -> impl Iterator<Item = String> {
    std::env::args_os().map(|argument| argument.to_string_lossy().into_owned())
}

/// The number of arguments after the program's name.
pub fn argument_count() -> i64 {
    command_line().skip(1).count() as i64
}

/// A word of the command line. The program's name is at position 0.
pub fn argument<'r>(heap: &mut Heap<'r>, position: i64) -> Vector<'r, char> {
    let word = command_line().nth(position as usize);
    array::from_str(heap, &word.unwrap_or_default())
}

/// Whether an environment variable is set, and its value.
pub fn variable<'r>(heap: &mut Heap<'r>, name: Vector<'r, char>) -> (bool, Vector<'r, char>) {
    let value = environment_variable(&array::to_string(name));
    (
        value.is_some(),
        array::from_str(heap, &value.unwrap_or_default()),
    )
}

#[doc(hidden)]
pub fn environment_variable(name: &str) -> Option<String> {
    std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
}

/// Makes a value count as used, so that the work behind it is neither dropped nor delayed.
#[inline]
pub fn keep<T>(value: T) {
    std::hint::black_box(value);
}

/// Sends all output and ends the process. In a library it fails instead.
pub fn exit(code: i64) {
    if !is_executable() {
        crate::fail(format_args!("the program exited with code {code}"));
    }
    entry::end(i32::from(u8::try_from(code).unwrap_or(u8::MAX)))
}

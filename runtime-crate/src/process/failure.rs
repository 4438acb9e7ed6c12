//! Stopping with a message, as Haskell's `error` does.
//!
//! A failure is a panic whose payload is its message as a `String`, so that it crosses tasks and
//! reaches the caller of a library.

use super::is_executable;
use std::any::Any;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How many calls of [`attempt`] are under way in a library.
static ATTEMPTS: AtomicUsize = AtomicUsize::new(0);

/// The ticket of each message that was held back. Equal messages share one.
static TICKETS: Mutex<BTreeMap<String, i64>> = Mutex::new(BTreeMap::new());

/// Stops the computation. The panic hook runs only if nothing of ours is waiting to catch it.
#[cold]
#[inline(never)]
pub fn fail(message: impl Display) -> ! {
    let message = message.to_string();
    if is_executable() || ATTEMPTS.load(Relaxed) > 0 {
        panic::resume_unwind(Box::new(message))
    }
    panic::panic_any(message)
}

/// Holds back the failure of a pure computation, and gives a ticket for [`resume`] instead.
pub fn attempt<T>(compute: impl FnOnce() -> T) -> Result<T, i64> {
    quietly(compute).map_err(hold)
}

/// Catches a panic. If it is a failure, the panic hook has not run.
pub(crate) fn quietly<T>(compute: impl FnOnce() -> T) -> std::thread::Result<T> {
    let is_counted = !is_executable();
    if is_counted {
        ATTEMPTS.fetch_add(1, Relaxed);
    }
    let outcome = panic::catch_unwind(AssertUnwindSafe(compute));
    if is_counted {
        ATTEMPTS.fetch_sub(1, Relaxed);
    }
    outcome
}

#[cold]
fn hold(payload: Box<dyn Any + Send>) -> i64 {
    let message = payload
        .downcast::<String>()
        .unwrap_or_else(|other| panic::resume_unwind(other));
    let mut tickets = super::lock(&TICKETS);
    let next = tickets.len() as i64;
    *tickets.entry(*message).or_insert(next)
}

/// Fails as the computation that [`attempt`] gave this ticket for did.
#[cold]
pub fn resume<T>(ticket: i64) -> T {
    fail(message(ticket))
}

/// The message of a failure that was held back.
pub fn message(ticket: i64) -> String {
    let tickets = super::lock(&TICKETS);
    let held = tickets.iter().find(|&(_, &held)| held == ticket);
    held.map_or_else(String::new, |(message, _)| message.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_failure_resumes_with_its_message() {
        let ticket = attempt(|| rayon::join(|| 1, || -> u8 { fail("no such key") })).unwrap_err();
        let payload = panic::catch_unwind(|| resume::<()>(ticket)).unwrap_err();
        assert_eq!(payload.downcast_ref::<String>().unwrap(), "no such key");
    }
}

//! How an executable starts and ends.

use super::{IS_EXECUTABLE, console, crash};
use crate::memory::pool;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::io::{self, Write};
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;
use std::{env, thread};

/// Only the pages that recursion reaches take memory.
const LARGEST_STACK: u64 = 4 << 30;
const SMALLEST_STACK: usize = 1 << 20;

/// Runs the `main` of an executable on a pool of threads with large stacks, and ends the process.
///
/// A failure, a full stack or exhausted memory gives a message and exit code 1, after the output
/// that came before it.
pub fn run(main: impl FnOnce() + Send) -> ! {
    run_boxed(Box::new(main))
}

/// Not generic, so that it is compiled with the runtime and not with each program.
fn run_boxed(main: Box<dyn FnOnce() + Send + '_>) -> ! {
    assert!(
        !IS_EXECUTABLE.swap(true, Relaxed),
        "a process has one `main`"
    );
    super::clock::start();
    crash::install_handler();
    let pool = start_pool(crash::watch_thread).unwrap_or_else(|message| {
        _ = writeln!(io::stderr(), "{message}");
        std::process::exit(1)
    });
    pool.install(|| {
        console::claim();
        if rayon::current_num_threads() == 1 {
            crate::vector::keep_to_this_thread();
        }
        end(if succeeds(main) { 0 } else { 1 })
    })
}

/// Sends all output and ends the process.
pub(super) fn end(code: i32) -> ! {
    let is_written = succeeds(console::flush) & succeeds(super::streams::flush_all);
    if env::var_os("SIAMANG_STATS").is_some_and(|setting| setting == "1") {
        _ = write!(io::stderr(), "{}", crate::stats::Report);
    }
    std::process::exit(if is_written { code } else { 1 })
}

/// Reports the failure, if there is one.
fn succeeds(work: impl FnOnce()) -> bool {
    let Err(payload) = panic::catch_unwind(AssertUnwindSafe(work)) else {
        return true;
    };
    // Output that cannot be written must not hide the first failure.
    _ = crate::attempt(console::flush);
    if let Some(message) = payload.downcast_ref::<String>() {
        _ = writeln!(io::stderr(), "{message}");
    }
    false
}

fn thread_count() -> usize {
    let setting = |name| env::var(name).ok()?.trim().parse().ok();
    setting("RAYON_NUM_THREADS")
        .or_else(|| setting("CILK_NWORKERS"))
        .or_else(|| thread::available_parallelism().ok())
        .map_or(1, NonZero::get)
}

/// Halves the stacks until the system grants them. They leave half the address space for data.
/// Each thread first calls `on_start` with the size of its stack.
pub(crate) fn start_pool(on_start: fn(usize)) -> Result<ThreadPool, String> {
    let threads = thread_count();
    let share = crash::address_space_limit() / 2 / threads;
    // Runaway recursion must reach the end of its stack before the end of memory.
    let share = share.min(pool::physical_memory() / 2);
    let mut stack_size = LARGEST_STACK.min(share as u64) as usize;
    loop {
        let builder = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(stack_size)
            .start_handler(move |_| on_start(stack_size));
        match builder.build() {
            Ok(pool) => return Ok(pool),
            Err(_) if stack_size > SMALLEST_STACK => {
                stack_size /= 2;
                // The threads that did start hold their stacks until they have ended.
                thread::sleep(Duration::from_millis(5));
            }
            Err(error) => return Err(format!("cannot start {threads} threads: {error}")),
        }
    }
}

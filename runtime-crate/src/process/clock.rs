//! Time.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub(super) fn start() {
    LazyLock::force(&START);
}

/// The seconds that have passed since the program started.
pub fn elapsed_seconds() -> f64 {
    START.elapsed().as_secs_f64()
}

/// The processor time that all threads have used.
pub fn cpu_picoseconds() -> i64 {
    i64::try_from(cpu_time().as_nanos() * 1000).unwrap_or(i64::MAX)
}

#[cfg(unix)]
fn cpu_time() -> Duration {
    // SAFETY: zeroes are a valid `timespec`, and the call writes only to it.
    let time = unsafe {
        let mut time = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(not(unix))]
fn cpu_time() -> Duration {
    START.elapsed()
}

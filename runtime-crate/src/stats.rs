//! The figures that `SIAMANG_STATS=1` prints.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static EXTRA_REGIONS: AtomicUsize = AtomicUsize::new(0);
static STEALS: AtomicUsize = AtomicUsize::new(0);
static READER_STEALS: AtomicUsize = AtomicUsize::new(0);
static COLLECTIONS: AtomicUsize = AtomicUsize::new(0);
static PEAK_BYTES: AtomicUsize = AtomicUsize::new(0);

pub(crate) fn note_extra_region() {
    EXTRA_REGIONS.fetch_add(1, Relaxed);
}

pub(crate) fn note_steal(writes: bool) {
    if writes { &STEALS } else { &READER_STEALS }.fetch_add(1, Relaxed);
}

pub(crate) fn note_collection() {
    COLLECTIONS.fetch_add(1, Relaxed);
}

pub(crate) fn note_region_bytes(bytes: usize) {
    PEAK_BYTES.fetch_max(bytes, Relaxed);
}

/// Displays the figures so far, one a line.
pub(crate) struct Report;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "extra regions: {}", EXTRA_REGIONS.load(Relaxed))?;
        writeln!(f, "steals: {}", STEALS.load(Relaxed))?;
        writeln!(f, "steals of readers: {}", READER_STEALS.load(Relaxed))?;
        writeln!(f, "collections: {}", COLLECTIONS.load(Relaxed))?;
        writeln!(f, "peak region bytes: {}", PEAK_BYTES.load(Relaxed))
    }
}

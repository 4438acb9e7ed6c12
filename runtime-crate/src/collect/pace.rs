//! When to collect. A collection is paid for by twice its cost in fresh allocation, so the total
//! work stays linear; the thresholds only tune the constant.

use crate::memory::BLOCK;
use crate::stress::is_stressed;

/// A scope that allocated less is never collected on its own.
pub(super) const SMALLEST: usize = if cfg!(feature = "stress") { 1 } else { 512 };
/// About what the second-level cache holds.
const NURSERY: usize = 512 << 10;
/// Up to this, a loop with a small state trades memory for fewer collections.
const ROOMY_NURSERY: usize = 28 << 20;
/// A scope this large is collected whatever that costs.
const LARGEST: usize = 256 << 20;
/// A loop that has passed fewer checkpoints may be one level of a recursion, and is treated as a scope.
const SETTLED: usize = 16;
/// One that writes no value of its own settles after two checkpoints, once it has allocated this much.
const SETTLED_BY_SIZE: usize = 48 << 20;
/// After this many, what the scopes inside a loop have kept is no longer taken to be live.
pub(super) const REPEATING: usize = 2;
/// The fixed cost of a collection, in bytes traced.
const OVERHEAD: usize = 256;

pub(crate) struct Pace {
    /// The least size at which a scope's exit traces in earnest.
    threshold: usize,
    /// The stream's size at which small scopes are next tried.
    next_probe: usize,
    /// Bytes freed lately, less the cost of freeing them.
    profit: isize,
    /// Under the threshold an exit only glances at its result, and not until this much more is allocated.
    rest: usize,
}

impl Default for Pace {
    fn default() -> Pace {
        Pace {
            threshold: NURSERY,
            next_probe: 16 << 20,
            profit: 0,
            rest: 0,
        }
    }
}

impl Pace {
    /// Growth may be garbage left by many small scopes, which no large one has had the chance to free.
    pub(crate) fn grown_to(&mut self, bytes: usize) {
        self.rest = self.rest.saturating_sub(BLOCK);
        if bytes >= self.next_probe {
            (self.threshold, self.profit) = (SMALLEST, 0);
            self.next_probe = bytes + bytes / 2;
        }
    }

    pub(super) fn threshold(&self, in_loop: bool) -> usize {
        match (is_stressed(), in_loop) {
            (true, _) => SMALLEST,
            (false, true) => NURSERY,
            (false, false) if self.rest == 0 => self.threshold.min(NURSERY),
            (false, false) => self.threshold,
        }
    }

    pub(super) fn is_due(&self, fresh: usize, cost: usize, in_loop: bool) -> bool {
        let roomy = if in_loop && !is_stressed() {
            ROOMY_NURSERY.min(16 * cost)
        } else {
            0
        };
        fresh >= self.threshold(in_loop).max(2 * cost).max(roomy)
    }

    /// The most bytes that a scope's exit traces. Tracing costs more than the fresh pages that it
    /// saves, so a result that is much of its scope waits for an outer one.
    /// Storage from the allocator, `held`, is dearer to keep.
    pub(super) fn patience(&self, size: usize, held: usize) -> usize {
        match size {
            _ if is_stressed() && size.is_multiple_of(7) => size / 8,
            _ if is_stressed() || size >= LARGEST => usize::MAX,
            _ if size >= self.threshold => 1024 + size / 8 + held / 2,
            _ => size / 128,
        }
    }

    /// Whether tracing that ran out of patience was only a glance, which should not hold up the next.
    pub(super) fn was_glance(&mut self, size: usize) -> bool {
        self.rest = size / 4;
        size < self.threshold && !is_stressed()
    }

    pub(super) fn note_collection(&mut self, size: usize, kept: usize, cost: usize) {
        if size < self.threshold {
            return;
        }
        let freed = size.saturating_sub(kept);
        self.profit = (self.profit + freed as isize - 2 * (cost + OVERHEAD) as isize)
            .min(4 * self.threshold as isize);
        if self.profit < 0 {
            (self.threshold, self.profit) = (LARGEST.min((4 * self.threshold).max(2 * size)), 0);
        }
    }
}

/// Whether a loop has shown that its old states are worth finding, whatever the cost of tracing the new.
pub(super) fn is_settled(checkpoints: usize, size: usize, writes: bool) -> bool {
    checkpoints >= SETTLED || !writes && checkpoints >= REPEATING && size >= SETTLED_BY_SIZE
}

pub(super) fn is_worth_copying(live: usize, occupied: usize) -> bool {
    if is_stressed() {
        !live.is_multiple_of(5) || live == 0
    } else {
        live <= occupied / 2
    }
}

//! Granularity. A function that may fork has a sequential twin, which it calls once its budget is spent.

use crate::stress::is_stressed;
use std::cell::Cell;
use std::panic::Location;
use std::time::{Duration, Instant};

/// Levels of forks beyond one task a thread, so that uneven halves even out.
const SLACK: u32 = 8;
/// What is left to a task whose sibling took long, so that thieves who were busy can still share the rest.
const RESERVE: u16 = 3;
/// How far forking goes on down the path of first tasks, where no steal can refill the budget.
const SPINE: u16 = 512;
/// Less work than this is not worth waking a thread for, or taking a region for.
const WORTHWHILE: Duration = Duration::from_micros(250);
/// A stolen writer may leave most of a block unused. Past a burst, a thread is refilled for that only so often.
const WRITER_INTERVAL: Duration = Duration::from_millis(2);
const WRITER_BURST: u32 = 256;
/// The most calls in a row that a call site makes without forking.
const LONGEST_REST: u16 = 4096;

/// How much more a task may fork. It shrinks at each fork and is refilled by a steal.
#[derive(Clone, Copy)]
pub struct Budget {
    levels: u16,
    spine: u16,
}

/// A call site whose work was small rests: its next calls get no budget.
#[derive(Clone, Copy)]
struct Rest {
    left: u16,
    length: u16,
}

thread_local! {
    static SITES: [Cell<Rest>; 256] = const { [const { Cell::new(Rest { left: 0, length: 0 }) }; 256] };
    /// When the refills of writers so far would have been spread out by.
    static WRITERS_PAID: Cell<Option<Instant>> = const { Cell::new(None) };
    static LAST_REFILL: Cell<Option<Instant>> = const { Cell::new(None) };
}

impl Budget {
    const SPENT: Budget = Budget {
        levels: 0,
        spine: 0,
    };

    /// Calls a forking function from sequential code. The budget is already spent on one thread,
    /// and where this call has lately been too short to share.
    #[inline]
    #[track_caller]
    pub fn grant<X>(compute: impl FnOnce(Budget) -> X) -> X {
        let site = std::ptr::from_ref(Location::caller()).addr() / size_of::<Location<'_>>() % 256;
        let (budget, started) = Budget::for_site(site);
        let result = compute(budget);
        if let Some(started) = started {
            note_duration(site, started);
        }
        result
    }

    #[inline]
    fn for_site(site: usize) -> (Budget, Option<Instant>) {
        let rest = SITES.with(|sites| sites[site].get());
        if let Some(left) = rest.left.checked_sub(1) {
            SITES.with(|sites| sites[site].set(Rest { left, ..rest }));
            return (Budget::SPENT, None);
        }
        if !is_stressed() && rayon::current_num_threads() == 1 {
            SITES.with(|sites| {
                sites[site].set(Rest {
                    left: LONGEST_REST,
                    length: 0,
                })
            });
            return (Budget::SPENT, None);
        }
        (Budget::full(), Some(Instant::now()))
    }

    fn full() -> Budget {
        let levels = rayon::current_num_threads().next_power_of_two().ilog2()
            + if is_stressed() { 3 } else { SLACK };
        Budget {
            levels: levels as u16,
            spine: if is_stressed() { 4 } else { SPINE },
        }
    }

    /// Whether to go on without forking.
    #[inline]
    pub fn is_spent(self) -> bool {
        self.levels == 0 && self.spine == 0 && !cfg!(feature = "region-per-fork")
    }

    /// Whether this task leads from one that is known to be large by first tasks alone.
    #[inline]
    pub(crate) fn is_fresh(self) -> bool {
        self.spine > 0 || is_stressed()
    }

    /// The share of each of two calls that run one after the other.
    #[inline]
    pub fn half(self) -> Budget {
        Budget {
            levels: self.levels.saturating_sub(1),
            spine: 0,
        }
    }

    #[inline]
    pub(super) fn for_first(self) -> Budget {
        Budget {
            levels: self.levels.saturating_sub(1),
            spine: self.spine.saturating_sub(1),
        }
    }

    /// For the second task of a fork that began at `forked`.
    #[inline]
    pub(super) fn for_second(self, forked: Instant, is_stolen: bool, writes: bool) -> Budget {
        let half = self.half();
        if is_stolen {
            let now = Instant::now();
            let may_refill = may_refill(now) && (!writes || may_refill_writer(now));
            if may_refill { Budget::full() } else { half }
        } else if forked.elapsed() >= WORTHWHILE {
            Budget {
                levels: half.levels.max(RESERVE),
                spine: RESERVE,
            }
        } else {
            half
        }
    }
}

/// Threads that pass a spine of small tasks back and forth run out of budget instead of memory.
fn may_refill(now: Instant) -> bool {
    LAST_REFILL
        .replace(Some(now))
        .is_none_or(|last| now - last >= WORTHWHILE / 8)
}

fn may_refill_writer(now: Instant) -> bool {
    let paid = WRITERS_PAID.get().map_or(now, |paid| paid.max(now));
    let may_refill = paid - now < WRITER_INTERVAL * WRITER_BURST;
    if may_refill {
        WRITERS_PAID.set(Some(paid + WRITER_INTERVAL));
    }
    may_refill
}

fn note_duration(site: usize, started: Instant) {
    let was_short = !is_stressed() && started.elapsed() < WORTHWHILE;
    SITES.with(|sites| {
        let length = if was_short {
            LONGEST_REST.min(2 * sites[site].get().length + 1)
        } else {
            0
        };
        // The first few short calls may be a warm-up.
        sites[site].set(Rest {
            left: length / 8,
            length,
        });
    });
}

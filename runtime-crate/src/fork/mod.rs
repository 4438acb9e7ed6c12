//! Fork-join over streams. The second task goes on where the first stopped unless it is stolen;
//! only then does it get a region of its own, which is linked in at the join.

mod budget;
mod erased;

pub use budget::Budget;

use crate::cursor::aside;
use crate::heap::Lent;
use crate::memory::{Addr, REDIRECTION, Stream};
use crate::{Done, Heap, Holes, Kids, Out, Packed, Split, Writer, stats};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Instant;

/// Carries a cursor to the task that takes it over, or back.
struct Handover<T>(T);

// SAFETY: cursors are not `Send` only so that safe code cannot have two threads in one stream.
// `fork` gives each stream to one task at a time, and rayon's join orders their accesses.
unsafe impl<T> Send for Handover<T> {}

impl<T> Handover<T> {
    fn take(self) -> T {
        self.0
    }
}

/// A thief's stream, which joins its victim's however the tasks end: others may point into it.
struct Stolen {
    victim: Addr,
    stream: Handover<Option<NonNull<Stream>>>,
    cursor: Option<Addr>,
}

impl Drop for Stolen {
    fn drop(&mut self) {
        if let Some(mut stream) = self.stream.0 {
            // SAFETY: both tasks have ended, so we hold both streams.
            unsafe {
                let cursor = self.cursor.unwrap_or_else(|| stream.as_mut().grow(0));
                Stream::around(self.victim).absorb(stream, cursor);
            }
        }
    }
}

/// Where the two tasks of a fork wrote.
struct Joined<A, B> {
    first_end: Addr,
    second_start: Addr,
    second_end: Addr,
    results: (A, B),
}

impl<A, B> Joined<A, B> {
    /// Makes the second task's bytes follow the first's.
    ///
    /// # Safety
    /// The caller holds the cursor that the second task ended with.
    #[inline(always)]
    unsafe fn link(&self) {
        if self.second_start != self.first_end {
            // SAFETY: the first task's cursor was left with room for a link.
            unsafe { self.first_end.write_link(REDIRECTION, self.second_start) };
        }
    }
}

/// Runs two tasks, each of which takes a cursor and gives it back.
///
/// # Safety
/// `cursor` is a stream's cursor, which `second_end` replaces. `A` and `B` are `Send` but for cursors.
#[inline]
unsafe fn fork<A, B>(
    cursor: Addr,
    budget: Budget,
    first: impl FnOnce(Addr, Budget) -> (Addr, A) + Send,
    second: impl FnOnce(Addr, Budget) -> (Addr, B) + Send,
) -> Joined<A, B> {
    if budget.is_spent() {
        let (middle, a) = first(cursor, budget);
        let (second_end, b) = second(middle, budget);
        return Joined {
            first_end: middle,
            second_start: middle,
            second_end,
            results: (a, b),
        };
    }
    // SAFETY: the caller holds the cursor.
    let family = unsafe { Stream::around(cursor) }.family;
    let mut stolen = Stolen {
        victim: cursor,
        stream: Handover(None),
        cursor: None,
    };
    let thief_stream = &mut stolen.stream;
    // Rayon does not promise that a task which was not migrated runs after the other has finished.
    let (first_end, has_thief) = (AtomicUsize::new(0), AtomicBool::new(false));
    let forked = Instant::now();
    let (a, b) = erased::join_context(
        |_| {
            let (end, result) = first(cursor, budget.for_first());
            if has_thief.load(Ordering::Relaxed) {
                // SAFETY: we hold the cursor. The stream now waits, perhaps for a whole spine of steals.
                unsafe { Stream::around(end) }.shrink();
            }
            first_end.store(end.get(), Ordering::Release);
            Handover(result)
        },
        |context| {
            let end = first_end.load(Ordering::Acquire);
            let is_stolen = context.migrated()
                || end == 0
                || crate::stress::is_stressed() && end.is_multiple_of(2);
            let mut start = Addr::at(end);
            if is_stolen {
                stats::note_steal(true);
                has_thief.store(true, Ordering::Relaxed);
            }
            if is_stolen || cfg!(feature = "region-per-fork") {
                stats::note_extra_region();
                let (stream, top) = Stream::open(Some(family));
                (*thief_stream, start) = (Handover(Some(stream)), top);
            }
            Handover((
                start,
                second(start, budget.for_second(forked, context.migrated(), true)),
            ))
        },
    );
    let (second_start, (second_end, b)) = b.take();
    stolen.cursor = Some(second_end);
    Joined {
        first_end: Addr::at(first_end.into_inner()),
        second_start,
        second_end,
        results: (a.take(), b),
    }
}

impl Budget {
    /// Runs two tasks that allocate nothing, perhaps in parallel.
    #[inline]
    pub fn join<A: Send, B: Send>(
        self,
        first: impl FnOnce(Budget) -> A + Send,
        second: impl FnOnce(Budget) -> B + Send,
    ) -> (A, B) {
        if self.is_spent() {
            return (first(self), second(self));
        }
        let forked = Instant::now();
        erased::join_context(
            |_| first(self.for_first()),
            |context| {
                if context.migrated() {
                    stats::note_steal(false);
                }
                second(self.for_second(forked, context.migrated(), false))
            },
        )
    }
}

impl<'r> Heap<'r> {
    /// Runs two tasks that allocate, perhaps in parallel.
    #[inline]
    pub fn join<A: Send, B: Send>(
        &mut self,
        budget: Budget,
        first: impl FnOnce(&mut Heap<'r>, Budget) -> A + Send,
        second: impl FnOnce(&mut Heap<'r>, Budget) -> B + Send,
    ) -> (A, B) {
        unsafe fn task<'r, X>(
            top: Addr,
            budget: Budget,
            run: impl FnOnce(&mut Heap<'r>, Budget) -> X,
        ) -> (Addr, X) {
            // SAFETY: `fork` hands over the cursor of a stream that ends up in ours.
            let mut heap = unsafe { Heap::new(top) };
            let result = run(&mut heap, budget);
            (heap.top(), result)
        }
        // SAFETY: the cursor is lent, and comes back from the second task.
        unsafe {
            let (top, lent) = (self.top(), Lent(self.cursor()));
            let joined = fork(
                top,
                budget,
                |top, budget| task(top, budget, first),
                |top, budget| task(top, budget, second),
            );
            lent.give_back(joined.second_end);
            joined.results
        }
    }
}

impl<'r, 'o, K: Split> Holes<'r, 'o, K> {
    /// Writes the first field and some of the rest, perhaps in parallel, and gives the writer that `second` ends with.
    #[inline]
    pub fn join<W: Writer>(
        self,
        budget: Budget,
        first: impl for<'j> FnOnce(Out<'r, 'j, K::First>, Budget) -> Done<'r, 'j> + Send,
        second: impl FnOnce(<K::Rest as Kids>::Writer<'r, 'o>, Budget) -> W + Send,
    ) -> W {
        self.join_with(
            budget,
            |out, budget| (first(out, budget), ()),
            |out, budget| (second(out, budget), ()),
        )
        .0
    }

    /// As [`join`](Self::join), for tasks with further results.
    #[inline]
    pub fn join_with<A: Send, B: Send, W: Writer>(
        self,
        budget: Budget,
        first: impl for<'j> FnOnce(Out<'r, 'j, K::First>, Budget) -> (Done<'r, 'j>, A) + Send,
        second: impl FnOnce(<K::Rest as Kids>::Writer<'r, 'o>, Budget) -> (W, B) + Send,
    ) -> (W, A, B) {
        let (offsets, start) = self.addresses();
        let later_offsets = offsets.plus(K::OFFSETS - K::Rest::OFFSETS);
        // SAFETY: each task is given a cursor at which its fields are due, since the two are linked below.
        unsafe {
            let joined = fork(
                start,
                budget,
                |at, budget| {
                    let (done, result) = first(Out::new(at), budget);
                    (done.address(), result)
                },
                |at, budget| {
                    let (mut writer, result) = second(K::Rest::writer(later_offsets, at), budget);
                    (*writer.cursor(), (writer, result))
                },
            );
            joined.link();
            self.record_first(joined.first_end);
            let (a, (writer, b)) = joined.results;
            (writer, a, b)
        }
    }
}

/// Runs a task that allocates beside one that goes on with a writer, which `resume` makes at a cursor.
///
/// # Safety
/// `cursor` is the writer's, whose values are valid for `'r`.
#[inline]
unsafe fn beside<'r, A: Send, B: Send, W: Writer>(
    cursor: Addr,
    budget: Budget,
    first: impl FnOnce(&mut Heap<'r>, Budget) -> A + Send,
    resume: impl FnOnce(Addr, Budget) -> (W, B) + Send,
) -> (W, A, B) {
    // SAFETY: the first task steps over what it allocates, and is linked to the second below.
    unsafe {
        let joined = fork(
            cursor,
            budget,
            |mut at, budget| {
                let result = aside(&mut at, |heap| first(heap, budget));
                (at, result)
            },
            |at, budget| {
                let (mut writer, result) = resume(at, budget);
                (*writer.cursor(), (writer, result))
            },
        );
        joined.link();
        let (a, (writer, b)) = joined.results;
        (writer, a, b)
    }
}

impl<'r, 'o, T: Packed> Out<'r, 'o, T> {
    /// Allocates other values while going on with this one, perhaps in parallel.
    #[inline]
    pub fn beside<A: Send, W: Writer>(
        self,
        budget: Budget,
        first: impl FnOnce(&mut Heap<'r>, Budget) -> A + Send,
        second: impl FnOnce(Self, Budget) -> W + Send,
    ) -> (W, A) {
        let (writer, result, ()) =
            self.beside_with(budget, first, |out, budget| (second(out, budget), ()));
        (writer, result)
    }

    /// As [`beside`](Self::beside), for a second task with a further result.
    #[inline]
    pub fn beside_with<A: Send, B: Send, W: Writer>(
        self,
        budget: Budget,
        first: impl FnOnce(&mut Heap<'r>, Budget) -> A + Send,
        second: impl FnOnce(Self, Budget) -> (W, B) + Send,
    ) -> (W, A, B) {
        // SAFETY: we hold the cursor, and the value is due wherever it leads.
        unsafe {
            beside(self.address(), budget, first, |at, budget| {
                second(Out::new(at), budget)
            })
        }
    }
}

impl<'r, 'o, K: Split> Holes<'r, 'o, K> {
    /// Allocates other values while going on with these fields, perhaps in parallel.
    #[inline]
    pub fn beside<A: Send, W: Writer>(
        self,
        budget: Budget,
        first: impl FnOnce(&mut Heap<'r>, Budget) -> A + Send,
        second: impl FnOnce(Self, Budget) -> W + Send,
    ) -> (W, A) {
        let (writer, result, ()) =
            self.beside_with(budget, first, |out, budget| (second(out, budget), ()));
        (writer, result)
    }

    /// As [`beside`](Self::beside), for a second task with a further result.
    #[inline]
    pub fn beside_with<A: Send, B: Send, W: Writer>(
        self,
        budget: Budget,
        first: impl FnOnce(&mut Heap<'r>, Budget) -> A + Send,
        second: impl FnOnce(Self, Budget) -> (W, B) + Send,
    ) -> (W, A, B) {
        let (offsets, start) = self.addresses();
        // SAFETY: we hold the cursor, and the fields are due wherever it leads.
        unsafe {
            beside(start, budget, first, |at, budget| {
                second(Holes::new(offsets, at), budget)
            })
        }
    }
}

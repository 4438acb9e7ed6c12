//! The collector. It looks only at what lies past a mark, from roots that a scope hands it.
//!
//! It first finds what is live. If that is most of the memory, empty blocks are freed and nothing
//! moves. Otherwise the live values are copied, with their sharing, and become dense again.

mod condemned;
mod copy;
mod pace;
mod trace;
mod worklist;

pub(crate) use pace::Pace;

use crate::memory::{Addr, BLOCK, Block, Collected, REDIRECTION, Store, Stream, UNWRITTEN, index};
use crate::stress::is_stressed;
use crate::types::{Schema, Shape};
use crate::{Value, stats};
use condemned::Condemned;
use std::mem::MaybeUninit;

/// A value that starts at the mark and must go on starting there.
#[derive(Clone, Copy)]
pub(crate) struct Root {
    pub(crate) schema: &'static Schema,
    /// Otherwise its last field is due at the cursor.
    pub(crate) is_complete: bool,
}

/// The values that leave a scope, in their stored form.
struct Results<'a> {
    at: Addr,
    shape: &'a Shape,
    /// Those that leave in an older vector.
    stores: Vec<Store>,
}

/// Whether a scope has allocated enough to be worth a second thought.
#[inline(always)]
pub(crate) fn has_grown(mark: Addr, cursor: Addr) -> bool {
    cursor.get().wrapping_sub(mark.get()) >= pace::SMALLEST
}

/// Whether a loop should consider collecting after a round that moved the cursor so.
#[inline(always)]
pub(crate) fn is_checkpoint(before: Addr, cursor: Addr) -> bool {
    is_stressed() || !before.same_block(cursor)
}

/// Ends a heap's scope.
///
/// # Safety
/// `cursor` is a stream's cursor, and only `results` need what lies between `mark` and it.
#[inline(always)]
pub(crate) unsafe fn leave<'r, V: Value<'r>>(mark: Addr, cursor: &mut Addr, mut results: V) -> V {
    // SAFETY: the caller's promise.
    unsafe {
        if V::SHAPE.has_pointers {
            if has_grown(mark, *cursor) {
                (*cursor, results) = exit(mark, *cursor, None, results);
            }
        } else if mark.same_block(*cursor) && Block::around(mark).header().last_event < mark {
            let header = Block::around(mark).header();
            header.last_pointer = header.last_pointer.min(mark.jump(-1));
            *cursor = mark;
        } else {
            *cursor = release(mark, *cursor);
        }
    }
    results
}

/// Frees everything past `mark`, unless an older vector may need some of it, and gives the new cursor.
#[inline(never)]
unsafe fn release(mark: Addr, cursor: Addr) -> Addr {
    // SAFETY: nothing needs what lies past the mark.
    unsafe {
        let (stream, position) = (Stream::around(mark), Stream::position(mark));
        if stream.is_pinned(position) {
            return cursor;
        }
        if stream.roots_from(position).next().is_some() {
            return exit(mark, cursor, None, ()).0;
        }
        stream.replace_stores(stream.stores_before(position), &[]);
        stream.forget_from(mark);
        stream.sweep_holdings(position);
        stream.free_blocks(position / BLOCK + 1, |_| false);
        clear_from(mark);
    }
    mark
}

/// Makes a block's header say that nothing lies past `mark`.
unsafe fn clear_from(mark: Addr) {
    let block = Block::around(mark);
    // SAFETY: the callers hold the cursor.
    let header = unsafe { block.header() };
    header.last_event = header.last_event.min(mark.jump(-1));
    header.last_pointer = header.last_pointer.min(mark.jump(-1));
    if header.indexed {
        index::forget(mark..block.end());
    }
}

/// Collects at a scope's exit if that is due, and gives the new cursor and results.
///
/// # Safety
/// `cursor` is a stream's cursor, and only `root` and `results` need what lies between `mark` and it.
#[inline(never)]
pub(crate) unsafe fn exit<'r, V: Value<'r>>(
    mark: Addr,
    cursor: Addr,
    root: Option<Root>,
    results: V,
) -> (Addr, V) {
    // SAFETY: the caller's promise.
    unsafe {
        if is_due(mark, cursor, false) {
            let (size, position) = (size(mark, cursor), Stream::position(mark));
            let stream = Stream::around(mark);
            let patience = stream.pace.patience(size, stream.held_from(position));
            collect_within(mark, cursor, root, results, patience)
        } else {
            (cursor, results)
        }
    }
}

/// As [`exit`], at a loop's back edge. It also gives the mark for the next time.
///
/// # Safety
/// As [`exit`].
#[inline(never)]
pub(crate) unsafe fn go_round<'r, S: Value<'r>>(
    mark: Addr,
    cursor: Addr,
    root: Option<Root>,
    state: S,
    checkpoints: usize,
) -> (Addr, Addr, S) {
    // SAFETY: the caller's promise.
    unsafe {
        if Stream::around(mark).is_pinned(Stream::position(mark)) {
            // What is pinned stays; later rounds may still be reclaimed.
            return (cursor, cursor, state);
        }
        if checkpoints >= pace::REPEATING {
            keep_largest_record(Stream::around(mark), Stream::position(mark));
        }
        let (cursor, state) = if !pace::is_settled(checkpoints, size(mark, cursor), root.is_some())
        {
            exit(mark, cursor, root, state)
        } else if is_due(mark, cursor, true) {
            collect_value(mark, cursor, root, state)
        } else {
            (cursor, state)
        };
        (mark, cursor, state)
    }
}

/// What one round of a loop kept may be garbage in the next, so it must count as fresh. The largest
/// part does not, or a recursion through loops would trace it again at every level.
fn keep_largest_record(stream: &mut Stream, position: usize) {
    let records = &mut stream.collected;
    let mut largest: Option<(usize, usize)> = None;
    while let Some(last) = records.pop_if(|record| record.position >= position) {
        let before = records.last().copied().unwrap_or_default();
        largest = largest.max(Some((last.kept - before.kept, last.cost - before.cost)));
    }
    let before = records.last().copied().unwrap_or_default();
    records.extend(largest.map(|(kept, cost)| Collected {
        position,
        kept: before.kept + kept,
        cost: before.cost + cost,
    }));
}

/// Collects whatever has been allocated.
///
/// # Safety
/// As [`exit`].
pub(crate) unsafe fn collect_value<'r, V: Value<'r>>(
    mark: Addr,
    cursor: Addr,
    root: Option<Root>,
    results: V,
) -> (Addr, V) {
    // SAFETY: the caller's promise.
    unsafe { collect_within(mark, cursor, root, results, usize::MAX) }
}

/// Frees nothing if finding what is live costs more than `patience`.
unsafe fn collect_within<'r, V: Value<'r>>(
    mark: Addr,
    cursor: Addr,
    root: Option<Root>,
    results: V,
    patience: usize,
) -> (Addr, V) {
    let mut buffer = vec![MaybeUninit::<u8>::uninit(); V::SHAPE.size];
    let at = Addr::of(buffer.as_mut_ptr());
    // SAFETY: the buffer fits the value, whose pointers the collector keeps valid.
    unsafe {
        results.store(at);
        let cursor = collect(
            mark,
            cursor,
            root,
            Results {
                at,
                shape: &V::SHAPE,
                stores: Stream::around(mark)
                    .roots_from(Stream::position(mark))
                    .copied()
                    .collect(),
            },
            patience,
        );
        (cursor, V::load(at))
    }
}

/// The bytes past `mark`, holdings included.
unsafe fn size(mark: Addr, cursor: Addr) -> usize {
    // SAFETY: the callers hold the cursor.
    unsafe {
        let position = Stream::position(mark);
        Stream::position(cursor) - position + Stream::around(mark).held_from(position)
    }
}

unsafe fn is_due(mark: Addr, cursor: Addr, in_loop: bool) -> bool {
    // SAFETY: the callers hold the cursor.
    let (size, position, stream) = unsafe {
        (
            size(mark, cursor),
            Stream::position(mark),
            Stream::around(mark),
        )
    };
    if size < stream.pace.threshold(in_loop) {
        return false;
    }
    let older = stream
        .collected
        .partition_point(|entry| entry.position < position);
    let totals = |count: usize| {
        count
            .checked_sub(1)
            .map_or(Collected::default(), |last| stream.collected[last])
    };
    let (before, now) = (totals(older), totals(stream.collected.len()));
    let fresh = size.saturating_sub(now.kept - before.kept);
    stream.pace.is_due(fresh, now.cost - before.cost, in_loop) && !stream.is_pinned(position)
}

unsafe fn collect(
    mark: Addr,
    mut cursor: Addr,
    root: Option<Root>,
    mut results: Results<'_>,
    patience: usize,
) -> Addr {
    stats::note_collection();
    // SAFETY: the callers hold the cursor, which has room for a tag, and give every root.
    unsafe {
        let (position, before) = (Stream::position(mark), size(mark, cursor));
        if root.is_some_and(|root| !root.is_complete) {
            cursor.write(UNWRITTEN);
        }
        let older_stores = Stream::around(mark).stores_before(position);
        let mut condemned = Condemned::new(mark, cursor);
        let live = trace::trace(&mut condemned, root, &results, patience);
        let mut has_moved = false;
        if live.is_partial {
            condemned.keep_all();
        } else if pace::is_worth_copying(live.traced, condemned.occupied()) {
            cursor = copy::evacuate(&mut condemned, root, &mut results, &live);
            has_moved = true;
        } else {
            condemned.free_empty_blocks();
        }
        let stream = Stream::around(mark);
        let keeps_holdings = live.is_partial && stream.reach_holdings(position);
        stream.replace_stores(older_stores, &results.stores);
        stream.sweep_holdings(position);
        if live.has_holdings || keeps_holdings || !results.stores.is_empty() {
            let header = Block::around(mark).header();
            header.last_event = header.last_event.max(mark);
        }
        if live.has_holdings && has_moved {
            // Holdings now lie at the mark, so the cursor must not come back to it. The scopes and
            // loops around this one also see growth only by the cursor.
            let next = stream.stride(cursor, stream.held_from(position));
            cursor.write_link(REDIRECTION, next);
            cursor = next;
        }
        let kept = size(mark, cursor);
        let stream = Stream::around(mark);
        let older = stream.collected.last().copied().unwrap_or_default();
        if kept > 0 && !(live.is_partial && stream.pace.was_glance(before)) {
            stream.collected.push(Collected {
                position,
                kept: older.kept + kept,
                // Having given up, wait for the memory to double.
                cost: older.cost + if live.is_partial { kept / 2 } else { live.cost },
            });
        }
        stream.pace.note_collection(before, kept, live.cost);
        cursor
    }
}

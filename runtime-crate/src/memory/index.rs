//! Where large values end. A parallel reader needs the start of a later field without reading the
//! earlier one; keeping that here, for values that leave their block, keeps every node dense.

use super::{Addr, Block, LINK, REDIRECTION, Stream};
use crate::types::{Kid, Node, Schema};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{PoisonError, RwLock};

static ENDS: RwLock<BTreeMap<Addr, Addr>> = RwLock::new(BTreeMap::new());

/// Notes the extent of a value if it is worth noting.
///
/// # Safety
/// A value was just written from `start` to `end`, and the caller holds the cursor at `end`.
#[inline(always)]
pub(crate) unsafe fn note(start: Addr, end: Addr) {
    if !start.same_block(end) {
        // SAFETY: the caller's promise.
        unsafe { note_crossing(start, end) }
    }
}

/// The offset to store at `slot` for a value. One that does not fit is 0, and the index serves instead.
///
/// # Safety
/// As [`note`].
#[inline(always)]
pub(crate) unsafe fn offset(slot: Addr, start: Addr, end: Addr) -> i32 {
    let distance = slot.distance_to(end);
    let fits = if crate::stress::is_stressed() {
        i16::try_from(distance).is_ok()
    } else {
        i32::try_from(distance).is_ok()
    };
    if fits {
        return distance as i32;
    }
    // SAFETY: the caller's promise.
    unsafe { note(start, end) };
    0
}

#[cold]
#[inline(never)]
unsafe fn note_crossing(start: Addr, end: Addr) {
    // A spine has thousands of nested values between the same two blocks; one entry serves them.
    let blocks = Some((Block::around(start), Block::around(end)));
    // SAFETY: the caller holds the cursor of the stream that owns both blocks.
    unsafe {
        if std::mem::replace(&mut Stream::around(end).last_indexed, blocks) != blocks {
            Block::around(start).header().indexed = true;
            insert(start, end);
        }
    }
}

/// # Safety
/// A value lies from `start` to `end`, and `forget` is called before its memory is reused.
pub(crate) unsafe fn insert(start: Addr, end: Addr) {
    ENDS.write()
        .unwrap_or_else(PoisonError::into_inner)
        .insert(start, end);
}

/// # Safety
/// As [`insert`], for each start and end.
#[cfg(feature = "file")]
pub(crate) unsafe fn insert_all(extents: impl Iterator<Item = (Addr, Addr)>) {
    let mut added: BTreeMap<Addr, Addr> = extents.collect();
    let mut ends = ENDS.write().unwrap_or_else(PoisonError::into_inner);
    if added.len() > ends.len() {
        std::mem::swap(&mut added, &mut ends);
    }
    ends.extend(added);
}

/// Drops the entries of values that start in `range`.
pub(crate) fn forget(range: Range<Addr>) {
    let mut ends = ENDS.write().unwrap_or_else(PoisonError::into_inner);
    while let Some((&start, _)) = ends.range(range.clone()).next() {
        ends.remove(&start);
    }
}

fn next_entry(from: Addr) -> (Addr, Addr) {
    let ends = ENDS.read().unwrap_or_else(PoisonError::into_inner);
    ends.range(from..)
        .next()
        .map_or((Addr::NULL, Addr::NULL), |(&start, &end)| (start, end))
}

/// Finds the end of a value, unless that means reading more than `patience` nodes.
///
/// # Safety
/// A complete value of `schema` starts at `start`.
pub(crate) unsafe fn end_of(
    start: Addr,
    mut schema: &'static Schema,
    patience: usize,
) -> Option<Addr> {
    let mut pending: Vec<&'static Kid> = Vec::new();
    let mut at = start;
    let mut known = next_entry(at);
    for _ in 0..patience {
        let mut next = None;
        if at == known.0 {
            at = known.1;
            known = next_entry(at);
        // SAFETY: `at` is always the start of a value of `schema`, here and below.
        } else if unsafe { at.read::<u8>() } == REDIRECTION {
            // SAFETY: as above.
            at = unsafe { at.link_target() };
            known = next_entry(at);
            continue;
        // SAFETY: as above.
        } else if let Node::Constructor(layout) = unsafe { schema.node(at) } {
            at = at.plus(layout.size);
            next = layout.kids;
        } else {
            at = at.plus(LINK);
        }
        let Some(kid) = next.or_else(|| pending.pop()) else {
            return Some(at);
        };
        pending.extend(kid.next);
        schema = (kid.schema)();
    }
    None
}

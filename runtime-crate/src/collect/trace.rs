//! Finds what is live, and how each node is reached.

use super::condemned::{Condemned, Slot};
use super::worklist::Worklist;
use super::{Results, Root};
use crate::memory::{Addr, Holding, INDIRECTION, LINK, REDIRECTION};
use crate::types::{Kid, Node, Schema, Target};
use std::collections::HashMap;
use std::sync::atomic::Ordering::Relaxed;

/// The end of a value this large is remembered, so that a parent found later need not read it again.
const REMEMBERED_BYTES: usize = 256;
/// Keeping a span costs about this much less than tracing its bytes.
const SPAN_DISCOUNT: usize = 32;

#[derive(Default)]
pub(super) struct Live {
    /// At least the bytes that copying would write.
    pub(super) traced: usize,
    /// What finding all this again would cost, in bytes traced.
    pub(super) cost: usize,
    pub(super) has_holdings: bool,
    /// Tracing ran out of patience, so more may be live.
    pub(super) is_partial: bool,
}

struct Tracer<'a> {
    condemned: &'a mut Condemned,
    pointers: Worklist<(Addr, &'static Schema)>,
    pending: Vec<&'static Kid>,
    ends: HashMap<Addr, Addr>,
    live: Live,
    /// The most bytes to trace.
    patience: usize,
}

/// # Safety
/// The root and results are valid, and are all that needs the condemned memory.
pub(super) unsafe fn trace(
    condemned: &mut Condemned,
    root: Option<Root>,
    results: &Results<'_>,
    patience: usize,
) -> Live {
    let (mark, cursor) = (condemned.mark, condemned.cursor);
    let mut tracer = Tracer {
        condemned,
        pointers: Worklist::default(),
        pending: Vec::new(),
        ends: HashMap::new(),
        live: Live::default(),
        patience,
    };
    // SAFETY: the caller's promise; whatever valid values point to is valid.
    unsafe {
        if let Some(root) = root {
            let slot = tracer
                .condemned
                .find(mark)
                .expect("the mark is under collection");
            let end = tracer.value(mark, slot, root.schema, true);
            // What was allocated after the value lies between it and its next sibling, behind a
            // chain of links. The first takes the place of all, as their blocks may be freed.
            if let Some(end) = end.filter(|&end| root.is_complete && end != cursor) {
                end.write_link(REDIRECTION, cursor);
            }
        }
        let stored = results
            .stores
            .iter()
            .map(|store| (store.node, store.schema));
        tracer.pointers.extend(stored);
        results.shape.each_pointer(results.at, &mut |at, target| {
            tracer.stored_pointer(at, target)
        });
        while !tracer.live.is_partial
            && let Some((at, schema)) =
                (tracer.pointers).pop(|&(at, _)| tracer.condemned.prefetch(at))
        {
            tracer.pointer(at, schema);
        }
    }
    Live {
        cost: tracer.live.cost + tracer.live.traced,
        ..tracer.live
    }
}

impl Tracer<'_> {
    #[inline(always)]
    unsafe fn stored_pointer(&mut self, at: Addr, target: Target) {
        // SAFETY: a pointer of that kind is stored at `at`.
        unsafe {
            match target {
                Target::Packed(schema) => {
                    let target = at.jump(at.read());
                    if self.condemned.find(target).is_some() {
                        self.pointers.push((target, schema));
                    }
                }
                Target::Integer if at.read::<u64>() & 1 == 1 => {}
                Target::Integer => _ = self.holding(at),
                Target::Vector(element) => {
                    if let Some(cells) = self.holding(at).map(Holding::boxes) {
                        let boxes = cells
                            .iter()
                            .map(|cell| cell.load(Relaxed))
                            .filter(|node| !node.is_null());
                        self.pointers
                            .extend(boxes.map(|node| (Addr::of(node), element())));
                        self.live.cost += size_of_val(cells);
                    }
                }
            }
        }
    }

    /// The holding whose address is stored at `at`, the first time that it is reached.
    unsafe fn holding<'h>(&mut self, at: Addr) -> Option<&'h Holding> {
        // SAFETY: live values point to live holdings.
        let holding = unsafe { Holding::at(Addr::at(at.read::<u64>() as usize)) };
        if !self.condemned.owns(holding) || holding.reached.load(Relaxed) {
            return None;
        }
        holding.reached.store(true, Relaxed);
        self.live.cost += size_of::<Holding>() + holding.bytes() / SPAN_DISCOUNT;
        self.live.has_holdings = true;
        Some(holding)
    }

    #[inline]
    unsafe fn pointer(&mut self, mut at: Addr, schema: &'static Schema) {
        // SAFETY: a value starts with a tag, and a link leads to the same value.
        unsafe {
            while let Some(slot) = self.condemned.find(at) {
                if let Some(bytes) = self.condemned.keep_span(slot, at) {
                    self.live.cost += bytes / SPAN_DISCOUNT;
                    return;
                } else if at.read::<u8>() < INDIRECTION {
                    let before = self.live.traced;
                    if let Some(end) = self.value(at, slot, schema, false)
                        && self.live.traced - before >= REMEMBERED_BYTES
                    {
                        self.ends.insert(at, end);
                    }
                    return;
                }
                self.condemned.touch(slot);
                at = at.link_target();
            }
        }
    }

    /// Marks a value's nodes. It gives the end, unless the last of them had been reached before.
    #[inline]
    unsafe fn value(
        &mut self,
        mut at: Addr,
        mut slot: Slot,
        mut schema: &'static Schema,
        mut inline: bool,
    ) -> Option<Addr> {
        loop {
            // SAFETY: `at` is the start of a value of `schema`, in the block `slot`.
            unsafe {
                while at.read::<u8>() == REDIRECTION {
                    self.condemned.touch(slot);
                    at = at.link_target();
                    slot = self.condemned.block_of(at);
                }
                let mut next = None;
                let is_known = self.condemned.reach(slot, at, inline);
                if is_known && self.pending.is_empty() {
                    return None;
                } else if is_known && let Some(&end) = self.ends.get(&at) {
                    (at, slot) = (end, self.condemned.block_of(end));
                } else {
                    let size = match schema.node(at) {
                        Node::Constructor(layout) => {
                            if layout.head.has_pointers && !is_known {
                                let head = at.plus(layout.tag_size);
                                layout.head.each_pointer(head, &mut |at, target| {
                                    self.stored_pointer(at, target)
                                });
                            }
                            next = layout.kids;
                            layout.size
                        }
                        Node::Indirection => {
                            if !is_known {
                                self.pointers.push((at.link_target(), schema));
                            }
                            LINK
                        }
                        Node::Unwritten => 1,
                    };
                    self.live.traced += if is_known { 0 } else { size };
                    at = at.plus(size);
                    if self.live.traced > self.patience {
                        self.live.is_partial = true;
                        return None;
                    }
                }
                let Some(kid) = next.or_else(|| self.pending.pop()) else {
                    return Some(at);
                };
                self.pending.extend(kid.next);
                (schema, inline) = ((kid.schema)(), true);
            }
        }
    }
}

//! Copies live values. A node with a live parent is copied with that parent, and a node with one
//! indirection to it takes the indirection's place, so sharing is kept and nothing is duplicated.

use super::condemned::{Condemned, Slot};
use super::trace::Live;
use super::worklist::Worklist;
use super::{Results, Root, clear_from};
use crate::memory::{Addr, Block, Holding, INDIRECTION, LINK, REDIRECTION, Stream, index};
use crate::types::{Kid, Link, Node, OFFSET, Schema, Target};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::atomic::Ordering::Relaxed;

/// A pointer to be written at `slot`, as the distance from `base`, once its target has a new address.
struct Fixup {
    slot: Addr,
    base: Addr,
    target: Addr,
    schema: &'static Schema,
}

/// What to do when the value being copied ends.
enum Then {
    /// Close the field that began at `start`, and copy the next.
    Next {
        field: &'static Kid,
        offsets: Addr,
        start: Addr,
    },
    /// Go on reading after an indirection that is being replaced by its target.
    Resume(Addr, Slot),
}

struct Copier<'a> {
    condemned: &'a Condemned,
    /// Addresses of the copy are final ones. Its bytes lie `bias` away until the end.
    cursor: Addr,
    bias: i64,
    fixups: Worklist<Fixup>,
    /// Pointers into values that are copied with their parents.
    interior: Vec<Fixup>,
    then: Vec<Then>,
    moved: HashMap<Addr, Addr, BuildHasherDefault<AddressHasher>>,
}

/// Copies what was traced, frees the rest, and gives the new cursor.
///
/// # Safety
/// Tracing from these roots is complete, and the caller holds the cursor.
pub(super) unsafe fn evacuate(
    condemned: &mut Condemned,
    root: Option<Root>,
    results: &mut Results<'_>,
    live: &Live,
) -> Addr {
    let mark = condemned.mark;
    let bytes = live.traced + 2 * LINK;
    // SAFETY: the caller's promise. The copy is written to blocks that are not under collection.
    unsafe {
        // A small survivor goes back to the mark, by way of a scratch block.
        let fits = bytes < crate::memory::MAX_NODE * 3 / 2
            && mark.has_room(bytes)
            && !condemned.keeps_spans();
        let scratch = fits.then(|| Stream::around(mark).borrow_block());
        let (start, bias) = match scratch {
            Some(scratch) => (mark, Block::around(mark).base().distance_to(scratch.base())),
            None => (Stream::around(mark).grow(0), 0),
        };
        let (fixups, interior, then, moved) = Default::default();
        let mut copier = Copier {
            condemned,
            cursor: start,
            bias,
            fixups,
            interior,
            then,
            moved,
        };
        let cursor = copier.everything(root, results);
        condemned.free_evacuated_blocks();
        if let Some(scratch) = scratch {
            mark.jump(bias).copy_to(mark, cursor.get() - mark.get());
            Stream::around(mark).return_block(scratch);
            clear_from(mark);
            if cursor != mark {
                Block::around(mark).header().last_pointer = cursor.jump(-1);
            }
        } else if root.is_some() {
            // The index may describe the value that started at the mark.
            if Block::around(mark).header().indexed {
                index::forget(mark..mark.plus(1));
            }
            mark.write_link(REDIRECTION, start);
        }
        cursor
    }
}

impl Copier<'_> {
    unsafe fn everything(&mut self, root: Option<Root>, results: &mut Results<'_>) -> Addr {
        // SAFETY: the roots and all that they reach are valid.
        unsafe {
            let root_end = root.map(|root| {
                let mark = self.condemned.mark;
                self.value(mark, self.condemned.block_of(mark), root.schema);
                self.make_room(LINK);
                self.take(LINK)
            });
            self.fixups
                .extend(results.stores.iter_mut().map(|store| Fixup {
                    target: store.node,
                    slot: Addr::of(&raw mut store.node),
                    base: Addr::NULL,
                    schema: store.schema,
                }));
            results.shape.each_pointer(results.at, &mut |at, target| {
                self.stored_pointer(at, at, at, target)
            });
            while let Some(fixup) = (self.fixups).pop(|fixup| self.condemned.prefetch(fixup.target))
            {
                self.pointer(fixup);
            }
            for fixup in std::mem::take(&mut self.interior) {
                fixup
                    .slot
                    .write(fixup.base.distance_to(self.moved[&fixup.target]));
            }
            match root_end {
                Some(end) if end.plus(LINK) == self.cursor => end,
                Some(end) => {
                    self.link(end, REDIRECTION, self.cursor);
                    self.cursor
                }
                None => self.cursor,
            }
        }
    }

    unsafe fn link(&self, at: Addr, tag: u8, target: Addr) {
        // SAFETY: the callers took room for a link at `at`.
        unsafe { at.jump(self.bias).write_link(tag, target.jump(self.bias)) }
    }

    #[inline]
    unsafe fn make_room(&mut self, bytes: usize) {
        if !self.cursor.has_room(bytes) {
            assert!(self.bias == 0, "tracing bounds the size of the copy");
            // SAFETY: without a bias, this is the stream's cursor.
            self.cursor = unsafe { Stream::overflow(self.cursor, bytes) };
        }
    }

    #[inline]
    fn take(&mut self, bytes: usize) -> Addr {
        let at = self.cursor;
        self.cursor = at.plus(bytes);
        at
    }

    #[inline]
    unsafe fn note_pointer(&mut self, at: Addr) {
        if self.bias == 0 {
            // SAFETY: the block is ours.
            unsafe { Block::around(at).header().last_pointer = at };
        }
    }

    /// Schedules the pointer that was at `old`, whose copy lies at `slot` and will lie at `base`.
    #[inline(always)]
    unsafe fn stored_pointer(&mut self, old: Addr, slot: Addr, base: Addr, target: Target) {
        // SAFETY: a pointer of that kind is stored at `old`.
        unsafe {
            match target {
                Target::Packed(schema) => {
                    let target = old.jump(old.read());
                    match self.condemned.find(target) {
                        Some(_) => self.fixups.push(Fixup {
                            slot,
                            base,
                            target,
                            schema,
                        }),
                        None => slot.write(base.distance_to(target)),
                    }
                }
                Target::Integer => {}
                Target::Vector(element) => {
                    let address = Addr::at(old.read::<u64>() as usize);
                    let holding = Holding::at(address);
                    let cells = holding.boxes();
                    if !cells.is_empty()
                        && self.condemned.owns(holding)
                        && self.moved.insert(address, address).is_none()
                    {
                        let cells = cells
                            .iter()
                            .rev()
                            .filter(|cell| !cell.load(Relaxed).is_null());
                        self.fixups.extend(cells.map(|cell| Fixup {
                            slot: Addr::of(cell.as_ptr()),
                            base: Addr::NULL,
                            target: Addr::of(cell.load(Relaxed)),
                            schema: element(),
                        }));
                    }
                }
            }
        }
    }

    #[inline]
    unsafe fn pointer(&mut self, fixup: Fixup) {
        // SAFETY: the target is a traced value, and the slot is in the copy or among the roots.
        unsafe {
            let (node, slot) = self.condemned.resolve(fixup.target);
            let target = match slot.map(|slot| (slot, self.condemned.reached(slot, node))) {
                None => node,
                Some((_, reached)) if reached.inline => {
                    return self.interior.push(Fixup {
                        target: node,
                        ..fixup
                    });
                }
                Some((_, reached)) if reached.pointed_again && self.moved.contains_key(&node) => {
                    self.moved[&node]
                }
                Some((slot, _)) => self.value(node, slot, fixup.schema),
            };
            fixup.slot.write(fixup.base.distance_to(target));
        }
    }

    /// Copies a value and its inline fields, and gives its new start.
    #[inline]
    unsafe fn value(&mut self, mut at: Addr, mut slot: Slot, mut schema: &'static Schema) -> Addr {
        let start = self.cursor;
        loop {
            // SAFETY: `at` is the start of a value of `schema`, in the block `slot`.
            unsafe {
                while at.read::<u8>() == REDIRECTION {
                    at = at.link_target();
                    slot = self.condemned.block_of(at);
                }
                let mut next = None;
                match schema.node(at) {
                    Node::Constructor(layout) => {
                        self.make_room(layout.size);
                        let new = self.take(layout.size);
                        at.copy_to(new.jump(self.bias), layout.size);
                        let reached = self.condemned.reached(slot, at);
                        if reached.pointed_again || (reached.pointed && reached.inline) {
                            self.moved.insert(at, new);
                        }
                        if layout.head.has_pointers {
                            self.note_pointer(new);
                            let shift = at.distance_to(new);
                            layout.head.each_pointer(
                                at.plus(layout.tag_size),
                                &mut |old, target| {
                                    self.stored_pointer(
                                        old,
                                        old.jump(shift).jump(self.bias),
                                        old.jump(shift),
                                        target,
                                    );
                                },
                            );
                        }
                        next = layout
                            .kids
                            .map(|field| (field, new.plus(layout.tag_size + layout.head.size)));
                        at = at.plus(layout.size);
                    }
                    Node::Indirection => {
                        if let Some(inlined) = self.indirection(at, slot, schema) {
                            (at, slot) = inlined;
                            continue;
                        }
                        at = at.plus(LINK);
                    }
                    Node::Unwritten => {}
                }
                let Some((field, offsets)) = next.or_else(|| self.next_field(&mut at, &mut slot))
                else {
                    // A vector's cell must point to its box itself.
                    return if self.bias == 0 {
                        start.past_redirections(self.cursor)
                    } else {
                        start
                    };
                };
                if field.next.is_some() {
                    self.then.push(Then::Next {
                        field,
                        offsets,
                        start: self.cursor,
                    });
                }
                schema = (field.schema)();
            }
        }
    }

    /// Copies an indirection, or gives its target if nothing else leads there.
    #[inline]
    unsafe fn indirection(
        &mut self,
        at: Addr,
        slot: Slot,
        schema: &'static Schema,
    ) -> Option<(Addr, Slot)> {
        // SAFETY: there is an indirection at `at`.
        unsafe {
            let (target, target_slot) = self.condemned.resolve(at.link_target());
            if let Some(target_slot) = target_slot
                && let reached = self.condemned.reached(target_slot, target)
                && !(reached.inline || reached.pointed_again)
            {
                // In a last field, whatever comes next is found without this indirection's end.
                if let Some(Then::Next { .. }) = self.then.last() {
                    self.then.push(Then::Resume(at.plus(LINK), slot));
                }
                return Some((target, target_slot));
            }
            self.make_room(LINK);
            let base = self.take(LINK);
            base.jump(self.bias).write(INDIRECTION);
            self.note_pointer(base);
            self.fixups.push(Fixup {
                slot: base.plus(1).jump(self.bias),
                base,
                target,
                schema,
            });
            None
        }
    }

    /// After a complete value, finds the next field to copy and the place of its offset.
    #[inline]
    unsafe fn next_field(
        &mut self,
        at: &mut Addr,
        slot: &mut Slot,
    ) -> Option<(&'static Kid, Addr)> {
        loop {
            match self.then.pop()? {
                Then::Resume(after, block) => (*at, *slot) = (after, block),
                // SAFETY: the field's copy lies from `start` to the cursor, in one block if there is a bias.
                Then::Next {
                    field,
                    offsets,
                    start,
                } => unsafe {
                    match field.link {
                        Link::Dense => {}
                        Link::Indexed => index::note(start, self.cursor),
                        Link::Offset => offsets.jump(self.bias).write(index::offset(
                            offsets,
                            start,
                            self.cursor,
                        )),
                    }
                    let step = if field.link == Link::Offset {
                        OFFSET
                    } else {
                        0
                    };
                    return field.next.map(|next| (next, offsets.plus(step)));
                },
            }
        }
    }
}

#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, word: usize) {
        self.0 = (self.0 ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}

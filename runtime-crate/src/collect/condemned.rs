//! The memory under collection, and the marks on it.

use crate::memory::{Addr, BLOCK, Block, Holding, INDIRECTION, Stream};
use std::ops::Range;

/// How a node was reached: a bit for each of 64 addresses.
#[derive(Clone, Copy, Default)]
struct Marks {
    inline: u64,
    pointed: u64,
    pointed_again: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Reached {
    /// As a field of a live parent.
    pub(super) inline: bool,
    pub(super) pointed: bool,
    pub(super) pointed_again: bool,
}

struct State {
    block: Block,
    /// Where its marks start, once something in it is live.
    marks: Option<usize>,
    /// A live span covers the offsets below this.
    kept_below: usize,
    /// A live span covers the offsets from this on.
    kept_from: usize,
}

impl State {
    fn has_span(&self) -> bool {
        self.kept_below > 0 || self.kept_from < BLOCK
    }
}

/// A block under collection.
#[derive(Clone, Copy)]
pub(super) struct Slot(usize);

const EMPTY: u32 = u32::MAX;

pub(super) struct Condemned {
    pub(super) mark: Addr,
    pub(super) cursor: Addr,
    stream: u64,
    position: usize,
    states: Vec<State>,
    marks: Vec<Marks>,
    /// Finds a state by its block, by open addressing. Other memory need not have headers.
    table: Vec<u32>,
    /// The spans past the mark, in order, and whether each is live.
    spans: Vec<(Range<Addr>, bool)>,
}

impl Condemned {
    /// # Safety
    /// `cursor` is a stream's cursor, and `mark` an earlier one that is not pinned.
    pub(super) unsafe fn new(mark: Addr, cursor: Addr) -> Condemned {
        // SAFETY: the caller's promise.
        let (stream, position) = unsafe { (Stream::around(mark), Stream::position(mark)) };
        let blocks = &stream.blocks[position / BLOCK..];
        let mut table = vec![EMPTY; (2 * blocks.len()).next_power_of_two()];
        for (slot, block) in blocks.iter().enumerate() {
            let mut i = bucket(block.base(), table.len());
            while table[i] != EMPTY {
                i = (i + 1) % table.len();
            }
            table[i] = slot as u32;
        }
        let states = blocks
            .iter()
            .map(|&block| State {
                block,
                marks: None,
                kept_below: 0,
                kept_from: BLOCK,
            })
            .collect();
        // SAFETY: the caller's promise.
        let spans = unsafe { stream.forget_from(mark) }
            .into_iter()
            .map(|span| (span, false))
            .collect();
        Condemned {
            mark,
            cursor,
            stream: stream.id,
            position,
            states,
            marks: Vec::new(),
            table,
            spans,
        }
    }

    #[inline]
    fn slot_of_block(&self, address: Addr) -> Option<Slot> {
        let mut i = bucket(address, self.table.len());
        loop {
            let slot = self.table[i] as usize;
            if self.states.get(slot)?.block == Block::around(address) {
                return Some(Slot(slot));
            }
            i = (i + 1) & (self.table.len() - 1);
        }
    }

    /// The block of an address in a value that is under collection.
    pub(super) fn block_of(&self, address: Addr) -> Slot {
        self.slot_of_block(address)
            .expect("a value's bytes go on in later blocks of its stream")
    }

    /// The block of an address that is under collection and not in a live span.
    #[inline]
    pub(super) fn find(&self, address: Addr) -> Option<Slot> {
        let slot = self.slot_of_block(address)?;
        let state = &self.states[slot.0];
        let is_older = slot.0 == 0 && address < self.mark;
        (!is_older && (state.kept_below..state.kept_from).contains(&address.offset_in_block()))
            .then_some(slot)
    }

    /// Follows links from `at` to a node. The slot is missing if that is not under collection.
    ///
    /// # Safety
    /// A value starts at `at`.
    #[inline]
    pub(super) unsafe fn resolve(&self, mut at: Addr) -> (Addr, Option<Slot>) {
        loop {
            let slot = self.find(at);
            // SAFETY: a value starts with a tag, and a link leads to the same value.
            unsafe {
                if slot.is_none() || at.read::<u8>() < INDIRECTION {
                    return (at, slot);
                }
                at = at.link_target();
            }
        }
    }

    pub(super) fn owns(&self, holding: &Holding) -> bool {
        holding
            .position_in(self.stream)
            .is_some_and(|position| position >= self.position)
    }

    /// Notes that something in the block is live, and gives the start of its marks.
    #[inline]
    pub(super) fn touch(&mut self, slot: Slot) -> usize {
        *self.states[slot.0].marks.get_or_insert_with(|| {
            let start = self.marks.len();
            self.marks.resize(start + BLOCK / 64, Marks::default());
            start
        })
    }

    /// Hints that the node at `at`, and its marks, will soon be read.
    #[inline]
    pub(super) fn prefetch(&self, at: Addr) {
        if let Some(slot) = self.slot_of_block(at) {
            at.prefetch();
            at.plus(24).prefetch();
            if let Some(start) = self.states[slot.0].marks {
                Addr::of(&self.marks[start + at.offset_in_block() / 64]).prefetch();
            }
        }
    }

    /// Marks the node at `at`, and tells whether it had been reached before.
    #[inline]
    pub(super) fn reach(&mut self, slot: Slot, at: Addr, inline: bool) -> bool {
        let start = self.touch(slot);
        let (marks, bit) = (
            &mut self.marks[start + at.offset_in_block() / 64],
            1 << (at.get() % 64),
        );
        let before = (marks.inline | marks.pointed) & bit != 0;
        if inline {
            marks.inline |= bit;
        } else {
            marks.pointed_again |= marks.pointed & bit;
            marks.pointed |= bit;
        }
        before
    }

    #[inline]
    pub(super) fn reached(&self, slot: Slot, at: Addr) -> Reached {
        let marks = self.states[slot.0].marks.map_or(Marks::default(), |start| {
            self.marks[start + at.offset_in_block() / 64]
        });
        let has = |bits: u64| bits >> (at.get() % 64) & 1 != 0;
        Reached {
            inline: has(marks.inline),
            pointed: has(marks.pointed),
            pointed_again: has(marks.pointed_again),
        }
    }

    /// Keeps the span that starts at `at`, if one does, and gives its size.
    #[inline]
    pub(super) fn keep_span(&mut self, slot: Slot, at: Addr) -> Option<usize> {
        if self.spans.is_empty() {
            return None;
        }
        let place = |address: Addr| {
            (
                self.slot_of_block(address).map_or(0, |slot| slot.0),
                address.offset_in_block(),
            )
        };
        let found = self
            .spans
            .binary_search_by_key(&(slot.0, at.offset_in_block()), |(span, _)| {
                place(span.start)
            })
            .ok()?;
        let (last, end) = place(self.spans[found].0.end);
        self.spans[found].1 = true;
        self.states[slot.0].kept_from = at.offset_in_block();
        for state in &mut self.states[slot.0 + 1..last] {
            state.kept_below = BLOCK;
        }
        self.states[last].kept_below = end;
        Some((last - slot.0) * BLOCK)
    }

    pub(super) fn keeps_spans(&self) -> bool {
        self.spans.iter().any(|(_, live)| *live)
    }

    fn is_occupied(&self, slot: usize) -> bool {
        slot == 0 || slot + 1 == self.states.len() || self.states[slot].marks.is_some()
    }

    /// The bytes that copying would free and freeing the empty blocks would not.
    pub(super) fn occupied(&self) -> usize {
        let last = self.states.len() - 1;
        let bytes = |slot: usize| {
            let start = if slot == 0 {
                self.mark.offset_in_block()
            } else {
                0
            };
            let end = if slot == last {
                self.cursor.offset_in_block()
            } else {
                BLOCK
            };
            end - start
        };
        (0..=last)
            .filter(|&slot| self.is_occupied(slot) && !self.states[slot].has_span())
            .map(bytes)
            .sum()
    }

    /// Frees the blocks in which nothing is live.
    ///
    /// # Safety
    /// Tracing is complete, and the caller holds the cursor.
    pub(super) unsafe fn free_empty_blocks(&self) {
        // SAFETY: the caller's promise.
        unsafe { self.free_blocks(|slot| self.is_occupied(slot)) }
    }

    /// Gives up the collection.
    ///
    /// # Safety
    /// The caller holds the cursor.
    pub(super) unsafe fn keep_all(&self) {
        let spans = self.spans.iter().map(|(span, _)| span.clone());
        // SAFETY: the caller's promise.
        unsafe { Stream::around(self.mark) }.spans.extend(spans);
    }

    /// Frees the blocks that were copied from.
    ///
    /// # Safety
    /// Copying is complete, and the caller holds the cursor.
    pub(super) unsafe fn free_evacuated_blocks(&self) {
        // SAFETY: the caller's promise.
        unsafe { self.free_blocks(|_| false) }
    }

    unsafe fn free_blocks(&self, also_keep: impl Fn(usize) -> bool) {
        let first = self.position / BLOCK;
        // SAFETY: the callers hold the cursor.
        let stream = unsafe { Stream::around(self.mark) };
        stream.free_blocks(first + 1, |rank| {
            self.states
                .get(rank - first)
                .is_none_or(|state| state.has_span() || also_keep(rank - first))
        });
        stream.spans.extend(
            self.spans
                .iter()
                .filter(|(_, live)| *live)
                .map(|(span, _)| span.clone()),
        );
    }
}

#[inline]
fn bucket(address: Addr, buckets: usize) -> usize {
    let scattered = ((address.get() / BLOCK) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
    scattered as usize & (buckets - 1)
}

//! A stream is one task's memory: blocks in the order of writing, with one cursor at the end.
//!
//! Data is immutable, so nothing points to data that was written after it. Whatever follows a
//! position can therefore be reclaimed given only the values that leave the scope which began there.
//! Stores into vectors are the exception, and are recorded as pins or, for tracked vectors, in a log.

use super::block::Header;
use super::{Addr, BLOCK, Block, Holding, LINK, REDIRECTION, Store, index, pool};
use crate::collect::Pace;
use std::any::Any;
use std::ops::Range;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const MAX_SPARE: usize = 128;

/// Positions count bytes from the stream's start, as if its blocks were adjacent.
pub(crate) struct Stream {
    pub(crate) id: u64,
    /// Shared with the streams of the tasks forked from this one.
    pub(crate) family: u64,
    pub(crate) blocks: Vec<Block>,
    spare: Vec<Block>,
    /// In order of position, each with the bytes of the holdings up to and including it.
    holdings: Vec<(NonNull<Holding>, usize)>,
    /// Disjoint and in order: no scope that began inside one of these may reclaim anything.
    pins: Vec<Range<usize>>,
    /// Other streams' vectors that point into this one.
    foreign_pins: Vec<NonNull<Holding>>,
    /// In order, but for those that one collection has kept.
    pub(super) stores: Vec<Store>,
    /// In order: large values without pointers, which the collector keeps without reading them.
    pub(crate) spans: Vec<Range<Addr>>,
    /// In order: what earlier collections left, with running totals.
    pub(crate) collected: Vec<Collected>,
    /// Memory outside this family that its values may point into.
    pub(crate) imports: Vec<Arc<dyn Any + Send + Sync>>,
    pub(crate) last_indexed: Option<(Block, Block)>,
    pub(crate) pace: Pace,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Collected {
    pub(crate) position: usize,
    pub(crate) kept: usize,
    pub(crate) cost: usize,
}

impl Stream {
    /// A new stream and its cursor. It starts a family unless given one.
    pub(crate) fn open(family: Option<u64>) -> (NonNull<Stream>, Addr) {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let id = NEXT_ID.fetch_add(1, Relaxed);
        let mut spare = Vec::new();
        pool::take(1, &mut spare);
        let block = spare.pop().expect("the pool gives at least one block");
        let stream = Box::into_raw(Box::new(Stream {
            id,
            family: family.unwrap_or(id),
            blocks: vec![block],
            spare,
            holdings: Vec::new(),
            pins: Vec::new(),
            foreign_pins: Vec::new(),
            stores: Vec::new(),
            spans: Vec::new(),
            collected: Vec::new(),
            imports: Vec::new(),
            last_indexed: None,
            pace: Pace::default(),
        }));
        // SAFETY: the block is fresh from the pool, and a box is not null.
        unsafe {
            claim(block, stream, 0);
            (NonNull::new_unchecked(stream), block.start(0))
        }
    }

    /// # Safety
    /// The caller holds the cursor of the stream that `address` lies in, and drops the reference
    /// before anything else reaches that stream.
    #[inline(always)]
    pub(crate) unsafe fn around<'a>(address: Addr) -> &'a mut Stream {
        // SAFETY: a block's header names its live owner.
        unsafe { &mut *Block::around(address).header().owner }
    }

    /// Closes the block at `cursor` with a redirection to a fresh one.
    ///
    /// # Safety
    /// `cursor` is a stream's cursor, which the result replaces.
    #[cold]
    #[inline(never)]
    pub(crate) unsafe fn overflow(cursor: Addr, need: usize) -> Addr {
        // SAFETY: a cursor always has room for a link.
        unsafe {
            let next = Stream::around(cursor).grow(need);
            cursor.write_link(REDIRECTION, next);
            next
        }
    }

    /// Adds a block, and gives the cursor at its start.
    pub(crate) fn grow(&mut self, need: usize) -> Addr {
        let block = self.borrow_block();
        // SAFETY: the first block is ours, and the new one is nobody's.
        unsafe { claim(block, self.blocks[0].header().owner, self.blocks.len()) };
        self.blocks.push(block);
        self.pace.grown_to(self.blocks.len() * BLOCK);
        block.start(need)
    }

    /// A block for scratch work, to be passed to `return_block`.
    pub(crate) fn borrow_block(&mut self) -> Block {
        if self.spare.is_empty() {
            pool::take(self.blocks.len().min(MAX_SPARE / 2), &mut self.spare);
        }
        self.spare.pop().expect("the pool gives at least one block")
    }

    pub(crate) fn return_block(&mut self, block: Block) {
        self.spare.push(block);
    }

    /// The position of an address in one of our blocks.
    ///
    /// # Safety
    /// It is in one.
    #[inline]
    pub(crate) unsafe fn position(address: Addr) -> usize {
        // SAFETY: the caller's promise.
        unsafe { Block::around(address).header().rank * BLOCK + address.offset_in_block() }
    }

    /// Frees the blocks from rank `first` on that `keep` refuses, given their rank.
    pub(crate) fn free_blocks(&mut self, first: usize, mut keep: impl FnMut(usize) -> bool) {
        let freed_from = self.spare.len();
        let mut kept = first;
        for rank in first..self.blocks.len() {
            let block = self.blocks[rank];
            // SAFETY: the block is ours.
            let header = unsafe { block.header() };
            if keep(rank) {
                header.rank = kept;
                self.blocks[kept] = block;
                kept += 1;
            } else {
                if header.indexed {
                    index::forget(block.base()..block.end());
                }
                self.spare.push(block);
            }
        }
        self.blocks.truncate(kept);
        self.last_indexed = None;
        // Reused in the same order, the blocks suit the prefetcher.
        self.spare[freed_from..].reverse();
        if self.spare.len() > MAX_SPARE {
            let surplus = self.spare.len() - MAX_SPARE / 2;
            pool::give_back(self.spare.drain(..surplus));
        }
    }

    /// Takes ownership of storage at `cursor`, and moves the cursor on in proportion to its size,
    /// so that scopes notice the growth.
    ///
    /// # Safety
    /// `cursor` is this stream's cursor, and the holding is fresh.
    pub(crate) unsafe fn hold(&mut self, cursor: &mut Addr, mut holding: NonNull<Holding>) -> Addr {
        // SAFETY: the holding is fresh and the cursor ours.
        unsafe {
            holding.as_mut().family = self.family;
            self.push_holding(holding, Stream::position(*cursor));
            Block::around(*cursor).header().last_event = *cursor;
            *cursor = self.stride(*cursor, holding.as_ref().bytes());
        }
        Addr::of(holding.as_ptr())
    }

    /// Where the cursor goes on after it has taken on this many bytes of holdings.
    pub(crate) fn stride(&mut self, cursor: Addr, bytes: usize) -> Addr {
        let stride = (bytes / 8).max(LINK);
        if stride < BLOCK / 2 && cursor.has_room(stride) {
            cursor.plus(stride)
        } else {
            self.grow(0)
        }
    }

    fn push_holding(&mut self, holding: NonNull<Holding>, position: usize) {
        // SAFETY: we own the holding.
        let held = unsafe { holding.as_ref() };
        held.place(self.id, position);
        self.holdings.push((
            holding,
            self.held_before(self.holdings.len()) + held.bytes(),
        ));
    }

    fn held_before(&self, count: usize) -> usize {
        count.checked_sub(1).map_or(0, |last| self.holdings[last].1)
    }

    fn first_holding_from(&self, position: usize) -> usize {
        // SAFETY: we own the holdings.
        let is_older = |(holding, _): &(NonNull<Holding>, usize)| {
            unsafe { holding.as_ref() }.position() < position
        };
        match self.holdings.last() {
            Some(last) if !is_older(last) => self.holdings.partition_point(is_older),
            _ => self.holdings.len(),
        }
    }

    /// The bytes of the holdings from `position` on.
    pub(crate) fn held_from(&self, position: usize) -> usize {
        self.held_before(self.holdings.len()) - self.held_before(self.first_holding_from(position))
    }

    /// Takes all the holdings from `position` on to have been reached, and tells whether there are any.
    pub(crate) fn reach_holdings(&self, position: usize) -> bool {
        let later = &self.holdings[self.first_holding_from(position)..];
        for (holding, _) in later {
            // SAFETY: we own the holding.
            unsafe { holding.as_ref() }.reached.store(true, Relaxed);
        }
        !later.is_empty()
    }

    /// Frees the holdings from `position` on that the collector has not reached, and moves the rest there.
    ///
    /// # Safety
    /// No value points to the former.
    pub(crate) unsafe fn sweep_holdings(&mut self, position: usize) {
        for (holding, _) in self.holdings.split_off(self.first_holding_from(position)) {
            // SAFETY: we own the holding, which nothing else now reaches.
            unsafe {
                if holding.as_ref().reached.load(Relaxed) {
                    holding.as_ref().reached.store(false, Relaxed);
                    self.push_holding(holding, position);
                } else {
                    Holding::free(holding);
                }
            }
        }
    }

    /// Records that `vector` may point to anything written before `cursor`.
    ///
    /// # Safety
    /// `cursor` is this stream's cursor, and the vector is of its family.
    pub(crate) unsafe fn pin(&mut self, vector: &Holding, cursor: Addr) {
        let mut start = match vector.position_in(self.id) {
            Some(position) => position + 1,
            None => {
                let vector = NonNull::from(vector);
                if self.foreign_pins.last() != Some(&vector) {
                    self.foreign_pins.push(vector);
                }
                0
            }
        };
        while let Some(earlier) = self.pins.pop_if(|pin| pin.end >= start) {
            start = start.min(earlier.start);
        }
        // SAFETY: the caller's promise.
        unsafe {
            self.pins.push(start..Stream::position(cursor));
            let header = Block::around(cursor).header();
            header.last_event = cursor;
            header.last_pointer = cursor;
        }
    }

    /// Whether an older vector may point past `position`.
    pub(crate) fn is_pinned(&self, position: usize) -> bool {
        let earlier = &self.pins[..self.pins.partition_point(|pin| pin.start <= position)];
        earlier.last().is_some_and(|pin| position < pin.end)
    }

    /// Drops the records of what lies from `mark` on, which is not pinned, and gives back its spans.
    ///
    /// # Safety
    /// `mark` is in one of our blocks.
    pub(crate) unsafe fn forget_from(&mut self, mark: Addr) -> Vec<Range<Addr>> {
        // SAFETY: the mark and the spans are in our blocks.
        let position_of = |address| unsafe { Stream::position(address) };
        let position = position_of(mark);
        while self.pins.pop_if(|pin| pin.start > position).is_some() {}
        while self
            .collected
            .pop_if(|entry| entry.position >= position)
            .is_some()
        {}
        let older = self
            .spans
            .partition_point(|span| position_of(span.start) < position);
        self.spans.split_off(older)
    }

    /// Appends a stolen task's stream, whose cursor becomes ours.
    ///
    /// # Safety
    /// `other` came from `open` with our family, its task has ended, and `cursor` is its cursor.
    pub(crate) unsafe fn absorb(&mut self, other: NonNull<Stream>, cursor: Addr) {
        // SAFETY: the caller hands over the stream, its blocks and its holdings.
        unsafe {
            let mut other = Box::from_raw(other.as_ptr());
            let shift = self.blocks.len() * BLOCK;
            let owner = self.blocks[0].header().owner;
            for block in other.blocks.drain(..) {
                let header = block.header();
                (header.owner, header.rank) = (owner, self.blocks.len());
                self.blocks.push(block);
            }
            for (holding, _) in std::mem::take(&mut other.holdings) {
                self.push_holding(holding, holding.as_ref().position() + shift);
            }
            let before = self.collected.last().copied().unwrap_or_default();
            self.collected
                .extend(other.collected.iter().map(|entry| Collected {
                    position: entry.position + shift,
                    kept: entry.kept + before.kept,
                    cost: entry.cost + before.cost,
                }));
            self.stores.append(&mut other.stores);
            self.spans.append(&mut other.spans);
            self.imports.append(&mut other.imports);
            for vector in other.foreign_pins.drain(..) {
                self.pin(vector.as_ref(), cursor);
            }
        }
    }

    /// Gives back the spare blocks of a stream that will not grow soon.
    pub(crate) fn shrink(&mut self) {
        pool::give_back(self.spare.drain(..));
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        self.free_blocks(0, |_| false);
        self.shrink();
        // SAFETY: a stream outlives its values.
        unsafe { self.sweep_holdings(0) };
    }
}

/// # Safety
/// Nothing else uses the block.
unsafe fn claim(block: Block, owner: *mut Stream, rank: usize) {
    let header = Header {
        owner,
        rank,
        last_pointer: Addr::NULL,
        last_event: Addr::NULL,
        indexed: false,
    };
    // SAFETY: the caller's promise.
    unsafe { block.base().pointer::<Header>().write(header) };
}

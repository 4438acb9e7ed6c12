//! Writes a value by its plan, into bytes that may then lie anywhere.

use crate::file::error::Cause;
use crate::file::format::Extent;
use crate::file::held::Bulk;
use crate::file::plan::{Place, Plan, Tag};
use crate::memory::{INDIRECTION, LINK, REDIRECTION, WIDE};

/// A value is indexed if it starts and ends in different stretches of this many bytes.
const STRETCH: usize = 1 << 14;

#[derive(Default)]
pub(in crate::file) struct Written {
    pub(in crate::file) bytes: Vec<u8>,
    /// The large values, and those that links lead to.
    pub(in crate::file) index: Vec<Extent>,
    /// What must be done, in order, once the bytes lie in their final place.
    pub(in crate::file) patches: Vec<Patch>,
}

/// Fills a slot in memory: with a pointer into the source, or with a vector or an integer.
pub(in crate::file) enum Patch {
    Point {
        to: usize,
        slot: usize,
    },
    Build {
        bulk: Bulk,
        first: usize,
        count: usize,
        slot: usize,
    },
    Repeat {
        from: usize,
        size: usize,
        slot: usize,
    },
}

pub(super) struct Sink<'a> {
    pub(super) plan: &'a Plan,
    pub(super) written: Written,
    last_indexed: (usize, usize),
}

pub(super) fn same_stretch(a: usize, b: usize) -> bool {
    a / STRETCH == b / STRETCH
}

impl<'a> Sink<'a> {
    pub(super) fn new(plan: &'a Plan) -> Self {
        Sink {
            plan,
            written: Written::default(),
            last_indexed: (0, 0),
        }
    }

    pub(super) fn cursor(&self) -> usize {
        self.written.bytes.len()
    }

    /// Adds zeros, and gives their position.
    #[inline]
    pub(super) fn take(&mut self, size: usize) -> Result<usize, Cause> {
        let (at, bytes) = (self.cursor(), &mut self.written.bytes);
        if size > bytes.capacity() - at {
            let is_granted = crate::memory::pool::fits(at.saturating_add(size).saturating_mul(2));
            if !is_granted || bytes.try_reserve(size).is_err() {
                return Err(Cause::TooLarge);
            }
        }
        bytes.resize(at + size, 0);
        Ok(at)
    }

    #[inline]
    pub(super) fn put(&mut self, at: usize, size: usize, number: u64) {
        let bytes = number.to_le_bytes();
        match &mut self.written.bytes[at..at + size] {
            [only] => *only = bytes[0],
            room if size == bytes.len() => room.copy_from_slice(&bytes),
            room => room.copy_from_slice(&bytes[..size]),
        }
    }

    #[inline]
    pub(super) fn put_tag(&mut self, at: usize, tag: Tag, number: usize) {
        match tag.size(number) {
            0 => {}
            1 => self.put(at, 1, number as u64),
            size => self.put(at, size, (number as u64) << 8 | u64::from(WIDE)),
        }
    }

    pub(super) fn put_pointer(&mut self, slot: usize, target: usize) {
        self.put(slot, 8, target.wrapping_sub(slot) as u64);
    }

    fn put_link(&mut self, at: usize, tag: u8, target: usize) {
        self.put(at, 1, tag.into());
        self.put(at + 1, 8, target.wrapping_sub(at) as u64);
    }

    /// Leads readers from a gap to the cursor, past what was written aside.
    pub(super) fn bridge(&mut self, gap: usize) {
        self.put_link(gap, REDIRECTION, self.cursor());
    }

    /// Stores the distance to the cursor, or 0 if it does not fit.
    pub(super) fn measure(&mut self, slot: usize) {
        let distance = i32::try_from(self.cursor() - slot).unwrap_or(0);
        self.put(slot, size_of::<i32>(), distance as u64);
    }

    /// Puts a value that is already written in another place.
    pub(super) fn share(&mut self, value: Extent, place: Place) -> Result<(), Cause> {
        match place {
            Place::Pointer(slot) => self.put_pointer(slot, value.start),
            Place::Head(slot) => {
                let size = self.plan.forms[value.id].fixed.unwrap_or_default();
                self.written.patches.push(Patch::Repeat {
                    from: value.start,
                    size,
                    slot,
                });
            }
            Place::Inline | Place::Measured(_) => {
                let at = self.take(LINK)?;
                self.put_link(at, INDIRECTION, value.start);
            }
        }
        Ok(())
    }

    /// Indexes the value that has just ended, if it is large. Of those along a spine, one serves.
    #[inline]
    pub(super) fn note(&mut self, start: usize, id: usize) {
        let end = self.cursor();
        let stretches = (start / STRETCH, end / STRETCH);
        if !same_stretch(start, end)
            && std::mem::replace(&mut self.last_indexed, stretches) != stretches
        {
            self.written.index.push(Extent { start, end, id });
        }
    }
}

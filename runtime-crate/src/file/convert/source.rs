//! Reads a value by its plan.

use crate::file::description::{Description, Scalar};
use crate::file::error::{Cause, Fault};
use crate::file::plan::{Form, Medium, Plan, Tag};
use crate::memory::{Addr, INDIRECTION, LINK, NARROW_TAGS, REDIRECTION, WIDE};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub(in crate::file) struct Source<'a> {
    pub(super) plan: &'a Plan,
    /// `None` if positions are addresses.
    bytes: Option<&'a [u8]>,
    /// Where the next inline value starts.
    pub(super) cursor: usize,
}

impl<'a> Source<'a> {
    /// Any bytes will do, but links in them must have been validated if reading is to end.
    pub(in crate::file) fn in_bytes(plan: &'a Plan, bytes: &'a [u8]) -> Self {
        assert!(plan.medium != Medium::Memory);
        Source {
            plan,
            bytes: Some(bytes),
            cursor: 0,
        }
    }

    /// # Safety
    /// A value that follows the plan is stored at `at`, and outlives the source.
    pub(in crate::file) unsafe fn in_memory(plan: &'a Plan, at: Addr) -> Self {
        Source {
            plan,
            bytes: None,
            cursor: at.get(),
        }
    }

    /// The little-endian number of `size` bytes at a position that the plan gave.
    #[inline]
    pub(in crate::file) fn number(&self, at: usize, size: usize) -> Result<u64, Cause> {
        let stored = match self.bytes {
            Some(bytes) => (bytes.get(at..at + size))
                .ok_or(Cause::Malformed(bytes.len(), Fault::Unfinished))?,
            // SAFETY: the plan places a field or a tag of this size here.
            None => unsafe { std::slice::from_raw_parts(Addr::at(at).pointer::<u8>(), size) },
        };
        Ok(match stored.try_into() {
            Ok(word) => u64::from_le_bytes(word),
            Err(_) => stored
                .iter()
                .rfold(0, |high, &byte| high << 8 | u64::from(byte)),
        })
    }

    #[inline]
    pub(in crate::file) fn scalar(&self, at: usize, scalar: Scalar) -> Result<u64, Cause> {
        let bits = self.number(at, self.plan.size_of(scalar))?;
        let is_valid = match scalar {
            Scalar::Bool => bits <= 1,
            Scalar::Char => char::from_u32(bits as u32).is_some(),
            _ => true,
        };
        if is_valid {
            Ok(bits)
        } else {
            Err(Cause::Malformed(at, Fault::Scalar(bits)))
        }
    }

    /// The number of the constructor of the value at `at`.
    #[inline]
    pub(in crate::file) fn constructor(&self, form: &Form, at: usize) -> Result<usize, Cause> {
        let first = if form.tag == Tag::None {
            0
        } else {
            self.number(at, 1)? as usize
        };
        let is_wide = form.tag == Tag::Node
            && first == usize::from(WIDE)
            && form.variants.len() > usize::from(NARROW_TAGS);
        let number = if is_wide {
            self.number(at + 1, 2)? as usize
        } else {
            first
        };
        let is_valid = number < form.variants.len() && is_wide == (form.tag.size(number) > 1);
        if is_valid {
            Ok(number)
        } else {
            Err(Cause::Malformed(at, Fault::Tag(first)))
        }
    }

    /// The target of the distance that is stored at `slot`, counted from `origin`.
    pub(in crate::file) fn target(&self, origin: usize, slot: usize) -> Result<usize, Cause> {
        Ok(origin.wrapping_add(self.number(slot, 8)? as usize))
    }

    /// Moves the cursor through links to a node. If one was an indirection, gives where that ends.
    #[inline]
    pub(super) fn follow_links(&mut self) -> Result<Option<usize>, Cause> {
        let mut resume = None;
        while self.plan.has_links() {
            match self.number(self.cursor, 1)? as u8 {
                REDIRECTION => {}
                INDIRECTION => resume = resume.or(Some(self.cursor + LINK)),
                _ => break,
            }
            self.cursor = self.target(self.cursor, self.cursor + 1)?;
        }
        Ok(resume)
    }

    /// Moves the cursor past the inline value there, which has no inline vector. `ends` keeps the work linear.
    pub(super) fn skip(
        &mut self,
        description: &Description,
        id: usize,
        ends: &mut HashMap<usize, usize>,
    ) -> Result<(), Cause> {
        let start = self.cursor;
        let mut due = vec![id];
        while let Some(id) = due.pop() {
            if let Some(end) = self
                .follow_links()?
                .or_else(|| ends.get(&self.cursor).copied())
            {
                self.cursor = end;
                continue;
            }
            let form = &self.plan.forms[id];
            let number = self.constructor(form, self.cursor)?;
            let variant = &form.variants[number];
            self.cursor += variant.size;
            let fields = description.types[id].constructors[number]
                .fields
                .iter()
                .zip(&variant.places);
            due.extend(
                fields
                    .rev()
                    .filter_map(|(field, place)| field.type_id().filter(|_| place.is_inline())),
            );
        }
        ends.insert(start, self.cursor);
        Ok(())
    }

    /// How many bytes follow the cursor, if there is an end.
    pub(super) fn remaining(&self) -> Option<usize> {
        self.bytes
            .map(|bytes| bytes.len().saturating_sub(self.cursor))
    }
}

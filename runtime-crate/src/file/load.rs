//! Turns a file into a value in memory: in place as far as the two layouts agree, and the rest by copying.

use super::convert::{Lent, Patch, Source, Written, convert_around};
use super::description::Description;
use super::disk::{self, Bytes};
use super::error::Cause;
use super::format::{self, Contents, Extent};
use super::plan::{Medium, Plan};
use crate::gibbon::symbols::Symbols;
use crate::memory::{Addr, index};
use crate::{Heap, Value};
use std::path::Path;
use std::sync::Arc;

/// A file that is ready to be read.
pub(super) struct Input<'d> {
    description: &'d Description,
    bytes: Bytes,
    plan: Plan,
    /// `None` for a headerless file, which is checked as it is converted.
    contents: Option<Contents>,
}

impl<'d> Input<'d> {
    pub(super) fn open(
        path: &Path,
        description: &'d Description,
        symbols: &Symbols,
    ) -> Result<Self, Cause> {
        let bytes = disk::open(path).map_err(Cause::Unreadable)?;
        let (plan, contents) = if bytes.is_empty() {
            return Err(Cause::Empty);
        } else if format::is_claimed(&bytes) {
            let plan = Plan::file(description);
            let contents = format::open(&bytes, description, &plan, symbols)?;
            (plan, Some(contents))
        } else {
            (Plan::sequential(description, Medium::Headerless), None)
        };
        Ok(Input {
            description,
            bytes,
            plan,
            contents,
        })
    }

    pub(super) fn convert(&self, target: &Plan, lent: &Lent<'_>) -> Result<Written, Cause> {
        let start = self.contents.as_ref().map_or(0, |contents| contents.value);
        let source = Source::in_bytes(&self.plan, &self.bytes[start..]);
        convert_around(self.description, source, target, lent).map_err(|cause| {
            match (cause, &self.contents) {
                (Cause::Malformed(at, fault), None) => Cause::NotOfType {
                    expected: self.description.name(),
                    at,
                    fault,
                },
                (cause, _) => cause,
            }
        })
    }

    /// For each type, whether cursors for `memory` can read its values where they lie.
    fn suitable_types(&self, memory: &Plan, contents: &Contents) -> Vec<bool> {
        let is_alike = |id: usize| {
            let form = &memory.forms[id];
            form.is_laid_out_as(&self.plan.forms[id]) && (form.shared || !contents.is_linked[id])
        };
        let mut suits: Vec<bool> = (0..memory.forms.len()).map(is_alike).collect();
        let types = &self.description.types;
        while let Some(id) = (0..types.len())
            .find(|&id| suits[id] && types[id].mentions().any(|inner| !suits[inner]))
        {
            suits[id] = false;
        }
        suits
    }

    /// # Safety
    /// `memory` is the plan of `V`, and no scope of the heap's stream will be collected.
    pub(super) unsafe fn into_value<'r, V: Value<'r>>(
        self,
        memory: &Plan,
        heap: &mut Heap<'r>,
    ) -> Result<V, Cause> {
        let lent = self.contents.as_ref().map(|contents| Lent {
            types: self.suitable_types(memory, contents),
            index: &contents.index,
        });
        let written = self.convert(memory, &lent.unwrap_or_default())?;
        let is_borrowed = written
            .patches
            .iter()
            .any(|patch| matches!(patch, Patch::Point { .. }));
        // SAFETY: the file has been validated, along with its index, and the caller's promise.
        unsafe {
            let file = match self.contents.filter(|_| is_borrowed) {
                Some(contents) => keep(self.bytes, contents.value, &contents.index, heap),
                None => Addr::NULL,
            };
            Ok(settle(written, file, heap))
        }
    }
}

/// Makes a value of converted bytes, which the heap keeps.
///
/// # Safety
/// They were written by the plan of `V`, and no scope of the heap's stream will be collected.
/// If they point into their source, it starts at `source` and the heap keeps it.
pub(super) unsafe fn settle<'r, V: Value<'r>>(
    written: Written,
    source: Addr,
    heap: &mut Heap<'r>,
) -> V {
    let Written {
        mut bytes,
        index,
        patches,
    } = written;
    bytes.shrink_to_fit();
    let start = Addr::of(bytes.as_mut_ptr());
    // SAFETY: the bytes follow the plan of `V` once patched, and moving their `Vec` does not move them.
    unsafe {
        for patch in patches {
            match patch {
                Patch::Point { to, slot } => start
                    .plus(slot)
                    .write(start.plus(slot).distance_to(source.plus(to))),
                Patch::Build {
                    bulk,
                    first,
                    count,
                    slot,
                } => {
                    (bulk.build)(heap.cursor(), start.plus(first), count, start.plus(slot));
                }
                Patch::Repeat { from, size, slot } => {
                    start.plus(from).copy_to(start.plus(slot), size)
                }
            }
        }
        V::load(keep(Bytes::Owned(bytes), 0, &index, heap))
    }
}

/// Bytes that the index of large values points into.
struct Indexed(Bytes);

impl Drop for Indexed {
    fn drop(&mut self) {
        let bytes = self.0.as_ptr_range();
        index::forget(Addr::of(bytes.start)..Addr::of(bytes.end));
    }
}

/// Keeps bytes for as long as the heap, tells parallel readers where their large values end,
/// and gives the address of `start`.
///
/// # Safety
/// The extents, counted from `start`, are those of values.
unsafe fn keep(bytes: Bytes, start: usize, extents: &[Extent], heap: &mut Heap<'_>) -> Addr {
    /// A shared value that is smaller is found sooner by reading it.
    const WORTH_NOTING: usize = 256;
    let kept = Arc::new(Indexed(bytes));
    let start = Addr::of(kept.0.as_ptr()).plus(start);
    heap.stream().imports.push(kept);
    let large = extents
        .iter()
        .filter(|extent| extent.end - extent.start >= WORTH_NOTING);
    // SAFETY: the caller's promise, and `Indexed` forgets them.
    unsafe {
        index::insert_all(large.map(|extent| (start.plus(extent.start), start.plus(extent.end))))
    };
    start
}

//! Turns a file into a value in memory: in place if the two layouts agree, and otherwise by copying.

use super::convert::{Patch, Source, Written, convert};
use super::description::{Description, Field, Mark, ROOT};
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

    pub(super) fn convert(&self, target: &Plan) -> Result<Written, Cause> {
        let start = self.contents.as_ref().map_or(0, |contents| contents.value);
        let source = Source::in_bytes(&self.plan, &self.bytes[start..]);
        convert(self.description, source, target).map_err(|cause| match (cause, &self.contents) {
            (Cause::Malformed(at, fault), None) => Cause::NotOfType {
                expected: self.description.name(),
                at,
                fault,
            },
            (cause, _) => cause,
        })
    }

    /// Whether the value is packed, and cursors for `memory` can read it where it lies.
    fn suits(&self, memory: &Plan) -> bool {
        let is_packed = matches!(
            self.description.types[ROOT].only_field(),
            Some(Field::Type(_, Mark::Pointer))
        );
        let Some(contents) = self.contents.as_ref().filter(|_| is_packed) else {
            return false;
        };
        (ROOT + 1..memory.forms.len()).all(|id| {
            let form = &memory.forms[id];
            form.is_laid_out_as(&self.plan.forms[id]) && (form.shared || !contents.is_linked[id])
        })
    }

    /// # Safety
    /// `memory` is the plan of `V`, and no scope of the heap's stream will be collected.
    pub(super) unsafe fn into_value<'r, V: Value<'r>>(
        mut self,
        memory: &Plan,
        heap: &mut Heap<'r>,
    ) -> Result<V, Cause> {
        if self.suits(memory)
            && let Some(contents) = self.contents.take()
        {
            // SAFETY: the value has been validated, along with its index.
            let start = unsafe { keep(self.bytes, contents.value, &contents.index, heap) };
            // SAFETY: a `V` is stored as the distance to a node, and the node follows the root's tag.
            return Ok(unsafe { load_pointer(start.plus(1)) });
        }
        // SAFETY: the caller's promise.
        Ok(unsafe { settle(self.convert(memory)?, heap) })
    }
}

/// Makes a value of converted bytes, which the heap keeps.
///
/// # Safety
/// They were written by the plan of `V`, and no scope of the heap's stream will be collected.
pub(super) unsafe fn settle<'r, V: Value<'r>>(written: Written, heap: &mut Heap<'r>) -> V {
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

/// # Safety
/// `V` is stored as one pointer, to a value such as the one at `node`.
unsafe fn load_pointer<'r, V: Value<'r>>(node: Addr) -> V {
    let mut distance = 0_i64;
    let slot = Addr::of(&raw mut distance);
    // SAFETY: the caller's promise.
    unsafe {
        slot.write(slot.distance_to(node));
        V::load(slot)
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

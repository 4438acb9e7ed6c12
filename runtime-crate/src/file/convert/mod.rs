//! Copies a value from one plan to another, keeping its sharing where the second allows.
//!
//! Fields are copied in the order of their declaration, with a stack of our own. A value behind a
//! pointer is written where the cursor stands, and a redirection leads its parent's readers past it.

mod sharing;
mod sink;
mod source;

pub(super) use sink::{Patch, Written};
pub(super) use source::Source;

use super::description::{Description, Field, ROOT, Scalar};
use super::error::{Cause, Fault};
use super::format::Extent;
use super::plan::{Medium, Place, Plan, VECTOR_HEAD};
use crate::memory::{Addr, LINK};
use sharing::{Meeting, Sharing};
use sink::{Sink, same_stretch};
use std::collections::HashMap;

/// A node of scalars that is no larger than this is copied each time that it is reached.
const SMALL_LEAF: usize = 32;

/// The values of a file that the target may point to where they lie.
#[derive(Default)]
pub(super) struct Lent<'a> {
    /// Whether each type is lent. It may be empty.
    pub(super) types: Vec<bool>,
    pub(super) index: &'a [Extent],
}

pub(super) fn convert(
    description: &Description,
    source: Source<'_>,
    target: &Plan,
) -> Result<Written, Cause> {
    convert_around(description, source, target, &Lent::default())
}

pub(super) fn convert_around(
    description: &Description,
    source: Source<'_>,
    target: &Plan,
    lent: &Lent<'_>,
) -> Result<Written, Cause> {
    let is_headerless = [source.plan.medium, target.medium].contains(&Medium::Headerless);
    if is_headerless && description.types.iter().any(|ty| ty.element.is_some()) {
        return Err(Cause::HeaderlessVector);
    }
    let mut sharing = Sharing::first_pass();
    loop {
        let mut copier = Copier {
            description,
            source,
            sink: Sink::new(target),
            sharing,
            tasks: Vec::new(),
            unloaded: Vec::new(),
            is_lent: &lent.types,
            ends: lent
                .index
                .iter()
                .map(|extent| (extent.start, extent.end))
                .collect(),
        };
        copier.run()?;
        match copier.sharing.next_pass() {
            Some(next) => sharing = next,
            None => return Ok(copier.sink.written),
        }
    }
}

struct Copier<'a> {
    description: &'a Description,
    source: Source<'a>,
    sink: Sink<'a>,
    sharing: Sharing,
    tasks: Vec<Task<'a>>,
    /// The elements of the vectors in memory that are being read.
    unloaded: Vec<Vec<u8>>,
    is_lent: &'a [bool],
    /// Where some inline values end, for skipping them.
    ends: HashMap<usize, usize>,
}

enum Task<'a> {
    Fields {
        fields: &'a [Field],
        from: Places<'a>,
        to: Places<'a>,
    },
    Elements {
        id: usize,
        count: usize,
        from: Place,
        to: Place,
    },
    /// Reading goes on here, after a link.
    Resume(usize),
    DropUnloaded,
    Bridge(usize),
    Measure(usize),
    Note {
        start: usize,
        id: usize,
    },
    Remember {
        name: usize,
        start: usize,
        id: usize,
    },
    Patch(Patch),
}

/// The places of the fields that remain, and the position of their parent.
type Places<'a> = (&'a [Place], usize);

impl<'a> Copier<'a> {
    fn run(&mut self) -> Result<(), Cause> {
        let from = match self.source.plan.medium {
            Medium::Memory => Place::Head(self.source.cursor),
            _ => Place::Inline,
        };
        let to = match self.sink.plan.forms[ROOT].fixed {
            Some(size) => Place::Head(self.sink.take(size)?),
            None => Place::Inline,
        };
        self.value(ROOT, from, to)?;
        while let Some(task) = self.tasks.pop() {
            self.perform(task)?;
        }
        match self.source.remaining() {
            Some(1..) => Err(Cause::Malformed(self.source.cursor, Fault::Surplus)),
            _ => Ok(()),
        }
    }

    fn perform(&mut self, task: Task<'a>) -> Result<(), Cause> {
        match task {
            Task::Fields { fields, from, to } => return self.fields(fields, from, to),
            Task::Elements { count: 0, .. } => {}
            Task::Elements {
                id,
                count,
                from,
                to,
            } => {
                let next = |place: Place, plan: &Plan| {
                    place.moved(plan.forms[id].stride().unwrap_or_default())
                };
                let (next_from, next_to) = (next(from, self.source.plan), next(to, self.sink.plan));
                self.tasks.push(Task::Elements {
                    id,
                    count: count - 1,
                    from: next_from,
                    to: next_to,
                });
                return self.value(id, from, to);
            }
            Task::Resume(cursor) => self.source.cursor = cursor,
            Task::DropUnloaded => drop(self.unloaded.pop()),
            Task::Bridge(gap) => self.sink.bridge(gap),
            Task::Measure(slot) => self.sink.measure(slot),
            Task::Note { start, id } => self.sink.note(start, id),
            Task::Remember { name, start, id } => {
                let extent = Extent {
                    start,
                    end: self.sink.cursor(),
                    id,
                };
                self.sharing.copies.insert(name, Some(extent));
                if self.sink.plan.medium == Medium::File {
                    self.sink.written.index.push(extent);
                }
            }
            Task::Patch(patch) => self.sink.written.patches.push(patch),
        }
        Ok(())
    }

    /// Copies the scalars that come first, and starts on the next other field.
    #[inline]
    fn fields(
        &mut self,
        fields: &'a [Field],
        from: Places<'a>,
        to: Places<'a>,
    ) -> Result<(), Cause> {
        for (index, &field) in fields.iter().enumerate() {
            let (source, target) = (from.0[index].moved(from.1), to.0[index].moved(to.1));
            match field {
                Field::Scalar(scalar) => self.scalar(scalar, source, target)?,
                Field::Type(id, _) => {
                    let rest = index + 1..;
                    if rest.start < fields.len() {
                        let (from, to) =
                            ((&from.0[rest.clone()], from.1), (&to.0[rest.clone()], to.1));
                        self.tasks.push(Task::Fields {
                            fields: &fields[rest],
                            from,
                            to,
                        });
                    }
                    return self.value(id, source, target);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn scalar(&mut self, scalar: Scalar, from: Place, to: Place) -> Result<(), Cause> {
        let at = match from {
            Place::Head(at) => at,
            _ => {
                let end = self.source.cursor + self.source.plan.size_of(scalar);
                std::mem::replace(&mut self.source.cursor, end)
            }
        };
        let bits = self.source.scalar(at, scalar)?;
        let size = self.sink.plan.size_of(scalar);
        if size == 1 && bits > u8::MAX.into() {
            return Err(Cause::WideCharacter(bits));
        }
        let at = match to {
            Place::Head(at) => at,
            _ => self.sink.take(size)?,
        };
        self.sink.put(at, size, bits);
        Ok(())
    }

    /// Starts on a value, and leaves tasks that finish it.
    fn value(&mut self, id: usize, from: Place, to: Place) -> Result<(), Cause> {
        if let Place::Measured(slot) = to {
            self.tasks.push(Task::Measure(slot));
        }
        let (at, is_linked) = self.locate(from)?;
        if let (Place::Pointer(slot), Some(true)) = (to, self.is_lent.get(id)) {
            self.sink
                .written
                .patches
                .push(Patch::Point { to: at, slot });
            return if is_linked {
                Ok(())
            } else {
                self.source.skip(self.description, id, &mut self.ends)
            };
        }
        let (ty, form) = (&self.description.types[id], &self.source.plan.forms[id]);
        let number = if ty.element.is_some() {
            0
        } else {
            self.source.constructor(form, at)?
        };
        let mut remembered = None;
        if let Some(name) = self.name(id, number, at, to)? {
            // In a file, what is shared is reached by links, and a vector cannot be skipped.
            let is_inline = from.is_inline() && !is_linked;
            match self.sharing.meet(name) {
                Meeting::Only => {}
                Meeting::First => remembered = Some(name),
                Meeting::WithinItself => return Err(Cause::Cyclic),
                Meeting::Again(_) if is_inline && self.source.plan.medium != Medium::Memory => {}
                Meeting::Again(copy) => {
                    if is_inline {
                        self.source.skip(self.description, id, &mut self.ends)?;
                    }
                    return copy.map_or(Ok(()), |copy| self.sink.share(copy, to));
                }
            }
        }
        let start = self.place(to)?;
        self.tasks
            .extend(remembered.map(|name| Task::Remember { name, start, id }));
        if let Some(element) = ty.element {
            return self.vector(id, element, at, start);
        }
        let target = &self.sink.plan.forms[id];
        let (read, written) = (&form.variants[number], &target.variants[number]);
        if form.fixed.is_none() {
            self.source.cursor += read.size;
        }
        if target.fixed.is_none() {
            self.sink.take(written.size)?;
        }
        self.sink.put_tag(start, target.tag, number);
        let fields = ty.constructors[number].fields.as_slice();
        let (from, to) = (
            (read.places.as_slice(), at),
            (written.places.as_slice(), start),
        );
        if fields.iter().all(|field| field.type_id().is_none()) {
            return self.fields(fields, from, to);
        }
        if written.places.iter().any(|place| place.is_inline()) {
            self.note(start, id);
        }
        self.tasks.push(Task::Fields { fields, from, to });
        Ok(())
    }

    /// The position of a value in the source, and whether a link led there.
    #[inline]
    fn locate(&mut self, from: Place) -> Result<(usize, bool), Cause> {
        let resume = match from {
            Place::Head(at) => return Ok((at, false)),
            Place::Inline | Place::Measured(_) => self.source.follow_links()?,
            Place::Pointer(slot) => {
                let resume = self.source.cursor;
                self.source.cursor = self.source.target(slot, slot)?;
                self.source.follow_links()?;
                Some(resume)
            }
        };
        if !matches!(self.tasks.last(), Some(Task::Resume(_))) {
            self.tasks.extend(resume.map(Task::Resume));
        }
        Ok((self.source.cursor, resume.is_some()))
    }

    /// The position of a value in the target. A node has yet to be written there.
    #[inline]
    fn place(&mut self, to: Place) -> Result<usize, Cause> {
        match to {
            Place::Head(at) => return Ok(at),
            Place::Inline | Place::Measured(_) => {}
            Place::Pointer(slot) => {
                self.step_aside()?;
                self.sink.put_pointer(slot, self.sink.cursor());
            }
        }
        Ok(self.sink.cursor())
    }

    /// The next task that concerns the target, whose bytes must not depend on the source's links.
    fn next_write(&self) -> Option<&Task<'a>> {
        self.tasks
            .iter()
            .rfind(|task| !matches!(task, Task::Resume(_) | Task::DropUnloaded))
    }

    /// Makes readers pass over what the current value adds.
    fn step_aside(&mut self) -> Result<(), Cause> {
        if !matches!(self.next_write(), Some(Task::Bridge(_))) {
            self.tasks.push(Task::Bridge(self.sink.take(LINK)?));
        }
        Ok(())
    }

    /// A last field that starts near its parent is served by the parent's entry, so lists need little stack.
    #[inline]
    fn note(&mut self, start: usize, id: usize) {
        let is_served = matches!(self.next_write(), Some(&Task::Note { start: parent, .. }) if same_stretch(parent, start));
        if self.sink.plan.has_links() && !is_served {
            self.tasks.push(Task::Note { start, id });
        }
    }

    /// What tells this value from others, if it may be shared in the source and can be in the target.
    #[inline]
    fn name(
        &mut self,
        id: usize,
        number: usize,
        at: usize,
        to: Place,
    ) -> Result<Option<usize>, Cause> {
        let (form, target) = (&self.source.plan.forms[id], &self.sink.plan.forms[id]);
        let can_share = target.shared || target.bulk.is_some() || matches!(to, Place::Pointer(_));
        if !can_share || !self.source.plan.has_links() {
            return Ok(None);
        }
        if form.bulk.is_some_and(|bulk| bulk.is_mutable) {
            let word = |index: usize| self.source.number(at + 8 * index, 8);
            return Ok(Some(self.sharing.name_vector([
                word(0)?,
                word(1)?,
                word(2)?,
            ])));
        }
        let is_small_leaf = self.description.types[id]
            .constructors
            .get(number)
            .is_some_and(|constructor| {
                form.variants[number].size <= SMALL_LEAF
                    && constructor
                        .fields
                        .iter()
                        .all(|field| field.type_id().is_none())
            });
        Ok((form.fixed.is_none() && !is_small_leaf).then_some(at))
    }

    fn vector(&mut self, id: usize, element: usize, at: usize, start: usize) -> Result<(), Cause> {
        let stride = self.source.plan.forms[element].stride();
        let (count, from) = match self.source.plan.forms[id].bulk {
            Some(bulk) => {
                // SAFETY: only a plan of memory has bulk operations, and it places their vector here.
                let bytes = unsafe { (bulk.unload)(Addr::at(at)) };
                let found = (
                    bytes.len() / stride.unwrap_or(1),
                    Place::Head(Addr::of(bytes.as_ptr()).get()),
                );
                self.unloaded.push(bytes);
                self.tasks.push(Task::DropUnloaded);
                found
            }
            None => {
                let count = self.source.number(at + 1, 8)? as usize;
                let first = at + VECTOR_HEAD;
                self.source.cursor = first + count * stride.unwrap_or(0);
                (count, stride.map_or(Place::Inline, |_| Place::Head(first)))
            }
        };
        let stride = self.sink.plan.forms[element].stride();
        let bulk = self.sink.plan.forms[id].bulk;
        if bulk.is_some() {
            self.step_aside()?;
        } else {
            self.sink.take(VECTOR_HEAD)?;
            self.sink.put(start + 1, 8, count as u64);
            self.note(start, id);
        }
        let first = self.sink.take(count.saturating_mul(stride.unwrap_or(0)))?;
        self.tasks.extend(bulk.map(|bulk| {
            Task::Patch(Patch::Build {
                bulk,
                first,
                count,
                slot: start,
            })
        }));
        let to = stride.map_or(Place::Inline, |_| Place::Head(first));
        self.tasks.push(Task::Elements {
            id: element,
            count,
            from,
            to,
        });
        Ok(())
    }
}

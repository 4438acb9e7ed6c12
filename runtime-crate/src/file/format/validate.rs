//! Proves that bytes are a value of a type, so that cursors can read them with no check.
//!
//! Each value in the index is read on its own, stepping over the indexed values inside it. Its
//! parent confirms where it starts and what type it has, and it confirms where it ends.

use super::Extent;
use super::scan::{Lane, Table};
use crate::file::convert::Source;
use crate::file::description::{Description, Field, ROOT, Scalar};
use crate::file::error::{Cause, Fault};
use crate::file::plan::{Place, Plan, VECTOR_HEAD};
use crate::memory::{INDIRECTION, LINK};
use crc32fast::Hasher;
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The bytes of one task, which its checksum brings into the cache.
const SEGMENT: usize = 1 << 20;

/// Also adds the value to a checksum. It tells, for each type, whether a link stands for one.
pub(super) fn validate(
    description: &Description,
    plan: &Plan,
    value: &[u8],
    index: &[Extent],
    checksum: &mut Hasher,
) -> Result<Vec<bool>, Cause> {
    let validator = Validator {
        description,
        plan,
        value,
        index,
        beyond: nesting(index, value.len())?,
        table: Table::new(description, plan),
        is_linked: plan.forms.iter().map(|_| AtomicBool::new(false)).collect(),
    };
    let segment = |(number, bytes): (usize, &[u8])| {
        let mut sum = Hasher::new();
        sum.update(bytes);
        let first_from = |at: usize| index.partition_point(|extent| extent.start < at);
        validator
            .entries(first_from(number * SEGMENT)..first_from((number + 1) * SEGMENT))
            .map(|()| sum)
    };
    let sums: Vec<_> = match value.len() {
        ..=SEGMENT => vec![segment((0, value))],
        _ => value.par_chunks(SEGMENT).enumerate().map(segment).collect(),
    };
    for sum in sums {
        checksum.combine(&sum?);
    }
    Ok(validator
        .is_linked
        .into_iter()
        .map(AtomicBool::into_inner)
        .collect())
}

/// Checks that the extents are in order and nest within the first, which is the whole value.
/// Gives, for each, the first entry that lies beyond it.
fn nesting(index: &[Extent], length: usize) -> Result<Vec<usize>, Cause> {
    if length == 0
        || index.first()
            != Some(&Extent {
                start: 0,
                end: length,
                id: ROOT,
            })
    {
        return Err(Cause::Malformed(0, Fault::Index));
    }
    let mut beyond = vec![index.len(); index.len()];
    let mut open = vec![0];
    for (entry, extent) in index.iter().enumerate().skip(1) {
        while let Some(closed) = open.pop_if(|last| index[*last].end <= extent.start) {
            beyond[closed] = entry;
        }
        let is_inside = open
            .last()
            .is_some_and(|&parent| extent.end <= index[parent].end);
        let is_in_order = index[entry - 1].start < extent.start && extent.start < extent.end;
        if !is_inside || !is_in_order {
            return Err(Cause::Malformed(extent.start, Fault::Index));
        }
        open.push(entry);
    }
    Ok(beyond)
}

struct Validator<'f> {
    description: &'f Description,
    plan: &'f Plan,
    value: &'f [u8],
    index: &'f [Extent],
    beyond: Vec<usize>,
    table: Table,
    is_linked: Vec<AtomicBool>,
}

/// The reading of one indexed value.
struct Reading<'f> {
    lane: Lane<'f>,
    entry: usize,
    /// The next entry to step over.
    inner: usize,
    /// Where the lane's bytes end.
    limit: usize,
}

impl<'f> Validator<'f> {
    fn entries(&self, mut entries: std::ops::Range<usize>) -> Result<(), Cause> {
        let mut busy: Vec<Reading<'f>> = Vec::new();
        let mut spare = Vec::new();
        loop {
            for entry in entries.by_ref().take(self.table.lanes() - busy.len()) {
                busy.push(self.begin(entry, spare.pop().unwrap_or_else(|| self.table.lane()))?);
            }
            let stopped = (self.run::<8>(&mut busy))
                .or_else(|| self.run::<4>(&mut busy))
                .or_else(|| self.run::<2>(&mut busy))
                .or_else(|| self.run::<1>(&mut busy));
            let Some(stopped) = stopped else {
                return Ok(());
            };
            if self.attend(&mut busy[stopped])? {
                spare.push(busy.swap_remove(stopped).lane);
            }
        }
    }

    /// Runs the first `N` lanes, if there are so many.
    fn run<const N: usize>(&self, busy: &mut [Reading<'f>]) -> Option<usize> {
        let readings = busy.first_chunk_mut::<N>()?;
        Some(
            self.table
                .run(readings.each_mut().map(|reading| &mut reading.lane)),
        )
    }

    fn begin(&self, entry: usize, lane: Lane<'f>) -> Result<Reading<'f>, Cause> {
        let Extent { start, id, .. } = self.index[entry];
        if self
            .plan
            .forms
            .get(id)
            .is_none_or(|form| form.fixed.is_some())
        {
            return Err(Cause::Malformed(start, Fault::Index));
        }
        let mut reading = Reading {
            lane,
            entry,
            inner: entry + 1,
            limit: start,
        };
        reading.lane.push(id, 1);
        self.go_on(&mut reading, start);
        Ok(reading)
    }

    /// The next value that the reading steps over.
    fn inner(&self, reading: &Reading<'f>) -> Option<Extent> {
        (reading.inner < self.beyond[reading.entry]).then(|| self.index[reading.inner])
    }

    /// Where the nodes that the reading may read next must end.
    fn stop(&self, reading: &Reading<'f>) -> usize {
        self.inner(reading)
            .map_or(self.index[reading.entry].end, |inner| inner.start)
    }

    fn go_on(&self, reading: &mut Reading<'f>, at: usize) {
        reading.limit = self.stop(reading).min(at.saturating_add(SEGMENT));
        reading.lane.rest = &self.value[at..reading.limit];
    }

    /// Does what the inner loop could not, and tells whether the value is complete.
    fn attend(&self, reading: &mut Reading<'f>) -> Result<bool, Cause> {
        let (at, stop) = (reading.limit - reading.lane.rest.len(), self.stop(reading));
        let Some(id) = reading.lane.pop() else {
            let is_complete = at == self.index[reading.entry].end;
            return if is_complete {
                Ok(true)
            } else {
                Err(Cause::Malformed(at, Fault::Surplus))
            };
        };
        let end = match self.inner(reading).filter(|_| at == stop) {
            Some(inner) if inner.id != id => return Err(Cause::Malformed(at, Fault::Index)),
            Some(inner) => {
                reading.inner = self.beyond[reading.inner];
                inner.end
            }
            None => self.node(reading, id, at, &self.value[..stop])?,
        };
        self.go_on(reading, end);
        Ok(false)
    }

    /// Checks the node at `at`, which lies within `bytes`, and gives its end.
    fn node(
        &self,
        reading: &mut Reading<'f>,
        id: usize,
        at: usize,
        bytes: &[u8],
    ) -> Result<usize, Cause> {
        let unfinished = Cause::Malformed(at, Fault::Unfinished);
        let source = Source::in_bytes(self.plan, bytes);
        let (ty, form) = (&self.description.types[id], &self.plan.forms[id]);
        match (source.number(at, 1)? as u8, ty.element) {
            (INDIRECTION, _) => self
                .link(id, at, source.target(at, at + 1)?)
                .map(|()| at + LINK),
            (0, Some(element)) => {
                let count = usize::try_from(source.number(at + 1, 8)?).unwrap_or(usize::MAX);
                let first = at + VECTOR_HEAD;
                let Some(stride) = self.plan.forms[element].stride() else {
                    // Each value that is due takes a byte at least.
                    if count.saturating_add(reading.lane.due())
                        > self.index[reading.entry].end - first
                    {
                        return Err(unfinished);
                    }
                    reading.lane.push(element, count);
                    return Ok(first);
                };
                let end = first.saturating_add(count.saturating_mul(stride));
                if end > bytes.len() {
                    return Err(unfinished);
                }
                (first..end)
                    .step_by(stride)
                    .try_for_each(|at| self.head(&source, element, at).map(drop))?;
                Ok(end)
            }
            _ => {
                let number = self.head(&source, id, at)?;
                let variant = &form.variants[number];
                let fields = ty.constructors[number].fields.iter().zip(&variant.places);
                for (field, _) in fields.rev().filter(|(_, place)| place.is_inline()) {
                    reading.lane.push(field.type_id().unwrap_or_default(), 1);
                }
                Some(at + variant.size)
                    .filter(|&end| end <= bytes.len())
                    .ok_or(unfinished)
            }
        }
    }

    /// Checks a tag and the fields that are not inline, and gives the constructor's number.
    fn head(&self, source: &Source<'_>, id: usize, at: usize) -> Result<usize, Cause> {
        let form = &self.plan.forms[id];
        let number = source.constructor(form, at)?;
        let fields = &self.description.types[id].constructors[number].fields;
        for (&field, place) in fields.iter().zip(&form.variants[number].places) {
            match (field, place.moved(at)) {
                (Field::Scalar(Scalar::Char), Place::Head(at)) => {
                    source.scalar(at, Scalar::Char)?;
                }
                (Field::Type(id, _), Place::Head(at)) => _ = self.head(source, id, at)?,
                _ => {}
            }
        }
        Ok(number)
    }

    /// A link leads back to an indexed value that has ended, so no value contains itself.
    fn link(&self, id: usize, at: usize, target: usize) -> Result<(), Cause> {
        let found = self
            .index
            .binary_search_by_key(&target, |extent| extent.start);
        match found.map(|entry| self.index[entry]) {
            Ok(extent)
                if extent.id == id && extent.end <= at && self.value[target] != INDIRECTION =>
            {
                self.is_linked[id].store(true, Relaxed);
                Ok(())
            }
            _ => Err(Cause::Malformed(at, Fault::Link)),
        }
    }
}

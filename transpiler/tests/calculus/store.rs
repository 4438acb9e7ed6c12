//! A task's own copy of memory. Each cell is written once.

use crate::syntax::{Program, Tag, Tree};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub region: usize,
    pub index: usize,
}

impl Address {
    pub fn next(self) -> Address {
        Address {
            index: self.index + 1,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Tag(Tag),
    Indirection(Address),
}

/// Why no rule applies.
#[derive(Debug, PartialEq, Eq)]
pub enum Stuck {
    WrittenTwice,
    Unwritten,
    /// A value is not where its constructor or its `let` says.
    Misplaced,
    Deadlock,
}

#[derive(Clone, Default)]
pub struct Store(pub BTreeMap<Address, Cell>);

impl Store {
    pub fn write(&mut self, at: Address, cell: Cell) -> Result<(), Stuck> {
        self.0
            .insert(at, cell)
            .map_or(Ok(()), |_| Err(Stuck::WrittenTwice))
    }

    /// MergeS. Two tasks may know of the same write, but not of different ones to a cell.
    pub fn merge(&mut self, other: &Store) -> Result<(), Stuck> {
        let agrees = |(&at, &cell)| *self.0.entry(at).or_insert(cell) == cell;
        other
            .0
            .iter()
            .all(agrees)
            .then_some(())
            .ok_or(Stuck::WrittenTwice)
    }

    /// The tag of the value at `at`, where each field starts, and its end witness.
    pub fn open(
        &self,
        program: &Program,
        at: Address,
    ) -> Result<(Tag, Vec<Address>, Address), Stuck> {
        let tag = match *self.0.get(&at).ok_or(Stuck::Unwritten)? {
            Cell::Indirection(target) => return self.open(program, target),
            Cell::Tag(tag) => tag,
        };
        let (mut starts, mut end) = (Vec::new(), at.next());
        for &ty in program.fields(tag) {
            starts.push(end);
            let (found, _, after) = self.open(program, end)?;
            end = (found.ty == ty).then_some(after).ok_or(Stuck::Misplaced)?;
        }
        Ok((tag, starts, end))
    }

    pub fn end(&self, program: &Program, at: Address) -> Result<Address, Stuck> {
        Ok(self.open(program, at)?.2)
    }

    pub fn read(&self, program: &Program, at: Address) -> Result<Tree, Stuck> {
        let (tag, starts, _) = self.open(program, at)?;
        let fields = starts.into_iter().map(|start| self.read(program, start));
        Ok(Tree(tag, fields.collect::<Result<_, _>>()?))
    }
}

//! Which of the lists inside a value are streams.

use crate::core_ir::{Declarations, Type};
use crate::ir::{ConId, DataId};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The ways from a value to its streams. The empty way says that it is one itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape(BTreeSet<Vec<Step>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Step {
    Element,
    Component(usize),
    Param,
    Result,
    /// To every list of this type inside a value of a `data` type. Only `Endless` may follow.
    Within(DataId),
    /// Ends a second way to a stream, which is not expected to end.
    Endless,
}

/// Picks out a part of a value.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Whole,
    Step(Step),
    /// Of a curried function, by position.
    Param(usize),
    /// What a function gives after so many arguments.
    Result(usize),
    Field(ConId, usize),
}

impl Shape {
    pub fn stream() -> Shape {
        Shape(BTreeSet::from([Vec::new()]))
    }

    pub fn endless() -> Shape {
        Shape(BTreeSet::from([Vec::new(), vec![Step::Endless]]))
    }

    pub fn is_endless(&self) -> bool {
        self.0.contains(&[Step::Endless][..])
    }

    /// All that a type depends on.
    pub fn without_endings(&self) -> Shape {
        let ways = self.0.iter().filter(|way| !way.ends_with(&[Step::Endless]));
        Shape(ways.cloned().collect())
    }

    pub fn is_plain(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_stream(&self) -> bool {
        self.0.contains(&[][..])
    }

    /// A list can be made into a stream, but nothing can be converted inside a value.
    pub fn inside(mut self) -> Shape {
        self.0.remove(&[][..]);
        self.0.remove(&[Step::Endless][..]);
        self
    }

    /// Whether that was news.
    pub fn add(&mut self, other: Shape) -> bool {
        let before = self.0.len();
        self.0.extend(other.0);
        self.0.len() > before
    }

    pub fn part(&self, part: Part, types: &Declarations) -> Shape {
        if self.is_plain() {
            return Shape::default();
        }
        match steps(part, types) {
            Ok(steps) => self.after(&steps),
            Err(field) => self.of_field(field, types),
        }
    }

    /// The least shape of a value whose `part` has this one.
    pub fn as_part(&self, part: Part, types: &Declarations) -> Shape {
        if self.is_plain() {
            return Shape::default();
        }
        match steps(part, types) {
            Ok(steps) => self.behind(&steps),
            Err(field) => Shape(
                self.0
                    .iter()
                    .map(|way| match way.split_last() {
                        Some((Step::Endless, way)) => {
                            vec![Step::Within(list_at(field, way, types)), Step::Endless]
                        }
                        _ => vec![Step::Within(list_at(field, way, types))],
                    })
                    .collect(),
            ),
        }
    }

    fn after(&self, steps: &[Step]) -> Shape {
        Shape(
            self.0
                .iter()
                .filter_map(|way| Some(way.strip_prefix(steps)?.to_vec()))
                .collect(),
        )
    }

    fn behind(&self, steps: &[Step]) -> Shape {
        Shape(self.0.iter().map(|way| [steps, way].concat()).collect())
    }

    /// The shape of a field of this type, in a `data` of this shape.
    fn of_field(&self, ty: &Type, types: &Declarations) -> Shape {
        let mut shape = Shape::default();
        match *ty {
            Type::Data(id) if !types[id].is_list => {
                let mut inside = FxHashSet::default();
                collect_data(ty, types, &mut inside);
                let is_inside = |way: &&Vec<Step>| matches!(way[..], [Step::Within(list), ..] if inside.contains(&list));
                return Shape(self.0.iter().filter(is_inside).cloned().collect());
            }
            Type::Data(id) => shape = self.after(&[Step::Within(id)]),
            _ => {}
        }
        for (step, part) in parts(ty, types) {
            shape.add(self.of_field(part, types).behind(&[step]));
        }
        shape
    }
}

/// The error is the type of a field of a `data`, which steps do not enter.
fn steps(part: Part, types: &Declarations) -> Result<Vec<Step>, &Type> {
    Ok(match part {
        Part::Field(con, index) if !types[con.data].is_list => {
            return Err(&types[con.data].constructors[con.index].fields[index].ty);
        }
        Part::Field(_, 0) => vec![Step::Element],
        Part::Whole | Part::Field(..) => Vec::new(),
        Part::Step(step) => vec![step],
        Part::Param(index) => [vec![Step::Result; index], vec![Step::Param]].concat(),
        Part::Result(count) => vec![Step::Result; count],
    })
}

fn parts<'t>(ty: &'t Type, types: &'t Declarations) -> Vec<(Step, &'t Type)> {
    match ty {
        Type::Tuple(components) => components
            .iter()
            .enumerate()
            .map(|(index, ty)| (Step::Component(index), ty))
            .collect(),
        Type::Function(param, result) => vec![(Step::Param, param), (Step::Result, result)],
        Type::Data(id) if types[*id].is_list => {
            vec![(Step::Element, &types[*id].constructors[1].fields[0].ty)]
        }
        _ => Vec::new(),
    }
}

fn list_at(ty: &Type, way: &[Step], types: &Declarations) -> DataId {
    match (way, ty) {
        ([Step::Within(list)], _) | ([], Type::Data(list)) => *list,
        _ => {
            let part = parts(ty, types)
                .into_iter()
                .find(|(step, _)| *step == way[0]);
            list_at(part.expect("a shape fits its type").1, &way[1..], types)
        }
    }
}

fn collect_data(ty: &Type, types: &Declarations, found: &mut FxHashSet<DataId>) {
    match *ty {
        Type::Data(id) if found.insert(id) => {
            let fields = types[id]
                .constructors
                .iter()
                .flat_map(|constructor| &constructor.fields);
            fields.for_each(|field| collect_data(&field.ty, types, found));
        }
        Type::Data(_) => {}
        _ => parts(ty, types)
            .into_iter()
            .for_each(|(_, part)| collect_data(part, types, found)),
    }
}

//! Which of the lists inside a value are streams, and which parts of it are thunks.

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
    /// Ends a way to a thunk. Other ways lead through it to its value.
    Late,
    /// To every such field inside a value of a `data` type, on the way to a thunk.
    Field(DataId, usize, usize),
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

    pub fn late() -> Shape {
        Shape(BTreeSet::from([vec![Step::Late]]))
    }

    pub fn is_late(&self) -> bool {
        self.0.contains(&[Step::Late][..])
    }

    /// The shape of the value, if this is a thunk's.
    pub fn forced(mut self) -> Shape {
        self.0.remove(&[Step::Late][..]);
        self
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

    /// A list can be made into a stream, and a value into a thunk, but nothing can be converted inside a value.
    pub fn inside(mut self) -> Shape {
        self.0.remove(&[][..]);
        self.0.remove(&[Step::Endless][..]);
        self.forced()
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
            Ok(steps) if is_tail(part, &steps) => self.clone().forced(),
            Ok(steps) => self.after(&steps),
            Err((step, field)) => {
                let mut shape = self.of_field(field, types);
                shape.add(self.after(&[step]));
                shape
            }
        }
    }

    /// The least shape of a value whose `part` has this one.
    pub fn as_part(&self, part: Part, types: &Declarations) -> Shape {
        if self.is_plain() {
            return Shape::default();
        }
        match steps(part, types) {
            Ok(steps) if is_tail(part, &steps) => self.clone().forced(),
            Ok(steps) => self.behind(&steps),
            Err((step, field)) => {
                let within = |way: &[Step]| Step::Within(list_at(field, way, types));
                let ways = self.0.iter().map(|way| match way.split_last() {
                    Some((Step::Endless, way)) => vec![within(way), Step::Endless],
                    Some((Step::Late, _)) => {
                        match way.iter().position(|it| matches!(it, Step::Field(..))) {
                            Some(inner) => way[inner..].to_vec(),
                            None => [&[step], &way[..]].concat(),
                        }
                    }
                    _ => vec![within(way)],
                });
                Shape(ways.collect())
            }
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
                let is_inside = |way: &&Vec<Step>| matches!(way[..], [Step::Within(data) | Step::Field(data, ..), ..] if inside.contains(&data));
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

fn is_tail(part: Part, steps: &[Step]) -> bool {
    matches!(part, Part::Field(..)) && steps.is_empty()
}

/// The error is a field of a `data`, which ways do not enter one level at a time, and its type.
fn steps(part: Part, types: &Declarations) -> Result<Vec<Step>, (Step, &Type)> {
    Ok(match part {
        Part::Field(con, index) if !types[con.data].is_list => {
            let field = &types[con.data].constructors[con.index].fields[index];
            return Err((Step::Field(con.data, con.index, index), &field.ty));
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
        Type::Vector(element) => vec![(Step::Element, element)],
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

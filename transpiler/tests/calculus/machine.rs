//! The parallel semantics, a rule at a time. Tasks share nothing until one joins another.

use crate::store::{Address, Cell, Store, Stuck};
use crate::syntax::{Expr, Function, Name, Place, Program};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

pub const RESULT: Address = Address {
    region: 0,
    index: 0,
};

/// The rules that only a parallel run takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Fork,
    AfterNewRegion,
    CaseJoin,
    ConstructorJoin,
    ResultJoin,
    LinkFields,
}

/// A region, a location or the value at one.
#[derive(Clone, Copy)]
struct Location {
    at: Address,
    /// It starts a fresh region, and the field before it must be linked to it.
    is_indirect: bool,
    /// The task that writes the value, and its ivar.
    writer: Option<usize>,
}

impl From<Address> for Location {
    fn from(at: Address) -> Location {
        Location {
            at,
            is_indirect: false,
            writer: None,
        }
    }
}

type Names = BTreeMap<Name, Location>;

#[derive(Clone, Copy)]
enum Control<'a> {
    Evaluate(&'a Expr),
    Give(Location),
    Finished,
}

struct Task<'a> {
    control: Control<'a>,
    names: Names,
    /// Each `let` whose bound expression is under way: its variable, location and body.
    lets: Vec<(Name, Location, &'a Expr, Names)>,
    target: Address,
    store: Store,
    /// The tasks whose writes are in its store.
    joined: BTreeSet<usize>,
}

impl Task<'_> {
    fn ivar(&self, value: Location) -> Option<usize> {
        value.writer.filter(|writer| !self.joined.contains(writer))
    }

    /// The task whose value it needs for its next step, and the rule by which they join.
    fn awaited(&self) -> Option<(usize, Rule)> {
        let ivar = |var: &Name| self.ivar(self.names[var]);
        match self.control {
            Control::Evaluate(Expr::Case(var, _)) => Some((ivar(var)?, Rule::CaseJoin)),
            Control::Evaluate(Expr::Construct(.., fields)) => {
                Some((fields.iter().find_map(ivar)?, Rule::ConstructorJoin))
            }
            Control::Give(value) if self.lets.is_empty() => {
                Some((self.ivar(value)?, Rule::ResultJoin))
            }
            _ => None,
        }
    }
}

pub struct Machine<'a> {
    program: &'a Program,
    tasks: Vec<Task<'a>>,
    regions: usize,
    taken: BTreeMap<Rule, usize>,
}

pub struct Outcome {
    pub store: Store,
    /// How often each rule was taken.
    pub taken: BTreeMap<Rule, usize>,
}

/// Runs the program until every task has finished. `rng` chooses which steps next, and a `let`
/// forks with the chance `eagerness`.
pub fn run(program: &Program, rng: &mut Rng, eagerness: f32) -> Result<Outcome, Stuck> {
    let Function { result, body, .. } = program.entry();
    let first = Task {
        control: Control::Evaluate(body),
        names: Names::from([(result.0, RESULT.into())]),
        lets: Vec::new(),
        target: RESULT,
        store: Store::default(),
        joined: BTreeSet::new(),
    };
    let mut machine = Machine {
        program,
        tasks: vec![first],
        regions: 1,
        taken: BTreeMap::new(),
    };
    while !(0..machine.tasks.len()).all(|id| machine.is_finished(id)) {
        let ready: Vec<usize> = (0..machine.tasks.len())
            .filter(|&id| machine.can_step(id))
            .collect();
        let id = rng.choice(ready).ok_or(Stuck::Deadlock)?;
        // Runs of steps let one task get far ahead of another.
        for _ in 0..rng.usize(1..12) {
            if machine.can_step(id) {
                machine.step(id, rng.f32() < eagerness)?;
            }
        }
    }
    // A race between tasks that never joined shows here.
    let mut everything = Store::default();
    machine
        .tasks
        .iter()
        .try_for_each(|task| everything.merge(&task.store))?;
    Ok(Outcome {
        store: machine.tasks.swap_remove(0).store,
        taken: machine.taken,
    })
}

impl<'a> Machine<'a> {
    fn is_finished(&self, id: usize) -> bool {
        matches!(self.tasks[id].control, Control::Finished)
    }

    fn can_step(&self, id: usize) -> bool {
        !self.is_finished(id)
            && self.tasks[id]
                .awaited()
                .is_none_or(|(writer, _)| self.is_finished(writer))
    }

    fn take(&mut self, rule: Rule) {
        *self.taken.entry(rule).or_default() += 1;
    }

    fn fresh_region(&mut self) -> Location {
        self.regions += 1;
        Address {
            region: self.regions - 1,
            index: 0,
        }
        .into()
    }

    fn step(&mut self, id: usize, forks: bool) -> Result<(), Stuck> {
        if let Some((writer, rule)) = self.tasks[id].awaited() {
            self.take(rule);
            let [task, other] = self
                .tasks
                .get_disjoint_mut([id, writer])
                .map_err(|_| Stuck::Deadlock)?;
            task.joined.extend(other.joined.iter().chain([&writer]));
            return task.store.merge(&other.store);
        }
        self.tasks[id].control = match self.tasks[id].control {
            Control::Evaluate(expr) => self.evaluate(id, expr, forks)?,
            Control::Give(value) => give(&mut self.tasks[id], value)?,
            Control::Finished => Control::Finished,
        };
        Ok(())
    }

    fn evaluate(&mut self, id: usize, expr: &'a Expr, forks: bool) -> Result<Control<'a>, Stuck> {
        let (program, ivar, task) = (self.program, self.tasks.len(), &mut self.tasks[id]);
        Ok(Control::Evaluate(match expr {
            Expr::Var(var) => return Ok(Control::Give(task.names[var])),
            Expr::Construct(tag, location, fields) => {
                let node = task.names[location];
                let fields: Vec<Location> = fields.iter().map(|field| task.names[field]).collect();
                task.store.write(node.at, Cell::Tag(*tag))?;
                self.link_fields(id, node.at.next(), &fields)?;
                return Ok(Control::Give(node));
            }
            Expr::Apply(function, location, args) => {
                let Function {
                    params,
                    result,
                    body,
                } = &program.functions[*function];
                let names = params
                    .iter()
                    .chain([result])
                    .zip(args.iter().chain([location]));
                task.names = names
                    .map(|(param, arg)| (param.0, task.names[arg]))
                    .collect();
                body
            }
            Expr::Let(var, location, bound, body) if forks => {
                let location = task.names[location];
                let child = Task {
                    control: Control::Evaluate(bound),
                    names: task.names.clone(),
                    lets: Vec::new(),
                    target: location.at,
                    store: task.store.clone(),
                    joined: task.joined.clone(),
                };
                task.names.insert(
                    *var,
                    Location {
                        writer: Some(ivar),
                        ..location
                    },
                );
                self.tasks.push(child);
                self.take(Rule::Fork);
                body
            }
            Expr::Let(var, location, bound, body) => {
                task.lets
                    .push((*var, task.names[location], body, task.names.clone()));
                bound
            }
            Expr::LetLoc(name, place, body) => {
                let location = self.locate(id, place)?;
                self.tasks[id].names.insert(*name, location);
                body
            }
            Expr::LetRegion(name, body) => {
                let region = self.fresh_region();
                self.tasks[id].names.insert(*name, region);
                body
            }
            Expr::Case(var, arms) => {
                let (tag, starts, _) = task.store.open(program, task.names[var].at)?;
                let (fields, body) = &arms[tag.index];
                task.names.extend(
                    fields
                        .iter()
                        .copied()
                        .zip(starts.into_iter().map(Location::from)),
                );
                body
            }
        }))
    }

    fn locate(&mut self, id: usize, place: &Place) -> Result<Location, Stuck> {
        let task = &self.tasks[id];
        Ok(match place {
            Place::Start(region) => task.names[region],
            Place::AfterTag(location) => task.names[location].at.next().into(),
            Place::After(var) if task.ivar(task.names[var]).is_some() => {
                self.take(Rule::AfterNewRegion);
                Location {
                    is_indirect: true,
                    ..self.fresh_region()
                }
            }
            Place::After(var) => task.store.end(self.program, task.names[var].at)?.into(),
        })
    }

    /// Makes each field follow the one before it.
    fn link_fields(
        &mut self,
        id: usize,
        mut end: Address,
        fields: &[Location],
    ) -> Result<(), Stuck> {
        for field in fields {
            if field.is_indirect {
                self.take(Rule::LinkFields);
                self.tasks[id]
                    .store
                    .write(end, Cell::Indirection(field.at))?;
            } else if field.at != end {
                return Err(Stuck::Misplaced);
            }
            end = self.tasks[id].store.end(self.program, field.at)?;
        }
        Ok(())
    }
}

/// Hands a value to the innermost `let`, or else to the task's ivar.
fn give<'a>(task: &mut Task<'a>, value: Location) -> Result<Control<'a>, Stuck> {
    let (expected, control) = match task.lets.pop() {
        None => (task.target, Control::Finished),
        Some((var, location, body, names)) => {
            task.names = names;
            task.names.insert(var, value);
            (location.at, Control::Evaluate(body))
        }
    };
    (value.at == expected)
        .then_some(control)
        .ok_or(Stuck::Misplaced)
}

//! Endless lists become streams, whose tails are thunks.
//!
//! A recursive function that gives a list and has no way to finish gives a stream. A function that
//! receives a stream is compiled again for it, and there a match on `[]` is no way to finish. So
//! `map f` of a stream is a stream, `take n` of one is an ordinary list, and `length` is refused.
//!
//! A search, or a list that is defined by itself, gives a stream that may end, if it may be read in part.
//! So does an enumeration that is folded, whose results then need not all be in memory at once.

mod endings;
mod flow;
mod reading;
mod rewrite;
mod searches;
mod shape;
mod types;

use super::calls::Components;
use super::error::Error;
use super::support::Support;
use super::usage::Parameters;
use crate::core_ir::{Expr, ExprKind, Program, Type};
use crate::ir::{FnId, Var};
use endings::Endings;
use index_vec::IndexVec;
use reading::Readings;
use rustc_hash::{FxHashMap, FxHashSet};
use searches::{Kind, Searches};
use shape::Shape;

index_vec::define_index_type! {
    struct InstanceId = u32;
}

pub(super) fn introduce(program: &mut Program, support: &mut Support) -> Result<(), Error> {
    let components = Components::of(program);
    let parameters = Parameters::of(program, &components, support);
    let readings = Readings::of(program, &components, &parameters, support);
    let find = |kind| Searches::of(kind, program, &components, &readings, support);
    let mut solver = Solver {
        searches: find(Kind::Any),
        enumerations: find(Kind::Enumeration),
        demand: support.demand_type(),
        readings,
        program,
        components: &components,
        parameters,
        instances: IndexVec::new(),
        known: FxHashMap::default(),
        open: Vec::new(),
        finite_cycles: FxHashSet::default(),
    };
    let roots = || program.entry.iter().chain(&program.exports).copied();
    loop {
        roots().for_each(|root| _ = solver.instance(root, &Shape::default()));
        if !solver.find_finite_cycles() {
            break;
        }
        solver.instances.clear();
        solver.known.clear();
    }
    for root in roots() {
        let instance = solver.instance(root, &Shape::default());
        if !solver.instances[instance].shape(Slot::Signature).is_plain() {
            return Err(Error::Exported(root));
        }
    }
    if solver
        .instances
        .iter()
        .any(|instance| !instance.shapes.is_empty() || instance.fault.is_some())
    {
        *program = rewrite::program(&solver, support)?;
    }
    Ok(())
}

/// A function, for one choice of the streams among its arguments.
struct Instance {
    function: FnId,
    /// Holds no plain shape.
    shapes: FxHashMap<Slot, Shape>,
    endings: Endings,
    /// Why it cannot be compiled.
    fault: Option<endings::Fault>,
}

/// Something in an instance that has a shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Signature,
    Var(Var),
    Node(*const Expr),
}

impl Slot {
    fn of(expr: &Expr) -> Slot {
        match expr.kind {
            ExprKind::Var(var) => Slot::Var(var),
            _ => Slot::Node(expr),
        }
    }
}

impl Instance {
    fn shape(&self, slot: Slot) -> Shape {
        self.shapes.get(&slot).cloned().unwrap_or_default()
    }

    /// Whether that was news.
    fn widen(&mut self, slot: Slot, shape: Shape) -> bool {
        !shape.is_plain() && self.shapes.entry(slot).or_default().add(shape)
    }
}

struct Solver<'p> {
    program: &'p Program,
    components: &'p Components,
    parameters: Parameters<'p>,
    readings: Readings,
    searches: Searches,
    enumerations: Searches,
    demand: Type,
    instances: IndexVec<InstanceId, Instance>,
    known: FxHashMap<(FnId, Shape), InstanceId>,
    /// The instances that are being solved, a group for each cycle of calls, callers first.
    open: Vec<Vec<InstanceId>>,
    /// The lists, constant or local, that are defined by themselves and yet may end.
    finite_cycles: FxHashSet<(FnId, Option<Var>)>,
}

impl Solver<'_> {
    /// The instance whose signature has at least this shape. It is solved unless it is in the current cycle.
    fn instance(&mut self, function: FnId, shape: &Shape) -> InstanceId {
        let key = (function, shape.clone());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let id = self.instances.push(Instance {
            function,
            shapes: FxHashMap::default(),
            endings: Endings::NONE,
            fault: None,
        });
        self.instances[id].widen(Slot::Signature, shape.clone());
        self.known.insert(key, id);
        match self.open.last_mut() {
            Some(group)
                if self
                    .components
                    .are_mutual(self.instances[group[0]].function, function) =>
            {
                group.push(id)
            }
            _ => self.solve(id),
        }
        id
    }

    fn solve(&mut self, first: InstanceId) {
        let depth = self.open.len();
        self.open.push(vec![first]);
        loop {
            let (mut is_changing, mut next) = (false, 0);
            while let Some(&id) = self.open[depth].get(next) {
                is_changing |= self.propagate(id);
                let instance = &self.instances[id];
                self.known
                    .entry((instance.function, instance.shape(Slot::Signature)))
                    .or_insert(id);
                next += 1;
            }
            if !is_changing && !self.find_generators(&self.open[depth].clone()) {
                break;
            }
        }
        self.open.pop();
    }

    /// The instance that a mention of a function stands for, once shapes have settled.
    fn callee(&self, caller: &Instance, mention: &Expr, function: FnId) -> InstanceId {
        self.known[&(function, caller.shape(Slot::of(mention)))]
    }
}

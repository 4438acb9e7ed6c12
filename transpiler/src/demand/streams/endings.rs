//! How each function can finish, given that no endless stream ever ends.

use super::reading::is_list;
use super::shape::{Part, Shape};
use super::{Instance, InstanceId, Slot, Solver};
use crate::core_ir::{Expr, ExprKind, Pattern, Strictness, Type};
use crate::demand::knots::is_mark;
use crate::ir::{Label, Literal, Var};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The constructors that a value may have, a bit for each. With none, there is no value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Endings(u64);

impl Endings {
    pub const NONE: Endings = Endings(0);
    const ANY: Endings = Endings(u64::MAX);

    fn only(index: usize) -> Endings {
        Endings(1 << index.min(63))
    }

    fn or(self, other: Endings) -> Endings {
        Endings(self.0 | other.0)
    }

    /// `next`, if this finishes first.
    fn then(self, next: Endings) -> Endings {
        if self == Endings::NONE { self } else { next }
    }
}

/// A recursive function that can never finish. It is the instance itself, or the local one named.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    /// It waits for the end of a stream.
    Consumes,
    /// It builds data that is not a list.
    Builds(Option<Var>),
}

/// A recursive function, local or not.
#[derive(Clone, Copy)]
struct Loop<'p> {
    arity: usize,
    body: &'p Expr,
    endings: Endings,
}

type Loops<'p> = IndexMap<Var, Loop<'p>, FxBuildHasher>;

impl<'p> Solver<'p> {
    /// Makes streams of the results that cannot be finished, local ones first. Whether there were any.
    pub(super) fn find_generators(&mut self, group: &[InstanceId]) -> bool {
        let mut locals = vec![Loops::default(); group.len()];
        group
            .iter()
            .for_each(|&id| self.instances[id].endings = Endings::NONE);
        while self.widen_endings(group, &mut locals) {}
        let mut stuck = Vec::new();
        for (&id, locals) in group.iter().zip(&locals) {
            stuck.extend(locals.iter().map(|(&var, &local)| (id, Some(var), local)));
        }
        for &id in group {
            let Instance {
                function, endings, ..
            } = self.instances[id];
            let (body, arity) = (
                &self.program.functions[function].body,
                self.program.functions[function].params.len(),
            );
            stuck.extend(self.components.is_recursive(function).then_some((
                id,
                None,
                Loop {
                    arity,
                    body,
                    endings,
                },
            )));
        }
        stuck.retain(|(id, _, function)| function.endings == Endings::NONE && !self.is_eager(*id));
        let mut has_grown = false;
        for &(id, local, Loop { arity, body, .. }) in &stuck {
            if is_list(&body.ty, &self.program.types) && (local.is_some() || !has_grown) {
                let shape = Shape::endless().as_part(Part::Result(arity), &self.program.types);
                has_grown |=
                    self.instances[id].widen(local.map_or(Slot::Signature, Slot::Var), shape);
            }
        }
        for &id in group.iter().filter(|_| !has_grown) {
            if self.gathers_endless(&self.instances[id]) {
                self.instances[id].fault = Some(Fault::Consumes);
            }
        }
        for (id, local, function) in stuck.into_iter().filter(|_| !has_grown) {
            let instance = &self.instances[id];
            self.instances[id].fault =
                instance
                    .fault
                    .or(self.fault(instance, local, function.body));
        }
        has_grown
    }

    /// A list that is defined by itself is first taken to be endless. Whether any has proved not to be.
    pub(super) fn find_finite_cycles(&mut self) -> bool {
        let before = self.finite_cycles.len();
        for instance in self.instances.iter().filter(|it| !it.shapes.is_empty()) {
            let function = &self.program.functions[instance.function];
            let mut cycles = Vec::new();
            if function.params.is_empty() && self.components.is_recursive(instance.function) {
                cycles.push((None, &function.body));
            }
            function.body.walk(&mut |expr| {
                if let ExprKind::LetRec(group, _) = &expr.kind {
                    cycles.extend(
                        group
                            .iter()
                            .filter_map(|(var, thunk)| Some((Some(*var), self.delayed(thunk)?))),
                    );
                }
            });
            cycles.retain(|(_, list)| {
                is_list(&list.ty, &self.program.types) && !gives_endless(instance, list)
            });
            (self.finite_cycles).extend(cycles.iter().map(|(var, _)| (instance.function, *var)));
        }
        self.finite_cycles.len() > before
    }

    /// The value of a thunk.
    pub(super) fn delayed(&self, thunk: &'p Expr) -> Option<&'p Expr> {
        match &thunk.kind {
            ExprKind::Lambda(_, value) if thunk.ty.params().next() == Some(&self.demand) => {
                Some(value)
            }
            _ => None,
        }
    }

    /// `mapM` has no result until it has run every action, however soon it returns the action that does so.
    fn gathers_endless(&self, instance: &Instance) -> bool {
        let function = &self.program.functions[instance.function];
        function.origin.in_library
            && matches!(function.origin.name.as_str(), "mapM" | "traverse")
            && (function.params.iter()).any(|&param| instance.shape(Slot::Var(param)).is_endless())
    }

    fn is_eager(&self, id: InstanceId) -> bool {
        self.program.functions[self.instances[id].function].eager
    }

    fn widen_endings(&mut self, group: &[InstanceId], locals: &mut [Loops<'p>]) -> bool {
        let mut has_grown = false;
        for (&id, loops) in group.iter().zip(locals) {
            let instance = &self.instances[id];
            let (vars, joins, functions) = Default::default();
            let mut search = Search {
                solver: self,
                instance,
                loops,
                vars,
                joins,
                functions,
                has_grown: false,
            };
            let endings = search.definition(None, &self.program.functions[instance.function].body);
            let is_recursive = self.components.is_recursive(instance.function);
            has_grown |= search.has_grown || (is_recursive && endings != instance.endings);
            self.instances[id].endings = endings;
        }
        has_grown
    }

    /// A loop that does neither, or that only fails, is the author's own way of saying `undefined`.
    fn fault(&self, instance: &Instance, local: Option<Var>, body: &Expr) -> Option<Fault> {
        let is_recursion = |expr: &Expr| match (&expr.kind, local) {
            (ExprKind::Var(var), Some(local)) => *var == local,
            (ExprKind::Global(callee), None) => {
                self.components.are_mutual(instance.function, *callee)
            }
            _ => false,
        };
        let types = &self.program.types;
        let is_tree = matches!(body.ty, Type::Data(id) if !types[id].is_list && types[id].constructors.len() > 1);
        let (mut consumes, mut builds) = (false, false);
        body.walk(&mut |expr| match &expr.kind {
            ExprKind::Case(scrutinee, _) => {
                consumes |= instance.shape(Slot::of(scrutinee)).is_endless()
            }
            ExprKind::Construct(_, fields) | ExprKind::Tuple(fields) => {
                fields
                    .iter()
                    .for_each(|field| field.walk(&mut |inner| builds |= is_recursion(inner)));
            }
            ExprKind::Apply(callee, args) if is_tree && !is_recursion(callee) => {
                builds |= args.iter().any(
                    |arg| matches!(&arg.kind, ExprKind::Apply(inner, _) if is_recursion(inner)),
                );
            }
            _ => {}
        });
        (builds.then_some(Fault::Builds(local))).or(consumes.then_some(Fault::Consumes))
    }
}

fn gives_endless(instance: &Instance, list: &Expr) -> bool {
    match &list.kind {
        ExprKind::Let(_, body) | ExprKind::LetRec(_, body) => gives_endless(instance, body),
        ExprKind::Case(_, arms) => arms.iter().any(|arm| gives_endless(instance, &arm.body)),
        ExprKind::Join(join) => {
            gives_endless(instance, &join.scope) || gives_endless(instance, &join.body)
        }
        _ => instance.shape(Slot::of(list)).is_endless(),
    }
}

struct Search<'s, 'p> {
    solver: &'s Solver<'p>,
    instance: &'s Instance,
    loops: &'s mut Loops<'p>,
    vars: FxHashMap<Var, Endings>,
    joins: FxHashMap<Label, Endings>,
    /// The arity and endings of each local function that is not recursive.
    functions: FxHashMap<Var, (usize, Endings)>,
    has_grown: bool,
}

impl<'p> Search<'_, 'p> {
    fn definition(&mut self, local: Option<Var>, body: &'p Expr) -> Endings {
        let endings = self.expr(body);
        match self
            .solver
            .finite_cycles
            .contains(&(self.instance.function, local))
        {
            true => Endings::ANY,
            false => endings,
        }
    }

    fn expr(&mut self, expr: &'p Expr) -> Endings {
        match &expr.kind {
            ExprKind::Var(var) => self.vars.get(var).copied().unwrap_or(Endings::ANY),
            ExprKind::Global(_) => self.call(expr, &[]),
            ExprKind::Apply(callee, args) => self.call(callee, args),
            ExprKind::Literal(Literal::Bool(truth)) => Endings::only(usize::from(*truth)),
            ExprKind::Fail(_) => Endings::NONE,
            ExprKind::Prim(..) if is_mark(expr) => self.operands(expr).or(Endings::ANY),
            ExprKind::Lambda(_, body) => self.expr(body).or(Endings::ANY),
            ExprKind::Construct(con, fields) if self.is_endless(expr) => {
                let (first, _) = (self.expr(&fields[0]), self.expr(&fields[1]));
                first.then(Endings::only(con.index))
            }
            ExprKind::Construct(con, _) => self.operands(expr).then(Endings::only(con.index)),
            ExprKind::Let(bindings, body) => {
                let mut so_far = Endings::ANY;
                for binding in bindings {
                    if let ExprKind::Lambda(params, code) = &binding.value.kind {
                        let endings = self.expr(code);
                        self.functions.insert(binding.var, (params.len(), endings));
                        continue;
                    }
                    let endings = self.expr(&binding.value);
                    self.vars.insert(binding.var, endings);
                    if binding.strictness == Strictness::Strict {
                        so_far = so_far.then(endings);
                    }
                }
                so_far.then(self.expr(body))
            }
            ExprKind::LetRec(group, body) => {
                self.group(group);
                self.expr(body)
            }
            ExprKind::Case(scrutinee, arms) => {
                let mut left = self.expr(scrutinee);
                if self.is_endless(scrutinee) {
                    left = left.then(Endings::only(1));
                }
                arms.iter().fold(Endings::NONE, |endings, arm| {
                    let matched = match arm.pattern {
                        Pattern::Constructor(con, _) => Endings::only(con.index),
                        Pattern::Literal(Literal::Bool(truth)) => Endings::only(truth.into()),
                        _ => left,
                    };
                    let is_reached = left.0 & matched.0 != 0;
                    if matched.0.is_power_of_two() && matched != Endings::only(usize::MAX) {
                        left.0 &= !matched.0;
                    }
                    if is_reached {
                        endings.or(self.expr(&arm.body))
                    } else {
                        endings
                    }
                })
            }
            ExprKind::Join(join) => {
                let endings = self.expr(&join.body);
                self.joins.insert(join.label, endings);
                self.expr(&join.scope)
            }
            ExprKind::Jump(label, _) => self.operands(expr).then(self.joins[label]),
            _ => self.operands(expr),
        }
    }

    fn group(&mut self, group: &'p [(Var, Expr)]) {
        let functions = group.iter().filter_map(|(var, value)| match &value.kind {
            ExprKind::Lambda(params, body) => Some((*var, params.len(), &**body)),
            _ => None,
        });
        for (var, arity, body) in functions.clone() {
            self.loops.entry(var).or_insert(Loop {
                arity,
                body,
                endings: Endings::NONE,
            });
        }
        for (var, _, body) in functions {
            let endings = self.definition(Some(var), body);
            self.has_grown |= std::mem::replace(&mut self.loops[&var].endings, endings) != endings;
        }
    }

    fn call(&mut self, callee: &'p Expr, args: &'p [Expr]) -> Endings {
        let mut so_far = Endings::ANY;
        for (index, arg) in args.iter().enumerate() {
            let endings = self.expr(arg);
            if !self.solver.parameters.may_ignore(callee, args.len(), index)
                && !self.is_appended(callee, index)
            {
                so_far = so_far.then(endings);
            }
        }
        let known = match callee.kind {
            ExprKind::Global(function) => {
                let instance =
                    &self.solver.instances[self.solver.callee(self.instance, callee, function)];
                Some((
                    self.solver.program.functions[function].params.len(),
                    instance.endings,
                ))
            }
            ExprKind::Var(var) => {
                let recursive = self
                    .loops
                    .get(&var)
                    .map(|local| (local.arity, local.endings));
                recursive.or(self.functions.get(&var).copied())
            }
            _ => Some((0, self.expr(callee))),
        };
        so_far.then(
            known
                .filter(|(arity, _)| *arity == args.len())
                .map_or(Endings::ANY, |(_, endings)| endings),
        )
    }

    /// Whether the callee only puts elements in front of this endless argument, which then waits.
    fn is_appended(&self, callee: &Expr, index: usize) -> bool {
        let (ExprKind::Global(id), program) = (&callee.kind, self.solver.program) else {
            return false;
        };
        let shape = self.instance.shape(Slot::of(callee));
        shape.part(Part::Param(index), &program.types).is_endless()
            && program.functions[*id]
                .params
                .get(index)
                .is_some_and(|&param| {
                    let reading = self.solver.readings.of_var(*id, param);
                    reading.is_returned && !reading.is_matched
                })
    }

    fn operands(&mut self, expr: &'p Expr) -> Endings {
        let mut so_far = Endings::ANY;
        expr.for_each_child(|child| so_far = so_far.then(self.expr(child).then(Endings::ANY)));
        so_far
    }

    fn is_endless(&self, expr: &Expr) -> bool {
        self.instance
            .shapes
            .get(&Slot::of(expr))
            .is_some_and(Shape::is_endless)
    }
}

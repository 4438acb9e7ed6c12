//! Spreads shapes through one instance.

use super::reading::{Passes, is_list};
use super::shape::{Part, Shape, Step};
use super::{InstanceId, Slot, Solver};
use crate::core_ir::{Expr, ExprKind, Pattern};
use crate::demand::knots::is_mark;
use crate::ir::{Label, Var};
use rustc_hash::FxHashMap;
use std::convert::identity;

impl Solver<'_> {
    /// One pass. Whether any shape grew.
    pub(super) fn propagate(&mut self, id: InstanceId) -> bool {
        let function = &self.program.functions[self.instances[id].function];
        let mut flow = Flow {
            solver: self,
            id,
            joins: FxHashMap::default(),
            is_lazy: false,
            loops: Vec::new(),
            has_grown: false,
        };
        if function.params.is_empty()
            && flow
                .solver
                .components
                .is_recursive(flow.solver.instances[id].function)
        {
            flow.make_stream(&function.body, Slot::Signature, Part::Whole);
        }
        flow.function(Slot::Signature, &function.params, &function.body);
        flow.has_grown
    }
}

struct Flow<'f, 'p> {
    solver: &'f mut Solver<'p>,
    id: InstanceId,
    joins: FxHashMap<Label, &'p [Var]>,
    /// The function at hand, local or not, gives a stream.
    is_lazy: bool,
    /// The local functions whose bodies are being visited.
    loops: Vec<Var>,
    has_grown: bool,
}

impl<'p> Flow<'_, 'p> {
    fn function(&mut self, whole: Slot, params: &[Var], body: &'p Expr) {
        for (index, &param) in params.iter().enumerate() {
            self.equate(Slot::Var(param), whole, Part::Param(index));
        }
        let result = Part::Result(params.len());
        let is_lazy = self.shape(whole, result).is_stream();
        let was_lazy = std::mem::replace(&mut self.is_lazy, is_lazy);
        self.pour(body, whole, result);
        self.is_lazy = was_lazy;
    }

    fn shape(&self, slot: Slot, part: Part) -> Shape {
        let whole = self.solver.instances[self.id].shape(slot);
        whole.part(part, &self.solver.program.types)
    }

    fn make_stream(&mut self, list: &Expr, whole: Slot, part: Part) {
        let (program, instance) = (self.solver.program, &mut self.solver.instances[self.id]);
        if is_list(&list.ty, &program.types) && !program.functions[instance.function].eager {
            self.has_grown |= instance.widen(whole, Shape::stream().as_part(part, &program.types));
        }
    }

    /// Whether a call's list is read once, and either its unread part may be costly or the whole of it large.
    fn is_wanted_lazily(&self, expr: &Expr) -> bool {
        let Some(reading) = self.solver.readings.of_result(expr) else {
            return false;
        };
        let feeds_stream = reading.feeds && self.is_lazy;
        let id = self.solver.instances[self.id].function;
        if reading.passes == Passes::Many {
            return false;
        }
        if !(reading.stops && !reading.is_returned || feeds_stream) {
            return !reading.feeds && self.solver.enumerations.is_in(id, expr);
        }
        let continues_search = |callee: &Expr, count: usize| {
            let mut args = (0..count).map(|index| self.shape(Slot::of(callee), Part::Param(index)));
            let function = &self.solver.program.functions[id];
            args.any(|arg| arg.is_stream() && !arg.is_endless())
                || feeds_stream
                    && match callee.kind {
                        ExprKind::Global(callee) => self.solver.components.are_mutual(id, callee),
                        ExprKind::Var(var) => {
                            self.loops.contains(&var)
                                || function.origin.in_library && function.params.contains(&var)
                        }
                        _ => false,
                    }
        };
        matches!(&expr.kind, ExprKind::Apply(callee, args) if continues_search(callee, args.len()))
            || self.solver.searches.is_in(id, expr)
    }

    /// The value of `expr` becomes a part of `whole`. A list may be made into a stream on the way.
    fn pour(&mut self, expr: &'p Expr, whole: Slot, part: Part) {
        match &expr.kind {
            ExprKind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| {
                    self.pour(&binding.value, Slot::Var(binding.var), Part::Whole)
                });
                self.pour(body, whole, part);
            }
            ExprKind::LetRec(group, body) => {
                self.loops.extend(group.iter().map(|(var, _)| *var));
                for (var, value) in group {
                    if let Some(cyclic) = self.solver.delayed(value) {
                        self.make_stream(cyclic, Slot::Var(*var), Part::Result(1));
                    }
                    self.pour(value, Slot::Var(*var), Part::Whole);
                }
                self.loops.truncate(self.loops.len() - group.len());
                self.pour(body, whole, part);
            }
            ExprKind::Case(scrutinee, arms) => {
                self.pour(scrutinee, Slot::of(scrutinee), Part::Whole);
                for arm in arms {
                    for (index, &var) in arm.pattern.vars().iter().enumerate() {
                        let field = match arm.pattern {
                            Pattern::Constructor(con, _) => Part::Field(con, index),
                            _ => Part::Step(Step::Component(index)),
                        };
                        self.equate(Slot::Var(var), Slot::of(scrutinee), field);
                    }
                    self.pour(&arm.body, whole, part);
                }
            }
            ExprKind::Join(join) => {
                self.joins.insert(join.label, &join.params);
                self.pour(&join.scope, whole, part);
                self.pour(&join.body, whole, part);
            }
            ExprKind::Jump(label, args) => {
                let params = self.joins[label].iter();
                args.iter()
                    .zip(params)
                    .for_each(|(arg, &param)| self.pour(arg, Slot::Var(param), Part::Whole));
            }
            _ => {
                if self.is_wanted_lazily(expr) {
                    self.make_stream(expr, Slot::of(expr), Part::Whole);
                }
                // The library hands a thunk on, and the author's code gets its value.
                let function =
                    &self.solver.program.functions[self.solver.instances[self.id].function];
                let forth: fn(Shape) -> Shape = match function.origin.in_library || is_mark(expr) {
                    true => identity,
                    false => Shape::forced,
                };
                self.relate(Slot::of(expr), (whole, part), [forth, Shape::inside]);
                self.value(expr);
                self.relate(Slot::of(expr), (whole, part), [forth, Shape::inside]);
            }
        }
    }

    fn value(&mut self, expr: &'p Expr) {
        let slot = Slot::of(expr);
        match &expr.kind {
            ExprKind::Global(function) => {
                let callee = self
                    .solver
                    .instance(*function, &self.solver.instances[self.id].shape(slot));
                let signature = self.solver.instances[callee].shape(Slot::Signature);
                self.has_grown |= self.solver.instances[self.id].widen(slot, signature);
            }
            ExprKind::Lambda(params, body) => self.function(slot, params, body),
            ExprKind::Apply(callee, args) => {
                let function = Slot::of(callee);
                args.iter()
                    .enumerate()
                    .for_each(|(index, arg)| self.pour(arg, function, Part::Param(index)));
                self.pour(callee, function, Part::Whole);
                self.equate(slot, function, Part::Result(args.len()));
            }
            ExprKind::Construct(con, fields) => {
                fields
                    .iter()
                    .enumerate()
                    .for_each(|(index, field)| self.pour(field, slot, Part::Field(*con, index)));
            }
            ExprKind::Tuple(parts) | ExprKind::Parallel(parts) => {
                let parts = parts.iter().enumerate();
                parts.for_each(|(index, part)| {
                    self.pour(part, slot, Part::Step(Step::Component(index)))
                });
            }
            ExprKind::Prim(_, operands) if is_mark(expr) => {
                self.has_grown |= self.solver.instances[self.id].widen(slot, Shape::late());
                self.pour(&operands[0], slot, Part::Whole);
            }
            ExprKind::Prim(_, operands) => self.primitive(expr, operands),
            _ => expr.for_each_child(|child| self.pour(child, Slot::of(child), Part::Whole)),
        }
    }

    fn primitive(&mut self, expr: &'p Expr, operands: &'p [Expr]) {
        let (vector, element) = (storage(expr), Part::Step(Step::Element));
        for (index, operand) in operands.iter().enumerate() {
            match vector {
                Some(vector) if is_stored(expr, index) => {
                    self.pour(operand, Slot::of(vector), element)
                }
                _ => self.pour(operand, Slot::of(operand), Part::Whole),
            }
        }
        let Some(vector) = vector else {
            return;
        };
        for other in operands
            .iter()
            .chain([expr])
            .filter(|other| other.ty == vector.ty)
        {
            self.relate(
                Slot::of(other),
                (Slot::of(vector), Part::Whole),
                [Shape::inside; 2],
            );
        }
        if matches!(expr.kind, ExprKind::Prim(prim, _) if matches!(prim.name(), "vector::get" | "array::index"))
        {
            self.equate(Slot::of(expr), Slot::of(vector), element);
        }
    }

    fn equate(&mut self, slot: Slot, whole: Slot, part: Part) {
        self.relate(slot, (whole, part), [identity, identity]);
    }

    /// `forth` says how much of the slot's shape the part must take on, and `back` the reverse.
    fn relate(
        &mut self,
        slot: Slot,
        (whole, part): (Slot, Part),
        [forth, back]: [fn(Shape) -> Shape; 2],
    ) {
        let (instance, types) = (
            &mut self.solver.instances[self.id],
            &self.solver.program.types,
        );
        if !instance.shapes.is_empty() {
            self.has_grown |=
                instance.widen(whole, forth(instance.shape(slot)).as_part(part, types));
            self.has_grown |= instance.widen(slot, back(instance.shape(whole).part(part, types)));
        }
    }
}

/// The vector that a primitive on storage works on, or makes.
pub(super) fn storage(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Prim(prim, operands) = &expr.kind else {
        return None;
    };
    match prim.name() {
        "vector::alloc" | "array::empty" | "array::filled" | "array::singleton" => Some(expr),
        name => operands
            .first()
            .filter(|_| name.starts_with("vector::") || name.starts_with("array::")),
    }
}

/// Whether this operand of a primitive becomes an element.
pub(super) fn is_stored(expr: &Expr, index: usize) -> bool {
    matches!(expr.kind, ExprKind::Prim(prim, _) if matches!((prim.name(), index), ("vector::set", 2) | ("array::filled", 1) | ("array::singleton", 0)))
}

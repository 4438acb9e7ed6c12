//! Spreads shapes through one instance.

use super::shape::{Part, Shape, Step};
use super::{InstanceId, Slot, Solver};
use crate::core_ir::{Expr, ExprKind, Pattern};
use crate::ir::{Label, Var};
use rustc_hash::FxHashMap;

impl Solver<'_> {
    /// One pass. Whether any shape grew.
    pub(super) fn propagate(&mut self, id: InstanceId) -> bool {
        let function = &self.program.functions[self.instances[id].function];
        let mut flow = Flow {
            solver: self,
            id,
            joins: FxHashMap::default(),
            has_grown: false,
        };
        flow.function(Slot::Signature, &function.params, &function.body);
        flow.has_grown
    }
}

struct Flow<'f, 'p> {
    solver: &'f mut Solver<'p>,
    id: InstanceId,
    joins: FxHashMap<Label, &'p [Var]>,
    has_grown: bool,
}

impl<'p> Flow<'_, 'p> {
    fn function(&mut self, whole: Slot, params: &[Var], body: &'p Expr) {
        for (index, &param) in params.iter().enumerate() {
            self.equate(Slot::Var(param), whole, Part::Param(index));
        }
        self.pour(body, whole, Part::Result(params.len()));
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
                group
                    .iter()
                    .for_each(|(var, value)| self.pour(value, Slot::Var(*var), Part::Whole));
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
                self.relate(Slot::of(expr), whole, part, Shape::inside);
                self.value(expr);
                self.relate(Slot::of(expr), whole, part, Shape::inside);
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
            _ => expr.for_each_child(|child| self.pour(child, Slot::of(child), Part::Whole)),
        }
    }

    fn equate(&mut self, slot: Slot, whole: Slot, part: Part) {
        self.relate(slot, whole, part, |shape| shape);
    }

    /// `back` says how much of the part's shape `slot` must take on.
    fn relate(&mut self, slot: Slot, whole: Slot, part: Part, back: fn(Shape) -> Shape) {
        let (instance, types) = (
            &mut self.solver.instances[self.id],
            &self.solver.program.types,
        );
        if !instance.shapes.is_empty() {
            self.has_grown |= instance.widen(whole, instance.shape(slot).as_part(part, types));
            self.has_grown |= instance.widen(slot, back(instance.shape(whole).part(part, types)));
        }
    }
}

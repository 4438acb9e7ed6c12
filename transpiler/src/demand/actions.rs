//! Builds an action only when it is run.
//!
//! An operand `e` becomes `Parser (\s -> run e s)` if building it could fail or recurse. So a parser
//! may mention itself, and `when` may guard a call of the loop that it stands in.

use super::risk::{Assessor, Risks};
use super::support::Support;
use crate::core_ir::{Declarations, Expr, ExprKind, Names, Program, Strictness};
use crate::ir::FnId;
use index_vec::IndexVec;

pub(super) fn suspend(program: &mut Program, support: &Support) {
    let risks = Risks::of(program);
    let is_constant = program
        .functions
        .iter()
        .map(|function| function.params.is_empty())
        .collect();
    for (id, function) in program.functions.iter_mut_enumerated() {
        if function.eager {
            continue;
        }
        let mut suspender = Suspender {
            assessor: Assessor::new(&risks, id, &function.body),
            names: Names::take(function),
            types: &program.types,
            support,
            is_constant: &is_constant,
        };
        suspender.visit(&mut function.body);
        function.locals = suspender.names.locals;
    }
}

struct Suspender<'s> {
    assessor: Assessor<'s>,
    names: Names,
    types: &'s Declarations,
    support: &'s Support,
    is_constant: &'s IndexVec<FnId, bool>,
}

impl Suspender<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Let(bindings, body) => {
                for binding in bindings {
                    self.visit(&mut binding.value);
                    if binding.strictness == Strictness::OnDemand {
                        if self.is_recursive(&binding.value) {
                            self.operand(&mut binding.value);
                        }
                        if !is_value(&binding.value) {
                            self.assessor.note(binding, self.support);
                        }
                    }
                }
                self.visit(body);
            }
            ExprKind::LetRec(group, body) => {
                self.assessor.enter(group, self.support);
                group.iter_mut().for_each(|(_, value)| self.visit(value));
                self.assessor.leave(group);
                self.visit(body);
            }
            _ => expr.for_each_child_mut(|child| self.visit(child)),
        }
        let is_wrapper =
            self.support.is_action(&expr.ty) && matches!(expr.kind, ExprKind::Construct(..));
        if let ExprKind::Apply(_, operands)
        | ExprKind::Construct(_, operands)
        | ExprKind::Tuple(operands) = &mut expr.kind
            && !is_wrapper
        {
            operands
                .iter_mut()
                .for_each(|operand| self.operand(operand));
        }
    }

    fn operand(&mut self, operand: &mut Expr) {
        let Some((param, _)) = operand.ty.wrapped_function(self.types) else {
            return;
        };
        if is_value(operand) || !self.must_wait(operand) {
            return;
        }
        let (ty, param) = (operand.ty.clone(), self.names.fresh(None, param.clone()));
        let arg = self.names.var(param, operand.span);
        let call = self.names.run(operand.take(), &arg, self.types);
        *operand = self.names.lambda(vec![param], call).wrap(&ty, self.types);
    }

    /// A plain function waits only if building it may never end, since it may be built to share work.
    fn must_wait(&self, operand: &Expr) -> bool {
        if !self.support.is_action(&operand.ty) {
            return self.is_recursive_constant(operand)
                || self.is_recursive(operand) && self.assessor.of(operand, self.support).recurses;
        }
        let is_constant = matches!(operand.kind, ExprKind::Global(_));
        self.is_recursive(operand)
            || (!is_constant && self.assessor.of(operand, self.support).is_dangerous())
    }

    fn is_recursive_constant(&self, operand: &Expr) -> bool {
        match operand.kind {
            ExprKind::Global(id) => self.is_constant[id] && self.assessor.is_recursion(operand),
            _ => self
                .support
                .forced(operand)
                .is_some_and(|thunk| self.assessor.is_recursion(thunk)),
        }
    }

    /// Whether evaluating it, short of running anything, may come back here.
    fn is_recursive(&self, expr: &Expr) -> bool {
        let mut found = self.assessor.is_recursion(expr);
        if !matches!(expr.kind, ExprKind::Lambda(..)) {
            expr.for_each_child(|child| found = found || self.is_recursive(child));
        }
        found
    }
}

fn is_value(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Lambda(..) => true,
        ExprKind::Construct(_, fields) => matches!(&fields[..], [only] if is_value(only)),
        _ => false,
    }
}

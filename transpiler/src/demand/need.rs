//! Whether an expression needs one variable that is bound on demand.

use super::place::Context;
use super::risk::Risk;
use super::support::Support;
use crate::core_ir::{Binding, Expr, ExprKind, Type};
use crate::ir::{Label, Var};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    No,
    /// On some paths.
    Maybe,
    /// Every path needs it, or makes a function that holds it and may be called many times.
    Held,
    Must,
}

impl Need {
    fn or(self, other: Need) -> Need {
        if self == other {
            self
        } else {
            self.min(other).max(Need::Maybe)
        }
    }
}

/// Whether the function or action that an expression gives is used at most once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calls {
    Once,
    /// It is the result of the binding's scope: once for an action, by assumption.
    Result,
    Many,
}

pub(super) struct Question<'q> {
    pub var: Var,
    pub risk: Risk,
    pub context: &'q Context<'q>,
    pub support: &'q Support,
    pub used_once: &'q FxHashSet<Var>,
    /// Takes it that each function is called, and each action run.
    pub is_hopeful: bool,
}

impl Question<'_> {
    pub fn need(&self, expr: &Expr, calls: Calls) -> Need {
        self.visit(expr, calls, &mut FxHashMap::default())
    }

    pub fn of_statements(&self, bindings: &[Binding], body: &Expr, calls: Calls) -> Need {
        self.statements(bindings, body, calls, &mut FxHashMap::default())
    }

    /// The value is evaluated afresh at each call of a function that holds it.
    fn is_repeatable(&self) -> bool {
        !self.risk.loops || self.risk.is_forcing
    }

    pub fn enters(&self, lambda: &Expr, calls: Calls) -> bool {
        calls == Calls::Once || self.support.is_thunk(&lambda.ty) || self.is_repeatable()
    }

    pub fn calls_of_binding(&self, binding: &Binding) -> Calls {
        if self.used_once.contains(&binding.var) {
            Calls::Once
        } else {
            Calls::Many
        }
    }

    /// How the value of an operand is used, and whether it may go unevaluated.
    pub fn operand(&self, parent: &Expr, index: usize, calls: Calls) -> (Calls, bool) {
        match &parent.kind {
            ExprKind::Construct(..)
                if self.support.is_action(&parent.ty) && calls != Calls::Many =>
            {
                (Calls::Once, false)
            }
            ExprKind::Apply(..) if index == 0 && !matches!(parent.ty, Type::Function(..)) => {
                (Calls::Once, false)
            }
            ExprKind::Apply(callee, args) if index > 0 => {
                let (parameters, index) = (self.context.parameters, index - 1);
                let is_forcing =
                    self.risk.is_forcing && matches!(args[index].kind, ExprKind::Var(_));
                let risk = || Risk {
                    is_forcing,
                    ..self.risk
                };
                let is_once = parameters.is_used_once(callee, args.len(), index);
                let is_delayed =
                    parameters.delays(self.context.function, callee, args.len(), index, risk);
                (if is_once { Calls::Once } else { Calls::Many }, is_delayed)
            }
            _ => (Calls::Many, false),
        }
    }

    fn visit(&self, expr: &Expr, calls: Calls, joins: &mut FxHashMap<Label, Need>) -> Need {
        match &expr.kind {
            ExprKind::Var(var) if *var == self.var => Need::Must,
            ExprKind::Lambda(_, body) if !mentions(body, &[self.var]) => Need::No,
            ExprKind::Lambda(_, body) if self.is_hopeful && !self.support.is_thunk(&expr.ty) => {
                self.visit(body, Calls::Result, joins)
            }
            ExprKind::Lambda(..) if self.enters(expr, calls) => Need::Maybe,
            ExprKind::Lambda(..) => Need::Held,
            ExprKind::Attempt(inner) => self.visit(inner, calls, joins).min(Need::Held),
            ExprKind::Let(bindings, body) => self.statements(bindings, body, calls, joins),
            ExprKind::LetRec(group, body) => {
                let functions = group
                    .iter()
                    .map(|(_, function)| self.visit(function, Calls::Many, joins));
                functions
                    .max()
                    .unwrap_or(Need::No)
                    .max(self.visit(body, calls, joins))
            }
            ExprKind::Case(scrutinee, arms) => match self.visit(scrutinee, Calls::Result, joins) {
                Need::Must => Need::Must,
                first => {
                    let arms = arms.iter().map(|arm| self.visit(&arm.body, calls, joins));
                    first.max(arms.reduce(Need::or).unwrap_or(Need::No))
                }
            },
            ExprKind::Join(join) => {
                let body = self.visit(&join.body, calls, joins);
                joins.insert(join.label, body);
                self.visit(&join.scope, calls, joins)
            }
            _ => {
                let mut need = match &expr.kind {
                    ExprKind::Jump(label, _) => joins.get(label).copied().unwrap_or(Need::No),
                    _ => Need::No,
                };
                let mut index = 0;
                expr.for_each_child(|child| {
                    if need != Need::Must {
                        let (calls, is_delayed) = self.operand(expr, index, calls);
                        let limit = if is_delayed { Need::Maybe } else { Need::Must };
                        need = need.max(self.visit(child, calls, joins).min(limit));
                    }
                    index += 1;
                });
                need
            }
        }
    }

    fn statements(
        &self,
        bindings: &[Binding],
        body: &Expr,
        calls: Calls,
        joins: &mut FxHashMap<Label, Need>,
    ) -> Need {
        let mut need = Need::No;
        for binding in bindings {
            need = need.max(self.visit(&binding.value, self.calls_of_binding(binding), joins));
            if need == Need::Must {
                return need;
            }
        }
        need.max(self.visit(body, calls, joins))
    }
}

pub(super) fn mentions(expr: &Expr, vars: &[Var]) -> bool {
    let mut found = matches!(expr.kind, ExprKind::Var(var) if vars.contains(&var));
    expr.for_each_child(|child| found = found || mentions(child, vars));
    found
}

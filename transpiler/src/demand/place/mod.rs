//! Evaluates each binding on demand where it is first needed.
//!
//! Bindings are taken innermost first, and each sinks towards its uses until every path below needs
//! it. It is never moved into a function that may be called many times: it is evaluated when that
//! function is made, and a failure is held back until a use.

mod sink;
mod split;

use super::need::{Calls, mentions};
use super::risk::{Assessor, Risk, Risks};
use super::support::Support;
use super::usage::{Bindings, Parameters};
use crate::core_ir::{Binding, Declarations, Expr, ExprKind, Names, Strictness};
use crate::ir::{FnId, Var};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Context<'c> {
    pub risks: &'c Risks,
    pub parameters: &'c Parameters<'c>,
    pub function: FnId,
}

pub(super) fn place(
    body: &mut Expr,
    names: &mut Names,
    context: &Context,
    support: &mut Support,
    types: &mut Declarations,
) {
    let mut placer = Placer {
        assessor: Assessor::new(context.risks, context.function, body),
        bindings: context.parameters.bindings(context.function, body, support),
        context,
        support,
        types,
        names,
        waiting: FxHashMap::default(),
        placed: FxHashSet::default(),
        latest: None,
        copies: Vec::new(),
    };
    placer.visit(body);
    tidy(body);
}

struct Placer<'p> {
    context: &'p Context<'p>,
    support: &'p mut Support,
    types: &'p mut Declarations,
    names: &'p mut Names,
    assessor: Assessor<'p>,
    bindings: Bindings,
    /// The variables in scope that are still on demand.
    waiting: FxHashMap<Var, Risk>,
    /// Those that were on demand, and so have no effect that must keep its place.
    placed: FxHashSet<Var>,
    latest: Option<Var>,
    /// The variables made for copies of bindings, in order.
    copies: Vec<Var>,
}

/// A binding on its way down.
struct Pending {
    var: Var,
    value: Expr,
    risk: Risk,
    /// Its whole scope needs it sooner or later.
    is_certain: bool,
}

impl Placer<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Let(bindings, body) => {
                *expr = self.statements(std::mem::take(bindings), body.take())
            }
            ExprKind::LetRec(group, body) => {
                self.assessor.enter(group, self.support);
                group
                    .iter_mut()
                    .for_each(|(_, function)| self.visit(function));
                self.assessor.leave(group);
                self.visit(body);
                let vars: Vec<Var> = group.iter().map(|(var, _)| *var).collect();
                if let Some(scope) = self.narrowest_scope(body, &vars, false) {
                    *scope = Expr::let_rec(std::mem::take(group), scope.take());
                }
                *expr = body.take();
            }
            _ => expr.for_each_child_mut(|child| self.visit(child)),
        }
    }

    fn statements(&mut self, mut bindings: Vec<Binding>, mut body: Expr) -> Expr {
        for binding in &mut bindings {
            let is_function = matches!(binding.value.kind, ExprKind::Lambda(..));
            if binding.strictness == Strictness::OnDemand || is_function {
                let risk = self.assessor.note(binding, self.support);
                if !is_function {
                    self.waiting.insert(binding.var, risk);
                    if self.bindings.certain.contains(&binding.var) {
                        self.assessor.forget(binding.var);
                    }
                }
            }
            self.visit(&mut binding.value);
        }
        self.visit(&mut body);
        while let Some(last) = bindings
            .iter()
            .rposition(|binding| binding.strictness == Strictness::OnDemand)
        {
            body = Expr::let_in(bindings.split_off(last + 1), body);
            let Binding { var, value, .. } = bindings.remove(last);
            self.copies.clear();
            let risk = self.waiting.remove(&var).unwrap_or_default();
            let is_certain = self.bindings.certain.contains(&var);
            self.sink(
                Pending {
                    var,
                    value,
                    risk,
                    is_certain,
                },
                &mut body,
                Calls::Result,
            );
        }
        Expr::let_in(bindings, body)
    }

    /// The smallest part of `expr` that holds every mention, entering no lambda but that of an action.
    fn narrowest_scope<'e>(
        &self,
        expr: &'e mut Expr,
        vars: &[Var],
        is_action: bool,
    ) -> Option<&'e mut Expr> {
        if let ExprKind::Let(bindings, body) = &mut expr.kind
            && let Some(first @ 1..) = bindings
                .iter()
                .position(|binding| mentions(&binding.value, vars))
        {
            let (later, ty, span) = (bindings.split_off(first), body.ty.clone(), body.span);
            **body = Expr::new(ExprKind::Let(later, Box::new(body.take())), ty, span);
        }
        let mut users = Vec::new();
        let mut index = 0;
        expr.for_each_child(|child| {
            users.extend(mentions(child, vars).then_some(index));
            index += 1;
        });
        let is_branch = |only: usize| match &expr.kind {
            ExprKind::Let(bindings, _) => only == bindings.len(),
            ExprKind::LetRec(group, _) => only == group.len(),
            ExprKind::Case(..) => only > 0,
            ExprKind::Join(_) => true,
            ExprKind::Lambda(..) => is_action,
            ExprKind::Construct(..) => self.support.is_action(&expr.ty),
            _ => false,
        };
        match users[..] {
            [] if !matches!(expr.kind, ExprKind::Var(var) if vars.contains(&var)) => None,
            [only] if is_branch(only) => {
                let is_action = matches!(expr.kind, ExprKind::Construct(..));
                self.narrowest_scope(children(expr).swap_remove(only), vars, is_action)
            }
            _ => Some(expr),
        }
    }
}

fn children(expr: &mut Expr) -> Vec<&mut Expr> {
    let mut children = Vec::new();
    expr.for_each_child_mut(|child| children.push(child));
    children
}

/// Joins nested statements, and drops those that only made a variable needed.
fn tidy(body: &mut Expr) {
    let mut used = FxHashSet::default();
    body.walk(&mut |expr| {
        if let ExprKind::Var(var) = expr.kind {
            used.insert(var);
        }
    });
    body.rewrite(&mut |expr| {
        if let ExprKind::Let(bindings, body) = &mut expr.kind {
            bindings.retain(|binding| {
                used.contains(&binding.var) || !matches!(binding.value.kind, ExprKind::Var(_))
            });
            *expr = Expr::let_in(std::mem::take(bindings), body.take());
        }
    });
}

//! Right sides: `where`, guards, and falling through to what comes next.

use super::tree::parts;
use crate::core_ir::{Expr, ExprKind, Join};
use crate::ir::Label;
use crate::lower::expr::{Body, Lowering};
use crate::typed::{self, Guarded, Pattern, PatternKind, Qualifier, Rhs};

/// Whether the guards of every alternative may fail.
pub(super) fn falls_through(rhs: &Rhs) -> bool {
    rhs.alternatives.iter().all(may_fail)
}

fn may_fail(alternative: &Guarded) -> bool {
    alternative.guards.iter().any(|guard| match guard {
        Qualifier::Condition(_) => true,
        Qualifier::Bind(pattern, _) => is_refutable(pattern),
        Qualifier::Let(_) => false,
    })
}

fn is_refutable(pattern: &Pattern) -> bool {
    match pattern.kind {
        PatternKind::Constructor(..) | PatternKind::Literal(_) => true,
        PatternKind::Lazy(_) => false,
        _ => parts(pattern).iter().any(is_refutable),
    }
}

impl<'t> Body<'_, 't> {
    pub(super) fn right_side(&mut self, rhs: &'t Rhs, fallback: &Expr) -> Lowering {
        self.under(&rhs.groups, |this| {
            this.alternatives(&rhs.alternatives, fallback)
        })
    }

    fn alternatives(&mut self, alternatives: &'t [Guarded], fallback: &Expr) -> Lowering {
        match alternatives {
            [] => Ok(self.go_to(fallback)),
            [last] => self.guarded(&last.guards, &last.value, fallback),
            [first, rest @ ..] => self.or_else(
                fallback,
                |this, next| this.guarded(&first.guards, &first.value, next),
                |this| this.alternatives(rest, fallback),
            ),
        }
    }

    fn guarded(
        &mut self,
        guards: &'t [Qualifier],
        value: &'t typed::Expr,
        fallback: &Expr,
    ) -> Lowering {
        let Some((guard, later)) = guards.split_first() else {
            return self.expr(value);
        };
        let passed = |this: &mut Self| this.guarded(later, value, fallback);
        match guard {
            Qualifier::Condition(condition) => Ok(Expr::if_else(
                self.expr(condition)?,
                passed(self)?,
                self.go_to(fallback),
            )),
            Qualifier::Bind(pattern, scrutinee) => {
                let scrutinee = self.expr(scrutinee)?;
                self.match_one(pattern, scrutinee, fallback, passed)
            }
            Qualifier::Let(groups) => self.under(groups, passed),
        }
    }

    /// A copy of a fallback, counted if it is a jump.
    pub(super) fn go_to(&mut self, fallback: &Expr) -> Expr {
        if let ExprKind::Jump(label, _) = fallback.kind {
            *self.jumps.entry(label).or_default() += 1;
        }
        fallback.clone()
    }

    /// Lowers `first` with `second` as its fallback. Both have the type of `like`.
    pub(super) fn or_else(
        &mut self,
        like: &Expr,
        first: impl FnOnce(&mut Self, &Expr) -> Lowering,
        second: impl FnOnce(&mut Self) -> Lowering,
    ) -> Lowering {
        let (label, ty, span) = (self.names.fresh_label(), &like.ty, like.span);
        let mut scope = first(
            self,
            &Expr::new(ExprKind::Jump(label, Vec::new()), ty.clone(), span),
        )?;
        match self.jumps.remove(&label) {
            None => {}
            Some(1) => {
                let body = second(self)?;
                *jump_in(&mut scope, label).expect("a jump is in tail position") = body;
            }
            Some(_) => {
                scope = Expr::join(Join {
                    label,
                    params: Vec::new(),
                    body: second(self)?,
                    scope,
                })
            }
        }
        Ok(scope)
    }
}

/// Looks at the later branches first, where a fallback usually is.
fn jump_in(expr: &mut Expr, wanted: Label) -> Option<&mut Expr> {
    if matches!(expr.kind, ExprKind::Jump(label, _) if label == wanted) {
        return Some(expr);
    }
    expr.tails_mut()
        .into_iter()
        .rev()
        .find_map(|tail| jump_in(tail, wanted))
}

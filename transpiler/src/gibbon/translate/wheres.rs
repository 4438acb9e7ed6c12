//! A value in a `where` is evaluated at the start of the branch that is sure to need it. So a guard
//! or an `if` can keep it from running, and a read of a vector still comes before that branch's writes.

use super::sequence::{Sequence, Step};
use super::{build, walk};
use crate::syntax::ast::{Decl, DeclKind, Expr, ExprKind, Ident, Pattern, PatternKind, Rhs};

/// Takes a translated right-hand side.
pub(super) fn evaluate_early(rhs: &mut Rhs) {
    let values: Vec<&Ident> = rhs.wheres.iter().flat_map(values).collect();
    for branch in &mut rhs.branches {
        before(&mut branch.body, &values);
    }
}

fn values(decl: &Decl) -> Vec<&Ident> {
    match &decl.kind {
        DeclKind::Function(function) if !super::sequence::is_inert(function) => {
            vec![&function.name]
        }
        DeclKind::Pattern(pattern, _) => walk::binders(pattern),
        _ => Vec::new(),
    }
}

fn before(expr: &mut Expr, values: &[&Ident]) {
    if values.is_empty() {
        return;
    }
    let (needed, others): (Vec<&Ident>, Vec<_>) =
        values.iter().partition(|value| needs(expr, value));
    in_branches(expr, &others);
    let force = |value: &Ident| {
        let pattern = Pattern {
            kind: PatternKind::Wildcard,
            span: value.span,
        };
        Step::Evaluate(pattern, build::mention(value.clone().into()))
    };
    let steps = needed.into_iter().map(force).collect();
    *expr = Sequence {
        steps,
        result: build::take(expr),
    }
    .into_expr();
}

fn in_branches(expr: &mut Expr, values: &[&Ident]) {
    match &mut expr.kind {
        ExprKind::Let(_, body) => in_branches(body, values),
        ExprKind::If(_, yes, no) => [yes, no]
            .into_iter()
            .for_each(|branch| before(branch, values)),
        ExprKind::Case(_, alternatives) => {
            let branches = alternatives
                .iter_mut()
                .flat_map(|alternative| &mut alternative.rhs.branches);
            branches.for_each(|branch| before(&mut branch.body, values));
        }
        _ => {}
    }
}

/// Whether every path through the expression reads the variable.
fn needs(expr: &Expr, value: &Ident) -> bool {
    match &expr.kind {
        ExprKind::Var(_) => walk::mentions(expr, std::slice::from_ref(&value.text)),
        ExprKind::If(condition, yes, no) => {
            needs(condition, value) || needs(yes, value) && needs(no, value)
        }
        ExprKind::Case(scrutinee, alternatives) => {
            let mut branches = alternatives
                .iter()
                .flat_map(|alternative| &alternative.rhs.branches);
            needs(scrutinee, value) || branches.all(|branch| needs(&branch.body, value))
        }
        ExprKind::Let(decls, body) => {
            let evaluated = decls
                .iter()
                .filter(|decl| matches!(decl.kind, DeclKind::Pattern(..)));
            evaluated
                .flat_map(walk::in_declaration)
                .chain([&**body])
                .any(|part| needs(part, value))
        }
        ExprKind::Apply(..)
        | ExprKind::Operators(..)
        | ExprKind::Tuple(_)
        | ExprKind::Parallel(_)
        | ExprKind::Typed(..)
        | ExprKind::Project(..) => walk::children(expr)
            .into_iter()
            .any(|part| needs(part, value)),
        _ => false,
    }
}

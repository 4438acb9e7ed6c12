//! Questions about a syntax tree that need no knowledge of scope.

use crate::syntax::ast::{
    Alternative, Decl, DeclKind, Expr, ExprKind, Guarded, Ident, Pattern, PatternKind, Qualifier,
    Rhs, Statement, Text,
};

/// The variables of a pattern, from left to right.
pub(super) fn binders(pattern: &Pattern) -> Vec<&Ident> {
    match &pattern.kind {
        PatternKind::Wildcard | PatternKind::Literal(_) => Vec::new(),
        PatternKind::Var(binder) => vec![binder],
        PatternKind::As(binder, inner) => std::iter::once(binder).chain(binders(inner)).collect(),
        PatternKind::Con(_, parts) | PatternKind::Tuple(parts) | PatternKind::List(parts) => {
            parts.iter().flat_map(binders).collect()
        }
        PatternKind::Operators(first, rest) => {
            let parts = std::iter::once(&**first).chain(rest.iter().map(|(_, part)| part));
            parts.flat_map(binders).collect()
        }
        PatternKind::Record(_, fields) => fields
            .named
            .iter()
            .flat_map(|(_, part)| binders(part))
            .collect(),
        PatternKind::Bang(inner)
        | PatternKind::Lazy(inner)
        | PatternKind::Typed(inner, _)
        | PatternKind::View(_, inner) => binders(inner),
    }
}

/// Whether an expression mentions any of the unqualified `names`.
pub(super) fn mentions(expr: &Expr, names: &[Text]) -> bool {
    let is_named = |name: &crate::syntax::ast::Name| {
        name.qualifier == Qualifier::None && names.contains(&name.text)
    };
    let here = match &expr.kind {
        ExprKind::Var(name) | ExprKind::LeftSection(_, name) | ExprKind::RightSection(name, _) => {
            is_named(name)
        }
        ExprKind::Operators(_, rest) => rest.iter().any(|(operator, _)| is_named(operator)),
        _ => false,
    };
    here || children(expr)
        .into_iter()
        .any(|child| mentions(child, names))
}

pub(super) fn children(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::Literal(_) => Vec::new(),
        ExprKind::TypeApply(inner, _)
        | ExprKind::LeftSection(inner, _)
        | ExprKind::RightSection(_, inner)
        | ExprKind::Lambda(_, inner)
        | ExprKind::Typed(inner, _)
        | ExprKind::Project(_, inner) => vec![inner],
        ExprKind::Apply(head, args) => std::iter::once(&**head).chain(args).collect(),
        ExprKind::Operators(first, rest) => {
            let operands = std::iter::once(&**first).chain(rest.iter().map(|(_, operand)| operand));
            operands.map(|operand| &operand.expr).collect()
        }
        ExprKind::LambdaCase(alternatives) => in_alternatives(alternatives).collect(),
        ExprKind::Case(scrutinee, alternatives) => in_alternatives(alternatives)
            .chain([&**scrutinee])
            .collect(),
        ExprKind::Let(decls, body) => decls
            .iter()
            .flat_map(in_declaration)
            .chain([&**body])
            .collect(),
        ExprKind::If(condition, yes, no) => vec![condition, yes, no],
        ExprKind::MultiWayIf(branches) => branches.iter().flat_map(in_branch).collect(),
        ExprKind::Do(statements, last) | ExprKind::Comprehension(last, statements) => statements
            .iter()
            .flat_map(in_statement)
            .chain([&**last])
            .collect(),
        ExprKind::Tuple(parts) | ExprKind::Parallel(parts) | ExprKind::List(parts) => {
            parts.iter().collect()
        }
        ExprKind::TupleSection(parts) => parts.iter().flatten().collect(),
        ExprKind::Range { from, then, to } => std::iter::once(from)
            .chain(then)
            .chain(to)
            .map(|bound| &**bound)
            .collect(),
        ExprKind::Record(_, fields) => fields.named.iter().map(|(_, value)| value).collect(),
        ExprKind::Update(record, fields) => fields
            .iter()
            .map(|(_, value)| value)
            .chain([&**record])
            .collect(),
    }
}

pub(super) fn in_declaration(decl: &Decl) -> Vec<&Expr> {
    match &decl.kind {
        DeclKind::Function(function) => (function.equations.iter())
            .flat_map(|equation| in_rhs(&equation.rhs))
            .collect(),
        DeclKind::Pattern(_, rhs) => in_rhs(rhs).collect(),
        _ => Vec::new(),
    }
}

fn in_alternatives(alternatives: &[Alternative]) -> impl Iterator<Item = &Expr> {
    alternatives
        .iter()
        .flat_map(|alternative| in_rhs(&alternative.rhs))
}

fn in_rhs(rhs: &Rhs) -> impl Iterator<Item = &Expr> {
    let in_wheres = rhs.wheres.iter().flat_map(in_declaration);
    rhs.branches.iter().flat_map(in_branch).chain(in_wheres)
}

fn in_branch(branch: &Guarded) -> impl Iterator<Item = &Expr> {
    branch
        .guards
        .iter()
        .flat_map(in_statement)
        .chain([&branch.body])
}

fn in_statement(statement: &Statement) -> Vec<&Expr> {
    match statement {
        Statement::Bind(_, value) | Statement::Expr(value) => vec![value],
        Statement::Let(decls) => decls.iter().flat_map(in_declaration).collect(),
    }
}

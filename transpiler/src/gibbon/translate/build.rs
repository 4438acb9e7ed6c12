//! Small pieces of syntax for the translation to put together.

use crate::ir::Span;
use crate::syntax::ast::{
    Decl, DeclKind, Equation, Expr, ExprKind, Function, Ident, Literal, Name, Pattern, PatternKind,
    Scheme, Type, TypeKind,
};

pub(super) fn unit(span: Span) -> Expr {
    let kind = ExprKind::Tuple(Vec::new());
    Expr { kind, span }
}

/// Moves an expression out of the tree.
pub(super) fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, unit(expr.span))
}

pub(super) fn mention(name: Name) -> Expr {
    let span = name.span;
    let kind = if name.is_constructor() {
        ExprKind::Con(name)
    } else {
        ExprKind::Var(name)
    };
    Expr { kind, span }
}

pub(super) fn literal(literal: Literal, span: Span) -> Expr {
    let kind = ExprKind::Literal(literal);
    Expr { kind, span }
}

pub(super) fn apply(function: Expr, args: Vec<Expr>) -> Expr {
    let Some(last) = args.last() else {
        return function;
    };
    let span = function.span.to(last.span);
    let kind = match function.kind {
        ExprKind::Apply(head, mut earlier) => {
            earlier.extend(args);
            ExprKind::Apply(head, earlier)
        }
        _ => ExprKind::Apply(Box::new(function), args),
    };
    Expr { kind, span }
}

/// `\() -> body`
pub(super) fn delayed(body: Expr) -> Expr {
    let span = body.span;
    let kind = ExprKind::Lambda(vec![unit_pattern(span)], Box::new(body));
    Expr { kind, span }
}

pub(super) fn typed(expr: Expr, ty: Type) -> Expr {
    let span = expr.span;
    let scheme = Scheme {
        forall: None,
        context: Vec::new(),
        ty,
    };
    let kind = ExprKind::Typed(Box::new(expr), Box::new(scheme));
    Expr { kind, span }
}

pub(super) fn wired_type(text: &str, span: Span) -> Type {
    let kind = TypeKind::Con(Name::wired(text, span));
    Type { kind, span }
}

pub(super) fn unit_pattern(span: Span) -> Pattern {
    let kind = PatternKind::Tuple(Vec::new());
    Pattern { kind, span }
}

pub(super) fn variable_pattern(binder: Ident) -> Pattern {
    let span = binder.span;
    let kind = PatternKind::Var(binder);
    Pattern { kind, span }
}

pub(super) fn bang(pattern: Pattern) -> Pattern {
    let span = pattern.span;
    let kind = PatternKind::Bang(Box::new(pattern));
    Pattern { kind, span }
}

pub(super) fn declaration(kind: DeclKind, span: Span) -> Decl {
    let comment = Vec::new();
    Decl {
        kind,
        comment,
        span,
    }
}

/// `name params = body`
pub(super) fn definition(name: Ident, params: Vec<Pattern>, body: Expr) -> Decl {
    let span = name.span;
    let equations = vec![Equation {
        params,
        rhs: body.into(),
        span,
    }];
    declaration(DeclKind::Function(Function { name, equations }), span)
}

/// `let _ = ignored in result`, in which `ignored` is checked but never runs.
pub(super) fn unevaluated(ignored: Expr, result: Expr) -> Expr {
    let span = ignored.span;
    let wildcard = Pattern {
        kind: PatternKind::Wildcard,
        span,
    };
    let binding = declaration(DeclKind::Pattern(wildcard, ignored.into()), span);
    Expr {
        span: span.to(result.span),
        kind: ExprKind::Let(vec![binding], Box::new(result)),
    }
}

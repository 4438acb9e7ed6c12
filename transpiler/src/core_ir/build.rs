//! Shorthands for making types and expressions.

use super::{Arm, Binding, Expr, ExprKind, Function, Join, Pattern, Strictness, Type};
use crate::ir::{Literal, Scalar, Span, Var};
use std::rc::Rc;

impl Type {
    pub const BOOL: Type = Type::Scalar(Scalar::Bool);
    pub const CHAR: Type = Type::Scalar(Scalar::Char);
    pub const INT: Type = Type::Scalar(Scalar::I64);

    pub fn unit() -> Type {
        Type::Tuple(Rc::new([]))
    }

    /// With no parameters, `result` itself.
    pub fn function(params: impl DoubleEndedIterator<Item = Type>, result: Type) -> Type {
        params.rfold(result, |result, param| {
            Type::Function(Rc::new(param), Rc::new(result))
        })
    }

    /// The parameter types of a curried function, as many as it has arrows.
    pub fn params(&self) -> impl Iterator<Item = &Type> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Type::Function(param, result) = rest else {
                return None;
            };
            rest = result;
            Some(&**param)
        })
    }

    /// What is left after `count` arguments, if the type takes so many.
    pub fn after(&self, count: usize) -> Option<&Type> {
        (0..count).try_fold(self, |ty, _| match ty {
            Type::Function(_, result) => Some(&**result),
            _ => None,
        })
    }
}

impl Function {
    /// The type of a `Global` that names it.
    pub fn ty(&self) -> Type {
        let params = self.params.iter().map(|&var| self.locals[var].ty.clone());
        Type::function(params, self.result.clone())
    }
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub fn literal(literal: Literal, span: Span) -> Expr {
        let ty = Type::Scalar(literal.scalar());
        Expr::new(ExprKind::Literal(literal), ty, span)
    }

    pub fn unit(span: Span) -> Expr {
        Expr::tuple(Vec::new(), span)
    }

    /// A single component stands for itself.
    pub fn tuple(mut components: Vec<Expr>, span: Span) -> Expr {
        if components.len() == 1 {
            return components.remove(0);
        }
        let ty = Type::Tuple(components.iter().map(|c| c.ty.clone()).collect());
        Expr::new(ExprKind::Tuple(components), ty, span)
    }

    pub fn parallel(tasks: Vec<Expr>, span: Span) -> Expr {
        let ty = Type::Tuple(tasks.iter().map(|task| task.ty.clone()).collect());
        Expr::new(ExprKind::Parallel(tasks), ty, span)
    }

    pub fn join(join: Join) -> Expr {
        let (ty, span) = (join.scope.ty.clone(), join.scope.span);
        Expr::new(ExprKind::Join(Box::new(join)), ty, span)
    }

    /// Stops the program with a fixed message.
    pub fn fail(message: &str, ty: Type, span: Span) -> Expr {
        let text = Type::Vector(Rc::new(Type::CHAR));
        let message = Expr::new(ExprKind::Text(message.into()), text, span);
        Expr::new(ExprKind::Fail(Box::new(message)), ty, span)
    }

    /// Extends an application rather than nesting two.
    pub fn apply(self, mut args: Vec<Expr>) -> Expr {
        if args.is_empty() {
            return self;
        }
        let ty = self.ty.after(args.len());
        let ty = ty.expect("the callee takes these arguments").clone();
        let span = self.span;
        let kind = match self.kind {
            ExprKind::Apply(callee, mut earlier) => {
                earlier.append(&mut args);
                ExprKind::Apply(callee, earlier)
            }
            _ => ExprKind::Apply(Box::new(self), args),
        };
        Expr::new(kind, ty, span)
    }

    /// Extends a `Let` in `body` rather than nesting two, unless it is so long that moving its
    /// bindings again and again would take quadratic time.
    pub fn let_in(mut bindings: Vec<Binding>, mut body: Expr) -> Expr {
        if bindings.is_empty() {
            return body;
        }
        const LONG: usize = 500;
        match body.kind {
            ExprKind::Let(later, inner) if later.len() < LONG => {
                bindings.extend(later);
                body = *inner;
            }
            _ => {}
        }
        let (ty, span) = (body.ty.clone(), body.span);
        Expr::new(ExprKind::Let(bindings, Box::new(body)), ty, span)
    }

    pub fn let_rec(bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
        if bindings.is_empty() {
            return body;
        }
        let (ty, span) = (body.ty.clone(), body.span);
        Expr::new(ExprKind::LetRec(bindings, Box::new(body)), ty, span)
    }

    /// There must be at least one arm.
    pub fn case(scrutinee: Expr, arms: Vec<(Pattern, Expr)>) -> Expr {
        let (ty, span) = (arms[0].1.ty.clone(), scrutinee.span);
        let arms = arms
            .into_iter()
            .map(|(pattern, body)| Arm { pattern, body });
        let kind = ExprKind::Case(Box::new(scrutinee), arms.collect());
        Expr::new(kind, ty, span)
    }

    pub fn if_else(condition: Expr, yes: Expr, no: Expr) -> Expr {
        let when = |truth| Pattern::Literal(Literal::Bool(truth));
        Expr::case(condition, vec![(when(true), yes), (when(false), no)])
    }

    /// Moves the expression out, leaving a placeholder that must be overwritten.
    pub fn take(&mut self) -> Expr {
        let placeholder = Expr::literal(Literal::Bool(false), self.span);
        std::mem::replace(self, placeholder)
    }
}

impl Binding {
    pub fn strict(var: Var, value: Expr) -> Binding {
        Binding {
            var,
            strictness: Strictness::Strict,
            value,
        }
    }

    pub fn on_demand(var: Var, value: Expr) -> Binding {
        Binding {
            var,
            strictness: Strictness::OnDemand,
            value,
        }
    }
}

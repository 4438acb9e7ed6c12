//! Expressions other than names and calls.

use super::checker::{Checker, Expected, Local, Poly};
use super::error::{Error, Reason};
use super::solve::{Cause, Projection};
use crate::ir::Span;
use crate::resolve::tree::{Clause, Expr, ExprKind, Match, Qualifier};
use crate::typed::{self, ExprKind as Typed, Head, Literal, MatchKind, Predicate, Type, TypeId};

/// What `pattern <- value` means among qualifiers.
#[derive(Clone, Copy)]
enum Arrow {
    Matches,
    Draws,
}

impl Checker<'_> {
    pub(super) fn expr(&mut self, expr: &Expr, expected: Expected<'_>) -> typed::Expr {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::TypeApply(..) => {
                return self.application(expr, &[], expected, span);
            }
            ExprKind::Apply(function, args) => {
                return self.application(function, args, expected, span);
            }
            ExprKind::Annotated(inner, signature) => {
                return self.annotated(inner, signature, expected, span);
            }
            ExprKind::Hole => {
                self.holes.push((span, expected.ty.clone()));
                Typed::Fail("hole".into())
            }
            ExprKind::Literal(literal) => Typed::Literal(self.literal(literal, expected, span)),
            ExprKind::Lambda(matching) => Typed::Lambda(self.lambda(matching, expected, span)),
            ExprKind::Case(scrutinees, matching) => {
                let scrutinees: Vec<_> = scrutinees
                    .iter()
                    .map(|scrutinee| self.infer(scrutinee))
                    .collect();
                let types: Vec<_> = scrutinees
                    .iter()
                    .map(|scrutinee| scrutinee.ty.clone())
                    .collect();
                Typed::Case(scrutinees, self.clauses(matching, &types, expected))
            }
            ExprKind::If(parts) => {
                let [condition, yes, no] = &**parts;
                Typed::If(Box::new([
                    self.condition(condition),
                    self.expr(yes, expected),
                    self.expr(no, expected),
                ]))
            }
            ExprKind::Let(groups, body) => {
                Typed::Let(self.groups(groups), Box::new(self.expr(body, expected)))
            }
            ExprKind::Tuple(components) => Typed::Tuple(self.tuple(components, expected, span)),
            ExprKind::Parallel(components) => {
                Typed::Parallel(self.tuple(components, expected, span))
            }
            ExprKind::Project(index, tuple) => self.projection(*index, tuple, expected.ty, span),
            ExprKind::List(elements) => Typed::List(self.list(expected, span, |this, element| {
                elements
                    .iter()
                    .map(|item| this.expr(item, element.into()))
                    .collect()
            })),
            ExprKind::Comprehension(item, qualifiers) => {
                self.list(expected, span, |this, element| {
                    let qualifiers = this.qualifiers(qualifiers, Arrow::Draws);
                    Typed::Comprehension(Box::new(this.expr(item, element.into())), qualifiers)
                })
            }
            ExprKind::Fail(message) => Typed::Fail(message.clone()),
            ExprKind::Invalid => Typed::Fail("invalid expression".into()),
        };
        typed::Expr {
            kind,
            ty: expected.ty.clone(),
            span,
        }
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> typed::Expr {
        let ty = self.fresh();
        self.expr(expr, (&ty).into())
    }

    fn condition(&mut self, expr: &Expr) -> typed::Expr {
        let bool = self.wired_type("Bool");
        self.expr(expr, Reason::Condition.expects(&bool))
    }

    pub(super) fn literal(
        &mut self,
        literal: &Literal,
        expected: Expected<'_>,
        span: Span,
    ) -> Literal {
        match literal {
            Literal::Integer(_) => self.want_wired("Num", expected.ty, Cause::Literal, span),
            Literal::Fractional { .. } => {
                self.want_wired("Fractional", expected.ty, Cause::Fraction, span)
            }
            Literal::Char(_) | Literal::String(_) => {
                let char = self.wired_type("Char");
                let ty = if matches!(literal, Literal::Char(_)) {
                    char
                } else {
                    Type::list(char)
                };
                self.expect(&ty, expected, span);
            }
        }
        literal.clone()
    }

    pub(super) fn want_wired(&mut self, class: &str, ty: &Type, cause: Cause, span: Span) {
        if let Some(class) = self.checked.declarations.wired_class(class) {
            self.want(
                Predicate {
                    class,
                    args: vec![ty.clone()],
                },
                cause,
                span,
            );
        }
    }

    fn tuple(
        &mut self,
        components: &[Expr],
        expected: Expected<'_>,
        span: Span,
    ) -> Vec<typed::Expr> {
        let head = Head::Tuple(components.len());
        let args = self.parts(expected.ty, head, components.len());
        let typed = components
            .iter()
            .zip(&*args)
            .map(|(part, ty)| self.expr(part, expected.reason.expects(ty)))
            .collect();
        self.expect(&Type { head, args }, expected, span);
        typed
    }

    /// Checks a list, whose contents `check` checks against the type of the elements.
    fn list<T>(
        &mut self,
        expected: Expected<'_>,
        span: Span,
        check: impl FnOnce(&mut Self, &Type) -> T,
    ) -> T {
        let head = Head::Data(TypeId::LIST);
        let args = self.parts(expected.ty, head, 1);
        let contents = check(self, &args[0]);
        self.expect(&Type { head, args }, expected, span);
        contents
    }

    /// A match on the tuple. Its pattern stops at the component, until the width is known.
    fn projection(&mut self, index: usize, tuple: &Expr, component: &Type, span: Span) -> Typed {
        let tuple = self.infer(tuple);
        self.project(Projection {
            tuple: tuple.ty.clone(),
            index,
            component: component.clone(),
            span,
        });
        let local = self.frame.locals.push(Local {
            name: None,
            poly: Poly::mono(component.clone()),
        });
        let pattern = |kind| typed::Pattern {
            kind,
            ty: component.clone(),
            span,
        };
        let wildcard = || pattern(typed::PatternKind::Wildcard);
        let chosen = pattern(typed::PatternKind::Bind(local, Box::new(wildcard())));
        let components = std::iter::repeat_with(wildcard)
            .take(index)
            .chain([chosen])
            .collect();
        let value = typed::Expr {
            kind: Typed::Local(local, Vec::new()),
            ty: component.clone(),
            span,
        };
        let clause = typed::Clause {
            patterns: vec![typed::Pattern {
                ty: tuple.ty.clone(),
                ..pattern(typed::PatternKind::Tuple(components))
            }],
            rhs: typed::Rhs {
                groups: Vec::new(),
                alternatives: vec![typed::Guarded {
                    guards: Vec::new(),
                    value,
                }],
            },
            span,
        };
        let kind = MatchKind::Generated("projection".into());
        Typed::Case(
            vec![tuple],
            typed::Match {
                kind,
                clauses: vec![clause],
            },
        )
    }

    fn lambda(&mut self, matching: &Match, expected: Expected<'_>, span: Span) -> typed::Match {
        let arity = matching
            .clauses
            .first()
            .map_or(1, |clause| clause.patterns.len());
        let (mut params, mut result) = self.split_function(expected.ty, arity);
        if params.len() < arity {
            let first = matching
                .clauses
                .first()
                .and_then(|clause| clause.patterns.get(params.len()));
            let error = Error::TooManyParameters {
                found: arity,
                allowed: params.len(),
                ty: expected.ty.clone(),
                reason: expected.reason,
            };
            self.error(first.map_or(span, |pattern| pattern.span), error);
            params.resize_with(arity, || self.fresh());
            result = self.fresh();
        }
        self.clauses(matching, &params, expected.reason.expects(&result))
    }

    fn clauses(&mut self, matching: &Match, params: &[Type], result: Expected<'_>) -> typed::Match {
        typed::Match {
            kind: matching.kind.clone(),
            clauses: matching
                .clauses
                .iter()
                .map(|clause| self.clause(clause, params, result))
                .collect(),
        }
    }

    fn clause(&mut self, clause: &Clause, params: &[Type], result: Expected<'_>) -> typed::Clause {
        let patterns = self.patterns(&clause.patterns, params);
        let groups = self.groups(&clause.rhs.groups);
        let alternatives = (clause.rhs.alternatives.iter())
            .map(|alternative| typed::Guarded {
                guards: self.qualifiers(&alternative.guards, Arrow::Matches),
                value: self.expr(&alternative.value, result),
            })
            .collect();
        typed::Clause {
            patterns,
            rhs: typed::Rhs {
                groups,
                alternatives,
            },
            span: clause.span,
        }
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier], arrow: Arrow) -> Vec<typed::Qualifier> {
        let check = |qualifier: &Qualifier| match qualifier {
            Qualifier::Condition(test) => typed::Qualifier::Condition(self.condition(test)),
            Qualifier::Let(groups) => typed::Qualifier::Let(self.groups(groups)),
            Qualifier::Bind(pattern, value) => {
                let matched = self.fresh();
                let source = match arrow {
                    Arrow::Matches => matched.clone(),
                    Arrow::Draws => Type::list(matched.clone()),
                };
                let value = self.expr(value, (&source).into());
                typed::Qualifier::Bind(self.pattern(pattern, &matched), value)
            }
        };
        qualifiers.iter().map(check).collect()
    }
}

//! Expressions, clauses and statements.

use super::Resolver;
use crate::ir::Span;
use crate::resolve::tree::{
    Binding, Clause, Expr, ExprKind, Group, Guarded, Match, PatternKind, Qualifier, Rhs, Target,
};
use crate::syntax::ast::{self, ExprKind as Written, Statement};
use crate::typed::{Literal, LocalId, MatchKind};

impl Resolver<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        let kind = match &expr.kind {
            Written::Var(name) | Written::Con(name) => return self.variable(name),
            Written::Apply(function, args) => {
                return self.expr(function).apply(self.exprs(args), span);
            }
            Written::Operators(first, rest) => return self.operators(first, rest),
            Written::LeftSection(left, name) => {
                return self.variable(name).apply(vec![self.expr(left)], span);
            }
            Written::RightSection(name, right) => return self.right_section(name, right, span),
            Written::Do(statements, last) => {
                return self.scoped(|this| this.block(statements, last));
            }
            Written::TupleSection(components) => return self.tuple_section(components, span),
            Written::Range { from, then, to } => {
                return self.range(from, then.as_deref(), to.as_deref(), span);
            }
            Written::Record(name, fields) => return self.construction(name, fields, span),
            Written::Update(record, fields) => return self.update(record, fields, span),
            Written::Let(decls, body) => {
                return self.scoped(|this| {
                    let groups = this.bindings(decls);
                    this.expr(body).under(groups, span)
                });
            }
            Written::Literal(written) => return self.constant(written, span),
            Written::TypeApply(function, ty) => self.type_application(function, ty),
            Written::Lambda(params, body) => ExprKind::Lambda(self.lambda(params, body, span)),
            Written::LambdaCase(alternatives) => ExprKind::Lambda(self.alternatives(alternatives)),
            Written::If(condition, yes, no) => ExprKind::If(Box::new([
                self.expr(condition),
                self.expr(yes),
                self.expr(no),
            ])),
            Written::MultiWayIf(branches) => {
                ExprKind::Case(Vec::new(), self.multi_way_if(branches, span))
            }
            Written::Case(scrutinee, alternatives) => {
                ExprKind::Case(vec![self.expr(scrutinee)], self.alternatives(alternatives))
            }
            Written::Tuple(components) => ExprKind::Tuple(self.exprs(components)),
            Written::Parallel(components) => ExprKind::Parallel(self.exprs(components)),
            Written::Project(index, tuple) => ExprKind::Project(*index, Box::new(self.expr(tuple))),
            Written::List(elements) => ExprKind::List(self.exprs(elements)),
            Written::Comprehension(element, statements) => self.scoped(|this| {
                let qualifiers = this.qualifiers(statements);
                ExprKind::Comprehension(Box::new(this.expr(element)), qualifiers)
            }),
            Written::Typed(inner, scheme) => self.scoped(|this| {
                let signature = this.signature(scheme);
                ExprKind::Annotated(Box::new(this.expr(inner)), Box::new(signature))
            }),
        };
        kind.at(span)
    }

    pub(super) fn constant(&mut self, written: &ast::Literal, span: Span) -> Expr {
        let plain = ExprKind::Literal(literal(written)).at(span);
        match (written, self.from_string) {
            (ast::Literal::String(_), Some(conversion)) => {
                self.global(conversion, span).apply(vec![plain], span)
            }
            _ => plain,
        }
    }

    fn exprs(&mut self, exprs: &[ast::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn type_application(&mut self, function: &ast::Expr, ty: &ast::Type) -> ExprKind {
        let function = self.expr(function);
        let ty = self.types.ty(ty);
        match function.kind {
            ExprKind::TypeApply(function, earlier) => {
                ExprKind::TypeApply(function, [earlier, vec![ty]].concat())
            }
            _ => ExprKind::TypeApply(Box::new(function), vec![ty]),
        }
    }

    fn lambda(&mut self, params: &[ast::Pattern], body: &ast::Expr, span: Span) -> Match {
        let clause = self.scoped(|this| Clause::plain(this.parameters(params), this.expr(body)));
        Match {
            kind: MatchKind::Lambda,
            clauses: vec![Clause { span, ..clause }],
        }
    }

    fn alternatives(&mut self, alternatives: &[ast::Alternative]) -> Match {
        let clauses = (alternatives.iter())
            .map(|written| {
                self.clause(
                    std::slice::from_ref(&written.pattern),
                    &written.rhs,
                    written.span,
                )
            })
            .collect();
        Match {
            kind: MatchKind::Case,
            clauses,
        }
    }

    fn multi_way_if(&mut self, branches: &[ast::Guarded], span: Span) -> Match {
        let rhs = Rhs {
            groups: Vec::new(),
            alternatives: branches.iter().map(|branch| self.guarded(branch)).collect(),
        };
        let clause = Clause {
            patterns: Vec::new(),
            rhs,
            span,
        };
        Match::generated("non-exhaustive guards in a multi-way if", vec![clause])
    }

    pub(super) fn clause(&mut self, params: &[ast::Pattern], rhs: &ast::Rhs, span: Span) -> Clause {
        self.scoped(|this| {
            let patterns = this.parameters(params);
            let groups = this.bindings(&rhs.wheres);
            let alternatives = rhs
                .branches
                .iter()
                .map(|branch| this.guarded(branch))
                .collect();
            Clause {
                patterns,
                rhs: Rhs {
                    groups,
                    alternatives,
                },
                span,
            }
        })
    }

    fn guarded(&mut self, branch: &ast::Guarded) -> Guarded {
        self.scoped(|this| Guarded {
            guards: this.qualifiers(&branch.guards),
            value: this.expr(&branch.body),
        })
    }

    fn qualifiers(&mut self, statements: &[Statement]) -> Vec<Qualifier> {
        let mut qualifiers: Vec<_> = statements
            .iter()
            .map(|statement| self.statement(statement))
            .collect();
        qualifiers.retain(|qualifier| {
            !matches!(qualifier, Qualifier::Condition(test) if self.is_wired(test, "otherwise") || self.is_wired(test, "True"))
        });
        qualifiers
    }

    /// Leaves what the statement binds in scope.
    fn statement(&mut self, statement: &Statement) -> Qualifier {
        match statement {
            Statement::Expr(expr) => Qualifier::Condition(self.expr(expr)),
            Statement::Let(decls) => Qualifier::Let(self.bindings(decls)),
            Statement::Bind(pattern, value) => {
                let value = self.expr(value);
                Qualifier::Bind(self.parameter(pattern, self.locals.next_idx()), value)
            }
        }
    }

    /// A `do` block. Each `>>=` and `>>` has the span of its statement.
    fn block(&mut self, statements: &[Statement], last: &ast::Expr) -> Expr {
        let steps: Vec<_> = statements
            .iter()
            .map(|statement| self.statement(statement))
            .collect();
        let mut rest = self.expr(last);
        for step in steps.into_iter().rev() {
            let rest_span = rest.span;
            rest = match step {
                Qualifier::Let(groups) => rest.under(groups, rest_span),
                Qualifier::Condition(action) => {
                    let span = action.span;
                    self.wired(">>", span).apply(vec![action, rest], span)
                }
                Qualifier::Bind(pattern, action) => {
                    let span = pattern.span.to(action.span);
                    let failure = self
                        .can_fail(&pattern)
                        .then(|| self.failed_bind(pattern.span));
                    let clauses = [Clause::plain(vec![pattern], rest)]
                        .into_iter()
                        .chain(failure)
                        .collect();
                    let next = ExprKind::Lambda(Match::generated(FAILED_BIND, clauses)).at(span);
                    self.wired(">>=", span).apply(vec![action, next], span)
                }
            };
        }
        rest
    }

    fn failed_bind(&mut self, span: Span) -> Clause {
        let message = ExprKind::Literal(Literal::String(FAILED_BIND.into())).at(span);
        let fail = self.wired("fail", span).apply(vec![message], span);
        Clause::plain(vec![PatternKind::Wildcard.at(span)], fail)
    }

    fn range(
        &mut self,
        from: &ast::Expr,
        then: Option<&ast::Expr>,
        to: Option<&ast::Expr>,
        span: Span,
    ) -> Expr {
        let name = match (then, to) {
            (None, None) => "enumFrom",
            (Some(_), None) => "enumFromThen",
            (None, Some(_)) => "enumFromTo",
            (Some(_), Some(_)) => "enumFromThenTo",
        };
        let bounds = [Some(from), then, to]
            .into_iter()
            .flatten()
            .map(|bound| self.expr(bound))
            .collect();
        self.wired(name, span).apply(bounds, span)
    }

    fn right_section(&mut self, name: &ast::Name, right: &ast::Expr, span: Span) -> Expr {
        let mut groups = Vec::new();
        let right = self.expr(right);
        let right = self.shared(right, &mut groups);
        let (param, left) = self.temporary_pair(span);
        let body = self.variable(name).apply(vec![left, right], span);
        Expr::lambda(vec![param], body, span).under(groups, span)
    }

    fn tuple_section(&mut self, components: &[Option<ast::Expr>], span: Span) -> Expr {
        let (mut groups, mut params, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for component in components {
            values.push(if let Some(given) = component {
                let given = self.expr(given);
                self.shared(given, &mut groups)
            } else {
                let (param, value) = self.temporary_pair(span);
                params.push(param);
                value
            });
        }
        Expr::lambda(params, ExprKind::Tuple(values).at(span), span).under(groups, span)
    }

    /// An expression that can go under a lambda without being evaluated at each call.
    fn shared(&mut self, value: Expr, groups: &mut Vec<Group>) -> Expr {
        let span = value.span;
        match value.kind {
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_)
            | ExprKind::Lambda(_) => value,
            _ => ExprKind::Local(self.named(value, groups)).at(span),
        }
    }

    /// Binds a value to a new variable.
    pub(super) fn named(&mut self, value: Expr, groups: &mut Vec<Group>) -> LocalId {
        let span = value.span;
        let local = self.temporary(span);
        let target = Target::Inferred {
            local,
            restricted: true,
        };
        groups.push(Group::single(Binding {
            target,
            value,
            strict: false,
            span,
        }));
        local
    }
}

const FAILED_BIND: &str = "Pattern match failure in do expression";

pub(super) fn literal(written: &ast::Literal) -> Literal {
    match written {
        ast::Literal::Integer(value) => Literal::Integer(value.clone()),
        ast::Literal::Fractional(decimal) => Literal::Fractional {
            digits: decimal.digits.clone(),
            exponent: decimal.exponent.into(),
        },
        ast::Literal::Char(character) => Literal::Char(*character),
        ast::Literal::String(text) => Literal::String(text.as_str().into()),
    }
}

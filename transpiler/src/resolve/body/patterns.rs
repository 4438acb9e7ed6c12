use super::Resolver;
use super::expr::literal;
use crate::ir::Span;
use crate::resolve::error::Error;
use crate::resolve::tree::{Annotation, Expr, ExprKind, Pattern, PatternKind};
use crate::syntax::ast::{self, Ident, PatternKind as Written};
use crate::typed::{ConRef, LocalId};

impl Resolver<'_> {
    pub(super) fn parameters(&mut self, params: &[ast::Pattern]) -> Vec<Pattern> {
        let siblings = self.locals.next_idx();
        params
            .iter()
            .map(|param| self.parameter(param, siblings))
            .collect()
    }

    /// An outermost pattern, which `Strict` gives a bang unless it has a tilde.
    pub(super) fn parameter(&mut self, param: &ast::Pattern, siblings: LocalId) -> Pattern {
        match &param.kind {
            _ if !self.has_extension("Strict") => self.pattern(param, siblings),
            Written::Lazy(inner) => self.pattern(inner, siblings),
            _ => PatternKind::Bang(Box::new(self.pattern(param, siblings))).at(param.span),
        }
    }

    /// Brings the pattern's variables into scope, beside those from `siblings` on.
    pub(super) fn pattern(&mut self, pattern: &ast::Pattern, siblings: LocalId) -> Pattern {
        let span = pattern.span;
        let kind = match &pattern.kind {
            Written::Var(name) => return Pattern::variable(self.bind(name, siblings), span),
            Written::Operators(first, rest) => {
                return self.pattern_operators(first, rest, siblings);
            }
            Written::Record(name, fields) => {
                return self.record_pattern(name, fields, siblings, span);
            }
            Written::Con(name, fields) => {
                let (constructor, fields) = (self.variable(name), self.patterns(fields, siblings));
                return self.constructor_pattern(&constructor, fields, span);
            }
            Written::List(elements) => {
                let nil = PatternKind::Constructor(ConRef::NIL, Vec::new());
                (self.patterns(elements, siblings).into_iter()).rfold(nil, |rest, first| {
                    PatternKind::Constructor(ConRef::CONS, vec![first, rest.at(span)])
                })
            }
            Written::Wildcard => PatternKind::Wildcard,
            Written::Literal(text @ ast::Literal::String(_)) if self.from_string.is_some() => {
                let equals = self
                    .wired("==", span)
                    .apply(vec![self.constant(text, span)], span);
                let truth = self.wired("True", span);
                PatternKind::View(
                    Box::new(equals),
                    Box::new(self.constructor_pattern(&truth, Vec::new(), span)),
                )
            }
            Written::Literal(written) => PatternKind::Literal(literal(written)),
            Written::Tuple(components) => PatternKind::Tuple(self.patterns(components, siblings)),
            Written::As(name, inner) => PatternKind::Bind(
                self.bind(name, siblings),
                Box::new(self.pattern(inner, siblings)),
            ),
            Written::Bang(inner) => PatternKind::Bang(Box::new(self.pattern(inner, siblings))),
            Written::Lazy(inner) => PatternKind::Lazy(Box::new(self.pattern(inner, siblings))),
            Written::View(function, inner) => PatternKind::View(
                Box::new(self.expr(function)),
                Box::new(self.pattern(inner, siblings)),
            ),
            Written::Typed(inner, written) => {
                let ty = self.types.implicitly(|types| types.ty(written));
                let annotation = Annotation {
                    ty,
                    span: written.span,
                };
                self.annotations.push((Vec::new(), annotation.clone()));
                PatternKind::Annotated(Box::new(self.pattern(inner, siblings)), annotation)
            }
        };
        kind.at(span)
    }

    fn patterns(&mut self, patterns: &[ast::Pattern], siblings: LocalId) -> Vec<Pattern> {
        patterns
            .iter()
            .map(|pattern| self.pattern(pattern, siblings))
            .collect()
    }

    pub(super) fn constructor_pattern(
        &mut self,
        constructor: &Expr,
        fields: Vec<Pattern>,
        span: Span,
    ) -> Pattern {
        if let ExprKind::Global(builder) = constructor.kind
            && let Some((view, con)) = self.declarations.synonym_view(builder)
        {
            let viewed =
                self.constructor_pattern(&ExprKind::Constructor(con).at(span), fields, span);
            return PatternKind::View(Box::new(self.global(view, span)), Box::new(viewed)).at(span);
        }
        let ExprKind::Constructor(con) = constructor.kind else {
            return PatternKind::Invalid(fields).at(span);
        };
        let declared = self.declarations.program.constructor(con);
        if declared.fields.len() != fields.len() {
            let error = Error::PatternArity {
                name: declared.name.as_str().into(),
                expected: declared.fields.len(),
                found: fields.len(),
            };
            self.error(span, error);
            return PatternKind::Invalid(fields).at(span);
        }
        PatternKind::Constructor(con, fields).at(span)
    }

    /// Whether a `do` block must call `fail` for values that the pattern does not match.
    pub(super) fn can_fail(&self, pattern: &Pattern) -> bool {
        let any = |parts: &[Pattern]| parts.iter().any(|part| self.can_fail(part));
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Lazy(_) | PatternKind::Invalid(_) => false,
            PatternKind::Literal(_) => true,
            PatternKind::Tuple(components) => any(components),
            PatternKind::Constructor(con, fields) => {
                self.declarations.program.types[con.data].constructors.len() > 1 || any(fields)
            }
            PatternKind::Bind(_, inner)
            | PatternKind::Bang(inner)
            | PatternKind::View(_, inner)
            | PatternKind::Annotated(inner, _) => self.can_fail(inner),
        }
    }
}

/// The variables that a pattern names, from left to right.
pub(in crate::resolve) fn binders(pattern: &ast::Pattern) -> Vec<&Ident> {
    match &pattern.kind {
        Written::Wildcard | Written::Literal(_) => Vec::new(),
        Written::Var(name) => vec![name],
        Written::As(name, inner) => [vec![name], binders(inner)].concat(),
        Written::Con(_, parts) | Written::Tuple(parts) | Written::List(parts) => {
            parts.iter().flat_map(binders).collect()
        }
        Written::Operators(first, rest) => {
            let rest = rest.iter().flat_map(|(_, part)| binders(part));
            binders(first).into_iter().chain(rest).collect()
        }
        Written::Record(_, fields) => fields
            .named
            .iter()
            .flat_map(|(_, part)| binders(part))
            .collect(),
        Written::Bang(inner)
        | Written::Lazy(inner)
        | Written::Typed(inner, _)
        | Written::View(_, inner) => binders(inner),
    }
}

use super::checker::{Checker, Poly};
use super::error::Reason;
use super::solve::Cause;
use crate::resolve::tree::{Pattern, PatternKind};
use crate::typed::{self, Head, Literal, PatternKind as Typed, Type};

impl Checker<'_> {
    pub(super) fn patterns(&mut self, patterns: &[Pattern], types: &[Type]) -> Vec<typed::Pattern> {
        patterns
            .iter()
            .zip(types)
            .map(|(pattern, ty)| self.pattern(pattern, ty))
            .collect()
    }

    /// Checks a pattern against the type of the value that it meets, and gives its variables types.
    pub(super) fn pattern(&mut self, pattern: &Pattern, ty: &Type) -> typed::Pattern {
        let (span, expected) = (pattern.span, Reason::Scrutinee.expects(ty));
        let kind = match &pattern.kind {
            PatternKind::Wildcard => Typed::Wildcard,
            PatternKind::Bind(local, inner) => {
                self.frame.locals[*local].poly = Poly::mono(ty.clone());
                Typed::Bind(*local, Box::new(self.pattern(inner, ty)))
            }
            PatternKind::Constructor(con, fields) => {
                let head = Head::Data(con.data);
                let args = self.parts(ty, head, self.program.types[con.data].params.len());
                let fields = self.patterns(fields, &self.field_types(*con, &args));
                self.expect(&Type { head, args }, expected, span);
                Typed::Constructor(*con, fields)
            }
            PatternKind::Tuple(components) => {
                let head = Head::Tuple(components.len());
                let args = self.parts(ty, head, components.len());
                let components = self.patterns(components, &args);
                self.expect(&Type { head, args }, expected, span);
                Typed::Tuple(components)
            }
            PatternKind::Literal(literal) => {
                let literal = self.literal(literal, expected, span);
                if matches!(literal, Literal::Integer(_) | Literal::Fractional { .. }) {
                    self.want_wired("Eq", ty, Cause::LiteralPattern, span);
                }
                Typed::Literal(literal)
            }
            PatternKind::Bang(inner) => Typed::Bang(Box::new(self.pattern(inner, ty))),
            PatternKind::Lazy(inner) => Typed::Lazy(Box::new(self.pattern(inner, ty))),
            PatternKind::View(function, inner) => {
                let viewed = self.fresh();
                let function = self.expr(
                    function,
                    (&Type::function(ty.clone(), viewed.clone())).into(),
                );
                Typed::View(Box::new(function), Box::new(self.pattern(inner, &viewed)))
            }
            PatternKind::Annotated(inner, annotation) => {
                let declared = self.written(&annotation.ty);
                self.expect(&declared, expected, span);
                return self.pattern(inner, &declared);
            }
            PatternKind::Invalid(parts) => {
                let types = self.fresh_types(parts.len());
                self.patterns(parts, &types);
                Typed::Wildcard
            }
        };
        typed::Pattern {
            kind,
            ty: ty.clone(),
            span,
        }
    }
}

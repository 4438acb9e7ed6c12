use super::Translator;
use super::globals::Space;
use super::scope::Mark;
use crate::syntax::ast::{Pattern, PatternKind};

impl Translator<'_> {
    /// Translates patterns that are matched together, and binds their variables.
    pub(super) fn patterns(&mut self, patterns: &mut [Pattern]) {
        let group = self.locals.mark();
        patterns
            .iter_mut()
            .for_each(|pattern| self.pattern_in(group, pattern));
    }

    pub(super) fn pattern(&mut self, pattern: &mut Pattern) {
        self.pattern_in(self.locals.mark(), pattern);
    }

    pub(super) fn pattern_in(&mut self, group: Mark, pattern: &mut Pattern) {
        match &mut pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) => {}
            PatternKind::Var(binder) => self.locals.bind_in(group, binder),
            PatternKind::As(binder, inner) => {
                self.locals.bind_in(group, binder);
                self.pattern_in(group, inner);
            }
            PatternKind::Con(name, args) => {
                args.iter_mut().for_each(|arg| self.pattern_in(group, arg));
                match args.as_slice() {
                    [only] if self.is_ur(name, Space::Value) => {
                        self.unrestricted.push(pattern.span);
                        *pattern = only.clone();
                    }
                    _ => self.global_name(name),
                }
            }
            PatternKind::Operators(first, rest) => {
                self.pattern_in(group, first);
                for (operator, operand) in rest {
                    self.global_name(operator);
                    self.pattern_in(group, operand);
                }
            }
            PatternKind::Record(name, fields) => {
                if let Some(wildcard) = fields.wildcard.take() {
                    for label in self.omitted_labels(name, fields, wildcard) {
                        let binder = super::build::variable_pattern(label.clone());
                        fields.named.push((label.into(), binder));
                    }
                }
                self.global_name(name);
                for (label, field) in &mut fields.named {
                    self.global_name(label);
                    self.pattern_in(group, field);
                }
            }
            PatternKind::Tuple(parts) | PatternKind::List(parts) => {
                parts
                    .iter_mut()
                    .for_each(|part| self.pattern_in(group, part));
            }
            PatternKind::Bang(inner) | PatternKind::Lazy(inner) => self.pattern_in(group, inner),
            PatternKind::Typed(inner, ty) => {
                self.annotation(ty);
                self.pattern_in(group, inner);
            }
            PatternKind::View(function, inner) => {
                self.expr(function);
                self.pattern_in(group, inner);
            }
        }
    }
}

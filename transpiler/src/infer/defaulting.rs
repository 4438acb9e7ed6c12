//! Chooses the types that nothing in the program settles.

use indexmap::IndexMap;

use super::checker::Checker;
use super::error::Error;
use super::solve::{Mark, Wanted};
use super::unify::Slot;
use crate::load::Language;
use crate::typed::{ClassId, Type, TypeVar};

impl Checker<'_> {
    /// Solves all remaining constraints, with Haskell's defaults where they are ambiguous.
    pub(super) fn settle(&mut self) {
        loop {
            let stuck = self.solve_since(Mark::default());
            for (span, ty) in std::mem::take(&mut self.holes) {
                self.wanted.clone_from(&stuck);
                self.error(span, Error::Hole { ty });
            }
            self.wanted.clear();
            let mut by_variable: IndexMap<TypeVar, Vec<&Wanted>> = IndexMap::new();
            for wanted in &stuck {
                let mut vars = Vec::new();
                wanted
                    .predicate
                    .args
                    .iter()
                    .for_each(|ty| self.table.unknowns(ty, &mut vars));
                vars.into_iter()
                    .for_each(|var| by_variable.entry(var).or_default().push(wanted));
            }
            let choices: Vec<_> = by_variable
                .iter()
                .filter_map(|(&var, demands)| Some((var, self.default(var, demands)?)))
                .collect();
            if choices.is_empty() || self.table.has_overflowed() {
                return self.report_ambiguities(&by_variable);
            }
            for (var, ty) in choices {
                self.table.set(var, Slot::Solved(ty));
            }
            self.wanted = stuck;
        }
    }

    fn default(&mut self, var: TypeVar, demands: &[&Wanted]) -> Option<Type> {
        let simple = demands.iter().filter(
            |wanted| matches!(&wanted.predicate.args[..], [ty] if ty.as_var() == Some(var)),
        );
        let classes: Vec<_> = simple.map(|wanted| wanted.predicate.class).collect();
        let declarations = &self.checked.declarations;
        let span = demands.first()?.span;
        let wired = |names: &[&str]| {
            names
                .iter()
                .filter_map(|name| declarations.wired_type(name))
                .collect()
        };
        let is_numeric = classes.iter().any(|&class| self.is_numeric(class));
        let is_standard = classes
            .iter()
            .all(|&class| self.program.classes[class].origin.in_library);
        let module = declarations.module_at(span);
        let candidates: Vec<_> = match module.language {
            Language::Gibbon if !classes.is_empty() => wired(&["Int", "Float"]),
            Language::Haskell
                if is_numeric
                    && (is_standard || module.ast.has_extension("ExtendedDefaultRules")) =>
            {
                declarations
                    .defaults
                    .get(&span.file)
                    .cloned()
                    .unwrap_or_else(|| wired(&["Integer", "Double"]))
            }
            _ => return None,
        };
        candidates.into_iter().find(|ty| {
            classes.iter().all(|&class| {
                self.program
                    .instance(class, std::slice::from_ref(ty))
                    .is_some()
            })
        })
    }

    fn is_numeric(&self, class: ClassId) -> bool {
        self.checked.declarations.wired_class("Num") == Some(class)
            || self.program.classes[class]
                .superclasses
                .iter()
                .any(|parent| self.is_numeric(parent.class))
    }

    fn report_ambiguities(&mut self, by_variable: &IndexMap<TypeVar, Vec<&Wanted>>) {
        // Another error often leaves types unknown that would be settled without it.
        if self.checked.declarations.error_count() > 0 {
            return;
        }
        for demands in by_variable.values() {
            let predicates = demands
                .iter()
                .map(|wanted| wanted.predicate.clone())
                .collect();
            self.error(
                demands[0].span,
                Error::Ambiguous {
                    predicates,
                    cause: demands[0].cause.clone(),
                },
            );
        }
    }

    /// Makes the tuples that the binding just left projects from as narrow as they can be, unless
    /// code outside it may still tell their width. Gives whether it settled any.
    pub(super) fn default_projections(&mut self, first: usize) -> bool {
        let pending = self.projections.split_off(first);
        let is_last_chance = self.level == 0;
        let mut widths: IndexMap<TypeVar, usize> = IndexMap::new();
        for projection in &pending {
            let tuple = self.table.shallow(&projection.tuple);
            let Some(var) = self.table.unknown_head(&tuple) else {
                continue;
            };
            let level = self.table.unknown_level(var).unwrap_or_default();
            if is_last_chance || level > self.level {
                let width = widths.entry(var).or_insert(2);
                *width = (*width).max(projection.index + 1);
            } else {
                self.table.begin_traversal();
                self.table.lower(&projection.component, level, None).ok();
            }
        }
        // A component of one of these tuples may be another of them, so those are left for later.
        let components: Vec<_> = pending
            .iter()
            .filter_map(|projection| self.table.shallow(&projection.component).as_var())
            .collect();
        let outermost = widths
            .iter()
            .find(|(var, _)| !components.contains(var))
            .or(widths.first());
        self.projections.extend(pending);
        let Some((&var, &width)) = outermost else {
            return false;
        };
        let level = self.table.unknown_level(var).unwrap_or_default();
        let components = (0..width)
            .map(|_| Type::var(self.table.add(Slot::Unknown(level))))
            .collect();
        self.table.set(var, Slot::Solved(Type::tuple(components)));
        true
    }
}

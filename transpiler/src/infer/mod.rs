//! Type inference: Hindley-Milner with classes, from resolved bodies to the typed tree.
//!
//! An expected type is pushed into each expression, so that a mismatch is found at the smallest
//! one. Variables carry the depth of the binding that made them, so generalising never scans the
//! environment. Constraints need no evidence: they are only checked, and used to settle unknown types.

mod application;
mod bindings;
mod checker;
mod defaulting;
mod error;
mod expr;
mod finish;
mod kinds;
mod linear;
mod patterns;
mod print;
mod solve;
mod unify;
mod values;

use std::cell::OnceCell;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::ir::Origin;
use crate::resolve::Declarations;
use crate::syntax::ast::is_operator;
use crate::typed::{Definition, Definitions, Program, Scheme, ValueId};
use checker::Checker;
use kinds::Kinds;
use print::Printer;
use unify::Table;

/// A program whose own code has been checked. Library code is checked as it is asked for.
pub(crate) struct Checked<'a> {
    declarations: Declarations<'a>,
    kinds: Kinds,
    /// The types of the values that have no signature.
    inferred: FxHashMap<ValueId, Scheme>,
    definitions: IndexVec<ValueId, OnceCell<Option<Definition>>>,
}

/// Errors are left in the declarations.
pub(crate) fn check(declarations: Declarations<'_>) -> Checked<'_> {
    let errors = declarations.error_count();
    let mut checked = Checked {
        kinds: Kinds::infer(&declarations),
        inferred: FxHashMap::default(),
        definitions: declarations
            .values
            .iter()
            .map(|_| OnceCell::new())
            .collect(),
        declarations,
    };
    let values = checked.declarations.values.indices();
    let urgent: Vec<_> = values.filter(|&value| checked.is_urgent(value)).collect();
    if !checked.declarations.is_sound || checked.declarations.has_erred_since(errors) {
        // The declared types cannot be trusted, but unknown names are still worth reporting.
        urgent
            .iter()
            .for_each(|&value| drop(checked.declarations.body(value)));
        return checked;
    }
    let mut checker = Checker::new(&checked);
    checker.check_ambiguity();
    checker.check_superclasses(false);
    for outcome in checker.check_values(&urgent) {
        checked
            .inferred
            .extend(outcome.inferred.map(|scheme| (outcome.value, scheme)));
        checked.definitions[outcome.value] = OnceCell::from(Some(outcome.definition));
    }
    if checked.declarations.program.entry.is_none() {
        checked.declarations.program.exports = checked.monomorphic_exports();
    }
    checked
}

impl Checked<'_> {
    pub(crate) fn program(&self) -> &Program {
        &self.declarations.program
    }

    /// What has been found since the last call, in source order.
    pub(crate) fn take_diagnostics(&self) -> Vec<Diagnostic> {
        self.declarations.take_diagnostics()
    }

    /// The type of each function and constant of the root module, a line each.
    pub(crate) fn signatures(&self) -> String {
        let mut table = Table::default();
        let mut printer = Printer::new(&self.declarations, &mut table, &[]);
        let line = |value: ValueId| {
            let name = &self.program().values[value].origin.name;
            let ty = printer.scheme(self.scheme(value)?);
            Some(format!(
                "{} :: {ty}\n",
                print::enclose(name.clone(), is_operator(name))
            ))
        };
        self.declarations
            .root_values()
            .into_iter()
            .filter_map(line)
            .collect()
    }

    /// Checks all library code, used or not.
    #[cfg(test)]
    pub(crate) fn check_library(&self) {
        let mut checker = Checker::new(self);
        checker.check_superclasses(true);
        checker.settle();
        for value in self.declarations.values.indices() {
            if self.declarations.has_body(value) {
                self.definition(value);
            }
        }
    }

    /// Warnings for those of these exports that the author has listed.
    pub(crate) fn uncallable(&self, higher_order: &[Origin]) -> Vec<Diagnostic> {
        let is_listed = |origin: &&Origin| {
            !origin.in_library && self.declarations.is_listed_by_root(&origin.name)
        };
        higher_order
            .iter()
            .filter(is_listed)
            .map(error::higher_order_export)
            .collect()
    }

    /// Warns of any other that the author has listed.
    fn monomorphic_exports(&self) -> Vec<ValueId> {
        let mut exports = self.declarations.root_exports();
        exports.retain(|&value| {
            let Some(scheme) = self.scheme(value) else {
                return false;
            };
            let origin = &self.program().values[value].origin;
            if !scheme.params.is_empty()
                && !origin.in_library
                && self.declarations.is_listed_by_root(&origin.name)
            {
                let ty =
                    Printer::new(&self.declarations, &mut Table::default(), &[]).scheme(scheme);
                self.declarations
                    .report(error::polymorphic_export(origin, &ty));
            }
            scheme.params.is_empty()
        });
        exports
    }

    /// Whether a value is checked even if nothing uses it.
    fn is_urgent(&self, value: ValueId) -> bool {
        let is_users = !self.declarations.program.values[value].origin.in_library;
        self.declarations.has_body(value)
            && (is_users || self.declarations.values[value].signature.is_none())
    }

    fn scheme(&self, value: ValueId) -> Option<&Scheme> {
        match &self.declarations.values[value].signature {
            Some(signature) => Some(&signature.scheme),
            None => self.inferred.get(&value),
        }
    }
}

impl Definitions for Checked<'_> {
    fn definition(&self, value: ValueId) -> Option<&Definition> {
        let check = || {
            let errors = self.declarations.error_count();
            let outcome = Checker::new(self).check_values(&[value]).pop()?;
            (self.declarations.error_count() == errors).then_some(outcome.definition)
        };
        self.definitions[value].get_or_init(check).as_ref()
    }
}

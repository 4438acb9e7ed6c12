//! Local variables. One that shadows another is given a new name, so that a binding never
//! captures its own right-hand side and code can be moved past later bindings.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::ast::{Ident, Text};

#[derive(Default)]
pub(super) struct Scope {
    /// The names as written, in the order of binding.
    written: Vec<Text>,
    /// For each written name, what its binders are now called, innermost last.
    renamed: FxHashMap<Text, Vec<Text>>,
    taken: FxHashSet<Text>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl Scope {
    pub(super) fn lookup(&self, written: &str) -> Option<&Text> {
        self.renamed.get(written)?.last()
    }

    /// How the source now spells the variables that have these new names.
    pub(super) fn written_as(&self, names: &[Text]) -> Vec<Text> {
        let is_named = |written: &&Text| {
            self.lookup(written)
                .is_some_and(|name| names.contains(name))
        };
        self.written.iter().filter(is_named).cloned().collect()
    }

    /// Brings `binder` into scope, under a name that nothing else in scope has.
    pub(super) fn bind(&mut self, binder: &mut Ident) {
        let names = self.renamed.entry(binder.text.clone()).or_default();
        let mut name = binder.text.clone();
        let mut number = names.len();
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{}_{number}", binder.text).into();
        }
        names.push(name.clone());
        self.written.push(std::mem::replace(&mut binder.text, name));
    }

    /// Like `bind`, but a name bound since `group` began stays a duplicate, to be reported as one.
    pub(super) fn bind_in(&mut self, group: Mark, binder: &mut Ident) {
        match self.lookup(&binder.text) {
            Some(name) if self.written[group.0..].contains(&binder.text) => {
                binder.text = name.clone();
            }
            _ => self.bind(binder),
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.written.len())
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        for written in self.written.drain(mark.0..) {
            if let Some(name) = self.renamed.get_mut(&written).and_then(Vec::pop) {
                self.taken.remove(&name);
            }
        }
    }
}

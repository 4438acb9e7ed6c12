//! Finds where a name that is not in scope could have come from.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::scope::{Key, Space};
use super::{Declarations, declare};
use crate::load::{Language, ModuleId, library, load_text};
use crate::source::SourceMap;
use crate::syntax::ast::{Name, Qualifier, Text};

/// More modules than this would not help the reader.
const MAX_SUGGESTIONS: usize = 3;

const FOREIGN_OPERATORS: [(&str, &str); 2] = [("!=", "/="), ("===", "==")];

/// What `Control.Exception` lacks.
const HANDLERS: [&str; 8] = [
    "bracket",
    "bracket_",
    "catch",
    "catches",
    "finally",
    "handle",
    "try",
    "SomeException",
];

pub(super) fn is_handler(module: &str, name: &str) -> bool {
    module == "Control.Exception" && HANDLERS.contains(&name)
}

pub(super) enum Elsewhere {
    /// It is a type where a constructor is needed, or the reverse.
    OtherSpace,
    /// Haskell has this spelling for another language's operator.
    Spelt(&'static str),
    /// It would catch an exception.
    Handler,
    /// An import offers it under this qualifier.
    Qualified(Text),
    /// The import of this module hides it or does not list it.
    LeftOut(Text),
    /// This imported module keeps it to itself.
    Private(Text),
    /// These modules of the library export it.
    Unimported(Vec<Text>),
}

/// The modules of the library that export each name, shortest first.
static EXPORTERS: LazyLock<FxHashMap<Key, Vec<Text>>> = LazyLock::new(|| {
    let mut names = library::module_names();
    names.retain(|name| library::is_public(name));
    let imports: Vec<_> = names
        .iter()
        .map(|name| format!("import {name} ()\n"))
        .collect();
    let mut exporters: FxHashMap<Key, Vec<Text>> = FxHashMap::default();
    let root = format!("module Everything where\n{}main = ()", imports.concat());
    if let Ok(modules) = load_text("Everything.hs", &root, &mut SourceMap::default()) {
        let mut scopes = declare(&modules).scopes.raw;
        scopes.retain(|scope| names.iter().any(|name| scope.name == name));
        scopes.sort_by_key(|scope| (scope.name.len(), scope.name.clone()));
        for scope in scopes {
            for key in scope.exports.keys() {
                exporters
                    .entry(key.clone())
                    .or_default()
                    .push(scope.name.clone());
            }
        }
    }
    exporters
});

impl Declarations<'_> {
    pub(super) fn elsewhere(
        &self,
        module: ModuleId,
        space: Space,
        name: &Name,
    ) -> Option<Elsewhere> {
        let loaded = Some(&self.modules.modules[module]).filter(|loaded| !loaded.in_library)?;
        let key = (space, name.text.clone());
        let mut imports = self.scopes[module].imports.iter().zip(&loaded.imports);
        if imports
            .clone()
            .any(|(_, &from)| is_handler(&self.scopes[from].name, &name.text))
        {
            return Some(Elsewhere::Handler);
        }
        let is_bare = name.qualifier == Qualifier::None;
        if let Some((import, _)) = imports
            .clone()
            .find(|(import, _)| is_bare && import.names.contains_key(&key))
        {
            return Some(Elsewhere::Qualified(import.alias.clone()));
        }
        let withheld = imports.find_map(|(import, &from)| {
            let scope = &self.scopes[from];
            if !is_bare && name.qualifier != Qualifier::Written(import.alias.clone()) {
                None
            } else if scope.exports.contains_key(&key) {
                Some(Elsewhere::LeftOut(scope.name.clone()))
            } else {
                let is_private =
                    scope.own.contains_key(&key) && !self.modules.modules[from].in_library;
                is_private.then(|| Elsewhere::Private(scope.name.clone()))
            }
        });
        if withheld.is_some() || !is_bare {
            return withheld;
        }
        if let Some((_, own)) = FOREIGN_OPERATORS
            .iter()
            .find(|(foreign, _)| name.text == *foreign)
        {
            return Some(Elsewhere::Spelt(own));
        }
        let other = if space == Space::Types {
            Space::Values
        } else {
            Space::Types
        };
        if self.scopes[module]
            .own
            .contains_key(&(other, name.text.clone()))
        {
            return Some(Elsewhere::OtherSpace);
        }
        let in_language =
            |module: &&Text| library::is_gibbon(module) == (loaded.language == Language::Gibbon);
        let modules: Vec<_> = EXPORTERS
            .get(&key)?
            .iter()
            .filter(in_language)
            .take(MAX_SUGGESTIONS)
            .cloned()
            .collect();
        (!modules.is_empty()).then_some(Elsewhere::Unimported(modules))
    }
}

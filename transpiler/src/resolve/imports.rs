//! Import and export lists.

use std::rc::Rc;

use super::Declarations;
use super::error::{Error, Sort};
use super::scope::{Entity, Imported, Key, Namespace, Space};
use crate::ir::Span;
use crate::load::ModuleId;
use crate::syntax::ast::{self, Export, ImportFilter, Members, Name};

impl Declarations<'_> {
    /// Fills in what a module imports and exports. Those that it imports are linked already.
    pub(super) fn link(&mut self, module: ModuleId) {
        let loaded = &self.modules.modules[module];
        let imports = loaded.ast.imports.iter().zip(&loaded.imports);
        self.scopes[module].imports = imports
            .map(|(import, &from)| self.import(import, from))
            .collect();
        self.scopes[module].exports = match &loaded.ast.exports {
            Some(exports) => Rc::new(self.exports(module, exports)),
            None => self.scopes[module].own.clone(),
        };
    }

    fn import(&self, import: &ast::Import, from: ModuleId) -> Imported {
        let offered = &self.scopes[from].exports;
        let names = match &import.filter {
            ImportFilter::Everything => offered.clone(),
            ImportFilter::Only(entries) => {
                let chosen = entries
                    .iter()
                    .flat_map(|entry| self.chosen(import, offered, entry));
                Rc::new(chosen.collect())
            }
            ImportFilter::Hiding(entries) => {
                let mut names = Namespace::clone(offered);
                for key in entries.iter().flat_map(|entry| self.hidden(offered, entry)) {
                    names.swap_remove(&key);
                }
                Rc::new(names)
            }
        };
        Imported {
            alias: import.alias.as_ref().unwrap_or(&import.module.text).clone(),
            qualified: import.qualified,
            names,
        }
    }

    fn chosen(
        &self,
        import: &ast::Import,
        offered: &Namespace,
        entry: &ast::Entity,
    ) -> Vec<(Key, Entity)> {
        let (key, name, members) = parts(entry);
        let Some(&entity) = offered.get(&key) else {
            let alike = offered.keys().filter(|(space, _)| *space == key.0);
            let error = Error::NotExported {
                module: import.module.text.clone(),
                name: name.text.clone(),
                candidates: alike.map(|(_, text)| text.clone()).collect(),
            };
            self.error(name.span, error);
            return Vec::new();
        };
        let visible = |key: &Key, member| offered.get(key) == Some(&member);
        let mut chosen = self.listed_members(name, entity, members, visible);
        chosen.push((key, entity));
        chosen
    }

    /// Hiding what a module does not export is allowed, and a bare type name hides a constructor too.
    fn hidden(&self, offered: &Namespace, entry: &ast::Entity) -> Vec<Key> {
        let (key, name, members) = parts(entry);
        let mut hidden = match members {
            None => Vec::new(),
            Some(Members::Listed(listed)) if listed.is_empty() => {
                vec![(Space::Values, name.text.clone())]
            }
            Some(Members::Listed(listed)) => listed
                .iter()
                .map(|member| (Space::Values, member.text.clone()))
                .collect(),
            Some(Members::All) => {
                let members = offered
                    .get(&key)
                    .into_iter()
                    .flat_map(|&entity| self.members(entity));
                members.map(|(key, _)| key).collect()
            }
        };
        hidden.push(key);
        hidden
    }

    fn listed_members(
        &self,
        parent: &Name,
        entity: Entity,
        members: Option<&Members>,
        visible: impl Fn(&Key, Entity) -> bool,
    ) -> Vec<(Key, Entity)> {
        let mut all = self.members(entity);
        all.retain(|(key, member)| visible(key, *member));
        let Some(Members::Listed(listed)) = members else {
            return all;
        };
        let find = |member: &ast::Ident| {
            let found = all.iter().find(|((_, text), _)| *text == member.text);
            if found.is_none() {
                let error = Error::NotAMember {
                    parent: parent.text.clone(),
                    name: member.text.clone(),
                    candidates: all.iter().map(|((_, text), _)| text.clone()).collect(),
                };
                self.error(member.span, error);
            }
            found.cloned()
        };
        listed.iter().filter_map(find).collect()
    }

    fn exports(&self, module: ModuleId, exports: &[Export]) -> Namespace {
        let mut names = Namespace::default();
        for export in exports {
            let (span, exported) = match export {
                Export::Entity(entry) => self.export_entity(module, entry),
                Export::Module(alias) => (alias.span, self.export_module(module, alias)),
            };
            for (key, entity) in exported {
                let name = key.1.clone();
                if names
                    .insert(key, entity)
                    .is_some_and(|other| other != entity)
                {
                    self.error(span, Error::ConflictingExports { name });
                }
            }
        }
        names
    }

    fn export_entity(&self, module: ModuleId, entry: &ast::Entity) -> (Span, Vec<(Key, Entity)>) {
        let (key, name, members) = parts(entry);
        let sort = members.map_or(Sort::Variable, |_| Sort::Type);
        let Some(entity) = self.lookup(module, sort, name) else {
            return (name.span, Vec::new());
        };
        let visible = |key: &Key, member| self.scopes[module].reaches(key, member);
        let mut exported = self.listed_members(name, entity, members, visible);
        exported.push((key, entity));
        (name.span, exported)
    }

    /// `module M` is whatever is in scope both as `x` and as `M.x`.
    fn export_module(&self, module: ModuleId, alias: &ast::Ident) -> Vec<(Key, Entity)> {
        let scope = &self.scopes[module];
        if scope.tables(Some(&alias.text)).next().is_none() {
            let error = Error::UnknownQualifier {
                alias: alias.text.clone(),
                candidates: scope
                    .imports
                    .iter()
                    .map(|import| import.alias.clone())
                    .collect(),
            };
            self.error(alias.span, error);
        }
        let mut exported = Vec::new();
        for table in scope.tables(Some(&alias.text)) {
            let wholly = scope.tables(None).any(|other| std::ptr::eq(table, other));
            let unqualified = table.iter().filter(|&(key, entity)| {
                wholly
                    || scope
                        .tables(None)
                        .any(|other| other.get(key) == Some(entity))
            });
            exported.extend(unqualified.map(|(key, entity)| (key.clone(), *entity)));
        }
        exported
    }
}

fn parts(entry: &ast::Entity) -> (Key, &Name, Option<&Members>) {
    match entry {
        ast::Entity::Value(name) => ((Space::Values, name.text.clone()), name, None),
        ast::Entity::Type(name, members) => {
            ((Space::Types, name.text.clone()), name, Some(members))
        }
    }
}

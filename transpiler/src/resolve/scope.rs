//! Looks up top-level names.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Declarations;
use super::error::{Error, Sort};
use crate::ir::Span;
use crate::load::ModuleId;
use crate::syntax::ast::{Name, Qualifier, Text};
use crate::typed::{ClassId, ConRef, Type, TypeId, ValueId};

index_vec::define_index_type! {
    pub(super) struct SynonymId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Entity {
    Value(ValueId),
    Constructor(ConRef),
    Data(TypeId),
    Synonym(SynonymId),
    Class(ClassId),
}

/// One spelling may name both a value or constructor, and a type or class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Values,
    Types,
}

pub(super) type Key = (Space, Text);
pub(super) type Namespace = IndexMap<Key, Entity, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Scope {
    pub(super) name: Text,
    pub(super) own: Rc<Namespace>,
    pub(super) imports: Vec<Imported>,
    pub(super) exports: Rc<Namespace>,
}

/// The names of one import. They are shared with the exporter, not merged into one table.
pub(super) struct Imported {
    pub(super) alias: Text,
    pub(super) qualified: bool,
    pub(super) names: Rc<Namespace>,
}

impl Scope {
    /// The tables that a name with this qualifier is sought in.
    pub(super) fn tables(&self, qualifier: Option<&Text>) -> impl Iterator<Item = &Namespace> {
        let own = qualifier.is_none_or(|module| *module == self.name);
        let imports = self.imports.iter().filter(move |import| match qualifier {
            Some(module) => import.alias == *module,
            None => !import.qualified,
        });
        (own.then_some(&*self.own).into_iter()).chain(imports.map(|import| &*import.names))
    }

    /// Whether the entity can be named here, with or without a qualifier.
    pub(super) fn reaches(&self, key: &Key, entity: Entity) -> bool {
        let imported = self.imports.iter().map(|import| &import.names);
        (imported.chain([&self.own])).any(|names| names.get(key) == Some(&entity))
    }
}

impl Declarations<'_> {
    /// What `name` means in `module`. Reports an error if that is nothing, or several things.
    pub(super) fn lookup(&self, module: ModuleId, sort: Sort, name: &Name) -> Option<Entity> {
        self.lookup_beside(module, sort, name, Vec::new)
    }

    /// Like [`Self::lookup`], where `locals` are further names to suggest.
    pub(super) fn lookup_beside(
        &self,
        module: ModuleId,
        sort: Sort,
        name: &Name,
        locals: impl FnOnce() -> Vec<Text>,
    ) -> Option<Entity> {
        let error = match self.meanings(module, sort.space(), name)[..] {
            [entity] => return Some(entity),
            [] if self.is_saturated() => return None,
            [] => self.unknown(module, sort, name, locals()),
            ref several => Error::Ambiguous {
                name: name.text.clone(),
                homes: several
                    .iter()
                    .map(|&entity| self.home(module, name, entity))
                    .collect(),
            },
        };
        self.error(name.span, error);
        None
    }

    pub(super) fn meanings(&self, module: ModuleId, space: Space, name: &Name) -> Vec<Entity> {
        match (space, name.text.as_str()) {
            (Space::Values, ":") => return vec![Entity::Constructor(ConRef::CONS)],
            (Space::Types, "~") => return vec![Entity::Class(ClassId::EQUALITY)],
            _ => {}
        }
        let key = (space, name.text.clone());
        let mut found = Vec::new();
        for table in self.tables(module, &name.qualifier) {
            found.extend(table.get(&key).filter(|entity| !found.contains(*entity)));
        }
        found
    }

    fn tables(&self, module: ModuleId, qualifier: &Qualifier) -> Vec<&Namespace> {
        match qualifier {
            Qualifier::None => self.scopes[module].tables(None).collect(),
            Qualifier::Written(alias) => self.scopes[module].tables(Some(alias)).collect(),
            Qualifier::Exact(file) => vec![&self.scopes[self.module_of_file[file]].own],
            Qualifier::Wired => vec![&self.wired],
        }
    }

    fn unknown(&self, module: ModuleId, sort: Sort, name: &Name, locals: Vec<Text>) -> Error {
        let tables = self.tables(module, &name.qualifier);
        let scope = &self.scopes[module];
        if let (Qualifier::Written(alias), true) = (&name.qualifier, tables.is_empty()) {
            return Error::UnknownQualifier {
                alias: alias.clone(),
                candidates: scope
                    .imports
                    .iter()
                    .map(|import| import.alias.clone())
                    .collect(),
            };
        }
        let keys = tables.iter().flat_map(|table| table.keys());
        let visible = keys.filter(|(space, _)| *space == sort.space());
        Error::Unknown {
            sort,
            name: name.clone(),
            candidates: visible
                .map(|(_, text)| text.clone())
                .chain(locals)
                .collect(),
            elsewhere: self.elsewhere(module, sort.space(), name),
        }
    }

    /// The qualifier under which `module` knows an entity.
    fn home(&self, module: ModuleId, name: &Name, entity: Entity) -> Text {
        let scope = &self.scopes[module];
        let key = (entity.space(), name.text.clone());
        let import = (scope.imports.iter()).find(|import| import.names.get(&key) == Some(&entity));
        import.map_or(&scope.name, |import| &import.alias).clone()
    }

    /// The constructors and fields of a data type, or the methods of a class.
    pub(super) fn members(&self, entity: Entity) -> Vec<(Key, Entity)> {
        let key = |name: &str| (Space::Values, Text::from(name));
        match entity {
            Entity::Data(data) => {
                let declared = &self.program.types[data];
                let own = &self.scopes[self.module_of_file[&declared.origin.span.file]].own;
                let names = declared.constructors.iter().flat_map(|constructor| {
                    let labels = constructor
                        .fields
                        .iter()
                        .filter_map(|field| field.name.as_ref());
                    labels.chain([&constructor.name])
                });
                names
                    .filter_map(|name| Some((key(name), *own.get(&key(name))?)))
                    .chain(self.synonyms_of(data))
                    .collect()
            }
            Entity::Class(class) => (self.program.classes[class].methods.iter())
                .map(|method| {
                    let name = &self.program.values[method.value].origin.name;
                    (key(name), Entity::Value(method.value))
                })
                .collect(),
            Entity::Value(_) | Entity::Constructor(_) | Entity::Synonym(_) => Vec::new(),
        }
    }

    pub(super) fn declaration_span(&self, entity: Entity) -> Span {
        match entity {
            Entity::Value(value) => self.program.values[value].origin.span,
            Entity::Constructor(con) => self.program.constructor(con).span,
            Entity::Data(data) => self.program.types[data].origin.span,
            Entity::Synonym(synonym) => self.synonyms[synonym].1.name.span,
            Entity::Class(class) => self.program.classes[class].origin.span,
        }
    }

    pub(crate) fn wired_type(&self, name: &str) -> Option<Type> {
        match self.wired.get(&(Space::Types, Text::from(name)))? {
            Entity::Data(data) => Some(Type::data(*data)),
            _ => None,
        }
    }

    pub(crate) fn wired_class(&self, name: &str) -> Option<ClassId> {
        match self.wired.get(&(Space::Types, Text::from(name)))? {
            Entity::Class(class) => Some(*class),
            _ => None,
        }
    }

    pub(super) fn wired_value(&self, name: &str) -> Option<Entity> {
        self.wired.get(&(Space::Values, Text::from(name))).copied()
    }
}

impl Entity {
    pub(super) fn space(self) -> Space {
        match self {
            Entity::Value(_) | Entity::Constructor(_) => Space::Values,
            Entity::Data(_) | Entity::Synonym(_) | Entity::Class(_) => Space::Types,
        }
    }
}

impl Sort {
    fn space(self) -> Space {
        match self {
            Sort::Variable | Sort::Constructor | Sort::Field => Space::Values,
            Sort::Type | Sort::Class => Space::Types,
        }
    }
}

//! The flat name space that all the modules of a program share.
//!
//! A primitive wins over everything. Then come the module's own definitions, those of the
//! program's other modules, and those of the library. What is left belongs to the Prelude.

use rustc_hash::{FxHashMap, FxHashSet};

use super::errors::Error;
use crate::ir::Span;
use crate::load::{Language, LoadedModule, ModuleId, Modules};
use crate::source::SourceMap;
use crate::syntax::ast::{
    Decl, DeclKind, Entity, Export, ExprKind, Function, Ident, Import, ImportFilter, Literal, Name,
    Qualifier, Text, TypeKind,
};

/// The modules whose names start thus export the primitives, and hide what translated code calls.
const BUILTIN: &str = "Gibbon.Builtin";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Type,
}

#[derive(Clone)]
pub(super) struct Global {
    pub(super) binder: Ident,
    pub(super) kind: Kind,
    pub(super) in_library: bool,
    /// Those of a record's constructor.
    pub(super) labels: Vec<Text>,
    module: ModuleId,
    /// The declaration without its white space, to recognise a repetition in another module.
    spelling: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Value,
    /// Evaluated at every mention, so translated to a function of `()`.
    Constant,
    Type {
        arity: usize,
    },
}

#[derive(Default)]
pub(super) struct Globals {
    builtins: FxHashMap<(Space, Text), Global>,
    primitives: FxHashSet<Text>,
    definitions: FxHashMap<(Space, Text), Vec<Global>>,
    imports: FxHashMap<ModuleId, Vec<(Import, ModuleId)>>,
    /// The modules that some import names without `qualified`, and the root.
    open: FxHashSet<ModuleId>,
    library: FxHashSet<ModuleId>,
}

impl Globals {
    /// Also removes each data declaration that repeats an earlier module's.
    pub(super) fn gather(modules: &mut Modules, sources: &SourceMap) -> Globals {
        let mut globals = Globals::default();
        globals.open.insert(modules.modules.last_idx());
        for (id, module) in modules.modules.iter_mut_enumerated() {
            if module.in_library && module.ast.name.text.starts_with(BUILTIN) {
                globals.add_builtins(id, module, sources);
            } else if module.language == Language::Gibbon {
                globals.add_module(id, module, sources);
            }
        }
        globals
    }

    fn add_builtins(&mut self, id: ModuleId, module: &LoadedModule, sources: &SourceMap) {
        for export in module.ast.exports.iter().flatten() {
            if let Export::Entity(Entity::Value(name)) = export {
                self.primitives.insert(name.text.clone());
            }
        }
        let takes_unit: Vec<&Text> = module.ast.decls.iter().flat_map(takes_unit).collect();
        for decl in &module.ast.decls {
            for (space, mut global) in declared(decl, id, true, sources) {
                if space == Space::Value {
                    let is_constant = takes_unit.contains(&&global.binder.text);
                    global.kind = if is_constant {
                        Kind::Constant
                    } else {
                        Kind::Value
                    };
                }
                self.builtins
                    .insert((space, global.binder.text.clone()), global);
            }
        }
    }

    fn add_module(&mut self, id: ModuleId, module: &mut LoadedModule, sources: &SourceMap) {
        let imports = module
            .ast
            .imports
            .iter()
            .cloned()
            .zip(module.imports.clone());
        let imports: Vec<_> = imports.collect();
        let unqualified = imports.iter().filter(|(import, _)| !import.qualified);
        self.open.extend(unqualified.map(|&(_, imported)| imported));
        self.imports.insert(id, imports);
        if module.in_library {
            self.library.insert(id);
        }
        let in_library = module.in_library;
        module.ast.decls.retain(|decl| {
            let declared = declared(decl, id, in_library, sources);
            if matches!(decl.kind, DeclKind::Data(_)) && self.repeats(&declared[0].1) {
                return false;
            }
            for (space, global) in declared {
                let key = (space, global.binder.text.clone());
                self.definitions.entry(key).or_default().push(global);
            }
            true
        });
    }

    fn repeats(&self, data: &Global) -> bool {
        self.candidates(Space::Type, &data.binder.text)
            .iter()
            .any(|known| known.module != data.module && known.spelling == data.spelling)
    }

    fn candidates(&self, space: Space, text: &Text) -> &[Global] {
        let found = self.definitions.get(&(space, text.clone()));
        found.map_or(&[], Vec::as_slice)
    }

    /// A name of the hidden library, exported or not.
    pub(super) fn builtin(&self, space: Space, text: &str) -> Option<&Global> {
        self.builtins.get(&(space, text.into()))
    }

    /// Whether a translated name is one of the hidden library's.
    pub(super) fn is_builtin(&self, name: &Name) -> bool {
        let builtin = self.builtin(Space::Value, &name.text);
        builtin.is_some_and(|builtin| name.qualifier == Qualifier::Exact(builtin.binder.span.file))
    }

    pub(super) fn primitive(&self, name: &Name) -> Option<&Global> {
        let is_primitive =
            name.qualifier == Qualifier::None && self.primitives.contains(&name.text);
        self.builtin(Space::Value, &name.text)
            .filter(|_| is_primitive)
    }

    /// What the program or a `Gibbon.*` module defines under `name`, as seen from module `from`.
    pub(super) fn lookup(
        &self,
        from: ModuleId,
        space: Space,
        name: &Name,
    ) -> Result<Option<&Global>, Error> {
        let ranked: Vec<(Rank, &Global)> = (self.candidates(space, &name.text).iter())
            .filter_map(|global| Some((self.rank(from, name, global)?, global)))
            .collect();
        let nearest = ranked.iter().map(|&(rank, _)| rank).min();
        let mut best = ranked.iter().filter(|&&(rank, _)| Some(rank) == nearest);
        let Some(&(_, first)) = best.next() else {
            return Ok(None);
        };
        let differs =
            |other: &Global| other.module != first.module && other.spelling != first.spelling;
        match best.find(|(_, other)| differs(other)) {
            Some((_, other)) => Err(Error::Ambiguous {
                name: name.clone(),
                definitions: [first.binder.span, other.binder.span],
            }),
            None => Ok(Some(first)),
        }
    }

    fn rank(&self, from: ModuleId, name: &Name, global: &Global) -> Option<Rank> {
        let imports = self.imports.get(&from).map_or(&[][..], Vec::as_slice);
        let mut direct = (imports.iter())
            .filter(|(_, imported)| *imported == global.module)
            .map(|(import, _)| import);
        if let Qualifier::Written(written) = &name.qualifier {
            let is_named =
                |import: &Import| import.alias.as_ref().unwrap_or(&import.module.text) == written;
            if direct.any(is_named) {
                return Some(Rank::Imported);
            }
            // The named module may itself have imported the name.
            let mut named = imports.iter().filter(|(import, _)| is_named(import));
            let in_dialect = named.any(|(_, imported)| self.imports.contains_key(imported));
            return in_dialect.then_some(Rank::Elsewhere);
        }
        if global.module == from {
            return Some(Rank::Own);
        }
        let is_hidden = direct.clone().any(|import| hides(import, &name.text));
        let is_above = self.library.contains(&from) && !global.in_library;
        if is_hidden || is_above || !self.open.contains(&global.module) {
            return None;
        }
        Some(if global.in_library {
            Rank::Library
        } else if direct.any(|import| !import.qualified && lists(import, &name.text)) {
            Rank::Imported
        } else {
            Rank::Elsewhere
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Own,
    Imported,
    Elsewhere,
    Library,
}

fn hides(import: &Import, text: &Text) -> bool {
    matches!(&import.filter, ImportFilter::Hiding(entities) if names(entities, text))
}

fn lists(import: &Import, text: &Text) -> bool {
    !matches!(&import.filter, ImportFilter::Only(entities) if !names(entities, text))
}

fn names(entities: &[Entity], text: &Text) -> bool {
    (entities.iter()).any(|(Entity::Value(name) | Entity::Type(name, _))| name.text == *text)
}

/// Whether a top-level binding is evaluated again at every mention, and someone could tell.
pub(super) fn is_constant(function: &Function) -> bool {
    let [equation] = function.equations.as_slice() else {
        return false;
    };
    let is_inert = match equation.rhs.branches.as_slice() {
        [only] if only.guards.is_empty() => match &only.body.kind {
            ExprKind::Literal(literal) => !matches!(literal, Literal::String(_)),
            kind => matches!(kind, ExprKind::Lambda(..) | ExprKind::Con(_)),
        },
        _ => false,
    };
    equation.params.is_empty() && !is_inert
}

/// The names that a declaration gives a type `() -> t`.
fn takes_unit(decl: &Decl) -> Vec<&Text> {
    let (binders, scheme) = match &decl.kind {
        DeclKind::Signature(binders, scheme) => (binders.as_slice(), scheme),
        DeclKind::Primitive(primitive) => {
            (std::slice::from_ref(&primitive.name), &primitive.scheme)
        }
        _ => return Vec::new(),
    };
    let takes_unit = matches!(&scheme.ty.kind, TypeKind::Function { param, .. }
        if matches!(&param.kind, TypeKind::Tuple(components) if components.is_empty()));
    (binders.iter().filter(|_| takes_unit))
        .map(|binder| &binder.text)
        .collect()
}

/// What a top-level declaration defines. A data type comes before its constructors.
fn declared(
    decl: &Decl,
    module: ModuleId,
    in_library: bool,
    sources: &SourceMap,
) -> Vec<(Space, Global)> {
    let mut found: Vec<(&Ident, Kind)> = Vec::new();
    let mut extent = decl.span;
    match &decl.kind {
        DeclKind::Function(function) if is_constant(function) => {
            found.push((&function.name, Kind::Constant))
        }
        DeclKind::Function(function) => found.push((&function.name, Kind::Value)),
        DeclKind::Primitive(primitive) => found.push((&primitive.name, Kind::Value)),
        DeclKind::Pattern(pattern, _) => {
            found.extend(
                super::walk::binders(pattern)
                    .into_iter()
                    .map(|binder| (binder, Kind::Value)),
            );
        }
        DeclKind::Synonym(synonym) => {
            let arity = synonym.params.len();
            found.push((&synonym.name, Kind::Type { arity }));
        }
        DeclKind::Data(data) => {
            let arity = data.params.len();
            found.push((&data.name, Kind::Type { arity }));
            for constructor in &data.constructors {
                let labels = constructor.fields.iter().flat_map(|field| &field.label);
                let binders = std::iter::once(&constructor.name).chain(labels);
                found.extend(binders.map(|binder| (binder, Kind::Value)));
                extent = Span {
                    end: constructor.span.end,
                    ..decl.span
                };
            }
        }
        DeclKind::Class(class) => {
            let arity = class.params.len();
            found.push((&class.name, Kind::Type { arity }));
            for member in &class.decls {
                if let DeclKind::Signature(methods, _) = &member.kind {
                    found.extend(methods.iter().map(|method| (method, Kind::Value)));
                }
            }
        }
        _ => {}
    }
    let spelling: String = sources.text(extent).split_whitespace().collect();
    let describe = |(binder, kind): (&Ident, Kind)| {
        let space = if matches!(kind, Kind::Type { .. }) {
            Space::Type
        } else {
            Space::Value
        };
        let (binder, spelling) = (binder.clone(), spelling.clone());
        let labels = labels(decl, &binder);
        (
            space,
            Global {
                binder,
                kind,
                in_library,
                labels,
                module,
                spelling,
            },
        )
    };
    found.into_iter().map(describe).collect()
}

fn labels(decl: &Decl, constructor: &Ident) -> Vec<Text> {
    let DeclKind::Data(data) = &decl.kind else {
        return Vec::new();
    };
    (data.constructors.iter())
        .filter(|declared| declared.name.text == constructor.text)
        .flat_map(|declared| &declared.fields)
        .filter_map(|field| Some(field.label.as_ref()?.text.clone()))
        .collect()
}

//! Numbers every declaration, links the modules, and then resolves the types in declarations.

mod deriving;
mod instances;
mod names;
mod signatures;

use super::error::Error;
use super::scope::{Entity, Namespace, Space};
use super::{Declarations, Declared, Signature, Source};
use crate::ir::{Origin, Span};
use crate::load::{Language, ModuleId, Modules};
use crate::syntax::ast;
use crate::typed::{
    Class, ClassId, ConRef, Constructor, DataType, Field, Scheme, Type, TypeId, TypeVar, Value,
    ValueId, ValueKind,
};

/// A declaration that has been numbered, but whose types are still to be resolved.
enum Pending<'a> {
    Data(TypeId, &'a ast::Data),
    Class(ClassId, &'a ast::Class),
    Primitive(ValueId, &'a ast::Scheme),
}

/// Errors are left in the result, whose tables are then complete but not meaningful.
pub(crate) fn declare(modules: &Modules) -> Declarations<'_> {
    let files = modules.modules.iter_enumerated();
    let mut declarations = Declarations {
        program: Default::default(),
        values: Default::default(),
        defaults: Default::default(),
        modules,
        module_of_file: files.map(|(id, module)| (module.file, id)).collect(),
        scopes: Default::default(),
        wired: Default::default(),
        synonyms: Default::default(),
        fixities: Default::default(),
        narrow_defaults: Default::default(),
        type_mentions: Default::default(),
        has_overflowed: Default::default(),
        is_sound: false,
        diagnostics: Default::default(),
        errors: Default::default(),
    };
    declarations.add_builtins();
    let mut pending = Vec::new();
    for module in modules.modules.indices() {
        pending.extend(
            declarations
                .number(module)
                .into_iter()
                .map(|item| (module, item)),
        );
        declarations.link(module);
    }
    for (module, item) in &pending {
        declarations.resolve_declaration(*module, item);
    }
    for module in modules.modules.indices() {
        declarations.add_instances(module);
    }
    let data_types = pending.iter().filter_map(|(module, item)| match item {
        Pending::Data(id, data) => Some((*module, *id, *data)),
        _ => None,
    });
    declarations.add_derived_instances(&data_types.collect::<Vec<_>>());
    let is_sound = declarations.error_count() == 0;
    for module in modules.modules.indices() {
        declarations.resolve_signatures(module);
    }
    declarations.is_sound = is_sound && !declarations.has_overflowed.get();
    declarations.add_entry(modules.modules.last_idx());
    declarations
}

impl<'a> Declarations<'a> {
    /// Lists and `~`, which no module can declare.
    fn add_builtins(&mut self) {
        let first = ModuleId::new(0);
        let span = self.modules.modules[first].ast.name.span;
        let origin = |name: &str| Origin {
            module: "Prelude".to_owned(),
            name: name.to_owned(),
            qualifiers: Vec::new(),
            comment: Vec::new(),
            in_library: true,
            span,
        };
        let constructor = |name: &str, fields: Vec<Type>| Constructor {
            name: name.to_owned(),
            comment: Vec::new(),
            fields: fields
                .into_iter()
                .map(|ty| Field {
                    name: None,
                    ty,
                    strict: false,
                })
                .collect(),
            span,
        };
        let element = Type::var(TypeVar::new(0));
        let cons = constructor(":", vec![element.clone(), Type::list(element)]);
        self.program.types.push(DataType {
            origin: origin("List"),
            params: vec!["a".to_owned()],
            constructors: vec![constructor("[]", Vec::new()), cons],
            is_newtype: false,
            primitive: None,
        });
        self.program.classes.push(Class {
            origin: origin("~"),
            params: vec!["a".to_owned(), "b".to_owned()],
            superclasses: Vec::new(),
            dependencies: Vec::new(),
            methods: Vec::new(),
            instances: Default::default(),
        });
        let fixity = ast::Fixity {
            associativity: ast::Associativity::Right,
            precedence: 5,
        };
        self.fixities
            .insert(Entity::Constructor(ConRef::CONS), fixity);
    }

    fn add_entry(&mut self, root: ModuleId) {
        let loaded = &self.modules.modules[root];
        let header = &loaded.ast.name;
        let name = ast::Name::from(ast::Ident {
            text: "main".into(),
            span: header.span,
        });
        let is_main = header.text == "Main" && loaded.language == Language::Haskell;
        let own = self.scopes[root]
            .own
            .get(&(Space::Values, name.text.clone()))
            .copied();
        let imported = || {
            self.meanings(root, Space::Values, &name)
                .pop()
                .filter(|_| is_main)
        };
        let Some(Entity::Value(main)) = own.or_else(imported) else {
            let mut imports = loaded.ast.imports.iter();
            let is_blank =
                loaded.ast.decls.is_empty() && imports.all(|import| import.span == header.span);
            if is_main && (loaded.ast.has_header || is_blank) {
                self.error(header.span, Error::NoMain);
            }
            return;
        };
        let span = self.program.values[main].origin.span;
        let origin = self.origin(root, "entry", span, &[]);
        let entry = self.add_value(root, origin, ValueKind::Defined, Source::Entry(main));
        let scheme = Scheme {
            params: Vec::new(),
            context: Vec::new(),
            ty: Type::function(Type::unit(), Type::unit()),
        };
        self.values[entry].signature = Some(Signature {
            scheme,
            span,
            arrows: Vec::new(),
            scoped: 0,
        });
        self.program.entry = Some(entry);
    }

    /// The functions and constants that the root module exports, in the order of their declaration.
    pub(crate) fn root_exports(&self) -> Vec<ValueId> {
        self.bindings_in(&self.scopes[self.modules.modules.last_idx()].exports)
    }

    pub(crate) fn is_listed_by_root(&self, value: &str) -> bool {
        let root = &self.modules.modules[self.modules.modules.last_idx()];
        let mut listed = root.ast.exports.iter().flatten();
        listed.any(|export| matches!(export, ast::Export::Entity(ast::Entity::Value(name)) if name.text == value))
    }

    /// The functions and constants that the root module defines, in order.
    pub(crate) fn root_values(&self) -> Vec<ValueId> {
        self.bindings_in(&self.scopes[self.modules.modules.last_idx()].own)
    }

    fn bindings_in(&self, names: &Namespace) -> Vec<ValueId> {
        let mut values: Vec<_> = names
            .values()
            .filter_map(|entity| match *entity {
                Entity::Value(value) => Some(value),
                _ => None,
            })
            .filter(|&value| {
                matches!(
                    self.values[value].source,
                    Source::Function(..) | Source::Component { .. }
                )
            })
            .collect();
        values.sort_unstable();
        values
    }

    fn origin(&self, module: ModuleId, name: &str, span: Span, comment: &[String]) -> Origin {
        let module = &self.modules.modules[module];
        Origin {
            module: module.ast.name.text.to_string(),
            name: name.to_owned(),
            qualifiers: Vec::new(),
            comment: comment.to_vec(),
            in_library: module.in_library,
            span,
        }
    }

    fn add_value(
        &mut self,
        module: ModuleId,
        origin: Origin,
        kind: ValueKind,
        source: Source<'a>,
    ) -> ValueId {
        let loaded = &self.modules.modules[module];
        self.program.values.push(Value {
            origin,
            kind,
            inline: matches!(
                source,
                Source::Selector(..) | Source::Borrowed { .. } | Source::Defaulted { .. }
            ),
            eager: loaded.language == Language::Gibbon
                || (loaded.in_library && loaded.ast.name.text.starts_with("Gibbon.Builtin")),
        });
        self.values.push(Declared {
            signature: None,
            is_faulty: false,
            module,
            source,
        })
    }
}

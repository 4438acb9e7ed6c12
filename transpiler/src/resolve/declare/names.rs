//! Gives a number to everything that a module declares, and enters it under its name.

use std::borrow::Cow;
use std::rc::Rc;

use super::Pending;
use crate::ir::Scalar;
use crate::load::ModuleId;
use crate::resolve::body::binders;
use crate::resolve::error::Error;
use crate::resolve::scope::{Entity, Scope, Space};
use crate::resolve::types::arrows;
use crate::resolve::{Declarations, Source};
use crate::syntax::ast::{self, Decl, DeclKind, Ident};
use crate::typed::{
    Class, ClassId, ConRef, Constructor, DataType, Field, Method, Primitive, Type, TypeId, ValueId,
    ValueKind,
};

impl<'a> Declarations<'a> {
    pub(super) fn number(&mut self, module: ModuleId) -> Vec<Pending<'a>> {
        let loaded = &self.modules.modules[module];
        let name = loaded.ast.name.text.clone();
        let is_wired = loaded.in_library && name.starts_with("Base.");
        self.scopes.push(Scope {
            name,
            ..Scope::default()
        });
        let decls = &loaded.ast.decls;
        let pending = decls
            .iter()
            .filter_map(|decl| self.number_declaration(module, decl))
            .collect();
        self.attach_hints(module, decls);
        self.define_sequence_synonyms(module);
        if is_wired {
            for (key, &entity) in self.scopes[module].own.iter() {
                self.wired.insert(key.clone(), entity);
                if let Entity::Value(value) = entity {
                    self.program.wired.insert(key.1.to_string(), value);
                }
            }
        }
        pending
    }

    fn number_declaration(&mut self, module: ModuleId, decl: &'a Decl) -> Option<Pending<'a>> {
        match &decl.kind {
            DeclKind::Data(data) => {
                return Some(Pending::Data(self.number_data(module, data, decl), data));
            }
            DeclKind::Class(class) => {
                return Some(Pending::Class(
                    self.number_class(module, class, decl),
                    class,
                ));
            }
            DeclKind::Primitive(primitive) => {
                let kind = ValueKind::Primitive {
                    name: primitive.path.text.to_string(),
                    arity: arrows(&primitive.scheme.ty).len(),
                };
                let value = self.define_value(
                    module,
                    &primitive.name,
                    &decl.comment,
                    kind,
                    Source::Nowhere,
                );
                return Some(Pending::Primitive(value, &primitive.scheme));
            }
            DeclKind::Function(function) => {
                let source = Source::Function(Cow::Borrowed(function), None);
                self.define_value(
                    module,
                    &function.name,
                    &decl.comment,
                    ValueKind::Defined,
                    source,
                );
            }
            DeclKind::Pattern(pattern, rhs) => self.number_pattern(module, pattern, rhs, decl),
            DeclKind::Synonym(synonym) => {
                let id = self.synonyms.push((module, synonym));
                self.define(module, &synonym.name, Entity::Synonym(id));
            }
            DeclKind::Signature(..)
            | DeclKind::Fixity(..)
            | DeclKind::Inline(..)
            | DeclKind::Instance(_)
            | DeclKind::Deriving(..)
            | DeclKind::DefaultSignature(..)
            | DeclKind::Default(_) => {}
        }
        None
    }

    fn define(&mut self, module: ModuleId, name: &Ident, entity: Entity) {
        let own = Rc::make_mut(&mut self.scopes[module].own);
        let first = *own
            .entry((entity.space(), name.text.clone()))
            .or_insert(entity);
        if first != entity {
            let first = self.declaration_span(first);
            self.error(
                name.span,
                Error::Duplicate {
                    name: name.text.clone(),
                    first,
                },
            );
        }
    }

    fn define_value(
        &mut self,
        module: ModuleId,
        name: &Ident,
        comment: &[String],
        kind: ValueKind,
        source: Source<'a>,
    ) -> ValueId {
        let origin = self.origin(module, &name.text, name.span, comment);
        let value = self.add_value(module, origin, kind, source);
        self.define(module, name, Entity::Value(value));
        value
    }

    fn number_pattern(
        &mut self,
        module: ModuleId,
        pattern: &'a ast::Pattern,
        rhs: &'a ast::Rhs,
        decl: &Decl,
    ) {
        let names = binders(pattern);
        let joined: Vec<_> = names
            .iter()
            .map(|name| name.text.as_str())
            .chain(["parts"])
            .collect();
        let origin = self.origin(module, &joined.join("_"), pattern.span, &decl.comment);
        let whole = self.add_value(
            module,
            origin,
            ValueKind::Defined,
            Source::Pattern(pattern, rhs),
        );
        for (index, name) in names.iter().enumerate() {
            let source = Source::Component {
                whole,
                index,
                count: names.len(),
            };
            self.define_value(module, name, &[], ValueKind::Defined, source);
        }
    }

    fn number_data(&mut self, module: ModuleId, data: &ast::Data, decl: &Decl) -> TypeId {
        let origin = self.origin(module, &data.name.text, data.name.span, &decl.comment);
        let id = self.program.types.push(DataType {
            primitive: primitive(data).filter(|_| origin.in_library),
            origin,
            params: data
                .params
                .iter()
                .map(|param| param.text.to_string())
                .collect(),
            constructors: data.constructors.iter().map(untyped_constructor).collect(),
            is_newtype: data.is_newtype,
        });
        self.define(module, &data.name, Entity::Data(id));
        for (index, constructor) in data.constructors.iter().enumerate() {
            let con = ConRef { data: id, index };
            self.define(module, &constructor.name, Entity::Constructor(con));
            for (position, field) in constructor.fields.iter().enumerate() {
                if let Some(label) = &field.label {
                    self.number_field(module, label, con, position);
                }
            }
        }
        id
    }

    /// The constructors of one type share the selector of a label.
    fn number_field(&mut self, module: ModuleId, label: &Ident, con: ConRef, position: usize) {
        if let Some(Entity::Value(value)) = self.own(module, Space::Values, label)
            && let Source::Selector(data, places) = &mut self.values[value].source
            && *data == con.data
            && places.last().is_some_and(|&(last, _)| last != con)
        {
            return places.push((con, position));
        }
        let source = Source::Selector(con.data, vec![(con, position)]);
        self.define_value(module, label, &[], ValueKind::Defined, source);
    }

    fn number_class(&mut self, module: ModuleId, class: &ast::Class, decl: &Decl) -> ClassId {
        let id = self.program.classes.push(Class {
            origin: self.origin(module, &class.name.text, class.name.span, &decl.comment),
            params: class
                .params
                .iter()
                .map(|param| param.text.to_string())
                .collect(),
            superclasses: Vec::new(),
            dependencies: Vec::new(),
            methods: Vec::new(),
            instances: Default::default(),
        });
        self.define(module, &class.name, Entity::Class(id));
        for (index, (name, _)) in signatures(&class.decls).enumerate() {
            let kind = ValueKind::Method { class: id, index };
            let value = self.define_value(module, name, &[], kind, Source::Nowhere);
            self.program.classes[id].methods.push(Method {
                value,
                default: None,
            });
        }
        id
    }

    /// Records fixities and `INLINE` pragmas.
    fn attach_hints(&mut self, module: ModuleId, decls: &[Decl]) {
        for decl in decls {
            match &decl.kind {
                DeclKind::Class(class) => self.attach_hints(module, &class.decls),
                DeclKind::Fixity(fixity, names) => {
                    for name in names {
                        self.attach_fixity(module, name, *fixity);
                    }
                }
                DeclKind::Inline(ast::Inlining::Always, name) => {
                    if let Some(Entity::Value(value)) = self.own(module, Space::Values, name) {
                        self.program.values[value].inline = true;
                    }
                }
                _ => {}
            }
        }
    }

    /// One declaration serves both a constructor and a type of that name.
    fn attach_fixity(&mut self, module: ModuleId, name: &Ident, fixity: ast::Fixity) {
        let entities = [Space::Values, Space::Types].map(|space| self.own(module, space, name));
        let (span, name) = (name.span, name.text.clone());
        if entities == [None, None] {
            return self.error(span, Error::LoneFixity { name });
        }
        let mut entities = entities.into_iter().flatten();
        if entities.any(|entity| self.fixities.insert(entity, fixity).is_some()) {
            self.error(span, Error::DuplicateFixity { name });
        }
    }

    pub(super) fn own(&self, module: ModuleId, space: Space, name: &Ident) -> Option<Entity> {
        self.scopes[module]
            .own
            .get(&(space, name.text.clone()))
            .copied()
    }
}

/// Each name that has a signature among `decls`.
pub(super) fn signatures(decls: &[Decl]) -> impl Iterator<Item = (&Ident, &ast::Scheme)> {
    let signatures = decls.iter().filter_map(|decl| match &decl.kind {
        DeclKind::Signature(names, scheme) => Some(names.iter().map(move |name| (name, scheme))),
        _ => None,
    });
    signatures.flatten()
}

/// The types of the fields are filled in once all modules are linked.
fn untyped_constructor(constructor: &ast::Constructor) -> Constructor {
    let field = |field: &ast::Field| Field {
        name: field.label.as_ref().map(|label| label.text.to_string()),
        ty: Type::unit(),
        strict: field.strict,
    };
    Constructor {
        name: constructor.name.text.to_string(),
        comment: constructor.comment.clone(),
        fields: constructor.fields.iter().map(field).collect(),
        span: constructor.span,
    }
}

/// The built-in type that a declaration in the library stands for.
fn primitive(data: &ast::Data) -> Option<Primitive> {
    let scalar = match data.name.text.as_str() {
        "Bool" => Scalar::Bool,
        _ if !data.constructors.is_empty() => return None,
        "Integer" => return Some(Primitive::Integer),
        "Vector" => return Some(Primitive::Vector),
        "Char" => Scalar::Char,
        "Int8" => Scalar::I8,
        "Int16" => Scalar::I16,
        "Int32" => Scalar::I32,
        "Int" | "Int64" => Scalar::I64,
        "Word8" => Scalar::U8,
        "Word16" => Scalar::U16,
        "Word32" => Scalar::U32,
        "Word" | "Word64" => Scalar::U64,
        "Float" => Scalar::F32,
        "Double" => Scalar::F64,
        _ => return None,
    };
    Some(Primitive::Scalar(scalar))
}

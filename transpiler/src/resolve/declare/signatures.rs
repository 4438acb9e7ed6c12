//! The types of fields, methods and top-level values.

use std::borrow::Cow;

use super::Pending;
use super::names::signatures;
use crate::load::ModuleId;
use crate::resolve::error::Error;
use crate::resolve::scope::{Entity, Space};
use crate::resolve::types::Types;
use crate::resolve::{Declarations, Signature, Source};
use crate::syntax::ast::{self, DeclKind, Ident};
use crate::typed::{
    ClassId, Dependency, Head, Predicate, Scheme, Type, TypeId, TypeVar, ValueId, ValueKind,
};

impl<'a> Declarations<'a> {
    pub(super) fn resolve_declaration(&mut self, module: ModuleId, item: &Pending<'a>) {
        match *item {
            Pending::Data(id, data) => self.resolve_data(module, id, data),
            Pending::Class(id, class) => self.resolve_class(module, id, class),
            Pending::Primitive(value, scheme) => {
                self.values[value].signature = Some(Types::new(self, module).signature(scheme));
            }
        }
    }

    fn resolve_data(&mut self, module: ModuleId, id: TypeId, data: &ast::Data) {
        let mut types = Types::new(self, module);
        types.bind(&data.params);
        let written = || {
            data.constructors
                .iter()
                .flat_map(|constructor| &constructor.fields)
        };
        let resolved: Vec<_> = written().map(|field| types.ty(&field.ty)).collect();
        for (field, ty) in written().zip(&resolved) {
            if let Some(label) = &field.label {
                self.sign_selector(module, id, label, ty);
            }
        }
        let constructors = self.program.types[id].constructors.iter_mut();
        for (field, ty) in constructors
            .flat_map(|constructor| &mut constructor.fields)
            .zip(resolved)
        {
            field.ty = ty;
        }
    }

    fn sign_selector(&mut self, module: ModuleId, data: TypeId, label: &Ident, field: &Type) {
        let Some(Entity::Value(value)) = self.own(module, Space::Values, label) else {
            return;
        };
        if !matches!(self.values[value].source, Source::Selector(owner, _) if owner == data) {
            return;
        }
        let params = self.program.types[data].params.clone();
        let record = Type::new(Head::Data(data), Type::params(params.len()));
        let ty = Type::function(record, field.clone());
        if let Some(earlier) = &self.values[value].signature {
            if earlier.scheme.ty != ty {
                self.error(
                    label.span,
                    Error::FieldTypes {
                        name: label.text.clone(),
                        first: earlier.span,
                    },
                );
            }
            return;
        }
        self.values[value].signature = Some(Signature {
            scheme: Scheme {
                params,
                context: Vec::new(),
                ty,
            },
            span: label.span,
            arrows: Vec::new(),
            scoped: 0,
        });
    }

    fn resolve_class(&mut self, module: ModuleId, id: ClassId, class: &'a ast::Class) {
        let mut types = Types::new(self, module);
        types.bind(&class.params);
        self.program.classes[id].superclasses = types.context(&class.context);
        self.program.classes[id].dependencies = (class.dependencies.iter())
            .map(|dependency| Dependency {
                from: self.positions(&class.params, &dependency.from),
                to: self.positions(&class.params, &dependency.to),
            })
            .collect();
        if self.inherits_from_itself(id) {
            self.error(
                class.name.span,
                Error::CyclicClass {
                    name: class.name.text.clone(),
                },
            );
            self.program.classes[id].superclasses.clear();
        }
        for (index, (_, scheme)) in signatures(&class.decls).enumerate() {
            let value = self.program.classes[id].methods[index].value;
            self.values[value].signature = Some(self.method_signature(module, id, class, scheme));
        }
        for (index, decl, function) in self.method_bindings(id, &class.decls) {
            let method = self.program.classes[id].methods[index].value;
            let origin = self.origin(
                module,
                &function.name.text,
                function.name.span,
                &decl.comment,
            );
            let source = Source::Function(Cow::Borrowed(function), None);
            let default = self.add_value(module, origin, ValueKind::Defined, source);
            self.program.values[default].inline = self.program.values[method].inline;
            let narrower = class.decls.iter().find_map(|decl| match &decl.kind {
                DeclKind::DefaultSignature(name, scheme) if name.text == function.name.text => {
                    Some(scheme)
                }
                _ => None,
            });
            if let Some(scheme) = narrower {
                self.values[default].signature =
                    Some(self.method_signature(module, id, class, scheme));
                self.narrow_defaults.insert(method, default);
            } else {
                self.values[default].signature = self.values[method].signature.clone();
                self.program.classes[id].methods[index].default = Some(default);
            }
        }
    }

    fn method_signature(
        &self,
        module: ModuleId,
        id: ClassId,
        class: &ast::Class,
        scheme: &ast::Scheme,
    ) -> Signature {
        let count = class.params.len();
        let mut types = Types::new(self, module);
        types.bind(&class.params);
        let mut signature = types.signature(scheme);
        let own = Predicate {
            class: id,
            args: Type::params(count).collect(),
        };
        signature.scheme.context.insert(0, own);
        signature.scoped = if self.scopes_type_variables(module) {
            count
        } else {
            0
        };
        signature
    }

    fn positions(&self, params: &[Ident], names: &[Ident]) -> Vec<usize> {
        let position = |name: &Ident| {
            let position = params.iter().position(|param| param.text == name.text);
            if position.is_none() {
                self.error(
                    name.span,
                    Error::UnknownTypeVariable {
                        name: name.text.clone(),
                    },
                );
            }
            position
        };
        names.iter().filter_map(position).collect()
    }

    fn inherits_from_itself(&self, class: ClassId) -> bool {
        let mut reached = vec![class];
        let mut next = 0;
        while let Some(&current) = reached.get(next) {
            for parent in &self.program.classes[current].superclasses {
                if parent.class == class {
                    return true;
                }
                if !reached.contains(&parent.class) {
                    reached.push(parent.class);
                }
            }
            next += 1;
        }
        false
    }

    /// Also reads the module's `default` declaration, and checks its synonyms, used or not.
    pub(super) fn resolve_signatures(&mut self, module: ModuleId) {
        let loaded = &self.modules.modules[module];
        for (name, scheme) in signatures(&loaded.ast.decls) {
            self.sign(module, name, scheme);
        }
        for decl in &loaded.ast.decls {
            match &decl.kind {
                DeclKind::Default(types) => {
                    let types = Types::new(self, module).all(types);
                    self.defaults.insert(loaded.file, types);
                }
                DeclKind::Synonym(synonym) => drop(Types::new(self, module).synonym_body(synonym)),
                _ => {}
            }
        }
    }

    fn sign(&mut self, module: ModuleId, name: &Ident, scheme: &ast::Scheme) {
        let is_binding = |value: ValueId| {
            matches!(
                self.values[value].source,
                Source::Function(..) | Source::Component { .. }
            )
        };
        let value = match self.own(module, Space::Values, name) {
            Some(Entity::Value(value)) if is_binding(value) => value,
            _ => {
                let candidates = self.scopes[module]
                    .own
                    .keys()
                    .map(|(_, text)| text.clone())
                    .collect();
                return self.error(
                    name.span,
                    Error::LoneSignature {
                        name: name.text.clone(),
                        candidates,
                    },
                );
            }
        };
        if let Some(first) = &self.values[value].signature {
            return self.error(
                name.span,
                Error::DuplicateSignature {
                    name: name.text.clone(),
                    first: first.span,
                },
            );
        }
        let errors = self.error_count();
        let mut signature = Types::new(self, module).signature(scheme);
        if self.has_erred_since(errors) {
            let Scheme {
                params,
                context,
                ty,
            } = &mut signature.scheme;
            *ty = Type::var(TypeVar::new(params.len()));
            params.push("_".to_owned());
            context.clear();
            self.values[value].is_faulty = true;
        }
        self.values[value].signature = Some(signature);
    }
}

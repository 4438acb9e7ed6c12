//! Instances, and the types that their methods must have.

use std::borrow::Cow;

use super::names::signatures;
use crate::ir::Span;
use crate::load::ModuleId;
use crate::resolve::error::Error;
use crate::resolve::types::Types;
use crate::resolve::{Declarations, Signature, Source};
use crate::syntax::ast::{self, Decl, DeclKind};
use crate::typed::{
    ClassId, Dependency, Head, Instance, InstanceId, Predicate, Scheme, Type, TypeVar, ValueId,
    ValueKind,
};

/// The classes whose methods all have defaults, in terms of one another.
const CIRCULAR_DEFAULTS: [&str; 5] = ["Eq", "Ord", "Show", "Foldable", "Traversable"];

impl<'a> Declarations<'a> {
    pub(super) fn add_instances(&mut self, module: ModuleId) {
        for decl in &self.modules.modules[module].ast.decls {
            if let DeclKind::Instance(written) = &decl.kind
                && let Some(id) = self.add_written_head(module, written)
            {
                self.add_written_methods(module, id, &written.decls);
            }
        }
    }

    /// Adds an instance that has no methods yet.
    pub(super) fn add_written_head(
        &mut self,
        module: ModuleId,
        written: &ast::Instance,
    ) -> Option<InstanceId> {
        let mut types = Types::new(self, module);
        let errors = self.error_count();
        let mut heads = types.implicitly(|types| types.constraint(&written.head));
        let in_head = types.names().len();
        let context = types.implicitly(|types| types.context(&written.context));
        let (params, span) = (types.names().to_vec(), written.head.span);
        if self.has_erred_since(errors) {
            return None;
        }
        let head = heads
            .pop()
            .filter(|head| heads.is_empty() && head.class != ClassId::EQUALITY);
        let Some(head) = head else {
            self.error(
                span,
                Error::NotAClass {
                    name: written.head.class.text.clone(),
                },
            );
            return None;
        };
        let mentioned = |index| {
            index < in_head
                && head
                    .args
                    .iter()
                    .any(|arg| arg.mentions(TypeVar::new(index)))
        };
        if let Some(index) = (0..params.len()).find(|&index| !mentioned(index)) {
            self.error(
                span,
                Error::VariableOutsideHead {
                    name: params[index].as_str().into(),
                },
            );
            return None;
        }
        let id = self.add_head(params, context, head, span)?;
        let ast = &self.modules.modules[module].ast;
        self.program.instances[id].overlaps = written.overlaps
            || ast.has_extension("OverlappingInstances")
            || ast.has_extension("IncoherentInstances");
        Some(id)
    }

    pub(super) fn add_head(
        &mut self,
        params: Vec<String>,
        context: Vec<Predicate>,
        head: Predicate,
        span: Span,
    ) -> Option<InstanceId> {
        let class = head.class;
        let methods = vec![None; self.program.classes[class].methods.len()];
        let instance = Instance {
            params,
            context,
            head,
            methods,
            overlaps: false,
            span,
        };
        if !self.check_coherence(&instance) {
            return None;
        }
        let key = instance.head.args.last().and_then(Type::constructor);
        let id = self.program.instances.push(instance);
        self.program.classes[class]
            .instances
            .entry(key)
            .or_default()
            .push(id);
        Some(id)
    }

    /// Reports an instance that repeats or contradicts an earlier one, and gives false for it.
    fn check_coherence(&self, new: &Instance) -> bool {
        let class = &self.program.classes[new.head.class];
        let name = || class.origin.name.as_str().into();
        let same = |other: &&Instance| {
            other.matching(&new.head.args).is_some() && new.matching(&other.head.args).is_some()
        };
        let mut candidates = class
            .candidates(&new.head.args)
            .map(|id| &self.program.instances[id]);
        if let Some(other) = candidates.find(same) {
            let (first, last) = (other.span.min(new.span), other.span.max(new.span));
            match [first, last].map(|span| self.module_at(span).in_library) {
                [true, _] => self.error(
                    last,
                    Error::DuplicateInstance {
                        class: name(),
                        other: None,
                    },
                ),
                [_, true] => self.error(
                    first,
                    Error::DuplicateInstance {
                        class: name(),
                        other: None,
                    },
                ),
                _ => self.error(
                    first,
                    Error::DuplicateInstance {
                        class: name(),
                        other: Some(last),
                    },
                ),
            }
            return false;
        }
        for dependency in &class.dependencies {
            let mut others = class
                .instances
                .values()
                .flatten()
                .map(|&id| &self.program.instances[id]);
            if let Some(other) = others.find(|other| {
                contradicts(other, new, dependency) || contradicts(new, other, dependency)
            }) {
                self.error(
                    other.span,
                    Error::BrokenDependency {
                        class: name(),
                        other: new.span,
                    },
                );
                return false;
            }
        }
        true
    }

    fn add_written_methods(&mut self, module: ModuleId, id: InstanceId, decls: &'a [Decl]) {
        let class = self.program.instances[id].head.class;
        for (index, decl, function) in self.method_bindings(class, decls) {
            let name = &function.name;
            let written = signatures(decls).find(|(signed, _)| signed.text == name.text);
            let source =
                Source::Function(Cow::Borrowed(function), written.map(|(_, scheme)| scheme));
            let value = self.add_method(module, id, index, name.span, source);
            self.program.values[value].origin.comment = decl.comment.clone();
            self.program.values[value].inline = decls.iter().any(|decl| {
                matches!(&decl.kind, DeclKind::Inline(ast::Inlining::Always, hinted) if hinted.text == name.text)
            });
        }
        self.add_narrow_defaults(module, id);
        if !self.modules.modules[module].in_library {
            self.warn_of_missing_methods(&self.program.instances[id], decls.is_empty());
        }
    }

    pub(super) fn add_narrow_defaults(&mut self, module: ModuleId, instance: InstanceId) {
        for index in 0..self.program.instances[instance].methods.len() {
            let Instance {
                head,
                methods,
                span,
                ..
            } = &self.program.instances[instance];
            let method = self.program.classes[head.class].methods[index].value;
            if let (None, Some(&default)) = (methods[index], self.narrow_defaults.get(&method)) {
                self.add_method(
                    module,
                    instance,
                    index,
                    *span,
                    Source::Defaulted { instance, default },
                );
            }
        }
    }

    fn warn_of_missing_methods(&self, instance: &Instance, is_empty: bool) {
        let methods = self.program.classes[instance.head.class]
            .methods
            .iter()
            .zip(&instance.methods);
        let names: Vec<_> = methods
            .filter(|(method, given)| given.or(method.default).is_none())
            .map(|(method, _)| {
                self.program.values[method.value]
                    .origin
                    .name
                    .as_str()
                    .into()
            })
            .collect();
        let class = &self.program.classes[instance.head.class].origin;
        let is_circular = class.in_library && CIRCULAR_DEFAULTS.contains(&class.name.as_str());
        if !names.is_empty() {
            self.error(instance.span, Error::MissingMethods { names });
        } else if is_circular && is_empty {
            self.error(instance.span, Error::NoMethods);
        }
    }

    /// The functions in a class or instance, each with the position of the method that it defines.
    pub(super) fn method_bindings<'d>(
        &self,
        class: ClassId,
        decls: &'d [Decl],
    ) -> Vec<(usize, &'d Decl, &'d ast::Function)> {
        let mut bindings: Vec<(usize, &Decl, &ast::Function)> = Vec::new();
        for decl in decls {
            if let DeclKind::Pattern(pattern, _) = &decl.kind {
                self.error(pattern.span, Error::PatternAsMethod);
            }
            if let DeclKind::Function(function) = &decl.kind
                && let Some(index) = self.method_position(class, &function.name)
            {
                if let Some((_, _, first)) = bindings.iter().find(|(other, ..)| *other == index) {
                    let (name, first) = (first.name.text.clone(), first.name.span);
                    self.error(
                        first,
                        Error::Conflicting {
                            name,
                            again: function.name.span,
                        },
                    );
                }
                bindings.push((index, decl, function));
            }
        }
        bindings
    }

    pub(super) fn method_position(&self, class: ClassId, name: &ast::Ident) -> Option<usize> {
        let class = &self.program.classes[class];
        let names = || {
            class
                .methods
                .iter()
                .map(|method| self.program.values[method.value].origin.name.as_str())
        };
        let position = names().position(|method| method == name.text);
        if position.is_none() {
            let error = Error::NotAMember {
                parent: class.origin.name.as_str().into(),
                name: name.text.clone(),
                candidates: names().map(Into::into).collect(),
            };
            self.error(name.span, error);
        }
        position
    }

    pub(super) fn add_method(
        &mut self,
        module: ModuleId,
        id: InstanceId,
        index: usize,
        span: Span,
        source: Source<'a>,
    ) -> ValueId {
        let instance = &self.program.instances[id];
        let method = self.program.classes[instance.head.class].methods[index].value;
        let mut origin = self.origin(module, &self.program.values[method].origin.name, span, &[]);
        origin.qualifiers = instance
            .head
            .args
            .last()
            .and_then(|ty| self.head_name(ty))
            .into_iter()
            .collect();
        let signature = self.values[method]
            .signature
            .as_ref()
            .map(|general| Signature {
                scheme: specialise(&general.scheme, instance),
                span: instance.span,
                arrows: general.arrows.clone(),
                scoped: if self.scopes_type_variables(module)
                    || matches!(source, Source::Function(_, Some(_)))
                {
                    instance.params.len()
                } else {
                    0
                },
            });
        let value = self.add_value(module, origin, ValueKind::Defined, source);
        self.values[value].signature = signature;
        self.program.instances[id].methods[index] = Some(value);
        value
    }

    fn head_name(&self, ty: &Type) -> Option<String> {
        Some(match ty.head {
            Head::Var(_) => return None,
            Head::Data(data) => self.program.types[data].origin.name.clone(),
            Head::Function => "Function".to_owned(),
            Head::Tuple(0) => "Unit".to_owned(),
            Head::Tuple(_) => "Tuple".to_owned(),
        })
    }
}

/// The type of a method in an instance: over the instance's variables, then the method's own.
fn specialise(method: &Scheme, instance: &Instance) -> Scheme {
    let mut params = instance.params.clone();
    let mut args = instance.head.args.clone();
    for name in &method.params[args.len()..] {
        args.push(Type::var(TypeVar::new(params.len())));
        let mut name = name.clone();
        while params.contains(&name) {
            name.push('\'');
        }
        params.push(name);
    }
    let own_context = method.context[1..]
        .iter()
        .map(|predicate| predicate.instantiate(&args));
    Scheme {
        params,
        context: instance
            .context
            .iter()
            .cloned()
            .chain(own_context)
            .collect(),
        ty: method.ty.instantiate(&args),
    }
}

/// Whether `general` covers the determining arguments of `specific`, but determines other types.
fn contradicts(general: &Instance, specific: &Instance, dependency: &Dependency) -> bool {
    let mut bound = vec![None; general.params.len()];
    let mut matches =
        |&at: &usize| general.head.args[at].matches(&specific.head.args[at], &mut bound);
    let is_settled = |&at: &usize| specific.head.args[at].constructor().is_some();
    dependency.from.iter().all(&mut matches)
        && !dependency
            .to
            .iter()
            .filter(|at| is_settled(at))
            .all(matches)
}

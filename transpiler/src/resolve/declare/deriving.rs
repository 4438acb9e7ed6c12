//! Derived instances: their heads, their contexts, and where their methods come from.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derive;
use crate::load::ModuleId;
use crate::resolve::error::Error;
use crate::resolve::scope::{Entity, Space};
use crate::resolve::types::Types;
use crate::resolve::{Declarations, Source};
use crate::syntax::ast::{self, DeclKind, Strategy};
use crate::typed::{ClassId, Head, InstanceId, Predicate, Program, Type, TypeId, TypeVar};

/// A context that grows past this many constraints never settles.
const MAX_CONSTRAINTS: usize = 200;

struct Derived<'a> {
    module: ModuleId,
    instance: InstanceId,
    data: TypeId,
    written: &'a ast::Data,
    /// Never `Unspecified`.
    strategy: Strategy,
}

impl<'a> Declarations<'a> {
    pub(super) fn add_derived_instances(&mut self, types: &[(ModuleId, TypeId, &'a ast::Data)]) {
        let standalone = self.standalone_heads(types);
        let mut attached = Vec::new();
        for &(module, data, written) in types {
            for clause in &written.deriving {
                let instance = self.attached_head(module, data, written, &clause.class);
                attached.extend(
                    instance.and_then(|id| self.plan(module, id, data, written, clause.strategy)),
                );
            }
        }
        self.infer_contexts(&attached);
        for derived in standalone.iter().chain(&attached) {
            match derived.strategy {
                Strategy::Stock => self.add_stock_methods(derived),
                Strategy::Newtype => self.add_borrowed_methods(derived),
                Strategy::AnyClass | Strategy::Unspecified => {
                    self.add_narrow_defaults(derived.module, derived.instance)
                }
            }
        }
    }

    fn standalone_heads(
        &mut self,
        types: &[(ModuleId, TypeId, &'a ast::Data)],
    ) -> Vec<Derived<'a>> {
        let by_head: FxHashMap<_, _> = types
            .iter()
            .map(|&(_, id, data)| (Head::Data(id), (id, data)))
            .collect();
        let mut derived = Vec::new();
        for (module, loaded) in self.modules.modules.iter_enumerated() {
            for decl in &loaded.ast.decls {
                if let DeclKind::Deriving(strategy, written) = &decl.kind
                    && let Some(id) = self.add_written_head(module, written)
                {
                    let subject = self.program.instances[id].head.args.last();
                    match subject.and_then(|ty| by_head.get(&ty.head)) {
                        Some(&(data, written)) => {
                            derived.extend(self.plan(module, id, data, written, *strategy))
                        }
                        None => self.error(written.head.span, Error::DerivingForNoData),
                    }
                }
            }
        }
        derived
    }

    /// The instance for one class of a `deriving` clause, with no context yet.
    fn attached_head(
        &mut self,
        module: ModuleId,
        data: TypeId,
        written: &ast::Data,
        class: &ast::Constraint,
    ) -> Option<InstanceId> {
        let mut types = Types::new(self, module);
        types.bind(&written.params);
        let mut args = types.implicitly(|types| types.all(&class.args));
        args.push(Type::unit());
        let mut head = types.predicates(&class.class, args).pop()?;
        let dropped = self.subject_arity(head.class);
        let kept = written.params.len().checked_sub(dropped).filter(|&kept| {
            let uses = |index| {
                head.args
                    .iter()
                    .any(|arg| arg.mentions(TypeVar::new(index)))
            };
            !(kept..written.params.len()).any(uses)
        });
        let Some(kept) = kept else {
            let (class_name, data) = (class.class.text.clone(), written.name.text.clone());
            self.error(
                class.span,
                Error::DerivingKind {
                    class: class_name,
                    data,
                },
            );
            return None;
        };
        // The clause's own variables, as in `MonadError e`, follow those that are kept.
        let params = [
            &types.names()[..kept],
            &types.names()[written.params.len()..],
        ]
        .concat();
        let renumbered = |var: TypeVar| {
            (var.index() >= written.params.len())
                .then(|| Type::var(TypeVar::new(var.index() - dropped)))
        };
        head = head.map(|arg| arg.substitute(&renumbered));
        head.args.pop();
        head.args
            .push(Type::new(Head::Data(data), Type::params(kept)));
        self.add_head(params, Vec::new(), head, class.span)
    }

    /// How many arguments the last parameter of a class takes.
    fn subject_arity(&self, class: ClassId) -> usize {
        let class = &self.program.classes[class];
        let subject = TypeVar::new(class.params.len().saturating_sub(1));
        let signatures = class
            .methods
            .iter()
            .filter_map(|method| self.values[method.value].signature.as_ref());
        let from_methods =
            signatures.map(|signature| arguments_given(&signature.scheme.ty, subject));
        let inherited = (class.superclasses.iter())
            .filter(|parent| parent.args.last().and_then(Type::as_var) == Some(subject))
            .map(|parent| self.subject_arity(parent.class));
        from_methods.chain(inherited).max().unwrap_or(0)
    }

    fn plan(
        &self,
        module: ModuleId,
        instance: InstanceId,
        data: TypeId,
        written: &'a ast::Data,
        asked: Strategy,
    ) -> Option<Derived<'a>> {
        let class = &self.program.classes[self.program.instances[instance].head.class];
        let name = class.origin.name.as_str();
        let is_stock = class.origin.in_library && derive::is_stock(name);
        let any_class = self.modules.modules[module]
            .ast
            .has_extension("DeriveAnyClass");
        let strategy = match asked {
            Strategy::Unspecified if class.methods.is_empty() => Strategy::AnyClass,
            Strategy::Unspecified if is_stock && !(written.is_newtype && name == "Enum") => {
                Strategy::Stock
            }
            Strategy::Unspecified
                if any_class
                    && !is_stock
                    && (!written.is_newtype
                        || class.methods.iter().all(|method| {
                            method.default.is_some()
                                || self.narrow_defaults.contains_key(&method.value)
                        })) =>
            {
                Strategy::AnyClass
            }
            Strategy::Unspecified => Strategy::Newtype,
            asked => asked,
        };
        let possible = match strategy {
            Strategy::Stock => is_stock,
            Strategy::Newtype => self.wrapped_head(instance).is_some(),
            Strategy::AnyClass | Strategy::Unspecified => true,
        };
        if !possible {
            let error = Error::Underivable {
                class: name.into(),
                data: written.name.text.clone(),
                is_newtype: written.is_newtype,
            };
            self.error(self.program.instances[instance].span, error);
        }
        possible.then_some(Derived {
            module,
            instance,
            data,
            written,
            strategy,
        })
    }

    /// The head of an instance for a newtype, with the type that it wraps in its place.
    pub(in crate::resolve) fn wrapped_head(&self, instance: InstanceId) -> Option<Predicate> {
        let mut head = self.program.instances[instance].head.clone();
        let subject = head.args.pop()?;
        let Head::Data(data) = subject.head else {
            return None;
        };
        let data = Some(&self.program.types[data]).filter(|data| data.is_newtype)?;
        let mut wrapped = data.constructors[0].fields[0].ty.clone();
        for dropped in (subject.args.len()..data.params.len())
            .rev()
            .map(TypeVar::new)
        {
            let (last, rest) = wrapped.args.split_last()?;
            let shorter = Type::new(wrapped.head, rest.iter().cloned());
            if last.as_var() != Some(dropped) || shorter.mentions(dropped) {
                return None;
            }
            wrapped = shorter;
        }
        head.args.push(wrapped.instantiate(&subject.args));
        Some(head)
    }

    /// Starts from empty contexts and adds to them until each covers what its methods need.
    /// A missing instance is left for the check of the methods to find.
    fn infer_contexts(&mut self, derived: &[Derived<'a>]) {
        let polymorphic = derived
            .iter()
            .filter(|derived| !self.program.instances[derived.instance].params.is_empty());
        let needs: Vec<_> = polymorphic
            .map(|derived| (derived.instance, self.needs(derived)))
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (instance, needs) in &needs {
                let found = constraints_on_variables(&self.program, needs.clone());
                let context = &mut self.program.instances[*instance].context;
                for predicate in found {
                    if !context.contains(&predicate) && context.len() < MAX_CONSTRAINTS {
                        context.push(predicate);
                        changed = true;
                    }
                }
            }
        }
    }

    /// The instances that the methods of a derived instance use.
    fn needs(&self, derived: &Derived<'a>) -> Vec<Predicate> {
        let instance = &self.program.instances[derived.instance];
        let class = instance.head.class;
        let data = &self.program.types[derived.data];
        let fields = data
            .constructors
            .iter()
            .flat_map(|constructor| &constructor.fields);
        let mut subjects = Vec::new();
        match derived.strategy {
            Strategy::Newtype => return self.wrapped_head(derived.instance).into_iter().collect(),
            Strategy::Stock if instance.params.len() == data.params.len() => {
                subjects.extend(fields.map(|field| field.ty.clone()));
            }
            Strategy::Stock => {
                let element = TypeVar::new(instance.params.len());
                fields.for_each(|field| containers(&field.ty, element, &mut subjects));
            }
            Strategy::AnyClass | Strategy::Unspecified => {}
        }
        subjects
            .into_iter()
            .map(|ty| Predicate {
                class,
                args: vec![ty],
            })
            .collect()
    }

    fn add_stock_methods(&mut self, derived: &Derived<'a>) {
        let instance = &self.program.instances[derived.instance];
        let (class, span) = (instance.head.class, instance.span);
        let home = self.module_of_file[&derived.written.name.span.file];
        let fixity = |name: &ast::Ident| {
            let entity: Option<Entity> = self.own(home, Space::Values, name);
            entity
                .and_then(|entity| self.fixities.get(&entity).copied())
                .unwrap_or_default()
        };
        let name = &self.program.classes[class].origin.name;
        let resolved = &self.program.types[derived.data];
        let decls = match derive::methods(name, derived.written, resolved, &fixity, span) {
            Ok(decls) => decls,
            Err(diagnostic) => return self.report(diagnostic),
        };
        for decl in decls {
            if let DeclKind::Function(function) = decl.kind
                && let Some(index) = self.method_position(class, &function.name)
            {
                let source = Source::Function(Cow::Owned(function), None);
                self.add_method(derived.module, derived.instance, index, span, source);
            }
        }
    }

    fn add_borrowed_methods(&mut self, derived: &Derived<'a>) {
        let (instance, span) = (
            derived.instance,
            self.program.instances[derived.instance].span,
        );
        let class = self.program.instances[instance].head.class;
        let subject = TypeVar::new(self.program.classes[class].params.len() - 1);
        for index in 0..self.program.classes[class].methods.len() {
            let method = &self.program.classes[class].methods[index];
            let signature = self.values[method.value].signature.as_ref();
            if signature.is_some_and(|signature| self.is_convertible(&signature.scheme.ty, subject))
            {
                let source = Source::Borrowed {
                    instance,
                    method: method.value,
                };
                self.add_method(derived.module, instance, index, span, source);
            } else if method.default.is_none() {
                let method = self.program.values[method.value]
                    .origin
                    .name
                    .as_str()
                    .into();
                self.error(span, Error::UnborrowableMethod { method });
            }
        }
    }
}

/// The most arguments that `var` is applied to within `ty`.
fn arguments_given(ty: &Type, var: TypeVar) -> usize {
    let here = if ty.head == Head::Var(var) {
        ty.args.len()
    } else {
        0
    };
    ty.args
        .iter()
        .map(|arg| arguments_given(arg, var))
        .fold(here, usize::max)
}

/// Collects the type constructors that `fmap` must pass through to reach `element` in `ty`.
fn containers(ty: &Type, element: TypeVar, found: &mut Vec<Type>) {
    if matches!(ty.head, Head::Tuple(_) | Head::Function) {
        ty.args
            .iter()
            .for_each(|arg| containers(arg, element, found));
    } else if let Some((last, rest)) = ty.args.split_last()
        && last.mentions(element)
    {
        found.push(Type::new(ty.head, rest.iter().cloned()));
        containers(last, element, found);
    }
}

/// Reduces constraints by the instances, and keeps those that only a caller can meet.
fn constraints_on_variables(program: &Program, mut pending: Vec<Predicate>) -> Vec<Predicate> {
    let limit = pending.len() + 10 * MAX_CONSTRAINTS;
    let mut seen = FxHashSet::default();
    let mut kept = Vec::new();
    while let Some(predicate) = pending.pop().filter(|_| seen.len() < limit) {
        if predicate.args.iter().any(Type::is_too_large) || !seen.insert(predicate.clone()) {
            continue;
        }
        match program.instance(predicate.class, &predicate.args) {
            Some((instance, args)) => {
                pending.extend(instance.context.iter().map(|need| need.instantiate(&args)))
            }
            None if predicate.args.last().is_some_and(is_made_of_variables) => kept.push(predicate),
            None => {}
        }
    }
    kept
}

/// `a` or `f a`. There are finitely many such types, so contexts made of them settle.
fn is_made_of_variables(ty: &Type) -> bool {
    ty.constructor().is_none() && ty.args.iter().all(|arg| arg.as_var().is_some())
}

//! Checks that type constructors get the right number of arguments.
//!
//! A kind is written as a type, with `()` for the kind of values, so that one unifier serves both.

use rustc_hash::FxHashMap;

use super::error::KindError;
use super::unify::{Slot, Table};
use crate::ir::{FileId, Span};
use crate::resolve::tree::Annotation;
use crate::resolve::{Declarations, Signature};
use crate::typed::{ClassId, Head, Predicate, Scheme, Type, TypeId, TypeVar};

/// The kinds of the declared types and classes. A class is like a type with the same parameters.
#[derive(Default)]
pub(super) struct Kinds {
    known: FxHashMap<Owner, Kind>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Data(TypeId),
    Class(ClassId),
}

/// Any kinds may stand for the variables below `free`, which belong to phantom parameters.
struct Kind {
    free: usize,
    kind: Type,
}

struct Inference<'k> {
    declarations: &'k Declarations<'k>,
    kinds: &'k Kinds,
    table: Table,
    /// The declarations whose kinds are being inferred, with the kinds of their parameters.
    open: FxHashMap<Owner, Vec<Type>>,
    variables: FxHashMap<TypeVar, Type>,
    failed: bool,
}

impl Kinds {
    /// Infers the kinds of all declarations, a module at a time, and checks the user's signatures.
    pub(super) fn infer(declarations: &Declarations<'_>) -> Kinds {
        let mut kinds = Kinds::default();
        if !declarations.is_sound {
            return kinds;
        }
        let errors = declarations.error_count();
        let program = &declarations.program;
        let types = program
            .types
            .iter_enumerated()
            .map(|(id, data)| (Owner::Data(id), data.origin.span.file, data.params.len()));
        let classes = program
            .classes
            .iter_enumerated()
            .map(|(id, class)| (Owner::Class(id), class.origin.span.file, class.params.len()));
        let mut by_file: FxHashMap<FileId, Vec<_>> = FxHashMap::default();
        for (owner, file, arity) in types.chain(classes) {
            by_file.entry(file).or_default().push((owner, arity));
        }
        for owners in declarations.files().filter_map(|file| by_file.get(&file)) {
            let inferred = Inference::new(declarations, &kinds).declarations(owners);
            kinds.known.extend(inferred);
        }
        // Those of selectors and methods would only repeat an error.
        if !declarations.has_erred_since(errors) {
            Inference::new(declarations, &kinds).signatures();
        }
        kinds
    }

    /// Reports the errors and gives false if a type in the body under a signature is ill-kinded.
    pub(super) fn check_annotations(
        &self,
        declarations: &Declarations<'_>,
        signature: Option<&Signature>,
        annotations: &[(Vec<Predicate>, Annotation)],
    ) -> bool {
        let mut inference = Inference::new(declarations, self);
        if let Some(signature) = signature.filter(|_| !annotations.is_empty()) {
            inference.scheme(&signature.scheme, signature.span);
        }
        for (context, Annotation { ty, span }) in annotations {
            inference.context(context, *span);
            inference.value_type(ty, *span);
        }
        !inference.failed
    }

    /// Reports the error and gives false unless values can have this type.
    pub(super) fn check_type(
        &self,
        declarations: &Declarations<'_>,
        ty: &Type,
        span: Span,
    ) -> bool {
        let mut inference = Inference::new(declarations, self);
        inference.value_type(ty, span);
        !inference.failed
    }
}

impl<'k> Inference<'k> {
    fn new(declarations: &'k Declarations<'k>, kinds: &'k Kinds) -> Inference<'k> {
        Inference {
            declarations,
            kinds,
            table: Table::default(),
            open: FxHashMap::default(),
            variables: FxHashMap::default(),
            failed: false,
        }
    }

    fn fresh(&mut self) -> Type {
        Type::var(self.table.add(Slot::Unknown(0)))
    }

    fn declarations(mut self, owners: &[(Owner, usize)]) -> Vec<(Owner, Kind)> {
        for &(owner, arity) in owners {
            let params = (0..arity).map(|_| self.fresh()).collect();
            self.open.insert(owner, params);
        }
        for &(owner, _) in owners {
            self.declaration(owner);
        }
        owners
            .iter()
            .map(|&(owner, _)| (owner, self.close(owner)))
            .collect()
    }

    fn declaration(&mut self, owner: Owner) {
        let program = &self.declarations.program;
        let params: FxHashMap<_, _> = (0..)
            .map(TypeVar::new)
            .zip(self.open[&owner].clone())
            .collect();
        self.variables.clone_from(&params);
        match owner {
            Owner::Data(data) => {
                for constructor in &program.types[data].constructors {
                    constructor
                        .fields
                        .iter()
                        .for_each(|field| self.value_type(&field.ty, constructor.span));
                }
                if program.types[data].primitive.is_some() {
                    Type::params(params.len())
                        .for_each(|param| self.value_type(&param, program.types[data].origin.span));
                }
            }
            Owner::Class(class) => {
                let class = &program.classes[class];
                self.context(&class.superclasses, class.origin.span);
                for signature in class
                    .methods
                    .iter()
                    .filter_map(|method| self.declarations.values[method.value].signature.as_ref())
                {
                    self.variables.clone_from(&params);
                    self.scheme(&signature.scheme, signature.span);
                }
            }
        }
    }

    fn close(&mut self, owner: Owner) -> Kind {
        let kind = self.kind_of(owner);
        let mut free = indexmap::IndexSet::new();
        self.table.unknowns(&kind, &mut free);
        let number = |var| Some(Type::var(TypeVar::new(free.get_index_of(&var)?)));
        Kind {
            free: free.len(),
            kind: self.table.resolve(&kind).substitute(&number),
        }
    }

    fn signatures(mut self) {
        let declarations = self.declarations;
        let is_users = |span| !declarations.module_at(span).in_library;
        for synonym in declarations
            .synonyms()
            .iter()
            .filter(|synonym| !synonym.in_library)
        {
            self.variables.clear();
            let any = self.fresh();
            let outcome = self.check(&synonym.ty, &any);
            self.report(outcome, synonym.span);
        }
        for instance in declarations
            .program
            .instances
            .iter()
            .filter(|instance| is_users(instance.span))
        {
            self.variables.clear();
            self.context(std::slice::from_ref(&instance.head), instance.span);
            self.context(&instance.context, instance.span);
        }
        // The types of the methods of an ill-kinded instance would only repeat its error.
        let signatures = declarations
            .values
            .iter()
            .filter_map(|value| value.signature.as_ref());
        for signature in signatures
            .filter(|signature| !self.failed && is_users(signature.span))
            .collect::<Vec<_>>()
        {
            self.variables.clear();
            self.scheme(&signature.scheme, signature.span);
        }
    }

    fn scheme(&mut self, scheme: &Scheme, span: Span) {
        self.context(&scheme.context, span);
        self.value_type(&scheme.ty, span);
    }

    fn context(&mut self, context: &[Predicate], span: Span) {
        for Predicate { class, args } in context {
            let kind = self.kind_of(Owner::Class(*class));
            let name = &self.declarations.program.classes[*class].origin.name;
            let outcome = self.applied(Some((name, None)), kind, args, &Type::unit());
            self.report(outcome, span);
        }
    }

    fn value_type(&mut self, ty: &Type, span: Span) {
        let outcome = self.check(ty, &Type::unit());
        self.report(outcome, span);
    }

    fn report(&mut self, outcome: Result<(), KindError>, span: Span) {
        if let Err(error) = outcome {
            self.failed = true;
            let mention = match error {
                KindError::Arguments {
                    data: Some(data),
                    given,
                    ..
                } => self.declarations.type_mention(span, data, given),
                _ => None,
            };
            self.declarations.report(error.at(mention.unwrap_or(span)));
        }
    }

    fn kind_of(&mut self, owner: Owner) -> Type {
        if let Some(params) = self.open.get(&owner) {
            return Type::curried(params.iter().cloned(), Type::unit());
        }
        let Kind { free, kind } = &self.kinds.known[&owner];
        kind.instantiate(&(0..*free).map(|_| self.fresh()).collect::<Vec<_>>())
    }

    fn check(&mut self, ty: &Type, expected: &Type) -> Result<(), KindError> {
        let simple = |arity| Type::curried(std::iter::repeat_n(Type::unit(), arity), Type::unit());
        let (name, kind) = match ty.head {
            Head::Function => ("(->)", simple(2)),
            Head::Tuple(width) => (if width == 0 { "()" } else { "(,)" }, simple(width)),
            Head::Data(TypeId::LIST) => ("[]", simple(1)),
            Head::Data(data) => (
                self.declarations.program.types[data].origin.name.as_str(),
                self.kind_of(Owner::Data(data)),
            ),
            Head::Var(var) => {
                let fresh = self.fresh();
                let kind = self.variables.entry(var).or_insert(fresh).clone();
                return self.applied(None, kind, &ty.args, expected);
            }
        };
        let data = match ty.head {
            Head::Data(data) => Some(data),
            _ => None,
        };
        self.applied(Some((name, data)), kind, &ty.args, expected)
    }

    fn applied(
        &mut self,
        name: Option<(&str, Option<TypeId>)>,
        mut kind: Type,
        args: &[Type],
        expected: &Type,
    ) -> Result<(), KindError> {
        let whole = kind.clone();
        let mut fits = true;
        for arg in args {
            let (param, result) = (self.fresh(), self.fresh());
            fits = fits
                && self
                    .table
                    .unify(&kind, &Type::function(param.clone(), result.clone()))
                    .is_ok();
            self.check(arg, &param)?;
            kind = result;
        }
        if fits && self.table.unify(&kind, expected).is_ok() {
            return Ok(());
        }
        let (name, data) = name.ok_or(KindError::Variable)?;
        Err(KindError::Arguments {
            name: name.into(),
            data,
            takes: self.arity(&whole),
            given: args.len(),
            needed: self.arity(expected),
        })
    }

    fn arity(&mut self, kind: &Type) -> usize {
        let kind = self.table.shallow(kind);
        kind.as_function()
            .map_or(0, |(_, result)| 1 + self.arity(result))
    }
}

//! Says what every name means.
//!
//! [`declare`] numbers the declarations of all modules and resolves their types. Bodies are resolved
//! one at a time, by [`Declarations::body`], so that unused library code costs nothing.

mod body;
mod declare;
mod elsewhere;
mod error;
mod fixity;
mod imports;
mod order;
mod scope;
mod sequence;
pub(crate) mod tree;
mod types;

pub(crate) use declare::declare;
pub(crate) use error::type_too_large;
pub(crate) use order::dependency_order;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::ir::{FileId, Span};
use crate::load::{LoadedModule, ModuleId, Modules};
use crate::syntax::ast::{self, Text};
use crate::syntax::blame_extensions;
use crate::typed::{ConRef, InstanceId, Program, Scheme, Type, TypeId, ValueId};
use error::Error;
use scope::{Entity, Namespace, Scope, SynonymId};

/// Further errors are dropped: finding suggestions for thousands takes long.
const MAX_ERRORS: usize = 100;

/// The declarations of all modules, and the names by which each module knows them.
pub(crate) struct Declarations<'a> {
    pub(crate) program: Program,
    pub(crate) values: IndexVec<ValueId, Declared<'a>>,
    /// The types of each `default` declaration.
    pub(crate) defaults: FxHashMap<FileId, Vec<Type>>,
    modules: &'a Modules,
    module_of_file: FxHashMap<FileId, ModuleId>,
    scopes: IndexVec<ModuleId, Scope>,
    /// What the `Base.*` modules declare.
    wired: Namespace,
    synonyms: IndexVec<SynonymId, (ModuleId, &'a ast::Synonym)>,
    fixities: FxHashMap<Entity, ast::Fixity>,
    /// For each method with a default signature, the default. Each instance that uses it is checked.
    narrow_defaults: FxHashMap<ValueId, ValueId>,
    /// Where the user's code names a data type, and how many arguments it is given there.
    type_mentions: RefCell<BTreeMap<Span, (TypeId, usize)>>,
    /// A synonym has stood for too large a type, so no more are expanded.
    has_overflowed: Cell<bool>,
    /// No error has left the types of data, classes or instances in doubt.
    pub(crate) is_sound: bool,
    diagnostics: RefCell<Vec<Diagnostic>>,
    errors: Cell<usize>,
}

/// What is known of a top-level value before its body is read.
pub(crate) struct Declared<'a> {
    pub(crate) signature: Option<Signature>,
    /// Its signature has an error, so it is taken to have every type.
    is_faulty: bool,
    pub(crate) module: ModuleId,
    source: Source<'a>,
}

#[derive(Clone)]
pub(crate) struct Signature {
    pub(crate) scheme: Scheme,
    pub(crate) span: Span,
    pub(crate) arrows: Vec<Arrow>,
    /// How many of the scheme's variables the body can name.
    scoped: usize,
}

/// What a signature says of one parameter, which types themselves do not record.
#[derive(Clone)]
pub(crate) struct Arrow {
    /// It is `%1 ->`.
    pub(crate) is_linear: bool,
    /// The arrows of the parameter, if that is a function.
    pub(crate) of_param: Vec<Arrow>,
}

pub(crate) struct Synonym {
    pub(crate) name: Text,
    pub(crate) arity: usize,
    pub(crate) ty: Type,
    pub(crate) in_library: bool,
    pub(crate) span: Span,
}

/// Where the body of a value comes from.
enum Source<'a> {
    /// A primitive or a class method.
    Nowhere,
    /// With the signature that an instance gives its method, if any.
    Function(Cow<'a, ast::Function>, Option<&'a ast::Scheme>),
    /// The tuple of the variables of a pattern binding.
    Pattern(&'a ast::Pattern, &'a ast::Rhs),
    /// One variable of a pattern binding.
    Component {
        whole: ValueId,
        index: usize,
        count: usize,
    },
    /// With the constructors that have the field, and its position in each.
    Selector(TypeId, Vec<(ConRef, usize)>),
    /// A method that a newtype borrows from the type that it wraps.
    Borrowed {
        instance: InstanceId,
        method: ValueId,
    },
    /// A method that is left to a default with a signature of its own.
    Defaulted {
        instance: InstanceId,
        default: ValueId,
    },
    /// Runs `main`.
    Entry(ValueId),
}

impl Declarations<'_> {
    pub(crate) fn report(&self, diagnostic: Diagnostic) {
        self.errors
            .set(self.errors.get() + usize::from(diagnostic.is_error()));
        if self.errors.get() <= MAX_ERRORS {
            self.diagnostics.borrow_mut().push(diagnostic);
        }
    }

    /// Whether further errors are dropped, so that they are not worth wording.
    pub(crate) fn is_saturated(&self) -> bool {
        self.errors.get() >= MAX_ERRORS
    }

    /// Whether there has been an error since [`Self::error_count`] gave `count`.
    pub(crate) fn has_erred_since(&self, count: usize) -> bool {
        self.errors.get() > count || self.is_saturated()
    }

    pub(crate) fn error_count(&self) -> usize {
        self.errors.get()
    }

    /// The first place within `span` where `data` is given `count` arguments.
    pub(crate) fn type_mention(&self, span: Span, data: TypeId, count: usize) -> Option<Span> {
        let mentions = self.type_mentions.borrow();
        let later = mentions.range(
            Span {
                end: span.start,
                ..span
            }..,
        );
        let mut within =
            later.take_while(|(place, _)| place.file == span.file && place.start < span.end);
        within
            .find(|(_, mention)| **mention == (data, count))
            .map(|(place, _)| *place)
    }

    /// A synonym or a derived instance may be read several times, and say the same each time.
    pub(crate) fn take_diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.diagnostics.take();
        diagnostics.sort_by(|left, right| {
            (left.span(), &left.message).cmp(&(right.span(), &right.message))
        });
        diagnostics
            .dedup_by(|next, last| next.span() == last.span() && next.message == last.message);
        for module in &self.modules.modules {
            blame_extensions(&module.ast.extensions, &mut diagnostics);
        }
        if self.is_saturated() {
            diagnostics.push(Diagnostic::unlocated(format!(
                "stopped after {MAX_ERRORS} errors"
            )));
        }
        diagnostics
    }

    /// The module in which a span lies.
    pub(crate) fn module_at(&self, span: Span) -> &LoadedModule {
        &self.modules.modules[self.module_of_file[&span.file]]
    }

    /// The files of the modules, each after those that it imports.
    pub(crate) fn files(&self) -> impl Iterator<Item = FileId> {
        self.modules.modules.iter().map(|module| module.file)
    }

    pub(crate) fn has_body(&self, value: ValueId) -> bool {
        !matches!(self.values[value].source, Source::Nowhere)
    }

    pub(crate) fn is_derived(&self, value: ValueId) -> bool {
        matches!(
            self.values[value].source,
            Source::Function(Cow::Owned(_), _) | Source::Borrowed { .. }
        )
    }

    /// The synonyms for types, those declared last first.
    pub(crate) fn synonyms(&self) -> Vec<Synonym> {
        let resolve = |&(module, synonym): &(ModuleId, &ast::Synonym)| {
            Some(Synonym {
                name: synonym.name.text.clone(),
                arity: synonym.params.len(),
                ty: types::Types::new(self, module).synonym_body(synonym)?,
                in_library: self.modules.modules[module].in_library,
                span: synonym.ty.span,
            })
        };
        self.synonyms.iter().rev().filter_map(resolve).collect()
    }

    fn error(&self, span: Span, error: Error) {
        if !self.is_saturated() {
            self.report(error.at(span));
        }
    }

    /// Whether the variables of signatures and instance heads reach into the bodies under them.
    fn scopes_type_variables(&self, module: ModuleId) -> bool {
        let module = &self.modules.modules[module];
        module.in_library
            || ["ScopedTypeVariables", "GHC2021", "GHC2024"]
                .iter()
                .any(|name| module.ast.has_extension(name))
    }
}

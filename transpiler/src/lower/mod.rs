//! From the typed tree to Core.
//!
//! Work starts at the entry point or the exports. Each use of a value at new types asks for a
//! specialisation, and a method stands for its instance's code, so only reachable code is made.

mod bindings;
mod calls;
mod comprehension;
mod error;
mod exports;
mod expr;
mod literals;
mod matching;
mod types;

pub(crate) use matching::missing_cases;

use crate::core_ir::{self as core, Function};
use crate::diagnostic::Diagnostic;
use crate::ir::{DataId, FnId, Origin, Span};
use crate::source::SourceMap;
use crate::typed::{self, Definition, Definitions, ExprKind, Type, ValueId, ValueKind};
use error::Error;
use expr::Body;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use types::Types;

/// Of top-level and local bindings together, beyond the first of each top-level one.
const MAX_SPECIALISATIONS: usize = 30_000;

/// Core that still has bindings on demand, and lists that may be endless.
pub(crate) struct Lowered {
    pub program: core::Program,
    /// The types whose values are actions: they wrap a function, and are `Applicative`.
    pub actions: FxHashSet<DataId>,
    /// The exports that were dropped, as they take or give functions.
    pub higher_order: Vec<Origin>,
}

/// The error holds nothing if a definition was faulty: `definitions` has then reported it.
pub(crate) fn lower(
    program: &typed::Program,
    definitions: &dyn Definitions,
    sources: &SourceMap,
) -> Result<Lowered, Option<Diagnostic>> {
    let mut lowerer = Lowerer {
        program,
        definitions,
        sources,
        types: Types::new(program),
        requests: IndexVec::new(),
        known: FxHashMap::default(),
        waiting: Vec::new(),
        current: None,
        specialisations: 0,
    };
    lowerer.run().map_err(|error| lowerer.diagnose(error))
}

struct Lowerer<'t> {
    program: &'t typed::Program,
    definitions: &'t dyn Definitions,
    sources: &'t SourceMap,
    types: Types<'t>,
    requests: IndexVec<FnId, Request>,
    known: FxHashMap<(ValueId, Vec<Type>), FnId>,
    /// Taken last first, so that types which grow without end reach their limit soon.
    waiting: Vec<FnId>,
    current: Option<FnId>,
    specialisations: usize,
}

/// A value at types that have no variables, with the first place that needed it.
struct Request {
    value: ValueId,
    type_args: Vec<Type>,
    caller: Option<FnId>,
    span: Span,
}

/// What a name stands for at particular types.
enum Callee<'t> {
    Defined(ValueId, Vec<Type>),
    Primitive {
        name: &'t str,
        arity: usize,
    },
    /// A method that the instance leaves out.
    Missing(ValueId),
}

impl<'t> Lowerer<'t> {
    fn run(&mut self) -> Result<Lowered, Error> {
        let program = self.program;
        let mut root =
            |value: &ValueId| self.request(*value, Vec::new(), program.values[*value].origin.span);
        let entry = program.entry.as_ref().map(&mut root).transpose()?;
        let exports = program.exports.iter().map(root).collect::<Result<_, _>>()?;
        let mut functions = Vec::new();
        while let Some(id) = self.waiting.pop() {
            self.current = Some(id);
            functions.push((id, self.function(id)?));
        }
        functions.sort_by_key(|(id, _)| *id);
        let (types, actions) = self.types.finish();
        let mut program = core::Program {
            types,
            functions: functions
                .into_iter()
                .map(|(_, function)| function)
                .collect(),
            entry,
            exports,
        };
        let higher_order = exports::saturate(&mut program);
        Ok(Lowered {
            program,
            actions,
            higher_order,
        })
    }

    fn function(&mut self, id: FnId) -> Result<Function, Error> {
        let request = &self.requests[id];
        let (value, type_args) = (
            &self.program.values[request.value],
            request.type_args.clone(),
        );
        let definition = self.definition(request.value)?;
        let mut origin: Origin = value.origin.clone();
        self.types.qualify(&mut origin, &type_args);
        let mut body = Body::new(self, definition, type_args, value.eager);
        let lowered = body.expr(&definition.body)?;
        let (params, code) = match lowered.kind {
            core::ExprKind::Lambda(params, code) => (params, *code),
            _ => (Vec::new(), lowered),
        };
        Ok(Function {
            origin,
            locals: body.names.locals,
            params,
            result: code.ty.clone(),
            body: code,
            inline: value.inline,
            eager: value.eager,
        })
    }

    fn definition(&self, value: ValueId) -> Result<&'t Definition, Error> {
        self.definitions.definition(value).ok_or(Error::Reported)
    }

    /// Picks the instance of a method, and sees through the library's other names for a value.
    fn resolve(&self, mut value: ValueId, mut args: Vec<Type>) -> Result<Callee<'t>, Error> {
        const MAX_ALIASES: usize = 16;
        let mut aliases = 0;
        loop {
            let declared = &self.program.values[value];
            (value, args) = match &declared.kind {
                ValueKind::Primitive { name, arity } => {
                    return Ok(Callee::Primitive {
                        name,
                        arity: *arity,
                    });
                }
                ValueKind::Method { class, index } => {
                    match self.program.implementation(*class, *index, &args) {
                        Some(implementation) => implementation,
                        None => return Ok(Callee::Missing(value)),
                    }
                }
                ValueKind::Defined if declared.origin.in_library && aliases < MAX_ALIASES => {
                    let definition = self.definition(value)?;
                    let ExprKind::Global(other, other_args) = &definition.body.kind else {
                        return Ok(Callee::Defined(value, args));
                    };
                    if self.is_run_at_each_mention(*other) {
                        return Ok(Callee::Defined(value, args));
                    }
                    aliases += 1;
                    let bound = definition.type_params.iter().copied().zip(args).collect();
                    (
                        *other,
                        other_args
                            .iter()
                            .map(|arg| types::close(arg, &bound))
                            .collect(),
                    )
                }
                ValueKind::Defined => return Ok(Callee::Defined(value, args)),
            };
        }
    }

    fn is_run_at_each_mention(&self, value: ValueId) -> bool {
        matches!(
            self.program.values[value].kind,
            ValueKind::Primitive { arity: 0, .. }
        )
    }

    fn request(&mut self, value: ValueId, type_args: Vec<Type>, span: Span) -> Result<FnId, Error> {
        types::check_size(&type_args, span)?;
        let key = (value, type_args);
        if let Some(&id) = self.known.get(&key) {
            return Ok(id);
        }
        if !key.1.is_empty() {
            self.count_specialisation(span)?;
        }
        let id = self.requests.push(Request {
            value,
            type_args: key.1.clone(),
            caller: self.current,
            span,
        });
        self.known.insert(key, id);
        self.waiting.push(id);
        Ok(id)
    }

    fn count_specialisation(&mut self, span: Span) -> Result<(), Error> {
        self.specialisations += 1;
        if self.specialisations > MAX_SPECIALISATIONS {
            return Err(Error::TooManySpecialisations(span));
        }
        Ok(())
    }

    fn wired(&self, name: &str, span: Span) -> Result<ValueId, Error> {
        let value = self.program.wired.get(name).copied();
        value.ok_or_else(|| Error::UnknownPrimitive(name.to_owned(), span))
    }

    fn is_wired(&self, value: ValueId, name: &str) -> bool {
        self.program.wired.get(name) == Some(&value)
    }
}

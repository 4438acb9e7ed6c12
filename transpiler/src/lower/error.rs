//! Why a well-typed program cannot be made monomorphic.

use super::types::{MAX_TYPE_DEPTH, MAX_TYPE_SIZE};
use super::{Lowerer, MAX_SPECIALISATIONS, Request};
use crate::diagnostic::Diagnostic;
use crate::ir::Span;
use crate::typed::TypeId;

pub(super) enum Error {
    /// A definition has a fault of its own.
    Reported,
    TypeTooLarge(Span),
    /// A local function calls itself at ever larger types.
    PolymorphicRecursion(String, Span),
    /// A type holds itself at ever larger types.
    NestedType(TypeId),
    TooManySpecialisations(Span),
    UnknownPrimitive(String, Span),
    LiteralTooLarge(Span),
}

/// A value that has asked for itself this often, each time at new types, will not stop.
const RUNAWAY_REQUESTS: usize = 8;

impl Lowerer<'_> {
    pub(super) fn diagnose(&self, error: Error) -> Option<Diagnostic> {
        Some(match error {
            Error::Reported => return None,
            Error::TypeTooLarge(span) => self.runaway().unwrap_or_else(|| {
                Diagnostic::error(self.users_span(span), "a type here is too large").note(format!(
                    "a type may have {MAX_TYPE_SIZE} parts, nested {MAX_TYPE_DEPTH} deep"
                ))
            }),
            Error::PolymorphicRecursion(name, span) => polymorphic_recursion(&name, span),
            Error::NestedType(id) => {
                let origin = &self.program.types[id].origin;
                let message = format!(
                    "polymorphic recursion in the type `{}` is not supported",
                    origin.name
                );
                Diagnostic::error(origin.span, message)
                    .label("it holds itself at ever larger types")
                    .note("each type gets a layout of its own, and these have no end")
            }
            Error::TooManySpecialisations(span) => self.runaway().unwrap_or_else(|| {
                Diagnostic::error(
                    self.users_span(span),
                    "the program needs too many specialisations",
                )
                .note(format!(
                    "a polymorphic function is compiled once for each type that it is used at, \
                         and the limit is {MAX_SPECIALISATIONS} copies in all"
                ))
            }),
            Error::UnknownPrimitive(name, span) => {
                Diagnostic::error(span, format!("there is no primitive `{name}` for this use"))
            }
            Error::LiteralTooLarge(span) => {
                Diagnostic::error(span, "this exponent is too large for an exact number")
            }
        })
    }

    /// The requests that led to the current function, latest first.
    fn trail(&self) -> impl Iterator<Item = &Request> {
        let first = self.current.map(|id| &self.requests[id]);
        std::iter::successors(first, |request| Some(&self.requests[request.caller?]))
    }

    fn is_users(&self, request: &Request) -> bool {
        !self.program.values[request.value].origin.in_library
    }

    /// `span` of the current function, or the user's call that led to it.
    fn users_span(&self, span: Span) -> Span {
        let in_library = self.trail().take_while(|request| !self.is_users(request));
        in_library.last().map_or(span, |request| request.span)
    }

    fn runaway(&self) -> Option<Diagnostic> {
        let latest = self.trail().find(|request| self.is_users(request))?;
        let repeats = self.trail().filter(|request| request.value == latest.value);
        let origin = &self.program.values[latest.value].origin;
        let is_users_call = latest
            .caller
            .is_some_and(|id| self.is_users(&self.requests[id]));
        let span = if is_users_call {
            latest.span
        } else {
            origin.span
        };
        (repeats.count() >= RUNAWAY_REQUESTS).then(|| polymorphic_recursion(&origin.name, span))
    }
}

fn polymorphic_recursion(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, "polymorphic recursion is not supported")
        .label(format!("`{name}` calls itself at ever larger types"))
        .note("a function is compiled once for each type that it is used at, and these have no end")
}

//! What needs laziness that strict evaluation cannot stand in for.

use crate::core_ir::{ExprKind, Program};
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Span};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub(super) enum Error {
    Cyclic {
        function: FnId,
        name: Option<String>,
        span: Span,
    },
}

impl Error {
    pub fn diagnose(self, program: &Program) -> Diagnostic {
        match self {
            Error::Cyclic {
                function,
                name,
                span,
            } => {
                let subject = name.map_or("this value".to_owned(), |name| format!("`{name}`"));
                Diagnostic::error(
                    users_span(program, function, span),
                    format!("{subject} is a cyclic value"),
                )
                .label("it is defined in terms of itself")
                .note(
                    "evaluation is strict, so a value is finished before anything can look into it",
                )
                .help("build it step by step, with a fold or a recursive function")
            }
        }
    }
}

/// `span` if the function is the user's, or else the nearest call of the user's that leads to it.
fn users_span(program: &Program, id: FnId, span: Span) -> Span {
    let mut callers: FxHashMap<FnId, Vec<(FnId, Span)>> = FxHashMap::default();
    for (caller, function) in program.functions.iter_enumerated() {
        function.body.walk(&mut |expr| {
            if let ExprKind::Global(callee) = expr.kind {
                callers.entry(callee).or_default().push((caller, expr.span));
            }
        });
    }
    let mut waiting = VecDeque::from([(id, span)]);
    while let Some((callee, span)) = waiting.pop_front() {
        if !program.functions[callee].origin.in_library {
            return span;
        }
        waiting.extend(callers.remove(&callee).unwrap_or_default());
    }
    span
}

//! What needs laziness that strict evaluation cannot stand in for.

use crate::core_ir::{ExprKind, Program};
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Span, Var};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub(super) enum Error {
    /// The user's call of `callee` leads to a loop that waits for the end of a stream.
    Consumed {
        callee: FnId,
        span: Span,
    },
    /// A function, or one local to it, builds data that has no end and is not a list.
    EndlessData {
        function: FnId,
        local: Option<Var>,
        call: Span,
    },
    /// A stream or a thunk goes into a file.
    Stored(Span),
    Exported(FnId),
    Cyclic {
        function: FnId,
        name: Option<String>,
        span: Span,
    },
}

impl Error {
    pub fn diagnose(self, program: &Program) -> Diagnostic {
        const ENDLESS: &str =
            "evaluation is strict, so only a bounded part of an endless list can be used";
        const BOUND: &str = "bound the list first, with `take`, `takeWhile` or `zip`";
        match self {
            Error::Consumed { callee, span } => {
                let name = &program.functions[callee].origin.name;
                Diagnostic::error(span, "this needs the whole of an endless list")
                    .label(format!("`{name}` would never finish"))
                    .note(ENDLESS)
                    .help(BOUND)
            }
            Error::EndlessData {
                function,
                local,
                call,
            } => {
                let function = &program.functions[function];
                let local = local.and_then(|var| function.locals[var].name.as_ref());
                let name = local
                    .filter(|_| !function.origin.in_library)
                    .unwrap_or(&function.origin.name);
                let span = if function.origin.in_library {
                    call
                } else {
                    function.origin.span
                };
                Diagnostic::error(span, format!("`{name}` builds an endless value"))
                    .label("every path calls it again before it gives a result")
                    .note("evaluation is strict, and only lists may be endless")
                    .help("give it a depth at which to stop")
            }
            Error::Stored(span) => Diagnostic::error(
                span,
                "an endless or cyclic value cannot be written to a file",
            )
            .note(ENDLESS)
            .help(BOUND),
            Error::Exported(id) => {
                let origin = &program.functions[id].origin;
                Diagnostic::error(
                    origin.span,
                    format!(
                        "`{}` is exported, but gives an endless or cyclic value",
                        origin.name
                    ),
                )
                .note(ENDLESS)
                .help("leave it out of the module's export list")
            }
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

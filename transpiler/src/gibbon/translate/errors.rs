use crate::diagnostic::Diagnostic;
use crate::ir::Span;
use crate::syntax::ast::{Name, Text};

pub(super) enum Error {
    /// Two modules define the name differently, and the mention is in neither.
    Ambiguous {
        name: Name,
        definitions: [Span; 2],
    },
    /// A special form without the operands that it needs.
    Malformed {
        span: Span,
        usage: &'static str,
    },
    WideCharacter(Span),
    SymbolWithNul(Span),
    SymbolClash {
        span: Span,
        other: Text,
    },
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Diagnostic {
        match error {
            Error::Ambiguous {
                name,
                definitions: [first, second],
            } => Diagnostic::error(name.span, format!("`{name}` is ambiguous"))
                .also(first, "defined here")
                .also(second, "and differently here")
                .note("the modules of a Gibbon program share one name space"),
            Error::Malformed { span, usage } => {
                Diagnostic::error(span, "this primitive has a fixed form")
                    .help(format!("write {usage}"))
            }
            Error::WideCharacter(span) => {
                Diagnostic::error(span, "this character does not fit in a `Char`")
                    .note("a `Char` is one byte in the Gibbon dialect")
                    .help("use a string, which holds the bytes of its UTF-8 encoding")
            }
            Error::SymbolWithNul(span) => {
                Diagnostic::error(span, "a symbol cannot hold the character `\\NUL`")
            }
            Error::SymbolClash { span, other } => Diagnostic::error(
                span,
                format!("this symbol has the same hash as the symbol {other:?}"),
            )
            .help("spell one of them differently"),
        }
    }
}

use super::ReadError;
use crate::diagnostic::Diagnostic;
use crate::ir::Span;

/// A fault that the C preprocessor found.
#[derive(Debug)]
pub(crate) struct SourceError {
    pub(super) fault: Fault,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) enum Fault {
    UnclosedIf,
    /// `#else`, `#elif` or `#endif` with nothing to continue.
    Unopened(String),
    Malformed(String),
    BadCondition,
    Arguments {
        name: String,
        expected: usize,
    },
    ErrorDirective(String),
    Include {
        name: String,
        cause: ReadError,
    },
    TooDeep,
    TooLong,
}

impl From<SourceError> for Diagnostic {
    fn from(SourceError { fault, span }: SourceError) -> Diagnostic {
        let message = match fault {
            Fault::UnclosedIf => "this conditional has no `#endif`".to_owned(),
            Fault::Unopened(directive) => format!("this `#{directive}` has no `#if`"),
            Fault::Malformed(directive) => format!("this `#{directive}` is malformed"),
            Fault::BadCondition => "this condition is not an integer expression".to_owned(),
            Fault::Arguments { name, expected } => {
                format!("the macro `{name}` takes {expected} argument(s) in parentheses")
            }
            Fault::ErrorDirective(text) => format!("#error {text}"),
            Fault::Include { name, cause } => format!("cannot include `{name}`: {cause}"),
            Fault::TooDeep => format!(
                "macros or includes are nested beyond the limit of {}",
                super::cpp::MAX_NESTING
            ),
            Fault::TooLong => format!(
                "macros or includes expand beyond the limit of {} MiB",
                super::cpp::MAX_EXPANSION_MIB
            ),
        };
        Diagnostic::error(span, message)
    }
}

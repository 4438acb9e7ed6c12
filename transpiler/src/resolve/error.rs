//! What can be wrong with names and declarations, and how it is worded.

use super::elsewhere::{Elsewhere, is_handler};
use crate::diagnostic::{Diagnostic, counted, listed};
use crate::ir::Span;
use crate::syntax::ast::{Name, Text};
use crate::typed::Type;

/// What a name was expected to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Variable,
    Constructor,
    Field,
    Type,
    Class,
}

pub(super) enum Error {
    Unknown {
        sort: Sort,
        name: Name,
        candidates: Vec<Text>,
        elsewhere: Option<Elsewhere>,
    },
    UnknownQualifier {
        alias: Text,
        candidates: Vec<Text>,
    },
    UnknownTypeVariable {
        name: Text,
    },
    Ambiguous {
        name: Text,
        homes: Vec<Text>,
    },
    Duplicate {
        name: Text,
        first: Span,
    },
    /// Within one `let`, `where`, pattern, class or instance.
    Conflicting {
        name: Text,
        again: Span,
    },
    DuplicateFixity {
        name: Text,
    },
    DuplicateSignature {
        name: Text,
        first: Span,
    },
    /// `other` is missing if the library has the instance.
    DuplicateInstance {
        class: Text,
        other: Option<Span>,
    },
    BrokenDependency {
        class: Text,
        other: Span,
    },
    TypeTooLarge,
    MissingStrictField {
        constructor: Text,
        name: Text,
    },
    LoneSignature {
        name: Text,
        candidates: Vec<Text>,
    },
    LoneFixity {
        name: Text,
    },
    NoMain,
    NotExported {
        module: Text,
        name: Text,
        candidates: Vec<Text>,
    },
    NotAMember {
        parent: Text,
        name: Text,
        candidates: Vec<Text>,
    },
    ConflictingExports {
        name: Text,
    },
    NotAClass {
        name: Text,
    },
    NotAType {
        name: Text,
    },
    NotAConstraint,
    TypeArity {
        name: Text,
        expected: usize,
        found: usize,
    },
    TypeWildcard,
    CyclicSynonym {
        name: Text,
    },
    CyclicClass {
        name: Text,
    },
    VariableOutsideHead {
        name: Text,
    },
    PatternAsMethod,
    MissingMethods {
        names: Vec<Text>,
    },
    NoMethods,
    DerivingForNoData,
    DerivingKind {
        class: Text,
        data: Text,
    },
    Underivable {
        class: Text,
        data: Text,
        is_newtype: bool,
    },
    UnborrowableMethod {
        method: Text,
    },
    BareNegation {
        after: Text,
    },
    MixedOperators {
        first: Text,
        second: Text,
        precedence: u8,
    },
    PatternArity {
        name: Text,
        expected: usize,
        found: usize,
    },
    FieldTypes {
        name: Text,
        first: Span,
    },
    NoSuchField {
        constructor: Text,
        name: Text,
        candidates: Vec<Text>,
    },
    NotAField {
        name: Text,
    },
    UnrelatedFields {
        names: Vec<Text>,
    },
    MissingFields {
        constructor: Text,
        names: Vec<Text>,
    },
}

impl Error {
    pub(super) fn at(self, span: Span) -> Diagnostic {
        let error = |message: String| Diagnostic::error(span, message);
        let texts = Text::as_str;
        match self {
            Error::Unknown {
                sort,
                name,
                candidates,
                elsewhere,
            } => unknown(sort, &name, &candidates, elsewhere),
            Error::UnknownQualifier { alias, candidates } => {
                error(format!("no module is imported as `{alias}`"))
                    .help(format!(
                        "add an import, such as `import qualified … as {alias}`"
                    ))
                    .suggest(&alias, candidates.iter().map(texts))
            }
            Error::UnknownTypeVariable { name } => error(format!("unknown type variable `{name}`"))
                .label("no parameter or `forall` binds it"),
            Error::Ambiguous { name, homes } => {
                let meanings: Vec<_> = homes.iter().map(|home| format!("{home}.{name}")).collect();
                error(format!("`{name}` is ambiguous"))
                    .label(format!("could be {}", listed(&meanings, "or")))
                    .help("qualify the name, or hide one of them in its import")
            }
            Error::Duplicate { name, first } => error(format!("`{name}` is defined twice"))
                .label("defined again here")
                .also(first, "first defined here"),
            Error::Conflicting { name, again } => error(format!("`{name}` is defined twice"))
                .label("first defined here")
                .also(again, "defined again here"),
            Error::DuplicateFixity { name } => error(format!("`{name}` has two fixities")),
            Error::DuplicateSignature { name, first } => {
                error(format!("`{name}` has two signatures")).also(first, "the first is here")
            }
            Error::BrokenDependency { class, other } => error(format!(
                "two instances of `{class}` break its functional dependency"
            ))
            .also(other, "this one determines a different type"),
            Error::TypeTooLarge => type_too_large(span),
            Error::MissingStrictField { constructor, name } => error(format!(
                "this `{constructor}` has no value for the strict field `{name}`"
            )),
            Error::DuplicateInstance { class, other } => {
                let duplicate = error(format!("this type has two instances of `{class}`"));
                match other {
                    Some(other) => duplicate.also(other, "the other is here"),
                    None => duplicate.note("the library has the other"),
                }
            }
            Error::LoneSignature { name, candidates } => {
                error(format!("`{name}` has a signature but no definition"))
                    .suggest(&name, candidates.iter().map(texts))
            }
            Error::LoneFixity { name } => {
                error(format!("`{name}` has a fixity but no definition beside it"))
            }
            Error::NoMain => error("module `Main` does not define `main`".into()).help(
                "define `main :: IO ()`, or give the module another name to make it a library",
            ),
            Error::NotExported { module, name, .. } if is_handler(&module, &name) => {
                no_handlers(span)
            }
            Error::NotExported {
                module,
                name,
                candidates,
            } => error(format!("module `{module}` does not export `{name}`"))
                .suggest(&name, candidates.iter().map(texts)),
            Error::NotAMember {
                parent,
                name,
                candidates,
            } => error(format!("`{name}` does not belong to `{parent}`"))
                .label("no visible method, constructor or field has this name")
                .suggest(&name, candidates.iter().map(texts)),
            Error::ConflictingExports { name } => {
                error(format!("two different things are exported as `{name}`"))
            }
            Error::NotAClass { name } => error(format!("`{name}` is not a class")),
            Error::NotAType { name } => error(format!("`{name}` is a class, not a type")).help(
                format!("a class constrains a type variable, as in `{name} a => a`"),
            ),
            Error::NotAConstraint => error("this type is used as a constraint".into()),
            Error::TypeArity {
                name,
                expected,
                found,
            } => error(format!(
                "`{name}` takes {}, but is given {found}",
                counted(expected, "type argument")
            )),
            Error::TypeWildcard => error("a declaration cannot leave part of a type as `_`".into())
                .help("write the type out, or remove the signature"),
            Error::CyclicSynonym { name } => error(format!(
                "the synonym `{name}` is defined in terms of itself"
            ))
            .help("a recursive type needs `data` or `newtype`"),
            Error::CyclicClass { name } => {
                error(format!("the class `{name}` is its own superclass"))
            }
            Error::VariableOutsideHead { name } => error(format!(
                "the type variable `{name}` is not in the head of the instance"
            ))
            .note("undecidable instances of this form are not supported"),
            Error::PatternAsMethod => error("a pattern binding cannot define methods".into()),
            Error::MissingMethods { names } => Diagnostic::warning(
                span,
                format!("this instance does not define {}", listed(&names, "or")),
            )
            .note("calling a missing method stops the program"),
            Error::NoMethods => Diagnostic::warning(span, "this instance defines no method")
                .note("the defaults call one another without end")
                .help("indent the methods under the instance, or derive it"),
            Error::DerivingForNoData => {
                error("an instance can be derived only for a `data` or `newtype`".into())
            }
            Error::DerivingKind { class, data } => {
                error(format!("cannot derive `{class}` for `{data}`"))
                    .label("this class needs a last type parameter to range over")
            }
            Error::Underivable {
                class,
                data,
                is_newtype,
            } => error(format!("cannot derive `{class}` for `{data}`"))
                .label(if is_newtype {
                    "the wrapped type does not end in the newtype's last parameter"
                } else {
                    "only a newtype can derive this class"
                })
                .help("write the instance by hand"),
            Error::UnborrowableMethod { method } => error(format!(
                "cannot derive the method `{method}` through a newtype"
            ))
            .help("write the instance by hand"),
            Error::BareNegation { after } => error(format!("a negation cannot follow `{after}`"))
                .help("put the negative operand in parentheses"),
            Error::MixedOperators {
                first,
                second,
                precedence,
            } => error(format!("`{first}` and `{second}` cannot be chained"))
                .label(format!(
                    "both have precedence {precedence}, and they do not associate"
                ))
                .help("add parentheses"),
            Error::PatternArity {
                name,
                expected,
                found,
            } => error(format!(
                "the constructor `{name}` has {}, but this pattern has {found}",
                counted(expected, "field")
            )),
            Error::FieldTypes { name, first } => {
                error(format!("the field `{name}` has two different types"))
                    .also(first, "it has another type here")
            }
            Error::NoSuchField {
                constructor,
                name,
                candidates,
            } => error(format!(
                "the constructor `{constructor}` has no field `{name}`"
            ))
            .suggest(&name, candidates.iter().map(texts)),
            Error::NotAField { name } => error(format!("`{name}` is not a record field")),
            Error::UnrelatedFields { names } => error(format!(
                "no constructor has all of the fields {}",
                listed(&names, "and")
            )),
            Error::MissingFields { constructor, names } => Diagnostic::warning(
                span,
                format!(
                    "this `{constructor}` has no value for {}",
                    listed(&names, "or")
                ),
            )
            .note("fields are strict, so building it stops the program"),
        }
    }
}

pub(crate) fn type_too_large(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!(
            "a type here is beyond the limit of {} parts",
            Type::MAX_PARTS
        ),
    )
    .help("give a repeated part a name of its own with `data` or `newtype`")
}

fn no_handlers(span: Span) -> Diagnostic {
    Diagnostic::error(span, "catching exceptions is not supported")
        .help("return the failure in `Either` or `ExceptT`")
}

fn unknown(
    sort: Sort,
    name: &Name,
    candidates: &[Text],
    elsewhere: Option<Elsewhere>,
) -> Diagnostic {
    let noun = match sort {
        Sort::Variable => "variable",
        Sort::Constructor => "constructor",
        Sort::Field => "field",
        Sort::Type => "type",
        Sort::Class => "class",
    };
    let diagnostic =
        Diagnostic::error(name.span, format!("unknown {noun} `{name}`")).label("not in scope");
    let is_upper =
        |text: &str| text.starts_with(|first: char| first == ':' || first.is_uppercase());
    let alike = candidates
        .iter()
        .map(Text::as_str)
        .filter(|text| is_upper(text) == name.is_constructor());
    let diagnostic = diagnostic.suggest(&name.text, alike);
    match elsewhere {
        None => diagnostic,
        Some(Elsewhere::Handler) => no_handlers(name.span),
        Some(Elsewhere::Spelt(operator)) => diagnostic.help(format!("did you mean `{operator}`?")),
        Some(Elsewhere::OtherSpace) if sort == Sort::Constructor => diagnostic.note(format!(
            "`{name}` names a type, not one of its constructors"
        )),
        Some(Elsewhere::OtherSpace) => {
            diagnostic.note(format!("`{name}` names a constructor, not its type"))
        }
        Some(Elsewhere::Qualified(alias)) => {
            diagnostic.help(format!("did you mean `{alias}.{}`?", name.text))
        }
        Some(Elsewhere::LeftOut(module)) => diagnostic.help(format!(
            "`{module}` exports it, but the import leaves it out"
        )),
        Some(Elsewhere::Private(module)) => {
            diagnostic.help(format!("`{module}` defines it, but does not export it"))
        }
        Some(Elsewhere::Unimported(modules)) => {
            diagnostic.help(format!("import it from {}", listed(&modules, "or")))
        }
    }
}

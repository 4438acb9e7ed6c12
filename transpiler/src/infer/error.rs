//! What can be wrong with types, and how it is worded.

use indexmap::IndexSet;

use super::print::Printer;
use super::solve::Cause;
use super::unify::Clash;
use crate::derive;
use crate::diagnostic::{Diagnostic, counted, listed};
use crate::ir::{Origin, Span};
use crate::load::Language;
use crate::syntax::ast::Text;
use crate::typed::{ClassId, Head, Predicate, Type, TypeId};

pub(super) enum Error {
    Hole {
        ty: Type,
    },
    OverlappingInstances {
        predicate: Predicate,
        instances: [Span; 2],
    },
    AmbiguousSignature {
        predicate: Predicate,
    },
    Mismatch {
        expected: Type,
        found: Type,
        clash: Clash,
        reason: Reason,
    },
    TooManyArguments {
        name: Option<Text>,
        ty: Type,
        allowed: usize,
        found: usize,
        function: Span,
    },
    TooManyParameters {
        ty: Type,
        allowed: usize,
        found: usize,
        reason: Reason,
    },
    TooManyTypeArguments {
        allowed: usize,
        found: usize,
    },
    NoComponent {
        tuple: Type,
        index: usize,
    },
    NoInstance {
        predicate: Predicate,
        /// The constraint that needs this one, if it was not asked for directly.
        whole: Option<Predicate>,
        cause: Cause,
    },
    EndlessInstances {
        predicate: Predicate,
    },
    Ambiguous {
        predicates: IndexSet<Predicate>,
        cause: Cause,
    },
}

/// Why a type is expected.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    Unstated,
    Signature(Span),
    Argument { function: Span, index: usize },
    Condition,
    Scrutinee,
    Dependency(ClassId),
}

impl Error {
    pub(super) fn at(self, span: Span, printer: &mut Printer<'_>) -> Diagnostic {
        let diagnostic = match self {
            Error::Hole { ty } => Diagnostic::error(span, "an expression is missing")
                .label(format!("this hole has type `{}`", printer.ty(&ty))),
            Error::OverlappingInstances {
                predicate,
                instances: [first, second],
            } => Diagnostic::error(
                span,
                format!(
                    "overlapping instances for `{}`",
                    printer.predicate(&predicate)
                ),
            )
            .also(first, "this instance matches")
            .also(second, "and so does this one")
            .help("if one is more specific, mark it `{-# OVERLAPPING #-}`"),
            Error::AmbiguousSignature { predicate } => Diagnostic::error(
                span,
                format!(
                    "ambiguous signature: no use could choose an instance for `{}`",
                    printer.predicate(&predicate)
                ),
            )
            .label("this type does not mention the constrained variable"),
            Error::Mismatch {
                expected,
                found,
                clash,
                reason,
            } => reason.explain(mismatch(span, &expected, &found, clash, printer), printer),
            Error::TooManyArguments {
                name,
                ty,
                allowed,
                found,
                function,
            } => {
                let subject = name.map_or("this".to_owned(), |name| format!("`{name}`"));
                let message = match allowed {
                    0 => format!(
                        "{subject} is not a function, but is given {}",
                        counted(found, "argument")
                    ),
                    _ => format!(
                        "{subject} takes {}, but is given {found}",
                        counted(allowed, "argument")
                    ),
                };
                Diagnostic::error(span, message)
                    .label("unexpected argument")
                    .also(function, format!("has type `{}`", printer.ty(&ty)))
                    .help("check for missing parentheses, or a missing `do`")
            }
            Error::TooManyParameters {
                ty,
                allowed,
                found,
                reason,
            } => {
                let message = format!(
                    "this function has {}, but its type `{}` allows {allowed}",
                    counted(found, "parameter"),
                    printer.ty(&ty)
                );
                reason.explain(
                    Diagnostic::error(span, message).label("unexpected parameter"),
                    printer,
                )
            }
            Error::TooManyTypeArguments { allowed, found } => Diagnostic::error(
                span,
                format!(
                    "this takes {}, but is given {found}",
                    counted(allowed, "type argument")
                ),
            ),
            Error::NoComponent { tuple, index } => Diagnostic::error(
                span,
                format!("`{}` has no component {index}", printer.ty(&tuple)),
            )
            .label("components are counted from 0"),
            Error::NoInstance {
                predicate,
                whole,
                cause,
            } => no_instance(span, &predicate, whole.as_ref(), &cause, printer),
            Error::EndlessInstances { predicate } => Diagnostic::error(
                span,
                format!(
                    "the search for an instance `{}` does not end",
                    printer.predicate(&predicate)
                ),
            ),
            Error::Ambiguous { predicates, cause } => {
                let predicates: Vec<_> = predicates
                    .iter()
                    .take(4)
                    .map(|predicate| printer.predicate(predicate))
                    .collect();
                Diagnostic::error(
                    span,
                    format!(
                        "ambiguous type: nothing chooses an instance for {}",
                        listed(&predicates, "and")
                    ),
                )
                .label(cause.describe(printer))
                .help("add a type annotation, such as `(… :: Int)`")
            }
        };
        printer
            .explanations()
            .into_iter()
            .fold(diagnostic, Diagnostic::note)
    }
}

fn mismatch(
    span: Span,
    expected: &Type,
    found: &Type,
    clash: Clash,
    printer: &mut Printer<'_>,
) -> Diagnostic {
    let types = format!(
        "expected `{}`, found `{}`",
        printer.ty(expected),
        printer.ty(found)
    );
    match clash {
        Clash::Infinite => Diagnostic::error(span, "this would need an infinite type").label(types),
        Clash::Escape(var) => {
            let name = printer.ty(&Type::var(var));
            (Diagnostic::error(span, "mismatched types").label(types))
                .note(format!("the signature promises that `{name}` can be any type, but here it is tied to a type from outside"))
                .help("remove the inner signature, or share the outer variable with `forall` and ScopedTypeVariables")
        }
        Clash::Different => {
            let diagnostic = Diagnostic::error(span, "mismatched types").label(types);
            let (expected, found) = (
                printer.table.resolve(expected),
                printer.table.resolve(found),
            );
            explain_difference(diagnostic, &expected, &found, printer)
        }
    }
}

fn explain_difference(
    diagnostic: Diagnostic,
    expected: &Type,
    found: &Type,
    printer: &mut Printer<'_>,
) -> Diagnostic {
    if let Some(missing @ 1..) = arity(found).checked_sub(arity(expected)) {
        return diagnostic.help(format!(
            "this is a function that needs {}",
            counted(missing, "more argument")
        ));
    }
    let is_haskell = |span| printer.declarations.module_at(span).language == Language::Haskell;
    if diagnostic.span().is_some_and(is_haskell)
        && let Some(help) = conversion(expected, found, printer)
    {
        return diagnostic.help(help);
    }
    let (left, right) = first_difference(expected, found).unwrap_or((expected, found));
    match (printer.signature_variable(left), printer.signature_variable(right)) {
        (Some(left), Some(right)) if left == right => diagnostic
            .note(format!("each signature has its own `{left}`"))
            .help("remove the inner signature, or share the outer variable with `forall` and ScopedTypeVariables"),
        (Some(name), _) | (_, Some(name)) => diagnostic.note(format!("the signature promises that `{name}` can be any type")),
        (None, None) => diagnostic,
    }
}

/// How a value that is nearly right becomes the expected one.
fn conversion(expected: &Type, found: &Type, printer: &Printer<'_>) -> Option<&'static str> {
    let name = |ty: &Type| match ty.head {
        Head::Data(data) => {
            let origin = &printer.program.types[data].origin;
            if origin.in_library {
                origin.name.as_str()
            } else {
                ""
            }
        }
        _ => "",
    };
    let is_whole = |name: &str| {
        matches!(
            name.trim_end_matches(char::is_numeric),
            "Int" | "Integer" | "Word"
        )
    };
    let is_real = |name: &str| name == "Double" || name == "Float";
    let (to, from) = (name(expected), name(found));
    Some(match (to, from) {
        _ if is_whole(from) && (is_whole(to) || is_real(to)) => {
            "`fromIntegral` converts a whole number"
        }
        _ if is_real(from) && is_whole(to) => "`round`, `floor` or `ceiling` makes a whole number",
        _ if is_real(from) && is_real(to) => "`realToFrac` converts between them",
        (_, "IO") if found.args.last() == Some(expected) => {
            "this is an action: name its result in a `do` block, with `<-`"
        }
        ("IO", _) if expected.args.last() == Some(found) => "`pure` makes an action of a value",
        ("Maybe", _) if expected.args.last() == Some(found) => "wrap it in `Just`",
        (_, "Maybe") if found.args.last() == Some(expected) => {
            "this may be `Nothing`: use `case` or `fromMaybe`"
        }
        _ => return None,
    })
}

fn arity(ty: &Type) -> usize {
    ty.as_function().map_or(0, |(_, result)| 1 + arity(result))
}

fn first_difference<'t>(left: &'t Type, right: &'t Type) -> Option<(&'t Type, &'t Type)> {
    if left.head != right.head {
        return Some((left, right));
    }
    left.args
        .iter()
        .zip(&*right.args)
        .find_map(|(left, right)| first_difference(left, right))
}

fn no_instance(
    span: Span,
    predicate: &Predicate,
    whole: Option<&Predicate>,
    cause: &Cause,
    printer: &mut Printer<'_>,
) -> Diagnostic {
    let written = printer.predicate(predicate);
    let class = &printer.program.classes[predicate.class].origin;
    let Some(subject) = predicate.args.last() else {
        return Diagnostic::error(span, format!("no instance `{written}`"));
    };
    if matches!(cause, Cause::Literal | Cause::Fraction)
        && whole.is_none()
        && subject.constructor().is_some()
    {
        let found = if matches!(cause, Cause::Literal) {
            "a number"
        } else {
            "a fractional number"
        };
        return (Diagnostic::error(span, "mismatched types"))
            .label(format!("expected `{}`, found {found}", printer.ty(subject)))
            .note(format!("there is no instance `{written}`"));
    }
    let mut diagnostic =
        Diagnostic::error(span, format!("no instance `{written}`")).label(cause.describe(printer));
    if let Some(whole) = whole {
        diagnostic = diagnostic.note(format!("`{}` needs it", printer.predicate(whole)));
    }
    match subject.head {
        Head::Var(_) => diagnostic.help(format!(
            "add `{written} =>` to the signature or instance that has this variable"
        )),
        Head::Function => diagnostic.help("this is a function: is an argument missing?"),
        Head::Data(data) => match &printer.program.types[data].origin {
            origin if !origin.in_library && class.in_library && derive::is_stock(&class.name) => {
                diagnostic.help(format!(
                    "add `deriving {}` to the declaration of `{}`",
                    class.name, origin.name
                ))
            }
            origin if class.name == "Fractional" && origin.name.starts_with("Int") => diagnostic
                .help("use `div` to divide whole numbers, or convert them with `fromIntegral`"),
            _ => diagnostic,
        },
        Head::Tuple(_) => diagnostic,
    }
}

impl Reason {
    fn explain(self, diagnostic: Diagnostic, printer: &Printer<'_>) -> Diagnostic {
        match self {
            Reason::Unstated => diagnostic,
            Reason::Signature(span) if Some(span) == diagnostic.span() => diagnostic,
            Reason::Signature(span) => diagnostic.also(span, "expected because of this"),
            Reason::Argument { function, index } => {
                diagnostic.also(function, format!("in argument {} of this", index + 1))
            }
            Reason::Condition => diagnostic.note("a condition or guard is a `Bool`"),
            Reason::Scrutinee => {
                diagnostic.note("a pattern has the type of the value that it matches")
            }
            Reason::Dependency(class) => diagnostic.note(format!(
                "the other arguments of `{}` determine this type",
                printer.program.classes[class].origin.name
            )),
        }
    }
}

impl Cause {
    fn describe(&self, printer: &Printer<'_>) -> String {
        match self {
            Cause::Global(value) => format!(
                "needed by this use of `{}`",
                printer.program.values[*value].origin.name
            ),
            Cause::Local(Some(name)) => format!("needed by this use of `{name}`"),
            Cause::Derived => "needed to derive this instance".to_owned(),
            Cause::Local(None) => "needed here".to_owned(),
            Cause::Literal | Cause::Fraction => "needed by this number".to_owned(),
            Cause::LiteralPattern => "needed to match a number".to_owned(),
            Cause::Subclass(class) => format!(
                "needed by every instance of `{}`",
                printer.program.classes[*class].origin.name
            ),
        }
    }
}

pub(super) fn polymorphic_export(origin: &Origin, ty: &str) -> Diagnostic {
    Diagnostic::warning(
        origin.span,
        format!("`{}` is polymorphic, so Rust cannot call it", origin.name),
    )
    .label(format!("has type `{ty}`"))
    .help("export a version whose signature has no type variables")
}

pub(super) fn higher_order_export(origin: &Origin) -> Diagnostic {
    let message = format!(
        "`{}` takes or gives a function, so Rust cannot call it",
        origin.name
    );
    Diagnostic::warning(origin.span, message)
        .help("export a version that is given its functions in Haskell")
}

pub(super) enum KindError {
    /// `needed` is how many arguments should be left to give.
    Arguments {
        name: Text,
        data: Option<TypeId>,
        takes: usize,
        given: usize,
        needed: usize,
    },
    Variable,
}

impl KindError {
    pub(super) fn at(self, span: Span) -> Diagnostic {
        match self {
            KindError::Variable => {
                Diagnostic::error(span, "a type variable is used at two different kinds")
                    .label("it must be given the same number of arguments everywhere")
            }
            KindError::Arguments {
                name,
                takes,
                given,
                needed,
                ..
            } if needed == 0 && takes != given => Diagnostic::error(
                span,
                format!(
                    "`{name}` takes {}, but is given {given}",
                    counted(takes, "type argument")
                ),
            ),
            KindError::Arguments {
                name,
                takes,
                given,
                needed,
                ..
            } => Diagnostic::error(span, format!("`{name}` has the wrong kind here"))
                .label(format!(
                    "expected a type that lacks {}",
                    counted(needed, "argument")
                ))
                .note(format!(
                    "`{name}` takes {}, and is given {given}",
                    counted(takes, "type argument")
                )),
        }
    }
}

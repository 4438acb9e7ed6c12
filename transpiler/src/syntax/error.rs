use std::ops::Range;

use super::advice::advice;
use super::ast::Text;
use super::lex::{NameClass, Token};
use crate::diagnostic::Diagnostic;
use crate::ir::Span;

#[derive(Debug)]
pub(crate) struct SyntaxError {
    pub(super) fault: Fault,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) enum Fault {
    UnclosedComment,
    UnclosedString,
    BadCharacterLiteral,
    BadEscape,
    Surrogate,
    NumberTooLarge,
    StrayCharacter(char),
    NotUtf8,
    Unexpected {
        token: Text,
        advice: Option<&'static str>,
        /// The bracket or keyword that is still waiting for its partner.
        open: Option<(Text, Span)>,
    },
    UnexpectedEnd {
        open: Option<(Text, Span)>,
    },
    Expected(&'static str),
    Unsupported(Feature),
    UnsupportedExtension(Text),
    TooManyBlocks,
    TooDeep,
    NakedExpression,
    SignatureWithArguments,
    LateImport,
    NoAlternatives,
    EndsWithoutExpression,
    ArityMismatch {
        name: Text,
        other: Span,
    },
    BadPrecedence,
    BareOperatorPattern,
}

/// Valid Haskell, with some extension, that is out of scope.
#[derive(Clone, Copy, Debug)]
pub(super) enum Feature {
    DataKinds,
    DatatypeContexts,
    DerivingVia,
    Existentials,
    ForeignFunctions,
    Gadts,
    HigherRank,
    ListCompExtensions,
    TemplateHaskell,
    TypeFamilies,
}

impl Fault {
    pub(super) fn at(self, span: Span) -> SyntaxError {
        SyntaxError { fault: self, span }
    }
}

impl SyntaxError {
    /// Blames what follows the tokens that were read, which may be the end of the file.
    pub(super) fn unexpected(tokens: &[Token], read: Range<usize>) -> SyntaxError {
        let (last, next) = (tokens[..read.end].last(), tokens.get(read.end));
        let read = &tokens[read];
        let open = unclosed(read, next).map(|open| (open.text.clone(), open.span));
        if let [name, argument, .., last] = read
            && open.is_none()
            && name.class() == Some(NameClass::Variable)
            && argument.class() == Some(NameClass::Variable)
            && read
                .iter()
                .find(|token| token.is("::") || token.is("="))
                .is_some_and(|token| token.is("::"))
        {
            return Fault::SignatureWithArguments.at(name.span.to(last.span));
        }
        match next {
            Some(next) => {
                let starts_line = last.is_some_and(|last| last.end.line < next.start.line);
                let advice = advice(read, next, starts_line);
                Fault::Unexpected {
                    token: next.text.clone(),
                    advice,
                    open,
                }
                .at(next.span)
            }
            None => Fault::UnexpectedEnd { open }.at(last.expect("an empty module parses").span),
        }
    }
}

/// The bracket or `if` that should have been closed before `next`, or before the end of the file.
fn unclosed<'a>(read: &'a [Token], next: Option<&Token>) -> Option<&'a Token> {
    let mut waiting: Vec<&Token> = Vec::new();
    for (index, token) in read.iter().enumerate() {
        match token.text.as_str() {
            "if" if read.get(index + 1).is_some_and(|next| next.is("|")) => {}
            "(" | "[" | "{" | "if" => waiting.push(token),
            ")" | "]" | "}" | "else" => drop(waiting.pop()),
            _ => {}
        }
    }
    let innermost = waiting.pop()?;
    let Some(next) = next else {
        return Some(innermost);
    };
    let starts_line = read.last()?.end.line < next.start.line;
    let mismatched = match next.text.as_str() {
        ")" => !innermost.is("("),
        "]" => !innermost.is("["),
        "}" => !innermost.is("{"),
        "where" | "=" => true,
        _ => false,
    };
    (starts_line || mismatched).then_some(innermost)
}

impl From<SyntaxError> for Diagnostic {
    fn from(SyntaxError { fault, span }: SyntaxError) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(span, message);
        match fault {
            Fault::UnclosedComment => error("this comment is never closed")
                .note("comments nest: each `{-` needs its own `-}`"),
            Fault::UnclosedString => error("this string is not closed on its line")
                .help("end it with `\"`, and write a line break as `\\n`"),
            Fault::BadCharacterLiteral => error("this is not a character literal")
                .help("single quotes hold one character; a string takes double quotes"),
            Fault::BadEscape => {
                error("this is not a valid escape").help("a backslash itself is written `\\\\`")
            }
            Fault::Surrogate => error("surrogate code points are not supported")
                .note("a `Char` is a Unicode scalar value"),
            Fault::NumberTooLarge => error(&format!(
                "this number is beyond the limit of {} digits",
                super::lex::MAX_DIGITS
            )),
            Fault::StrayCharacter(c) => stray_character(span, c),
            Fault::NotUtf8 => error("this text is not valid UTF-8").help("save the file as UTF-8"),
            Fault::Unexpected {
                token,
                advice,
                open,
            } => {
                let error = error(&format!("syntax error: unexpected `{token}`"));
                match advice {
                    Some(advice) if open.is_none() => error.help(advice),
                    _ => still_open(error, open),
                }
            }
            Fault::UnexpectedEnd { open } => still_open(
                error("syntax error: the file ends too soon").label("more is expected after this"),
                open,
            ),
            Fault::Expected(what) => error(&format!("syntax error: expected {what}")),
            Fault::Unsupported(feature) => feature.refusal(span),
            Fault::UnsupportedExtension(name) => {
                error(&format!("the extension `{name}` is not supported"))
            }
            Fault::TooManyBlocks => error(&format!(
                "brackets and blocks are nested beyond the limit of {}",
                super::layout::MAX_BLOCKS
            ))
            .help("give some of the inner parts names of their own"),
            Fault::TooDeep => error(&format!(
                "this is nested beyond the limit of {} levels",
                super::depth::MAX_DEPTH
            ))
            .help("give some of the inner parts names of their own"),
            Fault::NakedExpression => {
                error("syntax error: expected a declaration, found an expression")
                    .help("a definition needs `=`, and a line that continues another is indented")
            }
            Fault::SignatureWithArguments => error("this is not a valid type signature")
                .help("only names, separated by commas, stand before `::`"),
            Fault::LateImport => error("imports must come before all declarations"),
            Fault::NoAlternatives => error("this `case` has no alternatives")
                .help("alternatives are indented further than the enclosing block"),
            Fault::EndsWithoutExpression => error("a `do` block must end with an expression"),
            Fault::ArityMismatch { name, other } => error(&format!(
                "the equations of `{name}` have different numbers of parameters"
            ))
            .also(other, "this one differs")
            .help("a constructor and its fields need parentheses, as in `f (Just x)`"),
            Fault::BareOperatorPattern => error("syntax error: this pattern needs parentheses")
                .help("a parameter is written as in `f (x : xs)`"),
            Fault::BadPrecedence => error("a precedence must be from 0 to 9"),
        }
    }
}

fn stray_character(span: Span, c: char) -> Diagnostic {
    let error = Diagnostic::error(
        span,
        format!("the character U+{:04X} cannot stand here", u32::from(c)),
    );
    match c {
        '“' | '”' | '‘' | '’' => error.help("use straight quotes"),
        _ => error,
    }
}

fn still_open(error: Diagnostic, open: Option<(Text, Span)>) -> Diagnostic {
    match open {
        Some((token, span)) if token == "if" => {
            error.also(span, "this `if` needs both `then` and `else`")
        }
        Some((token, span)) => error.also(span, format!("this `{token}` is still open")),
        None => error,
    }
}

impl Feature {
    fn refusal(self, span: Span) -> Diagnostic {
        let (subject, help) = match self {
            Feature::DataKinds => (
                "type-level data (DataKinds) is",
                "use an empty `data` type as a tag",
            ),
            Feature::DatatypeContexts => (
                "a context on a data type is",
                "put the context on the functions that need it",
            ),

            Feature::DerivingVia => ("`deriving via` (DerivingVia) is", "write the instance out"),
            Feature::Existentials => (
                "an existential type (ExistentialQuantification) is",
                "store a record of functions, or give each type a constructor",
            ),
            Feature::ForeignFunctions => (
                "the foreign function interface (FFI) is",
                "write the function in Haskell, or call the generated crate from Rust",
            ),
            Feature::Gadts => (
                "GADTs are",
                "a constructor must return its type applied to distinct variables, as in `T a b`",
            ),
            Feature::HigherRank => (
                "a higher-rank type (RankNTypes) is",
                "`forall` and `=>` may stand only at the start of a signature",
            ),
            Feature::ListCompExtensions => (
                "a parallel or transforming comprehension is",
                "use `zip` or `sortOn`",
            ),
            Feature::TemplateHaskell => (
                "Template Haskell (TemplateHaskell) is",
                "write out the code that it would generate",
            ),
            Feature::TypeFamilies => (
                "a type family (TypeFamilies) is",
                "in place of type families, use a class with a functional dependency",
            ),
        };
        Diagnostic::error(span, format!("{subject} not supported")).help(help)
    }
}

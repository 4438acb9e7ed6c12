//! Text to tokens, with comments and pragmas set aside.

mod literal;
mod name;
mod token;
mod trivia;

pub(super) use literal::MAX_DIGITS;
pub(super) use token::{Comment, NameClass, Place, Pragma, PragmaKind, Token, TokenKind};

use std::ops::Range;

use super::ast::Ident;
use super::error::{Fault, SyntaxError};
use crate::ir::Span;
use crate::source::Prepared;
use trivia::Trivia;

pub(super) struct Lexed {
    pub tokens: Vec<Token>,
    pub comments: Vec<Comment>,
    pub pragmas: Vec<Pragma>,
    /// The start of the file.
    pub origin: Span,
}

/// A fault, and where it lies in the text that a scanning function was given.
type Flaw = (Fault, Range<usize>);

pub(super) fn lex(source: &Prepared) -> Result<Lexed, SyntaxError> {
    let text = source.text();
    let mut lexed = Lexed {
        tokens: Vec::new(),
        comments: Vec::new(),
        pragmas: Vec::new(),
        origin: source.span(0..0),
    };
    let (mut at, mut start) = (trivia::shebang_length(text), Place::default());
    while at < text.len() {
        let rest = &text[at..];
        let (lexeme, length) = lexeme(rest)
            .map_err(|(fault, range)| fault.at(source.span(at + range.start..at + range.end)))?;
        let (written, before) = (&rest[..length], lexed.tokens.len());
        let (end, span) = (start.after(written), source.span(at..at + length));
        match lexeme {
            Lexeme::Token(kind) => lexed.tokens.push(Token {
                kind,
                text: written.into(),
                span,
                start,
                end,
            }),
            Lexeme::Trivia(Trivia::Space) => {}
            Lexeme::Trivia(Trivia::Comment) => {
                lexed.comments.push(Comment {
                    lines: trivia::comment_lines(written),
                    start,
                    end,
                    before,
                });
            }
            Lexeme::Trivia(Trivia::Pragma) => {
                lexed
                    .pragmas
                    .extend(trivia::pragma(written).map(|kind| Pragma {
                        kind,
                        span,
                        start,
                        before,
                    }));
            }
        }
        (at, start) = (at + length, end);
    }
    Ok(lexed)
}

/// The extensions named by the pragmas at the top of a file, which may yet hold CPP directives.
pub(crate) fn extensions(source: &Prepared) -> Vec<Ident> {
    let text = source.text();
    let (mut at, mut found) = (0, Vec::new());
    loop {
        let rest = &text[at..];
        let length = match trivia::scan(rest) {
            Ok(Some((Trivia::Pragma, length))) => {
                found.extend(
                    trivia::extensions(&rest[..length]).map(|(name, range)| Ident {
                        text: name.into(),
                        span: source.span(at + range.start..at + range.end),
                    }),
                );
                length
            }
            Ok(Some((_, length))) => length,
            _ if rest.starts_with('#') => trivia::line_length(rest),
            _ => return found,
        };
        at += length;
    }
}

enum Lexeme {
    Token(TokenKind),
    Trivia(Trivia),
}

/// What a text that is not empty starts with, and its length.
fn lexeme(text: &str) -> Result<(Lexeme, usize), Flaw> {
    if let Some((trivia, length)) = trivia::scan(text)? {
        return Ok((Lexeme::Trivia(trivia), length));
    }
    let literal = |(value, length)| (TokenKind::Literal(value), length);
    let (kind, length) = match text.chars().next().unwrap_or_default() {
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '`' => (TokenKind::Reserved, 1),
        '"' => literal(literal::string(text)?),
        '\'' => literal(literal::character(text)?),
        '0'..='9' => literal(literal::number(text)?),
        first => name::scan(text).ok_or_else(|| stray(first, 0))?,
    };
    Ok((Lexeme::Token(kind), length))
}

fn stray(c: char, at: usize) -> Flaw {
    let fault = if c == char::REPLACEMENT_CHARACTER {
        Fault::NotUtf8
    } else {
        Fault::StrayCharacter(c)
    };
    (fault, at..at + c.len_utf8())
}

/// The length of the longest start of `text` whose characters all pass the test.
fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

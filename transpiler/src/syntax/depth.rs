//! Bounds how deep the syntax tree can be, so that every pass can recurse over it.

use super::error::{Fault, SyntaxError};
use super::layout::{Item, Piece};
use super::lex::Token;

pub(super) const MAX_DEPTH: usize = 2_000;

/// Refuses a chain of operators, `else`s, `let`s or arrows that is too long. The converter would
/// find most of them too, but only after a slow parse.
pub(super) fn check(tokens: &[Token], item: &Item) -> Result<(), SyntaxError> {
    // The depth at which each bracket, block or `if` that is still open began.
    let (mut depth, mut bases) = (0, Vec::new());
    for (at, piece) in item.iter().enumerate() {
        let (text, token) = match *piece {
            Piece::Token(index) => (tokens[index].text.as_str(), Some(&tokens[index])),
            Piece::Open(_) => ("{", None),
            Piece::Semicolon => (";", None),
            Piece::Close(_) => ("}", None),
        };
        match text {
            "(" | "[" | "{" => bases.push(depth),
            ")" | "]" | "}" => depth = bases.pop().unwrap_or(0),
            ";" | "," | "|" => depth = bases.last().copied().unwrap_or(0),
            // A condition's own operators do not deepen the branches.
            "if" if !matches!(item.get(at + 1), Some(Piece::Open(_))) => bases.push(depth),
            "else" => depth = bases.pop().unwrap_or(0) + 1,
            "in" | "->" => depth += 1,
            _ => depth += usize::from(token.is_some_and(Token::is_operator)),
        }
        if let Some(token) = token.filter(|_| depth.max(bases.len()) > MAX_DEPTH) {
            return Err(Fault::TooDeep.at(token.span));
        }
    }
    Ok(())
}

//! What is open at each token, judged without parsing.

use super::error::{Fault, SyntaxError};
use super::lex::Token;

/// The grammar's scanner loses its place when more than 124 brackets and blocks are open.
pub(super) const MAX_BLOCKS: usize = 120;

/// How deep the syntax tree may be, so that every pass can recurse over it.
pub(super) const MAX_DEPTH: usize = 2_000;

pub(super) fn check(tokens: &[Token]) -> Result<(), SyntaxError> {
    let mut open = Open::default();
    for (index, token) in tokens.iter().enumerate() {
        open.step(&tokens[..index], token);
        if open.stack.len() > MAX_BLOCKS {
            return Err(Fault::TooManyBlocks.at(token.span));
        }
    }
    Ok(())
}

/// The bracket or `if` that should have been closed before `next`, or before the end of the file.
pub(super) fn unclosed<'a>(read: &'a [Token], next: Option<&Token>) -> Option<&'a Token> {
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
        "else" | "where" | "=" => true,
        _ => false,
    };
    (starts_line || mismatched).then_some(innermost)
}

#[derive(Default)]
struct Open {
    stack: Vec<Context>,
}

#[derive(Clone, Copy)]
enum Context {
    Bracket,
    Block { column: usize, is_let: bool },
}

impl Open {
    fn step(&mut self, read: &[Token], token: &Token) {
        let mut closed_let = false;
        if let Some(is_let) = opens_block(read).filter(|_| !token.is("{")) {
            self.stack.push(Context::Block {
                column: token.start.column,
                is_let,
            });
        } else if read
            .last()
            .is_some_and(|last| last.end.line < token.start.line)
        {
            while let Some(&Context::Block { column, is_let }) = self.stack.last()
                && token.start.column < column
            {
                closed_let |= is_let;
                self.stack.pop();
            }
        }
        match token.text.as_str() {
            "(" | "[" | "{" => self.stack.push(Context::Bracket),
            ")" | "]" | "}" => self.close(|context| matches!(context, Context::Bracket)),
            "in" if !closed_let && !read.last().is_some_and(|last| last.is("}")) => {
                self.close(|context| matches!(context, Context::Block { is_let: true, .. }));
            }
            "," => self.close_blocks_in_bracket(),
            _ => {}
        }
    }

    fn close(&mut self, is_target: impl Fn(&Context) -> bool) {
        if let Some(index) = self.stack.iter().rposition(is_target) {
            self.stack.truncate(index);
        }
    }

    fn close_blocks_in_bracket(&mut self) {
        if let Some(index) = self
            .stack
            .iter()
            .rposition(|context| matches!(context, Context::Bracket))
        {
            self.stack.truncate(index + 1);
        }
    }
}

/// If a block starts after these tokens, whether it is a `let`'s.
fn opens_block(read: &[Token]) -> Option<bool> {
    match read {
        [.., last] if last.is("let") => Some(true),
        [.., last] if last.is("where") || last.is("do") || last.is("of") => Some(false),
        [.., lambda, last] if lambda.is("\\") && last.is("case") => Some(false),
        _ => None,
    }
}

//! The text that the grammar is given for one item: it has explicit braces, and
//! every name and literal is replaced by one that the grammar cannot take for anything else.

use super::ast::Literal;
use super::layout::{Item, Piece};
use super::lex::{NameClass, Token, TokenKind};

pub(super) struct Outline {
    pub text: String,
    /// The index of the item's first token.
    pub first: usize,
    /// Where each token starts in the text. One that is left out takes no room.
    offsets: Vec<usize>,
}

impl Outline {
    /// How many of the module's tokens start before this place in the text.
    pub(super) fn tokens_before(&self, offset: usize) -> usize {
        self.first + self.offsets.partition_point(|&start| start < offset)
    }
}

pub(super) fn outline(tokens: &[Token], item: &Item) -> Outline {
    let first = item.iter().find_map(|piece| match piece {
        Piece::Token(index) => Some(*index),
        _ => None,
    });
    let first = first.unwrap_or_default();
    let mut writer = Writer {
        tokens,
        in_quantifier: false,
        out: Outline {
            text: String::new(),
            first,
            offsets: Vec::new(),
        },
    };
    for (at, piece) in item.iter().enumerate() {
        match *piece {
            Piece::Token(index) | Piece::Open(Some(index)) | Piece::Close(Some(index)) => {
                writer.token(index)
            }
            Piece::Open(None) => writer.out.text.push_str("{ "),
            Piece::Semicolon => writer.out.text.push_str("; "),
            Piece::Close(None) => writer.out.text.push_str("} "),
        }
        // At each block the grammar's scanner reads its line again from the start.
        if matches!(piece, Piece::Open(_)) {
            writer.out.text.push_str("\n ");
        }
        // The grammar has no braces for a multi-way `if`, so it is shown a `\case { _`.
        if matches!(item[..=at], [.., Piece::Token(index), Piece::Open(_)] if tokens[index].is("if"))
        {
            writer.out.text.push_str("_ ");
        }
    }
    writer.out.text.push('\n');
    writer.out
}

struct Writer<'a> {
    tokens: &'a [Token],
    /// Between `forall` and its dot.
    in_quantifier: bool,
    out: Outline,
}

impl<'a> Writer<'a> {
    fn token(&mut self, index: usize) {
        let Outline {
            text,
            first,
            offsets,
        } = &mut self.out;
        if index < *first + offsets.len() {
            return;
        }
        offsets.resize(index - *first, text.len().saturating_sub(1));
        let (stand_in, count) = self.stand_in(index);
        let start = self.out.text.len();
        let last = stand_in.len() - 1;
        self.out
            .offsets
            .extend((0..count).map(|nth| start + nth.min(last)));
        self.out.text.push_str(stand_in);
        if !self.joins_next(index) {
            self.out.text.push(' ');
        }
        self.in_quantifier = match self.tokens[index].text.as_str() {
            "forall" | "∀" => true,
            "." | "=" => false,
            _ => self.in_quantifier,
        };
    }

    /// What to write, and for how many tokens. A name takes its parentheses or backquotes along.
    fn stand_in(&self, index: usize) -> (&'a str, usize) {
        use NameClass::*;
        if let [open, name, close, ..] = &self.tokens[index..] {
            match (open.text.as_str(), name.class(), close.text.as_str()) {
                ("(", Some(Operator), ")") => return ("xxx", 3),
                ("(", Some(ConstructorOperator), ")") => return ("Xxx", 3),
                ("`", Some(Variable), "`") => return ("+++", 3),
                ("`", Some(Constructor), "`") => return (":++", 3),
                _ => {}
            }
        }
        let token = &self.tokens[index];
        if token.is_fixity() {
            // The grammar knows no local fixities, so the converter reads them from the tokens.
            return ("x = x", 1 + fixity_length(&self.tokens[index + 1..]));
        }
        if token.is("import") && index == self.out.first && self.is(index + 1, "safe") {
            return ("import", 2);
        }
        let text = match &token.kind {
            TokenKind::Reserved
                if token.is("if") && (self.is(index + 1, "|") || self.is(index + 1, "{")) =>
            {
                "\\case"
            }
            TokenKind::Reserved => &token.text,
            TokenKind::Literal(Literal::Integer(_) | Literal::Fractional(_)) => "1",
            TokenKind::Literal(_) => "\"x\"",
            TokenKind::Name { .. } if self.is_syntax(index) => &token.text,
            TokenKind::Name {
                class: Variable, ..
            } => "x",
            TokenKind::Name {
                class: Constructor, ..
            } => "X",
            TokenKind::Name {
                class: Operator, ..
            } => "+",
            TokenKind::Name {
                class: ConstructorOperator,
                ..
            } => ":+",
        };
        (text, 1)
    }

    /// Whether a name is part of the syntax here.
    fn is_syntax(&self, index: usize) -> bool {
        let follows = |words: &[&str]| {
            index > self.out.first && words.iter().any(|word| self.is(index - 1, word))
        };
        let is_in = |words: &[&str]| words.iter().any(|word| self.is(self.out.first, word));
        match self.tokens[index].text.as_str() {
            "-" | "forall" => true,
            "." => self.in_quantifier,
            "!" | "~" | "%" => self.joins_next(index),
            "*" | "★" => {
                follows(&["::", "->", "∷", "→"])
                    || self.is(index + 1, "->")
                    || self.is(index + 1, "→")
            }
            "qualified" | "as" | "hiding" => is_in(&["import"]) && !follows(&["(", ","]),
            "family" | "role" => follows(&["type", "data"]),
            "nominal" | "representational" | "phantom" => self.is(self.out.first + 1, "role"),
            "stock" | "anyclass" => follows(&["deriving"]),
            "via" => is_in(&["data", "newtype", "deriving"]) && !follows(&["{", ","]),
            "export" | "prim" | "ccall" | "capi" | "safe" | "unsafe" => {
                is_in(&["foreign"]) && !self.is(index + 1, "::")
            }
            _ => false,
        }
    }

    /// Whether the lack of a space after a token is what gives it or the next its meaning.
    fn joins_next(&self, index: usize) -> bool {
        let [token, next, ..] = &self.tokens[index..] else {
            return false;
        };
        let follows_operand = || {
            index > 0 && self.tokens[index - 1].touches(token) && closes(&self.tokens[index - 1])
        };
        token.touches(next)
            && match token.text.as_str() {
                "!" | "~" => !follows_operand() && opens(next),
                "%" => next.is("1") && (self.is(index + 2, "->") || self.is(index + 2, "→")),
                "@" => true,
                _ => next.is("@") && closes(token),
            }
    }

    fn is(&self, index: usize, text: &str) -> bool {
        self.tokens.get(index).is_some_and(|token| token.is(text))
    }
}

/// How many tokens the precedence and operators of a fixity declaration take.
fn fixity_length(tokens: &[Token]) -> usize {
    let mut length = usize::from(matches!(
        tokens,
        [
            Token {
                kind: TokenKind::Literal(_),
                ..
            },
            ..
        ]
    ));
    loop {
        length += match &tokens[length..] {
            [open, _, close, ..] if open.is("`") && close.is("`") => 3,
            [operator, ..] if operator.is_operator() => 1,
            _ => return length,
        };
        match &tokens[length..] {
            [comma, ..] if comma.is(",") => length += 1,
            _ => return length,
        }
    }
}

fn opens(token: &Token) -> bool {
    is_operand(token) || token.is("(") || token.is("[")
}

fn closes(token: &Token) -> bool {
    is_operand(token) || token.is(")") || token.is("]") || token.is("}")
}

fn is_operand(token: &Token) -> bool {
    token.is("_")
        || matches!(
            token.kind,
            TokenKind::Literal(_)
                | TokenKind::Name {
                    class: NameClass::Variable | NameClass::Constructor,
                    ..
                }
        )
}

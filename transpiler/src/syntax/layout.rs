//! The layout rule: puts in the braces and semicolons that indentation stands for, and cuts a
//! module into its top-level items.
//!
//! The Haskell report also closes a block at any token that could not continue it. We find those
//! tokens without parsing, by tracking what each open construct is still waiting for.

use super::depth::MAX_DEPTH;
use super::error::{Fault, SyntaxError};
use super::lex::Token;

/// The grammar's scanner loses its place when more than 124 brackets and blocks are open.
pub(super) const MAX_BLOCKS: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    /// A written token, by its index.
    Token(usize),
    /// A block's brace, with its index if it is written.
    Open(Option<usize>),
    Semicolon,
    Close(Option<usize>),
}

/// The module's header, an import or a top-level declaration. It starts with a token.
pub(super) type Item = Vec<Piece>;

pub(super) fn items(tokens: &[Token]) -> Result<Vec<Item>, SyntaxError> {
    let header = match tokens.first() {
        Some(first) if first.is("module") => tokens
            .iter()
            .position(|token| token.is("where"))
            .map_or(tokens.len(), |at| at + 1),
        _ => 0,
    };
    let mut layout = Layout {
        tokens,
        stack: Vec::new(),
        depth: 0,
        opening: Some(Kind::Module),
        separated: false,
        closed_let: false,
        item: Vec::new(),
        items: Vec::new(),
    };
    layout.item.extend((0..header).map(Piece::Token));
    layout.end_item();
    for (index, token) in tokens.iter().enumerate().skip(header) {
        layout.step(index)?;
        if layout.depth > MAX_BLOCKS {
            return Err(Fault::TooManyBlocks.at(token.span));
        }
        if layout.stack.len() > MAX_DEPTH {
            return Err(Fault::TooDeep.at(token.span));
        }
    }
    layout.finish()
}

struct Layout<'a> {
    tokens: &'a [Token],
    stack: Vec<Context>,
    /// How many of the stack's contexts are brackets or blocks.
    depth: usize,
    /// The block that the next token starts.
    opening: Option<Kind>,
    /// A semicolon is due, if another entry of the block follows.
    separated: bool,
    /// The last piece closed a `let`'s block.
    closed_let: bool,
    item: Item,
    items: Vec<Item>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Block(Block),
    /// `(` or `[`.
    Bracket,
    /// A record's, in which indentation does not count.
    Braces,
    /// From `|` to `=` or `->`.
    Guard,
    /// From `\` to `->`.
    Lambda,
    /// From `if` or `case` to this keyword.
    Until(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Block {
    kind: Kind,
    /// A block in braces has none.
    column: Option<usize>,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Module,
    Let,
    Where,
    Do,
    Case,
    MultiWayIf,
}

/// How far the block's current entry has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Head,
    /// After a guard, which another may follow.
    Guarded,
    Body,
}

impl Layout<'_> {
    fn step(&mut self, index: usize) -> Result<(), SyntaxError> {
        let token = &self.tokens[index];
        match self.opening.take() {
            Some(kind) if token.is("{") => {
                self.open(kind, None);
                self.mark_written(index);
                return Ok(());
            }
            Some(kind) if self.fits(kind, token) => self.open(kind, Some(token.start.column)),
            opening => {
                if let Some(kind) = opening {
                    self.open(kind, None);
                    self.pop();
                }
                if self.tokens[index - 1].end.line < token.start.line {
                    self.start_line(token);
                }
            }
        }
        self.close_before(token);
        if self.stack.is_empty() {
            return Err(SyntaxError::unexpected(self.tokens, index..index));
        }
        match (token.text.as_str(), self.stack.last()) {
            (";", Some(Context::Block(_))) => self.separate(),
            (";", Some(Context::Until("then" | "else"))) => {}
            ("}", Some(Context::Block(Block { column: None, .. }))) => {
                self.pop();
                self.mark_written(index);
            }
            _ => {
                self.emit(Piece::Token(index));
                self.open_after(index);
            }
        }
        Ok(())
    }

    /// Whether a token is indented enough to start a block. GHC lets a `do` align with the last.
    fn fits(&self, kind: Kind, token: &Token) -> bool {
        match self.innermost_block().and_then(|(_, block)| block.column) {
            Some(column) => {
                token.start.column > column
                    || (token.start.column == column && kind == Kind::Do && self.stack.len() > 1)
            }
            None => true,
        }
    }

    fn start_line(&mut self, token: &Token) {
        while let Some((
            at,
            Block {
                kind,
                column: Some(column),
                ..
            },
        )) = self.innermost_block()
        {
            if token.start.column < column {
                self.close_to(at);
                continue;
            }
            let awaited = self.stack[at..].iter().any(|context| matches!(context, Context::Until(word @ ("then" | "else")) if token.is(word)));
            if token.start.column > column || kind == Kind::MultiWayIf || awaited {
                return;
            }
            if kind == Kind::Module || starts_entry(token) {
                self.close_to(at + 1);
                self.separate();
            } else {
                self.close_to(at);
            }
            return;
        }
    }

    /// Closes the blocks that cannot hold this token.
    fn close_before(&mut self, token: &Token) {
        use {Context::*, Kind::*, Phase::*};
        let text = token.text.as_str();
        let holds = |context: Context| match (text, context) {
            ("then" | "else" | "of", Until(word)) => word == text,
            ("in", Block(block)) => block.kind == Let,
            ("," | "=" | "->" | "→", Guard) => true,
            (",", Block(block)) => block.phase == Head && matches!(block.kind, Let | Where),
            ("|", Block(block)) => block.phase != Body && block.kind != Do,
            ("=", Block(block)) => block.phase == Head && matches!(block.kind, Let | Where),
            ("where", Block(block)) => !matches!(block.kind, Do | MultiWayIf),
            (";", Block(block)) => block.kind != MultiWayIf,
            (";", Until(_)) => true,
            _ => false,
        };
        let closes = match text {
            ")" | "]" | "}" | "then" | "else" | "of" | "," | "|" | "=" | "where" | ";" | ".."
            | "deriving" => true,
            "in" => !self.closed_let,
            // Anywhere else the arrow may be part of a type.
            "->" | "→" => {
                matches!(self.stack[..], [.., Guard, Block(block)] if block.kind == Let && block.phase != Head)
            }
            _ => false,
        };
        if closes
            && let Some(at) = self
                .stack
                .iter()
                .rposition(|&context| context.is_barrier() || holds(context))
        {
            let is_own_let = text == "in"
                && matches!(self.stack[at], Block(block) if block.kind == Let && block.column.is_some());
            self.close_to(if is_own_let { at } else { at + 1 });
        }
    }

    /// Notes what a token opens, or how it moves the innermost construct on.
    fn open_after(&mut self, index: usize) {
        let next_is = |text| self.tokens.get(index + 1).is_some_and(|next| next.is(text));
        match (self.tokens[index].text.as_str(), self.stack.last().copied()) {
            ("(" | "[", _) => self.push(Context::Bracket),
            ("{", _) => self.push(Context::Braces),
            (")" | "]", Some(Context::Bracket))
            | ("}", Some(Context::Braces))
            | ("else", Some(Context::Until(_)))
            | ("->" | "→", Some(Context::Lambda)) => self.pop(),
            ("let", _) => self.opening = Some(Kind::Let),
            ("where", _) => self.opening = Some(Kind::Where),
            ("do", _) => self.opening = Some(Kind::Do),
            ("\\", _) if !next_is("case") => self.push(Context::Lambda),
            ("case", _) if index > 0 && self.tokens[index - 1].is("\\") => {
                self.opening = Some(Kind::Case)
            }
            ("case", _) => self.push(Context::Until("of")),
            ("of", Some(Context::Until(_))) => {
                self.pop();
                self.opening = Some(Kind::Case);
            }
            ("if", _) if next_is("|") || next_is("{") => self.opening = Some(Kind::MultiWayIf),
            ("if", _) => self.push(Context::Until("then")),
            ("then", Some(Context::Until(_))) => {
                self.pop();
                self.push(Context::Until("else"));
            }
            ("|", Some(Context::Block(_))) => {
                self.advance(Phase::Guarded);
                self.push(Context::Guard);
            }
            ("=" | "->" | "→", Some(Context::Guard)) => self.pop(),
            (
                "=" | "->" | "→",
                Some(Context::Block(Block {
                    phase: Phase::Head, ..
                })),
            ) => self.advance(Phase::Body),
            _ => {}
        }
    }

    fn innermost_block(&self) -> Option<(usize, Block)> {
        let mut contexts = self.stack.iter().enumerate().rev();
        contexts.find_map(|(at, context)| match context {
            Context::Block(block) => Some(Some((at, *block))),
            Context::Braces => Some(None),
            _ => None,
        })?
    }

    fn advance(&mut self, phase: Phase) {
        if let Some(Context::Block(block)) = self.stack.last_mut() {
            block.phase = phase;
        }
    }

    fn open(&mut self, kind: Kind, column: Option<usize>) {
        if kind != Kind::Module {
            self.emit(Piece::Open(None));
        }
        self.push(Context::Block(Block {
            kind,
            column,
            phase: Phase::Head,
        }));
    }

    /// Says that the brace just emitted is this token. The module's own are not emitted.
    fn mark_written(&mut self, index: usize) {
        if let Some(Piece::Open(written @ None) | Piece::Close(written @ None)) =
            self.item.last_mut()
            && !self.stack.is_empty()
        {
            *written = Some(index);
        }
    }

    /// Ends the innermost block's current entry.
    fn separate(&mut self) {
        self.advance(Phase::Head);
        match self.stack.len() {
            1 => self.end_item(),
            _ => self.separated = !matches!(self.item.last(), Some(Piece::Open(_))),
        }
    }

    fn push(&mut self, context: Context) {
        self.depth += usize::from(context.nests());
        self.stack.push(context);
    }

    fn pop(&mut self) {
        let Some(context) = self.stack.pop() else {
            return;
        };
        self.depth -= usize::from(context.nests());
        if let Context::Block(Block { kind, .. }) = context
            && kind != Kind::Module
        {
            self.separated = false;
            self.emit(Piece::Close(None));
            self.closed_let = kind == Kind::Let;
        }
    }

    fn close_to(&mut self, length: usize) {
        while self.stack.len() > length {
            self.pop();
        }
    }

    fn emit(&mut self, piece: Piece) {
        if std::mem::take(&mut self.separated) {
            self.item.push(Piece::Semicolon);
        }
        self.closed_let = false;
        self.item.push(piece);
    }

    fn end_item(&mut self) {
        if !self.item.is_empty() {
            self.items.push(std::mem::take(&mut self.item));
        }
    }

    fn finish(mut self) -> Result<Vec<Item>, SyntaxError> {
        let in_braces =
            |context: &Context| matches!(context, Context::Block(Block { column: None, .. }));
        if self.stack.iter().any(in_braces) {
            return Err(SyntaxError::unexpected(self.tokens, 0..self.tokens.len()));
        }
        if let Some(kind) = self.opening {
            self.open(kind, None);
        }
        self.close_to(0);
        self.end_item();
        Ok(self.items)
    }
}

impl Context {
    fn nests(self) -> bool {
        matches!(self, Context::Block(_) | Context::Bracket | Context::Braces)
    }

    /// Only its own closing token ends it.
    fn is_barrier(self) -> bool {
        matches!(
            self,
            Context::Bracket
                | Context::Braces
                | Context::Block(
                    Block { column: None, .. }
                        | Block {
                            kind: Kind::Module,
                            ..
                        }
                )
        )
    }
}

/// Whether a statement, an alternative or a declaration may start with this token.
fn starts_entry(token: &Token) -> bool {
    match token.is_operator() {
        true => ["-", "!", "~"].contains(&token.text.as_str()),
        false => ![
            "where", "in", "then", "else", "of", "deriving", ")", "]", "}", ",", "`", "|", "=",
            "::", "..",
        ]
        .contains(&token.text.as_str()),
    }
}

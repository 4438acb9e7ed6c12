use crate::ir::Span;
use crate::syntax::ast::{Inlining, Literal, Text};

#[derive(Debug)]
pub(in crate::syntax) struct Token {
    pub kind: TokenKind,
    /// As written, with any qualifier.
    pub text: Text,
    pub span: Span,
    pub start: Place,
    pub end: Place,
}

#[derive(Debug, PartialEq, Eq)]
pub(in crate::syntax) enum TokenKind {
    /// `base` is the offset in the text at which the qualifier has ended.
    Name {
        class: NameClass,
        base: usize,
    },
    /// Punctuation, or a reserved word or operator.
    Reserved,
    Literal(Literal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum NameClass {
    Variable,
    Constructor,
    Operator,
    ConstructorOperator,
}

/// A position as the layout rule sees it: counted from 0, with tabs expanded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::syntax) struct Place {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug)]
pub(in crate::syntax) struct Comment {
    /// Without comment marks.
    pub lines: Vec<String>,
    pub start: Place,
    pub end: Place,
    /// The index of the token that follows.
    pub before: usize,
}

#[derive(Debug)]
pub(in crate::syntax) struct Pragma {
    pub kind: PragmaKind,
    pub span: Span,
    pub start: Place,
    /// The index of the token that follows.
    pub before: usize,
}

#[derive(Debug)]
pub(in crate::syntax) enum PragmaKind {
    Inline(Inlining, Text),
    Overlap,
}

impl Token {
    pub(in crate::syntax) fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub(in crate::syntax) fn class(&self) -> Option<NameClass> {
        match self.kind {
            TokenKind::Name { class, .. } => Some(class),
            _ => None,
        }
    }

    pub(in crate::syntax) fn is_operator(&self) -> bool {
        matches!(
            self.class(),
            Some(NameClass::Operator | NameClass::ConstructorOperator)
        )
    }

    /// Whether it starts a fixity declaration.
    pub(in crate::syntax) fn is_fixity(&self) -> bool {
        self.is("infix") || self.is("infixl") || self.is("infixr")
    }

    /// No space stands between this token and the next.
    pub(in crate::syntax) fn touches(&self, next: &Token) -> bool {
        self.end == next.start
    }
}

impl Place {
    pub(super) fn after(mut self, text: &str) -> Place {
        for c in text.chars() {
            match c {
                '\n' => {
                    self = Place {
                        line: self.line + 1,
                        column: 0,
                    }
                }
                '\t' => self.column += 8 - self.column % 8,
                _ => self.column += 1,
            }
        }
        self
    }
}

use super::{Expr, Ident, Literal, Name, Type};
use crate::ir::Span;

/// Parentheses are dropped: a nested `Operators` was in parentheses.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Var(Ident),
    Literal(Literal),
    /// The list's constructor is the unqualified name `:`.
    Con(Name, Vec<Pattern>),
    /// `p0 op1 p1 op2 p2`, before fixities are known.
    Operators(Box<Pattern>, Vec<(Name, Pattern)>),
    /// Also `C {}`, which matches a constructor of any arity.
    Record(Name, Fields<Pattern>),
    /// `()` has no components; no tuple has just one.
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    As(Ident, Box<Pattern>),
    Bang(Box<Pattern>),
    /// `~p`
    Lazy(Box<Pattern>),
    Typed(Box<Pattern>, Type),
    /// `(f -> p)`
    View(Box<Expr>, Box<Pattern>),
}

/// What stands between a record's braces. The pun `{x}` is expanded to `{x = x}`.
#[derive(Clone, Debug)]
pub struct Fields<T> {
    pub named: Vec<(Name, T)>,
    /// A final `..`
    pub wildcard: Option<Span>,
}

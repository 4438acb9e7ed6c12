use super::{Decl, Fields, Literal, Name, Pattern, Scheme, Type};
use crate::ir::Span;

/// Parentheses are dropped: a nested `Operators` was in parentheses.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Also the hole `_`, which is never in scope.
    Var(Name),
    /// The list's constructor is the unqualified name `:`.
    Con(Name),
    Literal(Literal),
    /// There is at least one argument.
    Apply(Box<Expr>, Vec<Expr>),
    /// `f @T`
    TypeApply(Box<Expr>, Type),
    /// `e0 op1 e1 op2 e2`, before fixities are known. A lone `-e` has no operators.
    Operators(Box<Operand>, Vec<(Name, Operand)>),
    /// `(e op)`
    LeftSection(Box<Expr>, Name),
    /// `(op e)`
    RightSection(Name, Box<Expr>),
    Lambda(Vec<Pattern>, Box<Expr>),
    LambdaCase(Vec<Alternative>),
    Let(Vec<Decl>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    MultiWayIf(Vec<Guarded>),
    Case(Box<Expr>, Vec<Alternative>),
    /// The statements before the last, and the last.
    Do(Vec<Statement>, Box<Expr>),
    /// `()` has no components; no tuple has just one.
    Tuple(Vec<Expr>),
    /// `(, e)`, with at least one component missing. `(,)` has all of them missing.
    TupleSection(Vec<Option<Expr>>),
    List(Vec<Expr>),
    /// `[from, then .. to]`
    Range {
        from: Box<Expr>,
        then: Option<Box<Expr>>,
        to: Option<Box<Expr>>,
    },
    Comprehension(Box<Expr>, Vec<Statement>),
    Record(Name, Fields<Expr>),
    Update(Box<Expr>, Vec<(Name, Expr)>),
    Typed(Box<Expr>, Box<Scheme>),
    /// Only from the Gibbon dialect: a component, counted from 0, of a tuple of any width.
    Project(usize, Box<Expr>),
    /// Only from the Gibbon dialect: a tuple whose components may be evaluated in parallel.
    Parallel(Vec<Expr>),
}

#[derive(Clone, Debug)]
pub struct Operand {
    /// A prefix minus, which has the fixity `infixl 6`.
    pub minus: Option<Span>,
    pub expr: Expr,
}

/// A step of a `do` block, a qualifier of a comprehension, or a guard.
#[derive(Clone, Debug)]
pub enum Statement {
    Bind(Pattern, Expr),
    Let(Vec<Decl>),
    Expr(Expr),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub pattern: Pattern,
    pub rhs: Rhs,
    pub span: Span,
}

/// What follows the patterns of an equation or an alternative.
#[derive(Clone, Debug)]
pub struct Rhs {
    /// Never empty. A plain `= e` is one branch without guards.
    pub branches: Vec<Guarded>,
    pub wheres: Vec<Decl>,
}

#[derive(Clone, Debug)]
pub struct Guarded {
    pub guards: Vec<Statement>,
    pub body: Expr,
}

impl From<Expr> for Rhs {
    fn from(body: Expr) -> Rhs {
        Rhs {
            branches: vec![Guarded {
                guards: Vec::new(),
                body,
            }],
            wheres: Vec::new(),
        }
    }
}

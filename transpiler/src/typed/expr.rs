use super::{ConRef, Type, TypeVar, ValueId};
use crate::ir::{Local, Span};
use index_vec::IndexVec;
use num_bigint::BigInt;
use std::rc::Rc;

index_vec::define_index_type! {
    /// A local variable. Each is bound once in its definition.
    pub struct LocalId = u32;
}

/// The body of a top-level value. Its types mention only its own parameters and those of the
/// local bindings around them.
#[derive(Debug)]
pub struct Definition {
    /// In the order of the type arguments of a use.
    pub type_params: Vec<TypeVar>,
    pub locals: IndexVec<LocalId, Local<Type>>,
    /// A function is a [`ExprKind::Lambda`].
    pub body: Expr,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// With a type for each parameter of its binding, in recursive uses too.
    Local(LocalId, Vec<Type>),
    Global(ValueId, Vec<Type>),
    /// A curried function of its fields.
    Constructor(ConRef),
    Literal(Literal),
    Apply(Box<Expr>, Vec<Expr>),
    /// Takes as many arguments as each clause has patterns: at least one.
    Lambda(Match),
    /// Has a scrutinee for each pattern of a clause. With none, it only tries guards.
    Case(Vec<Expr>, Match),
    If(Box<[Expr; 3]>),
    /// Each group is in scope in those after it.
    Let(Vec<Group>, Box<Expr>),
    Tuple(Vec<Expr>),
    /// A tuple whose components may be evaluated in parallel.
    Parallel(Vec<Expr>),
    List(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Qualifier>),
    /// Stops the program with this message.
    Fail(Rc<str>),
}

/// A number may have any type of its class. At a type that is not primitive it stands for a call of
/// the wired `fromInteger` or `fractionalLiteral`, and as a pattern for a test with the wired `==`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    /// Negative only in a pattern.
    Integer(BigInt),
    /// `digits * 10 ^ exponent`.
    Fractional {
        digits: BigInt,
        exponent: i64,
    },
    Char(char),
    /// A list of `Char`, or in the Gibbon dialect a vector.
    String(Rc<str>),
}

/// Clauses, tried in order. Only a `case` or `\case` may have none.
#[derive(Debug)]
pub struct Match {
    pub kind: MatchKind,
    pub clauses: Vec<Clause>,
}

/// What the author wrote, for warnings and for the message of a failed match.
#[derive(Clone, Debug)]
pub enum MatchKind {
    /// The equations or guards of the named binding.
    Function(String),
    Lambda,
    Case,
    /// Stands for other syntax, so it deserves no warning. Holds the message for a failed match.
    Generated(Rc<str>),
}

#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub rhs: Rhs,
    pub span: Span,
}

/// If the guards of every alternative fail, the next clause is tried.
#[derive(Debug)]
pub struct Rhs {
    /// The `where` bindings.
    pub groups: Vec<Group>,
    pub alternatives: Vec<Guarded>,
}

#[derive(Debug)]
pub struct Guarded {
    /// `otherwise` and `True` are left out, so an alternative with no guards is always taken.
    pub guards: Vec<Qualifier>,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Qualifier {
    Condition(Expr),
    /// Matches the value in a guard, and each of its elements in a comprehension.
    Bind(Pattern, Expr),
    Let(Vec<Group>),
}

/// One binding, or several that need each other.
#[derive(Debug)]
pub struct Group {
    pub recursive: bool,
    pub bindings: Vec<Binding>,
}

#[derive(Debug)]
pub struct Binding {
    pub target: Target,
    pub value: Expr,
    /// Evaluated where it stands, used or not: it has a bang, or is under `Strict` or in the Gibbon dialect.
    pub strict: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum Target {
    /// A variable or function, with its type parameters.
    Variable(LocalId, Vec<TypeVar>),
    /// Always monomorphic.
    Pattern(Pattern),
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    Wildcard,
    /// `x@p`; a plain variable is `x@_`.
    Bind(LocalId, Box<Pattern>),
    /// With a pattern for every field.
    Constructor(ConRef, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Literal(Literal),
    Bang(Box<Pattern>),
    Lazy(Box<Pattern>),
    /// `(function -> pattern)`.
    View(Box<Expr>, Box<Pattern>),
}

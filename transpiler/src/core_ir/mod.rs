//! Core: monomorphic and higher-order, with flat patterns and no classes.
//!
//! Evaluation is strict and runs left to right, except for [`Strictness::OnDemand`] bindings.

mod actions;
mod build;
mod check;
pub mod interpret;
mod names;
mod print;
mod walk;

pub use actions::Declarations;
pub use check::check;
pub use names::{Locals, Names, Renaming};

use crate::ir::{
    ConId, DataId, DataType, FnId, Label, Literal, Local, Origin, Prim, Scalar, Span, Var,
};
use index_vec::IndexVec;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Scalar(Scalar),
    /// An exact integer.
    Integer,
    /// `()` has no components; no tuple has one.
    Tuple(Rc<[Type]>),
    Data(DataId),
    /// A window on shared mutable storage.
    Vector(Rc<Type>),
    /// Curried.
    Function(Rc<Type>, Rc<Type>),
}

#[derive(Clone, Debug)]
pub struct Program {
    pub types: IndexVec<DataId, DataType<Type>>,
    pub functions: IndexVec<FnId, Function>,
    /// Takes one `()` and returns `()`. A library has none.
    pub entry: Option<FnId>,
    /// A library's public functions, whose signatures no pass changes.
    pub exports: Vec<FnId>,
}

/// With no parameters, a pure constant: evaluated at most once, when first needed.
#[derive(Clone, Debug)]
pub struct Function {
    pub origin: Origin,
    pub locals: IndexVec<Var, Local<Type>>,
    pub params: Vec<Var>,
    pub result: Type,
    pub body: Expr,
    /// It has an `INLINE` pragma.
    pub inline: bool,
    /// Its source language promises that every argument is evaluated, in order, before each call.
    pub eager: bool,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Var(Var),
    Global(FnId),
    Literal(Literal),
    /// A literal of type `Integer`.
    Integer(num_bigint::BigInt),
    /// A literal whose type is a list of `Char`, or a fresh vector of `Char` or of its UTF-8 bytes.
    Text(Rc<str>),
    Prim(Prim, Vec<Expr>),
    /// Saturated.
    Construct(ConId, Vec<Expr>),
    Tuple(Vec<Expr>),
    /// A tuple whose components may be evaluated in parallel.
    Parallel(Vec<Expr>),
    Lambda(Vec<Var>, Box<Expr>),
    /// With any number of arguments that the function's type allows.
    Apply(Box<Expr>, Vec<Expr>),
    /// Bindings in order, each in scope in those after it.
    Let(Vec<Binding>, Box<Expr>),
    /// Mutually recursive bindings. Once demand is resolved, each is a lambda.
    LetRec(Vec<(Var, Expr)>, Box<Expr>),
    /// Exhaustive; the first arm that matches is taken.
    Case(Box<Expr>, Vec<Arm>),
    Join(Box<Join>),
    /// Only in tail position of its join point's scope.
    Jump(Label, Vec<Expr>),
    /// Stops the program. The message is a vector of `Char`.
    Fail(Box<Expr>),
    /// Evaluates a pure expression and holds back its failure. The type has two constructors:
    /// the first holds the failure as an `I64` for `failure::resume`, the second the value.
    Attempt(Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub var: Var,
    pub strictness: Strictness,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    /// Evaluated where it stands, used or not.
    Strict,
    /// Haskell's `let` and `where`: evaluated only on paths that use it. The demand passes remove these.
    OnDemand,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Constructor(ConId, Vec<Var>),
    Tuple(Vec<Var>),
    /// Never a floating-point literal.
    Literal(Literal),
    Default,
}

/// Code that several branches of `scope` end in. It is not recursive.
#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub params: Vec<Var>,
    pub body: Expr,
    pub scope: Expr,
}

//! First-order A-normal form: no functions as values, and every intermediate result has a name.
//!
//! Statements run in order. A tail call is a call whose result the block returns; the only cycles
//! of tail calls are functions that call themselves.

mod check;
mod print;
mod query;

pub use check::check;

use crate::ir::{
    ConId, DataId, DataType, Effect, FnId, Label, Literal, Local, Origin, Prim, Scalar, Span, Var,
};
use index_vec::IndexVec;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Scalar(Scalar),
    Integer,
    /// `()` has no components; no tuple has one.
    Tuple(Rc<[Type]>),
    Data(DataId),
    Vector(Rc<Type>),
}

/// Holds only the functions and types that its entry point or exports reach.
#[derive(Clone, Debug)]
pub struct Program {
    pub types: IndexVec<DataId, DataType<Type>>,
    pub functions: IndexVec<FnId, Function>,
    /// Takes nothing and returns `()`.
    pub entry: Option<FnId>,
    pub exports: Vec<FnId>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub origin: Origin,
    pub locals: IndexVec<Var, Local<Type>>,
    pub params: Vec<Var>,
    pub result: Type,
    pub body: Block,
    /// It has no parameters, and its first call's value serves every later call.
    pub is_constant: bool,
    /// What a caller can observe. Storage that the function keeps to itself does not count.
    pub effect: Effect,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub tail: Tail,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Let {
        var: Var,
        value: Value,
        span: Span,
    },
    /// Names the components of a tuple.
    Unpack {
        vars: Vec<Var>,
        tuple: Var,
    },
    /// Two or more calls that may run in parallel. None takes another's result.
    Parallel {
        tasks: Vec<(Var, Call)>,
        span: Span,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Literal(Literal),
    Unit,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// A literal of type `Integer`.
    Integer(num_bigint::BigInt),
    /// A literal whose type is a list of `Char`, or a fresh vector of `Char` or of its UTF-8 bytes.
    Text(Rc<str>),
    Prim(Prim, Vec<Atom>),
    Construct(ConId, Vec<Atom>),
    Tuple(Vec<Atom>),
    Call(Call),
    /// A call whose failure is held back. The type has two constructors: the first holds the
    /// failure as an `I64`, the second the result.
    Attempt(Call),
    /// Branches that meet again. No jump leaves the block.
    Block(Box<Block>),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub function: FnId,
    pub args: Vec<Atom>,
}

#[derive(Clone, Debug)]
pub enum Tail {
    Return(Atom),
    /// Exhaustive, with no unreachable arm; `Default` comes last.
    Case {
        scrutinee: Var,
        arms: Vec<Arm>,
        span: Span,
    },
    Join(Box<Join>),
    Jump(Label, Vec<Atom>),
    Fail(Message),
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Constructor(ConId, Vec<Var>),
    /// Never a floating-point literal.
    Literal(Literal),
    Default,
}

/// Code that several branches of `scope` end in. It is not recursive.
#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub params: Vec<Var>,
    pub body: Block,
    pub scope: Block,
}

#[derive(Clone, Debug)]
pub enum Message {
    Text(Rc<str>),
    /// A vector of `Char`.
    Computed(Var),
}

//! Lifted: the optimiser's own IR. It is ANF with closures, but no lambdas.
//!
//! Every function is top-level, and a function value is a partial application of one. A body has
//! no loop, so each of its statements runs at most once a call. Lifted is checked and printed by
//! turning it back into Core.

mod build;
mod to_core;
mod walk;

pub use crate::anf::{Atom, Message, Pattern};
pub use crate::core_ir::Type;
pub use build::{atoms, is_function, is_unit};

use crate::ir::{ConId, DataId, DataType, Effect, FnId, Label, Local, Origin, Prim, Span, Var};
use index_vec::IndexVec;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub type Types = IndexVec<DataId, DataType<Type>>;
pub type Locals = IndexVec<Var, Local<Type>>;

pub struct Program {
    pub types: Types,
    pub functions: IndexVec<FnId, Function>,
    /// Takes nothing and returns `()`.
    pub entry: Option<FnId>,
    pub exports: Vec<FnId>,
    /// What applying a closure of each type to one argument may do.
    pub closure_effects: FxHashMap<Type, Effect>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub origin: Origin,
    /// The word that stands for it in the name of a function specialised on it.
    pub nickname: String,
    pub locals: Locals,
    /// How many labels have been handed out.
    pub labels: usize,
    pub params: Vec<Var>,
    pub result: Type,
    pub body: Block,
    pub is_constant: bool,
    /// A lambda or a product of the optimiser, which no reader looks for by name.
    pub is_anonymous: bool,
    /// A specialised copy of the function whose name it has.
    pub is_variant: bool,
    /// For a copy of a library function, the module and place of the author's code that it holds.
    pub adopter: Option<(String, Span)>,
    pub has_inline_pragma: bool,
    /// Its source language promises that each call is made as written.
    pub is_eager: bool,
    /// An upper bound, from the last effect analysis.
    pub effect: Effect,
    pub inlining: Inlining,
    /// How much more code may be inlined into it. Self-application would otherwise never end.
    pub fuel: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    Never,
    /// It has only one call.
    Once,
    Always,
    /// Where the argument at this position is a known constructor.
    OnConstructor(usize),
    /// Where the argument at this position is a list that is written out, and no longer than this.
    OnLiteral {
        position: usize,
        longest: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub tail: Tail,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub var: Var,
    pub value: Value,
    pub span: Span,
}

/// No jump leaves the blocks of a value.
#[derive(Clone, Debug)]
pub enum Value {
    Op(Op, Vec<Atom>),
    Block(Box<Block>),
    Attempt(Box<Block>),
    /// A tuple whose components may be evaluated in parallel.
    Parallel(Vec<Block>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Its one operand.
    Copy,
    Integer(BigInt),
    Text(Rc<str>),
    Prim(Prim),
    Construct(ConId),
    Tuple,
    /// A component of a tuple.
    Field(usize),
    /// With all of the function's arguments.
    Call(FnId),
    /// With fewer arguments than the function takes.
    Closure(FnId),
    /// Applies the first operand to the others.
    Apply,
}

#[derive(Clone, Debug)]
pub enum Tail {
    Return(Atom),
    Case(Case),
    Join(Box<Join>),
    Jump(Label, Vec<Atom>),
    Fail(Message),
}

/// Exhaustive; the first arm that matches is taken.
#[derive(Clone, Debug)]
pub struct Case {
    pub scrutinee: Atom,
    pub arms: Vec<Arm>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub params: Vec<Var>,
    pub body: Block,
    pub scope: Block,
}

//! LoCal: first-order code that says where each packed value is written and how it is reached.
//!
//! At any point a task has at most one *writer*, its stream's cursor, so the writer has no name:
//! each [`Write`] and each call in place takes it and leaves the next. Readers are ordinary
//! variables, and a [`Loc`] names the place at which a value ends.
//!
//! A program starts in the general form, in which everything is built by value. The variants marked
//! "general" are gone once locations have been inferred.

mod check;
mod due;
mod graph;
mod names;
mod print;
mod walk;

pub use crate::anf::{Atom, Message, Type};
#[cfg(test)]
pub use check::Rule;
pub use check::check;
pub use due::Due;
pub use graph::CallGraph;
pub use names::qualified_name;
pub use walk::Uses;

use super::layout::Layouts;
use crate::ir::{
    ConId, DataId, DataType, Effect, FnId, Label, Literal, Local, Origin, Prim, Span, Var,
};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::rc::Rc;

index_vec::define_index_type! {
    /// Where a value that is being read ends. A last field ends where its parent does.
    pub struct Loc = u32;
}

pub type Types = IndexVec<DataId, DataType<Type>>;

#[derive(Clone, Debug)]
pub struct Program {
    pub types: Rc<Types>,
    pub layouts: Layouts,
    pub functions: IndexVec<FnId, Function>,
    pub entry: Option<FnId>,
    /// The [`Role::Facade`] of each export, in order.
    pub exports: Vec<FnId>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub origin: Origin,
    pub locals: IndexVec<Var, Local<Sort>>,
    /// None is of type `()`.
    pub params: Vec<Var>,
    /// None for `()`, and one for each component of a tuple that holds packed data.
    pub results: Vec<Type>,
    pub body: Block,
    pub effect: Effect,
    pub is_constant: bool,
    pub role: Role,
    /// The result that goes straight to the caller's writer, and that no `Return` or `Call` then lists.
    pub written: Option<usize>,
    /// The parameters, by position, that are read to their ends. Those ends follow the results.
    pub traversed: Vec<usize>,
    /// The location of each end witness, and of each value whose end is wanted.
    pub ends_at: FxHashMap<Var, Loc>,
    pub control: Control,
    /// A variable that starts as the literal and is carried round a loop or scan.
    pub accumulator: Option<(Var, Literal)>,
    /// It takes a heap. A function that writes a result has its writer instead.
    pub allocates: bool,
    /// The body is a region of its own. In a loop, these parameters may point into it.
    pub reclaims: Option<Vec<Var>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sort {
    Value(Type),
    End,
    /// Part of a node that is being read or written.
    Cursor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// The twin of a forking function.
    Sequential,
    /// Takes a budget, and hands over to its twin once that is spent.
    Forking {
        twin: FnId,
    },
    /// Calls another function, and gives its result whole and by value.
    Facade {
        of: FnId,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Control {
    Once,
    /// The body runs again at each [`Tail::Continue`].
    Loop,
    /// The body runs for `node` and for each subtree that it leaves to [`Tail::Descend`].
    /// Every exit gives the next values of `state`, whose last values are the results.
    Scan {
        node: Var,
        state: Vec<Var>,
    },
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
    /// Names the components of a tuple, or the fields of a plain type's only constructor.
    Unpack {
        vars: Vec<Var>,
        con: Option<ConId>,
        source: Var,
    },
    Call(Call),
    /// Branches that meet again: a `Return` in `body` gives `results`, and if it `writes`, a finished value too.
    Branch {
        results: Vec<Var>,
        writes: bool,
        body: Block,
    },
    /// General: calls that may run in parallel.
    Parallel {
        tasks: Vec<Call>,
        span: Span,
    },
    /// What `body` binds stays in scope after it.
    Within {
        frame: Frame,
        body: Vec<Statement>,
    },
    /// Two tasks. What they bind stays in scope after them.
    Fork {
        kind: ForkKind,
        first: Vec<Statement>,
        second: Vec<Statement>,
        span: Span,
    },
    Write(Write),
    Read(Read),
}

#[derive(Clone, Debug)]
pub enum Value {
    Integer(num_bigint::BigInt),
    Text(Rc<str>),
    Prim(Prim, Vec<Atom>),
    /// General if the constructor has inline fields.
    Construct(ConId, Vec<Atom>),
    Tuple(Vec<Atom>),
    /// Calls a facade, and holds back its failure.
    Attempt(FnId, Vec<Atom>),
    /// Whether the budget is spent, or the fields of one of these values cannot be found cheaply.
    /// A costly pass will read over fields for as long as the budget is fresh.
    Spent {
        values: Vec<Var>,
        is_costly: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Call {
    pub results: Vec<Var>,
    /// One for each parameter that the callee traverses.
    pub ends: Vec<Var>,
    pub function: FnId,
    pub args: Vec<Atom>,
    /// Present if the callee forks.
    pub funding: Option<Funding>,
    pub span: Span,
}

/// Where a forking callee's budget comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Funding {
    Same,
    Half,
    Granted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// Turns the heap into a writer of this variable's value.
    Build(Var),
    /// Turns the writer into a heap.
    Aside,
    /// `letregion`: what is not needed afterwards is freed.
    Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForkKind {
    /// Neither task has the writer.
    Values,
    /// The first task writes the next field, and the second goes on from the one after.
    Fields,
    /// The first task has a heap, and the second goes on with the writer.
    Beside,
}

/// A step of the writer, which is at a place, at two or more fields, or done.
#[derive(Clone, Debug)]
pub enum Write {
    /// At a place: writes a tag and head, and moves to the inline fields.
    Node {
        con: ConId,
        head: Vec<Atom>,
    },
    /// As `Node`, leaving the head to the `Fill` of `blank`.
    Reserve {
        con: ConId,
        blank: Var,
    },
    /// When done, or at the place of the last field.
    Fill {
        blank: Var,
        head: Vec<Atom>,
    },
    /// At two or more fields: moves to the place of the first, until the `Leave` of `pending`.
    Enter {
        pending: Var,
    },
    /// `letloc after`.
    Leave {
        pending: Var,
    },
    /// At two or more fields: the first is a node with no inline fields.
    Leaf {
        con: ConId,
        head: Vec<Atom>,
    },
    /// At a place, or for the first of two or more fields: an indirection to an existing value.
    Share {
        value: Var,
        span: Span,
    },
    /// Remembers the place, so that `Recall` can name the value when it is done.
    Mark {
        start: Var,
    },
    Recall {
        var: Var,
        start: Var,
    },
}

/// A step through `fields`, the two or more inline fields that remain of a node.
/// `rest` is those after the first: again two or more, or the last field itself.
#[derive(Clone, Debug)]
pub enum Read {
    /// The first field at a fresh location, whose end opens `later`.
    First {
        fields: Var,
        field: Var,
        later: Var,
    },
    After {
        later: Var,
        end: Var,
        rest: Var,
    },
    Peek {
        fields: Var,
        field: Var,
    },
    /// By the first field's offset.
    Skip {
        fields: Var,
        rest: Var,
        span: Span,
    },
    /// By the index of large values.
    Leap {
        fields: Var,
        rest: Var,
        span: Span,
    },
}

#[derive(Clone, Debug)]
pub enum Tail {
    /// Leaves the nearest `Branch`, or the function. End witnesses come last.
    Return(Vec<Atom>),
    Case {
        scrutinee: Var,
        arms: Vec<Arm>,
        span: Span,
    },
    Join(Box<Join>),
    Jump(Label, Vec<Atom>),
    /// The parameters, and then the accumulator, of the next round. The writer is at the last place due.
    Continue(Vec<Atom>),
    /// Leaves `rest`, the last fields of the node, to the scan, with as many places of the writer.
    /// In the general form `rest` is the first of those fields.
    Descend {
        rest: Var,
        state: Vec<Atom>,
    },
    Fail(Message),
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// General if the type is packed.
    Constructor(ConId, Vec<Var>),
    /// `rest` is the node's end if it has no inline fields, its only one, or all of them.
    Node {
        con: ConId,
        head: Vec<Var>,
        rest: Option<Var>,
    },
    Literal(Literal),
    Default,
}

#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub params: Vec<Var>,
    pub body: Block,
    pub scope: Block,
}

impl Function {
    pub fn fresh(&mut self, name: Option<String>, sort: Sort) -> Var {
        self.locals.push(Local { name, ty: sort })
    }

    /// A new variable with the name and sort of `var`.
    pub fn fresh_like(&mut self, var: Var) -> Var {
        self.locals.push(self.locals[var].clone())
    }

    /// The type of a variable that holds a value.
    pub fn type_of(&self, var: Var) -> Option<&Type> {
        match &self.locals[var].ty {
            Sort::Value(ty) => Some(ty),
            Sort::End | Sort::Cursor => None,
        }
    }

    /// The results that are returned rather than written.
    pub fn returned(&self) -> impl Iterator<Item = &Type> {
        let results = self.results.iter().enumerate();
        results
            .filter(|&(position, _)| Some(position) != self.written)
            .map(|(_, ty)| ty)
    }

    /// Takes the body out, for a pass that adds variables as it rewrites.
    pub fn take_body(&mut self) -> Block {
        std::mem::replace(&mut self.body, Block::of(Tail::Return(Vec::new())))
    }
}

impl Block {
    pub fn of(tail: Tail) -> Block {
        Block {
            statements: Vec::new(),
            tail,
        }
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::Var).collect()
}

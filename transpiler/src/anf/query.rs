//! Traversals and small questions that several passes share.

use super::{Atom, Block, Call, Function, Message, Pattern, Program, Statement, Tail, Type, Value};
use crate::ir::{ConId, Constructor, Effect, FnId, Var};
use std::rc::Rc;

impl Type {
    pub fn unit() -> Type {
        Type::Tuple(Rc::new([]))
    }
}

impl Program {
    pub fn constructor(&self, con: ConId) -> &Constructor<Type> {
        &self.types[con.data].constructors[con.index]
    }

    /// What evaluating `value` may do. A block that uses storage of its own counts as writing.
    pub fn effect(&self, value: &Value) -> Effect {
        match value {
            Value::Integer(_) | Value::Text(_) | Value::Construct(..) | Value::Tuple(_) => {
                Effect::None
            }
            Value::Prim(prim, _) => prim.effect(),
            Value::Call(call) | Value::Attempt(call) => self.functions[call.function].effect,
            Value::Block(block) => self.block_effect(block),
        }
    }

    fn block_effect(&self, block: &Block) -> Effect {
        let statements = block.statements.iter().map(|statement| match statement {
            Statement::Let { value, .. } => self.effect(value),
            _ => statement
                .calls()
                .map(|call| self.functions[call.function].effect)
                .fold(Effect::None, Effect::max),
        });
        let own = match block.tail {
            Tail::Fail(_) => Effect::Fails,
            _ => Effect::None,
        };
        statements
            .chain(block.tail.blocks().map(|inner| self.block_effect(inner)))
            .fold(own, Effect::max)
    }
}

impl Function {
    pub fn type_of(&self, atom: Atom) -> Type {
        match atom {
            Atom::Var(var) => self.locals[var].ty.clone(),
            Atom::Literal(literal) => Type::Scalar(literal.scalar()),
            Atom::Unit => Type::unit(),
        }
    }

    /// The functions it calls, once for each call.
    pub fn callees(&self) -> Vec<FnId> {
        let mut callees = Vec::new();
        self.body.walk(&mut |block| {
            let calls = block.statements.iter().flat_map(Statement::calls);
            callees.extend(calls.map(|call| call.function));
        });
        callees
    }
}

impl Atom {
    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            Atom::Literal(_) | Atom::Unit => None,
        }
    }
}

impl Pattern {
    pub fn binders(&self) -> &[Var] {
        match self {
            Pattern::Constructor(_, vars) => vars,
            Pattern::Literal(_) | Pattern::Default => &[],
        }
    }
}

impl Block {
    /// Visits this block and every block inside it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        for statement in &self.statements {
            if let Statement::Let {
                value: Value::Block(inner),
                ..
            } = statement
            {
                inner.walk(visit);
            }
        }
        for inner in self.tail.blocks() {
            inner.walk(visit);
        }
    }

    /// Visits every use of a variable, in inner blocks too.
    pub fn each_use(&self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |block| {
            for statement in &block.statements {
                statement.operands().into_iter().for_each(&mut *visit);
            }
            block.tail.operands().into_iter().for_each(&mut *visit);
        });
    }

    /// The call that ends this block, if the block returns its result.
    pub fn returned_call(&self) -> Option<&Call> {
        match (self.statements.last()?, &self.tail) {
            (
                Statement::Let {
                    var,
                    value: Value::Call(call),
                    ..
                },
                Tail::Return(atom),
            ) if *atom == Atom::Var(*var) => Some(call),
            _ => None,
        }
    }
}

impl Statement {
    /// The calls it makes itself, not those of an inner block.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        let (call, tasks) = match self {
            Statement::Let {
                value: Value::Call(call) | Value::Attempt(call),
                ..
            } => (Some(call), &[][..]),
            Statement::Parallel { tasks, .. } => (None, &tasks[..]),
            _ => (None, &[][..]),
        };
        call.into_iter().chain(tasks.iter().map(|(_, call)| call))
    }

    /// The variables it uses itself, not those of an inner block.
    pub fn operands(&self) -> Vec<Var> {
        match self {
            Statement::Let { value, .. } => vars(value.operands()),
            Statement::Unpack { tuple, .. } => vec![*tuple],
            Statement::Parallel { tasks, .. } => {
                let args = tasks.iter().flat_map(|(_, call)| &call.args);
                args.filter_map(|atom| atom.var()).collect()
            }
        }
    }
}

impl Value {
    /// Its own operands, not those of an inner block.
    pub fn operands(&self) -> &[Atom] {
        match self {
            Value::Prim(_, atoms) | Value::Construct(_, atoms) | Value::Tuple(atoms) => atoms,
            Value::Call(call) | Value::Attempt(call) => &call.args,
            Value::Integer(_) | Value::Text(_) | Value::Block(_) => &[],
        }
    }
}

impl Tail {
    /// The blocks directly inside it; for a join point, its scope and then its body.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (arms, join) = match self {
            Tail::Case { arms, .. } => (&arms[..], None),
            Tail::Join(join) => (&[][..], Some([&join.scope, &join.body])),
            Tail::Return(_) | Tail::Jump(..) | Tail::Fail(_) => (&[][..], None),
        };
        let arms = arms.iter().map(|arm| &arm.body);
        arms.chain(join.into_iter().flatten())
    }

    /// The variables it uses itself, not those of inner blocks.
    pub fn operands(&self) -> Vec<Var> {
        match self {
            Tail::Return(atom) => vars(&[*atom]),
            Tail::Case { scrutinee: var, .. } | Tail::Fail(Message::Computed(var)) => vec![*var],
            Tail::Jump(_, args) => vars(args),
            Tail::Join(_) | Tail::Fail(Message::Text(_)) => Vec::new(),
        }
    }
}

fn vars(atoms: &[Atom]) -> Vec<Var> {
    atoms.iter().filter_map(|atom| atom.var()).collect()
}

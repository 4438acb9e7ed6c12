//! Traversals of Lifted.

use super::{Atom, Block, Function, Locals, Message, Op, Statement, Tail, Value, is_unit};
use crate::ir::{FnId, Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use std::slice;

impl Function {
    /// How often each variable is mentioned.
    pub fn uses(&self) -> IndexVec<Var, u32> {
        let mut uses = index_vec![0; self.locals.len()];
        self.body.each_use(&mut |var| uses[var] += 1);
        uses
    }

    /// The functions that it calls or makes closures of, once for each mention.
    pub fn references(&self) -> Vec<FnId> {
        let mut references = Vec::new();
        self.body
            .each_op(&mut |_, op, _| references.extend(op.function()));
        references
    }

    /// What each statement computes.
    pub fn values(&self) -> FxHashMap<Var, &Value> {
        let mut values = FxHashMap::default();
        self.body.walk(&mut |block| {
            values.extend(block.statements.iter().map(|it| (it.var, &it.value)));
        });
        values
    }

    /// The simple operation, if any, that defines each variable.
    pub fn definitions(&self) -> IndexVec<Var, Option<(&Op, &[Atom])>> {
        let mut definitions = index_vec![None; self.locals.len()];
        self.body
            .each_op(&mut |var, op, operands| definitions[var] = Some((op, operands)));
        definitions
    }
}

impl Op {
    pub fn function(&self) -> Option<FnId> {
        match self {
            Op::Call(id) | Op::Closure(id) => Some(*id),
            _ => None,
        }
    }
}

impl Block {
    /// Visits this block and every block inside it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        for statement in &self.statements {
            for inner in statement.value.blocks() {
                inner.walk(visit);
            }
        }
        for inner in self.tail.blocks() {
            inner.walk(visit);
        }
    }

    /// Visits this block and every block inside it, children first.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        for statement in &mut self.statements {
            for inner in statement.value.blocks_mut() {
                inner.walk_mut(visit);
            }
        }
        for inner in self.tail.blocks_mut() {
            inner.walk_mut(visit);
        }
        visit(self);
    }

    /// Visits each simple operation, with the variable it defines and its operands.
    pub fn each_op<'a>(&'a self, visit: &mut impl FnMut(Var, &'a Op, &'a [Atom])) {
        for statement in &self.statements {
            if let Value::Op(op, operands) = &statement.value {
                visit(statement.var, op, operands);
            }
            for inner in statement.value.blocks() {
                inner.each_op(visit);
            }
        }
        for inner in self.tail.blocks() {
            inner.each_op(visit);
        }
    }

    pub fn each_op_mut(&mut self, visit: &mut impl FnMut(&mut Op, &mut Vec<Atom>)) {
        self.walk_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Value::Op(op, operands) = &mut statement.value {
                    visit(op, operands);
                }
            }
        });
    }

    /// Replaces each statement, in inner blocks too, with those that `expand` pushes.
    pub fn expand_statements(&mut self, expand: &mut impl FnMut(Statement, &mut Vec<Statement>)) {
        self.walk_mut(&mut |block| {
            for statement in std::mem::take(&mut block.statements) {
                expand(statement, &mut block.statements);
            }
        });
    }

    pub fn each_use(&self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |block| {
            for statement in &block.statements {
                statement.value.vars().for_each(&mut *visit);
            }
            block.tail.vars().for_each(&mut *visit);
        });
    }

    /// Visits the blocks whose `Return` gives this block's value.
    pub fn each_exit<'a>(&'a self, visit: &mut impl FnMut(&'a Block, Atom)) {
        if let Tail::Return(atom) = self.tail {
            visit(self, atom);
        }
        for inner in self.tail.blocks() {
            inner.each_exit(visit);
        }
    }

    pub fn each_exit_mut(&mut self, visit: &mut impl FnMut(&mut Block, Atom)) {
        if let Tail::Return(atom) = self.tail {
            return visit(self, atom);
        }
        for inner in self.tail.blocks_mut() {
            inner.each_exit_mut(visit);
        }
    }

    /// Visits the blocks that end in a jump to `label`.
    pub fn each_jump_mut(&mut self, label: Label, visit: &mut impl FnMut(&mut Block, Vec<Atom>)) {
        if let Tail::Jump(target, args) = &self.tail
            && *target == label
        {
            let args = args.clone();
            return visit(self, args);
        }
        for inner in self.tail.blocks_mut() {
            inner.each_jump_mut(label, visit);
        }
    }

    /// The last statement, if the block returns its value.
    pub fn returned(&self, locals: &Locals) -> Option<&Statement> {
        self.statements.last().filter(|last| match self.tail {
            Tail::Return(Atom::Var(var)) => var == last.var,
            Tail::Return(Atom::Unit) => is_unit(&locals[last.var].ty),
            _ => false,
        })
    }

    /// The call whose result the block returns.
    pub fn returned_call(&self, locals: &Locals) -> Option<(FnId, &[Atom])> {
        match &self.returned(locals)?.value {
            Value::Op(Op::Call(callee), args) => Some((*callee, args)),
            _ => None,
        }
    }

    /// The number of statements and branches, leaving out those that cost nothing.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |block| {
            let statements = block.statements.iter();
            size += statements.filter(|it| it.value.has_cost()).count();
            size += block.tail.blocks().count();
        });
        size
    }
}

impl Value {
    fn has_cost(&self) -> bool {
        !matches!(
            self,
            Value::Op(Op::Copy | Op::Field(_), _) | Value::Block(_)
        )
    }

    pub fn blocks(&self) -> &[Block] {
        match self {
            Value::Op(..) => &[],
            Value::Block(block) | Value::Attempt(block) => slice::from_ref(block),
            Value::Parallel(tasks) => tasks,
        }
    }

    pub fn blocks_mut(&mut self) -> &mut [Block] {
        match self {
            Value::Op(..) => &mut [],
            Value::Block(block) | Value::Attempt(block) => slice::from_mut(block),
            Value::Parallel(tasks) => tasks,
        }
    }

    /// The variables it uses itself, not those of inner blocks.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        let operands = match self {
            Value::Op(_, operands) => &operands[..],
            _ => &[],
        };
        operands.iter().filter_map(|atom| atom.var())
    }
}

impl Tail {
    /// The blocks directly inside it; for a join point, its scope and then its body.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let (arms, join) = match self {
            Tail::Case(case) => (&case.arms[..], None),
            Tail::Join(join) => (&[][..], Some([&join.scope, &join.body])),
            _ => (&[][..], None),
        };
        let arms = arms.iter().map(|arm| &arm.body);
        arms.chain(join.into_iter().flatten())
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let (arms, join) = match self {
            Tail::Case(case) => (&mut case.arms[..], None),
            Tail::Join(join) => (&mut [][..], Some([&mut join.scope, &mut join.body])),
            _ => (&mut [][..], None),
        };
        let arms = arms.iter_mut().map(|arm| &mut arm.body);
        arms.chain(join.into_iter().flatten())
    }

    /// The variables it uses itself, not those of inner blocks.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        let (operands, message) = match self {
            Tail::Return(atom) => (slice::from_ref(atom), None),
            Tail::Case(case) => (slice::from_ref(&case.scrutinee), None),
            Tail::Jump(_, args) => (&args[..], None),
            Tail::Fail(Message::Computed(var)) => (&[][..], Some(*var)),
            Tail::Join(_) | Tail::Fail(Message::Text(_)) => (&[][..], None),
        };
        operands.iter().filter_map(|atom| atom.var()).chain(message)
    }
}

//! Moves a computation down to the operation that takes its result, so that a rule can merge the two.
//!
//! Only a pure computation moves, and only if no path uses it twice, so no work is repeated.

use super::analysis::used_once_a_path;
use super::lifted::{Atom, Block, Function, Op, Program, Statement, Tail, Type, Value};
use super::simplify::simplify;
use crate::ir::{Effect, FnId, Span, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// An operation, one of whose operands a rule wants to see the making of.
#[derive(Clone)]
pub struct Consumer {
    pub op: Op,
    pub operands: Vec<Atom>,
    pub position: usize,
    pub result: Var,
    pub span: Span,
}

impl Consumer {
    /// The same operation on another operand.
    pub fn on(&self, operand: Atom) -> Value {
        let mut operands = self.operands.clone();
        operands[self.position] = operand;
        Value::Op(self.op.clone(), operands)
    }

    /// The operands but the one that is consumed.
    pub fn others(&self) -> impl Iterator<Item = Atom> {
        let operands = self.operands.iter().enumerate();
        operands
            .filter(|&(index, _)| index != self.position)
            .map(|(_, &atom)| atom)
    }
}

pub trait Rule {
    /// Whether values of this type are ever consumed.
    fn tracks(program: &Program, ty: &Type) -> bool;

    fn consumes(&self, program: &Program, op: &Op, position: usize) -> bool;

    /// Whether `merge` is likely to take this producer.
    fn accepts(&self, program: &Program, op: &Op) -> bool;

    /// The operands of a producer that are consumed in their turn once it is merged.
    fn parts(&self, _: &Program, _: &Op, _: &[Atom]) -> Vec<Atom> {
        Vec::new()
    }

    /// Statements of `function` that define the consumer's result without the producer's.
    fn merge(
        &mut self,
        program: &mut Program,
        function: &mut Function,
        consumer: &Consumer,
        producer: (&Op, &[Atom]),
    ) -> Option<Vec<Statement>>;
}

/// Tells whether it changed the function, which it then also simplifies.
pub fn sink<R: Rule>(program: &mut Program, id: FnId, rule: &mut R) -> bool {
    let movable = movable(program, &program.functions[id], rule);
    if movable.is_empty() {
        return false;
    }
    let mut function = program.functions[id].clone();
    let body = function.take_body();
    let mut sinker = Sinker {
        program,
        function,
        rule,
        movable,
        waiting: FxHashMap::default(),
        changed: false,
    };
    sinker.function.body = sinker.block(body);
    let (function, changed) = (sinker.function, sinker.changed);
    if changed {
        program.functions[id] = function;
        simplify(program, id);
    }
    changed
}

fn movable<R: Rule>(program: &Program, function: &Function, rule: &R) -> FxHashSet<Var> {
    let mut wanted = Vec::new();
    function.body.each_op(&mut |_, op, operands| {
        for (position, var) in operands.iter().map(|atom| atom.var()).enumerate() {
            let is_tracked = |&var: &Var| R::tracks(program, &function.locals[var].ty);
            wanted
                .extend(var.filter(|var| is_tracked(var) && rule.consumes(program, op, position)));
        }
    });
    let mut movable = FxHashSet::default();
    if wanted.is_empty() {
        return movable;
    }
    let mut values = function.values();
    let is_once = used_once_a_path(function, |ty| R::tracks(program, ty));
    let uses = function.uses();
    let harmless = if function.is_eager {
        Effect::None
    } else {
        Effect::Fails
    };
    while let Some(var) = wanted.pop() {
        let Some(value) = values.remove(&var) else {
            continue;
        };
        if !is_once[var] || program.effect_of(value, &function.locals) > harmless {
            continue;
        }
        match value {
            Value::Op(op, operands) if rule.accepts(program, op) => {
                wanted.extend(
                    rule.parts(program, op, operands)
                        .into_iter()
                        .filter_map(Atom::var),
                );
            }
            Value::Block(block) if uses[var] == 1 || block.size() <= MAX_COPIED => {
                block.each_exit(&mut |_, atom| wanted.extend(atom.var()));
            }
            _ => continue,
        }
        movable.insert(var);
    }
    movable
}

/// The size of the largest block that is copied to uses on different paths.
const MAX_COPIED: usize = 12;

struct Sinker<'a, R> {
    program: &'a mut Program,
    function: Function,
    rule: &'a mut R,
    movable: FxHashSet<Var>,
    waiting: FxHashMap<Var, Statement>,
    changed: bool,
}

impl<R: Rule> Sinker<'_, R> {
    fn block(&mut self, block: Block) -> Block {
        let mut out = Vec::with_capacity(block.statements.len());
        for statement in block.statements {
            if self.movable.contains(&statement.var) {
                self.waiting.insert(statement.var, statement);
            } else {
                self.place(statement, &mut out);
            }
        }
        let mut tail = block.tail;
        tail.vars().for_each(|var| self.fetch(var, &mut out));
        tail.blocks_mut().for_each(|inner| self.rewrite(inner));
        Block {
            statements: out,
            tail,
        }
    }

    fn rewrite(&mut self, block: &mut Block) {
        *block = self.block(std::mem::replace(block, Block::unreachable()));
    }

    fn fetch(&mut self, var: Var, out: &mut Vec<Statement>) {
        if let Some(statement) = self.waiting.get(&var) {
            self.place(statement.clone(), out);
        }
    }

    fn place(&mut self, mut statement: Statement, out: &mut Vec<Statement>) {
        if let Some(merged) = self.merge(&statement) {
            self.changed = true;
            return merged
                .into_iter()
                .for_each(|it| self.place_merged(it, statement.var, out));
        }
        statement.value.vars().for_each(|var| self.fetch(var, out));
        (statement.value.blocks_mut().iter_mut()).for_each(|inner| self.rewrite(inner));
        out.push(statement);
    }

    /// What a rule made on the way to `result` is used once, so it can wait for that use too.
    fn place_merged(&mut self, statement: Statement, result: Var, out: &mut Vec<Statement>) {
        let is_producer =
            matches!(&statement.value, Value::Op(op, _) if self.rule.accepts(self.program, op));
        let ty = &self.function.locals[statement.var].ty;
        if statement.var != result && is_producer && R::tracks(self.program, ty) {
            self.waiting.insert(statement.var, statement);
        } else {
            self.place(statement, out);
        }
    }

    fn merge(&mut self, statement: &Statement) -> Option<Vec<Statement>> {
        let Value::Op(op, operands) = &statement.value else {
            return None;
        };
        operands.iter().enumerate().find_map(|(position, operand)| {
            let producer = self.waiting.get(&operand.var()?)?;
            if !self.rule.consumes(self.program, op, position) {
                return None;
            }
            let consumer = Consumer {
                op: op.clone(),
                operands: operands.clone(),
                position,
                result: statement.var,
                span: statement.span,
            };
            match producer.value.clone() {
                Value::Op(op, operands) => (self.rule).merge(
                    self.program,
                    &mut self.function,
                    &consumer,
                    (&op, &operands),
                ),
                Value::Block(block) => Some(vec![self.push_into(*block, &consumer)]),
                Value::Attempt(_) | Value::Parallel(_) => None,
            }
        })
    }

    /// Consumes the value of each of the block's branches inside that branch.
    fn push_into(&mut self, mut block: Block, consumer: &Consumer) -> Statement {
        block.each_exit_mut(&mut |exit, atom| {
            let result = self.function.twin(consumer.result);
            (exit.statements).push(Statement::new(result, consumer.on(atom), consumer.span));
            exit.tail = Tail::Return(Atom::Var(result));
        });
        Statement::new(
            consumer.result,
            Value::Block(Box::new(block)),
            consumer.span,
        )
    }
}

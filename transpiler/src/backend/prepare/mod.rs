//! Reshapes ANF so that location inference can see where each packed value comes from and goes.

mod branches;
mod joins;
mod tuples;

use super::layout::Layouts;
use crate::anf::{Atom, Block, Message, Program, Statement, Tail, Value};
use crate::ir::Var;

pub fn prepare(source: &Program) -> Program {
    let mut program = source.clone();
    tuples::flatten(&mut program);
    let layouts = Layouts::densest(&program.types);
    for function in &mut program.functions {
        joins::sink(function);
        branches::copy_constructors(&layouts, function);
    }
    program
}

/// Visits a block and then, as it has become, those inside it.
fn each_block(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    visit(block);
    inner_blocks(block).for_each(|inner| each_block(inner, visit));
}

fn inner_blocks(block: &mut Block) -> impl Iterator<Item = &mut Block> {
    let statements = block.statements.iter_mut();
    let values = statements.filter_map(|statement| match statement {
        Statement::Let {
            value: Value::Block(inner),
            ..
        } => Some(&mut **inner),
        _ => None,
    });
    values.chain(branches(&mut block.tail))
}

fn branches(tail: &mut Tail) -> Vec<&mut Block> {
    match tail {
        Tail::Case { arms, .. } => arms.iter_mut().map(|arm| &mut arm.body).collect(),
        Tail::Join(join) => vec![&mut join.scope, &mut join.body],
        Tail::Return(_) | Tail::Jump(..) | Tail::Fail(_) => Vec::new(),
    }
}

/// Visits the variables that a block uses itself.
fn rename(block: &mut Block, visit: impl Fn(&mut Var)) {
    let atoms = |atoms: &mut [Atom]| {
        for atom in atoms {
            if let Atom::Var(var) = atom {
                visit(var);
            }
        }
    };
    for statement in &mut block.statements {
        match statement {
            Statement::Let { value, .. } => match value {
                Value::Prim(_, args) | Value::Construct(_, args) | Value::Tuple(args) => {
                    atoms(args);
                }
                Value::Call(call) | Value::Attempt(call) => atoms(&mut call.args),
                Value::Integer(_) | Value::Text(_) | Value::Block(_) => {}
            },
            Statement::Unpack { tuple, .. } => visit(tuple),
            Statement::Parallel { tasks, .. } => {
                tasks.iter_mut().for_each(|(_, call)| atoms(&mut call.args));
            }
        }
    }
    match &mut block.tail {
        Tail::Return(atom) => atoms(std::slice::from_mut(atom)),
        Tail::Jump(_, args) => atoms(args),
        Tail::Case { scrutinee: var, .. } | Tail::Fail(Message::Computed(var)) => visit(var),
        Tail::Join(_) | Tail::Fail(Message::Text(_)) => {}
    }
}

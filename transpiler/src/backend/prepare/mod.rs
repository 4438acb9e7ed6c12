//! Reshapes ANF so that location inference can see where each packed value comes from and goes.

mod joins;
mod tuples;

use crate::anf::{Block, Program, Statement, Tail, Value};

pub fn prepare(source: &Program) -> Program {
    let mut program = source.clone();
    tuples::flatten(&mut program);
    program.functions.iter_mut().for_each(joins::sink);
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

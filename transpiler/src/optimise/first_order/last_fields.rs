//! Moves a constructor into the branches that make its last field.
//!
//! A call in one of them is then directly under the constructor, where it can become a loop.

use crate::optimise::lifted::{Atom, Block, Function, Locals, Op, Program, Statement, Tail, Value};

/// The functions must then be simplified.
pub fn expose_last_fields(program: &mut Program) {
    program.functions.iter_mut().for_each(expose_in);
}

pub(super) fn expose_in(function: &mut Function) {
    let locals = &function.locals;
    function.body.walk_mut(&mut |block| expose(block, locals));
}

fn expose(block: &mut Block, locals: &Locals) {
    let is_returned = block.returned(locals).is_some();
    let [.., field, whole] = &mut block.statements[..] else {
        return;
    };
    let (Value::Block(branches), Value::Op(Op::Construct(_), fields)) =
        (&mut field.value, &whole.value)
    else {
        return;
    };
    let subtrees = whole
        .value
        .vars()
        .filter(|&var| locals[var].ty == locals[whole.var].ty);
    let is_spine = subtrees.eq([field.var]) && fields.last() == Some(&Atom::Var(field.var));
    let mut calls = false;
    branches.each_exit(&mut |exit, _| calls |= exit.returned_call(locals).is_some());
    if !(is_returned && is_spine && calls) {
        return;
    }
    branches.each_exit_mut(&mut |exit, atom| {
        exit.statements
            .push(Statement::new(field.var, Value::copy(atom), field.span));
        exit.statements.push(whole.clone());
        exit.tail = Tail::Return(Atom::Var(whole.var));
    });
    block.tail = Tail::Return(Atom::Var(field.var));
    block.statements.pop();
}

//! Joins a branching statement with the next one, if that alone uses it, so that the two can be threaded.

use crate::ir::{Prim, Var};
use crate::optimise::lifted::{Atom, Function, Op, Statement, Tail, Type, Value};
use rustc_hash::FxHashSet;

/// Tells whether it changed anything. If so, the function must be rebuilt.
pub fn absorb_neighbours(function: &mut Function) -> bool {
    let (uses, mut changed) = (function.uses(), false);
    let mut body = function.take_body();
    let mut constructed = FxHashSet::default();
    body.each_op(&mut |var, op, _| {
        constructed.extend(matches!(op, Op::Construct(_)).then_some(var))
    });
    body.expand_statements(&mut |mut next, out| {
        let is_joined = match out.last_mut() {
            Some(last) if uses[last.var] == 1 => {
                match_inside(function, &constructed, last, &mut next)
                    || operate_inside(last, &mut next)
            }
            _ => false,
        };
        if is_joined {
            changed = true;
            out.pop();
        }
        out.push(next);
    });
    function.body = body;
    changed
}

/// `next` is a case on what `last` constructs. A condition reads better as it is.
fn match_inside(
    function: &Function,
    constructed: &FxHashSet<Var>,
    last: &mut Statement,
    next: &mut Statement,
) -> bool {
    let (Value::Block(branches), Value::Block(user)) = (&last.value, &mut next.value) else {
        return false;
    };
    let is_matched = user.statements.is_empty()
        && matches!(&user.tail, Tail::Case(case) if case.scrutinee == Atom::Var(last.var))
        && matches!(function.locals[last.var].ty, Type::Data(_));
    let mut constructs = false;
    branches.each_exit(&mut |_, atom| {
        constructs |= atom.var().is_some_and(|var| constructed.contains(&var))
    });
    if is_matched && constructs {
        let value = std::mem::replace(&mut last.value, Value::copy(Atom::Unit));
        user.statements
            .push(Statement::new(last.var, value, last.span));
    }
    is_matched && constructs
}

/// `next` is an operator, and each branch of `last` makes all of its operands literals.
fn operate_inside(last: &mut Statement, next: &mut Statement) -> bool {
    let (Value::Block(branches), Value::Op(Op::Prim(Prim::Operator(_)), _)) =
        (&mut last.value, &next.value)
    else {
        return false;
    };
    let mut is_folded = next.value.vars().eq([last.var]);
    branches.each_exit(&mut |_, atom| is_folded &= matches!(atom, Atom::Literal(_)));
    if is_folded {
        branches.each_exit_mut(&mut |exit, atom| {
            let literal = Statement::new(last.var, Value::copy(atom), last.span);
            exit.statements.extend([literal, next.clone()]);
            exit.tail = Tail::Return(Atom::Var(next.var));
        });
        std::mem::swap(&mut last.value, &mut next.value);
    }
    is_folded
}

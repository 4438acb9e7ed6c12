//! A function's last call of itself becomes a loop: also under a constructor, or a wrapping `+`.

use super::accumulate::Accumulator;
use crate::backend::layout::Layouts;
use crate::backend::local::{
    Atom, Block, Call, Control, Function, Funding, Statement, Tail, Value, atoms,
};
use crate::ir::{FnId, Operator, Prim};

/// Makes the calls that end a last branch end the function, where only a sum lies between.
pub fn expose_last_calls(id: FnId, function: &mut Function) {
    let mut body = function.take_body();
    body.exits_mut(&mut |exit| splice_branch(id, function, exit));
    function.body = body;
}

fn splice_branch(id: FnId, function: &mut Function, exit: &mut Block) {
    let Tail::Return(values) = &exit.tail else {
        return;
    };
    let (branch, addend) = match &exit.statements[..] {
        [
            ..,
            last @ Statement::Branch {
                results, writes, ..
            },
        ] if *values == atoms(results) && *writes == function.written.is_some() => (last, None),
        [
            ..,
            last @ Statement::Branch {
                results,
                writes: false,
                ..
            },
            Statement::Let {
                var,
                value: Value::Prim(add @ Prim::Operator(Operator::Add), args),
                span,
            },
        ] if *values == [Atom::Var(*var)] && function.written.is_none() => {
            match (&atoms(results)[..], &args[..]) {
                ([result], [a, b] | [b, a]) if a == result && b != result => {
                    (last, Some((*var, *add, *b, *span)))
                }
                _ => return,
            }
        }
        _ => return,
    };
    if !branch.any(&mut |inner| inner.callees().any(|callee| callee == id)) {
        return;
    }
    exit.statements.pop_if(|_| addend.is_some());
    let Some(Statement::Branch { mut body, .. }) = exit.statements.pop() else {
        return;
    };
    body.exits_mut(&mut |inner| {
        if let (Some((sum, add, term, span)), Tail::Return(values)) = (addend, &mut inner.tail) {
            let var = function.fresh_like(sum);
            let value = Value::Prim(
                add,
                vec![term, std::mem::replace(&mut values[0], Atom::Var(var))],
            );
            inner.statements.push(Statement::Let { var, value, span });
        }
        splice_branch(id, function, inner);
    });
    exit.statements.extend(body.statements);
    exit.tail = body.tail;
}

pub fn make_loop(layouts: &Layouts, id: FnId, function: &mut Function) {
    let mut accumulator = accumulator(layouts, id, function);
    // LLVM does as much for a function of scalars, which reads better as it was written.
    accumulator.take_if(|_| {
        !function
            .params
            .iter()
            .any(|&param| layouts.packed_var(function, param).is_some())
    });
    let mut body = function.take_body();
    body.exits_mut(&mut |exit| {
        let call = match &accumulator {
            Some(accumulator) => accumulate(accumulator, id, function, exit),
            None => last_call(id, exit)
                .filter(|call| call.funding != Some(Funding::Half))
                .cloned()
                .inspect(|_| _ = exit.statements.pop()),
        };
        if let Some(call) = call {
            exit.tail = Tail::Continue(call.args);
            function.control = Control::Loop;
        }
    });
    function.accumulator = accumulator.map(|accumulator| (accumulator.var, accumulator.zero));
    function.body = body;
}

/// The running total, if some exit adds to the result of a last call.
pub fn accumulator(layouts: &Layouts, id: FnId, function: &mut Function) -> Option<Accumulator> {
    let accumulator =
        Accumulator::of(function).filter(|_| !layouts.has_pointers(&function.results[0]))?;
    let (mut is_useful, mut keeps_budget) = (false, true);
    function.body.exits(&mut |exit| {
        let sum = accumulator.split(id, exit, 1);
        is_useful |= last_call(id, exit).is_none() && sum.is_some();
        keeps_budget &=
            sum.is_none_or(|sum| sum.calls[0].calls()[0].funding != Some(Funding::Half));
    });
    (is_useful && keeps_budget).then_some(accumulator)
}

/// Adds the exit's terms to the total, and gives its last call with the total as a further argument.
fn accumulate(
    accumulator: &Accumulator,
    id: FnId,
    function: &mut Function,
    exit: &mut Block,
) -> Option<Call> {
    let Some(mut sum) = accumulator.split(id, exit, 1) else {
        if let Tail::Return(values) = &mut exit.tail {
            values[0] = accumulator.add(function, &[values[0]], &mut exit.statements);
        }
        return None;
    };
    let total = accumulator.add_terms(function, &mut sum);
    exit.statements = sum.before;
    let mut call = sum.calls.first()?.calls().first()?.clone();
    call.args.push(total);
    Some(call)
}

/// The call of `id` that ends a placed exit, if the exit returns just what that does.
pub fn last_call(id: FnId, exit: &Block) -> Option<&Call> {
    let (Statement::Call(call), Tail::Return(values)) = (exit.statements.last()?, &exit.tail)
    else {
        return None;
    };
    let is_returned = |(result, value): (&_, &_)| result == value || *value == Atom::Unit;
    (call.function == id && atoms(&call.results).iter().zip(values).all(is_returned))
        .then_some(call)
}

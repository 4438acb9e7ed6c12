//! A loop that only adds to its accumulator need not wait for it: `go acc xs` is `acc + go 0 xs`.
//! Its rounds can then be tasks, as those of `sum (map f kids)` should be.

use crate::backend::local::{Atom, Block, Function, Statement, Tail, Type, Uses, Value};
use crate::ir::{FnId, Literal, Operator, Prim, Scalar, Var};

/// The function with its last calls made independent of the running total, if it has one.
pub fn untie(id: FnId, original: &Function) -> Option<Function> {
    let [Type::Scalar(scalar @ (Scalar::I64 | Scalar::U64))] = original.results[..] else {
        return None;
    };
    let uses = Uses::of(&original.body);
    let position =
        (0..original.params.len()).find(|&position| only_adds(id, original, position, &uses))?;
    let mut function = original.clone();
    let mut body = function.take_body();
    body.exits_mut(&mut |exit| {
        if let (Some(Statement::Call(call)), Tail::Return(values)) =
            (exit.statements.last_mut(), &mut exit.tail)
            && call.function == id
            && *values == [Atom::Var(call.results[0])]
        {
            let zero = Atom::Literal(Literal::Int(scalar, 0));
            let terms = vec![std::mem::replace(&mut call.args[position], zero), values[0]];
            let (var, span) = (function.fresh_like(call.results[0]), call.span);
            let value = Value::Prim(Prim::Operator(Operator::Add), terms);
            values[0] = Atom::Var(var);
            exit.statements.push(Statement::Let { var, value, span });
        }
    });
    Some(Function { body, ..function })
}

/// Whether each exit returns, or passes on, the parameter plus some terms, and nothing else uses it.
fn only_adds(id: FnId, function: &Function, position: usize, uses: &Uses) -> bool {
    let total = function.params[position];
    let (mut exits, mut all_add) = (0, true);
    function.body.exits(&mut |exit| {
        let Tail::Return(values) = &exit.tail else {
            return;
        };
        let sum = match exit.statements.last() {
            Some(Statement::Call(call))
                if call.function == id && *values == [Atom::Var(call.results[0])] =>
            {
                call.args[position]
            }
            _ => values[0],
        };
        exits += 1;
        all_add &= has_term(exit, sum, total, uses);
    });
    all_add && uses.count(total) == exits
}

fn has_term(block: &Block, sum: Atom, term: Var, uses: &Uses) -> bool {
    let has_it = |statement: &Statement| match statement {
        Statement::Let {
            var,
            value: Value::Prim(Prim::Operator(Operator::Add), args),
            ..
        } if sum == Atom::Var(*var) => {
            uses.count(*var) == 1 && args.iter().any(|&arg| has_term(block, arg, term, uses))
        }
        _ => false,
    };
    sum == Atom::Var(term) || block.statements.iter().any(has_it)
}

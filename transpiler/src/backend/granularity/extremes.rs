//! A loop that keeps the greatest or least integer need not wait for it either:
//! `go (max best x) xs` is `max (go best xs) x`.

use crate::backend::local::{Atom, Block, Function, Statement, Tail, Type, Uses, Value};
use crate::ir::{FnId, Operator, Prim, Scalar, Var};

/// The function with its one such round turned about, if every other only passes `best` on or returns it.
pub fn untie(id: FnId, original: &Function) -> Option<Function> {
    let [Type::Scalar(Scalar::I64 | Scalar::U64)] = original.results[..] else {
        return None;
    };
    let uses = Uses::of(&original.body);
    (0..original.params.len()).find_map(|position| {
        let best = original.params[position];
        let mut function = original.clone();
        let (mut turned, mut passes, mut is_valid) = (0, 0, true);
        function
            .body
            .exits_mut(&mut |exit| match outcome(id, position, exit) {
                Some(value) if value == Atom::Var(best) => passes += 1,
                Some(value) if turn(exit, position, best, value, &uses) => turned += 1,
                _ => is_valid &= matches!(exit.tail, Tail::Fail(_) | Tail::Jump(..)),
            });
        (is_valid && turned == 1 && uses.count(best) == passes + 2).then_some(function)
    })
}

/// What an exit returns, or passes to the next round.
fn outcome(id: FnId, position: usize, exit: &Block) -> Option<Atom> {
    let Tail::Return(values) = &exit.tail else {
        return None;
    };
    Some(match exit.statements.last() {
        Some(Statement::Call(call))
            if call.function == id && *values == [Atom::Var(call.results[0])] =>
        {
            call.args[position]
        }
        _ => values[0],
    })
}

/// Moves the choice of `chosen` from before the exit's last call to after it.
fn turn(exit: &mut Block, position: usize, best: Var, chosen: Atom, uses: &Uses) -> bool {
    let [.., test, choice, Statement::Call(call)] = &mut exit.statements[..] else {
        return false;
    };
    let is_last = matches!(&exit.tail, Tail::Return(values) if *values != [chosen]);
    if !is_last
        || call.args.get(position) != Some(&chosen)
        || !chooses(test, choice, best, chosen, uses)
    {
        return false;
    }
    call.args[position] = Atom::Var(best);
    let rest = call.results[0];
    let replace = &mut |var: &mut Var| *var = if *var == best { rest } else { *var };
    test.operands_mut(replace);
    if let Statement::Branch { body, .. } = choice {
        body.exits_mut(&mut |arm| arm.tail.operands_mut(replace));
    }
    let first = exit.statements.len() - 3;
    exit.statements[first..].rotate_right(1);
    exit.tail = Tail::Return(vec![chosen]);
    true
}

/// Whether the two statements order `best` and another value, and make one of them `chosen`.
fn chooses(test: &Statement, choice: &Statement, best: Var, chosen: Atom, uses: &Uses) -> bool {
    use Operator::{Ge, Gt, Le, Lt};
    let (
        Statement::Let {
            var: flag,
            value: Value::Prim(Prim::Operator(Lt | Le | Gt | Ge), compared),
            ..
        },
        Statement::Branch { results, body, .. },
    ) = (test, choice)
    else {
        return false;
    };
    let Tail::Case {
        scrutinee, arms, ..
    } = &body.tail
    else {
        return false;
    };
    let given = arms.iter().map(|arm| match &arm.body.tail {
        Tail::Return(values) if arm.body.statements.is_empty() => values.first().copied(),
        _ => None,
    });
    let given: Vec<Option<Atom>> = given.collect();
    let [a, b] = [compared[0], compared[1]].map(Some);
    matches!(results[..], [result] if chosen == Atom::Var(result) && uses.count(result) == 1)
        && body.statements.is_empty()
        && scrutinee == flag
        && uses.count(*flag) == 1
        && compared.contains(&Atom::Var(best))
        && (given == [a, b] || given == [b, a])
}

//! Which statements of a block are to be written in place, as a field of a later constructor.

use super::order::Order;
use crate::backend::local::{Atom, Block, Call, Program, Statement, Tail, Value};
use crate::ir::{Effect, Var};

/// Where a statement's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    /// To the constructor at this statement, as the inline field of this rank.
    Field {
        parent: usize,
        rank: usize,
        is_last: bool,
    },
    /// To the place that the block was given.
    Result,
}

/// How parallel calls relate to the constructors of their block.
#[derive(Clone, PartialEq, Eq)]
pub enum Fit {
    /// No result is an inline field.
    ByValue,
    /// These tasks write adjacent fields, from this rank on, of the constructor at this statement.
    InPlace {
        parent: usize,
        rank: usize,
        writers: Vec<usize>,
    },
    /// Results would be built apart and then shared.
    Misfit,
}

pub fn claims(
    program: &Program,
    statements: &[Statement],
    order: &Order,
    result: Option<Var>,
) -> Vec<Option<Claim>> {
    let mut claims = vec![None; statements.len()];
    let mut last_write = None;
    // Waiting for a constructor that comes after output would drag that output inside the value.
    let can_wait = |index: usize, last_write: Option<usize>| {
        last_write <= Some(index) || order.effects[index] == Effect::Writes
    };
    for (parent, statement) in statements.iter().enumerate() {
        let fields = inline_operands(program, statement);
        for (rank, &var) in fields.iter().enumerate() {
            let Some(&index) = order.binding.get(&var) else {
                continue;
            };
            let fits = match &statements[index] {
                Statement::Parallel { tasks, .. } => {
                    matches!(fit(program, tasks, statements), Fit::InPlace { parent: p, rank: r, .. } if (p, r) == (parent, rank))
                }
                other => can_write(program, other, var),
            };
            if fits && can_wait(index, last_write) {
                claims[index].get_or_insert(Claim::Field {
                    parent,
                    rank,
                    is_last: rank + 1 == fields.len(),
                });
            }
        }
        if order.effects[parent] == Effect::Writes {
            last_write = Some(parent);
        }
    }
    if let Some((var, &index)) = result.and_then(|var| Some((var, order.binding.get(&var)?)))
        && can_write(program, &statements[index], var)
    {
        claims[index].get_or_insert(Claim::Result);
    }
    claims
}

pub fn fit(program: &Program, tasks: &[Call], statements: &[Statement]) -> Fit {
    let writer_of = |var| {
        tasks
            .iter()
            .position(|task| written(program, task) == Some(var))
    };
    let parents = statements
        .iter()
        .enumerate()
        .map(|(parent, statement)| (parent, inline_operands(program, statement)));
    let mut parents =
        parents.filter(|(_, fields)| fields.iter().any(|&var| writer_of(var).is_some()));
    let Some((parent, fields)) = parents.next() else {
        return Fit::ByValue;
    };
    let rank = fields
        .iter()
        .take_while(|&&var| writer_of(var).is_none())
        .count();
    let writers: Vec<usize> = fields[rank..]
        .iter()
        .map_while(|&var| writer_of(var))
        .collect();
    let repeats = (1..writers.len()).any(|later| writers[..later].contains(&writers[later]));
    let strays = fields[rank + writers.len()..]
        .iter()
        .any(|&var| writer_of(var).is_some());
    if repeats || strays || parents.next().is_some() {
        Fit::Misfit
    } else {
        Fit::InPlace {
            parent,
            rank,
            writers,
        }
    }
}

/// The result that a call in the general form would write.
pub fn written(program: &Program, call: &Call) -> Option<Var> {
    program.functions[call.function]
        .written
        .map(|position| call.results[position])
}

/// The inline fields of a constructor.
pub fn inline_operands(program: &Program, statement: &Statement) -> Vec<Var> {
    match statement {
        Statement::Let {
            value: Value::Construct(con, fields),
            ..
        } => program
            .layouts
            .inline(*con)
            .into_iter()
            .filter_map(|field| fields[field].var())
            .collect(),
        _ => Vec::new(),
    }
}

fn can_write(program: &Program, statement: &Statement, var: Var) -> bool {
    match statement {
        // A constructor without fields is written anew wherever it is wanted.
        Statement::Let {
            value: Value::Construct(_, fields),
            ..
        } => !fields.is_empty(),
        Statement::Call(call) => written(program, call) == Some(var),
        Statement::Branch { results, body, .. } => {
            let mut writes = false;
            let position = results.iter().position(|&result| result == var);
            body.exits(&mut |exit| {
                writes |= position.is_some_and(|position| makes_result(program, exit, position))
            });
            writes
        }
        _ => false,
    }
}

fn makes_result(program: &Program, exit: &Block, position: usize) -> bool {
    let Tail::Return(values) = &exit.tail else {
        return false;
    };
    let Atom::Var(var) = values[position] else {
        return false;
    };
    let definition = exit
        .statements
        .iter()
        .rfind(|statement| statement.binders().contains(&var));
    definition.is_some_and(|statement| {
        matches!(
            statement,
            Statement::Let {
                value: Value::Construct(..),
                ..
            }
        ) || can_write(program, statement, var)
    })
}

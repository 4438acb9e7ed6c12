//! Makes a constant of a value that does not depend on its function's arguments.
//!
//! A table is then built once, and not at each call. It must be named, or no larger than its source
//! text suggests, as a constant is never freed.

use crate::ir::{Effect, FnId, Origin, Var};
use crate::optimise::analysis::{component_numbers, run_once};
use crate::optimise::lifted::{Atom, Block, Function, Op, Program, Statement, Tail, Type, Value};
use crate::optimise::simplify::simplify;
use index_vec::{IndexVec, index_vec};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::iter::successors;

/// A shorter list costs about as much to build as to fetch.
const SHORTEST_TABLE: usize = 3;

pub fn float_constants(program: &mut Program) {
    let (is_run_once, components) = (run_once(program), component_numbers(program));
    for id in program.functions.indices() {
        let function = &program.functions[id];
        if is_run_once[id]
            || function.is_constant
            || function.is_eager
            || function.author().is_none()
        {
            continue;
        }
        let mut function = function.clone();
        let closed = closed_statements(program, id, &components);
        let mut floated = IndexMap::new();
        for var in worth_floating(program, &function, &closed) {
            floated.insert(
                var,
                program.functions.push(constant(&function, var, &closed)),
            );
        }
        function.body.expand_statements(&mut |mut statement, out| {
            if let Some(&constant) = floated.get(&statement.var) {
                statement.value = Value::call(constant, Vec::new());
            }
            out.push(statement);
        });
        if !floated.is_empty() {
            drop_leftovers(&mut function, &closed);
            program.functions[id] = function;
            (floated.into_values().chain([id])).for_each(|id| simplify(program, id));
        }
    }
}

/// In order, those that are pure and use only literals and each other.
fn closed_statements(
    program: &Program,
    id: FnId,
    components: &IndexVec<FnId, usize>,
) -> IndexMap<Var, Statement> {
    let function = &program.functions[id];
    let mut closed = IndexMap::new();
    function.body.each_op(&mut |var, op, operands| {
        let is_recursive = op
            .function()
            .is_some_and(|callee| components[callee] == components[id]);
        let is_storage =
            matches!(function.locals[var].ty, Type::Vector(_)) && matches!(op, Op::Text(_));
        if !is_recursive
            && !is_storage
            && operands
                .iter()
                .all(|atom| atom.var().is_none_or(|var| closed.contains_key(&var)))
            && program.op_effect(op, operands, &function.locals) <= Effect::Fails
        {
            let value = Value::Op(op.clone(), operands.to_vec());
            closed.insert(var, Statement::new(var, value, function.origin.span));
        }
    });
    closed
}

/// The named results of calls that the rest of the function uses, and the tables that it passes on.
fn worth_floating(
    program: &Program,
    function: &Function,
    closed: &IndexMap<Var, Statement>,
) -> Vec<Var> {
    let mut uses = function.uses();
    (closed.values().flat_map(|it| it.value.vars())).for_each(|var| uses[var] -= 1);
    let mut passings = index_vec![0; uses.len()];
    function.body.each_op(&mut |var, op, args| {
        if matches!(op, Op::Call(_)) && !closed.contains_key(&var) {
            (args.iter().filter_map(|arg| arg.var())).for_each(|arg| passings[arg] += 1);
        }
    });
    let is_worthwhile = |&var: &Var| {
        let local = &function.locals[var];
        let is_named_call = local.name.is_some()
            && matches!(closed[&var].value, Value::Op(Op::Call(callee), _) if !program.functions[callee].is_constant);
        let is_passed_table = passings[var] == uses[var]
            && matches!(local.ty, Type::Data(_))
            && !program.is_string(&local.ty)
            && is_table(program, function, var, closed);
        uses[var] > 0 && (is_named_call || is_passed_table)
    };
    closed.keys().copied().filter(is_worthwhile).collect()
}

/// A list that is written out, or what the library makes of such lists and of text.
fn is_table(
    program: &Program,
    function: &Function,
    var: Var,
    closed: &IndexMap<Var, Statement>,
) -> bool {
    match &closed[&var].value {
        Value::Op(Op::Text(_), _) => true,
        Value::Op(Op::Call(callee), args) => {
            let is_made_of = |arg: &Atom| {
                arg.var()
                    .is_some_and(|arg| is_table(program, function, arg, closed))
            };
            program.functions[*callee].origin.in_library
                && !args.is_empty()
                && args.iter().all(is_made_of)
        }
        _ => {
            let rest = |cell: &Var| match &closed[cell].value {
                Value::Op(Op::Construct(_), fields) => fields.last()?.var(),
                _ => None,
            };
            program.is_list(&function.locals[var].ty)
                && successors(Some(var), rest).nth(SHORTEST_TABLE).is_some()
        }
    }
}

fn constant(owner: &Function, var: Var, closed: &IndexMap<Var, Statement>) -> Function {
    let (mut needed, mut pending) = (FxHashSet::default(), vec![var]);
    while let Some(next) = pending.pop() {
        if needed.insert(
            closed
                .get_index_of(&next)
                .expect("its parts are closed too"),
        ) {
            pending.extend(closed[&next].value.vars());
        }
    }
    let mut needed = Vec::from_iter(needed);
    needed.sort_unstable();
    let mut origin = Origin {
        comment: Vec::new(),
        ..owner.origin.clone()
    };
    let name = owner.locals[var].name.as_deref().unwrap_or("table");
    origin.qualifiers.push(name.to_owned());
    Function {
        locals: owner.locals.clone(),
        body: Block {
            statements: needed
                .into_iter()
                .map(|index| closed[index].clone())
                .collect(),
            tail: Tail::Return(Atom::Var(var)),
        },
        adopter: owner.adopter.clone(),
        is_constant: true,
        is_anonymous: false,
        effect: Effect::Fails,
        ..Function::new(origin, owner.locals[var].ty.clone())
    }
}

/// Drops what only the new constants used. The simplifier would keep the parts that may fail.
fn drop_leftovers(function: &mut Function, closed: &IndexMap<Var, Statement>) {
    let mut uses = function.uses();
    let parts: FxHashSet<Var> = closed.values().flat_map(|it| it.value.vars()).collect();
    let values = function.values();
    let mut dropped = FxHashSet::default();
    for &var in closed.keys().rev().filter(|var| parts.contains(var)) {
        if uses[var] == 0 {
            values[&var].vars().for_each(|part| uses[part] -= 1);
            dropped.insert(var);
        }
    }
    (function.body).walk_mut(&mut |block| block.statements.retain(|it| !dropped.contains(&it.var)));
}

//! Makes a constant of a named value that does not depend on its function's arguments.
//!
//! A table in a `where` is then built once, and not at each call.

use crate::ir::{Effect, FnId, Origin, Var};
use crate::optimise::analysis::{component_numbers, run_once};
use crate::optimise::lifted::{Atom, Block, Function, Op, Program, Statement, Tail, Type, Value};
use crate::optimise::simplify::simplify;
use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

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

/// The named results of calls that the rest of the function uses.
fn worth_floating(
    program: &Program,
    function: &Function,
    closed: &IndexMap<Var, Statement>,
) -> Vec<Var> {
    let mut uses = function.uses();
    (closed.values().flat_map(|it| it.value.vars())).for_each(|var| uses[var] -= 1);
    let is_worthwhile = |statement: &&Statement| {
        matches!(statement.value, Value::Op(Op::Call(callee), _) if !program.functions[callee].is_constant)
            && uses[statement.var] > 0
            && function.locals[statement.var].name.is_some()
    };
    closed
        .values()
        .filter(is_worthwhile)
        .map(|it| it.var)
        .collect()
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
    origin.qualifiers.extend(owner.locals[var].name.clone());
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

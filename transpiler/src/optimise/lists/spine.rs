//! How a function makes the list that it returns.

use super::is_append;
use crate::ir::FnId;
use crate::optimise::analysis::components;
use crate::optimise::lifted::{Function, Op, Program, Value};
use index_vec::IndexVec;

#[derive(Clone, Default)]
pub struct Spine {
    /// It puts elements in front of the result of a call.
    pub conses: bool,
    pub appends: bool,
    /// It spells out all the elements on some path, and its spine has no recursion.
    pub is_written_out: bool,
    /// Its result ends in a list that it was given, as that of a `ShowS` does.
    pub extends_argument: bool,
    /// The functions whose results become part of its own.
    callees: Vec<FnId>,
}

/// What a function's callees on the spine do counts as its own.
pub fn spines(program: &Program) -> IndexVec<FnId, Spine> {
    let functions = program.functions.iter();
    let mut spines: IndexVec<FnId, Spine> = functions.map(|it| spine(program, it)).collect();
    let graph = spines.iter().map(|spine| spine.callees.clone()).collect();
    let all: Vec<FnId> = spines.indices().collect();
    for component in components(&all, &graph) {
        let callees = component.members.iter().flat_map(|&id| &graph[id]);
        let reached: Vec<FnId> = callees.chain(&component.members).copied().collect();
        let conses = reached.iter().any(|&id| spines[id].conses);
        let appends = reached.iter().any(|&id| spines[id].appends);
        for id in component.members {
            (spines[id].conses, spines[id].appends) = (conses, appends);
            spines[id].is_written_out &= !component.is_cycle;
        }
    }
    spines
}

fn spine(program: &Program, function: &Function) -> Spine {
    let mut spine = Spine::default();
    if !program.is_list(&function.result) || function.is_constant {
        return spine;
    }
    let mut values = function.values();
    let mut pending = Vec::new();
    (function.body).each_exit(&mut |_, atom| pending.push((atom, false)));
    while let Some((atom, is_tail)) = pending.pop() {
        let Some(var) = atom
            .var()
            .filter(|&var| function.locals[var].ty == function.result)
        else {
            continue;
        };
        match values.remove(&var) {
            Some(Value::Block(block)) => {
                block.each_exit(&mut |_, atom| pending.push((atom, is_tail)))
            }
            Some(Value::Op(Op::Construct(_), fields)) => {
                spine.is_written_out |=
                    is_tail && fields.is_empty() && !program.is_string(&function.result);
                pending.extend(fields.last().map(|&rest| (rest, true)));
            }
            Some(Value::Op(Op::Call(callee), args)) if is_append(program, *callee) => {
                spine.appends = true;
                pending.push((args[1], true));
            }
            Some(Value::Op(Op::Call(callee), _)) => {
                spine.conses |= is_tail;
                spine.callees.push(*callee);
            }
            _ => spine.extends_argument |= is_tail && function.params.last() == Some(&var),
        }
    }
    spine.extends_argument |= function.origin.name == "showsPrec";
    spine
}

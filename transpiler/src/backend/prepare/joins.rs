//! Moves each join point in to where its jumps part, and drops the parameters on which they agree.
//!
//! An equation that earlier ones fall through to then names the fields of the node that was
//! matched, and can find the second by reading the first.

use super::{branches, each_block, inner_blocks, rename};
use crate::anf::{Atom, Block, Function, Join, Tail};
use crate::ir::{Label, Var};
use rustc_hash::FxHashMap;

pub fn sink(function: &mut Function) {
    let mut aliases = FxHashMap::default();
    sink_within(&mut function.body, &mut aliases);
    let resolve = |var| std::iter::successors(Some(var), |var| aliases.get(var).copied()).last();
    let mut params: Vec<Var> = aliases.keys().copied().collect();
    params.sort();
    for param in params {
        let name = function.locals[param].name.clone();
        let value = &mut function.locals[resolve(param).unwrap_or(param)];
        value.name = value.name.take().or(name);
    }
    each_block(&mut function.body, &mut |block| {
        rename(block, |var| *var = resolve(*var).unwrap_or(*var));
    });
}

fn sink_within(block: &mut Block, aliases: &mut FxHashMap<Var, Var>) {
    inner_blocks(block).for_each(|inner| sink_within(inner, aliases));
    let Tail::Join(join) = &mut block.tail else {
        return;
    };
    let constant = constant_arguments(join);
    if constant.iter().all(Option::is_none) {
        return;
    }
    let Tail::Join(mut join) = std::mem::replace(&mut block.tail, Tail::Return(Atom::Unit)) else {
        return;
    };
    let pairs = join.params.iter().zip(&constant);
    aliases.extend(pairs.filter_map(|(&param, &value)| Some((param, value?))));
    keep_varying(&mut join.params, &constant);
    each_jump(&mut join.scope, join.label, &mut |args| {
        keep_varying(args, &constant);
    });
    block.statements.append(&mut join.scope.statements);
    block.tail = std::mem::replace(&mut join.scope.tail, Tail::Return(Atom::Unit));
    let parting = parting(&mut block.tail, join.label);
    std::mem::swap(parting, &mut join.scope.tail);
    *parting = Tail::Join(join);
}

/// For each parameter, the variable that every jump gives it, if there is one.
fn constant_arguments(join: &mut Join) -> Vec<Option<Var>> {
    let mut constant: Option<Vec<Option<Var>>> = None;
    each_jump(&mut join.scope, join.label, &mut |args| {
        let vars = args.iter().map(|arg| arg.var());
        let known = constant.get_or_insert_with(|| vars.clone().collect());
        for (known, var) in known.iter_mut().zip(vars) {
            *known = known.filter(|&known| Some(known) == var);
        }
    });
    constant.unwrap_or_default()
}

fn keep_varying<T>(items: &mut Vec<T>, constant: &[Option<Var>]) {
    let mut constant = constant.iter();
    items.retain(|_| constant.next() == Some(&None));
}

fn each_jump(block: &mut Block, label: Label, visit: &mut impl FnMut(&mut Vec<Atom>)) {
    match &mut block.tail {
        Tail::Jump(target, args) if *target == label => visit(args),
        tail => (branches(tail).into_iter()).for_each(|inner| each_jump(inner, label, visit)),
    }
}

/// The innermost tail that holds every jump. A variable that they all use is in scope there.
fn parting(tail: &mut Tail, label: Label) -> &mut Tail {
    let jumps = |block: &Block| has_jump(&block.tail, label);
    let blocks = tail.blocks().enumerate();
    let with_jumps: Vec<usize> = blocks
        .filter_map(|(index, block)| jumps(block).then_some(index))
        .collect();
    match with_jumps[..] {
        [only] => parting(&mut branches(tail).swap_remove(only).tail, label),
        _ => tail,
    }
}

fn has_jump(tail: &Tail, label: Label) -> bool {
    matches!(tail, Tail::Jump(target, _) if *target == label)
        || tail.blocks().any(|block| has_jump(&block.tail, label))
}

//! Finds pure recursive calls that do not depend on one another.

use super::{extremes, sums};
use crate::backend::local::{Block, Call, CallGraph, Program, Statement, Tail, atoms};
use crate::backend::locate::claims::{Fit, fit};
use crate::backend::locate::order::Order;
use crate::ir::{Effect, FnId};

pub fn find(program: &mut Program, graph: &CallGraph) {
    let is_own = graph.groups.iter().filter(|group| {
        group
            .iter()
            .any(|&id| !program.functions[id].origin.in_library)
    });
    let own: Vec<FnId> = is_own
        .flatten()
        .copied()
        .filter(|&id| graph.is_recursive(id))
        .collect();
    let mut branches = rustc_hash::FxHashSet::default();
    for &id in &own {
        if group_calls(
            program,
            id,
            |call| graph.same_group(id, call.function),
            |_| false,
        ) {
            branches.insert(id);
        }
    }
    // A list's elements are worth forking if each is the root of such a recursion.
    let is_heavy = graph.reaching(|id| branches.contains(&id));
    for id in program
        .functions
        .indices()
        .filter(|&id| graph.is_recursive(id) && !branches.contains(&id))
    {
        group_calls(
            program,
            id,
            |call| graph.same_group(id, call.function),
            |call| is_heavy[call.function],
        );
    }
}

/// Makes tasks of a recursive call and others that are recursive or heavy, and tells whether there were any.
fn group_calls(
    program: &mut Program,
    id: FnId,
    is_recursive: impl Fn(&Call) -> bool,
    is_heavy: impl Fn(&Call) -> bool,
) -> bool {
    let function = &program.functions[id];
    let mut function = sums::untie(id, function)
        .or_else(|| extremes::untie(id, function))
        .unwrap_or_else(|| function.clone());
    let finder = Finder {
        program,
        is_recursive: &is_recursive,
        is_heavy: &is_heavy,
    };
    let found = finder.block(&mut function.body);
    if found {
        program.functions[id] = function;
    }
    found
}

struct Finder<'a> {
    program: &'a Program,
    is_recursive: &'a dyn Fn(&Call) -> bool,
    is_heavy: &'a dyn Fn(&Call) -> bool,
}

impl Finder<'_> {
    fn block(&self, block: &mut Block) -> bool {
        let mut found = block
            .statements
            .iter()
            .any(|statement| matches!(statement, Statement::Parallel { .. }))
            || self.group(block);
        for statement in &mut block.statements {
            if let Statement::Branch { body, .. } = statement {
                found |= self.block(body);
            }
        }
        block
            .tail
            .blocks_mut()
            .into_iter()
            .fold(found, |found, inner| self.block(inner) | found)
    }

    fn group(&self, block: &mut Block) -> bool {
        // A tail call must stay one.
        let is_last = |call: &Call| matches!(&block.tail, Tail::Return(values) if *values == atoms(&call.results));
        let candidates: Vec<(usize, &Call)> = (block.statements.iter().enumerate())
            .filter_map(|(index, statement)| Some((index, statement.calls().first()?)))
            .filter(|(_, call)| {
                self.program.functions[call.function].effect <= Effect::Fails && !is_last(call)
            })
            .filter(|(_, call)| (self.is_recursive)(call) || (self.is_heavy)(call))
            .collect();
        if candidates.len() < 2 {
            return false;
        }
        let order = Order::of(self.program, &block.statements);
        for start in 0..candidates.len() - 1 {
            let (mut tasks, mut members) = (Vec::new(), Vec::new());
            let mut follows = vec![false; block.statements.len()];
            for index in candidates[start].0..block.statements.len() {
                follows[index] = order.needs[index].iter().any(|&need| follows[need]);
                if let Some((_, call)) = candidates
                    .iter()
                    .find(|(at, _)| *at == index)
                    .filter(|_| !follows[index])
                {
                    tasks.push((*call).clone());
                    members.push(index);
                    follows[index] = true;
                }
            }
            if tasks.len() > 1
                && tasks.iter().any(self.is_recursive)
                && fit(self.program, &tasks, &block.statements) != Fit::Misfit
            {
                let (last, span) = (members[members.len() - 1], tasks[0].span);
                let others = std::mem::take(&mut block.statements)
                    .into_iter()
                    .enumerate()
                    .filter(|(index, _)| !members.contains(index));
                let (before, after): (Vec<_>, Vec<_>) =
                    others.partition(|&(index, _)| index < last && !follows[index]);
                let statements = before
                    .into_iter()
                    .chain([(last, Statement::Parallel { tasks, span })])
                    .chain(after);
                block.statements = statements.map(|(_, statement)| statement).collect();
                return true;
            }
        }
        false
    }
}

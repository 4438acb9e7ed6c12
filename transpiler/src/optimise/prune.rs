//! Drops the functions and types that nothing reaches.

use super::analysis::{each_data, map_data, reached_types};
use super::lifted::{Op, Pattern, Program, Tail, Type, atoms};
use crate::ir::FnId;
use index_vec::{Idx, IndexVec, index_vec};

/// The new number of each function that is left.
pub type Renumbering = IndexVec<FnId, Option<FnId>>;

pub fn prune_functions(program: &mut Program) -> Renumbering {
    let mut reached = index_vec![false; program.functions.len()];
    let mut pending: Vec<_> = program.roots().collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id], true) {
            pending.extend(program.functions[id].references());
        }
    }
    let renumbered = retain(&mut program.functions, &reached);
    for id in program.entry.iter_mut().chain(&mut program.exports) {
        *id = renumbered[*id];
    }
    for function in &mut program.functions {
        function.body.each_op_mut(&mut |op, _| {
            if let Op::Call(id) | Op::Closure(id) = op {
                *id = renumbered[*id];
            }
        });
    }
    let kept = std::iter::zip(reached, renumbered);
    kept.map(|(is_kept, id)| is_kept.then_some(id)).collect()
}

/// An export that was written point-free has a wrapper with parameters. Once the function has them
/// too, it is exported itself.
pub fn skip_export_wrappers(program: &mut Program) {
    for export in &mut program.exports {
        let wrapper = &program.functions[*export];
        if let Some((callee, args)) = wrapper.body.returned_call(&wrapper.locals)
            && let wrapped = &program.functions[callee]
            && wrapper.body.statements.len() == 1
            && args == atoms(&wrapper.params)
            && wrapped.origin == wrapper.origin
            && wrapped.is_constant == wrapper.is_constant
        {
            *export = callee;
        }
    }
}

/// Also drops the variables that are no longer bound, which would keep their types alive.
pub fn prune_types(program: &mut Program) {
    let mut used = Vec::new();
    for function in &mut program.functions {
        let mut is_bound = index_vec![false; function.locals.len()];
        function.params.iter().for_each(|&var| is_bound[var] = true);
        function.body.rename(&mut |var| {
            is_bound[var] = true;
            var
        });
        let renumbered = retain(&mut function.locals, &is_bound);
        function.body.rename(&mut |var| renumbered[var]);
        for param in &mut function.params {
            *param = renumbered[*param];
        }
        let types = function.locals.iter().map(|local| &local.ty);
        for ty in types.chain([&function.result]) {
            each_data(ty, &mut |data| used.push(data));
        }
    }
    let reached = reached_types(&program.types, used);
    let renumbered = retain(&mut program.types, &reached);
    program.map_types(|ty| map_data(ty, &|data| Type::Data(renumbered[data])));
    for function in &mut program.functions {
        function.body.each_op_mut(&mut |op, _| {
            if let Op::Construct(con) = op {
                con.data = renumbered[con.data];
            }
        });
        function.body.walk_mut(&mut |block| {
            let Tail::Case(case) = &mut block.tail else {
                return;
            };
            for arm in &mut case.arms {
                if let Pattern::Constructor(con, _) = &mut arm.pattern {
                    con.data = renumbered[con.data];
                }
            }
        });
    }
}

/// Keeps the marked items, and gives the new index of each of them.
fn retain<I: Idx, T>(items: &mut IndexVec<I, T>, keep: &IndexVec<I, bool>) -> IndexVec<I, I> {
    let mut renumbered = IndexVec::with_capacity(items.len());
    for (item, &is_kept) in std::mem::take(items).into_iter().zip(keep) {
        renumbered.push(items.next_idx());
        if is_kept {
            items.push(item);
        }
    }
    renumbered
}

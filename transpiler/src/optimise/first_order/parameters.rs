//! Drops the parameters that no one looks at, such as the `()` that an action takes.

use crate::ir::FnId;
use crate::optimise::lifted::{Op, Program, Value};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

type Parameter = (FnId, usize);

/// The program must have no closures left.
pub fn drop_unused_parameters(program: &mut Program) {
    let is_used = used_parameters(program);
    for (id, function) in program.functions.iter_mut_enumerated() {
        retain(&mut function.params, &is_used[id]);
        function.body.each_op_mut(&mut |op, args| {
            if let Op::Call(callee) = op {
                retain(args, &is_used[*callee]);
            }
        });
    }
}

fn retain<T>(items: &mut Vec<T>, is_used: &[bool]) {
    let mut is_used = is_used.iter();
    items.retain(|_| is_used.next() == Some(&true));
}

/// Passing a parameter on is a use only if it is used there.
fn used_parameters(program: &Program) -> IndexVec<FnId, Vec<bool>> {
    let mut used: Vec<Parameter> = Vec::new();
    let mut sources: FxHashMap<Parameter, Vec<Parameter>> = FxHashMap::default();
    for root in program.roots() {
        used.extend((0..program.functions[root].params.len()).map(|index| (root, index)));
    }
    for (id, function) in program.functions.iter_enumerated() {
        let params = function.params.iter().enumerate();
        let params: FxHashMap<_, _> = params.map(|(index, &var)| (var, (id, index))).collect();
        function.body.walk(&mut |block| {
            used.extend(block.tail.vars().filter_map(|var| params.get(&var)));
            for statement in &block.statements {
                let Value::Op(Op::Call(callee), args) = &statement.value else {
                    used.extend(statement.value.vars().filter_map(|var| params.get(&var)));
                    continue;
                };
                for (index, arg) in args.iter().enumerate() {
                    let source = arg.var().and_then(|var| params.get(&var));
                    sources.entry((*callee, index)).or_default().extend(source);
                }
            }
        });
    }
    let mut is_used: IndexVec<FnId, Vec<bool>> = (program.functions.iter())
        .map(|function| vec![false; function.params.len()])
        .collect();
    while let Some((id, index)) = used.pop() {
        if !std::mem::replace(&mut is_used[id][index], true) {
            used.extend(sources.remove(&(id, index)).into_iter().flatten());
        }
    }
    is_used
}

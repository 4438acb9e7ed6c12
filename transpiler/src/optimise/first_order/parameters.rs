//! Drops the parameters that no one looks at, such as the `()` that an action takes.

use crate::ir::{FnId, Prim, Var};
use crate::optimise::lifted::{Op, Program, Value};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

type Variable = (FnId, Var);

/// The program must have no closures left.
pub fn drop_unused_parameters(program: &mut Program) {
    let used = used_variables(program);
    let is_used: IndexVec<FnId, Vec<bool>> = (program.functions.iter_enumerated())
        .map(|(id, function)| {
            function
                .params
                .iter()
                .map(|&var| used.contains(&(id, var)))
                .collect()
        })
        .collect();
    for (id, function) in program.functions.iter_mut_enumerated() {
        retain(&mut function.params, &is_used[id]);
        function.body.expand_statements(&mut |statement, out| {
            if !is_operator(&statement.value) || used.contains(&(id, statement.var)) {
                out.push(statement);
            }
        });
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

/// Passing a variable on, or doing arithmetic with it, is a use only if the result is used.
fn used_variables(program: &Program) -> FxHashSet<Variable> {
    let mut used: Vec<Variable> = Vec::new();
    let mut sources: FxHashMap<Variable, Vec<Variable>> = FxHashMap::default();
    for root in program.roots() {
        used.extend(
            program.functions[root]
                .params
                .iter()
                .map(|&var| (root, var)),
        );
    }
    for (id, function) in program.functions.iter_enumerated() {
        let own = |var| (id, var);
        function.body.walk(&mut |block| {
            used.extend(block.tail.vars().map(own));
            for statement in &block.statements {
                match &statement.value {
                    Value::Op(Op::Call(callee), args) => {
                        for (&param, arg) in program.functions[*callee].params.iter().zip(args) {
                            let sources = sources.entry((*callee, param)).or_default();
                            sources.extend(arg.var().map(own));
                        }
                    }
                    value if is_operator(value) => {
                        sources.insert(own(statement.var), value.vars().map(own).collect());
                    }
                    value => used.extend(value.vars().map(own)),
                }
            }
        });
    }
    let mut is_used = FxHashSet::default();
    while let Some(variable) = used.pop() {
        if is_used.insert(variable) {
            used.extend(sources.remove(&variable).into_iter().flatten());
        }
    }
    is_used
}

fn is_operator(value: &Value) -> bool {
    matches!(value, Value::Op(Op::Prim(Prim::Operator(_)), _))
}

//! Which parameters are worth specialising on.
//!
//! One is if the function that it brings gets applied, rather than only stored, and if recursion
//! does not wrap it in ever larger closures, as it does a continuation.

use crate::ir::{FnId, Var};
use crate::optimise::analysis::component_numbers;
use crate::optimise::lifted::{Function, Op, Program, is_function};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// A mark for each parameter of each function.
pub type Parameters = IndexVec<FnId, Vec<bool>>;

type Parameter = (FnId, usize);

pub fn worthwhile_parameters(program: &Program) -> Parameters {
    let component_of = component_numbers(program);
    let mut flows = Flows::default();
    for (id, function) in program.functions.iter_enumerated() {
        flows.add(id, function, |callee| {
            component_of[callee] == component_of[id]
        });
    }
    let mut marks: Parameters = (program.functions.iter())
        .map(|function| vec![false; function.params.len()])
        .collect();
    while let Some((id, index)) = flows.applied.pop() {
        if !std::mem::replace(&mut marks[id][index], true) {
            (flows.applied).extend(flows.sources.get(&(id, index)).into_iter().flatten());
        }
    }
    for (id, index) in flows.growing {
        marks[id][index] = false;
    }
    marks
}

#[derive(Default)]
struct Flows {
    applied: Vec<Parameter>,
    growing: Vec<Parameter>,
    /// The parameters that are passed on as each parameter.
    sources: FxHashMap<Parameter, Vec<Parameter>>,
}

impl Flows {
    fn add(&mut self, id: FnId, function: &Function, is_recursive: impl Fn(FnId) -> bool) {
        if !function.param_types().any(is_function) {
            return;
        }
        let position = |var: Var| function.params.iter().position(|&param| param == var);
        // The variables that are, or may hold, a function that came in as a parameter.
        let mut is_tainted = index_vec![false; function.locals.len()];
        for &param in &function.params {
            is_tainted[param] = is_function(&function.locals[param].ty);
        }
        function.body.each_op(&mut |result, op, operands| {
            for (index, operand) in operands.iter().enumerate() {
                let Some(var) = operand.var().filter(|&var| is_tainted[var]) else {
                    continue;
                };
                is_tainted[result] = is_function(&function.locals[result].ty);
                match (op.function(), position(var)) {
                    (Some(callee), Some(own)) => {
                        (self.sources.entry((callee, index)).or_default()).push((id, own));
                    }
                    (Some(callee), None) if is_recursive(callee) => {
                        self.growing.push((callee, index))
                    }
                    (None, Some(own)) if *op == Op::Apply => self.applied.push((id, own)),
                    _ => {}
                }
            }
        });
        // A function that is returned is usually applied by the caller.
        function.body.each_exit(&mut |_, atom| {
            let own = atom.var().filter(|&var| is_tainted[var]).and_then(position);
            self.applied.extend(own.map(|own| (id, own)));
        });
    }
}

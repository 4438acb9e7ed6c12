//! Which values are temporaries worth freeing. A region may go anywhere, since its exit keeps
//! whatever is still needed; this only decides where one pays.

use crate::backend::local::{
    Atom, Block, CallGraph, Frame, Function, Program, Statement, Tail, Type, Value,
};
use crate::ir::{FnId, Var};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Garbage {
    /// The function may do any amount of work.
    is_unbounded: IndexVec<FnId, bool>,
    /// For each parameter, whether the function looks inside it rather than only keeping it.
    inspects: IndexVec<FnId, Vec<bool>>,
}

/// Sets which placed functions take a heap.
pub fn find_allocators(program: &mut Program, graph: &CallGraph) {
    for group in &graph.groups {
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for &id in group {
                let function = &program.functions[id];
                if !function.allocates
                    && !function.is_constant
                    && function.written.is_none()
                    && body_allocates(program, function)
                {
                    program.functions[id].allocates = true;
                    is_changed = true;
                }
            }
        }
    }
}

pub fn body_allocates(program: &Program, function: &Function) -> bool {
    let mut allocates = false;
    function
        .body
        .each_statement(&mut |statement| allocates |= program.allocates(function, statement));
    allocates
}

impl Garbage {
    pub fn of(program: &Program, graph: &CallGraph) -> Garbage {
        let inspects = program
            .functions
            .iter()
            .map(|function| vec![false; function.params.len()])
            .collect();
        let mut garbage = Garbage {
            is_unbounded: graph.reaching(|id| graph.is_recursive(id)),
            inspects,
        };
        for group in &graph.groups {
            let mut is_changed = true;
            while std::mem::take(&mut is_changed) {
                for &id in group {
                    let function = &program.functions[id];
                    let inspected = garbage.inspected(function, |_| true);
                    let inspects = function
                        .params
                        .iter()
                        .map(|param| inspected.contains(param))
                        .collect();
                    is_changed |= std::mem::replace(&mut garbage.inspects[id], inspects)
                        != garbage.inspects[id];
                }
            }
        }
        garbage
    }

    /// The variables that are taken apart here, or by those callees that `counts`.
    fn inspected(&self, function: &Function, counts: impl Fn(FnId) -> bool) -> FxHashSet<Var> {
        let mut inspected = FxHashSet::default();
        function
            .body
            .each_statement(&mut |statement| match statement {
                Statement::Let {
                    value: Value::Prim(..) | Value::Attempt(..),
                    ..
                }
                | Statement::Unpack { .. } => {
                    statement.operands(&mut |&var| _ = inspected.insert(var));
                }
                Statement::Call(call) if counts(call.function) => {
                    let args = call.args.iter().zip(&self.inspects[call.function]);
                    inspected.extend(
                        args.filter(|(_, inspects)| **inspects)
                            .filter_map(|(arg, _)| arg.var()),
                    );
                }
                _ => {}
            });
        function.body.each_tail(&mut |tail| {
            if let Tail::Case { scrutinee, .. } = tail {
                inspected.insert(*scrutinee);
            }
        });
        inspected
    }

    /// The variables that may hold any amount of memory that the function allocated, and that it consumes.
    pub fn temporaries(&self, program: &Program, function: &Function) -> FxHashSet<Var> {
        let mut large = FxHashSet::default();
        let (mut kept, mut returned) = (FxHashSet::default(), FxHashSet::default());
        let mut parts: FxHashMap<Var, Vec<Var>> = FxHashMap::default();
        function.body.each_statement(&mut |statement| {
            if self.makes_much(program, function, statement) {
                large.extend(
                    results(statement)
                        .into_iter()
                        .filter(|&var| program.layouts.var_has_pointers(function, var)),
                );
            }
            match statement {
                Statement::Unpack { vars, source, .. } => _ = parts.insert(*source, vars.clone()),
                Statement::Let {
                    value: Value::Construct(..) | Value::Tuple(_),
                    ..
                }
                | Statement::Write(_) => {
                    statement.operands(&mut |&var| _ = kept.insert(var));
                }
                _ => {}
            }
        });
        function.body.each_tail(&mut |tail| match tail {
            Tail::Case {
                scrutinee, arms, ..
            } if program.layouts.packed_var(function, *scrutinee).is_none() => {
                parts
                    .entry(*scrutinee)
                    .or_default()
                    .extend(arms.iter().flat_map(|arm| arm.pattern.binders()));
            }
            Tail::Case { .. } => {}
            Tail::Return(_) => tail.operands(&mut |&var| _ = returned.insert(var)),
            _ => tail.operands(&mut |&var| _ = kept.insert(var)),
        });
        // A plain value takes no memory itself.
        let mut wrappers: Vec<Var> = large.iter().copied().collect();
        while let Some(var) = wrappers.pop() {
            let Some(parts) = parts.remove(&var) else {
                continue;
            };
            large.remove(&var);
            let parts = parts
                .into_iter()
                .filter(|&part| program.layouts.var_has_pointers(function, part));
            wrappers.extend(parts.inspect(|&part| _ = large.insert(part)));
        }
        let mut consumed = FxHashSet::default();
        function.body.each_statement(&mut |statement| {
            for call in statement.calls() {
                let args = call
                    .args
                    .iter()
                    .zip(&self.inspects[call.function])
                    .filter_map(|(arg, &inspects)| Some((arg.var()?, inspects)));
                for (var, inspects) in args {
                    let is_consumed = inspects && self.is_unbounded[call.function];
                    let may_keep = program.functions[call.function]
                        .results
                        .iter()
                        .any(|ty| program.layouts.has_pointers(ty));
                    if is_consumed {
                        consumed.insert(var);
                    } else if may_keep {
                        kept.insert(var);
                    }
                }
            }
        });
        returned.retain(|var| large.contains(var));
        forget_dropped(&function.body, &mut returned);
        large
            .retain(|var| consumed.contains(var) || !kept.contains(var) && !returned.contains(var));
        large
    }

    fn makes_much(&self, program: &Program, function: &Function, statement: &Statement) -> bool {
        let calls_much =
            |inner: &Statement| inner.callees().any(|callee| self.is_unbounded[callee]);
        match statement {
            Statement::Let {
                var,
                value: Value::Prim(..),
                ..
            } => {
                matches!(function.type_of(*var), Some(Type::Vector(_)))
                    && program.allocates(function, statement)
            }
            Statement::Call(_) | Statement::Let { .. } => {
                program.allocates(function, statement) && calls_much(statement)
            }
            Statement::Within {
                frame: Frame::Build(_),
                ..
            } => statement.any(&mut |inner| calls_much(inner)),
            Statement::Branch { .. } => statement.any(&mut |inner| {
                !matches!(inner, Statement::Branch { .. })
                    && self.makes_much(program, function, inner)
            }),
            _ => false,
        }
    }
}

/// Takes out of `returned` the candidates that only some paths return, as when a search picks the better of two.
fn forget_dropped(block: &Block, returned: &mut FxHashSet<Var>) {
    let bound = block.statements.iter().flat_map(Statement::binders);
    for var in bound
        .filter(|var| returned.contains(var))
        .collect::<Vec<_>>()
    {
        block.exits(&mut |exit| {
            if matches!(&exit.tail, Tail::Return(values) if !values.contains(&Atom::Var(var))) {
                returned.remove(&var);
            }
        });
    }
    for inner in block.tail.blocks() {
        forget_dropped(inner, returned);
    }
}

fn results(statement: &Statement) -> Vec<Var> {
    match statement {
        Statement::Within {
            frame: Frame::Build(var),
            ..
        } => vec![*var],
        _ => statement.binders(),
    }
}

/// Whether a statement, leaving aside what is nested in it, may leave memory behind.
pub fn leaves_memory(program: &Program, function: &Function, statement: &Statement) -> bool {
    let has_pointers = |var| program.layouts.var_has_pointers(function, var);
    program.allocates(function, statement) && results(statement).into_iter().any(has_pointers)
}

/// A loop's parameters that may come to hold what the loop allocates: all with pointers but those
/// that only ever get parts of the first arguments.
pub fn fresh_state(program: &Program, function: &Function) -> Vec<Var> {
    let mut whole: FxHashMap<Var, Var> = FxHashMap::default();
    function.body.each_statement(&mut |statement| {
        if let Statement::Unpack { vars, source, .. } = statement {
            whole.extend(vars.iter().map(|&var| (var, *source)));
        }
    });
    let mut rounds: Vec<&[Atom]> = Vec::new();
    function.body.each_tail(&mut |tail| match tail {
        Tail::Case {
            scrutinee, arms, ..
        } => whole.extend(
            arms.iter()
                .flat_map(|arm| arm.pattern.binders())
                .map(|var| (var, *scrutinee)),
        ),
        Tail::Continue(args) => rounds.push(args),
        _ => {}
    });
    let origin = |var| std::iter::successors(Some(var), |var| whole.get(var).copied()).last();
    let mut fresh: Vec<Var> = Vec::new();
    loop {
        let is_old = |arg: Atom| {
            arg.var()
                .and_then(origin)
                .is_some_and(|var| function.params.contains(&var) && !fresh.contains(&var))
        };
        let gets_fresh = |&(position, param): &(usize, &Var)| {
            !fresh.contains(param)
                && program.layouts.var_has_pointers(function, *param)
                && rounds.iter().any(|args| !is_old(args[position]))
        };
        let Some((_, &param)) = function.params.iter().enumerate().find(gets_fresh) else {
            break;
        };
        fresh.push(param);
    }
    function
        .params
        .iter()
        .copied()
        .filter(|param| fresh.contains(param))
        .collect()
}

/// Whether each round only puts constructors around the state, so that all of it stays live.
pub fn only_extends(function: &Function, state: &[Var]) -> bool {
    let mut contents: FxHashMap<Var, Vec<Var>> = FxHashMap::default();
    function.body.each_statement(&mut |statement| {
        let (Statement::Within {
            frame: Frame::Build(var),
            ..
        }
        | Statement::Let {
            var,
            value: Value::Construct(..),
            ..
        }) = statement
        else {
            return;
        };
        if !statement.any(&mut |inner| inner.callees().next().is_some()) {
            statement.each_use(&mut |used| contents.entry(*var).or_default().push(used));
        }
    });
    let mut extends = true;
    function.body.each_tail(&mut |tail| {
        let Tail::Continue(args) = tail else { return };
        for (param, arg) in function
            .params
            .iter()
            .zip(args)
            .filter(|(param, _)| state.contains(param))
        {
            extends &= arg.var().is_some_and(|arg| {
                arg == *param || contents.get(&arg).is_some_and(|used| used.contains(param))
            });
        }
    });
    extends
}

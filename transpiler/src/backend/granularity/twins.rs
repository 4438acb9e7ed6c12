//! Gives each group of functions that fork calls of one another a forking and a sequential version.

use crate::backend::local::{
    Arm, Block, Call, CallGraph, Function, Funding, Pattern, Program, Role, Sort, Statement, Tail,
    Type, Value, atoms,
};
use crate::ir::{FnId, Literal, Scalar, Var};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

/// A twin is the function `as_written`, before any calls were made tasks.
pub fn make(program: &mut Program, graph: &CallGraph, as_written: IndexVec<FnId, Function>) {
    let forks_itself = |&id: &FnId| {
        let mut forks = false;
        program.functions[id].body.each_statement(&mut |statement| {
            forks |= matches!(statement, Statement::Parallel { .. })
                && statement
                    .callees()
                    .any(|callee| graph.same_group(id, callee));
        });
        forks
    };
    let groups = graph
        .groups
        .iter()
        .filter(|group| group.iter().any(forks_itself));
    let mut twinned: Vec<FnId> = groups
        .flatten()
        .copied()
        .filter(|&id| !program.functions[id].is_constant)
        .filter(|&id| !matches!(program.functions[id].role, Role::Facade { .. }))
        .collect();
    twinned.sort();
    let forking: FxHashMap<FnId, FnId> = twinned
        .iter()
        .copied()
        .zip((program.functions.len()..).map(FnId::new))
        .collect();
    for &id in &twinned {
        let function = forking_version(program.functions[id].clone(), id, graph, &forking);
        program.functions.push(function);
        program.functions[id] = Function {
            role: Role::Sequential,
            ..as_written[id].clone()
        };
        run_in_sequence(&mut program.functions[id]);
    }
    for id in graph
        .callees
        .indices()
        .filter(|id| !forking.contains_key(id))
    {
        let subtrees = if graph.is_recursive(id) {
            subtrees(program, &program.functions[id])
        } else {
            FxHashSet::default()
        };
        each_call(&mut program.functions[id].body, |call, is_task, _| {
            // The subtrees of a recursion are mostly small, and only the sequential version gives their ends.
            let takes_subtree = call
                .args
                .iter()
                .any(|arg| arg.var().is_some_and(|var| subtrees.contains(&var)));
            if let Some(&callee) = forking
                .get(&call.function)
                .filter(|_| is_task || !takes_subtree)
            {
                (call.function, call.funding) = (
                    callee,
                    Some(if is_task {
                        Funding::Same
                    } else {
                        Funding::Granted
                    }),
                );
            }
        });
    }
}

pub fn run_in_sequence(function: &mut Function) {
    function.body.each_list_mut(&mut |statements| {
        for statement in std::mem::take(statements) {
            match statement {
                Statement::Parallel { tasks, .. } => {
                    statements.extend(tasks.into_iter().map(Statement::Call))
                }
                statement => statements.push(statement),
            }
        }
    });
}

fn forking_version(
    mut function: Function,
    twin: FnId,
    graph: &CallGraph,
    forking: &FxHashMap<FnId, FnId>,
) -> Function {
    let mut body = function.take_body();
    each_call(&mut body, |call, is_task, siblings| {
        let recursive = siblings
            .iter()
            .filter(|&&sibling| graph.same_group(twin, sibling))
            .count();
        if let Some(&callee) = forking.get(&call.function) {
            (call.function, call.funding) = (
                callee,
                Some(if is_task || recursive < 2 {
                    Funding::Same
                } else {
                    Funding::Half
                }),
            );
        }
    });
    let span = function.origin.span;
    let results: Vec<Var> = function
        .results
        .clone()
        .into_iter()
        .map(|ty| function.fresh(None, Sort::Value(ty)))
        .collect();
    let tail = Tail::Return(atoms(&results));
    let call = Call {
        results,
        ends: Vec::new(),
        function: twin,
        args: atoms(&function.params),
        funding: None,
        span,
    };
    let hand_over = Block {
        statements: vec![Statement::Call(call)],
        tail,
    };
    let is_spent = function.fresh(None, Sort::Value(Type::Scalar(Scalar::Bool)));
    let arms = vec![
        Arm {
            pattern: Pattern::Literal(Literal::Bool(true)),
            body: hand_over,
        },
        Arm {
            pattern: Pattern::Default,
            body,
        },
    ];
    let statements = vec![Statement::Let {
        var: is_spent,
        value: Value::Spent {
            values: Vec::new(),
            is_costly: false,
        },
        span,
    }];
    Function {
        role: Role::Forking { twin },
        body: Block {
            statements,
            tail: Tail::Case {
                scrutinee: is_spent,
                arms,
                span,
            },
        },
        ..function
    }
}

/// Visits each call, with whether it is a task and the functions that its block calls outside tasks.
fn each_call(body: &mut Block, mut visit: impl FnMut(&mut Call, bool, &[FnId])) {
    body.each_list_mut(&mut |statements| {
        let calls = statements
            .iter()
            .filter(|statement| matches!(statement, Statement::Call(_)));
        let siblings: Vec<FnId> = calls.flat_map(Statement::callees).collect();
        for statement in statements {
            match statement {
                Statement::Call(call) => visit(call, false, &siblings),
                Statement::Parallel { tasks, .. } => tasks
                    .iter_mut()
                    .for_each(|call| visit(call, true, &siblings)),
                _ => {}
            }
        }
    });
}

/// The inline fields that a function's patterns bind, of their parents' own groups.
fn subtrees(program: &Program, function: &Function) -> FxHashSet<Var> {
    let mut subtrees = FxHashSet::default();
    function.body.each_tail(&mut |tail| {
        let Tail::Case { arms, .. } = tail else {
            return;
        };
        for arm in arms {
            if let Pattern::Constructor(con, vars) = &arm.pattern {
                let inline = program.layouts.inline(*con).into_iter();
                subtrees.extend(
                    inline
                        .filter(|&field| program.layouts.is_in_group(&program.types, (*con, field)))
                        .map(|field| vars[field]),
                );
            }
        }
    });
    subtrees
}

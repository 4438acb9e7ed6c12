//! Chooses what to inline, and simplifies each function after those that are inlined into it.
//!
//! People read the output, so the author's functions stay unless they hide a function or a
//! constructor from their callers. The rest is left to rustc.

use super::analysis::{components, mentions, reference_graph};
use super::lifted::{Function, Inlining, Op, Program, Tail, Type, is_function};
use super::simplify::simplify;
use crate::ir::FnId;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

const SMALL: usize = 8;
const SMALL_HIGHER_ORDER: usize = 24;
const SMALL_WRAPPER: usize = 3;
const SMALL_WITH_PRAGMA: usize = 200;
/// In a larger cycle, every function with a name is kept at once.
const SMALL_CYCLE: usize = 16;

/// Until `is_fused`, what fusion needs to see whole is spared.
pub fn inline_and_simplify(program: &mut Program, is_fused: bool) {
    let mut graph = reference_graph(program);
    let mut plan = plan(program, &graph);
    let all: Vec<FnId> = program.functions.indices().collect();
    break_cycles(program, &all, &graph, &mut plan);
    for callees in &mut graph {
        callees.retain(|&callee| plan[callee] != Inlining::Never);
    }
    for component in components(&all, &graph) {
        let id = component.members[0];
        // What has one call is simplified there, so that a long chain of them takes linear time.
        if plan[id] != Inlining::Once {
            simplify(program, id);
        }
        program.functions[id].inlining = match plan[id] {
            Inlining::Always if !is_worth_copying(program, id, false) => Inlining::Never,
            Inlining::Always if !is_fused => {
                started_list(program, id).map_or(Inlining::Always, Inlining::OnConstructor)
            }
            planned => planned,
        };
    }
    for function in &mut program.functions {
        if function.inlining == Inlining::Once {
            function.inlining = Inlining::Never;
        }
    }
}

/// Leaves the simplifier nothing to inline.
pub fn stop_inlining(program: &mut Program) {
    for function in &mut program.functions {
        function.inlining = Inlining::Never;
    }
}

fn plan(program: &mut Program, graph: &IndexVec<FnId, Vec<FnId>>) -> IndexVec<FnId, Inlining> {
    stop_inlining(program);
    let mentions = mentions(program);
    let mut plan = index_vec![Inlining::Never; graph.len()];
    for component in components(&graph.indices().collect::<Vec<_>>(), graph) {
        for id in component.members {
            if is_worth_copying(program, id, component.is_cycle) {
                plan[id] = Inlining::Always;
            }
        }
    }
    for (id, caller) in program.functions.iter_enumerated() {
        let mut matched = FxHashSet::default();
        caller.body.walk(&mut |block| {
            if let Tail::Case(case) = &block.tail {
                matched.extend(case.scrutinee.var());
            }
        });
        caller.body.each_op(&mut |result, op, _| {
            if let &Op::Call(callee) = op
                && mentions[callee] == 1
                && let function = &program.functions[callee]
                && (belongs_in(function, caller, program.entry == Some(id))
                    || matched.contains(&result) && wraps_its_results(function))
            {
                plan[callee] = Inlining::Once;
            }
        });
    }
    plan
}

/// Whether a function is better off inside its only caller.
fn belongs_in(callee: &Function, caller: &Function, is_entry: bool) -> bool {
    let is_entry_itself = is_entry && callee.origin.span == caller.origin.span;
    !callee.is_constant && (callee.is_anonymous || is_entry_itself)
}

/// A local function that ends in a constructor on every path, such as one for `mapMaybe`.
fn wraps_its_results(function: &Function) -> bool {
    if !function.is_local() || function.is_constant || function.body.size() > SMALL_HIGHER_ORDER {
        return false;
    }
    let (definitions, mut wraps) = (function.definitions(), true);
    function.body.each_exit(&mut |_, atom| {
        let definition = atom.var().and_then(|var| definitions[var]);
        wraps &= matches!(definition, Some((Op::Construct(_), _)));
    });
    wraps
}

/// The position of a list whose first element a library function takes before it hands on the rest,
/// as `maximum` does.
fn started_list(program: &Program, id: FnId) -> Option<usize> {
    let function = &program.functions[id];
    let Tail::Case(case) = &function.body.tail else {
        return None;
    };
    let list = case
        .scrutinee
        .var()
        .filter(|_| function.origin.in_library)?;
    program.element(&function.locals[list].ty)?;
    let tail = (case.arms.iter()).find_map(|arm| arm.pattern.binders().get(1))?;
    let mut is_handed_on = false;
    function.body.each_op(&mut |_, op, args| {
        is_handed_on |=
            matches!(op, Op::Call(_)) && args.iter().any(|arg| arg.var() == Some(*tail));
    });
    (function.params.iter()).position(|&param| param == list && is_handed_on)
}

fn is_worth_copying(program: &Program, id: FnId, is_recursive: bool) -> bool {
    let function = &program.functions[id];
    let size = function.body.size();
    if function.is_constant {
        let mut is_trivial = true;
        function.body.each_op(&mut |_, op, operands| {
            is_trivial &= match op {
                Op::Construct(_) | Op::Closure(_) => operands.is_empty(),
                _ => matches!(op, Op::Copy | Op::Integer(_)),
            };
        });
        return is_trivial && size <= 1;
    }
    let limit = if function.has_inline_pragma {
        SMALL_WITH_PRAGMA
    } else if function.is_library("toText") {
        // The simplifier does this call itself when it is given a literal.
        return false;
    } else if function.origin.in_library
        && !function.is_anonymous
        && works_on_text(program, function)
    {
        1
    } else if function.param_types().any(is_function) {
        SMALL_HIGHER_ORDER
    } else if function.is_anonymous || function.origin.in_library {
        SMALL
    } else if !is_recursive && shapes_data(function) {
        SMALL_WRAPPER
    } else {
        return false;
    };
    size <= limit
}

/// Showing and printing gain nothing from inlining, and would fill their callers.
fn works_on_text(program: &Program, function: &Function) -> bool {
    let mut result = &function.result;
    if let Type::Function(_, outcome) = result {
        result = outcome;
    }
    let prints =
        *result == Type::unit() && function.locals.iter().any(|it| program.is_string(&it.ty));
    !function.param_types().any(is_function) && (prints || program.is_string(result))
}

/// It only selects from its arguments, or it makes a constructor or a tuple of them.
fn shapes_data(function: &Function) -> bool {
    let (mut builds, mut computes) = (false, false);
    function.body.each_op(&mut |_, op, _| match op {
        Op::Construct(_) | Op::Tuple => builds = true,
        Op::Copy | Op::Field(_) => {}
        _ => computes = true,
    });
    builds || !computes && function.body.size() <= 1
}

/// Keeps enough of each cycle from being inlined that inlining ends.
fn break_cycles(
    program: &Program,
    among: &[FnId],
    graph: &IndexVec<FnId, Vec<FnId>>,
    plan: &mut IndexVec<FnId, Inlining>,
) {
    let mut inlined = among.to_vec();
    inlined.retain(|&id| plan[id] != Inlining::Never);
    for cycle in components(&inlined, graph) {
        if !cycle.is_cycle {
            continue;
        }
        let is_named = |id: FnId| !program.functions[id].is_anonymous;
        let rank = |&&id: &&FnId| {
            (
                graph[id].contains(&id),
                is_named(id),
                plan[id] != Inlining::Once,
            )
        };
        let best = cycle.members.iter().max_by_key(rank).copied();
        for &id in &cycle.members {
            if Some(id) == best || cycle.members.len() > SMALL_CYCLE && is_named(id) {
                plan[id] = Inlining::Never;
            }
        }
        break_cycles(program, &cycle.members, graph, plan);
    }
}

//! Location inference: from ANF to LoCal, with the layouts that suit it.
//!
//! It is total. Layouts and code depend on each other, so the code is located several times: each
//! trial shows which fields should give up being inline or dense, and none ever goes back.

mod accumulate;
pub mod claims;
mod ends;
mod garbage;
mod general;
mod loops;
mod modes;
mod needless;
pub mod order;
mod place;
mod prune;
mod reach;
mod regions;
mod scans;
mod traverse;

use super::granularity;
use super::layout::{Layouts, Link, Reason, Slot, Tally};
use super::local::{CallGraph, Program, Role, Statement, Write};
use crate::ir::FnId;
use crate::{Parallel, anf};
use garbage::Garbage;
use rustc_hash::FxHashSet;

pub fn locate(source: &anf::Program, parallel: Parallel) -> Program {
    let mut general = general::general_form(source);
    for decide in [Layouts::point_within_groups, Layouts::point_across_groups] {
        let tally = place_all(&general, Parallel::Off).1;
        decide(&mut general.layouts, &general.types, &tally);
    }
    point_to_skipped(&mut general, parallel);
    let placed = place_all(&general, parallel).0;
    let mut program = read_all(placed);
    ends::drop_unneeded(&mut program);
    granularity::guard(&mut program);
    granularity::make_private(&mut program);
    mark_shared(&mut program);
    program
}

/// Chooses the writers and the forks, and gives each value its place.
fn place_all(general: &Program, parallel: Parallel) -> (Program, Tally) {
    let mut program = general.clone();
    modes::choose(&mut program, &CallGraph::of(general));
    granularity::plan(&mut program, parallel);
    let graph = CallGraph::of(&program);
    let is_hot = graph.reached_from(|id| graph.is_recursive(id));
    let (mut hot, mut cold) = (Tally::default(), Tally::default());
    let placed = program
        .functions
        .indices()
        .map(|id| place::place(&program, id, if is_hot[id] { &mut hot } else { &mut cold }));
    program.functions = placed.collect();
    for (id, function) in program.functions.iter_mut_enumerated() {
        loops::expose_last_calls(id, function);
    }
    garbage::find_allocators(&mut program, &graph);
    (program, hot)
}

/// Makes loops and scans, and opens regions. A scan is tried where `may_scan`.
fn control(placed: &Program, garbage: &Garbage, may_scan: impl Fn(FnId) -> bool) -> Program {
    let mut program = placed.clone();
    let graph = CallGraph::of(placed);
    let (is_hungry, callers) = (needless::hungry_functions(placed, &graph), graph.callers());
    let is_costly = granularity::costly_functions(placed);
    // A twin, or what an author's cut-off hands over to. A costly pass would gain little by a scan.
    let is_below_forks = |id: FnId| {
        let mut others = callers[id].iter().filter(|&&caller| caller != id);
        placed.functions[id].role == Role::Sequential
            || others.all(|&caller| {
                matches!(
                    placed.functions[caller].role,
                    Role::Forking { .. } | Role::Sequential
                )
            })
    };
    for (id, function) in program.functions.iter_mut_enumerated() {
        let wants_region =
            || regions::wants_region(placed, function, &garbage.temporaries(placed, function));
        match may_scan(id)
            .then(|| {
                scans::make_scan(
                    &placed.layouts,
                    id,
                    function,
                    is_below_forks(id) && !is_costly[id],
                )
            })
            .flatten()
            .filter(|_| !wants_region())
        {
            Some(scan) => *function = scan,
            None => loops::make_loop(&placed.layouts, id, function),
        }
        (function.body, function.reclaims) =
            regions::open_regions(placed, function, garbage.temporaries(placed, function));
        let is_region = function.reclaims.is_some() || placed.entry == Some(id);
        needless::drop_regions(placed, &is_hungry, function, is_region);
        if placed.entry == Some(id) && function.control == super::local::Control::Once {
            function.reclaims = None;
        }
    }
    program
}

/// A field of another group becomes a pointer rather than costing offsets, or a traversal its end.
fn point_to_skipped(general: &mut Program, parallel: Parallel) {
    let types = general.types.clone();
    let foreign: FxHashSet<_> = types
        .indices()
        .flat_map(|data| general.layouts.inline_fields(&types, data, false))
        .collect();
    let Some(span) = general
        .functions
        .first()
        .map(|function| function.origin.span)
        .filter(|_| !foreign.is_empty())
    else {
        return;
    };
    let placed = place_all(general, parallel).0;
    let graph = CallGraph::of(&placed);
    let program = control(&placed, &Garbage::of(&placed, &graph), |_| false);
    let mut pointing = program.layouts.clone();
    foreign
        .iter()
        .for_each(|&field| pointing.set_slot(field, Slot::Pointer(Reason::Skipped, span)));
    let traversers = traverse::traversers(&program, &pointing);
    for (id, function) in program.functions.iter_enumerated() {
        let (_, findings) = reach::reach(&program.layouts, &traversers, id, function);
        let skips = findings
            .passed_over
            .iter()
            .filter(|passed| matches!(passed.link, Link::Offset(_)));
        let skipped = skips.map(|passed| {
            (
                if foreign.contains(&passed.field) {
                    passed.field
                } else {
                    passed.next
                },
                passed.span,
            )
        });
        let unread = findings
            .unread
            .iter()
            .filter(|_| graph.is_recursive(id))
            .flat_map(|(_, fields)| fields.iter().copied());
        for (field, span) in skipped
            .chain(unread)
            .filter(|(field, _)| foreign.contains(field))
        {
            if matches!(general.layouts.slot(field), Slot::Inline(_)) {
                general
                    .layouts
                    .set_slot(field, Slot::Pointer(Reason::Skipped, span));
            }
        }
    }
}

/// Finds the readers, adding links and giving up scans until all agree.
fn read_all(mut placed: Program) -> Program {
    let garbage = Garbage::of(&placed, &CallGraph::of(&placed));
    open_to_rust(&mut placed);
    // The first round has no scans, so that one which fails costs no offsets.
    let mut no_scan: Option<FxHashSet<FnId>> = None;
    loop {
        let mut program = control(&placed, &garbage, |id| {
            no_scan
                .as_ref()
                .is_some_and(|no_scan| !no_scan.contains(&id))
        });
        let traversers = traverse::traversers(&program, &program.layouts);
        let read = program
            .functions
            .iter_enumerated()
            .map(|(id, function)| reach::reach(&program.layouts, &traversers, id, function));
        let (functions, findings): (_, Vec<_>) = read.unzip();
        program.functions = functions;
        let is_first = no_scan.is_none();
        let broken = program
            .functions
            .indices()
            .filter(|id| findings[id.index()].breaks_scan);
        let (no_scan, before) = (no_scan.get_or_insert_default(), program.layouts.clone());
        let known = no_scan.len();
        no_scan.extend(broken);
        if no_scan.len() > known {
            continue;
        }
        for passed in findings.iter().flat_map(|findings| &findings.passed_over) {
            match (placed.layouts.slot(passed.field), passed.link) {
                (Slot::Inline(Link::Dense), link)
                | (Slot::Inline(Link::Indexed(_)), link @ Link::Offset(_)) => {
                    placed.layouts.set_slot(passed.field, Slot::Inline(link));
                }
                _ => {}
            }
        }
        if !is_first && placed.layouts == before {
            return program;
        }
    }
}

/// Rust callers may share, and reach any field of, the values that cross a library's interface.
fn open_to_rust(program: &mut Program) {
    for &export in &program.exports {
        let function = &program.functions[export];
        let params = function
            .params
            .iter()
            .filter_map(|&param| function.type_of(param));
        for data in super::layout::types_within(&program.types, params.chain(&function.results)) {
            if program.layouts.is_packed(data) {
                program.layouts.open(data, function.origin.span);
            }
        }
    }
}

fn mark_shared(program: &mut Program) {
    for function in &program.functions {
        function.body.each_statement(&mut |statement| {
            if let Statement::Write(Write::Share { value, span }) = statement
                && let Some(data) = program.layouts.packed_var(function, *value)
            {
                program.layouts.mark_shared(data, *span);
            }
        });
    }
}

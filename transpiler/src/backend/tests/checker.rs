//! The checker accepts a located program, and refuses it once it is broken in any one place.

use super::{PASSES, compiled};
use crate::backend::layout::{Link, Slot};
use crate::backend::local::{
    Atom, Block, Frame, Function, Program, Read, Rule, Statement, Tail, Write, check,
};
use crate::ir::Literal;

/// A program is not `Send`, so `test` runs on the compiler's thread.
fn with_program(test: impl FnOnce(&Program) + Send) {
    compiled(PASSES, |pipeline, _| {
        pipeline.local().map(|program| test(&program))
    });
}

fn broken_rule(program: &Program) -> Option<Rule> {
    check(program).err().map(|fault| fault.rule)
}

/// Applies `damage` to one function at a time. It says whether it found anything to break.
#[track_caller]
fn assert_refused(program: &Program, rule: Rule, damage: impl Fn(&mut Function) -> bool) {
    let mut cases = 0;
    for id in program.functions.indices() {
        let mut broken = program.clone();
        if damage(&mut broken.functions[id]) {
            assert_eq!(broken_rule(&broken), Some(rule), "{broken}");
            cases += 1;
        }
    }
    assert!(cases > 0, "there was nothing to break");
}

/// Offers `edit` each position of each list of statements, until it changes one.
fn edit_once(
    function: &mut Function,
    mut edit: impl FnMut(&mut Vec<Statement>, usize) -> bool,
) -> bool {
    let mut is_done = false;
    function.body.each_list_mut(&mut |list| {
        is_done = is_done || (0..list.len()).any(|index| edit(list, index));
    });
    is_done
}

fn edit_exit(function: &mut Function, mut edit: impl FnMut(&mut Block) -> bool) -> bool {
    let mut is_done = false;
    function
        .body
        .exits_mut(&mut |exit| is_done = is_done || edit(exit));
    is_done
}

#[test]
fn no_step_of_a_writer_or_reader_can_be_dropped_or_repeated() {
    with_program(|program| {
        let mut cases = 0;
        for id in program.functions.indices() {
            for (target, repeats) in (0..).flat_map(|target| [(target, false), (target, true)]) {
                let (mut broken, mut seen) = (program.clone(), 0);
                let is_broken = edit_once(&mut broken.functions[id], |list, index| {
                    let is_step = program.takes_writer(&list[index])
                        || matches!(list[index], Statement::Read(_));
                    seen += usize::from(is_step);
                    match (seen > target, repeats) {
                        (false, _) => {}
                        (true, false) => _ = list.remove(index),
                        (true, true) => list.insert(index, list[index].clone()),
                    }
                    seen > target
                });
                if !is_broken {
                    break;
                }
                assert!(check(&broken).is_err(), "{broken}");
                cases += 1;
            }
        }
        assert!(cases > 50, "only {cases} cases");
    });
}

#[test]
fn a_location_is_written_once_and_at_its_type() {
    with_program(|program| {
        let is_leaf = |statement: &Statement| matches!(statement, Statement::Write(Write::Node { con, .. }) if program.layouts.is_leaf(*con));
        assert_refused(program, Rule::DataConstructor, |function| {
            edit_once(function, |list, index| {
                is_leaf(&list[index])
                    .then(|| list.insert(index, list[index].clone()))
                    .is_some()
            })
        });
        assert_refused(program, Rule::FunctionDefinition, |function| {
            edit_exit(function, |exit| {
                exit.statements.pop_if(|last| is_leaf(last)).is_some()
            })
        });
        assert_refused(program, Rule::DataConstructor, |function| {
            edit_once(function, |list, index| match &mut list[index] {
                Statement::Write(Write::Node { head, .. } | Write::Fill { head, .. }) => {
                    head.push(Atom::Unit);
                    true
                }
                _ => false,
            })
        });
        assert_refused(program, Rule::LetLocAfter, |function| {
            edit_once(function, |list, index| {
                let leaves = matches!(
                    list[index..],
                    [
                        Statement::Call(_),
                        Statement::Write(Write::Leave { .. }),
                        ..
                    ]
                );
                leaves.then(|| list.swap(index, index + 1)).is_some()
            })
        });
    });
}

#[test]
fn a_field_is_reached_by_the_right_end_or_an_offset() {
    with_program(|program| {
        assert_refused(program, Rule::LetLocAfter, |function| {
            edit_once(function, |list, index| match &mut list[index] {
                Statement::Read(Read::After { later, end, .. }) => {
                    *end = *later;
                    true
                }
                _ => false,
            })
        });
        // Gives back the end of the first field for that of the whole.
        assert_refused(program, Rule::FunctionDefinition, |function| {
            !function.traversed.is_empty()
                && edit_exit(function, |exit| {
                    let first = exit
                        .statements
                        .iter()
                        .find_map(|statement| match statement {
                            Statement::Read(Read::After { end, .. }) => Some(Atom::Var(*end)),
                            _ => None,
                        });
                    let Tail::Return(values) = &mut exit.tail else {
                        return false;
                    };
                    first
                        .zip(values.last_mut())
                        .map(|(first, last)| *last = first)
                        .is_some()
                })
        });
        let mut dense = program.clone();
        for con in program
            .types
            .indices()
            .flat_map(|data| program.constructors(data))
        {
            for field in program.layouts.inline(con) {
                dense
                    .layouts
                    .set_slot((con, field), Slot::Inline(Link::Dense));
            }
        }
        assert_eq!(broken_rule(&dense), Some(Rule::LetLocAfter));
    });
}

#[test]
fn calls_cases_and_indirections_agree_with_their_types() {
    with_program(|program| {
        assert_refused(program, Rule::App, |function| {
            edit_once(function, |list, index| match &mut list[index] {
                Statement::Call(call) => {
                    call.args.insert(0, Atom::Literal(Literal::Char('x')));
                    true
                }
                _ => false,
            })
        });
        assert_refused(program, Rule::Case, |function| {
            match &mut function.body.tail {
                Tail::Case { arms, .. } => arms.pop().is_some(),
                _ => false,
            }
        });
        assert_refused(program, Rule::Indirection, |function| {
            let number = function
                .params
                .iter()
                .copied()
                .find(|&param| program.layouts.packed_var(function, param).is_none());
            let span = function.origin.span;
            let share = number
                .filter(|_| function.written.is_some())
                .map(|value| Write::Share { value, span });
            share
                .map(|share| function.body.statements.insert(0, Statement::Write(share)))
                .is_some()
        });
    });
}

#[test]
fn nothing_outlives_its_region_or_is_allocated_without_one() {
    with_program(|program| {
        assert_refused(program, Rule::LetRegion, |function| {
            function.reclaims.as_mut().and_then(Vec::pop).is_some()
        });
        assert_refused(program, Rule::LetRegion, |function| {
            let mut builds = false;
            function.body.each_statement(&mut |statement| {
                builds |= matches!(
                    statement,
                    Statement::Within {
                        frame: Frame::Build(_),
                        ..
                    }
                );
            });
            builds && std::mem::take(&mut function.allocates)
        });
    });
}

#[test]
fn a_task_writes_its_own_field_and_a_loop_its_last() {
    with_program(|program| {
        assert_refused(program, Rule::Task, |function| {
            edit_once(function, |list, index| match &mut list[index] {
                Statement::Fork { first, .. } => first.pop().is_some(),
                _ => false,
            })
        });
        assert_refused(program, Rule::Loop, |function| {
            edit_exit(function, |exit| {
                let goes_on = matches!(exit.tail, Tail::Continue(_) | Tail::Descend { .. });
                let is_step = |last: &mut Statement| {
                    matches!(
                        last,
                        Statement::Write(Write::Node { .. } | Write::Share { .. })
                    )
                };
                goes_on && exit.statements.pop_if(is_step).is_some()
            })
        });
    });
}

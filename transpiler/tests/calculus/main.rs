//! A reference machine for the parallel location calculus, and the properties that its theorems
//! promise. See docs/calculus.md.

mod generate;
mod machine;
mod store;
mod syntax;

use fastrand::Rng;
use machine::{RESULT, Rule, run};
use std::collections::BTreeMap;
use store::{Cell, Stuck};
use syntax::{Expr, Function, Place, Program, Tag, Tree};

const PROGRAMS: usize = 150;
/// A program that takes more steps than this is passed over.
const FUEL: usize = 600;

fn programs() -> impl Iterator<Item = (u64, Program, Tree)> {
    let each = |seed| {
        let program = generate::program(&mut Rng::with_seed(seed));
        program.meaning(FUEL).map(|value| (seed, program, value))
    };
    (0..).filter_map(each).take(PROGRAMS)
}

#[test]
fn without_forks_a_value_is_dense() {
    for (seed, program, value) in programs() {
        let outcome = run(&program, &mut Rng::with_seed(0), 0.0).unwrap();
        let cells = outcome
            .store
            .0
            .into_iter()
            .filter(|(at, _)| at.region == RESULT.region);
        let cells: Vec<(usize, Cell)> = cells.map(|(at, cell)| (at.index, cell)).collect();
        let expected: Vec<_> = value
            .tags()
            .into_iter()
            .map(Cell::Tag)
            .enumerate()
            .collect();
        assert_eq!(cells, expected, "program {seed}");
    }
}

#[test]
fn every_schedule_gives_the_sequential_value() {
    let mut totals: BTreeMap<Rule, usize> = BTreeMap::new();
    for (seed, program, value) in programs() {
        for (schedule, eagerness) in (0..).zip([0.1, 0.3, 0.5, 0.5, 0.8, 1.0]) {
            let case = format!("program {seed}, schedule {schedule}");
            let outcome = run(&program, &mut Rng::with_seed(schedule), eagerness).expect(&case);
            assert_eq!(
                outcome.store.read(&program, RESULT).as_ref(),
                Ok(&value),
                "{case}"
            );
            let count = |rule| outcome.taken.get(&rule).copied().unwrap_or(0);
            assert!(count(Rule::AfterNewRegion) <= count(Rule::Fork), "{case}");
            assert_eq!(
                count(Rule::AfterNewRegion),
                count(Rule::LinkFields),
                "{case}"
            );
            for (rule, count) in outcome.taken {
                *totals.entry(rule).or_default() += count;
            }
        }
    }
    let are_all_tried = totals.len() == 6 && totals.values().all(|&count| count >= PROGRAMS);
    assert!(are_all_tried, "{totals:?}");
}

#[test]
fn ill_typed_programs_get_stuck() {
    let [node, first, second, left, right] = [0, 1, 2, 3, 4];
    let construct = |index, at, fields| Box::new(Expr::Construct(Tag { ty: 0, index }, at, fields));
    let pair = |second_place, fields| {
        let rest = Expr::Let(
            right,
            second,
            construct(0, second, vec![]),
            construct(1, node, fields),
        );
        let rest = Expr::LetLoc(second, second_place, rest.into());
        let rest = Expr::Let(left, first, construct(0, first, vec![]), rest.into());
        let body = Expr::LetLoc(first, Place::AfterTag(node), rest.into());
        let entry = Function {
            params: Vec::new(),
            result: (node, 0),
            body,
        };
        let program = Program {
            types: vec![vec![vec![], vec![0, 0]]],
            functions: vec![entry],
        };
        let outcome = run(&program, &mut Rng::with_seed(0), 0.0);
        outcome
            .and_then(|outcome| outcome.store.read(&program, RESULT))
            .err()
    };
    assert_eq!(pair(Place::After(left), vec![left, right]), None);
    assert_eq!(
        pair(Place::AfterTag(node), vec![left, right]),
        Some(Stuck::WrittenTwice)
    );
    assert_eq!(
        pair(Place::After(left), vec![right, left]),
        Some(Stuck::Misplaced)
    );
    assert_eq!(
        pair(Place::After(node), vec![left, right]),
        Some(Stuck::Unwritten)
    );
}

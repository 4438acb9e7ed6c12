//! Which functions write a result to their caller's place, rather than allocate it and return a pointer.
//!
//! Either is correct anywhere. Writing suits a function whose recursive results become fields as
//! they are; one that inspects them first, or only selects or accumulates, is better off with pointers.

use super::claims::inline_operands;
use crate::backend::local::{
    Atom, Block, CallGraph, Function, Program, Role, Statement, Tail, Value,
};
use crate::ir::{FnId, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// What would be written in place if one result of a function were.
#[derive(Clone, Copy, Default)]
struct Census {
    constructors: usize,
    /// Recursive calls under a constructor.
    own_fields: usize,
    /// Recursive calls that give the result itself.
    own_results: usize,
    /// Calls of other writers under a constructor.
    other_fields: usize,
    other_results: usize,
}

pub fn choose(program: &mut Program, graph: &CallGraph) {
    for group in &graph.groups {
        let best: Vec<_> = group
            .iter()
            .map(|&id| best_position(program, graph, id))
            .collect();
        let total = |count: fn(&Census) -> usize| {
            best.iter()
                .flatten()
                .map(|(_, census)| count(census))
                .sum::<usize>()
        };
        let own_fields = total(|census| census.own_fields);
        let own_calls: usize = group
            .iter()
            .map(|&id| producers(program, id, |callee| graph.same_group(id, callee)).0)
            .sum();
        let own_aside = own_calls.saturating_sub(own_fields + total(|census| census.own_results));
        for (&id, best) in group.iter().zip(&best) {
            let Some((position, census)) = *best else {
                continue;
            };
            let makes = census.constructors + census.other_results;
            let writes = if own_fields > 0 {
                own_fields >= own_aside && makes + census.own_results > 0
            } else {
                let (calls, constructors) = producers(program, id, |_| true);
                let is_all_in_place =
                    calls + constructors <= makes + census.own_results + census.other_fields;
                own_aside == 0
                    && makes > 0
                    && (is_all_in_place || census.other_fields > 0 && !graph.is_recursive(id))
            };
            program.functions[id].written = writes.then_some(position);
        }
    }
    return_existing_values(program, graph);
}

/// A function that may give an old value would write an indirection to it. If no caller has a place
/// for its result, it returns the value instead.
fn return_existing_values(program: &mut Program, graph: &CallGraph) {
    let mut has_place = FxHashSet::default();
    for &id in graph.groups.iter().rev().flatten() {
        let function = &program.functions[id];
        if let Some(position) = function
            .written
            .filter(|_| !graph.is_recursive(id) && !has_place.contains(&id))
        {
            let mut gives_old = false;
            function.body.exits(&mut |exit| {
                if let Tail::Return(values) = &exit.tail {
                    let mut binders = exit.statements.iter().flat_map(Statement::binders);
                    gives_old |= !binders.any(|var| values[position] == Atom::Var(var));
                }
            });
            program.functions[id].written.take_if(|_| gives_old);
        }
        let function = &program.functions[id];
        let mut placed = FxHashSet::default();
        function
            .body
            .each_statement(&mut |statement| placed.extend(inline_operands(program, statement)));
        function.body.each_tail(&mut |tail| {
            if matches!(tail, Tail::Return(_)) && function.written.is_some() {
                tail.operands(&mut |&var| _ = placed.insert(var));
            }
        });
        function.body.each_statement(&mut |statement| {
            let calls = statement.calls().iter();
            let calls = calls.filter(|call| call.results.iter().any(|var| placed.contains(var)));
            has_place.extend(calls.map(|call| call.function));
        });
    }
}

fn best_position(program: &Program, graph: &CallGraph, id: FnId) -> Option<(usize, Census)> {
    let function = &program.functions[id];
    if function.is_constant || matches!(function.role, Role::Facade { .. }) {
        return None;
    }
    let positions = (0..function.results.len())
        .rev()
        .filter(|&position| is_writable(program, &function.results[position]));
    let counted = positions.map(|position| {
        let mut counter = Counter {
            program,
            graph,
            id,
            census: Census::default(),
        };
        counter.exits(&function.body, position, false);
        (position, counter.census)
    });
    counted.max_by_key(|(_, census)| (census.own_fields, census.other_fields, census.constructors))
}

fn is_writable(program: &Program, ty: &crate::anf::Type) -> bool {
    program
        .layouts
        .packed(ty)
        .is_some_and(|data| program.layouts.links(data).next().is_some())
}

/// The calls that give a writable value, and the constructors that allocate.
fn producers(program: &Program, id: FnId, counts: impl Fn(FnId) -> bool) -> (usize, usize) {
    let (mut calls, mut constructors) = (0, 0);
    program.functions[id].body.each_statement(&mut |statement| {
        let gives_writable =
            |callee: &Function| callee.results.iter().any(|ty| is_writable(program, ty));
        calls += statement
            .callees()
            .filter(|&callee| counts(callee) && gives_writable(&program.functions[callee]))
            .count();
        if let Statement::Let {
            value: Value::Construct(con, _),
            ..
        } = statement
        {
            constructors += usize::from(program.layouts.is_packed(con.data));
        }
    });
    (calls, constructors)
}

struct Counter<'a> {
    program: &'a Program,
    graph: &'a CallGraph,
    id: FnId,
    census: Census,
}

impl Counter<'_> {
    fn exits(&mut self, body: &Block, position: usize, is_field: bool) {
        body.exits(&mut |exit| {
            let Tail::Return(values) = &exit.tail else {
                return;
            };
            let statements = exit.statements.iter();
            let mut definitions = statements
                .flat_map(|statement| {
                    statement
                        .binders()
                        .into_iter()
                        .map(move |var| (var, statement))
                })
                .collect();
            self.value(values[position], is_field, &mut definitions);
        });
    }

    fn value(&mut self, atom: Atom, is_field: bool, definitions: &mut FxHashMap<Var, &Statement>) {
        let Some((var, statement)) = atom.var().and_then(|var| definitions.remove_entry(&var))
        else {
            return;
        };
        let position = |results: &[Var]| results.iter().position(|&result| result == var);
        match statement {
            Statement::Let {
                value: Value::Construct(con, fields),
                ..
            } => {
                self.census.constructors += 1;
                for field in self.program.layouts.inline(*con) {
                    self.value(fields[field], true, definitions);
                }
            }
            Statement::Branch { results, body, .. } => position(results)
                .into_iter()
                .for_each(|position| self.exits(body, position, is_field)),
            _ => {
                let Some(call) = statement
                    .calls()
                    .iter()
                    .find(|call| call.results.contains(&var))
                else {
                    return;
                };
                let Census {
                    own_fields,
                    own_results,
                    other_fields,
                    other_results,
                    ..
                } = &mut self.census;
                if self.graph.same_group(self.id, call.function) {
                    *(if is_field { own_fields } else { own_results }) += 1;
                } else if self.program.functions[call.function].written == position(&call.results) {
                    *(if is_field {
                        other_fields
                    } else {
                        other_results
                    }) += 1;
                }
            }
        }
    }
}

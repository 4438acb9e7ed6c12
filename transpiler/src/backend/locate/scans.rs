//! A pass that ends by calling itself on a node's remaining fields, in order, needs no stack:
//! it can go on through the bytes, counting the subtrees still due.
//!
//! Its other arguments must stay the same, or be threaded from each call's results to the next call.

use super::accumulate::Accumulator;
use super::loops::{accumulator, last_call};
use crate::backend::layout::{Layouts, Link};
use crate::backend::local::{
    Atom, Block, Call, Control, Function, Pattern, Role, Statement, Tail, Uses, Write,
};
use crate::ir::{FnId, Var};
use rustc_hash::FxHashMap;

/// Whether the readers can then be found is not known yet.
pub fn make_scan(
    layouts: &Layouts,
    id: FnId,
    original: &Function,
    is_below_forks: bool,
) -> Option<Function> {
    if matches!(original.role, Role::Forking { .. })
        || !can_write(layouts, original, is_below_forks)
    {
        return None;
    }
    let mut function = original.clone();
    let accumulator = accumulator(layouts, id, &mut function);
    let mut scan = Scan {
        id,
        fields: inline_fields(layouts, &function.body),
        uses: Uses::of(&function.body),
        accumulator,
        node: 0,
        state: Vec::new(),
    };
    let mut runs = Vec::new();
    function
        .body
        .exits(&mut |exit| runs.push(scan.last_calls(exit)));
    runs.iter()
        .filter(|calls| calls.len() > 1)
        .find(|calls| scan.learn(&function, &calls[calls.len() - 2..]))?;

    let (mut body, mut is_valid) = (function.take_body(), true);
    body.exits_mut(&mut |exit| is_valid &= scan.convert(&mut function, exit));
    function.accumulator = scan
        .accumulator
        .as_ref()
        .map(|accumulator| (accumulator.var, accumulator.zero));
    let state = scan
        .state
        .iter()
        .map(|&position| function.params[position])
        .chain(function.accumulator.map(|(var, _)| var));
    function.control = Control::Scan {
        node: function.params[scan.node],
        state: state.collect(),
    };
    is_valid.then_some(Function { body, ..function })
}

/// A scan does not know where a field ends, so it cannot store an offset. It leaves no entries in the
/// index either, which is harmless only below some forks.
fn can_write(layouts: &Layouts, function: &Function, is_below_forks: bool) -> bool {
    let result = function
        .written
        .and_then(|position| layouts.packed(&function.results[position]));
    let mut written = Vec::from_iter(result);
    // The subtrees may lie in a node of another type, as those of an annotated tree do.
    function.body.each_statement(&mut |statement| {
        if let Statement::Write(Write::Node { con, .. } | Write::Reserve { con, .. }) = statement {
            written.push(con.data);
        }
    });
    written
        .into_iter()
        .flat_map(|data| layouts.links(data))
        .all(|link| match link {
            Link::Dense => true,
            Link::Indexed(_) => is_below_forks,
            Link::Offset(_) => false,
        })
}

/// For each inline field that a pattern binds, the field after it, if any.
fn inline_fields(layouts: &Layouts, body: &Block) -> FxHashMap<Var, Option<Var>> {
    let mut next = FxHashMap::default();
    body.each_tail(&mut |tail| {
        let Tail::Case { arms, .. } = tail else {
            return;
        };
        for arm in arms {
            if let Pattern::Constructor(con, vars) = &arm.pattern {
                let inline: Vec<Var> = layouts
                    .inline(*con)
                    .into_iter()
                    .map(|field| vars[field])
                    .collect();
                next.extend(
                    inline
                        .iter()
                        .enumerate()
                        .map(|(rank, &var)| (var, inline.get(rank + 1).copied())),
                );
            }
        }
    });
    next
}

struct Scan {
    id: FnId,
    fields: FxHashMap<Var, Option<Var>>,
    uses: Uses,
    accumulator: Option<Accumulator>,
    /// The position of the parameter that is scanned.
    node: usize,
    /// For each result, the position of the parameter that it is threaded to.
    state: Vec<usize>,
}

impl Scan {
    /// The calls of the function with which an exit ends, with nothing between them.
    fn last_calls(&self, exit: &Block) -> Vec<Call> {
        if let Some(accumulator) = &self.accumulator {
            let sum = accumulator.split(self.id, exit, usize::MAX);
            return sum
                .iter()
                .flat_map(|sum| &sum.calls)
                .flat_map(Statement::calls)
                .cloned()
                .collect();
        }
        let Some(last) = last_call(self.id, exit) else {
            return Vec::new();
        };
        let (mut calls, mut before) = (
            vec![last.clone()],
            &exit.statements[..exit.statements.len() - 1],
        );
        while let [
            rest @ ..,
            Statement::Write(Write::Enter { .. }),
            Statement::Call(call),
            Statement::Write(Write::Leave { .. }),
        ]
        | [rest @ .., Statement::Call(call)] = before
            && call.function == self.id
        {
            calls.insert(0, call.clone());
            before = rest;
        }
        calls
    }

    /// Takes the parameters' parts from two calls in a row, and tells whether they make a scan.
    fn learn(&mut self, function: &Function, calls: &[Call]) -> bool {
        let follows = |position: &usize| {
            self.is_followed(calls[0].args[*position], Some(calls[1].args[*position]))
        };
        let Some(node) = (0..function.params.len()).find(follows) else {
            return false;
        };
        let threaded = calls[0]
            .results
            .iter()
            .filter(|_| self.accumulator.is_none());
        let state = threaded.map(|&result| {
            calls[1]
                .args
                .iter()
                .position(|&arg| arg == Atom::Var(result))
        });
        let Some(state) = state.collect() else {
            return false;
        };
        (self.node, self.state) = (node, state);
        self.descends(function, calls)
    }

    fn is_followed(&self, field: Atom, next: Option<Atom>) -> bool {
        field
            .var()
            .and_then(|field| self.fields.get(&field))
            .is_some_and(|actual| actual.map(Atom::Var) == next)
    }

    /// Whether the calls take a node's last fields in order, and change nothing but the state.
    fn descends(&self, function: &Function, calls: &[Call]) -> bool {
        calls.iter().enumerate().all(|(rank, call)| {
            let next = calls.get(rank + 1);
            let is_kept = |position: usize| {
                position == self.node
                    || self.state.contains(&position)
                    || call.args[position] == Atom::Var(function.params[position])
            };
            let is_threaded = |(&position, &result): (&usize, &Var)| {
                next.is_none_or(|next| {
                    next.args[position] == Atom::Var(result) && self.uses.count(result) == 1
                })
            };
            self.is_followed(call.args[self.node], next.map(|next| next.args[self.node]))
                && (0..call.args.len()).all(is_kept)
                && self.state.iter().zip(&call.results).all(is_threaded)
        })
    }

    /// False if the exit makes a tail call that the scan cannot, which must not take stack.
    fn convert(&self, function: &mut Function, exit: &mut Block) -> bool {
        let calls = self.last_calls(exit);
        let Some(calls) = (0..calls.len())
            .map(|skipped| &calls[skipped..])
            .find(|calls| self.descends(function, calls))
        else {
            if let (Some(accumulator), Tail::Return(values)) = (&self.accumulator, &mut exit.tail) {
                values[0] = accumulator.add(function, &[values[0]], &mut exit.statements);
            }
            return calls.is_empty();
        };
        let mut state: Vec<Atom> = self
            .state
            .iter()
            .map(|&position| calls[0].args[position])
            .collect();
        match self.accumulator.as_ref().and_then(|accumulator| {
            Some((accumulator, accumulator.split(self.id, exit, calls.len())?))
        }) {
            Some((accumulator, mut sum)) => {
                state.push(accumulator.add_terms(function, &mut sum));
                exit.statements = sum.before;
            }
            None => {
                let per_call = if function.written.is_some() { 3 } else { 1 };
                exit.statements
                    .truncate(exit.statements.len() - 1 - per_call * (calls.len() - 1));
            }
        }
        let Atom::Var(rest) = calls[0].args[self.node] else {
            return false;
        };
        exit.tail = Tail::Descend { rest, state };
        true
    }
}

//! Makes copies of functions for what their callers know: which function an argument is, or that
//! the result is applied at once.

mod applied;
mod closures;
mod worth;

use super::lifted::{Function, Program};
use super::prune::Renumbering;
use super::simplify::simplify;
use super::sink::sink;
use crate::ir::{FnId, Span};
use closures::Shape;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

/// How many copies of one function may lead to each other in one round.
const MAX_NESTING: usize = 4;
const MAX_REWRITES: usize = 16;
/// How much code may be copied in all: so much for any program, and more for a larger one.
const BUDGET: usize = 20_000;
const BUDGET_PER_STATEMENT: usize = 10;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Request {
    /// The shape of each argument.
    Closures(Vec<Shape>),
    /// The number of arguments in all.
    Applied(usize),
}

/// Remembers its copies from round to round.
pub struct Specialiser {
    copies: FxHashMap<(FnId, Request), FnId>,
    budget: usize,
    is_worthwhile: worth::Parameters,
    /// The copies that are not yet simplified.
    fresh: Vec<FnId>,
    /// Where the functions came from whose copies led to the current one.
    lineage: Vec<Span>,
}

impl Specialiser {
    pub fn new(program: &Program) -> Specialiser {
        Specialiser {
            copies: FxHashMap::default(),
            budget: BUDGET + BUDGET_PER_STATEMENT * program.size(),
            is_worthwhile: IndexVec::new(),
            fresh: Vec::new(),
            lineage: Vec::new(),
        }
    }

    /// Tells whether it changed anything.
    pub fn run(&mut self, program: &mut Program) -> bool {
        self.is_worthwhile = worth::worthwhile_parameters(program);
        let mut changed = false;
        for id in program.functions.indices() {
            changed |= self.function(program, id);
        }
        changed
    }

    fn function(&mut self, program: &mut Program, id: FnId) -> bool {
        let mut rewrites = 0;
        while rewrites < MAX_REWRITES
            && (sink(program, id, self) || self.pass_closures(program, id))
        {
            rewrites += 1;
        }
        for copy in std::mem::take(&mut self.fresh) {
            self.lineage.push(program.functions[copy].origin.span);
            simplify(program, copy);
            self.function(program, copy);
            self.lineage.pop();
        }
        rewrites > 0
    }

    /// Finds or makes a copy of `id`. With it `make` gives the parameters worth specialising on.
    fn copy(
        &mut self,
        program: &mut Program,
        id: FnId,
        request: Request,
        make: impl FnOnce(&Program, &worth::Parameters) -> (Function, Vec<bool>),
    ) -> Option<FnId> {
        let key = (id, request);
        if let Some(&copy) = self.copies.get(&key) {
            return Some(copy);
        }
        let original = &program.functions[id];
        let earlier = self
            .lineage
            .iter()
            .filter(|&&span| span == original.origin.span);
        if matches!(key.1, Request::Closures(_)) && earlier.count() >= MAX_NESTING {
            return None;
        }
        self.budget = self.budget.checked_sub(1 + original.body.size())?;
        let (function, is_worthwhile) = make(program, &self.is_worthwhile);
        let copy = program.functions.push(function);
        self.is_worthwhile.push(is_worthwhile);
        self.copies.insert(key, copy);
        self.fresh.push(copy);
        Some(copy)
    }

    /// Follows the pruning of the program's functions.
    pub fn renumber(&mut self, renumbered: &Renumbering) {
        let renumber = |((id, mut request), copy): ((FnId, Request), FnId)| {
            if let Request::Closures(shapes) = &mut request {
                (shapes.iter_mut()).try_for_each(|shape| shape.renumber(renumbered))?;
            }
            Some(((renumbered[id]?, request), renumbered[copy]?))
        };
        self.copies = self.copies.drain().filter_map(renumber).collect();
    }
}

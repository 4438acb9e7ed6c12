//! The functions that an analysis has still to look at.

use crate::ir::FnId;
use crate::optimise::lifted::Program;
use index_vec::{IndexVec, index_vec};
use std::collections::VecDeque;

/// First in, first out, so that a large function is not read again for each of its callees.
pub struct Worklist {
    queue: VecDeque<FnId>,
    is_queued: IndexVec<FnId, bool>,
    callers: IndexVec<FnId, Vec<FnId>>,
}

impl Worklist {
    pub fn new(program: &Program, matters: impl Fn(FnId) -> bool) -> Worklist {
        let is_queued: IndexVec<FnId, bool> = program.functions.indices().map(matters).collect();
        let queue: VecDeque<_> = is_queued.indices().filter(|&id| is_queued[id]).collect();
        let mut callers = index_vec![Vec::new(); is_queued.len()];
        for &id in &queue {
            for callee in program.functions[id].references() {
                callers[callee].push(id);
            }
        }
        Worklist {
            queue,
            is_queued,
            callers,
        }
    }

    pub fn pop(&mut self) -> Option<FnId> {
        let id = self.queue.pop_front()?;
        self.is_queued[id] = false;
        Some(id)
    }

    pub fn add_callers(&mut self, id: FnId) {
        for &caller in &self.callers[id] {
            if !std::mem::replace(&mut self.is_queued[caller], true) {
                self.queue.push_back(caller);
            }
        }
    }
}

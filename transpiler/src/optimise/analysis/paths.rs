//! Which variables no run of a function uses twice.

use crate::ir::{Label, Var};
use crate::optimise::lifted::{Block, Function, Tail, Type};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// Marks the variables whose type is `tracked` and that each path uses at most once.
pub fn used_once_a_path(
    function: &Function,
    tracked: impl Fn(&Type) -> bool,
) -> IndexVec<Var, bool> {
    let mut paths = Paths {
        is_once: (function.locals.iter().map(|local| tracked(&local.ty))).collect(),
        is_used: index_vec![false; function.locals.len()],
        trail: Vec::new(),
        meetings: FxHashMap::default(),
    };
    paths.block(&function.body, &mut None);
    paths.is_once
}

/// A place where paths come together.
struct Meeting {
    /// The length of the trail where they parted.
    start: usize,
    used: Vec<Var>,
}

struct Paths {
    is_once: IndexVec<Var, bool>,
    /// On the path that is being followed, whose uses `trail` lists.
    is_used: IndexVec<Var, bool>,
    trail: Vec<Var>,
    meetings: FxHashMap<Label, Meeting>,
}

impl Paths {
    fn block(&mut self, block: &Block, exit: &mut Option<Meeting>) {
        let start = self.trail.len();
        for statement in &block.statements {
            statement.value.vars().for_each(|var| self.mention(var));
            for inner in statement.value.blocks() {
                let mut after = Some(self.meeting());
                self.block(inner, &mut after);
                self.resume(after);
            }
        }
        block.tail.vars().for_each(|var| self.mention(var));
        let reached = match &block.tail {
            Tail::Return(_) => exit.as_mut(),
            Tail::Jump(label, _) => self.meetings.get_mut(label),
            Tail::Fail(_) => None,
            Tail::Case(case) => {
                case.arms.iter().for_each(|arm| self.block(&arm.body, exit));
                None
            }
            Tail::Join(join) => {
                self.meetings.insert(join.label, self.meeting());
                self.block(&join.scope, exit);
                let meeting = self.meetings.remove(&join.label);
                self.resume(meeting);
                self.block(&join.body, exit);
                None
            }
        };
        if let Some(meeting) = reached {
            meeting.used.extend(&self.trail[meeting.start..]);
        }
        for var in self.trail.drain(start..) {
            self.is_used[var] = false;
        }
    }

    fn meeting(&self) -> Meeting {
        Meeting {
            start: self.trail.len(),
            used: Vec::new(),
        }
    }

    fn resume(&mut self, meeting: Option<Meeting>) {
        for var in meeting.into_iter().flat_map(|meeting| meeting.used) {
            if !self.is_used[var] {
                self.mention(var);
            }
        }
    }

    fn mention(&mut self, var: Var) {
        if self.is_used[var] {
            self.is_once[var] = false;
        } else if self.is_once[var] {
            self.is_used[var] = true;
            self.trail.push(var);
        }
    }
}

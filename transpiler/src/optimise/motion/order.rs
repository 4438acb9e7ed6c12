//! Makes independent calls on the fields of a value in the order of those fields.
//!
//! The value is then read straight through. `foldr (\x rest -> size x + rest)` would otherwise skip
//! each element on its way to the end of the list.

use crate::ir::{Effect, FnId, Var};
use crate::optimise::lifted::{Block, Function, Op, Program, Statement, Tail, Type, Value};
use crate::optimise::simplify::simplify;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many statements a call may move past.
const FARTHEST: usize = 32;
/// How many branches it may be copied to.
const MOST_BRANCHES: usize = 8;

pub fn follow_fields(program: &mut Program) {
    for id in program.functions.indices() {
        if program.functions[id].is_eager {
            continue;
        }
        let mut body = program.functions[id].take_body();
        let function = &program.functions[id];
        let sorter = Sorter {
            program,
            id,
            function,
            paths: paths(function, &body),
        };
        let mut changed = sorter.postpone(&mut body);
        body.walk_mut(&mut |block| {
            for last in 1..block.statements.len() {
                let window = &mut block.statements[last.saturating_sub(FARTHEST)..=last];
                changed |= sorter.hoist_last(window).is_some();
            }
        });
        program.functions[id].body = body;
        if changed {
            simplify(program, id);
        }
    }
}

/// A value that is taken apart, and the positions that lead from it to one of its parts.
type Path = (Var, Vec<usize>);

fn paths(function: &Function, body: &Block) -> FxHashMap<Var, Path> {
    let mut paths: FxHashMap<Var, Path> = FxHashMap::default();
    body.walk(&mut |block| {
        let Tail::Case(case) = &block.tail else {
            return;
        };
        let Some(whole) = case.scrutinee.var() else {
            return;
        };
        let (root, above) = paths.get(&whole).cloned().unwrap_or((whole, Vec::new()));
        for arm in &case.arms {
            for (position, &field) in arm.pattern.binders().iter().enumerate() {
                if matches!(function.locals[field].ty, Type::Data(_)) {
                    paths.insert(field, (root, [&above[..], &[position]].concat()));
                }
            }
        }
    });
    paths
}

struct Sorter<'a> {
    program: &'a Program,
    id: FnId,
    function: &'a Function,
    paths: FxHashMap<Var, Path>,
}

impl Sorter<'_> {
    /// Moves a block's last call into the branches that follow, if they read an earlier field.
    fn postpone(&self, block: &mut Block) -> bool {
        let mut changed = false;
        if let (Some(index), Tail::Case(case)) = (self.premature_call(block), &mut block.tail) {
            let call = block.statements.remove(index);
            (case.arms.iter_mut()).for_each(|arm| arm.body.statements.insert(0, call.clone()));
            changed = true;
        }
        let values = block
            .statements
            .iter_mut()
            .flat_map(|it| it.value.blocks_mut());
        for inner in values.chain(block.tail.blocks_mut()) {
            changed |= self.postpone(inner);
        }
        changed
    }

    fn premature_call(&self, block: &Block) -> Option<usize> {
        let index = (block.statements.iter()).rposition(|it| self.field_read(it).is_some())?;
        let (call, after) = block.statements[index..].split_first()?;
        let (root, own) = self.field_read(call)?;
        let mut used = FxHashSet::from_iter(block.tail.vars());
        after.iter().for_each(|it| note_uses(it, &mut used));
        if used.contains(&call.var) || !block.statements[index..].iter().all(|it| self.is_pure(it))
        {
            return None;
        }
        let (mut branches, mut reads_earlier) = (0, false);
        for arm in block.tail.blocks() {
            arm.each_exit(&mut |_, _| branches += 1);
            arm.walk(&mut |inner| {
                let mut reads = inner.statements.iter().filter_map(|it| self.field_read(it));
                reads_earlier |= reads.any(|(other, path)| other == root && path < own);
            });
        }
        (reads_earlier && branches <= MOST_BRANCHES).then_some(index)
    }

    /// Moves the last statement, and what it needs, before the calls that read later fields.
    fn hoist_last(&self, statements: &mut [Statement]) -> Option<()> {
        let (last, earlier) = statements.split_last()?;
        let (root, own) = self.field_read(last).filter(|_| self.is_pure(last))?;
        let (mut needed, mut target) = (FxHashSet::default(), None);
        note_uses(last, &mut needed);
        for (index, statement) in earlier.iter().enumerate().rev() {
            let is_later = (self.field_read(statement))
                .is_some_and(|(other, path)| other == root && path > own);
            // A last call of itself is a loop, which is worth more than the order.
            let ends_loop = is_later && self.is_recursive(last) && !self.is_recursive(statement);
            let is_needed = needed.contains(&statement.var);
            if !self.is_pure(statement) || ends_loop || is_later && is_needed {
                break;
            }
            if is_needed {
                note_uses(statement, &mut needed);
            } else if is_later {
                target = Some(index);
            }
        }
        needed.insert(last.var);
        statements[target?..].sort_by_key(|statement| !needed.contains(&statement.var));
        Some(())
    }

    /// The last of the fields that a call takes.
    fn field_read(&self, statement: &Statement) -> Option<&Path> {
        let Value::Op(Op::Call(_), _) = statement.value else {
            return None;
        };
        (statement
            .value
            .vars()
            .filter_map(|var| self.paths.get(&var)))
        .max()
    }

    fn is_recursive(&self, statement: &Statement) -> bool {
        matches!(statement.value, Value::Op(Op::Call(callee), _) if callee == self.id)
    }

    fn is_pure(&self, statement: &Statement) -> bool {
        (self.program).effect_of(&statement.value, &self.function.locals) <= Effect::Fails
    }
}

fn note_uses(statement: &Statement, used: &mut FxHashSet<Var>) {
    used.extend(statement.value.vars());
    for block in statement.value.blocks() {
        block.each_use(&mut |var| _ = used.insert(var));
    }
}

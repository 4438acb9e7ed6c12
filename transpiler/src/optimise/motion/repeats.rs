//! Makes a pure call only once where a path would repeat it.
//!
//! `if depth l > depth r then depth l else depth r` would otherwise take exponential time.

use crate::ir::{Effect, Var};
use crate::optimise::lifted::{Atom, Block, Locals, Op, Program, Statement, Type, Value};
use crate::optimise::simplify::simplify;
use rustc_hash::FxHashMap;

pub fn share_repeated_calls(program: &mut Program) {
    for id in program.functions.indices() {
        if program.functions[id].is_eager {
            continue;
        }
        let mut body = program.functions[id].take_body();
        let mut sharer = Sharer {
            program,
            locals: &program.functions[id].locals,
            first: FxHashMap::default(),
            equals: FxHashMap::default(),
            changed: false,
        };
        sharer.block(&mut body, 0);
        let changed = sharer.changed;
        program.functions[id].body = body;
        if changed {
            simplify(program, id);
        }
    }
}

type Computation = (Op, Vec<Atom>, Type);

struct Sharer<'a> {
    program: &'a Program,
    locals: &'a Locals,
    /// The variable in scope that holds each computation, and the depth of its block.
    first: FxHashMap<Computation, (Var, usize)>,
    /// An earlier variable with the same value.
    equals: FxHashMap<Var, Var>,
    changed: bool,
}

impl Sharer<'_> {
    fn block(&mut self, block: &mut Block, depth: usize) {
        let mut added = Vec::new();
        for statement in &mut block.statements {
            if let Value::Block(inner) = &mut statement.value {
                self.block(inner, depth + 1);
            }
            let Some(computation) = self.computation(statement) else {
                continue;
            };
            let Some(&(earlier, earlier_depth)) = self.first.get(&computation) else {
                self.first
                    .insert(computation.clone(), (statement.var, depth));
                added.push(computation);
                continue;
            };
            self.equals.insert(statement.var, earlier);
            // Equal subtrees side by side stay two, which keeps their type dense.
            let is_sibling = earlier_depth == depth && matches!(computation.2, Type::Data(_));
            if matches!(computation.0, Op::Call(_)) && !is_sibling {
                statement.value = Value::copy(Atom::Var(earlier));
                self.changed = true;
            }
        }
        (block.tail.blocks_mut()).for_each(|inner| self.block(inner, depth + 1));
        for computation in added {
            self.first.remove(&computation);
        }
    }

    fn computation(&self, statement: &Statement) -> Option<Computation> {
        let Value::Op(op, operands) = &statement.value else {
            return None;
        };
        let earliest = |&atom: &Atom| {
            let earlier = atom.var().and_then(|var| self.equals.get(&var));
            earlier.map_or(atom, |&var| Atom::Var(var))
        };
        let ty = &self.locals[statement.var].ty;
        let is_fresh_storage = matches!((op, ty), (Op::Text(_), Type::Vector(_)));
        (!is_fresh_storage && self.program.op_effect(op, operands, self.locals) <= Effect::Fails)
            .then(|| {
                (
                    op.clone(),
                    operands.iter().map(earliest).collect(),
                    ty.clone(),
                )
            })
    }
}

//! Moves the making of a value into the only branch that uses it.
//!
//! The default in `maybe (Left ("unbound " ++ name)) Right` is then built only when it is wanted.
//! Calls of the author's functions keep their order, which decides how data is laid out.

use crate::ir::{Effect, Var};
use crate::optimise::lifted::{Block, Locals, Op, Program, Statement, Type, Value};
use rustc_hash::FxHashMap;

pub fn float_inward(program: &mut Program) {
    for id in program.functions.indices() {
        let mut body = program.functions[id].take_body();
        let mut mover = Mover {
            program,
            locals: &program.functions[id].locals,
            blocks: Vec::new(),
            homes: FxHashMap::default(),
        };
        mover.lift_out(&mut body, None);
        put_back(&mut body, &mut mover.blocks.into_iter());
        program.functions[id].body = body;
    }
}

/// A block, numbered after those around it.
struct Place {
    parent: Option<usize>,
    /// The statements that move here, last first.
    arrivals: Vec<Statement>,
}

struct Mover<'a> {
    program: &'a Program,
    locals: &'a Locals,
    blocks: Vec<Place>,
    /// The innermost block that holds all the uses of each variable that are seen so far.
    homes: FxHashMap<Var, usize>,
}

/// The blocks that statements may move into. A task or an attempt is not one.
fn inner_blocks(statement: &mut Statement) -> Option<&mut Block> {
    match &mut statement.value {
        Value::Block(block) => Some(block),
        _ => None,
    }
}

impl Mover<'_> {
    /// Goes backwards, so that each statement is met after all of its uses.
    fn lift_out(&mut self, block: &mut Block, parent: Option<usize>) {
        let here = self.blocks.len();
        let arrivals = Vec::new();
        self.blocks.push(Place { parent, arrivals });
        (block.tail.blocks_mut()).for_each(|inner| self.lift_out(inner, Some(here)));
        block.tail.vars().for_each(|var| self.use_in(var, here));
        let mut kept = Vec::new();
        while let Some(mut statement) = block.statements.pop() {
            let home = self.homes.get(&statement.var).copied();
            let home = home.filter(|_| self.is_movable(&statement)).unwrap_or(here);
            statement
                .value
                .vars()
                .for_each(|var| self.use_in(var, home));
            if let Some(inner) = inner_blocks(&mut statement) {
                self.lift_out(inner, Some(here));
            } else {
                let tasks = statement.value.blocks().iter();
                tasks.for_each(|task| task.each_use(&mut |var| self.use_in(var, here)));
            }
            if home == here {
                kept.push(statement);
            } else {
                self.blocks[home].arrivals.push(statement);
            }
        }
        kept.reverse();
        block.statements = kept;
    }

    fn use_in(&mut self, var: Var, mut block: usize) {
        let home = self.homes.entry(var).or_insert(block);
        while *home != block {
            let later = if *home > block {
                &mut *home
            } else {
                &mut block
            };
            *later = self.blocks[*later]
                .parent
                .expect("the outermost block is the first");
        }
    }

    fn is_movable(&self, statement: &Statement) -> bool {
        let is_candidate = match &statement.value {
            Value::Op(Op::Call(callee), _) => self.program.functions[*callee].author().is_none(),
            Value::Op(Op::Field(_), _) => false,
            Value::Op(..) => !matches!(self.locals[statement.var].ty, Type::Scalar(_)),
            _ => false,
        };
        is_candidate && self.program.effect_of(&statement.value, self.locals) == Effect::None
    }
}

/// Visits the blocks in the order in which they were numbered.
fn put_back(block: &mut Block, places: &mut impl Iterator<Item = Place>) {
    let place = places.next().expect("each block has a place");
    (block.tail.blocks_mut()).for_each(|inner| put_back(inner, places));
    let values = block.statements.iter_mut().rev().filter_map(inner_blocks);
    values.for_each(|inner| put_back(inner, places));
    (block.statements).splice(0..0, place.arrivals.into_iter().rev());
}

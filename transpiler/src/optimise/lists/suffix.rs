//! Finds the functions that only put something in front of one of their arguments.
//!
//! For such a function `f x rest ++ more` is `f x (rest ++ more)`. They include `++` itself and
//! most that have the type `ShowS`.

use super::worklist::Worklist;
use crate::ir::{FnId, Label, Var};
use crate::optimise::lifted::{Atom, Block, Function, Op, Program, Tail, Value};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

/// The positions of the parameters that the result of each function ends in. There is at most one.
pub type Suffixes = IndexVec<FnId, Vec<usize>>;

pub fn suffixes(program: &Program) -> Suffixes {
    let candidates = |function: &Function| {
        let types = function.param_types().enumerate();
        let lists = types.filter(|(_, ty)| **ty == function.result && program.is_list(ty));
        lists.map(|(position, _)| position).collect()
    };
    let mut suffixes: Suffixes = program.functions.iter().map(candidates).collect();
    let mut pending = Worklist::new(program, |id| !suffixes[id].is_empty());
    while let Some(id) = pending.pop() {
        let function = &program.functions[id];
        let mut holding = suffixes[id].clone();
        holding.retain(|&position| {
            let mut check = Check {
                suffixes: &suffixes,
                ending: FxHashSet::from_iter([function.params[position]]),
                jumps: FxHashMap::default(),
            };
            check.block(&function.body, &mut Some(true)).is_some()
        });
        if holding != suffixes[id] {
            suffixes[id] = holding;
            pending.add_callers(id);
        }
    }
    suffixes
}

/// Each method gives `None` when the parameter is put to another use.
struct Check<'a> {
    suffixes: &'a Suffixes,
    /// The lists that end in the parameter.
    ending: FxHashSet<Var>,
    jumps: FxHashMap<Label, Vec<bool>>,
}

impl Check<'_> {
    /// All exits must agree with `exits` on whether they end in the parameter.
    fn block(&mut self, block: &Block, exits: &mut Option<bool>) -> Option<()> {
        for statement in &block.statements {
            if self.value(&statement.value)? {
                self.ending.insert(statement.var);
            }
        }
        let holds = match &block.tail {
            Tail::Return(atom) => *exits.get_or_insert(self.ends(*atom)) == self.ends(*atom),
            Tail::Jump(label, args) => {
                let ends: Vec<bool> = args.iter().map(|&arg| self.ends(arg)).collect();
                *self.jumps.entry(*label).or_insert(ends.clone()) == ends
            }
            Tail::Join(join) => {
                self.block(&join.scope, exits)?;
                let ends = join.params.iter().zip(self.jumps.remove(&join.label)?);
                (self.ending).extend(ends.filter(|(_, ends)| *ends).map(|(param, _)| param));
                return self.block(&join.body, exits);
            }
            Tail::Case(case) => {
                (case.arms.iter()).try_for_each(|arm| self.block(&arm.body, exits))?;
                !self.ends(case.scrutinee)
            }
            Tail::Fail(_) => true,
        };
        holds.then_some(())
    }

    fn value(&mut self, value: &Value) -> Option<bool> {
        let Value::Op(op, operands) = value else {
            let mut exits = (!matches!(value, Value::Block(_))).then_some(false);
            (value.blocks().iter()).try_for_each(|block| self.block(block, &mut exits))?;
            return exits;
        };
        let mut positions = (0..operands.len()).filter(|&index| self.ends(operands[index]));
        match (op, positions.next(), positions.next()) {
            (_, None, _) => Some(false),
            (Op::Call(callee), Some(only), None) => {
                self.suffixes[*callee].contains(&only).then_some(true)
            }
            // Any other constructor has another type, so its value cannot be returned.
            (Op::Construct(_), Some(1), None) if operands.len() == 2 => Some(true),
            _ => None,
        }
    }

    fn ends(&self, atom: Atom) -> bool {
        atom.var().is_some_and(|var| self.ending.contains(&var))
    }
}

//! Drops what a function computes and never uses.

use crate::ir::{Effect, Label, Var};
use crate::optimise::lifted::{
    Block, Function, Locals, Pattern, Program, Statement, Tail, Value, is_function,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// Tells whether a branch went too, which leaves more for the simplifier.
pub fn drop_dead_code(program: &Program, function: &mut Function) -> bool {
    let mut sweeper = Sweeper {
        program,
        locals: &function.locals,
        is_eager: function.is_eager,
        is_live: index_vec![false; function.locals.len()],
        live_params: FxHashMap::default(),
        may_shrink: false,
    };
    sweeper.block(&mut function.body);
    sweeper.may_shrink
}

struct Sweeper<'a> {
    program: &'a Program,
    locals: &'a Locals,
    is_eager: bool,
    is_live: IndexVec<Var, bool>,
    live_params: FxHashMap<Label, Vec<bool>>,
    may_shrink: bool,
}

impl Sweeper<'_> {
    fn block(&mut self, block: &mut Block) {
        self.tail(&mut block.tail);
        let mut kept = Vec::with_capacity(block.statements.len());
        if let Some(only) = self.needless_case(&mut block.tail) {
            kept.extend(only.statements.into_iter().rev());
            block.tail = only.tail;
        }
        block.tail.vars().for_each(|var| self.is_live[var] = true);
        while let Some(mut statement) = block.statements.pop() {
            if self.is_needed(&statement) {
                (statement.value.vars()).for_each(|var| self.is_live[var] = true);
                (statement.value.blocks_mut().iter_mut()).for_each(|inner| self.block(inner));
                kept.push(statement);
            }
        }
        kept.reverse();
        block.statements = kept;
        // Dropping what followed it can leave a branching statement in tail position.
        let returned = block.returned(self.locals);
        self.may_shrink |= returned.is_some_and(|last| matches!(last.value, Value::Block(_)));
    }

    fn tail(&mut self, tail: &mut Tail) {
        match tail {
            Tail::Case(case) => (case.arms.iter_mut()).for_each(|arm| self.block(&mut arm.body)),
            Tail::Join(join) => {
                self.block(&mut join.body);
                let is_live = join.params.iter().map(|&var| self.is_live[var]);
                self.live_params.insert(join.label, is_live.collect());
                join.params.retain(|&var| self.is_live[var]);
                self.block(&mut join.scope);
            }
            Tail::Jump(label, args) => {
                let mut is_live = self.live_params[label].iter();
                args.retain(|_| is_live.next() == Some(&true));
            }
            Tail::Return(_) | Tail::Fail(_) => {}
        }
    }

    /// The body of a case's only arm, if it uses none of the fields.
    fn needless_case(&mut self, tail: &mut Tail) -> Option<Block> {
        let Tail::Case(case) = tail else {
            return None;
        };
        let binds_nothing = |pattern: &Pattern| !pattern.binders().iter().any(|&v| self.is_live[v]);
        if !matches!(&case.arms[..], [only] if binds_nothing(&only.pattern)) {
            return None;
        }
        self.may_shrink = true;
        case.arms.pop().map(|arm| arm.body)
    }

    /// A failure stays, unless it is in the making of a function that is never applied.
    fn is_needed(&self, statement: &Statement) -> bool {
        self.is_live[statement.var]
            || match self.program.effect_of(&statement.value, self.locals) {
                Effect::None => false,
                Effect::Fails => self.is_eager || !is_function(&self.locals[statement.var].ty),
                Effect::Reads | Effect::Writes => true,
            }
    }
}

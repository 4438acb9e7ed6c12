//! Which statements of a block must run before which.

use crate::backend::local::{Program, Statement};
use crate::ir::{Effect, Var};
use rustc_hash::FxHashMap;

pub struct Order {
    /// The statement that binds each variable.
    pub binding: FxHashMap<Var, usize>,
    /// For each statement, earlier ones whose results it uses or whose effects come first.
    pub needs: Vec<Vec<usize>>,
    pub effects: Vec<Effect>,
}

impl Order {
    /// Failures may change places with one another, as in GHC, but not with output or mutation.
    pub fn of(program: &Program, statements: &[Statement]) -> Order {
        let mut order = Order {
            binding: FxHashMap::default(),
            needs: Vec::new(),
            effects: Vec::new(),
        };
        let (mut last_write, mut since_write) = (None, Vec::new());
        for (index, statement) in statements.iter().enumerate() {
            let effect = program.effect(statement);
            let mut needs = Vec::new();
            statement.each_use(&mut |var| needs.extend(order.binding.get(&var)));
            // A call may not end, which must not hold up the output before it.
            if effect > Effect::None || statement.any(&mut |inner| inner.callees().next().is_some())
            {
                needs.extend(last_write);
                since_write.push(index);
            }
            if effect == Effect::Writes {
                needs.extend(since_write.drain(..).filter(|&earlier| earlier != index));
                last_write = Some(index);
            }
            needs.sort_unstable();
            needs.dedup();
            order
                .binding
                .extend(statement.binders().into_iter().map(|var| (var, index)));
            order.needs.push(needs);
            order.effects.push(effect);
        }
        order
    }
}

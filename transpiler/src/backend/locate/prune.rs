//! Drops statements whose only purpose is a variable that nothing uses.

use crate::backend::local::{Block, Statement, Uses, Value, Write};
use crate::ir::Effect;

pub fn drop_unused(body: &mut Block) {
    let mut uses = Uses::of(body);
    body.each_list_mut(&mut |statements| {
        statements.reverse();
        statements.retain(|statement| {
            let is_needed = !is_removable(statement)
                || statement
                    .binders()
                    .into_iter()
                    .any(|var| uses.count(var) > 0);
            if !is_needed {
                statement.each_use(&mut |var| uses.remove(var));
            }
            is_needed
        });
        statements.reverse();
    });
}

fn is_removable(statement: &Statement) -> bool {
    match statement {
        Statement::Let {
            value: Value::Prim(prim, _),
            ..
        } => prim.effect() == Effect::None,
        Statement::Let { value, .. } => !matches!(value, Value::Attempt(..)),
        Statement::Unpack { .. } | Statement::Write(Write::Mark { .. } | Write::Recall { .. }) => {
            true
        }
        _ => false,
    }
}

//! What is in scope, as a persistent chain that closures share.

use super::Value;
use crate::core_ir::{Expr, Join};
use crate::ir::{Label, Var};
use std::rc::Rc;

#[derive(Clone, Default)]
pub(super) struct Env<'p>(Option<Rc<(Entry<'p>, Env<'p>)>>);

pub(super) enum Entry<'p> {
    Value(Var, Value<'p>),
    /// Evaluated afresh at each use.
    OnDemand(Var, &'p Expr),
    Recursive(&'p [(Var, Expr)]),
    Join(&'p Join),
}

pub(super) enum Found<'p> {
    Value(Value<'p>),
    Code(&'p Expr, Env<'p>),
}

impl<'p> Env<'p> {
    pub(super) fn with(self, entry: Entry<'p>) -> Self {
        Env(Some(Rc::new((entry, self))))
    }

    pub(super) fn bind(self, vars: &[Var], values: impl Iterator<Item = Value<'p>>) -> Self {
        let pairs = vars.iter().zip(values);
        pairs.fold(self, |env, (&var, value)| {
            env.with(Entry::Value(var, value))
        })
    }

    pub(super) fn find(&self, wanted: Var) -> Found<'p> {
        let mut env = self;
        while let Some(link) = &env.0 {
            match &link.0 {
                Entry::Value(var, value) if *var == wanted => return Found::Value(value.clone()),
                Entry::OnDemand(var, code) if *var == wanted => {
                    return Found::Code(code, env.clone());
                }
                Entry::Recursive(bindings) => {
                    if let Some((_, code)) = bindings.iter().find(|(var, _)| *var == wanted) {
                        return Found::Code(code, env.clone());
                    }
                }
                _ => {}
            }
            env = &link.1;
        }
        unreachable!("checked Core is well scoped")
    }

    pub(super) fn find_join(&self, label: Label) -> (&'p Join, Env<'p>) {
        let mut env = self;
        while let Some(link) = &env.0 {
            match link.0 {
                Entry::Join(join) if join.label == label => return (join, link.1.clone()),
                _ => env = &link.1,
            }
        }
        unreachable!("checked Core is well scoped")
    }
}

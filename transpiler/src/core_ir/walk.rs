//! Traversals that every pass over Core needs.

use super::{Expr, ExprKind, Pattern};
use crate::ir::{FnId, Var};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// The one list of children, for shared and for mutable references.
macro_rules! visit_children {
    ($expr:ident, $visit:ident, $($reference:tt)+) => {
        match $($reference)+ $expr.kind {
            ExprKind::Var(_)
            | ExprKind::Global(_)
            | ExprKind::Literal(_)
            | ExprKind::Integer(_)
            | ExprKind::Text(_) => {}
            ExprKind::Prim(_, operands)
            | ExprKind::Construct(_, operands)
            | ExprKind::Tuple(operands)
            | ExprKind::Parallel(operands)
            | ExprKind::Jump(_, operands) => operands.into_iter().for_each($visit),
            ExprKind::Lambda(_, inner) | ExprKind::Fail(inner) | ExprKind::Attempt(inner) => {
                $visit(inner)
            }
            ExprKind::Apply(callee, args) => {
                $visit(callee);
                args.into_iter().for_each($visit);
            }
            ExprKind::Let(bindings, body) => {
                for binding in bindings {
                    $visit($($reference)+ binding.value);
                }
                $visit(body);
            }
            ExprKind::LetRec(bindings, body) => {
                for (_, value) in bindings {
                    $visit(value);
                }
                $visit(body);
            }
            ExprKind::Case(scrutinee, arms) => {
                $visit(scrutinee);
                for arm in arms {
                    $visit($($reference)+ arm.body);
                }
            }
            ExprKind::Join(join) => {
                $visit($($reference)+ join.scope);
                $visit($($reference)+ join.body);
            }
        }
    };
}

impl Expr {
    /// Visits the direct children, in the order of evaluation.
    pub fn for_each_child<'e>(&'e self, mut visit: impl FnMut(&'e Expr)) {
        visit_children!(self, visit, &)
    }

    pub fn for_each_child_mut<'e>(&'e mut self, mut visit: impl FnMut(&'e mut Expr)) {
        visit_children!(self, visit, &mut)
    }

    /// The direct children whose value is this expression's.
    pub fn tails_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.kind {
            ExprKind::Let(_, body) | ExprKind::LetRec(_, body) => vec![body],
            ExprKind::Case(_, arms) => arms.iter_mut().map(|arm| &mut arm.body).collect(),
            ExprKind::Join(join) => vec![&mut join.scope, &mut join.body],
            _ => Vec::new(),
        }
    }

    /// Visits this expression and all inside it, parents first.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits this expression and all inside it, children first.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.for_each_child_mut(|child| child.rewrite(visit));
        visit(self);
    }

    /// Visits the variables that this node itself binds.
    pub fn for_each_binder(&self, mut visit: impl FnMut(Var)) {
        match &self.kind {
            ExprKind::Lambda(params, _) => params.iter().copied().for_each(visit),
            ExprKind::Let(bindings, _) => bindings.iter().for_each(|binding| visit(binding.var)),
            ExprKind::LetRec(bindings, _) => bindings.iter().for_each(|(var, _)| visit(*var)),
            ExprKind::Case(_, arms) => {
                let vars = arms.iter().flat_map(|arm| arm.pattern.vars());
                vars.copied().for_each(visit);
            }
            ExprKind::Join(join) => join.params.iter().copied().for_each(visit),
            _ => {}
        }
    }

    /// In the order of first use.
    pub fn free_vars(&self) -> IndexSet<Var, FxBuildHasher> {
        let mut bound = FxHashSet::default();
        let mut free = IndexSet::default();
        self.walk(&mut |expr| match expr.kind {
            ExprKind::Var(var) if !bound.contains(&var) => {
                free.insert(var);
            }
            _ => expr.for_each_binder(|var| {
                bound.insert(var);
            }),
        });
        free
    }

    /// The top-level functions that it names, in the order of first use.
    pub fn globals(&self) -> IndexSet<FnId, FxBuildHasher> {
        let mut globals = IndexSet::default();
        self.walk(&mut |expr| {
            if let ExprKind::Global(id) = expr.kind {
                globals.insert(id);
            }
        });
        globals
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }
}

impl Pattern {
    pub fn vars(&self) -> &[Var] {
        match self {
            Pattern::Constructor(_, vars) | Pattern::Tuple(vars) => vars,
            Pattern::Literal(_) | Pattern::Default => &[],
        }
    }

    pub fn vars_mut(&mut self) -> &mut [Var] {
        match self {
            Pattern::Constructor(_, vars) | Pattern::Tuple(vars) => vars,
            Pattern::Literal(_) | Pattern::Default => &mut [],
        }
    }
}

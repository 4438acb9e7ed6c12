//! Copies a constructor into the branches that make its subtrees, as a branch can write only one.
//!
//! A cut-off is often written so: `(l, r) = if small then (f a, f b) else f a ∥ f b`.

use super::{branches, each_block, rename};
use crate::anf::{Atom, Block, Function, Statement, Tail, Type, Value};
use crate::backend::layout::Layouts;
use crate::ir::{Label, Local, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

const MOST_COPIES: usize = 4;
const MOST_STATEMENTS: usize = 24;

pub fn copy_constructors(layouts: &Layouts, function: &mut Function) {
    let mut copier = Copier {
        layouts,
        locals: &mut function.locals,
    };
    each_block(&mut function.body, &mut |block| {
        copier.after_join(block);
        copier.after_block(block);
    });
}

struct Copier<'a> {
    layouts: &'a Layouts,
    locals: &'a mut IndexVec<Var, Local<Type>>,
}

impl Copier<'_> {
    fn after_join(&mut self, block: &mut Block) {
        let Tail::Join(join) = &mut block.tail else {
            return;
        };
        if self.copy(&join.params, &join.body, &mut join.scope, Some(join.label)) {
            block.statements.append(&mut join.scope.statements);
            block.tail = join.scope.tail.clone();
        }
    }

    fn after_block(&mut self, block: &mut Block) {
        let Some(at) = block.statements.iter().rposition(is_block) else {
            return;
        };
        let Statement::Let { var, .. } = block.statements[at] else {
            return;
        };
        if self.subtrees(&[var]) < 2 {
            return;
        }
        let rest = Block {
            statements: block.statements[at + 1..].to_vec(),
            tail: block.tail.clone(),
        };
        if let Statement::Let {
            value: Value::Block(inner),
            ..
        } = &mut block.statements[at]
            && self.copy(&[var], &rest, inner, None)
        {
            let Block { statements, tail } = (**inner).clone();
            block.statements.splice(at.., statements);
            block.tail = tail;
        }
    }

    fn subtrees(&self, vars: &[Var]) -> usize {
        let types = vars.iter().flat_map(|&var| match &self.locals[var].ty {
            Type::Tuple(parts) => parts,
            ty => std::slice::from_ref(ty),
        });
        types.filter_map(|ty| self.layouts.packed(ty)).count()
    }

    /// Puts `rest` at each exit of `scope`, a jump to `label` or else a return, if that pays.
    fn copy(
        &mut self,
        params: &[Var],
        rest: &Block,
        scope: &mut Block,
        label: Option<Label>,
    ) -> bool {
        let builds = |statement: &Statement| matches!(statement, Statement::Let { value: Value::Construct(con, _), .. } if self.layouts.inline(*con).len() > 1);
        let is_suitable = self.subtrees(params) > 1
            && matches!(rest.tail, Tail::Return(_))
            && rest.statements.len() <= MOST_STATEMENTS
            && rest.statements.iter().any(builds)
            && !rest.statements.iter().any(is_block);
        if !is_suitable {
            return false;
        }
        let mut found = Vec::new();
        exits(scope, label, &mut found);
        if found.len() > MOST_COPIES
            || found
                .iter()
                .any(|(_, args)| args.iter().any(|arg| arg.var().is_none()))
        {
            return false;
        }
        for (exit, args) in found {
            let args = args.iter().filter_map(|arg| arg.var());
            let mut names: FxHashMap<Var, Var> = params.iter().copied().zip(args).collect();
            let mut copy = rest.clone();
            for var in copy.statements.iter_mut().flat_map(binders) {
                let fresh = self.locals.push(self.locals[*var].clone());
                names.insert(std::mem::replace(var, fresh), fresh);
            }
            rename(&mut copy, |var| {
                *var = names.get(var).copied().unwrap_or(*var)
            });
            exit.statements.append(&mut copy.statements);
            exit.tail = copy.tail;
        }
        true
    }
}

fn is_block(statement: &Statement) -> bool {
    matches!(
        statement,
        Statement::Let {
            value: Value::Block(_),
            ..
        }
    )
}

fn exits<'a>(
    block: &'a mut Block,
    label: Option<Label>,
    found: &mut Vec<(&'a mut Block, Vec<Atom>)>,
) {
    let args = match &block.tail {
        Tail::Return(value) if label.is_none() => vec![*value],
        Tail::Jump(target, args) if label == Some(*target) => args.clone(),
        _ => {
            return (branches(&mut block.tail).into_iter())
                .for_each(|inner| exits(inner, label, found));
        }
    };
    found.push((block, args));
}

fn binders(statement: &mut Statement) -> Vec<&mut Var> {
    match statement {
        Statement::Let { var, .. } => vec![var],
        Statement::Unpack { vars, .. } => vars.iter_mut().collect(),
        Statement::Parallel { tasks, .. } => tasks.iter_mut().map(|(var, _)| var).collect(),
    }
}

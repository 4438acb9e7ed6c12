//! A variable that was numbered to keep it apart takes the plain name if that is no longer needed.
//! So a run of `let text = ..` reads as usual, and a new line in it renumbers nothing.

use super::syntax::{each_word, variable};
use proc_macro2::Ident;
use rustc_hash::{FxHashMap, FxHashSet};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ItemFn, Member, Pat, Stmt};

/// `numbered` gives the plain name of each numbered one.
pub fn reuse_names(function: &mut ItemFn, numbered: &FxHashMap<Ident, Ident>) {
    if numbered.is_empty() {
        return;
    }
    let mut walk = Walk::default();
    walk.function(function);
    let renamed = choose(&walk.variables, &walk.words, numbered);
    Walk {
        renamed,
        ..Walk::default()
    }
    .function(function);
}

/// Times count the bindings and uses in the order of the text.
struct Variable {
    name: Ident,
    bound: usize,
    released: usize,
    uses: Vec<usize>,
    /// A macro mentions it, or it copies another variable.
    is_fixed: bool,
}

impl Variable {
    fn spans_any(&self, times: &[usize]) -> bool {
        let next = times.partition_point(|&time| time < self.bound);
        times.get(next).is_some_and(|&time| time <= self.released)
    }
}

/// How many numbers are tried for a name.
const TRIES: usize = 9;

fn choose(
    variables: &[Variable],
    words: &FxHashSet<Ident>,
    numbered: &FxHashMap<Ident, Ident>,
) -> Vec<Ident> {
    let mut holders: FxHashMap<Ident, Vec<&Variable>> = FxHashMap::default();
    let mut bindings: FxHashMap<&Ident, Vec<usize>> = FxHashMap::default();
    for variable in variables {
        bindings
            .entry(&variable.name)
            .or_default()
            .push(variable.bound);
    }
    let mut chosen = Vec::new();
    for variable in variables {
        let mut is_free = |name: &Ident| {
            let holders = holders.entry(name.clone()).or_default();
            while holders
                .pop_if(|holder| holder.released < variable.bound)
                .is_some()
            {}
            let is_needed = holders
                .last()
                .is_some_and(|holder| variable.spans_any(&holder.uses));
            let is_bound_again = bindings
                .get(name)
                .is_some_and(|times| variable.spans_any(times));
            !is_needed && !is_bound_again && !words.contains(name)
        };
        let plain = numbered.get(&variable.name).filter(|_| !variable.is_fixed);
        let lower = plain.into_iter().flat_map(|plain| {
            let with_number = (2..TRIES).map(move |number| quote::format_ident!("{plain}{number}"));
            let ours = with_number.filter(|name| numbered.contains_key(name));
            [plain.clone()].into_iter().chain(ours)
        });
        let mut lower = lower.take_while(|name| *name != variable.name);
        let name = lower
            .find(&mut is_free)
            .unwrap_or_else(|| variable.name.clone());
        holders.entry(name.clone()).or_default().push(variable);
        chosen.push(name);
    }
    chosen
}

/// Finds the variables, and gives them their new names once those are chosen.
#[derive(Default)]
struct Walk {
    variables: Vec<Variable>,
    renamed: Vec<Ident>,
    /// The names that are not those of variables.
    words: FxHashSet<Ident>,
    visible: FxHashMap<Ident, Vec<usize>>,
    open: Vec<usize>,
    time: usize,
}

impl Walk {
    fn function(&mut self, function: &mut ItemFn) {
        self.scoped(|walk| {
            (function.sig.inputs.iter_mut()).for_each(|input| walk.visit_fn_arg_mut(input));
            walk.visit_block_mut(&mut function.block);
        });
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Walk)) {
        let outer = self.open.len();
        visit(self);
        for id in self.open.split_off(outer) {
            self.variables[id].released = self.time;
            self.visible.get_mut(&self.variables[id].name).map(Vec::pop);
        }
        self.time += 1;
    }

    fn mention(&mut self, name: &Ident) -> Option<usize> {
        self.time += 1;
        let Some(&id) = self.visible.get(name).and_then(|ids| ids.last()) else {
            self.words.insert(name.clone());
            return None;
        };
        self.variables[id].uses.push(self.time);
        Some(id)
    }
}

impl VisitMut for Walk {
    fn visit_block_mut(&mut self, block: &mut Block) {
        self.scoped(|walk| visit_mut::visit_block_mut(walk, block));
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let Stmt::Local(syn::Local {
            pat,
            init: Some(init),
            ..
        }) = statement
        else {
            return visit_mut::visit_stmt_mut(self, statement);
        };
        self.visit_local_init_mut(init);
        self.time += 1;
        self.visit_pat_mut(pat);
        if let (Pat::Ident(_), Some(_), Some(copy)) =
            (pat, variable(&init.expr), self.variables.last_mut())
        {
            copy.is_fixed = true;
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.time += 1;
        self.scoped(|walk| visit_mut::visit_arm_mut(walk, arm));
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Closure(_) | Expr::While(_) => {
                self.time += 1;
                self.scoped(|walk| visit_mut::visit_expr_mut(walk, expression));
            }
            Expr::If(conditional) => {
                self.scoped(|walk| {
                    walk.visit_expr_mut(&mut conditional.cond);
                    walk.visit_block_mut(&mut conditional.then_branch);
                });
                (conditional.else_branch.iter_mut()).for_each(|(_, no)| self.visit_expr_mut(no));
            }
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                self.time += 1;
                self.visit_pat_mut(&mut test.pat);
            }
            Expr::Path(path) if path.path.segments.len() == 1 => {
                let name = &mut path.path.segments[0].ident;
                if let Some(new) = self.mention(name).and_then(|id| self.renamed.get(id)) {
                    *name = new.clone();
                }
            }
            _ => visit_mut::visit_expr_mut(self, expression),
        }
    }

    fn visit_pat_ident_mut(&mut self, binder: &mut syn::PatIdent) {
        let (id, name) = (self.variables.len(), binder.ident.clone());
        self.visible.entry(name.clone()).or_default().push(id);
        self.open.push(id);
        self.variables.push(Variable {
            name,
            bound: self.time,
            released: 0,
            uses: Vec::new(),
            is_fixed: false,
        });
        if let Some(new) = self.renamed.get(id) {
            binder.ident = new.clone();
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        each_word(call.tokens.clone(), &mut |word| {
            if let Some(id) = self.mention(word) {
                self.variables[id].is_fixed = true;
            }
        });
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.visit_expr_mut(&mut field.expr);
        let is_short =
            matches!(&field.member, Member::Named(name) if variable(&field.expr) == Some(name));
        field.colon_token = (!is_short).then(Default::default);
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        self.visit_pat_mut(&mut field.pat);
        let is_short = matches!((&field.member, &*field.pat), (Member::Named(name), Pat::Ident(binder)) if binder.ident == *name);
        field.colon_token = (!is_short).then(Default::default);
    }
}

//! Marks the bindings that change with `mut`, and blanks out those that nothing uses.

use rustc_hash::FxHashMap;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Ident, ItemFn, Pat, Stmt, parse_quote};

pub fn mend(function: &mut ItemFn) {
    let mut scopes = Scopes::default();
    let params = function.sig.inputs.iter_mut().filter_map(|input| {
        if let FnArg::Typed(typed) = input {
            Some(&mut *typed.pat)
        } else {
            None
        }
    });
    scopes.within(params.collect(), true, |scopes| {
        scopes.visit_block_mut(&mut function.block)
    });
}

#[derive(Clone, Copy, Default)]
struct Usage {
    is_used: bool,
    is_changed: bool,
}

/// For each name, its bindings in scope, innermost last.
#[derive(Default)]
struct Scopes(FxHashMap<Ident, Vec<Usage>>);

impl Scopes {
    fn within(
        &mut self,
        mut patterns: Vec<&mut Pat>,
        keeps_names: bool,
        visit: impl FnOnce(&mut Scopes),
    ) {
        patterns.iter_mut().for_each(|pattern| self.enter(pattern));
        visit(self);
        patterns
            .iter_mut()
            .for_each(|pattern| self.leave(pattern, keeps_names));
    }

    fn enter(&mut self, pattern: &mut Pat) {
        each_binding(pattern, &mut |binding| {
            if let Pat::Ident(binding) = binding {
                self.0
                    .entry(binding.ident.clone())
                    .or_default()
                    .push(Usage::default());
            }
        });
    }

    fn leave(&mut self, pattern: &mut Pat, keeps_names: bool) {
        each_binding(pattern, &mut |pattern| {
            let Pat::Ident(binding) = pattern else { return };
            let usage = self
                .0
                .get_mut(&binding.ident)
                .and_then(Vec::pop)
                .unwrap_or_default();
            binding.mutability = usage.is_changed.then(Default::default);
            if usage.is_used || binding.ident.to_string().starts_with('_') {
                return;
            }
            if keeps_names {
                binding.ident = quote::format_ident!("_{}", binding.ident);
            } else {
                *pattern = parse_quote!(_);
            }
        });
    }

    fn usage(&mut self, expression: &Expr) -> Option<&mut Usage> {
        let Expr::Path(path) = expression else {
            return None;
        };
        self.0.get_mut(path.path.get_ident()?)?.last_mut()
    }

    fn change(&mut self, target: &Expr) {
        if let Expr::Tuple(tuple) = target {
            tuple.elems.iter().for_each(|part| self.change(part));
        } else if let Some(usage) = self.usage(target) {
            usage.is_changed = true;
        }
    }
}

impl VisitMut for Scopes {
    fn visit_block_mut(&mut self, block: &mut Block) {
        for statement in &mut block.stmts {
            visit_mut::visit_stmt_mut(self, statement);
            if let Stmt::Local(local) = statement {
                self.enter(&mut local.pat);
            }
        }
        for statement in block.stmts.iter_mut().rev() {
            if let Stmt::Local(local) = statement {
                self.leave(&mut local.pat, false);
            }
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.within(vec![&mut arm.pat], false, |scopes| {
            if let Some((_, guard)) = &mut arm.guard {
                scopes.visit_expr_mut(guard);
            }
            scopes.visit_expr_mut(&mut arm.body)
        });
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        super::syntax::each_word(call.tokens.clone(), &mut |word| {
            let usage = self.0.get_mut(word).and_then(|usages| usages.last_mut());
            usage.into_iter().for_each(|usage| usage.is_used = true);
        });
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Closure(closure) => {
                return self.within(closure.inputs.iter_mut().collect(), false, |scopes| {
                    scopes.visit_expr_mut(&mut closure.body)
                });
            }
            Expr::Assign(assignment) => self.change(&assignment.left),
            Expr::MethodCall(call) if call.method == "aside" => self.change(&call.receiver),
            _ => self
                .usage(expression)
                .into_iter()
                .for_each(|usage| usage.is_used = true),
        }
        visit_mut::visit_expr_mut(self, expression);
    }
}

fn each_binding(pattern: &mut Pat, visit: &mut impl FnMut(&mut Pat)) {
    match pattern {
        Pat::Tuple(tuple) => tuple
            .elems
            .iter_mut()
            .for_each(|part| each_binding(part, visit)),
        Pat::TupleStruct(tuple) => tuple
            .elems
            .iter_mut()
            .for_each(|part| each_binding(part, visit)),
        Pat::Struct(record) => record.fields.iter_mut().for_each(|field| {
            each_binding(&mut field.pat, visit);
            if !matches!(*field.pat, Pat::Ident(_)) {
                field.colon_token = Some(Default::default());
            }
        }),
        Pat::Type(typed) => each_binding(&mut typed.pat, visit),
        _ => visit(pattern),
    }
}

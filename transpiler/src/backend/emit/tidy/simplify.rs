//! Local rewrites, from the leaves up.

use super::syntax::{binding, expression, is_unit, is_wild, take, terminated, variable};
use super::{branches, temporaries};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ItemFn, Member, Pat, Stmt, parse_quote};

pub fn simplify(function: &mut ItemFn) {
    Simplify.visit_item_fn_mut(function);
}

struct Simplify;

impl VisitMut for Simplify {
    fn visit_block_mut(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        let is_bare = |last: &mut Stmt| matches!(last, Stmt::Expr(Expr::Block(inner), None) if inner.label.is_none());
        while let Some(Stmt::Expr(Expr::Block(inner), _)) = block.stmts.pop_if(is_bare) {
            block.stmts.extend(inner.block.stmts);
        }
        give_directly(block);
        (block.stmts).pop_if(|last| matches!(last, Stmt::Expr(value, None) if is_unit(value)));
        block.stmts.iter_mut().for_each(simplify_statement);
        temporaries::substitute(&mut block.stmts);
    }

    fn visit_expr_mut(&mut self, whole: &mut Expr) {
        visit_mut::visit_expr_mut(self, whole);
        *whole = match take(whole) {
            Expr::Paren(mut inner) => {
                if let Expr::Binary(comparison) = &mut *inner.expr {
                    comparison.attrs.extend(inner.attrs);
                }
                *inner.expr
            }
            Expr::Block(inner)
                if inner.label.is_none() && matches!(inner.block.stmts[..], [Stmt::Expr(..)]) =>
            {
                expression(inner.block.stmts)
            }
            Expr::If(conditional) => branches::simplify_if(conditional),
            Expr::Match(cases) => branches::simplify_match(cases),
            Expr::Return(mut exit) => {
                exit.expr.take_if(|value| is_unit(value));
                exit.into()
            }
            Expr::Break(mut exit) => {
                exit.expr.take_if(|value| is_unit(value));
                exit.into()
            }
            Expr::MethodCall(mut call) => {
                // What a scope hands its closure has to be dereferenced.
                let method = call.method.to_string();
                if !(method.starts_with("scope")
                    || method.starts_with("iterate")
                    || method == "get")
                {
                    call.args.iter_mut().for_each(pass_function);
                }
                call.into()
            }
            Expr::Call(mut call) => {
                call.args.iter_mut().for_each(pass_function);
                call.into()
            }
            other => other,
        };
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        visit_mut::visit_field_value_mut(self, field);
        if matches!(&field.member, Member::Named(name) if variable(&field.expr) == Some(name)) {
            field.colon_token = None;
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        match pattern {
            Pat::Tuple(tuple) if !tuple.elems.is_empty() && tuple.elems.iter().all(is_wild) => {
                *pattern = parse_quote!(_);
            }
            Pat::Tuple(syn::PatTuple { elems, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
                let unused = elems.iter().rev().take_while(|part| is_wild(part)).count();
                if unused > 1 {
                    let used = elems.iter().take(elems.len() - unused).cloned();
                    *elems = used.chain([parse_quote!(..)]).collect();
                }
            }
            Pat::Struct(record) => simplify_record(record),
            _ => {}
        }
    }
}

fn simplify_record(record: &mut syn::PatStruct) {
    for mut field in std::mem::take(&mut record.fields) {
        if is_wild(&field.pat) {
            record.rest = Some(syn::PatRest {
                attrs: Vec::new(),
                dot2_token: Default::default(),
            });
            continue;
        }
        if matches!((&field.member, &*field.pat), (Member::Named(name), Pat::Ident(binder)) if binder.ident == *name)
        {
            field.colon_token = None;
        }
        record.fields.push(field);
    }
}

/// `|x| f(x)` is `f`.
fn pass_function(argument: &mut Expr) {
    if let Expr::Closure(closure) = argument
        && let Expr::Call(call) = &mut *closure.body
        && closure.inputs.len() == call.args.len()
        && (closure.inputs.iter().zip(&call.args)).all(|(input, arg)| rebuilds(input, arg))
    {
        *argument = take(&mut call.func);
    }
}

/// `let x = e; x` is `e`, and `let (x, _) = e; x` is `e.0`.
fn give_directly(block: &mut Block) {
    let [.., Stmt::Local(local), Stmt::Expr(last, _)] = &mut block.stmts[..] else {
        return;
    };
    let value = match last {
        Expr::Return(syn::ExprReturn {
            expr: Some(value), ..
        })
        | Expr::Break(syn::ExprBreak {
            expr: Some(value), ..
        }) => &mut **value,
        other => other,
    };
    let Some(init) = local.init.as_mut().filter(|_| !is_unit(value)) else {
        return;
    };
    if rebuilds(&local.pat, value) {
        *value = take(&mut init.expr);
    } else if let Pat::Tuple(parts) = &local.pat
        && parts
            .elems
            .first()
            .is_some_and(|first| rebuilds(first, value))
        && matches!(*init.expr, Expr::Call(_) | Expr::MethodCall(_))
    {
        let mut first: syn::ExprField = parse_quote!(tuple.0);
        *first.base = take(&mut init.expr);
        *value = first.into();
    } else {
        return;
    }
    block.stmts.remove(block.stmts.len() - 2);
}

fn rebuilds(pattern: &Pat, value: &Expr) -> bool {
    match (pattern, value) {
        (Pat::Ident(binder), _) => variable(value) == Some(&binder.ident),
        (Pat::Tuple(parts), Expr::Tuple(values)) => {
            parts.elems.len() == values.elems.len()
                && (parts.elems.iter().zip(&values.elems))
                    .all(|(part, value)| rebuilds(part, value))
        }
        _ => false,
    }
}

fn simplify_statement(statement: &mut Stmt) {
    match statement {
        Stmt::Local(syn::Local {
            pat,
            init: Some(init),
            ..
        }) if is_wild(pat) => {
            let value = take(&mut init.expr);
            *statement = if matches!(pat, Pat::Tuple(_)) {
                terminated(value)
            } else {
                discard(value)
            };
        }
        Stmt::Expr(Expr::Return(_) | Expr::Break(_) | Expr::Continue(_), semicolon) => {
            *semicolon = Some(Default::default())
        }
        _ => {}
    }
}

/// Evaluates an expression for its effects alone.
pub fn discard(value: Expr) -> Stmt {
    let is_arithmetic = matches!(&value, Expr::MethodCall(call) if call.method.to_string().starts_with("wrapping_"));
    if matches!(value, Expr::Call(_) | Expr::MethodCall(_)) && !is_arithmetic {
        terminated(value)
    } else {
        binding(parse_quote!(_), value, None)
    }
}

//! Makes one statement of each part of a simultaneous assignment, as far as an order for them exists.

use super::syntax::{binary, mentions, take, terminated, tuple, variable};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, ItemFn, Stmt, parse_quote};

pub fn separate(function: &mut ItemFn) {
    Separate.visit_item_fn_mut(function);
}

struct Separate;

impl VisitMut for Separate {
    fn visit_block_mut(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        for statement in std::mem::take(&mut block.stmts) {
            match statement {
                Stmt::Expr(Expr::Assign(all), _) => match (*all.left, *all.right) {
                    (Expr::Tuple(targets), Expr::Tuple(values)) => in_order(
                        targets.elems.into_iter().zip(values.elems).collect(),
                        &mut block.stmts,
                    ),
                    (target, value) => block.stmts.push(assignment(target, value)),
                },
                other => block.stmts.push(other),
            }
        }
    }
}

fn in_order(mut changes: Vec<(Expr, Expr)>, stmts: &mut Vec<Stmt>) {
    let is_free = |changes: &[(Expr, Expr)], place: usize| {
        let reads = |(_, value): &(Expr, Expr)| {
            variable(&changes[place].0).is_some_and(|name| mentions(value, name) > 0)
        };
        !changes[..place]
            .iter()
            .chain(&changes[place + 1..])
            .any(reads)
    };
    while let Some(place) = (0..changes.len()).find(|&place| is_free(&changes, place)) {
        let (target, value) = changes.remove(place);
        stmts.push(assignment(target, value));
    }
    if !changes.is_empty() {
        let (targets, values) = changes.into_iter().unzip();
        stmts.push(assignment(tuple(targets), tuple(values)));
    }
}

fn assignment(target: Expr, mut value: Expr) -> Stmt {
    let is_target =
        |operand: &Expr| variable(operand).is_some() && variable(operand) == variable(&target);
    if let Expr::Binary(operation) = &mut value
        && let Some((op, commutes)) = compound(operation.op)
    {
        if is_target(&operation.left) {
            return terminated(binary(target, op, take(&mut operation.right)));
        } else if commutes && is_target(&operation.right) {
            return terminated(binary(target, op, take(&mut operation.left)));
        }
    }
    terminated(Expr::Assign(syn::ExprAssign {
        attrs: Vec::new(),
        left: Box::new(target),
        eq_token: Default::default(),
        right: Box::new(value),
    }))
}

/// The assigning form of an operator, and whether its operands may change places.
fn compound(op: BinOp) -> Option<(BinOp, bool)> {
    Some(match op {
        BinOp::Add(_) => (parse_quote!(+=), true),
        BinOp::Sub(_) => (parse_quote!(-=), false),
        BinOp::Mul(_) => (parse_quote!(*=), true),
        BinOp::Div(_) => (parse_quote!(/=), false),
        BinOp::BitAnd(_) => (parse_quote!(&=), true),
        BinOp::BitOr(_) => (parse_quote!(|=), true),
        BinOp::BitXor(_) => (parse_quote!(^=), true),
        _ => return None,
    })
}

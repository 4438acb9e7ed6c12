//! Writes a short temporary into the statement after it, where that changes no order of evaluation.

use super::syntax::{each_word, take, variable, width};
use proc_macro2::Ident;
use quote::quote;
use syn::visit::{self, Visit};
use syn::visit_mut::VisitMut;
use syn::{BinOp, Expr, Pat, Stmt};

/// The widest value that moves.
const WIDEST: usize = 56;
/// The widest call that it moves into.
const WIDEST_CALL: usize = 76;

pub fn substitute(stmts: &mut Vec<Stmt>) {
    let mut kept: Vec<Stmt> = Vec::with_capacity(stmts.len());
    for mut statement in stmts.drain(..) {
        while kept.pop_if(|last| moves(last, &mut statement)).is_some() {}
        kept.push(statement);
    }
    *stmts = kept;
}

fn moves(earlier: &mut Stmt, later: &mut Stmt) -> bool {
    let Stmt::Local(syn::Local {
        attrs,
        pat: Pat::Ident(binder),
        init: Some(init),
        ..
    }) = earlier
    else {
        return false;
    };
    let user = match later {
        Stmt::Local(syn::Local {
            init: Some(init), ..
        }) => &mut *init.expr,
        Stmt::Expr(user, _) => user,
        _ => return false,
    };
    if attrs.is_empty() || binder.mutability.is_some() {
        return false;
    }
    let value = Contents::of(&init.expr);
    let Some(room) = WIDEST.checked_sub(if value.has_blocks {
        usize::MAX
    } else {
        width(&init.expr)
    }) else {
        return false;
    };
    let search = Search {
        name: &binder.ident,
        takes_heap: value.has_heap,
        widest_call: WIDEST_CALL - WIDEST + room,
    };
    let Some(place) = search.first_use(user) else {
        return false;
    };
    let mut value = take(&mut init.expr);
    if let Expr::Macro(predicate) = place {
        super::Unmark.visit_expr_mut(&mut value);
        let pattern = std::mem::take(&mut predicate.mac.tokens)
            .into_iter()
            .skip(1);
        predicate.mac.tokens = quote!(#value #(#pattern)*);
    } else {
        *place = value;
    }
    true
}

/// Whether evaluating it can neither fail nor take long.
pub fn is_calm(expression: &Expr) -> bool {
    let contents = Contents::of(expression);
    !contents.has_blocks && !contents.has_calls
}

#[derive(Default)]
struct Contents {
    has_blocks: bool,
    has_calls: bool,
    has_heap: bool,
}

impl Contents {
    fn of(expression: &Expr) -> Contents {
        let mut contents = Contents::default();
        contents.visit_expr(expression);
        contents
    }
}

impl Visit<'_> for Contents {
    fn visit_expr(&mut self, expression: &Expr) {
        if matches!(expression, Expr::Closure(_)) || super::syntax::has_blocks(expression) {
            self.has_blocks = true;
            return;
        }
        self.has_calls |= matches!(expression, Expr::Call(_));
        self.has_heap |= variable(expression).is_some_and(|name| name == "heap");
        visit::visit_expr(self, expression);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.has_calls |= call.path.is_ident("matches");
        each_word(call.tokens.clone(), &mut |word| {
            self.has_heap |= word == "heap"
        });
    }
}

struct Search<'a> {
    name: &'a Ident,
    takes_heap: bool,
    widest_call: usize,
}

impl Search<'_> {
    /// The temporary's use, if it is certain to be evaluated, and before anything that matters.
    fn first_use<'e>(&self, whole: &'e mut Expr) -> Option<&'e mut Expr> {
        let is_tested = matches!(whole, Expr::Macro(call) if call.mac.path.is_ident("matches")
            && call.mac.tokens.to_string().starts_with(&format!("{} ,", self.name)));
        if is_tested || variable(whole) == Some(self.name) {
            return Some(whole);
        }
        if matches!(whole, Expr::Call(_) | Expr::MethodCall(_))
            && (Contents::of(whole).has_blocks || width(whole) > self.widest_call)
        {
            return None;
        }
        let operands: Vec<&mut Expr> = match whole {
            Expr::Call(call) => call.args.iter_mut().collect(),
            Expr::MethodCall(call) => [&mut *call.receiver]
                .into_iter()
                .chain(&mut call.args)
                .collect(),
            Expr::Binary(syn::ExprBinary {
                left,
                op: BinOp::And(_) | BinOp::Or(_),
                ..
            }) => vec![left],
            Expr::Binary(syn::ExprBinary { left, right, .. }) => vec![left, right],
            Expr::Tuple(tuple) => tuple.elems.iter_mut().collect(),
            Expr::Assign(syn::ExprAssign { right: only, .. })
            | Expr::Cast(syn::ExprCast { expr: only, .. })
            | Expr::Field(syn::ExprField { base: only, .. })
            | Expr::If(syn::ExprIf { cond: only, .. })
            | Expr::Let(syn::ExprLet { expr: only, .. })
            | Expr::Match(syn::ExprMatch { expr: only, .. })
            | Expr::Return(syn::ExprReturn {
                expr: Some(only), ..
            })
            | Expr::Unary(syn::ExprUnary { expr: only, .. }) => vec![only],
            _ => Vec::new(),
        };
        for operand in operands {
            let contents = Contents::of(operand);
            if let Some(place) = self.first_use(operand) {
                return Some(place);
            }
            if contents.has_blocks || contents.has_calls || contents.has_heap && self.takes_heap {
                break;
            }
        }
        None
    }
}

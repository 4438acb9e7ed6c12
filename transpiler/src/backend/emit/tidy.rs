//! Rewrites the emitter's uniform Rust into the forms that a person would write.

use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, ExprIf, ExprMatch, ItemFn, Lit, Member, Pat, Stmt, parse_quote};

pub fn tidy(function: &mut ItemFn) {
    Tidy.visit_item_fn_mut(function);
}

struct Tidy;

impl VisitMut for Tidy {
    fn visit_block_mut(&mut self, block: &mut Block) {
        visit_mut::visit_block_mut(self, block);
        while let Some(inner) = block.stmts.pop_if(
            |last| matches!(last, Stmt::Expr(Expr::Block(inner), None) if inner.label.is_none()),
        ) {
            let Stmt::Expr(Expr::Block(inner), _) = inner else {
                break;
            };
            block.stmts.extend(inner.block.stmts);
        }
        return_directly(block);
        block
            .stmts
            .pop_if(|last| matches!(last, Stmt::Expr(value, None) if is_unit(value)));
        block.stmts.iter_mut().for_each(tidy_statement);
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        *expression = match take(expression) {
            Expr::Paren(inner) => *inner.expr,
            Expr::Block(mut inner)
                if inner.label.is_none()
                    && matches!(inner.block.stmts[..], [Stmt::Expr(_, None)]) =>
            {
                only(&mut inner.block)
            }
            Expr::If(conditional) => tidy_if(conditional),
            Expr::Match(cases) => tidy_match(cases),
            Expr::Return(mut exit) => {
                exit.expr.take_if(|value| is_unit(value));
                exit.into()
            }
            Expr::Break(mut exit) => {
                exit.expr.take_if(|value| is_unit(value));
                exit.into()
            }
            other => other,
        };
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        visit_mut::visit_field_value_mut(self, field);
        if matches!((&field.member, &field.expr), (Member::Named(name), Expr::Path(value)) if value.path.is_ident(name))
        {
            field.colon_token = None;
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        match pattern {
            Pat::TupleStruct(tuple)
                if tuple.elems.len() > 1 && tuple.elems.iter().all(binds_nothing) =>
            {
                tuple.elems = parse_quote_rest()
            }
            Pat::Struct(record) => {
                let (used, unused): (Vec<_>, Vec<_>) = std::mem::take(&mut record.fields)
                    .into_iter()
                    .partition(|field| !binds_nothing(&field.pat));
                record.fields = used.into_iter().collect();
                for field in &mut record.fields {
                    if matches!((&field.member, &*field.pat), (Member::Named(name), Pat::Ident(binding)) if binding.ident == *name)
                    {
                        field.colon_token = None;
                    }
                }
                record.rest = (!unused.is_empty()).then(|| syn::PatRest {
                    attrs: Vec::new(),
                    dot2_token: Default::default(),
                });
            }
            _ => {}
        }
    }
}

fn parse_quote_rest() -> syn::punctuated::Punctuated<Pat, syn::Token![,]> {
    std::iter::once(Pat::Rest(syn::PatRest {
        attrs: Vec::new(),
        dot2_token: Default::default(),
    }))
    .collect()
}

fn take(expression: &mut Expr) -> Expr {
    std::mem::replace(expression, Expr::PLACEHOLDER)
}

/// The expression of a block that holds nothing else.
fn only(block: &mut Block) -> Expr {
    match block.stmts.pop() {
        Some(Stmt::Expr(expression, _)) => expression,
        _ => parse_quote!(()),
    }
}

fn into_block(expression: Expr) -> Block {
    let mut stmts = match expression {
        Expr::Block(inner) if inner.label.is_none() => inner.block.stmts,
        other => vec![Stmt::Expr(other, None)],
    };
    stmts.iter_mut().for_each(tidy_statement);
    Block {
        brace_token: Default::default(),
        stmts,
    }
}

fn is_unit(expression: &Expr) -> bool {
    matches!(expression, Expr::Tuple(tuple) if tuple.elems.is_empty())
}

fn is_empty(expression: &Expr) -> bool {
    matches!(expression, Expr::Block(inner) if inner.block.stmts.is_empty())
}

fn binds_nothing(pattern: &Pat) -> bool {
    match pattern {
        Pat::Tuple(tuple) => tuple.elems.iter().all(binds_nothing),
        other => matches!(other, Pat::Wild(_) | Pat::Rest(_)),
    }
}

/// `let x = e; x` is `e`.
fn return_directly(block: &mut Block) {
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
    if let Some(init) = local
        .init
        .as_mut()
        .filter(|_| !is_unit(value) && rebuilds(&local.pat, value))
    {
        *value = take(&mut init.expr);
        block.stmts.remove(block.stmts.len() - 2);
    }
}

fn rebuilds(pattern: &Pat, value: &Expr) -> bool {
    match (pattern, value) {
        (Pat::Ident(binding), Expr::Path(path)) => path.path.is_ident(&binding.ident),
        (Pat::Tuple(parts), Expr::Tuple(values)) => {
            parts.elems.len() == values.elems.len()
                && parts
                    .elems
                    .iter()
                    .zip(&values.elems)
                    .all(|(part, value)| rebuilds(part, value))
        }
        _ => false,
    }
}

fn tidy_statement(statement: &mut Stmt) {
    match statement {
        Stmt::Local(syn::Local {
            pat,
            init: Some(init),
            ..
        }) if binds_nothing(pat) => {
            let is_unit = matches!(pat, Pat::Tuple(tuple) if tuple.elems.is_empty());
            let is_block = matches!(*init.expr, Expr::If(_) | Expr::Match(_) | Expr::Block(_));
            if is_unit || matches!(*init.expr, Expr::Call(_) | Expr::MethodCall(_)) {
                *statement = Stmt::Expr(take(&mut init.expr), (!is_block).then(Default::default));
            }
        }
        Stmt::Expr(Expr::Return(_) | Expr::Break(_) | Expr::Continue(_), semicolon) => {
            *semicolon = Some(Default::default())
        }
        _ => {}
    }
}

fn boolean(block: &Block) -> Option<bool> {
    match &block.stmts[..] {
        [
            Stmt::Expr(
                Expr::Lit(syn::ExprLit {
                    lit: Lit::Bool(value),
                    ..
                }),
                None,
            ),
        ] => Some(value.value),
        _ => None,
    }
}

fn binary(left: Expr, op: BinOp, right: Expr) -> Expr {
    syn::ExprBinary {
        attrs: Vec::new(),
        left: Box::new(left),
        op,
        right: Box::new(right),
    }
    .into()
}

fn and(left: Expr, right: Expr) -> Expr {
    match right {
        Expr::Binary(right) if matches!(right.op, BinOp::And(_)) => {
            binary(and(left, *right.left), right.op, *right.right)
        }
        right => binary(left, BinOp::And(Default::default()), right),
    }
}

fn or(left: Expr, right: Expr) -> Expr {
    match right {
        Expr::Binary(right) if matches!(right.op, BinOp::Or(_)) => {
            binary(or(left, *right.left), right.op, *right.right)
        }
        right => binary(left, BinOp::Or(Default::default()), right),
    }
}

/// Orderings are not flipped: they may be of floats.
fn not(condition: Expr) -> Expr {
    match condition {
        Expr::Binary(test) if matches!(test.op, BinOp::Eq(_)) => {
            binary(*test.left, BinOp::Ne(Default::default()), *test.right)
        }
        Expr::Binary(test) if matches!(test.op, BinOp::Ne(_)) => {
            binary(*test.left, BinOp::Eq(Default::default()), *test.right)
        }
        Expr::Unary(negation) if matches!(negation.op, syn::UnOp::Not(_)) => *negation.expr,
        other => syn::ExprUnary {
            attrs: Vec::new(),
            op: syn::UnOp::Not(Default::default()),
            expr: Box::new(other),
        }
        .into(),
    }
}

fn conditional(condition: Expr, then_branch: Block, otherwise: Block) -> Expr {
    let (mut condition, mut then_branch, mut otherwise) = (condition, then_branch, otherwise);
    let else_branch = match &otherwise.stmts[..] {
        [] => None,
        [Stmt::Expr(Expr::If(_), None)] => Some(only(&mut otherwise)),
        _ => Some(
            syn::ExprBlock {
                attrs: Vec::new(),
                label: None,
                block: otherwise,
            }
            .into(),
        ),
    };
    if let (
        None,
        [
            Stmt::Expr(
                Expr::If(
                    inner @ ExprIf {
                        else_branch: None, ..
                    },
                ),
                None,
            ),
        ],
    ) = (&else_branch, &mut then_branch.stmts[..])
    {
        condition = and(condition, take(&mut inner.cond));
        then_branch = Block {
            stmts: std::mem::take(&mut inner.then_branch.stmts),
            ..inner.then_branch
        };
    }
    let else_branch = else_branch.map(|branch| (Default::default(), Box::new(branch)));
    ExprIf {
        attrs: Vec::new(),
        if_token: Default::default(),
        cond: Box::new(condition),
        then_branch,
        else_branch,
    }
    .into()
}

fn tidy_if(
    ExprIf {
        cond,
        then_branch: mut yes,
        else_branch,
        ..
    }: ExprIf,
) -> Expr {
    let mut no = into_block(else_branch.map_or_else(|| parse_quote!({}), |(_, branch)| *branch));
    let is_simple = |block: &Block| matches!(&block.stmts[..], [Stmt::Expr(value, None)] if !matches!(value, Expr::If(_) | Expr::Match(_) | Expr::Block(_) | Expr::Loop(_)));
    match (boolean(&yes), boolean(&no)) {
        (Some(true), Some(false)) => *cond,
        (Some(false), Some(true)) => not(*cond),
        (Some(true), None) if is_simple(&no) => or(*cond, only(&mut no)),
        (None, Some(false)) if is_simple(&yes) => and(*cond, only(&mut yes)),
        _ if yes.stmts.is_empty() && !no.stmts.is_empty() => conditional(not(*cond), no, yes),
        _ => conditional(*cond, yes, no),
    }
}

fn tidy_match(mut cases: ExprMatch) -> Expr {
    for arm in &mut cases.arms {
        if let Expr::Block(body) = &mut *arm.body
            && body.label.is_none()
            && matches!(
                body.block.stmts[..],
                [Stmt::Expr(
                    Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Assign(_),
                    _
                )]
            )
        {
            *arm.body = only(&mut body.block);
        }
        arm.comma = Some(Default::default());
    }
    let kept = match &cases.arms[..] {
        [_, second] if is_empty(&second.body) => 0,
        [first, second] if is_empty(&first.body) && !matches!(second.pat, Pat::Wild(_)) => 1,
        _ => return cases.into(),
    };
    let arm = cases.arms.swap_remove(kept);
    let test = syn::ExprLet {
        attrs: Vec::new(),
        let_token: Default::default(),
        pat: Box::new(arm.pat),
        eq_token: Default::default(),
        expr: cases.expr,
    };
    conditional(
        test.into(),
        into_block(*arm.body),
        into_block(parse_quote!({})),
    )
}

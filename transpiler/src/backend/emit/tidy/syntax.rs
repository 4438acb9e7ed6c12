//! Building Rust syntax without printing and parsing it again, and questions about it.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{BinOp, Block, Expr, ExprIf, Lit, Pat, Stmt, parse_quote};

pub fn take(expression: &mut Expr) -> Expr {
    std::mem::replace(expression, Expr::PLACEHOLDER)
}

pub fn block(stmts: Vec<Stmt>) -> Block {
    Block {
        brace_token: Default::default(),
        stmts,
    }
}

pub fn braced(stmts: Vec<Stmt>) -> Expr {
    Expr::Block(syn::ExprBlock {
        attrs: Vec::new(),
        label: None,
        block: block(stmts),
    })
}

/// The statements of a block that would do what the expression does.
pub fn statements(expression: Expr) -> Vec<Stmt> {
    match expression {
        Expr::Block(inner) if inner.label.is_none() => inner.block.stmts,
        other if is_unit(&other) => Vec::new(),
        other @ (Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Assign(_)) => {
            vec![terminated(other)]
        }
        other => vec![Stmt::Expr(other, None)],
    }
}

/// The inverse of [`statements`].
pub fn expression(mut stmts: Vec<Stmt>) -> Expr {
    match &mut stmts[..] {
        [Stmt::Expr(only, None)] => take(only),
        [Stmt::Expr(only @ (Expr::Return(_) | Expr::Break(_) | Expr::Continue(_)), _)] => {
            take(only)
        }
        _ => braced(stmts),
    }
}

/// The expression as a statement that others may follow.
pub fn terminated(expression: Expr) -> Stmt {
    let semicolon = (!has_blocks(&expression)).then(Default::default);
    Stmt::Expr(expression, semicolon)
}

/// `let pattern = value;`, or `let pattern = value else { .. };`.
pub fn binding(pattern: Pat, value: Expr, otherwise: Option<Vec<Stmt>>) -> Stmt {
    Stmt::Local(syn::Local {
        attrs: Vec::new(),
        let_token: Default::default(),
        pat: pattern,
        init: Some(syn::LocalInit {
            eq_token: Default::default(),
            expr: Box::new(value),
            diverge: otherwise.map(|stmts| (Default::default(), Box::new(braced(stmts)))),
        }),
        semi_token: Default::default(),
    })
}

/// The condition `let pattern = value`.
pub fn test(pattern: Pat, value: Expr) -> Expr {
    Expr::Let(syn::ExprLet {
        attrs: Vec::new(),
        let_token: Default::default(),
        pat: Box::new(pattern),
        eq_token: Default::default(),
        expr: Box::new(value),
    })
}

pub fn conditional(condition: Expr, yes: Vec<Stmt>, no: Vec<Stmt>) -> Expr {
    let otherwise = match &no[..] {
        [] => None,
        [Stmt::Expr(Expr::If(_), None)] => Some(expression(no)),
        _ => Some(braced(no)),
    };
    Expr::If(ExprIf {
        attrs: Vec::new(),
        if_token: Default::default(),
        cond: Box::new(condition),
        then_branch: block(yes),
        else_branch: otherwise.map(|branch| (Default::default(), Box::new(branch))),
    })
}

/// The inverse of [`conditional`].
pub fn parts(conditional: ExprIf) -> (Expr, Vec<Stmt>, Vec<Stmt>) {
    let no = conditional.else_branch.map(|(_, no)| statements(*no));
    let yes = conditional.then_branch.stmts;
    (*conditional.cond, yes, no.unwrap_or_default())
}

pub fn otherwise(conditional: &ExprIf) -> Option<&Expr> {
    conditional.else_branch.as_ref().map(|(_, no)| &**no)
}

pub fn binary(left: Expr, op: BinOp, right: Expr) -> Expr {
    Expr::Binary(syn::ExprBinary {
        attrs: Vec::new(),
        left: Box::new(left),
        op,
        right: Box::new(right),
    })
}

pub fn and(left: Expr, right: Expr) -> Expr {
    binary(left, BinOp::And(Default::default()), right)
}

pub fn or(left: Expr, right: Expr) -> Expr {
    binary(left, BinOp::Or(Default::default()), right)
}

pub fn not(condition: Expr) -> Expr {
    Expr::Unary(syn::ExprUnary {
        attrs: Vec::new(),
        op: syn::UnOp::Not(Default::default()),
        expr: Box::new(condition),
    })
}

pub fn returning(value: Expr) -> Expr {
    Expr::Return(syn::ExprReturn {
        attrs: Vec::new(),
        return_token: Default::default(),
        expr: Some(Box::new(value)),
    })
}

/// No items, one, or a tuple of them.
pub fn tuple(mut items: Vec<Expr>) -> Expr {
    if let [only] = &mut items[..] {
        return take(only);
    }
    let mut tuple: syn::ExprTuple = parse_quote!(());
    tuple.elems.extend(items);
    tuple.into()
}

pub fn variable(expression: &Expr) -> Option<&Ident> {
    match expression {
        Expr::Path(path) => path.path.get_ident(),
        _ => None,
    }
}

pub fn boolean(expression: &Expr) -> Option<bool> {
    match expression {
        Expr::Lit(syn::ExprLit {
            lit: Lit::Bool(value),
            ..
        }) => Some(value.value),
        _ => None,
    }
}

pub fn is_unit(expression: &Expr) -> bool {
    matches!(expression, Expr::Tuple(tuple) if tuple.elems.is_empty())
}

pub fn is_empty(expression: &Expr) -> bool {
    is_unit(expression) || matches!(expression, Expr::Block(inner) if inner.block.stmts.is_empty())
}

pub fn has_blocks(expression: &Expr) -> bool {
    matches!(
        expression,
        Expr::If(_) | Expr::Match(_) | Expr::Block(_) | Expr::Loop(_) | Expr::While(_)
    )
}

pub fn is_wild(pattern: &Pat) -> bool {
    match pattern {
        Pat::Tuple(tuple) => tuple.elems.iter().all(is_wild),
        other => matches!(other, Pat::Wild(_) | Pat::Rest(_)),
    }
}

pub fn binders(pattern: &Pat) -> Vec<Ident> {
    let mut found = Binders::default();
    found.visit_pat(pattern);
    found.0
}

#[derive(Default)]
pub struct Binders(pub Vec<Ident>);

impl Visit<'_> for Binders {
    fn visit_pat_ident(&mut self, binder: &syn::PatIdent) {
        self.0.push(binder.ident.clone());
    }
}

/// Whether control never reaches the end of these statements.
pub fn diverges(stmts: &[Stmt]) -> bool {
    matches!(stmts.last(), Some(Stmt::Expr(last, _)) if never_gives(last))
}

pub fn never_gives(expression: &Expr) -> bool {
    match expression {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Loop(_) => true,
        Expr::Call(call) => matches!(&*call.func, Expr::Path(callee)
            if callee.path.segments.iter().map(|segment| &segment.ident).eq(["rt", "fail"])),
        Expr::Block(inner) => inner.label.is_none() && diverges(&inner.block.stmts),
        Expr::If(conditional) => {
            diverges(&conditional.then_branch.stmts)
                && otherwise(conditional).is_some_and(never_gives)
        }
        Expr::Match(cases) => cases.arms.iter().all(|arm| never_gives(&arm.body)),
        _ => false,
    }
}

/// Depths beyond this are not told apart.
const DEEP: usize = 3;

/// How deep branches and closures nest in some code, up to [`DEEP`].
#[derive(Default)]
struct Depth {
    current: usize,
    deepest: usize,
}

impl Visit<'_> for Depth {
    fn visit_expr(&mut self, expression: &Expr) {
        let step = match expression {
            _ if self.deepest == DEEP => return,
            Expr::Block(inner) => inner.label.is_some(),
            Expr::Closure(closure) => matches!(*closure.body, Expr::Block(_)),
            other => has_blocks(other),
        };
        self.current += usize::from(step);
        self.deepest = self.deepest.max(self.current);
        visit::visit_expr(self, expression);
        self.current -= usize::from(step);
    }
}

pub fn depth(stmts: &[Stmt]) -> usize {
    let mut depth = Depth::default();
    stmts.iter().for_each(|stmt| depth.visit_stmt(stmt));
    depth.deepest
}

pub fn depth_of(expression: &Expr) -> usize {
    let mut depth = Depth::default();
    depth.visit_expr(expression);
    depth.deepest
}

pub fn text(code: &impl ToTokens) -> String {
    code.to_token_stream().to_string()
}

/// About how many columns the code takes on one line.
pub fn width(code: &impl ToTokens) -> usize {
    let text = text(code);
    text.len() - text.matches(' ').count() + text.matches(',').count()
}

/// The text of a branch, whether it is written with braces or without. Deep ones have none, to keep comparing linear.
pub fn gist(stmts: &[Stmt]) -> Option<String> {
    let words = || stmts.iter().map(text).collect::<String>();
    (depth(stmts) < DEEP).then(|| words().trim_end_matches([' ', ';']).to_owned())
}

pub fn gist_of(branch: &Expr) -> Option<String> {
    match branch {
        Expr::Block(inner) if inner.label.is_none() => gist(&inner.block.stmts),
        other => (depth_of(other) < DEEP).then(|| text(other)),
    }
}

pub fn each_word(tokens: TokenStream, visit: &mut impl FnMut(&Ident)) {
    for token in tokens {
        match token {
            TokenTree::Ident(word) => visit(&word),
            TokenTree::Group(group) => each_word(group.stream(), visit),
            _ => {}
        }
    }
}

struct Mentions<'a>(&'a Ident, usize);

impl Visit<'_> for Mentions<'_> {
    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        self.1 += usize::from(path.path.get_ident() == Some(self.0));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        each_word(call.tokens.clone(), &mut |word| {
            self.1 += usize::from(word == self.0)
        });
    }
}

/// How often an expression uses a variable.
pub fn mentions(expression: &Expr, name: &Ident) -> usize {
    let mut mentions = Mentions(name, 0);
    mentions.visit_expr(expression);
    mentions.1
}

//! Keeps the main path at the margin: early exits, `let`-`else` and `while`.

use super::conditions::has_opposite;
use super::syntax::{
    binders, binding, conditional, depth, depth_of, diverges, expression, is_wild, mentions,
    never_gives, not, otherwise, parts, returning, statements, take, terminated, test, variable,
    width,
};
use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Arm, Block, Expr, ExprIf, ExprLoop, ExprMatch, FnArg, ItemFn, Pat, Stmt, parse_quote};

/// A main path that nests this deep is worth an explicit `return` in the short paths beside it.
const WORTH_AN_EXIT: usize = 2;

/// The widest exit that is put before the path that the author put first.
const BRIEF: usize = 80;

pub fn flatten(function: &mut ItemFn) {
    let changing = function.sig.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(binder) if binder.mutability.is_some() => Some(binder.ident.clone()),
            _ => None,
        },
        FnArg::Receiver(_) => None,
    });
    let changing = changing.collect();
    Flatten { changing }.block(&mut function.block.stmts, End::Result);
}

/// What happens at the end of a block.
#[derive(Clone, Copy, PartialEq)]
enum End {
    /// Its function or closure returns.
    Result,
    /// Its loop goes round.
    Round,
    Other,
}

struct Flatten {
    /// The parameters that a loop assigns to.
    changing: Vec<Ident>,
}

impl VisitMut for Flatten {
    fn visit_block_mut(&mut self, block: &mut Block) {
        self.block(&mut block.stmts, End::Other);
    }

    fn visit_expr_mut(&mut self, whole: &mut Expr) {
        match whole {
            Expr::Closure(closure) => self.branch(&mut closure.body, End::Result),
            Expr::If(_) | Expr::Match(_) => self.branches(whole, End::Other),
            _ => visit_mut::visit_expr_mut(self, whole),
        }
    }
}

impl Flatten {
    fn branch(&mut self, body: &mut Expr, end: End) {
        let mut stmts = statements(take(body));
        self.block(&mut stmts, end);
        *body = expression(stmts);
    }

    fn block(&mut self, stmts: &mut Vec<Stmt>, end: End) {
        let mut rest = std::mem::take(stmts);
        while let Some(mut last) = rest.pop() {
            rest.iter_mut().for_each(|stmt| self.visit_stmt_mut(stmt));
            stmts.append(&mut rest);
            (last, rest) = match last {
                Stmt::Expr(Expr::Loop(rounds), _) => self.rounds(rounds),
                Stmt::Expr(Expr::Return(exit), _) if end == End::Result => {
                    rest.extend(exit.expr.map(|value| Stmt::Expr(*value, None)));
                    continue;
                }
                Stmt::Expr(whole, semicolon) => match peel(whole, end) {
                    Ok((mut guard, main)) => {
                        self.visit_stmt_mut(&mut guard);
                        (guard, main)
                    }
                    Err(mut whole) => {
                        self.branches(&mut whole, end);
                        (Stmt::Expr(*whole, semicolon), Vec::new())
                    }
                },
                mut other => {
                    self.visit_stmt_mut(&mut other);
                    (other, Vec::new())
                }
            };
            stmts.push(last);
        }
    }

    fn branches(&mut self, whole: &mut Expr, end: End) {
        match whole {
            Expr::If(conditional) => {
                self.visit_expr_mut(&mut conditional.cond);
                self.block(&mut conditional.then_branch.stmts, end);
                match conditional.else_branch.as_mut().map(|(_, no)| &mut **no) {
                    Some(Expr::Block(no)) => self.block(&mut no.block.stmts, end),
                    Some(chain) => self.branches(chain, end),
                    None => {}
                }
            }
            Expr::Match(cases) => {
                self.visit_expr_mut(&mut cases.expr);
                (cases.arms.iter_mut()).for_each(|arm| self.branch(&mut arm.body, end));
            }
            other => self.visit_expr_mut(other),
        }
    }

    /// A loop that starts with its exit becomes a `while`, and the statements after it.
    fn rounds(&mut self, mut rounds: ExprLoop) -> (Stmt, Vec<Stmt>) {
        let body = &mut rounds.body.stmts;
        self.block(body, End::Round);
        let changes = |test: &Expr| self.changing.iter().any(|name| mentions(test, name) > 0);
        let only_leaves = |stmts: &[Stmt]| diverges(stmts) && !goes_round(stmts);
        let (condition, after) = match body.first_mut() {
            Some(Stmt::Expr(Expr::If(guard), None))
                if guard.else_branch.is_none()
                    && only_leaves(&guard.then_branch.stmts)
                    && has_opposite(&guard.cond)
                    && changes(&guard.cond) =>
            {
                let after = std::mem::take(&mut guard.then_branch.stmts);
                (not(take(&mut guard.cond)), after)
            }
            Some(Stmt::Local(syn::Local {
                pat,
                init:
                    Some(syn::LocalInit {
                        expr,
                        diverge: Some((_, exit)),
                        ..
                    }),
                ..
            })) if matches!(&**exit, Expr::Block(exit) if only_leaves(&exit.block.stmts)) => {
                (test(pat.clone(), take(expr)), statements(take(exit)))
            }
            _ => return (terminated(rounds.into()), Vec::new()),
        };
        body.remove(0);
        let whole = Expr::While(syn::ExprWhile {
            attrs: Vec::new(),
            label: rounds.label,
            while_token: Default::default(),
            cond: Box::new(condition),
            body: rounds.body,
        });
        (terminated(whole), after)
    }
}

fn goes_round(stmts: &[Stmt]) -> bool {
    struct Search(bool);
    impl syn::visit::Visit<'_> for Search {
        fn visit_expr_continue(&mut self, _: &syn::ExprContinue) {
            self.0 = true;
        }
    }
    let mut search = Search(false);
    (stmts.iter()).for_each(|stmt| syn::visit::Visit::visit_stmt(&mut search, stmt));
    search.0
}

/// A statement that deals with the short paths, and the main path; or else the expression as it was.
type Peeled = Result<(Stmt, Vec<Stmt>), Box<Expr>>;

fn peel(whole: Expr, end: End) -> Peeled {
    match whole {
        Expr::If(conditional) if conditional.else_branch.is_some() => peel_if(conditional, end),
        Expr::Match(cases) if cases.arms.len() == 2 => peel_match(cases, end),
        other => Err(other.into()),
    }
}

fn peel_if(whole: ExprIf, end: End) -> Peeled {
    let (mut last, mut links) = (&whole, 1);
    while let Some(Expr::If(next)) = otherwise(last) {
        (last, links) = (next, links + 1);
    }
    let (first_depth, last_depth) = (
        depth(&whole.then_branch.stmts),
        otherwise(last).map_or(0, depth_of),
    );
    let (first_leaves, last_leaves) = (
        diverges(&whole.then_branch.stmts),
        otherwise(last).is_some_and(never_gives),
    );
    let is_short =
        |depth: usize, beside: usize| end != End::Other && beside >= depth + WORTH_AN_EXIT;
    let may_invert = links == 1 && has_opposite(&whole.cond);
    let is_brief = last_depth == 0 && otherwise(last).is_some_and(|exit| width(exit) <= BRIEF);
    let inverts =
        if may_invert && last_leaves && (last_depth < first_depth || !first_leaves && is_brief) {
            true
        } else if first_leaves
            || is_short(first_depth, last_depth)
            || is_handover(&whole.cond) && end != End::Other
        {
            false
        } else if may_invert && is_short(last_depth, first_depth) {
            true
        } else {
            return Err(Box::new(whole.into()));
        };
    let (mut condition, mut short, mut main) = parts(whole);
    if inverts {
        (condition, short, main) = (not(condition), main, short);
    }
    Ok((
        terminated(conditional(condition, leaving(short, end), Vec::new())),
        main,
    ))
}

/// The test with which a forking function hands over to its twin.
fn is_handover(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(either) => is_handover(&either.left),
        Expr::MethodCall(call) => variable(&call.receiver).is_some_and(|name| name == "budget"),
        _ => false,
    }
}

fn peel_match(mut cases: ExprMatch, end: End) -> Peeled {
    let is_main = |main: &Arm, short: &Arm| {
        let (main_depth, short_depth) = (depth_of(&main.body), depth_of(&short.body));
        let is_long = main_depth > 0
            || matches!(&*main.body, Expr::Block(body) if body.block.stmts.len() > 1);
        let is_worth_it = if !binders(&short.pat).is_empty() {
            main_depth > short_depth + WORTH_AN_EXIT
                && (end != End::Other || never_gives(&short.body))
        } else if never_gives(&short.body) {
            is_long && short_depth <= main_depth || end == End::Round && !never_gives(&main.body)
        } else {
            end != End::Other && main_depth >= short_depth + WORTH_AN_EXIT
        };
        is_worth_it
            && !is_wild(&main.pat)
            && !matches!(main.pat, Pat::Or(_))
            && main.guard.is_none()
            && short.guard.is_none()
    };
    let Some(place) = (0..2).find(|&place| is_main(&cases.arms[place], &cases.arms[1 - place]))
    else {
        return Err(Box::new(cases.into()));
    };
    let main = statements(take(&mut cases.arms[place].body));
    let exit = leaving(statements(take(&mut cases.arms[1 - place].body)), end);
    let [kept, other] = [place, 1 - place].map(|place| cases.arms[place].pat.clone());
    let names = binders(&kept);
    let guard = if binders(&other).is_empty() {
        binding(kept, *cases.expr, Some(exit))
    } else if names.is_empty() {
        terminated(conditional(test(other, *cases.expr), exit, Vec::new()))
    } else {
        let names =
            super::super::types::tuple(names.iter().map(|name| quote::quote!(#name)).collect());
        *cases.arms[place].body = parse_quote!(#names);
        *cases.arms[1 - place].body = expression(exit);
        binding(parse_quote!(#names), cases.into(), None)
    };
    Ok((guard, main))
}

/// The same statements, ending in the exit that `end` stood for.
fn leaving(mut stmts: Vec<Stmt>, end: End) -> Vec<Stmt> {
    let is_done = diverges(&stmts);
    let last = stmts.pop_if(|last| matches!(last, Stmt::Expr(_, None)));
    let last = last.map(|last| expression(vec![last]));
    match last {
        _ if is_done => stmts.extend(last.map(terminated)),
        Some(Expr::If(whole)) if end == End::Result && whole.else_branch.is_some() => {
            let (condition, yes, no) = parts(whole);
            stmts.push(terminated(conditional(
                condition,
                leaving(yes, end),
                leaving(no, end),
            )));
        }
        Some(Expr::Match(mut cases)) if end == End::Result => {
            for arm in &mut cases.arms {
                *arm.body = expression(leaving(statements(take(&mut arm.body)), end));
            }
            stmts.push(terminated(cases.into()));
        }
        Some(value) if end == End::Result && !matches!(value, Expr::If(_)) => {
            stmts.push(terminated(returning(value)));
        }
        _ => {
            stmts.extend(last.map(terminated));
            stmts.push(if end == End::Round {
                parse_quote!(continue;)
            } else {
                parse_quote!(return;)
            });
        }
    }
    stmts
}

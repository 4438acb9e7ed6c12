//! `if` and `match`: operators for those that give booleans, and one copy of branches that are alike.

use super::conditions::{constant, has_pattern};
use super::simplify::discard;
use super::syntax::{
    and, binders, boolean, braced, conditional, expression, gist, gist_of, has_blocks, is_empty,
    is_wild, mentions, never_gives, not, or, otherwise, parts, returning, statements, take, test,
    variable,
};
use proc_macro2::{Ident, Literal};
use rustc_hash::FxHashMap;
use syn::visit_mut::{self, VisitMut};
use syn::{Arm, BinOp, Expr, ExprIf, ExprMatch, Lit, Pat, Stmt, parse_quote};

pub fn simplify_if(whole: ExprIf) -> Expr {
    let (mut condition, mut yes, mut no) = parts(whole);
    if yes.is_empty() && no.is_empty() {
        return braced(vec![discard(condition)]);
    }
    match (given(&yes), given(&no), returned(&yes), returned(&no)) {
        (Some(true), Some(false), ..) => return condition,
        (Some(false), Some(true), ..) => return not(condition),
        (.., Some(true), Some(false)) => return returning(condition),
        (.., Some(false), Some(true)) => return returning(not(condition)),
        (Some(true), None, ..) if is_operand(&no) => return or(condition, expression(no)),
        (Some(false), None, ..) if is_operand(&no) => return and(not(condition), expression(no)),
        (None, Some(false), ..) if is_operand(&yes) => return and(condition, expression(yes)),
        (None, Some(true), ..) if is_operand(&yes) => return or(not(condition), expression(yes)),
        _ if yes.is_empty() => (condition, yes, no) = (not(condition), no, yes),
        _ => {}
    }
    if let [Stmt::Expr(Expr::If(inner), None)] = &yes[..]
        && falls_to(inner, gist(&no).as_deref())
        && let Expr::If(inner) = expression(std::mem::take(&mut yes))
    {
        condition = and(condition, *inner.cond);
        yes = inner.then_branch.stmts;
    }
    if let [Stmt::Expr(Expr::If(next), None)] = &no[..]
        && !has_pattern(&condition)
        && !has_pattern(&next.cond)
        && gist(&yes).is_some_and(|own| Some(own) == gist(&next.then_branch.stmts))
        && let Expr::If(next) = expression(std::mem::take(&mut no))
    {
        let (second, _, rest) = parts(next);
        (condition, no) = (or(condition, second), rest);
    }
    conditional(condition, yes, no)
}

fn given(stmts: &[Stmt]) -> Option<bool> {
    match stmts {
        [Stmt::Expr(value, None)] => boolean(value),
        _ => None,
    }
}

fn returned(stmts: &[Stmt]) -> Option<bool> {
    match stmts {
        [Stmt::Expr(Expr::Return(exit), _)] => boolean(exit.expr.as_ref()?),
        _ => None,
    }
}

fn is_operand(stmts: &[Stmt]) -> bool {
    matches!(stmts, [Stmt::Expr(value, None)] if !has_blocks(value) && !never_gives(value))
}

/// Whether the `else` of this `if` is the code whose gist is `fallback`.
pub fn falls_to(conditional: &ExprIf, fallback: Option<&str>) -> bool {
    let own = || otherwise(conditional).map_or(Some(String::new()), gist_of);
    fallback.is_some() && own().as_deref() == fallback
}

/// No two arms of the emitter's matches overlap, but for a last wildcard.
pub fn simplify_match(mut cases: ExprMatch) -> Expr {
    let fallback = cases.arms.last().filter(|arm| is_wild(&arm.pat));
    if let Some(fallback) = fallback.and_then(|arm| gist_of(&arm.body)) {
        cases.arms.retain_mut(|arm| {
            while absorb_test(arm, &fallback) {}
            is_wild(&arm.pat) || !is_bare(arm) || gist_of(&arm.body).as_ref() != Some(&fallback)
        });
    }
    cases.arms = merged(cases.arms);
    if let Some(predicate) = as_predicate(&cases) {
        return predicate;
    }
    let is_idle = |arm: &Arm| is_empty(&arm.body) && arm.guard.is_none();
    let kept = match &mut cases.arms[..] {
        [] => return cases.into(),
        [only] => {
            let mut stmts = statements(take(&mut only.body));
            stmts.insert(0, discard(*cases.expr));
            return braced(stmts);
        }
        [first, second] if is_idle(second) && (is_wild(&second.pat) || first.guard.is_none()) => 0,
        [first, second] if is_idle(first) && !is_wild(&second.pat) => 1,
        _ => return cases.into(),
    };
    let arm = cases.arms.swap_remove(kept);
    let mut condition = test(arm.pat, *cases.expr);
    if let Some((_, guard)) = arm.guard {
        condition = and(condition, *guard);
    }
    let mut body = statements(*arm.body);
    if let [Stmt::Expr(Expr::If(inner), None)] = &mut body[..]
        && inner.else_branch.is_none()
    {
        condition = and(condition, take(&mut inner.cond));
        body = std::mem::take(&mut inner.then_branch.stmts);
    }
    conditional(condition, body, Vec::new())
}

fn is_bare(arm: &Arm) -> bool {
    arm.guard.is_none() && binders(&arm.pat).is_empty()
}

/// Moves into an arm's pattern or guard a test that on failure does what the wildcard does.
fn absorb_test(arm: &mut Arm, fallback: &str) -> bool {
    if arm.guard.is_some() || is_wild(&arm.pat) {
        return false;
    }
    if let Some((name, pattern)) = tested(&arm.body, fallback)
        && binders(&arm.pat).contains(&name)
        && mentions(&arm.body, &name) == 1
    {
        Refine(name, pattern).visit_pat_mut(&mut arm.pat);
        *arm.body = match take(&mut arm.body) {
            Expr::Match(mut inner) => {
                let kept = inner.arms.swap_remove(0);
                arm.guard = kept.guard;
                *kept.body
            }
            Expr::If(inner) => expression(inner.then_branch.stmts),
            other => other,
        };
        return true;
    }
    if let Expr::If(inner) = &mut *arm.body
        && falls_to(inner, Some(fallback))
        && !has_pattern(&inner.cond)
    {
        arm.guard = Some((Default::default(), Box::new(take(&mut inner.cond))));
        *arm.body = expression(std::mem::take(&mut inner.then_branch.stmts));
    }
    false
}

/// The variable that a body does nothing but test, and the pattern that passes.
fn tested(body: &Expr, fallback: &str) -> Option<(Ident, Pat)> {
    let (subject, pattern) = match body {
        Expr::Match(inner) => match &inner.arms[..] {
            [first, last] if is_wild(&last.pat) && gist_of(&last.body)? == fallback => {
                (&inner.expr, first.pat.clone())
            }
            _ => return None,
        },
        Expr::If(inner) if falls_to(inner, Some(fallback)) => match &*inner.cond {
            Expr::Let(test) => (&test.expr, (*test.pat).clone()),
            Expr::Binary(test)
                if matches!(test.op, BinOp::Eq(_)) && constant(&test.right).is_some() =>
            {
                let value = &test.right;
                (&test.left, parse_quote!(#value))
            }
            _ => return None,
        },
        _ => return None,
    };
    Some((variable(subject)?.clone(), pattern))
}

/// Puts a pattern in the place of a variable.
struct Refine(Ident, Pat);

impl VisitMut for Refine {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        if matches!(pattern, Pat::Ident(binder) if binder.ident == self.0) {
            *pattern = self.1.clone();
        } else {
            visit_mut::visit_pat_mut(self, pattern);
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        self.visit_pat_mut(&mut field.pat);
        if !matches!(*field.pat, Pat::Ident(_)) {
            field.colon_token = Some(Default::default());
        }
    }
}

/// Arms that bind nothing and do the same become one.
fn merged(arms: Vec<Arm>) -> Vec<Arm> {
    let mut places: FxHashMap<String, usize> = FxHashMap::default();
    let mut groups: Vec<(Arm, Vec<Pat>)> = Vec::new();
    for mut arm in arms {
        arm.comma = Some(Default::default());
        let may_merge = is_bare(&arm) && !is_wild(&arm.pat);
        let key = may_merge.then(|| gist_of(&arm.body)).flatten();
        match key.map(|key| *places.entry(key).or_insert(groups.len())) {
            Some(place) if place < groups.len() => groups[place].1.push(arm.pat),
            _ => {
                let own = vec![arm.pat.clone()];
                groups.push((arm, own));
            }
        }
    }
    let join = |(arm, patterns): (Arm, Vec<Pat>)| Arm {
        pat: alternatives(patterns),
        ..arm
    };
    groups.into_iter().map(join).collect()
}

fn alternatives(mut patterns: Vec<Pat>) -> Pat {
    let number = |pattern: &Pat| match pattern {
        Pat::Lit(syn::PatLit {
            lit: Lit::Int(number),
            ..
        }) => number.base10_parse::<i128>().ok(),
        _ => None,
    };
    let mut numbers: Vec<i128> = patterns
        .iter()
        .map(number)
        .collect::<Option<_>>()
        .unwrap_or_default();
    numbers.sort_unstable();
    match numbers[..] {
        [first, _, .., last] if last - first + 1 == numbers.len() as i128 => {
            let [first, last] = [first, last].map(Literal::i128_unsuffixed);
            parse_quote!(#first..=#last)
        }
        _ if patterns.len() == 1 => patterns.swap_remove(0),
        _ => parse_quote!(#(#patterns)|*),
    }
}

/// `matches!`, for a match that only tells one of its arms from the other.
fn as_predicate(cases: &ExprMatch) -> Option<Expr> {
    let [first, second] = &cases.arms[..] else {
        return None;
    };
    let returns = [first, second]
        .iter()
        .all(|arm| matches!(*arm.body, Expr::Return(_)));
    let answer = |arm: &Arm| match &*arm.body {
        Expr::Return(exit) if returns => boolean(exit.expr.as_ref()?),
        other => boolean(other),
    };
    let (passes, fails) = (answer(first)?, answer(second)?);
    let (arm, passes) = match passes {
        _ if passes == fails || first.guard.is_some() => return None,
        false if !is_wild(&second.pat) => (second, true),
        _ => (first, passes),
    };
    let (mut subject, pattern) = ((*cases.expr).clone(), &arm.pat);
    super::Unmark.visit_expr_mut(&mut subject);
    let predicate = parse_quote!(matches!(#subject, #pattern));
    let predicate = if passes { predicate } else { not(predicate) };
    Some(if returns {
        returning(predicate)
    } else {
        predicate
    })
}

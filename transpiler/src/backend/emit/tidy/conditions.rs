//! Conditions in their usual form: negations pushed inwards, no needless parentheses, bounds as ranges.

use super::syntax::{binary, boolean, not, take, text, variable};
use super::temporaries::is_calm;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprBinary, ItemFn, Lit, UnOp, parse_quote};

pub fn normalise(function: &mut ItemFn) {
    Normalise.visit_item_fn_mut(function);
}

struct Normalise;

impl VisitMut for Normalise {
    fn visit_expr_mut(&mut self, whole: &mut Expr) {
        if let Expr::Unary(negation) = whole
            && matches!(negation.op, UnOp::Not(_))
        {
            *whole = negated(take(&mut negation.expr));
        }
        visit_mut::visit_expr_mut(self, whole);
        if let Expr::Unary(outer) = whole
            && let (UnOp::Neg(_), Expr::Unary(inner)) = (outer.op, &mut *outer.expr)
            && matches!(inner.op, UnOp::Neg(_))
        {
            *whole = take(&mut inner.expr);
        }
        let Expr::Binary(operation) = whole else {
            return;
        };
        // The Gibbon dialect evaluates both sides, which shows only if the second calls something.
        if is_condition(&operation.right) && is_calm(&operation.right) {
            match operation.op {
                BinOp::BitAnd(_) => operation.op = parse_quote!(&&),
                BinOp::BitOr(_) => operation.op = parse_quote!(||),
                _ => {}
            }
        }
        let op = operation.op;
        if is_lazy(op) {
            let mut terms = Vec::new();
            gather(take(whole), op, &mut terms);
            let chain = terms
                .into_iter()
                .reduce(|left, right| binary(left, op, right));
            *whole = chain.expect("an operator has operands");
        } else if let (BinOp::Eq(_) | BinOp::Ne(_), Some(value)) = (op, boolean(&operation.right)) {
            let operand = take(&mut operation.left);
            *whole = if value == matches!(op, BinOp::Eq(_)) {
                operand
            } else {
                negated(operand)
            };
        }
    }
}

pub fn is_lazy(op: BinOp) -> bool {
    matches!(op, BinOp::And(_) | BinOp::Or(_))
}

pub fn is_comparison(op: BinOp) -> bool {
    matches!(
        op,
        BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_)
    )
}

fn is_condition(expression: &Expr) -> bool {
    match expression {
        Expr::Binary(operation) => is_lazy(operation.op) || is_comparison(operation.op),
        Expr::MethodCall(call) => {
            call.method == "contains" || call.method.to_string().starts_with("is_")
        }
        _ => false,
    }
}

pub fn is_same(a: BinOp, b: BinOp) -> bool {
    std::mem::discriminant(&a) == std::mem::discriminant(&b)
}

/// An ordering of floats, which is false both ways for a NaN.
pub fn is_partial(comparison: &ExprBinary) -> bool {
    !comparison.attrs.is_empty()
}

/// Whether a condition holds a `let` or a `matches!`.
pub fn has_pattern(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) => has_pattern(&both.left) || has_pattern(&both.right),
        other => matches!(other, Expr::Let(_) | Expr::Macro(_)),
    }
}

/// Whether the opposite of a condition reads as well as it does.
pub fn has_opposite(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(both) if is_lazy(both.op) => {
            has_opposite(&both.left) && has_opposite(&both.right)
        }
        Expr::Binary(comparison) => !is_partial(comparison),
        other => !matches!(other, Expr::Let(_)),
    }
}

fn negated(condition: Expr) -> Expr {
    let mut operation = match condition {
        Expr::Unary(negation) if matches!(negation.op, UnOp::Not(_)) => {
            return match *negation.expr {
                Expr::Unary(again) if matches!(again.op, UnOp::Not(_)) => negated(*again.expr),
                operand => operand,
            };
        }
        Expr::Binary(operation) if !is_partial(&operation) => operation,
        other => return not(other),
    };
    operation.op = match operation.op {
        BinOp::Eq(_) => parse_quote!(!=),
        BinOp::Ne(_) => parse_quote!(==),
        BinOp::Lt(_) => parse_quote!(>=),
        BinOp::Le(_) => parse_quote!(>),
        BinOp::Gt(_) => parse_quote!(<=),
        BinOp::Ge(_) => parse_quote!(<),
        BinOp::And(_) => parse_quote!(||),
        BinOp::Or(_) => parse_quote!(&&),
        _ => return not(operation.into()),
    };
    if is_lazy(operation.op) {
        for side in [&mut operation.left, &mut operation.right] {
            **side = negated(take(side));
        }
    }
    operation.into()
}

/// Lists the terms of a chain of `op`.
fn gather(term: Expr, op: BinOp, terms: &mut Vec<Expr>) {
    match term {
        Expr::Binary(both) if is_same(both.op, op) => {
            gather(*both.left, op, terms);
            gather(*both.right, op, terms);
        }
        term => match terms
            .last_mut()
            .and_then(|last| Some((range(last, op, &term)?, last)))
        {
            Some((both, last)) => *last = both,
            None => terms.push(term),
        },
    }
}

/// The value of a literal, or of a constant of a primitive type.
pub fn constant(expression: &Expr) -> Option<f64> {
    match expression {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => number.base10_parse().ok(),
            Lit::Float(number) => number.base10_parse().ok(),
            Lit::Char(c) => Some(u32::from(c.value()).into()),
            _ => None,
        },
        Expr::Unary(minus) if matches!(minus.op, UnOp::Neg(_)) => Some(-constant(&minus.expr)?),
        Expr::Path(path) if path.path.segments.len() > 1 => {
            let name = path.path.segments.last()?.ident.to_string();
            match (
                path.path.segments[0].ident.to_string().as_str(),
                name.as_str(),
            ) {
                ("i64", "MIN") | ("f32" | "f64", "NEG_INFINITY") => Some(f64::NEG_INFINITY),
                ("i64", "MAX") | ("f32" | "f64", "INFINITY") => Some(f64::INFINITY),
                ("std", _) => super::FLOAT_CONSTANTS
                    .iter()
                    .find(|known| known.0 == name)
                    .map(|known| known.1),
                _ => None,
            }
        }
        _ => None,
    }
}

/// An ordering of something against a constant.
pub struct Bound<'a> {
    pub subject: &'a Expr,
    pub limit: &'a Expr,
    pub value: f64,
    pub is_lower: bool,
    pub is_inclusive: bool,
    is_partial: bool,
}

impl Bound<'_> {
    pub fn of(comparison: &Expr) -> Option<Bound<'_>> {
        let Expr::Binary(comparison) = comparison else {
            return None;
        };
        let (is_lower, is_inclusive) = match comparison.op {
            BinOp::Lt(_) => (false, false),
            BinOp::Le(_) => (false, true),
            BinOp::Gt(_) => (true, false),
            BinOp::Ge(_) => (true, true),
            _ => return None,
        };
        let (subject, limit, is_lower) = match constant(&comparison.right) {
            Some(_) => (&comparison.left, &comparison.right, is_lower),
            None => (&comparison.right, &comparison.left, !is_lower),
        };
        let (value, is_partial) = (constant(limit)?, is_partial(comparison));
        Some(Bound {
            subject,
            limit,
            value,
            is_lower,
            is_inclusive,
            is_partial,
        })
    }

    pub fn opposite(self) -> Self {
        Bound {
            is_lower: !self.is_lower,
            is_inclusive: !self.is_inclusive,
            ..self
        }
    }
}

/// The lower and upper bound that `first op second` keeps one thing inside, or for `||` outside.
pub fn interval<'a>(first: &'a Expr, op: BinOp, second: &'a Expr) -> Option<[Bound<'a>; 2]> {
    let mut bounds = [Bound::of(first)?, Bound::of(second)?];
    if matches!(op, BinOp::Or(_) | BinOp::BitOr(_)) {
        bounds = bounds.map(Bound::opposite);
    }
    bounds.sort_by_key(|bound| !bound.is_lower);
    let [lower, upper] = &bounds;
    let is_interval = lower.is_lower && !upper.is_lower && lower.value < upper.value;
    (is_interval && text(lower.subject) == text(upper.subject)).then_some(bounds)
}

fn range(first: &Expr, op: BinOp, second: &Expr) -> Option<Expr> {
    let [lower, upper] = interval(first, op, second)?;
    let (name, is_outside) = (variable(lower.subject)?, matches!(op, BinOp::Or(_)));
    if !lower.is_inclusive || is_outside && lower.is_partial {
        return None;
    }
    let (from, to) = (lower.limit, upper.limit);
    let inside = match (text(from).as_str(), text(to).as_str(), upper.is_inclusive) {
        ("'0'", "'9'", true) => parse_quote!(#name.is_ascii_digit()),
        ("'a'", "'z'", true) => parse_quote!(#name.is_ascii_lowercase()),
        ("'A'", "'Z'", true) => parse_quote!(#name.is_ascii_uppercase()),
        ("'0'" | "'a'" | "'A'", _, false) => return None,
        (.., true) => parse_quote!((#from..=#to).contains(&#name)),
        (.., false) => parse_quote!((#from..#to).contains(&#name)),
    };
    Some(if is_outside { not(inside) } else { inside })
}

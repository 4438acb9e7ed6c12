//! Foretells the lints that would judge the author's own logic, such as `x == x` or `3.14`.
//! That logic is kept as written, and its function alone is excused. A test here may err towards excusing.

use super::branches::falls_to;
use super::conditions::{
    Bound, constant, has_pattern, interval, is_comparison, is_lazy, is_partial, is_same,
};
use super::syntax::{
    Binders, boolean, gist, gist_of, is_wild, mentions, otherwise, text, variable,
};
use proc_macro2::Ident;
use std::collections::BTreeSet;
use std::f64::consts;
use syn::visit::{self, Visit};
use syn::{
    BinOp, Block, Expr, ExprBinary, ExprIf, ExprMatch, FnArg, ItemFn, Pat, Stmt, Type, UnOp,
};

macro_rules! named {
    ($($name:ident)*) => { &[$((stringify!($name), consts::$name)),*] };
}

pub const FLOAT_CONSTANTS: &[(&str, f64)] = named!(
    E FRAC_1_PI FRAC_1_SQRT_2 FRAC_2_PI FRAC_2_SQRT_PI FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8
    LN_2 LN_10 LOG2_10 LOG2_E LOG10_2 LOG10_E PI SQRT_2 TAU
);

/// Clippy's limits.
const MOST_ARGUMENTS: usize = 7;
const MOST_TYPE_COMPLEXITY: usize = 250;

pub fn foretell(function: &ItemFn, allowed: &mut BTreeSet<&'static str>) {
    let mut lints = Lints(allowed);
    lints.visit_item_fn(function);
    lints.allow_if(
        function.sig.inputs.len() > MOST_ARGUMENTS,
        "clippy::too_many_arguments",
    );
    lints.allow_if(
        has_idle_parameter(function),
        "clippy::only_used_in_recursion",
    );
}

struct Lints<'a>(&'a mut BTreeSet<&'static str>);

impl Visit<'_> for Lints<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Binary(chain) if is_lazy(chain.op) => return self.formula(expression),
            Expr::Binary(operation) => {
                if matches!(operation.op, BinOp::BitAnd(_) | BinOp::BitOr(_)) {
                    self.bounds(&operation.left, operation.op, &operation.right);
                }
                self.operation(operation);
            }
            Expr::If(conditional) => self.conditional(conditional),
            Expr::Match(cases) => self.cases(cases),
            Expr::Loop(rounds) => self.allow_if(rounds.body.stmts.is_empty(), "clippy::empty_loop"),
            Expr::Unary(negation) => {
                let is_partial =
                    matches!(&*negation.expr, Expr::Binary(inner) if is_partial(inner));
                self.allow_if(is_partial, "clippy::neg_cmp_op_on_partial_ord");
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }

    fn visit_lit_float(&mut self, literal: &syn::LitFloat) {
        let digits = literal.base10_digits();
        let decimals = digits
            .split_once('.')
            .map_or(0, |(_, fraction)| fraction.len());
        let (value, step) = (digits.parse().unwrap_or(0.0), 0.1_f64.powi(decimals as i32));
        let is_near = |known: &(&str, f64)| (known.1 - value).abs() <= step;
        let is_long = decimals > 2 || decimals == 2 && value > 3.0;
        self.allow_if(
            is_long && FLOAT_CONSTANTS.iter().any(is_near),
            "clippy::approx_constant",
        );
    }

    fn visit_pat_ident(&mut self, binder: &syn::PatIdent) {
        let is_placeholder = ["foo", "baz", "quux"]
            .iter()
            .any(|name| binder.ident == name);
        self.allow_if(is_placeholder, "clippy::disallowed_names");
    }

    fn visit_item_type(&mut self, _: &syn::ItemType) {}

    fn visit_type(&mut self, ty: &Type) {
        let mut complexity = Complexity { score: 0, depth: 1 };
        complexity.visit_type(ty);
        self.allow_if(
            complexity.score > MOST_TYPE_COMPLEXITY,
            "clippy::type_complexity",
        );
    }
}

impl Lints<'_> {
    fn allow(&mut self, lint: &'static str) {
        self.0.insert(lint);
    }

    fn allow_if(&mut self, may_fire: bool, lint: &'static str) {
        self.0.extend(may_fire.then_some(lint));
    }

    fn operation(
        &mut self,
        ExprBinary {
            left, op, right, ..
        }: &ExprBinary,
    ) {
        let sides = [&**left, &**right];
        let has = |value: f64| sides.iter().any(|side| constant(side) == Some(value));
        let has_named = |suffix: &str| {
            sides
                .iter()
                .any(|side| matches!(side, Expr::Path(_)) && text(side).ends_with(suffix))
        };
        let are_alike = || {
            std::mem::discriminant(sides[0]) == std::mem::discriminant(sides[1])
                && text(left) == text(right)
        };
        match op {
            BinOp::Add(_) | BinOp::AddAssign(_) | BinOp::MulAssign(_) => {}
            BinOp::Mul(_) => self.allow_if(has(-1.0), "clippy::neg_multiply"),
            _ => self.allow_if(are_alike(), "clippy::eq_op"),
        }
        match op {
            BinOp::Div(_) => self.allow_if(
                sides.map(constant) == [Some(0.0); 2],
                "clippy::zero_divided_by_zero",
            ),
            BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_) => {
                self.allow_if(
                    has(0.0) && matches!(op, BinOp::BitAnd(_)),
                    "clippy::erasing_op",
                );
                self.allow_if(
                    has(0.0) && !matches!(op, BinOp::BitAnd(_)),
                    "clippy::identity_op",
                );
            }
            _ if is_comparison(*op) => {
                self.allow_if(has_named("NAN"), "invalid_nan_comparisons");
                self.allow_if(
                    sides.iter().any(|side| boolean(side).is_some()),
                    "clippy::bool_comparison",
                );
                let is_negation = |side: &&Expr| matches!(side, Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)));
                self.allow_if(sides.iter().any(is_negation), "clippy::nonminimal_bool");
                self.mask(*op, left, right);
                self.mask(*op, right, left);
            }
            _ => {}
        }
        if let BinOp::AddAssign(_)
        | BinOp::SubAssign(_)
        | BinOp::MulAssign(_)
        | BinOp::DivAssign(_)
        | BinOp::BitAndAssign(_)
        | BinOp::BitOrAssign(_)
        | BinOp::BitXorAssign(_) = op
            && let (Some(target), Expr::Binary(value)) = (variable(left), &**right)
        {
            let repeats = [&value.left, &value.right]
                .iter()
                .any(|side| variable(side) == Some(target));
            self.allow_if(repeats, "clippy::misrefactored_assign_op");
        }
    }

    /// `masked` is compared with `other`.
    fn mask(&mut self, comparison: BinOp, masked: &Expr, other: &Expr) {
        let (Expr::Binary(masked), Some(value)) = (masked, constant(other)) else {
            return;
        };
        let Some(mask) = constant(&masked.left).or(constant(&masked.right)) else {
            return;
        };
        let (mask, value) = (mask as i128, value as i128);
        let is_equation = matches!(comparison, BinOp::Eq(_) | BinOp::Ne(_));
        match masked.op {
            BinOp::BitAnd(_)
                if mask != 0
                    && if is_equation {
                        mask & value == value
                    } else {
                        value < mask
                    } => {}
            BinOp::BitAnd(_) => self.allow("clippy::bad_bit_mask"),
            BinOp::BitOr(_) | BinOp::BitXor(_) => self
                .0
                .extend(["clippy::bad_bit_mask", "clippy::ineffective_bit_mask"]),
            _ => {}
        }
    }

    /// A whole tree of `&&` and `||`.
    fn formula(&mut self, formula: &Expr) {
        let mut terms = Vec::new();
        self.terms(formula, &mut terms);
        let mut seen = BTreeSet::new();
        for term in terms {
            self.visit_expr(term);
            let term = match term {
                Expr::Unary(negation) => &negation.expr,
                other => other,
            };
            let mut operands = match term {
                Expr::Binary(comparison) => [text(&comparison.left), text(&comparison.right)],
                other => [text(other), String::new()],
            };
            operands.sort();
            if operands.iter().any(|operand| operand.ends_with("INFINITY")) {
                self.0
                    .extend(["clippy::manual_is_finite", "clippy::manual_is_infinite"]);
            }
            let is_equation = matches!(term, Expr::Binary(test) if matches!(test.op, BinOp::Eq(_) | BinOp::Ne(_)));
            if !seen.insert((operands, is_equation)) || boolean(term).is_some() {
                self.0.extend([
                    "clippy::eq_op",
                    "clippy::nonminimal_bool",
                    "clippy::overly_complex_bool_expr",
                ]);
            }
        }
    }

    fn terms<'e>(&mut self, formula: &'e Expr, terms: &mut Vec<&'e Expr>) {
        let chain = match formula {
            Expr::Binary(chain) if is_lazy(chain.op) => chain,
            term => return terms.push(term),
        };
        let mut earlier = &*chain.left;
        while let Expr::Binary(link) = earlier
            && is_same(link.op, chain.op)
        {
            self.bounds(&link.right, chain.op, &chain.right);
            earlier = &link.left;
        }
        self.bounds(earlier, chain.op, &chain.right);
        self.terms(&chain.left, terms);
        self.terms(&chain.right, terms);
    }

    fn bounds(&mut self, first: &Expr, op: BinOp, second: &Expr) {
        if let (Expr::Binary(a), Expr::Binary(b)) = (first, second)
            && is_comparison(a.op)
            && is_comparison(b.op)
        {
            let same_sides = text(&a.left) == text(&b.left) && text(&a.right) == text(&b.right);
            self.allow_if(same_sides, "clippy::double_comparisons");
        }
        let (Some(a), Some(b)) = (Bound::of(first), Bound::of(second)) else {
            return;
        };
        if text(a.subject) != text(b.subject) {
            return;
        }
        match interval(first, op, second) {
            Some([lower, _]) => self.allow_if(
                lower.is_inclusive && variable(a.subject).is_some(),
                "clippy::manual_range_contains",
            ),
            None if matches!(op, BinOp::Or(_)) => {}
            None if a.is_lower == b.is_lower => self.allow("clippy::redundant_comparisons"),
            None => self.allow("clippy::impossible_comparisons"),
        }
    }

    fn conditional(&mut self, first: &ExprIf) {
        let next = match otherwise(first) {
            Some(Expr::If(second)) => {
                let subject =
                    |link: &ExprIf| Bound::of(&link.cond).map(|bound| text(bound.subject));
                let gives_limit = |link: &ExprIf| matches!(&link.then_branch.stmts[..], [Stmt::Expr(limit, None)] if constant(limit).is_some());
                let clamps = gives_limit(first)
                    && gives_limit(second)
                    && subject(first).is_some()
                    && subject(first) == subject(second);
                self.allow_if(
                    clamps && otherwise(second).and_then(gist_of) == subject(first),
                    "clippy::manual_clamp",
                );
                let mut later =
                    std::iter::successors(Some(second), |link| match otherwise(link)? {
                        Expr::If(next) => Some(next),
                        _ => None,
                    });
                let condition = text(&first.cond);
                self.allow_if(
                    later
                        .by_ref()
                        .take(CHAIN)
                        .any(|link| text(&link.cond) == condition),
                    "clippy::ifs_same_cond",
                );
                &second.then_branch
            }
            Some(Expr::Block(last)) => &last.block,
            _ => return,
        };
        let branches = [&first.then_branch, next];
        if branches[0].stmts.len() == branches[1].stmts.len() {
            self.allow_if(
                nameless(branches[0]) == nameless(branches[1]),
                "clippy::if_same_then_else",
            );
        }
        let sets_flag = |branch: &&Block| matches!(&branch.stmts[..], [Stmt::Expr(Expr::Assign(flag), _)] if boolean(&flag.right).is_some());
        self.allow_if(
            branches.iter().all(sets_flag),
            "clippy::needless_bool_assign",
        );
        let gives_flag = |branch: &&Block| {
            matches!(
                gist(&branch.stmts).as_deref(),
                Some("true" | "false" | "return true" | "return false")
            )
        };
        self.allow_if(branches.iter().all(gives_flag), "clippy::needless_bool");
    }

    fn cases(&mut self, cases: &ExprMatch) {
        let is_kept = |arm: &syn::Arm| {
            gist_of(&arm.body)
                .is_some_and(|body| body == text(&arm.pat) || body == text(&cases.expr))
        };
        self.allow_if(cases.arms.iter().all(is_kept), "clippy::needless_match");
        self.allow_if(
            cases.arms.iter().all(|arm| boolean(&arm.body).is_some()),
            "clippy::match_like_matches_macro",
        );
        let fallback = cases.arms.last().filter(|arm| is_wild(&arm.pat));
        let fallback = fallback.and_then(|arm| gist_of(&arm.body));
        for arm in &cases.arms {
            let collapses = matches!(&*arm.body, Expr::If(inner) if !matches!(*inner.cond, Expr::Let(_)) && falls_to(inner, fallback.as_deref()));
            self.allow_if(collapses, "clippy::collapsible_match");
            let is_pattern = arm.guard.as_ref().is_some_and(|(_, guard)| match &**guard {
                Expr::Binary(test)
                    if matches!(test.op, BinOp::Eq(_)) && constant(&test.right).is_some() =>
                {
                    variable(&test.left).is_some_and(|name| mentions(&arm.body, name) == 0)
                }
                other => has_pattern(other),
            });
            self.allow_if(is_pattern, "clippy::redundant_guards");
        }
    }
}

/// How far down a chain of `else if` a repeated condition is looked for.
const CHAIN: usize = 64;

/// A block's words, but for the variables that it binds.
fn nameless(block: &Block) -> Vec<String> {
    let mut binders = Binders::default();
    binders.visit_block(block);
    let binders: Vec<String> = binders.0.iter().map(Ident::to_string).collect();
    let whole = text(block);
    let words = whole.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
    let blank = |word: &str| {
        let name = word.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_');
        let place = binders.iter().position(|binder| binder == name);
        place.map_or_else(
            || word.to_owned(),
            |place| format!("#{place}{}", &word[name.len()..]),
        )
    };
    words.map(blank).collect()
}

struct Complexity {
    score: usize,
    depth: usize,
}

impl Visit<'_> for Complexity {
    fn visit_type(&mut self, ty: &Type) {
        let nests = usize::from(matches!(ty, Type::Path(_) | Type::Tuple(_)));
        self.score += (10 * self.depth * nests).max(1);
        self.depth += nests;
        visit::visit_type(self, ty);
        self.depth -= nests;
    }
}

/// Whether some parameter only ever flows into the function's calls of itself.
fn has_idle_parameter(function: &ItemFn) -> bool {
    let names = function.sig.inputs.iter().map(|input| match input {
        FnArg::Typed(syn::PatType { pat, .. }) => match &**pat {
            Pat::Ident(binder) => Some(&binder.ident),
            _ => None,
        },
        FnArg::Receiver(_) => None,
    });
    let mut flows = Flows {
        function: &function.sig.ident,
        names: names.collect(),
        target: None,
        passes: Vec::new(),
        needed: BTreeSet::new(),
    };
    flows.visit_block(&function.block);
    while let Some(&(from, _)) = (flows.passes.iter())
        .find(|(from, to)| flows.needed.contains(to) && !flows.needed.contains(from))
    {
        flows.needed.insert(from);
    }
    flows
        .passes
        .iter()
        .any(|(from, _)| !flows.needed.contains(from))
}

/// Where the parameters go, by position.
struct Flows<'a> {
    function: &'a Ident,
    names: Vec<Option<&'a Ident>>,
    /// The parameter whose next value is being visited.
    target: Option<usize>,
    passes: Vec<(usize, usize)>,
    needed: BTreeSet<usize>,
}

impl Visit<'_> for Flows<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        let outer = self.target;
        match expression {
            Expr::Call(call) if variable(&call.func) == Some(self.function) => {
                for (position, arg) in call.args.iter().enumerate() {
                    self.target = Some(position);
                    self.visit_expr(arg);
                }
            }
            Expr::Path(path) => {
                let name = path.path.get_ident();
                match (
                    self.names
                        .iter()
                        .position(|own| own.is_some() && *own == name),
                    outer,
                ) {
                    (Some(from), Some(to)) => self.passes.push((from, to)),
                    (from, _) => self.needed.extend(from),
                }
            }
            Expr::Binary(_) | Expr::Unary(_) | Expr::Cast(_) => visit::visit_expr(self, expression),
            _ => {
                self.target = None;
                visit::visit_expr(self, expression);
            }
        }
        self.target = outer;
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        super::syntax::each_word(call.tokens.clone(), &mut |word| {
            self.needed
                .extend(self.names.iter().position(|own| *own == Some(word)));
        });
    }
}

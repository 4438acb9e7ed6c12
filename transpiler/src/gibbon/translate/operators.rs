//! The operators that are syntax: `∥`, which binds loosest, and `!!!`, `&` and `.||.`, which bind
//! tightest. Chains of the others are left for fixity resolution.

use num_traits::ToPrimitive;

use super::errors::Error;
use super::{Translator, build};
use crate::syntax::ast::{Expr, ExprKind, Literal, Name, Operand, Qualifier};

/// The operators that share the tightest level with `&` and `.||.`.
const TIGHTEST: [&str; 10] = [
    ".+.", ".-.", ".*.", "./.", ".==.", ".<.", ".>.", ".<=.", ".>=.", "*==*",
];

/// `first op1 e1 op2 e2 ...`
struct Chain {
    first: Operand,
    rest: Vec<(Name, Operand)>,
}

impl Chain {
    fn into_expr(self) -> Expr {
        if self.rest.is_empty() && self.first.minus.is_none() {
            return self.first.expr;
        }
        let last = self.rest.last().map_or(&self.first, |(_, operand)| operand);
        let span = self
            .first
            .minus
            .unwrap_or(self.first.expr.span)
            .to(last.expr.span);
        let kind = ExprKind::Operators(Box::new(self.first), self.rest);
        Expr { kind, span }
    }

    fn last(&mut self) -> &mut Expr {
        let last = self.rest.last_mut().map(|(_, operand)| operand);
        &mut last.unwrap_or(&mut self.first).expr
    }

    /// The chains between the occurrences of an operator.
    fn split(self, separator: &str) -> Vec<Expr> {
        let mut done = Vec::new();
        let mut current = Chain {
            first: self.first,
            rest: Vec::new(),
        };
        for (operator, operand) in self.rest {
            if is(&operator, separator) {
                let next = Chain {
                    first: operand,
                    rest: Vec::new(),
                };
                done.push(std::mem::replace(&mut current, next).into_expr());
            } else {
                current.rest.push((operator, operand));
            }
        }
        done.push(current.into_expr());
        done
    }

    /// Reads `a * -b` as `a * (-b)`, unless a power would then have two readings.
    fn bracket_negations(&mut self) {
        if self.rest.iter().any(|(operator, _)| is(operator, "^")) {
            return;
        }
        for (operator, operand) in &mut self.rest {
            let mut arithmetic = ["+", "-", "*", "/"].iter().chain(&TIGHTEST);
            if operand.minus.is_some() && arithmetic.any(|text| is(operator, text)) {
                let first = Operand {
                    minus: operand.minus.take(),
                    expr: build::take(&mut operand.expr),
                };
                operand.expr = Chain {
                    first,
                    rest: Vec::new(),
                }
                .into_expr();
            }
        }
    }

    /// Makes one operand of the trailing run of tightest operators, and returns it.
    fn tightest_tail(&mut self) -> &mut Expr {
        let is_looser =
            |(operator, _): &(Name, Operand)| !TIGHTEST.iter().any(|text| is(operator, text));
        let start = self
            .rest
            .iter()
            .rposition(is_looser)
            .map_or(0, |looser| looser + 1);
        let rest = self.rest.split_off(start);
        let last = self.last();
        let first = Operand {
            minus: None,
            expr: build::take(last),
        };
        *last = Chain { first, rest }.into_expr();
        last
    }
}

impl Translator<'_> {
    pub(super) fn operators(&mut self, expr: Expr) -> Expr {
        let mut expr = self.without_special_operators(expr);
        let ExprKind::Operators(first, rest) = &mut expr.kind else {
            return self.translated(expr);
        };
        self.expr(&mut first.expr);
        let mut constants = Vec::new();
        for (operator, operand) in rest {
            self.expr(&mut operand.expr);
            if self.operator_name(operator) {
                constants.push(operator.clone());
            }
        }
        constants
            .into_iter()
            .fold(expr, |expr, constant| evaluate_operator(expr, &constant))
    }

    /// Rewrites the outermost chain of an expression that is not yet translated.
    pub(super) fn without_special_operators(&mut self, expr: Expr) -> Expr {
        let span = expr.span;
        let ExprKind::Operators(first, rest) = expr.kind else {
            return expr;
        };
        let find = |text| {
            rest.iter()
                .map(|(operator, _)| operator)
                .find(|operator| is(operator, text))
        };
        let is_parallel = find("∥").is_some();
        let is_application = find("$").is_some_and(|dollar| !self.is_bound(dollar));
        let chain = Chain {
            first: *first,
            rest,
        };
        let kind = if is_parallel {
            ExprKind::Parallel(chain.split("∥"))
        } else if is_application {
            // So that `timeit $ f x` is the form `timeit (f x)`.
            let parts = chain.split("$").into_iter().rev();
            let applied = parts.reduce(|arg, function| build::apply(function, vec![arg]));
            return applied.unwrap_or(build::unit(span));
        } else {
            return self.without_tightest_forms(chain);
        };
        Expr { kind, span }
    }

    fn without_tightest_forms(&mut self, Chain { first, rest }: Chain) -> Expr {
        let mut chain = Chain {
            first,
            rest: Vec::new(),
        };
        for (operator, operand) in rest {
            let is_form = ["!!!", "&", ".||."].iter().any(|text| is(&operator, text));
            if !is_form || operand.minus.is_some() {
                chain.rest.push((operator, operand));
                continue;
            }
            // No other tightest operator gives a tuple, so `!!!` can only mean the last operand.
            let target = if is(&operator, "!!!") {
                chain.last()
            } else {
                chain.tightest_tail()
            };
            let (left, right) = (build::take(target), operand.expr);
            let span = left.span.to(right.span);
            let kind = match operator.text.as_str() {
                "!!!" => ExprKind::Project(self.component_index(&right), Box::new(left)),
                ".||." => ExprKind::Parallel(vec![left, right]),
                _ => ExprKind::Apply(Box::new(right), vec![left]),
            };
            *target = Expr { kind, span };
        }
        chain.bracket_negations();
        chain.into_expr()
    }

    fn component_index(&mut self, index: &Expr) -> usize {
        if let ExprKind::Literal(Literal::Integer(number)) = &index.kind
            && let Some(number) = number.to_u8()
        {
            return number.into();
        }
        let usage = "`tuple !!! 2`, with a literal below 256";
        self.errors.push(Error::Malformed {
            span: index.span,
            usage,
        });
        0
    }
}

fn is(operator: &Name, text: &str) -> bool {
    operator.qualifier == Qualifier::None && operator.text == text
}

/// A constant such as `plus = add 0` that stands between backquotes is evaluated ahead of its chain.
fn evaluate_operator(mut chain: Expr, constant: &Name) -> Expr {
    let span = chain.span;
    let local = crate::syntax::ast::Ident {
        text: format!("{}'", constant.text).into(),
        span,
    };
    if let ExprKind::Operators(_, rest) = &mut chain.kind {
        for (operator, _) in rest
            .iter_mut()
            .filter(|(operator, _)| operator.span == constant.span)
        {
            *operator = local.clone().into();
        }
    }
    let value = build::apply(build::mention(constant.clone()), vec![build::unit(span)]);
    let kind = ExprKind::Let(
        vec![build::definition(local, Vec::new(), value)],
        Box::new(chain),
    );
    Expr { kind, span }
}

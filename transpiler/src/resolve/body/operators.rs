//! Chains of operators, in expressions and in patterns.

use super::{Resolver, entity};
use crate::resolve::fixity::{Chain, Operator, associate};
use crate::resolve::tree::{Expr, ExprKind, Pattern};
use crate::syntax::ast::{self, Name};
use crate::typed::LocalId;

impl Resolver<'_> {
    pub(super) fn operators(
        &mut self,
        first: &ast::Operand,
        rest: &[(Name, ast::Operand)],
    ) -> Expr {
        let first = (first.minus, self.expr(&first.expr));
        let rest: Vec<_> = (rest.iter())
            .map(|(name, operand)| {
                (
                    self.operator(name),
                    (operand.minus, self.expr(&operand.expr)),
                )
            })
            .collect();
        // With no fixity to go by, the grouping would only lead to false errors.
        if let Some((unknown, _)) = rest
            .iter()
            .find(|(operator, _)| matches!(operator.meaning.kind, ExprKind::Invalid))
        {
            return ExprKind::Invalid.at(unknown.span);
        }
        let errors = self.declarations.error_count();
        let chained = self.chained_expr(associate(self.declarations, first, rest));
        if self.declarations.has_erred_since(errors) {
            return ExprKind::Invalid.at(chained.span);
        }
        chained
    }

    pub(super) fn pattern_operators(
        &mut self,
        first: &ast::Pattern,
        rest: &[(Name, ast::Pattern)],
        siblings: LocalId,
    ) -> Pattern {
        let first = (None, self.pattern(first, siblings));
        let rest = (rest.iter())
            .map(|(name, operand)| (self.operator(name), (None, self.pattern(operand, siblings))))
            .collect();
        self.chained_pattern(associate(self.declarations, first, rest))
    }

    fn operator(&mut self, name: &Name) -> Operator<Expr> {
        let meaning = self.variable(name);
        let fixity = match meaning.kind {
            ExprKind::Local(local) => Some(self.locals[local].fixity),
            _ => {
                entity(&meaning).and_then(|entity| self.declarations.fixities.get(&entity).copied())
            }
        };
        Operator {
            meaning,
            fixity: fixity.unwrap_or_default(),
            name: name.text.clone(),
            span: name.span,
        }
    }

    fn chained_expr(&mut self, chain: Chain<Expr, Expr>) -> Expr {
        match chain {
            Chain::Operand(expr) => expr,
            Chain::Negate(minus, operand) => {
                let operand = self.chained_expr(*operand);
                let span = minus.to(operand.span);
                self.wired("negate", minus).apply(vec![operand], span)
            }
            Chain::Infix(operator, operands) => {
                let [left, right] = operands.map(|operand| self.chained_expr(operand));
                let span = left.span.to(right.span);
                // A plain call gets better messages, and later passes see which function is called.
                if self.is_wired(&operator, "$") {
                    return left.apply(vec![right], span);
                }
                operator.apply(vec![left, right], span)
            }
        }
    }

    fn chained_pattern(&mut self, chain: Chain<Expr, Pattern>) -> Pattern {
        match chain {
            Chain::Operand(pattern) => pattern,
            Chain::Negate(_, operand) => self.chained_pattern(*operand),
            Chain::Infix(constructor, operands) => {
                let [left, right] = operands.map(|operand| self.chained_pattern(operand));
                let span = left.span.to(right.span);
                self.constructor_pattern(&constructor, vec![left, right], span)
            }
        }
    }
}

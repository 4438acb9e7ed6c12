//! List comprehensions, as loops that build only their result.
//!
//! Each generator is a local function. When it runs out, it goes on with the generator around it,
//! so nothing is appended. A range of `Int` is a counter.

use super::calls::spine;
use super::expr::{Body, Lowering, cons, list_constructor};
use crate::core_ir::{Binding, Expr, ExprKind, Pattern, Type};
use crate::ir::{Literal, Operator, Prim, Span, Var};
use crate::typed::{self, Qualifier};

/// The code of one turn of a generator, given its element and the call for the next turn.
type Turn<'a, B> = &'a mut dyn FnMut(&mut B, Expr, &Expr) -> Lowering;

impl<'t> Body<'_, 't> {
    /// The elements, followed by `rest`, which binds nothing and so may be copied.
    pub(super) fn comprehension(
        &mut self,
        element: &'t typed::Expr,
        qualifiers: &'t [Qualifier],
        rest: &Expr,
    ) -> Lowering {
        let Some((first, later)) = qualifiers.split_first() else {
            return Ok(cons(self.expr(element)?, rest.clone()));
        };
        match first {
            Qualifier::Condition(condition) => {
                let (condition, kept) = (
                    self.expr(condition)?,
                    self.comprehension(element, later, rest)?,
                );
                Ok(Expr::if_else(condition, kept, rest.clone()))
            }
            Qualifier::Let(groups) => {
                self.under(groups, |this| this.comprehension(element, later, rest))
            }
            Qualifier::Bind(pattern, source) => {
                let turn = &mut |this: &mut Self, item: Expr, next: &Expr| {
                    this.match_one(pattern, item, next, |this| {
                        this.comprehension(element, later, next)
                    })
                };
                if let typed::ExprKind::List(items) = &source.kind
                    && let [item] = &items[..]
                {
                    let item = self.expr(item)?;
                    return turn(self, item, rest);
                }
                match self.range_of_int(source) {
                    Some(bounds) => self.count(bounds, rest, turn),
                    None => self.each(source, rest, turn),
                }
            }
        }
    }

    fn each(&mut self, source: &'t typed::Expr, rest: &Expr, turn: Turn<Self>) -> Lowering {
        let (span, source) = (source.span, self.expr(source)?);
        let [nil, more] = [0, 1].map(|index| list_constructor(&source.ty, index));
        let item_type = self.lowerer.types.data[more.data].constructors[1].fields[0]
            .ty
            .clone();
        let item = self.names.fresh(None, item_type);
        let list = self.names.fresh(Some("items"), source.ty.clone());
        let tail = self.names.fresh(Some("rest"), source.ty.clone());
        let (function, call) = self.generator(&source.ty, rest, span);
        let next = call.clone().apply(vec![self.names.var(tail, span)]);
        let taken = turn(self, self.names.var(item, span), &next)?;
        let arms = vec![
            (Pattern::Constructor(nil, Vec::new()), rest.clone()),
            (Pattern::Constructor(more, vec![item, tail]), taken),
        ];
        let code = self
            .names
            .lambda(vec![list], Expr::case(self.names.var(list, span), arms));
        Ok(Expr::let_rec(
            vec![(function, code)],
            call.apply(vec![source]),
        ))
    }

    fn count(
        &mut self,
        [from, to]: [&'t typed::Expr; 2],
        rest: &Expr,
        turn: Turn<Self>,
    ) -> Lowering {
        let span = from.span;
        let mut bindings = Vec::new();
        let mut bound = |this: &mut Self, name, value| -> Lowering {
            let value = this.expr(value)?;
            if let ExprKind::Literal(_) = value.kind {
                return Ok(value);
            }
            let var = this.names.fresh(Some(name), Type::INT);
            bindings.push(Binding::strict(var, value));
            Ok(this.names.var(var, span))
        };
        let (first, last) = (bound(self, "first", from)?, bound(self, "last", to)?);
        let operator = |operator, left: &Expr, right: &Expr, ty| {
            let operands = vec![left.clone(), right.clone()];
            Expr::new(ExprKind::Prim(Prim::Operator(operator), operands), ty, span)
        };
        let counter = self.names.fresh(None, Type::INT);
        let item = self.names.var(counter, span);
        let (function, call) = self.generator(&Type::INT, rest, span);
        let one = Expr::literal(1_i64.into(), span);
        let next = call
            .clone()
            .apply(vec![operator(Operator::Add, &item, &one, Type::INT)]);
        let mut in_range = operator(Operator::Le, &item, &last, Type::BOOL);
        // The counter wraps around after a range that ends at `maxBound`.
        if may_reach_the_limit(&first, &last) {
            let unwrapped = operator(Operator::Ge, &item, &first, Type::BOOL);
            in_range = operator(Operator::And, &unwrapped, &in_range, Type::BOOL);
        }
        let taken = turn(self, item, &next)?;
        let code = self
            .names
            .lambda(vec![counter], Expr::if_else(in_range, taken, rest.clone()));
        Ok(Expr::let_in(
            bindings,
            Expr::let_rec(vec![(function, code)], call.apply(vec![first])),
        ))
    }

    fn generator(&mut self, state: &Type, rest: &Expr, span: Span) -> (Var, Expr) {
        let ty = Type::function([state.clone()].into_iter(), rest.ty.clone());
        let function = self.names.fresh(Some("comprehension"), ty);
        (function, self.names.var(function, span))
    }

    fn range_of_int(&self, source: &'t typed::Expr) -> Option<[&'t typed::Expr; 2]> {
        let (head, bounds) = spine(source);
        let typed::ExprKind::Global(value, type_args) = &head.kind else {
            return None;
        };
        let is_range = self.lowerer.is_wired(*value, "enumFromTo")
            && self.lowerer.types.is(&self.close(&type_args[0]), "Int");
        bounds.try_into().ok().filter(|_| is_range)
    }
}

/// No program counts from a small literal all the way to `maxBound`.
fn may_reach_the_limit(first: &Expr, last: &Expr) -> bool {
    let is_small = |bound: &Expr| matches!(bound.kind, ExprKind::Literal(Literal::Int(_, number)) if number < i128::from(i64::MAX / 2));
    !is_small(first) && !is_small(last)
}

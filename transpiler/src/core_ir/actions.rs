//! Types that only wrap a function, such as `IO`, `State` and parsers.

use super::{Expr, ExprKind, Names, Pattern, Type};
use crate::ir::{ConId, DataId, DataType};
use index_vec::IndexVec;

pub type Declarations = IndexVec<DataId, DataType<Type>>;

/// A type that wraps itself never reaches a function.
const MAX_WRAPPERS: usize = 16;

impl Type {
    /// The field of a type with one constructor of one field.
    fn only_field<'d>(&self, types: &'d Declarations) -> Option<(ConId, &'d Type)> {
        let Type::Data(data) = *self else {
            return None;
        };
        match &types[data].constructors[..] {
            [only] if only.fields.len() == 1 => {
                Some((ConId { data, index: 0 }, &only.fields[0].ty))
            }
            _ => None,
        }
    }

    /// The parameter and result of the function that this type is, or wraps.
    pub fn wrapped_function<'d>(&'d self, types: &'d Declarations) -> Option<(&'d Type, &'d Type)> {
        let layers = std::iter::successors(Some(self), |ty| Some(ty.only_field(types)?.1));
        layers.take(MAX_WRAPPERS).find_map(|ty| match ty {
            Type::Function(param, result) => Some((&**param, &**result)),
            _ => None,
        })
    }
}

impl Expr {
    /// Puts a function inside the constructors of `ty`, which wraps it.
    pub fn wrap(self, ty: &Type, types: &Declarations) -> Expr {
        let Some((con, field)) = ty.only_field(types) else {
            return self;
        };
        let span = self.span;
        Expr::new(
            ExprKind::Construct(con, vec![self.wrap(field, types)]),
            ty.clone(),
            span,
        )
    }
}

impl Names {
    /// Calls the function that `action` is or wraps, in each branch that gives it.
    /// `arg` is a variable or `()`.
    pub fn run(&mut self, mut action: Expr, arg: &Expr, types: &Declarations) -> Expr {
        let (_, result) = action
            .ty
            .wrapped_function(types)
            .expect("it wraps a function");
        let (result, span) = (result.clone(), action.span);
        match action.kind {
            ExprKind::Construct(_, mut fields) => self.run(fields.remove(0), arg, types),
            ExprKind::Lambda(mut params, body) => {
                let binding = super::Binding::on_demand(params.remove(0), arg.clone());
                Expr::let_in(vec![binding], self.lambda(params, *body))
            }
            ExprKind::Let(bindings, body) => Expr::let_in(bindings, self.run(*body, arg, types)),
            ExprKind::LetRec(..)
            | ExprKind::Case(..)
            | ExprKind::Join(_)
            | ExprKind::Jump(..)
            | ExprKind::Fail(_) => {
                for tail in action.tails_mut() {
                    *tail = self.run(tail.take(), arg, types);
                }
                Expr {
                    ty: result,
                    ..action
                }
            }
            _ => match action.ty.only_field(types) {
                None => action.apply(vec![arg.clone()]),
                Some((con, field)) => {
                    let inner = self.fresh(None, field.clone());
                    let call = self.run(self.var(inner, span), arg, types);
                    Expr::case(action, vec![(Pattern::Constructor(con, vec![inner]), call)])
                }
            },
        }
    }
}

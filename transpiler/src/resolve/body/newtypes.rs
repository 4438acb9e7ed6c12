//! Newtype deriving. Each method calls that of the wrapped type, unwrapping what goes in and
//! wrapping what comes out, as the method's type directs.

use super::Resolver;
use crate::resolve::Declarations;
use crate::resolve::tree::{Expr, ExprKind, PatternKind};
use crate::typed::{ConRef, Head, InstanceId, Type, TypeVar, ValueId};

#[derive(Clone, Copy)]
struct Conversion {
    /// The class parameter that stands for the newtype.
    subject: TypeVar,
    constructor: ConRef,
    wraps: bool,
}

impl Declarations<'_> {
    /// Whether a conversion can reach every `subject` in a type.
    pub(in crate::resolve) fn is_convertible(&self, ty: &Type, subject: TypeVar) -> bool {
        let free = |args: &[Type]| !args.iter().any(|arg| arg.mentions(subject));
        match (ty.head, ty.args.split_last()) {
            (_, None) => true,
            (Head::Function | Head::Tuple(_), _) => {
                ty.args.iter().all(|arg| self.is_convertible(arg, subject))
            }
            _ if free(&ty.args) => true,
            (Head::Var(_), _) => false,
            (head, Some((last, rest))) => {
                let container = [Type::new(head, rest.iter().cloned())];
                let functor = self
                    .wired_class("Functor")
                    .and_then(|class| self.program.instance(class, &container));
                free(rest) && functor.is_some() && self.is_convertible(last, subject)
            }
        }
    }
}

impl Resolver<'_> {
    pub(super) fn borrowed_method(&mut self, id: InstanceId, method: ValueId) -> Expr {
        let instance = &self.declarations.program.instances[id];
        let span = instance.span;
        let (Some(wrapped), Some(signature), Some(Head::Data(data))) = (
            self.declarations.wrapped_head(id),
            &self.declarations.values[method].signature,
            instance.head.args.last().map(|newtype| newtype.head),
        ) else {
            return ExprKind::Invalid.at(span);
        };
        let conversion = Conversion {
            subject: TypeVar::new(wrapped.args.len() - 1),
            constructor: ConRef { data, index: 0 },
            wraps: true,
        };
        let own = signature.scheme.params.len() - wrapped.args.len();
        let own_args = Type::params(instance.params.len() + own).skip(instance.params.len());
        let type_args = wrapped.args.into_iter().chain(own_args).collect();
        let inner = ExprKind::TypeApply(Box::new(self.global(method, span)), type_args).at(span);
        self.convert(inner, &signature.scheme.ty, conversion)
    }

    fn convert(&mut self, value: Expr, ty: &Type, conversion: Conversion) -> Expr {
        let span = value.span;
        match (ty.head, ty.args.last()) {
            _ if !ty.mentions(conversion.subject) => value,
            (Head::Function, _) => self.convert_function(value, ty, conversion),
            (Head::Tuple(width), _) => {
                let (patterns, parts) = self.temporaries(width, span);
                let parts = parts
                    .into_iter()
                    .zip(&*ty.args)
                    .map(|(part, ty)| self.convert(part, ty, conversion))
                    .collect();
                value.unpack(
                    PatternKind::Tuple(patterns).at(span),
                    ExprKind::Tuple(parts).at(span),
                )
            }
            (Head::Data(_), Some(element)) => {
                let (param, item) = self.temporary_pair(span);
                let each = Expr::lambda(vec![param], self.convert(item, element, conversion), span);
                self.wired("fmap", span).apply(vec![each, value], span)
            }
            _ if conversion.wraps => ExprKind::Constructor(conversion.constructor)
                .at(span)
                .apply(vec![value], span),
            _ => {
                let (field, inner) = self.temporary_pair(span);
                value.unpack(
                    PatternKind::Constructor(conversion.constructor, vec![field]).at(span),
                    inner,
                )
            }
        }
    }

    fn convert_function(&mut self, function: Expr, mut ty: &Type, conversion: Conversion) -> Expr {
        let span = function.span;
        let reversed = Conversion {
            wraps: !conversion.wraps,
            ..conversion
        };
        let (mut params, mut args) = (Vec::new(), Vec::new());
        while let Some((param_type, result)) = ty.as_function() {
            let (param, arg) = self.temporary_pair(span);
            params.push(param);
            args.push(self.convert(arg, param_type, reversed));
            ty = result;
        }
        let result = self.convert(function.apply(args, span), ty, conversion);
        Expr::lambda(params, result, span)
    }
}

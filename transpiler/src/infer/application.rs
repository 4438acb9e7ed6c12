//! Names and calls.

use super::Checked;
use super::checker::{Checker, Expected, Poly};
use super::error::{Error, Reason};
use super::solve::Cause;
use crate::ir::Span;
use crate::resolve::tree::{Expr, ExprKind};
use crate::syntax::ast::Text;
use crate::typed::{self, ConRef, ExprKind as Typed, Head, Type, TypeVar, ValueId};

impl Checker<'_> {
    pub(super) fn application(
        &mut self,
        function: &Expr,
        args: &[Expr],
        expected: Expected<'_>,
        span: Span,
    ) -> typed::Expr {
        let callee = self.callee(function, &[]);
        let (mut params, mut result) = self.split_function(&callee.ty, args.len());
        if let Some(extra) = args.get(params.len()) {
            let error = Error::TooManyArguments {
                name: self.name_of(function),
                ty: callee.ty.clone(),
                allowed: params.len(),
                found: args.len(),
                function: function.span,
            };
            self.error(extra.span, error);
            params.resize_with(args.len(), || self.fresh());
            result = self.fresh();
        }
        // What the result says of the arguments makes their errors precise. If it does not fit,
        // the arguments are checked first, so that the message can say what the result is.
        let fits = self.table.unify(expected.ty, &result).is_ok();
        let check = |(index, (arg, param))| {
            let reason = argument_reason(function, index, span, expected.reason);
            self.expr(arg, reason.expects(param))
        };
        let args: Vec<_> = args.iter().zip(&params).enumerate().map(check).collect();
        if !fits {
            self.expect(&result, expected, span);
        }
        if args.is_empty() {
            return callee;
        }
        typed::Expr {
            kind: Typed::Apply(Box::new(callee), args),
            ty: result,
            span,
        }
    }

    /// Infers the type of a function, whose first type arguments are `given`.
    fn callee(&mut self, function: &Expr, given: &[Type]) -> typed::Expr {
        let span = function.span;
        let (kind, ty) = match &function.kind {
            ExprKind::TypeApply(function, written) => {
                let given: Vec<_> = written.iter().map(|ty| self.written(ty)).collect();
                let mut callee = self.callee(function, &given);
                let Checked {
                    declarations,
                    kinds,
                    ..
                } = self.checked;
                if !kinds.check_type(declarations, &self.table.resolve(&callee.ty), span) {
                    callee.ty = self.fresh();
                }
                return callee;
            }
            ExprKind::Local(local) => {
                let local_name = self.frame.locals[*local].name.clone();
                let poly = self.frame.locals[*local].poly.clone();
                let (args, ty) = self.instantiate(&poly, given, Cause::Local(local_name), span);
                (Typed::Local(*local, args), ty)
            }
            ExprKind::Global(value) => {
                let (args, ty) = self.global(*value, given, span);
                (Typed::Global(*value, args), ty)
            }
            ExprKind::Constructor(con) => {
                let args =
                    self.type_arguments(self.program.types[con.data].params.len(), given, span);
                let fields = self.field_types(*con, &args);
                (
                    Typed::Constructor(*con),
                    Type::curried(fields.into_iter(), Type::new(Head::Data(con.data), args)),
                )
            }
            ExprKind::List(elements) if elements.is_empty() => {
                let element = self.type_arguments(1, given, span).remove(0);
                (Typed::List(Vec::new()), Type::list(element))
            }
            ExprKind::Invalid => return self.infer(function),
            _ => {
                self.type_arguments(0, given, span);
                return self.infer(function);
            }
        };
        typed::Expr { kind, ty, span }
    }

    pub(super) fn field_types(&self, con: ConRef, args: &[Type]) -> Vec<Type> {
        let fields = self.program.constructor(con).fields.iter();
        fields.map(|field| field.ty.instantiate(args)).collect()
    }

    fn global(&mut self, value: ValueId, given: &[Type], span: Span) -> (Vec<Type>, Type) {
        let Some(scheme) = self.checked.scheme(value) else {
            let poly = self.globals[&value].clone();
            return self.instantiate(&poly, given, Cause::Global(value), span);
        };
        let args = self.type_arguments(scheme.params.len(), given, span);
        for predicate in &scheme.context {
            self.want(predicate.instantiate(&args), Cause::Global(value), span);
        }
        let ty = if args.is_empty() {
            scheme.ty.clone()
        } else {
            scheme.ty.instantiate(&args)
        };
        (args, ty)
    }

    fn instantiate(
        &mut self,
        poly: &Poly,
        given: &[Type],
        cause: Cause,
        span: Span,
    ) -> (Vec<Type>, Type) {
        let args = self.type_arguments(poly.params.len(), given, span);
        if args.is_empty() && poly.context.is_empty() {
            return (args, poly.ty.clone());
        }
        let lookup =
            |var: TypeVar| Some(args[poly.params.iter().position(|&param| param == var)?].clone());
        for predicate in &poly.context {
            self.want(
                predicate.map(|ty| ty.substitute(&lookup)),
                cause.clone(),
                span,
            );
        }
        let ty = poly.ty.substitute(&lookup);
        (args, ty)
    }

    fn type_arguments(&mut self, count: usize, given: &[Type], span: Span) -> Vec<Type> {
        if given.len() > count {
            self.error(
                span,
                Error::TooManyTypeArguments {
                    allowed: count,
                    found: given.len(),
                },
            );
        }
        let mut args = given.to_vec();
        args.resize_with(count, || self.fresh());
        args
    }

    fn name_of(&self, function: &Expr) -> Option<Text> {
        match &function.kind {
            ExprKind::Local(local) => self.frame.locals[*local].name.clone(),
            ExprKind::Global(value) => {
                Some(self.program.values[*value].origin.name.as_str().into())
            }
            ExprKind::Constructor(con) => Some(self.program.constructor(*con).name.as_str().into()),
            _ => None,
        }
    }
}

/// A function with the span of its whole call was not written, but stands for some syntax.
fn argument_reason(function: &Expr, index: usize, call: Span, outer: Reason) -> Reason {
    match outer {
        _ if function.span != call => Reason::Argument {
            function: function.span,
            index,
        },
        Reason::Signature(_) if !matches!(function.kind, ExprKind::Constructor(_)) => outer,
        _ => Reason::Unstated,
    }
}

//! Applications: of functions, constructors and primitives, and of the forms that Core has built in.

use super::expr::{Body, Lowering};
use super::{Callee, Error};
use crate::core_ir::{self as core, Binding, Expr, ExprKind, Pattern};
use crate::ir::{ConId, Literal, Prim, Span};
use crate::typed::{self, ConRef, ValueId, ValueKind};

impl<'t> Body<'_, 't> {
    pub(super) fn call(&mut self, expr: &'t typed::Expr) -> Lowering {
        let (head, args) = spine(expr);
        let span = expr.span;
        if let Some(sequence) = self.io_sequence(head, &args, expr)? {
            return Ok(sequence);
        }
        if let Some(forked) = self.sparks(expr)? {
            return Ok(forked);
        }
        if let Some(bind) = self.default_then(head, &args, expr)? {
            return Ok(bind);
        }
        let args = self.exprs(args)?;
        let call = match &head.kind {
            typed::ExprKind::Global(value, type_args) => {
                let ty = self.ty(&head.ty, span)?;
                let type_args = type_args.iter().map(|arg| self.close(arg)).collect();
                self.call_value(*value, type_args, ty, args, head.span)?
            }
            typed::ExprKind::Constructor(con) => {
                let ty = self.ty(&head.ty, span)?;
                self.construct(*con, &ty, args, span)?
            }
            _ => self.expr(head)?.apply(args),
        };
        Ok(Expr { span, ..call })
    }

    /// Applies a top-level value, which has the type `ty` at `type_args`.
    pub(super) fn call_value(
        &mut self,
        value: ValueId,
        type_args: Vec<typed::Type>,
        ty: core::Type,
        args: Vec<Expr>,
        span: Span,
    ) -> Lowering {
        match self.lowerer.resolve(value, type_args)? {
            Callee::Defined(value, type_args) => {
                let id = self.lowerer.request(value, type_args, span)?;
                Ok(Expr::new(ExprKind::Global(id), ty, span).apply(args))
            }
            Callee::Primitive { name, arity } => {
                self.saturated(&ty, arity, args, span, |this, operands, result| {
                    this.primitive(name, operands, result, span)
                })
            }
            Callee::Missing(method) => {
                let name = &self.lowerer.program.values[method].origin.name;
                let message =
                    format!("the instance has no method `{name}`, and its class has no default");
                let arity = ty.params().count();
                self.saturated(&ty, arity, args, span, |this, _, result| {
                    Ok(this.failure(&message, result, span))
                })
            }
        }
    }

    fn construct(&mut self, con: ConRef, ty: &core::Type, args: Vec<Expr>, span: Span) -> Lowering {
        let (arity, index) = (
            self.lowerer.program.constructor(con).fields.len(),
            con.index,
        );
        self.saturated(ty, arity, args, span, |_, fields, result| {
            Ok(match result {
                core::Type::Data(data) => Expr::new(
                    ExprKind::Construct(ConId { data, index }, fields),
                    result,
                    span,
                ),
                _ => Expr::literal(Literal::Bool(index == 1), span),
            })
        })
    }

    /// Gives `build` exactly `arity` operands, waiting in a lambda for those that are missing.
    fn saturated(
        &mut self,
        ty: &core::Type,
        arity: usize,
        mut args: Vec<Expr>,
        span: Span,
        build: impl FnOnce(&mut Self, Vec<Expr>, core::Type) -> Lowering,
    ) -> Lowering {
        let result = ty
            .after(arity)
            .expect("its type has an arrow for each operand")
            .clone();
        if args.len() >= arity {
            let extra = args.split_off(arity);
            return Ok(build(self, args, result)?.apply(extra));
        }
        let mut bindings = Vec::new();
        for arg in args
            .iter_mut()
            .filter(|arg| !matches!(arg.kind, ExprKind::Literal(_)))
        {
            let var = self.named(arg.take(), &mut bindings);
            *arg = self.names.var(var, span);
        }
        let missing = ty.params().take(arity).skip(args.len());
        let params: Vec<_> = missing
            .map(|ty| self.names.fresh(None, ty.clone()))
            .collect();
        args.extend(params.iter().map(|&param| self.names.var(param, span)));
        let body = build(self, args, result)?;
        Ok(Expr::let_in(bindings, self.names.lambda(params, body)))
    }

    fn primitive(
        &mut self,
        name: &str,
        mut operands: Vec<Expr>,
        ty: core::Type,
        span: Span,
    ) -> Lowering {
        let unknown = || Error::UnknownPrimitive(name.to_owned(), span);
        let kind = match (name, &mut operands[..]) {
            ("form::fail", [message]) => ExprKind::Fail(Box::new(message.take())),
            ("form::seq" | "form::pseq", [first, then]) => {
                return Ok(self.after(first.take(), then.take()));
            }
            ("form::par", [_, result]) => return Ok(result.take()),
            ("form::parallel", _) => ExprKind::Parallel(operands),
            ("form::text", [text]) if matches!(text.kind, ExprKind::Text(_)) => text.take().kind,
            _ => ExprKind::Prim(Prim::by_name(name).ok_or_else(unknown)?, operands),
        };
        Ok(Expr::new(kind, ty, span))
    }

    /// A statement of an `IO` block, as straight code that runs one action and then the other.
    fn io_sequence(
        &mut self,
        head: &'t typed::Expr,
        args: &[&'t typed::Expr],
        whole: &'t typed::Expr,
    ) -> Lowering<Option<Expr>> {
        let (typed::ExprKind::Global(value, type_args), &[first, rest]) = (&head.kind, args) else {
            return Ok(None);
        };
        let binds = self.lowerer.is_wired(*value, ">>=");
        let is_statement = binds || self.lowerer.is_wired(*value, ">>");
        if !is_statement || !self.lowerer.types.is(&self.close(&type_args[0]), "IO") {
            return Ok(None);
        }
        let ty = self.ty(&whole.ty, whole.span)?;
        let first = self.expr(first)?;
        let first = self.perform(first);
        let mut rest = self.expr(rest)?;
        let result = match rest.kind {
            ExprKind::Lambda(params, body) if binds => {
                rest = *body;
                params[0]
            }
            _ => {
                let result = self.names.fresh(None, first.ty.clone());
                if binds {
                    rest = rest.apply(vec![self.names.var(result, whole.span)]);
                }
                result
            }
        };
        let body = Expr::let_in(vec![Binding::strict(result, first)], self.perform(rest));
        let unit = self.names.fresh(None, core::Type::unit());
        let run = self.names.lambda(vec![unit], body);
        Ok(Some(run.wrap(&ty, &self.lowerer.types.data)))
    }

    /// `a >> b` is `a >>= \_ -> b` unless its instance says otherwise, and then `b` waits for `a`.
    fn default_then(
        &mut self,
        head: &'t typed::Expr,
        args: &[&'t typed::Expr],
        whole: &'t typed::Expr,
    ) -> Lowering<Option<Expr>> {
        let (typed::ExprKind::Global(value, type_args), &[first, rest]) = (&head.kind, args) else {
            return Ok(None);
        };
        let (program, span) = (self.lowerer.program, whole.span);
        let (true, ValueKind::Method { class, index }) = (
            self.lowerer.is_wired(*value, ">>"),
            &program.values[*value].kind,
        ) else {
            return Ok(None);
        };
        let type_args: Vec<_> = type_args.iter().map(|arg| self.close(arg)).collect();
        if program
            .instance(*class, &type_args[..1])
            .is_none_or(|(instance, _)| instance.methods[*index].is_some())
        {
            return Ok(None);
        }
        let ignored = self.lowerer.types.convert(&type_args[1], span)?;
        let (ignored, first, rest) = (
            self.names.fresh(None, ignored),
            self.expr(first)?,
            self.expr(rest)?,
        );
        let result = rest.ty.clone();
        let args = vec![first, self.names.lambda(vec![ignored], rest)];
        let ty = core::Type::function(args.iter().map(|arg| arg.ty.clone()), result);
        let bind = self.lowerer.wired(">>=", span)?;
        self.call_value(bind, type_args, ty, args, span).map(Some)
    }

    fn perform(&mut self, action: Expr) -> Expr {
        let unit = Expr::unit(action.span);
        self.names.run(action, &unit, &self.lowerer.types.data)
    }

    /// ``a `par` b `pseq` c`` evaluates `a` beside `b`, and then `c`.
    fn sparks(&mut self, expr: &'t typed::Expr) -> Lowering<Option<Expr>> {
        let (mut tasks, mut rest) = (Vec::new(), expr);
        // The fixities allow ``(a `par` b) `pseq` c`` too.
        if let Some([first, then]) = self.form(expr, "form::pseq")
            && self.form(first, "form::par").is_some()
        {
            let last = self.sparked(first, &mut tasks);
            tasks.push(last);
            rest = then;
        } else if self.form(expr, "form::par").is_some() {
            rest = self.sparked(expr, &mut tasks);
            let own_work = self
                .form(rest, "form::pseq")
                .or_else(|| self.form(rest, "form::seq"));
            if let Some([own, then]) = own_work {
                tasks.push(own);
                rest = then;
            }
        }
        if tasks.len() < 2 {
            return Ok(None);
        }
        let tasks = self.exprs(tasks)?;
        let results = tasks
            .iter()
            .map(|task| self.names.fresh(None, task.ty.clone()));
        let pattern = Pattern::Tuple(results.collect());
        let arm = (pattern, self.expr(rest)?);
        Ok(Some(Expr::case(
            Expr::parallel(tasks, expr.span),
            vec![arm],
        )))
    }

    /// Collects the left operands of a chain of `par`, and gives what follows them.
    fn sparked(
        &self,
        mut expr: &'t typed::Expr,
        tasks: &mut Vec<&'t typed::Expr>,
    ) -> &'t typed::Expr {
        while let Some([task, rest]) = self.form(expr, "form::par") {
            tasks.push(task);
            expr = rest;
        }
        expr
    }

    /// The two operands, if `expr` applies the primitive of this name.
    fn form(&self, expr: &'t typed::Expr, wanted: &str) -> Option<[&'t typed::Expr; 2]> {
        let (head, args) = spine(expr);
        let typed::ExprKind::Global(value, _) = head.kind else {
            return None;
        };
        match &self.lowerer.program.values[value].kind {
            ValueKind::Primitive { name, .. } if name == wanted => args.try_into().ok(),
            _ => None,
        }
    }
}

/// What is applied, and all its arguments.
pub(super) fn spine(expr: &typed::Expr) -> (&typed::Expr, Vec<&typed::Expr>) {
    let typed::ExprKind::Apply(callee, args) = &expr.kind else {
        return (expr, Vec::new());
    };
    let (head, mut all) = spine(callee);
    all.extend(args);
    (head, all)
}

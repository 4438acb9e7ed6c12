//! The state for lowering one specialisation, and the plain kinds of expression.

use super::bindings::Slot;
use super::types::{self, Substitution};
use super::{Error, Lowerer};
use crate::core_ir::{self as core, Binding, Expr, ExprKind, Names};
use crate::ir::{ConId, Label, Span, Var};
use crate::typed::{self, Definition, LocalId};
use rustc_hash::FxHashMap;

pub(super) type Lowering<T = Expr> = Result<T, Error>;

pub(super) struct Body<'l, 't> {
    pub lowerer: &'l mut Lowerer<'t>,
    pub definition: &'t Definition,
    pub bound: Substitution,
    pub slots: FxHashMap<LocalId, Slot>,
    pub names: Names,
    /// How many jumps lead to each label so far.
    pub jumps: FxHashMap<Label, usize>,
    is_eager: bool,
}

impl<'l, 't> Body<'l, 't> {
    pub fn new(
        lowerer: &'l mut Lowerer<'t>,
        definition: &'t Definition,
        type_args: Vec<typed::Type>,
        is_eager: bool,
    ) -> Self {
        Body {
            lowerer,
            definition,
            bound: definition
                .type_params
                .iter()
                .copied()
                .zip(type_args)
                .collect(),
            slots: FxHashMap::default(),
            names: Names::default(),
            jumps: FxHashMap::default(),
            is_eager,
        }
    }

    pub fn expr(&mut self, expr: &'t typed::Expr) -> Lowering {
        use typed::ExprKind as Typed;
        let span = expr.span;
        Ok(match &expr.kind {
            Typed::Local(local, type_args) => self.local(*local, type_args, expr)?,
            Typed::Global(..) | Typed::Constructor(_) | Typed::Apply(..) => self.call(expr)?,
            Typed::Literal(literal) => self.literal(literal, &expr.ty, span)?,
            Typed::Lambda(clauses) => self.lambda(clauses, expr)?,
            Typed::Case(scrutinees, clauses) => self.case(scrutinees, clauses, expr)?,
            Typed::If(parts) => {
                let [condition, yes, no] = &**parts;
                Expr::if_else(self.expr(condition)?, self.expr(yes)?, self.expr(no)?)
            }
            Typed::Let(groups, body) => self.under(groups, |this| this.expr(body))?,
            Typed::Tuple(components) => Expr::tuple(self.exprs(components)?, span),
            Typed::Parallel(tasks) => Expr::parallel(self.exprs(tasks)?, span),
            Typed::List(elements) => {
                let nil = nil(self.ty(&expr.ty, span)?, span);
                let elements = self.exprs(elements)?.into_iter();
                let list = elements.rfold(nil, |rest, first| cons(first, rest));
                Expr { span, ..list }
            }
            Typed::Comprehension(element, qualifiers) => {
                let nil = nil(self.ty(&expr.ty, span)?, span);
                self.comprehension(element, qualifiers, &nil)?
            }
            Typed::Fail(message) => {
                let ty = self.ty(&expr.ty, span)?;
                self.failure(message, ty, span)
            }
        })
    }

    pub fn exprs(
        &mut self,
        exprs: impl IntoIterator<Item = &'t typed::Expr>,
    ) -> Lowering<Vec<Expr>> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    pub fn close(&self, ty: &typed::Type) -> typed::Type {
        types::close(ty, &self.bound)
    }

    pub fn ty(&mut self, ty: &typed::Type, span: Span) -> Lowering<core::Type> {
        let closed = self.close(ty);
        self.lowerer.types.convert(&closed, span)
    }

    /// Stops the program with a message that says where. It leaves out the file's folder, so that
    /// the output does not depend on where the transpiler runs.
    pub fn failure(&self, message: &str, ty: core::Type, span: Span) -> Expr {
        let sources = self.lowerer.sources;
        let file = sources.file(span.file).name().rsplit(['/', '\\']).next();
        let (file, line) = (file.unwrap_or_default(), sources.position(span).line);
        Expr::fail(&format!("{file}:{line}: {message}"), ty, span)
    }

    /// A binding that is evaluated when the source language would evaluate it.
    pub fn binding(&self, var: Var, value: Expr) -> Binding {
        if self.is_eager {
            Binding::strict(var, value)
        } else {
            Binding::on_demand(var, value)
        }
    }

    /// A variable that holds `value`, which is added to `bindings` unless it is one already.
    pub fn named(&mut self, value: Expr, bindings: &mut Vec<Binding>) -> Var {
        if let ExprKind::Var(var) = value.kind {
            return var;
        }
        let var = self.names.fresh(None, value.ty.clone());
        bindings.push(self.binding(var, value));
        var
    }

    /// Evaluates `first` for nothing but its failure or effect.
    pub fn after(&mut self, first: Expr, then: Expr) -> Expr {
        let unused = self.names.fresh(None, first.ty.clone());
        Expr::let_in(vec![Binding::strict(unused, first)], then)
    }
}

pub(super) fn list_constructor(list: &core::Type, index: usize) -> ConId {
    let core::Type::Data(data) = *list else {
        unreachable!("a list is a data type")
    };
    ConId { data, index }
}

fn nil(ty: core::Type, span: Span) -> Expr {
    Expr::new(
        ExprKind::Construct(list_constructor(&ty, 0), Vec::new()),
        ty,
        span,
    )
}

pub(super) fn cons(first: Expr, rest: Expr) -> Expr {
    let (ty, span) = (rest.ty.clone(), first.span);
    Expr::new(
        ExprKind::Construct(list_constructor(&ty, 1), vec![first, rest]),
        ty,
        span,
    )
}

//! Fresh variables and labels, and copies of expressions that bind fresh ones.

use super::{Expr, ExprKind, Function, Type};
use crate::ir::{Label, Local, Span, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

pub type Locals = IndexVec<Var, Local<Type>>;

/// The variables and labels of a function that is being built or rewritten.
#[derive(Debug, Default)]
pub struct Names {
    pub locals: Locals,
    labels: usize,
}

/// What to call each variable in a copy. A free variable that is not listed keeps its name.
pub type Renaming = FxHashMap<Var, Var>;

impl Names {
    /// Takes over a function's variables. Put `locals` back when done.
    pub fn take(function: &mut Function) -> Names {
        let mut labels = 0;
        function.body.walk(&mut |expr| {
            if let ExprKind::Join(join) = &expr.kind {
                labels = labels.max(join.label.index() + 1);
            }
        });
        let locals = std::mem::take(&mut function.locals);
        Names { locals, labels }
    }

    pub fn fresh(&mut self, name: Option<&str>, ty: Type) -> Var {
        let name = name.map(str::to_owned);
        self.locals.push(Local { name, ty })
    }

    /// A new variable with the name and type of `var`.
    pub fn fresh_like(&mut self, var: Var) -> Var {
        self.locals.push(self.locals[var].clone())
    }

    /// A new variable for each component of a tuple.
    pub fn components(&mut self, tuple: Var) -> Vec<Var> {
        let Type::Tuple(types) = self.locals[tuple].ty.clone() else {
            unreachable!("only a tuple has components")
        };
        types
            .iter()
            .map(|ty| self.fresh(None, ty.clone()))
            .collect()
    }

    pub fn fresh_label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels - 1)
    }

    pub fn var(&self, var: Var, span: Span) -> Expr {
        Expr::new(ExprKind::Var(var), self.locals[var].ty.clone(), span)
    }

    /// With no parameters, `body` itself.
    pub fn lambda(&self, params: Vec<Var>, body: Expr) -> Expr {
        if params.is_empty() {
            return body;
        }
        let types = params.iter().map(|&var| self.locals[var].ty.clone());
        let (ty, span) = (Type::function(types, body.ty.clone()), body.span);
        Expr::new(ExprKind::Lambda(params, Box::new(body)), ty, span)
    }

    /// Copies an expression of this function.
    pub fn copy(&mut self, expr: &Expr, renaming: &mut Renaming) -> Expr {
        self.copy_from(None, expr, renaming)
    }

    /// Copies an expression of another function, all of whose free variables `renaming` lists.
    pub fn import(&mut self, from: &Locals, expr: &Expr, renaming: &mut Renaming) -> Expr {
        self.copy_from(Some(from), expr, renaming)
    }

    fn copy_from(&mut self, from: Option<&Locals>, expr: &Expr, renaming: &mut Renaming) -> Expr {
        let mut labels = FxHashMap::default();
        expr.walk(&mut |expr| {
            expr.for_each_binder(|var| {
                let local = from.unwrap_or(&self.locals)[var].clone();
                renaming.insert(var, self.locals.push(local));
            });
            if let ExprKind::Join(join) = &expr.kind {
                labels.insert(join.label, self.fresh_label());
            }
        });
        let mut copy = expr.clone();
        copy.rewrite(&mut |expr| rename_node(expr, renaming, &labels));
        copy
    }
}

fn rename_node(expr: &mut Expr, vars: &Renaming, labels: &FxHashMap<Label, Label>) {
    let rename = |var: &mut Var| *var = *vars.get(var).unwrap_or(var);
    let relabel = |label: &mut Label| *label = *labels.get(label).unwrap_or(label);
    match &mut expr.kind {
        ExprKind::Var(var) => rename(var),
        ExprKind::Lambda(params, _) => params.iter_mut().for_each(rename),
        ExprKind::Let(bindings, _) => bindings.iter_mut().for_each(|b| rename(&mut b.var)),
        ExprKind::LetRec(bindings, _) => bindings.iter_mut().for_each(|(var, _)| rename(var)),
        ExprKind::Case(_, arms) => {
            let vars = arms.iter_mut().flat_map(|arm| arm.pattern.vars_mut());
            vars.for_each(rename);
        }
        ExprKind::Join(join) => {
            relabel(&mut join.label);
            join.params.iter_mut().for_each(rename);
        }
        ExprKind::Jump(label, _) => relabel(label),
        _ => {}
    }
}

//! A `let` group runs from top to bottom, and each binding sees only those before it.

use rustc_hash::FxHashMap;

use super::globals::{Kind, Space};
use super::{Translator, build, walk};
use crate::syntax::ast::{
    Decl, DeclKind, Expr, ExprKind, Function, Ident, Pattern, PatternKind, Rhs, Scheme, Text,
};

/// One binding, already translated.
#[derive(Clone)]
pub(super) enum Step {
    /// Runs whether or not its result is used.
    Evaluate(Pattern, Expr),
    /// A local function, or anything else that does no work and may be polymorphic.
    Define(Ident, Vec<Decl>),
}

impl Step {
    pub(super) fn into_declarations(self) -> Vec<Decl> {
        match self {
            Step::Evaluate(pattern, value) => {
                let span = pattern.span.to(value.span);
                let kind = DeclKind::Pattern(build::bang(pattern), value.into());
                vec![build::declaration(kind, span)]
            }
            Step::Define(_, decls) => decls,
        }
    }

    pub(super) fn binders(&self) -> Vec<&Ident> {
        match self {
            Step::Evaluate(pattern, _) => walk::binders(pattern),
            Step::Define(name, _) => vec![name],
        }
    }

    pub(super) fn mentions(&self, names: &[Text]) -> bool {
        match self {
            Step::Evaluate(_, value) => walk::mentions(value, names),
            Step::Define(_, decls) => (decls.iter().flat_map(walk::in_declaration))
                .any(|expr| walk::mentions(expr, names)),
        }
    }
}

/// Steps, and the expression that they lead up to.
pub(super) struct Sequence {
    pub(super) steps: Vec<Step>,
    pub(super) result: Expr,
}

impl Sequence {
    pub(super) fn into_expr(self) -> Expr {
        self.steps.into_iter().rfold(self.result, |body, step| {
            let decls = step.into_declarations();
            let span = decls
                .first()
                .map_or(body.span, |first| first.span.to(body.span));
            let kind = ExprKind::Let(decls, Box::new(body));
            Expr { kind, span }
        })
    }
}

impl Translator<'_> {
    pub(super) fn sequence(&mut self, expr: Expr) -> Expr {
        self.sequence_after(Vec::new(), expr)
    }

    /// Translates nested `let`s as one sequence, since a `sync` may be in another than its `spawn`.
    /// `pending` holds spawns that are still running when `expr` starts.
    pub(super) fn sequence_after(&mut self, pending: Vec<Step>, mut expr: Expr) -> Expr {
        self.scoped(|this| {
            let mut steps = pending;
            loop {
                expr = this.without_special_operators(expr);
                match expr.kind {
                    ExprKind::Let(decls, body) => {
                        steps.extend(this.steps(decls));
                        expr = *body;
                    }
                    _ => match into_binding(expr) {
                        Ok((pattern, value, body)) => {
                            steps.push(this.evaluation(pattern, value));
                            expr = body;
                        }
                        Err(result) => return this.schedule(steps, result),
                    },
                }
            }
        })
    }

    /// Translates the bindings of a `let`, and leaves them in scope.
    pub(super) fn steps(&mut self, decls: Vec<Decl>) -> Vec<Step> {
        let mut signatures = FxHashMap::default();
        for decl in &decls {
            if let DeclKind::Signature(names, scheme) = &decl.kind {
                signatures.extend(names.iter().map(|name| (name.text.clone(), scheme.clone())));
            }
        }
        let step = |decl: Decl| match decl.kind {
            DeclKind::Function(function) => {
                let signature = signatures.get(&function.name.text).cloned();
                Some(self.named_step(function, signature))
            }
            DeclKind::Pattern(mut pattern, rhs) => {
                annotate(&mut pattern, &signatures);
                Some(self.evaluation(pattern, into_expr(rhs)))
            }
            _ => None,
        };
        decls.into_iter().filter_map(step).collect()
    }

    fn evaluation(&mut self, mut pattern: Pattern, value: Expr) -> Step {
        let value = self.translated(value);
        self.pattern(&mut pattern);
        Step::Evaluate(pattern, value)
    }

    /// Whether it is another name for a top-level value that does no work, and may be polymorphic.
    fn is_alias(&mut self, function: &Function) -> bool {
        let Some(Expr {
            kind: ExprKind::Var(name),
            ..
        }) = plain_body(&function.equations[0].rhs)
        else {
            return false;
        };
        let global = self
            .globals
            .primitive(name)
            .or_else(|| self.global(Space::Value, name));
        self.locals.lookup(&name.text).is_none()
            && global.is_some_and(|global| global.kind == Kind::Value)
    }

    fn named_step(&mut self, mut function: Function, signature: Option<Scheme>) -> Step {
        if !is_inert(&function) && !self.is_alias(&function) {
            let mut pattern = build::variable_pattern(function.name);
            if let Some(signature) = signature {
                pattern.kind = PatternKind::Typed(Box::new(pattern.clone()), signature.ty);
            }
            return self.evaluation(pattern, into_expr(function.equations.swap_remove(0).rhs));
        }
        // A name that means nothing yet can only be meant as a recursive call.
        let is_recursive = is_inert(&function) && !self.is_bound(&function.name.clone().into());
        if is_recursive {
            self.locals.bind(&mut function.name);
        }
        let signature = self.function(&mut function, signature);
        if !is_recursive {
            self.locals.bind(&mut function.name);
        }
        let name = function.name.clone();
        let signature = signature.map(|scheme| DeclKind::Signature(vec![name.clone()], scheme));
        let kinds = signature.into_iter().chain([DeclKind::Function(function)]);
        let decls = kinds
            .map(|kind| build::declaration(kind, name.span))
            .collect();
        Step::Define(name, decls)
    }
}

/// Whether binding it runs no code.
pub(super) fn is_inert(function: &Function) -> bool {
    function.equations.iter().all(|equation| {
        let is_value = |expr: &Expr| {
            matches!(
                expr.kind,
                ExprKind::Lambda(..) | ExprKind::LambdaCase(_) | ExprKind::Con(_)
            )
        };
        !equation.params.is_empty() || plain_body(&equation.rhs).is_some_and(is_value)
    })
}

pub(super) fn plain_body(rhs: &Rhs) -> Option<&Expr> {
    match rhs.branches.as_slice() {
        [only] if only.guards.is_empty() && rhs.wheres.is_empty() => Some(&only.body),
        _ => None,
    }
}

/// A right-hand side with guards or a `where` becomes `case () of _ ...`.
fn into_expr(mut rhs: Rhs) -> Expr {
    if plain_body(&rhs).is_some() {
        return rhs.branches.swap_remove(0).body;
    }
    let span = rhs.branches[0].body.span;
    let pattern = Pattern {
        kind: PatternKind::Wildcard,
        span,
    };
    let alternative = crate::syntax::ast::Alternative { pattern, rhs, span };
    let kind = ExprKind::Case(Box::new(build::unit(span)), vec![alternative]);
    Expr { kind, span }
}

/// Whether it is `(\p -> body) value`, which is what `value & \p -> body` has become.
pub(super) fn is_binding(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Apply(head, args)
        if args.len() == 1 && matches!(&head.kind, ExprKind::Lambda(params, _) if params.len() == 1))
}

fn into_binding(mut expr: Expr) -> Result<(Pattern, Expr, Expr), Expr> {
    if is_binding(&expr)
        && let ExprKind::Apply(head, args) = &mut expr.kind
        && let ExprKind::Lambda(params, body) = &mut head.kind
    {
        return Ok((
            params.swap_remove(0),
            args.swap_remove(0),
            build::take(body),
        ));
    }
    Err(expr)
}

/// Attaches the group's signatures to the variables of a tuple pattern.
fn annotate(pattern: &mut Pattern, signatures: &FxHashMap<Text, Scheme>) {
    match &mut pattern.kind {
        PatternKind::Var(binder) => {
            if let Some(signature) = signatures.get(&binder.text) {
                pattern.kind = PatternKind::Typed(Box::new(pattern.clone()), signature.ty.clone());
            }
        }
        PatternKind::Bang(inner) => annotate(inner, signatures),
        PatternKind::Tuple(parts) | PatternKind::Con(_, parts) => {
            parts.iter_mut().for_each(|part| annotate(part, signatures));
        }
        _ => {}
    }
}

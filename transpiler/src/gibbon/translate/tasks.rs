//! Turns `spawn` and `sync` into parallel tuples.
//!
//! ```haskell
//! let x = spawn (f a)        let (x, y) = f a ∥ g b
//!     y = g b           =>    in x + y
//!     _ = sync
//!  in x + y
//! ```
//!
//! A spawned call may start late and finish early, so every shape has a translation. It is joined
//! at the next `sync`, or else before its result is read or its sequence ends. A `spawn` that is
//! not bound by a `let` stays a call of the identity function.

use super::sequence::{Sequence, Step};
use super::{Translator, build, walk};
use crate::ir::Span;
use crate::syntax::ast::{
    DeclKind, Expr, ExprKind, Ident, Name, Pattern, PatternKind, Text, is_operator,
};

impl Translator<'_> {
    /// Joins translated steps to a result that is not yet translated.
    pub(super) fn schedule(&mut self, steps: Vec<Step>, mut result: Expr) -> Expr {
        let mut steps: Vec<Step> = steps
            .into_iter()
            .flat_map(|step| self.operands_first(step))
            .collect();
        let unsynced = steps
            .iter()
            .rposition(|step| self.is_sync(step))
            .map_or(0, |sync| sync + 1);
        let sunk = self.spawns_to_sink(&mut steps, unsynced, &mut result);
        if sunk.is_empty() {
            self.expr(&mut result);
        } else {
            self.sink(&sunk, &mut result);
        }
        self.forked(Sequence { steps, result })
    }

    /// The operands of a spawned call are evaluated before it starts.
    fn operands_first(&mut self, mut step: Step) -> Vec<Step> {
        let mut steps = Vec::new();
        if self.is_spawn(&step)
            && let Step::Evaluate(_, spawn) = &mut step
            && let ExprKind::Apply(_, call) = &mut spawn.kind
            && let ExprKind::Apply(_, operands) = &mut call[0].kind
        {
            for operand in operands
                .iter_mut()
                .filter(|operand| !self.is_light(operand))
                .collect::<Vec<_>>()
            {
                let mut name = Ident {
                    text: "operand'".into(),
                    span: operand.span,
                };
                self.locals.bind(&mut name);
                let value = std::mem::replace(operand, build::mention(name.clone().into()));
                steps.push(Step::Evaluate(build::variable_pattern(name), value));
            }
        }
        steps.push(step);
        steps
    }

    /// Takes out the spawns whose `sync` lies in the branches of `result`, behind other work.
    fn spawns_to_sink(
        &mut self,
        steps: &mut Vec<Step>,
        unsynced: usize,
        result: &mut Expr,
    ) -> Vec<Step> {
        let spawns = steps[unsynced..].iter().filter(|step| self.is_spawn(step));
        let names = names_bound(spawns);
        let is_read = steps[unsynced..].iter().any(|step| step.mentions(&names));
        let has_spawns = steps[unsynced..].iter().any(|step| self.is_spawn(step));
        if !has_spawns
            || is_read
            || !works_before_sync(result)
            || self.condition_reads(result, &names)
        {
            return Vec::new();
        }
        steps
            .extract_if(unsynced.., |step| self.is_spawn(step))
            .collect()
    }

    /// `result` is not yet translated, and the variables of `names` are.
    fn condition_reads(&self, result: &Expr, names: &[Text]) -> bool {
        let written = self.locals.written_as(names);
        match &result.kind {
            ExprKind::If(condition, ..) | ExprKind::Case(condition, _) => {
                walk::mentions(condition, &written)
            }
            _ => true,
        }
    }

    fn sink(&mut self, spawns: &[Step], result: &mut Expr) {
        match &mut result.kind {
            ExprKind::If(condition, yes, no) => {
                self.expr(condition);
                for branch in [yes, no] {
                    **branch = self.sequence_after(spawns.to_vec(), build::take(branch));
                }
            }
            ExprKind::Case(scrutinee, alternatives) => {
                self.expr(scrutinee);
                for alternative in alternatives {
                    self.scoped(|this| {
                        this.pattern(&mut alternative.pattern);
                        let body = &mut alternative.rhs.branches[0].body;
                        *body = this.sequence_after(spawns.to_vec(), build::take(body));
                    });
                }
            }
            _ => self.expr(result),
        }
    }

    /// Replaces each spawn, and what runs beside it, with one step.
    fn forked(&self, Sequence { steps, result }: Sequence) -> Expr {
        let mut done = Vec::new();
        let mut due = std::collections::VecDeque::from(steps);
        while let Some(step) = due.pop_front() {
            if !self.is_spawn(&step) {
                let is_bare_sync = self.is_sync(&step) && step.binders().is_empty();
                done.extend((!is_bare_sync).then_some(step));
                continue;
            }
            let mut fork = vec![step];
            let mut running = names_bound(&fork);
            while let Some(step) = due.pop_front() {
                if self.is_sync(&step) || step.mentions(&running) {
                    due.push_front(step);
                    break;
                }
                if self.is_spawn(&step) {
                    running.extend(names_bound([&step]));
                }
                fork.push(step);
            }
            let is_needed = |name: &Ident| {
                let name = [name.text.clone()];
                due.iter().any(|step| step.mentions(&name)) || walk::mentions(&result, &name)
            };
            done.extend(self.fork(fork, &is_needed));
        }
        Sequence {
            steps: done,
            result,
        }
        .into_expr()
    }

    /// The steps start with a spawn. Each leading spawn is a task, and the rest together are one more.
    fn fork(&self, mut steps: Vec<Step>, is_needed: &dyn Fn(&Ident) -> bool) -> Vec<Step> {
        let is_heavy =
            |step: &Step| matches!(step, Step::Evaluate(_, value) if !self.is_light(value));
        let rest_starts = steps
            .iter()
            .position(|step| is_heavy(step) && !self.is_spawn(step));
        let after = steps.split_off(steps.iter().rposition(is_heavy).map_or(0, |last| last + 1));
        let rest = steps.split_off(rest_starts.unwrap_or(steps.len()));
        let (spawns, mut before): (Vec<_>, Vec<_>) =
            steps.into_iter().partition(|step| self.is_spawn(step));
        let mut tasks: Vec<(Pattern, Expr)> = spawns.into_iter().filter_map(spawned_call).collect();
        let is_needed = |name: &Ident| {
            is_needed(name)
                || after
                    .iter()
                    .any(|step| step.mentions(std::slice::from_ref(&name.text)))
        };
        tasks.extend(self.as_task(rest, &is_needed));
        let (patterns, calls): (Vec<_>, Vec<_>) = tasks.into_iter().unzip();
        let span = calls[0].span.to(calls[calls.len() - 1].span);
        before.push(Step::Evaluate(
            tuple_pattern(patterns, span),
            grouped(calls, ExprKind::Parallel, span),
        ));
        before.extend(after);
        before
    }

    /// One expression that runs the steps, and a pattern that takes their variables from its value.
    fn as_task(
        &self,
        mut steps: Vec<Step>,
        is_needed: &dyn Fn(&Ident) -> bool,
    ) -> Option<(Pattern, Expr)> {
        let Step::Evaluate(pattern, first) = steps.first()? else {
            return None;
        };
        let span = pattern.span.to(first.span);
        if steps.len() == 1
            && let Some(Step::Evaluate(pattern, value)) = steps.pop()
        {
            return Some((pattern, value));
        }
        let needed: Vec<Ident> = (steps.iter().flat_map(Step::binders))
            .filter(|name| is_needed(name))
            .cloned()
            .collect();
        let values = needed
            .iter()
            .map(|name| build::mention(name.clone().into()))
            .collect();
        let result = grouped(values, ExprKind::Tuple, span);
        let patterns = needed.into_iter().map(build::variable_pattern).collect();
        Some((
            tuple_pattern(patterns, span),
            self.forked(Sequence { steps, result }),
        ))
    }

    fn is_spawn(&self, step: &Step) -> bool {
        self.calls(step, &["spawn"])
    }

    fn is_sync(&self, step: &Step) -> bool {
        self.calls(step, &["sync", "lsync"])
    }

    /// Whether the step applies one of these primitives to one operand.
    fn calls(&self, step: &Step, primitives: &[&str]) -> bool {
        matches!(step, Step::Evaluate(_, Expr { kind: ExprKind::Apply(head, args), .. })
            if args.len() == 1
                && matches!(&head.kind, ExprKind::Var(name)
                    if primitives.contains(&name.text.as_str()) && self.globals.is_builtin(name)))
    }

    /// Whether it takes no time and has no effect, so that it can move past a spawn.
    fn is_light(&self, expr: &Expr) -> bool {
        let is_arithmetic = |name: &Name| {
            let is_pure = is_operator(&name.text)
                || ["div", "mod", "vlength", "intToFloat"].contains(&name.text.as_str());
            name.is_constructor() || is_pure && self.globals.is_builtin(name)
        };
        let here = match &expr.kind {
            ExprKind::Lambda(..) => return true,
            ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::Literal(_) | ExprKind::Tuple(_) => true,
            ExprKind::Typed(..) | ExprKind::Project(..) | ExprKind::If(..) => true,
            ExprKind::Operators(_, rest) => {
                rest.iter().all(|(operator, _)| is_arithmetic(operator))
            }
            ExprKind::Apply(head, _) => {
                matches!(&head.kind, ExprKind::Var(name) | ExprKind::Con(name) if is_arithmetic(name))
            }
            _ => false,
        };
        here && walk::children(expr)
            .into_iter()
            .all(|child| self.is_light(child))
    }
}

fn names_bound<'s>(steps: impl IntoIterator<Item = &'s Step>) -> Vec<Text> {
    (steps.into_iter().flat_map(Step::binders))
        .map(|binder| binder.text.clone())
        .collect()
}

fn spawned_call(spawn: Step) -> Option<(Pattern, Expr)> {
    match spawn {
        Step::Evaluate(
            pattern,
            Expr {
                kind: ExprKind::Apply(_, mut call),
                ..
            },
        ) => Some((pattern, call.pop()?)),
        _ => None,
    }
}

/// Whether an untranslated `if` or `case` has a branch that does something before its `sync`.
fn works_before_sync(expr: &Expr) -> bool {
    let branches: Vec<&Expr> = match &expr.kind {
        ExprKind::If(_, yes, no) => vec![yes, no],
        ExprKind::Case(_, alternatives) => {
            let bodies = alternatives
                .iter()
                .map(|alternative| super::sequence::plain_body(&alternative.rhs));
            bodies.collect::<Option<_>>().unwrap_or_default()
        }
        _ => return false,
    };
    let syncs = ["sync".into(), "lsync".into()];
    branches.into_iter().any(|branch| {
        let syncs_first = matches!(&branch.kind, ExprKind::Let(decls, _)
            if decls.iter().find(|decl| !matches!(decl.kind, DeclKind::Signature(..))).is_some_and(|first| {
                walk::in_declaration(first).into_iter().any(|value| walk::mentions(value, &syncs))
            }));
        !syncs_first && walk::mentions(branch, &syncs)
    })
}

/// No tuple has just one component.
fn grouped(mut parts: Vec<Expr>, group: fn(Vec<Expr>) -> ExprKind, span: Span) -> Expr {
    match parts.len() {
        1 => parts.swap_remove(0),
        _ => Expr {
            kind: group(parts),
            span,
        },
    }
}

fn tuple_pattern(mut parts: Vec<Pattern>, span: Span) -> Pattern {
    match parts.len() {
        1 => parts.swap_remove(0),
        _ => Pattern {
            kind: PatternKind::Tuple(parts),
            span,
        },
    }
}

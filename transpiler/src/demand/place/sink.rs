//! Moves one binding down to where it is needed.

use super::{Pending, Placer, children};
use crate::core_ir::{Binding, Expr, ExprKind, Pattern, Renaming, Type};
use crate::demand::need::{Calls, Need, Question, mentions};
use crate::demand::risk::{Failure, Risk};
use crate::demand::support::Wrapper;
use crate::ir::{Prim, Var};

impl Placer<'_> {
    pub(super) fn question(&self, var: Var, risk: Risk) -> Question<'_> {
        Question {
            var,
            risk,
            context: self.context,
            support: self.support,
            used_once: &self.bindings.used_once,
            is_hopeful: false,
        }
    }

    /// Binds the variable in `scope`, or drops it if nothing there mentions it.
    pub(super) fn sink(&mut self, pending: Pending, scope: &mut Expr, calls: Calls) {
        let var = pending.var;
        if pending.risk.is_free() && !self.needs_others(&pending.value)
            || matches!(pending.value.kind, ExprKind::Lambda(..))
        {
            return self.sink_value(pending, scope);
        }
        match &mut scope.kind {
            ExprKind::Var(used) if *used == var => *scope = pending.value,
            ExprKind::Let(..) => self.sink_into_statements(pending, scope, calls),
            ExprKind::Case(tasks, arms)
                if matches!(tasks.kind, ExprKind::Parallel(_)) && arms.len() == 1 =>
            {
                if let Some(pending) = self.sink_into_spark(pending, scope) {
                    self.sink_into_parts(pending, scope, calls);
                }
            }
            _ => self.sink_into_parts(pending, scope, calls),
        }
    }

    /// Whether evaluating it would make another binding needed.
    fn needs_others(&self, value: &Expr) -> bool {
        value
            .free_vars()
            .iter()
            .any(|var| self.waiting.get(var).is_some_and(|risk| !risk.is_free()))
    }

    /// A function or a cheap value costs nothing where it is not used, so it is never copied.
    fn sink_value(&mut self, Pending { var, value, .. }: Pending, scope: &mut Expr) {
        let is_function = matches!(value.kind, ExprKind::Lambda(..));
        let scope = if is_function {
            self.narrowest_scope(scope, &[var], false)
        } else {
            mentions(scope, &[var]).then_some(scope)
        };
        if let Some(scope) = scope {
            self.placed.insert(var);
            *scope = Expr::let_in(vec![Binding::strict(var, value)], scope.take());
        }
    }

    fn sink_into_statements(&mut self, pending: Pending, scope: &mut Expr, calls: Calls) {
        let ExprKind::Let(bindings, body) = &mut scope.kind else {
            unreachable!("the caller has seen the statements")
        };
        let var = [pending.var];
        self.latest = None;
        let first = bindings
            .iter()
            .position(|binding| mentions(&binding.value, &var));
        let Some(first) = first else {
            self.sink(pending, body, calls);
            return self.merge_in_source_order(scope);
        };
        let question = self.question(pending.var, pending.risk);
        let own_calls = question.calls_of_binding(&bindings[first]);
        let own_need = question.need(&bindings[first].value, own_calls);
        let is_only_user = (own_need != Need::Must
            || matches!(bindings[first].value.kind, ExprKind::Parallel(_)))
            && !bindings[first + 1..]
                .iter()
                .any(|binding| mentions(&binding.value, &var))
            && !mentions(body, &var);
        if is_only_user && own_need != Need::Held {
            return self.sink(pending, &mut bindings[first].value, own_calls);
        }
        let need = question.of_statements(&bindings[first..], body, calls);
        **body = Expr::let_in(bindings.split_off(first), body.take());
        match need {
            Need::Maybe if !pending.is_certain => self.in_turn(pending, body, calls),
            _ => self.bind(pending, need, body),
        }
        self.merge_in_source_order(scope);
    }

    /// If a binding has just been put first in the body of these statements, moves it before those
    /// that were placed there too: they come later in the source, and it does not mention them.
    fn merge_in_source_order(&mut self, scope: &mut Expr) {
        let ExprKind::Let(bindings, body) = &mut scope.kind else {
            return;
        };
        let fixed = bindings
            .iter()
            .rposition(|binding| !self.placed.contains(&binding.var));
        if let ExprKind::Let(later, _) = &mut body.kind
            && later
                .first()
                .is_some_and(|first| self.latest == Some(first.var))
        {
            bindings.insert(fixed.map_or(0, |index| index + 1), later.remove(0));
        }
        *scope = Expr::let_in(std::mem::take(bindings), body.take());
    }

    fn sink_into_parts(&mut self, pending: Pending, scope: &mut Expr, calls: Calls) {
        let question = self.question(pending.var, pending.risk);
        let users = self.users(&question, scope, calls);
        let need = question.need(scope, calls);
        let starts_with_branch = match &scope.kind {
            ExprKind::Case(..) => users.first().is_some_and(|&(first, _)| first > 0),
            ExprKind::LetRec(group, _) => users
                .first()
                .is_some_and(|&(first, _)| first == group.len()),
            ExprKind::Join(_) => users.len() == 1,
            _ => false,
        };
        let is_only_in_a_task = users.len() == 1 && matches!(scope.kind, ExprKind::Parallel(_));
        let goes_down = need < Need::Held
            || is_only_in_a_task
            || starts_with_branch && (users.len() == 1 || has_effect_first(scope, pending.var));
        match users[..] {
            [] => {}
            _ if !goes_down => self.bind(pending, need, scope),
            [(only, calls)] => self.sink(pending, children(scope).swap_remove(only), calls),
            _ if starts_with_branch => self.sink_into_each(pending, scope, calls),
            _ if pending.is_certain && !matches!(scope.kind, ExprKind::Join(_)) => {
                self.bind(pending, Need::Must, scope)
            }
            _ => self.in_turn(pending, scope, calls),
        }
    }

    /// The children that mention the variable, each with how its value is used.
    pub(super) fn users(
        &self,
        question: &Question,
        scope: &Expr,
        calls: Calls,
    ) -> Vec<(usize, Calls)> {
        let (mut users, mut index) = (Vec::new(), 0);
        scope.for_each_child(|child| {
            if mentions(child, &[question.var]) {
                let calls = match &scope.kind {
                    ExprKind::Let(bindings, _) => bindings
                        .get(index)
                        .map_or(calls, |binding| question.calls_of_binding(binding)),
                    ExprKind::LetRec(group, _) if index < group.len() => Calls::Many,
                    ExprKind::Case(..) if index == 0 => Calls::Result,
                    ExprKind::Lambda(..) => Calls::Result,
                    ExprKind::LetRec(..) | ExprKind::Case(..) | ExprKind::Join(_) => calls,
                    _ => question.operand(scope, index, calls).0,
                };
                users.push((index, calls));
            }
            index += 1;
        });
        users
    }

    /// A spark that needs the binding evaluates it, and gives it as its otherwise unused result.
    fn sink_into_spark(&mut self, pending: Pending, scope: &mut Expr) -> Option<Pending> {
        let ExprKind::Case(fork, arms) = &mut scope.kind else {
            return Some(pending);
        };
        let (ExprKind::Parallel(tasks), Pattern::Tuple(results)) =
            (&mut fork.kind, &arms[0].pattern)
        else {
            return Some(pending);
        };
        let users: Vec<usize> = (0..tasks.len())
            .filter(|&index| mentions(&tasks[index], &[pending.var]))
            .collect();
        let [index] = users[..] else {
            return Some(pending);
        };
        let is_needed = self
            .question(pending.var, pending.risk)
            .need(&tasks[index], Calls::Many)
            == Need::Must;
        if !is_needed || mentions(&arms[0].body, &[results[index]]) {
            return Some(pending);
        }
        let Pending { var, value, .. } = pending;
        tasks[index] = if matches!(tasks[index].kind, ExprKind::Var(_)) {
            value
        } else {
            let (own, unused) = (
                self.names.fresh_like(var),
                self.names.fresh(None, tasks[index].ty.clone()),
            );
            let task = self
                .names
                .copy(&tasks[index], &mut Renaming::from_iter([(var, own)]));
            let result = self.names.var(own, task.span);
            Expr::let_in(
                vec![Binding::strict(own, value), Binding::strict(unused, task)],
                result,
            )
        };
        fork.ty = Type::Tuple(tasks.iter().map(|task| task.ty.clone()).collect());
        arms[0].pattern.vars_mut()[index] = var;
        None
    }

    /// Evaluates the binding before `scope`. If `scope` may not need it, a failure waits for a use.
    pub(super) fn bind(&mut self, pending: Pending, need: Need, scope: &mut Expr) {
        let Pending {
            var,
            mut value,
            risk,
            is_certain,
        } = pending;
        // An operand has no name. It is evaluated as it would be in a call.
        let tolerated = if self.names.locals[var].name.is_some() {
            Failure::Never
        } else {
            Failure::Deep
        };
        if need != Need::Must && !is_certain && risk.failure > tolerated {
            let [failed, evaluated] = self.support.wrapper(Wrapper::Attempt, &value, self.types);
            let (ty, span) = (value.ty.clone(), value.span);
            self.names.locals[var].ty = Type::Data(failed.data);
            value = Expr::new(
                ExprKind::Attempt(Box::new(value)),
                Type::Data(failed.data),
                span,
            );
            let resume = Prim::by_name("failure::resume").expect("the table has this primitive");
            scope.rewrite(&mut |expr| {
                if matches!(expr.kind, ExprKind::Var(used) if used == var) {
                    let (ticket, result) = (
                        self.names.fresh(None, Type::INT),
                        self.names.fresh(None, ty.clone()),
                    );
                    let [attempt, ticket_use, result_use] =
                        [var, ticket, result].map(|var| self.names.var(var, expr.span));
                    let failure = Expr::new(
                        ExprKind::Prim(resume, vec![ticket_use]),
                        ty.clone(),
                        expr.span,
                    );
                    let arms = vec![
                        (Pattern::Constructor(evaluated, vec![result]), result_use),
                        (Pattern::Constructor(failed, vec![ticket]), failure),
                    ];
                    *expr = Expr::case(attempt, arms);
                }
            });
        }
        self.placed.insert(var);
        self.latest = Some(var);
        *scope = Expr::let_in(vec![Binding::strict(var, value)], scope.take());
    }
}

/// Whether some branch runs an action before it mentions the variable. The action may end the program.
fn has_effect_first(expr: &Expr, var: Var) -> bool {
    let runs_action = |value: &Expr| {
        let mut found = false;
        value.walk(&mut |expr| {
            found |= matches!(&expr.kind, ExprKind::Apply(_, args) if args.iter().any(|arg| arg.ty == Type::unit()));
        });
        found
    };
    match &expr.kind {
        ExprKind::Case(_, arms) => arms.iter().any(|arm| has_effect_first(&arm.body, var)),
        ExprKind::Let(bindings, _) => {
            let mut earlier = bindings
                .iter()
                .take_while(|binding| !mentions(&binding.value, &[var]));
            earlier.any(|binding| runs_action(&binding.value))
        }
        _ => false,
    }
}

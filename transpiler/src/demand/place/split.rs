//! A binding that several parts of an expression may need, while some paths need it not at all.

use super::{Pending, Placer, children};
use crate::core_ir::{Binding, Expr, ExprKind, Pattern, Renaming, Type};
use crate::demand::need::{Calls, Need, Question};
use crate::demand::support::Wrapper;
use crate::ir::{ConId, Label, Var};

/// A larger value becomes a local function before it is copied.
const MAX_COPIED_SIZE: usize = 12;

impl Placer<'_> {
    /// Gives each part that mentions the variable a binding of its own.
    pub(super) fn sink_into_each(&mut self, mut pending: Pending, scope: &mut Expr, calls: Calls) {
        let function = self.outline(&mut pending);
        let users = self.users(&self.question(pending.var, pending.risk), scope, calls);
        let mut parts = children(scope);
        for (index, calls) in users {
            self.sink_copy(&pending, parts[index], calls);
        }
        *scope = Expr::let_in(function, scope.take());
    }

    /// The parts run one after another. The first tells the rest whether it has evaluated the binding.
    pub(super) fn in_turn(&mut self, mut pending: Pending, scope: &mut Expr, calls: Calls) {
        if !pending.risk.loops {
            return self.sink_into_each(pending, scope, calls);
        }
        if let ExprKind::Case(scrutinee, _) = &mut scope.kind {
            let named = self.names.fresh(None, scrutinee.ty.clone());
            let value = std::mem::replace(&mut **scrutinee, self.names.var(named, scope.span));
            *scope = Expr::let_in(vec![Binding::strict(named, value)], scope.take());
        }
        let question = self.question(pending.var, pending.risk);
        let can_tell = match &scope.kind {
            ExprKind::Join(_) => true,
            ExprKind::Let(bindings, _) => {
                question.need(&bindings[0].value, Calls::Many) == Need::Maybe
                    && matches!(
                        bindings[0].value.kind,
                        ExprKind::Case(..) | ExprKind::Let(..) | ExprKind::Join(_)
                    )
            }
            _ => false,
        };
        // Evaluating a recursive call twice at each level would take exponential time.
        // Actions that all need the value share it too.
        let hopeful = Question {
            is_hopeful: true,
            ..question
        };
        if !can_tell
            && (self.is_recursive(&pending.value)
                || !pending.risk.is_forcing && hopeful.need(scope, calls) >= Need::Held)
        {
            return self.bind(pending, Need::Held, scope);
        }
        if !can_tell {
            return self.sink_into_each(pending, scope, calls);
        }
        let function = self.outline(&mut pending);
        self.thread(pending, scope, calls);
        *scope = Expr::let_in(function, scope.take());
    }

    fn is_recursive(&self, value: &Expr) -> bool {
        let mut found = false;
        value.walk(&mut |expr| found |= self.assessor.is_recursion(expr));
        found
    }

    fn thread(&mut self, mut pending: Pending, scope: &mut Expr, calls: Calls) {
        let constructors = self
            .support
            .wrapper(Wrapper::Memo, &pending.value, self.types);
        let memo = self.names.fresh(None, Type::Data(constructors[0].data));
        let mut teller = Teller {
            constructors,
            copies: Vec::new(),
            label: None,
            told: 0,
        };
        let rest = match &mut scope.kind {
            ExprKind::Join(join) => {
                teller.label = Some(join.label);
                if self.tell(&pending, &mut join.scope, calls, &mut teller) {
                    join.params.push(memo);
                }
                &mut join.body
            }
            ExprKind::Let(bindings, body) => {
                let Binding { var, mut value, .. } = bindings.remove(0);
                let rest = Expr::let_in(std::mem::take(bindings), body.take());
                *scope = if self.tell(&pending, &mut value, Calls::Many, &mut teller) {
                    Expr::case(value, vec![(Pattern::Tuple(vec![var, memo]), rest)])
                } else {
                    let (ty, span) = (rest.ty.clone(), rest.span);
                    Expr::new(
                        ExprKind::Let(vec![Binding::strict(var, value)], Box::new(rest)),
                        ty,
                        span,
                    )
                };
                children(scope).swap_remove(1)
            }
            _ => unreachable!("nothing else can tell"),
        };
        if teller.told > 0 {
            let (span, known) = (pending.value.span, self.names.fresh_like(pending.var));
            let arms = vec![
                (
                    Pattern::Constructor(constructors[1], vec![known]),
                    self.names.var(known, span),
                ),
                (
                    Pattern::Constructor(constructors[0], Vec::new()),
                    pending.value,
                ),
            ];
            pending.value = Expr::case(self.names.var(memo, span), arms);
            pending.risk.is_forcing = false;
        }
        self.sink(pending, rest, calls);
    }

    /// Binds a copy in `first`. If a path that goes on has evaluated it, makes every such path say what it knows.
    fn tell(
        &mut self,
        pending: &Pending,
        first: &mut Expr,
        calls: Calls,
        teller: &mut Teller,
    ) -> bool {
        let start = self.copies.len();
        self.sink_copy(pending, first, calls);
        let is_plain = |var: &&Var| self.names.locals[**var].ty == pending.value.ty;
        teller.copies = self.copies[start..]
            .iter()
            .filter(is_plain)
            .copied()
            .collect();
        teller.exits(first, None, &mut |_, known| usize::from(known.is_some()));
        if teller.told == 0 {
            return false;
        }
        let (constructors, is_jump) = (teller.constructors, teller.label.is_some());
        let (memo_type, result) = (Type::Data(constructors[0].data), first.ty.clone());
        teller.exits(first, None, &mut |exit, known| {
            let fields = known
                .iter()
                .map(|&var| self.names.var(var, exit.span))
                .collect();
            let memo = ExprKind::Construct(constructors[usize::from(known.is_some())], fields);
            let memo = Expr::new(memo, memo_type.clone(), exit.span);
            match &mut exit.kind {
                ExprKind::Jump(_, args) if is_jump => args.push(memo),
                _ => *exit = Expr::tuple(vec![exit.take(), memo], exit.span),
            }
            0
        });
        if !is_jump {
            retype(first, &Type::Tuple([result, memo_type].into()));
        }
        true
    }

    fn sink_copy(&mut self, pending: &Pending, scope: &mut Expr, calls: Calls) {
        let var = self.names.fresh_like(pending.var);
        self.copies.push(var);
        scope.rewrite(&mut |expr| match &mut expr.kind {
            ExprKind::Var(used) if *used == pending.var => *used = var,
            _ => {}
        });
        let value = self.names.copy(&pending.value, &mut Renaming::default());
        self.sink(
            Pending {
                var,
                value,
                is_certain: false,
                ..*pending
            },
            scope,
            calls,
        );
    }

    /// Replaces a large value with a call of a local function. The bindings that the value is sure
    /// to need are passed to it, so that each caller shares them.
    fn outline(&mut self, pending: &mut Pending) -> Vec<Binding> {
        if pending.value.size() <= MAX_COPIED_SIZE {
            return Vec::new();
        }
        let (value, span) = (&pending.value, pending.value.span);
        let is_needed = |var: &Var| {
            self.waiting.get(var).is_some_and(|&risk| {
                self.question(*var, risk).need(value, Calls::Many) == Need::Must
            })
        };
        let needed: Vec<Var> = value.free_vars().into_iter().filter(is_needed).collect();
        let mut params: Vec<Var> = needed
            .iter()
            .map(|&var| self.names.fresh_like(var))
            .collect();
        let mut renaming = needed.iter().copied().zip(params.iter().copied()).collect();
        let body = self.names.copy(value, &mut renaming);
        params.insert(0, self.names.fresh(None, self.support.demand_type()));
        let lambda = self.names.lambda(params, body);
        let name = self.names.locals[pending.var].name.clone();
        let function = self.names.fresh(name.as_deref(), lambda.ty.clone());
        let args = needed
            .iter()
            .map(|&var| self.names.var(var, span))
            .collect();
        pending.value = self
            .support
            .force(self.names.var(function, span))
            .apply(args);
        vec![Binding::strict(function, lambda)]
    }
}

struct Teller {
    constructors: [ConId; 2],
    /// The variables that may hold the value.
    copies: Vec<Var>,
    /// The rest is this join point. With none, it follows the result.
    label: Option<Label>,
    told: usize,
}

impl Teller {
    /// Visits each way on to the rest, with the variable that holds the value there.
    fn exits(
        &mut self,
        expr: &mut Expr,
        mut known: Option<Var>,
        visit: &mut impl FnMut(&mut Expr, Option<Var>) -> usize,
    ) {
        match &expr.kind {
            ExprKind::Let(..) => expr
                .for_each_binder(|var| known = known.or(self.copies.contains(&var).then_some(var))),
            ExprKind::LetRec(..) | ExprKind::Case(..) | ExprKind::Join(_) | ExprKind::Fail(_) => {}
            ExprKind::Jump(label, _) if Some(*label) != self.label => {}
            ExprKind::Jump(..) => return self.told += visit(expr, known),
            _ if self.label.is_none() => return self.told += visit(expr, known),
            _ => {}
        }
        expr.tails_mut()
            .into_iter()
            .for_each(|tail| self.exits(tail, known, visit));
    }
}

fn retype(expr: &mut Expr, ty: &Type) {
    expr.ty = ty.clone();
    expr.tails_mut()
        .into_iter()
        .for_each(|tail| retype(tail, ty));
}

//! Shows the later passes which function each argument goes to.
//!
//! The library's `INLINE` functions, such as `&&`, `$` and `.`, give way to their bodies, with the
//! arguments bound on demand. Partial applications become lambdas, and point-free definitions get
//! their parameters. Each expression is visited once.

use super::calls::Components;
use crate::core_ir::{
    Binding, Expr, ExprKind, Function, Names, Pattern, Program, Renaming, Strictness,
};
use crate::ir::{FnId, Origin, Var};
use rustc_hash::FxHashMap;

pub(super) fn expose(program: &mut Program) {
    let components = Components::of(program);
    for &id in components.order.iter().flatten() {
        let function = &mut program.functions[id];
        if function.eager {
            continue;
        }
        let (names, body) = (Names::take(function), function.body.take());
        let mut exposer = Exposer {
            program,
            components: &components,
            names,
            occurrences: FxHashMap::default(),
            moved: FxHashMap::default(),
            atoms: FxHashMap::default(),
        };
        exposer.count(&body, 0);
        let body = exposer.expr(body, Vec::new());
        let locals = exposer.names.locals;
        (program.functions[id].locals, program.functions[id].body) = (locals, body);
        take_parameters(program, id);
    }
}

/// Makes a lambda's parameters the function's own. What a constant binds around it stays shared.
fn take_parameters(program: &mut Program, id: FnId) {
    let function = &program.functions[id];
    if !function.params.is_empty() && program.exports.contains(&id) {
        return;
    }
    if let ExprKind::Let(bindings, inner) = &function.body.kind
        && function.params.is_empty()
        && matches!(inner.kind, ExprKind::Lambda(..))
        && bindings
            .iter()
            .all(|binding| binding.strictness == Strictness::OnDemand)
    {
        hoist_bindings(program, id);
    }
    let function = &mut program.functions[id];
    while let ExprKind::Lambda(params, body) = &mut function.body.kind {
        function.params.append(params);
        function.body = body.take();
        function.result = function.body.ty.clone();
    }
}

/// Makes a constant of each binding at the top of a constant.
fn hoist_bindings(program: &mut Program, id: FnId) {
    let ExprKind::Let(bindings, mut body) = program.functions[id].body.take().kind else {
        unreachable!("the caller has seen the bindings")
    };
    let mut hoisted = FxHashMap::default();
    let redirect = |expr: &mut Expr, hoisted: &FxHashMap<Var, FnId>| {
        expr.rewrite(&mut |expr| {
            if let ExprKind::Var(var) = expr.kind
                && let Some(&constant) = hoisted.get(&var)
            {
                expr.kind = ExprKind::Global(constant);
            }
        });
    };
    for Binding { var, mut value, .. } in bindings {
        redirect(&mut value, &hoisted);
        let owner = &program.functions[id];
        let mut origin = Origin {
            comment: Vec::new(),
            ..owner.origin.clone()
        };
        origin.qualifiers.push(
            owner.locals[var]
                .name
                .clone()
                .unwrap_or_else(|| "Argument".to_owned()),
        );
        let mut names = Names::default();
        let body = names.import(&owner.locals, &value, &mut Renaming::default());
        let (locals, params, result) = (names.locals, Vec::new(), value.ty);
        let constant = program.functions.push(Function {
            origin,
            locals,
            params,
            result,
            body,
            inline: false,
            eager: false,
        });
        take_parameters(program, constant);
        hoisted.insert(var, constant);
    }
    redirect(&mut body, &hoisted);
    program.functions[id].body = *body;
}

#[derive(Clone, Copy, Default)]
struct Occurrences {
    /// The number of lambdas around the binder.
    depth: usize,
    count: usize,
    in_lambda: bool,
}

struct Exposer<'p> {
    program: &'p Program,
    components: &'p Components,
    names: Names,
    occurrences: FxHashMap<Var, Occurrences>,
    /// Values that go to the one use of their variable, and are visited there.
    moved: FxHashMap<Var, Expr>,
    atoms: FxHashMap<Var, Expr>,
}

impl Exposer<'_> {
    fn count(&mut self, expr: &Expr, depth: usize) {
        let depth = depth + usize::from(matches!(expr.kind, ExprKind::Lambda(..)));
        expr.for_each_binder(|var| {
            self.occurrences.insert(
                var,
                Occurrences {
                    depth,
                    ..Occurrences::default()
                },
            );
        });
        if let ExprKind::Var(var) = expr.kind
            && let Some(occurrences) = self.occurrences.get_mut(&var)
        {
            occurrences.count += 1;
            occurrences.in_lambda |= depth > occurrences.depth;
        }
        // A recursive value is evaluated again and again, like the body of a lambda.
        if let ExprKind::LetRec(bindings, body) = &expr.kind {
            bindings
                .iter()
                .for_each(|(_, value)| self.count(value, depth + 1));
            return self.count(body, depth);
        }
        expr.for_each_child(|child| self.count(child, depth));
    }

    /// Visits `expr` applied to `args`, none of which has been visited.
    fn expr(&mut self, mut expr: Expr, mut args: Vec<Expr>) -> Expr {
        let span = expr.span;
        match expr.kind {
            ExprKind::Apply(callee, mut first) => {
                first.append(&mut args);
                return Expr {
                    span,
                    ..self.expr(*callee, first)
                };
            }
            ExprKind::Var(var) => {
                if let Some(value) = self.moved.remove(&var) {
                    return self.expr(value, args);
                }
                if let Some(atom) = self.atoms.get(&var) {
                    return self.expr(
                        Expr {
                            span,
                            ..atom.clone()
                        },
                        args,
                    );
                }
            }
            ExprKind::Global(id) if !args.is_empty() => {
                if args.len() < self.program.functions[id].params.len() {
                    let saturated = self.saturate(id, expr, args);
                    return self.expr(saturated, Vec::new());
                }
                if let [front, back] = &mut args[..]
                    && self.is_append(id)
                    && let Some(end) = end_of_literal(front)
                {
                    *end = back.take();
                    return self.expr(front.take(), Vec::new());
                }
                if let Some(lambda) = self.inlined(id, &expr) {
                    return self.expr(lambda, args);
                }
            }
            ExprKind::Lambda(params, body) if !args.is_empty() => {
                return self.beta(params, *body, args);
            }
            ExprKind::Let(bindings, body) => return self.bind_all(bindings, *body, args),
            ExprKind::Case(..) if args.is_empty() => return self.case(expr),
            _ => expr.for_each_child_mut(|child| *child = self.expr(child.take(), Vec::new())),
        }
        let args = args.into_iter().map(|arg| self.expr(arg, Vec::new()));
        expr.apply(args.collect())
    }

    /// Where an action is unwrapped only to be run, runs it in each branch that gives it.
    fn case(&mut self, mut expr: Expr) -> Expr {
        expr.for_each_child_mut(|child| *child = self.expr(child.take(), Vec::new()));
        let types = &self.program.types;
        if let ExprKind::Case(action, arms) = &mut expr.kind
            && let [arm] = &arms[..]
            && let (Pattern::Constructor(_, fields), ExprKind::Apply(callee, args)) =
                (&arm.pattern, &arm.body.kind)
            && let ([field], ExprKind::Var(called), [arg]) = (&fields[..], &callee.kind, &args[..])
            && field == called
            && action.ty.wrapped_function(types).is_some()
            && (matches!(&arg.kind, ExprKind::Tuple(parts) if parts.is_empty())
                || matches!(arg.kind, ExprKind::Var(var) if var != *field))
        {
            return self.names.run(action.take(), arg, types);
        }
        expr
    }

    fn is_append(&self, id: FnId) -> bool {
        let origin = &self.program.functions[id].origin;
        origin.in_library && origin.name == "++" && origin.module == "Base.List"
    }

    fn inlined(&mut self, id: FnId, usage: &Expr) -> Option<Expr> {
        let callee = &self.program.functions[id];
        let is_wanted =
            callee.inline && callee.origin.in_library && !callee.eager && !callee.params.is_empty();
        if !is_wanted || self.components.is_recursive(id) {
            return None;
        }
        let params: Vec<Var> = callee
            .params
            .iter()
            .map(|&param| self.names.fresh(None, callee.locals[param].ty.clone()))
            .collect();
        let mut renaming = callee
            .params
            .iter()
            .copied()
            .zip(params.iter().copied())
            .collect();
        let body = self
            .names
            .import(&callee.locals, &callee.body, &mut renaming);
        let mut lambda = self.names.lambda(params, body);
        lambda.rewrite(&mut |expr| expr.span = usage.span);
        self.count(&lambda, 0);
        Some(lambda)
    }

    /// `f a` becomes `let x = a in \y -> f x y`.
    fn saturate(&mut self, id: FnId, callee: Expr, args: Vec<Expr>) -> Expr {
        let (given, span) = (args.len(), callee.span);
        let types = callee
            .ty
            .params()
            .take(self.program.functions[id].params.len());
        let mut vars: Vec<Var> = types.map(|ty| self.names.fresh(None, ty.clone())).collect();
        for (index, &var) in vars.iter().enumerate() {
            self.occurrences.insert(
                var,
                Occurrences {
                    depth: 0,
                    count: 1,
                    in_lambda: index < given,
                },
            );
        }
        let call = callee.apply(vars.iter().map(|&var| self.names.var(var, span)).collect());
        let lambda = self.names.lambda(vars.split_off(given), call);
        let bindings = vars
            .into_iter()
            .zip(args)
            .map(|(var, arg)| Binding::on_demand(var, arg));
        Expr::let_in(bindings.collect(), lambda)
    }

    fn beta(&mut self, mut params: Vec<Var>, body: Expr, mut args: Vec<Expr>) -> Expr {
        let count = params.len().min(args.len());
        let (later_params, later_args) = (params.split_off(count), args.split_off(count));
        if !later_params.is_empty() {
            params
                .iter()
                .for_each(|param| self.occurrences.entry(*param).or_default().in_lambda = true);
        }
        let bindings = params
            .into_iter()
            .zip(args)
            .map(|(param, arg)| Binding::on_demand(param, arg));
        self.bind_all(
            bindings.collect(),
            self.names.lambda(later_params, body),
            later_args,
        )
    }

    fn bind_all(&mut self, bindings: Vec<Binding>, body: Expr, args: Vec<Expr>) -> Expr {
        let mut kept = Vec::new();
        bindings
            .into_iter()
            .for_each(|binding| self.bind(binding, &mut kept));
        Expr::let_in(kept, self.expr(body, args))
    }

    fn bind(
        &mut self,
        Binding {
            var,
            strictness,
            mut value,
        }: Binding,
        kept: &mut Vec<Binding>,
    ) {
        let Occurrences {
            count, in_lambda, ..
        } = self.occurrences[&var];
        if strictness == Strictness::Strict {
            return kept.push(Binding::strict(var, self.expr(value, Vec::new())));
        }
        if count == 0 {
            return;
        }
        value = self.without_operands(value, kept);
        let is_anonymous = self.names.locals[var].name.is_none();
        if count == 1 && is_anonymous && (!in_lambda || matches!(value.kind, ExprKind::Lambda(..)))
        {
            self.moved.insert(var, value);
            return;
        }
        value = self.expr(value, Vec::new());
        if is_atom(&value) && (is_anonymous || !matches!(value.kind, ExprKind::Literal(_))) {
            self.atoms.insert(var, value);
        } else {
            kept.push(Binding::on_demand(var, value));
        }
    }

    /// Makes a partial application or a section into a bare lambda, binding its operands apart.
    fn without_operands(&mut self, mut value: Expr, kept: &mut Vec<Binding>) -> Expr {
        if let ExprKind::Apply(callee, args) = &mut value.kind
            && let ExprKind::Global(id) = callee.kind
            && args.len() < self.program.functions[id].params.len()
        {
            value = self.saturate(id, callee.take(), std::mem::take(args));
        }
        match value.kind {
            ExprKind::Let(bindings, lambda)
                if matches!(lambda.kind, ExprKind::Lambda(..))
                    && bindings
                        .iter()
                        .all(|binding| binding.strictness == Strictness::OnDemand) =>
            {
                bindings
                    .into_iter()
                    .for_each(|binding| self.bind(binding, kept));
                *lambda
            }
            _ => value,
        }
    }
}

/// The `[]` of a list that is written out.
fn end_of_literal(list: &mut Expr) -> Option<&mut Expr> {
    if matches!(&list.kind, ExprKind::Construct(_, fields) if fields.is_empty()) {
        return Some(list);
    }
    match &mut list.kind {
        ExprKind::Construct(_, fields) => end_of_literal(&mut fields[1]),
        _ => None,
    }
}

fn is_atom(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Var(_) | ExprKind::Literal(_) | ExprKind::Global(_) => true,
        ExprKind::Tuple(fields) | ExprKind::Construct(_, fields) => fields.is_empty(),
        _ => false,
    }
}

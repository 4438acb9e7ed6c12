//! Passes an argument as a thunk where the callee may not need it, and evaluating it could do harm.
//!
//! The call goes to a copy of the callee, which binds the parameter on demand.

use super::place::{self, Context};
use super::risk::{Assessor, Risks};
use super::support::Support;
use super::usage::Parameters;
use crate::core_ir::{Binding, Expr, ExprKind, Function, Names, Program, Type};
use crate::ir::FnId;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A function, and which of its parameters are thunks.
type Variant = (FnId, Vec<bool>);

pub(super) fn delay_and_place(program: &mut Program, support: &mut Support) {
    let risks = Risks::of(program);
    let parameters = Parameters::of(program, &risks.components, support);
    let copied = program
        .functions
        .iter_enumerated()
        .filter(|(id, _)| parameters.may_delay(*id));
    let originals: FxHashMap<FnId, Function> = copied
        .map(|(id, function)| (id, function.clone()))
        .collect();
    let first_variant = program.functions.len();
    let mut variants = IndexSet::<Variant, FxBuildHasher>::default();
    let mut next = 0;
    while next < first_variant + variants.len() {
        let original = match next
            .checked_sub(first_variant)
            .map(|index| &variants[index])
        {
            Some((original, delayed)) => {
                program
                    .functions
                    .push(with_thunks(&originals[original], delayed, support));
                *original
            }
            None => FnId::new(next),
        };
        let function = &mut program.functions[next];
        let mut names = Names::take(function);
        let context = Context {
            risks: &risks,
            parameters: &parameters,
            function: original,
        };
        place::place(
            &mut function.body,
            &mut names,
            &context,
            support,
            &mut program.types,
        );
        if !function.eager {
            let mut delayer = Delayer {
                assessor: Assessor::new(&risks, original, &function.body),
                parameters: &parameters,
                support,
                names: &mut names,
                first_variant,
                variants: &mut variants,
            };
            delayer.visit(&mut function.body);
        }
        function.locals = names.locals;
        next += 1;
    }
}

fn with_thunks(original: &Function, delayed: &[bool], support: &Support) -> Function {
    let mut function = original.clone();
    function.origin.qualifiers.push("Lazy".to_owned());
    let mut names = Names::take(&mut function);
    let mut bindings = Vec::new();
    for (param, _) in function
        .params
        .iter_mut()
        .zip(delayed)
        .filter(|(_, is_delayed)| **is_delayed)
    {
        let thunk = names.fresh_like(*param);
        names.locals[thunk].ty = support.thunk_type(names.locals[thunk].ty.clone());
        let value = support.force(names.var(thunk, function.body.span));
        bindings.push(Binding::on_demand(std::mem::replace(param, thunk), value));
    }
    function.body = Expr::let_in(bindings, function.body.take());
    function.locals = names.locals;
    function
}

struct Delayer<'d> {
    assessor: Assessor<'d>,
    parameters: &'d Parameters<'d>,
    support: &'d Support,
    names: &'d mut Names,
    first_variant: usize,
    variants: &'d mut IndexSet<Variant, FxBuildHasher>,
}

impl Delayer<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Let(bindings, _) => {
                let functions = bindings
                    .iter()
                    .filter(|binding| matches!(binding.value.kind, ExprKind::Lambda(..)));
                functions.for_each(|binding| {
                    self.assessor.note(binding, self.support);
                });
            }
            ExprKind::LetRec(group, body) => {
                self.assessor.enter(group, self.support);
                group.iter_mut().for_each(|(_, value)| self.visit(value));
                self.assessor.leave(group);
                return self.visit(body);
            }
            ExprKind::Apply(callee, args) => return self.call(callee, args, &expr.ty),
            _ => {}
        }
        expr.for_each_child_mut(|child| self.visit(child));
    }

    fn call(&mut self, callee: &mut Expr, args: &mut [Expr], result: &Type) {
        let delayed = args.iter().enumerate().map(|(index, arg)| {
            let is_value = matches!(arg.kind, ExprKind::Var(_) | ExprKind::Lambda(..))
                || matches!(
                    (&arg.kind, &arg.ty),
                    (ExprKind::Global(_), Type::Function(..))
                );
            let risk = || self.assessor.of(arg, self.support);
            !is_value
                && self
                    .parameters
                    .delays(self.assessor.function, callee, args.len(), index, risk)
        });
        let mut delayed: Vec<bool> = delayed.collect();
        self.visit(callee);
        args.iter_mut().for_each(|arg| self.visit(arg));
        let (ExprKind::Global(id), Some(last)) = (
            &mut callee.kind,
            delayed.iter().rposition(|&is_delayed| is_delayed),
        ) else {
            return;
        };
        delayed.truncate(last + 1);
        for (arg, _) in args
            .iter_mut()
            .zip(&delayed)
            .filter(|(_, is_delayed)| **is_delayed)
        {
            *arg = self.support.delay(arg.take(), self.names);
        }
        *id = FnId::new(self.first_variant + self.variants.insert_full((*id, delayed)).0);
        callee.ty = Type::function(args.iter().map(|arg| arg.ty.clone()), result.clone());
    }
}

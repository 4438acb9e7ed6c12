//! Values that are defined in terms of themselves.
//!
//! One may stand if it needs itself only later: inside a function that it holds, or in the rest of an
//! endless list.

use super::calls::Components;
use super::error::Error;
use super::support::Support;
use crate::core_ir::{Declarations, Expr, ExprKind, Function, Names, Program, Type};
use crate::ir::{DataId, FnId, Var};
use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashSet;

/// Makes a thunk of each recursive local binding that is not a function.
pub(super) fn localise(program: &mut Program, support: &Support) {
    for function in &mut program.functions {
        let mut names = Names::take(function);
        let mut thunks = FxHashSet::default();
        function.body.rewrite(&mut |expr| {
            let ExprKind::LetRec(group, _) = &mut expr.kind else {
                return;
            };
            for (var, value) in group
                .iter_mut()
                .filter(|(_, value)| !matches!(value.kind, ExprKind::Lambda(..)))
            {
                thunks.insert(*var);
                match value.ty.clone() {
                    Type::Function(param, _) => {
                        let param = names.fresh(None, (*param).clone());
                        let call =
                            names.run(value.take(), &names.var(param, value.span), &program.types);
                        *value = names.lambda(vec![param], call);
                        thunks.remove(var);
                    }
                    ty => {
                        names.locals[*var].ty = support.thunk_type(ty);
                        *value = support.delay(value.take(), &mut names);
                    }
                }
            }
        });
        function.body.rewrite(&mut |expr| match expr.kind {
            ExprKind::Var(var) if thunks.contains(&var) => {
                *expr = support.force(names.var(var, expr.span))
            }
            _ => {}
        });
        function.locals = names.locals;
    }
}

pub(super) fn check(program: &Program, support: &Support) -> Result<(), Error> {
    let anywhere = Components::of(program);
    let at_once = Components::by(program, |body| {
        let globals = needed_at_once(body)
            .into_iter()
            .filter_map(|expr| match expr.kind {
                ExprKind::Global(id) => Some(id),
                _ => None,
            });
        globals.collect()
    });
    for (id, function) in program.functions.iter_enumerated() {
        let cycles = if holds_function(&function.result, &program.types) {
            &at_once
        } else {
            &anywhere
        };
        if function.params.is_empty() && cycles.is_recursive(id) {
            let (name, span) = (Some(function.origin.name.clone()), function.origin.span);
            return Err(Error::Cyclic {
                function: id,
                name,
                span,
            });
        }
        let mut outcome = Ok(());
        function.body.walk(&mut |expr| {
            if let (ExprKind::LetRec(group, _), Ok(())) = (&expr.kind, &outcome) {
                outcome = check_group(group, (id, function), &program.types, support);
            }
        });
        outcome?;
    }
    Ok(())
}

fn check_group(
    group: &[(Var, Expr)],
    (id, function): (FnId, &Function),
    types: &Declarations,
    support: &Support,
) -> Result<(), Error> {
    let thunks = || {
        group
            .iter()
            .filter(|(_, value)| support.is_thunk(&value.ty))
    };
    if thunks().next().is_none() {
        return Ok(());
    }
    let mut graph = DiGraphMap::<Var, ()>::new();
    for (var, value) in group {
        if let ExprKind::Lambda(_, body) = &value.kind {
            graph.extend(
                needed_at_once(body)
                    .into_iter()
                    .filter_map(|expr| match expr.kind {
                        ExprKind::Var(needed) => Some((*var, needed)),
                        _ => None,
                    }),
            );
        }
    }
    let cycles = tarjan_scc(&graph)
        .into_iter()
        .filter(|cycle| cycle.len() > 1 || graph.contains_edge(cycle[0], cycle[0]));
    let in_cycle: FxHashSet<Var> = cycles.flatten().collect();
    let is_cyclic = |(var, thunk): &&(Var, Expr)| {
        in_cycle.contains(var)
            || !thunk
                .ty
                .after(1)
                .is_some_and(|ty| holds_function(ty, types))
    };
    let name = |var: Var| function.locals[var].name.clone();
    match thunks()
        .filter(is_cyclic)
        .min_by_key(|(var, _)| name(*var).is_none())
    {
        Some((var, thunk)) => Err(Error::Cyclic {
            function: id,
            name: name(*var),
            span: thunk.span,
        }),
        None => Ok(()),
    }
}

/// The names outside lambdas. A function that is only passed on is not needed yet.
fn needed_at_once(expr: &Expr) -> Vec<&Expr> {
    fn collect<'e>(expr: &'e Expr, found: &mut Vec<&'e Expr>) {
        match (&expr.kind, &expr.ty) {
            (ExprKind::Lambda(..), _)
            | (ExprKind::Var(_) | ExprKind::Global(_), Type::Function(..)) => {}
            (ExprKind::Var(_) | ExprKind::Global(_), _) => found.push(expr),
            (kind, _) => {
                if let ExprKind::Apply(callee, _) = kind {
                    found.push(callee);
                }
                expr.for_each_child(|child| collect(child, found));
            }
        }
    }
    let mut found = Vec::new();
    collect(expr, &mut found);
    found
}

pub(super) fn holds_function(ty: &Type, types: &Declarations) -> bool {
    fn search(ty: &Type, types: &Declarations, seen: &mut FxHashSet<DataId>) -> bool {
        match ty {
            Type::Function(..) => true,
            Type::Scalar(_) | Type::Integer => false,
            Type::Vector(element) => search(element, types, seen),
            Type::Tuple(parts) => parts.iter().any(|part| search(part, types, seen)),
            Type::Data(id) => {
                let mut fields = types[*id]
                    .constructors
                    .iter()
                    .flat_map(|constructor| &constructor.fields);
                seen.insert(*id) && fields.any(|field| search(&field.ty, types, seen))
            }
        }
    }
    search(ty, types, &mut FxHashSet::default())
}

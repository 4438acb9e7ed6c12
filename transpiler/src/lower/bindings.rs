//! `let` and `where`. A local binding is lowered once for each type that its scope uses it at.

use super::Error;
use super::expr::{Body, Lowering};
use super::matching::variables;
use super::types::check_size;
use crate::core_ir::{Binding, Expr, Pattern};
use crate::ir::{Span, Var};
use crate::typed::{self, Group, LocalId, PatternKind, Target, Type};

/// A binding with more instances than this calls itself at ever larger types.
const MAX_LOCAL_INSTANCES: usize = 500;

/// What a local variable of the typed tree has become.
pub(super) enum Slot {
    Var(Var),
    /// A variable for each list of type arguments so far.
    Instances(Vec<(Vec<Type>, Var)>),
}

impl<'t> Body<'_, 't> {
    pub(super) fn local(
        &mut self,
        local: LocalId,
        type_args: &[Type],
        usage: &typed::Expr,
    ) -> Lowering {
        let span = usage.span;
        let type_args: Vec<Type> = type_args.iter().map(|arg| self.close(arg)).collect();
        let name = self.definition.locals[local].name.as_deref();
        let runaway = || Error::PolymorphicRecursion(name.unwrap_or("_").to_owned(), span);
        let count = match &self.slots[&local] {
            Slot::Var(var) => return Ok(self.names.var(*var, span)),
            Slot::Instances(instances) => {
                check_size(&type_args, span).map_err(|error| {
                    if instances.len() > 2 {
                        runaway()
                    } else {
                        error
                    }
                })?;
                if let Some((_, var)) = instances.iter().find(|(known, _)| *known == type_args) {
                    return Ok(self.names.var(*var, span));
                }
                instances.len()
            }
        };
        if count >= MAX_LOCAL_INSTANCES {
            return Err(runaway());
        }
        if count > 0 {
            self.lowerer.count_specialisation(span)?;
        }
        let ty = self.ty(&usage.ty, span)?;
        let var = self.names.fresh(name, ty);
        self.instances(local).push((type_args, var));
        Ok(self.names.var(var, span))
    }

    fn instances(&mut self, local: LocalId) -> &mut Vec<(Vec<Type>, Var)> {
        match self.slots.get_mut(&local) {
            Some(Slot::Instances(instances)) => instances,
            _ => unreachable!("its group is open"),
        }
    }

    /// Gives a monomorphic local a new variable.
    pub(super) fn declare(&mut self, local: LocalId, span: Span) -> Lowering<Var> {
        let declared = &self.definition.locals[local];
        let ty = self.ty(&declared.ty, span)?;
        let var = self.names.fresh(declared.name.as_deref(), ty);
        self.slots.insert(local, Slot::Var(var));
        Ok(var)
    }

    /// Lowers a scope, and then as much of its bindings as it needs.
    pub(super) fn under(
        &mut self,
        groups: &'t [Group],
        scope: impl FnOnce(&mut Self) -> Lowering,
    ) -> Lowering {
        for binding in groups.iter().flat_map(|group| &group.bindings) {
            match &binding.target {
                Target::Variable(local, _) => {
                    drop(self.slots.insert(*local, Slot::Instances(Vec::new())))
                }
                Target::Pattern(pattern) => self.declare_variables(pattern)?,
            }
        }
        let mut body = scope(self)?;
        let mut reversed = Vec::new();
        for group in groups.iter().rev() {
            let bindings = self.group(group)?;
            if group.recursive {
                body = Expr::let_in(reversed.drain(..).rev().collect(), body);
                let bindings = bindings
                    .into_iter()
                    .map(|binding| (binding.var, binding.value));
                body = Expr::let_rec(bindings.collect(), body);
            } else {
                reversed.extend(bindings.into_iter().rev());
            }
        }
        reversed.reverse();
        Ok(Expr::let_in(reversed, body))
    }

    pub(super) fn declare_variables(&mut self, pattern: &typed::Pattern) -> Lowering<()> {
        let mut locals = variables(pattern).into_iter();
        locals.try_for_each(|local| self.declare(local, pattern.span).map(drop))
    }

    fn group(&mut self, group: &'t Group) -> Lowering<Vec<Binding>> {
        let mut lowered = Vec::new();
        for binding in &group.bindings {
            match &binding.target {
                Target::Pattern(pattern) => self.pattern_binding(pattern, binding, &mut lowered)?,
                Target::Variable(local, params)
                    if binding.strict && self.instances(*local).is_empty() =>
                {
                    self.local(*local, &vec![Type::unit(); params.len()], &binding.value)?;
                }
                Target::Variable(..) => {}
            }
        }
        // Lowering one instance may ask for others.
        let mut done = vec![0; group.bindings.len()];
        loop {
            let before = lowered.len();
            for (binding, done) in group.bindings.iter().zip(&mut done) {
                let Target::Variable(local, params) = &binding.target else {
                    continue;
                };
                while let Some((type_args, var)) = self.instances(*local).get(*done).cloned() {
                    *done += 1;
                    self.bound.extend(params.iter().copied().zip(type_args));
                    let value = self.expr(&binding.value)?;
                    params
                        .iter()
                        .for_each(|param| drop(self.bound.remove(param)));
                    let make = if binding.strict {
                        Binding::strict
                    } else {
                        Binding::on_demand
                    };
                    lowered.push(make(var, value));
                }
            }
            if lowered.len() == before {
                return Ok(lowered);
            }
        }
    }

    fn pattern_binding(
        &mut self,
        pattern: &'t typed::Pattern,
        binding: &'t typed::Binding,
        lowered: &mut Vec<Binding>,
    ) -> Lowering<()> {
        if let (PatternKind::Tuple(parts), typed::ExprKind::Tuple(values)) =
            (&pattern.kind, &binding.value.kind)
            && !binding.strict
            && let Some(vars) = self.plain_variables(parts)
        {
            for (var, value) in vars.into_iter().zip(values) {
                if let Some(var) = var {
                    lowered.push(Binding::on_demand(var, self.expr(value)?));
                }
            }
            return Ok(());
        }
        let value = self.expr(&binding.value)?;
        self.destructure(pattern, value, binding.strict, lowered)
    }

    /// The variable of each pattern, if all are variables or wildcards.
    fn plain_variables(&self, patterns: &[typed::Pattern]) -> Option<Vec<Option<Var>>> {
        let variable = |pattern: &typed::Pattern| match &pattern.kind {
            PatternKind::Wildcard => Some(None),
            PatternKind::Bind(local, inner) if matches!(inner.kind, PatternKind::Wildcard) => {
                Some(Some(self.var_of(*local)))
            }
            _ => None,
        };
        patterns.iter().map(variable).collect()
    }

    pub(super) fn var_of(&self, local: LocalId) -> Var {
        match self.slots[&local] {
            Slot::Var(var) => var,
            Slot::Instances(_) => unreachable!("a pattern's variables are monomorphic"),
        }
    }

    /// Binds the declared variables of a pattern, which is matched once, when the first is needed.
    pub(super) fn destructure(
        &mut self,
        pattern: &'t typed::Pattern,
        value: Expr,
        is_strict: bool,
        lowered: &mut Vec<Binding>,
    ) -> Lowering<()> {
        let span = pattern.span;
        let flat = match &pattern.kind {
            PatternKind::Tuple(parts) => self.plain_variables(parts),
            PatternKind::Wildcard => Some(Vec::new()),
            _ => None,
        };
        let (vars, whole) = match flat {
            Some(vars) => (vars, value),
            None => {
                let locals = variables(pattern);
                let vars: Vec<Var> = locals.iter().map(|&local| self.var_of(local)).collect();
                let types = vars.iter().map(|&var| self.names.var(var, span)).collect();
                let ty = Expr::tuple(types, span).ty;
                let failure = self.failure("a pattern binding does not match", ty, span);
                let whole = self.match_one(pattern, value, &failure, |this| {
                    let parts = locals
                        .iter()
                        .map(|&local| this.names.var(this.var_of(local), span));
                    Ok(Expr::tuple(parts.collect(), span))
                })?;
                let declared = locals.iter().zip(&vars);
                self.slots
                    .extend(declared.map(|(&local, &var)| (local, Slot::Var(var))));
                (vars.into_iter().map(Some).collect(), whole)
            }
        };
        let make = if is_strict {
            Binding::strict
        } else {
            Binding::on_demand
        };
        if let [Some(only)] = vars[..] {
            lowered.push(make(only, whole));
            return Ok(());
        }
        let tuple = self.names.fresh(None, whole.ty.clone());
        lowered.push(make(tuple, whole));
        for (index, var) in vars.into_iter().enumerate() {
            let Some(var) = var else { continue };
            let parts = self.names.components(tuple);
            let part = self.names.var(parts[index], span);
            let value = Expr::case(
                self.names.var(tuple, span),
                vec![(Pattern::Tuple(parts), part)],
            );
            lowered.push(make(var, value));
        }
        Ok(())
    }
}

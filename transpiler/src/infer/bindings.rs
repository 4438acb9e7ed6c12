//! Local bindings, and generalisation.

use indexmap::IndexSet;

use super::checker::{Checker, Expected, Poly};
use super::error::Reason;
use super::solve::{Cause, Mark};
use super::unify::Slot;
use crate::ir::Span;
use crate::resolve::tree::{Binding, Expr, ExprKind, Group, LocalSignature, Target};
use crate::typed::{self, Type, TypeVar};

impl Checker<'_> {
    pub(super) fn groups(&mut self, groups: &[Group]) -> Vec<typed::Group> {
        groups.iter().map(|group| self.group(group)).collect()
    }

    fn group(&mut self, group: &Group) -> typed::Group {
        for binding in group.stages.iter().flatten() {
            if let Target::Signed(local, signature) = &binding.target {
                self.frame.locals[*local].poly = self.declared(signature);
            }
        }
        let mut bindings: Vec<_> = group
            .stages
            .iter()
            .flat_map(|stage| self.stage(stage))
            .collect();
        bindings.sort_by_key(|binding| binding.span);
        typed::Group {
            recursive: group.recursive,
            bindings,
        }
    }

    fn declared(&mut self, signature: &LocalSignature) -> Poly {
        let mut params = Vec::new();
        for (name, written) in &signature.params {
            let var = self.rigid(name.clone());
            self.frame.written.insert(*written, Type::var(var));
            params.push(var);
        }
        Poly {
            params,
            context: signature
                .context
                .iter()
                .map(|given| given.map(|ty| self.written(ty)))
                .collect(),
            ty: self.written(&signature.annotation.ty),
        }
    }

    /// Checks `inner :: signature` for every type that the signature allows, then uses it at one.
    pub(super) fn annotated(
        &mut self,
        inner: &Expr,
        signature: &LocalSignature,
        expected: Expected<'_>,
        span: Span,
    ) -> typed::Expr {
        let Poly {
            params,
            context,
            ty,
        } = self.declared(signature);
        let declared = Reason::Signature(signature.annotation.span).expects(&ty);
        if params.is_empty() && context.is_empty() {
            self.expect(&ty, expected, span);
            return self.expr(inner, declared);
        }
        let mark = self.mark();
        let typed = self.inside(&context, |this| this.expr(inner, declared));
        let stuck = self.solve_since(mark);
        self.wanted.extend(stuck);
        for param in params {
            if matches!(self.table.slot(param), Slot::Rigid(..)) {
                let chosen = self.fresh();
                self.table.set(param, Slot::Solved(chosen));
            }
        }
        for predicate in context {
            self.want(predicate, Cause::Local(None), span);
        }
        self.expect(&ty, expected, span);
        typed
    }

    /// One binding with a signature, or several without that need each other.
    fn stage(&mut self, stage: &[Binding]) -> Vec<typed::Binding> {
        if let [binding] = stage
            && let Target::Signed(local, signature) = &binding.target
        {
            let Poly {
                params,
                context,
                ty,
            } = self.frame.locals[*local].poly.clone();
            let expected = Reason::Signature(signature.annotation.span).expects(&ty);
            let value = self.inside(&context, |this| this.expr(&binding.value, expected));
            return vec![typed_binding(
                binding,
                typed::Target::Variable(*local, params),
                value,
            )];
        }
        if stage.iter().any(is_monomorphic) {
            return self.monomorphic(stage);
        }
        let mark = self.mark();
        let mut bindings = self.inside(&[], |this| this.monomorphic(stage));
        let types: Vec<_> = bindings
            .iter()
            .map(|binding| binding.value.ty.clone())
            .collect();
        let restricted = stage.iter().any(|binding| {
            matches!(
                binding.target,
                Target::Inferred {
                    restricted: true,
                    ..
                }
            )
        });
        for (binding, poly) in bindings
            .iter_mut()
            .zip(self.generalise(mark, &types, restricted))
        {
            if let typed::Target::Variable(local, params) = &mut binding.target {
                params.clone_from(&poly.params);
                self.frame.locals[*local].poly = poly;
            }
        }
        bindings
    }

    fn monomorphic(&mut self, stage: &[Binding]) -> Vec<typed::Binding> {
        let types = self.fresh_types(stage.len());
        let targets: Vec<_> = stage
            .iter()
            .zip(&types)
            .map(|(binding, ty)| self.target(&binding.target, ty))
            .collect();
        (stage.iter().zip(targets).zip(&types))
            .map(|((binding, target), ty)| {
                typed_binding(binding, target, self.expr(&binding.value, ty.into()))
            })
            .collect()
    }

    fn target(&mut self, target: &Target, ty: &Type) -> typed::Target {
        match target {
            Target::Signed(local, _) | Target::Inferred { local, .. } => {
                self.frame.locals[*local].poly = Poly::mono(ty.clone());
                typed::Target::Variable(*local, Vec::new())
            }
            Target::Pattern(pattern, annotations) => {
                let pattern = self.pattern(pattern, ty);
                for (local, annotation) in annotations {
                    let (declared, found) = (
                        self.written(&annotation.ty),
                        self.frame.locals[*local].poly.ty.clone(),
                    );
                    self.expect(&found, &declared, annotation.span);
                }
                typed::Target::Pattern(pattern)
            }
        }
    }

    /// Quantifies the types of a group of bindings over the variables that are theirs alone, and
    /// over the constraints since `mark` on those variables. They all get the same parameters.
    pub(super) fn generalise(&mut self, mark: Mark, types: &[Type], restricted: bool) -> Vec<Poly> {
        let stuck = self.solve_since(mark);
        let mut constrained: Vec<_> = stuck
            .iter()
            .map(|wanted| self.inner_unknowns(&wanted.predicate.args))
            .collect();
        if restricted {
            for var in constrained.iter_mut().flat_map(std::mem::take) {
                self.table.set(var, Slot::Unknown(self.level));
            }
        }
        let mut params = self.inner_unknowns(types);
        // In `MonadState s m`, `s` belongs to whatever `m` belongs to.
        while let Some(linked) = constrained
            .iter()
            .find(|vars| !vars.is_disjoint(&params) && !vars.is_subset(&params))
        {
            params.extend(linked);
        }
        let mut context = IndexSet::new();
        for (wanted, vars) in stuck.into_iter().zip(constrained) {
            if vars.is_disjoint(&params) {
                self.wanted.push(wanted);
            } else {
                context.insert(wanted.predicate.map(|ty| self.table.resolve(ty)));
            }
        }
        for &var in &params {
            self.table.set(var, Slot::Rigid(self.level + 1, None));
        }
        let poly = |ty| Poly {
            params: params.iter().copied().collect(),
            context: context.iter().cloned().collect(),
            ty: self.table.resolve(ty),
        };
        types.iter().map(poly).collect()
    }

    /// The unknown variables that nothing outside the binding just left can see.
    pub(super) fn inner_unknowns(&mut self, types: &[Type]) -> IndexSet<TypeVar> {
        let mut vars = IndexSet::new();
        types
            .iter()
            .for_each(|ty| self.table.unknowns(ty, &mut vars));
        vars.retain(|&var| self.table.unknown_level(var) > Some(self.level));
        vars
    }
}

/// A strict binding runs once, where it stands, so it has one type unless it does no work.
fn is_monomorphic(binding: &Binding) -> bool {
    let is_value = match &binding.value.kind {
        ExprKind::Lambda(_)
        | ExprKind::Local(_)
        | ExprKind::Global(_)
        | ExprKind::Constructor(_) => true,
        ExprKind::List(elements) => elements.is_empty(),
        _ => false,
    };
    matches!(binding.target, Target::Pattern(..)) || (binding.strict && !is_value)
}

fn typed_binding(binding: &Binding, target: typed::Target, value: typed::Expr) -> typed::Binding {
    typed::Binding {
        target,
        value,
        strict: binding.strict,
        span: binding.span,
    }
}

//! Top-level values.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::checker::{Checker, Expected, Frame, Local, Poly};
use super::error::{Error, Reason};
use super::solve::Cause;
use super::{Checked, linear};
use crate::load::Language;
use crate::resolve::tree::{Body, ExprKind};
use crate::resolve::{Signature, dependency_order, type_too_large};
use crate::typed::{self, Definition, Scheme, Type, TypeVar, ValueId};

pub(super) struct Outcome {
    pub(super) value: ValueId,
    pub(super) definition: Definition,
    /// Its type, if it has no signature.
    pub(super) inferred: Option<Scheme>,
}

/// A checked body, whose types may still hold unknown variables.
pub(super) struct Draft {
    pub(super) value: ValueId,
    pub(super) params: Vec<TypeVar>,
    pub(super) frame: Frame,
    pub(super) body: typed::Expr,
}

impl Checker<'_> {
    /// Checks values, given in order. Gives nothing if a type is too large.
    pub(super) fn check_values(mut self, values: &[ValueId]) -> Vec<Outcome> {
        let declarations = &self.checked.declarations;
        let bodies: Vec<_> = values.iter().map(|&value| self.body(value)).collect();
        let mut drafts = Vec::new();
        for unit in self.units(values, &bodies) {
            for group in unit {
                let members: Vec<_> = group
                    .iter()
                    .map(|&index| (values[index], &bodies[index]))
                    .collect();
                let (first, body) = members[0];
                match &declarations.values[first].signature {
                    Some(signature) => drafts.push(self.signed_value(first, body, signature)),
                    None => drafts.extend(self.inferred_values(&members)),
                }
                if self.overflowed_in(first) {
                    return Vec::new();
                }
            }
            self.settle();
        }
        // Instances are checked even in a program that has no values.
        self.settle();
        let mut outcomes = Vec::new();
        for draft in drafts {
            let outcome = self.finish(draft);
            if self.overflowed_in(outcome.value) {
                return Vec::new();
            }
            outcomes.push(outcome);
        }
        outcomes.sort_by_key(|outcome| outcome.value);
        for (outcome, body) in outcomes.iter().zip(&bodies) {
            if !self.program.values[outcome.value].origin.in_library {
                linear::check(
                    declarations,
                    outcome.value,
                    &outcome.definition,
                    &body.arrows,
                );
            }
        }
        outcomes
    }

    fn body(&self, value: ValueId) -> Body {
        let Checked {
            declarations,
            kinds,
            ..
        } = self.checked;
        let mut body = declarations.body(value);
        let signature = declarations.values[value].signature.as_ref();
        if !kinds.check_annotations(declarations, signature, &body.annotations) {
            body.expr.kind = ExprKind::Invalid;
        }
        body
    }

    /// Sorts positions in `values` into the groups that are inferred together, and those into the
    /// units that are defaulted together: a Haskell module each, then all of the Gibbon dialect.
    fn units(&self, values: &[ValueId], bodies: &[Body]) -> Vec<Vec<Vec<usize>>> {
        let declarations = &self.checked.declarations;
        let unsigned: FxHashMap<_, _> = (values.iter().zip(0..))
            .filter(|&(&value, _)| declarations.values[value].signature.is_none())
            .collect();
        let edges = bodies.iter().enumerate().flat_map(|(from, body)| {
            body.uses
                .iter()
                .filter_map(|used| unsigned.get(used))
                .map(move |&to| (from, to))
        });
        let mut units: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for group in dependency_order(values.len(), edges) {
            let value = values[group[0]];
            let origin = &self.program.values[value].origin;
            let in_dialect = !origin.in_library
                && declarations.module_at(origin.span).language == Language::Gibbon;
            let module = (!in_dialect).then_some(declarations.values[value].module);
            units.entry((in_dialect, module)).or_default().push(group);
        }
        units.into_values().collect()
    }

    fn overflowed_in(&self, value: ValueId) -> bool {
        if self.table.has_overflowed() {
            self.checked
                .declarations
                .report(type_too_large(self.program.values[value].origin.span));
        }
        self.table.has_overflowed()
    }

    fn signed_value(&mut self, value: ValueId, body: &Body, signature: &Signature) -> Draft {
        let scheme = &signature.scheme;
        let params: Vec<_> = scheme
            .params
            .iter()
            .map(|name| self.rigid(name.into()))
            .collect();
        let args: Vec<_> = params.iter().copied().map(Type::var).collect();
        let context: Vec<_> = scheme
            .context
            .iter()
            .map(|given| given.instantiate(&args))
            .collect();
        let ty = scheme.ty.instantiate(&args);
        self.open_frame(body);
        self.frame.is_derived = self.checked.declarations.is_derived(value);
        self.frame.written = (0..).map(TypeVar::new).zip(args).collect();
        let expected = Reason::Signature(signature.span).expects(&ty);
        let body = self.inside(&context, |this| this.whole_body(body, expected));
        Draft {
            value,
            params,
            frame: std::mem::take(&mut self.frame),
            body,
        }
    }

    fn inferred_values(&mut self, members: &[(ValueId, &Body)]) -> Vec<Draft> {
        let (mark, faults) = (self.mark(), self.mismatched.len());
        let (types, mut drafts) = self.inside(&[], |this| {
            let types = this.fresh_types(members.len());
            let monomorphic = types.iter().cloned().map(Poly::mono);
            this.globals
                .extend(members.iter().map(|&(value, _)| value).zip(monomorphic));
            let mut drafts = Vec::new();
            for (&(value, body), ty) in members.iter().zip(&types) {
                this.open_frame(body);
                let body = this.whole_body(body, ty.into());
                drafts.push(Draft {
                    value,
                    params: Vec::new(),
                    frame: std::mem::take(&mut this.frame),
                    body,
                });
            }
            (types, drafts)
        });
        let restricted = members.iter().any(|(_, body)| body.restricted);
        for (draft, poly) in drafts
            .iter_mut()
            .zip(self.generalise(mark, &types, restricted))
        {
            draft.params.clone_from(&poly.params);
            let poly = if self.mismatched.len() > faults {
                self.any_type()
            } else {
                poly
            };
            self.globals.insert(draft.value, poly);
        }
        drafts
    }

    fn whole_body(&mut self, body: &Body, expected: Expected<'_>) -> typed::Expr {
        let errors = self.checked.declarations.error_count();
        let typed = self.expr(&body.expr, expected);
        if self.checked.declarations.error_count() > errors {
            self.mismatched.push(body.expr.span);
        }
        typed
    }

    /// The type of a value whose own is in doubt, so that no use of it is blamed.
    fn any_type(&mut self) -> Poly {
        let var = self.rigid("_".into());
        Poly {
            params: vec![var],
            context: Vec::new(),
            ty: Type::var(var),
        }
    }

    fn open_frame(&mut self, body: &Body) {
        let unbound = Poly::mono(Type::unit());
        let local = |name: &Option<_>| Local {
            name: name.clone(),
            poly: unbound.clone(),
        };
        self.frame.locals = body.locals.iter().map(local).collect();
    }

    /// A constrained variable that a type does not mention could be chosen only with `@`.
    pub(super) fn check_ambiguity(&mut self) {
        let declarations = &self.checked.declarations;
        for (value, declared) in declarations.values.iter_enumerated() {
            let module = declarations.module_at(self.program.values[value].origin.span);
            let Some(Signature { scheme, span, .. }) = &declared.signature else {
                continue;
            };
            if module.in_library || module.ast.has_extension("AllowAmbiguousTypes") {
                continue;
            }
            // A class of several parameters may determine one from the others.
            let relations = scheme.context.iter().filter(|given| given.args.len() > 1);
            let reachable: Vec<_> = relations
                .flat_map(|given| &given.args)
                .chain([&scheme.ty])
                .collect();
            let is_unreachable = |ty: &Type| {
                ty.as_var()
                    .is_some_and(|var| !reachable.iter().any(|ty| ty.mentions(var)))
            };
            if let Some(given) = scheme
                .context
                .iter()
                .find(|given| given.args.iter().any(is_unreachable))
            {
                let args: Vec<_> = scheme
                    .params
                    .iter()
                    .map(|name| Type::var(self.rigid(name.into())))
                    .collect();
                self.error(
                    *span,
                    Error::AmbiguousSignature {
                        predicate: given.instantiate(&args),
                    },
                );
            }
        }
    }

    /// An instance of a class needs instances of its superclasses. Checks either the library's or the user's.
    pub(super) fn check_superclasses(&mut self, in_library: bool) {
        for instance in &self.program.instances {
            if self
                .checked
                .declarations
                .module_at(instance.span)
                .in_library
                != in_library
            {
                continue;
            }
            let args: Vec<_> = instance
                .params
                .iter()
                .map(|name| Type::var(self.rigid(name.into())))
                .collect();
            let context: Vec<_> = instance
                .context
                .iter()
                .map(|given| given.instantiate(&args))
                .collect();
            let head = instance.head.instantiate(&args);
            self.inside(&context, |this| {
                for parent in &this.program.classes[head.class].superclasses {
                    this.want(
                        parent.instantiate(&head.args),
                        Cause::Subclass(head.class),
                        instance.span,
                    );
                }
            });
        }
    }
}

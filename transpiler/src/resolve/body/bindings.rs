//! `let` and `where`: signatures, and the order in which bindings are inferred and evaluated.

use rustc_hash::FxHashMap;

use super::Resolver;
use crate::ir::Span;
use crate::resolve::dependency_order;
use crate::resolve::error::Error;
use crate::resolve::tree::{
    Annotation, Binding, Expr, ExprKind, Group, LocalSignature, Match, Pattern, Target,
};
use crate::resolve::types::arrows;
use crate::syntax::ast::{self, Decl, DeclKind, Ident, PatternKind};
use crate::typed::{LocalId, MatchKind};

/// A binding whose variables are in scope, but whose right side is still to be resolved.
struct Head<'d> {
    left: Left<'d>,
    locals: Vec<LocalId>,
    /// The local variables that its view patterns mention.
    mentions: Vec<LocalId>,
    strict: bool,
    span: Span,
}

enum Left<'d> {
    Function(LocalId, &'d ast::Function),
    Variable(LocalId, &'d Ident, &'d ast::Rhs),
    Pattern(Pattern, &'d ast::Rhs),
}

type Signatures<'d> = FxHashMap<LocalId, &'d ast::Scheme>;

impl Resolver<'_> {
    /// Leaves the variables in scope.
    pub(super) fn bindings(&mut self, decls: &[Decl]) -> Vec<Group> {
        let siblings = self.locals.next_idx();
        let heads: Vec<_> = decls
            .iter()
            .filter_map(|decl| self.head(decl, siblings))
            .collect();
        let signatures = self.local_signatures(decls, siblings);
        let owners: FxHashMap<LocalId, usize> = (heads.iter().enumerate())
            .flat_map(|(index, head)| head.locals.iter().map(move |&local| (local, index)))
            .collect();
        let (mut bindings, mut needs) = (Vec::new(), Vec::new());
        for mut head in heads {
            let start = self.mentions.len();
            let mut mentions = std::mem::take(&mut head.mentions);
            bindings.push(Some(self.scoped(|this| this.binding(head, &signatures))));
            mentions.extend(self.mentions.drain(start..));
            needs.push(
                mentions
                    .iter()
                    .filter_map(|local| owners.get(local).copied())
                    .collect(),
            );
            self.mentions
                .extend(mentions.into_iter().filter(|&local| local < siblings));
        }
        group(bindings, &needs)
    }

    fn head<'d>(&mut self, decl: &'d Decl, siblings: LocalId) -> Option<Head<'d>> {
        let (first, start) = (self.locals.next_idx(), self.mentions.len());
        let mut strict = self.has_extension("Strict");
        let left = match &decl.kind {
            DeclKind::Function(function) => {
                strict &= arity(function) == 0;
                Left::Function(self.bind(&function.name, siblings), function)
            }
            DeclKind::Pattern(pattern, rhs) => {
                let pattern = match &pattern.kind {
                    PatternKind::Bang(inner) | PatternKind::Lazy(inner) => {
                        strict = matches!(pattern.kind, PatternKind::Bang(_));
                        inner
                    }
                    _ => pattern,
                };
                match &pattern.kind {
                    PatternKind::Var(name) => Left::Variable(self.bind(name, siblings), name, rhs),
                    _ => Left::Pattern(self.pattern(pattern, siblings), rhs),
                }
            }
            _ => return None,
        };
        Some(Head {
            left,
            locals: (first.index()..self.locals.len())
                .map(LocalId::new)
                .collect(),
            mentions: self.mentions.split_off(start),
            strict,
            span: decl.span,
        })
    }

    /// Also records the fixities of the variables from `siblings` on.
    fn local_signatures<'d>(&mut self, decls: &'d [Decl], siblings: LocalId) -> Signatures<'d> {
        let sibling = |this: &Self, name: &Ident| {
            this.visible
                .get(&name.text)
                .copied()
                .filter(|&local| local >= siblings)
        };
        let mut signatures = Signatures::default();
        for decl in decls {
            let (DeclKind::Signature(names, _) | DeclKind::Fixity(_, names)) = &decl.kind else {
                continue;
            };
            for ident in names {
                let name = ident.text.clone();
                match (&decl.kind, sibling(self, ident)) {
                    (DeclKind::Fixity(fixity, _), Some(local)) => {
                        self.locals[local].fixity = *fixity
                    }
                    (DeclKind::Signature(_, scheme), Some(local)) => {
                        if let Some(first) = signatures.insert(local, scheme) {
                            self.error(
                                ident.span,
                                Error::DuplicateSignature {
                                    name,
                                    first: first.ty.span,
                                },
                            );
                        }
                    }
                    (DeclKind::Fixity(..), _) => self.error(ident.span, Error::LoneFixity { name }),
                    _ => {
                        let candidates = self.locals[siblings..]
                            .iter()
                            .filter_map(|local| local.name.clone())
                            .collect();
                        self.error(ident.span, Error::LoneSignature { name, candidates });
                    }
                }
            }
        }
        signatures
    }

    fn binding(&mut self, head: Head<'_>, signatures: &Signatures<'_>) -> Binding {
        let Head {
            left,
            locals,
            strict,
            span,
            ..
        } = head;
        let (target, value) = match left {
            Left::Function(local, function) => {
                let restricted = self.is_restricted(function);
                (
                    self.target(local, restricted, signatures),
                    self.function(function),
                )
            }
            Left::Variable(local, name, rhs) => (
                self.target(local, true, signatures),
                self.rhs_value(&name.text, rhs, span),
            ),
            Left::Pattern(pattern, rhs) => {
                let annotations = (locals.into_iter())
                    .filter_map(|local| {
                        Some((
                            local,
                            self.scoped(|this| Some(this.signature(signatures.get(&local)?)))?
                                .annotation,
                        ))
                    })
                    .collect();
                (
                    Target::Pattern(pattern, annotations),
                    self.rhs_value("a pattern binding", rhs, span),
                )
            }
        };
        Binding {
            target,
            value,
            strict,
            span,
        }
    }

    /// Leaves the variables of a `forall` in scope.
    fn target(&mut self, local: LocalId, restricted: bool, signatures: &Signatures<'_>) -> Target {
        match signatures.get(&local) {
            Some(scheme) => {
                self.arrows.insert(local, arrows(&scheme.ty));
                Target::Signed(local, self.signature(scheme))
            }
            None => Target::Inferred { local, restricted },
        }
    }

    /// Leaves the variables of a `forall` in scope.
    pub(super) fn signature(&mut self, scheme: &ast::Scheme) -> LocalSignature {
        let depth = self.types.depth();
        let (context, ty) = self.types.qualified(scheme);
        let params = self.types.since(depth);
        if scheme.forall.is_none() {
            self.types.leave(depth);
        }
        let annotation = Annotation {
            ty,
            span: scheme.ty.span,
        };
        self.annotations.push((context.clone(), annotation.clone()));
        LocalSignature {
            params,
            context,
            annotation,
        }
    }

    pub(super) fn is_restricted(&self, function: &ast::Function) -> bool {
        arity(function) == 0 && !self.has_extension("NoMonomorphismRestriction")
    }

    pub(super) fn function(&mut self, function: &ast::Function) -> Expr {
        let name = &function.name;
        if let [only] = &function.equations[..]
            && only.params.is_empty()
        {
            return self.rhs_value(&name.text, &only.rhs, only.span);
        }
        let equations = &function.equations;
        let clauses = equations
            .iter()
            .map(|equation| self.clause(&equation.params, &equation.rhs, equation.span))
            .collect();
        let kind = MatchKind::Function(name.text.to_string());
        let span = equations
            .first()
            .zip(equations.last())
            .map_or(name.span, |(first, last)| first.span.to(last.span));
        ExprKind::Lambda(Match { kind, clauses }).at(span)
    }

    /// The right side of a binding that has no parameters.
    pub(super) fn rhs_value(&mut self, name: &str, rhs: &ast::Rhs, span: Span) -> Expr {
        let mut clause = self.clause(&[], rhs, span);
        let alternatives = &mut clause.rhs.alternatives;
        if alternatives.len() == 1
            && let Some(only) = alternatives.pop_if(|only| only.guards.is_empty())
        {
            return only.value.under(clause.rhs.groups, span);
        }
        let kind = MatchKind::Function(name.to_owned());
        ExprKind::Case(
            Vec::new(),
            Match {
                kind,
                clauses: vec![clause],
            },
        )
        .at(span)
    }
}

fn arity(function: &ast::Function) -> usize {
    function
        .equations
        .first()
        .map_or(0, |equation| equation.params.len())
}

/// Sorts bindings into groups, given the bindings that each one needs.
fn group(mut bindings: Vec<Option<Binding>>, needs: &[Vec<usize>]) -> Vec<Group> {
    let edges = (needs.iter().enumerate())
        .flat_map(|(from, needs)| needs.iter().map(move |&to| (from, to)));
    let mut groups = Vec::new();
    for members in dependency_order(bindings.len(), edges) {
        let is_inferred = |index: usize| {
            !matches!(
                bindings[index],
                Some(Binding {
                    target: Target::Signed(..),
                    ..
                })
            )
        };
        let inferred_edges = members.iter().enumerate().flat_map(|(from, &member)| {
            let inferred = needs[member].iter().filter(|&&need| is_inferred(need));
            inferred
                .filter_map(|need| members.binary_search(need).ok())
                .map(move |to| (from, to))
        });
        let stages = (dependency_order(members.len(), inferred_edges).into_iter())
            .map(|stage| {
                stage
                    .into_iter()
                    .filter_map(|index| bindings[members[index]].take())
                    .collect()
            })
            .collect();
        let recursive = members.len() > 1 || needs[members[0]].contains(&members[0]);
        groups.push(Group { recursive, stages });
    }
    groups
}

//! Discharges class constraints by signatures and instances, and learns from functional dependencies.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::Checker;
use super::error::{Error, Reason};
use super::unify::{Level, Slot};
use crate::ir::Span;
use crate::syntax::ast::Text;
use crate::typed::{ClassId, Dependency, Head, Instance, Predicate, Type, ValueId};

/// How many instances one constraint may lead through before it is taken to have no end.
const MAX_DEPTH: usize = 200;

/// A constraint that must hold.
#[derive(Clone)]
pub(super) struct Wanted {
    pub(super) predicate: Predicate,
    /// What may be assumed where it arose, so that it can be solved anywhere later.
    pub(super) givens: Rc<[Predicate]>,
    pub(super) cause: Cause,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum Cause {
    Global(ValueId),
    Local(Option<Text>),
    /// Code that `deriving` wrote.
    Derived,
    Literal,
    Fraction,
    LiteralPattern,
    Subclass(ClassId),
}

/// The demand that a tuple of any width have a component.
pub(super) struct Projection {
    pub(super) tuple: Type,
    pub(super) index: usize,
    pub(super) component: Type,
    pub(super) span: Span,
}

/// How many demands had been made when a binding was entered.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    wanted: usize,
    projections: usize,
}

enum Step {
    /// It holds if these do.
    Reduced(Vec<Predicate>),
    /// It depends on types that are still unknown.
    Stuck(Predicate),
    Impossible,
}

impl Checker<'_> {
    pub(super) fn mark(&self) -> Mark {
        Mark {
            wanted: self.wanted.len(),
            projections: self.projections.len(),
        }
    }

    /// Solves the demands since `mark`, and takes out the constraints that must wait.
    pub(super) fn solve_since(&mut self, mark: Mark) -> Vec<Wanted> {
        let mut pending = self.wanted.split_off(mark.wanted);
        loop {
            let before = self.table.changes;
            for projection in self.projections.split_off(mark.projections) {
                self.project(projection);
            }
            for wanted in std::mem::take(&mut pending) {
                self.reduce(
                    &wanted,
                    &wanted.predicate,
                    &mut FxHashSet::default(),
                    0,
                    &mut pending,
                );
            }
            self.improve_pairs(&pending);
            if self.table.changes == before && !self.default_projections(mark.projections) {
                return pending;
            }
        }
    }

    /// `seen` holds the constraints met on the way from `root`. One that needs itself holds.
    /// Gives false once an error has been reported.
    fn reduce(
        &mut self,
        root: &Wanted,
        predicate: &Predicate,
        seen: &mut FxHashSet<Predicate>,
        depth: usize,
        stuck: &mut Vec<Wanted>,
    ) -> bool {
        let predicate = predicate.map(|ty| self.table.resolve(ty));
        if depth > MAX_DEPTH {
            self.error(
                root.span,
                Error::EndlessInstances {
                    predicate: root.predicate.clone(),
                },
            );
            return false;
        }
        if depth > 0 && !seen.insert(predicate.clone()) {
            return true;
        }
        match self.step(root, predicate.clone()) {
            Step::Reduced(needs) => needs
                .iter()
                .all(|need| self.reduce(root, need, seen, depth + 1, stuck)),
            Step::Stuck(predicate) => {
                stuck.push(Wanted {
                    predicate,
                    ..root.clone()
                });
                true
            }
            Step::Impossible => {
                if self.missing.insert(predicate.clone()) {
                    let whole = (depth > 0).then(|| root.predicate.clone());
                    self.error(
                        root.span,
                        Error::NoInstance {
                            predicate,
                            whole,
                            cause: root.cause.clone(),
                        },
                    );
                }
                false
            }
        }
    }

    fn step(&mut self, root: &Wanted, mut predicate: Predicate) -> Step {
        let class = &self.program.classes[predicate.class];
        let related = root
            .givens
            .iter()
            .filter(|given| given.class == predicate.class);
        let givens: Vec<_> = related
            .map(|given| given.map(|ty| self.table.resolve(ty)))
            .collect();
        if givens.contains(&predicate) {
            return Step::Reduced(Vec::new());
        }
        if predicate.class == ClassId::EQUALITY {
            self.expect(&predicate.args[0], &predicate.args[1], root.span);
            return Step::Reduced(Vec::new());
        }
        if !class.dependencies.is_empty() {
            let consistent = class
                .dependencies
                .iter()
                .all(|dependency| self.improve(&predicate, dependency, &givens, root.span));
            predicate = predicate.map(|ty| self.table.resolve(ty));
            if !consistent || givens.contains(&predicate) {
                return Step::Reduced(Vec::new());
            }
        }
        let mut unknowns = Vec::new();
        predicate
            .args
            .iter()
            .for_each(|ty| self.table.unknowns(ty, &mut unknowns));
        let found = self.program.instance(predicate.class, &predicate.args);
        if !unknowns.is_empty() && self.may_change(&predicate, &givens, found.is_some()) {
            return Step::Stuck(predicate);
        }
        if let Some((instance, _)) = &found {
            self.check_overlap(instance, &predicate, root.span);
        }
        match found {
            Some((instance, args)) => Step::Reduced(
                instance
                    .context
                    .iter()
                    .map(|need| need.instantiate(&args))
                    .collect(),
            ),
            None => Step::Impossible,
        }
    }

    /// Every other instance that matches must be more general than the chosen one, and by consent.
    fn check_overlap(&mut self, chosen: &Instance, predicate: &Predicate, span: Span) {
        let rival = self.instances_near(predicate).into_iter().find(|&other| {
            !std::ptr::eq(other, chosen)
                && other.matching(&predicate.args).is_some()
                && !((chosen.overlaps || other.overlaps)
                    && other.matching(&chosen.head.args).is_some())
        });
        if let Some(rival) = rival.filter(|_| self.missing.insert(predicate.clone())) {
            let instances = [chosen.span, rival.span];
            self.error(
                span,
                Error::OverlappingInstances {
                    predicate: predicate.clone(),
                    instances,
                },
            );
        }
    }

    /// Whether solving unknown variables may yet make an assumption or another instance apply.
    fn may_change(
        &mut self,
        predicate: &Predicate,
        givens: &[Predicate],
        has_instance: bool,
    ) -> bool {
        if !has_instance
            && predicate
                .args
                .last()
                .is_some_and(|ty| self.table.unknown_head(ty).is_some())
        {
            return true;
        }
        let unmatched = self
            .instances_near(predicate)
            .into_iter()
            .filter(|instance| instance.matching(&predicate.args).is_none());
        let heads = unmatched
            .map(|instance| &instance.head)
            .chain(givens.iter().filter(|_| !has_instance));
        heads
            .collect::<Vec<_>>()
            .into_iter()
            .any(|head| self.may_become(&predicate.args, &head.args))
    }

    fn may_become(&mut self, types: &[Type], patterns: &[Type]) -> bool {
        types.iter().zip(patterns).all(|(ty, pattern)| {
            pattern.constructor().is_none()
                || self.table.unknown_head(ty).is_some()
                || (ty.head == pattern.head && self.may_become(&ty.args, &pattern.args))
        })
    }

    /// The instances that the head of the last argument does not rule out.
    fn instances_near<'p>(&mut self, predicate: &Predicate) -> Vec<&'p Instance>
    where
        Self: 'p,
    {
        let class = &self.program.classes[predicate.class];
        let ids: Vec<_> = match predicate
            .args
            .last()
            .and_then(|ty| self.table.unknown_head(ty))
        {
            Some(_) => class.instances.values().flatten().copied().collect(),
            None => class.candidates(&predicate.args).collect(),
        };
        ids.into_iter()
            .map(|id| &self.program.instances[id])
            .collect()
    }

    /// Takes the determined arguments from an assumption or instance that has the determining ones.
    /// Gives false if they clash, which it reports.
    fn improve(
        &mut self,
        predicate: &Predicate,
        dependency: &Dependency,
        givens: &[Predicate],
        span: Span,
    ) -> bool {
        let args = &predicate.args;
        if let Some(given) = givens
            .iter()
            .find(|given| dependency.from.iter().all(|&at| given.args[at] == args[at]))
        {
            return self.determine(predicate, dependency, given, span);
        }
        for instance in self.instances_near(predicate) {
            let mut bound = vec![None; instance.params.len()];
            let matches = |positions: &[usize], bound: &mut [Option<Type>]| {
                positions
                    .iter()
                    .all(|&at| instance.head.args[at].matches(&args[at], bound))
            };
            if matches(&dependency.from, &mut bound) && !matches(&dependency.to, &mut bound.clone())
            {
                // The constraint may come from any depth, so these may meet any variable.
                let mut open = || Type::var(self.table.add(Slot::Unknown(Level::MAX)));
                let bound: Vec<_> = bound
                    .into_iter()
                    .map(|ty| ty.unwrap_or_else(&mut open))
                    .collect();
                return self.determine(
                    predicate,
                    dependency,
                    &instance.head.instantiate(&bound),
                    span,
                );
            }
        }
        true
    }

    fn determine(
        &mut self,
        predicate: &Predicate,
        dependency: &Dependency,
        known: &Predicate,
        span: Span,
    ) -> bool {
        let reason = Reason::Dependency(predicate.class);
        dependency
            .to
            .iter()
            .all(|&at| self.expect(&predicate.args[at], reason.expects(&known.args[at]), span))
    }

    /// Two constraints with the same determining arguments have the same determined ones.
    fn improve_pairs(&mut self, pending: &[Wanted]) {
        let mut first = FxHashMap::default();
        for Wanted { predicate, .. } in pending {
            for (index, dependency) in self.program.classes[predicate.class]
                .dependencies
                .iter()
                .enumerate()
            {
                let from: Vec<_> = dependency
                    .from
                    .iter()
                    .map(|&at| &predicate.args[at])
                    .collect();
                let known = *first
                    .entry((predicate.class, index, from))
                    .or_insert(predicate);
                for &at in &dependency.to {
                    // A clash is reported once the constraints meet an instance or an assumption.
                    self.table.unify(&known.args[at], &predicate.args[at]).ok();
                }
            }
        }
    }

    /// Puts the demand off if the tuple's type is not yet known.
    pub(super) fn project(&mut self, projection: Projection) {
        let Projection { index, span, .. } = projection;
        let tuple = self.table.shallow(&projection.tuple);
        match tuple.head {
            Head::Tuple(_) if index < tuple.args.len() => {
                self.expect(&tuple.args[index], &projection.component, span);
            }
            _ if tuple.args.is_empty() && self.table.unknown_head(&tuple).is_some() => {
                self.projections.push(projection)
            }
            _ => self.error(span, Error::NoComponent { tuple, index }),
        }
    }
}

//! Warns of linear arguments that are used twice or dropped.
//!
//! A parameter before `%1 ->` must be used once on every path, and so must its parts and its other
//! names. A vector computed from it may share its storage, and a function may hold it, so those
//! are used once at most.

use std::collections::BTreeMap;
use std::slice;

use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::ir::Span;
use crate::resolve::{Arrow, Declarations};
use crate::typed::{
    Binding, Clause, Definition, Expr, ExprKind, Group, Head, LocalId, Pattern, PatternKind,
    Primitive, Qualifier, Target, Type, ValueId,
};

enum Warning {
    Reused { first: Span },
    Captured { function: Span },
    Dropped,
    DroppedInBranch { used: Span },
}

/// How often a variable may be used.
#[derive(Clone, Copy, PartialEq)]
enum Duty {
    Once,
    AtMostOnce,
}

/// Where the value that a pattern meets comes from.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Parameter,
    /// A variable that must be used once.
    Variable,
    /// An expression that uses a linear variable.
    Computed,
}

/// The linear variables that the path so far has used, and where.
type Uses = BTreeMap<LocalId, Span>;

struct Walker<'w> {
    declarations: &'w Declarations<'w>,
    definition: &'w Definition,
    local_arrows: &'w FxHashMap<LocalId, Vec<Arrow>>,
    duties: FxHashMap<LocalId, Duty>,
    /// The linear variables in scope, with the places that bind them.
    scope: Vec<(LocalId, Span)>,
    uses: Uses,
}

pub(super) fn check(
    declarations: &Declarations<'_>,
    value: ValueId,
    definition: &Definition,
    local_arrows: &FxHashMap<LocalId, Vec<Arrow>>,
) {
    let mut walker = Walker {
        declarations,
        definition,
        local_arrows,
        duties: FxHashMap::default(),
        scope: Vec::new(),
        uses: Uses::new(),
    };
    let signature = declarations.values[value].signature.as_ref();
    walker.expr(
        &definition.body,
        signature.map_or(&[], |signature| &signature.arrows),
    );
}

impl<'w> Walker<'w> {
    /// `arrows` are those of the expression's type, if a signature gives them.
    fn expr(&mut self, expr: &Expr, arrows: &[Arrow]) {
        match &expr.kind {
            ExprKind::Local(local, _) if self.duties.contains_key(local) => {
                if let Some(first) = self.uses.insert(*local, expr.span) {
                    self.warn(expr.span, Warning::Reused { first });
                }
            }
            ExprKind::Local(..)
            | ExprKind::Global(..)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_)
            | ExprKind::Fail(_) => {}
            ExprKind::Apply(function, args) => self.call(function, args),
            ExprKind::Lambda(matching) => {
                let sources: Vec<_> = arrows
                    .iter()
                    .map(|arrow| arrow.is_linear.then_some(Source::Parameter))
                    .collect();
                let arity = matching
                    .clauses
                    .first()
                    .map_or(0, |clause| clause.patterns.len());
                self.clauses(
                    &matching.clauses,
                    &sources,
                    arrows.get(arity..).unwrap_or_default(),
                );
            }
            ExprKind::Case(scrutinees, matching) => {
                let sources: Vec<_> = scrutinees
                    .iter()
                    .map(|scrutinee| self.source(scrutinee, &[]))
                    .collect();
                self.clauses(&matching.clauses, &sources, arrows);
            }
            ExprKind::If(parts) => {
                self.expr(&parts[0], &[]);
                let live: Vec<_> = parts[1..]
                    .iter()
                    .filter(|branch| !self.fails(branch))
                    .collect();
                self.branches(
                    &live,
                    |branch| branch.span,
                    |this, branch| this.expr(branch, arrows),
                );
            }
            ExprKind::Let(groups, body) => self.scoped(!self.fails(body), |this| {
                this.groups(groups);
                this.expr(body, arrows);
            }),
            ExprKind::Tuple(parts) | ExprKind::Parallel(parts) | ExprKind::List(parts) => {
                parts.iter().for_each(|part| self.expr(part, &[]));
            }
            ExprKind::Comprehension(item, qualifiers) => self.scoped(true, |this| {
                let (first, rest) = qualifiers.split_at(qualifiers.len().min(1));
                this.qualifiers(first);
                this.repeated(expr.span, |this| {
                    this.qualifiers(rest);
                    this.expr(item, &[]);
                });
            }),
        }
    }

    fn call(&mut self, function: &Expr, args: &[Expr]) {
        self.expr(function, &[]);
        let arrows = self.arrows(function);
        for (index, arg) in args.iter().enumerate() {
            match arrows.get(index) {
                // A parameter that is declared a function, and is not linear, may be called often.
                Some(arrow)
                    if !arrow.is_linear
                        && !arrow.of_param.is_empty()
                        && !self.is_application(function) =>
                {
                    self.repeated(function.span, |this| this.expr(arg, &arrow.of_param));
                }
                arrow => self.expr(arg, arrow.map_or(&[], |arrow| &arrow.of_param)),
            }
        }
    }

    fn arrows(&self, function: &Expr) -> &'w [Arrow] {
        let arrows = match &function.kind {
            ExprKind::Global(value, _) => self.declarations.values[*value]
                .signature
                .as_ref()
                .map(|signature| &signature.arrows),
            ExprKind::Local(local, _) => self.local_arrows.get(local),
            _ => None,
        };
        arrows.map_or(&[], Vec::as_slice)
    }

    /// Whether it is one of the library's operators that call a function just once.
    fn is_application(&self, function: &Expr) -> bool {
        let ExprKind::Global(value, _) = function.kind else {
            return false;
        };
        let origin = &self.declarations.program.values[value].origin;
        origin.in_library
            && (["&", "$", "$!", "."].contains(&origin.name.as_str())
                || origin.module.starts_with("Gibbon.Builtin"))
    }

    /// Walks code that `function` may run many times.
    fn repeated(&mut self, function: Span, walk: impl FnOnce(&mut Self)) {
        let unused: Vec<_> = self
            .scope
            .iter()
            .map(|&(local, _)| local)
            .filter(|local| !self.uses.contains_key(local))
            .collect();
        walk(self);
        for local in unused {
            if let Some(&span) = self.uses.get(&local) {
                self.warn(span, Warning::Captured { function });
            }
        }
    }

    /// Walks a value that is about to be bound, and says what makes it linear, if anything does.
    fn source(&mut self, value: &Expr, arrows: &[Arrow]) -> Option<Source> {
        let before = self.uses.len();
        self.expr(value, arrows);
        match &value.kind {
            ExprKind::Local(local, _) if self.duties.get(local) == Some(&Duty::Once) => {
                Some(Source::Variable)
            }
            _ => (self.uses.len() > before).then_some(Source::Computed),
        }
    }

    fn bind(&mut self, pattern: &Pattern, source: Source) {
        if self.is_unrestricted(pattern.span) {
            return;
        }
        let parts = match &pattern.kind {
            PatternKind::Bind(local, _) => return self.bind_variable(*local, source, pattern.span),
            PatternKind::Wildcard if self.duty(&pattern.ty, source) == Some(Duty::Once) => {
                return self.warn(pattern.span, Warning::Dropped);
            }
            PatternKind::Constructor(con, _)
                if self.declarations.program.constructor(*con).name == "Ur" =>
            {
                return;
            }
            PatternKind::Constructor(_, parts) | PatternKind::Tuple(parts) => parts,
            PatternKind::Bang(inner) | PatternKind::Lazy(inner) => slice::from_ref(&**inner),
            PatternKind::Wildcard | PatternKind::Literal(_) | PatternKind::View(..) => return,
        };
        parts.iter().for_each(|part| self.bind(part, source));
    }

    fn is_unrestricted(&self, binder: Span) -> bool {
        let erased = &self.declarations.module_at(binder).ast.unrestricted;
        erased
            .iter()
            .any(|ur| (ur.start..ur.end).contains(&binder.start))
    }

    fn bind_variable(&mut self, local: LocalId, source: Source, span: Span) {
        if let Some(duty) = self.duty(&self.definition.locals[local].ty, source) {
            self.duties.insert(local, duty);
            self.scope.push((local, span));
        }
    }

    fn duty(&self, ty: &Type, source: Source) -> Option<Duty> {
        let primitive = match ty.head {
            Head::Data(data) => self.declarations.program.types[data].primitive,
            _ => None,
        };
        match (source, primitive) {
            (Source::Variable, Some(Primitive::Scalar(_) | Primitive::Integer)) => None,
            (Source::Parameter | Source::Variable, _) => Some(Duty::Once),
            (Source::Computed, _) => (primitive == Some(Primitive::Vector)
                || ty.head == Head::Function)
                .then_some(Duty::AtMostOnce),
        }
    }

    /// Forgets the variables that `walk` binds. If the path `goes_on`, those that it owes are dropped.
    fn scoped(&mut self, goes_on: bool, walk: impl FnOnce(&mut Self)) {
        let depth = self.scope.len();
        walk(self);
        for (local, span) in self.scope.split_off(depth) {
            if self.uses.remove(&local).is_none() && goes_on && self.duties[&local] == Duty::Once {
                self.warn(span, Warning::Dropped);
            }
        }
    }

    fn clauses(&mut self, clauses: &[Clause], sources: &[Option<Source>], arrows: &[Arrow]) {
        let stops = |clause: &Clause| {
            clause
                .rhs
                .alternatives
                .iter()
                .all(|guarded| self.fails(&guarded.value))
        };
        let live: Vec<_> = clauses.iter().filter(|clause| !stops(clause)).collect();
        self.branches(
            &live,
            |clause| clause.span,
            |this, clause| this.clause(clause, sources, arrows),
        );
    }

    fn clause(&mut self, clause: &Clause, sources: &[Option<Source>], arrows: &[Arrow]) {
        for (pattern, source) in clause.patterns.iter().zip(sources) {
            source.iter().for_each(|&source| self.bind(pattern, source));
        }
        self.groups(&clause.rhs.groups);
        let live: Vec<_> = clause
            .rhs
            .alternatives
            .iter()
            .filter(|guarded| !self.fails(&guarded.value))
            .collect();
        self.branches(
            &live,
            |guarded| guarded.value.span,
            |this, guarded| {
                this.qualifiers(&guarded.guards);
                this.expr(&guarded.value, arrows);
            },
        );
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier]) {
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Condition(test) => self.expr(test, &[]),
                Qualifier::Bind(pattern, value) => self.matched(pattern, value),
                Qualifier::Let(groups) => self.groups(groups),
            }
        }
    }

    fn matched(&mut self, pattern: &Pattern, value: &Expr) {
        match (&pattern.kind, &value.kind) {
            (
                PatternKind::Tuple(patterns),
                ExprKind::Tuple(values) | ExprKind::Parallel(values),
            ) => {
                patterns
                    .iter()
                    .zip(values)
                    .for_each(|(pattern, value)| self.matched(pattern, value));
            }
            _ => self
                .source(value, &[])
                .into_iter()
                .for_each(|source| self.bind(pattern, source)),
        }
    }

    fn groups(&mut self, groups: &[Group]) {
        for group in groups {
            for binding in &group.bindings {
                if group.recursive {
                    let name = Span {
                        end: binding.span.start + 1,
                        ..binding.span
                    };
                    self.repeated(name, |this| this.binding(binding));
                } else {
                    self.binding(binding);
                }
            }
        }
    }

    fn binding(
        &mut self,
        Binding {
            target,
            value,
            strict,
            span,
        }: &Binding,
    ) {
        match target {
            // This is what the Gibbon dialect's `lseq` becomes, which consumes its operand.
            Target::Pattern(Pattern {
                kind: PatternKind::Wildcard,
                ..
            }) if !strict => self.expr(value, &[]),
            Target::Pattern(pattern) => self.matched(pattern, value),
            Target::Variable(local, _) => {
                let source = self.source(
                    value,
                    self.local_arrows.get(local).map_or(&[], Vec::as_slice),
                );
                if let Some(source) = source.filter(|_| !self.is_unrestricted(*span)) {
                    self.bind_variable(*local, source, *span);
                }
            }
        }
    }

    /// Walks alternatives from the same state. What one of them uses, all must.
    fn branches<T>(
        &mut self,
        branches: &[T],
        span: impl Fn(&T) -> Span,
        mut walk: impl FnMut(&mut Self, &T),
    ) {
        let start = self.uses.clone();
        let mut all = start.clone();
        let mut outcomes = Vec::new();
        for branch in branches {
            self.uses.clone_from(&start);
            self.scoped(true, |this| walk(this, branch));
            all.extend(&self.uses);
            outcomes.push(std::mem::take(&mut self.uses));
        }
        for (branch, uses) in branches.iter().zip(outcomes) {
            for (&local, &used) in &all {
                if self.duties[&local] == Duty::Once && !uses.contains_key(&local) {
                    self.warn(span(branch), Warning::DroppedInBranch { used });
                }
            }
        }
        self.uses = all;
    }

    /// A path that ends the program owes nothing.
    fn fails(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Global(value, _) => {
                let origin = &self.declarations.program.values[*value].origin;
                origin.in_library
                    && ["error", "undefined", "failWith"].contains(&origin.name.as_str())
            }
            ExprKind::Apply(inner, _) => self.fails(inner),
            _ => false,
        }
    }

    fn warn(&self, span: Span, kind: Warning) {
        let warning = |fault: &str| Diagnostic::warning(span, format!("a linear value {fault}"));
        let diagnostic = match kind {
            Warning::Reused { first } => warning("is used twice")
                .label("used again here")
                .also(first, "first used here"),
            Warning::Captured { function } => warning("may be used many times")
                .label("used here")
                .also(function, "this may run that use repeatedly"),
            Warning::Dropped => warning("is dropped").label("never used"),
            Warning::DroppedInBranch { used } => warning("is dropped")
                .label("this branch does not use it")
                .also(used, "another branch does"),
        };
        self.declarations
            .report(diagnostic.note("what stands before `%1 ->` must be used exactly once"));
    }
}

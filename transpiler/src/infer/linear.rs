//! Warns of linear arguments that are used twice or dropped.
//!
//! A parameter before `%1 ->` must be used once on every path. A vector that is computed from one
//! shares its storage, so that may be used once at most.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::ir::Span;
use crate::resolve::Declarations;
use crate::resolve::tree::{
    Clause, Expr, ExprKind, Group, Guarded, Pattern, PatternKind, Qualifier, Target,
};
use crate::typed::{Definition, Head, LocalId, Primitive, Type};

enum Warning {
    Reused { first: Span },
    Dropped,
    DroppedInBranch { used: Span },
}

/// The linear variables that the path so far has used, and where.
type Uses = BTreeMap<LocalId, Span>;

struct Walker<'w> {
    declarations: &'w Declarations<'w>,
    definition: &'w Definition,
    /// The variables that must be used.
    owed: FxHashSet<LocalId>,
    /// Those, and the vectors computed from them.
    linear: FxHashSet<LocalId>,
    uses: Uses,
}

/// `arrows` tells which parameters of `body` are linear. `definition` is the same body with types.
pub(super) fn check(
    declarations: &Declarations<'_>,
    body: &Expr,
    arrows: &[bool],
    definition: &Definition,
) {
    let mut walker = Walker {
        declarations,
        definition,
        owed: FxHashSet::default(),
        linear: FxHashSet::default(),
        uses: Uses::new(),
    };
    walker.function(body, arrows);
}

impl Walker<'_> {
    fn function(&mut self, function: &Expr, arrows: &[bool]) {
        match &function.kind {
            ExprKind::Lambda(matching) => self.branches(
                &matching.clauses,
                |clause| clause.span,
                |this, clause| {
                    let linear = clause
                        .patterns
                        .iter()
                        .zip(arrows)
                        .filter(|(_, linear)| **linear);
                    let mut owed = Vec::new();
                    linear.for_each(|(pattern, _)| this.owe(pattern, &mut owed));
                    this.rhs(
                        clause,
                        arrows.get(clause.patterns.len()..).unwrap_or_default(),
                    );
                    for (local, span) in owed {
                        if this.uses.remove(&local).is_none() && !this.stops(clause) {
                            this.warn(Some(local), span, Warning::Dropped);
                        }
                    }
                },
            ),
            _ => self.expr(function),
        }
    }

    /// Makes the variables of a pattern linear, and lists them.
    fn owe(&mut self, pattern: &Pattern, owed: &mut Vec<(LocalId, Span)>) {
        match &pattern.kind {
            PatternKind::Wildcard => self.warn(None, pattern.span, Warning::Dropped),
            PatternKind::Bind(local, _) => {
                self.owed.insert(*local);
                self.linear.insert(*local);
                owed.push((*local, pattern.span));
            }
            _ => self
                .parts(pattern)
                .iter()
                .for_each(|part| self.owe(part, owed)),
        }
    }

    /// Makes the vectors that a pattern binds linear.
    fn share(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Bind(local, _) => self.share_local(*local),
            _ => self.parts(pattern).iter().for_each(|part| self.share(part)),
        }
    }

    fn share_local(&mut self, local: LocalId) {
        if self.is_vector(&self.definition.locals[local].ty) {
            self.linear.insert(local);
        }
    }

    fn is_vector(&self, ty: &Type) -> bool {
        matches!(ty.head, Head::Data(data) if self.declarations.program.types[data].primitive == Some(Primitive::Vector))
    }

    /// The subpatterns that are as linear as the whole. What `Ur` or `~` holds is unrestricted.
    fn parts<'p>(&self, pattern: &'p Pattern) -> &'p [Pattern] {
        match &pattern.kind {
            PatternKind::Constructor(con, _)
                if self.declarations.program.constructor(*con).name == "Ur" =>
            {
                &[]
            }
            PatternKind::Constructor(_, parts) | PatternKind::Tuple(parts) => parts,
            PatternKind::Bang(inner) | PatternKind::Annotated(inner, _) => {
                std::slice::from_ref(inner)
            }
            _ => &[],
        }
    }

    /// Walks an expression, and gives whether it uses a linear variable.
    fn consumes(&mut self, expr: &Expr) -> bool {
        let before = self.uses.len();
        self.expr(expr);
        self.uses.len() > before
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Local(local) if self.linear.contains(local) => {
                if let Some(first) = self.uses.insert(*local, expr.span) {
                    self.warn(Some(*local), expr.span, Warning::Reused { first });
                }
            }
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_)
            | ExprKind::Fail(_)
            | ExprKind::Hole
            | ExprKind::Invalid => {}
            ExprKind::TypeApply(inner, _)
            | ExprKind::Project(_, inner)
            | ExprKind::Annotated(inner, _) => self.expr(inner),
            ExprKind::Apply(function, args) => {
                self.expr(function);
                self.exprs(args);
            }
            ExprKind::Lambda(_) => self.function(expr, &[]),
            ExprKind::Case(scrutinees, matching) => self.case(scrutinees, &matching.clauses),
            ExprKind::If(parts) => {
                self.expr(&parts[0]);
                let live: Vec<_> = parts[1..]
                    .iter()
                    .filter(|branch| !self.fails(branch))
                    .collect();
                self.branches(
                    &live,
                    |branch| branch.span,
                    |this, branch| this.expr(branch),
                );
            }
            ExprKind::Let(groups, body) => {
                self.groups(groups);
                self.expr(body);
            }
            ExprKind::Tuple(parts) | ExprKind::Parallel(parts) | ExprKind::List(parts) => {
                self.exprs(parts)
            }
            ExprKind::Comprehension(item, qualifiers) => {
                self.qualifiers(qualifiers);
                self.expr(item);
            }
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) {
        exprs.iter().for_each(|expr| self.expr(expr));
    }

    fn case(&mut self, scrutinees: &[Expr], clauses: &[Clause]) {
        let is_linear = scrutinees.iter().any(|scrutinee| self.consumes(scrutinee));
        let live: Vec<_> = clauses
            .iter()
            .filter(|clause| !self.stops(clause))
            .collect();
        self.branches(
            &live,
            |clause| clause.span,
            |this, clause| {
                clause
                    .patterns
                    .iter()
                    .filter(|_| is_linear)
                    .for_each(|pattern| this.share(pattern));
                this.rhs(clause, &[]);
            },
        );
    }

    fn rhs(&mut self, clause: &Clause, arrows: &[bool]) {
        self.groups(&clause.rhs.groups);
        let live: Vec<&Guarded> = clause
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
                this.function(&guarded.value, arrows);
            },
        );
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier]) {
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Condition(test) => self.expr(test),
                Qualifier::Bind(pattern, value) if self.consumes(value) => self.share(pattern),
                Qualifier::Bind(..) => {}
                Qualifier::Let(groups) => self.groups(groups),
            }
        }
    }

    fn groups(&mut self, groups: &[Group]) {
        for binding in groups
            .iter()
            .flat_map(|group| group.stages.iter().flatten())
        {
            match &binding.target {
                Target::Signed(_, signature) if signature.linear.contains(&true) => {
                    self.function(&binding.value, &signature.linear)
                }
                _ if !self.consumes(&binding.value) => {}
                Target::Signed(local, _) | Target::Inferred { local, .. } => {
                    self.share_local(*local)
                }
                Target::Pattern(pattern, _) => self.share(pattern),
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
        if let [only] = branches {
            return walk(self, only);
        }
        let mut all = self.uses.clone();
        let start = self.uses.clone();
        let mut outcomes = Vec::new();
        for branch in branches {
            self.uses.clone_from(&start);
            walk(self, branch);
            all.extend(&self.uses);
            outcomes.push(std::mem::take(&mut self.uses));
        }
        for (branch, uses) in branches.iter().zip(outcomes) {
            for (&local, &used) in all
                .iter()
                .filter(|(local, _)| self.owed.contains(local) && !uses.contains_key(local))
            {
                self.warn(Some(local), span(branch), Warning::DroppedInBranch { used });
            }
        }
        self.uses = all;
    }

    fn stops(&self, clause: &Clause) -> bool {
        clause
            .rhs
            .alternatives
            .iter()
            .all(|guarded| self.fails(&guarded.value))
    }

    /// A path that ends the program owes nothing.
    fn fails(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Global(value) => ["error", "undefined"]
                .iter()
                .any(|&name| self.declarations.program.wired.get(name) == Some(value)),
            ExprKind::Apply(inner, _) | ExprKind::Annotated(inner, _) => self.fails(inner),
            _ => false,
        }
    }

    fn warn(&self, local: Option<LocalId>, span: Span, warning: Warning) {
        let name = local.and_then(|local| self.definition.locals[local].name.as_ref());
        let subject = name.map_or("a linear argument".to_owned(), |name| {
            format!("the linear value `{name}`")
        });
        let diagnostic = match warning {
            Warning::Reused { first } => {
                Diagnostic::warning(span, format!("{subject} is used twice"))
                    .label("used again here")
                    .also(first, "first used here")
            }
            Warning::Dropped => {
                Diagnostic::warning(span, format!("{subject} is dropped")).label("never used")
            }
            Warning::DroppedInBranch { used } => {
                Diagnostic::warning(span, format!("{subject} is dropped"))
                    .label("this branch does not use it")
                    .also(used, "another branch does")
            }
        };
        self.declarations
            .report(diagnostic.note("what stands before `%1 ->` must be used exactly once"));
    }
}

//! Writes the solutions of type variables into a checked body.

use rustc_hash::FxHashMap;

use super::checker::{Checker, Frame, Poly};
use super::unify::{Slot, Table};
use super::values::{Draft, Outcome};
use crate::ir::Local;
use crate::typed::{
    Definition, Expr, ExprKind, Group, Head, Match, Pattern, PatternKind, Qualifier, Scheme,
    Target, Type, TypeVar, ValueId,
};

struct Finisher<'f> {
    table: &'f mut Table,
    frame: &'f Frame,
    globals: &'f FxHashMap<ValueId, Poly>,
    /// The final type and size of each variable met so far, so that equal types share their memory.
    known: FxHashMap<TypeVar, (Type, usize)>,
}

impl Checker<'_> {
    pub(super) fn finish(
        &mut self,
        Draft {
            value,
            params,
            frame,
            mut body,
        }: Draft,
    ) -> Outcome {
        let mut finisher = Finisher {
            table: &mut self.table,
            frame: &frame,
            globals: &self.globals,
            known: FxHashMap::default(),
        };
        finisher.expr(&mut body);
        let locals = (frame.locals.iter())
            .map(|local| Local {
                name: local.name.as_deref().map(str::to_owned),
                ty: finisher.ty(&local.poly.ty),
            })
            .collect();
        Outcome {
            value,
            inferred: self.globals.get(&value).map(|poly| finisher.closed(poly)),
            definition: Definition {
                type_params: params,
                locals,
                body,
            },
        }
    }
}

impl Finisher<'_> {
    /// A variable that is still unknown does not matter, and becomes `()`.
    fn ty(&mut self, ty: &Type) -> Type {
        self.table.begin_traversal();
        self.part(ty)
    }

    fn part(&mut self, ty: &Type) -> Type {
        let head = match ty.head {
            Head::Var(var) => self.variable(var),
            _ if !self.table.count_parts(1) || ty.args.is_empty() => return ty.clone(),
            head => return Type::new(head, ty.args.iter().map(|arg| self.part(arg))),
        };
        match head.head {
            Head::Tuple(0) => head,
            _ => head.apply(ty.args.iter().map(|arg| self.part(arg))),
        }
    }

    fn variable(&mut self, var: TypeVar) -> Type {
        if let Some((known, size)) = self.known.get(&var) {
            self.table.count_parts(*size);
            return known.clone();
        }
        let before = self.table.parts_counted();
        let ty = match self.table.slot(var) {
            Slot::Unknown(_) => Type::unit(),
            Slot::Rigid(..) => self.table.shallow(&Type::var(var)),
            Slot::Solved(solution) => self.part(&solution),
        };
        let size = (self.table.parts_counted() - before).min(Type::MAX_PARTS);
        self.known.insert(var, (ty.clone(), size));
        ty
    }

    fn closed(&mut self, poly: &Poly) -> Scheme {
        let position = |var| {
            Some(Type::var(TypeVar::new(
                poly.params.iter().position(|&param| param == var)?,
            )))
        };
        let mut close = |ty: &Type| self.ty(ty).substitute(&position);
        Scheme {
            params: (0..poly.params.len()).map(variable_name).collect(),
            context: poly
                .context
                .iter()
                .map(|predicate| predicate.map(&mut close))
                .collect(),
            ty: close(&poly.ty),
        }
    }

    /// A use inside its own binding group was checked before the group had parameters.
    fn type_arguments(&mut self, args: &mut Vec<Type>, poly: Option<&Poly>) {
        if let Some(poly) = poly.filter(|_| args.is_empty()) {
            args.extend(poly.params.iter().copied().map(Type::var));
        }
        args.iter_mut().for_each(|arg| *arg = self.ty(arg));
    }

    fn expr(&mut self, expr: &mut Expr) {
        expr.ty = self.ty(&expr.ty);
        match &mut expr.kind {
            ExprKind::Local(local, args) => {
                self.type_arguments(args, Some(&self.frame.locals[*local].poly))
            }
            ExprKind::Global(value, args) => self.type_arguments(args, self.globals.get(value)),
            ExprKind::Constructor(_) | ExprKind::Literal(_) | ExprKind::Fail(_) => {}
            ExprKind::Apply(function, args) => {
                self.expr(function);
                self.exprs(args);
            }
            ExprKind::Lambda(matching) => self.clauses(matching),
            ExprKind::Case(scrutinees, matching) => {
                self.exprs(scrutinees);
                self.clauses(matching);
            }
            ExprKind::If(parts) => self.exprs(&mut **parts),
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

    fn exprs(&mut self, exprs: &mut [Expr]) {
        exprs.iter_mut().for_each(|expr| self.expr(expr));
    }

    fn clauses(&mut self, matching: &mut Match) {
        for clause in &mut matching.clauses {
            self.patterns(&mut clause.patterns);
            self.groups(&mut clause.rhs.groups);
            for alternative in &mut clause.rhs.alternatives {
                self.qualifiers(&mut alternative.guards);
                self.expr(&mut alternative.value);
            }
        }
    }

    fn qualifiers(&mut self, qualifiers: &mut [Qualifier]) {
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Condition(test) => self.expr(test),
                Qualifier::Let(groups) => self.groups(groups),
                Qualifier::Bind(pattern, value) => {
                    self.pattern(pattern);
                    self.expr(value);
                }
            }
        }
    }

    fn groups(&mut self, groups: &mut [Group]) {
        for binding in groups.iter_mut().flat_map(|group| &mut group.bindings) {
            if let Target::Pattern(pattern) = &mut binding.target {
                self.pattern(pattern);
            }
            self.expr(&mut binding.value);
        }
    }

    fn patterns(&mut self, patterns: &mut [Pattern]) {
        patterns
            .iter_mut()
            .for_each(|pattern| self.pattern(pattern));
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        pattern.ty = self.ty(&pattern.ty);
        match &mut pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) => {}
            PatternKind::Bind(_, inner) | PatternKind::Bang(inner) | PatternKind::Lazy(inner) => {
                self.pattern(inner)
            }
            PatternKind::Constructor(_, fields) => self.patterns(fields),
            PatternKind::Tuple(components) => {
                self.patterns(components);
                // The pattern of a projection learns its width only now.
                let wildcard = || Pattern {
                    kind: PatternKind::Wildcard,
                    ty: Type::unit(),
                    span: pattern.span,
                };
                components.resize_with(pattern.ty.args.len(), wildcard);
                for (component, ty) in components.iter_mut().zip(&*pattern.ty.args) {
                    component.ty = ty.clone();
                }
            }
            PatternKind::View(function, inner) => {
                self.expr(function);
                self.pattern(inner);
            }
        }
    }
}

/// `a` to `z`, and then numbered.
fn variable_name(index: usize) -> String {
    let letter = ('a'..='z').nth(index);
    letter.map_or_else(|| format!("t{index}"), String::from)
}

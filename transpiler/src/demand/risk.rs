//! What evaluating an expression too early could do.
//!
//! The body of a lambda counts where the lambda is written, and not where it is called.

use super::calls::Components;
use super::support::Support;
use crate::core_ir::{Binding, Expr, ExprKind, Pattern, Program, Type};
use crate::ir::{Effect, FnId, Literal, Prim, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Risk {
    pub failure: Failure,
    /// Its cost has no fixed bound.
    pub loops: bool,
    /// It calls the function that it stands in, and not on a part of some data: it may never end.
    pub recurses: bool,
    /// It does no more than force a thunk.
    pub is_forcing: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Failure {
    #[default]
    Never,
    /// Somewhere below a recursive function, or in one that is not known.
    Deep,
    /// In a partial function that it calls, such as `head`, `div` or `error`.
    Direct,
}

impl Risk {
    const LOOPS: Risk = Risk {
        failure: Failure::Never,
        loops: true,
        recurses: false,
        is_forcing: false,
    };
    const FAILS: Risk = Risk {
        failure: Failure::Direct,
        loops: false,
        ..Risk::LOOPS
    };

    fn and(self, other: Risk) -> Risk {
        Risk {
            failure: self.failure.max(other.failure),
            loops: self.loops || other.loops,
            recurses: self.recurses || other.recurses,
            is_forcing: false,
        }
    }

    /// Evaluating it needlessly could stop a program that would otherwise finish.
    pub fn is_dangerous(self) -> bool {
        self.failure != Failure::Never || self.recurses
    }

    pub fn is_free(self) -> bool {
        self == Risk::default()
    }
}

/// The risk of calling each function.
pub(super) struct Risks {
    pub components: Components,
    functions: IndexVec<FnId, Risk>,
}

impl Risks {
    pub fn of(program: &Program) -> Self {
        let components = Components::of(program);
        let mut functions = index_vec![Risk::default(); program.functions.len()];
        for members in &components.order {
            let is_recursive = components.is_recursive(members[0]);
            let (mut of_callees, mut own) = (Risk::default(), Vec::new());
            for &id in members {
                let mut risk = Risk {
                    loops: is_recursive,
                    ..Risk::default()
                };
                program.functions[id]
                    .body
                    .walk(&mut |expr| match expr.kind {
                        ExprKind::Global(callee) => of_callees = of_callees.and(functions[callee]),
                        _ => risk = risk.and(of_node(expr)),
                    });
                own.push(risk);
            }
            if is_recursive {
                of_callees = own.iter().copied().fold(of_callees, Risk::and);
                of_callees.failure = of_callees.failure.min(Failure::Deep);
            }
            members
                .iter()
                .zip(own)
                .for_each(|(&id, own)| functions[id] = own.and(of_callees));
        }
        Risks {
            components,
            functions,
        }
    }
}

fn of_node(expr: &Expr) -> Risk {
    match &expr.kind {
        ExprKind::Fail(_) => Risk::FAILS,
        ExprKind::Prim(prim @ Prim::Runtime(function), operands) => {
            let failure = if can_fail(*prim, operands) {
                Failure::Direct
            } else {
                Failure::Never
            };
            Risk {
                failure,
                loops: function.allocates,
                ..Risk::LOOPS
            }
        }
        ExprKind::LetRec(..) => Risk::LOOPS,
        ExprKind::Apply(callee, _) if !matches!(callee.kind, ExprKind::Global(_)) => Risk::LOOPS,
        _ => Risk::default(),
    }
}

/// Division and shifts by a positive literal cannot.
fn can_fail(prim: Prim, operands: &[Expr]) -> bool {
    let is_by_positive = match operands {
        [
            _,
            Expr {
                kind: ExprKind::Literal(Literal::Int(_, number)),
                ..
            },
        ] => *number > 0,
        [
            _,
            Expr {
                kind: ExprKind::Integer(number),
                ..
            },
        ] => number.sign() == num_bigint::Sign::Plus,
        _ => false,
    };
    let is_arithmetic = prim.name().starts_with("int::") || prim.name().starts_with("integer::");
    prim.effect() != Effect::None && !(is_arithmetic && is_by_positive)
}

/// Judges the expressions of one function. It must be told of binders on the way down.
pub(super) struct Assessor<'r> {
    risks: &'r Risks,
    pub function: FnId,
    /// Of evaluating each variable that is bound on demand, or calling each local function.
    locals: FxHashMap<Var, Risk>,
    /// Bound by the pattern of a constructor.
    fields: FxHashSet<Var>,
    /// The local functions whose bodies are being visited.
    enclosing: FxHashSet<Var>,
}

impl<'r> Assessor<'r> {
    pub fn new(risks: &'r Risks, function: FnId, body: &Expr) -> Self {
        let mut fields = FxHashSet::default();
        body.walk(&mut |expr| {
            if let ExprKind::Case(_, arms) = &expr.kind {
                let patterns = arms.iter().map(|arm| &arm.pattern);
                let patterns =
                    patterns.filter(|pattern| matches!(pattern, Pattern::Constructor(..)));
                fields.extend(patterns.flat_map(Pattern::vars));
            }
        });
        Assessor {
            risks,
            function,
            locals: FxHashMap::default(),
            fields,
            enclosing: FxHashSet::default(),
        }
    }

    /// Records what mentioning the variable may set off, and gives it.
    pub fn note(&mut self, binding: &Binding, support: &Support) -> Risk {
        let risk = self.of(&binding.value, support);
        self.locals.insert(binding.var, risk);
        risk
    }

    /// The variable is evaluated whatever happens, so a mention of it risks nothing.
    pub fn forget(&mut self, var: Var) {
        self.locals.remove(&var);
    }

    /// Call before visiting the functions of a recursive group.
    pub fn enter(&mut self, group: &[(Var, Expr)], support: &Support) {
        self.locals
            .extend(group.iter().map(|(var, _)| (*var, Risk::LOOPS)));
        let risk = group.iter().fold(Risk::LOOPS, |risk, (_, value)| {
            risk.and(self.of(value, support))
        });
        self.locals
            .extend(group.iter().map(|(var, _)| (*var, risk)));
        self.enclosing.extend(group.iter().map(|(var, _)| *var));
    }

    /// Call between the functions of a recursive group and its scope.
    pub fn leave(&mut self, group: &[(Var, Expr)]) {
        self.enclosing
            .retain(|var| group.iter().all(|(member, _)| member != var));
    }

    pub fn of(&self, expr: &Expr, support: &Support) -> Risk {
        if support.forced(expr).is_some() {
            return Risk {
                is_forcing: true,
                ..Risk::LOOPS.and(Risk::FAILS)
            };
        }
        if let ExprKind::Var(var) = expr.kind {
            return self.locals.get(&var).copied().unwrap_or_default();
        }
        let (mut risk, mut inner) = (Risk::default(), FxHashSet::default());
        self.visit(expr, support, &mut inner, &mut risk);
        risk
    }

    /// Whether `expr` names a function or value that leads back to the one that it stands in.
    pub fn is_recursion(&self, expr: &Expr) -> bool {
        match expr.kind {
            ExprKind::Global(id) => self.risks.components.are_mutual(self.function, id),
            ExprKind::Var(var) => self.enclosing.contains(&var),
            _ => false,
        }
    }

    fn visit(&self, expr: &Expr, support: &Support, inner: &mut FxHashSet<Var>, risk: &mut Risk) {
        *risk = risk.and(of_node(expr));
        expr.for_each_binder(|var| {
            inner.insert(var);
        });
        match &expr.kind {
            ExprKind::Global(id) => *risk = risk.and(self.risks.functions[*id]),
            ExprKind::Var(var) => {
                let unknown = match &expr.ty {
                    ty if support.is_thunk(ty) => Risk::FAILS,
                    _ if inner.contains(var) => Risk::default(),
                    ty if matches!(ty, Type::Function(..)) || support.is_action(ty) => Risk {
                        failure: Failure::Deep,
                        ..Risk::default()
                    },
                    _ => Risk::default(),
                };
                *risk = risk.and(self.locals.get(var).copied().unwrap_or(unknown));
            }
            ExprKind::Apply(callee, args) if self.is_recursion(callee) => {
                let is_part = |arg: &Expr| matches!(arg.kind, ExprKind::Var(var) if self.fields.contains(&var));
                risk.recurses |= !args
                    .iter()
                    .any(|arg| is_part(arg) && matches!(arg.ty, Type::Data(_)));
            }
            _ => {}
        }
        expr.for_each_child(|child| self.visit(child, support, inner, risk));
    }
}

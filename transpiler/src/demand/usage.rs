//! How each function uses its parameters: whether on every path, and how often.

use super::calls::Components;
use super::risk::{Failure, Risk};
use super::support::Support;
use crate::core_ir::{Expr, ExprKind, Function, Program, Strictness, Type};
use crate::ir::{FnId, Label, Var};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

/// Which arguments are worth passing as thunks, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Delay {
    Never,
    /// A loop may not need it, as `zip` may not need its second list.
    IfPartial,
    IfDangerous,
    /// It is returned or ignored, and never looked into.
    IfCostly,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Parameter {
    delay: Delay,
    /// A function passed here is called at most once, and not kept.
    is_used_once: bool,
    is_inspected: bool,
}

pub(super) struct Parameters<'c> {
    components: &'c Components,
    functions: IndexVec<FnId, Vec<Parameter>>,
}

/// What is known of a function's own bindings.
#[derive(Default)]
pub(super) struct Bindings {
    /// Needed on every path that does not fail.
    pub certain: FxHashSet<Var>,
    /// Functions that are called at most once, and actions that are run at most once.
    pub used_once: FxHashSet<Var>,
}

impl<'c> Parameters<'c> {
    /// Within a cycle, starts from parameters that are needed once and widens until nothing changes.
    pub fn of(program: &Program, components: &'c Components, support: &Support) -> Self {
        let hopeful = Parameter {
            delay: Delay::Never,
            is_used_once: true,
            is_inspected: false,
        };
        let functions = program
            .functions
            .iter()
            .map(|function| vec![hopeful; function.params.len()]);
        let mut this = Parameters {
            components,
            functions: functions.collect(),
        };
        for members in &components.order {
            // Delays rest on the other two facts, so those are settled first.
            for with_delays in [false, true] {
                let is_recursive = components.is_recursive(members[0]);
                let mut is_changing = is_recursive || with_delays;
                while is_changing {
                    is_changing = false;
                    for &id in members {
                        let found =
                            this.summarise(id, &program.functions[id], with_delays, support);
                        is_changing |= is_recursive && found != this.functions[id];
                        this.functions[id] = found;
                    }
                }
            }
        }
        this
    }

    fn summarise(
        &self,
        id: FnId,
        function: &Function,
        with_delays: bool,
        support: &Support,
    ) -> Vec<Parameter> {
        let (uses, _) = self.analyse(id, &function.body, support);
        let is_recursive = self.components.is_recursive(id);
        let summary = function.params.iter().map(|param| {
            let unused = Use {
                is_certain: false,
                times: Times::Once,
                is_inspected: false,
            };
            let usage = uses.vars.get(param).copied().unwrap_or(unused);
            let is_strict = usage.is_certain || uses.fails || function.eager || !with_delays;
            let delay = match usage.times {
                _ if is_strict || support.is_action(&function.locals[*param].ty) => Delay::Never,
                Times::Once if !usage.is_inspected => Delay::IfCostly,
                Times::Once if support.is_stream(&function.locals[*param].ty) => Delay::IfCostly,
                Times::Once if is_recursive => Delay::IfPartial,
                Times::Once | Times::Several if !is_recursive => Delay::IfDangerous,
                _ => Delay::Never,
            };
            Parameter {
                delay,
                is_used_once: usage.times == Times::Once,
                is_inspected: usage.is_inspected,
            }
        });
        summary.collect()
    }

    pub fn bindings(&self, id: FnId, body: &Expr, support: &Support) -> Bindings {
        self.analyse(id, body, support).1
    }

    fn analyse(&self, function: FnId, body: &Expr, support: &Support) -> (Uses, Bindings) {
        let (bindings, joins) = Default::default();
        let mut analysis = Analysis {
            parameters: self,
            support,
            function,
            bindings,
            joins,
        };
        (analysis.expr(body, Position::Returned), analysis.bindings)
    }

    /// The parameter that takes this argument, if the callee is known and gets all of its own.
    fn taking(&self, callee: &Expr, args: usize, index: usize) -> Option<(FnId, Parameter)> {
        let ExprKind::Global(id) = callee.kind else {
            return None;
        };
        let parameters = &self.functions[id];
        Some((
            id,
            *parameters.get(index).filter(|_| args >= parameters.len())?,
        ))
    }

    pub fn may_delay(&self, id: FnId) -> bool {
        self.functions[id]
            .iter()
            .any(|parameter| parameter.delay != Delay::Never)
    }

    pub fn may_ignore(&self, callee: &Expr, args: usize, index: usize) -> bool {
        self.taking(callee, args, index)
            .is_some_and(|(_, parameter)| parameter.delay != Delay::Never)
    }

    pub fn is_used_once(&self, callee: &Expr, args: usize, index: usize) -> bool {
        self.taking(callee, args, index)
            .is_some_and(|(_, parameter)| parameter.is_used_once)
    }

    /// Whether an argument is passed as a thunk. A recursive call only passes on a thunk that it
    /// has, so that an accumulator never becomes a chain of them.
    pub fn delays(
        &self,
        caller: FnId,
        callee: &Expr,
        args: usize,
        index: usize,
        risk: impl FnOnce() -> Risk,
    ) -> bool {
        let Some((id, Parameter { delay, .. })) = self.taking(callee, args, index) else {
            return false;
        };
        match delay {
            Delay::Never => false,
            _ if self.components.are_mutual(caller, id) => risk().is_forcing,
            Delay::IfPartial => risk().failure == Failure::Direct,
            Delay::IfDangerous => risk().is_dangerous(),
            Delay::IfCostly => !risk().is_free(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Times {
    Once,
    Several,
    Unbounded,
}

#[derive(Clone, Copy)]
struct Use {
    is_certain: bool,
    times: Times,
    is_inspected: bool,
}

#[derive(Clone, Default)]
struct Uses {
    vars: FxHashMap<Var, Use>,
    /// Every path fails, so it does no harm to evaluate anything.
    fails: bool,
}

impl Uses {
    /// Both are evaluated.
    fn and(mut self, mut other: Uses) -> Uses {
        if self.vars.len() < other.vars.len() {
            std::mem::swap(&mut self, &mut other);
        }
        for (var, usage) in other.vars {
            let merge = |known: &mut Use| {
                known.is_certain |= usage.is_certain;
                known.times = known.times.max(usage.times).max(Times::Several);
                known.is_inspected |= usage.is_inspected;
            };
            self.vars.entry(var).and_modify(merge).or_insert(usage);
        }
        self.fails |= other.fails;
        self
    }

    /// One of them is evaluated.
    fn or(mut self, other: Uses) -> Uses {
        for (var, usage) in &mut self.vars {
            usage.is_certain &= other.is_certain(*var);
        }
        for (var, usage) in other.vars {
            let absent = Use {
                is_certain: false,
                ..usage
            };
            let known = self.vars.entry(var).or_insert(absent);
            known.is_certain |= self.fails && usage.is_certain;
            known.times = known.times.max(usage.times);
            known.is_inspected |= usage.is_inspected;
        }
        self.fails &= other.fails;
        self
    }

    fn is_certain(&self, var: Var) -> bool {
        self.fails || self.vars.get(&var).is_some_and(|usage| usage.is_certain)
    }

    /// It may not be evaluated at all, or as often as `times` says.
    fn perhaps(mut self, times: Times) -> Uses {
        for usage in self.vars.values_mut() {
            (usage.is_certain, usage.times) = (false, usage.times.max(times));
        }
        Uses {
            fails: false,
            ..self
        }
    }
}

/// What becomes of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Returned,
    /// Inspected, called or run, once.
    Consumed,
    Kept,
}

struct Analysis<'a> {
    parameters: &'a Parameters<'a>,
    support: &'a Support,
    function: FnId,
    bindings: Bindings,
    joins: FxHashMap<Label, Uses>,
}

impl Analysis<'_> {
    fn expr(&mut self, expr: &Expr, position: Position) -> Uses {
        let mut uses = match &expr.kind {
            ExprKind::Var(var) => self.var(*var, &expr.ty, position),
            ExprKind::Lambda(_, body) => {
                let is_once = position == Position::Consumed || self.support.is_thunk(&expr.ty);
                let uses = self.expr(body, Position::Returned);
                inspected(uses).perhaps(if is_once {
                    Times::Once
                } else {
                    Times::Unbounded
                })
            }
            ExprKind::Construct(_, fields) if self.support.is_action(&expr.ty) => {
                match (&fields[0].kind, position) {
                    (ExprKind::Lambda(_, body), Position::Returned) => {
                        inspected(self.expr(body, position))
                    }
                    _ => self.expr(&fields[0], position),
                }
            }
            ExprKind::Apply(callee, args) => self.call(expr, callee, args, position),
            ExprKind::Let(bindings, body) => {
                let body = self.expr(body, position);
                bindings
                    .iter()
                    .rfold(body, |rest, binding| self.binding(binding, rest))
            }
            ExprKind::LetRec(group, body) => {
                let functions = group
                    .iter()
                    .map(|(_, value)| self.expr(value, Position::Kept).perhaps(Times::Unbounded));
                functions
                    .fold(Uses::default(), Uses::and)
                    .and(self.expr(body, position))
            }
            ExprKind::Case(scrutinee, arms) => {
                let arms = arms.iter().map(|arm| self.expr(&arm.body, position));
                let arms = arms.reduce(Uses::or).unwrap_or_default();
                self.expr(scrutinee, Position::Consumed).and(arms)
            }
            ExprKind::Join(join) => {
                let body = self.expr(&join.body, position);
                self.joins.insert(join.label, body);
                self.expr(&join.scope, position)
            }
            _ => {
                let mut uses = match expr.kind {
                    ExprKind::Jump(label, _) => self.joins[&label].clone(),
                    _ => Uses::default(),
                };
                expr.for_each_child(|child| {
                    uses = std::mem::take(&mut uses).and(self.expr(child, Position::Kept))
                });
                uses.fails |= matches!(expr.kind, ExprKind::Fail(_));
                uses
            }
        };
        expr.for_each_binder(|var| {
            uses.vars.remove(&var);
        });
        uses
    }

    fn var(&self, var: Var, ty: &Type, position: Position) -> Uses {
        let is_out_of_sight = match position {
            Position::Returned => matches!(ty, Type::Function(..)),
            Position::Consumed => false,
            Position::Kept => matches!(ty, Type::Function(..)) || self.support.is_action(ty),
        };
        let times = if is_out_of_sight {
            Times::Unbounded
        } else {
            Times::Once
        };
        let usage = Use {
            is_certain: true,
            times,
            is_inspected: position != Position::Returned,
        };
        Uses {
            vars: [(var, usage)].into_iter().collect(),
            fails: false,
        }
    }

    fn call(&mut self, whole: &Expr, callee: &Expr, args: &[Expr], position: Position) -> Uses {
        let is_partial = matches!(whole.ty, Type::Function(..));
        let mut uses = self.expr(
            callee,
            if is_partial {
                Position::Kept
            } else {
                Position::Consumed
            },
        );
        for (index, arg) in args.iter().enumerate() {
            let Some((id, parameter)) = self.parameters.taking(callee, args.len(), index) else {
                uses = uses.and(self.expr(arg, Position::Kept));
                continue;
            };
            let position = match (parameter.is_used_once, parameter.is_inspected) {
                (true, false) if !matches!(arg.ty, Type::Function(..)) => position,
                (true, _) => Position::Consumed,
                (false, _) => Position::Kept,
            };
            let of_arg = self.expr(arg, position);
            let is_recursive = self.parameters.components.are_mutual(self.function, id);
            let may_wait = parameter.delay != Delay::Never
                && (!is_recursive || matches!(arg.kind, ExprKind::Var(_)));
            uses = uses.and(if may_wait {
                of_arg.perhaps(Times::Once)
            } else {
                of_arg
            });
        }
        uses
    }

    fn binding(&mut self, binding: &crate::core_ir::Binding, mut rest: Uses) -> Uses {
        let is_certain = binding.strictness == Strictness::Strict || rest.is_certain(binding.var);
        let times = rest
            .vars
            .remove(&binding.var)
            .map_or(Times::Once, |usage| usage.times);
        let is_once = times == Times::Once;
        self.bindings
            .certain
            .extend(is_certain.then_some(binding.var));
        self.bindings
            .used_once
            .extend(is_once.then_some(binding.var));
        let value = self.expr(
            &binding.value,
            if is_once {
                Position::Consumed
            } else {
                Position::Kept
            },
        );
        rest.and(match times {
            _ if is_certain => value,
            // It is evaluated when the function that holds it is made, so nothing is gained by waiting.
            Times::Unbounded => value.perhaps(times),
            _ => value.perhaps(Times::Once),
        })
    }
}

/// What a lambda returns is not what the function around it returns.
fn inspected(mut uses: Uses) -> Uses {
    uses.vars
        .values_mut()
        .for_each(|usage| usage.is_inspected = true);
    uses
}

//! How much of each list is read, and how often.

use crate::core_ir::{Arm, Declarations, Expr, ExprKind, Pattern, Program, Type};
use crate::demand::calls::Components;
use crate::demand::support::Support;
use crate::demand::usage::Parameters;
use crate::ir::{FnId, Label, Var};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Passes {
    /// Nothing past the first cell is read.
    #[default]
    None,
    One,
    /// Or it is kept, and anything may happen to it.
    Many,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Reading {
    pub passes: Passes,
    pub is_matched: bool,
    /// The reader may lose interest part of the way through.
    pub stops: bool,
    /// The list that the enclosing function gives is made from it.
    pub feeds: bool,
    /// It becomes the end of that list.
    pub is_returned: bool,
    /// Some path does not mention it.
    may_skip: bool,
}

impl Reading {
    const KEPT: Reading = Reading {
        passes: Passes::Many,
        is_matched: false,
        stops: false,
        feeds: false,
        is_returned: false,
        may_skip: false,
    };
    const RESULT: Reading = Reading {
        passes: Passes::One,
        feeds: true,
        is_returned: true,
        ..Reading::KEPT
    };

    fn or(self, other: Reading) -> Reading {
        Reading {
            passes: self.passes.max(other.passes),
            is_matched: self.is_matched || other.is_matched,
            stops: self.stops || other.stops,
            feeds: self.feeds || other.feeds,
            is_returned: self.is_returned || other.is_returned,
            may_skip: self.may_skip || other.may_skip,
        }
    }

    fn and(self, other: Reading) -> Reading {
        let is_matched = self.is_matched || other.is_matched;
        let both = match (self.passes, other.passes) {
            (Passes::None, _) => other,
            (_, Passes::None) => self,
            _ => Reading::KEPT,
        };
        Reading { is_matched, ..both }
    }

    fn repeated(self) -> Reading {
        self.and(self)
    }

    /// What a function does to a list, given what its caller does to the function's result.
    fn within(self, result: Reading) -> Reading {
        let passes = if self.is_returned {
            self.passes.max(result.passes)
        } else {
            self.passes
        };
        Reading {
            passes,
            is_matched: self.is_matched || self.is_returned && result.is_matched,
            stops: self.stops || self.feeds && result.stops,
            feeds: self.feeds && result.feeds,
            is_returned: self.is_returned && result.is_returned,
            may_skip: self.may_skip,
        }
    }
}

#[derive(Default)]
pub(super) struct Readings {
    vars: FxHashMap<(FnId, Var), Reading>,
    /// Of the lists that calls and constants give.
    results: FxHashMap<*const Expr, Reading>,
}

impl Readings {
    pub fn of(
        program: &Program,
        components: &Components,
        parameters: &Parameters,
        support: &Support,
    ) -> Readings {
        let mut readings = Readings::default();
        for members in &components.order {
            let mut analyses: Vec<_> = members.iter().map(|&id| (id, Locals::default())).collect();
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for (id, locals) in &mut analyses {
                    let function = &program.functions[*id];
                    let mut analysis = Analysis {
                        program,
                        parameters,
                        support,
                        readings: &mut readings,
                        function: *id,
                        locals,
                        is_repeated: !function.params.is_empty() && program.entry != Some(*id),
                        has_grown: false,
                    };
                    analysis.function(&function.params, &function.body);
                    has_grown |= analysis.has_grown;
                }
            }
        }
        readings
    }

    pub fn of_var(&self, function: FnId, var: Var) -> Reading {
        self.vars.get(&(function, var)).copied().unwrap_or_default()
    }

    pub fn of_result(&self, expr: &Expr) -> Option<Reading> {
        self.results.get(&std::ptr::from_ref(expr)).copied()
    }
}

pub(super) fn is_list(ty: &Type, types: &Declarations) -> bool {
    matches!(ty, Type::Data(id) if types[*id].is_list)
}

/// The lists that an expression mentions.
#[derive(Clone, Default, PartialEq)]
struct Uses {
    lists: FxHashMap<Var, Reading>,
    fails: bool,
}

impl Uses {
    fn and(mut self, mut other: Uses) -> Uses {
        if self.lists.len() < other.lists.len() {
            std::mem::swap(&mut self, &mut other);
        }
        for (var, reading) in other.lists {
            let merge = |known: &mut Reading| *known = known.and(reading);
            self.lists.entry(var).and_modify(merge).or_insert(reading);
        }
        self.fails |= other.fails;
        self
    }

    fn or(mut self, other: Uses) -> Uses {
        for (var, reading) in &mut self.lists {
            reading.may_skip |= !other.fails && !other.lists.contains_key(var);
        }
        for (var, reading) in other.lists {
            let known = self.lists.entry(var).or_insert(Reading {
                may_skip: !self.fails,
                ..reading
            });
            *known = known.or(reading);
        }
        self.fails &= other.fails;
        self
    }

    fn map(mut self, change: impl Fn(Reading) -> Reading) -> Uses {
        (self.lists.values_mut()).for_each(|reading| *reading = change(*reading));
        self.fails = false;
        self
    }
}

/// What one round over a function leaves for the next.
#[derive(Default)]
struct Locals {
    /// The parameters of each local function, and what a call of it does to other lists.
    functions: FxHashMap<Var, (Vec<Var>, Uses)>,
    joins: FxHashMap<Label, (Vec<Var>, Uses)>,
    /// A tail counts as the list that it is part of.
    wholes: FxHashMap<Var, Var>,
}

struct Analysis<'a> {
    program: &'a Program,
    parameters: &'a Parameters<'a>,
    support: &'a Support,
    readings: &'a mut Readings,
    function: FnId,
    locals: &'a mut Locals,
    /// The code at hand may run many times.
    is_repeated: bool,
    has_grown: bool,
}

impl Analysis<'_> {
    fn function(&mut self, params: &[Var], body: &Expr) -> Uses {
        let mut uses = self.expr(body, Reading::RESULT);
        for &param in params {
            self.bind(param, &mut uses);
        }
        uses
    }

    fn bind(&mut self, var: Var, uses: &mut Uses) -> Reading {
        let Some(reading) = uses.lists.remove(&var) else {
            return Reading::default();
        };
        let known = self.readings.vars.entry((self.function, var)).or_default();
        self.has_grown |= *known != known.or(reading);
        *known = known.or(reading);
        *known
    }

    fn expr(&mut self, expr: &Expr, reading: Reading) -> Uses {
        let is_list = is_list(&expr.ty, &self.program.types);
        let reading = if is_list { reading } else { Reading::KEPT };
        match &expr.kind {
            ExprKind::Var(var) if is_list => self.list(*var, reading),
            ExprKind::Var(var) => match self.locals.functions.get(var) {
                Some((_, uses)) => uses.clone().map(Reading::repeated),
                None => Uses::default(),
            },
            ExprKind::Global(_) if is_list => {
                let reading = match self.is_repeated {
                    true => reading.repeated(),
                    false => reading,
                };
                self.readings.results.insert(expr, reading);
                Uses::default()
            }
            ExprKind::Construct(_, fields) if is_list && !fields.is_empty() => {
                let first = self.expr(&fields[0], Reading::KEPT);
                first.and(self.expr(&fields[1], reading))
            }
            ExprKind::Construct(_, fields) if self.support.is_action(&expr.ty) => {
                self.operand(&fields[0], true)
            }
            ExprKind::Lambda(..) => self.operand(expr, false),
            ExprKind::Apply(callee, args) => {
                if is_list {
                    self.readings.results.insert(expr, reading);
                }
                self.call(callee, args, reading)
            }
            ExprKind::Let(bindings, body) => {
                for binding in bindings {
                    self.local_function(binding.var, &binding.value);
                }
                let mut uses = self.expr(body, reading);
                for binding in bindings.iter().rev() {
                    if !matches!(binding.value.kind, ExprKind::Lambda(..)) {
                        let reading = self.bind(binding.var, &mut uses);
                        uses = uses.and(self.expr(&binding.value, reading));
                    }
                }
                uses
            }
            ExprKind::LetRec(group, body) => {
                for (var, value) in group {
                    self.local_function(*var, value);
                }
                self.expr(body, reading)
            }
            ExprKind::Case(scrutinee, arms) => self.case(scrutinee, arms, reading),
            ExprKind::Join(join) => {
                let mut uses = self.expr(&join.body, reading);
                for &param in &join.params {
                    self.bind(param, &mut uses);
                }
                (self.locals.joins).insert(join.label, (join.params.clone(), uses));
                self.expr(&join.scope, reading)
            }
            ExprKind::Jump(label, args) => {
                let (params, uses) = self.locals.joins[label].clone();
                args.iter().zip(params).fold(uses, |uses, (arg, param)| {
                    uses.and(self.expr(arg, self.readings.of_var(self.function, param)))
                })
            }
            _ => {
                let mut uses = Uses::default();
                expr.for_each_child(|child| {
                    uses = std::mem::take(&mut uses).and(self.expr(child, Reading::KEPT))
                });
                uses.fails |= matches!(expr.kind, ExprKind::Fail(_));
                uses
            }
        }
    }

    fn list(&self, var: Var, mut reading: Reading) -> Uses {
        let whole = self.locals.wholes.get(&var).copied();
        if whole.is_some() {
            reading.passes = reading.passes.max(Passes::One);
        }
        Uses {
            lists: [(whole.unwrap_or(var), reading)].into_iter().collect(),
            fails: false,
        }
    }

    fn repeatedly(&mut self, params: &[Var], body: &Expr) -> Uses {
        let was_repeated = std::mem::replace(&mut self.is_repeated, true);
        let uses = self.function(params, body);
        self.is_repeated = was_repeated;
        uses
    }

    fn operand(&mut self, operand: &Expr, is_called_once: bool) -> Uses {
        match &operand.kind {
            ExprKind::Lambda(params, body) if is_called_once => {
                (self.function(params, body)).map(|reading| reading.within(Reading::KEPT))
            }
            ExprKind::Lambda(params, body) => self.repeatedly(params, body).map(Reading::repeated),
            _ => self.expr(operand, Reading::KEPT),
        }
    }

    fn local_function(&mut self, var: Var, value: &Expr) {
        let ExprKind::Lambda(params, body) = &value.kind else {
            return;
        };
        let unknown = || (params.clone(), Uses::default());
        self.locals.functions.entry(var).or_insert_with(unknown);
        let uses = self.repeatedly(params, body);
        let (_, known) = self.locals.functions.entry(var).or_insert_with(unknown);
        for (list, reading) in uses.lists {
            let before = known.lists.get(&list).copied();
            let after = before.unwrap_or_default().or(reading);
            self.has_grown |= known.lists.insert(list, after) != Some(after);
        }
    }

    fn call(&mut self, callee: &Expr, args: &[Expr], result: Reading) -> Uses {
        let known = match callee.kind {
            ExprKind::Global(id) => {
                let params = self.program.functions[id].params.clone();
                Some((id, params, Uses::default()))
            }
            ExprKind::Var(var) => (self.locals.functions.get(&var).cloned())
                .map(|(params, uses)| (self.function, params, uses)),
            _ => None,
        };
        let Some((owner, params, uses)) = known.filter(|(_, params, _)| params.len() == args.len())
        else {
            let uses = self.expr(callee, Reading::KEPT);
            return (args.iter()).fold(uses, |uses, arg| uses.and(self.expr(arg, Reading::KEPT)));
        };
        let mut uses = uses.map(|reading| reading.within(result));
        for (index, (arg, param)) in args.iter().zip(params).enumerate() {
            uses = uses.and(if is_list(&arg.ty, &self.program.types) {
                self.expr(arg, self.readings.of_var(owner, param).within(result))
            } else {
                self.operand(arg, self.parameters.is_used_once(callee, args.len(), index))
            });
        }
        uses
    }

    fn case(&mut self, scrutinee: &Expr, arms: &[Arm], result: Reading) -> Uses {
        if !is_list(&scrutinee.ty, &self.program.types) {
            let arms = arms.iter().map(|arm| self.expr(&arm.body, result));
            let arms = arms.reduce(Uses::or).unwrap_or_default();
            return arms.and(self.expr(scrutinee, Reading::KEPT));
        }
        let tail = arms.iter().find_map(|arm| arm.pattern.vars().get(1));
        let named = match scrutinee.kind {
            ExprKind::Var(var) => Some(self.locals.wholes.get(&var).copied().unwrap_or(var)),
            _ => None,
        };
        let whole = named.or(tail.copied());
        self.locals.wholes.extend(tail.copied().zip(whole));
        let mut reading = Reading {
            is_matched: true,
            ..Reading::default()
        };
        let arms = arms.iter().map(|arm| {
            let mut uses = self.expr(&arm.body, result);
            let later = whole.and_then(|whole| uses.lists.remove(&whole));
            let has_cell = match &arm.pattern {
                Pattern::Constructor(_, fields) => !fields.is_empty(),
                _ => tail.is_none(),
            };
            if has_cell {
                reading = reading.or(later.unwrap_or_default());
                reading.stops |= !uses.fails && later.is_none_or(|later| later.may_skip);
                reading.feeds |= result.feeds;
                reading.stops |= result.stops;
            }
            uses
        });
        let arms = arms.reduce(Uses::or).unwrap_or_default();
        reading.may_skip = false;
        arms.and(self.expr(scrutinee, reading))
    }
}

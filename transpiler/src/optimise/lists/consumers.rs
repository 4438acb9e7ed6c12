//! Which functions go through a list once, from the front, and keep no part of its spine.

use super::is_append;
use super::worklist::Worklist;
use crate::ir::{Effect, FnId, Var};
use crate::optimise::analysis::used_once_a_path;
use crate::optimise::lifted::{Atom, Block, Function, Op, Program, Tail, Type, Value};
use index_vec::IndexVec;

/// The positions of the parameters that each function consumes.
pub type Consumed = IndexVec<FnId, Vec<usize>>;

pub fn consumed_parameters(program: &Program) -> Consumed {
    let ids = program.functions.indices();
    let mut consumed: Consumed = ids.map(|id| list_parameters(program, id)).collect();
    let mut pending = Worklist::new(program, |id| !consumed[id].is_empty());
    while let Some(id) = pending.pop() {
        if narrow(program, id, &mut consumed) {
            pending.add_callers(id);
        }
    }
    consumed
}

pub fn list_parameters(program: &Program, id: FnId) -> Vec<usize> {
    let types = program.functions[id].param_types().enumerate();
    let lists = types.filter(|(_, ty)| program.is_list(ty) && !is_append(program, id));
    lists.map(|(position, _)| position).collect()
}

/// Drops the parameters of `id` that it turns out not to consume, and tells whether there were any.
pub fn narrow(program: &Program, id: FnId, consumed: &mut Consumed) -> bool {
    let function = &program.functions[id];
    let mut survey = Survey {
        program,
        function,
        consumed,
        is_fit: used_once_a_path(function, |ty| program.is_list(ty)),
        tails: Vec::new(),
    };
    survey.block(&function.body, true);
    let Survey {
        mut is_fit, tails, ..
    } = survey;
    for &(list, _) in &tails {
        is_fit[list] &= function.params.contains(&list);
    }
    for (list, tail) in tails {
        is_fit[list] &= tail.is_none_or(|tail| is_fit[tail]);
    }
    // A function that goes on with a list of its own making would be fused with that without end.
    let values = function.values();
    function.body.each_op(&mut |_, op, args| {
        for (&param, arg) in function
            .params
            .iter()
            .zip(args)
            .filter(|_| *op == Op::Call(id))
        {
            let value = arg.var().and_then(|var| values.get(&var));
            is_fit[param] &= !matches!(value, Some(Value::Op(Op::Call(_), _)));
        }
    });
    let before = consumed[id].len();
    consumed[id].retain(|&position| is_fit[function.params[position]]);
    consumed[id].len() < before
}

struct Survey<'a> {
    program: &'a Program,
    function: &'a Function,
    consumed: &'a Consumed,
    is_fit: IndexVec<Var, bool>,
    /// Each list that is taken apart, with its tail.
    tails: Vec<(Var, Option<Var>)>,
}

impl Survey<'_> {
    /// While the producer skips elements the consumer is entered again, which must cost nothing.
    fn block(&mut self, block: &Block, mut can_restart: bool) {
        for statement in &block.statements {
            let value = &statement.value;
            value
                .blocks()
                .iter()
                .for_each(|inner| self.block(inner, false));
            if let Value::Op(Op::Call(callee), args) = value {
                let kept = (0..args.len()).filter(|index| !self.consumed[*callee].contains(index));
                (kept.filter_map(|index| args[index].var()))
                    .for_each(|var| self.is_fit[var] = false);
                can_restart = false;
            } else {
                value.vars().for_each(|var| self.is_fit[var] = false);
                can_restart = can_restart
                    && matches!(value, Value::Op(op, _) if *op != Op::Apply)
                    && self.program.effect_of(value, &self.function.locals) == Effect::None;
            }
        }
        match &block.tail {
            Tail::Case(case) => {
                if let Atom::Var(list) = case.scrutinee {
                    self.is_fit[list] &= can_restart;
                    let tail = case
                        .arms
                        .iter()
                        .find_map(|arm| arm.pattern.binders().get(1));
                    self.tails.push((list, tail.copied()));
                }
                (case.arms.iter()).for_each(|arm| self.block(&arm.body, can_restart));
            }
            Tail::Join(join) => {
                self.block(&join.scope, can_restart);
                self.block(&join.body, false);
            }
            other => other.vars().for_each(|var| self.is_fit[var] = false),
        }
    }
}

/// How a left fold carries its state from one element to the next.
#[derive(Clone, Copy)]
pub enum Fold {
    /// In the parameter at this position.
    Accumulator(usize),
    EffectsOnly,
}

/// For a left fold, going through `a ++ b` is going through `a` and then through `b`.
pub fn left_fold(id: FnId, function: &Function, position: usize) -> Option<Fold> {
    let Block {
        statements,
        tail: Tail::Case(case),
    } = &function.body
    else {
        return None;
    };
    let [a, b] = &case.arms[..] else {
        return None;
    };
    let (nil, cons) = if a.pattern.binders().is_empty() {
        (a, b)
    } else {
        (b, a)
    };
    let is_bare = statements.is_empty() && nil.body.statements.is_empty();
    let fold = match nil.body.tail {
        _ if !is_bare || case.scrutinee != Atom::Var(function.params[position]) => return None,
        Tail::Return(Atom::Unit) => Fold::EffectsOnly,
        Tail::Return(Atom::Var(var)) => {
            Fold::Accumulator(function.params.iter().position(|&it| it == var)?)
        }
        _ => return None,
    };
    let mut next = function.params.clone();
    next[position] = *cons.pattern.binders().get(1)?;
    let is_next = |(index, &arg): (usize, &Atom)| {
        matches!(fold, Fold::Accumulator(state) if state == index && state != position)
            || arg == Atom::Var(next[index])
            || function.type_of(arg) == Type::unit()
    };
    let mut loops = true;
    cons.body.each_exit(&mut |exit, _| {
        let call = exit.returned_call(&function.locals);
        loops &=
            call.is_some_and(|(callee, args)| callee == id && args.iter().enumerate().all(is_next));
    });
    loops.then_some(fold)
}

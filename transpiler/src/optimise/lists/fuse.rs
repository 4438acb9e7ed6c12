//! Fuses a function that consumes a list with the one that produces it.
//!
//! The fused function is the consumer with the producer's body in place of its list. Where the
//! consumer goes on to the tail, the same pair turns up again and becomes the recursive call.

use super::consumers::{Consumed, Fold, consumed_parameters, left_fold, list_parameters, narrow};
use super::first::ask_for_first;
use super::spine::{Spine, spines};
use super::{MAX_REWRITES, is_append};
use crate::ir::{ConId, Effect, FnId, Var};
use crate::optimise::analysis::component_numbers;
use crate::optimise::lifted::{
    Atom, Block, Function, Op, Program, Statement, Tail, Type, Value, atoms, is_function,
};
use crate::optimise::simplify::simplify;
use crate::optimise::sink::{Consumer, Rule, sink};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many producers one function may take in.
const MAX_PRODUCERS: usize = 6;
/// The most code that is copied for a second place where the producer gives an element.
const MAX_COPIED: usize = 60;
/// The same, for a producer that writes out a list for each case, as one that gives a node's children does.
const MAX_COPIED_FOR_CASES: usize = 200;
/// How much code may be made in all: so much for any program, and more for a larger one.
const BUDGET: usize = 5000;
const BUDGET_PER_STATEMENT: usize = 3;

pub fn fuse(program: &mut Program) {
    ask_for_first(program, &spines(program));
    let mut fuser = Fuser {
        consumed: consumed_parameters(program),
        spines: spines(program),
        producers: index_vec![Vec::new(); program.functions.len()],
        fused: FxHashMap::default(),
        fresh: Vec::new(),
        unfinished: Vec::new(),
        components: component_numbers(program),
        budget: BUDGET + BUDGET_PER_STATEMENT * program.size(),
        is_in_fused: false,
    };
    for id in program.functions.indices() {
        fuser.function(program, id);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Producer {
    Nil(ConId),
    Call(FnId),
}

struct Fuser {
    consumed: Consumed,
    spines: IndexVec<FnId, Spine>,
    /// Those that each function has taken in.
    producers: IndexVec<FnId, Vec<Producer>>,
    fused: FxHashMap<(FnId, usize, Producer), FnId>,
    fresh: Vec<FnId>,
    /// An original function that is being rewritten, and then the fused ones that this has led to.
    unfinished: Vec<FnId>,
    /// Of the original functions.
    components: IndexVec<FnId, usize>,
    budget: usize,
    /// Elsewhere a list that is written out is left alone.
    is_in_fused: bool,
}

impl Rule for Fuser {
    fn tracks(program: &Program, ty: &Type) -> bool {
        program.is_list(ty)
    }

    /// Making and printing text is left in pieces that every `print` shares.
    fn consumes(&self, program: &Program, op: &Op, position: usize) -> bool {
        let &Op::Call(id) = op else {
            return false;
        };
        let function = &program.functions[id];
        let list = &function.locals[function.params[position]].ty;
        self.consumed[id].contains(&position)
            && if program.is_string(list) {
                function.effect < Effect::Writes && !self.spines[id].extends_argument
            } else {
                !program.is_string(&function.result)
                    || program.element(list).is_some_and(is_function)
            }
    }

    fn accepts(&self, program: &Program, op: &Op) -> bool {
        match *op {
            Op::Call(id) => {
                let spine = &self.spines[id];
                is_append(program, id)
                    || (spine.conses || spine.appends || spine.is_written_out)
                        && !spine.extends_argument
            }
            Op::Construct(_) => self.is_in_fused,
            _ => false,
        }
    }

    fn parts(&self, program: &Program, op: &Op, operands: &[Atom]) -> Vec<Atom> {
        match *op {
            Op::Call(id) if is_append(program, id) => operands.to_vec(),
            Op::Construct(_) => operands.last().into_iter().copied().collect(),
            _ => Vec::new(),
        }
    }

    fn merge(
        &mut self,
        program: &mut Program,
        function: &mut Function,
        consumer: &Consumer,
        (op, operands): (&Op, &[Atom]),
    ) -> Option<Vec<Statement>> {
        let id = consumer.op.function()?;
        let define = |value| Statement::new(consumer.result, value, consumer.span);
        let fold = left_fold(id, &program.functions[id], consumer.position);
        let producer = match *op {
            Op::Construct(nil) if operands.is_empty() => Producer::Nil(nil),
            Op::Construct(_) => {
                let original = &program.functions[id];
                let is_cheap = fold.is_some() && original.body.size() <= MAX_COPIED;
                let step = is_cheap.then(|| function.unfold(original, &consumer.operands))?;
                return Some(vec![define(step)]);
            }
            Op::Call(callee) if is_append(program, callee) => {
                return Some(in_turn(function, consumer, fold?, operands));
            }
            Op::Call(callee) if !self.spines[callee].appends || fold.is_some() => {
                Producer::Call(callee)
            }
            _ => return None,
        };
        let fused = self.fused(program, id, consumer.position, producer)?;
        let mut args = consumer.operands.clone();
        args.splice(
            consumer.position..=consumer.position,
            operands.iter().copied(),
        );
        Some(vec![define(Value::call(fused, args))])
    }
}

/// Folds over one list and then over the other.
fn in_turn(
    function: &mut Function,
    consumer: &Consumer,
    fold: Fold,
    lists: &[Atom],
) -> Vec<Statement> {
    let between = function.temporary(function.locals[consumer.result].ty.clone());
    let mut second = consumer.clone();
    if let Fold::Accumulator(position) = fold {
        second.operands[position] = Atom::Var(between);
    }
    vec![
        Statement::new(between, consumer.on(lists[0]), consumer.span),
        Statement::new(consumer.result, second.on(lists[1]), consumer.span),
    ]
}

impl Fuser {
    fn function(&mut self, program: &mut Program, id: FnId) {
        self.unfinished.push(id);
        for _ in 0..MAX_REWRITES {
            self.is_in_fused = !self.producers[id].is_empty();
            if !sink(program, id, self) {
                break;
            }
            for fused in std::mem::take(&mut self.fresh) {
                self.function(program, fused);
            }
        }
        self.unfinished.pop();
        if !self.producers[id].is_empty() {
            self.consumed[id] = list_parameters(program, id);
            while narrow(program, id, &mut self.consumed) {}
        }
    }

    fn fused(
        &mut self,
        program: &mut Program,
        id: FnId,
        position: usize,
        producer: Producer,
    ) -> Option<FnId> {
        if let Some(&fused) = self.fused.get(&(id, position, producer)) {
            return Some(fused);
        }
        while narrow(program, id, &mut self.consumed) {}
        self.consumed[id].iter().find(|&&it| it == position)?;
        let consumer = &program.functions[id];
        let (function, spine) = match producer {
            Producer::Nil(nil) => (on_empty(consumer, position, nil), Spine::default()),
            Producer::Call(callee) if self.is_worthwhile(program, id, callee) => {
                let spine = self.spines[id].clone();
                (Builder::build(program, id, position, callee), spine)
            }
            Producer::Call(_) => return None,
        };
        self.budget = self.budget.checked_sub(function.body.size())?;
        let fused = program.functions.push(function);
        simplify(program, fused);
        drop_unused_lists(program, fused);
        self.fused.insert((id, position, producer), fused);
        self.consumed.push(list_parameters(program, fused));
        self.spines.push(spine);
        let mut taken = [&self.producers[id][..], &[producer]].concat();
        if let Producer::Call(callee) = producer {
            taken.extend(&self.producers[callee]);
        }
        self.producers.push(taken);
        self.fresh.push(fused);
        Some(fused)
    }

    fn is_worthwhile(&self, program: &Program, id: FnId, callee: FnId) -> bool {
        let (consumer, producer) = (&program.functions[id], &program.functions[callee]);
        let taken = &self.producers[id];
        let is_nested = producer.param_types().any(|ty| program.is_list(ty))
            && taken
                .iter()
                .filter(|&&it| it == Producer::Call(callee))
                .count()
                >= 2;
        let is_authors =
            |function: &Function| !function.origin.in_library && !function.is_comprehension();
        let elements = constructed(producer)
            .filter(|&(_, is_cons)| is_cons)
            .count();
        let most_copied = if self.spines[callee].is_written_out {
            MAX_COPIED_FOR_CASES
        } else {
            MAX_COPIED
        };
        // In `go n = map f (go (n - 1))` each level would ask for one more copy of the consumer.
        let is_own_recursion = self.unfinished.contains(&callee)
            || is_authors(producer)
                && self.components.get(callee) == self.components.get(self.unfinished[0]);
        taken.len() + self.producers[callee].len() < MAX_PRODUCERS
            && !(is_own_recursion && program.is_list(&consumer.result))
            && !is_nested
            && !(is_authors(consumer)
                && (is_authors(producer) && !self.spines[callee].is_written_out
                    || !consumer.references().contains(&id)))
            && elements.saturating_sub(1) * consumer.body.size() <= most_copied
    }
}

/// The lists that a function returns straight from a constructor, and whether that is `Cons`.
fn constructed(function: &Function) -> impl Iterator<Item = (Var, bool)> {
    let definitions = function.definitions();
    let mut found = Vec::new();
    function.body.each_exit(&mut |_, atom| {
        if let Some(var) = atom.var()
            && let Some((Op::Construct(_), fields)) = definitions[var]
        {
            found.push((var, !fields.is_empty()));
        }
    });
    found.into_iter()
}

fn on_empty(consumer: &Function, position: usize, nil: ConId) -> Function {
    let mut function = consumer.variant(["end".to_owned()]);
    function.is_anonymous = true;
    let list = function.params.remove(position);
    let empty = Value::Op(Op::Construct(nil), Vec::new());
    (function.body.statements).insert(0, Statement::new(list, empty, consumer.origin.span));
    function
}

/// The part of a list that its consumer never reaches is not made, even if making it would fail.
fn drop_unused_lists(program: &mut Program, id: FnId) {
    let mut body = program.functions[id].body.clone();
    let (uses, locals) = (program.functions[id].uses(), &program.functions[id].locals);
    body.expand_statements(&mut |statement, out| {
        let is_unused = uses[statement.var] == 0 && program.is_list(&locals[statement.var].ty);
        if !is_unused || program.effect_of(&statement.value, locals) > Effect::Fails {
            out.push(statement);
        }
    });
    program.functions[id].body = body;
}

struct Builder<'a> {
    fused: Function,
    consumer: (FnId, &'a Function),
    list: Var,
    /// The producer's body, in the fused function's variables.
    production: Block,
    constructed: FxHashSet<Var>,
}

impl Builder<'_> {
    fn build(program: &Program, id: FnId, position: usize, callee: FnId) -> Function {
        let (consumer, producer) = (&program.functions[id], &program.functions[callee]);
        let mut fused = consumer.variant_with(&[producer]);
        fused.effect = consumer.effect.max(producer.effect);
        let offset = fused.locals.len();
        let (args, production) = fused.import(producer);
        let mut body = fused.take_body();
        let mut builder = Builder {
            fused,
            consumer: (id, consumer),
            list: consumer.params[position],
            production,
            constructed: constructed(producer).map(|(var, _)| var + offset).collect(),
        };
        let list = builder.list;
        body.expand_statements(&mut |statement, out| {
            if statement.value.vars().any(|var| var == list) {
                out.push(Statement::new(
                    list,
                    Value::call(callee, atoms(&args)),
                    statement.span,
                ));
            }
            out.push(statement);
        });
        body.walk_mut(&mut |block| builder.produce_at_case(block));
        builder.fused.params.splice(position..=position, args);
        Function {
            body,
            ..builder.fused
        }
    }

    /// Where the producer gives no constructor, the consumer starts again on what it does give.
    fn produce_at_case(&mut self, block: &mut Block) {
        if !matches!(&block.tail, Tail::Case(case) if case.scrutinee == Atom::Var(self.list)) {
            return;
        }
        let (id, consumer) = self.consumer;
        let mut production = self.production.clone();
        production.each_exit_mut(&mut |exit, atom| {
            (exit.statements).push(Statement::new(
                self.list,
                Value::copy(atom),
                consumer.origin.span,
            ));
            if atom
                .var()
                .is_some_and(|var| self.constructed.contains(&var))
            {
                exit.tail = block.tail.clone();
            } else {
                let again = Value::call(id, atoms(&consumer.params));
                let again = self.fused.returning(again, consumer.result.clone());
                exit.statements.extend(again.statements);
                exit.tail = again.tail;
            }
        });
        block.statements.extend(production.statements);
        block.tail = production.tail;
    }
}

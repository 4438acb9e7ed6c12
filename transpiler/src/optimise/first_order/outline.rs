//! Makes each parallel task, and each attempt, a single call.

use crate::ir::{ConId, Effect, FnId, Origin, Span, Var};
use crate::optimise::lifted::{
    Atom, Block, Function, Locals, Op, Program, Statement, Tail, Type, Value, atoms,
};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// Limits on the helpers that may run before a task rather than in it.
const DEEPEST_HELPER: usize = 3;
const MOST_HELPERS: usize = 4;

pub fn outline_tasks(program: &mut Program) {
    for id in program.functions.indices() {
        let mut body = program.functions[id].take_body();
        let mut outliner = Outliner {
            id,
            parent: program.functions[id].clone(),
            program,
        };
        body.expand_statements(&mut |statement, out| outliner.statement(statement, out));
        program.functions[id] = Function {
            body,
            ..outliner.parent
        };
    }
}

struct Outliner<'a> {
    program: &'a mut Program,
    id: FnId,
    parent: Function,
}

impl Outliner<'_> {
    fn statement(&mut self, Statement { var, value, span }: Statement, out: &mut Vec<Statement>) {
        let value = match (value, self.parent.locals[var].ty.clone()) {
            (Value::Attempt(block), Type::Data(data)) => {
                let ty = self.program.types[data].constructors[1].fields[0]
                    .ty
                    .clone();
                if self.program.block_effect(&block, &self.parent.locals) == Effect::None {
                    let success = self.in_line(*block, ty, span, out);
                    Value::Op(Op::Construct(ConId { data, index: 1 }), vec![success])
                } else {
                    Value::Attempt(Box::new(self.single_call(*block, ty, "attempt", span, out)))
                }
            }
            (Value::Parallel(tasks), Type::Tuple(types)) => self.fork(tasks, &types, span, out),
            (value, _) => value,
        };
        out.push(Statement::new(var, value, span));
    }

    /// A task that calls nothing and does nothing is not worth a fork.
    fn fork(
        &mut self,
        tasks: Vec<Block>,
        types: &[Type],
        span: Span,
        out: &mut Vec<Statement>,
    ) -> Value {
        let is_work: Vec<bool> = tasks.iter().map(|task| self.is_work(task)).collect();
        let forks = is_work.iter().filter(|&&is_work| is_work).count() >= 2;
        let (mut calls, mut results, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for ((task, ty), is_work) in tasks.into_iter().zip(types).zip(is_work) {
            parts.push(if forks && is_work {
                calls.push(self.single_call(task, ty.clone(), "task", span, out));
                let result = self.parent.temporary(ty.clone());
                results.push(result);
                Atom::Var(result)
            } else {
                self.in_line(task, ty.clone(), span, out)
            });
        }
        if forks {
            let types = results
                .iter()
                .map(|&var| self.parent.locals[var].ty.clone());
            let all = self.parent.temporary(Type::Tuple(types.collect()));
            out.push(Statement::new(all, Value::Parallel(calls), span));
            for (index, result) in results.into_iter().enumerate() {
                let field = Value::Op(Op::Field(index), vec![Atom::Var(all)]);
                out.push(Statement::new(result, field, span));
            }
        }
        Value::Op(Op::Tuple, parts)
    }

    fn is_work(&self, task: &Block) -> bool {
        let mut calls = false;
        task.each_op(&mut |_, op, _| calls |= matches!(op, Op::Call(_)));
        calls || self.program.block_effect(task, &self.parent.locals) > Effect::Fails
    }

    fn in_line(&mut self, block: Block, ty: Type, span: Span, out: &mut Vec<Statement>) -> Atom {
        let var = self.parent.temporary(ty);
        out.push(Statement::new(var, Value::Block(Box::new(block)), span));
        Atom::Var(var)
    }

    /// Whether a value takes no more than a few steps: its calls nest at most `depth` deep.
    fn is_bounded(&self, value: &Value, depth: usize) -> bool {
        let Value::Op(op, _) = value else {
            return false;
        };
        let &Op::Call(id) = op else { return true };
        let callee = &self.program.functions[id];
        // The body of the function that is being outlined has been taken out.
        let mut is_bounded = depth > 0 && !callee.is_constant && id != self.id;
        let mut calls = 0;
        callee.body.each_op(&mut |_, op, _| {
            if is_bounded && let Op::Call(_) = op {
                calls += 1;
                is_bounded = calls <= MOST_HELPERS
                    && self.is_bounded(&Value::Op(op.clone(), Vec::new()), depth - 1);
            }
        });
        is_bounded
    }

    /// Cheap work that cannot fail goes before the task, which often leaves just a call.
    fn single_call(
        &mut self,
        mut block: Block,
        ty: Type,
        word: &str,
        span: Span,
        out: &mut Vec<Statement>,
    ) -> Block {
        let locals = &self.parent.locals;
        let is_cheap = |statement: &&Statement| {
            self.is_bounded(&statement.value, DEEPEST_HELPER)
                && self.program.effect_of(&statement.value, locals) == Effect::None
        };
        let before_last = block.statements.len().saturating_sub(1);
        let cheap = block.statements[..before_last]
            .iter()
            .take_while(is_cheap)
            .count();
        if block.statements.len() == cheap + 1 && block.returned_call(locals).is_some() {
            out.extend(block.statements.drain(..cheap));
            return block;
        }
        let mut origin = Origin {
            comment: Vec::new(),
            span,
            ..self.parent.origin.clone()
        };
        origin.qualifiers.push(word.to_owned());
        let mut task = Function {
            labels: self.parent.labels,
            is_eager: self.parent.is_eager,
            effect: self.program.block_effect(&block, locals),
            ..Function::new(origin, ty.clone())
        };
        let captured = free_vars(&block);
        task.params = adopt(&mut block, &captured, locals, &mut task.locals);
        task.body = block;
        let task = self.program.functions.push(task);
        self.parent
            .returning(Value::call(task, atoms(&captured)), ty)
    }
}

fn free_vars(block: &Block) -> Vec<Var> {
    let mut used = IndexSet::new();
    block.each_use(&mut |var| used.extend([var]));
    block.walk(&mut |inner| {
        let mut bound: Vec<Var> = inner.statements.iter().map(|it| it.var).collect();
        match &inner.tail {
            Tail::Case(case) => {
                bound.extend(case.arms.iter().flat_map(|arm| arm.pattern.binders()))
            }
            Tail::Join(join) => bound.extend(&join.params),
            _ => {}
        }
        for var in &bound {
            used.swap_remove(var);
        }
    });
    used.sort();
    used.into_iter().collect()
}

/// Moves a block to another function's variables, and gives what `params` are called there.
fn adopt(block: &mut Block, params: &[Var], from: &Locals, to: &mut Locals) -> Vec<Var> {
    let mut renamed = FxHashMap::default();
    let mut rename = |var: Var| {
        *renamed
            .entry(var)
            .or_insert_with(|| to.push(from[var].clone()))
    };
    let params = params.iter().map(|&var| rename(var)).collect();
    block.rename(&mut rename);
    params
}

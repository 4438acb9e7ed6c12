//! The evaluator. Its stack is on the heap, so tail calls take no room and recursion may go deep.

use super::env::{Entry, Env, Found};
use super::value::Closure;
use super::{Stop, Value, World, primitives};
use crate::core_ir::{Arm, Binding, Expr, ExprKind, Pattern, Program, Strictness, Type};
use crate::ir::{FnId, Literal, Scalar, Var};
use index_vec::IndexVec;
use std::rc::Rc;

/// Beyond this, recursion is taken to be runaway.
const MAX_FRAMES: usize = 50_000_000;

pub(super) struct Machine<'p, 'w, 'io> {
    program: &'p Program,
    world: &'w mut World<'io>,
    constants: IndexVec<FnId, Option<Value<'p>>>,
    frames: Vec<Frame<'p>>,
    /// Evaluated operands of the expressions in `frames`.
    operands: Vec<Value<'p>>,
}

enum Step<'p> {
    Eval(&'p Expr, Env<'p>),
    Return(Value<'p>),
}

/// What to do with the value that is being computed.
enum Frame<'p> {
    /// It is this operand of the expression.
    Operand(&'p Expr, usize, Env<'p>),
    /// It belongs to the first of these bindings.
    Bind(&'p [Binding], &'p Expr, Env<'p>),
    /// It is a function, and its arguments are the last so many operands.
    Call(usize),
    Remember(FnId),
    /// Holds the number of operands to keep after a failure.
    Attempt(usize),
}

impl<'p, 'w, 'io> Machine<'p, 'w, 'io> {
    pub(super) fn new(program: &'p Program, world: &'w mut World<'io>) -> Self {
        Machine {
            program,
            world,
            constants: program.functions.iter().map(|_| None).collect(),
            frames: Vec::new(),
            operands: Vec::new(),
        }
    }

    pub(super) fn run(&mut self, entry: FnId) -> Result<(), Stop> {
        self.operands.push(Value::unit());
        self.frames.push(Frame::Call(1));
        let mut step = self.global(entry);
        while self.frames.len() < MAX_FRAMES {
            let next = match step {
                Step::Eval(expr, env) => self.eval(expr, env),
                Step::Return(value) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, value),
                    None => return Ok(()),
                },
            };
            step = match next {
                Ok(step) => step,
                Err(stop) => self.unwind(stop)?,
            };
        }
        Err(Stop::Failure("stack overflow".to_owned()))
    }

    fn eval(&mut self, expr: &'p Expr, env: Env<'p>) -> Result<Step<'p>, Stop> {
        Ok(match &expr.kind {
            ExprKind::Var(var) => match env.find(*var) {
                Found::Value(value) => Step::Return(value),
                Found::Code(code, env) => Step::Eval(code, env),
            },
            ExprKind::Global(id) => self.global(*id),
            ExprKind::Literal(literal) => Step::Return(Value::Scalar(*literal)),
            ExprKind::Integer(number) => Step::Return(Value::Integer(Rc::new(number.clone()))),
            ExprKind::Text(text) => Step::Return(text_value(text, &expr.ty)),
            ExprKind::Lambda(params, body) => closure(params, body, env),
            ExprKind::Let(bindings, body) => self.bind(bindings, body, env),
            ExprKind::LetRec(group, body) => Step::Eval(body, env.with(Entry::Recursive(group))),
            ExprKind::Join(join) => Step::Eval(&join.scope, env.with(Entry::Join(join))),
            ExprKind::Attempt(inner) => {
                self.frames.push(Frame::Attempt(self.operands.len()));
                Step::Eval(inner, env)
            }
            _ => return self.next_operand(expr, 0, env),
        })
    }

    fn resume(&mut self, frame: Frame<'p>, value: Value<'p>) -> Result<Step<'p>, Stop> {
        Ok(match frame {
            Frame::Operand(expr, index, env) => {
                self.operands.push(value);
                return self.next_operand(expr, index + 1, env);
            }
            Frame::Bind(bindings, body, env) => {
                let env = env.with(Entry::Value(bindings[0].var, value));
                self.bind(&bindings[1..], body, env)
            }
            Frame::Call(count) => self.call(&value, count),
            Frame::Remember(id) => Step::Return(self.constants[id].insert(value).clone()),
            Frame::Attempt(_) => Step::Return(Value::data(1, vec![value])),
        })
    }

    fn global(&mut self, id: FnId) -> Step<'p> {
        let function = &self.program.functions[id];
        if !function.params.is_empty() {
            return closure(&function.params, &function.body, Env::default());
        }
        if let Some(value) = &self.constants[id] {
            return Step::Return(value.clone());
        }
        self.frames.push(Frame::Remember(id));
        Step::Eval(&function.body, Env::default())
    }

    fn bind(&mut self, bindings: &'p [Binding], body: &'p Expr, mut env: Env<'p>) -> Step<'p> {
        for (index, binding) in bindings.iter().enumerate() {
            if binding.strictness == Strictness::Strict {
                let frame = Frame::Bind(&bindings[index..], body, env.clone());
                self.frames.push(frame);
                return Step::Eval(&binding.value, env);
            }
            env = env.with(Entry::OnDemand(binding.var, &binding.value));
        }
        Step::Eval(body, env)
    }

    fn next_operand(
        &mut self,
        expr: &'p Expr,
        mut index: usize,
        env: Env<'p>,
    ) -> Result<Step<'p>, Stop> {
        while let Some(operand) = operand(expr, index) {
            // Most operands are variables, which need no frame.
            let ExprKind::Var(var) = operand.kind else {
                self.frames.push(Frame::Operand(expr, index, env.clone()));
                return Ok(Step::Eval(operand, env));
            };
            match env.find(var) {
                Found::Value(value) => self.operands.push(value),
                Found::Code(code, scope) => {
                    self.frames.push(Frame::Operand(expr, index, env));
                    return Ok(Step::Eval(code, scope));
                }
            }
            index += 1;
        }
        self.finish(expr, index, env)
    }

    /// Completes an expression whose `count` operands are evaluated.
    fn finish(&mut self, expr: &'p Expr, count: usize, env: Env<'p>) -> Result<Step<'p>, Stop> {
        let first = self.operands.len() - count;
        if let ExprKind::Apply(..) = expr.kind {
            let callee = self.operands.remove(first);
            return Ok(self.call(&callee, count - 1));
        }
        let values = self.operands.split_off(first);
        Ok(match &expr.kind {
            ExprKind::Prim(prim, operands) if prim.name().starts_with("file::") => Step::Return(
                primitives::file::apply(self.program, operands, &values, &expr.ty, self.world)?,
            ),
            ExprKind::Prim(prim, _) => {
                Step::Return(primitives::apply(*prim, &values, &expr.ty, self.world)?)
            }
            ExprKind::Construct(con, _) => Step::Return(Value::data(con.index, values)),
            ExprKind::Case(_, arms) => select(&values[0], arms, env),
            ExprKind::Jump(label, _) => {
                let (join, env) = env.find_join(*label);
                Step::Eval(&join.body, env.bind(&join.params, values.into_iter()))
            }
            ExprKind::Fail(_) => return Err(Stop::Failure(values[0].to_text())),
            _ => Step::Return(Value::tuple(values)),
        })
    }

    fn call(&mut self, callee: &Value<'p>, count: usize) -> Step<'p> {
        let Value::Function(callee) = callee else {
            unreachable!("checked Core calls only functions")
        };
        let (now, later) = callee.params.split_at(count.min(callee.params.len()));
        let first = self.operands.len() - count;
        let args = self.operands.drain(first..first + now.len());
        let env = callee.env.clone().bind(now, args);
        if !later.is_empty() {
            return closure(later, callee.body, env);
        }
        if count > now.len() {
            self.frames.push(Frame::Call(count - now.len()));
        }
        Step::Eval(callee.body, env)
    }

    /// Hands a failure to the nearest `Attempt`.
    fn unwind(&mut self, stop: Stop) -> Result<Step<'p>, Stop> {
        let Stop::Failure(message) = stop else {
            return Err(stop);
        };
        while let Some(frame) = self.frames.pop() {
            if let Frame::Attempt(operands) = frame {
                self.operands.truncate(operands);
                let ticket = Value::int(self.world.held_failures.len() as i64);
                self.world.held_failures.push(message);
                return Ok(Step::Return(Value::data(0, vec![ticket])));
            }
        }
        Err(Stop::Failure(message))
    }
}

fn operand(expr: &Expr, index: usize) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Prim(_, operands)
        | ExprKind::Construct(_, operands)
        | ExprKind::Tuple(operands)
        | ExprKind::Parallel(operands)
        | ExprKind::Jump(_, operands) => operands.get(index),
        ExprKind::Apply(_, args) if index > 0 => args.get(index - 1),
        ExprKind::Apply(first, _) | ExprKind::Case(first, _) | ExprKind::Fail(first) => {
            (index == 0).then_some(first)
        }
        _ => None,
    }
}

fn closure<'p>(params: &'p [Var], body: &'p Expr, env: Env<'p>) -> Step<'p> {
    Step::Return(Value::Function(Rc::new(Closure { params, body, env })))
}

fn select<'p>(value: &Value<'p>, arms: &'p [Arm], env: Env<'p>) -> Step<'p> {
    let matches = |arm: &&Arm| match (&arm.pattern, value) {
        (Pattern::Constructor(con, _), Value::Data(index, _)) => con.index == *index,
        (Pattern::Literal(literal), Value::Scalar(scalar)) => literal == scalar,
        _ => true,
    };
    let arm = arms.iter().find(matches).expect("a case is exhaustive");
    match value {
        Value::Data(_, fields) => {
            let env = env.bind(arm.pattern.vars(), fields.iter().cloned());
            Step::Eval(&arm.body, env)
        }
        _ => Step::Eval(&arm.body, env),
    }
}

fn text_value<'p>(text: &str, ty: &Type) -> Value<'p> {
    match ty {
        Type::Vector(element) if **element == Type::CHAR => Value::text(text),
        Type::Vector(_) => {
            let byte = |byte: u8| Value::Scalar(Literal::Int(Scalar::U8, byte.into()));
            Value::vector(text.bytes().map(byte).collect())
        }
        _ => text.chars().rfold(Value::data(0, Vec::new()), |rest, c| {
            Value::data(1, vec![Value::Scalar(Literal::Char(c)), rest])
        }),
    }
}

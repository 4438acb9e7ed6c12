//! Lifted to ANF, once it is simplified and has no closures.

use crate::anf;
use crate::ir::{Constructor, DataType, Field, Local, Var};
use crate::optimise::lifted::{Atom, Block, Function, Op, Program, Statement, Tail, Type, Value};
use index_vec::IndexVec;
use std::rc::Rc;

pub fn to_anf(program: &Program) -> anf::Program {
    anf::Program {
        types: program.types.iter().map(data_type).collect(),
        functions: program.functions.iter().map(function).collect(),
        entry: program.entry,
        exports: program.exports.clone(),
    }
}

fn convert(ty: &Type) -> anf::Type {
    match ty {
        Type::Scalar(scalar) => anf::Type::Scalar(*scalar),
        Type::Integer => anf::Type::Integer,
        Type::Tuple(parts) => anf::Type::Tuple(parts.iter().map(convert).collect()),
        Type::Data(data) => anf::Type::Data(*data),
        Type::Vector(element) => anf::Type::Vector(Rc::new(convert(element))),
        Type::Function(..) => unreachable!("the program is defunctionalised"),
    }
}

fn data_type(data: &DataType<Type>) -> DataType<anf::Type> {
    let field = |field: &Field<Type>| Field {
        name: field.name.clone(),
        ty: convert(&field.ty),
    };
    let constructors = data.constructors.iter().map(|constructor| Constructor {
        name: constructor.name.clone(),
        comment: constructor.comment.clone(),
        fields: constructor.fields.iter().map(field).collect(),
    });
    DataType {
        origin: data.origin.clone(),
        constructors: constructors.collect(),
        is_list: data.is_list,
        is_newtype: data.is_newtype,
    }
}

fn function(source: &Function) -> anf::Function {
    let locals = source.locals.iter().map(|local| Local {
        name: local.name.clone(),
        ty: convert(&local.ty),
    });
    let mut converter = Converter {
        source,
        locals: locals.collect(),
        uses: source.uses(),
    };
    let mut origin = source.origin.clone();
    if let (true, Some((module, span))) = (origin.in_library, source.adopter.clone()) {
        (origin.module, origin.span, origin.in_library) = (module, span, false);
        origin.comment.clear();
    }
    anf::Function {
        origin,
        params: source.params.clone(),
        result: convert(&source.result),
        body: converter.block(&source.body),
        locals: converter.locals,
        is_constant: source.is_constant,
        effect: source.effect,
    }
}

struct Converter<'a> {
    source: &'a Function,
    locals: IndexVec<Var, Local<anf::Type>>,
    uses: IndexVec<Var, u32>,
}

/// The tuple and the position of the component that a statement selects.
fn selection(statement: &Statement) -> Option<(Var, usize)> {
    match &statement.value {
        Value::Op(Op::Field(index), operands) => Some((operands[0].var()?, *index)),
        _ => None,
    }
}

impl Converter<'_> {
    fn block(&mut self, block: &Block) -> anf::Block {
        let mut statements = Vec::new();
        let mut rest = &block.statements[..];
        while let [statement @ Statement { var, span, .. }, later @ ..] = rest {
            let (var, span) = (*var, *span);
            if let Some((tuple, _)) = selection(statement) {
                let vars = self.components(tuple, &mut rest);
                statements.push(anf::Statement::Unpack { vars, tuple });
                continue;
            }
            rest = later;
            let value = match &statement.value {
                Value::Op(op, operands) => operation(op, operands.clone()),
                Value::Block(inner) => anf::Value::Block(Box::new(self.block(inner))),
                Value::Attempt(inner) => anf::Value::Attempt(self.call(inner)),
                Value::Parallel(tasks) => {
                    let vars = self.components(var, &mut rest);
                    let calls = tasks.iter().map(|task| self.call(task));
                    let tasks = vars.iter().copied().zip(calls).collect();
                    statements.push(anf::Statement::Parallel { tasks, span });
                    if self.uses[var] == 0 {
                        continue;
                    }
                    anf::Value::Tuple(vars.into_iter().map(Atom::Var).collect())
                }
            };
            statements.push(anf::Statement::Let { var, value, span });
        }
        let tail = match block.returned(&self.source.locals) {
            Some(last) => anf::Tail::Return(Atom::Var(last.var)),
            None => self.tail(&block.tail),
        };
        anf::Block { statements, tail }
    }

    /// Names every component of `tuple`, taking the statements that select them off `rest`.
    fn components(&mut self, tuple: Var, rest: &mut &[Statement]) -> Vec<Var> {
        let anf::Type::Tuple(types) = self.locals[tuple].ty.clone() else {
            unreachable!("only a tuple has components")
        };
        let components = types.iter().enumerate().map(|(index, ty)| match rest {
            [next, later @ ..] if selection(next) == Some((tuple, index)) => {
                self.uses[tuple] -= 1;
                *rest = later;
                next.var
            }
            _ => self.locals.push(Local {
                name: None,
                ty: ty.clone(),
            }),
        });
        components.collect()
    }

    fn call(&self, task: &Block) -> anf::Call {
        let call = task
            .returned_call(&self.source.locals)
            .filter(|_| task.statements.len() == 1);
        let (function, args) = call.expect("each task is outlined");
        anf::Call {
            function,
            args: args.to_vec(),
        }
    }

    fn tail(&mut self, tail: &Tail) -> anf::Tail {
        match tail {
            Tail::Return(atom) => anf::Tail::Return(*atom),
            Tail::Case(case) => anf::Tail::Case {
                scrutinee: case.scrutinee.var().expect("a known case is simplified"),
                arms: (case.arms.iter())
                    .map(|arm| anf::Arm {
                        pattern: arm.pattern.clone(),
                        body: self.block(&arm.body),
                    })
                    .collect(),
                span: case.span,
            },
            Tail::Join(join) => anf::Tail::Join(Box::new(anf::Join {
                label: join.label,
                params: join.params.clone(),
                body: self.block(&join.body),
                scope: self.block(&join.scope),
            })),
            Tail::Jump(label, args) => anf::Tail::Jump(*label, args.clone()),
            Tail::Fail(message) => anf::Tail::Fail(message.clone()),
        }
    }
}

fn operation(op: &Op, args: Vec<Atom>) -> anf::Value {
    match op {
        Op::Integer(integer) => anf::Value::Integer(integer.clone()),
        Op::Text(text) => anf::Value::Text(text.clone()),
        Op::Prim(prim) => anf::Value::Prim(*prim, args),
        Op::Construct(con) => anf::Value::Construct(*con, args),
        Op::Tuple => anf::Value::Tuple(args),
        &Op::Call(function) => anf::Value::Call(anf::Call { function, args }),
        Op::Copy | Op::Field(_) | Op::Closure(_) | Op::Apply => {
            unreachable!("{op:?} is simplified away")
        }
    }
}

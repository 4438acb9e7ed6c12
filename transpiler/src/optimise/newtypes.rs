//! Replaces each newtype with the type that it wraps.
//!
//! Evaluation is strict, so a `data` that wraps just a function goes the same way.

use super::analysis::{map_data, recursive_types, types_at_the_boundary};
use super::lifted::{Block, Op, Pattern, Program, Statement, Tail, Type, Value, is_function};
use crate::ir::{DataId, DataType};
use index_vec::IndexVec;

type Wrapped = IndexVec<DataId, Option<Type>>;

pub fn erase_newtypes(program: &mut Program) {
    let wrapped = erasable(program);
    for function in &mut program.functions {
        function.body.walk_mut(&mut |block| unwrap(block, &wrapped));
    }
    program.map_types(|ty| erase(ty, &wrapped));
}

fn erasable(program: &Program) -> Wrapped {
    let at_boundary = types_at_the_boundary(program);
    let candidates: Vec<DataId> = (program.types.iter_enumerated())
        .filter(|&(id, data)| !at_boundary[id] && wrapped_type(data).is_some())
        .map(|(id, _)| id)
        .collect();
    let is_recursive = recursive_types(&program.types, &candidates);
    let types = program.types.iter_enumerated();
    types
        .map(|(id, data)| wrapped_type(data).filter(|_| !at_boundary[id] && !is_recursive[id]))
        .collect()
}

fn wrapped_type(data: &DataType<Type>) -> Option<Type> {
    let [constructor] = &data.constructors[..] else {
        return None;
    };
    let [field] = &constructor.fields[..] else {
        return None;
    };
    (data.is_newtype || is_function(&field.ty)).then(|| field.ty.clone())
}

fn erase(ty: &Type, wrapped: &Wrapped) -> Type {
    map_data(ty, &|data| match &wrapped[data] {
        Some(inner) => erase(inner, wrapped),
        None => Type::Data(data),
    })
}

fn unwrap(block: &mut Block, wrapped: &Wrapped) {
    for statement in &mut block.statements {
        if let Value::Op(op, _) = &mut statement.value
            && matches!(op, Op::Construct(con) if wrapped[con.data].is_some())
        {
            *op = Op::Copy;
        }
    }
    if let Tail::Case(case) = &mut block.tail
        && let Some(Pattern::Constructor(con, vars)) = case.arms.first().map(|arm| &arm.pattern)
        && wrapped[con.data].is_some()
    {
        let copy = Statement::new(vars[0], Value::copy(case.scrutinee), case.span);
        let body = case.arms.swap_remove(0).body;
        block.statements.push(copy);
        block.statements.extend(body.statements);
        block.tail = body.tail;
    }
}

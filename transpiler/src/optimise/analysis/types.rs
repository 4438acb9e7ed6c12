//! Which data types hold which.

use super::components;
use crate::ir::{DataId, Prim};
use crate::optimise::lifted::{Atom, Op, Program, Type, Types};
use index_vec::{IndexVec, index_vec};
use std::rc::Rc;

/// Visits the data types that `ty` names, without looking inside them.
pub fn each_data(ty: &Type, visit: &mut impl FnMut(DataId)) {
    match ty {
        Type::Scalar(_) | Type::Integer => {}
        Type::Data(data) => visit(*data),
        Type::Tuple(parts) => parts.iter().for_each(|part| each_data(part, visit)),
        Type::Vector(element) => each_data(element, visit),
        Type::Function(param, result) => {
            each_data(param, visit);
            each_data(result, visit);
        }
    }
}

/// Replaces the data types that `ty` names.
pub fn map_data(ty: &Type, map: &impl Fn(DataId) -> Type) -> Type {
    match ty {
        Type::Scalar(_) | Type::Integer => ty.clone(),
        Type::Data(data) => map(*data),
        Type::Tuple(parts) => Type::Tuple(parts.iter().map(|part| map_data(part, map)).collect()),
        Type::Vector(element) => Type::Vector(Rc::new(map_data(element, map))),
        Type::Function(param, result) => Type::Function(
            Rc::new(map_data(param, map)),
            Rc::new(map_data(result, map)),
        ),
    }
}

/// For each data type, those that its fields name.
fn field_graph(types: &Types) -> IndexVec<DataId, Vec<DataId>> {
    let named = types.iter().map(|data| {
        let mut named = Vec::new();
        for field in data.constructors.iter().flat_map(|it| &it.fields) {
            each_data(&field.ty, &mut |inner| named.push(inner));
        }
        named
    });
    named.collect()
}

/// Marks those of `among` that contain themselves by way of only each other.
pub fn recursive_types(types: &Types, among: &[DataId]) -> IndexVec<DataId, bool> {
    let mut is_recursive = index_vec![false; types.len()];
    for component in components(among, &field_graph(types)) {
        for member in component.members {
            is_recursive[member] = component.is_cycle;
        }
    }
    is_recursive
}

/// Marks `roots` and the types that their values can hold.
pub fn reached_types(types: &Types, mut roots: Vec<DataId>) -> IndexVec<DataId, bool> {
    let graph = field_graph(types);
    let mut reached = index_vec![false; types.len()];
    while let Some(data) = roots.pop() {
        if !std::mem::replace(&mut reached[data], true) {
            roots.extend(&graph[data]);
        }
    }
    reached
}

/// Marks the types whose shape is seen from outside: by a library's callers, or in a file.
pub fn types_at_the_boundary(program: &Program) -> IndexVec<DataId, bool> {
    let mut roots = Vec::new();
    let mut add = |ty: Type| each_data(&ty, &mut |data| roots.push(data));
    for &id in &program.exports {
        add(program.functions[id].closure_type(0));
    }
    for function in &program.functions {
        function.body.each_op(&mut |var, op, operands| {
            if matches!(op, Op::Prim(prim) if sees_shapes(*prim)) {
                let atoms = operands.iter().copied().chain([Atom::Var(var)]);
                atoms.for_each(|atom| add(function.type_of(atom)));
            }
        });
    }
    reached_types(&program.types, roots)
}

/// Vectors hold their elements without looking at them.
fn sees_shapes(prim: Prim) -> bool {
    !super::effects::is_storage(prim) && prim.name() != "failure::resume"
}

//! Makes a library's exports first-order, which is what Rust can call.

use crate::core_ir::{Expr, ExprKind, Function, Pattern, Program, Type};
use crate::ir::{ConId, DataId, FnId, Local, Origin};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

/// An export takes every argument that its type allows, and runs its `IO` action.
/// Those that would still take or give a function are no longer exported, and are returned.
pub(super) fn saturate(program: &mut Program) -> Vec<Origin> {
    let mut higher_order = Vec::new();
    for id in std::mem::take(&mut program.exports) {
        let wrapper = wrapper(program, id);
        let params = wrapper.params.iter().map(|&var| &wrapper.locals[var].ty);
        let mut seen = FxHashSet::default();
        if params
            .chain([&wrapper.result])
            .any(|ty| holds_function(program, ty, &mut seen))
        {
            higher_order.push(wrapper.origin);
            continue;
        }
        let is_needed = wrapper.result != program.functions[id].result;
        let export = if is_needed {
            program.functions.push(wrapper)
        } else {
            id
        };
        program.exports.push(export);
    }
    higher_order
}

fn wrapper(program: &Program, id: FnId) -> Function {
    let function = &program.functions[id];
    let (ty, span) = (function.ty(), function.origin.span);
    let mut locals = IndexVec::new();
    let mut bind = |name, ty: &Type| {
        let var = locals.push(Local {
            name,
            ty: ty.clone(),
        });
        (var, Expr::new(ExprKind::Var(var), ty.clone(), span))
    };
    let name = |index: usize| function.locals[*function.params.get(index)?].name.clone();
    let params = ty
        .params()
        .enumerate()
        .map(|(index, ty)| bind(name(index), ty));
    let (mut params, args): (Vec<_>, _) = params.unzip();
    let mut body = Expr::new(ExprKind::Global(id), ty.clone(), span).apply(args);
    if let Type::Data(data) = body.ty
        && let declared = &program.types[data]
        && declared.origin.in_library
        && declared.origin.name == "IO"
    {
        let (var, action) = bind(None, &declared.constructors[0].fields[0].ty);
        let pattern = Pattern::Constructor(ConId { data, index: 0 }, vec![var]);
        body = Expr::case(body, vec![(pattern, action.apply(vec![Expr::unit(span)]))]);
        if params.is_empty() {
            // Without a parameter it would be a constant, and run only once.
            params.push(bind(None, &Type::unit()).0);
        }
    }
    Function {
        origin: function.origin.clone(),
        locals,
        params,
        result: body.ty.clone(),
        body,
        inline: false,
        eager: function.eager,
    }
}

fn holds_function(program: &Program, ty: &Type, seen: &mut FxHashSet<DataId>) -> bool {
    match ty {
        Type::Scalar(_) | Type::Integer => false,
        Type::Function(..) => true,
        Type::Tuple(parts) => parts.iter().any(|part| holds_function(program, part, seen)),
        Type::Vector(element) => holds_function(program, element, seen),
        Type::Data(data) => {
            let constructors = program.types[*data].constructors.iter();
            let mut fields = constructors.flat_map(|constructor| &constructor.fields);
            seen.insert(*data) && fields.any(|field| holds_function(program, &field.ty, seen))
        }
    }
}

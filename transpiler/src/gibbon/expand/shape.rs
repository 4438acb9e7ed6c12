//! How Gibbon sees a data type.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::core_ir::Type;
use crate::ir::{DataId, DataType};

pub(super) type Types = IndexVec<DataId, DataType<Type>>;

pub(super) enum Shape<'p> {
    Symbol,
    /// A built-in collection, by the name that is printed in its place.
    Opaque(&'p str),
    /// One constructor of one field, and not recursive: the field stands for the value.
    Wrapper(&'p Type),
    Packed,
}

pub(super) fn shape(types: &Types, id: DataId) -> Shape<'_> {
    let data = &types[id];
    if data.origin.in_library && data.origin.module.starts_with("Gibbon.Builtin") {
        return match data.origin.name.as_str() {
            "Sym" => Shape::Symbol,
            name => Shape::Opaque(name),
        };
    }
    if let [constructor] = data.constructors.as_slice()
        && let [field] = constructor.fields.as_slice()
        && !reaches(types, &field.ty, id, &mut FxHashSet::default())
    {
        return Shape::Wrapper(&field.ty);
    }
    Shape::Packed
}

fn reaches(types: &Types, from: &Type, target: DataId, seen: &mut FxHashSet<DataId>) -> bool {
    match from {
        Type::Scalar(_) | Type::Integer | Type::Function(..) => false,
        Type::Vector(element) => reaches(types, element, target, seen),
        Type::Tuple(parts) => parts.iter().any(|part| reaches(types, part, target, seen)),
        Type::Data(id) if *id == target => true,
        Type::Data(id) => {
            let mut fields = types[*id]
                .constructors
                .iter()
                .flat_map(|constructor| &constructor.fields);
            seen.insert(*id) && fields.any(|field| reaches(types, &field.ty, target, seen))
        }
    }
}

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
        && !reaches(types, &field.ty, &|ty| *ty == Type::Data(id))
    {
        return Shape::Wrapper(&field.ty);
    }
    Shape::Packed
}

/// Whether a type, or any that its values hold, is a wanted one.
pub(super) fn reaches(types: &Types, from: &Type, is_wanted: &dyn Fn(&Type) -> bool) -> bool {
    let mut seen = FxHashSet::default();
    let mut due = vec![from];
    while let Some(ty) = due.pop() {
        match ty {
            _ if is_wanted(ty) => return true,
            Type::Vector(element) => due.push(element),
            Type::Tuple(parts) => due.extend(parts.iter()),
            &Type::Data(id) if seen.insert(id) => {
                let fields = types[id]
                    .constructors
                    .iter()
                    .flat_map(|constructor| &constructor.fields);
                due.extend(fields.map(|field| &field.ty));
            }
            _ => {}
        }
    }
    false
}

//! Tells the runtime's packed files how a type is laid out.

use super::{Layouts, Slot};
use crate::backend::local::{Type, Types};
use crate::ir::{self, Storable, Storage, StoredForm};

impl Layouts {
    pub fn describe(&self, types: &Types, root: &Type) -> String {
        ir::describe(types, root, |ty, field| {
            match field.map(|field| self.slot(field)) {
                Some(Slot::Inline(_)) => Storage::Inline,
                _ if self.packed(ty).is_some() => Storage::Pointer,
                _ => Storage::Head,
            }
        })
    }
}

impl Storable for Type {
    fn form(&self) -> StoredForm<'_, Type> {
        match self {
            Type::Scalar(scalar) => StoredForm::Scalar(*scalar),
            Type::Integer => StoredForm::Integer,
            Type::Tuple(parts) => StoredForm::Tuple(parts),
            Type::Data(data) => StoredForm::Data(*data),
            Type::Vector(element) => StoredForm::Vector(element),
        }
    }
}

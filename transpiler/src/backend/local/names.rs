//! Types and functions as a Haskeller would write them.

use super::{Program, Type};
use crate::ir::{ConId, Constructor, DataId, Origin, Scalar};

impl Program {
    pub fn constructor(&self, con: ConId) -> &Constructor<Type> {
        &self.types[con.data].constructors[con.index]
    }

    pub fn constructors(&self, data: DataId) -> impl Iterator<Item = ConId> + use<> {
        (0..self.types[data].constructors.len()).map(move |index| ConId { data, index })
    }

    pub fn type_name(&self, ty: &Type) -> String {
        match ty {
            Type::Scalar(scalar) => scalar_name(*scalar).to_owned(),
            Type::Integer => "Integer".to_owned(),
            Type::Tuple(parts) => {
                let parts: Vec<String> = parts.iter().map(|part| self.type_name(part)).collect();
                format!("({})", parts.join(", "))
            }
            Type::Data(data) => match &self.types[*data] {
                list if list.is_list => {
                    format!("[{}]", self.type_name(&list.constructors[1].fields[0].ty))
                }
                data => qualified_name(&data.origin),
            },
            Type::Vector(element) => format!("Vector<{}>", self.type_name(element)),
        }
    }
}

/// The author's name, and what tells this copy from others.
pub fn qualified_name(origin: &Origin) -> String {
    if origin.qualifiers.is_empty() {
        return origin.name.clone();
    }
    format!("{}<{}>", origin.name, origin.qualifiers.join(" "))
}

fn scalar_name(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Bool => "Bool",
        Scalar::Char => "Char",
        Scalar::I8 => "Int8",
        Scalar::I16 => "Int16",
        Scalar::I32 => "Int32",
        Scalar::I64 => "Int",
        Scalar::U8 => "Word8",
        Scalar::U16 => "Word16",
        Scalar::U32 => "Word32",
        Scalar::U64 => "Word",
        Scalar::F32 => "Float",
        Scalar::F64 => "Double",
    }
}

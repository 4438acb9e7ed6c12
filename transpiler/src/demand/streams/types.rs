//! The type of a value that has a shape.

use super::shape::{Part, Shape, Step};
use crate::core_ir::{Declarations, Type};
use crate::demand::support::Support;
use crate::ir::{ConId, DataId};
use rustc_hash::FxHashMap;

pub(super) struct Types<'t> {
    /// The program's own, and then the copies.
    pub data: Declarations,
    pub support: &'t mut Support,
    copies: FxHashMap<(DataId, Shape), DataId>,
}

impl<'t> Types<'t> {
    pub fn new(data: Declarations, support: &'t mut Support) -> Self {
        Types {
            data,
            support,
            copies: FxHashMap::default(),
        }
    }

    pub fn shaped(&mut self, ty: &Type, shape: &Shape) -> Type {
        if shape.is_late() {
            let value = self.shaped(ty, &shape.clone().forced());
            return self.support.thunk_type(value);
        }
        let mut part = |ty: &Type, step| self.shaped(ty, &shape.part(Part::Step(step), &self.data));
        match ty {
            _ if shape.is_plain() => ty.clone(),
            Type::Tuple(parts) => Type::Tuple(
                parts
                    .iter()
                    .enumerate()
                    .map(|(index, ty)| part(ty, Step::Component(index)))
                    .collect(),
            ),
            Type::Function(param, result) => Type::Function(
                part(param, Step::Param).into(),
                part(result, Step::Result).into(),
            ),
            Type::Vector(element) => Type::Vector(part(element, Step::Element).into()),
            Type::Data(id) => Type::Data(self.copy(*id, shape)),
            _ => ty.clone(),
        }
    }

    /// A stream has the constructors of a list, with a thunk for the tail.
    pub fn copy(&mut self, original: DataId, shape: &Shape) -> DataId {
        if shape.is_plain() {
            return original;
        }
        let shape = &shape.without_endings();
        if let Some(&known) = self.copies.get(&(original, shape.clone())) {
            return known;
        }
        let id = self.data.push(self.data[original].clone());
        self.copies.insert((original, shape.clone()), id);
        self.support.note_copy(original, id, shape.is_stream());
        let mut declaration = self.data[id].clone();
        for (index, constructor) in declaration.constructors.iter_mut().enumerate() {
            for (position, field) in constructor.fields.iter_mut().enumerate() {
                let part = Part::Field(
                    ConId {
                        data: original,
                        index,
                    },
                    position,
                );
                field.ty = self.shaped(&field.ty, &shape.part(part, &self.data));
            }
        }
        if shape.is_stream() {
            declaration.constructors[1].fields[1].ty = self.support.thunk_type(Type::Data(id));
            (declaration.is_list, declaration.origin.name) = (false, "Stream".to_owned());
        } else {
            declaration.origin.qualifiers.push("Lazy".to_owned());
        }
        self.data[id] = declaration;
        id
    }
}

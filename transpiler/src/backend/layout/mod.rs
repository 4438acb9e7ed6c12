//! How each type is represented, and why.
//!
//! Recursive and large types are packed; the rest are plain Rust values. A packed field starts out
//! inline and dense, and gives that up only for a use that would otherwise cost more than it should.

mod classify;
mod describe;
mod sharing;

pub use classify::types_within;
pub use sharing::Tally;

use super::local::{Function, Type};
use crate::ir::{ConId, DataId, Span, Var};
use index_vec::IndexVec;

/// Constructors numbered from this on take three bytes, and cannot be static.
pub const NARROW_TAGS: usize = 250;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layouts(IndexVec<DataId, Layout>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub form: Form,
    /// Types that contain one another have the same number.
    pub group: usize,
    /// A value points into a region.
    pub has_pointers: bool,
    /// The bytes that a value takes in the head of a node.
    pub size: usize,
    /// An indirection may stand for a value, first because of this.
    pub shared: Option<Span>,
    /// For each constructor, for each field.
    pub slots: Vec<Vec<Slot>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// Packed, as it contains itself.
    Recursive,
    /// Packed, as it is too large to copy about.
    Large,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// A value that is not packed.
    Head,
    /// In the head too: a pointer to a packed value.
    Pointer(Reason, Span),
    Inline(Link),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The field is given values that already exist.
    Shared,
    /// A reader passes over it.
    Skipped,
}

/// How the field after an inline one is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Dense,
    /// A parallel reader looks up the end of a large value.
    Indexed(Span),
    /// A reader skips it.
    Offset(Span),
}

/// A field of a constructor.
pub type FieldId = (ConId, usize);

impl std::ops::Index<DataId> for Layouts {
    type Output = Layout;
    fn index(&self, data: DataId) -> &Layout {
        &self.0[data]
    }
}

impl Layouts {
    pub fn is_packed(&self, data: DataId) -> bool {
        self[data].form != Form::Plain
    }

    pub fn packed(&self, ty: &Type) -> Option<DataId> {
        match *ty {
            Type::Data(data) if self.is_packed(data) => Some(data),
            _ => None,
        }
    }

    pub fn packed_var(&self, function: &Function, var: Var) -> Option<DataId> {
        self.packed(function.type_of(var)?)
    }

    pub fn has_pointers(&self, ty: &Type) -> bool {
        match ty {
            Type::Scalar(_) => false,
            Type::Integer | Type::Vector(_) => true,
            Type::Tuple(parts) => parts.iter().any(|part| self.has_pointers(part)),
            Type::Data(data) => self[*data].has_pointers,
        }
    }

    pub fn var_has_pointers(&self, function: &Function, var: Var) -> bool {
        function
            .type_of(var)
            .is_some_and(|ty| self.has_pointers(ty))
    }

    pub fn slots(&self, con: ConId) -> &[Slot] {
        &self[con.data].slots[con.index]
    }

    pub fn slot(&self, (con, field): FieldId) -> Slot {
        self.slots(con)[field]
    }

    pub fn set_slot(&mut self, (con, field): FieldId, slot: Slot) {
        self.0[con.data].slots[con.index][field] = slot;
    }

    pub fn mark_shared(&mut self, data: DataId, span: Span) {
        self.0[data].shared.get_or_insert(span);
    }

    /// Lets any value be shared, and any field be reached at once.
    pub fn open(&mut self, data: DataId, span: Span) {
        self.mark_shared(data, span);
        for slots in &mut self.0[data].slots {
            let inline = slots
                .iter_mut()
                .rev()
                .filter(|slot| matches!(slot, Slot::Inline(_)));
            inline
                .skip(1)
                .filter(|slot| **slot == Slot::Inline(Link::Dense))
                .for_each(|slot| *slot = Slot::Inline(Link::Offset(span)));
        }
    }

    /// The positions of a constructor's inline fields.
    pub fn inline(&self, con: ConId) -> Vec<usize> {
        let slots = self.slots(con).iter().enumerate();
        slots
            .filter(|(_, slot)| matches!(slot, Slot::Inline(_)))
            .map(|(field, _)| field)
            .collect()
    }

    pub fn is_leaf(&self, con: ConId) -> bool {
        !self
            .slots(con)
            .iter()
            .any(|slot| matches!(slot, Slot::Inline(_)))
    }

    /// Of something for each field, what belongs to the head.
    pub fn head<T: Clone>(&self, con: ConId, fields: &[T]) -> Vec<T> {
        let pairs = self.slots(con).iter().zip(fields);
        pairs
            .filter(|(slot, _)| !matches!(slot, Slot::Inline(_)))
            .map(|(_, field)| field.clone())
            .collect()
    }

    /// The links of all the inline fields of a type.
    pub fn links(&self, data: DataId) -> impl Iterator<Item = Link> {
        self[data]
            .slots
            .iter()
            .flatten()
            .filter_map(|slot| match slot {
                Slot::Inline(link) => Some(*link),
                Slot::Head | Slot::Pointer(..) => None,
            })
    }

    pub fn construction_allocates(&self, con: ConId) -> bool {
        self.is_packed(con.data) && (!self.slots(con).is_empty() || con.index >= NARROW_TAGS)
    }
}

/// An integer that needs no storage.
pub fn small_integer(value: &num_bigint::BigInt) -> Option<i64> {
    i64::try_from(value)
        .ok()
        .filter(|small| small.checked_mul(2).is_some())
}

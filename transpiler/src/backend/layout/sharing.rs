//! Pointers for fields that mostly hold values which already exist.

use super::{FieldId, Layouts, Reason, Slot};
use crate::backend::local::{Type, Types};
use crate::ir::{ConId, DataId, Scalar, Span};
use rustc_hash::FxHashMap;

/// How the inline fields were filled in a trial placement, in code that may run many times.
#[derive(Default)]
pub struct Tally(FxHashMap<FieldId, Count>);

#[derive(Clone, Copy, Default)]
struct Count {
    written: usize,
    shared: usize,
    first_share: Option<Span>,
}

impl Tally {
    /// A call wrote the field in place.
    pub fn written(&mut self, field: FieldId) {
        self.0.entry(field).or_default().written += 1;
    }

    pub fn shared(&mut self, field: FieldId, span: Span) {
        let count = self.0.entry(field).or_default();
        count.shared += 1;
        count.first_share.get_or_insert(span);
    }

    fn total(&self, fields: &[FieldId]) -> Count {
        let counts = fields.iter().filter_map(|field| self.0.get(field));
        counts.fold(Count::default(), |sum, count| Count {
            written: sum.written + count.written,
            shared: sum.shared + count.shared,
            first_share: sum.first_share.or(count.first_share),
        })
    }
}

impl Layouts {
    /// Decides for the fields by which a type contains itself.
    pub fn point_within_groups(&mut self, types: &Types, tally: &Tally) {
        for (id, data) in types.iter_enumerated() {
            let fields = self.inline_fields(types, id, true);
            let (own, others): (Vec<_>, Vec<_>) = fields
                .iter()
                .partition(|&&field| field_type(types, field) == &Type::Data(id));
            let is_list_like = own
                .windows(2)
                .all(|pair: &[FieldId]| pair[0].0 != pair[1].0);
            if !is_list_like {
                self.point_if(&fields, tally, |count| count.shared > count.written);
                continue;
            }
            self.point_if(&others, tally, |count| count.shared > count.written);
            // An indirection costs a byte more than a pointer, so one pass that writes in place
            // outweighs any amount of consing. String literals are packed inline.
            let is_string = data.is_list
                && matches!(&data.constructors[1].fields[..], [head, _] if head.ty == Type::Scalar(Scalar::Char));
            self.point_if(&own, tally, |count| count.written == 0 && !is_string);
        }
    }

    /// Decides for the other packed fields, such as names in a syntax tree.
    pub fn point_across_groups(&mut self, types: &Types, tally: &Tally) {
        for id in types.indices() {
            for field in self.inline_fields(types, id, false) {
                self.point_if(&[field], tally, |_| true);
            }
        }
    }

    fn point_if(&mut self, fields: &[FieldId], tally: &Tally, is_better: impl Fn(Count) -> bool) {
        let count = tally.total(fields);
        if let Some(span) = count.first_share.filter(|_| is_better(count)) {
            fields
                .iter()
                .for_each(|&field| self.set_slot(field, Slot::Pointer(Reason::Shared, span)));
        }
    }

    /// A type's inline fields that are, or are not, of its own group.
    pub fn inline_fields(&self, types: &Types, data: DataId, in_group: bool) -> Vec<FieldId> {
        let constructors = (0..types[data].constructors.len()).map(|index| ConId { data, index });
        let fields = constructors
            .flat_map(|con| self.inline(con).into_iter().map(move |field| (con, field)));
        fields
            .filter(|&field| self.is_in_group(types, field) == in_group)
            .collect()
    }

    pub fn is_in_group(&self, types: &Types, field: FieldId) -> bool {
        matches!(*field_type(types, field), Type::Data(inner) if self[inner].group == self[field.0.data].group)
    }
}

fn field_type(types: &Types, (con, field): FieldId) -> &Type {
    &types[con.data].constructors[con.index].fields[field].ty
}

//! Finds the plan of a value in memory by matching its description with its Rust type.
//!
//! Every place comes from the type's own shapes and schemas, and every part of those must be
//! matched. So whatever the description says, bytes that follow the plan are a valid value.

use super::description::{Description, Field, Mark, ROOT, Scalar};
use super::held::Bulk;
use super::plan::{Form, Medium, Place, Plan, Tag, Variant};
use crate::types::{Kid, Kind, Link, OFFSET, Schema, Shape};
use std::collections::{HashSet, VecDeque};

/// `None` if the description is of another type.
pub(super) fn bind(description: &Description, shape: Shape) -> Option<Plan> {
    let mut binder = Binder {
        description,
        forms: vec![None; description.types.len()],
        due: Vec::new(),
        done: HashSet::new(),
    };
    binder.whole(ROOT, shape)?;
    while let Some((id, schema, is_element)) = binder.due.pop() {
        if binder
            .done
            .insert((id, std::ptr::from_ref(schema), is_element))
        {
            match is_element {
                true => binder.whole(id, schema.constructors.first()?.head)?,
                false => binder.packed(id, schema)?,
            }
        }
    }
    let forms = binder.forms.into_iter().collect::<Option<_>>()?;
    Some(Plan {
        medium: Medium::Memory,
        forms,
    })
}

struct Binder<'d> {
    description: &'d Description,
    forms: Vec<Option<Form>>,
    /// Lines to match with a schema, which may be that of a vector's element.
    due: Vec<(usize, &'static Schema, bool)>,
    done: HashSet<(usize, *const Schema, bool)>,
}

/// What is left of a constructor. Products are spliced in, since they have no bytes of their own.
struct Parts {
    leaves: VecDeque<Shape>,
    /// Where the next leaf starts.
    at: usize,
    kids: Option<&'static Kid>,
    /// Where the next offset is stored.
    offsets: usize,
}

impl Parts {
    fn new(head: Shape, at: usize, kids: Option<&'static Kid>) -> Parts {
        fn splice(shape: Shape, leaves: &mut VecDeque<Shape>) {
            match shape.kind {
                Kind::Product(parts) => parts.iter().for_each(|&part| splice(part, leaves)),
                _ => leaves.push_back(shape),
            }
        }
        let mut leaves = VecDeque::new();
        splice(head, &mut leaves);
        Parts {
            leaves,
            at,
            kids,
            offsets: at + head.size,
        }
    }

    fn leaf(&mut self) -> Option<Shape> {
        self.leaves.pop_front().inspect(|leaf| self.at += leaf.size)
    }
}

impl Binder<'_> {
    /// Matches a line of one constructor with all of a shape.
    fn whole(&mut self, id: usize, shape: Shape) -> Option<()> {
        let mut parts = Parts::new(shape, 0, None);
        self.product(id, &mut parts)?;
        parts.leaves.is_empty().then_some(())
    }

    fn packed(&mut self, id: usize, schema: &'static Schema) -> Option<()> {
        let layouts = schema.constructors.iter();
        let parts = layouts.map(|layout| Parts::new(layout.head, layout.tag_size, layout.kids));
        let variants = self.variants(id, parts)?;
        self.settle(
            id,
            Form {
                tag: Tag::Node,
                shared: schema.shared,
                variants,
                ..Form::default()
            },
        )
    }

    fn variants(
        &mut self,
        id: usize,
        all: impl ExactSizeIterator<Item = Parts>,
    ) -> Option<Vec<Variant>> {
        let ty = &self.description.types[id];
        if ty.element.is_some() || ty.constructors.len() != all.len() {
            return None;
        }
        let variants = ty
            .constructors
            .iter()
            .zip(all)
            .map(|(constructor, mut parts)| {
                let places = self.places(&constructor.fields, &mut parts)?;
                let is_matched = parts.leaves.is_empty() && parts.kids.is_none();
                is_matched.then_some(Variant {
                    size: parts.offsets,
                    places,
                })
            });
        variants.collect()
    }

    fn places(&mut self, fields: &[Field], parts: &mut Parts) -> Option<Vec<Place>> {
        fields
            .iter()
            .map(|&field| self.place(field, parts))
            .collect()
    }

    fn place(&mut self, field: Field, parts: &mut Parts) -> Option<Place> {
        let at = parts.at;
        match field {
            Field::Scalar(scalar) => {
                (scalar_of(parts.leaf()?) == Some(scalar)).then_some(Place::Head(at))
            }
            Field::Type(id, Mark::Head) => self.in_head(id, parts).map(|()| Place::Head(at)),
            Field::Type(id, Mark::Pointer) => {
                let Kind::Pointer(schema) = parts.leaf()?.kind else {
                    return None;
                };
                self.due.push((id, schema(), false));
                Some(Place::Pointer(at))
            }
            Field::Type(id, Mark::Inline) => {
                let kid = parts.kids?;
                parts.kids = kid.next;
                self.due.push((id, (kid.schema)(), false));
                if kid.link != Link::Offset {
                    return Some(Place::Inline);
                }
                parts.offsets += OFFSET;
                Some(Place::Measured(parts.offsets - OFFSET))
            }
        }
    }

    fn in_head(&mut self, id: usize, parts: &mut Parts) -> Option<()> {
        let ty = &self.description.types[id];
        if ty.constructors.len() == 1 {
            return self.product(id, parts);
        }
        let leaf = parts.leaf()?;
        let mut form = Form {
            fixed: Some(leaf.size),
            ..Form::default()
        };
        match (leaf.kind, ty.element) {
            (Kind::Sum(alternatives), None) => {
                let parts = alternatives.iter().map(|&head| Parts::new(head, 1, None));
                (form.tag, form.variants) = (Tag::Byte, self.variants(id, parts)?);
            }
            (Kind::Vector(schema, bulk), Some(element)) if ty.name != "Integer" => {
                self.due.push((element, schema(), true));
                form.bulk = Some(bulk());
            }
            (Kind::Integer, Some(element)) if ty.name == "Integer" => {
                self.whole(element, <u8 as crate::Value>::SHAPE)?;
                form.bulk = Some(Bulk::OF_INTEGER?);
            }
            _ => return None,
        }
        self.settle(id, form)
    }

    /// Matches a line of one constructor with the leaves that come next.
    fn product(&mut self, id: usize, outer: &mut Parts) -> Option<()> {
        let [constructor] = self.description.types[id].constructors.as_slice() else {
            return None;
        };
        let leaves = std::mem::take(&mut outer.leaves);
        let mut parts = Parts {
            leaves,
            at: 0,
            kids: None,
            offsets: 0,
        };
        let places = self.places(&constructor.fields, &mut parts)?;
        let size = parts.at;
        (outer.leaves, outer.at) = (parts.leaves, outer.at + size);
        let variants = vec![Variant { size, places }];
        self.settle(
            id,
            Form {
                fixed: Some(size),
                variants,
                ..Form::default()
            },
        )
    }

    /// A line may be matched many times, and must come out the same.
    fn settle(&mut self, id: usize, form: Form) -> Option<()> {
        let agrees = |known: &Form| known.is_laid_out_as(&form) && known.shared == form.shared;
        self.forms[id]
            .as_ref()
            .is_none_or(agrees)
            .then(|| self.forms[id] = Some(form))
    }
}

fn scalar_of(shape: Shape) -> Option<Scalar> {
    match shape.kind {
        Kind::Bool => Some(Scalar::Bool),
        Kind::Char => Some(Scalar::Char),
        Kind::Signed => Some(Scalar::Signed(shape.size)),
        Kind::Unsigned => Some(Scalar::Unsigned(shape.size)),
        Kind::Float => Some(Scalar::Float(shape.size)),
        _ => None,
    }
}

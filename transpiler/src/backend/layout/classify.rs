//! Which types are packed, and how large things are.

use super::{Form, Layout, Layouts, Link, NARROW_TAGS, Slot};
use crate::backend::local::{Type, Types};
use crate::ir::{ConId, DataId, Scalar};
use index_vec::index_vec;
use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};

/// A plain value is copied whole at each use, so a larger one is packed and used by pointer.
const LARGEST_PLAIN: usize = 128;
const MOST_PLAIN_VARIANTS: usize = 256;
const POINTER: usize = 8;
const OFFSET: usize = 4;

impl Layouts {
    /// The densest layouts: every packed field of a packed type is inline.
    pub fn densest(types: &Types) -> Layouts {
        let mut graph = DiGraph::<(), ()>::new();
        types.iter().for_each(|_| _ = graph.add_node(()));
        for (id, data) in types.iter_enumerated() {
            for field in data.constructors.iter().flat_map(|con| &con.fields) {
                each_data(&field.ty, &mut |inner| {
                    _ = graph.add_edge(
                        NodeIndex::new(id.index()),
                        NodeIndex::new(inner.index()),
                        (),
                    )
                });
            }
        }
        let packed = Layout {
            form: Form::Recursive,
            group: 0,
            has_pointers: true,
            size: POINTER,
            shared: None,
            slots: Vec::new(),
        };
        let mut layouts = Layouts(index_vec![packed; types.len()]);
        for (group, nodes) in petgraph::algo::tarjan_scc(&graph).into_iter().enumerate() {
            let is_recursive = nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]);
            for id in nodes.into_iter().map(|node| DataId::new(node.index())) {
                layouts.0[id].group = group;
                if !is_recursive {
                    layouts.classify(types, id);
                }
                let slot = |ty| {
                    if layouts.is_packed(id) && layouts.packed(ty).is_some() {
                        Slot::Inline(Link::Dense)
                    } else {
                        Slot::Head
                    }
                };
                let constructors = types[id].constructors.iter();
                layouts.0[id].slots = constructors
                    .map(|con| con.fields.iter().map(|field| slot(&field.ty)).collect())
                    .collect();
            }
        }
        layouts
    }

    /// For a type that is not recursive, once those in it are known.
    fn classify(&mut self, types: &Types, id: DataId) {
        let constructors = &types[id].constructors;
        let sizes = constructors.iter().map(|con| {
            con.fields
                .iter()
                .map(|field| self.size(&field.ty))
                .sum::<usize>()
        });
        let size = usize::from(!is_record(types, id)) + sizes.max().unwrap_or(0);
        let has_pointers = constructors
            .iter()
            .flat_map(|con| &con.fields)
            .any(|field| self.has_pointers(&field.ty));
        let layout = &mut self.0[id];
        if size > LARGEST_PLAIN || constructors.len() > MOST_PLAIN_VARIANTS {
            layout.form = Form::Large;
        } else {
            (layout.form, layout.size, layout.has_pointers) = (Form::Plain, size, has_pointers);
        }
    }

    /// The bytes that a value takes in the head of a node.
    pub fn size(&self, ty: &Type) -> usize {
        match ty {
            Type::Scalar(Scalar::Bool | Scalar::I8 | Scalar::U8) => 1,
            Type::Scalar(Scalar::I16 | Scalar::U16) => 2,
            Type::Scalar(Scalar::Char | Scalar::I32 | Scalar::U32 | Scalar::F32) => 4,
            Type::Scalar(Scalar::I64 | Scalar::U64 | Scalar::F64) | Type::Integer => 8,
            Type::Vector(_) => 3 * POINTER,
            Type::Tuple(parts) => parts.iter().map(|part| self.size(part)).sum(),
            Type::Data(data) => self[*data].size,
        }
    }

    /// The bytes of a packed node before its inline fields.
    pub fn node_size(&self, types: &Types, con: ConId) -> usize {
        let fields = &types[con.data].constructors[con.index].fields;
        let sizes = self
            .slots(con)
            .iter()
            .zip(fields)
            .map(|(slot, field)| match slot {
                Slot::Head | Slot::Pointer(..) => self.size(&field.ty),
                Slot::Inline(Link::Offset(_)) => OFFSET,
                Slot::Inline(_) => 0,
            });
        sizes.sum::<usize>() + if con.index < NARROW_TAGS { 1 } else { 3 }
    }

    /// Whether a type is a Rust struct rather than an enum.
    pub fn is_struct(&self, types: &Types, data: DataId) -> bool {
        !self.is_packed(data) && is_record(types, data)
    }
}

/// The data types that values of these types may hold, at any depth.
pub fn types_within<'a>(types: &Types, roots: impl Iterator<Item = &'a Type>) -> IndexSet<DataId> {
    let mut found = IndexSet::new();
    roots.for_each(|ty| each_data(ty, &mut |data| _ = found.insert(data)));
    let mut next = 0;
    while let Some(&data) = found.get_index(next) {
        for field in types[data].constructors.iter().flat_map(|con| &con.fields) {
            each_data(&field.ty, &mut |inner| _ = found.insert(inner));
        }
        next += 1;
    }
    found
}

fn is_record(types: &Types, data: DataId) -> bool {
    matches!(&types[data].constructors[..], [only] if only.fields.first().is_some_and(|field| field.name.is_some()))
}

fn each_data(ty: &Type, visit: &mut impl FnMut(DataId)) {
    match ty {
        Type::Scalar(_) | Type::Integer => {}
        Type::Tuple(parts) => parts.iter().for_each(|part| each_data(part, visit)),
        Type::Data(data) => visit(*data),
        Type::Vector(element) => each_data(element, visit),
    }
}

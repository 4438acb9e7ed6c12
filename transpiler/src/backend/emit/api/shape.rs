//! What each Haskell type is to a Rust caller.

use crate::backend::emit::types::LONGEST_TUPLE;
use crate::backend::layout::{self, types_within};
use crate::backend::local::{Program, Type};
use crate::ir::{ConId, DataId, Scalar};

/// The library modules whose types have no invariant, so that callers may see their constructors.
const OPEN_MODULES: &[&str] = &[
    "Base.Types",
    "Data.Complex",
    "Data.Functor.Identity",
    "Data.Monoid",
    "Data.Ord",
    "Data.Semigroup",
    "Data.Tree",
];

/// The fields of `Bin` in `Data.Map.Internal`.
pub const KEY: usize = 1;
pub const VALUE: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape<'a> {
    Scalar(Scalar),
    Integer,
    Tuple(&'a [Type]),
    Vector(&'a Type),
    List(DataId, &'a Type),
    Maybe(DataId, &'a Type),
    Either(DataId, &'a Type, &'a Type),
    /// Its keys are ordered alike in both languages.
    Map(DataId, &'a Type, &'a Type),
    /// The wrapper, the map in it, and the key.
    Set(DataId, DataId, &'a Type),
    /// An ordinary struct or enum.
    Flat(DataId),
    /// It is recursive or holds a type that is, so it stays packed behind a handle.
    Packed(DataId),
    /// A handle, and no more.
    Opaque(DataId),
}

/// How the [`Shape::Packed`] types in a value appear.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Owned,
    Borrowed,
    /// As boxed twins. Those of this group of mutually recursive types need the box.
    Plain(Option<usize>),
}

impl Form {
    /// For the elements of a collection, which is an indirection already.
    pub fn unboxed(self) -> Form {
        match self {
            Form::Plain(_) => Form::Plain(None),
            other => other,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Shapes<'a>(pub &'a Program);

impl<'a> Shapes<'a> {
    pub fn of<'t>(self, ty: &'t Type) -> Shape<'t>
    where
        'a: 't,
    {
        match ty {
            Type::Scalar(scalar) => Shape::Scalar(*scalar),
            Type::Integer => Shape::Integer,
            Type::Tuple(parts) => Shape::Tuple(parts),
            Type::Vector(element) => Shape::Vector(element),
            Type::Data(data) => self.of_data(*data),
        }
    }

    pub fn of_data(self, data: DataId) -> Shape<'a> {
        if let Some(shape) = self.of_library(data) {
            return shape;
        }
        let is_packed = |ty| self.holds(ty, &|shape| shape.is_handle());
        if self.0.types[data].constructors.is_empty() {
            Shape::Opaque(data)
        } else if self.0.layouts[data].form == layout::Form::Recursive
            || self.all_fields(data).any(is_packed)
        {
            Shape::Packed(data)
        } else {
            Shape::Flat(data)
        }
    }

    fn of_library(self, data: DataId) -> Option<Shape<'a>> {
        let declared = &self.0.types[data];
        let field = |index: usize, field: usize| &declared.constructors[index].fields[field].ty;
        if !declared.origin.in_library {
            return None;
        }
        Some(match declared.origin.name.as_str() {
            "List" | "PList" => Shape::List(data, field(1, 0)),
            "Maybe" => Shape::Maybe(data, self.all_fields(data).next()?),
            "Either" => Shape::Either(data, field(0, 0), field(1, 0)),
            "Map" if self.is_ordered_alike(field(1, KEY)) => {
                Shape::Map(data, field(1, KEY), field(1, VALUE))
            }
            "Set" => match self.of(field(0, 0)) {
                Shape::Map(map, key, _) => Shape::Set(data, map, key),
                _ => Shape::Opaque(data),
            },
            _ if OPEN_MODULES.contains(&declared.origin.module.as_str()) => return None,
            _ => Shape::Opaque(data),
        })
    }

    /// The author's types may have any `Ord`, and Rust puts `Ok` before `Err`.
    fn is_ordered_alike(self, key: &Type) -> bool {
        let is_in_library = |data: &DataId| self.0.types[*data].origin.in_library;
        let within = types_within(&self.0.types, [key].into_iter());
        within.iter().all(is_in_library)
            && !self.holds(key, &|shape| {
                shape.is_float()
                    || !matches!(
                        shape,
                        Shape::Scalar(_)
                            | Shape::Integer
                            | Shape::Tuple(_)
                            | Shape::List(..)
                            | Shape::Maybe(..)
                    )
            })
    }

    pub fn fields(self, con: ConId) -> Vec<&'a Type> {
        let fields = &self.0.types[con.data].constructors[con.index].fields;
        fields.iter().map(|field| &field.ty).collect()
    }

    pub fn all_fields(self, data: DataId) -> impl Iterator<Item = &'a Type> {
        let constructors = self.0.types[data].constructors.iter();
        constructors.flat_map(|con| con.fields.iter().map(|field| &field.ty))
    }

    pub fn constructors(self, data: DataId) -> impl Iterator<Item = ConId> {
        (0..self.0.types[data].constructors.len()).map(move |index| ConId { data, index })
    }

    /// The types that a caller sees directly in a value of this one.
    pub fn parts<'t>(self, shape: Shape<'t>) -> Vec<&'t Type>
    where
        'a: 't,
    {
        match shape {
            Shape::Scalar(_) | Shape::Integer | Shape::Opaque(_) => Vec::new(),
            Shape::Tuple(parts) => parts.iter().collect(),
            Shape::Vector(part) | Shape::List(_, part) | Shape::Maybe(_, part) => vec![part],
            Shape::Set(_, _, key) => vec![key],
            Shape::Either(_, left, right) | Shape::Map(_, left, right) => vec![left, right],
            Shape::Flat(data) | Shape::Packed(data) => self.all_fields(data).collect(),
        }
    }

    /// Whether the type or a part of it is so. This does not look behind a handle.
    pub fn holds(self, ty: &Type, is_so: &impl Fn(Shape) -> bool) -> bool {
        let shape = self.of(ty);
        let mut parts = self.parts(shape).into_iter();
        is_so(shape) || !shape.is_handle() && parts.any(|part| self.holds(part, is_so))
    }

    /// The shapes that a caller can reach from values of these types, each once.
    pub fn reached<'t>(self, roots: impl IntoIterator<Item = &'t Type>) -> Vec<Shape<'t>>
    where
        'a: 't,
    {
        let mut found: indexmap::IndexSet<&Type> = roots.into_iter().collect();
        let mut shapes = Vec::new();
        while let Some(ty) = found.get_index(shapes.len()) {
            let shape = self.of(ty);
            found.extend(self.parts(shape));
            shapes.push(shape);
        }
        shapes
    }

    pub fn reaches(self, ty: &Type, is_so: impl Fn(Shape) -> bool) -> bool {
        self.reached([ty]).into_iter().any(is_so)
    }

    /// Whether its forms differ.
    pub fn has_forms(self, ty: &Type) -> bool {
        self.holds(ty, &|shape| matches!(shape, Shape::Packed(_)))
    }

    /// Whether its owned form is `Copy`.
    pub fn is_copy(self, ty: &Type) -> bool {
        !self.holds(ty, &|shape| {
            !matches!(
                shape,
                Shape::Scalar(_)
                    | Shape::Tuple(_)
                    | Shape::Maybe(..)
                    | Shape::Either(..)
                    | Shape::Flat(_)
            )
        })
    }

    /// Whether it is the same Rust type on both sides.
    pub fn is_identical(self, ty: &Type) -> bool {
        !self.holds(ty, &|shape| {
            !matches!(shape, Shape::Scalar(_) | Shape::Tuple(_))
        })
    }

    pub fn needs_heap(self, ty: &Type) -> bool {
        self.0.layouts.has_pointers(ty) || self.holds(ty, &|shape| shape.is_handle())
    }

    pub fn needs_lender(self, ty: &Type, form: Form) -> bool {
        match form {
            Form::Plain(_) => self.reaches(ty, |shape| matches!(shape, Shape::Opaque(_))),
            Form::Owned | Form::Borrowed => self.holds(ty, &|shape| shape.is_handle()),
        }
    }

    /// The form of the fields of `ty`, in a value of this form.
    pub fn form_within(self, ty: &Type, form: Form) -> Form {
        match (self.of(ty), form) {
            _ if !self.has_forms(ty) => Form::Owned,
            (Shape::Packed(data), Form::Plain(_)) => Form::Plain(Some(self.0.layouts[data].group)),
            (Shape::Tuple(_) | Shape::Maybe(..) | Shape::Either(..), _) => form,
            _ => form.unboxed(),
        }
    }

    pub fn is_boxed(self, data: DataId, form: Form) -> bool {
        form == Form::Plain(Some(self.0.layouts[data].group))
    }
}

impl Shape<'_> {
    pub fn is_handle(self) -> bool {
        matches!(self, Shape::Packed(_) | Shape::Opaque(_))
    }

    pub fn is_float(self) -> bool {
        matches!(self, Shape::Scalar(Scalar::F32 | Scalar::F64))
    }
}

pub fn is_char(ty: &Type) -> bool {
    *ty == Type::Scalar(Scalar::Char)
}

/// The components of a tuple as Rust has them: a long one nests.
pub fn components(parts: &[Type]) -> Vec<Type> {
    let mut parts = parts.to_vec();
    while parts.len() > LONGEST_TUPLE {
        let chunks = parts.chunks(LONGEST_TUPLE).map(|chunk| match chunk {
            [only] => only.clone(),
            _ => Type::Tuple(chunk.into()),
        });
        parts = chunks.collect();
    }
    parts
}

//! Where each field of a described type lies, in memory or in a file.

use super::description::{Description, Field, ROOT, Scalar};
use super::held::Bulk;
use crate::memory::NARROW_TAGS;

/// The most bytes of a type that a file keeps in its parent's head.
const LARGEST_FIXED: usize = 128;
/// A vector's tag, and the number of its elements.
pub(super) const VECTOR_HEAD: usize = 9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Memory,
    /// Siamang's format.
    File,
    /// Gibbon's format.
    Headerless,
    /// What the interpreter exchanges: a tag for every value, then its fields in order.
    Flat,
}

/// A form for each line of a description.
pub(super) struct Plan {
    pub(super) medium: Medium,
    pub(super) forms: Vec<Form>,
}

#[derive(Clone, Default)]
pub(super) struct Form {
    pub(super) tag: Tag,
    /// The bytes of a value that lies in a head. Any other value is a node.
    pub(super) fixed: Option<usize>,
    /// Whether an indirection may stand for a node.
    pub(super) shared: bool,
    pub(super) variants: Vec<Variant>,
    /// How to reach the elements of a vector in memory.
    pub(super) bulk: Option<Bulk>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tag {
    #[default]
    None,
    Byte,
    /// A byte, or three for a constructor with a high number.
    Node,
}

#[derive(Clone, PartialEq)]
pub(super) struct Variant {
    /// The bytes before the first inline field.
    pub(super) size: usize,
    pub(super) places: Vec<Place>,
}

/// Where a field is. Its numbers count from the start of its parent, or are addresses once moved there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Head(usize),
    /// The distance to the field is stored here.
    Pointer(usize),
    Inline,
    /// Inline, and the distance to its end is stored here.
    Measured(usize),
}

impl Place {
    pub(super) fn moved(self, by: usize) -> Place {
        match self {
            Place::Head(at) => Place::Head(at + by),
            Place::Pointer(at) => Place::Pointer(at + by),
            Place::Inline => Place::Inline,
            Place::Measured(at) => Place::Measured(at + by),
        }
    }

    pub(super) fn is_inline(self) -> bool {
        matches!(self, Place::Inline | Place::Measured(_))
    }
}

impl Tag {
    pub(super) fn size(self, number: usize) -> usize {
        match self {
            Tag::None => 0,
            Tag::Node if number >= usize::from(NARROW_TAGS) => 3,
            Tag::Byte | Tag::Node => 1,
        }
    }
}

impl Form {
    /// Whether a value has the same bytes in both, but for indirections.
    pub(super) fn is_laid_out_as(&self, other: &Form) -> bool {
        (self.tag, self.fixed, &self.variants, self.bulk.is_some())
            == (
                other.tag,
                other.fixed,
                &other.variants,
                other.bulk.is_some(),
            )
    }

    /// The bytes from one element of this form to the next, unless they are nodes.
    pub(super) fn stride(&self) -> Option<usize> {
        self.fixed.map(|size| size.max(1))
    }
}

impl Plan {
    /// The layout of Siamang's files, which depends on the type alone.
    pub(super) fn file(description: &Description) -> Plan {
        let mut forms = vec![None; description.types.len()];
        for id in 0..forms.len() {
            file_form(description, id, &mut forms);
        }
        let forms = forms.into_iter().flatten().collect();
        Plan {
            medium: Medium::File,
            forms,
        }
    }

    /// A layout with every field inline, in the order of declaration.
    pub(super) fn sequential(description: &Description, medium: Medium) -> Plan {
        let form = |id: usize| {
            let ty = &description.types[id];
            let is_wrapper = ty.only_field().is_some() && !description.is_recursive(id);
            let vanishes = medium == Medium::Headerless && (ty.is_tuple() || is_wrapper);
            let tag = if vanishes { Tag::None } else { Tag::Node };
            let variants = ty
                .constructors
                .iter()
                .enumerate()
                .map(|(number, constructor)| Variant {
                    size: tag.size(number),
                    places: vec![Place::Inline; constructor.fields.len()],
                });
            Form {
                tag,
                variants: variants.collect(),
                ..Form::default()
            }
        };
        let forms = (0..description.types.len()).map(form).collect();
        Plan { medium, forms }
    }

    pub(super) fn size_of(&self, scalar: Scalar) -> usize {
        match (self.medium, scalar) {
            (Medium::Headerless, Scalar::Char) => 1,
            _ => scalar.size(),
        }
    }

    pub(super) fn has_links(&self) -> bool {
        matches!(self.medium, Medium::Memory | Medium::File)
    }
}

/// Works out a type's form unless it is known, and gives its size if that is fixed.
fn file_form(description: &Description, id: usize, forms: &mut [Option<Form>]) -> Option<usize> {
    if let Some(known) = &forms[id] {
        return known.fixed;
    }
    // A type that is met again from within is recursive, and so is every type on the way.
    forms[id] = Some(Form::default());
    let ty = &description.types[id];
    let mut size_of = |field: &Field| match *field {
        Field::Scalar(scalar) => Some(scalar.size()),
        Field::Type(id, _) => file_form(description, id, forms),
    };
    let sizes: Vec<Vec<Option<usize>>> = (ty.constructors.iter())
        .map(|constructor| constructor.fields.iter().map(&mut size_of).collect())
        .collect();
    let head_tag = if sizes.len() == 1 {
        Tag::None
    } else {
        Tag::Byte
    };
    let totals: Option<Vec<usize>> = sizes
        .iter()
        .map(|fields| fields.iter().copied().sum())
        .collect();
    let fixed = totals.and_then(|totals| Some(totals.into_iter().max()? + head_tag.size(0)));
    let fixed = fixed.filter(|&size| id != ROOT && sizes.len() <= 256 && size <= LARGEST_FIXED);
    let tag = if fixed.is_some() { head_tag } else { Tag::Node };
    let variants = sizes.iter().enumerate().map(|(number, fields)| {
        let mut size = tag.size(number);
        let mut in_head = |field_size| {
            size += field_size;
            Place::Head(size - field_size)
        };
        let places = fields
            .iter()
            .map(|field| field.map_or(Place::Inline, &mut in_head))
            .collect();
        Variant { size, places }
    });
    let variants = variants.collect();
    forms[id] = Some(Form {
        tag,
        fixed,
        shared: fixed.is_none(),
        variants,
        bulk: None,
    });
    fixed
}

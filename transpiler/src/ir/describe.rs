//! Describes a type to the runtime's packed files. `siamang_rt::file` gives the grammar.

use super::{ConId, DataId, DataType, Scalar};
use index_vec::IndexVec;
use indexmap::IndexSet;
use std::hash::Hash;

/// A type of Core or of ANF that holds no function.
pub(crate) trait Storable: Eq + Hash + Sized {
    fn form(&self) -> StoredForm<'_, Self>;
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum StoredForm<'t, T> {
    Scalar(Scalar),
    Integer,
    Tuple(&'t [T]),
    Data(DataId),
    Vector(&'t T),
}

/// Where a program keeps a value that is not a scalar.
#[derive(Clone, Copy)]
pub(crate) enum Storage {
    Inline,
    Pointer,
    Head,
}

#[derive(PartialEq, Eq, Hash)]
enum Line<'t, T> {
    Type(&'t T),
    Root,
    Element(&'t T),
    Byte,
}

/// `storage` is given a type, and the constructor and position of the field that has it, if any.
pub(crate) fn describe<'t, T: Storable>(
    types: &'t IndexVec<DataId, DataType<T>>,
    root: &'t T,
    storage: impl Fn(&T, Option<(ConId, usize)>) -> Storage,
) -> String {
    let mut lines: IndexSet<Line<'t, T>> = IndexSet::from([Line::Root]);
    let field = |lines: &mut IndexSet<Line<'t, T>>, ty: &'t T, position| {
        if let StoredForm::Scalar(scalar) = ty.form() {
            return format!(" {scalar:?}").to_lowercase();
        }
        let mark = match storage(ty, position) {
            Storage::Inline => '#',
            Storage::Pointer => '*',
            Storage::Head => '=',
        };
        format!(" {mark}{}", lines.insert_full(Line::Type(ty)).0)
    };
    let mut texts: Vec<String> = Vec::new();
    while let Some(line) = lines.get_index(texts.len()) {
        let form = match *line {
            Line::Type(ty) => ty.form(),
            Line::Root => StoredForm::Tuple(std::slice::from_ref(root)),
            Line::Element(ty) => StoredForm::Tuple(std::slice::from_ref(ty)),
            Line::Byte => StoredForm::Scalar(Scalar::U8),
        };
        texts.push(match form {
            StoredForm::Scalar(_) => "() = () u8".to_owned(),
            StoredForm::Integer => format!("Integer of {}", lines.insert_full(Line::Byte).0),
            StoredForm::Vector(ty) => {
                format!("Vector of {}", lines.insert_full(Line::Element(ty)).0)
            }
            StoredForm::Tuple(parts) => {
                let fields = parts.iter().map(|part| field(&mut lines, part, None));
                format!("() = (){}", fields.collect::<String>())
            }
            StoredForm::Data(data) => {
                let mut text = format!("{} =", types[data].origin.name);
                for (index, constructor) in types[data].constructors.iter().enumerate() {
                    text += if index == 0 { " " } else { " | " };
                    text += &constructor.name;
                    for (position, declared) in constructor.fields.iter().enumerate() {
                        text += &field(
                            &mut lines,
                            &declared.ty,
                            Some((ConId { data, index }, position)),
                        );
                    }
                }
                text
            }
        });
    }
    texts.join("\n")
}

//! A type as the program declares it, whatever its layout. The transpiler writes one as text:
//!
//! ```text
//! () = () *1
//! Log = Finish | Reading i64 =2 #1 | Branch #1 #1
//! Vector of 3
//! () = () char
//! ```
//!
//! The first line wraps the value, and a line named `()` is a tuple. A field is a scalar or the
//! number of a line. The mark before that number says where the program keeps the field: inline
//! (`#`), behind a pointer (`*`) or in the head (`=`). Marks mean nothing to a file.

use std::fmt::{self, Display};

/// The line that wraps the whole value.
pub(super) const ROOT: usize = 0;

pub(super) struct Description {
    pub(super) types: Vec<Type>,
}

pub(super) struct Type {
    pub(super) name: String,
    pub(super) constructors: Vec<Constructor>,
    /// The line that wraps an element of a vector. An `Integer` counts as a vector of bytes.
    pub(super) element: Option<usize>,
}

pub(super) struct Constructor {
    name: String,
    pub(super) fields: Vec<Field>,
}

#[derive(Clone, Copy)]
pub(super) enum Field {
    Scalar(Scalar),
    Type(usize, Mark),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Inline,
    Pointer,
    Head,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scalar {
    Bool,
    Char,
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

const SCALARS: [(&str, Scalar); 12] = [
    ("bool", Scalar::Bool),
    ("char", Scalar::Char),
    ("i8", Scalar::Signed(1)),
    ("i16", Scalar::Signed(2)),
    ("i32", Scalar::Signed(4)),
    ("i64", Scalar::Signed(8)),
    ("u8", Scalar::Unsigned(1)),
    ("u16", Scalar::Unsigned(2)),
    ("u32", Scalar::Unsigned(4)),
    ("u64", Scalar::Unsigned(8)),
    ("f32", Scalar::Float(4)),
    ("f64", Scalar::Float(8)),
];

impl Scalar {
    pub(super) fn size(self) -> usize {
        match self {
            Scalar::Bool => 1,
            Scalar::Char => size_of::<char>(),
            Scalar::Signed(size) | Scalar::Unsigned(size) | Scalar::Float(size) => size,
        }
    }
}

impl Description {
    pub(super) fn parse(text: &str) -> Option<Description> {
        let types: Vec<Type> = text.lines().map(Type::parse).collect::<Option<_>>()?;
        let is_wrapper = |id: usize| types.get(id).is_some_and(|ty| ty.only_field().is_some());
        let is_sound = |ty: &Type| {
            ty.mentions().all(|id| id != ROOT && id < types.len())
                && ty.element.is_none_or(is_wrapper)
                && ty.constructors.len() <= usize::from(u16::MAX)
        };
        let fits = types.len() < usize::from(u16::MAX);
        (fits && is_wrapper(ROOT) && types.iter().all(is_sound)).then_some(Description { types })
    }

    /// The FNV-1a hash of the text without its marks.
    pub(super) fn fingerprint(&self) -> u64 {
        crate::gibbon::symbols::hash(self.to_string().as_bytes())
    }

    /// The name of the whole value's type.
    pub(super) fn name(&self) -> String {
        match self.types[ROOT].only_field() {
            Some(Field::Type(id, _)) if self.types[id].is_tuple() => "a tuple".to_owned(),
            Some(Field::Type(id, _)) => format!("`{}`", self.types[id].name.escape_debug()),
            _ => "a scalar".to_owned(),
        }
    }

    pub(super) fn has_symbols(&self) -> bool {
        self.types.iter().any(|ty| ty.name == "Sym")
    }

    pub(super) fn is_recursive(&self, id: usize) -> bool {
        let mut is_reached = vec![false; self.types.len()];
        let mut due: Vec<usize> = self.types[id].mentions().collect();
        while let Some(next) = due.pop() {
            if !std::mem::replace(&mut is_reached[next], true) {
                due.extend(self.types[next].mentions());
            }
        }
        is_reached[id]
    }
}

impl Type {
    fn parse(line: &str) -> Option<Type> {
        let words: Vec<&str> = line.split(' ').collect();
        let (constructors, element) = match words[1..] {
            ["of", element] => (Vec::new(), Some(element.parse().ok()?)),
            ["="] => (Vec::new(), None),
            ["=", ref rest @ ..] => {
                let constructors = rest.split(|&word| word == "|").map(Constructor::parse);
                (constructors.collect::<Option<_>>()?, None)
            }
            _ => return None,
        };
        let name = words[0].to_owned();
        Some(Type {
            name,
            constructors,
            element,
        })
    }

    pub(super) fn is_tuple(&self) -> bool {
        self.name == "()"
    }

    /// The field of a type that has one constructor of one field.
    pub(super) fn only_field(&self) -> Option<Field> {
        match self.constructors.as_slice() {
            [Constructor { fields, .. }] if fields.len() == 1 => Some(fields[0]),
            _ => None,
        }
    }

    pub(super) fn mentions(&self) -> impl Iterator<Item = usize> {
        let fields = self
            .constructors
            .iter()
            .flat_map(|constructor| &constructor.fields);
        fields
            .filter_map(|field| field.type_id())
            .chain(self.element)
    }
}

impl Constructor {
    fn parse(words: &[&str]) -> Option<Constructor> {
        let (name, fields) = words.split_first()?;
        Some(Constructor {
            name: (*name).to_owned(),
            fields: fields
                .iter()
                .copied()
                .map(Field::parse)
                .collect::<Option<_>>()?,
        })
    }
}

impl Field {
    fn parse(word: &str) -> Option<Field> {
        let mark = match word.bytes().next()? {
            b'#' => Mark::Inline,
            b'*' => Mark::Pointer,
            b'=' => Mark::Head,
            _ => {
                return Some(Field::Scalar(
                    SCALARS.iter().find(|(name, _)| *name == word)?.1,
                ));
            }
        };
        Some(Field::Type(word[1..].parse().ok()?, mark))
    }

    pub(super) fn type_id(self) -> Option<usize> {
        match self {
            Field::Scalar(_) => None,
            Field::Type(id, _) => Some(id),
        }
    }
}

/// The text with `#` for every mark.
impl Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for ty in &self.types {
            match ty.element {
                Some(element) => write!(f, "{} of {element}", ty.name)?,
                None => write!(f, "{} =", ty.name)?,
            }
            for (number, constructor) in ty.constructors.iter().enumerate() {
                write!(
                    f,
                    "{} {}",
                    if number == 0 { "" } else { " |" },
                    constructor.name
                )?;
                constructor
                    .fields
                    .iter()
                    .try_for_each(|field| write!(f, " {field}"))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Field::Type(id, _) => write!(f, "#{id}"),
            Field::Scalar(scalar) => {
                let named = SCALARS.iter().find(|&&(_, known)| known == scalar);
                f.write_str(named.map_or("", |(name, _)| name))
            }
        }
    }
}

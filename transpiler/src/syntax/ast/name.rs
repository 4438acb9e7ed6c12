use std::fmt;

use crate::ir::{FileId, Span};

/// The spelling of a name, cheap to clone. Operators have no parentheses or backquotes.
pub type Text = smol_str::SmolStr;

/// An unqualified name: a binder, a type variable or a dotted module name.
#[derive(Clone, Debug)]
pub struct Ident {
    pub text: Text,
    pub span: Span,
}

/// A mention of something that is declared elsewhere.
#[derive(Clone, Debug)]
pub struct Name {
    pub qualifier: Qualifier,
    pub text: Text,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Qualifier {
    None,
    /// `M.name`, where `M` is a module or an alias in scope.
    Written(Text),
    /// Only in generated code: what the module in this file declares under the name, exported or
    /// not. The imports and local binders at the mention play no part.
    Exact(FileId),
    /// Only in generated code: what one of the library's `Base.*` modules declares under the name.
    Wired,
}

impl Name {
    /// A mention of the top-level entity that `binder` declares.
    pub fn exact(binder: &Ident, span: Span) -> Name {
        Name {
            qualifier: Qualifier::Exact(binder.span.file),
            text: binder.text.clone(),
            span,
        }
    }

    pub fn wired(text: &str, span: Span) -> Name {
        Name {
            qualifier: Qualifier::Wired,
            text: text.into(),
            span,
        }
    }

    /// Whether it is spelt as a constructor or type: `Just`, `:|`, or the list's `:`.
    pub fn is_constructor(&self) -> bool {
        self.text
            .starts_with(|first: char| first == ':' || first.is_uppercase())
    }
}

impl From<Ident> for Name {
    fn from(Ident { text, span }: Ident) -> Name {
        Name {
            qualifier: Qualifier::None,
            text,
            span,
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.qualifier {
            Qualifier::Written(module) => write!(f, "{module}.{}", self.text),
            Qualifier::None | Qualifier::Exact(_) | Qualifier::Wired => f.write_str(&self.text),
        }
    }
}

/// Whether a name is made of symbols rather than letters.
pub fn is_operator(text: &str) -> bool {
    !text.starts_with(|first: char| first == '_' || first.is_alphabetic())
}

use super::{Comment, Decl, Ident, Name, Text};
use crate::ir::Span;

#[derive(Clone, Debug)]
pub struct Module {
    /// `Main` if there is no header.
    pub name: Ident,
    pub has_header: bool,
    pub comment: Comment,
    /// The names in `LANGUAGE` pragmas.
    pub extensions: Vec<Ident>,
    pub exports: Option<Vec<Export>>,
    pub imports: Vec<Import>,
    pub decls: Vec<Decl>,
    /// Only from the Gibbon dialect: the patterns that stood under an `Ur`, which is erased.
    pub unrestricted: Vec<Span>,
}

impl Module {
    pub fn has_extension(&self, name: &str) -> bool {
        self.extensions
            .iter()
            .any(|extension| extension.text == name)
    }
}

#[derive(Clone, Debug)]
pub enum Export {
    Entity(Entity),
    Module(Ident),
}

/// An entry of an import or export list.
#[derive(Clone, Debug)]
pub enum Entity {
    Value(Name),
    /// A type or a class. A bare `T` has no members listed; under `hiding` it may be a constructor.
    Type(Name, Members),
}

#[derive(Clone, Debug)]
pub enum Members {
    /// `T(..)`
    All,
    Listed(Vec<Ident>),
}

#[derive(Clone, Debug)]
pub struct Import {
    pub module: Ident,
    pub qualified: bool,
    pub alias: Option<Text>,
    pub filter: ImportFilter,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ImportFilter {
    Everything,
    Only(Vec<Entity>),
    Hiding(Vec<Entity>),
}

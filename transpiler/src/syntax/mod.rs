//! Haskell text to a syntax tree. Nothing outside this folder knows of tree-sitter.
//!
//! The grammar reads every GHC extension at once, and so misreads plain Haskell such as `f.g`,
//! `[x|x<-xs]` or a function named `pattern`. It is therefore given only the program's shape:
//! [`lex`] finds the tokens, [`layout`] the blocks, [`outline`] writes a harmless stand-in for each
//! token, [`tree`] parses that, and [`convert`] builds the [`ast`] from the tree and the true tokens.

mod advice;
pub mod ast;
mod convert;
mod depth;
mod error;
mod layout;
mod lex;
mod outline;
#[cfg(test)]
mod tests;
mod tree;
mod unsupported;

pub(crate) use error::SyntaxError;
pub(crate) use lex::extensions;
pub(crate) use unsupported::blame_extensions;

use crate::source::Prepared;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Haskell,
    Gibbon,
}

/// Who wrote a module, and in what.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Provenance {
    pub language: Language,
    pub in_library: bool,
}

pub(crate) fn parse(
    text: &Prepared,
    provenance: Provenance,
) -> Result<ast::Module, Vec<SyntaxError>> {
    let extensions = match provenance.language {
        Language::Haskell => extensions(text),
        Language::Gibbon => Vec::new(),
    };
    unsupported::refuse_extensions(&extensions)?;
    let lexed = lex::lex(text).map_err(|error| vec![error])?;
    let items = layout::items(&lexed.tokens).map_err(|error| vec![error])?;
    let within_depth = |item| depth::check(&lexed.tokens, item);
    items
        .iter()
        .try_for_each(within_depth)
        .map_err(|error| vec![error])?;
    let tree = tree::parse(&lexed.tokens, &items)?;
    convert::module(&tree, &lexed, extensions, provenance)
}

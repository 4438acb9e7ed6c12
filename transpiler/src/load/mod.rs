//! Finds, reads and parses a root module and all that it imports.

use std::path::PathBuf;

use index_vec::IndexVec;

use crate::ir::FileId;
use crate::syntax::ast;

index_vec::define_index_type! {
    /// A loaded module.
    pub struct ModuleId = u32;
}

/// A root module and everything that it needs.
#[derive(Debug)]
pub struct Modules {
    /// Each comes after all that it imports, so the root is last.
    pub modules: IndexVec<ModuleId, LoadedModule>,
}

#[derive(Debug)]
pub struct LoadedModule {
    pub ast: ast::Module,
    /// The module that each of `ast.imports` names. An implicit `import Prelude` has been added.
    pub imports: Vec<ModuleId>,
    pub language: Language,
    pub in_library: bool,
    pub file: FileId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Haskell,
    Gibbon,
}

/// Folders in which imports are sought, after the root's own.
pub type SearchPath = [PathBuf];

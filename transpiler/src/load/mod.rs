//! Finds, reads and parses a root module and all that it imports.

mod error;
mod file;
pub(crate) mod library;
mod locate;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::ir::FileId;
use crate::source::{self, SourceMap};
pub use crate::syntax::Language;
use crate::syntax::ast;
use error::LoadError;
use locate::{Location, Locator};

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

/// Imports are sought beside the root, then in the folders of `search`, then in the library.
pub(crate) fn load(
    root: &Path,
    search: &[PathBuf],
    sources: &mut SourceMap,
) -> Result<Modules, Vec<Diagnostic>> {
    let text = source::read(root).map_err(|cause| {
        vec![
            LoadError::UnreadableRoot {
                path: root.to_owned(),
                cause,
            }
            .into(),
        ]
    })?;
    let file = sources.add(root.display().to_string(), Some(root.to_owned()), text);
    load_from(file, search, sources)
}

/// Loads a root module that is in no folder, and so imports only from the library.
pub(crate) fn load_text(
    name: &str,
    text: &str,
    sources: &mut SourceMap,
) -> Result<Modules, Vec<Diagnostic>> {
    let file = sources.add(name.to_owned(), None, text.to_owned());
    load_from(file, &[], sources)
}

fn load_from(
    file: FileId,
    search: &[PathBuf],
    sources: &mut SourceMap,
) -> Result<Modules, Vec<Diagnostic>> {
    let root = file::parse_root(file, sources)?;
    let path = sources.file(file).path();
    let identity = path.map(|path| Location::Disk(path.to_owned()).identity());
    let mut loader = Loader {
        locator: Locator::new(path, &root.ast.name.text, search),
        states: identity
            .into_iter()
            .map(|root| (root, State::Loading { depth: 0 }))
            .collect(),
        sources,
        modules: IndexVec::new(),
        trail: Vec::new(),
        errors: Vec::new(),
    };
    // Desugared syntax needs the library's base even where the Prelude is not imported.
    loader.require(library::PRELUDE, &root);
    loader.add(root);
    match loader.errors.is_empty() {
        true => Ok(Modules {
            modules: loader.modules,
        }),
        false => Err(loader.errors),
    }
}

struct Loader<'a> {
    locator: Locator,
    sources: &'a mut SourceMap,
    modules: IndexVec<ModuleId, LoadedModule>,
    states: FxHashMap<Location, State>,
    /// The names of the modules whose imports are being loaded, from the root down.
    trail: Vec<ast::Text>,
    errors: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
enum State {
    /// It is at this index in the trail.
    Loading {
        depth: usize,
    },
    Loaded(ModuleId),
    /// The reason has been reported.
    Failed,
}

impl Loader<'_> {
    /// Adds a parsed module after all that it imports.
    fn add(&mut self, mut module: LoadedModule) -> ModuleId {
        self.trail.push(module.ast.name.text.clone());
        if module.language == Language::Gibbon {
            self.require(library::GIBBON_BUILTIN, &module);
        }
        add_implicit_prelude(&mut module.ast);
        module.imports = module
            .ast
            .imports
            .iter()
            .filter_map(|import| self.import(&import.module, &module))
            .collect();
        self.trail.pop();
        self.modules.push(module)
    }

    /// Loads a library module that `module` needs without importing it.
    fn require(&mut self, name: &str, module: &LoadedModule) {
        self.import(
            &ast::Ident {
                text: name.into(),
                span: module.ast.name.span,
            },
            module,
        );
    }

    fn import(&mut self, name: &ast::Ident, importer: &LoadedModule) -> Option<ModuleId> {
        let importer_path = self.sources.file(importer.file).path();
        let location = self
            .locator
            .locate(name, importer_path, importer.language)
            .map_err(|error| self.errors.push(error.into()))
            .ok()?;
        let identity = location.identity();
        match self.states.get(&identity) {
            Some(&State::Loaded(id)) => return Some(id),
            Some(State::Failed) => return None,
            Some(&State::Loading { depth }) => {
                self.errors.push(
                    LoadError::Cycle {
                        import: name.clone(),
                        trail: self.trail[depth..].to_vec(),
                    }
                    .into(),
                );
                return None;
            }
            None => {}
        }
        self.states.insert(
            identity.clone(),
            State::Loading {
                depth: self.trail.len(),
            },
        );
        let parsed = file::parse_import(&location, name, importer.language, self.sources);
        let id = parsed
            .map_err(|errors| self.errors.extend(errors))
            .ok()
            .map(|module| self.add(module));
        self.states
            .insert(identity, id.map_or(State::Failed, State::Loaded));
        id
    }
}

fn add_implicit_prelude(module: &mut ast::Module) {
    if module.has_extension("NoImplicitPrelude")
        || module
            .imports
            .iter()
            .any(|import| import.module.text == library::PRELUDE)
    {
        return;
    }
    let span = module.name.span;
    module.imports.push(ast::Import {
        module: ast::Ident {
            text: library::PRELUDE.into(),
            span,
        },
        qualified: false,
        alias: None,
        filter: ast::ImportFilter::Everything,
        span,
    });
}

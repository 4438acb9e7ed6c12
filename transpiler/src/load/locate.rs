//! From a module's name to its file.

use std::path::{Path, PathBuf};

use super::{Language, LoadError, library};
use crate::syntax::ast::{Ident, Text};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Location {
    Library(Text),
    Disk(PathBuf),
}

impl Location {
    /// The same for every route to one file.
    pub(super) fn identity(&self) -> Location {
        match self {
            Location::Disk(path) => {
                Location::Disk(path.canonicalize().unwrap_or_else(|_| path.clone()))
            }
            Location::Library(_) => self.clone(),
        }
    }
}

pub(super) struct Locator {
    folders: Vec<PathBuf>,
}

impl Locator {
    pub(super) fn new(root: Option<&Path>, root_module: &str, search: &[PathBuf]) -> Locator {
        let beside = root.and_then(Path::parent).map(Path::to_owned);
        let above = beside
            .as_deref()
            .and_then(|folder| hierarchy_root(folder, root_module));
        Locator {
            folders: above
                .into_iter()
                .chain(beside)
                .chain(search.iter().cloned())
                .collect(),
        }
    }

    /// `importer` has no path if it is in the library.
    pub(super) fn locate(
        &self,
        name: &Ident,
        importer: Option<&Path>,
        language: Language,
    ) -> Result<Location, LoadError> {
        let module = name.text.as_str();
        let embedded = library::text(module).map(|_| Location::Library(name.text.clone()));
        if let Some(embedded) = embedded
            .clone()
            .filter(|_| importer.is_none() || library::overrides_files(module))
        {
            return Ok(embedded);
        }
        let beside_importer = importer
            .and_then(Path::parent)
            .filter(|_| language == Language::Gibbon);
        let folders = beside_importer
            .into_iter()
            .chain(self.folders.iter().map(PathBuf::as_path));
        let mut sought: Vec<PathBuf> = folders
            .map(|folder| folder.join(library::file_name(module)))
            .collect();
        sought.dedup();
        let mut candidates = sought
            .iter()
            .flat_map(|path| [path.clone(), path.with_extension("lhs")]);
        let on_disk = candidates.find(|path| path.is_file()).map(Location::Disk);
        on_disk.or(embedded).ok_or_else(|| LoadError::Missing {
            import: name.clone(),
            sought,
        })
    }
}

/// For the module `A.B.C` in the folder `top/A/B`, the folder `top`.
fn hierarchy_root(folder: &Path, module: &str) -> Option<PathBuf> {
    let parents: PathBuf = module.rsplit_once('.')?.0.split('.').collect();
    let folder = match folder.ends_with(&parents) {
        true => folder.to_owned(),
        false => Path::new(".")
            .join(folder)
            .canonicalize()
            .ok()
            .filter(|whole| whole.ends_with(&parents))?,
    };
    folder
        .ancestors()
        .nth(parents.iter().count())
        .map(Path::to_owned)
}

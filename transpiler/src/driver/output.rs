use super::{Error, Report};
use crate::package::{Cache, Folder, Package};
use std::path::{Path, PathBuf};

/// Generated Rust, not yet written anywhere.
#[derive(Debug)]
pub struct Crate {
    pub(crate) package: Package,
    pub(super) runtime: Option<String>,
    pub(crate) report: Report,
}

impl Crate {
    /// The name of the Cargo package.
    pub fn name(&self) -> &str {
        self.package.name.as_str()
    }

    /// The compiler's warnings, each drawn over its source lines.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.report.rendered(false)
    }

    /// Writes the crate, touching only the files that differ.
    ///
    /// # Errors
    /// If a file that Siamang did not generate is in the way, in which case nothing is written,
    /// or if the folder cannot be written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.files().write(folder.as_ref())?)
    }

    /// The files that [`Self::write`] would create, change or delete.
    ///
    /// # Errors
    /// If the folder cannot be read.
    pub fn stale_files(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        Ok(self.files().differences(folder.as_ref())?)
    }

    /// Builds an optimised executable with Cargo, in the user's cache.
    ///
    /// # Errors
    /// If this is a library, Cargo is missing or fails, or someone else's file is in the way.
    pub fn build(&self, executable: impl AsRef<Path>) -> Result<(), Error> {
        Ok(Cache::of_user()?.build(&self.package, executable.as_ref())?)
    }

    fn files(&self) -> Folder {
        match &self.runtime {
            Some(path) => self.package.member(path),
            None => self.package.standalone(),
        }
    }
}

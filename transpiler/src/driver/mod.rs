//! The library's public face: a [`Config`] goes in, and a [`Crate`] or an [`Error`] comes out.

mod build_script;
mod error;
mod output;
mod pipeline;

pub use error::Error;
pub(crate) use error::Report;
pub use output::Crate;
pub(crate) use pipeline::{Pipeline, Refused, Stage};

use crate::package::CrateName;
use std::path::PathBuf;

/// Which Haskell to transpile, and how.
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    source: PathBuf,
    search: Vec<PathBuf>,
    parallel: Parallel,
    deny_warnings: bool,
    name: CrateName,
    runtime: Option<String>,
}

/// Where a program may fork tasks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parallel {
    /// Where the source says so, and at independent pure recursive calls.
    #[default]
    Auto,
    /// Only where the source says so.
    Annotated,
    /// Nowhere.
    Off,
}

impl Config {
    /// Starts from the root module's file.
    pub fn new(source: impl Into<PathBuf>) -> Self {
        let source = source.into();
        Self {
            name: CrateName::of_file(&source),
            source,
            search: Vec::new(),
            parallel: Parallel::default(),
            deny_warnings: false,
            runtime: None,
        }
    }

    /// Adds a folder in which to look for imported modules.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.search.push(folder.into());
        self
    }

    /// Chooses where tasks may fork.
    pub fn parallel(mut self, parallel: Parallel) -> Self {
        self.parallel = parallel;
        self
    }

    /// Refuses a program that has warnings.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.deny_warnings = deny;
        self
    }

    /// Names the crate, which is otherwise named after the source file.
    pub fn name(mut self, name: &str) -> Self {
        self.name = CrateName::new(name);
        self
    }

    /// Makes the crate a member of a surrounding workspace, with no copy of the runtime.
    /// `path` leads from the crate's folder to `siamang-rt`.
    pub fn shared_runtime(mut self, path: impl Into<String>) -> Self {
        self.runtime = Some(path.into());
        self
    }

    /// Transpiles the program in memory.
    ///
    /// # Errors
    /// The diagnostics, if a file cannot be read or the program is refused.
    pub fn transpile(&self) -> Result<Crate, Error> {
        let (package, report) = Pipeline::run(self, |pipeline| pipeline.package())?;
        Ok(Crate {
            package,
            runtime: self.runtime.clone(),
            report,
        })
    }
}

//! Turns the back end's Rust into something Cargo builds: a crate on disk or an executable.

mod cache;
mod error;
mod folder;
mod manifest;
mod module;
mod name;
mod runtime;

pub(crate) use cache::Cache;
pub(crate) use error::{Error, IoContext};
pub(crate) use folder::Folder;
pub(crate) use name::CrateName;

use manifest::Runtime;

/// A host's `cargo fmt --all` reaches its path dependencies, and has settings of its own.
const RUSTFMT: &str = "\
# Formatting these files would make `siamang transpile --check` fail.
disable_all_formatting = true
";

/// One transpiled program or library.
#[derive(Clone, Debug)]
pub(crate) struct Package {
    pub name: CrateName,
    /// Paths below the crate's root, such as `src/main.rs`, and their text.
    pub sources: Vec<(String, String)>,
    pub runtime_features: Vec<&'static str>,
}

impl Package {
    pub fn is_executable(&self) -> bool {
        self.sources.iter().any(|(path, _)| path == "src/main.rs")
    }

    /// The crate with its own copy of the runtime.
    pub fn standalone(&self) -> Folder {
        // Cargo's lock file cannot hold two path packages of one name, and a program may vendor two crates.
        let package = format!("{}-rt", self.name);
        let runtime = Runtime {
            package: &package,
            path: "runtime",
        };
        let mut manifest = manifest::package(self, &runtime);
        // A library joins its host's workspace, which a root of its own would forbid.
        if self.is_executable() {
            manifest += manifest::WORKSPACE;
        }
        let mut folder = self.with_manifest(&manifest);
        runtime::add_to(&mut folder, &runtime);
        folder
    }

    /// The crate as one of many in a workspace, which share the `siamang-rt` at `runtime_path`.
    pub fn member(&self, runtime_path: &str) -> Folder {
        let runtime = Runtime {
            package: runtime::NAME,
            path: runtime_path,
        };
        self.with_manifest(&manifest::package(self, &runtime))
    }

    fn with_manifest(&self, manifest: &str) -> Folder {
        let mut folder = Folder::default();
        folder.add("Cargo.toml", manifest);
        folder.add("rustfmt.toml", RUSTFMT);
        for (path, text) in &self.sources {
            folder.add(path, text);
        }
        folder
    }
}

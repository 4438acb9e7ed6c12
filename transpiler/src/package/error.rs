use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("cannot {action} {}: {source}", path.display())]
    Io {
        action: &'static str,
        path: PathBuf,
        source: io::Error,
    },
    #[error(
        "{} is in the way, and Siamang did not generate it; move it or choose another place",
        .0.display()
    )]
    NotOurs(PathBuf),
    #[error(
        "cannot find `cargo`, which builds the generated Rust; install Rust from https://rustup.rs \
         (`siamang check` and `siamang transpile` work without it)"
    )]
    CargoMissing,
    #[error("cargo could not build the generated Rust:\n{0}")]
    CargoFailed(String),
    #[error("there is no cache folder to build in; name one in SIAMANG_CACHE_DIR")]
    NoCache,
    #[error(
        "this module has no `main` or `gibbon_main`, so it is a library; \
         `siamang transpile --out DIR` makes a crate of it"
    )]
    NotExecutable,
}

/// Adds what was being done, and to which file, to an I/O error.
pub(crate) trait IoContext<T> {
    fn doing(self, action: &'static str, path: &Path) -> Result<T, Error>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn doing(self, action: &'static str, path: &Path) -> Result<T, Error> {
        self.map_err(|source| Error::Io {
            action,
            path: path.to_owned(),
            source,
        })
    }
}

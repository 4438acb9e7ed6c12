//! A scratch folder in which to use `siamang` as a person would.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

pub struct Project(tempfile::TempDir);

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

impl Project {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Runs here, with `siamang` on the path. Builds stay offline and share their dependencies.
    pub fn command(&self, program: &str) -> Command {
        let siamang = Path::new(env!("CARGO_BIN_EXE_siamang")).parent().unwrap();
        let path = env::var_os("PATH").unwrap_or_default();
        let path = std::iter::once(siamang.to_owned()).chain(env::split_paths(&path));
        let built = Path::new(env!("CARGO_TARGET_TMPDIR"));
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env("PATH", env::join_paths(path).unwrap())
            .env("SIAMANG_CACHE_DIR", built.join("cache"))
            .env("CARGO_TARGET_DIR", built.join("hosts"))
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_NET_OFFLINE", "true")
            .env_remove("CLICOLOR_FORCE");
        command
    }
}

/// The exit code, and standard output followed by standard error.
pub fn outcome(command: &mut Command) -> (Option<i32>, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    (
        status.code(),
        String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned(),
    )
}

#[track_caller]
pub fn success(command: &mut Command) -> String {
    let (code, text) = outcome(command);
    assert_eq!(code, Some(0), "{command:?}\n{text}");
    text
}

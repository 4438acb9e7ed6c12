//! Builds executables in one Cargo workspace that keeps rayon and the runtime compiled.

use super::folder::staging_in;
use super::manifest::{self, Runtime};
use super::{CrateName, Error, IoContext, Package, runtime};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, path};

/// Every executable holds these bytes, so that a later build knows that it may replace it.
const SIGNATURE: &str = "Built by Siamang.";

pub(crate) struct Cache {
    root: PathBuf,
}

impl Cache {
    pub fn of_user() -> Result<Self, Error> {
        let chosen = env::var_os("SIAMANG_CACHE_DIR").filter(|root| !root.is_empty());
        let root = chosen.map(PathBuf::from);
        let root = root.or_else(|| Some(dirs::cache_dir()?.join("siamang")));
        let root = root.ok_or(Error::NoCache)?;
        let root = path::absolute(&root).doing("find", &root)?;
        Ok(Self { root })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Whether the next build must compile the runtime first.
    pub fn is_cold(&self) -> bool {
        !self.workspace().join(runtime_folder()).exists()
    }

    /// A scratch folder on a file system that lets programs run, as `/tmp` may not.
    pub fn scratch(&self) -> Result<tempfile::TempDir, Error> {
        staging_in(&self.root)
    }

    pub fn build(&self, package: &Package, executable: &Path) -> Result<(), Error> {
        if !package.is_executable() {
            return Err(Error::NotExecutable);
        }
        if !may_replace(executable)? {
            return Err(Error::NotOurs(executable.to_owned()));
        }
        let _lock = self.lock()?;
        self.write_workspace(package)?;
        install(&self.compile()?, executable)
    }

    fn workspace(&self) -> PathBuf {
        self.root.join("workspace")
    }

    /// Builds take turns, as Cargo would make them anyway.
    fn lock(&self) -> Result<File, Error> {
        fs::create_dir_all(&self.root).doing("create the cache", &self.root)?;
        let path = self.root.join("lock");
        let file = File::options().create(true).append(true).open(&path);
        let file = file.doing("open", &path)?;
        file.lock().doing("lock", &path)?;
        Ok(file)
    }

    fn write_workspace(&self, package: &Package) -> Result<(), Error> {
        // With one name for every program, each overwrites the last and the cache does not grow.
        let mut program = package.clone();
        program.name = CrateName::new("program");
        for (path, text) in &mut program.sources {
            if path == "src/main.rs" {
                let length = SIGNATURE.len();
                *text += &format!("#[used]\nstatic BUILT_BY: [u8; {length}] = *b{SIGNATURE:?};\n");
            }
        }
        let runtime = Runtime {
            package: runtime::NAME,
            path: &runtime_folder(),
        };
        // The runtime is no part of the listing, so it outlasts builds by other versions of Siamang.
        let mut shared = super::Folder::default();
        runtime::add_to(&mut shared, &runtime);
        shared.update(&self.workspace())?;
        let manifest = manifest::package(&program, &runtime) + manifest::WORKSPACE;
        program.with_manifest(&manifest).write(&self.workspace())
    }

    /// Returns the path of the executable.
    fn compile(&self) -> Result<PathBuf, Error> {
        // The crates are on disk if this machine built Siamang, so the network is the second resort.
        let mut output = self.cargo_build(&["--offline"])?;
        if !output.status.success() && !stderr(&output).contains("could not compile") {
            output = self.cargo_build(&[])?;
        }
        let messages = String::from_utf8_lossy(&output.stdout);
        let executable = messages.lines().rev().find_map(|line| {
            let message: serde_json::Value = serde_json::from_str(line).ok()?;
            message["executable"].as_str().map(PathBuf::from)
        });
        executable
            .filter(|_| output.status.success())
            .ok_or_else(|| Error::CargoFailed(stderr(&output)))
    }

    fn cargo_build(&self, flags: &[&str]) -> Result<Output, Error> {
        let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
        let target = self.root.join("target");
        let output = Command::new(&cargo)
            .args(["build", "--release", "--quiet"])
            .arg("--message-format=json-render-diagnostics")
            .args(flags)
            .env("CARGO_TARGET_DIR", &target)
            .env("CARGO_BUILD_BUILD_DIR", &target)
            .current_dir(self.workspace())
            .stdin(Stdio::null())
            .output();
        match output {
            Err(error) if error.kind() == ErrorKind::NotFound => Err(Error::CargoMissing),
            output => output.doing("run", cargo.as_ref()),
        }
    }
}

fn runtime_folder() -> String {
    format!("runtime-{:016x}", runtime::fingerprint())
}

fn stderr(output: &Output) -> String {
    let text = String::from_utf8_lossy(&output.stderr);
    text.trim_end().to_owned()
}

/// True of nothing, of an empty placeholder and of an executable that we built.
fn may_replace(path: &Path) -> Result<bool, Error> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(true),
        Ok(metadata) if !metadata.is_file() => return Ok(false),
        _ => {}
    }
    let bytes = fs::read(path).doing("read", path)?;
    // No executable is valid UTF-8, and text that merely quotes the signature is not ours.
    let is_signed = || String::from_utf8_lossy(&bytes).contains(SIGNATURE);
    Ok(bytes.is_empty() || str::from_utf8(&bytes).is_err() && is_signed())
}

fn install(built: &Path, executable: &Path) -> Result<(), Error> {
    let executable = path::absolute(executable).doing("find", executable)?;
    let staging = staging_in(executable.parent().unwrap_or(&executable))?;
    let staged = staging.path().join("executable");
    fs::copy(built, &staged).doing("write", &executable)?;
    fs::rename(&staged, &executable).doing("write", &executable)
}

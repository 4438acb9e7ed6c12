//! Compiles the benchmarks and their peers into `target/bench/`, where what has not changed stays built.

use super::suite::{Benchmark, Build, Group, benches};
use crate::root;
use anyhow::{Context, Result, anyhow, ensure};
use indicatif::ProgressBar;
use siamang::{Config, Parallel};
use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The profile of `siamang build`.
const WORKSPACE: &str = r#"[workspace]
members = ["crates/*"]
resolver = "3"

[profile.release]
opt-level = 3
codegen-units = 1
"#;

/// GHC's default nursery of 1 MB would spend most of its time collecting.
const NURSERY: &str = "-with-rtsopts=-A32m";

/// Why there is no executable.
#[derive(Clone)]
pub enum Missing {
    /// The peer's compiler or libraries are not installed.
    Skipped,
    Failed(String),
}

/// Compiles each program once in each way, however many benchmarks use it.
#[derive(Default)]
pub struct Builder {
    built: BTreeMap<(String, Build), Result<PathBuf, Missing>>,
}

pub fn folder() -> PathBuf {
    root().join("target/bench")
}

impl Builder {
    pub fn executable(
        &mut self,
        benchmark: &Benchmark,
        build: Build,
        progress: &ProgressBar,
    ) -> Result<PathBuf, Missing> {
        let entry = self.built.entry((benchmark.program.clone(), build));
        let built = entry.or_insert_with(|| {
            progress.set_message(format!("building {} ({})", benchmark.program, build.name()));
            if !is_installed(build, benchmark) {
                return Err(Missing::Skipped);
            }
            let built = match build {
                Build::C => c(benchmark),
                Build::Ghc => ghc(benchmark),
                Build::Rust => rust(benchmark),
                _ => siamang(benchmark, build),
            };
            built.map_err(|error| Missing::Failed(format!("{error:#}")))
        });
        built.clone()
    }
}

fn is_installed(build: Build, benchmark: &Benchmark) -> bool {
    let works = |program, args: &[&str]| run(Command::new(program).args(args)).is_ok();
    match build {
        Build::C => works("gcc", &["--version"]),
        Build::Ghc if benchmark.group == Group::Ordinary => works("ghc", &["--version"]),
        Build::Ghc => ["vector", "monad-par"]
            .iter()
            .all(|package| works("ghc-pkg", &["latest", package])),
        _ => true,
    }
}

/// The folder of the module that keeps or deletes the cut-offs.
fn tuning(build: Build) -> PathBuf {
    benches().join(match build {
        Build::Automatic | Build::RegionPerFork => "cut-offs/deleted",
        _ => "cut-offs/kept",
    })
}

pub fn config(benchmark: &Benchmark, build: Build) -> Config {
    Config::new(benchmark.source())
        .name(&format!("{} {}", benchmark.program, build.name()))
        .include(tuning(build))
        .parallel(match build {
            Build::Sequential => Parallel::Off,
            Build::Automatic => Parallel::Auto,
            _ => Parallel::Annotated,
        })
}

fn siamang(benchmark: &Benchmark, build: Build) -> Result<PathBuf> {
    let workspace = folder().join("siamang");
    let config = config(benchmark, build).shared_runtime("../../../../../runtime-crate");
    let generated = std::panic::catch_unwind(|| config.transpile());
    let generated = generated.map_err(|_| anyhow!("the compiler panicked"))??;
    generated.write(workspace.join("crates").join(generated.name()))?;
    fs::write(workspace.join("Cargo.toml"), WORKSPACE)?;
    fs::copy(root().join("Cargo.lock"), workspace.join("Cargo.lock"))?;
    let mut args = vec!["--package", generated.name()];
    if build == Build::RegionPerFork {
        args.push("--features=siamang-rt/region-per-fork");
    }
    cargo(&workspace, &args, generated.name())
}

fn rust(benchmark: &Benchmark) -> Result<PathBuf> {
    let name = &benchmark.program;
    cargo(&benches().join("peers/rust"), &["--bin", name], name)
}

fn cargo(workspace: &Path, args: &[&str], name: &str) -> Result<PathBuf> {
    let target = folder().join("cargo");
    run(Command::new(env!("CARGO"))
        .args(["build", "--release", "--quiet"])
        .args(args)
        .env("CARGO_TARGET_DIR", &target)
        .current_dir(workspace))?;
    Ok(target.join(format!("release/{name}{EXE_SUFFIX}")))
}

/// Programs in ordinary Haskell are their own peers. Those in Gibbon's dialect have one of the same name.
fn ghc(benchmark: &Benchmark) -> Result<PathBuf> {
    let objects = folder().join("ghc").join(&benchmark.program);
    let executable = objects.join(format!("main{EXE_SUFFIX}"));
    let peers = benches().join("peers/ghc");
    let peer = peers.join(format!("{}.hs", benchmark.program));
    let mut ghc = Command::new("ghc");
    ghc.args(["-O2", "-XStrict", "-rtsopts", NURSERY]);
    if benchmark.group != Group::Ordinary {
        let imports = [peers, benches().join("programs"), tuning(Build::Ghc)];
        ghc.arg("-threaded");
        ghc.args(imports.map(|folder| format!("-i{}", folder.display())));
    }
    ghc.arg(if peer.exists() {
        peer
    } else {
        benchmark.source()
    });
    fs::create_dir_all(&objects)?;
    run(ghc
        .arg("-outputdir")
        .arg(objects)
        .arg("-o")
        .arg(&executable))?;
    Ok(executable)
}

fn c(benchmark: &Benchmark) -> Result<PathBuf> {
    let source = benches().join(format!("peers/c/{}.c", benchmark.program));
    let executable = folder().join(format!("{}-c{EXE_SUFFIX}", benchmark.program));
    fs::create_dir_all(folder())?;
    run(Command::new("gcc")
        .arg("-O3")
        .arg(source)
        .arg("-o")
        .arg(&executable))?;
    Ok(executable)
}

/// Gives what the command prints.
pub fn run(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command
        .output()
        .with_context(|| format!("cannot run {program}"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program} failed:\n{errors}");
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

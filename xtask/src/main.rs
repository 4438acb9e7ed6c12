//! The repository's chores: `cargo xtask --help` lists them.

mod bench;
mod fuzz;
mod showcase;

use clap::Parser;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Chores of the Siamang repository
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Transpile a program to generated/NAME, or with --out to a self-contained workspace
    Transpile(showcase::Transpile),
    /// Regenerate the showcase in generated/
    Bless,
    /// Time the benchmarks beside their peers in C, GHC and Rust
    Bench(bench::Bench),
    /// Compare random programs, compiled, with the Core interpreter
    Fuzz(fuzz::Fuzz),
    /// Run a program for `bench`, and print its time and memory
    #[command(hide = true)]
    Stopwatch {
        program: PathBuf,
        args: Vec<OsString>,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Transpile(task) => return task.run(),
        Task::Bless => showcase::bless(),
        Task::Bench(task) => task.run(),
        Task::Fuzz(task) => task.run(),
        Task::Stopwatch { program, args } => bench::stopwatch(&program, &args),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// The root of the repository.
fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask is a folder of the repository")
}

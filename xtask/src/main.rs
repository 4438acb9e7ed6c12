//! The repository's chores: `cargo xtask --help` lists them.

mod showcase;

use clap::Parser;
use std::path::Path;
use std::process::ExitCode;

/// Chores of the Siamang repository
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Transpile a program to generated/NAME, or with --out to a self-contained workspace
    Transpile(showcase::Transpile),
    /// Regenerate the showcase in generated/
    Bless,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Transpile(task) => return task.run(),
        Task::Bless => showcase::bless(),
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

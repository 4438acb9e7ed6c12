//! `generated/`: committed output, there to be read and to show what a change does to the Rust.

use crate::root;
use anyhow::{Context, Result};
use siamang::cli::{Input, write_or_check};
use siamang::{Config, Crate};
use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

const RUNTIME: &str = "../../runtime-crate";

#[derive(clap::Args)]
pub struct Transpile {
    #[command(flatten)]
    input: Input,
    /// Write a self-contained workspace here, runtime included
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write nothing, and exit with 1 if what is there differs
    #[arg(long, conflicts_with = "run")]
    check: bool,
    /// Build and run the program as well
    #[arg(long)]
    run: bool,
    /// The program's own arguments
    #[arg(last = true, requires = "run")]
    args: Vec<OsString>,
}

impl Transpile {
    pub fn run(&self) -> ExitCode {
        self.input.carry_out(|| {
            let config = match self.out {
                Some(_) => self.input.config(),
                None => self.input.config().shared_runtime(RUNTIME),
            };
            let generated = self.input.transpile(&config)?;
            let folder = self.out.clone().unwrap_or_else(|| folder_of(&generated));
            let code = write_or_check(&generated, &folder, self.check)?;
            if self.run {
                return self.input.run(&generated, &self.args);
            }
            Ok(code)
        })
    }
}

pub fn bless() -> Result<()> {
    for generated in crates()? {
        let folder = folder_of(&generated);
        for path in generated.stale_files(&folder)? {
            println!("{}", path.strip_prefix(root())?.display());
        }
        generated.write(folder)?;
    }
    Ok(())
}

fn folder_of(generated: &Crate) -> PathBuf {
    root().join("generated").join(generated.name())
}

fn crates() -> Result<Vec<Crate>> {
    let list = root().join("generated/sources.txt");
    let list = fs::read_to_string(&list).with_context(|| list.display().to_string())?;
    let sources = list.lines().filter(|line| !line.starts_with('#'));
    let configs = sources.map(|source| Config::new(root().join(source)).shared_runtime(RUNTIME));
    configs.map(|config| Ok(config.transpile()?)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_showcase_is_fresh() -> Result<()> {
        let mut stale = Vec::new();
        for generated in crates()? {
            stale.extend(generated.stale_files(folder_of(&generated))?);
        }
        assert!(stale.is_empty(), "run `cargo xtask bless`: {stale:#?}");
        Ok(())
    }
}

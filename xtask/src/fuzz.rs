//! A long run of the test that compiles random programs.

use anyhow::ensure;
use std::process::Command;

#[derive(clap::Args)]
pub struct Fuzz {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// How many programs to try
    #[arg(long, default_value_t = 5000)]
    count: u64,
    /// What to compare with the Core interpreter
    #[arg(
        long,
        value_delimiter = ',',
        value_parser = ["optimised", "compiled"],
        default_value = "compiled"
    )]
    checks: Vec<String>,
}

impl Fuzz {
    pub fn run(&self) -> anyhow::Result<()> {
        let status = Command::new(env!("CARGO"))
            .args([
                "test",
                "--package=siamang",
                "--test=random",
                "--",
                "--nocapture",
                "agree",
            ])
            .current_dir(crate::root())
            .env(
                "SIAMANG_SEEDS",
                format!("{}..{}", self.first, self.first + self.count),
            )
            .env("SIAMANG_CHECKS", self.checks.join(","))
            .status()?;
        ensure!(status.success(), "some programs went wrong");
        Ok(())
    }
}

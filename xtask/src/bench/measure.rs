//! Runs one executable once.

use super::suite::{Benchmark, Build, Group};
use anyhow::{Context, Result, ensure};
use serde::Serialize;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use wait4::{ResUse, Wait4};

const TIMING: &str = "SELFTIMED:";
const ELAPSED: &str = "elapsed seconds:";
const CPU: &str = "cpu seconds:";
const PEAK: &str = "peak resident bytes:";

#[derive(Serialize)]
pub struct Sample {
    /// What the program timed, or for an ordinary program the whole process.
    pub seconds: f64,
    /// User and system time of the whole process.
    pub cpu_seconds: f64,
    pub peak_megabytes: f64,
    pub extra_regions: Option<f64>,
    pub steals: Option<f64>,
    /// Its output, less the timing.
    #[serde(skip)]
    pub result: String,
}

/// Runs in `scratch`, where the program may keep its input file.
pub fn sample(
    benchmark: &Benchmark,
    executable: &Path,
    (build, threads): (Build, usize),
    scratch: &Path,
) -> Result<Sample> {
    let mut command = Command::new(std::env::current_exe()?);
    command
        .arg("stopwatch")
        .arg("--")
        .arg(executable)
        .args(&benchmark.args)
        .current_dir(scratch);
    command
        .env("RAYON_NUM_THREADS", threads.to_string())
        .env("SIAMANG_STATS", "1");
    if build == Build::Ghc && threads > 1 {
        command.env("GHCRTS", format!("-N{threads}"));
    }
    let output = command.output()?;
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success(), "{stderr}");
    let seconds = match benchmark.group {
        Group::Ordinary => figure(&stderr, ELAPSED),
        _ => figure(&stdout, TIMING),
    };
    Ok(Sample {
        seconds: seconds.context("it printed no time")?,
        cpu_seconds: figure(&stderr, CPU).context("there is no CPU time")?,
        peak_megabytes: figure(&stderr, PEAK).context("there is no peak memory")? / 1e6,
        extra_regions: figure(&stderr, "extra regions:"),
        steals: figure(&stderr, "steals:"),
        result: result(&stdout),
    })
}

/// Runs a program and prints what it used. A child's peak memory starts from its parent's,
/// so the parent must be a fresh process and not the one that has transpiled.
pub fn stopwatch(program: &Path, args: &[OsString]) -> Result<()> {
    let start = Instant::now();
    let ResUse { status, rusage } = Command::new(program).args(args).spawn()?.wait4()?;
    ensure!(status.success(), "{status}");
    eprintln!("{ELAPSED} {}", start.elapsed().as_secs_f64());
    eprintln!("{CPU} {}", (rusage.utime + rusage.stime).as_secs_f64());
    eprintln!("{PEAK} {}", rusage.maxrss);
    Ok(())
}

fn figure(text: &str, label: &str) -> Option<f64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.trim().parse().ok()
}

fn result(stdout: &str) -> String {
    let is_timing = |line: &str| line.starts_with(TIMING) || line.starts_with("SIZE:");
    let lines = stdout.lines().filter(|line| !is_timing(line));
    lines.collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_timing_is_no_part_of_the_result() {
        let gibbon = "SIZE: 9\nSELFTIMED: 1.250000e-03\n34\n";
        assert_eq!(figure(gibbon, TIMING), Some(0.00125));
        assert_eq!(result(gibbon), result("SELFTIMED: 2.0e-2\n34\n"));
        assert_ne!(result(gibbon), result("SELFTIMED: 2.0e-2\n35\n"));
    }
}

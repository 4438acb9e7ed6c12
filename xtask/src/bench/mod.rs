//! `cargo xtask bench`: builds the benchmarks and their peers, runs them in turn, and compares.

mod build;
mod chart;
mod measure;
mod results;
mod suite;
mod table;

pub use measure::stopwatch;

use anyhow::{Result, ensure};
use build::{Builder, Missing};
use indicatif::{ProgressBar, ProgressStyle};
use results::{Entry, Results, Row};
use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};
use suite::{Benchmark, Build, Group, Size};

#[derive(clap::Args)]
pub struct Bench {
    /// Run only those whose GROUP/NAME holds one of these words, such as `kernels` or `paper/coins`
    words: Vec<String>,
    /// The sizes of the paper's eleven
    #[arg(long, default_value = "quick")]
    size: Size,
    /// How many times to run each, for a median. With 0 they are only built
    #[arg(long, default_value_t = 5)]
    rounds: usize,
    /// The thread count to set beside one thread [default: every core]
    #[arg(long)]
    threads: Option<NonZero<usize>>,
    /// Where to write results.md, results.json and results.svg [default: target/bench]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// A run this short is repeated and the first ignored. A virtual machine's host takes back idle
/// memory, and whoever touches it next would pay for that.
const SHORT_SECONDS: f64 = 1.5;

/// An entry, and its executable unless it cannot run.
type Runner = (Entry, Option<PathBuf>);

impl Bench {
    pub fn run(&self) -> Result<()> {
        let mut benchmarks = suite::all(self.size)?;
        benchmarks.retain(|benchmark| {
            self.words.is_empty() || self.words.iter().any(|word| benchmark.id().contains(word))
        });
        ensure!(!benchmarks.is_empty(), "no benchmark matches");
        let threads = self
            .threads
            .map_or_else(thread::available_parallelism, Ok)?
            .get();

        let entrants: usize = benchmarks
            .iter()
            .map(|benchmark| benchmark.entrants(threads).len())
            .sum();
        let style = ProgressStyle::with_template("{elapsed:>4} {bar:30} {wide_msg}")?;
        let progress = ProgressBar::new((entrants * (1 + self.rounds)) as u64).with_style(style);
        let fields = build_all(&benchmarks, threads, &progress);
        let races = benchmarks.iter().zip(fields);
        let rows = races.map(|(benchmark, field)| self.race(benchmark, field, &progress));
        let results = Results {
            size: self.size,
            threads,
            machine: machine(),
            rows: rows.collect::<Result<_>>()?,
        };
        progress.finish_and_clear();

        if self.rounds > 0 {
            save(&results, &self.out.clone().unwrap_or_else(build::folder))?;
        }
        report_faults(&results)
    }

    /// Each round runs every entrant once, so that a slow spell of the machine falls on all alike.
    fn race(
        &self,
        benchmark: &Benchmark,
        mut field: Vec<Runner>,
        progress: &ProgressBar,
    ) -> Result<Row> {
        let scratch = tempfile::tempdir_in(build::folder())?;
        let mut agreed = None;
        if benchmark.group == Group::Ordinary {
            let recorded = fs::read_to_string(benchmark.source().with_extension("stdout"))?;
            agreed = Some(recorded.trim_end().to_owned());
        }
        for round in 0..self.rounds {
            for (entry, executable) in &mut field {
                progress.inc(1);
                progress.set_message(format!(
                    "{} ({}), round {}",
                    benchmark.id(),
                    entry.build.name(),
                    round + 1
                ));
                if let Some(path) = executable
                    && let Err(fault) =
                        take_turn(benchmark, entry, path, scratch.path(), &mut agreed)
                {
                    entry.fail(format!("{fault:#}"));
                    *executable = None;
                }
            }
        }
        Ok(Row {
            group: benchmark.group,
            name: benchmark.name.clone(),
            args: benchmark.args.clone(),
            entries: field.into_iter().map(|(entry, _)| entry).collect(),
        })
    }
}

fn build_all(benchmarks: &[Benchmark], threads: usize, progress: &ProgressBar) -> Vec<Vec<Runner>> {
    let mut builder = Builder::default();
    let mut skipped = BTreeSet::new();
    let mut runner = |benchmark, (build, threads): (Build, usize)| {
        let mut entry = Entry {
            build,
            threads,
            samples: Vec::new(),
            fault: None,
        };
        let built = builder.executable(benchmark, build, progress);
        progress.inc(1);
        match &built {
            Err(Missing::Failed(fault)) => entry.fail(fault.clone()),
            Err(Missing::Skipped) if skipped.insert(build) => {
                progress.suspend(|| {
                    eprintln!(
                        "skipped: {} or its libraries are not installed",
                        build.name()
                    )
                });
            }
            _ => {}
        }
        (entry, built.ok())
    };
    let mut fields = Vec::new();
    for benchmark in benchmarks {
        let entrants = benchmark.entrants(threads).into_iter();
        fields.push(entrants.map(|entrant| runner(benchmark, entrant)).collect());
    }
    fields
}

/// Adds a sample, which must give the result that the earlier ones agreed on.
fn take_turn(
    benchmark: &Benchmark,
    entry: &mut Entry,
    executable: &Path,
    scratch: &Path,
    agreed: &mut Option<String>,
) -> Result<()> {
    let folder = scratch.join(entry.build.name());
    if !folder.exists() {
        fs::create_dir(&folder)?;
        if let Some(args) = benchmark
            .prepare
            .as_ref()
            .filter(|_| !entry.build.is_peer())
        {
            build::run(Command::new(executable).args(args).current_dir(&folder))?;
        }
    }
    let run = || measure::sample(benchmark, executable, (entry.build, entry.threads), &folder);
    let mut sample = run()?;
    if sample.seconds < SHORT_SECONDS {
        sample = run()?;
    }
    let agreed = agreed.get_or_insert_with(|| sample.result.clone());
    ensure!(
        sample.result == *agreed,
        "it gives {:?}, and others give {agreed:?}",
        sample.result
    );
    entry.samples.push(sample);
    Ok(())
}

fn machine() -> Vec<String> {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let processor = processors
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1));
    let version = |compiler| {
        let text = build::run(Command::new(compiler).arg("--version")).ok()?;
        text.lines().next().map(str::to_owned)
    };
    let versions = ["rustc", "ghc", "gcc"].into_iter().filter_map(version);
    processor
        .map(str::to_owned)
        .into_iter()
        .chain(versions)
        .collect()
}

fn save(results: &Results, folder: &Path) -> Result<()> {
    let tables = table::tables(results);
    print!("{tables}");
    fs::create_dir_all(folder)?;
    fs::write(folder.join("results.md"), tables)?;
    fs::write(folder.join("results.json"), serde_json::to_string(results)?)?;
    chart::draw(results, &folder.join("results.svg"))?;
    eprintln!(
        "Wrote results.md, results.json and results.svg in {}",
        folder.display()
    );
    Ok(())
}

fn report_faults(results: &Results) -> Result<()> {
    let mut faults = 0;
    for row in &results.rows {
        for entry in &row.entries {
            if let Some(fault) = &entry.fault {
                let (build, threads) = (entry.build.name(), entry.threads);
                eprintln!(
                    "{}/{}, {build} on {threads} thread(s): {fault}",
                    row.group.name(),
                    row.name
                );
                faults += 1;
            }
        }
    }
    ensure!(faults == 0, "{faults} entries failed");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_benchmark_transpiles() -> Result<()> {
        let mut benchmarks = suite::all(Size::Quick)?;
        benchmarks.retain(|benchmark| benchmark.group != Group::Fragmentation);
        benchmarks.dedup_by(|a, b| a.program == b.program);
        for benchmark in benchmarks {
            let _ = build::config(&benchmark, Build::Automatic).transpile()?;
        }
        Ok(())
    }
}

//! Runs several programs as one module, and finds the one at fault.

use crate::generate;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

/// How long one program may run in the interpreter before it is left out.
const PATIENCE: Duration = Duration::from_secs(4);
/// How long anything else may take.
const DEADLINE: Duration = Duration::from_secs(120);
const POLL: Duration = Duration::from_millis(100);

/// As for the fixtures, so that they share one build of the runtime's dependencies.
const PROFILE: [&str; 3] = [
    "--config=profile.dev.debug=false",
    "--config=profile.dev.incremental=false",
    "--config=profile.dev.package.'*'.opt-level=2",
];
/// These save two fifths of rustc's time. The runtime keeps its assertions, and no program fails.
const QUICK_RUSTC: [&str; 4] = [
    "-Ccodegen-units=1",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=on",
    "-Cpanic=abort",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Check {
    Optimised,
    /// On 1 and 4 threads, each with and without tiny blocks, forced steals and eager collection.
    Compiled,
}

impl Check {
    pub const ALL: [Check; 2] = [Check::Optimised, Check::Compiled];

    pub fn name(self) -> &'static str {
        match self {
            Check::Optimised => "optimised",
            Check::Compiled => "compiled",
        }
    }
}

/// Seeds, each with the line that the Core interpreter prints for it.
pub struct Batch(Vec<(u64, String)>);

struct Fault {
    /// The position of the program that went wrong, if that shows.
    culprit: Option<usize>,
    message: String,
}

impl From<String> for Fault {
    fn from(message: String) -> Fault {
        Fault {
            culprit: None,
            message,
        }
    }
}

impl Batch {
    /// Leaves out the programs that take too long.
    pub fn interpret(mut seeds: &[u64]) -> Batch {
        let mut expected = Vec::new();
        while !seeds.is_empty() {
            let source = save("Interpreted", seeds);
            let run = Run::of(siamang(&source), Some(PATIENCE));
            assert!(
                run.is_late || run.succeeded,
                "{}: {}",
                source.display(),
                run.errors
            );
            expected.extend(seeds.iter().copied().zip(run.lines.iter().cloned()));
            seeds = seeds.get(run.lines.len() + 1..).unwrap_or_default();
        }
        Batch(expected)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Describes the fault, and saves as few programs as still show it.
    pub fn find_fault(&self, check: Check) -> Option<String> {
        let mut programs = &self.0[..];
        let mut fault = compare(programs, check).err()?;
        while programs.len() > 1 {
            let (front, back) = programs.split_at(programs.len() / 2);
            let parts = match fault.culprit {
                Some(position) => vec![&programs[position..=position]],
                None => vec![front, back],
            };
            match parts
                .into_iter()
                .find_map(|part| Some((part, compare(part, check).err()?)))
            {
                Some(smaller) => (programs, fault) = smaller,
                None => break,
            }
        }
        let seeds = seeds(programs);
        let source = save(&format!("Fault{}", seeds[0]), &seeds);
        Some(format!(
            "{} ({}): {}",
            source.display(),
            check.name(),
            fault.message
        ))
    }
}

fn seeds(programs: &[(u64, String)]) -> Vec<u64> {
    programs.iter().map(|(seed, _)| *seed).collect()
}

/// Each run has its own, with its own copy of the command, so that work can go on beside a long one.
fn folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let name = format!("random_{}", crate::seeds()[0]);
        // Runs under one parent take turns at Cargo.
        let parent = std::env::var("SIAMANG_SCRATCH");
        let folder = Path::new(parent.as_deref().unwrap_or(env!("CARGO_TARGET_TMPDIR"))).join(name);
        fs::create_dir_all(&folder).unwrap();
        fs::copy(env!("CARGO_BIN_EXE_siamang"), folder.join("siamang")).unwrap();
        folder
    });
    &FOLDER
}

fn save(name: &str, seeds: &[u64]) -> PathBuf {
    let source = folder().join(name).with_extension("hs");
    fs::write(&source, generate::module(seeds)).unwrap();
    source
}

fn siamang(source: &Path) -> Command {
    let mut command = Command::new(folder().join("siamang"));
    command.arg("interpret").arg(source);
    command
}

fn compare(programs: &[(u64, String)], check: Check) -> Result<(), Fault> {
    let source = save("Random", &seeds(programs));
    if check == Check::Optimised {
        let mut command = siamang(&source);
        command.arg("--optimised");
        return Run::of(command, None).compare(programs);
    }
    let executable = build(&source)?;
    let settings = [("1", "0"), ("4", "0"), ("1", "1"), ("4", "1")];
    settings.into_iter().try_for_each(|(threads, stress)| {
        let mut command = Command::new(&executable);
        command.env("RAYON_NUM_THREADS", threads);
        command.env("SIAMANG_STRESS", stress);
        Run::of(command, None)
            .compare(programs)
            .map_err(|fault| Fault {
                message: format!(
                    "on {threads} thread(s) with stress {stress}, {}",
                    fault.message
                ),
                ..fault
            })
    })
}

fn build(source: &Path) -> Result<PathBuf, String> {
    let name = folder().file_name().unwrap().to_str().unwrap();
    let config = siamang::Config::new(source).name(name);
    let generated = std::panic::catch_unwind(|| config.transpile())
        .map_err(|_| "the compiler panicked")?
        .map_err(|error| error.to_string())?;
    let (root, target) = (folder().join("program"), folder().with_file_name("target"));
    generated.write(&root).unwrap();
    // The versions that this test was built with are on disk.
    fs::write(root.join("Cargo.lock"), include_str!("../../../Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["rustc", "--quiet", "--offline"]).args(PROFILE);
    cargo.arg("--features=siamang-rt/stress,siamang-rt/bigint");
    cargo.arg("--").args(QUICK_RUSTC);
    cargo.current_dir(root).env("CARGO_TARGET_DIR", &target);
    let output = cargo.output().unwrap();
    if !output.status.success() {
        return Err(opening(&String::from_utf8_lossy(&output.stderr), "error"));
    }
    Ok(target.join("debug").join(generated.name()))
}

/// A screenful, from the first line that begins with `word`.
fn opening(log: &str, word: &str) -> String {
    let lines: Vec<&str> = log.lines().collect();
    let first = lines
        .iter()
        .position(|line| line.starts_with(word))
        .unwrap_or(0);
    lines[first..lines.len().min(first + 25)].join("\n")
}

struct Run {
    lines: Vec<String>,
    errors: String,
    succeeded: bool,
    is_late: bool,
}

impl Run {
    /// With `patience`, stops the command when it has printed something and then nothing for so long.
    fn of(mut command: Command, patience: Option<Duration>) -> Run {
        let [output, errors] = ["stdout", "stderr"].map(|name| folder().join(name));
        command.stdin(Stdio::null());
        command
            .stdout(File::create(&output).unwrap())
            .stderr(File::create(&errors).unwrap());
        let mut child = command.spawn().unwrap();
        let (mut printed, mut deadline) = (0, Instant::now() + DEADLINE);
        let status = loop {
            if let Some(status) = child.wait_timeout(POLL).unwrap() {
                break Some(status);
            }
            let length = fs::metadata(&output).unwrap().len();
            if let (Some(patience), true) = (patience, length > printed) {
                (printed, deadline) = (length, Instant::now() + patience);
            }
            if Instant::now() > deadline {
                child.kill().unwrap();
                child.wait().unwrap();
                break None;
            }
        };
        let output = fs::read_to_string(output).unwrap();
        let whole_lines = output.rsplit_once('\n').map_or("", |(lines, _)| lines);
        Run {
            lines: whole_lines.lines().skip(1).map(str::to_owned).collect(),
            errors: opening(&fs::read_to_string(errors).unwrap(), "thread"),
            succeeded: status.is_some_and(|status| status.success()),
            is_late: status.is_none(),
        }
    }

    fn compare(&self, programs: &[(u64, String)]) -> Result<(), Fault> {
        let differs = |&position: &usize| self.lines.get(position) != Some(&programs[position].1);
        let Some(position) = (0..programs.len()).find(differs) else {
            return if self.succeeded {
                Ok(())
            } else {
                Err(self.errors.clone().into())
            };
        };
        let (expected, found) = (&programs[position].1, self.lines.get(position));
        let found = found.map_or("nothing", String::as_str);
        Err(Fault {
            // A crash may lose output, and a panic in the compiler comes before any.
            culprit: Some(position).filter(|_| !self.lines.is_empty()),
            message: format!("expected {expected}, found {found}\n{}", self.errors),
        })
    }
}

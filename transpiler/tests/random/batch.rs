//! Runs several programs as one module, and finds the one at fault.

use crate::generate;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

/// How long one program may run in the interpreter before it is left out.
const PATIENCE: Duration = Duration::from_secs(4);
/// How long anything else may take.
const DEADLINE: Duration = Duration::from_secs(300);
const POLL: Duration = Duration::from_millis(100);

/// As for the fixtures, so that they share one build of the runtime.
const MANIFEST: &str = r#"[workspace]
resolver = "3"
members = ["program"]

[profile.dev]
debug = false
incremental = false

[profile.dev.package."*"]
opt-level = 2
"#;

#[derive(Clone, Copy, PartialEq)]
pub enum Check {
    Optimised,
    Compiled,
    /// Compiled, with tiny blocks and forced steals.
    Stress,
}

impl Check {
    pub const ALL: [Check; 3] = [Check::Optimised, Check::Compiled, Check::Stress];

    pub fn name(self) -> &'static str {
        match self {
            Check::Optimised => "optimised",
            Check::Compiled => "compiled",
            Check::Stress => "stress",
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

fn folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("random")
}

fn save(name: &str, seeds: &[u64]) -> PathBuf {
    let source = folder().join(name).with_extension("hs");
    fs::create_dir_all(folder()).unwrap();
    fs::write(&source, generate::module(seeds)).unwrap();
    source
}

fn siamang(source: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_siamang"));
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
    let executable = build(&source, check)?;
    ["1", "4"].into_iter().try_for_each(|threads| {
        let mut command = Command::new(&executable);
        command.env("RAYON_NUM_THREADS", threads);
        Run::of(command, None)
            .compare(programs)
            .map_err(|fault| Fault {
                message: format!("on {threads} thread(s), {}", fault.message),
                ..fault
            })
    })
}

fn build(source: &Path, check: Check) -> Result<PathBuf, String> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let runtime = repository.join("runtime-crate");
    let config = siamang::Config::new(source).shared_runtime(runtime.to_str().unwrap());
    let generated = std::panic::catch_unwind(|| config.transpile())
        .map_err(|_| "the compiler panicked")?
        .map_err(|error| error.to_string())?;
    generated.write(folder().join("program")).unwrap();
    fs::write(folder().join("Cargo.toml"), MANIFEST).unwrap();
    // The versions that this test was built with are on disk.
    fs::copy(repository.join("Cargo.lock"), folder().join("Cargo.lock")).unwrap();
    let target = folder().with_file_name("target");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--offline"]);
    cargo.args((check == Check::Stress).then_some("--features=siamang-rt/stress"));
    cargo.current_dir(folder()).env("CARGO_TARGET_DIR", &target);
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
        Run {
            lines: output.lines().skip(1).map(str::to_owned).collect(),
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

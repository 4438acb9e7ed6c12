//! The `siamang` command. It is public for `main.rs` and `cargo xtask` only, and may change at any time.

mod args;
mod console;

pub use args::Input;

use crate::core_ir::interpret::{self, Stop, World};
use crate::driver::{Pipeline, Refused};
use crate::package::{Cache, IoContext};
use crate::{Config, Crate, Error};
use args::{Cli, Command};
use clap::Parser;
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{self, ExitCode, ExitStatus};

pub fn main() -> ExitCode {
    let command = Cli::parse().command;
    let input = command.input();
    input.carry_out(|| match &command {
        Command::Run { args, .. } => input.run(&input.transpile(&input.config())?, args),
        Command::Build { output, .. } => {
            let executable = output.clone().unwrap_or_else(|| input.executable_name());
            input.build(&input.transpile(&input.config())?, &executable)
        }
        Command::Transpile { out, check, .. } => {
            let out = out.as_ref().expect("clap demands --out without --emit");
            write_or_check(&input.transpile(&input.config())?, out, *check)
        }
        Command::Check(_) => input.show(|pipeline| pipeline.core().map(|_| String::new())),
        Command::Explain(_) => input.show(|pipeline| pipeline.explain()),
        Command::Interpret {
            optimised, args, ..
        } => input.interpret(*optimised, args),
    })
}

pub fn write_or_check(generated: &Crate, folder: &Path, check: bool) -> Result<ExitCode, Error> {
    if !check {
        generated.write(folder)?;
        return Ok(ExitCode::SUCCESS);
    }
    let stale = generated.stale_files(folder)?;
    if stale.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    let lines = stale.iter().map(|path| format!("\n{}", path.display()));
    Err(Error::message(format_args!(
        "{} is out of date; transpile without `--check` to refresh these files:{}",
        folder.display(),
        lines.collect::<String>()
    )))
}

impl Input {
    /// Runs a command, or `--emit` in its place, and reports its failure.
    pub fn carry_out(&self, command: impl FnOnce() -> Result<ExitCode, Error>) -> ExitCode {
        let outcome = match self.emit {
            Some(stage) => self.show(|pipeline| pipeline.print(stage)),
            None => command(),
        };
        outcome.unwrap_or_else(|Error(report)| {
            console::report(&report, self.message_format);
            ExitCode::FAILURE
        })
    }

    /// Transpiles, and reports the warnings.
    pub fn transpile(&self, config: &Config) -> Result<Crate, Error> {
        let generated = config.transpile()?;
        console::report(&generated.report, self.message_format);
        Ok(generated)
    }

    /// Builds and runs, and ends as the program does.
    pub fn run(&self, generated: &Crate, args: &[OsString]) -> Result<ExitCode, Error> {
        let scratch = Cache::of_user()?.scratch()?;
        let executable = scratch.path().join(self.executable_name());
        self.build(generated, &executable)?;
        let child = process::Command::new(&executable).args(args).spawn();
        let mut child = child.doing("run", &executable)?;
        if cfg!(unix) {
            // A running program needs no file here, and an interrupt would leave it behind.
            drop(scratch);
        }
        Ok(exit_code(child.wait().doing("run", &executable)?))
    }

    fn build(&self, generated: &Crate, executable: &Path) -> Result<ExitCode, Error> {
        let cache = Cache::of_user()?;
        if cache.is_cold() && generated.package.is_executable() {
            let root = cache.root().display();
            console::progress(&format!("Compiling the runtime, once, in {root}"));
        }
        cache.build(&generated.package, executable)?;
        Ok(ExitCode::SUCCESS)
    }

    fn show(
        &self,
        job: impl FnOnce(&mut Pipeline) -> Result<String, Refused> + Send,
    ) -> Result<ExitCode, Error> {
        let (text, report) = Pipeline::run(&self.config(), job)?;
        console::report(&report, self.message_format);
        console::print(&text)?;
        Ok(ExitCode::SUCCESS)
    }

    fn interpret(&self, optimised: bool, args: &[String]) -> Result<ExitCode, Error> {
        let (code, _warnings) = Pipeline::run(&self.config(), |pipeline| {
            let program = if optimised {
                pipeline.optimised()?.to_core()
            } else {
                pipeline.core()?
            };
            let (stdin, stdout) = (&mut io::stdin().lock(), &mut io::stdout().lock());
            let outcome = interpret::run(&program, &mut World::new(args.to_vec(), stdin, stdout));
            Ok(match outcome {
                Ok(()) => ExitCode::SUCCESS,
                Err(Stop::Exit(code)) => ExitCode::from(code as u8),
                Err(Stop::Failure(message)) => {
                    eprintln!("{message}");
                    ExitCode::FAILURE
                }
            })
        })?;
        Ok(code)
    }
}

/// A program that a signal ended is reported as shells report it.
fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return ExitCode::from(128 + signal as u8);
    }
    let code = status.code().and_then(|code| u8::try_from(code).ok());
    code.map_or(ExitCode::FAILURE, ExitCode::from)
}

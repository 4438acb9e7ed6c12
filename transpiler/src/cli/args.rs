//! The command line's grammar and help.

use crate::driver::Stage;
use crate::{Config, Parallel};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  siamang run Main.hs -- 24                     build and run with an argument
  siamang build Main.hs -o fold                 make an optimised executable
  siamang transpile Passes.hs --out passes      write a crate to read and vendor
  siamang transpile Passes.hs --out passes --check
                                                fail if that crate is out of date
  siamang explain Main.hs                       see the layouts, copies and forks

Environment:
  SIAMANG_CACHE_DIR   where `build` and `run` keep the runtime compiled
  RAYON_NUM_THREADS   how many threads an executable uses
  SIAMANG_STATS=1     an executable prints its regions, steals and peak bytes";

/// Transpiles strict Haskell to safe, parallel Rust over packed data
#[derive(Parser)]
#[command(name = "siamang", version, after_help = EXAMPLES)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Build a program and run it
    Run {
        #[command(flatten)]
        input: Input,
        /// The program's own arguments
        #[arg(last = true)]
        args: Vec<OsString>,
    },
    /// Build an optimised executable
    Build {
        #[command(flatten)]
        input: Input,
        /// Where to put it [default: the source's name, in this folder]
        #[arg(short, long, value_name = "EXE")]
        output: Option<PathBuf>,
    },
    /// Write a self-contained Rust crate, runtime included
    Transpile {
        #[command(flatten)]
        input: Input,
        /// The crate's folder
        #[arg(short, long, value_name = "DIR", required_unless_present = "emit")]
        out: Option<PathBuf>,
        /// Write nothing, and exit with 1 if what is there differs
        #[arg(long)]
        check: bool,
    },
    /// Report errors and warnings, and write nothing
    Check(Input),
    /// Show each type's layout and each offset, copy, indirection and fork, with its cause
    Explain(Input),
    /// Run a program in the Core interpreter, the compiler's own oracle
    #[command(hide = true)]
    Interpret {
        #[command(flatten)]
        input: Input,
        /// Interpret the optimiser's output
        #[arg(long, alias = "optimized")]
        optimised: bool,
        /// The program's own arguments
        #[arg(last = true)]
        args: Vec<String>,
    },
}

/// The arguments that every command takes.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Input {
    /// The root module
    #[arg(value_name = "SRC.hs")]
    source: PathBuf,
    /// Look for imported modules in DIR too
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Where tasks may fork
    #[arg(long, value_name = "WHERE", default_value = "auto")]
    parallel: Forks,
    /// Name the crate [default: after the source file]
    #[arg(long)]
    name: Option<String>,
    /// Print one form of the program, and do nothing else
    #[arg(long, value_name = "STAGE")]
    pub(super) emit: Option<Stage>,
    /// Refuse a program that has warnings
    #[arg(long)]
    deny_warnings: bool,
    /// How diagnostics are written to standard error
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub(super) message_format: MessageFormat,
}

/// Keeps clap out of the library's public [`Parallel`].
#[derive(Clone, Copy, ValueEnum)]
enum Forks {
    /// At annotations and at independent pure recursive calls
    Auto,
    /// At annotations only
    Annotated,
    /// Nowhere
    Off,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MessageFormat {
    /// Drawn over the source lines, in colour on a terminal
    Human,
    /// One object a line
    Json,
}

impl Command {
    pub fn input(&self) -> &Input {
        match self {
            Command::Run { input, .. }
            | Command::Build { input, .. }
            | Command::Transpile { input, .. }
            | Command::Check(input)
            | Command::Explain(input)
            | Command::Interpret { input, .. } => input,
        }
    }
}

impl Input {
    pub fn config(&self) -> Config {
        let parallel = match self.parallel {
            Forks::Auto => Parallel::Auto,
            Forks::Annotated => Parallel::Annotated,
            Forks::Off => Parallel::Off,
        };
        let config = Config::new(&self.source)
            .parallel(parallel)
            .deny_warnings(self.deny_warnings);
        let config = self.include.iter().fold(config, Config::include);
        match &self.name {
            Some(name) => config.name(name),
            None => config,
        }
    }

    /// What an executable is called if the user does not say.
    pub(super) fn executable_name(&self) -> PathBuf {
        let mut name = self.source.file_stem().unwrap_or_default().to_owned();
        name.push(std::env::consts::EXE_SUFFIX);
        name.into()
    }
}

//! The stages of the compiler, in order.

use super::{Config, Error, Report};
use crate::diagnostic::{Diagnostic, Severity};
use crate::package::Package;
use crate::{anf, backend, core_ir, demand, front, gibbon, load, lower, optimise};
use std::{panic, thread};

/// Passes recurse as deep as the source nests. Pages that they do not reach cost nothing.
const STACK_BYTES: usize = 1 << 30;

/// A form of the program that can be printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Stage {
    /// The type of each function and constant of the root module
    Types,
    /// Monomorphic and higher-order, with flat patterns
    Core,
    /// Core, first-order and simplified
    #[value(alias = "optimized")]
    Optimised,
    /// First-order A-normal form
    Anf,
    /// The location calculus: regions, locations and end witnesses
    Local,
    /// The generated Rust
    Rust,
}

/// The reasons are in the pipeline's report.
pub(crate) struct Refused;

pub(crate) struct Pipeline<'a> {
    config: &'a Config,
    report: Report,
}

impl<'a> Pipeline<'a> {
    /// Runs `job` on a thread with a large stack, and returns the warnings beside its result.
    pub fn run<T: Send>(
        config: &'a Config,
        job: impl FnOnce(&mut Self) -> Result<T, Refused> + Send,
    ) -> Result<(T, Report), Error> {
        let report = Report::default();
        let mut pipeline = Self { config, report };
        let outcome = thread::scope(|scope| {
            let builder = thread::Builder::new().name("siamang".to_owned());
            let worker = builder
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || job(&mut pipeline));
            worker.map(|worker| {
                worker
                    .join()
                    .unwrap_or_else(|bug| panic::resume_unwind(bug))
            })
        });
        match outcome {
            Ok(Ok(result)) => Ok((result, pipeline.report)),
            Ok(Err(Refused)) => Err(Error(pipeline.report)),
            Err(error) => Err(Error::message(format_args!(
                "cannot start the compiler's thread: {error}"
            ))),
        }
    }

    fn types(&mut self) -> Result<String, Refused> {
        let modules = self.load()?;
        let checked = front::check(&modules);
        self.admit(checked.take_diagnostics())?;
        Ok(checked.signatures())
    }

    pub fn core(&mut self) -> Result<core_ir::Program, Refused> {
        let modules = self.load()?;
        let checked = front::check(&modules);
        self.admit(checked.take_diagnostics())?;
        self.admit(lower::missing_cases(checked.program(), &checked))?;
        let lowered = lower::lower(checked.program(), &checked, &self.report.sources);
        self.admit(checked.take_diagnostics())?;
        let mut lowered = lowered.map_err(|error| self.refuse(error))?;
        self.admit(checked.uncallable(&lowered.higher_order))?;
        gibbon::expand(&mut lowered.program).map_err(|errors| self.refuse(errors))?;
        verify("lowering", &lowered.program);
        let program = demand::resolve(lowered).map_err(|error| self.refuse([error]))?;
        verify("demand", &program);
        Ok(program)
    }

    fn load(&mut self) -> Result<load::Modules, Refused> {
        let Config { source, search, .. } = self.config;
        let sources = &mut self.report.sources;
        let translated = load::load(source, search, sources).and_then(|mut modules| {
            gibbon::translate(&mut modules, sources)?;
            Ok(modules)
        });
        translated.map_err(|errors| self.refuse(errors))
    }

    fn refuse(&mut self, errors: impl IntoIterator<Item = Diagnostic>) -> Refused {
        self.report.diagnostics.extend(errors);
        Refused
    }

    pub fn optimised(&mut self) -> Result<optimise::Optimised, Refused> {
        Ok(optimise::optimise(&self.core()?, cfg!(debug_assertions)))
    }

    fn anf(&mut self) -> Result<anf::Program, Refused> {
        let program = self.optimised()?.to_anf();
        if cfg!(debug_assertions)
            && let Err(fault) = anf::check(&program)
        {
            panic!("after conversion to ANF: {fault}");
        }
        Ok(program)
    }

    pub fn local(&mut self) -> Result<backend::Program, Refused> {
        backend::locate(&self.anf()?, self.config.parallel).map_err(|error| self.refuse([error]))
    }

    pub fn package(&mut self) -> Result<Package, Refused> {
        let output = backend::emit(&self.local()?, &self.report.sources);
        Ok(Package {
            name: self.config.name.clone(),
            sources: output.files,
            runtime_features: output.runtime_features,
        })
    }

    pub fn explain(&mut self) -> Result<String, Refused> {
        let program = self.local()?;
        Ok(backend::explain(&program, &self.report.sources))
    }

    pub fn print(&mut self, stage: Stage) -> Result<String, Refused> {
        Ok(match stage {
            Stage::Types => self.types()?,
            Stage::Core => self.core()?.to_string(),
            Stage::Optimised => self.optimised()?.to_core().to_string(),
            Stage::Anf => self.anf()?.to_string(),
            Stage::Local => self.local()?.to_string(),
            Stage::Rust => (self.package()?.sources.iter())
                .map(|(path, text)| format!("// {path}\n{text}"))
                .collect::<Vec<_>>()
                .join("\n"),
        })
    }

    /// Adds a stage's diagnostics to the report, and stops at errors.
    fn admit(&mut self, diagnostics: Vec<Diagnostic>) -> Result<(), Refused> {
        for mut diagnostic in diagnostics {
            if self.config.deny_warnings && !diagnostic.is_error() {
                diagnostic.severity = Severity::Error;
                diagnostic = diagnostic.note("this warning is an error under `--deny-warnings`");
            }
            self.report.diagnostics.push(diagnostic);
        }
        if self.report.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Refused);
        }
        Ok(())
    }
}

/// In a debug build, a faulty pass is named before the next one runs.
fn verify(pass: &str, program: &core_ir::Program) {
    if cfg!(debug_assertions)
        && let Err(fault) = core_ir::check(program)
    {
        panic!("after {pass}: {fault}");
    }
}

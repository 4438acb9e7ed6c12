use super::{Config, Error, Report};
use crate::package::Folder;
use std::env;
use std::path::Path;

impl Config {
    /// Transpiles a library from a `build.rs`, to `$OUT_DIR/NAME.rs`. That file holds `pub mod NAME`.
    ///
    /// Cargo is told of the warnings and of the files to watch. Unchanged output is left alone.
    /// The host depends on `siamang-rt` with its feature `full`.
    ///
    /// ```no_run
    /// siamang::Config::new("src/Passes.hs").build_script()?;
    /// // In main.rs: include!(concat!(env!("OUT_DIR"), "/passes.rs"));
    /// # Ok::<(), siamang::Error>(())
    /// ```
    ///
    /// # Errors
    /// The diagnostics, if the module is refused, has an entry point, or cannot be written.
    pub fn build_script(&self) -> Result<(), Error> {
        let out_dir = env::var_os("OUT_DIR")
            .ok_or_else(|| Error::message("OUT_DIR is not set; call this from a build script"))?;
        let generated = self.transpile()?;
        if generated.package.is_executable() {
            return Err(Error::message(format_args!(
                "{} has an entry point, and a build script takes a library; \
                 export what Rust should call from a module without `main`",
                self.source.display()
            )));
        }
        tell_cargo(&generated.report);
        let mut folder = Folder::default();
        folder.add(&format!("{}.rs", self.name), &generated.package.as_module());
        Ok(folder.update(Path::new(&out_dir))?)
    }
}

fn tell_cargo(report: &Report) {
    for path in report.sources.paths() {
        // A line break would end the instruction, and the rest of the name would be another.
        let watched = path
            .ancestors()
            .filter_map(Path::to_str)
            .find(|path| !path.contains('\n'));
        let watched = watched.filter(|path| !path.is_empty()).unwrap_or(".");
        println!("cargo::rerun-if-changed={watched}");
    }
    for warning in report.rendered(false) {
        warning
            .lines()
            .for_each(|line| println!("cargo::warning={line}"));
    }
}

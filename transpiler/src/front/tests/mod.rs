//! Each test shows a small module beside what the front end says of it.

mod deriving;
mod library;
mod names;
mod syntax;
mod types;

use crate::diagnostic::Diagnostic;
use crate::load::load_text;
use crate::source::SourceMap;

fn diagnose(program: &str) -> String {
    let mut sources = SourceMap::default();
    let diagnostics = match load_text("Main.hs", program, &mut sources) {
        Ok(modules) => super::check(&modules).take_diagnostics(),
        Err(diagnostics) => diagnostics,
    };
    assert!(!diagnostics.is_empty(), "nothing is said of:\n{program}");
    format!("{program}\n\n{}", rendered(&diagnostics, &sources))
}

fn rendered(diagnostics: &[Diagnostic], sources: &SourceMap) -> String {
    let each: Vec<_> = diagnostics
        .iter()
        .map(|found| found.render(sources, false))
        .collect();
    each.join("\n")
}

/// Defines a snapshot test for each program, which is given a line at a time.
macro_rules! diagnoses {
    ($($name:ident: $($line:literal),+;)*) => {$(
        #[test]
        fn $name() {
            let report = super::diagnose(&[$($line),+].join("\n"));
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(report);
            });
        }
    )*};
}
use diagnoses;

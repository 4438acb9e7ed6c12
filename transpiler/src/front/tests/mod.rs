//! Each test shows a small module beside what the front end says of it.

mod deriving;
mod dialect;
mod inference;
mod library;
mod linear;
mod names;
mod syntax;
mod types;

use crate::diagnostic::Diagnostic;
use crate::gibbon;
use crate::load::load_text;
use crate::source::SourceMap;

/// The diagnostics of a program, drawn.
fn diagnose(program: &str) -> String {
    let mut sources = SourceMap::default();
    let diagnostics = load_text("Main.hs", program, &mut sources).and_then(|mut modules| {
        gibbon::translate(&mut modules, &sources)?;
        Ok(super::check(&modules).take_diagnostics())
    });
    rendered(&diagnostics.unwrap_or_else(|errors| errors), &sources)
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
            let program = [$($line),+].join("\n");
            let report = super::diagnose(&program);
            assert!(!report.is_empty(), "nothing is said of:\n{program}");
            let report = format!("{program}\n\n{report}");
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(report);
            });
        }
    )*};
}
use diagnoses;

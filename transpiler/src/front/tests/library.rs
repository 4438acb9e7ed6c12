//! A compilation checks only the library code that it needs, so all of it is checked here.

use std::fmt::Write;

use super::rendered;
use crate::load::{library, load_text};
use crate::source::SourceMap;

#[test]
fn the_library_is_well_typed() {
    let mut program = "module Everything () where\n".to_owned();
    for module in library::module_names() {
        writeln!(program, "import {module} ()").unwrap();
    }
    let mut sources = SourceMap::default();
    let mut modules = load_text("Everything.hs", &program, &mut sources)
        .unwrap_or_else(|errors| panic!("\n{}", rendered(&errors, &sources)));
    crate::gibbon::translate(&mut modules, &sources)
        .unwrap_or_else(|errors| panic!("\n{}", rendered(&errors, &sources)));
    let checked = crate::front::check(&modules);
    let mut diagnostics = checked.take_diagnostics();
    if diagnostics.is_empty() {
        checked.check_library();
        diagnostics = checked.take_diagnostics();
    }
    assert!(
        diagnostics.is_empty(),
        "\n{}",
        rendered(&diagnostics, &sources)
    );
}

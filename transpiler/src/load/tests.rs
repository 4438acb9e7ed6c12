use super::{library, load_text};
use crate::diagnostic::Diagnostic;
use crate::source::SourceMap;

fn rendered(errors: &[Diagnostic], sources: &SourceMap) -> String {
    let messages: Vec<_> = errors
        .iter()
        .map(|error| error.render(sources, false))
        .collect();
    messages.join("\n")
}

#[test]
fn every_module_of_the_library_loads() {
    let names = library::module_names();
    let imports: String = names
        .iter()
        .map(|name| format!("import {name}\n"))
        .collect();
    let mut sources = SourceMap::default();
    match load_text("Main.hs", &format!("{imports}main = pure ()"), &mut sources) {
        Ok(loaded) => assert_eq!(loaded.modules.len(), names.len() + 1),
        Err(errors) => panic!("{}", rendered(&errors, &sources)),
    }
}

use std::path::PathBuf;

use super::library;
use crate::diagnostic::Diagnostic;
use crate::source::ReadError;
use crate::syntax::ast::{Ident, Text};

#[derive(Debug)]
pub(super) enum LoadError {
    UnreadableRoot {
        path: PathBuf,
        cause: ReadError,
    },
    Unreadable {
        import: Ident,
        path: PathBuf,
        cause: ReadError,
    },
    Missing {
        import: Ident,
        sought: Vec<PathBuf>,
    },
    Misnamed {
        import: Ident,
        declared: Ident,
    },
    /// `trail` runs from the module that is imported to the one that imports it.
    Cycle {
        import: Ident,
        trail: Vec<Text>,
    },
}

impl From<LoadError> for Diagnostic {
    fn from(error: LoadError) -> Diagnostic {
        match error {
            LoadError::UnreadableRoot { path, cause } => {
                Diagnostic::unlocated(format!("cannot read `{}`: {cause}", path.display()))
            }
            LoadError::Unreadable {
                import,
                path,
                cause,
            } => Diagnostic::error(
                import.span,
                format!("cannot read `{}`: {cause}", path.display()),
            ),
            LoadError::Missing { import, sought } => missing(&import, &sought),
            LoadError::Misnamed { import, declared } => {
                let message = format!(
                    "the file for `{}` holds the module `{}`",
                    import.text, declared.text
                );
                Diagnostic::error(declared.span, message)
                    .also(import.span, "imported here")
                    .help(format!("start it with `module {} where`", import.text))
            }
            LoadError::Cycle { import, trail } => {
                Diagnostic::error(import.span, "this import closes a cycle")
                    .note(format!(
                        "{} imports {}",
                        trail.join(" imports "),
                        import.text
                    ))
                    .help("move what the modules share into a module of its own")
            }
        }
    }
}

fn missing(import: &Ident, sought: &[PathBuf]) -> Diagnostic {
    let mut error = Diagnostic::error(
        import.span,
        format!("cannot find the module `{}`", import.text),
    )
    .label("not in Siamang's library")
    .help("`-I DIR` adds a folder to search");
    for path in sought {
        error = error.note(format!("there is no file `{}`", path.display()));
    }
    let names = library::module_names();
    error.suggest(
        &import.text,
        names
            .iter()
            .map(String::as_str)
            .filter(|name| !name.starts_with("Base.")),
    )
}

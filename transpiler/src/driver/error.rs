use crate::diagnostic::Diagnostic;
use crate::package;
use crate::source::SourceMap;
use std::fmt;

/// Why there is no output: a refused program, or trouble with files or Cargo.
///
/// `Debug` prints what `Display` does, so that `unwrap` and `?` in a build script show the source lines.
pub struct Error(pub(crate) Report);

/// Diagnostics, and the files that they point into.
#[derive(Debug, Default)]
pub(crate) struct Report {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: SourceMap,
}

impl Report {
    pub fn rendered(&self, colour: bool) -> impl Iterator<Item = String> {
        let diagnostics = self.diagnostics.iter();
        diagnostics.map(move |diagnostic| diagnostic.render(&self.sources, colour))
    }
}

impl Error {
    pub(crate) fn message(text: impl fmt::Display) -> Self {
        Self(Report {
            diagnostics: vec![Diagnostic::unlocated(text.to_string())],
            sources: SourceMap::default(),
        })
    }
}

impl From<package::Error> for Error {
    fn from(error: package::Error) -> Self {
        Self::message(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.rendered(false).collect::<Vec<_>>().join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

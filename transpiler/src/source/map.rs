use std::ops::Range;
use std::path::{Path, PathBuf};

use index_vec::IndexVec;

use crate::ir::{FileId, Span};

/// Every file that a compilation has read.
#[derive(Debug, Default)]
pub struct SourceMap {
    files: IndexVec<FileId, SourceFile>,
}

/// A file's text as UTF-8, with no byte-order mark and with `\n` between lines.
#[derive(Debug)]
pub(crate) struct SourceFile {
    name: String,
    path: Option<PathBuf>,
    text: String,
    line_starts: Vec<usize>,
}

/// A line and a column of characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl SourceMap {
    /// `path` is where the file is on disk; the embedded library has none.
    pub(crate) fn add(&mut self, name: String, path: Option<PathBuf>, text: String) -> FileId {
        let after_newlines = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        self.files.push(SourceFile {
            name,
            path,
            text,
            line_starts,
        })
    }

    pub(crate) fn file(&self, file: FileId) -> &SourceFile {
        &self.files[file]
    }

    /// The files that were read from disk.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(|file| file.path.as_deref())
    }

    /// Where a span starts.
    pub(crate) fn position(&self, span: Span) -> Position {
        self.file(span.file).position(span.start)
    }

    /// The text that a span covers.
    pub(crate) fn text(&self, span: Span) -> &str {
        let file = self.file(span.file);
        &file.text[file.range(span)]
    }
}

impl SourceFile {
    /// The name that diagnostics show.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let offset = self.boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let column = self.text[self.line_starts[line - 1]..offset]
            .chars()
            .count()
            + 1;
        Position { line, column }
    }

    /// A span's bytes, as a range that is safe to slice the text with.
    pub(crate) fn range(&self, span: Span) -> Range<usize> {
        self.boundary(span.start)..self.boundary(span.end.max(span.start))
    }

    fn boundary(&self, offset: u32) -> usize {
        let offset = (offset as usize).min(self.text.len());
        (0..=offset)
            .rfind(|&at| self.text.is_char_boundary(at))
            .unwrap_or(0)
    }
}

//! Draws a diagnostic for people, or writes it as JSON for tools.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use indexmap::IndexSet;
use serde_json::{Value, json};

use super::{Diagnostic, Label, Severity};
use crate::ir::FileId;
use crate::source::SourceMap;

impl Diagnostic {
    /// The message over its source lines, with no final newline.
    pub fn render(&self, sources: &SourceMap, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let files: IndexSet<FileId> = self.labels.iter().map(|label| label.span.file).collect();
        let group = Group::with_title(level.primary_title(&self.message))
            .elements(files.iter().map(|&file| self.snippet(file, sources)))
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }

    /// One line of JSON. Lines and columns count from 1, and an end is exclusive.
    pub fn to_json(&self, sources: &SourceMap) -> String {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        let labels: Vec<Value> = self
            .labels
            .iter()
            .map(|label| label_json(label, sources))
            .collect();
        let object = json!({
            "severity": severity,
            "message": self.message,
            "labels": labels,
            "notes": self.notes,
            "help": self.help,
            "rendered": self.render(sources, false),
        });
        object.to_string()
    }

    fn snippet<'a>(
        &'a self,
        file: FileId,
        sources: &'a SourceMap,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let source = sources.file(file);
        let labels = self
            .labels
            .iter()
            .enumerate()
            .filter(|(_, label)| label.span.file == file);
        let annotations = labels.map(|(index, label)| {
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
            kind.span(source.range(label.span)).label(text)
        });
        Snippet::source(source.text())
            .path(source.name())
            .annotations(annotations)
    }
}

fn label_json(label: &Label, sources: &SourceMap) -> Value {
    let source = sources.file(label.span.file);
    let (start, end) = (
        source.position(label.span.start),
        source.position(label.span.end),
    );
    json!({
        "file": source.name(),
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "text": label.text,
    })
}

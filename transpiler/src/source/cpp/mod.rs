//! The C preprocessor, as Haskell programs use it.

mod condition;
mod macros;

use std::ops::Range;
use std::path::Path;

use super::error::{Fault, SourceError};
use super::{Prepared, ReadError, SourceMap, read};
use crate::ir::{FileId, Span};
use macros::Macros;

pub(super) const MAX_NESTING: usize = 100;
pub(super) const MAX_EXPANSION_MIB: usize = 4;

/// Opening a file costs about as much as expanding this many bytes.
const INCLUDE_COST: usize = 1024;

/// The macros that a file starts with.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Predefined {
    None,
    /// Those of the GHC whose behaviour we match.
    Ghc,
}

const GHC_MACROS: [&str; 4] = [
    "__GLASGOW_HASKELL__ 900",
    "__SIAMANG__ 1",
    "MIN_VERSION_base(a,b,c) ((a) * 10000 + (b) * 100 + (c) <= 41501)",
    "MIN_VERSION_GLASGOW_HASKELL(a,b,c,d) ((a) * 10000 + (b) * 100 + (c) <= 90002)",
];

/// Obeys the directives in `text`, which has the offsets of `file`. Included files are sought in
/// `folder`, and their text is blamed on the line that includes them.
pub(crate) fn preprocess(
    file: FileId,
    text: &str,
    folder: Option<&Path>,
    predefined: Predefined,
    sources: &mut SourceMap,
) -> Result<Prepared, SourceError> {
    let mut macros = Macros::new();
    if let Predefined::Ghc = predefined {
        macros.extend(GHC_MACROS);
    }
    let pass = Pass {
        file,
        folder,
        depth: 0,
        macros: &mut macros,
        sources,
        open: Vec::new(),
        out: Prepared::empty(file),
    };
    pass.run(text)
}

/// The preprocessing of one file.
struct Pass<'a> {
    file: FileId,
    folder: Option<&'a Path>,
    depth: usize,
    macros: &'a mut Macros,
    sources: &'a mut SourceMap,
    open: Vec<Conditional>,
    out: Prepared,
}

struct Conditional {
    span: Span,
    state: Branch,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No branch has been taken yet.
    Waiting,
    /// An earlier branch was taken, or the whole conditional is skipped.
    Finished,
}

impl Pass<'_> {
    fn run(mut self, text: &str) -> Result<Prepared, SourceError> {
        let text = &blank_c_comments(text);
        let mut at = 0;
        while at < text.len() {
            let rest = &text[at..];
            at += if let Some(line) = directive_line(rest) {
                let span = self.span(at..at + line.len());
                self.directive(line, span)
                    .map_err(|fault| SourceError { fault, span })?;
                line.len()
            } else if self.is_active() {
                self.code_line(rest, at)?
            } else {
                line_length(rest)
            };
            if at < text.len() {
                self.out.copy("\n", at);
                at += 1;
            }
        }
        match self.open.pop() {
            Some(Conditional { span, .. }) => Err(SourceError {
                fault: Fault::UnclosedIf,
                span,
            }),
            None => Ok(self.out),
        }
    }

    fn is_active(&self) -> bool {
        self.open
            .last()
            .is_none_or(|conditional| conditional.state == Branch::Taken)
    }

    /// Copies a line with its macros expanded, and gives the length read: arguments may run on.
    fn code_line(&mut self, text: &str, offset: usize) -> Result<usize, SourceError> {
        let mut at = 0;
        while at < text.len() && !text[at..].starts_with('\n') {
            let word = macros::first_lexeme(&text[at..]);
            let span = self.span(offset + at..offset + at + word.len());
            match self
                .macros
                .expand_call(&text[at..])
                .map_err(|fault| SourceError { fault, span })?
            {
                Some((expansion, length)) => {
                    self.out
                        .replace(&expansion, self.span(offset + at..offset + at + length));
                    at += length;
                }
                None => {
                    self.out.copy(word, offset + at);
                    at += word.len();
                }
            }
        }
        Ok(at)
    }

    fn directive(&mut self, line: &str, span: Span) -> Result<(), Fault> {
        let line = line[1..].replace("\\\n", " ");
        let (name, operand) = macros::split_word(line.trim());
        let operand = operand.trim_start();
        match name {
            "if" | "ifdef" | "ifndef" => {
                let state = if self.is_active() {
                    self.test(name, operand)?
                } else {
                    Branch::Finished
                };
                self.open.push(Conditional { span, state });
            }
            "elif" | "else" | "endif" => {
                let current = self
                    .open
                    .pop()
                    .ok_or_else(|| Fault::Unopened(name.to_owned()))?;
                let state = match (name, current.state) {
                    ("endif", _) => return Ok(()),
                    (_, Branch::Waiting) => self.test(name, operand)?,
                    _ => Branch::Finished,
                };
                self.open.push(Conditional { state, ..current });
            }
            _ if !self.is_active() => {}
            "define" => self
                .macros
                .define(operand)
                .ok_or(Fault::Malformed(name.to_owned()))?,
            "undef" => self.macros.undefine(operand),
            "include" => self.include(operand, span)?,
            "error" => return Err(Fault::ErrorDirective(operand.to_owned())),
            _ => {}
        }
        Ok(())
    }

    fn test(&mut self, directive: &str, operand: &str) -> Result<Branch, Fault> {
        let holds = match directive {
            "ifdef" => self.macros.is_defined(macros::split_word(operand).0),
            "ifndef" => !self.macros.is_defined(macros::split_word(operand).0),
            "else" => true,
            _ => condition::holds(operand, self.macros)?,
        };
        Ok(if holds {
            Branch::Taken
        } else {
            Branch::Waiting
        })
    }

    fn include(&mut self, operand: &str, span: Span) -> Result<(), Fault> {
        let name = operand
            .strip_prefix(['"', '<'])
            .and_then(|rest| rest.strip_suffix(['"', '>']));
        let name = name.ok_or(Fault::Malformed("include".to_owned()))?;
        if self.depth == MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        let failed = |cause| Fault::Include {
            name: name.to_owned(),
            cause,
        };
        let no_folder = || failed(ReadError::Io(std::io::ErrorKind::NotFound.into()));
        let path = self.folder.ok_or_else(no_folder)?.join(name);
        let text = read(&path).map_err(failed)?;
        self.macros.spend(text.len() + INCLUDE_COST)?;
        let file = self
            .sources
            .add(path.display().to_string(), Some(path.clone()), text.clone());
        let pass = Pass {
            file,
            folder: path.parent(),
            depth: self.depth + 1,
            macros: self.macros,
            sources: self.sources,
            open: Vec::new(),
            out: Prepared::empty(file),
        };
        let included = pass.run(&text).map_err(|error| error.fault)?;
        self.out.replace(included.text(), span);
        Ok(())
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span {
            file: self.file,
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// The directive that `text` starts with, continuation lines included.
fn directive_line(text: &str) -> Option<&str> {
    const DIRECTIVES: [&str; 13] = [
        "if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "include", "error",
        "warning", "pragma", "line",
    ];
    let (name, _) = macros::split_word(text.strip_prefix('#')?.trim_start_matches([' ', '\t']));
    if !DIRECTIVES.contains(&name) {
        return None;
    }
    let mut newlines = text.match_indices('\n').map(|(at, _)| at);
    Some(
        &text[..newlines
            .find(|&at| !text[..at].ends_with('\\'))
            .unwrap_or(text.len())],
    )
}

/// Blanks each `/* */` outside strings and line comments. Every byte keeps its offset.
fn blank_c_comments(text: &str) -> String {
    let last_close = text.rfind("*/").unwrap_or(0);
    let mut out = String::with_capacity(text.len());
    while out.len() < text.len() {
        let rest = &text[out.len()..];
        let is_comment = rest.starts_with("/*") && out.len() + 2 <= last_close;
        if let Some(length) = is_comment.then(|| rest[2..].find("*/")).flatten() {
            out.extend(
                rest[..length + 4]
                    .bytes()
                    .map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
        } else if rest.starts_with("-- ") {
            out.push_str(&rest[..line_length(rest)]);
        } else {
            out.push_str(macros::first_lexeme(rest));
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> String {
        let prepared = preprocess(
            FileId::new(0),
            text,
            None,
            Predefined::Ghc,
            &mut SourceMap::default(),
        );
        prepared
            .unwrap()
            .text()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn one_branch_is_taken() {
        let text = "#if 0\na\n#if 1\nb\n#else\nc\n#endif\n#elif !defined(X) && 2 + 3 * 4 == 14\nd\n#elif 1\ne\n#else\nf\n#endif";
        assert_eq!(words(text), "d");
        assert_eq!(
            words("#if MIN_VERSION_base(4,9,0) && __GLASGOW_HASKELL__ < 902\na\n#endif"),
            "a"
        );
    }

    #[test]
    fn macros_expand_outside_strings_and_not_within_themselves() {
        let text = "#define N (N + M)\n#define M 2 /* two */\n#define TWICE(x) \\\n x x\nTWICE(TWICE((M,\n1))) N \"N\" N1";
        assert_eq!(words(text), "(2, 1) (2, 1) (2, 1) (2, 1) (N + 2) \"N\" N1");
    }

    #[test]
    fn spans_point_into_the_original() {
        let text = "#define LONG_NAME 1\nx = LONG_NAME + y";
        let prepared = preprocess(
            FileId::new(0),
            text,
            None,
            Predefined::None,
            &mut SourceMap::default(),
        )
        .unwrap();
        let original = |part: &str| {
            let at = prepared.text().find(part).unwrap();
            let span = prepared.span(at..at + part.len());
            &text[span.start as usize..span.end as usize]
        };
        assert_eq!(
            [original("x"), original("1"), original("+ y")],
            ["x", "LONG_NAME", "+ y"]
        );
    }
}

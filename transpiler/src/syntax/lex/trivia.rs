//! Spaces, comments and pragmas.

use std::ops::Range;

use super::{Fault, Flaw, PragmaKind, name, run};
use crate::syntax::ast::Inlining;

pub(super) enum Trivia {
    Space,
    Comment,
    Pragma,
}

pub(super) fn scan(text: &str) -> Result<Option<(Trivia, usize)>, Flaw> {
    let spaces = run(text, char::is_whitespace);
    let dashes = run(text, |c| c == '-');
    Ok(if spaces > 0 {
        Some((Trivia::Space, spaces))
    } else if dashes >= 2 && !text[dashes..].starts_with(name::is_symbol) {
        Some((Trivia::Comment, line_length(text)))
    } else if text.starts_with("{-") {
        let length = block_length(text).ok_or((Fault::UnclosedComment, 0..2))?;
        Some((
            if text.starts_with("{-#") {
                Trivia::Pragma
            } else {
                Trivia::Comment
            },
            length,
        ))
    } else {
        None
    })
}

pub(super) fn line_length(text: &str) -> usize {
    run(text, |c| c != '\n')
}

/// The length of the `#!` lines that a script starts with.
pub(super) fn shebang_length(text: &str) -> usize {
    text.split_inclusive('\n')
        .take_while(|line| line.starts_with("#!"))
        .map(str::len)
        .sum()
}

fn block_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"{-" => (depth, at) = (depth + 1, at + 2),
            b"-}" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

/// A comment's lines, without the comment's marks and Haddock's.
pub(super) fn comment_lines(comment: &str) -> Vec<String> {
    let block = comment
        .strip_prefix("{-")
        .and_then(|rest| rest.strip_suffix("-}"));
    let body = block.unwrap_or_else(|| comment.trim_start_matches('-'));
    let body = body.strip_prefix(' ').unwrap_or(body);
    let body = body.strip_prefix(['|', '^']).map_or(body, str::trim_start);
    match block {
        Some(_) => body
            .trim()
            .lines()
            .map(|line| line.trim().to_owned())
            .collect(),
        None => vec![body.trim_end().to_owned()],
    }
}

/// The words of a pragma, each with its place.
fn words(pragma: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let body = pragma.strip_suffix("#-}").unwrap_or_default();
    let mut at = "{-#".len();
    let pieces = body
        .get(at..)
        .unwrap_or_default()
        .split(|c: char| c == ',' || c.is_ascii_whitespace());
    let placed = pieces.map(move |word| {
        at += word.len() + 1;
        (word, at - word.len() - 1..at - 1)
    });
    placed.filter(|(word, _)| !word.is_empty())
}

pub(super) fn extensions(pragma: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let mut words = words(pragma);
    let kind = words
        .next()
        .map(|(word, _)| word.to_uppercase())
        .unwrap_or_default();
    words.filter_map(move |(word, range)| match kind.as_str() {
        "LANGUAGE" => Some((word, range)),
        "OPTIONS_GHC" if word == "-cpp" => Some(("CPP", range)),
        "OPTIONS_GHC" => Some((word.strip_prefix("-X")?, range)),
        _ => None,
    })
}

/// A pragma among declarations, if it is one that means something to us.
pub(super) fn pragma(pragma: &str) -> Option<PragmaKind> {
    let mut words = words(pragma).map(|(word, _)| word);
    let inlining = match words.next()?.to_uppercase().as_str() {
        "INLINE" => Inlining::Always,
        "NOINLINE" | "NOTINLINE" => Inlining::Never,
        "OVERLAPPING" | "OVERLAPPABLE" | "OVERLAPS" | "INCOHERENT" => {
            return Some(PragmaKind::Overlap);
        }
        _ => return None,
    };
    Some(PragmaKind::Inline(
        inlining,
        words.last()?.trim_matches(['(', ')']).into(),
    ))
}

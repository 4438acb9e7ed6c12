//! The extensions that are not supported, where no form of syntax gives their use away.

use super::ast::Ident;
use super::error::{Fault, Feature, SyntaxError};
use crate::diagnostic::Diagnostic;

/// They change how ordinary text is read, so the pragma itself is refused.
const REFUSED: [&str; 14] = [
    "Arrows",
    "ImplicitParams",
    "LexicalNegation",
    "MagicHash",
    "MonadComprehensions",
    "NPlusKPatterns",
    "NegativeLiterals",
    "OverloadedLabels",
    "OverloadedRecordDot",
    "PatternSynonyms",
    "QualifiedDo",
    "RebindableSyntax",
    "RecursiveDo",
    "UnboxedTuples",
];

/// A program that makes no use of them means the same without. One that does has some error.
const IGNORED: [&str; 13] = [
    "ApplicativeDo",
    "DataKinds",
    "DuplicateRecordFields",
    "HexFloatLiterals",
    "ImpredicativeTypes",
    "NamedWildCards",
    "NumDecimals",
    "OverloadedLists",
    "PartialTypeSignatures",
    "QuantifiedConstraints",
    "StaticPointers",
    "TransformListComp",
    "UnboxedSums",
];

pub(super) fn refuse_extensions(extensions: &[Ident]) -> Result<(), Vec<SyntaxError>> {
    let refusal = |Ident { text, span }: &Ident| match text.as_str() {
        "TemplateHaskell" | "TemplateHaskellQuotes" | "QuasiQuotes" => {
            Some(Fault::Unsupported(Feature::TemplateHaskell).at(*span))
        }
        name if REFUSED.contains(&name) => {
            Some(Fault::UnsupportedExtension(text.clone()).at(*span))
        }
        _ => None,
    };
    let refusals: Vec<_> = extensions.iter().filter_map(refusal).collect();
    if refusals.is_empty() {
        Ok(())
    } else {
        Err(refusals)
    }
}

/// Names a module's ignored extensions in its first error, which they may well explain.
pub(crate) fn blame_extensions(extensions: &[Ident], diagnostics: &mut [Diagnostic]) {
    for Ident { text, span } in extensions
        .iter()
        .filter(|name| IGNORED.contains(&name.text.as_str()))
    {
        let is_here = |found: &&mut Diagnostic| {
            found.is_error() && found.span().is_some_and(|at| at.file == span.file)
        };
        if let Some(first) = diagnostics.iter_mut().find(is_here) {
            first.notes.push(format!(
                "the extension `{text}` is not supported, and has been ignored"
            ));
        }
    }
}

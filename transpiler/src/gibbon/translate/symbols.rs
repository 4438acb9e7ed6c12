//! A quoted symbol is the hash of its text, so it is a constant, and means the same in every
//! program and packed file.

use indexmap::IndexMap;
use siamang_rt::gibbon::parts::symbol_number;

use super::errors::Error;
use crate::ir::Span;
use crate::syntax::ast::Text;

/// The symbols that a program quotes.
#[derive(Default)]
pub(super) struct Symbols(IndexMap<i64, Text>);

impl Symbols {
    pub(super) fn intern(&mut self, text: &str, span: Span) -> Result<i64, Error> {
        if text.contains('\0') {
            return Err(Error::SymbolWithNul(span));
        }
        let number = symbol_number(&text.chars().map(|byte| byte as u8).collect::<Vec<_>>());
        let known = self.0.entry(number).or_insert_with(|| text.into());
        if known != text {
            let other = known.clone();
            return Err(Error::SymbolClash { span, other });
        }
        Ok(number)
    }

    /// Every text, each ended by a NUL.
    pub(super) fn table(&self) -> String {
        self.0.values().flat_map(|text| [text, "\0"]).collect()
    }
}

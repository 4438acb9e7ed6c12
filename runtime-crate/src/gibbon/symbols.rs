//! A quoted symbol is a hash of its text, so it means the same in every program and file.
//! A generated one is a serial number, which is always smaller.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{PoisonError, RwLock};

/// The least number of a quoted symbol.
const QUOTED: i64 = 1 << 62;

/// FNV-1a, in 64 bits.
pub(crate) fn hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

/// The number of the symbol with this text: its hash, in the range of quoted symbols.
pub fn symbol_number(text: &[u8]) -> i64 {
    let hash = hash(text);
    // The high bits are the best mixed, and tables branch on the low ones.
    QUOTED | ((hash ^ (hash >> 32)) as i64 & (QUOTED - 1))
}

/// What the symbol with this text prints as.
pub fn printed_symbol(text: &[u8]) -> &[u8] {
    match text {
        b"NEWLINE" => b"\n",
        b"SPACE" => b" ",
        b"LEFTPAREN" => b"(",
        b"RIGHTPAREN" => b")",
        b"COMMA" => b",",
        _ => text,
    }
}

/// The symbols that a run knows.
#[derive(Default)]
pub struct Symbols {
    texts: RwLock<BTreeMap<i64, Box<[u8]>>>,
    last_generated: AtomicI64,
}

impl Symbols {
    /// Learns texts, each ended by a NUL.
    pub fn declare_all(&self, table: &[u8]) {
        let mut texts = self.texts.write().unwrap_or_else(PoisonError::into_inner);
        for ended in table.split_inclusive(|&byte| byte == 0) {
            let text = ended.strip_suffix(&[0]).unwrap_or(ended);
            texts.insert(symbol_number(text), text.into());
        }
    }

    /// Every text, each ended by a NUL, and the last symbol that was generated.
    #[cfg(feature = "file")]
    pub(crate) fn table(&self) -> (Vec<u8>, i64) {
        let texts = self.texts.read().unwrap_or_else(PoisonError::into_inner);
        let table = texts
            .values()
            .flat_map(|text| text.iter().copied().chain([0]));
        (table.collect(), self.last_generated.load(Ordering::Relaxed))
    }

    /// Learns another run's table, and from now on generates none of its symbols.
    #[cfg(feature = "file")]
    pub(crate) fn adopt(&self, table: &[u8], last_generated: i64) {
        self.declare_all(table);
        self.last_generated
            .fetch_max(last_generated.min(QUOTED / 2), Ordering::Relaxed);
    }

    pub fn generate(&self) -> i64 {
        self.last_generated.fetch_add(1, Ordering::Relaxed) + 1
    }

    pub fn printed(&self, symbol: i64) -> Vec<u8> {
        let texts = self.texts.read().unwrap_or_else(PoisonError::into_inner);
        match texts.get(&symbol) {
            Some(text) => printed_symbol(text).to_vec(),
            None => symbol.to_string().into_bytes(),
        }
    }
}

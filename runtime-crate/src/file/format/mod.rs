//! Siamang's own format: a header, the type, the symbols, an index and the value.
//! `docs/file-format.md` specifies it.

mod count;
mod scan;
mod validate;

use super::convert::Written;
use super::description::{Description, ROOT};
use super::error::{Cause, Fault};
use super::plan::Plan;
use crate::gibbon::symbols::Symbols;
use crc32fast::Hasher;
use std::ops::Range;

pub(super) const VERSION: u32 = 1;
/// No file of Gibbon's starts with the tag 250.
const MAGIC: &[u8; 8] = b"\xfaSIAMANG";
/// The checksum covers everything from here on.
const CHECKED: usize = 16;
const HEADER: usize = 64;
const INDEX_ENTRY: usize = 20;

/// Where a value lies, and the line of its type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Extent {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) id: usize,
}

/// A file that has been validated.
pub(super) struct Contents {
    /// The position of the value in the file.
    pub(super) value: usize,
    pub(super) index: Vec<Extent>,
    /// For each type, whether an indirection stands for some value of it.
    pub(super) is_linked: Vec<bool>,
}

/// Whether the file is in this format, or was before it was cut short or its first bytes were damaged.
pub(super) fn is_claimed(file: &[u8]) -> bool {
    let agreeing = MAGIC.iter().zip(file).filter(|(a, b)| a == b).count();
    agreeing >= file.len().min(MAGIC.len() - 1)
}

/// What comes before the value.
pub(super) fn preface(
    description: &Description,
    written: &mut Written,
    symbols: &Symbols,
) -> Vec<u8> {
    let (value, index) = (&written.bytes, &mut written.index);
    index.push(Extent {
        start: 0,
        end: value.len(),
        id: ROOT,
    });
    index.sort_unstable();
    index.dedup();
    let text = description.to_string();
    let (table, generated) = if description.has_symbols() {
        symbols.table()
    } else {
        (Vec::new(), 0)
    };
    let lengths = [
        text.len(),
        table.len(),
        index.len() * INDEX_ENTRY,
        value.len(),
    ]
    .map(|length| length as u64);
    let words = [description.fingerprint(), generated as u64]
        .into_iter()
        .chain(lengths);
    let mut checked: Vec<u8> = words
        .flat_map(u64::to_le_bytes)
        .chain(text.bytes())
        .chain(table)
        .collect();
    for extent in index {
        checked.extend((extent.start as u64).to_le_bytes());
        checked.extend((extent.end as u64).to_le_bytes());
        checked.extend((extent.id as u32).to_le_bytes());
    }
    let mut checksum = Hasher::new();
    checksum.update(&checked);
    checksum.update(value);
    [
        &MAGIC[..],
        &VERSION.to_le_bytes(),
        &checksum.finalize().to_le_bytes(),
        &checked,
    ]
    .concat()
}

/// Checks every byte of a file, and learns its symbols.
pub(super) fn open(
    file: &[u8],
    description: &Description,
    plan: &Plan,
    symbols: &Symbols,
) -> Result<Contents, Cause> {
    let Some(header) = file.first_chunk::<HEADER>() else {
        return Err(Cause::Length {
            found: file.len(),
            expected: HEADER as u64,
        });
    };
    let (halves, words) = (header.as_chunks().0, header.as_chunks().0);
    let [version, checksum] = [2, 3].map(|at| u32::from_le_bytes(halves[at]));
    let [fingerprint, generated, lengths @ ..] =
        [2, 3, 4, 5, 6, 7].map(|at| u64::from_le_bytes(words[at]));
    if !header.starts_with(MAGIC) {
        return Err(Cause::Checksum);
    } else if version != VERSION {
        return Err(Cause::Version(version));
    }
    let [text, table, index, value] = sections(lengths, file.len())?;
    let outcome = if fingerprint == description.fingerprint() {
        let mut sum = Hasher::new();
        sum.update(&file[CHECKED..value.start]);
        parse_index(&file[index]).and_then(|index| {
            let is_linked =
                validate::validate(description, plan, &file[value.clone()], &index, &mut sum)?;
            let contents = Contents {
                value: value.start,
                index,
                is_linked,
            };
            if sum.finalize() == checksum {
                Ok(contents)
            } else {
                Err(Cause::Checksum)
            }
        })
    } else {
        let found = Description::parse(&String::from_utf8_lossy(&file[text]));
        let found = found.map_or_else(|| "another".to_owned(), |found| found.name());
        Err(Cause::WrongType {
            found,
            expected: description.name(),
        })
    };
    match outcome {
        // Damage explains whatever else is wrong.
        Err(_) if crc32fast::hash(&file[CHECKED..]) != checksum => return Err(Cause::Checksum),
        Err(_) => {}
        Ok(_) => symbols.adopt(&file[table], generated as i64),
    }
    outcome
}

fn sections(lengths: [u64; 4], found: usize) -> Result<[Range<usize>; 4], Cause> {
    let mut expected = HEADER as u64;
    let sections = lengths.map(|length| {
        let start = expected;
        expected = start.saturating_add(length);
        start as usize..expected as usize
    });
    if expected == found as u64 {
        Ok(sections)
    } else {
        Err(Cause::Length { found, expected })
    }
}

fn parse_index(bytes: &[u8]) -> Result<Vec<Extent>, Cause> {
    let (entries, []) = bytes.as_chunks::<INDEX_ENTRY>() else {
        return Err(Cause::Malformed(0, Fault::Index));
    };
    let extent = |entry: &[u8; INDEX_ENTRY]| {
        let (words, halves) = (entry.as_chunks().0, entry.as_chunks().0);
        let [start, end] =
            [0, 1].map(|at| usize::try_from(u64::from_le_bytes(words[at])).unwrap_or(usize::MAX));
        Extent {
            start,
            end,
            id: u32::from_le_bytes(halves[4]) as usize,
        }
    };
    Ok(entries.iter().map(extent).collect())
}

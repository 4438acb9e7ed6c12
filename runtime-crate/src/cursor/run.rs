//! Counts, eight bytes at a time, the nodes in a row that are nothing but one of a few tags.

use crate::memory::{Addr, LINK};
use crate::{Constructor, Kids, Packed};

const WORD: usize = size_of::<u64>();
const AHEAD: usize = 1024;
const ONES: u64 = u64::from_ne_bytes([1; WORD]);

pub(super) struct Run<const N: usize> {
    /// Each tag in every byte. Missing where a word cannot safely be read at any node.
    tags: Option<[u64; N]>,
}

impl<const N: usize> Run<N> {
    /// The fields `K` are all of type `T`, so a run is followed by another node of `T`, or by a link.
    #[inline(always)]
    pub(super) fn of<T: Packed, K: Kids>(constructors: [Constructor<T, (), K>; N]) -> Self {
        const { assert!(K::KID.is_some() && LINK >= WORD) };
        let numbers = constructors.map(|constructor| constructor.number);
        let layouts = T::SCHEMA.constructors;
        // A node that ends a run then fills the rest of the word, with no padding.
        let fills_word = |(layout, number): (&crate::types::Layout, u16)| {
            numbers.contains(&number) || layout.size >= WORD && layout.head.any_bits
        };
        let is_safe = N > 0
            && K::OFFSETS == 0
            && layouts.len() <= 16
            && layouts.iter().zip(0..).all(fills_word);
        Run {
            tags: is_safe.then(|| numbers.map(|number| u64::from(number) * ONES)),
        }
    }

    /// The word at `at`, and how many of its first bytes are such nodes.
    ///
    /// # Safety
    /// A complete value of the type starts there.
    #[inline(always)]
    pub(super) unsafe fn at(&self, at: Addr) -> (u64, usize) {
        let Some(tags) = self.tags else { return (0, 0) };
        // SAFETY: `of` has checked that these bytes all belong to the value.
        let word: u64 = unsafe { at.read() };
        let differs = match tags[..] {
            [only] => word ^ only,
            _ => tags
                .iter()
                .fold(u64::MAX, |all, tag| all & nonzero_bytes(word ^ tag)),
        };
        // Each step waits for the one before, so the processor cannot read ahead by itself.
        at.plus(AHEAD).prefetch();
        (word, u64::from_le(differs).trailing_zeros() as usize / 8)
    }
}

/// The top bit of each byte that is not zero.
#[inline(always)]
fn nonzero_bytes(word: u64) -> u64 {
    let low = 0x7f * ONES;
    (((word & low) + low) | word) & !low
}

//! Finds the values that are reached more than once, at a bit for each byte of the source.

use crate::file::format::Extent;
use std::collections::HashMap;

const PAGE_WORDS: usize = 64;

/// A set of positions, which is fast while they stay close together.
#[derive(Default)]
pub(super) struct Positions {
    numbers: HashMap<usize, usize>,
    pages: Vec<[u64; PAGE_WORDS]>,
    latest: Option<(usize, usize)>,
}

impl Positions {
    #[inline]
    fn word(&mut self, position: usize) -> &mut u64 {
        let (page, word) = (position / 64 / PAGE_WORDS, position / 64 % PAGE_WORDS);
        let number = match self.latest {
            Some((latest, number)) if latest == page => number,
            _ => *self.numbers.entry(page).or_insert_with(|| {
                self.pages.push([0; PAGE_WORDS]);
                self.pages.len() - 1
            }),
        };
        self.latest = Some((page, number));
        &mut self.pages[number][word]
    }

    /// Tells whether the position was there already.
    #[inline]
    fn add(&mut self, position: usize) -> bool {
        let (word, bit) = (self.word(position), 1 << (position % 64));
        std::mem::replace(word, *word | bit) & bit != 0
    }

    #[inline]
    fn contains(&mut self, position: usize) -> bool {
        *self.word(position) >> (position % 64) & 1 == 1
    }
}

/// What one pass over a value knows. Values are named by their positions in the source.
#[derive(Default)]
pub(super) struct Sharing {
    /// The first pass finds these. If there are any, its output is void and a second is made.
    repeated: Positions,
    /// `None` in the second pass.
    visited: Option<Positions>,
    /// Where repeated values were written. One that is still being written has no extent.
    pub(super) copies: HashMap<usize, Option<Extent>>,
    vectors: HashMap<[u64; 3], usize>,
}

pub(super) enum Meeting {
    Only,
    First,
    /// The extent is unknown in the first pass.
    Again(Option<Extent>),
    WithinItself,
}

impl Sharing {
    pub(super) fn first_pass() -> Sharing {
        Sharing {
            visited: Some(Positions::default()),
            ..Sharing::default()
        }
    }

    /// The start of the second pass, if one is needed.
    pub(super) fn next_pass(self) -> Option<Sharing> {
        let is_needed = self.visited.is_some() && !self.repeated.pages.is_empty();
        is_needed.then_some(Sharing {
            visited: None,
            ..self
        })
    }

    /// A name for the vector with this storage and window, which is no node's position.
    pub(super) fn name_vector(&mut self, handle: [u64; 3]) -> usize {
        let fresh = usize::MAX - self.vectors.len();
        *self.vectors.entry(handle).or_insert(fresh)
    }

    #[inline]
    pub(super) fn meet(&mut self, name: usize) -> Meeting {
        if let Some(visited) = &mut self.visited {
            if !visited.add(name) {
                return Meeting::Only;
            }
            self.repeated.add(name);
            return Meeting::Again(None);
        }
        if !self.repeated.contains(name) {
            return Meeting::Only;
        }
        match self.copies.get(&name) {
            Some(&Some(copy)) => Meeting::Again(Some(copy)),
            Some(None) => Meeting::WithinItself,
            None => {
                self.copies.insert(name, None);
                Meeting::First
            }
        }
    }
}

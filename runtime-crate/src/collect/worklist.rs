//! A stack whose items wait in a short queue, so that their memory is fetched meanwhile.

use std::collections::VecDeque;

/// About as many loads as a core can have under way.
const WINDOW: usize = 12;

pub(super) struct Worklist<T> {
    stack: Vec<T>,
    window: VecDeque<T>,
}

impl<T> Default for Worklist<T> {
    fn default() -> Self {
        Worklist {
            stack: Vec::new(),
            window: VecDeque::new(),
        }
    }
}

impl<T> Worklist<T> {
    #[inline]
    pub(super) fn push(&mut self, item: T) {
        self.stack.push(item);
    }

    #[inline]
    pub(super) fn extend(&mut self, items: impl Iterator<Item = T>) {
        self.stack.extend(items);
    }

    /// `prefetch` sees an item some time before it is given, if others are waiting.
    #[inline]
    pub(super) fn pop(&mut self, prefetch: impl Fn(&T)) -> Option<T> {
        if self.window.is_empty() && self.stack.len() == 1 {
            return self.stack.pop();
        }
        while self.window.len() < WINDOW
            && let Some(item) = self.stack.pop()
        {
            prefetch(&item);
            self.window.push_back(item);
        }
        self.window.pop_front()
    }
}

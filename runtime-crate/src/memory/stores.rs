//! A stream's log of stores into tracked vectors. Those into a vector that is older than a scope are
//! roots of that scope.

use super::{Addr, Block, Holding, Stream};
use crate::types::Schema;

#[derive(Clone, Copy)]
pub(crate) struct Store {
    pub(crate) holding: Addr,
    pub(crate) cell: Addr,
    /// The box that was stored. The store counts as made where this lies.
    pub(crate) node: Addr,
    pub(crate) schema: &'static Schema,
}

// The log holds only stores whose boxes and vectors are in the stream: whatever frees memory from a
// position first drops the stores from there on.
impl Store {
    fn is_from(&self, position: usize) -> bool {
        // SAFETY: the box is in one of the stream's blocks.
        position <= unsafe { Stream::position(self.node) }
    }

    fn is_root(&self, position: usize) -> bool {
        // SAFETY: the stream owns the vector, and only its task reaches the cell.
        unsafe {
            Holding::at(self.holding).position() < position && self.cell.read::<Addr>() == self.node
        }
    }
}

impl Stream {
    /// # Safety
    /// The vector is this stream's, and the box ends at its cursor.
    #[inline]
    pub(crate) unsafe fn note_store(&mut self, store: Store, cursor: Addr) {
        self.stores.pop_if(|last| last.cell == store.cell);
        self.stores.push(store);
        // SAFETY: the caller holds the cursor.
        let header = unsafe { Block::around(cursor).header() };
        (header.last_event, header.last_pointer) = (cursor, cursor);
    }

    /// The stores that an older vector still holds of what lies from `position` on.
    pub(crate) fn roots_from(&self, position: usize) -> impl Iterator<Item = &Store> {
        let recent = self
            .stores
            .iter()
            .rev()
            .take_while(move |store| store.is_from(position));
        recent.filter(move |store| store.is_root(position))
    }

    /// The number of stores that were made before `position`.
    pub(crate) fn stores_before(&self, position: usize) -> usize {
        let older = self
            .stores
            .iter()
            .rposition(|store| !store.is_from(position));
        older.map_or(0, |last| last + 1)
    }

    /// Replaces all but the first `older` stores by these, and points their cells to their boxes.
    ///
    /// # Safety
    /// They are the roots of a collection that has ended, with the new addresses of their boxes.
    pub(crate) unsafe fn replace_stores(&mut self, older: usize, roots: &[Store]) {
        self.stores.truncate(older);
        self.stores.extend(roots);
        // SAFETY: only this stream's task reaches the cells.
        roots
            .iter()
            .for_each(|root| unsafe { root.cell.write(root.node) });
    }
}

//! Values that outlive the call that made them, and parts borrowed from those.

use super::keeper::Keeper;
use crate::cursor::Invariant;
use crate::file::{self, Format};
use crate::heap::Region;
use crate::memory::Stream;
use crate::types::relabel;
use crate::{Heap, Scope, Value};
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

/// A value with the memory that it points into. `V` is its type with `'static` for that memory's lifetime.
#[derive(Clone)]
pub struct Handle<V> {
    value: V,
    pub(super) keeper: Arc<Keeper>,
}

/// A value whose memory is a [`Handle`]'s.
#[derive(Clone, Copy)]
pub struct Part<'a, V> {
    value: V,
    keeper: &'a Arc<Keeper>,
}

/// Vouches that whatever is valid for `'s` lies in memory that is borrowed for `'a`.
#[derive(Clone, Copy)]
pub struct Lender<'s, 'a> {
    keeper: &'a Arc<Keeper>,
    memory: Invariant<'s>,
}

impl<V: Value<'static>> Handle<V> {
    /// Computes a value in memory of its own. `description` is its type's, as [`file`] takes it.
    pub fn new(
        description: &str,
        compute: impl for<'s> FnOnce(&mut Scope<'s, 'static>) -> V::At<'s>,
    ) -> Self {
        let (stream, top) = Stream::open(None);
        let region = Region(stream);
        // SAFETY: the cursor is fresh. The value is handed out only for as long as the keeper is kept.
        let (value, keeper) = unsafe {
            let mut heap = Heap::new(top);
            let value = heap.scope::<V>(compute);
            (value, Keeper::of_result(region, heap.top(), value))
        };
        let copy = keeper
            .is_wasteful()
            .then(|| file::duplicate(value, description));
        Self::kept(match copy.flatten() {
            Some((image, size)) => Keeper::of_image(image, size),
            None => (value, keeper),
        })
    }

    /// Reads a packed file.
    ///
    /// # Errors
    /// As [`file::load`].
    pub fn load(path: &Path, description: &str) -> Result<Self, file::Error> {
        let image = file::load(path, description)?;
        let size = path.metadata().map_or(0, |file| file.len() as usize);
        Ok(Self::kept(Keeper::of_image(image, size)))
    }

    fn kept((value, keeper): (V, Keeper)) -> Self {
        Handle {
            value,
            keeper: Arc::new(keeper),
        }
    }

    pub fn part(&self) -> Part<'_, V> {
        Part {
            value: self.value,
            keeper: &self.keeper,
        }
    }
}

impl<'a, V: Value<'static>> Part<'a, V> {
    /// Reads the value. The lender makes parts of what is found in it.
    pub fn open<X>(self, read: impl for<'s> FnOnce(V::At<'s>, Lender<'s, 'a>) -> X) -> X {
        let lender = Lender {
            keeper: self.keeper,
            memory: PhantomData,
        };
        // SAFETY: the memory outlasts the call. `read` works for any `'s`, so all that it can
        // give the lender comes from this value or is static.
        read(unsafe { relabel(self.value) }, lender)
    }

    /// Keeps the memory for as long as the heap's, so that new values may point into it.
    pub fn import<'r>(self, heap: &mut Heap<'r>) -> V::At<'r> {
        heap.stream().imports.push(self.keeper.clone());
        // SAFETY: the stream, which outlives `'r`, now keeps the memory.
        unsafe { relabel(self.value) }
    }

    /// Keeps all of the memory, and copies none.
    pub fn to_handle(self) -> Handle<V> {
        Handle {
            value: self.value,
            keeper: Arc::clone(self.keeper),
        }
    }

    /// Writes a packed file.
    ///
    /// # Errors
    /// As [`file::save`].
    pub fn save(self, path: &Path, description: &str) -> Result<(), file::Error> {
        file::save(path, description, self.value, Format::Siamang)
    }
}

impl<'s, 'a> Lender<'s, 'a> {
    pub fn lend<W: Value<'s>>(self, value: W) -> Part<'a, W::At<'static>> {
        // SAFETY: the value is valid for as long as the keeper is kept, and a part hides it from all else.
        Part {
            value: unsafe { relabel(value) },
            keeper: self.keeper,
        }
    }
}

//! Values that own their memory, and so outlive any scope.

use crate::heap::Region;
use crate::memory::Stream;
use crate::types::relabel;
use crate::{Heap, Scope, Value};
use std::sync::{Arc, OnceLock};

/// A value with the region that it points into. `V` is its type with `'static` for the region's lifetime.
#[derive(Clone)]
pub struct Owned<V> {
    value: V,
    region: Arc<Region>,
}

impl<V: Value<'static>> Owned<V> {
    /// Computes a value in a region of its own.
    pub fn new(compute: impl for<'s> FnOnce(&mut Scope<'s, 'static>) -> V::At<'s>) -> Self {
        let (stream, top) = Stream::open(None);
        let region = Region(stream);
        // SAFETY: the cursor is fresh. The value is handed out only for as long as the region is kept.
        let mut heap = unsafe { Heap::new(top) };
        let value = heap.scope::<V>(compute);
        heap.stream().shrink();
        Owned {
            value,
            region: Arc::new(region),
        }
    }

    /// Builds a value in a region that is never collected. The region may join a family of tasks.
    ///
    /// # Safety
    /// `build` keeps nothing of the heap but its result, which points only to what the region keeps.
    #[cfg(feature = "file")]
    pub(crate) unsafe fn uncollected<E>(
        family: Option<u64>,
        build: impl FnOnce(&mut Heap<'static>) -> Result<V, E>,
    ) -> Result<Self, E> {
        let (stream, top) = Stream::open(family);
        let region = Arc::new(Region(stream));
        // SAFETY: the cursor is fresh, and the caller's promise.
        let mut heap = unsafe { Heap::new(top) };
        let value = build(&mut heap)?;
        heap.stream().shrink();
        Ok(Owned { value, region })
    }

    /// The value is valid only for as long as the region is kept.
    #[cfg(feature = "embed")]
    pub(crate) fn into_parts(self) -> (V, Arc<Region>) {
        (self.value, self.region)
    }

    pub fn get(&self) -> V::At<'_> {
        // SAFETY: the region lives as long as `self`.
        unsafe { relabel(self.value) }
    }

    /// A part of this value, which keeps the whole region.
    pub fn map<W: Value<'static>>(
        &self,
        select: impl for<'s> FnOnce(V::At<'s>, &'s ()) -> W::At<'s>,
    ) -> Owned<W> {
        // SAFETY: `select` works for any `'s`, so its result points only to what the value keeps alive.
        Owned {
            value: unsafe { relabel(select(self.get(), &())) },
            region: Arc::clone(&self.region),
        }
    }
}

impl<'r> Heap<'r> {
    /// Keeps an owned value's region for as long as this one, so that new values may point into it.
    pub fn import<V: Value<'static>>(&mut self, owned: &Owned<V>) -> V::At<'r> {
        self.stream().imports.push(owned.region.clone());
        // SAFETY: the stream, which outlives `'r`, now keeps the region.
        unsafe { relabel(owned.value) }
    }
}

/// A top-level constant: computed at its first use, and kept for good.
pub struct Constant<V>(OnceLock<Owned<V>>);

impl<V: Value<'static>> Constant<V> {
    pub const fn new() -> Self {
        Constant(OnceLock::new())
    }

    #[inline]
    pub fn get(
        &'static self,
        compute: impl for<'s> FnOnce(&mut Scope<'s, 'static>) -> V::At<'s>,
    ) -> V {
        match self.0.get() {
            Some(owned) => owned.value,
            None => self.first_use(compute),
        }
    }

    /// No lock is held meanwhile: a thread that waits at a join may take up a task that needs this constant.
    #[cold]
    fn first_use(
        &'static self,
        compute: impl for<'s> FnOnce(&mut Scope<'s, 'static>) -> V::At<'s>,
    ) -> V {
        let owned = Owned::new(compute);
        self.0.get_or_init(|| owned).value
    }
}

impl<V: Value<'static>> Default for Constant<V> {
    fn default() -> Self {
        Self::new()
    }
}

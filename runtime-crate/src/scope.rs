//! Scopes reclaim memory. Only their results can leave them, so at their exits, and at a loop's back
//! edge, every root is known and there is no need to scan a stack.

use crate::collect::{self, Root};
use crate::cursor::Invariant;
use crate::memory::Addr;
use crate::types::relabel;
use crate::{Done, Heap, Out, Packed, Value};
use std::marker::PhantomData;
use std::ops::{ControlFlow, Deref, DerefMut};

/// The heap of a scope `'s`, inside one whose values are valid for `'r`.
#[repr(transparent)]
pub struct Scope<'s, 'r: 's> {
    heap: Heap<'s>,
    outer: Invariant<'r>,
}

impl<'s> Deref for Scope<'s, '_> {
    type Target = Heap<'s>;
    #[inline(always)]
    fn deref(&self) -> &Heap<'s> {
        &self.heap
    }
}

impl<'s> DerefMut for Scope<'s, '_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Heap<'s> {
        &mut self.heap
    }
}

/// Tells rustc that the scope `'s` lies inside `'r`.
pub struct Inside<'s, 'r: 's>(PhantomData<(&'s &'r (), Invariant<'s>, Invariant<'r>)>);

impl<'r> Heap<'r> {
    /// # Safety
    /// Whatever leaves the scope is passed to the collector.
    #[inline(always)]
    unsafe fn as_scope(&mut self) -> &mut Scope<'r, 'r> {
        // SAFETY: `Scope` is transparent.
        unsafe { &mut *std::ptr::from_mut(self).cast() }
    }

    /// Runs `compute`, and frees what it allocated that its result does not need.
    #[inline(always)]
    pub fn scope<V: Value<'r>>(
        &mut self,
        compute: impl for<'s> FnOnce(&mut Scope<'s, 'r>) -> V::At<'s>,
    ) -> V {
        let mark = self.top();
        // SAFETY: `compute` works for any `'s`, so its result is the only value that outlives it.
        unsafe {
            let result: V = relabel(compute(self.as_scope()));
            collect::leave(mark, self.cursor(), result)
        }
    }

    /// Repeats `step` until it breaks, freeing what the state no longer needs.
    #[inline(always)]
    pub fn iterate<S: Value<'r>, V: Value<'r>>(
        &mut self,
        mut state: S,
        mut step: impl for<'s> FnMut(&mut Scope<'s, 'r>, S::At<'s>) -> ControlFlow<V::At<'s>, S::At<'s>>,
    ) -> V {
        let (start, mut mark) = (self.top(), self.top());
        loop {
            let before = self.top();
            // SAFETY: `step` works for any `'s`, so only what it returns outlives each call.
            unsafe {
                match step(self.as_scope(), relabel(state)) {
                    ControlFlow::Continue(next) => state = relabel(next),
                    ControlFlow::Break(result) => {
                        return collect::leave(start, self.cursor(), relabel(result));
                    }
                }
                if !S::SHAPE.has_pointers {
                    collect::leave(before, self.cursor(), ());
                } else if collect::is_checkpoint(before, self.top()) {
                    (mark, *self.cursor(), state) =
                        collect::go_round(mark, self.top(), None, state);
                }
            }
        }
    }
}

/// How one round of [`Out::iterate`] ends: with the value done, or with a place for the rest of it.
pub type Round<'s, 'p, T, S, V> = ControlFlow<(Done<'s, 'p>, V), (Out<'s, 'p, T>, S)>;

impl<'r, 'o, T: Packed> Out<'r, 'o, T> {
    /// Runs `write`, and frees what it allocated aside that neither the value nor its other results need.
    #[inline(always)]
    pub fn scope<V: Value<'r>>(
        self,
        write: impl for<'s, 'p> FnOnce(Out<'s, 'p, T>, Inside<'s, 'r>) -> (Done<'s, 'p>, V::At<'s>),
    ) -> (Done<'r, 'o>, V) {
        let mark = self.address();
        // SAFETY: `write` works for any `'s`, so the value and its results are all that outlive it.
        unsafe {
            let (done, results) = write(Out::new(mark), Inside::<'r, 'r>(PhantomData));
            finish::<T, V>(mark, done.address(), relabel(results))
        }
    }

    /// Repeats `step`, which may write part of the value each time, freeing what is no longer needed.
    #[inline(always)]
    pub fn iterate<S: Value<'r>, V: Value<'r>>(
        self,
        mut state: S,
        mut step: impl for<'s, 'p> FnMut(
            Out<'s, 'p, T>,
            S::At<'s>,
            Inside<'s, 'r>,
        ) -> Round<'s, 'p, T, S::At<'s>, V::At<'s>>,
    ) -> (Done<'r, 'o>, V) {
        let (start, mut mark, mut cursor) = (self.address(), self.address(), self.address());
        loop {
            let before = cursor;
            // SAFETY: as in `scope`. What is written so far lacks only its last field, which keeps `'p`.
            unsafe {
                match step(
                    Out::new(cursor),
                    relabel(state),
                    Inside::<'r, 'r>(PhantomData),
                ) {
                    ControlFlow::Continue((out, next)) => {
                        (cursor, state) = (out.address(), relabel(next))
                    }
                    ControlFlow::Break((done, results)) => {
                        return finish::<T, V>(start, done.address(), relabel(results));
                    }
                }
                if collect::is_checkpoint(before, cursor) {
                    let root = Root {
                        schema: T::SCHEMA,
                        is_complete: false,
                    };
                    (mark, cursor, state) = collect::go_round(mark, cursor, Some(root), state);
                }
            }
        }
    }
}

/// # Safety
/// A `T` lies from `mark` to `cursor`, and only it and `results` need what lies between.
#[inline(always)]
unsafe fn finish<'r, 'o, T: Packed, V: Value<'r>>(
    mark: Addr,
    mut cursor: Addr,
    mut results: V,
) -> (Done<'r, 'o>, V) {
    // SAFETY: the caller's promise.
    unsafe {
        if collect::has_grown(mark, cursor) {
            let root = Root {
                schema: T::SCHEMA,
                is_complete: true,
            };
            (cursor, results) = collect::exit(mark, cursor, Some(root), results);
        }
        (Done::new(cursor), results)
    }
}

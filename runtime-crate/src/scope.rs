//! Scopes reclaim memory. Only their results can leave them, so at their exits, and at a loop's back
//! edge, every root is known and there is no need to scan a stack.

use crate::collect::{self, Root};
use crate::cursor::Invariant;
use crate::memory::{Addr, REDIRECTION};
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
        self.scope_with::<V, ()>(
            #[inline(always)]
            |heap| (compute(heap), ()),
        )
        .0
    }

    /// As [`scope`](Self::scope), with a second result that has nothing of the scope in it.
    #[inline(always)]
    pub fn scope_with<V: Value<'r>, X>(
        &mut self,
        compute: impl for<'s> FnOnce(&mut Scope<'s, 'r>) -> (V::At<'s>, X),
    ) -> (V, X) {
        let mark = self.top();
        // SAFETY: `compute` works for any `'s`, so its result is the only value that outlives it.
        unsafe {
            let (result, older) = compute(self.as_scope());
            (collect::leave(mark, self.cursor(), relabel(result)), older)
        }
    }

    /// Repeats `step` until it breaks, freeing what the state no longer needs.
    #[inline(always)]
    pub fn iterate<S: Value<'r>, V: Value<'r>>(
        &mut self,
        state: S,
        mut step: impl for<'s> FnMut(&mut Scope<'s, 'r>, S::At<'s>) -> ControlFlow<V::At<'s>, S::At<'s>>,
    ) -> V {
        self.iterate_with::<S, V, ()>(
            state,
            #[inline(always)]
            |heap, state| step(heap, state).map_break(|result| (result, ())),
        )
        .0
    }

    /// As [`iterate`](Self::iterate), for a loop that keeps nothing from one round to the next.
    #[inline(always)]
    pub fn repeat(&mut self, mut step: impl for<'s> FnMut(&mut Scope<'s, 'r>) -> ControlFlow<()>) {
        self.iterate_with::<(), (), ()>(
            (),
            #[inline(always)]
            |heap, ()| step(heap).map_break(|()| ((), ())),
        );
    }

    /// As [`iterate`](Self::iterate), with a second result that has nothing of the scope in it.
    #[inline(always)]
    pub fn iterate_with<S: Value<'r>, V: Value<'r>, X>(
        &mut self,
        mut state: S,
        mut step: impl for<'s> FnMut(
            &mut Scope<'s, 'r>,
            S::At<'s>,
        ) -> ControlFlow<(V::At<'s>, X), S::At<'s>>,
    ) -> (V, X) {
        let (start, mut mark, mut checkpoints) = (self.top(), self.top(), 0);
        loop {
            let before = self.top();
            // SAFETY: `step` works for any `'s`, so only what it returns outlives each call.
            unsafe {
                match step(self.as_scope(), relabel(state)) {
                    ControlFlow::Continue(next) => state = relabel(next),
                    ControlFlow::Break((result, older)) => {
                        return (collect::leave(start, self.cursor(), relabel(result)), older);
                    }
                }
                if !S::SHAPE.has_pointers {
                    collect::leave(before, self.cursor(), ());
                }
                if collect::is_checkpoint(before, self.top()) {
                    (mark, *self.cursor(), state) =
                        collect::go_round(mark, self.top(), None, state, checkpoints);
                    checkpoints += 1;
                }
            }
        }
    }
}

/// How one round of [`Out::iterate`] ends: with the value done, or with a place for the rest of it.
pub type Round<'s, 'p, T, S, V> = ControlFlow<(Done<'s, 'p>, V), (Out<'s, 'p, T>, S)>;

type RoundWith<'s, 'p, T, S, V, X> = ControlFlow<(Done<'s, 'p>, V, X), (Out<'s, 'p, T>, S)>;

impl<'r, 'o, T: Packed> Out<'r, 'o, T> {
    /// Runs `write`, and frees what it allocated aside that neither the value nor its other results need.
    #[inline(always)]
    pub fn scope<V: Value<'r>>(
        self,
        write: impl for<'s, 'p> FnOnce(Out<'s, 'p, T>, Inside<'s, 'r>) -> (Done<'s, 'p>, V::At<'s>),
    ) -> (Done<'r, 'o>, V) {
        let (done, results, ()) = self.scope_with::<V, ()>(
            #[inline(always)]
            |out, inside| {
                let (done, results) = write(out, inside);
                (done, results, ())
            },
        );
        (done, results)
    }

    /// As [`scope`](Self::scope), with no result but the value.
    #[inline(always)]
    pub fn scoped(
        self,
        write: impl for<'s, 'p> FnOnce(Out<'s, 'p, T>, Inside<'s, 'r>) -> Done<'s, 'p>,
    ) -> Done<'r, 'o> {
        self.scope_with::<(), ()>(
            #[inline(always)]
            |out, inside| (write(out, inside), (), ()),
        )
        .0
    }

    /// As [`scope`](Self::scope), with a further result that has nothing of the scope in it.
    #[inline(always)]
    pub fn scope_with<V: Value<'r>, X>(
        self,
        write: impl for<'s, 'p> FnOnce(Out<'s, 'p, T>, Inside<'s, 'r>) -> (Done<'s, 'p>, V::At<'s>, X),
    ) -> (Done<'r, 'o>, V, X) {
        let mark = self.address();
        // SAFETY: `write` works for any `'s`, so the value and its results are all that outlive it.
        unsafe {
            let (done, results, older) = write(Out::new(mark), Inside::<'r, 'r>(PhantomData));
            let (done, results) = finish::<T, V>(mark, done.address(), relabel(results));
            (done, results, older)
        }
    }

    /// Repeats `step`, which may write part of the value each time, freeing what is no longer needed.
    #[inline(always)]
    pub fn iterate<S: Value<'r>, V: Value<'r>>(
        self,
        state: S,
        mut step: impl for<'s, 'p> FnMut(
            Out<'s, 'p, T>,
            S::At<'s>,
            Inside<'s, 'r>,
        ) -> Round<'s, 'p, T, S::At<'s>, V::At<'s>>,
    ) -> (Done<'r, 'o>, V) {
        let (done, results, ()) = self.iterate_with::<S, V, ()>(
            state,
            #[inline(always)]
            |out, state, inside| {
                step(out, state, inside).map_break(|(done, results)| (done, results, ()))
            },
        );
        (done, results)
    }

    /// As [`iterate`](Self::iterate), with no result but the value.
    #[inline(always)]
    pub fn unfold<S: Value<'r>>(
        self,
        state: S,
        mut step: impl for<'s, 'p> FnMut(
            Out<'s, 'p, T>,
            S::At<'s>,
            Inside<'s, 'r>,
        )
            -> ControlFlow<Done<'s, 'p>, (Out<'s, 'p, T>, S::At<'s>)>,
    ) -> Done<'r, 'o> {
        self.iterate_with::<S, (), ()>(
            state,
            #[inline(always)]
            |out, state, inside| step(out, state, inside).map_break(|done| (done, (), ())),
        )
        .0
    }

    /// As [`iterate`](Self::iterate), with a further result that has nothing of the scope in it.
    #[inline(always)]
    pub fn iterate_with<S: Value<'r>, V: Value<'r>, X>(
        self,
        mut state: S,
        mut step: impl for<'s, 'p> FnMut(
            Out<'s, 'p, T>,
            S::At<'s>,
            Inside<'s, 'r>,
        ) -> RoundWith<'s, 'p, T, S::At<'s>, V::At<'s>, X>,
    ) -> (Done<'r, 'o>, V, X) {
        let (start, mut mark, mut cursor) = (self.address(), self.address(), self.address());
        let (mut first_link, mut checkpoints) = (None, 0);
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
                    ControlFlow::Break((done, results, older)) => {
                        let (done, results) =
                            finish::<T, V>(start, done.address(), relabel(results));
                        return (done, results, older);
                    }
                }
                // Rounds that allocate and write nothing must not leave readers a link each to follow.
                if before.past_redirections(cursor) != cursor {
                    first_link = None;
                } else if before != cursor {
                    first_link
                        .get_or_insert(before)
                        .write_link(REDIRECTION, cursor);
                }
                if collect::is_checkpoint(before, cursor) {
                    let root = Root {
                        schema: T::SCHEMA,
                        is_complete: false,
                    };
                    (mark, cursor, state) =
                        collect::go_round(mark, cursor, Some(root), state, checkpoints);
                    checkpoints += 1;
                    first_link = None;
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

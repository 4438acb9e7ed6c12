//! Passes that need no call stack: they visit nodes in the order of the bytes, counting the subtrees still due.

use super::run::Run;
use super::write::with_room;
use super::{At, Done, End, Ending, Fields, Holes, Invariant, Out, Pointer, Until};
use crate::memory::Addr;
use crate::{Constructor, Dense, Indexed, Kids, Offset, Packed};
use std::marker::PhantomData;

mod sealed {
    /// Inline fields that are all of type `T`.
    pub trait All<T>: crate::Kids {
        const COUNT: usize;
    }
}
use sealed::All;

impl<T> All<T> for () {
    const COUNT: usize = 0;
}

impl<T: Packed> All<T> for T {
    const COUNT: usize = 1;
}

macro_rules! all {
    ($($link:ident),*) => {$(
        impl<T: Packed, K: All<T>> All<T> for $link<T, K> {
            const COUNT: usize = 1 + K::COUNT;
        }
    )*};
}

all!(Dense, Indexed, Offset);

/// What is left of a value of `T` that ends at `'j`: some subtrees, which the scan goes on to.
pub struct Due<'j, T> {
    at: Addr,
    count: usize,
    resume: Addr,
    subtrees: PhantomData<(Invariant<'j>, fn(T) -> T)>,
}

impl<'j, T> From<End<'j>> for Due<'j, T> {
    #[inline(always)]
    fn from(end: End<'j>) -> Self {
        Due {
            at: end.at,
            count: 0,
            resume: Addr::NULL,
            subtrees: PhantomData,
        }
    }
}

impl<'j, T: Packed> From<At<'_, 'j, T>> for Due<'j, T> {
    #[inline(always)]
    fn from(last: At<'_, 'j, T>) -> Self {
        Due {
            at: last.address(),
            count: 1,
            resume: last.ending.resume,
            subtrees: PhantomData,
        }
    }
}

impl<'j, T, K: All<T>> From<Fields<'_, K, Until<'j>>> for Due<'j, T> {
    #[inline(always)]
    fn from(fields: Fields<'_, K, Until<'j>>) -> Self {
        Due {
            at: fields.at,
            count: K::COUNT,
            resume: fields.ending.resume,
            subtrees: PhantomData,
        }
    }
}

/// What is left to read of a `T`, with as many places left to write of a `U`.
pub struct Step<'r, 'j, 'p, T, U> {
    due: Due<'j, T>,
    out: Out<'r, 'p, U>,
}

mod owed {
    use crate::memory::Addr;

    /// A writer at some fields of type `U` that need no offsets.
    pub trait Owed<'r, 'p, U> {
        const COUNT: usize;
        fn cursor(self) -> Addr;
    }
}
use owed::Owed;

impl<'r, 'p, U> Owed<'r, 'p, U> for Done<'r, 'p> {
    const COUNT: usize = 0;
    #[inline(always)]
    fn cursor(self) -> Addr {
        self.address()
    }
}

impl<'r, 'p, U: Packed> Owed<'r, 'p, U> for Out<'r, 'p, U> {
    const COUNT: usize = 1;
    #[inline(always)]
    fn cursor(self) -> Addr {
        self.address()
    }
}

impl<'r, 'p, U, K: All<U> + crate::Split> Owed<'r, 'p, U> for Holes<'r, 'p, K> {
    const COUNT: usize = {
        assert!(<K as Kids>::OFFSETS == 0, "a scan cannot fill in offsets");
        K::COUNT
    };
    #[inline(always)]
    fn cursor(self) -> Addr {
        self.addresses().1
    }
}

impl<'r, 'j, 'p, T, U: Packed> Step<'r, 'j, 'p, T, U> {
    /// Pairs each subtree that is left to read with a place that is left to write.
    ///
    /// # Panics
    /// If their numbers differ.
    #[inline(always)]
    pub fn new<W: Owed<'r, 'p, U>>(reader: impl Into<Due<'j, T>>, writer: W) -> Self {
        let due = reader.into();
        assert!(
            due.count == W::COUNT,
            "a scan must write one field for each that it reads"
        );
        // SAFETY: the scan uses this only while a subtree, and so a place, is due.
        Step {
            due,
            out: unsafe { Out::new(writer.cursor()) },
        }
    }
}

impl<'r, T: Packed, E: Ending> Pointer<'r, T, E> {
    /// Calls `visit` on this value, and then on each subtree that it leaves, in order.
    #[inline(always)]
    pub fn scan(self, mut visit: impl for<'j> FnMut(At<'r, 'j, T>) -> Due<'j, T>) -> E::End {
        self.scan_by(|at| {
            // SAFETY: subtrees follow one another, so one starts here; `'j` does not leave the call.
            let left = visit(unsafe { Pointer::new(at, Until::HERE) });
            (left.at, left.count, left.resume, 0)
        })
    }

    /// `step` gives what [`Due`] holds, and how many more subtrees a run before it made due.
    #[inline(always)]
    fn scan_by(self, mut step: impl FnMut(Addr) -> (Addr, usize, Addr, usize)) -> E::End {
        let (mut at, mut ending) = (self.address(), self.ending);
        let mut due = 1;
        // Where to go on, and with how many due, after each shared value that we are inside.
        let mut suspended: Vec<(Addr, usize)> = Vec::new();
        loop {
            while due > 0 {
                let (next, count, resume, opened) = step(at);
                (at, due) = (next, due + opened - 1);
                // `T` need not be shared: the step may have passed through a type that is.
                if resume != Addr::NULL {
                    if due > 0 {
                        suspended.push((resume, due));
                        due = 0;
                    } else if suspended.is_empty() {
                        // SAFETY: the indirection stands for the last of the whole value.
                        ending = unsafe { ending.follow(resume) };
                    }
                }
                due += count;
            }
            match suspended.pop() {
                Some(outer) => (at, due) = outer,
                // SAFETY: nothing is due.
                None => return unsafe { ending.end(at) },
            }
        }
    }

    /// As [`scan`](Self::scan), writing a value for each subtree visited.
    #[inline(always)]
    pub fn scan_into<'h, 'o, U: Packed>(
        self,
        out: Out<'h, 'o, U>,
        mut visit: impl for<'j, 'p> FnMut(At<'r, 'j, T>, Out<'h, 'p, U>) -> Step<'h, 'j, 'p, T, U>,
    ) -> (Done<'h, 'o>, E::End) {
        let mut cursor = out.address();
        let end = self.scan(|node| {
            // SAFETY: a place is due for each subtree, and they follow one another.
            let step = visit(node, unsafe { Out::new(cursor) });
            cursor = step.out.address();
            step.due
        });
        // SAFETY: no place is due.
        (unsafe { Done::new(cursor) }, end)
    }

    /// As [`scan_into`](Self::scan_into), where `visit` only copies these constructors and goes on
    /// to their fields. A run of them may be copied in one step, with no branch to mispredict.
    #[inline(always)]
    pub fn scan_copying<'h, 'o, K: All<T>, const N: usize>(
        self,
        copied: [Constructor<T, (), K>; N],
        out: Out<'h, 'o, T>,
        mut visit: impl for<'j, 'p> FnMut(At<'r, 'j, T>, Out<'h, 'p, T>) -> Step<'h, 'j, 'p, T, T>,
    ) -> (Done<'h, 'o>, E::End) {
        let (run, mut cursor) = (Run::of(copied), out.address());
        let end = self.scan_by(|at| {
            // SAFETY: a subtree starts at `at` and another after the run, and a place is due for each.
            // We hold the cursor and make room for the tags; those past the run are overwritten.
            unsafe {
                let (tags, length) = run.at(at);
                cursor = with_room(cursor, size_of_val(&tags));
                cursor.write(tags);
                let node = Pointer::new(at.plus(length), Until::HERE);
                let Step { due, out } = visit(node, Out::new(cursor.plus(length)));
                cursor = out.address();
                (due.at, due.count, due.resume, length * (K::COUNT - 1))
            }
        });
        // SAFETY: no place is due.
        (unsafe { Done::new(cursor) }, end)
    }
}

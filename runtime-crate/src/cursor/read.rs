//! Reading packed values where they lie.

use super::{Invariant, Loc};
use crate::memory::{Addr, INDIRECTION, LINK, NARROW_TAGS, REDIRECTION, index};
use crate::types::{Link, Node, OFFSET, Split};
use crate::{Constructor, Kids, Offset, Packed};
use std::marker::PhantomData;

/// The start of a packed `T` that is valid for `'r`. `E` says whether reading it yields its end.
pub struct Pointer<'r, T, E> {
    at: Addr,
    pub(super) ending: E,
    value: PhantomData<(&'r (), fn() -> T)>,
}

/// A packed value, in one word.
pub type Ref<'r, T> = Pointer<'r, T, ()>;

/// A packed value that ends at `'i`. Reading all of it yields an [`End<'i>`].
pub type At<'r, 'i, T> = Pointer<'r, T, Until<'i>>;

/// The witness that a value has been read up to its end, `'i`.
#[derive(Clone, Copy)]
pub struct End<'i> {
    pub(super) at: Addr,
    location: Invariant<'i>,
}

/// The [`Ending`] of a value that ends at `'i`.
#[derive(Clone, Copy)]
pub struct Until<'i> {
    /// Once an indirection has been followed, the end is just past it. Null for types that are never shared.
    pub(super) resume: Addr,
    location: Invariant<'i>,
}

impl Until<'_> {
    pub(super) const HERE: Self = Until {
        resume: Addr::NULL,
        location: PhantomData,
    };
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for () {}
    impl Sealed for super::Until<'_> {}
}

/// Whether a reader tracks where its value ends: [`Until`] or `()`.
pub trait Ending: Copy + Send + Sync + sealed::Sealed {
    type End: Copy + Send + Sync;
    /// # Safety
    /// The reader is following an indirection that ends at `resume`.
    #[doc(hidden)]
    unsafe fn follow(self, resume: Addr) -> Self;
    /// # Safety
    /// The reader has read its last byte, just before `at`.
    #[doc(hidden)]
    unsafe fn end(self, at: Addr) -> Self::End;
}

impl Ending for () {
    type End = ();
    #[inline(always)]
    unsafe fn follow(self, _: Addr) {}
    #[inline(always)]
    unsafe fn end(self, _: Addr) {}
}

impl<'i> Ending for Until<'i> {
    type End = End<'i>;
    #[inline(always)]
    unsafe fn follow(self, resume: Addr) -> Self {
        if self.resume == Addr::NULL {
            Until { resume, ..self }
        } else {
            self
        }
    }
    #[inline(always)]
    unsafe fn end(self, at: Addr) -> End<'i> {
        End {
            at: if self.resume == Addr::NULL {
                at
            } else {
                self.resume
            },
            location: PhantomData,
        }
    }
}

impl<T, E: Copy> Clone for Pointer<'_, T, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, E: Copy> Copy for Pointer<'_, T, E> {}

#[cold]
#[inline(always)]
fn unlikely() {}

/// The most nodes that a cheap pass will read over in order to fork.
const PATIENCE: usize = 64;

impl<'r, T: Packed, E: Ending> Pointer<'r, T, E> {
    /// # Safety
    /// A complete `T`, valid for `'r`, starts at `at` and ends as `ending` says.
    #[inline(always)]
    pub(crate) unsafe fn new(at: Addr, ending: E) -> Self {
        Pointer {
            at,
            ending,
            value: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn address(self) -> Addr {
        self.at
    }

    /// Follows links to the node itself, and gives its first byte too.
    #[inline(always)]
    pub(crate) fn resolve(mut self) -> (u8, Self) {
        // SAFETY: a value starts with a tag, and a link leads to the same value.
        unsafe {
            let mut tag: u8 = self.at.read();
            while tag >= INDIRECTION {
                if !T::SHARED {
                    unlikely();
                } else if tag != REDIRECTION {
                    self.ending = self.ending.follow(self.at.plus(LINK));
                }
                self.at = self.at.link_target();
                tag = self.at.read();
            }
            (tag, self)
        }
    }

    /// The value's constructor and fields.
    #[inline(always)]
    pub fn view(self) -> T::View<'r, E> {
        let (tag, node) = self.resolve();
        // SAFETY: the links have been followed.
        unsafe { T::open(tag, node.at, node.ending) }
    }

    /// As [`splits`](Self::splits), for a pass so costly that a scan pays while its tasks are large.
    pub fn splits_within(self, budget: crate::Budget) -> bool {
        budget.is_fresh() || self.splits()
    }

    /// Whether a parallel reader can reach each of this node's fields without a long scan.
    pub fn splits(self) -> bool {
        let node = self.resolve().1.at;
        // SAFETY: the links have been followed.
        let Node::Constructor(layout) = (unsafe { T::SCHEMA.node(node) }) else {
            return false;
        };
        let (mut at, mut kids) = (node.plus(layout.size), layout.kids);
        let mut offsets = node.plus(layout.tag_size + layout.head.size);
        while let Some(kid) = kids.filter(|kid| kid.next.is_some()) {
            // SAFETY: the field starts at `at`, and its offset, if it has one, is the next.
            let end = unsafe {
                if kid.link == Link::Offset {
                    let offset = offsets;
                    offsets = offset.plus(OFFSET);
                    Some(offset.read::<i32>())
                        .filter(|&to| to != 0)
                        .map(|to| offset.jump(to.into()))
                } else {
                    index::end_of(at, (kid.schema)(), PATIENCE)
                }
            };
            let Some(end) = end else { return false };
            (at, kids) = (end, kid.next);
        }
        true
    }
}

impl<'r, T: Packed> At<'r, '_, T> {
    /// The value, without its location.
    #[inline(always)]
    pub fn get(self) -> Ref<'r, T> {
        // SAFETY: it is the same value.
        unsafe { Pointer::new(self.at, ()) }
    }
}

impl<'r, T: Packed> Ref<'r, T> {
    /// The value, at a location that no field follows.
    #[inline(always)]
    pub fn at(self) -> At<'r, 'static, T> {
        // SAFETY: no `Loc` is `'static`, so the end witness opens nothing.
        unsafe { Pointer::new(self.at, Until::HERE) }
    }
}

impl<T: Packed> Constructor<T, (), ()> {
    /// The value of a constructor without fields, which needs no memory. Its number is below 250.
    #[inline(always)]
    pub fn value(self) -> Ref<'static, T> {
        static TAGS: [u8; NARROW_TAGS as usize] = {
            let mut tags = [0; NARROW_TAGS as usize];
            let mut tag = 0;
            while tag < tags.len() {
                tags[tag] = tag as u8;
                tag += 1;
            }
            tags
        };
        // SAFETY: the node is its tag alone.
        unsafe { Pointer::new(Addr::of(&TAGS[usize::from(self.number)]), ()) }
    }
}

/// The inline fields `K`, two or more, that remain of a node.
pub struct Fields<'r, K, E> {
    offsets: Addr,
    pub(super) at: Addr,
    pub(super) ending: E,
    fields: PhantomData<(&'r (), fn() -> K)>,
}

/// The fields of `K` after the first, which ends at `'j`.
pub struct Later<'r, 'j, K, E> {
    fields: Fields<'r, K, E>,
    location: Invariant<'j>,
}

impl<K, E: Copy> Clone for Fields<'_, K, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, E: Copy> Copy for Fields<'_, K, E> {}

impl<K, E: Copy> Clone for Later<'_, '_, K, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, E: Copy> Copy for Later<'_, '_, K, E> {}

impl<'r, K: Split, E: Ending> Fields<'r, K, E> {
    /// # Safety
    /// As [`Kids::reader`].
    #[inline(always)]
    pub(crate) unsafe fn new(offsets: Addr, at: Addr, ending: E) -> Self {
        Fields {
            offsets,
            at,
            ending,
            fields: PhantomData,
        }
    }

    /// The first field, without its location.
    #[inline(always)]
    pub fn peek(self) -> Ref<'r, K::First> {
        // SAFETY: it starts here.
        unsafe { Pointer::new(self.at, ()) }
    }

    /// The first field, and the rest, which its end witness opens.
    #[inline(always)]
    pub fn first<'j>(self, _: Loc<'j>) -> (At<'r, 'j, K::First>, Later<'r, 'j, K, E>) {
        // SAFETY: the field starts here, and nothing else is named `'j`.
        (
            unsafe { Pointer::new(self.at, Until::HERE) },
            Later {
                fields: self,
                location: PhantomData,
            },
        )
    }

    /// The fields after the first, found by the index of large values and otherwise by reading.
    #[inline]
    pub fn leap(self) -> <K::Rest as Kids>::Reader<'r, E> {
        // SAFETY: the first field starts here, and the scan finds its end.
        unsafe { self.rest_at(scan_to_end(self.at, K::First::SCHEMA)) }
    }

    /// # Safety
    /// The first field ends at `end`.
    #[inline(always)]
    unsafe fn rest_at(self, end: Addr) -> <K::Rest as Kids>::Reader<'r, E> {
        // SAFETY: the next field starts where the first ends.
        unsafe {
            K::Rest::reader(
                self.offsets.plus(K::OFFSETS - K::Rest::OFFSETS),
                end,
                self.ending,
            )
        }
    }
}

#[cold]
#[inline(never)]
unsafe fn scan_to_end(start: Addr, schema: &'static crate::types::Schema) -> Addr {
    // SAFETY: the callers have a complete value at `start`.
    unsafe { index::end_of(start, schema, usize::MAX) }.expect("no value has that many nodes")
}

impl<'r, T: Packed, K: Kids, E: Ending> Fields<'r, Offset<T, K>, E> {
    /// The fields after the first, found by its offset.
    #[inline(always)]
    pub fn skip(self) -> K::Reader<'r, E> {
        // SAFETY: the writer stored the offset, or 0 where it does not fit.
        unsafe {
            self.rest_at(match self.offsets.read::<i32>() {
                0 => scan_to_end(self.at, T::SCHEMA),
                distance => self.offsets.jump(distance.into()),
            })
        }
    }
}

impl<'r, 'j, K: Split, E: Ending> Later<'r, 'j, K, E> {
    /// The fields that start where the first ended.
    #[inline(always)]
    pub fn after(self, end: End<'j>) -> <K::Rest as Kids>::Reader<'r, E> {
        // SAFETY: only reading the first field to its end gives an `End<'j>`.
        unsafe { self.fields.rest_at(end.at) }
    }
}

//! Packed types. A node is a tag, a head of fixed size, an offset for each [`Offset`] field, and
//! then its inline fields, each a node in turn.

use super::Shape;
use crate::memory::{Addr, INDIRECTION, MAX_NODE, NARROW_TAGS, UNWRITTEN, WIDE};
use crate::{Done, Ending, Fields, Holes, Out, Pointer};
use std::marker::PhantomData;

/// The bytes of an offset: the distance from itself to its field's end, or 0 if that does not fit.
pub(crate) const OFFSET: usize = 4;

/// A packed type. [`packed!`](crate::packed) implements it.
///
/// # Safety
/// The schema, the views and every [`Constructor`] of the type describe the same nodes.
pub unsafe trait Packed: Sized + 'static {
    /// A node's constructor and fields, to `match` on.
    type View<'r, E: Ending>;
    /// Whether an indirection may stand for a value of this type.
    #[doc(hidden)]
    const SHARED: bool;
    #[doc(hidden)]
    const SCHEMA: &'static Schema;
    #[doc(hidden)]
    fn schema() -> &'static Schema {
        Self::SCHEMA
    }
    /// # Safety
    /// `node` is the start of a node, valid for `'r`, whose first byte is `tag`.
    #[doc(hidden)]
    unsafe fn open<'r, E: Ending>(tag: u8, node: Addr, ending: E) -> Self::View<'r, E>;
}

pub struct Schema {
    pub name: &'static str,
    pub shared: bool,
    pub constructors: &'static [Layout],
}

pub struct Layout {
    pub(crate) tag_size: usize,
    pub(crate) head: Shape,
    /// The bytes before the first inline field.
    pub(crate) size: usize,
    pub(crate) kids: Option<&'static Kid>,
}

/// An inline field, and those after it.
pub struct Kid {
    pub(crate) schema: fn() -> &'static Schema,
    pub(crate) link: Link,
    pub(crate) next: Option<&'static Kid>,
}

/// How the field after this one is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Dense,
    Indexed,
    Offset,
}

pub(crate) enum Node {
    Constructor(&'static Layout),
    Indirection,
    Unwritten,
}

impl Schema {
    /// # Safety
    /// A value of this type starts at `at`, and not with a redirection.
    #[inline(always)]
    pub(crate) unsafe fn node(&self, at: Addr) -> Node {
        // SAFETY: the caller's promise.
        let number = match unsafe { at.read() } {
            INDIRECTION => return Node::Indirection,
            UNWRITTEN => return Node::Unwritten,
            // SAFETY: a wide tag has its number after it.
            WIDE => unsafe { at.plus(1).read() },
            tag => u16::from(tag),
        };
        Node::Constructor(&self.constructors[usize::from(number)])
    }

    /// The number of the constructor at `node`, whose first byte is `tag`.
    ///
    /// # Safety
    /// It is.
    #[inline(always)]
    pub unsafe fn number(&self, tag: u8, node: Addr) -> u16 {
        let is_wide = self.constructors.len() > usize::from(NARROW_TAGS) && tag == WIDE;
        // SAFETY: a wide tag has its number after it.
        if is_wide {
            unsafe { node.plus(1).read() }
        } else {
            u16::from(tag)
        }
    }
}

const fn tag_size(number: u16) -> usize {
    if number < NARROW_TAGS { 1 } else { 3 }
}

impl Layout {
    pub const fn new(number: u16, head: Shape, kids: Option<&'static Kid>) -> Layout {
        let mut size = tag_size(number) + head.size;
        let mut rest = kids;
        while let Some(kid) = rest {
            size += if matches!(kid.link, Link::Offset) {
                OFFSET
            } else {
                0
            };
            rest = kid.next;
        }
        assert!(size <= MAX_NODE, "the constructor is too large");
        Layout {
            tag_size: tag_size(number),
            head,
            size,
            kids,
        }
    }
}

/// A constructor of `T` with the head `H` and the inline fields `K`.
pub struct Constructor<T, H, K> {
    pub(crate) number: u16,
    types: PhantomData<*mut (T, H, K)>,
}

impl<T, H, K> Constructor<T, H, K> {
    /// # Safety
    /// The schema of `T` agrees.
    #[doc(hidden)]
    pub const unsafe fn new(number: u16) -> Self {
        Constructor {
            number,
            types: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn tag_size(&self) -> usize {
        tag_size(self.number)
    }

    /// # Safety
    /// The caller has sole use of `tag_size` bytes at `at`.
    #[inline(always)]
    pub(crate) unsafe fn write_tag(&self, at: Addr) {
        // SAFETY: the caller's promise.
        unsafe {
            if self.number < NARROW_TAGS {
                at.write(self.number as u8);
            } else {
                at.write(WIDE);
                at.plus(1).write(self.number);
            }
        }
    }
}

/// A field `T` whose end is found by reading it, then the fields `K`.
pub struct Dense<T, K>(PhantomData<(T, K)>);
/// A dense field `T` whose end is also noted aside when it is large, then the fields `K`.
pub struct Indexed<T, K>(PhantomData<(T, K)>);
/// A field `T` whose end is stored in its parent, then the fields `K`.
pub struct Offset<T, K>(PhantomData<(T, K)>);

mod sealed {
    pub trait Sealed {}
}

/// The inline fields that remain of a node: `()`, one packed type, or a [`Split`].
pub trait Kids: sealed::Sealed + 'static {
    /// A reader at these fields: an end witness, a [`Pointer`] or [`Fields`].
    type Reader<'r, E: Ending>;
    /// A writer at these fields: [`Done`], [`Out`] or [`Holes`].
    type Writer<'r, 'o>;
    #[doc(hidden)]
    const KID: Option<&'static Kid>;
    #[doc(hidden)]
    const OFFSETS: usize;
    /// # Safety
    /// The fields start at `at` and their offsets at `offsets`, valid for `'r`.
    #[doc(hidden)]
    unsafe fn reader<'r, E: Ending>(offsets: Addr, at: Addr, ending: E) -> Self::Reader<'r, E>;
    /// # Safety
    /// `at` is the cursor, these fields are due there, and their offsets at `offsets`.
    #[doc(hidden)]
    unsafe fn writer<'r, 'o>(offsets: Addr, at: Addr) -> Self::Writer<'r, 'o>;
}

/// Two or more inline fields.
pub trait Split: Kids {
    type First: Packed;
    type Rest: Kids;
    #[doc(hidden)]
    const LINK: Link;
}

impl sealed::Sealed for () {}

impl Kids for () {
    type Reader<'r, E: Ending> = E::End;
    type Writer<'r, 'o> = Done<'r, 'o>;
    const KID: Option<&'static Kid> = None;
    const OFFSETS: usize = 0;
    #[inline(always)]
    unsafe fn reader<'r, E: Ending>(_: Addr, at: Addr, ending: E) -> Self::Reader<'r, E> {
        // SAFETY: with no field left, the value ends here.
        unsafe { ending.end(at) }
    }
    #[inline(always)]
    unsafe fn writer<'r, 'o>(_: Addr, at: Addr) -> Self::Writer<'r, 'o> {
        // SAFETY: as above.
        unsafe { Done::new(at) }
    }
}

impl<T: Packed> sealed::Sealed for T {}

impl<T: Packed> Kids for T {
    type Reader<'r, E: Ending> = Pointer<'r, T, E>;
    type Writer<'r, 'o> = Out<'r, 'o, T>;
    const KID: Option<&'static Kid> = Some(&Kid {
        schema: T::schema,
        link: Link::Dense,
        next: None,
    });
    const OFFSETS: usize = 0;
    #[inline(always)]
    unsafe fn reader<'r, E: Ending>(_: Addr, at: Addr, ending: E) -> Pointer<'r, T, E> {
        // SAFETY: the last field ends where its parent does.
        unsafe { Pointer::new(at, ending) }
    }
    #[inline(always)]
    unsafe fn writer<'r, 'o>(_: Addr, at: Addr) -> Out<'r, 'o, T> {
        // SAFETY: as above.
        unsafe { Out::new(at) }
    }
}

macro_rules! splits {
    ($($link:ident: $offsets:expr),*) => {$(
        impl<T: Packed, K: Kids> sealed::Sealed for $link<T, K> {}

        impl<T: Packed, K: Kids> Split for $link<T, K> {
            type First = T;
            type Rest = K;
            const LINK: Link = Link::$link;
        }

        impl<T: Packed, K: Kids> Kids for $link<T, K> {
            type Reader<'r, E: Ending> = Fields<'r, Self, E>;
            type Writer<'r, 'o> = Holes<'r, 'o, Self>;
            const KID: Option<&'static Kid> = Some(&Kid { schema: T::schema, link: Link::$link, next: K::KID });
            const OFFSETS: usize = $offsets + K::OFFSETS;
            #[inline(always)]
            unsafe fn reader<'r, E: Ending>(offsets: Addr, at: Addr, ending: E) -> Fields<'r, Self, E> {
                // SAFETY: the caller's promise.
                unsafe { Fields::new(offsets, at, ending) }
            }
            #[inline(always)]
            unsafe fn writer<'r, 'o>(offsets: Addr, at: Addr) -> Holes<'r, 'o, Self> {
                // SAFETY: the caller's promise.
                unsafe { Holes::new(offsets, at) }
            }
        }
    )*};
}

splits!(Dense: 0, Indexed: 0, Offset: OFFSET);

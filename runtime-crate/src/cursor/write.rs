//! Writing a value straight to its final place. Each writer here *is* its stream's one cursor, so
//! none is `Copy`, and each step consumes it.

use super::{Invariant, Loc, Unsend};
use crate::memory::{Addr, Block, INDIRECTION, LINK, MAX_NODE, REDIRECTION, Stream, index};
use crate::types::{Link, Node, Split};
use crate::{Constructor, Heap, Kids, Packed, Pointer, Ref, Value};
use std::marker::PhantomData;

/// The place of one `T` that will end at `'o` and may point to what is valid for `'r`.
#[must_use]
pub struct Out<'r, 'o, T> {
    at: Addr,
    due: PhantomData<(Invariant<'r>, Invariant<'o>, Unsend, fn(T) -> T)>,
}

/// The places of two or more fields `K`, the last of which will end at `'o`.
#[must_use]
pub struct Holes<'r, 'o, K> {
    offsets: Addr,
    at: Addr,
    due: PhantomData<(Invariant<'r>, Invariant<'o>, Unsend, fn(K) -> K)>,
}

/// The witness that a value has been written up to its end, `'o`.
#[must_use]
pub struct Done<'r, 'o> {
    at: Addr,
    location: PhantomData<(Invariant<'r>, Invariant<'o>, Unsend)>,
}

/// The fields of `K` after the first, which is being written and will end at `'j`.
#[must_use]
pub struct Pending<'r, 'j, 'o, K> {
    holes: Holes<'r, 'o, K>,
    location: Invariant<'j>,
}

/// The head `H` of a node, to be filled in once its inline fields have ended at `'j`.
#[must_use]
pub struct Blank<'r, 'j, 'o, H> {
    head: Addr,
    due: PhantomData<(
        Invariant<'r>,
        Invariant<'j>,
        Invariant<'o>,
        Unsend,
        fn(H) -> H,
    )>,
}

/// Where a `T` that will end at `'o` starts.
pub struct Start<'r, 'o, T> {
    at: Addr,
    value: PhantomData<(Invariant<'r>, Invariant<'o>, Unsend, fn(T) -> T)>,
}

pub(super) mod sealed {
    use crate::memory::Addr;

    pub trait Cursor {
        /// # Safety
        /// It may be changed only to an address that a redirection here leads to.
        unsafe fn cursor(&mut self) -> &mut Addr;
    }
}

/// Whatever holds a stream's cursor part-way through a value: [`Out`], [`Holes`] or [`Done`].
pub trait Writer: sealed::Cursor {}

macro_rules! writers {
    ($([$($parameter:tt)*] $ty:ty),*) => {$(
        impl<$($parameter)*> sealed::Cursor for $ty {
            #[inline(always)]
            unsafe fn cursor(&mut self) -> &mut Addr {
                &mut self.at
            }
        }

        impl<$($parameter)*> Writer for $ty {}
    )*};
}

writers!([T] Out<'_, '_, T>, [K] Holes<'_, '_, K>, [] Done<'_, '_>);

/// Gives the cursor, moved to a fresh block if `bytes` do not fit in this one.
///
/// # Safety
/// `at` is a stream's cursor, which the result replaces.
#[inline(always)]
pub(super) unsafe fn with_room(at: Addr, bytes: usize) -> Addr {
    // SAFETY: the caller's promise.
    if at.has_room(bytes) {
        at
    } else {
        unsafe { Stream::overflow(at, bytes) }
    }
}

/// Lends the cursor to a heap, and steps over whatever that leaves behind.
///
/// # Safety
/// `cursor` is the cursor of a stream whose values are valid for `'r`.
#[inline(always)]
pub(crate) unsafe fn aside<'r, X>(
    cursor: &mut Addr,
    compute: impl FnOnce(&mut Heap<'r>) -> X,
) -> X {
    struct Resume<'a, 'r>(&'a mut Addr, Heap<'r>);
    impl Drop for Resume<'_, '_> {
        #[inline(always)]
        fn drop(&mut self) {
            let top = self.1.top();
            if top != self.0.plus(LINK) {
                // SAFETY: the heap began past room for this link.
                unsafe { self.0.write_link(REDIRECTION, top) };
                *self.0 = top;
            }
        }
    }
    // SAFETY: the heap has the cursor until `Resume` drops, also on a panic.
    let heap = unsafe {
        *cursor = with_room(*cursor, LINK);
        Heap::new(cursor.plus(LINK))
    };
    compute(&mut Resume(cursor, heap).1)
}

impl<'r, 'o, T: Packed> Out<'r, 'o, T> {
    /// # Safety
    /// `at` is the cursor, and a `T` that ends at `'o` is due there.
    #[inline(always)]
    pub(crate) unsafe fn new(at: Addr) -> Self {
        Out {
            at,
            due: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn address(&self) -> Addr {
        self.at
    }

    /// Writes a tag, and gives the address of the head.
    #[inline(always)]
    fn begin<H: Value<'r>, K: Kids>(self, constructor: Constructor<T, H, K>) -> Addr {
        const {
            assert!(
                H::SHAPE.size + K::OFFSETS < MAX_NODE,
                "the constructor is too large"
            )
        };
        // SAFETY: we hold the cursor, and make room for the whole node.
        unsafe {
            let node = with_room(self.at, constructor.tag_size() + H::SHAPE.size + K::OFFSETS);
            constructor.write_tag(node);
            if H::SHAPE.has_pointers {
                Block::around(node).header().last_pointer = node;
            }
            node.plus(constructor.tag_size())
        }
    }

    /// Writes a node's tag and head, and goes on to its inline fields.
    #[inline(always)]
    pub fn write<H: Value<'r>, K: Kids>(
        self,
        constructor: Constructor<T, H, K>,
        head: H,
    ) -> K::Writer<'r, 'o> {
        let at = self.begin(constructor);
        let offsets = at.plus(H::SHAPE.size);
        // SAFETY: `begin` made room.
        unsafe {
            head.store(at);
            K::writer(offsets, offsets.plus(K::OFFSETS))
        }
    }

    /// Writes a node's tag and goes on to its inline fields, leaving its head until they are done.
    #[inline(always)]
    pub fn reserve<'j, H: Value<'r>, K: Kids>(
        self,
        constructor: Constructor<T, H, K>,
        _: Loc<'j>,
    ) -> (K::Writer<'r, 'j>, Blank<'r, 'j, 'o, H>) {
        let head = self.begin(constructor);
        let offsets = head.plus(H::SHAPE.size);
        // SAFETY: `begin` made room, and the node is not done, so not readable, until `fill`.
        (
            unsafe { K::writer(offsets, offsets.plus(K::OFFSETS)) },
            Blank {
                head,
                due: PhantomData,
            },
        )
    }

    /// Puts an existing value here: a copy of a small leaf, or else an indirection to it.
    #[inline(always)]
    pub fn share(self, value: Ref<'r, T>) -> Done<'r, 'o> {
        const { assert!(T::SHARED, "the type is not declared `shared`") };
        let node = value.resolve().1.address();
        // SAFETY: we hold the cursor and make room; the value is complete and outlives this one.
        unsafe {
            let at = with_room(self.at, LINK);
            if let Node::Constructor(layout) = T::SCHEMA.node(node)
                && layout.kids.is_none()
                && !layout.head.has_pointers
            {
                if layout.size == 1 {
                    node.copy_to(at, 1);
                    return Done::new(at.plus(1));
                } else if layout.size == LINK {
                    node.copy_to(at, LINK);
                    return Done::new(at.plus(LINK));
                }
            }
            at.write_link(INDIRECTION, node);
            Block::around(at).header().last_pointer = at;
            Done::new(at.plus(LINK))
        }
    }

    /// Remembers this place, to read the value once it is done.
    #[inline(always)]
    pub fn start(&self) -> Start<'r, 'o, T> {
        Start {
            at: self.at,
            value: PhantomData,
        }
    }

    /// Allocates other values before going on with this one.
    #[inline(always)]
    pub fn aside<X>(&mut self, compute: impl FnOnce(&mut Heap<'r>) -> X) -> X {
        // SAFETY: we hold the cursor.
        unsafe { aside(&mut self.at, compute) }
    }
}

impl<'r, 'o, K: Split> Holes<'r, 'o, K> {
    /// # Safety
    /// As [`Kids::writer`].
    #[inline(always)]
    pub(crate) unsafe fn new(offsets: Addr, at: Addr) -> Self {
        Holes {
            offsets,
            at,
            due: PhantomData,
        }
    }

    /// The place of the first field, and the rest, which its end witness opens.
    #[inline(always)]
    pub fn first<'j>(self, _: Loc<'j>) -> (Out<'r, 'j, K::First>, Pending<'r, 'j, 'o, K>) {
        // SAFETY: the cursor passes to the field, and nothing else is named `'j`.
        (
            unsafe { Out::new(self.at) },
            Pending {
                holes: self,
                location: PhantomData,
            },
        )
    }

    /// Shares an existing value as the first field, and goes on to the rest.
    #[inline(always)]
    pub fn share(self, value: Ref<'r, K::First>) -> <K::Rest as Kids>::Writer<'r, 'o> {
        // SAFETY: the cursor passes to the field and comes back at its end.
        unsafe {
            let end = Out::new(self.at).share(value).at;
            self.close_first(end)
        }
    }

    /// Writes a node without inline fields as the first field, and goes on to the rest.
    #[inline(always)]
    pub fn leaf<H: Value<'r>>(
        self,
        constructor: Constructor<K::First, H, ()>,
        head: H,
    ) -> <K::Rest as Kids>::Writer<'r, 'o> {
        // SAFETY: the cursor passes to the field and comes back at its end.
        unsafe {
            let end = Out::new(self.at).write(constructor, head).at;
            self.close_first(end)
        }
    }

    /// The places of the first field's offset and of the first field.
    #[inline(always)]
    pub(crate) fn addresses(&self) -> (Addr, Addr) {
        (self.offsets, self.at)
    }

    /// Records the first field's end, as its link asks.
    ///
    /// # Safety
    /// The first field ends at `end`, and the caller holds the cursor of that stream.
    #[inline(always)]
    pub(crate) unsafe fn record_first(&self, end: Addr) {
        // SAFETY: the caller's promise; the offset's place was reserved with the node.
        unsafe {
            match K::LINK {
                Link::Dense => {}
                Link::Indexed => index::note(self.at, end),
                Link::Offset => self
                    .offsets
                    .write(index::offset(self.offsets, self.at, end)),
            }
        }
    }

    /// Goes on to the fields after the first.
    ///
    /// # Safety
    /// The first field ends at `end`, which is the cursor.
    #[inline(always)]
    unsafe fn close_first(self, end: Addr) -> <K::Rest as Kids>::Writer<'r, 'o> {
        // SAFETY: the caller's promise.
        unsafe {
            self.record_first(end);
            K::Rest::writer(self.offsets.plus(K::OFFSETS - K::Rest::OFFSETS), end)
        }
    }

    /// Allocates other values before going on with these fields.
    #[inline(always)]
    pub fn aside<X>(&mut self, compute: impl FnOnce(&mut Heap<'r>) -> X) -> X {
        // SAFETY: we hold the cursor.
        unsafe { aside(&mut self.at, compute) }
    }
}

impl<'r, 'j, 'o, K: Split> Pending<'r, 'j, 'o, K> {
    /// The places that start where the first field ended.
    #[inline(always)]
    pub fn after(self, done: Done<'r, 'j>) -> <K::Rest as Kids>::Writer<'r, 'o> {
        // SAFETY: only writing the first field gives a `Done<'r, 'j>`.
        unsafe { self.holes.close_first(done.at) }
    }
}

impl<'r, 'j, 'o, H: Value<'r>> Blank<'r, 'j, 'o, H> {
    /// Completes the node.
    #[inline(always)]
    pub fn fill(self, done: Done<'r, 'j>, head: H) -> Done<'r, 'o> {
        // SAFETY: `reserve` kept these bytes, and the node ends where its last field does.
        unsafe {
            head.store(self.head);
            Done::new(done.at)
        }
    }

    /// Completes the node but for its last field.
    #[inline(always)]
    pub fn fill_before<T: Packed>(self, last: Out<'r, 'j, T>, head: H) -> Out<'r, 'o, T> {
        // SAFETY: as in `fill`.
        unsafe {
            head.store(self.head);
            Out::new(last.at)
        }
    }
}

impl<'r, 'o, T: Packed> Start<'r, 'o, T> {
    /// The value, which is now complete.
    #[inline(always)]
    pub fn value(&self, _: &Done<'r, 'o>) -> Ref<'r, T> {
        // SAFETY: it has been written up to its end.
        unsafe { Pointer::new(self.at, ()) }
    }
}

impl<'r> Done<'r, '_> {
    /// # Safety
    /// `at` is the cursor, and the end of the value.
    #[inline(always)]
    pub(crate) unsafe fn new(at: Addr) -> Self {
        Done {
            at,
            location: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn address(&self) -> Addr {
        self.at
    }

    /// Allocates other values past the end of this one.
    #[inline(always)]
    pub fn aside<X>(&mut self, compute: impl FnOnce(&mut Heap<'r>) -> X) -> X {
        // SAFETY: we hold the cursor.
        unsafe { aside(&mut self.at, compute) }
    }
}

//! Values of fixed size: what a constructor holds before its inline fields, and what leaves a scope.

use super::{Kids, Layout, Packed, Schema};
use crate::memory::Addr;
use std::marker::PhantomData;

/// A value of fixed size whose pointers are valid for `'r`. [`plain!`](crate::plain) implements it.
///
/// # Safety
/// `At<'s>` is `Self` with `'s` in place of `'r`. `store` writes within `SHAPE.size` bytes what
/// `SHAPE` describes and `load` reads back.
pub unsafe trait Value<'r>: Copy + Send + Sync {
    #[doc(hidden)]
    type At<'s>: Value<'s>;
    #[doc(hidden)]
    const SHAPE: Shape;
    /// # Safety
    /// `at` holds a stored value whose pointers are valid for `'r`.
    #[doc(hidden)]
    unsafe fn load(at: Addr) -> Self;
    /// # Safety
    /// The caller has sole use of `SHAPE.size` bytes at `at`.
    #[doc(hidden)]
    unsafe fn store(self, at: Addr);
}

/// Changes a value's lifetime.
///
/// # Safety
/// The two types differ in nothing else, and the value's pointers are valid for the new one.
#[inline(always)]
pub(crate) unsafe fn relabel<A: Copy, B: Copy>(value: A) -> B {
    // SAFETY: the caller's promise.
    unsafe { std::mem::transmute_copy(&value) }
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub size: usize,
    pub(crate) has_pointers: bool,
    /// Any bytes of the right size are a valid value.
    pub(crate) any_bits: bool,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Bool,
    Char,
    Signed,
    Unsigned,
    Float,
    /// The distance to a packed value.
    Pointer(fn() -> &'static Schema),
    /// A word: twice a small value plus one, or the address of a holding.
    Integer,
    /// The address of a holding, then a window. The schema is that of a boxed element.
    Vector(
        fn() -> &'static Schema,
        #[cfg(feature = "file")] fn() -> crate::file::Bulk,
    ),
    Product(&'static [Shape]),
    /// A tag byte, then that alternative, padded to the largest.
    Sum(&'static [Shape]),
}

/// What a stored pointer leads to.
pub(crate) enum Target {
    Packed(&'static Schema),
    Integer,
    Vector(fn() -> &'static Schema),
}

impl Shape {
    pub(crate) const fn leaf(size: usize, kind: Kind) -> Shape {
        let has_pointers = matches!(kind, Kind::Pointer(_) | Kind::Integer | Kind::Vector(..));
        Shape {
            size,
            has_pointers,
            any_bits: !has_pointers && !matches!(kind, Kind::Char),
            kind,
        }
    }

    pub const fn product(parts: &'static [Shape]) -> Shape {
        let mut shape = Shape {
            size: 0,
            has_pointers: false,
            any_bits: true,
            kind: Kind::Product(parts),
        };
        let mut i = 0;
        while i < parts.len() {
            shape.size += parts[i].size;
            shape.has_pointers |= parts[i].has_pointers;
            shape.any_bits &= parts[i].any_bits;
            i += 1;
        }
        shape
    }

    /// A lone alternative has no tag.
    pub const fn sum(alternatives: &'static [Shape]) -> Shape {
        assert!(
            !alternatives.is_empty() && alternatives.len() <= 256,
            "a plain enum has 1 to 256 variants"
        );
        if let [only] = alternatives {
            return *only;
        }
        let mut shape = Shape {
            size: 1,
            has_pointers: false,
            any_bits: false,
            kind: Kind::Sum(alternatives),
        };
        let mut i = 0;
        while i < alternatives.len() {
            if alternatives[i].size >= shape.size {
                shape.size = alternatives[i].size + 1;
            }
            shape.has_pointers |= alternatives[i].has_pointers;
            i += 1;
        }
        shape
    }

    /// Whether a mixture of the units of valid values, zeros among them, is a valid value.
    /// It has no pointers, and starts `at` bytes into the first unit.
    pub(crate) const fn survives_tearing(&self, mut at: usize, unit: usize) -> bool {
        let (parts, is_sum) = match self.kind {
            _ if at % unit + self.size <= unit => return true,
            Kind::Product(parts) => (parts, false),
            Kind::Sum(alternatives) => (alternatives, true),
            _ => return self.any_bits,
        };
        let mut i = 0;
        while i < parts.len()
            && (parts[i].any_bits || !is_sum && parts[i].survives_tearing(at, unit))
        {
            at += parts[i].size;
            i += 1;
        }
        i == parts.len()
    }

    /// Visits the pointers of the value at `at`, each by its own address.
    ///
    /// # Safety
    /// A value of this shape is stored there.
    #[inline(always)]
    pub(crate) unsafe fn each_pointer(&self, mut at: Addr, visit: &mut impl FnMut(Addr, Target)) {
        let parts = match self.kind {
            Kind::Product(parts) => parts,
            _ => std::slice::from_ref(self),
        };
        for part in parts {
            match part.kind {
                _ if !part.has_pointers => {}
                Kind::Pointer(schema) => visit(at, Target::Packed(schema())),
                Kind::Integer => visit(at, Target::Integer),
                Kind::Vector(element, ..) => visit(at, Target::Vector(element)),
                // SAFETY: a sum starts with a valid tag.
                Kind::Sum(alternatives) => unsafe {
                    alternatives[usize::from(at.read::<u8>())]
                        .each_nested_pointer(at.plus(1), visit);
                },
                // SAFETY: the part is stored here.
                _ => unsafe { part.each_nested_pointer(at, visit) },
            }
            at = at.plus(part.size);
        }
    }

    #[inline(never)]
    unsafe fn each_nested_pointer(&self, at: Addr, visit: &mut impl FnMut(Addr, Target)) {
        // SAFETY: as for `each_pointer`.
        unsafe { self.each_pointer(at, visit) }
    }
}

/// A packed type of one constructor, tagged 0, that wraps a value.
pub(crate) struct Boxed<V>(PhantomData<V>);

impl<'r, V: Value<'r>> Boxed<V> {
    pub(crate) fn schema() -> &'static Schema {
        const {
            &Schema {
                name: "element",
                shared: false,
                constructors: &[Layout::new(0, V::SHAPE, <()>::KID)],
            }
        }
    }
}

macro_rules! scalars {
    ($($ty:ty: $kind:ident),*) => {$(
        // SAFETY: the value is stored as it is, and has no lifetime.
        unsafe impl Value<'_> for $ty {
            type At<'s> = $ty;
            const SHAPE: Shape = Shape::leaf(size_of::<$ty>(), Kind::$kind);
            #[inline(always)]
            unsafe fn load(at: Addr) -> Self {
                // SAFETY: the caller's promise.
                unsafe { at.read() }
            }
            #[inline(always)]
            unsafe fn store(self, at: Addr) {
                // SAFETY: the caller's promise.
                unsafe { at.write(self) }
            }
        }
    )*};
}

scalars!(i8: Signed, i16: Signed, i32: Signed, i64: Signed, u8: Unsigned, u16: Unsigned, u32: Unsigned, u64: Unsigned);
scalars!(f32: Float, f64: Float, char: Char);

// SAFETY: one byte, and any byte reads as a valid value.
unsafe impl Value<'_> for bool {
    type At<'s> = bool;
    const SHAPE: Shape = Shape::leaf(1, Kind::Bool);
    #[inline(always)]
    unsafe fn load(at: Addr) -> Self {
        // SAFETY: the caller's promise.
        unsafe { at.read::<u8>() != 0 }
    }
    #[inline(always)]
    unsafe fn store(self, at: Addr) {
        // SAFETY: the caller's promise.
        unsafe { at.write(self) }
    }
}

// SAFETY: nothing is stored.
unsafe impl Value<'_> for () {
    type At<'s> = ();
    const SHAPE: Shape = Shape::product(&[]);
    #[inline(always)]
    unsafe fn load(_: Addr) {}
    #[inline(always)]
    unsafe fn store(self, _: Addr) {}
}

// SAFETY: the distance from the slot to the value is stored, as `Kind::Pointer` says.
unsafe impl<'r, T: Packed> Value<'r> for crate::Ref<'r, T> {
    type At<'s> = crate::Ref<'s, T>;
    const SHAPE: Shape = Shape::leaf(8, Kind::Pointer(T::schema));
    #[inline(always)]
    unsafe fn load(at: Addr) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self::new(at.jump(at.read()), ()) }
    }
    #[inline(always)]
    unsafe fn store(self, at: Addr) {
        // SAFETY: the caller's promise.
        unsafe { at.write(at.distance_to(self.address())) }
    }
}

macro_rules! tuples {
    ($last:ident $last_value:ident) => {};
    ($first:ident $first_value:ident $($ty:ident $value:ident)+) => {
        // SAFETY: the components are stored one after another, as `Kind::Product` says.
        unsafe impl<'r, $first: Value<'r>, $($ty: Value<'r>),+> Value<'r> for ($first, $($ty),+) {
            type At<'s> = ($first::At<'s>, $($ty::At<'s>),+);
            const SHAPE: Shape = Shape::product(&[$first::SHAPE, $($ty::SHAPE),+]);
            #[inline(always)]
            unsafe fn load(at: Addr) -> Self {
                let mut offset = 0;
                let mut next = |size: usize| {
                    offset += size;
                    at.plus(offset - size)
                };
                // SAFETY: each component is stored at its offset.
                unsafe { ($first::load(next($first::SHAPE.size)), $($ty::load(next($ty::SHAPE.size))),+) }
            }
            #[inline(always)]
            unsafe fn store(self, at: Addr) {
                let ($first_value, $($value),+) = self;
                let mut offset = 0;
                let mut next = |size: usize| {
                    offset += size;
                    at.plus(offset - size)
                };
                // SAFETY: the components' sizes add up to ours.
                unsafe {
                    $first_value.store(next($first::SHAPE.size));
                    $($value.store(next($ty::SHAPE.size));)+
                }
            }
        }
        tuples!($($ty $value)+);
    };
}

tuples!(A a B b C c D d E e F f G g H h I i J j K k L l);

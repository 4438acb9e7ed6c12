use crate::Value;
use crate::memory::Addr;
use crate::types::{Kind, Shape};
use std::marker::PhantomData;

/// Haskell's `Integer`, in one word. A value that fits in 63 bits is always small.
#[derive(Clone, Copy)]
pub struct Integer<'r> {
    /// Twice a small value plus one, or the address of a holding.
    word: i64,
    storage: PhantomData<&'r ()>,
}

impl Integer<'_> {
    /// A literal.
    ///
    /// # Panics
    /// If it does not fit in 63 bits.
    #[inline(always)]
    pub const fn small(value: i64) -> Self {
        Self::try_small(value).expect("a small integer fits in 63 bits")
    }

    #[inline(always)]
    pub(crate) const fn try_small(value: i64) -> Option<Self> {
        match value.checked_add(value) {
            Some(twice) => Some(Integer {
                word: twice | 1,
                storage: PhantomData,
            }),
            None => None,
        }
    }
}

#[cfg(feature = "bigint")]
mod big {
    use super::{Addr, Integer, PhantomData};
    use crate::Heap;
    use crate::memory::Holding;
    use num_bigint::BigInt;
    use std::borrow::Cow;

    impl<'r> Integer<'r> {
        pub fn from_big(heap: &mut Heap<'r>, value: BigInt) -> Self {
            let small = i64::try_from(&value).ok().and_then(Self::try_small);
            small.unwrap_or_else(|| Integer {
                word: heap.hold(Holding::of_integer(value)).get() as i64,
                storage: PhantomData,
            })
        }

        /// A literal of any size, in decimal.
        pub fn literal(heap: &mut Heap<'r>, digits: &str) -> Self {
            Self::from_big(heap, digits.parse().expect("a literal is decimal digits"))
        }

        #[inline(always)]
        pub fn to_small(self) -> Option<i64> {
            (self.word & 1 == 1).then_some(self.word >> 1)
        }

        /// Twice a small value: sums, differences and comparisons need no shift.
        #[inline(always)]
        pub(crate) fn doubled(self) -> Option<i64> {
            (self.word & 1 == 1).then_some(self.word.wrapping_sub(1))
        }

        /// Half a number, rounded down.
        #[inline(always)]
        pub(crate) fn halved(twice: i64) -> Self {
            Integer {
                word: twice | 1,
                storage: PhantomData,
            }
        }

        pub fn to_big(self) -> Cow<'r, BigInt> {
            if let Some(small) = self.to_small() {
                return Cow::Owned(small.into());
            }
            // SAFETY: an even word is the address of a holding that lives for `'r`.
            let holding = unsafe { Holding::at(Addr::at(self.word as usize)) };
            Cow::Borrowed(holding.integer().expect("an integer holds an integer"))
        }
    }
}

// SAFETY: the word is stored as it is, which is what `Kind::Integer` says.
unsafe impl<'r> Value<'r> for Integer<'r> {
    type At<'s> = Integer<'s>;
    const SHAPE: Shape = Shape::leaf(8, Kind::Integer);
    #[inline(always)]
    unsafe fn load(at: Addr) -> Self {
        // SAFETY: the caller's promise.
        Integer {
            word: unsafe { at.read() },
            storage: PhantomData,
        }
    }
    #[inline(always)]
    unsafe fn store(self, at: Addr) {
        // SAFETY: the caller's promise.
        unsafe { at.write(self.word) }
    }
}

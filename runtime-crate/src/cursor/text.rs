//! String literals, packed at compile time.

use crate::memory::Addr;
use crate::{Constructor, Packed, Pointer, Ref};

const NIL: u8 = 0;
const CONS: u8 = 1;
const CELL: usize = 1 + size_of::<char>();

/// A packed list of characters, in `N` bytes. [`text!`](crate::text) makes one.
pub struct Text<const N: usize>([u8; N]);

impl Text<0> {
    /// The bytes that `text` takes when packed.
    pub const fn size(text: &str) -> usize {
        let (bytes, mut i, mut characters) = (text.as_bytes(), 0, 0);
        while i < bytes.len() {
            characters += (bytes[i] & 0xC0 != 0x80) as usize;
            i += 1;
        }
        characters * CELL + 1
    }
}

impl<const N: usize> Text<N> {
    pub const fn new(text: &str) -> Self {
        assert!(N == Text::size(text));
        let (bytes, mut packed) = (text.as_bytes(), [NIL; N]);
        let (mut read, mut written) = (0, 0);
        while read < bytes.len() {
            let ones = bytes[read].leading_ones();
            let mut code = (bytes[read] & (0x7F >> ones)) as u32;
            read += 1;
            while read < bytes.len() && bytes[read] & 0xC0 == 0x80 {
                code = code << 6 | (bytes[read] & 0x3F) as u32;
                read += 1;
            }
            packed[written] = CONS;
            [
                packed[written + 1],
                packed[written + 2],
                packed[written + 3],
                packed[written + 4],
            ] = code.to_ne_bytes();
            written += CELL;
        }
        Text(packed)
    }

    /// The text as a list whose first two constructors are these.
    #[inline(always)]
    pub fn list<T: Packed>(
        &self,
        nil: Constructor<T, (), ()>,
        cons: Constructor<T, char, T>,
    ) -> Ref<'_, T> {
        assert!(nil.number == u16::from(NIL) && cons.number == u16::from(CONS));
        // SAFETY: `new` wrote what those constructors would.
        unsafe { Pointer::new(Addr::of(self.0.as_ptr()), ()) }
    }
}

/// A string literal as a static value of the packed list type `$list`, which has `Nil` and `Cons`.
#[macro_export]
macro_rules! text {
    ($list:ty, $text:literal) => {{
        #[allow(long_running_const_eval)]
        static TEXT: $crate::Text<{ $crate::Text::size($text) }> = $crate::Text::new($text);
        TEXT.list(<$list>::Nil, <$list>::Cons)
    }};
}

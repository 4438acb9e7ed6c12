//! Untyped memory: blocks, the streams that own them, and the index of large values.

mod addr;
mod block;
mod holding;
pub(crate) mod index;
pub(crate) mod pool;
mod stores;
mod stream;

pub use addr::Addr;
pub(crate) use block::{BLOCK, Block, MAX_NODE};
pub(crate) use holding::{Content, Holding};
pub(crate) use stores::Store;
pub(crate) use stream::{Collected, Stream};

/// The tag of a link to where the bytes go on: the next block, or past a temporary.
pub(crate) const REDIRECTION: u8 = 255;
/// The tag of a link to a shared value, which stands in for that value.
pub(crate) const INDIRECTION: u8 = 254;
/// The tag of a constructor whose number follows in two bytes.
pub(crate) const WIDE: u8 = 253;
/// Marks the unwritten end of a value while the collector moves it.
pub(crate) const UNWRITTEN: u8 = 252;
/// Constructors numbered below this take one byte.
pub(crate) const NARROW_TAGS: u16 = 250;
/// The bytes of a redirection or indirection. Every write leaves room for one more.
pub(crate) const LINK: usize = 9;

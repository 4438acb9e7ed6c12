//! Haskell's `Handle`: a number for a standard stream or an open file.

use super::streams;
use crate::prim::array;
use crate::{Heap, Vector};

pub use streams::{close, flush, put_char};

/// The modes are those of Haskell's `IOMode`: read, write, append, and read and write.
pub fn open(path: Vector<'_, char>, mode: i64) -> i64 {
    streams::open(&array::to_string(path), mode)
}

/// Whether nothing is left to read.
pub fn at_end(handle: i64) -> bool {
    streams::read(handle, streams::at_end)
}

/// Reads one character.
pub fn get_char(handle: i64) -> char {
    streams::read(handle, streams::next_char)
}

/// Reads a line, and drops its line feed.
pub fn get_line<'r>(heap: &mut Heap<'r>, handle: i64) -> Vector<'r, char> {
    array::from_str(heap, &streams::read(handle, streams::next_line))
}

/// Reads to the end.
pub fn get_contents<'r>(heap: &mut Heap<'r>, handle: i64) -> Vector<'r, char> {
    array::from_str(heap, &streams::read(handle, streams::rest))
}

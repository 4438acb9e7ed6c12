//! Source files: their decoded text, which spans index, and the text that the parser is given.

mod map;

pub use map::{Position, SourceFile, SourceMap};

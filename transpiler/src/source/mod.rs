//! Source files: their decoded text, which spans index, and the text that the lexer is given.

mod cpp;
mod error;
mod literate;
mod map;
mod prepared;
mod read;

pub(crate) use cpp::{Predefined, preprocess};
pub(crate) use error::SourceError;
pub(crate) use literate::unlit;
pub use map::SourceMap;
pub(crate) use prepared::Prepared;
pub(crate) use read::{ReadError, read};

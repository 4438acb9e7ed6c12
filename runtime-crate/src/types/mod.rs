//! How Rust types describe packed bytes, to rustc and to the collector.

mod declare;
mod schema;
mod value;

pub use schema::{
    Constructor, Dense, Indexed, Kid, Kids, Layout, Link, Offset, Packed, Schema, Split,
};
pub(crate) use schema::{Node, OFFSET};
pub(crate) use value::{Boxed, Target, relabel};
pub use value::{Kind, Shape, Value};

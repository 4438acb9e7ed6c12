//! Regions, cursors and fork-join for code that Siamang generates.
#![allow(
    clippy::type_complexity,
    reason = "a cursor states its variance in one marker"
)]

#[cfg(feature = "source")]
pub mod source;

mod collect;
mod cursor;
#[cfg(feature = "embed")]
pub mod embed;
#[cfg(feature = "file")]
pub mod file;
mod fork;
pub mod gibbon;
mod heap;
mod held;
#[doc(hidden)]
pub mod internal;
mod memory;
mod owned;
mod prim;
pub mod process;
mod scope;
mod stats;
mod stress;
mod types;

pub use prim::{array, character, decimal, float, int};
#[cfg(feature = "bigint")]
pub use prim::{integer, ratio};
pub use process::failure::{attempt, fail};
pub use process::{console, failure, handle, run};

pub use cursor::{
    At, Blank, Done, Due, End, Ending, Fields, Holes, Later, Loc, Out, Pending, Pointer, Ref,
    Start, Step, Text, Until, Writer,
};
pub use fork::Budget;
pub use gibbon::vector;
pub use heap::Heap;
pub use held::{Integer, Vector};
pub use owned::{Constant, Owned};
pub use scope::{Inside, Round, Scope};
pub use types::{Constructor, Dense, Indexed, Kids, Offset, Packed, Split, Value};

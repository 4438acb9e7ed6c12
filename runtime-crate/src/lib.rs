//! Regions, cursors and fork-join for code that Siamang generates.

#[cfg(feature = "source")]
pub mod source;

mod prim;
pub mod process;

#[cfg(feature = "bigint")]
pub use prim::ratio;
pub use prim::{character, decimal, float, int};
pub use process::failure::{attempt, fail};
pub use process::{console, failure, run};

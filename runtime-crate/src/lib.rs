//! Regions, cursors and fork-join for code that Siamang generates.

#[cfg(feature = "source")]
pub mod source;

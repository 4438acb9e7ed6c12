//! Regions, cursors and fork-join for code that Siamang generates.

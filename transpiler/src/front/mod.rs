//! The front end: from loaded modules to the typed tree.

#[cfg(test)]
mod tests;

use crate::infer::{self, Checked};
use crate::load::Modules;
use crate::resolve;

/// The result means nothing if its diagnostics hold an error.
pub(crate) fn check(modules: &Modules) -> Checked<'_> {
    infer::check(resolve::declare(modules))
}

//! The Gibbon dialect. No other folder of the compiler knows its rules.
//!
//! [`translate`] turns its syntax trees into ordinary Haskell that calls `Gibbon.Builtin`. Once
//! types are monomorphic, [`expand`] writes the primitives whose code depends on a type.

mod expand;
mod translate;

pub(crate) use expand::expand;
pub(crate) use translate::translate;

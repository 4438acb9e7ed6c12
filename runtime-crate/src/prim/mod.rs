//! The primitives of the Haskell library that compute.

pub mod character;
#[doc(hidden)]
pub mod decimal;
pub mod float;
pub mod int;
#[cfg(feature = "bigint")]
#[doc(hidden)]
pub mod ratio;

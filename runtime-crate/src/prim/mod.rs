//! The primitives of the Haskell library that compute.

pub mod array;
pub mod character;
#[doc(hidden)]
pub mod decimal;
pub mod float;
#[cfg(feature = "bigint")]
mod gcd;
pub mod int;
#[cfg(feature = "bigint")]
pub mod integer;
#[cfg(feature = "bigint")]
#[doc(hidden)]
pub mod ratio;

//! Typed cursors. LoCal's locations are invariant lifetimes here, so rustc checks that every field
//! is written once and in order, and that a later field is reached through the right end witness.
//!
//! A lifetime names where a value *ends*. A last field keeps its parent's; an earlier field gets a
//! fresh one from [`letloc!`](crate::letloc).

mod read;
mod run;
mod scan;
mod text;
mod write;

pub use read::{At, End, Ending, Fields, Later, Pointer, Ref, Until};
pub use scan::{Due, Step};
pub use text::Text;
pub(crate) use write::aside;
pub use write::{Blank, Done, Holes, Out, Pending, Start, Writer};

use std::marker::PhantomData;

/// A name for the end of one field, unlike every other. [`letloc!`](crate::letloc) makes one.
pub type Loc<'l> = generativity::Guard<'l>;

pub(crate) type Invariant<'a> = PhantomData<fn(&'a ()) -> &'a ()>;
/// Keeps a stream's cursor on the thread that has it.
pub(crate) type Unsend = PhantomData<*mut ()>;

/// Binds a fresh [`Loc`], which lasts to the end of the enclosing block.
#[macro_export]
macro_rules! letloc {
    ($name:ident) => {
        $crate::internal::make_guard!($name);
    };
}

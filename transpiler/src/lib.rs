//! Siamang transpiles strict Haskell to safe Rust that keeps algebraic data packed.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod cli;
mod driver;
mod package;

pub use driver::{Config, Crate, Error, Parallel};

pub mod anf;

mod backend;

pub mod core_ir;

mod demand;

mod derive;

pub mod diagnostic;

mod front;

mod gibbon;

mod infer;

pub mod ir;

pub mod load;

mod lower;

mod optimise;

mod resolve;

pub mod typed;

pub mod source;

pub mod syntax;

//! Siamang transpiles strict Haskell to safe Rust that keeps algebraic data packed.
#![forbid(unsafe_code)]

pub mod anf;

pub mod core_ir;

pub mod ir;

pub mod typed;

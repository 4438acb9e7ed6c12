//! Haskell text to a syntax tree. Nothing outside this folder knows of tree-sitter.

pub mod ast;

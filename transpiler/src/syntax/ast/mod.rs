//! A module as it was written: names are unresolved and operator chains are flat.

mod decl;
mod expr;
mod literal;
mod module;
mod name;
mod pattern;
mod types;

pub use decl::*;
pub use expr::*;
pub use literal::*;
pub use module::*;
pub use name::*;
pub use pattern::*;
pub use types::*;

/// The comment above a declaration, a line each, without comment marks.
pub type Comment = Vec<String>;

//! What the monomorphic IRs have in common: names, data declarations, literals and primitives.

mod data;
mod describe;
mod evaluate;
mod literal;
mod prim;
mod prim_table;
mod span;

pub use data::{ConId, Constructor, DataId, DataType, Field};
pub(crate) use describe::{Storable, Storage, StoredForm, describe};
pub use literal::{Literal, Scalar};
pub use prim::{Effect, Operator, Prim, RuntimeFn};
pub use span::{FileId, Span};

index_vec::define_index_type! {
    /// A top-level function or constant.
    pub struct FnId = u32;
}

index_vec::define_index_type! {
    /// A local variable. Each is bound once in its function.
    pub struct Var = u32;
}

index_vec::define_index_type! {
    /// A join point. Each is bound once in its function.
    pub struct Label = u32;
}

/// Where a function or type came from, for naming and documenting its Rust.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    /// The Haskell module, such as `Main` or `Data.Map`.
    pub module: String,
    /// The author's name, which may be an operator and need not be unique.
    pub name: String,
    /// Words that tell specialisations apart, such as `["Int"]` for `[Int]` or `["Exp"]` for its `show`.
    pub qualifiers: Vec<String>,
    /// The comment above the declaration, a line each, without comment marks.
    pub comment: Vec<String>,
    pub in_library: bool,
    pub span: Span,
}

/// A variable's type, and its name if the author gave it one.
#[derive(Clone, Debug)]
pub struct Local<T> {
    pub name: Option<String>,
    pub ty: T,
}

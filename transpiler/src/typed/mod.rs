//! The typed tree: what inference gives to lowering.
//!
//! It is polymorphic and has no dictionaries. Every use of a name carries its type arguments, so
//! monomorphisation picks instances by type alone. Synonyms, records, operators, sections, ranges
//! and `do` are gone; nested patterns and guards remain.

mod declarations;
mod expr;
mod types;

pub use declarations::{
    Class, ClassId, ConRef, Constructor, DataType, Dependency, Field, Instance, InstanceId, Method,
    Primitive, Program, TypeId, Value, ValueId, ValueKind,
};
pub use expr::{
    Binding, Clause, Definition, Expr, ExprKind, Group, Guarded, Literal, LocalId, Match,
    MatchKind, Pattern, PatternKind, Qualifier, Rhs, Target,
};
pub use types::{Head, Predicate, Scheme, Type, TypeVar};

/// Gives the bodies of values. Those of the library are checked only when first asked for.
pub trait Definitions {
    /// The body of a [`ValueKind::Defined`] value, or `None` if it has errors, which are then reported.
    fn definition(&self, value: ValueId) -> Option<&Definition>;
}

use super::{Ident, Name};
use crate::ir::Span;

/// Parentheses and kind annotations are dropped.
#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Var(Ident),
    Con(Name),
    Builtin(BuiltinType),
    /// The head is not itself an `Apply`, and there is at least one argument.
    Apply(Box<Type>, Vec<Type>),
    Function {
        param: Box<Type>,
        result: Box<Type>,
        linear: bool,
    },
    List(Box<Type>),
    /// `()` has no components; no tuple has just one.
    Tuple(Vec<Type>),
    /// `_`, to be inferred.
    Wildcard,
}

/// A type constructor with special syntax, written without its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltinType {
    /// `[]`
    List,
    /// `(->)`
    Function,
    /// `(,)`, `(,,)` and so on, by the number of components.
    Tuple(usize),
}

/// `forall a b. (C a, D b) => t`. The parser refuses a quantifier or context anywhere deeper.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub forall: Option<Vec<Ident>>,
    pub context: Vec<Constraint>,
    pub ty: Type,
}

/// A class applied to types, in a context or as the head of an instance.
/// The equality `a ~ b` has the class name `~`.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub class: Name,
    pub args: Vec<Type>,
    pub span: Span,
}

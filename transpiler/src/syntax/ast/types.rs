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
    /// `t0 op1 t1 op2 t2`, before fixities are known. A single operator is an `Apply`.
    Operators(Box<Type>, Vec<(Name, Type)>),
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

impl Type {
    /// `left op right`
    pub fn infix(left: Type, operator: Name, right: Type) -> Type {
        let span = left.span.to(right.span);
        let head = Type {
            span: operator.span,
            kind: TypeKind::Con(operator),
        };
        Type {
            kind: TypeKind::Apply(Box::new(head), vec![left, right]),
            span,
        }
    }

    /// The types directly within it.
    pub fn parts_mut(&mut self) -> Vec<&mut Type> {
        match &mut self.kind {
            TypeKind::Var(_) | TypeKind::Con(_) | TypeKind::Builtin(_) | TypeKind::Wildcard => {
                Vec::new()
            }
            TypeKind::Apply(head, args) => [&mut **head].into_iter().chain(args).collect(),
            TypeKind::Operators(first, rest) => {
                let rest = rest.iter_mut().map(|(_, operand)| operand);
                [&mut **first].into_iter().chain(rest).collect()
            }
            TypeKind::Function { param, result, .. } => vec![param, result],
            TypeKind::List(element) => vec![element],
            TypeKind::Tuple(components) => components.iter_mut().collect(),
        }
    }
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

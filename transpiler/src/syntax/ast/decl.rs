use super::{Comment, Constraint, Ident, Pattern, Rhs, Scheme, Type};
use crate::ir::Span;

#[derive(Clone, Debug)]
pub struct Decl {
    pub kind: DeclKind,
    /// A function without a comment of its own has that of its signature.
    pub comment: Comment,
    pub span: Span,
}

/// Only the first five occur in `let`, `where` and instances.
#[derive(Clone, Debug)]
pub enum DeclKind {
    Signature(Vec<Ident>, Scheme),
    Function(Function),
    /// A binding whose left side is not a bare variable; `!x = e` is one.
    Pattern(Pattern, Rhs),
    Fixity(Fixity, Vec<Ident>),
    Inline(Inlining, Ident),
    /// `default name :: scheme`, in a class.
    DefaultSignature(Ident, Scheme),
    Data(Data),
    Synonym(Synonym),
    Class(Class),
    Instance(Instance),
    /// `deriving instance C a => C (T a)`, which has no methods.
    Deriving(Strategy, Instance),
    /// `default (Int, Double)`
    Default(Vec<Type>),
    Primitive(Primitive),
}

/// Adjacent equations of one name, all with as many parameters. `x = e` is one equation with none.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Ident,
    pub equations: Vec<Equation>,
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub params: Vec<Pattern>,
    pub rhs: Rhs,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

impl Default for Fixity {
    fn default() -> Fixity {
        Fixity {
            associativity: Associativity::Left,
            precedence: 9,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// `INLINE` or `NOINLINE`. The name need not be bound nearby: the hint is then void.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    Always,
    Never,
}

/// A `data` or `newtype` declaration. A newtype has one constructor of one field.
#[derive(Clone, Debug)]
pub struct Data {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Deriving>,
    pub is_newtype: bool,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Ident,
    /// `{a, b :: T}` gives two fields.
    pub fields: Vec<Field>,
    pub form: ConstructorForm,
    pub comment: Comment,
    pub span: Span,
}

/// How a constructor was declared, which decides how it is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstructorForm {
    Prefix,
    Infix,
    Record,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub label: Option<Ident>,
    pub ty: Type,
    /// Marked with `!`.
    pub strict: bool,
}

/// One class of a `deriving` clause. Its arguments lack the last, as in `MonadState Int`.
#[derive(Clone, Debug)]
pub struct Deriving {
    pub strategy: Strategy,
    pub class: Constraint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Unspecified,
    Stock,
    Newtype,
    AnyClass,
}

#[derive(Clone, Debug)]
pub struct Synonym {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub context: Vec<Constraint>,
    pub name: Ident,
    pub params: Vec<Ident>,
    pub dependencies: Vec<FunctionalDependency>,
    pub decls: Vec<Decl>,
}

/// `from -> to`
#[derive(Clone, Debug)]
pub struct FunctionalDependency {
    pub from: Vec<Ident>,
    pub to: Vec<Ident>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub context: Vec<Constraint>,
    pub head: Constraint,
    /// It carries `OVERLAPPING`, `OVERLAPPABLE` or `OVERLAPS`.
    pub overlaps: bool,
    pub decls: Vec<Decl>,
}

/// `foreign import prim "path" name :: scheme`, which only the library may write.
#[derive(Clone, Debug)]
pub struct Primitive {
    pub path: Ident,
    pub name: Ident,
    pub scheme: Scheme,
}

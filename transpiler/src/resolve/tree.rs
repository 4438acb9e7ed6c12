//! A body with its names resolved and its sugar removed, but with no types yet. It has the shape of
//! the typed tree, which documents the forms that they share, and keeps the author's annotations.

use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::Arrow;
use crate::ir::Span;
use crate::syntax::ast::Text;
use crate::typed::{ConRef, Literal, LocalId, MatchKind, Predicate, Type, TypeVar, ValueId};

/// In its types, the first variables are those of the value's signature. A variable that no
/// signature binds stands for a type to be inferred.
pub(crate) struct Body {
    pub(crate) locals: IndexVec<LocalId, Option<Text>>,
    pub(crate) expr: Expr,
    /// The top-level values that it mentions.
    pub(crate) uses: Vec<ValueId>,
    /// The arrows in the signatures of local variables.
    pub(crate) arrows: FxHashMap<LocalId, Vec<Arrow>>,
    /// The types written in it, with their contexts, whose kinds are still to be checked.
    pub(crate) annotations: Vec<(Vec<Predicate>, Annotation)>,
    pub(crate) restricted: bool,
}

pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

pub(crate) enum ExprKind {
    Local(LocalId),
    Global(ValueId),
    Constructor(ConRef),
    Literal(Literal),
    Apply(Box<Expr>, Vec<Expr>),
    TypeApply(Box<Expr>, Vec<Type>),
    Lambda(Match),
    Case(Vec<Expr>, Match),
    If(Box<[Expr; 3]>),
    Let(Vec<Group>, Box<Expr>),
    Tuple(Vec<Expr>),
    Parallel(Vec<Expr>),
    /// A component of a tuple of any width.
    Project(usize, Box<Expr>),
    List(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Qualifier>),
    Annotated(Box<Expr>, Box<LocalSignature>),
    /// `_`, which is reported with the type that would fit.
    Hole,
    Fail(Rc<str>),
    /// Takes the place of something that has been reported, so that checking can go on.
    Invalid,
}

#[derive(Clone)]
pub(crate) struct Annotation {
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

pub(crate) struct Match {
    pub(crate) kind: MatchKind,
    pub(crate) clauses: Vec<Clause>,
}

pub(crate) struct Clause {
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) rhs: Rhs,
    pub(crate) span: Span,
}

pub(crate) struct Rhs {
    pub(crate) groups: Vec<Group>,
    pub(crate) alternatives: Vec<Guarded>,
}

pub(crate) struct Guarded {
    pub(crate) guards: Vec<Qualifier>,
    pub(crate) value: Expr,
}

pub(crate) enum Qualifier {
    Condition(Expr),
    Bind(Pattern, Expr),
    Let(Vec<Group>),
}

pub(crate) struct Group {
    pub(crate) recursive: bool,
    /// The bindings in the sets that are inferred together, in order. Signatures break cycles.
    pub(crate) stages: Vec<Vec<Binding>>,
}

pub(crate) struct Binding {
    pub(crate) target: Target,
    pub(crate) value: Expr,
    pub(crate) strict: bool,
    pub(crate) span: Span,
}

pub(crate) enum Target {
    Signed(LocalId, LocalSignature),
    /// Under the monomorphism restriction, constrained variables are not generalised.
    Inferred {
        local: LocalId,
        restricted: bool,
    },
    /// With the signatures of its variables.
    Pattern(Pattern, Vec<(LocalId, Annotation)>),
}

#[derive(Clone)]
pub(crate) struct LocalSignature {
    pub(crate) params: Vec<(Text, TypeVar)>,
    pub(crate) context: Vec<Predicate>,
    pub(crate) annotation: Annotation,
}

pub(crate) struct Pattern {
    pub(crate) kind: PatternKind,
    pub(crate) span: Span,
}

pub(crate) enum PatternKind {
    Wildcard,
    Bind(LocalId, Box<Pattern>),
    Constructor(ConRef, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Literal(Literal),
    Bang(Box<Pattern>),
    Lazy(Box<Pattern>),
    View(Box<Expr>, Box<Pattern>),
    Annotated(Box<Pattern>, Annotation),
    /// Has been reported. Its parts still bind their variables.
    Invalid(Vec<Pattern>),
}

impl ExprKind {
    pub(super) fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl PatternKind {
    pub(super) fn at(self, span: Span) -> Pattern {
        Pattern { kind: self, span }
    }
}

impl Expr {
    pub(super) fn apply(self, mut args: Vec<Expr>, span: Span) -> Expr {
        match self.kind {
            _ if args.is_empty() => self,
            ExprKind::Apply(function, mut earlier) => {
                earlier.append(&mut args);
                ExprKind::Apply(function, earlier).at(span)
            }
            _ => ExprKind::Apply(Box::new(self), args).at(span),
        }
    }

    /// A lambda whose patterns cannot fail.
    pub(super) fn lambda(patterns: Vec<Pattern>, body: Expr, span: Span) -> Expr {
        if patterns.is_empty() {
            return body;
        }
        ExprKind::Lambda(Match::total(patterns, body)).at(span)
    }

    /// A `case` whose pattern cannot fail.
    pub(super) fn unpack(self, pattern: Pattern, body: Expr) -> Expr {
        let span = self.span;
        ExprKind::Case(vec![self], Match::total(vec![pattern], body)).at(span)
    }

    pub(super) fn under(self, groups: Vec<Group>, span: Span) -> Expr {
        if groups.is_empty() {
            return self;
        }
        ExprKind::Let(groups, Box::new(self)).at(span)
    }
}

impl Pattern {
    pub(super) fn variable(local: LocalId, span: Span) -> Pattern {
        PatternKind::Bind(local, Box::new(PatternKind::Wildcard.at(span))).at(span)
    }
}

impl Match {
    pub(super) fn generated(failure: &str, clauses: Vec<Clause>) -> Match {
        let kind = MatchKind::Generated(failure.into());
        Match { kind, clauses }
    }

    fn total(patterns: Vec<Pattern>, body: Expr) -> Match {
        Match::generated("pattern match failure", vec![Clause::plain(patterns, body)])
    }
}

impl Clause {
    pub(super) fn plain(patterns: Vec<Pattern>, value: Expr) -> Clause {
        let span = value.span;
        let rhs = Rhs {
            groups: Vec::new(),
            alternatives: vec![Guarded {
                guards: Vec::new(),
                value,
            }],
        };
        Clause {
            patterns,
            rhs,
            span,
        }
    }
}

impl Group {
    pub(super) fn single(binding: Binding) -> Group {
        Group {
            recursive: false,
            stages: vec![vec![binding]],
        }
    }
}

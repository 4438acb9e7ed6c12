//! Shorthand for syntax. Generated code names only its own locals, the type's constructors and
//! the library's wired names, so nothing that the author defines can capture a name in it.

use crate::ir::Span;
use crate::syntax::ast::*;
use crate::typed::DataType;

pub(super) struct Builder<'a> {
    pub data: &'a Data,
    /// The same declaration, with synonyms expanded.
    pub resolved: &'a DataType,
    pub fixity: &'a dyn Fn(&Ident) -> Fixity,
    pub span: Span,
}

/// The local function that numbers constructors; see [`Builder::with_tag`].
const TAG: &str = "tag";

impl Builder<'_> {
    pub fn is_enumeration(&self) -> bool {
        let constructors = &self.data.constructors;
        !constructors.is_empty()
            && constructors
                .iter()
                .all(|constructor| constructor.fields.is_empty())
    }

    pub fn expr(&self, kind: ExprKind) -> Expr {
        Expr {
            kind,
            span: self.span,
        }
    }

    pub fn pattern(&self, kind: PatternKind) -> Pattern {
        Pattern {
            kind,
            span: self.span,
        }
    }

    fn ident(&self, text: &str) -> Ident {
        Ident {
            text: text.into(),
            span: self.span,
        }
    }

    pub fn var(&self, name: &str) -> Expr {
        self.expr(ExprKind::Var(self.ident(name).into()))
    }

    pub fn bind(&self, name: &str) -> Pattern {
        self.pattern(PatternKind::Var(self.ident(name)))
    }

    pub fn wildcard(&self) -> Pattern {
        self.pattern(PatternKind::Wildcard)
    }

    pub fn int(&self, value: usize) -> Expr {
        self.expr(ExprKind::Literal(Literal::Integer(value.into())))
    }

    pub fn string(&self, text: &str) -> Expr {
        self.expr(ExprKind::Literal(Literal::String(text.to_owned())))
    }

    /// A function or constructor of the library, applied to any arguments.
    pub fn call(&self, name: &str, args: impl IntoIterator<Item = Expr>) -> Expr {
        let name = Name::wired(name, self.span);
        let head = if name.is_constructor() {
            ExprKind::Con(name)
        } else {
            ExprKind::Var(name)
        };
        self.apply(self.expr(head), args)
    }

    pub fn apply(&self, head: Expr, args: impl IntoIterator<Item = Expr>) -> Expr {
        let args: Vec<Expr> = args.into_iter().collect();
        if args.is_empty() {
            head
        } else {
            self.expr(ExprKind::Apply(Box::new(head), args))
        }
    }

    pub fn construct(
        &self,
        constructor: &Constructor,
        fields: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        self.apply(
            self.expr(ExprKind::Con(Name::exact(&constructor.name, self.span))),
            fields,
        )
    }

    /// Binds a constructor's fields to the variables that [`Builder::fields`] mentions.
    pub fn unpack(&self, constructor: &Constructor, prefix: &str) -> Pattern {
        let fields = field_names(constructor.fields.len(), prefix).map(|name| self.bind(&name));
        self.pattern(PatternKind::Con(
            Name::exact(&constructor.name, self.span),
            fields.collect(),
        ))
    }

    pub fn fields(&self, constructor: &Constructor, prefix: &str) -> Vec<Expr> {
        field_names(constructor.fields.len(), prefix)
            .map(|name| self.var(&name))
            .collect()
    }

    pub fn lambda(&self, params: &[&str], body: Expr) -> Expr {
        self.expr(ExprKind::Lambda(
            params.iter().map(|name| self.bind(name)).collect(),
            Box::new(body),
        ))
    }

    pub fn if_else(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.expr(ExprKind::If(
            Box::new(condition),
            Box::new(then),
            Box::new(otherwise),
        ))
    }

    pub fn case(&self, scrutinee: Expr, arms: impl IntoIterator<Item = (Pattern, Expr)>) -> Expr {
        let alternative = |(pattern, body): (Pattern, Expr)| Alternative {
            pattern,
            rhs: body.into(),
            span: self.span,
        };
        self.expr(ExprKind::Case(
            Box::new(scrutinee),
            arms.into_iter().map(alternative).collect(),
        ))
    }

    /// A `case` on a variable, with an arm for each constructor. Fields take the variable's name
    /// as their prefix.
    pub fn each_constructor(&self, name: &str, arm: impl Fn(usize, &Constructor) -> Expr) -> Expr {
        if self.data.constructors.is_empty() {
            return self.fail("a value of an empty type");
        }
        let constructors = self.data.constructors.iter().enumerate();
        self.case(
            self.var(name),
            constructors.map(|(index, constructor)| {
                (self.unpack(constructor, name), arm(index, constructor))
            }),
        )
    }

    pub fn fail(&self, message: &str) -> Expr {
        self.call("error", [self.string(message)])
    }

    pub fn function(&self, name: &str, params: &[&str], body: Expr) -> Decl {
        let params = params.iter().map(|name| self.bind(name)).collect();
        let equations = vec![Equation {
            params,
            rhs: body.into(),
            span: self.span,
        }];
        let kind = DeclKind::Function(Function {
            name: self.ident(name),
            equations,
        });
        Decl {
            kind,
            comment: Vec::new(),
            span: self.span,
        }
    }

    /// The position of a variable's constructor, as an `Int`.
    pub fn position(&self, name: &str) -> Expr {
        let ty = Type {
            kind: TypeKind::Con(Name::wired("Int", self.span)),
            span: self.span,
        };
        let scheme = Scheme {
            forall: None,
            context: Vec::new(),
            ty,
        };
        let position = self.each_constructor(name, |index, _| self.int(index));
        self.expr(ExprKind::Typed(Box::new(position), Box::new(scheme)))
    }

    /// Lets `body` use [`Builder::tag`] any number of times, for one copy of the numbering.
    pub fn with_tag(&self, body: Expr) -> Expr {
        self.expr(ExprKind::Let(
            vec![self.function(TAG, &["value"], self.position("value"))],
            Box::new(body),
        ))
    }

    pub fn tag(&self, name: &str) -> Expr {
        self.apply(self.var(TAG), [self.var(name)])
    }
}

pub(super) fn field_names(count: usize, prefix: &str) -> impl Iterator<Item = String> {
    (1..=count).map(move |number| format!("{prefix}{number}"))
}

use super::errors::Error;
use super::globals::{Global, Kind, Space};
use super::{Translator, build};
use crate::ir::Span;
use crate::syntax::ast::{
    Alternative, Expr, ExprKind, Fields, Guarded, Ident, Literal, Name, Qualifier, Rhs, Statement,
};

impl<'a> Translator<'a> {
    pub(super) fn expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::Apply(..) | ExprKind::TypeApply(..) => {
                *expr = self.application(build::take(expr));
            }
            ExprKind::Literal(_) => *expr = self.literal(build::take(expr)),
            ExprKind::Operators(..) => *expr = self.operators(build::take(expr)),
            ExprKind::Let(..) => *expr = self.sequence(build::take(expr)),
            ExprKind::LeftSection(operand, operator)
            | ExprKind::RightSection(operator, operand) => {
                self.expr(operand);
                self.operator_name(operator);
            }
            ExprKind::Lambda(params, body) => self.scoped(|this| {
                this.patterns(params);
                this.expr(body);
            }),
            ExprKind::LambdaCase(alternatives) => self.alternatives(alternatives),
            ExprKind::If(condition, yes, no) => [condition, yes, no]
                .into_iter()
                .for_each(|part| self.expr(part)),
            ExprKind::MultiWayIf(branches) => self.branches(branches),
            ExprKind::Case(scrutinee, alternatives) => {
                self.expr(scrutinee);
                self.alternatives(alternatives);
            }
            ExprKind::Do(statements, last) | ExprKind::Comprehension(last, statements) => self
                .scoped(|this| {
                    this.statements(statements);
                    this.expr(last);
                }),
            ExprKind::Tuple(parts) | ExprKind::Parallel(parts) | ExprKind::List(parts) => {
                self.exprs(parts)
            }
            ExprKind::TupleSection(parts) => {
                parts.iter_mut().flatten().for_each(|part| self.expr(part))
            }
            ExprKind::Range { from, then, to } => {
                std::iter::once(from)
                    .chain(then)
                    .chain(to)
                    .for_each(|bound| self.expr(bound));
            }
            ExprKind::Record(constructor, fields) => self.record(constructor, fields),
            ExprKind::Update(record, fields) => {
                self.expr(record);
                self.fields(fields);
            }
            ExprKind::Typed(inner, scheme) => {
                self.expr(inner);
                match scheme.forall {
                    None if scheme.context.is_empty() => self.annotation(&mut scheme.ty),
                    _ => self.signature(scheme),
                }
            }
            ExprKind::Project(_, tuple) => self.expr(tuple),
        }
    }

    pub(super) fn exprs(&mut self, exprs: &mut [Expr]) {
        exprs.iter_mut().for_each(|expr| self.expr(expr));
    }

    fn literal(&mut self, expr: Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(Literal::Integer(_)) => {
                build::typed(expr, build::wired_type("Int", span))
            }
            ExprKind::Literal(Literal::Fractional(_)) => {
                build::typed(expr, build::wired_type("Float", span))
            }
            ExprKind::Literal(Literal::String(text)) => self.text(self.bytes(text, span), span),
            ExprKind::Literal(Literal::Char(character)) if u8::try_from(*character).is_err() => {
                self.errors.push(Error::WideCharacter(span));
                expr
            }
            _ => expr,
        }
    }

    /// A string literal with a character for each of its bytes. An escape such as `\200` is one byte.
    pub(super) fn bytes(&self, text: &str, span: Span) -> String {
        let is_narrow = text
            .chars()
            .all(|character| u8::try_from(character).is_ok());
        if is_narrow && self.sources.text(span).is_ascii() {
            return text.to_owned();
        }
        text.bytes().map(char::from).collect()
    }

    /// A fresh vector of these bytes.
    pub(super) fn text(&self, bytes: String, span: Span) -> Expr {
        self.call(
            "text",
            span,
            vec![build::literal(Literal::String(bytes), span)],
        )
    }

    /// Applies a name of the hidden library.
    pub(super) fn call(&self, text: &str, span: Span, args: Vec<Expr>) -> Expr {
        let name = match self.globals.builtin(Space::Value, text) {
            Some(global) => Name::exact(&global.binder, span),
            None => Name::wired(text, span),
        };
        build::apply(build::mention(name), args)
    }

    fn record(&mut self, constructor: &mut Name, fields: &mut Fields<Expr>) {
        if let Some(wildcard) = fields.wildcard.take() {
            for label in self.omitted_labels(constructor, fields, wildcard) {
                fields
                    .named
                    .push((label.clone().into(), build::mention(label.into())));
            }
        }
        self.global_name(constructor);
        self.fields(&mut fields.named);
    }

    fn fields(&mut self, fields: &mut [(Name, Expr)]) {
        for (label, value) in fields {
            self.global_name(label);
            self.expr(value);
        }
    }

    /// The labels that the `..` of a record stands for.
    pub(super) fn omitted_labels<T>(
        &mut self,
        constructor: &Name,
        fields: &Fields<T>,
        span: Span,
    ) -> Vec<Ident> {
        let labels = self
            .global(Space::Value, constructor)
            .into_iter()
            .flat_map(|global| &global.labels);
        labels
            .filter(|&label| fields.named.iter().all(|(named, _)| named.text != *label))
            .map(|label| Ident {
                text: label.clone(),
                span,
            })
            .collect()
    }

    fn alternatives(&mut self, alternatives: &mut [Alternative]) {
        for alternative in alternatives {
            self.scoped(|this| {
                this.pattern(&mut alternative.pattern);
                this.rhs(&mut alternative.rhs);
            });
        }
    }

    pub(super) fn rhs(&mut self, rhs: &mut Rhs) {
        self.scoped(|this| {
            this.where_block(&mut rhs.wheres);
            this.branches(&mut rhs.branches);
        });
        super::wheres::evaluate_early(rhs);
    }

    fn branches(&mut self, branches: &mut [Guarded]) {
        for branch in branches {
            self.scoped(|this| {
                this.statements(&mut branch.guards);
                this.expr(&mut branch.body);
            });
        }
    }

    fn statements(&mut self, statements: &mut Vec<Statement>) {
        for mut statement in std::mem::take(statements) {
            match &mut statement {
                Statement::Bind(pattern, value) => {
                    self.expr(value);
                    self.pattern(pattern);
                }
                Statement::Expr(value) => self.expr(value),
                Statement::Let(decls) => {
                    let steps = self.steps(std::mem::take(decls)).into_iter();
                    statements.extend(steps.map(|step| Statement::Let(step.into_declarations())));
                    continue;
                }
            }
            statements.push(statement);
        }
    }

    /// Translates a variable or constructor. One that is not known here is left to the Prelude.
    pub(super) fn variable(&mut self, mut name: Name, is_applied: bool) -> Expr {
        let kind = self.resolve(&mut name, is_applied);
        let unit = build::unit(name.span);
        let args = if kind == Kind::Constant {
            vec![unit]
        } else {
            Vec::new()
        };
        build::apply(build::mention(name), args)
    }

    /// Translates an operator, and tells whether it needs `()` before its operands.
    pub(super) fn operator_name(&mut self, name: &mut Name) -> bool {
        self.resolve(name, true) == Kind::Constant
    }

    fn resolve(&mut self, name: &mut Name, is_applied: bool) -> Kind {
        let local = self
            .locals
            .lookup(&name.text)
            .filter(|_| name.qualifier == Qualifier::None);
        // A primitive cannot be shadowed, but one that lacks its operands is no primitive.
        let primitive = self.globals.primitive(name);
        let primitive = primitive
            .filter(|primitive| is_applied || primitive.kind == Kind::Constant || local.is_none());
        if let (None, Some(local)) = (primitive, local) {
            name.text = local.clone();
            return Kind::Value;
        }
        let Some(global) = primitive.or_else(|| self.global(Space::Value, name)) else {
            return Kind::Value;
        };
        *name = Name::exact(&global.binder, name.span);
        global.kind
    }

    /// Resolves a constructor or a record label, which no local variable hides.
    pub(super) fn global_name(&mut self, name: &mut Name) {
        if let Some(global) = self.global(Space::Value, name) {
            *name = Name::exact(&global.binder, name.span);
        }
    }

    pub(super) fn global(&mut self, space: Space, name: &Name) -> Option<&'a Global> {
        if matches!(name.qualifier, Qualifier::Exact(_) | Qualifier::Wired) {
            return None;
        }
        let found = self.globals.lookup(self.module, space, name);
        found.map_err(|error| self.errors.push(error)).ok()?
    }

    /// Whether this is the marker of the linear interface, which is erased.
    pub(super) fn is_ur(&mut self, name: &Name, space: Space) -> bool {
        name.text == "Ur" && self.global(space, name).is_none()
    }
}

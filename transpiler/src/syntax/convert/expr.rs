use super::{Converter, Link, Result};
use crate::syntax::ast::{Alternative, Expr, ExprKind, Ident, Name, Operand, Statement};
use crate::syntax::error::{Fault, Feature};
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::tree::Node;

impl Converter<'_> {
    pub(super) fn expr_at(&self, node: Node, field: &'static str) -> Result<Expr> {
        self.expr(self.part(node, field)?)
    }

    fn exprs<'t>(&self, nodes: impl Iterator<Item = Node<'t>>) -> Result<Vec<Expr>> {
        nodes.map(|node| self.expr(node)).collect()
    }

    fn expr(&self, node: Node) -> Result<Expr> {
        Ok(Expr {
            kind: self.nested(node, || self.expr_kind(node))?,
            span: self.span(node),
        })
    }

    fn expr_kind(&self, node: Node) -> Result<ExprKind> {
        let boxed = |field| self.expr_at(node, field).map(Box::new);
        let optional = |field| node.field(field).map(|_| boxed(field)).transpose();
        Ok(match node.kind() {
            "variable" | "constructor" | "prefix_id" | "literal" => self.atom(node)?,
            "apply" => self.application(node)?.kind,
            "infix" | "negation" => self.operators(node)?,
            "parens" => boxed("expression")?.kind,
            "left_section" => ExprKind::LeftSection(
                boxed("left_operand")?,
                self.name(self.part(node, "operator")?)?,
            ),
            "right_section" => {
                ExprKind::RightSection(self.name(self.first_child(node)?)?, boxed("right_operand")?)
            }
            "lambda" => ExprKind::Lambda(self.parameters(node)?, boxed("expression")?),
            "lambda_case" if self.starts_with(node, "if") => ExprKind::MultiWayIf(
                self.branches(self.part(self.part(node, "alternatives")?, "alternative")?)?,
            ),
            "lambda_case" => ExprKind::LambdaCase(self.alternatives(node)?),
            "let_in" => ExprKind::Let(self.local_decls(node, "binds")?, boxed("expression")?),
            "conditional" => ExprKind::If(boxed("if")?, boxed("then")?, boxed("else")?),
            "case" => ExprKind::Case(
                Box::new(self.expr(self.first_child(node)?)?),
                self.alternatives(node)?,
            ),
            "do" => self.do_block(node)?,
            "unit" => ExprKind::Tuple(Vec::new()),
            "tuple" | "prefix_tuple" => self.tuple(node)?,
            "list" => ExprKind::List(self.exprs(self.list_elements(node)?)?),
            "arithmetic_sequence" => ExprKind::Range {
                from: boxed("from")?,
                then: optional("step")?,
                to: optional("to")?,
            },
            "list_comprehension" if node.fields("qualifiers").count() > 1 => {
                return self.unsupported(Feature::ListCompExtensions, node);
            }
            "list_comprehension" => ExprKind::Comprehension(
                boxed("expression")?,
                self.statements(node.items("qualifiers"))?,
            ),
            "record" => self.record(node)?,
            "signature" => ExprKind::Typed(
                boxed("expression")?,
                Box::new(self.scheme(self.part(node, "type")?)?),
            ),
            "quote" | "typed_quote" | "quasiquote" | "splice" => {
                return self.unsupported(Feature::TemplateHaskell, node);
            }
            _ => return self.expected("an expression", node),
        })
    }

    fn first_child<'t>(&self, node: Node<'t>) -> Result<Node<'t>> {
        node.children()
            .next()
            .map_or_else(|| self.expected("an expression", node), Ok)
    }

    /// Goes by the token, since the grammar may have been shown a number in place of a name.
    fn atom(&self, node: Node) -> Result<ExprKind> {
        Ok(match self.tokens(node) {
            [
                Token {
                    kind: TokenKind::Literal(literal),
                    ..
                },
            ] => ExprKind::Literal(literal.clone()),
            [hole] if hole.is("_") => ExprKind::Var(
                Ident {
                    text: hole.text.clone(),
                    span: hole.span,
                }
                .into(),
            ),
            _ => match self.name(node)? {
                name if name.is_constructor() => ExprKind::Con(name),
                name => ExprKind::Var(name),
            },
        })
    }

    fn application(&self, node: Node) -> Result<Expr> {
        let (head, args) = self.spine(node, "function")?;
        if matches!(head.kind(), "do" | "case" | "lambda_case") {
            // It reads as an argument of the block, but is a line that has slipped out of it.
            return self.unexpected(args[0]);
        }
        let mut result = self.expr(head)?;
        for run in
            args.chunk_by(|a, b| a.kind() != "type_application" && b.kind() != "type_application")
        {
            let span = result.span.to(self.span(run[run.len() - 1]));
            let kind = match run {
                [arg] if arg.kind() == "type_application" => {
                    ExprKind::TypeApply(Box::new(result), self.type_at(*arg, "type")?)
                }
                _ => ExprKind::Apply(Box::new(result), self.exprs(run.iter().copied())?),
            };
            result = Expr { kind, span };
        }
        Ok(result)
    }

    fn operators(&self, node: Node) -> Result<ExprKind> {
        let (mut operands, mut operators, mut minus) = (Vec::new(), Vec::new(), None);
        for link in self.chain(node)? {
            match link {
                Link::Operand(operand) => operands.push(Operand {
                    minus: minus.take(),
                    expr: self.expr(operand)?,
                }),
                Link::Operator(operator) => operators.push(self.name(operator)?),
                Link::Minus(negation) if minus.is_some() => {
                    return self.expected("parentheses around this negation", negation);
                }
                Link::Minus(negation) => {
                    minus = self.tokens(negation).first().map(|token| token.span)
                }
            }
        }
        let first = operands.remove(0);
        Ok(ExprKind::Operators(
            Box::new(first),
            operators.into_iter().zip(operands).collect(),
        ))
    }

    fn alternatives(&self, node: Node) -> Result<Vec<Alternative>> {
        let alternative = |node: Node| {
            Ok(Alternative {
                pattern: self.pattern(self.part(node, "pattern")?)?,
                rhs: self.rhs(node)?,
                span: self.span(node),
            })
        };
        let alternatives: Vec<_> = node
            .items("alternatives")
            .map(alternative)
            .collect::<Result<_>>()?;
        if alternatives.is_empty() && !self.allows_empty_case {
            return Err(Fault::NoAlternatives.at(self.span(node)));
        }
        Ok(alternatives)
    }

    fn do_block(&self, node: Node) -> Result<ExprKind> {
        let mut statements = self.statements(node.children())?;
        match statements.pop() {
            Some(Statement::Expr(last)) => Ok(ExprKind::Do(statements, Box::new(last))),
            _ => {
                Err(Fault::EndsWithoutExpression
                    .at(self.span(node.children().last().unwrap_or(node))))
            }
        }
    }

    pub(super) fn statements<'t>(
        &self,
        nodes: impl Iterator<Item = Node<'t>>,
    ) -> Result<Vec<Statement>> {
        let statement = |node: Node| match node.kind() {
            "bind" | "generator" | "pattern_guard" => Ok(Statement::Bind(
                self.pattern(self.part(node, "pattern")?)?,
                self.expr_at(node, "expression")?,
            )),
            "let" => Ok(Statement::Let(self.local_decls(node, "binds")?)),
            "exp" | "boolean" => Ok(Statement::Expr(self.expr(self.first_child(node)?)?)),
            "transform" | "group" => self.unsupported(Feature::ListCompExtensions, node),
            _ => self.expected("a statement", node),
        };
        nodes.map(statement).collect()
    }

    /// Only commas stand between the components, so counting tokens finds the missing ones.
    fn tuple(&self, node: Node) -> Result<ExprKind> {
        let (mut slots, mut read) = (vec![None], node.tokens().start + 1);
        for element in node.children() {
            slots.extend((read..element.tokens().start).map(|_| None));
            slots.pop();
            slots.push(Some(self.expr(element)?));
            read = element.tokens().end;
        }
        slots.extend((read..node.tokens().end - 1).map(|_| None));
        Ok(match slots.iter().all(Option::is_some) {
            true => ExprKind::Tuple(slots.into_iter().flatten().collect()),
            false => ExprKind::TupleSection(slots),
        })
    }

    fn record(&self, node: Node) -> Result<ExprKind> {
        let pun = |label: Ident| Expr {
            span: label.span,
            kind: ExprKind::Var(Name::from(label)),
        };
        let fields = self.record_braces(node, "expression", |node| self.expr(node), pun)?;
        match self.expr_at(node, "expression")? {
            Expr {
                kind: ExprKind::Con(name),
                ..
            } => Ok(ExprKind::Record(name, fields)),
            _ if fields.named.is_empty() || fields.wildcard.is_some() => {
                self.expected("the fields to update, by name", node)
            }
            record => Ok(ExprKind::Update(Box::new(record), fields.named)),
        }
    }
}

use super::{Converter, Link, Result};
use crate::syntax::ast::{Decimal, Fields, Ident, Literal, Name, Pattern, PatternKind};
use crate::syntax::error::Fault;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::tree::Node;

impl Converter<'_> {
    pub(super) fn patterns<'t>(
        &self,
        nodes: impl Iterator<Item = Node<'t>>,
    ) -> Result<Vec<Pattern>> {
        nodes.map(|node| self.pattern(node)).collect()
    }

    /// Those of an equation or a lambda.
    pub(super) fn parameters(&self, node: Node) -> Result<Vec<Pattern>> {
        match node.items("patterns").find(|param| param.kind() == "infix") {
            Some(bare) => Err(Fault::BareOperatorPattern.at(self.span(bare))),
            None => self.patterns(node.items("patterns")),
        }
    }

    pub(super) fn pattern(&self, node: Node) -> Result<Pattern> {
        Ok(Pattern {
            kind: self.nested(node, || self.pattern_kind(node))?,
            span: self.span(node),
        })
    }

    fn pattern_kind(&self, node: Node) -> Result<PatternKind> {
        let inner = || self.pattern(self.part(node, "pattern")?).map(Box::new);
        Ok(match node.kind() {
            "wildcard" => PatternKind::Wildcard,
            "variable" | "constructor" | "prefix_id" => match self.name(node)? {
                name if name.is_constructor() => PatternKind::Con(name, Vec::new()),
                _ => PatternKind::Var(self.ident(node)?),
            },
            "literal" | "negation" => PatternKind::Literal(self.signed_literal(node)?),
            "apply" => self.constructor_pattern(node)?,
            "infix" => self.operator_pattern(node)?,
            "record" => {
                let pun = |label: Ident| Pattern {
                    span: label.span,
                    kind: PatternKind::Var(label),
                };
                let fields = self.record_braces(node, "pattern", |node| self.pattern(node), pun)?;
                PatternKind::Record(
                    self.constructor_name(self.part(node, "constructor")?)?,
                    fields,
                )
            }
            "parens" => inner()?.kind,
            "unit" | "tuple" => PatternKind::Tuple(self.patterns(node.children())?),
            "list" => PatternKind::List(self.patterns(self.list_elements(node)?)?),
            "as" => PatternKind::As(self.ident(self.part(node, "bind")?)?, inner()?),
            "strict" => PatternKind::Bang(inner()?),
            "irrefutable" => PatternKind::Lazy(inner()?),
            "signature" => PatternKind::Typed(inner()?, self.type_at(node, "type")?),
            "view_pattern" => {
                PatternKind::View(Box::new(self.expr_at(node, "expression")?), inner()?)
            }
            _ => return self.expected("a pattern", node),
        })
    }

    fn signed_literal(&self, node: Node) -> Result<Literal> {
        match self.tokens(node) {
            [
                Token {
                    kind: TokenKind::Literal(literal),
                    ..
                },
            ] => Ok(literal.clone()),
            [
                _,
                Token {
                    kind: TokenKind::Literal(Literal::Integer(value)),
                    ..
                },
            ] => Ok(Literal::Integer(-value)),
            [
                _,
                Token {
                    kind: TokenKind::Literal(Literal::Fractional(value)),
                    ..
                },
            ] => Ok(Literal::Fractional(Decimal {
                digits: -&value.digits,
                exponent: value.exponent,
            })),
            _ => self.expected("a literal", node),
        }
    }

    fn constructor_pattern(&self, node: Node) -> Result<PatternKind> {
        let (head, args) = self.spine(node, "function")?;
        let args = self.patterns(args.into_iter())?;
        if head.kind() == "prefix_tuple" && self.tokens(head).len() == args.len() + 1 {
            return Ok(PatternKind::Tuple(args));
        }
        Ok(PatternKind::Con(self.constructor_name(head)?, args))
    }

    fn constructor_name(&self, node: Node) -> Result<Name> {
        match node.kind() {
            "constructor" | "prefix_id" => Some(self.name(node)?).filter(Name::is_constructor),
            _ => None,
        }
        .map_or_else(|| self.expected("a constructor", node), Ok)
    }

    fn operator_pattern(&self, node: Node) -> Result<PatternKind> {
        let (mut operands, mut operators) = (Vec::new(), Vec::new());
        for link in self.chain(node)? {
            match link {
                Link::Operand(operand) => operands.push(self.pattern(operand)?),
                Link::Operator(operator) => operators.push(self.name(operator)?),
                Link::Minus(negation) => return self.expected("a pattern", negation),
            }
        }
        let first = operands.remove(0);
        Ok(PatternKind::Operators(
            Box::new(first),
            operators.into_iter().zip(operands).collect(),
        ))
    }

    /// The fields of a record pattern or expression, whose values have the role `value`.
    pub(super) fn record_braces<T>(
        &self,
        node: Node,
        value: &'static str,
        convert: impl Fn(Node) -> Result<T>,
        pun: impl Fn(Ident) -> T,
    ) -> Result<Fields<T>> {
        let mut fields = Fields {
            named: Vec::new(),
            wildcard: None,
        };
        for field in node.fields("field") {
            match field.field("field") {
                _ if fields.wildcard.is_some() => return self.expected("`}` after `..`", field),
                None => fields.wildcard = Some(self.span(field)),
                Some(label) => {
                    let label = self.name(label)?;
                    let value = match field.field(value) {
                        Some(value) => convert(value)?,
                        None => pun(Ident {
                            text: label.text.clone(),
                            span: label.span,
                        }),
                    };
                    fields.named.push((label, value));
                }
            }
        }
        Ok(fields)
    }

    pub(super) fn list_elements<'t>(
        &self,
        node: Node<'t>,
    ) -> Result<impl Iterator<Item = Node<'t>>> {
        match self.tokens(node) {
            [.., comma, _] if comma.is(",") => {
                Err(Fault::Expected("an element after this comma").at(comma.span))
            }
            _ => Ok(node.children()),
        }
    }
}

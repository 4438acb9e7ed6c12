//! Builds the syntax tree from the grammar's nodes and the true tokens. The grammar accepts more
//! than Haskell, so whatever is not handled here is refused.

mod binding;
mod comment;
mod decl;
mod expr;
mod gadt;
mod module;
mod pattern;
mod types;

use std::cell::Cell;

pub(super) use module::module;

use super::Provenance;
use super::ast::{Ident, Name, Qualifier};
use super::depth::MAX_DEPTH;
use super::error::{Fault, Feature, SyntaxError};
use super::lex::{Lexed, Token, TokenKind};
use super::tree::Node;
use crate::ir::Span;

type Result<T> = std::result::Result<T, SyntaxError>;

struct Converter<'a> {
    lexed: &'a Lexed,
    provenance: Provenance,
    allows_empty_case: bool,
    depth: Cell<usize>,
}

impl Converter<'_> {
    fn tokens(&self, node: Node) -> &[Token] {
        &self.lexed.tokens[node.tokens()]
    }

    fn span(&self, node: Node) -> Span {
        match self.tokens(node) {
            [] => self.lexed.origin,
            [only] => only.span,
            [first, .., last] => first.span.to(last.span),
        }
    }

    fn starts_with(&self, node: Node, text: &str) -> bool {
        self.tokens(node)
            .first()
            .is_some_and(|token| token.is(text))
    }

    fn expected<T>(&self, what: &'static str, node: Node) -> Result<T> {
        Err(Fault::Expected(what).at(self.span(node)))
    }

    fn unexpected<T>(&self, node: Node) -> Result<T> {
        let first = node.tokens().start;
        Err(SyntaxError::unexpected(&self.lexed.tokens, first..first))
    }

    fn unsupported<T>(&self, feature: Feature, node: Node) -> Result<T> {
        let first_line = |first: &Token| {
            self.tokens(node)
                .iter()
                .take_while(|token| token.start.line == first.start.line)
                .last()
                .map(|last| first.span.to(last.span))
        };
        let span = self.tokens(node).first().and_then(first_line);
        Err(Fault::Unsupported(feature).at(span.unwrap_or(self.lexed.origin)))
    }

    /// A child that the node has in all the Haskell that we accept.
    fn part<'t>(&self, node: Node<'t>, field: &'static str) -> Result<Node<'t>> {
        node.field(field)
            .map_or_else(|| self.expected("something else here", node), Ok)
    }

    /// Converts a node one level further down.
    fn nested<T>(&self, node: Node, convert: impl FnOnce() -> Result<T>) -> Result<T> {
        let depth = self.depth.get();
        if depth >= MAX_DEPTH {
            let first = self
                .tokens(node)
                .first()
                .map_or(self.lexed.origin, |token| token.span);
            return Err(Fault::TooDeep.at(first));
        }
        self.depth.set(depth + 1);
        let result = convert();
        self.depth.set(depth);
        result
    }

    /// The name in a node, which may have parentheses or backquotes around it.
    fn name(&self, node: Node) -> Result<Name> {
        let ([token] | [_, token, _]) = self.tokens(node) else {
            return self.expected("a name", node);
        };
        // The grammar reads a keyword as a variable wherever no keyword could stand.
        let TokenKind::Name { base, .. } = token.kind else {
            return self.unexpected(node);
        };
        let qualifier = match base {
            0 => Qualifier::None,
            _ => Qualifier::Written(token.text[..base - 1].into()),
        };
        Ok(Name {
            qualifier,
            text: token.text[base..].into(),
            span: token.span,
        })
    }

    fn ident(&self, node: Node) -> Result<Ident> {
        match self.name(node)? {
            Name {
                qualifier: Qualifier::None,
                text,
                span,
            } => Ok(Ident { text, span }),
            _ => self.expected("a name without a qualifier", node),
        }
    }

    fn idents<'t>(&self, nodes: impl Iterator<Item = Node<'t>>) -> Result<Vec<Ident>> {
        nodes.map(|node| self.ident(node)).collect()
    }

    /// The head of nested applications, and their arguments in order.
    fn spine<'t>(
        &self,
        mut node: Node<'t>,
        head_field: &'static str,
    ) -> Result<(Node<'t>, Vec<Node<'t>>)> {
        let mut args = Vec::new();
        while node.kind() == "apply" {
            if args.len() >= MAX_DEPTH {
                return Err(Fault::TooDeep.at(self.span(self.part(node, "argument")?)));
            }
            args.push(self.part(node, "argument")?);
            node = self.part(node, head_field)?;
        }
        args.reverse();
        Ok((node, args))
    }

    /// A chain of operators in the order written, however the grammar has nested it.
    fn chain<'t>(&self, node: Node<'t>) -> Result<Vec<Link<'t>>> {
        let (mut links, mut pending) = (Vec::new(), vec![Link::Operand(node)]);
        while let Some(link) = pending.pop() {
            match link {
                Link::Operand(node) if node.kind() == "infix" => pending.extend([
                    Link::Operand(self.part(node, "right_operand")?),
                    Link::Operator(self.part(node, "operator")?),
                    Link::Operand(self.part(node, "left_operand")?),
                ]),
                Link::Operand(node)
                    if node.kind() == "negation" && node.field("number").is_none() =>
                {
                    pending.extend([
                        Link::Operand(self.part(node, "expression")?),
                        Link::Minus(node),
                    ]);
                }
                link => links.push(link),
            }
        }
        Ok(links)
    }
}

#[derive(Clone, Copy)]
enum Link<'t> {
    Operand(Node<'t>),
    Operator(Node<'t>),
    /// The negation that starts with this minus.
    Minus(Node<'t>),
}

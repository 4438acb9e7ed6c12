//! Groups of declarations, and the bindings in them.

use rustc_hash::FxHashMap;

use super::{Converter, Result};
use crate::syntax::Language;
use crate::syntax::ast::{
    Comment, Decl, DeclKind, Equation, Function, Guarded, Ident, Pattern, PatternKind, Rhs, Text,
};
use crate::syntax::error::{Fault, SyntaxError};
use crate::syntax::lex::PragmaKind;
use crate::syntax::tree::Node;

impl Converter<'_> {
    /// Goes on after a faulty declaration, so that one run reports them all.
    pub(super) fn decls<'t>(
        &self,
        nodes: impl Iterator<Item = Node<'t>>,
        errors: &mut Vec<SyntaxError>,
    ) -> Vec<Decl> {
        let nodes: Vec<Node> = nodes.collect();
        let mut decls = Vec::new();
        for &node in &nodes {
            if let Err(error) = self.push_decl(node, &mut decls) {
                errors.push(error);
            }
        }
        share_comments(&mut decls);
        if let (Some(first), Some(last)) = (nodes.first(), nodes.last()) {
            decls.extend(self.inline_pragmas(*first, *last));
        }
        decls
    }

    /// The declarations in a child of `node`.
    pub(super) fn local_decls(&self, node: Node, field: &'static str) -> Result<Vec<Decl>> {
        let mut errors = Vec::new();
        let decls = self.decls(node.items(field), &mut errors);
        errors.into_iter().next().map_or(Ok(decls), Err)
    }

    fn push_decl(&self, node: Node, decls: &mut Vec<Decl>) -> Result<()> {
        let Some(kind) = self.nested(node, || self.decl(node))? else {
            return Ok(());
        };
        let span = self.span(node);
        match (decls.last_mut(), kind) {
            (
                Some(Decl {
                    kind: DeclKind::Function(earlier),
                    span: whole,
                    ..
                }),
                DeclKind::Function(later),
            ) if self.continues(earlier, &later)? => {
                earlier.equations.extend(later.equations);
                *whole = whole.to(span);
            }
            (_, kind) => decls.push(Decl {
                kind,
                comment: self.comment_above(node.tokens().start),
                span,
            }),
        }
        Ok(())
    }

    /// Whether `later` is another equation of the same function.
    fn continues(&self, earlier: &Function, later: &Function) -> Result<bool> {
        let (first, next) = (&earlier.equations[0], &later.equations[0]);
        if earlier.name.text != later.name.text {
            Ok(false)
        } else if first.params.len() == next.params.len() {
            Ok(!first.params.is_empty())
        } else if self.provenance.language == Language::Gibbon {
            Ok(false)
        } else {
            Err(Fault::ArityMismatch {
                name: later.name.text.clone(),
                other: later.name.span,
            }
            .at(earlier.name.span))
        }
    }

    /// The `INLINE` pragmas that line up with a group of declarations.
    fn inline_pragmas(&self, first: Node, last: Node) -> impl Iterator<Item = Decl> {
        let column = self.tokens(first).first().map(|token| token.start.column);
        let pragmas = self
            .pragmas_before(first.tokens().start..=last.tokens().end)
            .iter();
        pragmas
            .filter(move |pragma| Some(pragma.start.column) == column)
            .filter_map(|pragma| {
                let PragmaKind::Inline(inlining, name) = &pragma.kind else {
                    return None;
                };
                let name = Ident {
                    text: name.clone(),
                    span: pragma.span,
                };
                Some(Decl {
                    kind: DeclKind::Inline(*inlining, name),
                    comment: Vec::new(),
                    span: pragma.span,
                })
            })
    }

    /// A `function` or `bind` node.
    pub(super) fn binding(&self, node: Node) -> Result<DeclKind> {
        let (name, params) = match node
            .field("pattern")
            .map(|pattern| self.pattern(pattern))
            .transpose()?
        {
            Some(Pattern {
                kind: PatternKind::Var(name),
                ..
            }) => (name, Vec::new()),
            Some(pattern) => return Ok(DeclKind::Pattern(pattern, self.rhs(node)?)),
            None => self.function_head(node)?,
        };
        let equation = Equation {
            params,
            rhs: self.rhs(node)?,
            span: self.span(node),
        };
        Ok(DeclKind::Function(Function {
            name,
            equations: vec![equation],
        }))
    }

    fn function_head(&self, node: Node) -> Result<(Ident, Vec<Pattern>)> {
        let (name, mut params) = if let Some(name) = node.field("name") {
            (self.ident(name)?, Vec::new())
        } else if let Some(infix) = node.children().find(|child| child.kind() == "infix") {
            let operand = |field| self.pattern(self.part(infix, field)?);
            (
                self.ident(self.part(infix, "operator")?)?,
                vec![operand("left_operand")?, operand("right_operand")?],
            )
        } else {
            self.function_head(self.part(node, "parens")?)?
        };
        params.extend(self.parameters(node)?);
        Ok((name, params))
    }

    /// The right side of an equation or an alternative.
    pub(super) fn rhs(&self, node: Node) -> Result<Rhs> {
        Ok(Rhs {
            branches: self.branches(node)?,
            wheres: self.local_decls(node, "binds")?,
        })
    }

    pub(super) fn branches(&self, node: Node) -> Result<Vec<Guarded>> {
        self.part(node, "match")?;
        let branch = |node: Node| {
            Ok(Guarded {
                guards: self.statements(node.items("guards"))?,
                body: self.expr_at(node, "expression")?,
            })
        };
        node.fields("match").map(branch).collect()
    }
}

/// Gives each function that has no comment the one above its signature.
fn share_comments(decls: &mut [Decl]) {
    let mut comments: FxHashMap<Text, Comment> = FxHashMap::default();
    for decl in decls.iter().filter(|decl| !decl.comment.is_empty()) {
        if let DeclKind::Signature(names, _) = &decl.kind {
            comments.extend(
                names
                    .iter()
                    .map(|name| (name.text.clone(), decl.comment.clone())),
            );
        }
    }
    for decl in decls.iter_mut().filter(|decl| decl.comment.is_empty()) {
        if let DeclKind::Function(function) = &decl.kind {
            decl.comment = comments.remove(&function.name.text).unwrap_or_default();
        }
    }
}

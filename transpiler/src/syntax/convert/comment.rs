//! Finds the comments and pragmas that belong to a declaration.

use std::ops::RangeInclusive;

use super::Converter;
use crate::syntax::ast;
use crate::syntax::lex::{Comment, Pragma};
use crate::syntax::tree::Node;

impl Converter<'_> {
    /// The comments on lines of their own that run down to a token with no blank line between.
    pub(super) fn comment_above(&self, token: usize) -> ast::Comment {
        let pragma_line = self
            .pragmas_before(token..=token)
            .iter()
            .map(|pragma| pragma.start.line)
            .next();
        let Some(mut line) = self.lexed.tokens.get(token).map(|token| token.start.line) else {
            return Vec::new();
        };
        let mut above = Vec::new();
        for comment in self.comments_before(token).iter().rev() {
            let adjacent =
                comment.end.line + 1 >= line || Some(comment.end.line + 1) == pragma_line;
            if !adjacent || self.trails(comment) {
                break;
            }
            line = comment.start.line;
            above.push(comment);
        }
        tidy(above.into_iter().rev())
    }

    /// A constructor's comment stands above it, above the `|` before it, or after it on its line.
    pub(super) fn constructor_comment(&self, node: Node) -> ast::Comment {
        let tokens = node.tokens();
        let after = tidy(
            self.comments_before(tokens.end)
                .iter()
                .filter(|comment| self.trails(comment)),
        );
        let places = [
            after,
            self.comment_above(tokens.start),
            self.comment_above(tokens.start.saturating_sub(1)),
        ];
        places
            .into_iter()
            .find(|comment| !comment.is_empty())
            .unwrap_or_default()
    }

    pub(super) fn pragmas_before(&self, tokens: RangeInclusive<usize>) -> &[Pragma] {
        let all = &self.lexed.pragmas;
        let rest = &all[all.partition_point(|pragma| pragma.before < *tokens.start())..];
        &rest[..rest.partition_point(|pragma| pragma.before <= *tokens.end())]
    }

    fn comments_before(&self, token: usize) -> &[Comment] {
        let all = &self.lexed.comments;
        let rest = &all[all.partition_point(|comment| comment.before < token)..];
        &rest[..rest.partition_point(|comment| comment.before == token)]
    }

    /// Whether it stands on the same line as the code before it.
    fn trails(&self, comment: &Comment) -> bool {
        self.lexed.tokens[..comment.before]
            .last()
            .is_some_and(|token| token.end.line == comment.start.line)
    }
}

/// Joins comments, without blank lines at either end. A row of dashes is blank.
fn tidy<'a>(comments: impl Iterator<Item = &'a Comment>) -> ast::Comment {
    let mut lines: Vec<String> = comments
        .flat_map(|comment| &comment.lines)
        .skip_while(|line| line.is_empty())
        .cloned()
        .collect();
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    lines
}

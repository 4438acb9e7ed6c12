//! Runs tree-sitter, and keeps its result as a plain tree over our own tokens.

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, LazyLock, Mutex};

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Point};

use super::error::SyntaxError;
use super::layout::Item;
use super::lex::Token;
use super::outline::{Outline, outline};

static HASKELL: LazyLock<Language> = LazyLock::new(|| tree_sitter_haskell::LANGUAGE.into());

/// Finding where an item goes wrong is slow.
const MAX_ERRORS: usize = 10;

/// The grammar's named nodes, each before its descendants.
pub(super) struct Tree {
    nodes: Vec<Entry>,
}

struct Entry {
    kind: &'static str,
    /// Its role in its parent, or empty.
    field: &'static str,
    tokens: Range<usize>,
    /// The index after its last descendant.
    end: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

/// Each item is parsed alone, so that a mistake in one does not hide those in others.
pub(super) fn parse(tokens: &[Token], items: &[Item]) -> Result<Tree, Vec<SyntaxError>> {
    let (mut parser, mut tree, mut errors) = (parser(), Tree { nodes: Vec::new() }, Vec::new());
    for item in items {
        let outline = outline(tokens, item);
        match run(&mut parser, &outline.text) {
            Some(parsed) => tree.append(&parsed, &outline),
            None => errors.push(SyntaxError::unexpected(
                tokens,
                outline.first..first_unreadable(&outline),
            )),
        }
        if errors.len() == MAX_ERRORS {
            break;
        }
    }
    if errors.is_empty() {
        Ok(tree)
    } else {
        Err(errors)
    }
}

fn parser() -> Parser {
    let mut parser = Parser::new();
    parser
        .set_language(&HASKELL)
        .expect("the grammar is built for this tree-sitter");
    parser
}

/// Stops soon after the first error: recovery is slow, and what it builds is misleading.
fn run(parser: &mut Parser, text: &str) -> Option<tree_sitter::Tree> {
    let mut progress = |state: &ParseState| match state.has_error() {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    parser.reset();
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    parser
        .parse_with_options(&mut read, None, Some(options))
        .filter(|tree| !tree.root_node().has_error())
}

/// The index of the token at which every reading of the text has failed. An error node may start
/// many lines earlier, and only the parser's log tells how far it had come.
fn first_unreadable(outline: &Outline) -> usize {
    let furthest = Arc::new(Mutex::new(Point::default()));
    let (shared, mut recovering) = (Arc::clone(&furthest), false);
    let mut parser = parser();
    parser.set_logger(Some(Box::new(move |_, message| {
        recovering |= message.starts_with("resume version");
        if !recovering
            && let (Some(point), Ok(mut furthest)) = (logged_position(message), shared.lock())
        {
            *furthest = point.max(*furthest);
        }
    })));
    run(&mut parser, &outline.text);
    let point = furthest.lock().map(|point| *point).unwrap_or_default();
    let line_start: usize = outline
        .text
        .split_inclusive('\n')
        .take(point.row)
        .map(str::len)
        .sum();
    outline.tokens_before(line_start + point.column)
}

fn logged_position(message: &str) -> Option<Point> {
    let (_, position) = message
        .strip_prefix("process version")?
        .split_once("row:")?;
    let (row, column) = position.split_once(", col:")?;
    Some(Point {
        row: row.parse().ok()?,
        column: column.parse().ok()?,
    })
}

impl Tree {
    /// A node for each item.
    pub(super) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        let at = |index| (index < self.nodes.len()).then_some(Node { tree: self, index });
        std::iter::successors(at(0), move |root| at(root.entry().end))
    }

    /// Does not recurse, since a chain of operators is as deep as it is long.
    fn append(&mut self, tree: &tree_sitter::Tree, outline: &Outline) {
        let nodes = &mut self.nodes;
        let mut ancestors = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            if node.is_named() {
                ancestors.push(nodes.len());
                nodes.push(Entry {
                    kind: HASKELL.node_kind_for_id(node.kind_id()).unwrap_or_default(),
                    field: cursor
                        .field_id()
                        .and_then(|id| HASKELL.field_name_for_id(id.get()))
                        .unwrap_or_default(),
                    tokens: outline.tokens_before(node.start_byte())
                        ..outline.tokens_before(node.end_byte()),
                    end: nodes.len() + 1,
                });
                if cursor.goto_first_child() {
                    continue;
                }
                ancestors.pop();
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = ancestors.pop() else {
                    return;
                };
                nodes[parent].end = nodes.len();
                cursor.goto_parent();
            }
        }
    }
}

impl<'a> Node<'a> {
    pub(super) fn kind(self) -> &'static str {
        self.entry().kind
    }

    /// The indices of the tokens that it covers.
    pub(super) fn tokens(self) -> Range<usize> {
        self.entry().tokens.clone()
    }

    pub(super) fn children(self) -> impl Iterator<Item = Node<'a>> {
        let within = move |index| (index < self.entry().end).then_some(Node { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| {
            within(child.entry().end)
        })
    }

    pub(super) fn fields(self, name: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.children()
            .filter(move |child| child.entry().field == name)
    }

    pub(super) fn field(self, name: &'static str) -> Option<Node<'a>> {
        self.fields(name).next()
    }

    /// The children of the child that has this role, if there is one.
    pub(super) fn items(self, name: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.field(name).into_iter().flat_map(Node::children)
    }

    fn entry(self) -> &'a Entry {
        &self.tree.nodes[self.index]
    }
}

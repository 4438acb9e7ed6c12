//! The header, imports and exports.

use std::cell::Cell;

use super::{Converter, Result};
use crate::syntax::Provenance;
use crate::syntax::ast::{Entity, Export, Ident, Import, ImportFilter, Members, Module};
use crate::syntax::error::{Fault, SyntaxError};
use crate::syntax::lex::Lexed;
use crate::syntax::tree::{Node, Tree};

pub(in crate::syntax) fn module(
    tree: &Tree,
    lexed: &Lexed,
    extensions: Vec<Ident>,
    provenance: Provenance,
) -> std::result::Result<Module, Vec<SyntaxError>> {
    let allows_empty_case = extensions
        .iter()
        .any(|extension| extension.text == "EmptyCase");
    let converter = Converter {
        lexed,
        provenance,
        allows_empty_case,
        depth: Cell::new(0),
    };
    let module = converter.heading(tree).map_err(|error| vec![error])?;
    let mut errors = Vec::new();
    let decls = converter.decls(
        tree.roots().flat_map(|root| root.items("declarations")),
        &mut errors,
    );
    if errors.is_empty() {
        Ok(Module {
            extensions,
            decls,
            ..module
        })
    } else {
        Err(errors)
    }
}

impl Converter<'_> {
    /// The module without its extensions and declarations.
    fn heading(&self, tree: &Tree) -> Result<Module> {
        let is_header = |root: &Node| self.starts_with(*root, "module");
        let is_import = |root: &Node| self.starts_with(*root, "import");
        let mut body = tree
            .roots()
            .enumerate()
            .filter(|(at, root)| *at > 0 || !is_header(root))
            .map(|(_, root)| root)
            .skip_while(is_import);
        match body.find(|root| is_import(root) || is_header(root)) {
            Some(late) if is_import(&late) => return Err(Fault::LateImport.at(self.span(late))),
            Some(late) => return self.expected("a declaration", late),
            None => {}
        }
        let header = tree
            .roots()
            .next()
            .filter(is_header)
            .and_then(|root| root.children().next());
        let name = match header {
            Some(header) => self.module_name(self.part(header, "module")?)?,
            None => Ident {
                text: "Main".into(),
                span: self.lexed.origin,
            },
        };
        let exports = header.and_then(|header| header.field("exports"));
        Ok(Module {
            name,
            has_header: header.is_some(),
            unrestricted: Vec::new(),
            comment: header
                .map(|header| self.comment_above(header.tokens().start))
                .unwrap_or_default(),
            extensions: Vec::new(),
            exports: exports
                .map(|list| list.children().map(|node| self.export(node)).collect())
                .transpose()?,
            imports: tree
                .roots()
                .flat_map(|root| root.items("imports"))
                .map(|node| self.import(node))
                .collect::<Result<_>>()?,
            decls: Vec::new(),
        })
    }

    fn module_name(&self, node: Node) -> Result<Ident> {
        match self.tokens(node) {
            [token] => Ok(Ident {
                text: token.text.clone(),
                span: token.span,
            }),
            _ => self.expected("a module name", node),
        }
    }

    fn export(&self, node: Node) -> Result<Export> {
        match node.kind() {
            "module_export" => Ok(Export::Module(
                self.module_name(self.part(node, "module")?)?,
            )),
            _ => Ok(Export::Entity(self.entity(node)?)),
        }
    }

    fn import(&self, node: Node) -> Result<Import> {
        let list = node.field("names");
        let keywords = &self.lexed.tokens
            [node.tokens().start..list.map_or(node.tokens().end, |list| list.tokens().start)];
        let has_keyword = |keyword| keywords.iter().any(|token| token.is(keyword));
        let entities = node
            .items("names")
            .map(|node| self.entity(node))
            .collect::<Result<_>>()?;
        Ok(Import {
            module: self.module_name(self.part(node, "module")?)?,
            qualified: has_keyword("qualified"),
            alias: node
                .field("alias")
                .map(|alias| self.module_name(alias))
                .transpose()?
                .map(|alias| alias.text),
            filter: match list {
                None => ImportFilter::Everything,
                Some(_) if has_keyword("hiding") => ImportFilter::Hiding(entities),
                Some(_) => ImportFilter::Only(entities),
            },
            span: self.span(node),
        })
    }

    fn entity(&self, node: Node) -> Result<Entity> {
        let named = ["variable", "type", "operator"]
            .into_iter()
            .find_map(|field| node.field(field));
        let name = self.name(named.unwrap_or(node))?;
        if !name.is_constructor()
            && node.field("children").is_none()
            && node.field("namespace").is_none()
        {
            return Ok(Entity::Value(name));
        }
        if node
            .items("children")
            .any(|member| member.kind() == "all_names")
        {
            return Ok(Entity::Type(name, Members::All));
        }
        let members = node.items("children").map(|member| {
            self.name(member).map(|name| Ident {
                text: name.text,
                span: name.span,
            })
        });
        Ok(Entity::Type(
            name,
            Members::Listed(members.collect::<Result<_>>()?),
        ))
    }
}

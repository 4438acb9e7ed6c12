//! Declarations other than bindings.

use super::{Converter, Result};
use crate::syntax::ast::*;
use crate::syntax::error::{Fault, Feature};
use crate::syntax::lex::{PragmaKind, Token, TokenKind};
use crate::syntax::tree::Node;

impl Converter<'_> {
    /// `None` for a declaration that means nothing to us.
    pub(super) fn decl(&self, node: Node) -> Result<Option<DeclKind>> {
        Ok(Some(match node.kind() {
            "bind" if self.tokens(node).first().is_some_and(Token::is_fixity) => {
                self.fixity(node)?
            }
            "function" | "bind" => self.binding(node)?,
            "signature" => {
                let names = self.idents(node.fields("name").chain(node.items("names")))?;
                DeclKind::Signature(names, self.scheme(self.part(node, "type")?)?)
            }
            "data_type" | "newtype" => DeclKind::Data(self.data(node)?),
            "type_synonym" => {
                let (name, params) = self.type_head(node)?;
                DeclKind::Synonym(Synonym {
                    name,
                    params,
                    ty: self.type_at(node, "type")?,
                })
            }
            "class" => DeclKind::Class(self.class(node)?),
            "instance" => DeclKind::Instance(self.instance(node)?),
            "deriving_instance" => DeclKind::Deriving(self.strategy(node)?, self.instance(node)?),
            "default_types" => DeclKind::Default(self.types(node.children())?),
            "foreign_import" if self.provenance.in_library => {
                DeclKind::Primitive(self.primitive(node)?)
            }
            "kind_signature" | "role_annotation" => return Ok(None),
            "foreign_import" | "foreign_export" => {
                return self.unsupported(Feature::ForeignFunctions, node);
            }
            "type_family" | "type_instance" | "data_family" | "data_instance" => {
                return self.unsupported(Feature::TypeFamilies, node);
            }
            "default_signature" => {
                let signature = self.part(node, "signature")?;
                DeclKind::DefaultSignature(
                    self.ident(self.part(signature, "name")?)?,
                    self.scheme(self.part(signature, "type")?)?,
                )
            }
            "top_splice" => return Err(Fault::NakedExpression.at(self.span(node))),
            _ => return self.expected("a declaration", node),
        }))
    }

    fn fixity(&self, node: Node) -> Result<DeclKind> {
        let tokens = self.tokens(node);
        let associativity = match tokens[0].text.as_str() {
            "infixl" => Associativity::Left,
            "infixr" => Associativity::Right,
            _ => Associativity::None,
        };
        let (precedence, operators) = match &tokens[1..] {
            [
                Token {
                    kind: TokenKind::Literal(_),
                    text,
                    span,
                    ..
                },
                rest @ ..,
            ] => {
                let level = text.parse().ok().filter(|level| *level <= 9);
                (level.ok_or(Fault::BadPrecedence.at(*span))?, rest)
            }
            rest => (Fixity::default().precedence, rest),
        };
        let operator = |written: &[Token]| match written {
            [name] | [_, name, _]
                if matches!(name.kind, TokenKind::Name { base: 0, .. })
                    && name.is_operator() == (written.len() == 1) =>
            {
                Ok(Ident {
                    text: name.text.clone(),
                    span: name.span,
                })
            }
            _ => self.expected("operators, separated by commas", node),
        };
        let operators = operators.split(|token| token.is(",")).map(operator);
        Ok(DeclKind::Fixity(
            Fixity {
                associativity,
                precedence,
            },
            operators.collect::<Result<_>>()?,
        ))
    }

    fn data(&self, node: Node) -> Result<Data> {
        let is_newtype = node.kind() == "newtype";

        if let Some(context) = node.field("context") {
            return self.unsupported(Feature::DatatypeContexts, context);
        }
        let (name, mut params) = self.type_head(node)?;
        if let Some(kind) = node.field("kind") {
            params.extend(self.unnamed_params(kind));
        }
        let constructors = match (node.field("constructor"), node.field("constructors")) {
            (Some(constructor), _) => vec![self.newtype_constructor(constructor)?],
            (_, Some(list)) if list.kind() == "gadt_constructors" => {
                self.signed_constructors(list, &name, &mut params)?
            }
            _ => node
                .items("constructors")
                .map(|node| self.constructor(node))
                .collect::<Result<_>>()?,
        };
        if is_newtype && !matches!(&constructors[..], [only] if only.fields.len() == 1) {
            return self.expected("one constructor of one field in a `newtype`", node);
        }
        let mut deriving = Vec::new();
        for clause in node.fields("deriving") {
            let strategy = self.strategy(clause)?;
            let classes = self.constraints(self.part(clause, "classes")?)?;
            deriving.extend(
                classes
                    .into_iter()
                    .map(|class| Deriving { strategy, class }),
            );
        }
        Ok(Data {
            name,
            params,
            constructors,
            deriving,
            is_newtype,
        })
    }

    fn strategy(&self, node: Node) -> Result<Strategy> {
        if let Some(via) = node.field("via") {
            return self.unsupported(Feature::DerivingVia, via);
        }
        Ok(match node.field("strategy") {
            None => Strategy::Unspecified,
            Some(word) if self.starts_with(word, "stock") => Strategy::Stock,
            Some(word) if self.starts_with(word, "newtype") => Strategy::Newtype,
            Some(_) => Strategy::AnyClass,
        })
    }

    fn constructor(&self, outer: Node) -> Result<Constructor> {
        if outer.field("forall").or(outer.field("context")).is_some() {
            return self.unsupported(Feature::Existentials, outer);
        }
        let node = self.part(outer, "constructor")?;
        let (form, name, fields) = match node.kind() {
            "prefix" => (
                ConstructorForm::Prefix,
                "name",
                self.plain_fields(node.fields("field"))?,
            ),
            "infix" => (
                ConstructorForm::Infix,
                "operator",
                self.plain_fields(
                    node.fields("left_operand")
                        .chain(node.fields("right_operand")),
                )?,
            ),
            "record" => (
                ConstructorForm::Record,
                "name",
                self.record_fields(self.part(node, "fields")?)?,
            ),
            _ => return self.expected("a constructor", node),
        };
        let name = self.ident(self.part(node, name)?)?;
        Ok(Constructor {
            name,
            fields,
            form,
            comment: self.constructor_comment(outer),
            span: self.span(outer),
        })
    }

    fn newtype_constructor(&self, node: Node) -> Result<Constructor> {
        let field = self.part(node, "field")?;
        let (form, fields) = match field.kind() {
            "record" => (ConstructorForm::Record, self.record_fields(field)?),
            _ => (
                ConstructorForm::Prefix,
                self.plain_fields(field.children())?,
            ),
        };

        let name = self.ident(self.part(node, "name")?)?;
        Ok(Constructor {
            name,
            fields,
            form,
            comment: self.constructor_comment(node),
            span: self.span(node),
        })
    }

    fn plain_fields<'t>(&self, nodes: impl Iterator<Item = Node<'t>>) -> Result<Vec<Field>> {
        nodes.map(|node| self.field(node)).collect()
    }

    pub(super) fn record_fields(&self, node: Node) -> Result<Vec<Field>> {
        let mut fields = Vec::new();
        for group in node.children() {
            let field = self.field(
                group
                    .field("type")
                    .map_or_else(|| self.part(group, "parameter"), Ok)?,
            )?;
            let labels = self.idents(group.fields("name"))?;
            fields.extend(labels.into_iter().map(|label| Field {
                label: Some(label),
                ..field.clone()
            }));
        }
        Ok(fields)
    }

    pub(super) fn field(&self, node: Node) -> Result<Field> {
        let ty = match node.kind() {
            "strict_field" | "lazy_field" => self.type_at(node, "type")?,
            _ => self.ty(node)?,
        };
        Ok(Field {
            label: None,
            ty,
            strict: node.kind() == "strict_field",
        })
    }

    /// The name and parameters of a type or class that is being declared.
    fn type_head(&self, node: Node) -> Result<(Ident, Vec<Ident>)> {
        let inner = node
            .children()
            .find(|child| matches!(child.kind(), "infix" | "parens"));
        let (name, mut params) = match (node.field("name"), inner) {
            (Some(name), _) => (self.ident(name)?, Vec::new()),
            (None, Some(infix)) if infix.kind() == "infix" => {
                let operands = infix.children().step_by(2);
                (
                    self.ident(self.part(infix, "operator")?)?,
                    self.type_params(operands)?,
                )
            }
            (None, Some(parens)) => self.type_head(parens)?,
            (None, None) => return self.expected("a type's name", node),
        };
        params.extend(self.type_params(node.items("patterns"))?);
        Ok((name, params))
    }

    fn class(&self, node: Node) -> Result<Class> {
        let (name, params) = self.type_head(node)?;
        let dependency = |node: Node| {
            Ok(FunctionalDependency {
                from: self.idents(node.fields("matched"))?,
                to: self.idents(node.fields("determined"))?,
            })
        };
        Ok(Class {
            context: self.context(node)?,
            name,
            params,
            dependencies: node
                .items("fundeps")
                .map(dependency)
                .collect::<Result<_>>()?,
            decls: self.local_decls(node, "declarations")?,
        })
    }

    fn instance(&self, node: Node) -> Result<Instance> {
        let first = node.tokens().start;
        let pragmas = self.pragmas_before(first + 1..=first + 2);
        Ok(Instance {
            context: self.context(node)?,
            head: self.instance_head(node)?,
            overlaps: pragmas
                .iter()
                .any(|pragma| matches!(pragma.kind, PragmaKind::Overlap)),
            decls: self.local_decls(node, "declarations")?,
        })
    }

    fn instance_head(&self, node: Node) -> Result<Constraint> {
        let mut head = match (
            node.field("name"),
            node.children()
                .find(|child| matches!(child.kind(), "infix" | "parens")),
        ) {
            (Some(name), _) => Constraint {
                class: self.name(name)?,
                args: Vec::new(),
                span: self.span(name),
            },
            (None, Some(infix)) if infix.kind() == "infix" => self.constraints(infix)?.remove(0),
            (None, Some(parens)) => self.instance_head(parens)?,
            (None, None) => return self.expected("a class applied to types", node),
        };
        if let Some(args) = node.field("patterns") {
            head.args.extend(self.types(args.children())?);
            head.span = head.span.to(self.span(args));
        }
        Ok(head)
    }

    fn primitive(&self, node: Node) -> Result<Primitive> {
        let signature = self.part(node, "signature")?;
        let [
            Token {
                kind: TokenKind::Literal(Literal::String(path)),
                span,
                ..
            },
        ] = self.tokens(self.part(node, "entity")?)
        else {
            return self.expected("the primitive's path", node);
        };
        Ok(Primitive {
            path: Ident {
                text: path.into(),
                span: *span,
            },
            name: self.ident(self.part(signature, "name")?)?,
            scheme: self.scheme(self.part(signature, "type")?)?,
        })
    }
}

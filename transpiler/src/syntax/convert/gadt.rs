//! Ordinary data types that are declared in the syntax of GADTs.

use super::{Converter, Result};
use crate::syntax::ast::{Constructor, ConstructorForm, Field, Ident, Type, TypeKind, is_operator};
use crate::syntax::error::{Fault, Feature};
use crate::syntax::tree::Node;

impl Converter<'_> {
    /// A parameter for each arrow of a declared kind, with a name that no program can write.
    pub(super) fn unnamed_params(&self, mut kind: Node) -> Vec<Ident> {
        let mut params = Vec::new();
        while let ("function", Some(result)) = (kind.kind(), kind.field("result")) {
            params.push(Ident {
                text: params.len().to_string().into(),
                span: self.span(kind),
            });
            kind = result;
        }
        params
    }

    /// The parameters take the names that the first constructor has for them.
    pub(super) fn signed_constructors(
        &self,
        list: Node,
        data: &Ident,
        params: &mut Vec<Ident>,
    ) -> Result<Vec<Constructor>> {
        let mut constructors = Vec::new();
        for node in list.children() {
            let (form, mut fields, result) =
                self.constructor_signature(self.part(node, "type")?)?;
            let own = self.result_variables(result, data, params.len())?;
            if constructors.is_empty() {
                params.clone_from(&own);
            }
            if let Some(context) = node.field("context") {
                return self.unsupported(Feature::Gadts, context);
            }
            for field in &mut fields {
                rename(&mut field.ty, &own, params)?;
            }
            for name in self.idents(node.fields("name").chain(node.items("names")))? {
                let is_infix = form == ConstructorForm::Prefix
                    && fields.len() == 2
                    && is_operator(&name.text)
                    && self.has_fixity(&name);
                constructors.push(Constructor {
                    name,
                    fields: fields.clone(),
                    form: if is_infix {
                        ConstructorForm::Infix
                    } else {
                        form
                    },
                    comment: self.constructor_comment(node),
                    span: self.span(node),
                });
            }
        }
        Ok(constructors)
    }

    fn constructor_signature<'t>(
        &self,
        node: Node<'t>,
    ) -> Result<(ConstructorForm, Vec<Field>, Node<'t>)> {
        let mut rest = self.part(node, "type")?;
        if let Some(fields) = node.field("fields") {
            return Ok((ConstructorForm::Record, self.record_fields(fields)?, rest));
        }
        let mut fields = Vec::new();
        while matches!(rest.kind(), "function" | "linear_function") {
            fields.push(self.field(self.part(rest, "parameter")?)?);
            rest = self.part(rest, "result")?;
        }
        Ok((ConstructorForm::Prefix, fields, rest))
    }

    fn result_variables(&self, result: Node, data: &Ident, count: usize) -> Result<Vec<Ident>> {
        let (head, args) = match self.ty(result)?.kind {
            TypeKind::Apply(head, args) => (head.kind, args),
            kind => (kind, Vec::new()),
        };
        if !matches!(head, TypeKind::Con(name) if name.text == data.text) || args.len() != count {
            return self.expected(
                "the type that is being declared, with all its arguments",
                result,
            );
        }
        let mut variables: Vec<Ident> = Vec::new();
        for arg in args {
            match arg.kind {
                TypeKind::Var(name) if variables.iter().all(|other| other.text != name.text) => {
                    variables.push(name)
                }
                _ => return self.unsupported(Feature::Gadts, result),
            }
        }
        Ok(variables)
    }

    /// Only then does GHC show such a constructor between its fields.
    fn has_fixity(&self, name: &Ident) -> bool {
        let mut tokens = self.lexed.tokens.iter();
        while let Some(keyword) = tokens.find(|token| token.is_fixity()) {
            let mut line = tokens
                .clone()
                .take_while(|token| token.start.line == keyword.start.line);
            if line.any(|token| token.text == name.text) {
                return true;
            }
        }
        false
    }
}

fn rename(ty: &mut Type, from: &[Ident], to: &[Ident]) -> Result<()> {
    let TypeKind::Var(name) = &mut ty.kind else {
        return ty
            .parts_mut()
            .into_iter()
            .try_for_each(|part| rename(part, from, to));
    };
    let position = from.iter().position(|own| own.text == name.text);
    let position = position.ok_or(Fault::Unsupported(Feature::Existentials).at(name.span))?;
    name.text = to[position].text.clone();
    Ok(())
}

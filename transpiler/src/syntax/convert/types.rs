use super::{Converter, Link, Result};
use crate::syntax::ast::{BuiltinType, Constraint, Ident, Name, Qualifier, Scheme, Type, TypeKind};
use crate::syntax::error::{Fault, Feature};
use crate::syntax::lex::NameClass;
use crate::syntax::tree::Node;

impl Converter<'_> {
    pub(super) fn scheme(&self, mut node: Node) -> Result<Scheme> {
        let mut forall: Option<Vec<Ident>> = None;
        let mut context = Vec::new();
        loop {
            match node.kind() {
                "forall" => forall
                    .get_or_insert_default()
                    .extend(self.type_params(node.items("variables"))?),
                "context" => context.extend(self.constraints(self.part(node, "context")?)?),
                "parens" => {}
                _ => {
                    return Ok(Scheme {
                        forall,
                        context,
                        ty: self.ty(node)?,
                    });
                }
            }
            node = self.part(node, "type")?;
        }
    }

    /// The context of a class or an instance.
    pub(super) fn context(&self, decl: Node) -> Result<Vec<Constraint>> {
        match decl.field("context") {
            Some(context) => self.constraints(self.part(context, "context")?),
            None => Ok(Vec::new()),
        }
    }

    pub(super) fn constraints(&self, node: Node) -> Result<Vec<Constraint>> {
        let (mut constraints, mut pending) = (Vec::new(), vec![self.ty(node)?]);
        while let Some(Type { kind, span }) = pending.pop() {
            let (head, args) = match kind {
                TypeKind::Tuple(parts) => {
                    pending.extend(parts.into_iter().rev());
                    continue;
                }
                TypeKind::Apply(head, args) => (head.kind, args),
                kind => (kind, Vec::new()),
            };
            let TypeKind::Con(class) = head else {
                return Err(Fault::Expected("a class").at(span));
            };
            constraints.push(Constraint { class, args, span });
        }
        Ok(constraints)
    }

    /// Binders, without their kinds.
    pub(super) fn type_params<'t>(
        &self,
        nodes: impl Iterator<Item = Node<'t>>,
    ) -> Result<Vec<Ident>> {
        let binder = |mut node: Node| {
            while let ("parens" | "annotated" | "inferred", Some(inner)) =
                (node.kind(), node.children().next())
            {
                node = inner;
            }
            self.ident(node)
        };
        nodes.map(binder).collect()
    }

    pub(super) fn types<'t>(&self, nodes: impl Iterator<Item = Node<'t>>) -> Result<Vec<Type>> {
        nodes.map(|node| self.ty(node)).collect()
    }

    pub(super) fn type_at(&self, node: Node, field: &'static str) -> Result<Type> {
        self.ty(self.part(node, field)?)
    }

    pub(super) fn ty(&self, node: Node) -> Result<Type> {
        Ok(Type {
            kind: self.nested(node, || self.type_kind(node))?,
            span: self.span(node),
        })
    }

    fn type_kind(&self, node: Node) -> Result<TypeKind> {
        Ok(match node.kind() {
            "variable" if self.starts_with(node, "(") => TypeKind::Con(self.name(node)?),
            "variable" => TypeKind::Var(self.ident(node)?),
            "prefix_id"
                if self
                    .tokens(node)
                    .get(1)
                    .is_some_and(|token| token.class().is_none()) =>
            {
                TypeKind::Builtin(BuiltinType::Function)
            }
            "name" | "prefix_id" => TypeKind::Con(self.name(node)?),
            "wildcard" => TypeKind::Wildcard,
            "unit" => TypeKind::Tuple(Vec::new()),
            "prefix_list" => TypeKind::Builtin(BuiltinType::List),
            "prefix_tuple" => TypeKind::Builtin(BuiltinType::Tuple(self.tokens(node).len() - 1)),
            "tuple" => TypeKind::Tuple(self.types(node.children())?),
            "list" if node.children().count() == 1 => {
                TypeKind::List(Box::new(self.type_at(node, "element")?))
            }
            "parens" | "signature" => match node.children().next() {
                Some(inner) => self.type_kind(inner)?,
                None => return self.expected("a type", node),
            },
            "function" | "linear_function" => TypeKind::Function {
                param: Box::new(self.type_at(node, "parameter")?),
                result: Box::new(self.type_at(node, "result")?),
                linear: node.kind() == "linear_function",
            },
            "apply" => self.type_application(node)?,
            "infix" => self.type_operators(node)?,
            "forall" | "forall_required" | "context" => {
                return self.unsupported(Feature::HigherRank, node);
            }
            "literal" => return self.unsupported(Feature::DataKinds, node),
            _ => return self.expected("a type", node),
        })
    }

    fn type_application(&self, node: Node) -> Result<TypeKind> {
        let (head, args) = self.spine(node, "constructor")?;
        let args = self.types(args.into_iter())?;
        Ok(match self.ty(head)? {
            Type {
                kind: TypeKind::Apply(head, mut earlier),
                ..
            } => {
                earlier.extend(args);
                TypeKind::Apply(head, earlier)
            }
            head => TypeKind::Apply(Box::new(head), args),
        })
    }

    fn type_operators(&self, node: Node) -> Result<TypeKind> {
        let (mut operands, mut operators) = (Vec::new(), Vec::new());
        for link in self.chain(node)? {
            match link {
                Link::Operand(operand) => operands.push(self.ty(operand)?),
                Link::Operator(operator) => operators.push(self.type_operator(operator)?),
                Link::Minus(negation) => return self.expected("a type", negation),
            }
        }
        let first = operands.remove(0);
        let mut rest: Vec<_> = operators.into_iter().zip(operands).collect();
        if rest.len() > 1 {
            return Ok(TypeKind::Operators(Box::new(first), rest));
        }
        let (operator, second) = rest.remove(0);
        Ok(Type::infix(first, operator, second).kind)
    }

    fn type_operator(&self, node: Node) -> Result<Name> {
        let name = self.name(node)?;
        let is_colon = name.text == ":" && name.qualifier == Qualifier::None;
        let mut classes = self.tokens(node).iter().map(|token| token.class());
        if is_colon || classes.any(|class| class == Some(NameClass::Variable)) {
            return self.expected("a type", node);
        }
        Ok(name)
    }
}

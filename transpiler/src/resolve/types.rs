//! Resolves written types and expands synonyms.

use super::error::{Error, Sort};
use super::fixity::{Chain, Operator, associate};
use super::scope::{Entity, Space, SynonymId};
use super::{Arrow, Declarations, Signature};
use crate::ir::Span;
use crate::load::ModuleId;
use crate::syntax::ast::{self, BuiltinType, Text, TypeKind};
use crate::typed::{Head, Predicate, Scheme, Type, TypeId, TypeVar};

/// The type variables of one declaration, which are numbered from zero.
pub(super) struct Types<'r> {
    declarations: &'r Declarations<'r>,
    module: ModuleId,
    /// Every variable so far, in or out of scope.
    names: Vec<String>,
    scope: Vec<(Text, Type)>,
    /// Whether an unknown variable is introduced by its mention.
    implicit: bool,
    /// Whether `_` may stand for a type.
    wildcards: bool,
    expanding: Vec<SynonymId>,
}

impl<'r> Types<'r> {
    pub(super) fn new(declarations: &'r Declarations<'r>, module: ModuleId) -> Types<'r> {
        Types {
            declarations,
            module,
            names: Vec::new(),
            scope: Vec::new(),
            implicit: false,
            wildcards: false,
            expanding: Vec::new(),
        }
    }

    /// For the body under a signature.
    pub(super) fn within(
        declarations: &'r Declarations<'r>,
        module: ModuleId,
        signature: Option<&Signature>,
    ) -> Types<'r> {
        let mut types = Types::new(declarations, module);
        types.wildcards = true;
        if let Some(signature) = signature {
            for name in &signature.scheme.params {
                types.introduce(name.into());
            }
            types.leave(signature.scoped);
        }
        types
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// A mark for [`Self::leave`].
    pub(super) fn depth(&self) -> usize {
        self.scope.len()
    }

    pub(super) fn leave(&mut self, depth: usize) {
        self.scope.truncate(depth);
    }

    /// The variables that have come into scope since `depth`.
    pub(super) fn since(&self, depth: usize) -> Vec<(Text, TypeVar)> {
        let vars = self.scope[depth..].iter();
        vars.filter_map(|(name, ty)| Some((name.clone(), ty.as_var()?)))
            .collect()
    }

    pub(super) fn bind(&mut self, params: &[ast::Ident]) {
        for (index, param) in params.iter().enumerate() {
            if let Some(first) = params[..index]
                .iter()
                .find(|other| other.text == param.text)
            {
                let (name, first) = (param.text.clone(), first.span);
                self.declarations
                    .error(param.span, Error::Duplicate { name, first });
            }
            self.introduce(param.text.clone());
        }
    }

    fn fresh(&mut self, name: &str) -> Type {
        self.names.push(name.to_owned());
        Type::var(TypeVar::new(self.names.len() - 1))
    }

    fn introduce(&mut self, name: Text) -> Type {
        let var = self.fresh(&name);
        self.scope.push((name, var.clone()));
        var
    }

    /// Runs `resolve` so that unknown variables come into scope, and stay there.
    pub(super) fn implicitly<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        self.implicit = true;
        let result = resolve(self);
        self.implicit = false;
        result
    }

    /// Leaves the scheme's variables in scope.
    pub(super) fn qualified(&mut self, scheme: &ast::Scheme) -> (Vec<Predicate>, Type) {
        let resolve = |types: &mut Self| (types.context(&scheme.context), types.ty(&scheme.ty));
        match &scheme.forall {
            Some(params) => {
                self.bind(params);
                resolve(self)
            }
            None => self.implicitly(resolve),
        }
    }

    /// A top-level signature, whose first variables are those bound already.
    pub(super) fn signature(mut self, written: &ast::Scheme) -> Signature {
        let (context, ty) = self.qualified(written);
        Signature {
            scoped: written.forall.as_ref().map_or(0, |_| self.names.len()),
            scheme: Scheme {
                params: self.names,
                context,
                ty,
            },
            span: written.ty.span,
            arrows: arrows(&written.ty),
        }
    }

    pub(super) fn context(&mut self, context: &[ast::Constraint]) -> Vec<Predicate> {
        context
            .iter()
            .flat_map(|constraint| self.constraint(constraint))
            .collect()
    }

    pub(super) fn constraint(&mut self, constraint: &ast::Constraint) -> Vec<Predicate> {
        let args = self.all(&constraint.args);
        self.predicates(&constraint.class, args)
    }

    /// Several, if `class` is a synonym for a context.
    pub(super) fn predicates(&mut self, class: &ast::Name, args: Vec<Type>) -> Vec<Predicate> {
        let name = class.text.clone();
        let error = match self.declarations.lookup(self.module, Sort::Class, class) {
            None => return Vec::new(),
            Some(Entity::Synonym(synonym)) if !self.is_only_a_type(synonym) => {
                return self
                    .expand(synonym, class, args, Self::type_as_context)
                    .unwrap_or_default();
            }
            Some(Entity::Class(class)) => {
                let (expected, found) = (
                    self.declarations.program.classes[class].params.len(),
                    args.len(),
                );
                if expected == found {
                    return vec![Predicate { class, args }];
                }
                Error::TypeArity {
                    name,
                    expected,
                    found,
                }
            }
            Some(_) => Error::NotAClass { name },
        };
        self.declarations.error(class.span, error);
        Vec::new()
    }

    fn type_as_context(&mut self, ty: &ast::Type, extra: Vec<Type>) -> Vec<Predicate> {
        match &ty.kind {
            TypeKind::Tuple(parts) => parts
                .iter()
                .flat_map(|part| self.type_as_context(part, Vec::new()))
                .collect(),
            TypeKind::Apply(head, args) => {
                let args = [self.all(args), extra].concat();
                self.type_as_context(head, args)
            }
            TypeKind::Con(class) => self.predicates(class, extra),
            _ => {
                self.declarations.error(ty.span, Error::NotAConstraint);
                Vec::new()
            }
        }
    }

    /// What a synonym stands for, unless that is a context.
    pub(super) fn synonym_body(mut self, synonym: &ast::Synonym) -> Option<Type> {
        self.bind(&synonym.params);
        self.is_type(self.module, &synonym.ty)
            .then(|| self.ty(&synonym.ty))
    }

    /// `()` is both a type and a context.
    fn is_only_a_type(&mut self, id: SynonymId) -> bool {
        let (module, synonym) = self.declarations.synonyms[id];
        !matches!(&synonym.ty.kind, TypeKind::Tuple(parts) if parts.is_empty())
            && self.is_type(module, &synonym.ty)
    }

    fn is_type(&mut self, module: ModuleId, ty: &ast::Type) -> bool {
        let name = match &ty.kind {
            TypeKind::Tuple(parts) => {
                return parts.first().is_none_or(|part| self.is_type(module, part));
            }
            TypeKind::Apply(head, _) => return self.is_type(module, head),
            TypeKind::Con(name) => name,
            _ => return true,
        };
        match self.declarations.meanings(module, Space::Types, name)[..] {
            [Entity::Class(_)] => false,
            [Entity::Synonym(id)] if !self.expanding.contains(&id) => {
                let (module, synonym) = self.declarations.synonyms[id];
                self.expanding.push(id);
                let is_type = self.is_type(module, &synonym.ty);
                self.expanding.pop();
                is_type
            }
            _ => true,
        }
    }

    pub(super) fn all(&mut self, types: &[ast::Type]) -> Vec<Type> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    pub(super) fn ty(&mut self, ty: &ast::Type) -> Type {
        self.applied(ty, Vec::new())
    }

    fn applied(&mut self, ty: &ast::Type, extra: Vec<Type>) -> Type {
        let head = match &ty.kind {
            TypeKind::Apply(head, args) => {
                let args = [self.all(args), extra].concat();
                return self.applied(head, args);
            }
            TypeKind::Operators(first, rest) => {
                return self.applied(&self.associated(first, rest), extra);
            }
            TypeKind::Con(name) => {
                return self.named(name, extra).unwrap_or_else(|| self.fresh("_"));
            }
            TypeKind::Var(name) => self.variable(name),
            TypeKind::Builtin(BuiltinType::List) => Type::data(TypeId::LIST),
            TypeKind::Builtin(BuiltinType::Function) => Type::new(Head::Function, []),
            TypeKind::Builtin(BuiltinType::Tuple(width)) => Type::new(Head::Tuple(*width), []),
            TypeKind::Function { param, result, .. } => {
                Type::function(self.ty(param), self.ty(result))
            }
            TypeKind::List(element) => Type::list(self.ty(element)),
            TypeKind::Tuple(components) => Type::tuple(self.all(components)),
            TypeKind::Wildcard => self.wildcard(ty.span),
        };
        head.apply(extra)
    }

    fn associated(&self, first: &ast::Type, rest: &[(ast::Name, ast::Type)]) -> ast::Type {
        let operator = |name: &ast::Name| {
            let meanings = self.declarations.meanings(self.module, Space::Types, name);
            let fixity = meanings
                .first()
                .and_then(|entity| self.declarations.fixities.get(entity));
            Operator {
                meaning: name.clone(),
                fixity: fixity.copied().unwrap_or_default(),
                name: name.text.clone(),
                span: name.span,
            }
        };
        let rest = rest
            .iter()
            .map(|(name, operand)| (operator(name), (None, operand.clone())));
        chained_type(associate(
            self.declarations,
            (None, first.clone()),
            rest.collect(),
        ))
    }

    fn wildcard(&mut self, span: Span) -> Type {
        if !self.wildcards {
            self.declarations.error(span, Error::TypeWildcard);
        }
        self.fresh("_")
    }

    fn variable(&mut self, name: &ast::Ident) -> Type {
        if let Some((_, ty)) = self.scope.iter().rfind(|(text, _)| *text == name.text) {
            return ty.clone();
        }
        if !self.implicit {
            let name_text = name.text.clone();
            self.declarations
                .error(name.span, Error::UnknownTypeVariable { name: name_text });
        }
        self.introduce(name.text.clone())
    }

    fn named(&mut self, name: &ast::Name, args: Vec<Type>) -> Option<Type> {
        match self.declarations.lookup(self.module, Sort::Type, name)? {
            Entity::Data(data) => {
                if !self.declarations.modules.modules[self.module].in_library {
                    self.declarations
                        .type_mentions
                        .borrow_mut()
                        .insert(name.span, (data, args.len()));
                }
                Some(Type::new(Head::Data(data), args))
            }
            Entity::Synonym(_) if self.declarations.has_overflowed.get() => None,
            Entity::Synonym(synonym) => {
                let ty = self.expand(synonym, name, args, Self::applied)?;
                if ty.is_too_large() && !self.declarations.has_overflowed.replace(true) {
                    self.declarations.error(name.span, Error::TypeTooLarge);
                }
                Some(ty).filter(|_| !self.declarations.has_overflowed.get())
            }
            _ => {
                self.declarations.error(
                    name.span,
                    Error::NotAType {
                        name: name.text.clone(),
                    },
                );
                None
            }
        }
    }

    /// Reads the right side of a synonym in its own module, with its parameters bound to `args`.
    fn expand<T>(
        &mut self,
        id: SynonymId,
        mention: &ast::Name,
        mut args: Vec<Type>,
        read: fn(&mut Self, &ast::Type, Vec<Type>) -> T,
    ) -> Option<T> {
        let (module, synonym) = self.declarations.synonyms[id];
        let (name, expected, found) = (synonym.name.text.clone(), synonym.params.len(), args.len());
        if self.expanding.contains(&id) {
            self.declarations
                .error(synonym.name.span, Error::CyclicSynonym { name });
            return None;
        }
        if found < expected {
            self.declarations.error(
                mention.span,
                Error::TypeArity {
                    name,
                    expected,
                    found,
                },
            );
            return None;
        }
        let extra = args.split_off(expected);
        let params = synonym.params.iter().map(|param| param.text.clone());
        let mut inner = Types {
            scope: params.zip(args).collect(),
            expanding: [&self.expanding[..], &[id]].concat(),
            names: std::mem::take(&mut self.names),
            ..Types::new(self.declarations, module)
        };
        let result = read(&mut inner, &synonym.ty, extra);
        self.names = inner.names;
        Some(result)
    }
}

fn chained_type(chain: Chain<ast::Name, ast::Type>) -> ast::Type {
    match chain {
        Chain::Operand(ty) => ty,
        Chain::Negate(_, operand) => chained_type(*operand),
        Chain::Infix(operator, operands) => {
            let [left, right] = operands.map(chained_type);
            ast::Type::infix(left, operator, right)
        }
    }
}

/// The arrows of a function type, from left to right.
pub(super) fn arrows(mut ty: &ast::Type) -> Vec<Arrow> {
    let mut found = Vec::new();
    while let TypeKind::Function {
        param,
        result,
        linear,
    } = &ty.kind
    {
        found.push(Arrow {
            is_linear: *linear,
            of_param: arrows(param),
        });
        ty = result;
    }
    found
}

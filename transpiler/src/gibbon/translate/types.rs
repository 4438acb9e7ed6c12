use super::Translator;
use super::globals::{Kind, Space};
use crate::syntax::ast::{Constraint, Ident, Name, Qualifier, Scheme, Type, TypeKind};

/// The types that are in scope without an import, unless the program declares its own.
const BUILT_IN: [&str; 8] = [
    "Vector", "Array", "List", "Sym", "SymSet", "SymHash", "IntHash", "PDict",
];

impl Translator<'_> {
    pub(super) fn ty(&mut self, ty: &mut Type) {
        match &mut ty.kind {
            TypeKind::Con(name) => self.type_name(name, 0),
            TypeKind::Apply(head, args) => {
                args.iter_mut().for_each(|arg| self.ty(arg));
                match (&mut head.kind, args.as_slice()) {
                    (TypeKind::Con(name), [only]) if self.is_ur(name, Space::Type) => {
                        *ty = only.clone()
                    }
                    (TypeKind::Con(name), _) => self.type_name(name, args.len()),
                    _ => self.ty(head),
                }
            }
            _ => ty.parts_mut().into_iter().for_each(|part| self.ty(part)),
        }
    }

    fn type_name(&mut self, name: &mut Name, args: usize) {
        // Programs declare a `List` without parameters and use the built-in one beside it.
        let own = self.global(Space::Type, name);
        let own = own
            .filter(|own| name.text != "List" || own.kind != Kind::Type { arity: 0 } || args == 0);
        let is_built_in =
            name.qualifier == Qualifier::None && BUILT_IN.contains(&name.text.as_str());
        let built_in = self
            .globals
            .builtin(Space::Type, &name.text)
            .filter(|_| is_built_in);
        if let Some(global) = own.or(built_in) {
            *name = Name::exact(&global.binder, name.span);
        } else if is_built_in {
            *name = Name::wired("Vector", name.span);
        }
    }

    pub(super) fn constraint(&mut self, constraint: &mut Constraint) {
        self.type_name(&mut constraint.class, constraint.args.len());
        constraint.args.iter_mut().for_each(|arg| self.ty(arg));
    }

    /// Translates a function's signature, and quantifies it so that its variables scope over the body.
    pub(super) fn signature(&mut self, scheme: &mut Scheme) {
        scheme
            .context
            .iter_mut()
            .for_each(|constraint| self.constraint(constraint));
        self.ty(&mut scheme.ty);
        if scheme.forall.is_some() {
            return;
        }
        let mut free: Vec<Ident> = Vec::new();
        self.for_each_free(&mut scheme.ty, &mut |ty| {
            if let TypeKind::Var(variable) = &ty.kind
                && free.iter().all(|seen| seen.text != variable.text)
            {
                free.push(variable.clone());
            }
        });
        scheme.forall = Some(free).filter(|free| !free.is_empty());
    }

    /// Translates the type of a pattern or a value, in which an unknown variable stands for any one type.
    pub(super) fn annotation(&mut self, ty: &mut Type) {
        self.ty(ty);
        self.for_each_free(ty, &mut |variable| variable.kind = TypeKind::Wildcard);
    }

    fn for_each_free(&self, ty: &mut Type, visit: &mut impl FnMut(&mut Type)) {
        match &mut ty.kind {
            TypeKind::Var(variable) if !self.type_variables.contains(&variable.text) => visit(ty),
            _ => {
                for part in ty.parts_mut() {
                    self.for_each_free(part, visit);
                }
            }
        }
    }
}

/// Turns `t` into `() -> t`.
pub(super) fn take_unit(ty: &mut Type) {
    let span = ty.span;
    let kind = TypeKind::Tuple(Vec::new());
    ty.kind = TypeKind::Function {
        param: Box::new(Type { kind, span }),
        result: Box::new(ty.clone()),
        linear: false,
    };
}

use rustc_hash::FxHashMap;

use super::globals::is_constant;
use super::sequence::{Sequence, Step};
use super::{ENTRY, Translator, build, types};
use crate::syntax::ast::{
    Data, Decl, DeclKind, Function, Ident, Module, Name, Pattern, PatternKind, Scheme, Text,
};

/// Removes `main`, and the entry point of every module but the root.
pub(super) fn drop_unused_entries(module: &mut Module, is_root: bool) {
    let is_used = |name: &Ident| name.text != "main" && (is_root || name.text != ENTRY);
    module.decls.retain_mut(|decl| match &mut decl.kind {
        DeclKind::Function(function) => is_used(&function.name),
        DeclKind::Signature(names, _) => {
            names.retain(is_used);
            !names.is_empty()
        }
        _ => true,
    });
}

impl Translator<'_> {
    pub(super) fn top_level(&mut self, decls: &mut Vec<Decl>) {
        for decl in decls.iter_mut() {
            match &mut decl.kind {
                DeclKind::Data(data) => self.data(data),
                DeclKind::Synonym(synonym) => self.ty(&mut synonym.ty),
                DeclKind::Class(class) => {
                    class
                        .context
                        .iter_mut()
                        .for_each(|constraint| self.constraint(constraint));
                    self.members(&mut class.decls, &class.params);
                }
                DeclKind::Instance(instance) | DeclKind::Deriving(_, instance) => {
                    let constraints = instance.context.iter_mut().chain([&mut instance.head]);
                    constraints.for_each(|constraint| self.constraint(constraint));
                    self.members(&mut instance.decls, &[]);
                }
                DeclKind::Pattern(pattern, _) => self.scoped(|this| this.pattern(pattern)),
                _ => {}
            }
        }
        self.recursive_group(decls, is_constant);
    }

    fn data(&mut self, data: &mut Data) {
        // The clause may name anything. All that is kept is what lets `/=` compare an enumeration.
        let is_enumeration = data
            .constructors
            .iter()
            .all(|constructor| constructor.fields.is_empty());
        data.deriving
            .retain(|deriving| is_enumeration && deriving.class.class.text == "Eq");
        data.deriving.truncate(1);
        for deriving in &mut data.deriving {
            deriving.class.class = Name::wired("Eq", deriving.class.span);
        }
        let fields = data
            .constructors
            .iter_mut()
            .flat_map(|constructor| &mut constructor.fields);
        fields.for_each(|field| self.ty(&mut field.ty));
    }

    fn members(&mut self, decls: &mut Vec<Decl>, class_params: &[Ident]) {
        self.scoped(|this| {
            this.type_variables
                .extend(class_params.iter().map(|param| param.text.clone()));
            this.recursive_group(decls, |_| false);
        });
    }

    /// Translates a `where`, which is recursive as in Haskell, and leaves its names in scope.
    pub(super) fn where_block(&mut self, decls: &mut Vec<Decl>) {
        let group = self.locals.mark();
        for decl in decls.iter_mut() {
            match &mut decl.kind {
                DeclKind::Function(function) => self.locals.bind_in(group, &mut function.name),
                // Nothing can use `_ = e`, so it is there for its effect.
                DeclKind::Pattern(pattern, _) if matches!(pattern.kind, PatternKind::Wildcard) => {
                    *pattern = build::bang(pattern.clone());
                }
                DeclKind::Pattern(pattern, _) => self.pattern_in(group, pattern),
                _ => {}
            }
        }
        for decl in decls.iter_mut() {
            if let DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) = &mut decl.kind {
                for name in names {
                    name.text = self.locals.lookup(&name.text).unwrap_or(&name.text).clone();
                }
            }
        }
        self.recursive_group(decls, |_| false);
    }

    /// Translates the bindings and signatures of a group whose names are already in scope.
    fn recursive_group(&mut self, decls: &mut Vec<Decl>, takes_unit: fn(&Function) -> bool) {
        let mut signatures = take_signatures_of_functions(decls);
        for mut decl in std::mem::take(decls) {
            match &mut decl.kind {
                DeclKind::Function(function) => {
                    let mut signature = signatures.remove(&function.name.text);
                    if takes_unit(function) {
                        function.equations[0]
                            .params
                            .push(build::unit_pattern(function.name.span));
                        signature
                            .iter_mut()
                            .for_each(|(_, scheme)| types::take_unit(&mut scheme.ty));
                    }
                    let (name, scheme) = signature.unzip();
                    if let (Some(name), Some(scheme)) = (name, self.function(function, scheme)) {
                        let span = name.span;
                        decls.push(build::declaration(
                            DeclKind::Signature(vec![name], scheme),
                            span,
                        ));
                    }
                }
                DeclKind::Pattern(_, rhs) => self.rhs(rhs),
                DeclKind::Signature(_, scheme) => self.signature(scheme),
                _ => {}
            }
            decls.push(decl);
        }
    }

    /// Returns the signature, translated.
    pub(super) fn function(
        &mut self,
        function: &mut Function,
        mut signature: Option<Scheme>,
    ) -> Option<Scheme> {
        self.scoped(|this| {
            if let Some(scheme) = &mut signature {
                this.signature(scheme);
                let variables = scheme.forall.iter().flatten();
                this.type_variables
                    .extend(variables.map(|variable| variable.text.clone()));
            }
            for equation in &mut function.equations {
                this.scoped(|this| {
                    this.patterns(&mut equation.params);
                    this.rhs(&mut equation.rhs);
                });
            }
        });
        signature
    }

    /// Adds `main = IO (\() -> let _ = start symbols in finish gibbon_main)`.
    pub(super) fn add_entry(&mut self, decls: &mut Vec<Decl>) {
        let entry = decls.iter().find_map(|decl| match &decl.kind {
            DeclKind::Function(function) if function.name.text == ENTRY => {
                Some(function.name.clone())
            }
            _ => None,
        });
        let Some(entry) = entry else { return };
        let span = entry.span;
        let start = self.call("start", span, vec![self.text(self.symbols.table(), span)]);
        let steps = vec![Step::Evaluate(
            Pattern {
                kind: PatternKind::Wildcard,
                span,
            },
            start,
        )];
        let value = self.variable(Name::from(entry), false);
        let result = self.call("finish", span, vec![value]);
        let main = Ident {
            text: "main".into(),
            span,
        };
        let body = Sequence { steps, result }.into_expr();
        let action = build::mention(Name::wired("IO", span));
        let action = build::apply(action, vec![build::delayed(body)]);
        decls.push(build::definition(main, Vec::new(), action));
    }
}

/// Takes out the first signature of each function. Any other stays, to be checked or reported.
fn take_signatures_of_functions(decls: &mut Vec<Decl>) -> FxHashMap<Text, (Ident, Scheme)> {
    let mut lacking: rustc_hash::FxHashSet<Text> = (decls.iter())
        .filter_map(|decl| match &decl.kind {
            DeclKind::Function(function) => Some(function.name.text.clone()),
            _ => None,
        })
        .collect();
    let mut signatures = FxHashMap::default();
    decls.retain_mut(|decl| {
        let DeclKind::Signature(names, scheme) = &mut decl.kind else {
            return true;
        };
        for name in names.extract_if(.., |name| lacking.remove(&name.text)) {
            signatures.insert(name.text.clone(), (name, scheme.clone()));
        }
        !names.is_empty()
    });
    signatures
}

//! Rewrites the modules of a Gibbon program, in place, into ordinary Haskell.
//!
//! Afterwards every mention of one of the program's own names is exact, a `let` is a chain of
//! strict bindings, a constant is a function of `()`, and `spawn` and `sync` are parallel tuples.

mod build;
mod declarations;
mod errors;
mod expressions;
mod forms;
mod globals;
mod operators;
mod patterns;
mod scope;
mod sequence;
mod symbols;
mod tasks;
mod types;
mod walk;
mod wheres;

use self::errors::Error;
use self::globals::Globals;
use self::scope::Scope;
use self::symbols::Symbols;
use crate::diagnostic::Diagnostic;
use crate::ir::Span;
use crate::load::{Language, ModuleId, Modules};
use crate::source::SourceMap;
use crate::syntax::ast::{Ident, Text};

/// The name of the value that a program prints.
const ENTRY: &str = "gibbon_main";

/// Does nothing to a program in ordinary Haskell.
pub(crate) fn translate(modules: &mut Modules, sources: &SourceMap) -> Result<(), Vec<Diagnostic>> {
    let in_dialect: Vec<ModuleId> = modules
        .modules
        .iter_enumerated()
        .filter(|(_, module)| module.language == Language::Gibbon)
        .map(|(id, _)| id)
        .collect();
    let Some(&root) = in_dialect.last() else {
        return Ok(());
    };
    for &id in &in_dialect {
        declarations::drop_unused_entries(&mut modules.modules[id].ast, id == root);
    }
    let globals = Globals::gather(modules, sources);
    let mut translator = Translator {
        globals: &globals,
        sources,
        module: root,
        locals: Scope::default(),
        type_variables: Vec::new(),
        symbols: Symbols::default(),
        unrestricted: Vec::new(),
        errors: Vec::new(),
    };
    for id in in_dialect {
        translator.module = id;
        let module = &mut modules.modules[id].ast;
        module.exports = None;
        module.extensions.push(Ident {
            text: "ScopedTypeVariables".into(),
            span: module.name.span,
        });
        translator.top_level(&mut module.decls);
        module.unrestricted = std::mem::take(&mut translator.unrestricted);
    }
    translator.add_entry(&mut modules.modules[root].ast.decls);
    if translator.errors.is_empty() {
        return Ok(());
    }
    Err(translator.errors.into_iter().map(Into::into).collect())
}

struct Translator<'a> {
    globals: &'a Globals,
    sources: &'a SourceMap,
    module: ModuleId,
    locals: Scope,
    /// Those that the signatures around the current expression bind.
    type_variables: Vec<Text>,
    symbols: Symbols,
    unrestricted: Vec<Span>,
    errors: Vec<Error>,
}

impl Translator<'_> {
    /// Runs `inner`, then forgets the variables that it bound.
    fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, type_variables) = (self.locals.mark(), self.type_variables.len());
        let result = inner(self);
        self.locals.restore(locals);
        self.type_variables.truncate(type_variables);
        result
    }
}

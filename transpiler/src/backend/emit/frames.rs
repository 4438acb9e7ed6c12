//! Statements that run in a closure: frames and the tasks of a fork.
//! Whatever they bind that is used later leaves as the closure's result.

use super::body::{Body, Lines};
use super::types::{Region, stored, tuple};
use super::writer::Writer;
use crate::backend::local::{ForkKind, Frame, Statement, Type, Uses};
use crate::ir::Var;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

/// The longest type that is written between a call's angle brackets.
const LONGEST_TYPE: usize = 32;

impl Body<'_> {
    pub fn frame(&mut self, frame: Frame, body: &[Statement], lines: &mut Lines) {
        let exports = self.exports(body);
        let is_outermost = self.hoisted.is_none();
        self.hoisted.get_or_insert_default();
        let mut inner = Lines::new(matches!(frame, Frame::Build(_)).then(|| Writer::at(1)));
        self.statements(body, &mut inner);
        let statement = match frame {
            Frame::Build(var) => {
                let (done, name, others) =
                    (inner.take_writer(), self.bind(var), self.names(&exports));
                if exports.is_empty() {
                    let code = inner.finish(done);
                    quote!(let #name = heap.build(|out| { #code });)
                } else {
                    let code = inner.finish(quote!((#done, #others)));
                    quote!(let (#name, #others) = heap.build_with(|out| { #code });)
                }
            }
            Frame::Aside => {
                let (writer, names) = (lines.borrow_writer(), self.names(&exports));
                let code = inner.finish(names.clone());
                quote!(let #names = #writer.aside(|heap| { #code });)
            }
            Frame::Scope => self.scope(body, &exports, inner),
        };
        lines.push_early(
            self.hoisted
                .take_if(|_| is_outermost)
                .into_iter()
                .flatten()
                .collect(),
        );
        lines.push(statement);
    }

    fn scope(&mut self, body: &[Statement], exports: &[Var], inner: Lines) -> TokenStream {
        let mut made = FxHashSet::default();
        made_inside(body, &mut made);
        let (values, older): (Vec<Var>, Vec<Var>) = exports
            .iter()
            .partition(|&&var| made.contains(&var) && self.function.type_of(var).is_some());
        let function = self.function;
        let (alias, ty) = self.kept_type(values.iter().filter_map(|&var| function.type_of(var)));
        let values = stored(values.iter().map(|&var| self.name(var)).collect());
        let (method, names) = if older.is_empty() {
            (quote!(scope::<#ty>), values)
        } else {
            let older = self.names(&older);
            (quote!(scope_with::<#ty, _>), quote!((#values, #older)))
        };
        let code = inner.finish(names.clone());
        quote!(#alias let #names = heap.#method(|heap| { #code });)
    }

    /// The type of what a scope keeps, and before it the declaration of an alias if it is long.
    pub fn kept_type<'t>(
        &mut self,
        values: impl Iterator<Item = &'t Type>,
    ) -> (TokenStream, TokenStream) {
        let (emitter, values) = (self.emitter, Vec::from_iter(values));
        let spelt = |region| stored(values.iter().map(|ty| emitter.ty(ty, region)).collect());
        let inline = spelt(Region::Elided);
        if inline.to_string().replace(' ', "").len() <= LONGEST_TYPE {
            return (quote!(), inline);
        }
        let mut names = std::iter::repeat_with(|| self.aliases.take(&["Kept".to_owned()]));
        let name = names.find(|name| emitter.names.home(&name.to_string()).is_none());
        let has_pointers = values
            .iter()
            .any(|ty| emitter.program.layouts.has_pointers(ty));
        let (lifetime, ty) = (has_pointers.then(|| quote!(<'r>)), spelt(Region::Named));
        (quote!(type #name #lifetime = #ty;), quote!(#name))
    }

    pub fn fork(
        &mut self,
        kind: ForkKind,
        first: &[Statement],
        second: &[Statement],
        lines: &mut Lines,
    ) {
        let (had_budget, due) = (std::mem::replace(&mut self.has_budget, true), lines.due());
        let needs_heap = first
            .iter()
            .chain(second)
            .any(|statement| self.emitter.program.needs_heap(self.function, statement));
        let (first_writer, second_writer) = match kind {
            ForkKind::Values => (None, None),
            ForkKind::Fields => (Some(Writer::at(1)), Some(Writer::at(due - 1))),
            ForkKind::Beside => (None, Some(Writer::at(due))),
        };
        let takes_heap = needs_heap || kind == ForkKind::Beside;
        let exports = [first, second].map(|task| self.exports(task));
        // A task that writes gives its writer, and its values beside that only if the fork is a `_with`.
        let is_with = !exports[1].is_empty() || kind == ForkKind::Fields && !exports[0].is_empty();
        let (first, a, _) = self.task(first, first_writer, takes_heap, is_with);
        let (second, b, due) = self.task(second, second_writer, takes_heap, is_with);
        let next = Writer::named(due);
        let (pattern, mut fork) = match kind {
            ForkKind::Values if needs_heap => {
                (quote!((#a, #b)), quote!(heap.join(budget, #first, #second)))
            }
            ForkKind::Values => (quote!((#a, #b)), quote!(budget.join(#first, #second))),
            ForkKind::Fields | ForkKind::Beside => {
                let (writer, name) = (lines.take_writer(), &next.code);
                let (pattern, method) = match (kind, is_with) {
                    (ForkKind::Fields, false) => (quote!(#name), quote!(join)),
                    (ForkKind::Fields, true) => (quote!((#name, #a, #b)), quote!(join_with)),
                    (_, false) => (quote!((#name, #a)), quote!(beside)),
                    (_, true) => (quote!((#name, #a, #b)), quote!(beside_with)),
                };
                (pattern, quote!(#writer.#method(budget, #first, #second)))
            }
        };
        if !had_budget {
            fork = quote!(Budget::grant(|budget| #fork));
        }
        self.has_budget = had_budget;
        lines.push(quote!(let #pattern = #fork;));
        if kind != ForkKind::Values {
            lines.writer = Some(next);
        }
    }

    /// A task's closure, the pattern for what it exports, and the fields due when it ends.
    fn task(
        &mut self,
        body: &[Statement],
        writer: Option<Writer>,
        takes_heap: bool,
        is_with: bool,
    ) -> (TokenStream, TokenStream, usize) {
        let owner = if writer.is_some() {
            Some(quote!(out,))
        } else {
            takes_heap.then(|| quote!(heap,))
        };
        let mut lines = Lines::new(writer);
        self.statements(body, &mut lines);
        let (names, due) = (self.names(&self.exports(body)), lines.due());
        let result = match lines.writer.take().map(|writer| writer.code) {
            Some(writer) if is_with => quote!((#writer, #names)),
            Some(writer) => writer,
            None => names.clone(),
        };
        let code = lines.finish(result);
        (quote!(|#owner budget| { #code }), names, due)
    }

    fn exports(&self, body: &[Statement]) -> Vec<Var> {
        let inside = Uses::among(body);
        let is_exported = |&var: &Var| {
            inside.count(var) < self.uses.count(var)
                && !self.inlined.contains(&var)
                && self.function.type_of(var) != Some(&Type::unit())
        };
        body.iter()
            .flat_map(Statement::binders)
            .filter(is_exported)
            .collect()
    }

    fn names(&self, vars: &[Var]) -> TokenStream {
        tuple(vars.iter().map(|&var| self.name(var)).collect())
    }
}

/// The variables that are not just parts of values from before these statements.
fn made_inside(statements: &[Statement], made: &mut FxHashSet<Var>) {
    for statement in statements {
        match statement {
            Statement::Read(_) => {}
            Statement::Unpack { source, .. } if !made.contains(source) => {}
            Statement::Within { frame, body } => {
                made_inside(body, made);
                made.extend(if let Frame::Build(var) = frame {
                    Some(*var)
                } else {
                    None
                });
            }
            _ => made.extend(statement.binders()),
        }
    }
}

//! The writer's steps, which chain into one expression until something must come between them.

use super::body::{Body, Lines};
use super::types::stored;
use crate::backend::local::{Atom, Write};
use crate::ir::ConId;
use proc_macro2::TokenStream;
use quote::quote;

/// rustc recurses along a chain of calls.
const LONGEST_CHAIN: usize = 64;

#[derive(Clone)]
pub struct Writer {
    pub code: TokenStream,
    /// The fields still due of the node that it is in.
    pub due: usize,
    /// How many steps `code` chains. With none it is a name.
    steps: usize,
}

impl Writer {
    /// The parameter of a function or closure. A loop assigns to it, so no `let` takes its name.
    pub fn at(due: usize) -> Writer {
        Writer {
            code: quote!(out),
            due,
            steps: 0,
        }
    }

    /// A writer that a `let` has bound, under the name that suits it.
    pub fn named(due: usize) -> Writer {
        let code = match due {
            0 => quote!(done),
            1 => quote!(place),
            _ => quote!(holes),
        };
        Writer {
            code,
            due,
            steps: 0,
        }
    }

    /// The statement that names it, if it has no name yet.
    pub fn settle(&mut self) -> Option<TokenStream> {
        if self.steps == 0 {
            return None;
        }
        let steps = std::mem::replace(self, Writer::named(self.due)).code;
        let name = &self.code;
        Some(quote!(let #name = #steps;))
    }
}

impl Lines {
    pub fn take_writer(&mut self) -> TokenStream {
        self.writer
            .take()
            .expect("placement leaves a writer for each step that takes one")
            .code
    }

    pub fn due(&self) -> usize {
        self.writer.as_ref().map_or(0, |writer| writer.due)
    }

    fn steps(&self) -> usize {
        self.writer.as_ref().map_or(0, |writer| writer.steps)
    }

    /// The writer's name, for a step that only borrows it.
    pub fn borrow_writer(&mut self) -> TokenStream {
        self.settle();
        self.writer
            .iter()
            .map(|writer| writer.code.clone())
            .collect()
    }
}

impl Body<'_> {
    pub fn write(&mut self, write: &Write, lines: &mut Lines) {
        if lines.steps() == LONGEST_CHAIN {
            lines.settle();
        }
        let (due, steps) = (lines.due(), lines.steps());
        let (code, due) = match write {
            Write::Node { con, head } => {
                let (writer, node) = (lines.take_writer(), self.node(*con, head));
                (
                    quote!(#writer.write(#node)),
                    self.emitter.program.layouts.inline(*con).len(),
                )
            }
            Write::Leaf { con, head } => {
                let (writer, node) = (lines.take_writer(), self.node(*con, head));
                (quote!(#writer.leaf(#node)), due - 1)
            }
            Write::Share { value, .. } => {
                let (writer, value) = (lines.take_writer(), self.value(*value));
                (quote!(#writer.share(#value)), due - 1)
            }
            Write::Leave { pending } => {
                let (done, name) = (lines.take_writer(), self.name(*pending));
                (quote!(#name.after(#done)), self.due_after[pending])
            }
            Write::Fill { blank, head } => {
                let (done, blank, head) = (lines.take_writer(), self.name(*blank), self.head(head));
                let fill = if due == 0 {
                    quote!(fill)
                } else {
                    quote!(fill_before)
                };
                (quote!(#blank.#fill(#done, #head)), due)
            }
            Write::Enter { pending } => {
                self.due_after.insert(*pending, due - 1);
                let rest = self.bind(*pending);
                return self.open(rest, 1, lines, |loc| quote!(first(#loc)));
            }
            Write::Reserve { con, blank } => {
                let (blank, due, con) = (
                    self.bind(*blank),
                    self.emitter.program.layouts.inline(*con).len(),
                    self.constructor(*con),
                );
                return self.open(blank, due, lines, |loc| quote!(reserve(#con, #loc)));
            }
            Write::Mark { start } => {
                let (writer, start) = (lines.borrow_writer(), self.bind(*start));
                return lines.push(quote!(let #start = #writer.start();));
            }
            Write::Recall { var, start } => {
                let (done, start, name) =
                    (lines.borrow_writer(), self.name(*start), self.bind(*var));
                return lines.push(quote!(let #name = #start.value(&#done);));
            }
        };
        lines.writer = Some(Writer {
            code,
            due,
            steps: steps + 1,
        });
    }

    /// A step that takes a fresh location, and gives a writer and what waits for it.
    fn open(
        &mut self,
        waiting: TokenStream,
        due: usize,
        lines: &mut Lines,
        step: impl FnOnce(&TokenStream) -> TokenStream,
    ) {
        let (writer, loc, next) = (
            lines.take_writer(),
            self.temporary("loc"),
            Writer::named(due),
        );
        let (step, name) = (step(&loc), &next.code);
        lines.push(quote!(letloc!(#loc); let (#name, #waiting) = #writer.#step;));
        lines.writer = Some(next);
    }

    /// The arguments that describe a node.
    pub fn node(&self, con: ConId, head: &[Atom]) -> TokenStream {
        let (con, head) = (self.constructor(con), self.head(head));
        quote!(#con, #head)
    }

    fn head(&self, head: &[Atom]) -> TokenStream {
        stored(head.iter().map(|&atom| self.atom(atom, false)).collect())
    }
}

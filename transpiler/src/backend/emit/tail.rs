//! How blocks end: matches, joins, results and next rounds.

use super::body::{Body, Lines};
use super::types::{grouped, stored, tuple};
use super::value::{literal, string};
use crate::backend::local::{Arm, Atom, Control, Join, Message, Pattern, Sort, Tail};
use crate::ir::{Label, Literal, Var};
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// What a block's exits must do.
#[derive(Clone, Copy)]
pub struct Exit {
    pub shape: Shape,
    pub fall: Fall,
}

/// Where the value of the Rust block goes. Every other exit needs a `return`, `break` or `continue`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fall {
    Result,
    Join(Label),
    Round,
}

/// The form of a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A function's: the finished writer, the values and the ends, in one tuple.
    Flat,
    /// The same, for a branch. It `is_typed` if some exit has no literal, so that none need show its type.
    Branch {
        is_typed: bool,
    },
    /// A region's, in which the values and the ends are a tuple each.
    Region,
    /// A region's, as the last round of a loop.
    Iteration,
    Scan,
}

impl Shape {
    pub fn of(
        self,
        done: Option<TokenStream>,
        values: Vec<TokenStream>,
        ends: Vec<TokenStream>,
    ) -> TokenStream {
        match self {
            Shape::Flat | Shape::Branch { .. } | Shape::Scan => {
                tuple(done.into_iter().chain(values).chain(ends).collect())
            }
            Shape::Region | Shape::Iteration if values.is_empty() && ends.is_empty() => {
                tuple(Vec::from_iter(done))
            }
            Shape::Region | Shape::Iteration => {
                let ends = (!ends.is_empty()).then(|| tuple(ends));
                tuple(
                    done.into_iter()
                        .chain([stored(values)])
                        .chain(ends)
                        .collect(),
                )
            }
        }
    }
}

impl Body<'_> {
    pub fn tail(&mut self, tail: &Tail, mut lines: Lines, exit: Exit) -> TokenStream {
        let last = match tail {
            Tail::Case {
                scrutinee, arms, ..
            } => self.case(*scrutinee, arms, &mut lines, exit),
            Tail::Join(join) => self.join(join, &mut lines, exit),
            Tail::Return(values) if exit.shape == Shape::Scan => {
                let (end, state) = values.split_last().expect("a scan gives each node's end");
                let step = self.step(state, self.atom(*end, false), &mut lines);
                self.leave(step, exit)
            }
            Tail::Descend { rest, state } => {
                let step = self.step(state, self.name(*rest), &mut lines);
                self.leave(step, exit)
            }
            Tail::Return(values) => {
                let is_end = |atom: &&Atom| {
                    atom.var()
                        .is_some_and(|var| self.function.locals[var].ty == Sort::End)
                };
                let (ends, values): (Vec<&Atom>, Vec<&Atom>) = values.iter().partition(is_end);
                let [values, ends] = [values, ends].map(|atoms| {
                    atoms
                        .into_iter()
                        .map(|&atom| {
                            self.atom(atom, exit.shape == Shape::Branch { is_typed: false })
                        })
                        .collect()
                });
                let result =
                    exit.shape
                        .of(lines.writer.take().map(|writer| writer.code), values, ends);
                self.leave(
                    if exit.shape == Shape::Iteration {
                        quote!(ControlFlow::Break(#result))
                    } else {
                        result
                    },
                    exit,
                )
            }
            Tail::Jump(label, args) => {
                let values = tuple(args.iter().map(|&arg| self.atom(arg, true)).collect());
                let target = Fall::Join(*label);
                if exit.fall == target {
                    values
                } else {
                    self.escape(target, values)
                }
            }
            Tail::Continue(args) => self.next_round(args, &mut lines, exit),
            Tail::Fail(Message::Text(text)) => {
                let text = string(text);
                quote!(rt::fail(#text))
            }
            Tail::Fail(Message::Computed(text)) => {
                let text = self.value(*text);
                quote!(rt::fail(String::from_iter(#text.iter())))
            }
        };
        lines.finish(last)
    }

    fn leave(&mut self, result: TokenStream, exit: Exit) -> TokenStream {
        match (exit.fall, exit.shape) {
            (Fall::Result, _) => result,
            (_, Shape::Branch { .. }) => self.escape(Fall::Result, result),
            _ => quote!(return #result),
        }
    }

    /// Runs `emit` inside a block that may be left by name, and gives the label too if it was.
    pub fn labelled(
        &mut self,
        target: Fall,
        emit: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (TokenStream, Option<TokenStream>) {
        self.labels.push((target, false));
        let (label, code) = (self.label(self.labels.len() - 1), emit(self));
        (
            code,
            self.labels
                .pop()
                .filter(|&(_, is_used)| is_used)
                .map(|_| quote!(#label:)),
        )
    }

    fn label(&self, depth: usize) -> syn::Lifetime {
        let word = |target: Fall| match target {
            Fall::Result => "value",
            Fall::Join(_) => "matched",
            Fall::Round => "again",
        };
        let own = word(self.labels[depth].0);
        let name = match self.labels[..depth]
            .iter()
            .filter(|(target, _)| word(*target) == own)
            .count()
        {
            0 => format!("'{own}"),
            outer => format!("'{own}{}", outer + 1),
        };
        syn::Lifetime::new(&name, Span::call_site())
    }

    fn escape(&mut self, target: Fall, value: TokenStream) -> TokenStream {
        let depth = self
            .labels
            .iter()
            .rposition(|&(open, _)| open == target)
            .expect("a jump is inside its target");
        self.labels[depth].1 = true;
        let label = self.label(depth);
        if target == Fall::Round {
            quote!(continue #label)
        } else {
            quote!(break #label (#value))
        }
    }

    fn join(&mut self, join: &Join, lines: &mut Lines, exit: Exit) -> TokenStream {
        lines.settle();
        let (fall, inner) = (Fall::Join(join.label), Lines::new(lines.writer.clone()));
        let (scope, label) = self.labelled(fall, |this| {
            this.block(&join.scope, inner, Exit { fall, ..exit })
        });
        let params = tuple(self.bind_all(&join.params));
        let body = self.block(&join.body, Lines::new(lines.writer.take()), exit);
        quote!(let #params = #label { #scope }; #body)
    }

    fn case(&mut self, scrutinee: Var, arms: &[Arm], lines: &mut Lines, exit: Exit) -> TokenStream {
        lines.settle();
        let is_packed = self
            .emitter
            .program
            .layouts
            .packed_var(self.function, scrutinee)
            .is_some();
        let name = self.name(scrutinee);
        let subject = if is_packed {
            quote!(#name.view())
        } else {
            name
        };
        let mut cases = Vec::new();
        for arm in arms {
            let mark = self.namespace.mark();
            cases.push((
                self.pattern(arm),
                self.block(&arm.body, Lines::new(lines.writer.clone()), exit),
            ));
            self.namespace.release(mark);
        }
        let Some(first) = arms.first() else {
            return quote!(unreachable!());
        };
        match (&first.pattern, &cases[..]) {
            (Pattern::Default, [(_, only)]) => only.clone(),
            (_, [(pattern, only)]) => quote!(let #pattern = #subject; #only),
            (Pattern::Literal(Literal::Bool(true)), [(_, yes), (_, no)])
            | (Pattern::Literal(Literal::Bool(false)), [(_, no), (_, yes)]) => {
                quote!(if #subject { #yes } else { #no })
            }
            (Pattern::Literal(_), [(value, yes), (_, no)]) => {
                quote!(if #subject == #value { #yes } else { #no })
            }
            _ => {
                let arms = cases
                    .iter()
                    .map(|(pattern, body)| quote!(#pattern => { #body }));
                quote!(match #subject { #(#arms)* })
            }
        }
    }

    fn pattern(&mut self, arm: &Arm) -> TokenStream {
        match &arm.pattern {
            Pattern::Constructor(con, vars) => {
                let fields = self.bind_fields(vars, &arm.body.statements);
                self.plain(*con, &fields)
            }
            Pattern::Node { con, head, rest } => {
                let (view, name) = (
                    &self.emitter.names.data(con.data).view,
                    self.emitter.names.constructor(*con),
                );
                let (head, rest) = (
                    grouped(self.bind_fields(head, &arm.body.statements)),
                    rest.map_or(quote!(_), |rest| self.bind(rest)),
                );
                quote!(#view::#name(#(#head,)* #rest))
            }
            Pattern::Literal(value) => literal(*value, false),
            Pattern::Default => quote!(_),
        }
    }

    fn next_round(&mut self, args: &[Atom], lines: &mut Lines, exit: Exit) -> TokenStream {
        let function = self.function;
        let vars: Vec<Var> = function
            .params
            .iter()
            .copied()
            .chain(function.accumulator.map(|(var, _)| var))
            .collect();
        let handed = function.reclaims.as_deref().unwrap_or_default();
        let (mut state, mut changes) = (Vec::new(), Vec::new());
        for (position, (&var, &arg)) in vars.iter().zip(args).enumerate() {
            let value = arg
                .var()
                .filter(|_| function.traversed.contains(&position))
                .map_or_else(|| self.atom(arg, false), |arg| self.name(arg));
            if handed.contains(&var) {
                state.push((arg, value));
            } else if arg != Atom::Var(var) {
                changes.push((self.name(var), value));
            }
        }
        if exit.shape != Shape::Iteration {
            let writer = lines
                .writer
                .take()
                .map(|writer| writer.code)
                .filter(|code| code.to_string() != "out");
            lines.push(assignment(
                writer
                    .map(|code| (quote!(out), code))
                    .into_iter()
                    .chain(changes)
                    .collect(),
            ));
            return if exit.fall == Fall::Round {
                quote!()
            } else {
                self.escape(Fall::Round, quote!())
            };
        }
        let may_change = |arg: &Atom| {
            arg.var().is_some_and(|var| {
                self.inlined.contains(&var) || vars.contains(&var) && !handed.contains(&var)
            })
        };
        let is_early = !changes.is_empty() && state.iter().any(|(arg, _)| may_change(arg));
        let mut state = stored(state.into_iter().map(|(_, value)| value).collect());
        if is_early {
            let next = self.temporary("next");
            lines.push(quote!(let #next = #state;));
            state = next;
        }
        if !changes.is_empty() {
            lines.push(assignment(changes));
        }
        let next = tuple(
            lines
                .writer
                .take()
                .map(|writer| writer.code)
                .into_iter()
                .chain([state])
                .collect(),
        );
        self.leave(quote!(ControlFlow::Continue(#next)), exit)
    }

    /// Sets a scan's state, and gives what is left to read and write.
    fn step(&mut self, values: &[Atom], rest: TokenStream, lines: &mut Lines) -> TokenStream {
        let Control::Scan { state, .. } = &self.function.control else {
            unreachable!("only a scan takes steps")
        };
        let changes = state
            .iter()
            .zip(values)
            .filter(|&(&var, &value)| value != Atom::Var(var) && value != Atom::Unit);
        let changes: Vec<_> = changes
            .map(|(&var, &value)| (self.name(var), self.atom(value, false)))
            .collect();
        if !changes.is_empty() {
            lines.push(assignment(changes));
        }
        match lines.writer.take().map(|writer| writer.code) {
            Some(writer) => quote!(Step::new(#rest, #writer)),
            None => quote!(#rest.into()),
        }
    }
}

/// Assigns all the values at once.
fn assignment(changes: Vec<(TokenStream, TokenStream)>) -> TokenStream {
    if changes.is_empty() {
        return quote!();
    }
    let (names, values) = changes.into_iter().unzip();
    let (names, values) = (tuple(names), tuple(values));
    quote!(#names = #values;)
}

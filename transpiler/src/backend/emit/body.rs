//! Blocks and their statements.

use super::Emitter;
use super::names::{Namespace, hint, snake};
use super::suggest::{suggestions, synonyms};
use super::tail::{Exit, Fall, Shape};
use super::types::{Region, stored, tuple};
use super::value::needs_annotation;
use super::writer::Writer;
use crate::backend::local::{
    Atom, Block, Call, Function, Funding, Read, Role, Statement, Tail, Type, Uses, Value,
};
use crate::ir::{ConId, Var};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::{FxHashMap, FxHashSet};

/// The state of emitting one function.
pub struct Body<'a> {
    pub emitter: &'a Emitter<'a>,
    pub function: &'a Function,
    pub uses: Uses,
    pub inlined: FxHashSet<Var>,
    /// A variable's name, or its expression if it is inlined.
    code: FxHashMap<Var, TokenStream>,
    /// An inlined tuple again, with literals that show their types.
    pub typed_code: FxHashMap<Var, TokenStream>,
    /// The variables whose binding took them apart.
    unpacked: FxHashSet<Var>,
    suggestions: FxHashMap<Var, String>,
    /// Temporaries leave these free if they can.
    authors_names: FxHashSet<String>,
    pub namespace: Namespace,
    pub aliases: Namespace,
    /// The enclosing blocks that can be left by name, and whether that has been done.
    pub labels: Vec<(Fall, bool)>,
    /// Inside a closure, the locations to declare outside it, as its cursors may outlive it.
    pub hoisted: Option<Vec<TokenStream>>,
    /// For each field that is being written, how many are due after it.
    pub due_after: FxHashMap<Var, usize>,
    pub has_budget: bool,
}

/// The Rust statements of a block so far, and the steps of its writer that are not yet among them.
pub struct Lines {
    code: TokenStream,
    pub writer: Option<Writer>,
}

impl Lines {
    pub fn new(writer: Option<Writer>) -> Lines {
        Lines {
            code: TokenStream::new(),
            writer,
        }
    }

    /// Adds a statement, after the writer's steps so far.
    pub fn push(&mut self, statement: TokenStream) {
        self.settle();
        self.push_early(statement);
    }

    /// Adds a statement that the writer's steps so far may follow.
    pub fn push_early(&mut self, statement: TokenStream) {
        self.code.extend(statement);
    }

    /// Gives the writer a name.
    pub fn settle(&mut self) {
        self.code
            .extend(self.writer.as_mut().and_then(Writer::settle));
    }

    pub fn finish(self, last: TokenStream) -> TokenStream {
        let code = self.code;
        quote!(#code #last)
    }
}

impl<'a> Body<'a> {
    pub fn new(emitter: &'a Emitter<'a>, function: &'a Function) -> Self {
        let mut callees = Vec::new();
        function
            .body
            .each_statement(&mut |statement| callees.extend(statement.callees()));
        let uses = Uses::of(&function.body);
        let in_use = (function.locals.iter_enumerated()).filter(|&(var, _)| uses.count(var) > 0);
        let authors_names = in_use
            .filter_map(|(_, local)| local.name.as_deref().map(snake))
            .collect();
        Body {
            emitter,
            function,
            inlined: super::inline::inlined(emitter.program, function, &uses),
            uses,
            code: FxHashMap::default(),
            typed_code: FxHashMap::default(),
            unpacked: FxHashSet::default(),
            authors_names,
            suggestions: suggestions(emitter.program, &emitter.names, function),
            namespace: Namespace::for_locals(
                callees
                    .into_iter()
                    .map(|callee| emitter.names.function(callee)),
            ),
            aliases: Namespace::default(),
            labels: Vec::new(),
            hoisted: None,
            due_after: FxHashMap::default(),
            has_budget: matches!(function.role, Role::Forking { .. }),
        }
    }

    /// Chooses a variable's name, and gives the pattern that binds it.
    pub fn bind(&mut self, var: Var) -> TokenStream {
        let name = match (&self.function.locals[var].name, self.function.type_of(var)) {
            (_, Some(ty)) if *ty == Type::unit() => quote!(()),
            (Some(name), _) => self.temporary(&snake(name)),
            (None, None) => self.temporary("start"),
            (None, Some(ty)) => {
                let hint = hint(self.emitter.program, ty);
                let wishes = self
                    .suggestions
                    .remove(&var)
                    .into_iter()
                    .chain([hint.clone()]);
                let wishes = wishes.chain(synonyms(&hint).iter().map(|&word| word.to_owned()));
                let wishes = wishes.filter(|wish| !self.authors_names.contains(wish));
                let wishes = Vec::from_iter(wishes.chain([hint]));
                self.namespace.take(&wishes).into_token_stream()
            }
        };
        self.code.insert(var, name.clone());
        name
    }

    /// As [`bind`](Self::bind), without using up a name on a variable that nothing uses.
    pub fn bind_all(&mut self, vars: &[Var]) -> Vec<TokenStream> {
        vars.iter()
            .map(|&var| {
                if self.uses.count(var) == 0 {
                    quote!(_)
                } else {
                    self.bind(var)
                }
            })
            .collect()
    }

    /// As [`bind`](Self::bind), but a nameless value that `scope` only takes apart gets the pattern of its parts.
    pub fn bind_apart(&mut self, var: Var, scope: &[Statement]) -> TokenStream {
        let is_passing = self.uses.count(var) == 1 && self.function.locals[var].name.is_none();
        let is_opening = |statement: &&Statement| {
            matches!(statement, Statement::Unpack { .. } | Statement::Read(_))
        };
        let mut opening = scope
            .iter()
            .take_while(|statement| is_passing && is_opening(statement));
        let parts = opening.find_map(|statement| match statement {
            Statement::Unpack { vars, con, source } if *source == var => Some((vars, *con)),
            _ => None,
        });
        let Some((vars, con)) = parts else {
            return self.bind(var);
        };
        self.unpacked.insert(var);
        let fields = self.bind_fields(vars, scope);
        self.product(con, fields)
    }

    /// The patterns for the fields that are bound in `scope`.
    pub fn bind_fields(&mut self, vars: &[Var], scope: &[Statement]) -> Vec<TokenStream> {
        let mut bind = |&var: &Var| match self.uses.count(var) {
            0 => quote!(_),
            _ => self.bind_apart(var, scope),
        };
        vars.iter().map(&mut bind).collect()
    }

    fn product(&self, con: Option<ConId>, fields: Vec<TokenStream>) -> TokenStream {
        match con {
            Some(con) => self.plain(con, &fields),
            None => stored(fields),
        }
    }

    /// Marks the `let` of these variables, if `tidy` may write its value where it is used.
    fn mark(&self, vars: &[Var]) -> Option<TokenStream> {
        let is_passing =
            |var: Var| self.function.locals[var].name.is_none() && self.uses.count(var) == 1;
        matches!(*vars, [var] if is_passing(var)).then(|| quote!(#[temporary]))
    }

    /// The plain name of each variable whose number is not the author's.
    pub fn numbered(self) -> FxHashMap<Ident, Ident> {
        let mut numbered = self.namespace.numbered;
        numbered.retain(|name, _| !self.authors_names.contains(&name.to_string()));
        numbered
    }

    pub fn temporary(&mut self, wish: &str) -> TokenStream {
        let name = self.namespace.take(&[wish.to_owned()]);
        quote!(#name)
    }

    /// A variable as it is: with its location, if it has one.
    pub fn name(&self, var: Var) -> TokenStream {
        self.code[&var].clone()
    }

    pub fn block(&mut self, block: &Block, mut lines: Lines, exit: Exit) -> TokenStream {
        let (mark, hoisted) = (self.namespace.mark(), self.hoisted.take());
        self.statements(&block.statements, &mut lines);
        let code = self.tail(&block.tail, lines, exit);
        self.namespace.release(mark);
        self.hoisted = hoisted;
        code
    }

    pub fn statements(&mut self, statements: &[Statement], lines: &mut Lines) {
        for (place, statement) in statements.iter().enumerate() {
            let later = &statements[place + 1..];
            match statement {
                Statement::Let { var, value, .. } => self.define(*var, value, lines),
                Statement::Unpack { source, .. } if self.unpacked.contains(source) => {}
                Statement::Unpack { vars, con, source } => {
                    let (source, fields) = (
                        self.atom(Atom::Var(*source), true),
                        self.bind_fields(vars, later),
                    );
                    let pattern = self.product(*con, fields);
                    lines.push(quote!(let #pattern = #source;));
                }
                Statement::Call(call) => self.call(call, lines),
                Statement::Branch {
                    results,
                    writes,
                    body,
                } => self.branch(results, *writes, body, lines),
                Statement::Within { frame, body } => self.frame(*frame, body, lines),
                Statement::Fork {
                    kind,
                    first,
                    second,
                    ..
                } => self.fork(*kind, first, second, lines),
                Statement::Write(write) => self.write(write, lines),
                Statement::Read(read) => self.read(read, lines),
                Statement::Parallel { .. } => {
                    unreachable!("placement turns parallel calls into forks")
                }
            }
        }
    }

    fn define(&mut self, var: Var, value: &Value, lines: &mut Lines) {
        let expression = self.expression(var, value);
        if self.inlined.contains(&var) {
            if let Value::Tuple(parts) = value {
                self.typed_code.insert(var, expression);
                self.code.insert(var, stored(self.atoms(parts, false)));
            } else {
                self.code.insert(var, quote!((#expression)));
            }
            return;
        }
        let is_ambiguous = matches!(value, Value::Prim(prim, args) if needs_annotation(self.function, var, *prim, args));
        let ty = self
            .function
            .type_of(var)
            .filter(|_| is_ambiguous)
            .map(|ty| self.emitter.ty(ty, Region::Elided))
            .into_iter();
        let (mark, name) = (self.mark(&[var]), self.bind(var));
        lines.push(quote!(#mark let #name #(: #ty)* = #expression;));
    }

    fn call(&mut self, call: &Call, lines: &mut Lines) {
        let callee = &self.emitter.program.functions[call.function];
        let args = call.args.iter().enumerate().map(|(position, &arg)| {
            match arg.var().filter(|_| callee.traversed.contains(&position)) {
                Some(var) => self.located(var),
                None => self.atom(arg, false),
            }
        });
        let mut args: Vec<TokenStream> = args.collect();
        args.extend(call.funding.map(|funding| {
            if funding == Funding::Half {
                quote!(budget.half())
            } else {
                quote!(budget)
            }
        }));
        args.extend(callee.allocates.then(|| quote!(heap)));
        args.extend(callee.written.map(|_| lines.take_writer()));
        let name = self.emitter.names.function(call.function);
        let mut expression = quote!(#name(#(#args),*));
        if call.funding == Some(Funding::Granted) {
            expression = quote!(Budget::grant(|budget| #expression));
        }
        if let [var] = call.results[..]
            && self.inlined.contains(&var)
        {
            self.code.insert(var, expression);
            return;
        }
        self.receive(
            &[&call.results[..], &call.ends].concat(),
            callee.written.is_some(),
            expression,
            lines,
        );
    }

    fn branch(&mut self, results: &[Var], writes: bool, body: &Block, lines: &mut Lines) {
        lines.settle();
        let inner = Lines::new(lines.writer.take_if(|_| writes));
        let mut is_typed = false;
        body.exits(&mut |exit| {
            is_typed |= matches!(&exit.tail, Tail::Return(values) if values.iter().all(|&value| self.has_own_type(value)));
        });
        let exit = Exit {
            shape: Shape::Branch { is_typed },
            fall: Fall::Result,
        };
        let (code, label) = self.labelled(Fall::Result, |this| this.block(body, inner, exit));
        self.receive(results, writes, quote!(#label { #code }), lines);
    }

    /// Binds what a call or a branch gives.
    fn receive(
        &mut self,
        results: &[Var],
        writes: bool,
        expression: TokenStream,
        lines: &mut Lines,
    ) {
        let pattern = tuple(
            writes
                .then(|| quote!(done))
                .into_iter()
                .chain(self.bind_all(results))
                .collect(),
        );
        let mark = self.mark(results).filter(|_| !writes);
        lines.push(quote!(#mark let #pattern = #expression;));
        if writes {
            lines.writer = Some(Writer::named(0));
        }
    }

    fn read(&mut self, read: &Read, lines: &mut Lines) {
        let (bound, step) = match *read {
            Read::First {
                fields,
                field,
                later,
            } => {
                let (fields, field) = (self.name(fields), self.bind(field));
                let (loc, later) = (
                    self.temporary(&snake(&format!("{field} end"))),
                    self.bind(later),
                );
                match &mut self.hoisted {
                    Some(hoisted) => hoisted.push(quote!(letloc!(#loc);)),
                    None => lines.push_early(quote!(letloc!(#loc);)),
                }
                return lines.push_early(quote!(let (#field, #later) = #fields.first(#loc);));
            }
            Read::After { later, end, rest } => (
                rest,
                method(self.name(later), quote!(after), Some(self.name(end))),
            ),
            Read::Peek { fields, field } => (field, method(self.name(fields), quote!(peek), None)),
            Read::Skip { fields, rest, .. } => {
                (rest, method(self.name(fields), quote!(skip), None))
            }
            Read::Leap { fields, rest, .. } => {
                (rest, method(self.name(fields), quote!(leap), None))
            }
        };
        let (mark, name) = (self.mark(&[bound]), self.bind(bound));
        lines.push_early(quote!(#mark let #name = #step;));
    }
}

fn method(receiver: TokenStream, name: TokenStream, argument: Option<TokenStream>) -> TokenStream {
    quote!(#receiver.#name(#argument))
}

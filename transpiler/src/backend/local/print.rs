//! LoCal as text, for `--emit local`. The writer has no name in the IR, so its locations are
//! numbered here. docs/calculus.md explains the notation.

use super::names::qualified_name;
use super::{
    Atom, Block, Call, Control, Due, ForkKind, Frame, Function, Funding, Loc, Message, Pattern,
    Program, Read, Role, Sort, Statement, Tail, Type, Value, Write, atoms,
};
use crate::backend::layout::{Link, Slot};
use crate::ir::{ConId, DataId, FnId, Prim, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::fmt::{self, Display, Formatter};

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for data in self.types.indices() {
            writeln!(out, "{}", self.declaration(data))?;
        }
        let mut namer = Namer::default();
        let name = |function: &Function| {
            let suffix = match function.role {
                Role::Forking { .. } => "_par",
                Role::Facade { .. } => "_whole",
                Role::Plain | Role::Sequential => "",
            };
            namer.take(&(qualified_name(&function.origin) + suffix))
        };
        let functions = self.functions.iter().map(name).collect();
        let mut order: Vec<FnId> = self.functions.indices().collect();
        order.sort_by_key(|&id| {
            let origin = &self.functions[id].origin;
            (origin.in_library, origin.span)
        });
        order
            .into_iter()
            .try_for_each(|id| write!(out, "\n{}", Printer::print(self, &functions, id)))
    }
}

impl Program {
    fn declaration(&self, data: DataId) -> String {
        let constructor = |con: ConId| {
            let declared = self.constructor(con);
            let fields =
                (declared.fields.iter().zip(self.layouts.slots(con))).map(|(field, slot)| {
                    let ty = self.type_name(&field.ty);
                    match slot {
                        Slot::Head | Slot::Inline(Link::Dense) => format!(" {ty}"),
                        Slot::Pointer(..) => format!(" &{ty}"),
                        Slot::Inline(Link::Indexed(_)) => format!(" {ty}{{indexed}}"),
                        Slot::Inline(Link::Offset(_)) => format!(" {ty}{{offset}}"),
                    }
                });
            declared.name.clone() + &fields.collect::<String>()
        };
        let constructors: Vec<String> = self.constructors(data).map(constructor).collect();
        let keyword = if self.layouts.is_packed(data) {
            "packed"
        } else {
            "data"
        };
        let name = self.type_name(&Type::Data(data));
        format!("{keyword} {name} = {}", constructors.join(" | "))
    }
}

/// Tells apart things of the same name.
#[derive(Default)]
struct Namer(FxHashMap<String, usize>);

impl Namer {
    fn take(&mut self, wish: &str) -> String {
        let count = self.0.entry(wish.to_owned()).or_default();
        *count += 1;
        match *count {
            1 => wish.to_owned(),
            count => format!("{wish}.{count}"),
        }
    }
}

#[derive(Clone, Copy)]
struct Writer {
    /// The number of the location at which the next value starts.
    at: usize,
    due: Due,
}

const NO_WRITER: Writer = Writer {
    at: 0,
    due: Due::Nothing,
};

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
    functions: &'a IndexVec<FnId, String>,
    namer: Namer,
    vars: FxHashMap<Var, String>,
    ends: FxHashMap<Loc, usize>,
    /// The writer as it was when each of its cursors was bound.
    cursors: FxHashMap<Var, Writer>,
    writer: Writer,
    locations: usize,
    region: usize,
    depth: usize,
    text: String,
}

/// Adds a line. Its arguments may name variables, which needs the printer too.
macro_rules! say {
    ($printer:ident, $($format:tt)*) => {{
        let text = format!($($format)*);
        $printer.text += &format!("{:1$}{2}\n", "", 2 * $printer.depth, text.trim_end());
    }};
}

impl<'a> Printer<'a> {
    fn print(program: &'a Program, functions: &'a IndexVec<FnId, String>, id: FnId) -> String {
        let (namer, vars, ends, cursors, text) = Default::default();
        let mut printer = Printer {
            program,
            function: &program.functions[id],
            functions,
            namer,
            vars,
            ends,
            cursors,
            writer: NO_WRITER,
            locations: 0,
            region: 0,
            depth: 0,
            text,
        };
        printer.heading(&functions[id]);
        printer.block(&printer.function.body);
        printer.text
    }

    fn heading(&mut self, name: &str) {
        let function = self.function;
        let written = function.written.map(|position| &function.results[position]);
        if let Some(&Type::Data(data)) = written {
            self.move_to(Due::One(data));
        }
        let mut types: Vec<String> = function.params.iter().map(|&var| self.sort(var)).collect();
        let mut results: Vec<String> = written.iter().map(|_| self.next_place()).collect();
        results.extend(function.returned().map(|ty| self.program.type_name(ty)));
        for &position in &function.traversed {
            results.push(format!("End{}", self.ending(function.params[position])));
        }
        types.push(tuple(results));
        say!(self, "{name} : {}", types.join(" -> "));
        let place = self.place_argument(function);
        say!(
            self,
            "{name}{place}{} =",
            self.words(&atoms(&function.params))
        );
        self.depth += 1;
        if let Some((var, zero)) = function.accumulator {
            say!(self, "let {} = {zero}", self.var(var));
        }
        if let Some(state) = &function.reclaims {
            self.region += 1;
            let keeping = if state.is_empty() { "" } else { " keeping" };
            say!(self, "letregion r1{keeping}{}", self.words(&atoms(state)));
        }
        match &function.control {
            Control::Once => {}
            Control::Loop => say!(self, "loop"),
            Control::Scan { node, state } => {
                let carrying = if state.is_empty() { "" } else { " carrying" };
                say!(
                    self,
                    "scan {}{carrying}{}",
                    self.var(*node),
                    self.words(&atoms(state))
                );
            }
        }
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.depth += 1;
        print(self);
        self.depth -= 1;
    }

    fn block(&mut self, block: &Block) {
        self.statements(&block.statements);
        let writer = self.writer;
        match &block.tail {
            Tail::Return(values) if values.is_empty() && !block.statements.is_empty() => {}
            Tail::Return(values) => say!(self, "{}", tuple(self.atoms(values))),
            Tail::Case {
                scrutinee, arms, ..
            } => {
                say!(self, "case {} of", self.var(*scrutinee));
                self.indented(|this| {
                    for arm in arms {
                        this.writer = writer;
                        say!(this, "{} ->", this.pattern(&arm.pattern));
                        this.indented(|this| this.block(&arm.body));
                    }
                });
            }
            Tail::Join(join) => {
                let params = self.words(&atoms(&join.params));
                say!(self, "join j{}{params} =", join.label.index());
                self.indented(|this| this.block(&join.body));
                self.writer = writer;
                self.block(&join.scope);
            }
            Tail::Jump(label, args) => say!(self, "jump j{}{}", label.index(), self.words(args)),
            Tail::Continue(args) => {
                say!(
                    self,
                    "continue{}{}",
                    self.place_argument(self.function),
                    self.words(args)
                );
            }
            Tail::Descend { rest, state } => {
                let place = self.place_argument(self.function);
                say!(
                    self,
                    "descend{place} {}{}",
                    self.var(*rest),
                    self.words(state)
                );
            }
            Tail::Fail(Message::Text(text)) => say!(self, "fail {text:?}"),
            Tail::Fail(Message::Computed(var)) => say!(self, "fail {}", self.var(*var)),
        }
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Let { var, value, .. } => {
                    say!(self, "let {} = {}", self.var(*var), self.value(value));
                }
                Statement::Unpack { vars, con, source } => {
                    let pattern = match con {
                        Some(con) => self.applied(*con, &atoms(vars)),
                        None => tuple(self.atoms(&atoms(vars))),
                    };
                    say!(self, "let {pattern} = {}", self.var(*source));
                }
                Statement::Call(call) => self.call(call),
                Statement::Branch {
                    results,
                    writes,
                    body,
                } => {
                    let writer = self.writer;
                    say!(self, "let {} =", self.binders(results, *writes));
                    self.indented(|this| this.block(body));
                    self.writer = if *writes { NO_WRITER } else { writer };
                }
                Statement::Parallel { tasks, .. } => {
                    say!(self, "par");
                    self.indented(|this| tasks.iter().for_each(|call| this.call(call)));
                }
                Statement::Within { frame, body } => self.frame(*frame, body),
                Statement::Fork {
                    kind,
                    first,
                    second,
                    ..
                } => self.fork(*kind, first, second),
                Statement::Write(write) => self.write(write),
                Statement::Read(read) => self.read(read),
            }
        }
    }

    fn call(&mut self, call: &Call) {
        let callee = &self.program.functions[call.function];
        let bound = [&call.results[..], &call.ends].concat();
        let binding = match self.binders(&bound, callee.written.is_some()) {
            nothing if nothing == "()" => String::new(),
            binders => format!("let {binders} = "),
        };
        let budget = match call.funding {
            None | Some(Funding::Same) => "",
            Some(Funding::Half) => " with half the budget",
            Some(Funding::Granted) => " with a new budget",
        };
        let (name, place) = (&self.functions[call.function], self.place_argument(callee));
        say!(
            self,
            "{binding}{name}{place}{}{budget}",
            self.words(&call.args)
        );
    }

    fn frame(&mut self, frame: Frame, body: &[Statement]) {
        let (writer, region) = (self.writer, self.region);
        match frame {
            Frame::Build(var) => {
                let ty = self.program.layouts.packed_var(self.function, var);
                let at = self.move_to(ty.map_or(Due::Nothing, Due::One));
                say!(self, "letloc l{at} = next r{region}");
                say!(self, "let {} : {} =", self.var(var), self.next_place());
            }
            Frame::Aside => say!(self, "aside"),
            Frame::Scope => {
                self.region += 1;
                say!(self, "letregion r{}", self.region);
            }
        }
        self.indented(|this| this.statements(body));
        (self.writer, self.region) = (writer, region);
    }

    fn fork(&mut self, kind: ForkKind, first: &[Statement], second: &[Statement]) {
        let writer = self.writer;
        say!(self, "fork");
        self.indented(|this| this.statements(first));
        say!(self, "with");
        self.writer = writer;
        self.indented(|this| {
            if kind == ForkKind::Fields {
                this.step_past(writer);
            }
            this.statements(second);
        });
    }

    fn write(&mut self, write: &Write) {
        let (writer, at) = (self.writer, self.writer.at);
        match write {
            Write::Node { con, head } | Write::Leaf { con, head } => {
                say!(
                    self,
                    "{} l{at}{}",
                    self.program.constructor(*con).name,
                    self.words(head)
                );
                match write {
                    Write::Node { .. } => self.step_into(*con),
                    _ => self.step_past(writer),
                }
            }
            Write::Reserve { con, blank } => {
                self.cursors.insert(*blank, writer);
                say!(self, "{} l{at} ?", self.program.constructor(*con).name);
                self.step_into(*con);
            }
            Write::Fill { blank, head } => {
                say!(self, "fill l{}{}", self.cursor(*blank).at, self.words(head));
            }
            Write::Enter { pending: cursor } | Write::Mark { start: cursor } => {
                self.cursors.insert(*cursor, writer);
                if let (Write::Enter { .. }, Some((first, _))) =
                    (write, self.program.split_due(writer.due))
                {
                    self.writer.due = Due::One(first);
                }
            }
            Write::Leave { pending } => self.step_past(self.cursor(*pending)),
            Write::Share { value, .. } => {
                say!(self, "indirection l{at} {}", self.var(*value));
                self.step_past(writer);
            }
            Write::Recall { var, start } => {
                say!(
                    self,
                    "let {} = value l{}",
                    self.var(*var),
                    self.cursor(*start).at
                );
            }
        }
    }

    fn cursor(&self, var: Var) -> Writer {
        self.cursors.get(&var).copied().unwrap_or(NO_WRITER)
    }

    fn move_to(&mut self, due: Due) -> usize {
        self.locations += 1;
        self.writer = Writer {
            at: self.locations,
            due,
        };
        self.locations
    }

    fn step_into(&mut self, con: ConId) {
        let (node, due) = (self.writer.at, self.program.due_from(con, 0));
        if due != Due::Nothing {
            let size = self.program.layouts.node_size(&self.program.types, con);
            say!(self, "letloc l{} = l{node} + {size}", self.move_to(due));
        }
    }

    /// Goes on to the field after the one that was next for `before`, if there is one.
    fn step_past(&mut self, before: Writer) {
        self.writer = before;
        if let Some((_, rest @ (Due::One(_) | Due::Fields(..)))) =
            self.program.split_due(before.due)
        {
            let written = self.next_place();
            say!(self, "letloc l{} = after({written})", self.move_to(rest));
        }
    }

    fn next_place(&self) -> String {
        let next = self.program.due_types(self.writer.due).next();
        let ty = next.map(|data| self.program.type_name(&Type::Data(data)));
        format!("{}@l{}", ty.unwrap_or_default(), self.writer.at)
    }

    fn place_argument(&self, callee: &Function) -> String {
        let place = callee.written.map(|_| format!(" [l{}]", self.writer.at));
        place.unwrap_or_default()
    }

    fn read(&mut self, read: &Read) {
        match *read {
            Read::First {
                fields,
                field,
                later,
            } => {
                say!(
                    self,
                    "let ({}, {}) = first {}",
                    self.typed(field),
                    self.var(later),
                    self.var(fields)
                );
            }
            Read::After { later, end, rest } => {
                say!(
                    self,
                    "let {} = {} after {}",
                    self.typed(rest),
                    self.var(later),
                    self.var(end)
                );
            }
            Read::Peek { fields, field } => say!(
                self,
                "let {} = first {}",
                self.typed(field),
                self.var(fields)
            ),
            Read::Skip { fields, rest, .. } => {
                say!(self, "let {} = skip {}", self.typed(rest), self.var(fields))
            }
            Read::Leap { fields, rest, .. } => {
                say!(self, "let {} = leap {}", self.typed(rest), self.var(fields))
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Constructor(con, vars) => self.applied(*con, &atoms(vars)),
            Pattern::Node { con, head, rest } => {
                let node = self.applied(*con, &atoms(head));
                match rest {
                    Some(rest) => format!("{node} ({})", self.typed(*rest)),
                    None => node,
                }
            }
            Pattern::Literal(value) => value.to_string(),
            Pattern::Default => "_".to_owned(),
        }
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Integer(integer) => integer.to_string(),
            Value::Text(text) => format!("{text:?}"),
            Value::Prim(Prim::Operator(operator), args) => {
                format!("%{operator:?}{}", self.words(args))
            }
            Value::Prim(Prim::Runtime(prim), args) => format!("%{}{}", prim.path, self.words(args)),
            Value::Construct(con, fields) => self.applied(*con, fields),
            Value::Tuple(parts) => tuple(self.atoms(parts)),
            Value::Attempt(callee, args) => {
                format!("attempt {}{}", &self.functions[*callee], self.words(args))
            }
            Value::Spent { values: vars, .. } => format!("spent{}", self.words(&atoms(vars))),
        }
    }

    fn applied(&mut self, con: ConId, fields: &[Atom]) -> String {
        self.program.constructor(con).name.clone() + &self.words(fields)
    }

    /// What a call or a branch binds, starting with the value that it writes.
    fn binders(&mut self, vars: &[Var], writes: bool) -> String {
        let mut binders: Vec<String> = writes
            .then(|| format!("_ : {}", self.next_place()))
            .into_iter()
            .collect();
        binders.extend(vars.iter().map(|&var| self.typed(var)));
        tuple(binders)
    }

    fn typed(&mut self, var: Var) -> String {
        match self.function.locals[var].ty {
            Sort::Cursor => self.var(var),
            _ => format!("{} : {}", self.var(var), self.sort(var)),
        }
    }

    fn sort(&mut self, var: Var) -> String {
        let ty = self
            .function
            .type_of(var)
            .map(|ty| self.program.type_name(ty));
        ty.unwrap_or_else(|| "End".to_owned()) + &self.ending(var)
    }

    fn ending(&mut self, var: Var) -> String {
        let (next, loc) = (self.ends.len() + 1, self.function.ends_at.get(&var));
        loc.map(|&loc| format!("..i{}", self.ends.entry(loc).or_insert(next)))
            .unwrap_or_default()
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Vec<String> {
        let atom = |atom: &Atom| match *atom {
            Atom::Var(var) => self.var(var),
            Atom::Literal(value) => value.to_string(),
            Atom::Unit => "()".to_owned(),
        };
        atoms.iter().map(atom).collect()
    }

    /// Each after a space.
    fn words(&mut self, atoms: &[Atom]) -> String {
        self.atoms(atoms)
            .iter()
            .flat_map(|word| [" ", word])
            .collect()
    }

    fn var(&mut self, var: Var) -> String {
        let wish = self.function.locals[var].name.as_deref().unwrap_or("t");
        self.vars
            .entry(var)
            .or_insert_with(|| self.namer.take(wish))
            .clone()
    }
}

fn tuple(parts: Vec<String>) -> String {
    match &parts[..] {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}

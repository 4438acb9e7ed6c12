//! What the back end chose, and which source line made it choose so: `siamang explain`.

use super::layout::{Form, Link, Reason, Slot};
use super::local::{
    Control, ForkKind, Frame, Function, Program, Read, Role, Statement, Type, Write, qualified_name,
};
use crate::ir::{ConId, DataId, Origin, Span, Var};
use crate::source::SourceMap;
use indexmap::{IndexMap, IndexSet};

/// A quoted source line is cut after this many characters.
const LONGEST_QUOTE: usize = 100;

pub fn explain(program: &Program, sources: &SourceMap) -> String {
    let explainer = Explainer { program, sources };
    let sections = [
        ("Types", explainer.types(false)),
        ("Functions", explainer.functions(false)),
        ("Library types", explainer.types(true)),
        ("Library functions", explainer.functions(true)),
    ];
    let sections = sections
        .into_iter()
        .filter(|(_, entries)| !entries.is_empty());
    let sections: Vec<String> = sections
        .map(|(title, entries)| format!("# {title}\n\n{}", entries.join("\n")))
        .collect();
    sections.join("\n")
}

/// A choice, and the source that caused it.
type Note = (String, Option<Span>);

struct Explainer<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
}

impl Explainer<'_> {
    fn types(&self, in_library: bool) -> Vec<String> {
        let Program { types, layouts, .. } = self.program;
        let is_shown = |&data: &DataId| {
            types[data].origin.in_library == in_library && (!in_library || layouts.is_packed(data))
        };
        let mut shown: Vec<DataId> = types.indices().filter(is_shown).collect();
        shown.sort_by_key(|&data| types[data].origin.span);
        shown.into_iter().map(|data| self.data(data)).collect()
    }

    fn data(&self, data: DataId) -> String {
        let layout = &self.program.layouts[data];
        let name = self.program.type_name(&Type::Data(data));
        let mut text = self.heading(&name, &self.program.types[data].origin);
        let form = match layout.form {
            Form::Plain => format!(
                "a plain Rust value, which takes {} in packed data",
                bytes(layout.size)
            ),
            Form::Recursive => "packed, as it contains itself".to_owned(),
            Form::Large => "packed, as it is too large to copy at each use".to_owned(),
        };
        text += &self.note(1, &(form, None));
        if layout.form == Form::Plain {
            return text;
        }
        for con in self.program.constructors(data) {
            text += &self.constructor(con);
        }
        if layout.shared.is_some() {
            let shared = "an indirection of 9 bytes may stand for a value that exists already";
            text += &self.note(1, &(shared.to_owned(), layout.shared));
        }
        text
    }

    fn constructor(&self, con: ConId) -> String {
        let Program { types, layouts, .. } = self.program;
        let declared = self.program.constructor(con);
        let fields = declared.fields.iter();
        let fields: String = fields
            .map(|field| format!(" {}", self.program.type_name(&field.ty)))
            .collect();
        let inline = match layouts.inline(con).len() {
            0 => String::new(),
            1 => ", then 1 field inline".to_owned(),
            count => format!(", then {count} fields inline"),
        };
        let size = bytes(layouts.node_size(types, con));
        let mut text = format!("  {}{fields}: {size}{inline}\n", declared.name);
        for (position, (field, slot)) in declared.fields.iter().zip(layouts.slots(con)).enumerate()
        {
            let (choice, span) = match *slot {
                Slot::Head | Slot::Inline(Link::Dense) => continue,
                Slot::Pointer(Reason::Shared, span) => (
                    "is a pointer, as it is given values that exist already",
                    span,
                ),
                Slot::Pointer(Reason::Skipped, span) => {
                    ("is a pointer, as a reader passes over it", span)
                }
                Slot::Inline(Link::Offset(span)) => ("has an offset, as a reader skips it", span),
                Slot::Inline(Link::Indexed(span)) => (
                    "has its end noted aside when it is large, for a parallel reader",
                    span,
                ),
            };
            let name = field
                .name
                .clone()
                .unwrap_or_else(|| (position + 1).to_string());
            text += &self.note(2, &(format!("field {name} {choice}"), Some(span)));
        }
        text
    }

    /// A function's forking version, and its copies of the same name, make one entry.
    fn functions(&self, in_library: bool) -> Vec<String> {
        let mut entries: IndexMap<(Span, String), (&Origin, IndexSet<Note>)> = IndexMap::new();
        for function in &self.program.functions {
            let origin = &function.origin;
            if origin.in_library != in_library || matches!(function.role, Role::Facade { .. }) {
                continue;
            }
            let key = (origin.span, qualified_name(origin));
            let (_, notes) = entries.entry(key).or_insert((origin, IndexSet::new()));
            if !in_library {
                notes.extend(self.manner(function).into_iter().map(|note| (note, None)));
            }
            let mut events = Vec::new();
            function
                .body
                .each_statement(&mut |statement| events.extend(self.event(function, statement)));
            events.sort_by_key(|(_, span)| *span);
            notes.extend(events);
        }
        entries.sort_keys();
        let entries = entries.iter().filter(|(_, (_, notes))| !notes.is_empty());
        let entry =
            |((_, name), (origin, notes)): (&(Span, String), &(&Origin, IndexSet<Note>))| {
                let notes: IndexSet<String> = notes.iter().map(|note| self.note(1, note)).collect();
                self.heading(name, origin) + &notes.into_iter().collect::<String>()
            };
        entries.map(entry).collect()
    }

    /// How a function takes its arguments, gives its results and goes round.
    fn manner(&self, function: &Function) -> Vec<String> {
        if let Role::Forking { .. } = function.role {
            return vec!["forks while its budget lasts, and then runs in sequence".to_owned()];
        }
        let mut notes = Vec::new();
        if function.is_constant {
            notes.push("is computed once, and kept".to_owned());
        }
        for (position, ty) in function.results.iter().enumerate() {
            let name = self.program.type_name(ty);
            if function.written == Some(position) {
                notes.push(format!("writes its {name} straight to its final place"));
            } else if self.program.layouts.packed(ty).is_some() {
                notes.push(format!("returns a pointer to its {name}"));
            }
        }
        for &position in &function.traversed {
            let name = self.var(function, function.params[position]);
            notes.push(format!(
                "reads {name} to its end, where its caller finds the next field"
            ));
        }
        let total = function.accumulator.map_or("", |_| ", and a running total");
        match function.control {
            Control::Once => {}
            Control::Loop if total.is_empty() => {
                notes.push("makes its last call of itself a loop".to_owned())
            }
            Control::Loop => {
                notes.push("makes its last call of itself a loop, with a running total".to_owned())
            }
            Control::Scan { node, .. } => {
                let node = self.var(function, node);
                notes.push(format!(
                    "scans {node} in the order of its bytes, with no stack{total}"
                ));
            }
        }
        notes.extend(function.reclaims.as_ref().map(|state| match &state[..] {
            _ if function.control != Control::Loop => {
                "is a region: what its results do not need is freed when it returns".to_owned()
            }
            [] => "is a region: each round's temporaries are freed".to_owned(),
            state => {
                let state: Vec<String> = state.iter().map(|&var| self.var(function, var)).collect();
                format!(
                    "is a region: as it fills, what {} can reach is copied and the rest is freed",
                    state.join(" or ")
                )
            }
        }));
        notes
    }

    fn event(&self, function: &Function, statement: &Statement) -> Option<Note> {
        let (text, span) = match *statement {
            Statement::Write(Write::Share { value, span }) => {
                let value = self.var(function, value);
                (
                    format!("shares {value} by an indirection, or by a copy if it is a small leaf"),
                    span,
                )
            }
            Statement::Read(Read::Skip { rest, span, .. }) => (
                format!("reaches {} by an offset", self.var(function, rest)),
                span,
            ),
            Statement::Fork { kind, span, .. } => {
                let tasks = match kind {
                    ForkKind::Values => "two calls",
                    ForkKind::Fields => {
                        "the writing of two fields; a stolen one gets a region of its own"
                    }
                    ForkKind::Beside => "a call beside the writing of a field",
                };
                (format!("forks {tasks}"), span)
            }
            Statement::Within {
                frame: Frame::Scope,
                ..
            } => {
                let mut spans = Vec::new();
                statement.any(&mut |inner| {
                    spans.extend(inner.calls().iter().map(|call| call.span));
                    false
                });
                let text = "opens a region for temporaries; what outlives it may be copied out";
                return Some((text.to_owned(), spans.into_iter().min()));
            }
            _ => return None,
        };
        Some((text, Some(span)))
    }

    fn var(&self, function: &Function, var: Var) -> String {
        match (&function.locals[var].name, function.type_of(var)) {
            (_, None) => "later fields".to_owned(),
            (Some(name), _) => format!("`{name}`"),
            (None, Some(ty)) => format!("the {}", self.program.type_name(ty)),
        }
    }

    fn heading(&self, name: &str, origin: &Origin) -> String {
        if origin.in_library {
            return format!("{name} ({})\n", origin.module);
        }
        format!("{name} ({})\n", self.place(origin.span))
    }

    fn note(&self, depth: usize, (text, cause): &Note) -> String {
        let indent = "  ".repeat(depth);
        let Some(span) = *cause else {
            return format!("{indent}{text}\n");
        };
        let file = self.sources.file(span.file);
        let start = file.range(span).start;
        let start = file.text()[..start].rfind('\n').map_or(0, |at| at + 1);
        let line = file.text()[start..].lines().next().unwrap_or_default();
        let quote: String = line.trim().chars().take(LONGEST_QUOTE).collect();
        format!("{indent}{text}\n{indent}  {}: {quote}\n", self.place(span))
    }

    fn place(&self, span: Span) -> String {
        let name = self.sources.file(span.file).name();
        format!("{name}:{}", self.sources.position(span).line)
    }
}

fn bytes(count: usize) -> String {
    format!("{count} byte{}", if count == 1 { "" } else { "s" })
}

//! The one place where Haskell's names become Rust's: case, keywords, operators and clashes.

use crate::backend::local::{Function, Program, Role, Type};
use crate::ir::{ConId, DataId, DataType, FnId, Origin, Scalar};
use heck::{ToSnakeCase, ToUpperCamelCase};
use index_vec::IndexVec;
use proc_macro2::{Ident, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// What generated code imports from the runtime.
pub const RUNTIME: &[&str] = &[
    "At", "Budget", "Constant", "Dense", "Done", "End", "Heap", "Indexed", "Integer", "Offset",
    "Out", "Ref", "Step", "Vector", "letloc!", "packed!", "plain!", "text!",
];
const OTHER_TYPES: &[&str] = &["ControlFlow", "Self", "String", "VALUE"];
/// The variables that the emitter binds without asking.
const CURSORS: &[&str] = &["budget", "done", "heap", "holes", "out", "place", "rt"];
const MODULES: &[&str] = &[
    "api",
    "clippy",
    "convert",
    "core",
    "embed",
    "fmt",
    "lib",
    "library",
    "main",
    "plain",
    "rt",
    "rustfmt",
    "siamang_rt",
    "std",
    "support",
    "types",
];
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "Self", "static", "struct", "super", "trait", "true", "try", "type",
    "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Module {
    Root,
    Child(String),
}

pub struct Names {
    modules: FxHashMap<String, Module>,
    types: IndexVec<DataId, TypeNames>,
    functions: FxHashMap<FnId, Ident>,
    homes: FxHashMap<String, Module>,
}

pub struct TypeNames {
    pub name: Ident,
    pub view: Ident,
    pub constructors: Vec<Ident>,
    pub fields: Vec<Vec<Ident>>,
}

/// Hands out names that differ from one another.
#[derive(Default)]
pub struct Namespace {
    taken: FxHashSet<String>,
    /// In the order of taking, so that a scope can give its names back.
    order: Vec<String>,
    /// Like a keyword, each of these gives way to itself with an underscore.
    reserved: FxHashSet<String>,
    /// The wish behind each name that got a number.
    pub numbered: FxHashMap<Ident, Ident>,
}

impl Namespace {
    pub fn without<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Namespace {
        Namespace {
            taken: reserved.into_iter().map(str::to_owned).collect(),
            ..Namespace::default()
        }
    }

    fn of_values<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Namespace {
        Namespace {
            reserved: CURSORS
                .iter()
                .copied()
                .chain(reserved)
                .map(str::to_owned)
                .collect(),
            ..Namespace::default()
        }
    }

    /// For the variables of a function that calls `callees`.
    pub fn for_locals<'a>(callees: impl Iterator<Item = &'a Ident>) -> Namespace {
        let mut namespace = Namespace::of_values([]);
        namespace.reserved.extend(callees.map(Ident::to_string));
        namespace
    }

    /// The first of the wishes that is free, or else the last with a number.
    pub fn take(&mut self, wishes: &[String]) -> Ident {
        let escape = |wish: &String| {
            if KEYWORDS.contains(&wish.as_str()) || self.reserved.contains(wish) {
                format!("{wish}_")
            } else {
                wish.clone()
            }
        };
        let last = wishes.last().map_or("x", String::as_str);
        let gap = if last.ends_with(|c: char| c.is_ascii_digit())
            && !last.starts_with(char::is_uppercase)
        {
            "_"
        } else {
            ""
        };
        // Among thousands of alike names, the search starts near their end.
        let first = if self.taken.contains(&format!("{last}{gap}99")) {
            self.order.len()
        } else {
            2
        };
        let numbered = (first..).map(|number| format!("{last}{gap}{number}"));
        let name = wishes
            .iter()
            .map(escape)
            .chain(numbered)
            .find(|name| !self.taken.contains(name) && !self.reserved.contains(name))
            .unwrap_or_default();
        if !wishes.iter().any(|wish| escape(wish) == name) && !wishes.is_empty() {
            self.numbered
                .insert(ident(&name), ident(&escape(&last.to_owned())));
        }
        self.taken.insert(name.clone());
        self.order.push(name.clone());
        ident(&name)
    }

    pub fn mark(&self) -> usize {
        self.order.len()
    }

    pub fn release(&mut self, mark: usize) {
        self.order
            .drain(mark..)
            .for_each(|name| _ = self.taken.remove(&name));
    }
}

impl Names {
    /// The author's declarations choose first.
    pub fn of(program: &Program, used: &[FnId]) -> Names {
        let mut names = Names {
            modules: modules(program, used),
            types: IndexVec::new(),
            functions: FxHashMap::default(),
            homes: FxHashMap::default(),
        };
        let mut namespace = Namespace::without(RUNTIME.iter().chain(OTHER_TYPES).copied());
        let mut order: Vec<DataId> = program.types.indices().collect();
        order.sort_by_key(|&data| {
            let origin = &program.types[data].origin;
            (origin.in_library, rank(origin))
        });
        let mut chosen: FxHashMap<DataId, Ident> = FxHashMap::default();
        for data in order {
            let origin = &program.types[data].origin;
            let name = camel(&qualified(origin));
            let module = camel(origin.module.rsplit('.').next().unwrap_or_default());
            chosen.insert(
                data,
                namespace.take(&[name.clone(), format!("{module}{name}"), name]),
            );
        }
        for (data, declaration) in program.types.iter_enumerated() {
            let (name, module) = (chosen[&data].clone(), names.module_of(&declaration.origin));
            let view = namespace.take(&[format!("{name}View")]);
            names
                .homes
                .extend([&name, &view].map(|ident| (ident.to_string(), module.clone())));
            let mut variants = Namespace::without(["SCHEMA", "SHARED", "At", "View"]);
            let constructors = declaration
                .constructors
                .iter()
                .map(|con| variants.take(&[camel(&con.name)]))
                .collect();
            let fields = declaration.constructors.iter().map(|con| {
                let mut namespace = Namespace::default();
                con.fields
                    .iter()
                    .map(|field| {
                        namespace.take(&[field
                            .name
                            .as_deref()
                            .map_or_else(|| hint(program, &field.ty), snake)])
                    })
                    .collect()
            });
            names.types.push(TypeNames {
                name,
                view,
                constructors,
                fields: fields.collect(),
            });
        }
        names.name_functions(program, used);
        names
    }

    fn name_functions(&mut self, program: &Program, used: &[FnId]) {
        let mut counts: FxHashMap<(bool, &str), usize> = FxHashMap::default();
        let is_copy = |function: &Function| {
            matches!(function.role, Role::Forking { .. } | Role::Facade { .. })
        };
        for function in used
            .iter()
            .map(|&id| &program.functions[id])
            .filter(|function| !is_copy(function))
        {
            *counts
                .entry((function.origin.in_library, &function.origin.name))
                .or_default() += 1;
        }
        // Importing a function imports a macro of the same name with it.
        let macros = RUNTIME.iter().filter_map(|name| name.strip_suffix('!'));
        let mut namespace = Namespace::of_values(macros.chain(["main"]));
        let mut order = used.to_vec();
        order.sort_by_key(|&id| {
            (
                is_copy(&program.functions[id]),
                program.functions[id].origin.in_library,
                program.entry == Some(id),
            )
        });
        for id in order {
            let Function { origin, role, .. } = &program.functions[id];
            let (plain, qualified) = (snake(&origin.name), snake(&qualified(origin)));
            let after = |original: &FnId| {
                self.functions
                    .get(original)
                    .map_or_else(|| plain.clone(), Ident::to_string)
            };
            let wishes = match role {
                Role::Forking { twin } => {
                    vec![format!("{}_forking", after(twin).trim_end_matches('_'))]
                }
                Role::Facade { of } => vec![format!("{}_value", after(of).trim_end_matches('_'))],
                _ if program.entry == Some(id) => vec!["run_main".to_owned()],
                _ if qualified == "main" => vec!["main_part".to_owned()],
                _ if plain == "main" || !origin.in_library && is_method(&origin.name) => {
                    vec![qualified]
                }
                _ if counts[&(origin.in_library, origin.name.as_str())] > 1 => vec![qualified],
                _ => vec![plain, qualified],
            };
            let name = namespace.take(&wishes);
            self.homes.insert(name.to_string(), self.module_of(origin));
            self.functions.insert(id, name);
        }
    }

    pub fn module_of(&self, origin: &Origin) -> Module {
        if origin.in_library {
            Module::Child("library".to_owned())
        } else {
            self.modules[&origin.module].clone()
        }
    }

    /// The module that declares a type, view or function.
    pub fn home(&self, name: &str) -> Option<&Module> {
        self.homes.get(name)
    }

    pub fn function(&self, id: FnId) -> &Ident {
        &self.functions[&id]
    }

    pub fn data(&self, data: DataId) -> &TypeNames {
        &self.types[data]
    }

    pub fn constructor(&self, con: ConId) -> &Ident {
        &self.types[con.data].constructors[con.index]
    }
}

fn modules(program: &Program, used: &[FnId]) -> FxHashMap<String, Module> {
    let root = program
        .entry
        .map(|entry| &program.functions[entry].origin.module);
    let origins = program
        .types
        .iter()
        .map(|data| &data.origin)
        .chain(used.iter().map(|&id| &program.functions[id].origin));
    let own: std::collections::BTreeSet<&String> = origins
        .filter(|origin| !origin.in_library)
        .map(|origin| &origin.module)
        .collect();
    let mut namespace = Namespace::without(MODULES.iter().copied());
    let mut module = |name: &String| {
        if Some(name) == root {
            Module::Root
        } else {
            Module::Child(namespace.take(&[snake(name)]).to_string())
        }
    };
    own.into_iter()
        .map(|name| (name.clone(), module(name)))
        .collect()
}

/// The order of declarations, which is the source's and owes nothing to how they were numbered.
pub fn rank(origin: &Origin) -> (crate::ir::Span, &[String]) {
    (origin.span, &origin.qualifiers)
}

/// Such a name says too little without its type, and another instance should not change it.
fn is_method(name: &str) -> bool {
    matches!(name, "==" | "<" | "compare" | "show" | "showsPrec")
}

fn qualified(origin: &Origin) -> String {
    let parts = std::iter::once(&origin.name).chain(&origin.qualifiers);
    Vec::from_iter(parts.map(|part| words(part))).join(" ")
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// A name for a value of which only the type is known.
pub fn hint(program: &Program, ty: &Type) -> String {
    match ty {
        Type::Scalar(Scalar::Bool) => "flag".to_owned(),
        Type::Scalar(Scalar::Char) => "c".to_owned(),
        Type::Scalar(Scalar::F32 | Scalar::F64) => "x".to_owned(),
        Type::Scalar(_) | Type::Integer => "n".to_owned(),
        Type::Tuple(parts) if parts.len() == 2 => "pair".to_owned(),
        Type::Tuple(_) => "tuple".to_owned(),
        Type::Data(data) if is_string(&program.types[*data]) => "text".to_owned(),
        Type::Vector(_) => "vector".to_owned(),
        Type::Data(data) => snake(&program.types[*data].origin.name),
    }
}

fn is_string(data: &DataType<Type>) -> bool {
    let mut fields = data.constructors.iter().flat_map(|con| &con.fields);
    data.is_list && fields.any(|field| field.ty == Type::Scalar(Scalar::Char))
}

pub fn snake(name: &str) -> String {
    start_with_letter(words(name).to_snake_case(), "x")
}

pub fn camel(name: &str) -> String {
    // Keep the author's capitals where they already make a Rust name.
    let words = words(name);
    let joined: String = words
        .split([' ', '_'])
        .map(|word| {
            if word.starts_with(char::is_uppercase) {
                word.to_owned()
            } else {
                word.to_upper_camel_case()
            }
        })
        .collect();
    if joined.starts_with(char::is_uppercase) {
        joined
    } else {
        format!("X{joined}")
    }
}

fn start_with_letter(name: String, letter: &str) -> String {
    if name.starts_with(char::is_alphabetic) {
        name
    } else {
        format!("{letter}{name}")
    }
}

/// Spells out whatever cannot be part of a Rust name.
fn words(name: &str) -> String {
    let whole = match name {
        "++" => "append",
        "==" => "eq",
        "/=" => "ne",
        "<=" => "le",
        ">=" => "ge",
        ">>=" => "bind",
        ">>" => "then",
        "<>" => "combine",
        "<$>" => "fmap",
        "<*>" => "apply",
        "<|>" => "or else",
        "!!" => "nth",
        "^" => "power",
        "<" => "lt",
        ">" => "gt",
        "." => "compose",
        "!" => "index",
        // The colons of an infix constructor are only its syntax.
        _ if name.contains(|c| c != ':') => name.trim_matches(':'),
        _ => name,
    };
    // Rust warns of mixed scripts and of letters that look alike.
    let whole = deunicode::deunicode_with_tofu(whole, "x");
    let mut words = String::new();
    for c in whole.chars() {
        match symbol(c) {
            Some(word) => words.extend([" ", word, " "]),
            None if c == '\'' => words.push('2'),
            None if c.is_ascii_alphanumeric() || matches!(c, '_' | ' ') => words.push(c),
            None => words.push(' '),
        }
    }
    words
}

fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '+' => "plus",
        '-' => "minus",
        '*' => "times",
        '/' => "slash",
        '\\' => "backslash",
        '<' => "less",
        '>' => "greater",
        '=' => "equals",
        '!' => "bang",
        '?' => "query",
        '|' => "bar",
        '&' => "and",
        '^' => "caret",
        '%' => "percent",
        '$' => "dollar",
        '#' => "hash",
        '@' => "at",
        '~' => "tilde",
        ':' => "colon",
        _ => return None,
    })
}

//! How one file of the API spells names, types and constructors, and what it imports for them.

use super::shape::{Form, Shape, Shapes, is_char};
use crate::backend::emit::Emitter;
use crate::backend::emit::names::{Module, Namespace, camel, ident};
use crate::backend::emit::types::{scalar_type, stored};
use crate::backend::local::Type;
use crate::ir::{ConId, DataId, Origin};
use indexmap::IndexMap;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

/// The variables that conversions bind without asking.
const LOCALS: &[&str] = &[
    "fields", "heap", "holes", "lender", "loc", "out", "place", "rest",
];
/// How the names of conversions start.
pub const VERBS: [&str; 3] = ["pack", "write", "unpack"];

/// The types that the API declares, with the author's names wherever those are free.
pub struct PublicNames(pub IndexMap<DataId, PublicType>);

pub struct PublicType {
    pub name: Ident,
    pub borrowed: Ident,
    pub view: Ident,
    pub variants: Vec<Ident>,
}

impl PublicNames {
    pub fn of(emitter: &Emitter, declared: &[DataId]) -> Self {
        let mut namespace = Namespace::default();
        let names: Vec<Ident> = (declared.iter())
            .map(|&data| {
                let origin = &emitter.program.types[data].origin;
                let words = [origin.name.as_str(), &origin.qualifiers.join(" ")].join(" ");
                namespace.take(&[camel(&words), emitter.names.data(data).name.to_string()])
            })
            .collect();
        let types = declared.iter().zip(names).map(|(&data, name)| {
            let mut variants = Namespace::default();
            let constructors = emitter.program.types[data].constructors.iter();
            let public = PublicType {
                borrowed: namespace.take(&[format!("{name}Ref")]),
                view: namespace.take(&[format!("{name}View")]),
                variants: Vec::from_iter(constructors.map(|c| variants.take(&[camel(&c.name)]))),
                name,
            };
            (data, public)
        });
        Self(types.collect())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum File {
    Functions,
    Types,
    Plain,
    Conversions,
}

/// A conversion function: its verb, its type, and the form of that type's fields.
pub type Helper = (&'static str, Type, Form);

#[derive(Default)]
pub struct Helpers {
    pub wanted: IndexMap<Helper, Ident>,
    pub namespace: Namespace,
}

pub struct Speller<'a> {
    pub emitter: &'a Emitter<'a>,
    pub shapes: Shapes<'a>,
    pub public: &'a PublicNames,
    pub helpers: &'a RefCell<Helpers>,
    pub file: File,
    pub imports: RefCell<BTreeMap<&'static str, BTreeSet<String>>>,
}

impl Speller<'_> {
    fn import(&self, home: &'static str, name: &str) -> Ident {
        let mut imports = self.imports.borrow_mut();
        imports.entry(home).or_default().insert(name.to_owned());
        ident(name)
    }

    pub fn use_declarations(&self) -> TokenStream {
        let imports = self.imports.borrow();
        let lines = imports.iter().map(|(home, names)| {
            let (home, names) = (home.split("::").map(ident), names.iter().map(|n| ident(n)));
            quote!(use #(#home::)* {#(#names),*};)
        });
        lines.collect()
    }

    /// An item of another crate, by its whole path if the author has taken its name.
    pub fn foreign(&self, home: &'static str, name: &str) -> TokenStream {
        let mut taken = self.public.0.values();
        if taken.any(|ty| ty.name == name || ty.borrowed == name || ty.view == name) {
            let path = home.split("::").chain([name]).map(ident);
            return quote!(#(#path)::*);
        }
        let name = match home {
            "std::prelude::v1" => ident(name),
            _ => self.import(home, name),
        };
        quote!(#name)
    }

    pub fn prelude(&self, name: &str) -> TokenStream {
        self.foreign("std::prelude::v1", name)
    }

    pub fn runtime(&self, name: &str) -> TokenStream {
        self.foreign("siamang_rt", name)
    }

    pub fn embed(&self, name: &str) -> TokenStream {
        if name.starts_with(char::is_uppercase) {
            return self.foreign("siamang_rt::embed", name);
        }
        let (module, name) = (self.import("siamang_rt", "embed"), ident(name));
        quote!(#module::#name)
    }

    /// Something in one of the API's own modules.
    pub fn sibling(&self, module: &str, name: &Ident) -> TokenStream {
        let module = match (self.file, module) {
            (File::Plain, "plain") | (File::Conversions, "convert") => return quote!(#name),
            (File::Functions, _) => ident(module),
            _ => self.import("super", module),
        };
        quote!(#module::#name)
    }

    /// A type that the API declares at its top.
    pub fn declared(&self, name: &Ident) -> TokenStream {
        if matches!(self.file, File::Plain | File::Conversions) {
            self.import("super", &name.to_string());
        }
        quote!(#name)
    }

    /// An item of the code behind the API.
    pub fn inner(&self, origin: &Origin, name: &Ident) -> TokenStream {
        let module = match self.emitter.names.module_of(origin) {
            Module::Child(module) => self.import("crate", &module),
            Module::Root => ident("crate"),
        };
        quote!(#module::#name)
    }

    pub fn inner_data(&self, data: DataId) -> TokenStream {
        let origin = &self.shapes.0.types[data].origin;
        self.inner(origin, &self.emitter.names.data(data).name)
    }

    pub fn inner_type(&self, ty: &Type, lifetime: &TokenStream) -> TokenStream {
        let inner = |ty| self.inner_type(ty, lifetime);
        let layouts = &self.shapes.0.layouts;
        match *ty {
            Type::Scalar(scalar) => scalar_type(scalar),
            Type::Tuple(ref parts) => stored(parts.iter().map(inner).collect()),
            Type::Integer => generic(self.runtime("Integer"), [lifetime.clone()]),
            Type::Vector(ref element) => {
                generic(self.runtime("Vector"), [lifetime.clone(), inner(element)])
            }
            Type::Data(data) if layouts.is_packed(data) => {
                let args = [lifetime.clone(), self.inner_data(data)];
                generic(self.runtime("Ref"), args)
            }
            Type::Data(data) if layouts.has_pointers(ty) => {
                generic(self.inner_data(data), [lifetime.clone()])
            }
            Type::Data(data) => self.inner_data(data),
        }
    }

    /// The type that a caller sees. What is borrowed has the lifetime `'a`.
    pub fn outer_type(&self, ty: &Type, form: Form) -> TokenStream {
        let part = |part| self.outer_type(part, self.shapes.form_within(ty, form));
        match self.shapes.of(ty) {
            Shape::Scalar(scalar) => scalar_type(scalar),
            Shape::Integer => self.sibling("support", &ident("BigInt")),
            Shape::Tuple(parts) => stored(parts.iter().map(part).collect()),
            Shape::Vector(item) | Shape::List(_, item) if is_char(item) => self.prelude("String"),
            Shape::Vector(item) | Shape::List(_, item) => {
                generic(self.prelude("Vec"), [part(item)])
            }
            Shape::Maybe(_, item) => generic(self.prelude("Option"), [part(item)]),
            Shape::Either(_, left, right) => {
                generic(self.prelude("Result"), [part(right), part(left)])
            }
            Shape::Map(_, key, value) => {
                generic(self.collection("BTreeMap"), [part(key), part(value)])
            }
            Shape::Set(_, _, key) => generic(self.collection("BTreeSet"), [part(key)]),
            Shape::Packed(data) if form == Form::Borrowed => {
                generic(self.declared(&self.public.0[&data].borrowed), [quote!('a)])
            }
            Shape::Packed(data) if form != Form::Owned => {
                let twin = self.sibling("plain", &self.public.0[&data].name);
                if self.shapes.is_boxed(data, form) {
                    return generic(self.prelude("Box"), [twin]);
                }
                twin
            }
            Shape::Flat(data) | Shape::Packed(data) | Shape::Opaque(data) => {
                self.declared(&self.public.0[&data].name)
            }
        }
    }

    pub fn collection(&self, name: &str) -> TokenStream {
        self.foreign("std::collections", name)
    }

    /// The type by which a function borrows a value.
    pub fn reference_type(&self, ty: &Type, form: Form) -> TokenStream {
        let target = match self.shapes.of(ty) {
            Shape::Vector(item) | Shape::List(_, item) if is_char(item) => quote!(str),
            Shape::Vector(item) | Shape::List(_, item) => {
                let item = self.outer_type(item, form.unboxed());
                quote!([#item])
            }
            Shape::Packed(_) => self.outer_type(ty, form.unboxed()),
            _ => self.outer_type(ty, form),
        };
        quote!(&#target)
    }

    /// A caller's constructor, as an expression or a pattern. `form` is that of its fields.
    pub fn outer_value(&self, con: ConId, form: Form, fields: &[TokenStream]) -> TokenStream {
        let path = match self.shapes.of_data(con.data) {
            Shape::Maybe(..) => self.prelude(if fields.is_empty() { "None" } else { "Some" }),
            Shape::Either(..) => self.prelude(["Err", "Ok"][con.index]),
            _ => {
                let public = &self.public.0[&con.data];
                let ty = match form {
                    Form::Owned => self.declared(&public.name),
                    Form::Borrowed => self.declared(&public.view),
                    Form::Plain(_) => self.sibling("plain", &public.name),
                };
                match &public.variants[..] {
                    [_] => ty,
                    variants => path(ty, &variants[con.index]),
                }
            }
        };
        applied(path, self.labels(con), fields)
    }

    pub fn inner_constructor(&self, con: ConId) -> TokenStream {
        let name = self.emitter.names.constructor(con);
        path(self.inner_data(con.data), name)
    }

    /// A constructor of a type that is not packed, as an expression or a pattern.
    pub fn inner_value(&self, con: ConId, fields: &[TokenStream]) -> TokenStream {
        let program = self.shapes.0;
        if program.layouts.is_struct(&program.types, con.data) {
            return applied(self.inner_data(con.data), self.labels(con), fields);
        }
        applied(self.inner_constructor(con), None, fields)
    }

    /// The names of a record's fields.
    pub fn labels(&self, con: ConId) -> Option<&[Ident]> {
        let fields = &self.shapes.0.types[con.data].constructors[con.index].fields;
        let is_record = fields.first().is_some_and(|field| field.name.is_some());
        is_record.then(|| &self.emitter.names.data(con.data).fields[con.index][..])
    }

    /// A variable for each field.
    pub fn variables(&self, con: ConId) -> Vec<Ident> {
        let wishes = &self.emitter.names.data(con.data).fields[con.index];
        variables(wishes.iter().map(Ident::to_string))
    }
}

/// Names that differ from one another, and from all that a conversion binds or calls.
pub fn variables(wishes: impl Iterator<Item = String>) -> Vec<Ident> {
    let mut namespace = Namespace::without(LOCALS.iter().copied());
    let names = wishes.map(|wish| match wish.split_once('_') {
        Some((verb, _)) if VERBS.contains(&verb) => namespace.take(&[wish + "_"]),
        _ => namespace.take(&[wish]),
    });
    names.collect()
}

pub fn generic(name: TokenStream, args: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let args = args.into_iter();
    quote!(#name<#(#args),*>)
}

pub fn path(parent: TokenStream, name: &Ident) -> TokenStream {
    quote!(#parent::#name)
}

pub fn applied(path: TokenStream, labels: Option<&[Ident]>, fields: &[TokenStream]) -> TokenStream {
    let Some(labels) = labels else {
        return match fields {
            [] => path,
            _ => quote!(#path(#(#fields),*)),
        };
    };
    let fields = labels.iter().zip(fields).map(|(label, field)| {
        if *label == field.to_string() {
            quote!(#label)
        } else {
            quote!(#label: #field)
        }
    });
    quote!(#path { #(#fields),* })
}

/// Statements as one expression.
pub fn braced(code: TokenStream) -> TokenStream {
    match syn::parse2::<syn::Expr>(code.clone()) {
        Ok(_) => code,
        Err(_) => quote!({ #code }),
    }
}

//! The Rust API of a library: its exports, over types in which no cursor or region shows.
//!
//! *Outer* values are a caller's, and *inner* ones are those of the code behind the API.

mod pack;
mod shape;
mod spell;
mod types;
mod unpack;

use super::docs::docs;
use super::names::{Namespace, hint, snake};
use super::{Emitter, format};
use crate::backend::local::{Function, Type};
use crate::ir::{DataId, FnId, Origin};
use crate::source::SourceMap;
use pack::Place;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use shape::{Form, Shape, Shapes};
use spell::{File, Helpers, PublicNames, Speller, braced, variables};
use std::cell::RefCell;
use std::path::Path;

/// What `lib.rs` says of the API.
pub fn declaration() -> TokenStream {
    quote! {
        #[allow(
            clippy::large_enum_variant,
            clippy::needless_lifetimes,
            clippy::result_large_err,
            clippy::result_unit_err,
            clippy::self_named_constructors,
            clippy::too_many_arguments,
            clippy::type_complexity,
            reason = "the types and names are the Haskell's"
        )]
        mod api;
        pub use api::*;
    }
}

/// Adds the API's files, and the features of the runtime that they need.
pub fn add_to(output: &mut super::Output, emitter: &Emitter, sources: &SourceMap) {
    let (program, shapes) = (emitter.program, Shapes(emitter.program));
    let mut exports = program.exports.clone();
    exports.sort_by_key(|&id| program.functions[id].origin.span);
    let signatures = exports.iter().map(|&id| &program.functions[id]);
    let reached = shapes.reached(signatures.flat_map(|f| param_types(f).chain(&f.results)));
    let mut declared: Vec<DataId> = (reached.iter())
        .filter_map(|shape| match *shape {
            Shape::Flat(data) | Shape::Packed(data) | Shape::Opaque(data) => Some(data),
            _ => None,
        })
        .collect();
    declared.sort_by_key(|&data| {
        let origin = &program.types[data].origin;
        (origin.in_library, origin.span, &origin.qualifiers)
    });

    let (public, helpers) = (
        PublicNames::of(emitter, &declared),
        RefCell::<Helpers>::default(),
    );
    let speller = |file| Speller {
        emitter,
        shapes,
        public: &public,
        helpers: &helpers,
        file,
        imports: RefCell::default(),
    };
    let [functions, types, plain, convert] =
        [File::Functions, File::Types, File::Plain, File::Conversions].map(speller);

    let mut names = Namespace::default();
    let exported: TokenStream = (exports.iter())
        .map(|&id| {
            let origin = &program.functions[id].origin;
            functions.export(
                id,
                names.take(&[snake(&origin.name)]),
                located(origin, sources),
            )
        })
        .collect();
    let declarations = (declared.iter())
        .map(|&data| types.declarations(data, located(&program.types[data].origin, sources)));
    let is_packed = |data: &&DataId| matches!(shapes.of_data(**data), Shape::Packed(_));
    let twins = declared
        .iter()
        .filter(is_packed)
        .map(|&data| plain.twin(data));

    let mut modules = TokenStream::new();
    let mut add = |name: &str, declaration, speller: &Speller, items: TokenStream| {
        if !items.is_empty() {
            modules.extend::<TokenStream>(declaration);
            output
                .files
                .push((format!("src/api/{name}.rs"), speller.text(items)));
        }
    };
    add(
        "types",
        quote!(
            mod types;
            pub use types::*;
        ),
        &types,
        declarations.collect(),
    );
    let doc = quote!(#[doc = " Boxed twins of the packed types, to build and take apart at will."]);
    add(
        "plain",
        quote!(#doc pub mod plain;),
        &plain,
        twins.collect(),
    );
    add(
        "convert",
        quote!(
            mod convert;
        ),
        &convert,
        convert.wanted_helpers(),
    );

    let has_integers = reached.contains(&Shape::Integer);
    let integers = has_integers.then(|| quote!(BigInt,));
    let support = quote! {
        #[doc = " What a caller needs of the runtime."]
        pub mod support {
            pub use siamang_rt::embed::{#integers Failure, FileError, catch};
        }
    };
    let root = [
        format::file(modules),
        functions.text(quote!(#support #exported)),
    ]
    .join("\n");
    output
        .files
        .push(("src/api/mod.rs".to_owned(), root.trim_start().to_owned()));
    let features = &mut output.runtime_features;
    features.extend(
        ["embed"]
            .into_iter()
            .chain(has_integers.then_some("bigint")),
    );
    features.sort_unstable();
    features.dedup();
}

fn param_types(function: &Function) -> impl Iterator<Item = &Type> {
    (function.params.iter()).filter_map(|&param| function.type_of(param))
}

/// The author's comment, and where the declaration is.
fn located(origin: &Origin, sources: &SourceMap) -> TokenStream {
    let Origin {
        name, module, span, ..
    } = origin;
    if origin.in_library {
        return docs(&[format!("Haskell's `{name}`.")]);
    }
    // The folder is left out, so that the output is the same wherever it is made.
    let file = sources.file(span.file).path().and_then(Path::file_name);
    let file = file.map_or(module.into(), |file| file.to_string_lossy());
    let place = format!("`{name}` at `{file}:{}`.", sources.position(*span).line);
    docs(&[&origin.comment[..], &[String::new(), place]].concat())
}

impl Speller<'_> {
    fn text(&self, items: TokenStream) -> String {
        let file: syn::File = syn::parse2(items).expect("the emitter writes Rust");
        let imports = format::file(self.use_declarations());
        let paragraphs = [imports].into_iter().chain(file.items.iter().map(spaced));
        Vec::from_iter(paragraphs.filter(|text| !text.is_empty())).join("\n")
    }

    fn export(&self, id: FnId, name: Ident, docs: TokenStream) -> TokenStream {
        let (program, function) = (self.shapes.0, &self.shapes.0.functions[id]);
        let types: Vec<&Type> = param_types(function).collect();
        let wishes = function.params.iter().zip(&types).map(|(&param, ty)| {
            let name = function.locals[param].name.as_deref();
            name.map_or_else(|| hint(program, ty), snake)
        });
        let names = variables(wishes);
        let (params, places) = self.parameters(&names, &types);
        let mut body = TokenStream::new();
        let args = (0..types.len())
            .map(|i| self.ahead(&names[i], &places[i], types[i], Form::Owned, &mut body));
        let args = Vec::from_iter(args.chain(function.allocates.then(|| quote!(heap))));
        let uses_heap = function.allocates || !body.is_empty();
        let callee = self.inner(&function.origin, self.emitter.names.function(id));
        let call = quote!(#callee(#(#args),*));

        let unit = Type::unit();
        let result = function.results.first().unwrap_or(&unit);
        let is_bare = types.is_empty() && self.shapes.is_identical(result);
        if self.shapes.needs_lender(result, Form::Owned) {
            let heap = if uses_heap { quote!(heap) } else { quote!(_) };
            let compute = braced(quote!(#body #call));
            body = self.kept(result, quote!(|#heap| #compute));
        } else {
            body.extend(if self.shapes.is_identical(result) {
                call
            } else {
                let unpacked = self.unpack(&quote!(result), result, Form::Owned);
                quote!(let result = #call; #unpacked)
            });
            if uses_heap {
                let (heap, work) = (self.runtime("Heap"), braced(body));
                body = if is_bare {
                    quote!(#heap::with(#callee))
                } else {
                    quote!(#heap::with(|heap| #work))
                };
            }
        }
        let (enter, body) = (self.embed("enter"), braced(body));

        let work = if is_bare && !uses_heap {
            callee
        } else {
            quote!(|| #body)
        };
        let result = (*result != unit)
            .then(|| self.outer_type(result, Form::Owned))
            .into_iter();
        quote!(#docs pub fn #name(#params) #(-> #result)* { #enter(#work) })
    }

    /// Runs `compute` in memory that its result keeps.
    fn kept(&self, ty: &Type, compute: TokenStream) -> TokenStream {
        if let Shape::Packed(data) | Shape::Opaque(data) = self.shapes.of(ty) {
            let name = &self.public.0[&data].name;
            return quote!(#name::of(#compute));
        }
        let (program, handle) = (self.shapes.0, self.embed("Handle"));
        let description = program.layouts.describe(&program.types, ty);
        let inner = self.inner_type(ty, &quote!('static));
        let unpacked = self.unpack(&quote!(result), ty, Form::Owned);
        quote! {
            let description = #description;
            let result = #handle::<#inner>::new(description, #compute);
            let result = result.part();
            result.open(|result, lender| #unpacked)
        }
    }

    /// A value is borrowed unless it is `Copy`.
    fn parameters(&self, names: &[Ident], types: &[&Type]) -> (TokenStream, Vec<Place>) {
        let params = names.iter().zip(types).map(|(name, ty)| {
            let (is_copy, binder) = (self.shapes.is_copy(ty), pack::binder(&name.to_string(), ty));
            let ty = match is_copy {
                true => self.outer_type(ty, Form::Owned),
                false => self.reference_type(ty, Form::Owned),
            };
            (quote!(#binder: #ty), Place::named(name, !is_copy))
        });
        let (params, places): (Vec<_>, _) = params.unzip();
        (quote!(#(#params),*), places)
    }

    /// The path of a conversion, which is written later.
    fn helper(&self, verb: &'static str, ty: &Type, form: Form) -> TokenStream {
        let form = self.shapes.form_within(ty, form);
        let Helpers { wanted, namespace } = &mut *self.helpers.borrow_mut();
        let name = wanted.entry((verb, ty.clone(), form)).or_insert_with(|| {
            let adjective = match form {
                Form::Owned => "",
                Form::Borrowed => "borrowed",
                Form::Plain(_) => "plain",
            };
            namespace.take(&[snake(&format!("{verb} {adjective} {}", self.noun(ty)))])
        });
        self.sibling("convert", name)
    }

    fn noun(&self, ty: &Type) -> String {
        match ty {
            Type::Data(data) => self.emitter.names.data(*data).name.to_string(),
            Type::Vector(item) => format!("vector {}", self.noun(item)),
            _ => hint(self.shapes.0, ty),
        }
    }

    /// Every conversion that has been named, and those that they name in turn.
    fn wanted_helpers(&self) -> TokenStream {
        let mut functions = std::collections::BTreeMap::new();
        let nth = |index| {
            let helpers = self.helpers.borrow();
            let (helper, name) = helpers.wanted.get_index(index)?;
            Some((helper.clone(), name.clone()))
        };
        while let Some(((verb, ty, form), name)) = nth(functions.len()) {
            let function = match verb {
                "pack" => self.pack_function(&name, &ty, form),
                "write" => self.write_function(&name, &ty, form),
                _ => self.unpack_function(&name, &ty, form),
            };
            functions.insert(name.to_string(), function);
        }
        functions.into_values().collect()
    }
}

/// prettyplease leaves no line between methods.
fn spaced(item: &syn::Item) -> String {
    let text = format::item(item);
    match item {
        syn::Item::Impl(_) => text
            .replace("}\n    ///", "}\n\n    ///")
            .replace("}\n    pub(super) fn", "}\n\n    pub(super) fn")
            .replace(";\n    ///", ";\n\n    ///"),
        _ => text,
    }
}

//! From the values of the code behind the API to a caller's.

use super::pack::{binder, cases, cons};
use super::shape::{Form, KEY, Shape, VALUE, components, is_char};
use super::spell::{Speller, path};
use crate::backend::emit::types::{grouped, tuple};
use crate::backend::layout::{Link, Slot};
use crate::backend::local::Type;
use crate::ir::{ConId, DataId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// How to take a constructor apart: a pattern, the statements that reach its later fields, and all of them.
struct Opened {
    pattern: TokenStream,
    lets: TokenStream,
    fields: Vec<TokenStream>,
}

impl Speller<'_> {
    /// An expression for the caller's value, which may use `lender`. `value` is a variable or its part.
    pub fn unpack(&self, value: &TokenStream, ty: &Type, form: Form) -> TokenStream {
        match self.shapes.of(ty) {
            _ if self.shapes.is_identical(ty) => value.clone(),
            Shape::Integer => quote!(#value.to_big().into_owned()),
            Shape::Tuple(parts) => {
                let parts = components(parts).into_iter().enumerate();
                let unpacked = parts.map(|(index, ty)| {
                    let index = syn::Index::from(index);
                    self.unpack(&quote!(#value.#index), &ty, form)
                });
                tuple(unpacked.collect())
            }
            Shape::Vector(item) if self.shapes.is_identical(item) => {
                quote!(#value.iter().collect())
            }
            Shape::Packed(data) if form == Form::Borrowed => {
                let borrowed = self.declared(&self.public.0[&data].borrowed);
                quote!(#borrowed(lender.lend(#value)))
            }
            Shape::Packed(data) if self.shapes.is_boxed(data, form) => {
                let (twin, boxed) = (self.unpack_call(value, ty, form), self.prelude("Box"));
                quote!(#boxed::new(#twin))
            }
            Shape::Packed(_) if form != Form::Owned => self.unpack_call(value, ty, form),
            Shape::Packed(data) | Shape::Opaque(data) => {
                let owned = self.declared(&self.public.0[&data].name);
                quote!(#owned(lender.lend(#value).to_handle()))
            }
            _ => self.unpack_call(value, ty, form),
        }
    }

    fn unpack_call(&self, value: &TokenStream, ty: &Type, form: Form) -> TokenStream {
        let lender = self.shapes.needs_lender(ty, form).then(|| quote!(, lender));
        let unpack = self.helper("unpack", ty, form);
        quote!(#unpack(#value #lender))
    }

    /// The function that gives a caller a `ty` whose fields have this form.
    pub fn unpack_function(&self, name: &Ident, ty: &Type, form: Form) -> TokenStream {
        let (mut param, shape) = (quote!(value), self.shapes.of(ty));
        let collected = |item, fill: &dyn Fn(TokenStream) -> TokenStream| {
            let items = self.prelude(if is_char(item) { "String" } else { "Vec" });
            let fill = fill(self.unpack(&binder("item", item), item, form));
            quote!(let mut items = #items::new(); #fill items)
        };
        let body = match shape {
            Shape::Vector(item) => collected(
                item,
                &|item| quote!(for item in value.iter() { items.push(#item); }),
            ),
            Shape::List(data, item) => {
                let fields = vec![binder("item", item), quote!(tail)];
                let Opened { pattern, lets, .. } = self.open(cons(data), fields);
                param = quote!(mut value);
                collected(
                    item,
                    &|item| quote!(while let #pattern = value.view() { #lets items.push(#item); value = tail; }),
                )
            }
            Shape::Map(map, ..) => self.entries(map, form, false),
            Shape::Set(data, map, _) => {
                let set = self.inner_value(ConId { data, index: 0 }, &[quote!(value)]);
                let entries = self.entries(map, form, true);
                quote!(let #set = value; #entries)
            }
            Shape::Maybe(data, _)
            | Shape::Either(data, ..)
            | Shape::Flat(data)
            | Shape::Packed(data) => self.each_inner_case(data, form),
            _ => unreachable!("`unpack` needs no function for it"),
        };
        let result = match shape {
            Shape::Packed(_) => self.outer_type(ty, form.unboxed()),
            _ => self.outer_type(ty, form),
        };
        if !self.shapes.needs_lender(ty, form) {
            let inner = self.inner_type(ty, &quote!('_));
            return quote!(pub fn #name(#param: #inner) -> #result { #body });
        }
        let (inner, lender) = (self.inner_type(ty, &quote!('s)), self.embed("Lender"));
        let (named, a) = match form {
            Form::Borrowed => (Some(quote!(, 'a)), quote!('a)),
            _ => (None, quote!('_)),
        };
        quote!(pub fn #name<'s #named>(#param: #inner, lender: #lender<'s, #a>) -> #result { #body })
    }

    /// Collects the map `value`, or only its keys.
    fn entries(&self, map: DataId, form: Form, is_set: bool) -> TokenStream {
        let types = self.shapes.fields(cons(map));
        let (key, item) = (binder("key", types[KEY]), binder("item", types[VALUE]));
        let binders = vec![quote!(_), key, item, quote!(left), quote!(right)];
        let Opened {
            pattern,
            lets,
            fields,
        } = self.open(cons(map), binders);
        let (collection, wanted) = match is_set {
            true => (self.collection("BTreeSet"), KEY..VALUE),
            false => (self.collection("BTreeMap"), KEY..VALUE + 1),
        };
        let entry = wanted.map(|field| self.unpack(&fields[field], types[field], form));
        let vec = self.prelude("Vec");
        let some = self.prelude("Some");
        quote! {
            let (mut entries, mut due) = (#collection::new(), #vec::from([value]));
            while let #some(map) = due.pop() {
                if let #pattern = map.view() {
                    #lets
                    entries.insert(#(#entry),*);
                    due.extend([right, left]);
                }
            }
            entries
        }
    }

    /// Makes the caller's struct or enum, or the view, of the inner `value`.
    pub fn each_inner_case(&self, data: DataId, form: Form) -> TokenStream {
        let arms = self.shapes.constructors(data).map(|con| {
            let types = self.shapes.fields(con);
            let names = self.variables(con).into_iter().zip(&types);
            let binders = names.map(|(name, ty)| binder(&name.to_string(), ty));
            let Opened {
                pattern,
                lets,
                fields,
            } = self.open(con, binders.collect());
            let values = fields
                .iter()
                .zip(types)
                .map(|(field, ty)| self.unpack(field, ty, form));
            let value = self.outer_value(con, form, &Vec::from_iter(values));
            (pattern, quote!(#lets #value))
        });
        let view = self
            .shapes
            .0
            .layouts
            .is_packed(data)
            .then(|| quote!(.view()));
        cases(quote!(value #view), arms.collect())
    }

    fn open(&self, con: ConId, fields: Vec<TokenStream>) -> Opened {
        let (program, mut lets) = (self.shapes.0, TokenStream::new());
        if !program.layouts.is_packed(con.data) {
            let pattern = self.inner_value(con, &fields);
            return Opened {
                pattern,
                lets,
                fields,
            };
        }
        let inline = program.layouts.inline(con);
        let reader = |from: usize| match inline[from..] {
            [] => quote!(()),
            [last] => fields[last].clone(),
            _ => quote!(fields),
        };
        for (rank, pair) in inline.windows(2).enumerate() {
            let (field, rest) = (&fields[pair[0]], reader(rank + 1));
            let pass = match program.layouts.slot((con, pair[0])) {
                Slot::Inline(Link::Offset(_)) => quote!(skip),
                _ => quote!(leap),
            };
            lets.extend(quote!(let (#field, #rest) = (fields.peek(), fields.#pass());));
        }
        let names = &self.emitter.names;
        let view = self.inner(&program.types[con.data].origin, &names.data(con.data).view);
        let (variant, reader) = (path(view, names.constructor(con)), reader(0));
        let head = grouped(program.layouts.head(con, &fields));
        let pattern = quote!(#variant(#(#head,)* #reader));
        Opened {
            pattern,
            lets,
            fields,
        }
    }
}

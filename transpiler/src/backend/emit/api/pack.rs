//! From a caller's values to those of the code behind the API. A plain twin is written in place.

use super::shape::{Form, KEY, Shape, VALUE, components, is_char};
use super::spell::Speller;
use crate::backend::emit::names::ident;
use crate::backend::emit::types::{stored, tuple};
use crate::backend::layout::Slot;
use crate::backend::local::Type;
use crate::ir::{ConId, DataId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// An expression for a caller's value.
#[derive(Clone)]
pub struct Place {
    code: TokenStream,
    is_reference: bool,
}

impl Place {
    pub fn named(name: &Ident, is_reference: bool) -> Place {
        let code = quote!(#name);
        Place { code, is_reference }
    }

    fn component(&self, index: usize) -> Place {
        let (code, index) = (&self.code, syn::Index::from(index));
        Place {
            code: quote!(#code.#index),
            is_reference: false,
        }
    }

    fn copied(&self) -> TokenStream {
        let (code, star) = (&self.code, self.is_reference.then(|| quote!(*)));
        quote!(#star #code)
    }

    fn borrowed(&self) -> TokenStream {
        let (code, and) = (&self.code, (!self.is_reference).then(|| quote!(&)));
        quote!(#and #code)
    }
}

impl Speller<'_> {
    /// An expression for the inner value, which may use `heap`.
    pub fn pack(&self, place: &Place, ty: &Type, form: Form) -> TokenStream {
        let (code, borrowed) = (&place.code, place.borrowed());
        match self.shapes.of(ty) {
            _ if *ty == Type::unit() => quote!(()),
            _ if self.shapes.is_identical(ty) => place.copied(),
            Shape::Integer => {
                let integer = self.runtime("Integer");
                quote!(#integer::from_big(heap, #code.clone()))
            }
            Shape::Tuple(parts) => {
                let parts = components(parts).into_iter().enumerate();
                let packed = parts.map(|(index, ty)| self.pack(&place.component(index), &ty, form));
                tuple(packed.collect())
            }
            Shape::Vector(item) if self.shapes.is_identical(item) => {
                let from = ident(if is_char(item) {
                    "from_text"
                } else {
                    "from_slice"
                });
                let vector = self.runtime("Vector");
                quote!(#vector::#from(heap, #borrowed))
            }
            _ if self.is_handle(ty, form) => quote!(#code.0.part().import(heap)),
            _ if self.is_written(ty, form) => {
                let write = self.helper("write", ty, form);
                quote!(heap.build(|out| #write(#borrowed, out)))
            }
            _ => {
                let heap = self.shapes.needs_heap(ty).then(|| quote!(, heap));
                let pack = self.helper("pack", ty, form);
                quote!(#pack(#borrowed #heap))
            }
        }
    }

    fn is_handle(&self, ty: &Type, form: Form) -> bool {
        match self.shapes.of(ty) {
            Shape::Packed(_) => form == Form::Owned,
            shape => shape.is_handle(),
        }
    }

    /// Whether the value can be written from front to back.
    fn is_written(&self, ty: &Type, form: Form) -> bool {
        let layouts = &self.shapes.0.layouts;
        match self.shapes.of(ty) {
            Shape::List(data, _) => matches!(layouts.slot((cons(data), 1)), Slot::Inline(_)),
            Shape::Map(..) => false,
            _ => layouts.packed(ty).is_some() && !self.is_handle(ty, form),
        }
    }

    /// The function that gives the inner value of a `ty` whose fields have this form.
    pub fn pack_function(&self, name: &Ident, ty: &Type, form: Form) -> TokenStream {
        let body = match self.shapes.of(ty) {
            Shape::Vector(item) => {
                let (vector, item) = (self.runtime("Vector"), self.pack(&each(item), item, form));
                quote! {
                    let vector = #vector::alloc(heap, value.len());
                    for (index, item) in (0..).zip(value) {
                        let item = #item;
                        vector.set(heap, index, item);
                    }
                    vector
                }
            }
            Shape::List(data, item) => {
                let (nil, binder) = (self.inner_constructor(nil(data)), binder("item", item));
                let items = if is_char(item) { "chars" } else { "iter" };
                let (items, mut lets) = (ident(items), TokenStream::new());
                let head = self.ahead(&ident("item"), &each(item), item, form, &mut lets);
                let cons = self.construct(cons(data), &[head, quote!(list)]);
                quote! {
                    let mut list = #nil.value();
                    for #binder in value.#items().rev() { #lets list = #cons; }
                    list
                }
            }
            Shape::Map(data, _, value) => {
                let value = binder("value", value);
                self.balanced(data, quote!((key, #value)), form)
            }
            Shape::Set(data, map, _) => {
                let map = self.balanced(map, quote!(key), form);
                self.inner_value(ConId { data, index: 0 }, &[map])
            }
            _ => self.each_outer_case(ty, form, |con, fields| self.packed(con, fields, form)),
        };
        let (param, result) = (
            self.reference_type(ty, form),
            self.inner_type(ty, &quote!('r)),
        );
        if !self.shapes.needs_heap(ty) {
            return quote!(pub fn #name(value: #param) -> #result { #body });
        }
        let heap = self.runtime("Heap");
        if !self.shapes.0.layouts.has_pointers(ty) {
            return quote!(pub fn #name(value: #param, heap: &mut #heap<'_>) -> #result { #body });
        }
        quote!(pub fn #name<'r>(value: #param, heap: &mut #heap<'r>) -> #result { #body })
    }

    /// Builds a map from the entries of `value`, which come in order.
    fn balanced(&self, map: DataId, entry: TokenStream, form: Form) -> TokenStream {
        let (types, mut lets) = (self.shapes.fields(cons(map)), TokenStream::new());
        let [key, value] = [("key", KEY), ("value", VALUE)].map(|(name, field)| {
            let name = ident(name);
            self.ahead(
                &name,
                &Place::named(&name, true),
                types[field],
                form,
                &mut lets,
            )
        });
        let fields = [quote!(size), key, value, quote!(left), quote!(right)];
        let (tip, bin) = (
            self.inner_constructor(nil(map)),
            self.construct(cons(map), &fields),
        );
        let balanced = self.embed("balanced");
        quote!(#balanced(value.iter(), #tip.value(), |size, #entry, left, right| { #lets #bin }))
    }

    /// As [`Self::pack`], but what needs the heap is done first, in `lets`.
    pub fn ahead(
        &self,
        name: &Ident,
        place: &Place,
        ty: &Type,
        form: Form,
        lets: &mut TokenStream,
    ) -> TokenStream {
        let value = self.pack(place, ty, form);
        if !self.shapes.needs_heap(ty) {
            return value;
        }
        lets.extend(quote!(let #name = #value;));
        quote!(#name)
    }

    /// Statements that give the inner value of a constructor.
    pub fn packed(&self, con: ConId, fields: &[Place], form: Form) -> TokenStream {
        let (types, names) = (self.shapes.fields(con), self.variables(con));
        let mut lets = TokenStream::new();
        let values = (0..types.len()).map(|i| match self.shapes.0.layouts.is_packed(con.data) {
            true => self.ahead(&names[i], &fields[i], types[i], form, &mut lets),
            false => self.pack(&fields[i], types[i], form),
        });
        let value = self.construct(con, &Vec::from_iter(values));
        quote!(#lets #value)
    }

    /// A constructor of inner values, which it shares.
    fn construct(&self, con: ConId, fields: &[TokenStream]) -> TokenStream {
        let layouts = &self.shapes.0.layouts;
        if !layouts.is_packed(con.data) {
            return self.inner_value(con, fields);
        }
        let (path, head) = (
            self.inner_constructor(con),
            stored(layouts.head(con, fields)),
        );
        let inline = layouts.inline(con).into_iter().map(|field| &fields[field]);
        if layouts.is_leaf(con) {
            return quote!(heap.alloc(#path, #head));
        }
        quote!(heap.build(|out| out.write(#path, #head) #(.share(#inline))*))
    }

    /// The function that writes a `ty` whose fields have this form.
    pub fn write_function(&self, name: &Ident, ty: &Type, form: Form) -> TokenStream {
        let Type::Data(data) = *ty else {
            unreachable!("only data types are packed")
        };
        let mut is_changed = false;
        let body = match self.shapes.of(ty) {
            Shape::List(_, item) => {
                let (nil, binder) = (self.inner_constructor(nil(data)), binder("item", item));
                let chars = is_char(item).then(|| quote!(.chars()));
                let (lets, rest) = self.node(cons(data), &[each(item)], form, &mut is_changed);
                is_changed = true;
                quote!(for #binder in value #chars { #lets out = #rest; } out.write(#nil, ()))
            }
            _ => self.each_outer_case(ty, form, |con, fields| {
                let (lets, done) = self.node(con, fields, form, &mut is_changed);
                quote!(#lets #done)
            }),
        };
        let (param, inner) = (self.reference_type(ty, form), self.inner_data(data));
        let (out, done) = (self.runtime("Out"), self.runtime("Done"));
        let mutable = is_changed.then(|| quote!(mut));
        quote! {
            pub fn #name<'r, 'o>(value: #param, #mutable out: #out<'r, 'o, #inner>) -> #done<'r, 'o> {
                #body
            }
        }
    }

    /// Statements, then an expression, that write a node and as many of its fields as are given.
    fn node(
        &self,
        con: ConId,
        fields: &[Place],
        form: Form,
        steps_aside: &mut bool,
    ) -> (TokenStream, TokenStream) {
        let layouts = &self.shapes.0.layouts;
        let (types, names) = (self.shapes.fields(con), self.variables(con));
        let inline = layouts.inline(con);
        let mut lets = TokenStream::new();
        let mut values = Vec::new();
        for (index, place) in fields.iter().enumerate() {
            let (ty, name) = (types[index], &names[index]);
            values.push(if inline.contains(&index) && self.is_written(ty, form) {
                None
            } else if self.shapes.needs_heap(ty) {
                let value = self.pack(place, ty, form);
                lets.extend(quote!(let #name = out.aside(|heap| #value);));
                *steps_aside = true;
                Some(quote!(#name))
            } else {
                Some(self.pack(place, ty, form))
            });
        }
        let head = stored(layouts.head(con, &values).into_iter().flatten().collect());
        let path = self.inner_constructor(con);
        let mut writer = quote!(out.write(#path, #head));
        for &index in inline.iter().filter(|&&index| index < fields.len()) {
            if let Some(value) = &values[index] {
                writer = quote!(#writer.share(#value));
                continue;
            }
            let (write, field) = (
                self.helper("write", types[index], form),
                fields[index].borrowed(),
            );
            writer = if inline.last() == Some(&index) {
                quote!(#write(#field, #writer))
            } else {
                let letloc = self.runtime("letloc");
                lets.extend(quote!(#letloc!(loc); let (place, rest) = #writer.first(loc);));
                quote!(rest.after(#write(#field, place)))
            };
        }
        (lets, writer)
    }

    /// Takes `value`, a reference to a caller's struct or enum, apart.
    fn each_outer_case(
        &self,
        ty: &Type,
        form: Form,
        mut body: impl FnMut(ConId, &[Place]) -> TokenStream,
    ) -> TokenStream {
        let Type::Data(data) = *ty else {
            unreachable!("only data types have cases")
        };
        let arms = self.shapes.constructors(data).map(|con| {
            let names = self.variables(con);
            let binders = (names.iter().zip(self.shapes.fields(con)))
                .map(|(name, ty)| binder(&name.to_string(), ty));
            let fields = names.iter().map(|name| Place::named(name, true));
            let pattern = self.outer_value(con, form, &Vec::from_iter(binders));
            (pattern, body(con, &Vec::from_iter(fields)))
        });
        cases(quote!(value), arms.collect())
    }
}

pub fn cases(scrutinee: TokenStream, arms: Vec<(TokenStream, TokenStream)>) -> TokenStream {
    if let [(pattern, body)] = &arms[..] {
        return quote!(let #pattern = #scrutinee; #body);
    }
    let arms = arms
        .iter()
        .map(|(pattern, body)| quote!(#pattern => { #body }));
    quote!(match #scrutinee { #(#arms)* })
}

/// A pattern for a value, which is not used if it is `()`.
pub fn binder(name: &str, ty: &Type) -> TokenStream {
    let name = ident(name);
    if *ty == Type::unit() {
        quote!(())
    } else {
        quote!(#name)
    }
}

/// `item`, in a loop over a slice or over the characters of a string.
fn each(item: &Type) -> Place {
    Place::named(&ident("item"), !is_char(item))
}

/// The empty list or map.
fn nil(data: DataId) -> ConId {
    ConId { data, index: 0 }
}

/// The other constructor of a list or map.
pub fn cons(data: DataId) -> ConId {
    ConId { data, index: 1 }
}

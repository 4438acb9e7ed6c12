//! The types that the API declares: structs and enums, and handles with their views and twins.

use super::pack::Place;
use super::shape::{Form, Shape};
use super::spell::{PublicType, Speller, braced};
use crate::backend::emit::docs::docs;
use crate::backend::emit::names::{Namespace, ident, snake};
use crate::backend::local::Type;
use crate::ir::{ConId, DataId};
use proc_macro2::TokenStream;
use quote::quote;

/// What a handle has besides its constructors.
const METHODS: &[&str] = &[
    "as_ref", "clone", "eq", "fmt", "from", "into", "load", "ne", "of", "save", "view",
];

impl Speller<'_> {
    pub fn declarations(&self, data: DataId, docs: TokenStream) -> TokenStream {
        let name = &self.public.0[&data].name;
        match self.shapes.of_data(data) {
            Shape::Packed(_) => [
                self.handle(data, docs, self.constructors(data)),
                self.borrowed(data),
                self.conversions(data),
                self.comparisons(data),
            ]
            .into_iter()
            .collect(),
            Shape::Opaque(_) => {
                let (handle, text) = (self.handle(data, docs, quote!()), name.to_string());
                let body = quote!(f.debug_tuple(#text).finish_non_exhaustive());
                let debug = self.debug(quote!(#name), body);
                quote!(#handle #debug)
            }
            _ => self.definition(data, Form::Owned, docs, quote!(#name)),
        }
    }

    pub fn twin(&self, data: DataId) -> TokenStream {
        let name = &self.public.0[&data].name;
        let docs = docs(&[format!("A [`super::{name}`] as ordinary Rust data.")]);
        let form = self
            .shapes
            .form_within(&Type::Data(data), Form::Plain(None));
        self.definition(data, form, docs, quote!(#name))
    }

    /// A struct or enum with the Haskell type's constructors, and fields of this form.
    fn definition(
        &self,
        data: DataId,
        form: Form,
        doc: TokenStream,
        name: TokenStream,
    ) -> TokenStream {
        let (ty, public) = (Type::Data(data), &self.public.0[&data]);
        let is_hashed =
            form != Form::Borrowed && !self.shapes.reaches(&ty, |shape| shape.is_float());
        let derived = [
            ("Clone", true),
            ("Copy", self.shapes.is_copy(&ty)),
            ("Debug", true),
            ("PartialEq", self.is_comparable(data)),
            ("Eq", self.is_comparable(data) && is_hashed),
            ("Hash", self.is_comparable(data) && is_hashed),
        ];
        let derived = derived
            .iter()
            .filter(|(_, is_so)| *is_so)
            .map(|(name, _)| ident(name));
        let fields = |con: ConId, visibility: TokenStream| {
            let types = self
                .shapes
                .fields(con)
                .into_iter()
                .map(|ty| self.outer_type(ty, form));
            match self.labels(con) {
                Some(labels) => quote!({ #(#visibility #labels: #types),* }),
                None if types.len() == 0 => quote!(),
                None => quote!((#(#visibility #types),*)),
            }
        };
        let item = if let [_] = public.variants[..] {
            let con = ConId { data, index: 0 };
            let (fields, end) = (
                fields(con, quote!(pub)),
                self.labels(con).is_none().then(|| quote!(;)),
            );
            quote!(pub struct #name #fields #end)
        } else {
            let variants = self.shapes.constructors(data).map(|con| {
                let (docs, name) = (docs(self.comment(con)), &public.variants[con.index]);
                let fields = fields(con, quote!());
                quote!(#docs #name #fields)
            });
            quote!(pub enum #name { #(#variants),* })
        };
        quote!(#doc #[derive(#(#derived),*)] #item)
    }

    fn comment(&self, con: ConId) -> &[String] {
        &self.shapes.0.types[con.data].constructors[con.index].comment
    }

    /// Equal values of an opaque type may be laid out differently.
    fn is_comparable(&self, data: DataId) -> bool {
        !(self.shapes).reaches(&Type::Data(data), |shape| matches!(shape, Shape::Opaque(_)))
    }

    fn handle(&self, data: DataId, docs: TokenStream, methods: TokenStream) -> TokenStream {
        let (ty, name) = (Type::Data(data), &self.public.0[&data].name);
        let (handle, inner) = (self.embed("Handle"), self.inner_type(&ty, &quote!('static)));
        let description = self.shapes.0.layouts.describe(&self.shapes.0.types, &ty);
        let (result, as_ref) = (self.prelude("Result"), self.prelude("AsRef"));
        let (once, scope) = (self.prelude("FnOnce"), self.runtime("Scope"));
        let scoped = self.inner_type(&ty, &quote!('s));
        let allowance = methods
            .is_empty()
            .then(|| quote!(#[allow(dead_code, reason = "no export need give one")]));
        let path = self.foreign("std::path", "Path");
        let error = self.sibling("support", &ident("FileError"));
        quote! {
            #docs
            #[derive(Clone)]
            pub struct #name(pub(super) #handle<#inner>);

            impl #name {
                const DESCRIPTION: &str = #description;

                #methods

                #[doc = " Writes a packed file."]
                pub fn save(&self, path: impl #as_ref<#path>) -> #result<(), #error> {
                    self.0.part().save(path.as_ref(), Self::DESCRIPTION)
                }

                #[doc = " Maps a packed file, which must not change while the value is in use."]
                pub fn load(path: impl #as_ref<#path>) -> #result<Self, #error> {
                    #handle::load(path.as_ref(), Self::DESCRIPTION).map(Self)
                }

                #allowance
                pub(super) fn of(compute: impl for<'s> #once(&mut #scope<'s, 'static>) -> #scoped) -> Self {
                    Self(#handle::<#inner>::new(Self::DESCRIPTION, compute))
                }
            }
        }
    }

    fn constructors(&self, data: DataId) -> TokenStream {
        let PublicType {
            borrowed, variants, ..
        } = &self.public.0[&data];
        let mut namespace = Namespace::without(METHODS.iter().copied());
        let functions = self.shapes.constructors(data).map(|con| {
            let variant = variants[con.index].to_string();
            let name = namespace.take(&[if variants.len() == 1 {
                "new".to_owned()
            } else {
                snake(&variant)
            }]);
            let docs = match self.comment(con) {
                [] => docs(&[format!("The constructor `{variant}`.")]),
                comment => docs(comment),
            };
            let (params, places) = self.parameters(&self.variables(con), &self.shapes.fields(con));
            let body = braced(self.packed(con, &places, Form::Owned));
            let is_allocated = self.shapes.0.layouts.is_packed(data)
                || self
                    .shapes
                    .fields(con)
                    .iter()
                    .any(|ty| self.shapes.needs_heap(ty));
            let heap = if is_allocated {
                quote!(heap)
            } else {
                quote!(_)
            };
            quote! {
                #docs
                pub fn #name(#params) -> Self { Self::of(|#heap| #body) }
            }
        });
        let view = self.view_type(data, quote!('_));
        quote! {
            #(#functions)*

            #[doc = " The outermost constructor and its fields."]
            pub fn view(&self) -> #view { self.as_ref().view() }

            #[doc = " Borrows the value, as a view does its fields."]
            pub fn as_ref(&self) -> #borrowed<'_> { #borrowed(self.0.part()) }
        }
    }

    fn view_type(&self, data: DataId, lifetime: TokenStream) -> TokenStream {
        let view = &self.public.0[&data].view;
        let borrows = self
            .shapes
            .all_fields(data)
            .any(|ty| self.shapes.has_forms(ty));
        let lifetime = borrows.then(|| quote!(<#lifetime>));
        quote!(#view #lifetime)
    }

    fn borrowed(&self, data: DataId) -> TokenStream {
        let PublicType { name, borrowed, .. } = &self.public.0[&data];
        let (part, inner) = (
            self.embed("Part"),
            self.inner_type(&Type::Data(data), &quote!('static)),
        );
        let (view, cases) = (
            self.view_type(data, quote!('a)),
            braced(self.each_inner_case(data, Form::Borrowed)),
        );
        let doc = docs(&[format!("A node of a [`{name}`], to `match` on.")]);
        let definition = self.definition(data, Form::Borrowed, doc, view.clone());
        let doc = docs(&[format!("A borrowed [`{name}`], or a part of one.")]);
        quote! {
            #doc
            #[derive(Clone, Copy)]
            pub struct #borrowed<'a>(pub(super) #part<'a, #inner>);

            impl<'a> #borrowed<'a> {
                #[doc = " The outermost constructor and its fields."]
                pub fn view(self) -> #view {
                    let Self(part) = self;
                    part.open(|value, lender| #cases)
                }
            }

            #definition
        }
    }

    fn conversions(&self, data: DataId) -> TokenStream {
        let (ty, form) = (Type::Data(data), Form::Plain(None));
        let PublicType { name, borrowed, .. } = &self.public.0[&data];
        let (twin, from) = (self.outer_type(&ty, form), self.prelude("From"));
        let enter = self.embed("enter");
        let packed = self.pack(&Place::named(&ident("value"), true), &ty, form);
        let unpacked = self.unpack(&quote!(value), &ty, form);
        let lender = if self.shapes.needs_lender(&ty, form) {
            quote!(lender)
        } else {
            quote!(_)
        };
        quote! {
            impl #from<#borrowed<'_>> for #name {
                fn from(value: #borrowed<'_>) -> Self { Self(value.0.to_handle()) }
            }

            impl #from<&#twin> for #name {
                fn from(value: &#twin) -> Self {
                    #enter(|| Self::of(|heap| #packed))
                }
            }

            impl #from<#borrowed<'_>> for #twin {
                fn from(value: #borrowed<'_>) -> Self {
                    #enter(|| value.0.open(|value, #lender| #unpacked))
                }
            }

            impl #from<&#name> for #twin {
                fn from(value: &#name) -> Self { value.as_ref().into() }
            }
        }
    }

    fn comparisons(&self, data: DataId) -> TokenStream {
        let PublicType { name, borrowed, .. } = &self.public.0[&data];
        let (twin, debug) = (self.sibling("plain", name), self.embed("debug"));
        let mut items = self.debug(quote!(#name), quote!(#debug(f, || #twin::from(self))));
        items.extend(self.debug(
            quote!(#borrowed<'_>),
            quote!(#debug(f, || #twin::from(*self))),
        ));
        if self.is_comparable(data) {
            let (equal, enter) = (self.prelude("PartialEq"), self.embed("enter"));
            items.extend(quote! {
                impl #equal for #name {
                    fn eq(&self, other: &Self) -> bool { self.as_ref() == other.as_ref() }
                }

                impl #equal for #borrowed<'_> {
                    fn eq(&self, other: &Self) -> bool { #enter(|| self.view() == other.view()) }
                }
            });
        }
        items
    }

    fn debug(&self, ty: TokenStream, body: TokenStream) -> TokenStream {
        let fmt = self.foreign("std", "fmt");
        quote! {
            impl #fmt::Debug for #ty {
                fn fmt(&self, f: &mut #fmt::Formatter<'_>) -> #fmt::Result { #body }
            }
        }
    }
}

//! Data declarations, as uses of the runtime's `packed!` and `plain!`.

use super::docs::docs;
use super::types::{LONGEST_TUPLE, Region, grouped};
use super::{Emitter, mention};
use crate::backend::layout::{Link, Slot};
use crate::backend::local::Type;
use crate::ir::{ConId, DataId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::BTreeSet;

impl Emitter<'_> {
    pub fn declaration(&self, data: DataId, mentions: &mut BTreeSet<String>) -> TokenStream {
        let (declaration, layout, names) = (
            &self.program.types[data],
            &self.program.layouts[data],
            self.names.data(data),
        );
        let (docs, name, view) = (docs(&declaration.origin.comment), &names.name, &names.view);
        let constructors = (0..declaration.constructors.len()).map(|index| ConId { data, index });
        let mut variants: Vec<TokenStream> = constructors
            .map(|con| self.variant(con, mentions))
            .collect();
        if self.program.layouts.is_packed(data) {
            mentions.insert("packed!".to_owned());
            let shared = layout.shared.map(|_| quote!(+ shared));
            return quote!(packed! { #docs pub enum #name<'r>: #view #shared { #(#variants,)* } });
        }
        mentions.insert("plain!".to_owned());
        let lifetime = layout.has_pointers.then(|| quote!(<'r>));
        if self.program.layouts.is_struct(&self.program.types, data) {
            let fields = self.head_fields(ConId { data, index: 0 }, mentions);
            return quote!(plain! { #docs pub struct #name #lifetime { #(#fields,)* } });
        }
        if variants.is_empty() {
            variants.push(quote!(Never));
        }
        quote!(plain! { #docs pub enum #name #lifetime { #(#variants,)* } })
    }

    fn variant(&self, con: ConId, mentions: &mut BTreeSet<String>) -> TokenStream {
        let docs = docs(&self.program.types[con.data].constructors[con.index].comment);
        let (name, head) = (self.names.constructor(con), self.head_fields(con, mentions));
        if !self.program.layouts.is_packed(con.data) && head.is_empty() {
            return quote!(#docs #name);
        }
        let inline = self
            .inline_fields(con)
            .inspect(|inline| mention(inline.clone(), mentions))
            .into_iter();
        quote!(#docs #name(#(#head),*) #(=> #inline)*)
    }

    fn head_fields(&self, con: ConId, mentions: &mut BTreeSet<String>) -> Vec<TokenStream> {
        let fields = self.program.layouts.head(
            con,
            &self.program.types[con.data].constructors[con.index].fields,
        );
        let mut types: Vec<TokenStream> = fields
            .iter()
            .map(|field| self.ty(&field.ty, Region::Named))
            .collect();
        let mut names = self
            .program
            .layouts
            .head(con, &self.names.data(con.data).fields[con.index]);
        mention(quote!(#(#types)*), mentions);
        if self.program.layouts.is_packed(con.data) && types.len() > LONGEST_TUPLE {
            types = grouped(types);
            names = (1..=types.len())
                .map(|number| format_ident!("group{number}"))
                .collect();
        }
        names
            .iter()
            .zip(types)
            .map(|(name, ty)| quote!(#name: #ty))
            .collect()
    }

    fn inline_fields(&self, con: ConId) -> Option<TokenStream> {
        let fields = &self.program.types[con.data].constructors[con.index].fields;
        self.program
            .layouts
            .slots(con)
            .iter()
            .zip(fields)
            .rev()
            .fold(None, |rest, (slot, field)| {
                let (Slot::Inline(link), Type::Data(data)) = (slot, &field.ty) else {
                    return rest;
                };
                let name = &self.names.data(*data).name;
                Some(match (rest, link) {
                    (None, _) => quote!(#name),
                    (Some(rest), Link::Dense) => quote!(Dense<#name, #rest>),
                    (Some(rest), Link::Indexed(_)) => quote!(Indexed<#name, #rest>),
                    (Some(rest), Link::Offset(_)) => quote!(Offset<#name, #rest>),
                })
            })
    }
}

//! Types, and the tuples that carry several values at once.

use super::Emitter;
use super::names::ident;
use crate::backend::local::Type;
use crate::ir::Scalar;
use proc_macro2::TokenStream;
use quote::quote;

/// The runtime stores tuples of up to this many components, so longer ones nest.
pub const LONGEST_TUPLE: usize = 12;

/// How a type names the region that it points into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    Named,
    Anonymous,
    Static,
    /// Left to inference.
    Elided,
}

impl Region {
    pub fn lifetime(self) -> Option<TokenStream> {
        match self {
            Region::Named => Some(quote!('r)),
            Region::Anonymous => Some(quote!('_)),
            Region::Static => Some(quote!('static)),
            Region::Elided => None,
        }
    }
}

impl Emitter<'_> {
    pub fn ty(&self, ty: &Type, region: Region) -> TokenStream {
        let lifetime = region.lifetime().into_iter();
        match ty {
            Type::Scalar(scalar) => scalar_type(*scalar),
            Type::Integer => quote!(Integer #(<#lifetime>)*),
            Type::Tuple(parts) => stored(parts.iter().map(|part| self.ty(part, region)).collect()),
            Type::Vector(element) => {
                let element = self.ty(element, region);
                quote!(Vector<#(#lifetime,)* #element>)
            }
            Type::Data(data) => {
                let name = &self.names.data(*data).name;
                if self.program.layouts.is_packed(*data) {
                    quote!(Ref<#(#lifetime,)* #name>)
                } else if self.program.layouts.has_pointers(ty) {
                    quote!(#name #(<#lifetime>)*)
                } else {
                    quote!(#name)
                }
            }
        }
    }
}

pub fn scalar_type(scalar: Scalar) -> TokenStream {
    let name = ident(&format!("{scalar:?}").to_lowercase());
    quote!(#name)
}

/// No items, one, or a tuple of them: types, patterns and expressions alike.
pub fn tuple(items: Vec<TokenStream>) -> TokenStream {
    match &items[..] {
        [only] => only.clone(),
        _ => quote!((#(#items),*)),
    }
}

/// As [`tuple`], nested so that the runtime can store it.
pub fn stored(items: Vec<TokenStream>) -> TokenStream {
    tuple(grouped(items))
}

/// At most [`LONGEST_TUPLE`] items, which are tuples of the given ones if need be.
pub fn grouped(mut items: Vec<TokenStream>) -> Vec<TokenStream> {
    while items.len() > LONGEST_TUPLE {
        items = items
            .chunks(LONGEST_TUPLE)
            .map(|chunk| tuple(chunk.to_vec()))
            .collect();
    }
    items
}

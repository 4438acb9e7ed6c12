//! Rewrites the emitter's uniform Rust into the forms that a person would write, and that clippy asks for.
//!
//! The emitter leaves two marks for these passes, which remove them: `#[temporary]` on a `let` that
//! the author did not name and that is used once, and `#[partial]` on an ordering of floats.

mod assignments;
mod bindings;
mod branches;
mod conditions;
mod guards;
mod lints;
mod shadowing;
mod simplify;
mod syntax;
mod temporaries;

use proc_macro2::Ident;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use syn::visit_mut::VisitMut;
use syn::{Attribute, ItemFn, parse_quote};

pub use lints::FLOAT_CONSTANTS;

/// `allowed` are the lints that only the function's types could foretell. `numbered` gives the
/// plain name of each variable that has a number only to keep it apart.
pub fn tidy(
    function: &mut ItemFn,
    mut allowed: BTreeSet<&'static str>,
    numbered: &FxHashMap<Ident, Ident>,
) {
    bindings::mend(function);
    simplify::simplify(function);
    guards::flatten(function);
    conditions::normalise(function);
    bindings::mend(function);
    assignments::separate(function);
    shadowing::reuse_names(function, numbered);
    lints::foretell(function, &mut allowed);
    Unmark.visit_block_mut(&mut function.block);
    if !allowed.is_empty() {
        let path = |lint: &str| syn::parse_str::<syn::Path>(lint).expect("a lint has a path");
        let lints = allowed.into_iter().map(path);
        function.attrs.push(parse_quote!(#[allow(#(#lints),*)]));
    }
}

struct Unmark;

impl VisitMut for Unmark {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        attributes.clear();
    }
}

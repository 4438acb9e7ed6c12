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
mod simplify;
mod syntax;
mod temporaries;

use std::collections::BTreeSet;
use syn::visit_mut::VisitMut;
use syn::{Attribute, ItemFn, parse_quote};

pub use lints::FLOAT_CONSTANTS;

/// `allowed` are the lints that only the function's types could foretell.
pub fn tidy(function: &mut ItemFn, mut allowed: BTreeSet<&'static str>) {
    bindings::mend(function);
    simplify::simplify(function);
    guards::flatten(function);
    conditions::normalise(function);
    bindings::mend(function);
    assignments::separate(function);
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

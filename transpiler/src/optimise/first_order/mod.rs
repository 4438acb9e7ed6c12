//! The last steps, which give the program the shape that ANF promises.

mod defunctionalise;
mod last_fields;
mod outline;
mod parameters;
mod tail_cycles;
mod to_anf;

pub use defunctionalise::defunctionalise;
pub use last_fields::expose_last_fields;
pub use outline::outline_tasks;
pub use parameters::drop_unused_parameters;
pub use tail_cycles::merge_tail_cycles;
pub use to_anf::to_anf;

use super::lifted::Type;
use crate::ir::{Constructor, Field, Local};

/// A constructor that holds the values of these variables, named after a function.
fn constructor<'a>(
    words: &[&str],
    held: impl Iterator<Item = &'a Local<Type>>,
) -> Constructor<Type> {
    use heck::ToUpperCamelCase;
    let name = words.join("_").to_upper_camel_case();
    let is_usable = name.starts_with(|first: char| first.is_ascii_alphabetic());
    let field = |local: &Local<Type>| Field {
        name: None,
        ty: local.ty.clone(),
    };
    Constructor {
        name: if is_usable {
            name
        } else {
            format!("Operator{name}")
        },
        comment: Vec::new(),
        fields: held.map(field).collect(),
    }
}

/// Numbers the constructors that would otherwise share a name.
fn tell_apart(constructors: &mut [Constructor<Type>]) {
    let mut taken = rustc_hash::FxHashSet::default();
    let mut counts = rustc_hash::FxHashMap::default();
    for constructor in constructors {
        let base = constructor.name.clone();
        while !taken.insert(constructor.name.clone()) {
            let count = counts.entry(base.clone()).or_insert(1);
            *count += 1;
            constructor.name = format!("{base}{count}");
        }
    }
}

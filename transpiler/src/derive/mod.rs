//! Writes the methods of derived instances, as syntax that is then checked like any other.
//! Each method is linear in the size of the type's declaration.

mod build;
mod compare;
mod container;
mod enumerate;
mod index;
mod text;

use crate::diagnostic::Diagnostic;
use crate::ir::Span;
use crate::syntax::ast::{Data, Decl, Fixity, Ident};
use crate::typed::DataType;
use build::Builder;

/// Whether a class of the library can be derived.
pub(crate) fn is_stock(class: &str) -> bool {
    deriver(class).is_some()
}

/// The bindings of an instance. `span` is where the class is named, and all the code lies there.
pub(crate) fn methods(
    class: &str,
    data: &Data,
    resolved: &DataType,
    fixity: &dyn Fn(&Ident) -> Fixity,
    span: Span,
) -> Result<Vec<Decl>, Diagnostic> {
    let derived = deriver(class).ok_or(Obstacle::NotStock).and_then(|derive| {
        derive(&Builder {
            data,
            resolved,
            fixity,
            span,
        })
    });
    derived.map_err(|obstacle| obstacle.explain(class, data, span))
}

type Derived = Result<Vec<Decl>, Obstacle>;

fn deriver(class: &str) -> Option<fn(&Builder) -> Derived> {
    Some(match class {
        "Eq" => compare::eq,
        "Ord" => compare::ord,
        "Show" => text::show,
        "Read" => text::read,
        "Enum" => enumerate::enumeration,
        "Bounded" => enumerate::bounded,
        "Ix" => index::ix,
        "Functor" => container::functor,
        "Foldable" => container::foldable,
        "Traversable" => container::traversable,
        // Values are always fully evaluated, and nothing inspects a generic representation.
        "Generic" | "NFData" => |_| Ok(Vec::new()),
        _ => return None,
    })
}

/// Why an instance cannot be derived.
enum Obstacle {
    NotStock,
    NotEnumeration,
    NotEnumerationOrProduct,
    NoParameter,
    /// The last parameter occurs here, where it cannot be reached.
    Misplaced(Span),
}

impl Obstacle {
    fn explain(self, class: &str, data: &Data, span: Span) -> Diagnostic {
        let error = Diagnostic::error(
            span,
            format!("cannot derive `{class}` for `{}`", data.name.text),
        );
        match self {
            Obstacle::NotStock => error
                .label("this class is not derivable")
                .help("write the instance out"),
            Obstacle::NotEnumeration => {
                error.label("it needs constructors that all have no fields")
            }
            Obstacle::NotEnumerationOrProduct => error
                .label("it needs a single constructor, or constructors that all have no fields"),
            Obstacle::NoParameter => error.label("it needs a type with a parameter"),
            Obstacle::Misplaced(place) => {
                error.also(place, "the last type parameter cannot be reached in here")
            }
        }
    }
}

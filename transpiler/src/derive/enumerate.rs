//! `Enum` and `Bounded`.

use super::{Builder, Derived, Obstacle};
use crate::syntax::ast::{Constructor, Decl, Expr, Literal, PatternKind};

pub(super) fn enumeration(b: &Builder) -> Derived {
    let (first, last) = ends(b).ok_or(Obstacle::NotEnumeration)?;
    let (first, last) = (|| b.construct(first, []), || b.construct(last, []));
    let position = |name| b.call("fromEnum", [b.var(name)]);
    let limit = b.if_else(
        b.call("<=", [position("a"), position("b")]),
        last(),
        first(),
    );
    Ok(vec![
        b.function("fromEnum", &["a"], b.position("a")),
        b.function("toEnum", &["n"], by_number(b)),
        step(b, "succ", |index| Some(index + 1)),
        step(b, "pred", |index| index.checked_sub(1)),
        b.function(
            "enumFrom",
            &["a"],
            b.call("enumFromTo", [b.var("a"), last()]),
        ),
        b.function(
            "enumFromThen",
            &["a", "b"],
            b.call("enumFromThenTo", [b.var("a"), b.var("b"), limit]),
        ),
    ])
}

pub(super) fn bounded(b: &Builder) -> Derived {
    let (first, last) = match b.data.constructors.as_slice() {
        [only] => (only, only),
        _ => ends(b).ok_or(Obstacle::NotEnumerationOrProduct)?,
    };
    let bound = |method, constructor: &Constructor| {
        b.function(
            method,
            &[],
            b.construct(
                constructor,
                constructor.fields.iter().map(|_| b.call(method, [])),
            ),
        )
    };
    Ok(vec![bound("minBound", first), bound("maxBound", last)])
}

/// The first and last constructors of an enumeration.
fn ends<'a>(b: &Builder<'a>) -> Option<(&'a Constructor, &'a Constructor)> {
    b.data
        .constructors
        .first()
        .zip(b.data.constructors.last())
        .filter(|_| b.is_enumeration())
}

fn by_number(b: &Builder) -> Expr {
    let arms = b
        .data
        .constructors
        .iter()
        .enumerate()
        .map(|(index, constructor)| {
            (
                b.pattern(PatternKind::Literal(Literal::Integer(index.into()))),
                b.construct(constructor, []),
            )
        });
    b.case(
        b.var("n"),
        arms.chain([(b.wildcard(), bad_argument(b, "toEnum"))]),
    )
}

fn step(b: &Builder, method: &str, neighbour: impl Fn(usize) -> Option<usize>) -> Decl {
    let arm = |index, _: &Constructor| match neighbour(index)
        .and_then(|index| b.data.constructors.get(index))
    {
        Some(constructor) => b.construct(constructor, []),
        None => bad_argument(b, method),
    };
    b.function(method, &["a"], b.each_constructor("a", arm))
}

fn bad_argument(b: &Builder, method: &str) -> Expr {
    b.fail(&format!(
        "Prelude.Enum.{}.{method}: bad argument",
        b.data.name.text
    ))
}

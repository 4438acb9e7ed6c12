//! `Ix`. An enumeration is indexed by position, and a product like the tuple of its fields.

use super::{Builder, Derived, Obstacle};
use crate::syntax::ast::{Constructor, Decl, Expr, ExprKind, PatternKind, Statement};

pub(super) fn ix(b: &Builder) -> Derived {
    match b.data.constructors.as_slice() {
        _ if b.is_enumeration() => Ok(enumeration(b)),
        [only] => Ok(product(b, only)),
        _ => Err(Obstacle::NotEnumerationOrProduct),
    }
}

fn enumeration(b: &Builder) -> Vec<Decl> {
    let by_position = |method| b.call(method, [pair(b, b.tag("low"), b.tag("high")), b.tag("a")]);
    let all = b
        .data
        .constructors
        .iter()
        .map(|constructor| b.construct(constructor, []));
    let steps = vec![
        Statement::Bind(b.bind("a"), b.expr(ExprKind::List(all.collect()))),
        Statement::Expr(by_position("inRange")),
    ];
    let range = b.expr(ExprKind::Comprehension(Box::new(b.var("a")), steps));
    methods(
        b,
        [range, by_position("index"), by_position("inRange")].map(|body| b.with_tag(body)),
    )
}

fn product(b: &Builder, only: &Constructor) -> Vec<Decl> {
    let bounds = b
        .fields(only, "low")
        .into_iter()
        .zip(b.fields(only, "high"));
    let bounds = bounds.map(|(low, high)| pair(b, low, high));
    let fields: Vec<(Expr, String)> = bounds
        .zip(super::build::field_names(only.fields.len(), "a"))
        .collect();
    let steps = fields
        .iter()
        .map(|(bounds, name)| Statement::Bind(b.bind(name), b.call("range", [bounds.clone()])));
    let range = b.expr(ExprKind::Comprehension(
        Box::new(b.construct(only, b.fields(only, "a"))),
        steps.collect(),
    ));
    let index = fields.iter().fold(b.int(0), |outer, (bounds, name)| {
        let rows = b.call("*", [outer, b.call("rangeSize", [bounds.clone()])]);
        b.call("+", [rows, b.call("index", [bounds.clone(), b.var(name)])])
    });
    let inside = fields
        .iter()
        .rfold(b.call("True", []), |rest, (bounds, name)| {
            b.if_else(
                b.call("inRange", [bounds.clone(), b.var(name)]),
                rest,
                b.call("False", []),
            )
        });
    let unpacked = |body, name| b.case(b.var(name), [(b.unpack(only, name), body)]);
    let bodies = [range, unpacked(index, "a"), unpacked(inside, "a")];
    methods(
        b,
        bodies.map(|body| unpacked(unpacked(body, "high"), "low")),
    )
}

/// The bodies see the bounds as `low` and `high`, and the value that is sought as `a`.
fn methods(b: &Builder, [range, index, inside]: [Expr; 3]) -> Vec<Decl> {
    let method = |name, params, body| {
        let bounds = b.pattern(PatternKind::Tuple(vec![b.bind("low"), b.bind("high")]));
        b.function(name, params, b.case(b.var("bounds"), [(bounds, body)]))
    };
    vec![
        method("range", &["bounds"], range),
        method("index", &["bounds", "a"], index),
        method("inRange", &["bounds", "a"], inside),
    ]
}

fn pair(b: &Builder, first: Expr, second: Expr) -> Expr {
    b.expr(ExprKind::Tuple(vec![first, second]))
}

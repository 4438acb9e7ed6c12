//! `Eq` and `Ord`. The last field is compared in tail position, so a list's spine is a loop.

use super::{Builder, Derived};
use crate::syntax::ast::{Constructor, Decl, Expr, Name, PatternKind};

pub(super) fn eq(b: &Builder) -> Derived {
    if b.is_enumeration() {
        return Ok(vec![by_position(b, "==")]);
    }
    let body = b.each_constructor("a", |_, constructor| {
        let equal = pairwise(b, constructor, "==")
            .rev()
            .reduce(|rest, test| b.if_else(test, rest, b.call("False", [])));
        if_same(
            b,
            constructor,
            equal.unwrap_or_else(|| b.call("True", [])),
            b.call("False", []),
        )
    });
    Ok(vec![b.function("==", &["a", "b"], body)])
}

pub(super) fn ord(b: &Builder) -> Derived {
    if b.is_enumeration() {
        return Ok(["compare", "<", "<=", ">", ">="]
            .map(|method| by_position(b, method))
            .into());
    }
    let count = b.data.constructors.len();
    let body = b.each_constructor("a", |index, constructor| {
        let order = pairwise(b, constructor, "compare")
            .rev()
            .reduce(|rest, order| {
                let tie = b.pattern(PatternKind::Con(Name::wired("EQ", b.span), Vec::new()));
                b.case(order, [(tie, rest), (b.bind("order"), b.var("order"))])
            });
        let different = match index {
            0 => b.call("LT", []),
            _ if index + 1 == count => b.call("GT", []),
            _ => b.call("compare", [b.int(index), b.tag("b")]),
        };
        if_same(
            b,
            constructor,
            order.unwrap_or_else(|| b.call("EQ", [])),
            different,
        )
    });
    Ok(vec![b.function(
        "compare",
        &["a", "b"],
        if count > 2 { b.with_tag(body) } else { body },
    )])
}

fn by_position(b: &Builder, method: &str) -> Decl {
    b.function(
        method,
        &["a", "b"],
        b.with_tag(b.call(method, [b.tag("a"), b.tag("b")])),
    )
}

fn pairwise(
    b: &Builder,
    constructor: &Constructor,
    method: &str,
) -> impl DoubleEndedIterator<Item = Expr> {
    let pairs = b
        .fields(constructor, "a")
        .into_iter()
        .zip(b.fields(constructor, "b"));
    pairs.map(move |(left, right)| b.call(method, [left, right]))
}

/// Tests whether the second operand has the constructor of the first.
fn if_same(b: &Builder, constructor: &Constructor, same: Expr, different: Expr) -> Expr {
    let others = (b.data.constructors.len() > 1).then(|| (b.wildcard(), different));
    b.case(
        b.var("b"),
        [(b.unpack(constructor, "b"), same)]
            .into_iter()
            .chain(others),
    )
}

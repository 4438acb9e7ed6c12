//! `Functor`, `Foldable` and `Traversable`, which visit the values of the last type parameter.

use super::build::field_names;
use super::{Builder, Derived, Obstacle};
use crate::syntax::ast::{Constructor, Expr, ExprKind, PatternKind};
use crate::typed::{Head, Type, TypeVar};

/// Where a type holds the parameter.
enum Shape {
    Absent,
    Parameter,
    /// In the elements of another container.
    Within(Box<Shape>),
    Tuple(Vec<Shape>),
    /// In a function's argument and result, which only `Functor` can reach.
    Function(Box<[Shape; 2]>),
}

/// A field or a tuple's component: the variable that holds it, and its shape.
type Slot<'a> = (String, &'a Shape);

pub(super) fn functor(b: &Builder) -> Derived {
    let shapes = shapes(b, true)?;
    let body = each(b, &shapes, |constructor, slots| {
        b.construct(constructor, slots.iter().map(|slot| map(b, slot)))
    });
    Ok(vec![b.function("fmap", &["f", "a"], body)])
}

pub(super) fn foldable(b: &Builder) -> Derived {
    let shapes = shapes(b, false)?;
    let fold = |direction| {
        each(b, &shapes, |_, slots| {
            fold_all(b, direction, slots, b.var("z"))
        })
    };
    Ok(vec![
        b.function("foldr", &["f", "z", "a"], fold(Direction::Right)),
        b.function("foldl'", &["f", "z", "a"], fold(Direction::Left)),
        b.function(
            "foldMap",
            &["f", "a"],
            each(b, &shapes, |_, slots| combine_all(b, slots)),
        ),
        b.function(
            "anyElement",
            &["f", "a"],
            each(b, &shapes, |_, slots| search_all(b, slots)),
        ),
    ])
}

pub(super) fn traversable(b: &Builder) -> Derived {
    let shapes = shapes(b, false)?;
    let body = each(b, &shapes, |constructor, slots| {
        traverse_all(
            b,
            slots,
            b.construct(constructor, b.fields(constructor, "a")),
        )
    });
    Ok(vec![b.function("traverse", &["f", "a"], body)])
}

fn map(b: &Builder, (name, shape): &Slot) -> Expr {
    match shape {
        Shape::Absent => b.var(name),
        Shape::Parameter => b.apply(b.var("f"), [b.var(name)]),
        Shape::Within(inner) => b.call("fmap", [visitor(b, inner, map), b.var(name)]),
        Shape::Function(shapes) => {
            let (argument, result) = (format!("{name}_in"), format!("{name}_out"));
            let call = b.apply(b.var(name), [map(b, &(argument.clone(), &shapes[0]))]);
            let mapped = map(b, &(result.clone(), &shapes[1]));
            b.lambda(&[&argument], b.case(call, [(b.bind(&result), mapped)]))
        }
        Shape::Tuple(shapes) => split(b, name, shapes, |slots| {
            b.expr(ExprKind::Tuple(
                slots.iter().map(|slot| map(b, slot)).collect(),
            ))
        }),
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Left,
    Right,
}

fn fold_all(b: &Builder, direction: Direction, slots: &[Slot], seed: Expr) -> Expr {
    let step = |seed, slot| fold(b, direction, slot, seed);
    match direction {
        Direction::Left => slots.iter().fold(seed, step),
        Direction::Right => slots.iter().rfold(seed, step),
    }
}

fn fold(b: &Builder, direction: Direction, (name, shape): &Slot, seed: Expr) -> Expr {
    match (shape, direction) {
        (Shape::Absent | Shape::Function(_), _) => seed,
        (Shape::Parameter, Direction::Left) => b.apply(b.var("f"), [seed, b.var(name)]),
        (Shape::Parameter, Direction::Right) => b.apply(b.var("f"), [b.var(name), seed]),
        (Shape::Tuple(shapes), _) => {
            split(b, name, shapes, |slots| fold_all(b, direction, slots, seed))
        }
        (Shape::Within(inner), _) => {
            let (method, params) = match direction {
                Direction::Left => ("foldl'", ["z", "x"]),
                Direction::Right => ("foldr", ["x", "z"]),
            };
            let step = match **inner {
                Shape::Parameter => b.var("f"),
                _ => b.lambda(
                    &params,
                    fold(b, direction, &("x".to_owned(), inner), b.var("z")),
                ),
            };
            b.call(method, [step, seed, b.var(name)])
        }
    }
}

fn combine_all(b: &Builder, slots: &[Slot]) -> Expr {
    let parts = present(slots).map(|slot| combine(b, slot));
    parts
        .rev()
        .reduce(|rest, part| b.call("<>", [part, rest]))
        .unwrap_or_else(|| b.call("mempty", []))
}

fn combine(b: &Builder, (name, shape): &Slot) -> Expr {
    match shape {
        Shape::Within(inner) => b.call("foldMap", [visitor(b, inner, combine), b.var(name)]),
        Shape::Tuple(shapes) => split(b, name, shapes, |slots| combine_all(b, slots)),
        _ => b.apply(b.var("f"), [b.var(name)]),
    }
}

fn search_all(b: &Builder, slots: &[Slot]) -> Expr {
    let tests = present(slots).map(|slot| search(b, slot));
    tests
        .rev()
        .reduce(|rest, test| b.if_else(test, b.call("True", []), rest))
        .unwrap_or_else(|| b.call("False", []))
}

fn search(b: &Builder, (name, shape): &Slot) -> Expr {
    match shape {
        Shape::Within(inner) => b.call("anyElement", [visitor(b, inner, search), b.var(name)]),
        Shape::Tuple(shapes) => split(b, name, shapes, |slots| search_all(b, slots)),
        _ => b.apply(b.var("f"), [b.var(name)]),
    }
}

/// `rebuilt` mentions the slots' variables, which a lambda rebinds to the results of the visits.
fn traverse_all(b: &Builder, slots: &[Slot], rebuilt: Expr) -> Expr {
    let names: Vec<&str> = present(slots).map(|(name, _)| name.as_str()).collect();
    let mut actions = present(slots).map(|slot| traverse(b, slot));
    let start = match (actions.next(), actions.next()) {
        (None, _) => b.call("pure", [rebuilt]),
        (Some(only), None) => b.call("fmap", [b.lambda(&names, rebuilt), only]),
        (Some(first), Some(second)) => b.call("liftA2", [b.lambda(&names, rebuilt), first, second]),
    };
    actions.fold(start, |earlier, action| b.call("<*>", [earlier, action]))
}

fn traverse(b: &Builder, (name, shape): &Slot) -> Expr {
    match shape {
        Shape::Within(inner) => b.call("traverse", [visitor(b, inner, traverse), b.var(name)]),
        Shape::Tuple(shapes) => split(b, name, shapes, |slots| {
            traverse_all(
                b,
                slots,
                b.expr(ExprKind::Tuple(
                    slots.iter().map(|(name, _)| b.var(name)).collect(),
                )),
            )
        }),
        _ => b.apply(b.var("f"), [b.var(name)]),
    }
}

/// The function that visits one element. It is `f` itself where it can be, so that a recursive
/// call passes on the function that it was given.
fn visitor(b: &Builder, shape: &Shape, visit: fn(&Builder, &Slot) -> Expr) -> Expr {
    match shape {
        Shape::Parameter => b.var("f"),
        _ => b.lambda(&["x"], visit(b, &("x".to_owned(), shape))),
    }
}

fn each(b: &Builder, shapes: &[Vec<Shape>], arm: impl Fn(&Constructor, &[Slot]) -> Expr) -> Expr {
    b.each_constructor("a", |index, constructor| {
        arm(constructor, &slots("a", &shapes[index]))
    })
}

fn split(b: &Builder, name: &str, shapes: &[Shape], body: impl FnOnce(&[Slot]) -> Expr) -> Expr {
    let slots = slots(&format!("{name}_"), shapes);
    let tuple = b.pattern(PatternKind::Tuple(
        slots.iter().map(|(name, _)| b.bind(name)).collect(),
    ));
    b.case(b.var(name), [(tuple, body(&slots))])
}

fn slots<'a>(prefix: &str, shapes: &'a [Shape]) -> Vec<Slot<'a>> {
    field_names(shapes.len(), prefix).zip(shapes).collect()
}

fn present<'a, 'b>(slots: &'a [Slot<'b>]) -> impl DoubleEndedIterator<Item = &'a Slot<'b>> {
    slots
        .iter()
        .filter(|(_, shape)| !matches!(shape, Shape::Absent))
}

/// The shapes of each constructor's fields.
fn shapes(b: &Builder, enters_functions: bool) -> Result<Vec<Vec<Shape>>, Obstacle> {
    let last = b
        .data
        .params
        .len()
        .checked_sub(1)
        .ok_or(Obstacle::NoParameter)?;
    let finder = Finder {
        parameter: TypeVar::new(last),
        enters_functions,
    };
    let constructors = b.data.constructors.iter().zip(&b.resolved.constructors);
    let shapes = constructors.map(|(written, resolved)| {
        let fields = written.fields.iter().zip(&resolved.fields);
        fields
            .map(|(written, field)| {
                finder
                    .shape(&field.ty, true)
                    .ok_or(Obstacle::Misplaced(written.ty.span))
            })
            .collect()
    });
    shapes.collect()
}

struct Finder {
    parameter: TypeVar,
    enters_functions: bool,
}

impl Finder {
    /// The parameter itself must be in a result, or in the argument of an argument.
    fn shape(&self, ty: &Type, is_given: bool) -> Option<Shape> {
        if !ty.mentions(self.parameter) {
            return Some(Shape::Absent);
        }
        let Some((last, others)) = ty.args.split_last() else {
            return is_given.then_some(Shape::Parameter);
        };
        let inner = || self.shape(last, is_given);
        match ty.head {
            Head::Tuple(_) => ty
                .args
                .iter()
                .map(|part| self.shape(part, is_given))
                .collect::<Option<_>>()
                .map(Shape::Tuple),
            Head::Function if self.enters_functions => {
                let argument = self.shape(others.first()?, !is_given)?;
                Some(Shape::Function(Box::new([argument, inner()?])))
            }
            _ if ty.head == Head::Var(self.parameter)
                || others.iter().any(|arg| arg.mentions(self.parameter)) =>
            {
                None
            }
            Head::Function => None,
            Head::Var(_) | Head::Data(_) => Some(Shape::Within(Box::new(inner()?))),
        }
    }
}

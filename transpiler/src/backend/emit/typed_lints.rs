//! The lints on the author's own logic that take types or paths to foretell. `tidy` finds the others.

use crate::backend::local::{Atom, Block, Function, Statement, Tail, Value};
use crate::ir::{FnId, Label, Literal, Operator, Prim, Scalar};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

pub fn foretell(id: FnId, function: &Function) -> BTreeSet<&'static str> {
    let mut lints = BTreeSet::new();
    let mut is_recursive = false;
    function.body.each_statement(&mut |statement| {
        is_recursive |= statement.callees().any(|callee| callee == id);
        if let Statement::Let {
            value: Value::Prim(Prim::Operator(operator), args),
            ..
        } = statement
        {
            lints.extend(of_operation(*operator, args));
        }
    });
    if is_recursive && !may_avoid_calling(id, &function.body, &mut FxHashSet::default()) {
        lints.insert("unconditional_recursion");
    }
    lints
}

fn of_operation(operator: Operator, args: &[Atom]) -> &'static [&'static str] {
    use Operator::{And, Convert, Ge, Gt, Le, Lt, Or};
    let literal = args.iter().enumerate().find_map(|(side, arg)| match arg {
        Atom::Literal(literal) => Some((side, *literal)),
        _ => None,
    });
    match (operator, literal) {
        (Convert, Some((_, Literal::Char(_)))) => &["clippy::char_lit_as_u8"],
        (Convert, Some(_)) => &["clippy::cast_nan_to_int", "clippy::unnecessary_cast"],
        (_, Some((side, Literal::Int(scalar, value)))) => {
            let (least, most) = limits(scalar);
            match (operator, side) {
                (Lt | Ge, 1) | (Gt | Le, 0)
                    if value == least || value == most && matches!(operator, Ge | Le) =>
                {
                    EXTREME
                }
                (Gt | Le, 1) | (Lt | Ge, 0)
                    if value == most || value == least && matches!(operator, Ge | Le) =>
                {
                    EXTREME
                }
                (And | Or, _) if value == -1 || least == 0 && value == most => {
                    &["clippy::identity_op"]
                }
                _ => &[],
            }
        }
        _ => &[],
    }
}

const EXTREME: &[&str] = &["clippy::absurd_extreme_comparisons", "unused_comparisons"];

fn limits(scalar: Scalar) -> (i128, i128) {
    match scalar {
        Scalar::I8 => (i8::MIN.into(), i8::MAX.into()),
        Scalar::I16 => (i16::MIN.into(), i16::MAX.into()),
        Scalar::I32 => (i32::MIN.into(), i32::MAX.into()),
        Scalar::U8 => (0, u8::MAX.into()),
        Scalar::U16 => (0, u16::MAX.into()),
        Scalar::U32 => (0, u32::MAX.into()),
        Scalar::U64 => (0, u64::MAX.into()),
        _ => (i64::MIN.into(), i64::MAX.into()),
    }
}

/// Whether some path returns with no call of `callee`. `labels` are the join points from which one does.
fn may_avoid_calling(callee: FnId, block: &Block, labels: &mut FxHashSet<Label>) -> bool {
    let passes = block.statements.iter().all(|statement| match statement {
        Statement::Branch { body, .. } => may_avoid_calling(callee, body, labels),
        Statement::Call(call) => call.function != callee,
        _ => true,
    });
    passes
        && match &block.tail {
            Tail::Case { arms, .. } => {
                (arms.iter()).any(|arm| may_avoid_calling(callee, &arm.body, labels))
            }
            Tail::Join(join) => {
                if may_avoid_calling(callee, &join.body, labels) {
                    labels.insert(join.label);
                }
                may_avoid_calling(callee, &join.scope, labels)
            }
            Tail::Jump(label, _) => labels.contains(label),
            Tail::Fail(_) => false,
            _ => true,
        }
}

//! Turns a flat chain of operators into a tree, by precedence climbing.

use std::iter::Peekable;

use super::Declarations;
use super::error::Error;
use crate::ir::Span;
use crate::syntax::ast::{Associativity, Fixity, Text};

const NEGATION: Fixity = Fixity {
    associativity: Associativity::Left,
    precedence: 6,
};

pub(super) struct Operator<O> {
    pub(super) meaning: O,
    pub(super) fixity: Fixity,
    pub(super) name: Text,
    pub(super) span: Span,
}

/// An operand, with the place of the minus before it.
pub(super) type Operand<T> = (Option<Span>, T);

pub(super) enum Chain<O, T> {
    Operand(T),
    Negate(Span, Box<Chain<O, T>>),
    Infix(O, Box<[Chain<O, T>; 2]>),
}

pub(super) fn associate<O, T>(
    declarations: &Declarations<'_>,
    first: Operand<T>,
    rest: Vec<(Operator<O>, Operand<T>)>,
) -> Chain<O, T> {
    let rest = rest.into_iter().peekable();
    Climber { declarations, rest }.operand(None, first)
}

struct Climber<'r, O, T> {
    declarations: &'r Declarations<'r>,
    rest: Peekable<std::vec::IntoIter<(Operator<O>, Operand<T>)>>,
}

/// The operator to the left of an operand.
type Outer<'o> = Option<(&'o str, Fixity)>;

impl<O, T> Climber<'_, O, T> {
    /// Reads an operand and all that binds to it more tightly than `outer` does.
    fn operand(&mut self, outer: Outer<'_>, (minus, operand): Operand<T>) -> Chain<O, T> {
        let mut left = match minus {
            None => Chain::Operand(operand),
            Some(span) => {
                if let Some(outer) =
                    outer.filter(|(_, fixity)| fixity.precedence >= NEGATION.precedence)
                {
                    self.declarations.error(
                        span,
                        Error::BareNegation {
                            after: outer.0.into(),
                        },
                    );
                }
                let negated = self.operand(Some(("-", NEGATION)), (None, operand));
                Chain::Negate(span, Box::new(negated))
            }
        };
        let declarations = self.declarations;
        while let Some((operator, next)) = self
            .rest
            .next_if(|(next, _)| takes_operand(declarations, outer, next))
        {
            let right = self.operand(Some((&operator.name, operator.fixity)), next);
            left = Chain::Infix(operator.meaning, Box::new([left, right]));
        }
        left
    }
}

/// Whether the operand between two operators belongs to the second.
fn takes_operand<O>(declarations: &Declarations<'_>, outer: Outer<'_>, next: &Operator<O>) -> bool {
    let Some((name, fixity)) = outer else {
        return true;
    };
    if fixity.precedence != next.fixity.precedence {
        return fixity.precedence < next.fixity.precedence;
    }
    match (fixity.associativity, next.fixity.associativity) {
        (Associativity::Left, Associativity::Left) => false,
        (Associativity::Right, Associativity::Right) => true,
        _ => {
            let error = Error::MixedOperators {
                first: name.into(),
                second: next.name.clone(),
                precedence: fixity.precedence,
            };
            declarations.error(next.span, error);
            true
        }
    }
}

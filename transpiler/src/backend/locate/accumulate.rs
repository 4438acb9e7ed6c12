//! A sum of recursive results becomes a running total, so that the last call is a tail call.

use crate::backend::local::{Atom, Block, Function, Sort, Statement, Tail, Type, Uses, Value};
use crate::ir::{Effect, FnId, Literal, Operator, Prim, Scalar, Span, Var};

/// A function whose result is an integer, and the total that it will carry.
pub struct Accumulator {
    pub var: Var,
    pub zero: Literal,
    uses: Uses,
}

/// An exit that returns the sum of some terms and of its last calls' results.
pub struct Sum {
    /// The statements to keep, without those calls and the additions.
    pub before: Vec<Statement>,
    pub calls: Vec<Statement>,
    terms: Vec<Atom>,
}

impl Accumulator {
    pub fn of(function: &mut Function) -> Option<Accumulator> {
        let [Type::Scalar(scalar)] = function.results[..] else {
            return None;
        };
        if matches!(
            scalar,
            Scalar::Bool | Scalar::Char | Scalar::F32 | Scalar::F64
        ) {
            return None;
        }
        let var = function.fresh(Some("total".to_owned()), Sort::Value(Type::Scalar(scalar)));
        Some(Accumulator {
            var,
            zero: Literal::Int(scalar, 0),
            uses: Uses::of(&function.body),
        })
    }

    /// Splits off at most `most` of the last calls of `id`.
    pub fn split(&self, id: FnId, exit: &Block, most: usize) -> Option<Sum> {
        let Tail::Return(values) = &exit.tail else {
            return None;
        };
        let mut sum = Sum {
            before: Vec::new(),
            calls: Vec::new(),
            terms: values.clone(),
        };
        let mut is_open = true;
        for statement in exit.statements.iter().rev() {
            let term = |var: Var| {
                sum.terms
                    .iter()
                    .position(|&term| term == Atom::Var(var) && self.uses.count(var) == 1)
            };
            match statement {
                Statement::Let {
                    var,
                    value: Value::Prim(Prim::Operator(Operator::Add), args),
                    ..
                } if term(*var).is_some() => {
                    let at = term(*var)?;
                    sum.terms.splice(at..=at, args.iter().copied());
                }
                Statement::Call(call)
                    if is_open
                        && call.function == id
                        && sum.calls.len() < most
                        && term(call.results[0]).is_some() =>
                {
                    sum.terms.remove(term(call.results[0])?);
                    sum.calls.insert(0, statement.clone());
                }
                _ => {
                    is_open &= is_total(statement);
                    sum.before.insert(0, statement.clone());
                }
            }
        }
        (!sum.calls.is_empty()).then_some(sum)
    }

    /// Adds the sum's terms to the total, after its other statements.
    pub fn add_terms(&self, function: &mut Function, sum: &mut Sum) -> Atom {
        let terms = std::mem::take(&mut sum.terms);
        self.add(function, &terms, &mut sum.before)
    }

    pub fn add(&self, function: &mut Function, terms: &[Atom], out: &mut Vec<Statement>) -> Atom {
        let span: Span = function.origin.span;
        let terms = terms
            .iter()
            .filter(|&&term| term != Atom::Literal(self.zero));
        terms.fold(Atom::Var(self.var), |total, &term| {
            let var = function.fresh(None, function.locals[self.var].ty.clone());
            out.push(Statement::Let {
                var,
                value: Value::Prim(Prim::Operator(Operator::Add), vec![total, term]),
                span,
            });
            Atom::Var(var)
        })
    }
}

/// Whether a call may be moved past the statement.
fn is_total(statement: &Statement) -> bool {
    match statement {
        Statement::Let {
            value: Value::Prim(prim, _),
            ..
        } => prim.effect() == Effect::None,
        Statement::Let { value, .. } => !matches!(value, Value::Attempt(..)),
        Statement::Unpack { .. } => true,
        _ => false,
    }
}

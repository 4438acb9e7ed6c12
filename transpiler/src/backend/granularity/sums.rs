//! A function that only adds to its accumulator need not wait for it: `go acc t` is `acc + go 0 t`.
//! Its calls can then be tasks, as those of `sum (map f kids)` and `go (go acc l) r` should be.

use crate::backend::local::{Atom, Block, Function, Statement, Tail, Type, Uses, Value};
use crate::ir::{FnId, Literal, Operator, Prim, Scalar, Var};

/// The function with its calls made independent of the running total, if it has one.
pub fn untie(id: FnId, original: &Function) -> Option<Function> {
    let [Type::Scalar(scalar @ (Scalar::I64 | Scalar::U64))] = original.results[..] else {
        return None;
    };
    let uses = Uses::of(&original.body);
    let mut totals = (original.params.iter().enumerate()).map(|(position, &var)| Total {
        id,
        position,
        var,
        uses: &uses,
    });
    let position = totals
        .find(|total| total.is_only_added_to(&original.body))?
        .position;
    let mut function = original.clone();
    let mut body = function.take_body();
    body.exits_mut(&mut |exit| {
        for mut statement in std::mem::take(&mut exit.statements) {
            let mut sum = None;
            if let Statement::Call(call) = &mut statement
                && call.function == id
                && call.args[position].var().is_some()
            {
                let zero = Atom::Literal(Literal::Int(scalar, 0));
                let (var, span) = (call.results[0], call.span);
                call.results[0] = function.fresh(None, function.locals[var].ty.clone());
                let before = std::mem::replace(&mut call.args[position], zero);
                let value = Value::Prim(
                    Prim::Operator(Operator::Add),
                    vec![before, Atom::Var(call.results[0])],
                );
                sum = Some(Statement::Let { var, value, span });
            }
            exit.statements.push(statement);
            exit.statements.extend(sum);
        }
    });
    Some(Function { body, ..function })
}

/// A parameter that may be a running total.
struct Total<'a> {
    id: FnId,
    position: usize,
    var: Var,
    uses: &'a Uses,
}

impl Total<'_> {
    /// Whether each exit returns it plus some terms, and nothing else uses it.
    fn is_only_added_to(&self, body: &Block) -> bool {
        let (mut exits, mut all_add) = (0, true);
        body.exits(&mut |exit| {
            if let Tail::Return(values) = &exit.tail {
                exits += 1;
                all_add &= self.is_term_of(values[0], exit);
            }
        });
        all_add && self.uses.count(self.var) == exits
    }

    fn is_term_of(&self, sum: Atom, block: &Block) -> bool {
        let is_made_by = |var: Var| sum == Atom::Var(var) && self.uses.count(var) == 1;
        let adds_it = |statement: &Statement| match statement {
            Statement::Let {
                var,
                value: Value::Prim(Prim::Operator(Operator::Add), args),
                ..
            } => is_made_by(*var) && args.iter().any(|&arg| self.is_term_of(arg, block)),
            Statement::Call(call) if call.function == self.id => {
                is_made_by(call.results[0]) && self.is_term_of(call.args[self.position], block)
            }
            _ => false,
        };
        sum == Atom::Var(self.var) || block.statements.iter().any(adds_it)
    }
}

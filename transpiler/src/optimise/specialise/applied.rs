//! A call whose result is applied once becomes one call with all of the arguments.
//!
//! This is what turns a State, parser or IO action into a plain function.

use super::{Request, Specialiser};
use crate::ir::FnId;
use crate::optimise::lifted::{Atom, Function, Op, Program, Statement, Type, Value, is_function};
use crate::optimise::sink::{Consumer, Rule};

impl Rule for Specialiser {
    fn tracks(_: &Program, ty: &Type) -> bool {
        is_function(ty)
    }

    fn consumes(&self, _: &Program, op: &Op, position: usize) -> bool {
        *op == Op::Apply && position == 0
    }

    fn accepts(&self, program: &Program, op: &Op) -> bool {
        match op {
            Op::Call(callee) => !program.functions[*callee].is_constant,
            _ => *op == Op::Apply,
        }
    }

    fn merge(
        &mut self,
        program: &mut Program,
        _: &mut Function,
        consumer: &Consumer,
        (op, operands): (&Op, &[Atom]),
    ) -> Option<Vec<Statement>> {
        let args: Vec<Atom> = operands.iter().copied().chain(consumer.others()).collect();
        let value = match *op {
            Op::Call(callee) => {
                let raised = self.raised(program, callee, args.len())?;
                program.call_or_closure(raised, args)
            }
            _ => Value::Op(Op::Apply, args),
        };
        Some(vec![Statement::new(consumer.result, value, consumer.span)])
    }
}

impl Specialiser {
    fn raised(&mut self, program: &mut Program, id: FnId, arity: usize) -> Option<FnId> {
        self.copy(program, id, Request::Applied(arity), |program, worth| {
            let mut copy = program.functions[id].variant([]);
            copy.eta_expand(arity - copy.params.len());
            copy.effect = program.block_effect(&copy.body, &copy.locals);
            let mut is_worthwhile = worth[id].clone();
            is_worthwhile.resize(arity, false);
            (copy, is_worthwhile)
        })
    }
}

//! A call that passes a known function goes to a copy that has the function built in, and takes
//! what the closure held instead.

use super::worth::Parameters;
use super::{Request, Specialiser};
use crate::ir::{FnId, Var};
use crate::optimise::lifted::{Atom, Function, Op, Program, Statement, Value};
use crate::optimise::prune::Renumbering;
use crate::optimise::simplify::simplify;
use rustc_hash::FxHashMap;

/// How many closures, one inside another, are built into one argument.
const MAX_CLOSURES: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Unknown,
    Closure(FnId, Vec<Shape>),
}

impl Shape {
    /// Fails if a function that it names is gone.
    pub fn renumber(&mut self, renumbered: &Renumbering) -> Option<()> {
        if let Shape::Closure(id, held) = self {
            *id = renumbered[*id]?;
            (held.iter_mut()).try_for_each(|shape| shape.renumber(renumbered))?;
        }
        Some(())
    }

    /// The function to name a copy after. The author's own functions say the most.
    fn namesake<'p>(&self, program: &'p Program) -> Option<&'p Function> {
        let Shape::Closure(id, held) = self else {
            return None;
        };
        let inner = held.iter().filter_map(|shape| shape.namesake(program));
        let functions = std::iter::once(&program.functions[*id]).chain(inner);
        functions.min_by_key(|function| function.origin.in_library)
    }
}

/// Splits the arguments of one call into what is known and what must still be passed.
struct Splitter<'a> {
    closures: &'a FxHashMap<Var, (FnId, Vec<Atom>)>,
    is_worthwhile: &'a Parameters,
    passed: Vec<Atom>,
}

impl Splitter<'_> {
    fn shapes(&mut self, callee: FnId, args: &[Atom], room: &mut usize) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for (&arg, &is_worthwhile) in args.iter().zip(&self.is_worthwhile[callee]) {
            shapes.push(match arg.var().and_then(|var| self.closures.get(&var)) {
                Some((id, held)) if is_worthwhile && *room > 0 => {
                    *room -= 1;
                    Shape::Closure(*id, self.shapes(*id, held, room))
                }
                _ => {
                    self.passed.push(arg);
                    Shape::Unknown
                }
            });
        }
        shapes
    }
}

impl Specialiser {
    /// Tells whether it changed the function, which it then also simplifies.
    pub(super) fn pass_closures(&mut self, program: &mut Program, id: FnId) -> bool {
        let mut closures = FxHashMap::default();
        program.functions[id].body.each_op(&mut |var, op, held| {
            if let Op::Closure(target) = op {
                closures.insert(var, (*target, held.to_vec()));
            }
        });
        if closures.is_empty() {
            return false;
        }
        let mut changed = false;
        let mut body = program.functions[id].body.clone();
        body.expand_statements(&mut |mut statement, out| {
            if let Value::Op(Op::Call(callee), args) = &statement.value
                && let Some(value) = self.call(program, *callee, args, &closures)
            {
                statement.value = value;
                changed = true;
            }
            out.push(statement);
        });
        if changed {
            program.functions[id].body = body;
            simplify(program, id);
        }
        changed
    }

    fn call(
        &mut self,
        program: &mut Program,
        callee: FnId,
        args: &[Atom],
        closures: &FxHashMap<Var, (FnId, Vec<Atom>)>,
    ) -> Option<Value> {
        let mut splitter = Splitter {
            closures,
            is_worthwhile: &self.is_worthwhile,
            passed: Vec::new(),
        };
        let shapes = splitter.shapes(callee, args, &mut { MAX_CLOSURES });
        let passed = splitter.passed;
        if shapes.iter().all(|shape| *shape == Shape::Unknown) {
            return None;
        }
        let request = Request::Closures(shapes.clone());
        let copy = self.copy(program, callee, request, |program, is_worthwhile| {
            let original = &program.functions[callee];
            let known = shapes.iter().filter_map(|shape| shape.namesake(program));
            let mut builder = Builder {
                program,
                is_worthwhile,
                copy: original.variant_with(&known.collect::<Vec<_>>()),
                params: Vec::new(),
                closures: Vec::new(),
            };
            builder.bind(callee, &original.params, &shapes);
            builder.finish()
        })?;
        Some(program.call_or_closure(copy, passed))
    }
}

struct Builder<'a> {
    program: &'a Program,
    is_worthwhile: &'a Parameters,
    copy: Function,
    params: Vec<(Var, bool)>,
    closures: Vec<Statement>,
}

impl Builder<'_> {
    /// Makes each of `vars`, which stand for the first parameters of `owner`, a parameter or a closure.
    fn bind(&mut self, owner: FnId, vars: &[Var], shapes: &[Shape]) {
        for (index, (&var, shape)) in vars.iter().zip(shapes).enumerate() {
            let Shape::Closure(id, inner) = shape else {
                self.params.push((var, self.is_worthwhile[owner][index]));
                continue;
            };
            let target = &self.program.functions[*id];
            let held: Vec<Var> = (target.params[..inner.len()].iter())
                .map(|&param| self.copy.locals.push(target.locals[param].clone()))
                .collect();
            self.bind(*id, &held, inner);
            let closure = Value::Op(Op::Closure(*id), held.into_iter().map(Atom::Var).collect());
            (self.closures).push(Statement::new(var, closure, self.copy.origin.span));
        }
    }

    fn finish(mut self) -> (Function, Vec<bool>) {
        self.copy.body.statements.splice(0..0, self.closures);
        let (params, is_worthwhile) = self.params.into_iter().unzip();
        self.copy.params = params;
        (self.copy, is_worthwhile)
    }
}

//! Random programs that follow the typing rules, and that end.

use crate::syntax::{Expr, Function, Name, Place, Program, Tag, Type};
use fastrand::Rng;

const DEPTH: usize = 4;

pub fn program(rng: &mut Rng) -> Program {
    let count = rng.usize(1..=3);
    let constructors = |_| {
        let arities = [0, rng.usize(2..=3), rng.usize(0..=2)];
        arities
            .map(|arity| (0..arity).map(|_| rng.usize(..count)).collect())
            .to_vec()
    };
    let program = Program {
        types: (0..count).map(constructors).collect(),
        functions: Vec::new(),
    };
    let mut generator = Generator {
        rng,
        program,
        names: 0,
    };
    (0..4).for_each(|_| generator.function());
    let (location, ty) = generator.typed_name();
    let body = generator.temporary(location, ty, Scope::default(), DEPTH + 1);
    generator.program.functions.push(Function {
        params: Vec::new(),
        result: (location, ty),
        body,
    });
    generator.program
}

#[derive(Clone, Default)]
struct Scope {
    vars: Vec<(Name, Type)>,
    /// Parts of the argument, on which the function may call itself for a result of this type.
    recursions: Vec<(Name, Type)>,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    program: Program,
    names: usize,
}

impl Generator<'_> {
    fn name(&mut self) -> Name {
        self.names += 1;
        self.names
    }

    fn typed_name(&mut self) -> (Name, Type) {
        (self.name(), self.rng.usize(..self.program.types.len()))
    }

    fn function(&mut self) {
        let (param, result) = (self.typed_name(), self.typed_name());
        let outer = Scope {
            vars: vec![param],
            recursions: Vec::new(),
        };
        let body = self.case(param, &outer, |this, mut scope| {
            let parts = scope.vars[1..].iter().filter(|part| part.1 == param.1);
            scope.recursions = parts.map(|part| (part.0, result.1)).collect();
            this.expr(result.0, result.1, scope, DEPTH - 1)
        });
        self.program.functions.push(Function {
            params: vec![param],
            result,
            body,
        });
    }

    /// An expression that writes a `ty` at `location`.
    fn expr(&mut self, location: Name, ty: Type, scope: Scope, depth: usize) -> Expr {
        if (depth == 0 || self.rng.u8(..4) == 0)
            && let Some(call) = self.call(location, ty, &scope)
        {
            return call;
        }
        let Some(depth) = depth.checked_sub(1) else {
            return Expr::Construct(Tag { ty, index: 0 }, location, Vec::new());
        };
        match (
            self.rng.u8(..8),
            self.rng.choice(scope.vars.iter().copied()),
        ) {
            (0, Some(var)) => self.case(var, &scope, |this, scope| {
                this.expr(location, ty, scope, depth)
            }),
            (1, _) => self.temporary(location, ty, scope, depth),
            (2, _) => {
                let (var, bound) = (self.name(), self.expr(location, ty, scope, depth));
                Expr::Let(var, location, bound.into(), Expr::Var(var).into())
            }
            _ => {
                let tag = Tag {
                    ty,
                    index: self.rng.usize(1..3),
                };
                self.fields(tag, location, Vec::new(), scope, depth)
            }
        }
    }

    fn call(&mut self, location: Name, ty: Type, scope: &Scope) -> Option<Expr> {
        let functions = &self.program.functions;
        let own = scope.recursions.iter().filter(|part| part.1 == ty);
        let mut calls: Vec<(usize, Name)> = own.map(|part| (functions.len(), part.0)).collect();
        for (id, function) in functions
            .iter()
            .enumerate()
            .filter(|(_, function)| function.result.1 == ty)
        {
            let arg = scope.vars.iter().rfind(|var| var.1 == function.params[0].1);
            calls.extend(arg.map(|arg| (id, arg.0)));
        }
        let (function, arg) = self.rng.choice(calls)?;
        Some(Expr::Apply(function, location, vec![arg]))
    }

    /// Builds a value in a region of its own first.
    fn temporary(&mut self, location: Name, ty: Type, mut scope: Scope, depth: usize) -> Expr {
        let (region, start, var) = (self.name(), self.name(), self.typed_name());
        let bound = self.expr(start, var.1, scope.clone(), depth);
        scope.vars.push(var);
        let body = Expr::Let(
            var.0,
            start,
            bound.into(),
            self.expr(location, ty, scope, depth).into(),
        );
        Expr::LetRegion(
            region,
            Expr::LetLoc(start, Place::Start(region), body.into()).into(),
        )
    }

    fn case(
        &mut self,
        (var, ty): (Name, Type),
        scope: &Scope,
        mut arm: impl FnMut(&mut Self, Scope) -> Expr,
    ) -> Expr {
        let arms = self.program.types[ty].clone().into_iter().map(|types| {
            let fields: Vec<Name> = types.iter().map(|_| self.name()).collect();
            let mut scope = scope.clone();
            scope.vars.extend(fields.iter().copied().zip(types));
            (fields, arm(self, scope))
        });
        Expr::Case(var, arms.collect())
    }

    /// Writes the fields that follow `written`, and then the tag. A later field may read an earlier one.
    fn fields(
        &mut self,
        tag: Tag,
        node: Name,
        mut written: Vec<Name>,
        mut scope: Scope,
        depth: usize,
    ) -> Expr {
        let Some(&ty) = self.program.fields(tag).get(written.len()) else {
            return Expr::Construct(tag, node, written);
        };
        let (var, location) = (self.name(), self.name());
        let place = written
            .last()
            .map_or(Place::AfterTag(node), |&last| Place::After(last));
        let bound = self.expr(location, ty, scope.clone(), depth);
        written.push(var);
        scope.vars.push((var, ty));
        let body = match self.rng.choice(scope.vars.iter().copied()) {
            Some(inspected) if self.rng.u8(..6) == 0 => {
                self.case(inspected, &scope, |this, scope| {
                    this.fields(tag, node, written.clone(), scope, depth / 2)
                })
            }
            _ => self.fields(tag, node, written, scope, depth),
        };
        Expr::LetLoc(
            location,
            place,
            Expr::Let(var, location, bound.into(), body.into()).into(),
        )
    }
}

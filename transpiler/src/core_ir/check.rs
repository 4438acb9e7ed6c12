//! Checks Core's scoping and types, so that a faulty pass is caught before the next one runs.

use super::{Arm, Expr, ExprKind, Function, Join, Pattern, Program, Type};
use crate::ir::{ConId, Label, Literal, Scalar, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

type Checked = Result<(), String>;

/// On failure, gives the broken rule and the text of the function that breaks it.
pub fn check(program: &Program) -> Checked {
    for (id, function) in program.functions.iter_enumerated() {
        let mut checker = Checker {
            program,
            function,
            vars: function.locals.iter().map(|_| Scope::Before).collect(),
            labels: FxHashSet::default(),
        };
        checker
            .function()
            .map_err(|rule| format!("{rule}, in\n{}", program.show_function(id)))?;
    }
    let action = Type::function([Type::unit()].into_iter(), Type::unit());
    let entry_fits = program
        .entry
        .is_none_or(|id| program.functions[id].ty() == action);
    require(entry_fits, "the entry point is not `() -> ()`")
}

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Before,
    Inside,
    After,
}

struct Checker<'p> {
    program: &'p Program,
    function: &'p Function,
    vars: IndexVec<Var, Scope>,
    labels: FxHashSet<Label>,
}

impl<'p> Checker<'p> {
    fn function(&mut self) -> Checked {
        let function = self.function;
        self.enter(&function.params)?;
        self.operand(&function.body, &function.result)
    }

    /// Checks an expression that no jump may leave.
    fn operand(&mut self, expr: &'p Expr, expected: &Type) -> Checked {
        self.tail(expr, expected, &[])
    }

    fn operands(&mut self, exprs: &'p [Expr], expected: &[Type]) -> Checked {
        require(exprs.len() == expected.len(), "wrong number of operands")?;
        let mut pairs = exprs.iter().zip(expected);
        pairs.try_for_each(|(expr, ty)| self.operand(expr, ty))
    }

    fn tail(&mut self, expr: &'p Expr, ty: &Type, joins: &[&'p Join]) -> Checked {
        self.same(&expr.ty, ty)?;
        match &expr.kind {
            ExprKind::Var(var) => {
                if self.vars.get(*var) != Some(&Scope::Inside) {
                    return Err(format!("variable {} is not in scope", var.index()));
                }
                self.same(&self.function.locals[*var].ty, ty)
            }
            ExprKind::Global(id) => self.same(&self.program.functions[*id].ty(), ty),
            ExprKind::Literal(literal) => self.same(&Type::Scalar(literal.scalar()), ty),
            ExprKind::Integer(_) => self.same(&Type::Integer, ty),
            ExprKind::Text(_) => require(self.is_text(ty), "text of another type"),
            ExprKind::Prim(_, args) => args.iter().try_for_each(|arg| self.operand(arg, &arg.ty)),
            ExprKind::Construct(con, fields) => self.operands(fields, &self.fields(*con, ty)?),
            ExprKind::Tuple(items) | ExprKind::Parallel(items) => {
                self.operands(items, components(ty)?)
            }
            ExprKind::Lambda(params, body) => {
                require(!params.is_empty(), "a lambda with no parameters")?;
                let types = self.types(params).into_iter();
                self.same(&Type::function(types, body.ty.clone()), ty)?;
                self.scoped(params, |this| this.operand(body, &body.ty))
            }
            ExprKind::Apply(callee, args) => {
                require(!args.is_empty(), "a call with no arguments")?;
                let types = args.iter().map(|arg| arg.ty.clone());
                self.operand(callee, &Type::function(types, ty.clone()))?;
                args.iter().try_for_each(|arg| self.operand(arg, &arg.ty))
            }
            ExprKind::Let(bindings, body) => {
                for binding in bindings {
                    self.operand(&binding.value, &self.function.locals[binding.var].ty)?;
                    self.enter(&[binding.var])?;
                }
                self.tail(body, ty, joins)?;
                expr.for_each_binder(|var| self.vars[var] = Scope::After);
                Ok(())
            }
            ExprKind::LetRec(bindings, body) => {
                let vars: Vec<Var> = bindings.iter().map(|(var, _)| *var).collect();
                self.scoped(&vars, |this| {
                    for (var, value) in bindings {
                        this.operand(value, &this.function.locals[*var].ty)?;
                    }
                    this.tail(body, ty, joins)
                })
            }
            ExprKind::Case(scrutinee, arms) => {
                self.operand(scrutinee, &scrutinee.ty)?;
                for arm in arms {
                    self.pattern(&arm.pattern, &scrutinee.ty)?;
                    self.scoped(arm.pattern.vars(), |this| this.tail(&arm.body, ty, joins))?;
                }
                require(self.covers(arms, &scrutinee.ty), "a case is missing")
            }
            ExprKind::Join(join) => {
                require(self.labels.insert(join.label), "a label is bound twice")?;
                self.scoped(&join.params, |this| this.tail(&join.body, ty, joins))?;
                self.tail(&join.scope, ty, &[joins, &[&**join]].concat())
            }
            ExprKind::Jump(label, args) => {
                let join = joins.iter().find(|join| join.label == *label);
                let join = join.ok_or("a jump is not in tail position of its join point")?;
                self.operands(args, &self.types(&join.params))
            }
            ExprKind::Fail(message) => self.operand(message, &Type::Vector(Type::CHAR.into())),
            ExprKind::Attempt(value) => {
                let Type::Data(data) = *ty else {
                    return Err("an attempt's type has no constructors".to_owned());
                };
                let success = self.fields(ConId { data, index: 1 }, ty)?;
                self.operands(std::slice::from_ref(value), &success)
            }
        }
    }

    fn pattern(&self, pattern: &Pattern, ty: &Type) -> Checked {
        let fits = match pattern {
            Pattern::Constructor(con, vars) => self.fields(*con, ty)? == self.types(vars),
            Pattern::Tuple(vars) => components(ty)? == self.types(vars),
            Pattern::Literal(Literal::F32(_) | Literal::F64(_)) => false,
            Pattern::Literal(literal) => Type::Scalar(literal.scalar()) == *ty,
            Pattern::Default => true,
        };
        require(fits, "a pattern does not fit its scrutinee")
    }

    fn covers(&self, arms: &[Arm], ty: &Type) -> bool {
        let mut seen = FxHashSet::default();
        for arm in arms {
            match arm.pattern {
                Pattern::Default | Pattern::Tuple(_) => return true,
                Pattern::Constructor(con, _) => seen.insert(con.index),
                Pattern::Literal(Literal::Bool(truth)) => seen.insert(truth.into()),
                Pattern::Literal(_) => false,
            };
        }
        match ty {
            Type::Data(id) => seen.len() == self.program.types[*id].constructors.len(),
            _ => seen.len() == 2,
        }
    }

    fn fields(&self, con: ConId, ty: &Type) -> Result<Vec<Type>, String> {
        self.same(&Type::Data(con.data), ty)?;
        let constructor = self.program.types[con.data].constructors.get(con.index);
        let fields = &constructor.ok_or("no such constructor")?.fields;
        Ok(fields.iter().map(|field| field.ty.clone()).collect())
    }

    fn is_text(&self, ty: &Type) -> bool {
        match ty {
            Type::Vector(element) => matches!(**element, Type::Scalar(Scalar::Char | Scalar::U8)),
            Type::Data(id) => {
                let data = &self.program.types[*id];
                data.is_list && data.constructors[1].fields[0].ty == Type::CHAR
            }
            _ => false,
        }
    }

    fn types(&self, vars: &[Var]) -> Vec<Type> {
        let locals = &self.function.locals;
        vars.iter().map(|&var| locals[var].ty.clone()).collect()
    }

    fn enter(&mut self, vars: &[Var]) -> Checked {
        for &var in vars {
            if std::mem::replace(&mut self.vars[var], Scope::Inside) != Scope::Before {
                return Err(format!("variable {} is bound twice", var.index()));
            }
        }
        Ok(())
    }

    fn scoped(&mut self, vars: &[Var], inside: impl FnOnce(&mut Self) -> Checked) -> Checked {
        self.enter(vars)?;
        inside(self)?;
        vars.iter().for_each(|&var| self.vars[var] = Scope::After);
        Ok(())
    }

    fn same(&self, found: &Type, expected: &Type) -> Checked {
        if found == expected {
            return Ok(());
        }
        let [found, expected] = [found, expected].map(|ty| self.program.show_type(ty));
        Err(format!("expected {expected} but found {found}"))
    }
}

fn components(ty: &Type) -> Result<&[Type], String> {
    match ty {
        Type::Tuple(types) if types.len() != 1 => Ok(types),
        _ => Err("expected a tuple type".to_owned()),
    }
}

fn require(holds: bool, rule: &str) -> Checked {
    if holds { Ok(()) } else { Err(rule.to_owned()) }
}

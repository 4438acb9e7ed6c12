//! Checks the scoping, typing and shape rules that the back end relies on.

use super::{
    Arm, Atom, Block, Call, Function, Message, Pattern, Program, Statement, Tail, Type, Value,
};
use crate::ir::{ConId, FnId, Label, Scalar, Var};
use index_vec::{IndexVec, index_vec};
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashSet;

type Checked = Result<(), String>;

/// Describes the first broken rule.
pub fn check(program: &Program) -> Checked {
    let mut tail_calls = DiGraphMap::new();
    for (id, function) in program.functions.iter_enumerated() {
        Checker::new(program, function)
            .function()
            .map_err(|fault| format!("in {}: {fault}", program.function_name(id)))?;
        add_tail_calls(id, &function.body, &mut tail_calls);
    }
    let cycles = petgraph::algo::tarjan_scc(&tail_calls);
    match cycles.iter().find(|cycle| cycle.len() > 1) {
        Some(cycle) => Err(format!(
            "{} is in a cycle of mutual tail calls",
            program.function_name(cycle[0])
        )),
        None => Ok(()),
    }
}

fn add_tail_calls(caller: FnId, block: &Block, graph: &mut DiGraphMap<FnId, ()>) {
    if let Some(call) = block.returned_call() {
        graph.add_edge(caller, call.function, ());
    }
    for inner in block.tail.blocks() {
        add_tail_calls(caller, inner, graph);
    }
}

fn require(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Unbound,
    InScope,
    Gone,
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    status: IndexVec<Var, Status>,
    scope: Vec<Var>,
    joins: Vec<(Label, &'a [Var])>,
    labels: FxHashSet<Label>,
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, function: &'a Function) -> Self {
        Checker {
            program,
            function,
            status: index_vec![Status::Unbound; function.locals.len()],
            scope: Vec::new(),
            joins: Vec::new(),
            labels: FxHashSet::default(),
        }
    }

    fn function(&mut self) -> Checked {
        let function = self.function;
        let has_params = !function.params.is_empty();
        require(
            !(function.is_constant && has_params),
            "a constant has parameters",
        )?;
        self.block(&function.params, &function.body, &function.result)
    }

    fn block(&mut self, binders: &[Var], block: &'a Block, result: &Type) -> Checked {
        let outer = self.scope.len();
        self.bind(binders)?;
        for statement in &block.statements {
            self.statement(statement)?;
        }
        self.tail(&block.tail, result)?;
        for var in self.scope.drain(outer..) {
            self.status[var] = Status::Gone;
        }
        Ok(())
    }

    fn bind(&mut self, vars: &[Var]) -> Checked {
        for &var in vars {
            if std::mem::replace(&mut self.status[var], Status::InScope) != Status::Unbound {
                return Err(format!("variable {} is bound twice", var.index()));
            }
            self.scope.push(var);
        }
        Ok(())
    }

    fn in_scope(&self, vars: &[Var]) -> Checked {
        match vars
            .iter()
            .find(|&&var| self.status[var] != Status::InScope)
        {
            Some(var) => Err(format!("variable {} is out of scope", var.index())),
            None => Ok(()),
        }
    }

    fn statement(&mut self, statement: &'a Statement) -> Checked {
        self.in_scope(&statement.operands())?;
        match statement {
            Statement::Let { var, value, .. } => {
                self.value(value, self.var_type(*var))?;
                self.bind(&[*var])
            }
            Statement::Unpack { vars, tuple } => {
                let parts = vars.iter().map(|&var| self.var_type(var).clone());
                self.same(&Type::Tuple(parts.collect()), self.var_type(*tuple))?;
                self.bind(vars)
            }
            Statement::Parallel { tasks, .. } => {
                require(tasks.len() >= 2, "a fork has fewer than two tasks")?;
                tasks.iter().try_for_each(|(var, call)| {
                    self.call(call, self.var_type(*var))?;
                    self.bind(&[*var])
                })
            }
        }
    }

    fn value(&mut self, value: &'a Value, ty: &Type) -> Checked {
        match (value, ty) {
            (Value::Prim(..), _)
            | (Value::Integer(_), Type::Integer)
            | (Value::Text(_), Type::Vector(_)) => Ok(()),
            (Value::Text(_), Type::Data(data)) if self.program.types[*data].is_list => Ok(()),
            (Value::Construct(con, args), _) => self.fields(*con, args, ty),
            (Value::Tuple(args), Type::Tuple(parts)) => self.arguments(args, parts.iter()),
            (Value::Call(call), _) => self.call(call, ty),
            (Value::Attempt(call), &Type::Data(data)) => {
                let success = self.program.constructor(ConId { data, index: 1 });
                self.call(call, &success.fields[0].ty)
            }
            (Value::Block(block), _) => {
                let outer = std::mem::take(&mut self.joins);
                self.block(&[], block, ty)?;
                self.joins = outer;
                Ok(())
            }
            _ => Err(format!("{value:?} is no {}", self.program.type_name(ty))),
        }
    }

    fn tail(&mut self, tail: &'a Tail, result: &Type) -> Checked {
        self.in_scope(&tail.operands())?;
        match tail {
            Tail::Return(atom) => self.same(&self.function.type_of(*atom), result),
            Tail::Case {
                scrutinee, arms, ..
            } => {
                self.patterns(self.var_type(*scrutinee), arms)?;
                arms.iter()
                    .try_for_each(|arm| self.block(arm.pattern.binders(), &arm.body, result))
            }
            Tail::Join(join) => {
                require(self.labels.insert(join.label), "a label is bound twice")?;
                self.block(&join.params, &join.body, result)?;
                self.joins.push((join.label, &join.params));
                self.block(&[], &join.scope, result)?;
                self.joins.pop();
                Ok(())
            }
            Tail::Jump(label, args) => {
                let join = self.joins.iter().rfind(|(bound, _)| bound == label);
                let (_, params) = join.ok_or("a jump's label is out of scope")?;
                self.arguments(args, params.iter().map(|&var| self.var_type(var)))
            }
            Tail::Fail(Message::Text(_)) => Ok(()),
            Tail::Fail(Message::Computed(var)) => {
                let text = Type::Vector(Type::Scalar(Scalar::Char).into());
                self.same(self.var_type(*var), &text)
            }
        }
    }

    fn patterns(&self, ty: &Type, arms: &[Arm]) -> Checked {
        let total = match ty {
            Type::Data(data) => self.program.types[*data].constructors.len(),
            Type::Scalar(Scalar::Bool) => 2,
            _ => usize::MAX,
        };
        let mut seen = FxHashSet::default();
        let mut is_complete = total == 0;
        for arm in arms {
            require(!is_complete, "an arm is unreachable")?;
            let is_new = match &arm.pattern {
                Pattern::Constructor(con, vars) => {
                    let atoms: Vec<Atom> = vars.iter().copied().map(Atom::Var).collect();
                    self.fields(*con, &atoms, ty)?;
                    seen.insert(Ok(*con))
                }
                Pattern::Literal(literal) => {
                    self.same(&Type::Scalar(literal.scalar()), ty)?;
                    seen.insert(Err(*literal))
                }
                Pattern::Default => true,
            };
            require(is_new, "a pattern is repeated")?;
            is_complete = seen.len() == total || matches!(arm.pattern, Pattern::Default);
        }
        require(is_complete, "a case is not exhaustive")
    }

    fn fields(&self, con: ConId, args: &[Atom], ty: &Type) -> Checked {
        self.same(&Type::Data(con.data), ty)?;
        let fields = &self.program.constructor(con).fields;
        self.arguments(args, fields.iter().map(|field| &field.ty))
    }

    fn call(&self, call: &Call, ty: &Type) -> Checked {
        let callee = &self.program.functions[call.function];
        self.same(&callee.result, ty)?;
        let params = callee.params.iter().map(|&var| &callee.locals[var].ty);
        self.arguments(&call.args, params)
    }

    fn arguments<'t>(
        &self,
        args: &[Atom],
        expected: impl ExactSizeIterator<Item = &'t Type>,
    ) -> Checked {
        require(args.len() == expected.len(), "wrong number of operands")?;
        std::iter::zip(args, expected)
            .try_for_each(|(&arg, ty)| self.same(&self.function.type_of(arg), ty))
    }

    fn same(&self, found: &Type, expected: &Type) -> Checked {
        if found == expected {
            return Ok(());
        }
        let [found, expected] = [found, expected].map(|ty| self.program.type_name(ty));
        Err(format!("expected {expected}, found {found}"))
    }

    fn var_type(&self, var: Var) -> &'a Type {
        &self.function.locals[var].ty
    }
}

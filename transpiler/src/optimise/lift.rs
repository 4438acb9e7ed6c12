//! Core to Lifted: names every intermediate result, and makes each lambda a top-level function
//! whose first parameters are the variables it captures.

use super::lifted::{
    Arm, Atom, Block, Case, Function, Message, Op, Pattern, Program, Statement, Tail, Type, Value,
};
use crate::core_ir::{self as core, Expr, ExprKind};
use crate::ir::{FnId, Label, Origin, Span, Var};
use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

pub fn lift(core: &core::Program) -> Program {
    let declared = core.functions.iter();
    let mut functions: IndexVec<FnId, Function> = declared.map(declare).collect();
    for (id, source) in core.functions.iter_enumerated() {
        let mut lifter = Lifter {
            core,
            source,
            frame: Frame::new(functions[id].clone()),
            functions: &mut functions,
            local_functions: FxHashMap::default(),
        };
        lifter.body(&source.params, &source.body);
        functions[id] = lifter.frame.function;
    }
    let entry = core.entry.map(|main| add_entry(&mut functions, main));
    Program {
        types: core.types.clone(),
        functions,
        entry,
        exports: core.exports.clone(),
        closure_effects: FxHashMap::default(),
    }
}

fn declare(source: &core::Function) -> Function {
    Function {
        is_constant: source.params.is_empty(),
        is_anonymous: false,
        has_inline_pragma: source.inline,
        is_eager: source.eager,
        ..Function::new(source.origin.clone(), source.result.clone())
    }
}

/// An entry point that takes nothing, and that nothing calls.
fn add_entry(functions: &mut IndexVec<FnId, Function>, main: FnId) -> FnId {
    let mut entry = Function::new(functions[main].origin.clone(), Type::unit());
    entry.is_anonymous = false;
    entry.is_eager = functions[main].is_eager;
    let op = if functions[main].is_constant {
        Op::Call(main)
    } else {
        Op::Closure(main)
    };
    let action = Value::Op(op, Vec::new());
    entry.result = functions[main].closure_type(0);
    entry.body = entry.returning(action, entry.result.clone());
    entry.eta_expand(1);
    let unit = entry.params.remove(0);
    let unit = Statement::new(unit, Value::copy(Atom::Unit), entry.origin.span);
    entry.body.statements.insert(0, unit);
    functions.push(entry)
}

/// A function being built.
struct Frame {
    function: Function,
    /// What each of the source's variables became.
    vars: FxHashMap<Var, Var>,
    labels: FxHashMap<Label, Label>,
    /// The source's variables that it uses but does not bind, in the order of its parameters.
    captured: Vec<Var>,
    statements: Vec<Statement>,
}

impl Frame {
    fn new(function: Function) -> Frame {
        Frame {
            function,
            vars: FxHashMap::default(),
            labels: FxHashMap::default(),
            captured: Vec::new(),
            statements: Vec::new(),
        }
    }
}

#[derive(Clone)]
struct LocalFunction {
    id: FnId,
    captured: Vec<Var>,
}

struct Lifter<'a> {
    core: &'a core::Program,
    source: &'a core::Function,
    functions: &'a mut IndexVec<FnId, Function>,
    /// Each mention of one of these makes a closure on the spot, so that its calls are direct.
    local_functions: FxHashMap<Var, LocalFunction>,
    frame: Frame,
}

impl Lifter<'_> {
    fn body(&mut self, params: &[Var], body: &Expr) {
        let params = self.bind_all(params);
        let body = self.block(body);
        let Frame {
            function,
            captured,
            vars,
            ..
        } = &mut self.frame;
        function.params = captured.iter().map(|var| vars[var]).chain(params).collect();
        function.body = body;
        function.refuel();
    }

    fn block(&mut self, expr: &Expr) -> Block {
        let outer = std::mem::take(&mut self.frame.statements);
        let tail = self.tail(expr);
        let statements = std::mem::replace(&mut self.frame.statements, outer);
        Block { statements, tail }
    }

    fn tail(&mut self, expr: &Expr) -> Tail {
        match &expr.kind {
            ExprKind::Let(bindings, body) => {
                for binding in bindings {
                    self.binding(binding.var, &binding.value);
                }
                self.tail(body)
            }
            ExprKind::LetRec(bindings, body) => {
                self.recursive_functions(bindings);
                self.tail(body)
            }
            ExprKind::Case(scrutinee, arms) => self.case(scrutinee, arms, expr.span),
            ExprKind::Join(join) => {
                let label = self.frame.function.label();
                self.frame.labels.insert(join.label, label);
                let params = self.bind_all(&join.params);
                let (body, scope) = (self.block(&join.body), self.block(&join.scope));
                Tail::join(label, params, body, scope)
            }
            ExprKind::Jump(label, args) => Tail::Jump(self.frame.labels[label], self.atoms(args)),
            ExprKind::Fail(message) => {
                let message = self.atom(message).var();
                Tail::Fail(Message::Computed(message.expect("text is no literal")))
            }
            _ => Tail::Return(self.atom(expr)),
        }
    }

    fn binding(&mut self, var: Var, value: &Expr) {
        if let ExprKind::Lambda(..) = value.kind {
            let id = self.declare_local(Some(var), value);
            let captured = self.define_local(id, &[], value);
            self.local_functions
                .insert(var, LocalFunction { id, captured });
        } else {
            let lifted = self.value(value);
            let statement = Statement::new(self.bind(var), lifted, value.span);
            self.frame.statements.push(statement);
        }
    }

    fn case(&mut self, scrutinee: &Expr, arms: &[core::Arm], span: Span) -> Tail {
        let scrutinee = self.atom(scrutinee);
        let mut lifted = Vec::new();
        for arm in arms {
            let pattern = match &arm.pattern {
                core::Pattern::Constructor(con, vars) => {
                    Pattern::Constructor(*con, self.bind_all(vars))
                }
                core::Pattern::Literal(literal) => Pattern::Literal(*literal),
                core::Pattern::Default => Pattern::Default,
                core::Pattern::Tuple(vars) => {
                    for (index, var) in self.bind_all(vars).into_iter().enumerate() {
                        let field = Value::Op(Op::Field(index), vec![scrutinee]);
                        self.frame.statements.push(Statement::new(var, field, span));
                    }
                    Pattern::Default
                }
            };
            if lifted.is_empty() && matches!(pattern, Pattern::Default) {
                return self.tail(&arm.body);
            }
            let body = self.block(&arm.body);
            lifted.push(Arm { pattern, body });
        }
        Tail::Case(Case {
            scrutinee,
            arms: lifted,
            span,
        })
    }

    fn atoms(&mut self, exprs: &[Expr]) -> Vec<Atom> {
        exprs.iter().map(|expr| self.atom(expr)).collect()
    }

    fn atom(&mut self, expr: &Expr) -> Atom {
        let value = self.value(expr);
        if let Value::Op(Op::Copy, operands) = &value {
            return operands[0];
        }
        let var = self.frame.function.temporary(expr.ty.clone());
        let statement = Statement::new(var, value, expr.span);
        self.frame.statements.push(statement);
        Atom::Var(var)
    }

    fn value(&mut self, expr: &Expr) -> Value {
        let (op, operands) = match &expr.kind {
            ExprKind::Var(var) => match self.local_functions.get(var) {
                Some(local) => return self.closure(&local.clone()),
                None => (Op::Copy, vec![self.variable(*var)]),
            },
            ExprKind::Global(id) if self.core.functions[*id].params.is_empty() => {
                (Op::Call(*id), Vec::new())
            }
            ExprKind::Global(id) => (Op::Closure(*id), Vec::new()),
            ExprKind::Literal(literal) => (Op::Copy, vec![Atom::Literal(*literal)]),
            ExprKind::Integer(integer) => (Op::Integer(integer.clone()), Vec::new()),
            ExprKind::Text(text) => (Op::Text(text.clone()), Vec::new()),
            ExprKind::Prim(prim, operands) => (Op::Prim(*prim), self.atoms(operands)),
            ExprKind::Construct(con, fields) => (Op::Construct(*con), self.atoms(fields)),
            ExprKind::Tuple(parts) if parts.is_empty() => (Op::Copy, vec![Atom::Unit]),
            ExprKind::Tuple(parts) => (Op::Tuple, self.atoms(parts)),
            ExprKind::Apply(callee, args) => self.application(callee, args),
            ExprKind::Lambda(..) => {
                let id = self.declare_local(None, expr);
                let captured = self.define_local(id, &[], expr);
                return self.closure(&LocalFunction { id, captured });
            }
            ExprKind::Parallel(tasks) => {
                return Value::Parallel(tasks.iter().map(|task| self.block(task)).collect());
            }
            ExprKind::Attempt(inner) => return Value::Attempt(Box::new(self.block(inner))),
            ExprKind::Let(..)
            | ExprKind::LetRec(..)
            | ExprKind::Case(..)
            | ExprKind::Join(_)
            | ExprKind::Jump(..)
            | ExprKind::Fail(_) => return Value::Block(Box::new(self.block(expr))),
        };
        Value::Op(op, operands)
    }

    fn application(&mut self, callee: &Expr, args: &[Expr]) -> (Op, Vec<Atom>) {
        if let ExprKind::Global(id) = callee.kind
            && self.core.functions[id].params.len() == args.len()
        {
            return (Op::Call(id), self.atoms(args));
        }
        let mut operands = vec![self.atom(callee)];
        operands.extend(self.atoms(args));
        (Op::Apply, operands)
    }

    fn closure(&mut self, local: &LocalFunction) -> Value {
        let captured = local.captured.iter().map(|&var| self.variable(var));
        Value::Op(Op::Closure(local.id), captured.collect())
    }

    fn variable(&mut self, var: Var) -> Atom {
        if let Some(&bound) = self.frame.vars.get(&var) {
            return Atom::Var(bound);
        }
        self.frame.captured.push(var);
        Atom::Var(self.bind(var))
    }

    fn bind(&mut self, var: Var) -> Var {
        let local = self.source.locals[var].clone();
        let bound = self.frame.function.locals.push(local);
        self.frame.vars.insert(var, bound);
        bound
    }

    fn bind_all(&mut self, vars: &[Var]) -> Vec<Var> {
        vars.iter().map(|&var| self.bind(var)).collect()
    }

    /// All of a group capture the same variables, so that each can call the others.
    fn recursive_functions(&mut self, bindings: &[(Var, Expr)]) {
        let mut captured = IndexSet::new();
        for var in bindings.iter().flat_map(|(_, value)| value.free_vars()) {
            match self.local_functions.get(&var) {
                Some(local) => captured.extend(&local.captured),
                None if bindings.iter().any(|(member, _)| *member == var) => {}
                None => captured.extend([var]),
            }
        }
        let captured: Vec<Var> = captured.into_iter().collect();
        for (var, value) in bindings {
            let (id, captured) = (self.declare_local(Some(*var), value), captured.clone());
            self.local_functions
                .insert(*var, LocalFunction { id, captured });
        }
        for (var, value) in bindings {
            self.define_local(self.local_functions[var].id, &captured, value);
        }
    }

    fn declare_local(&mut self, var: Option<Var>, lambda: &Expr) -> FnId {
        let name = var.and_then(|var| self.source.locals[var].name.clone());
        let mut origin = Origin {
            comment: Vec::new(),
            span: lambda.span,
            ..self.source.origin.clone()
        };
        // The library's `go` would tell a reader nothing.
        let word = name
            .clone()
            .filter(|name| !origin.in_library || name != "go");
        if word.is_some() || !origin.in_library {
            origin
                .qualifiers
                .push(word.clone().unwrap_or("lambda".into()));
        }
        self.functions.push(Function {
            nickname: word.unwrap_or(origin.name.clone()),
            is_anonymous: name.is_none(),
            is_eager: self.source.eager,
            ..Function::new(origin, lambda_parts(lambda).1.ty.clone())
        })
    }

    /// Gives the variables that it captures, which begin with `captured`.
    fn define_local(&mut self, id: FnId, captured: &[Var], lambda: &Expr) -> Vec<Var> {
        let inner = Frame::new(self.functions[id].clone());
        let outer = std::mem::replace(&mut self.frame, inner);
        for &var in captured {
            self.variable(var);
        }
        let (params, body) = lambda_parts(lambda);
        self.body(&params, body);
        let inner = std::mem::replace(&mut self.frame, outer);
        self.functions[id] = inner.function;
        inner.captured
    }
}

/// The parameters of directly nested lambdas, and the body inside them.
fn lambda_parts(mut expr: &Expr) -> (Vec<Var>, &Expr) {
    let mut params = Vec::new();
    while let ExprKind::Lambda(more, body) = &expr.kind {
        params.extend(more);
        expr = body;
    }
    (params, expr)
}

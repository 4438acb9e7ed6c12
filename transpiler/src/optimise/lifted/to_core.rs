//! Lifted as Core, whose checker, printer and interpreter then serve for both.

use super::{
    Atom, Block, Function, Locals, Message, Op, Pattern, Program, Statement, Tail, Type, Value,
};
use crate::core_ir::{self as core, Binding, Expr, ExprKind};
use crate::ir::{FnId, Local, Span, Var};

impl Program {
    pub fn to_core(&self) -> core::Program {
        let convert = |function: &Function| {
            Converter {
                program: self,
                locals: function.locals.clone(),
                span: function.origin.span,
            }
            .function(function)
        };
        core::Program {
            types: self.types.clone(),
            functions: self.functions.iter().map(convert).collect(),
            entry: self.entry,
            exports: self.exports.clone(),
        }
    }
}

/// Core takes any function with no parameters for a constant, so the others get a `()`.
fn takes_unit(function: &Function) -> bool {
    function.params.is_empty() && !function.is_constant
}

struct Converter<'a> {
    program: &'a Program,
    locals: Locals,
    span: Span,
}

impl Converter<'_> {
    fn function(mut self, function: &Function) -> core::Function {
        let mut params = function.params.clone();
        if takes_unit(function) {
            params.push(self.temporary(Type::unit()));
        }
        core::Function {
            origin: function.origin.clone(),
            body: self.block(&function.body, &function.result),
            locals: self.locals,
            params,
            result: function.result.clone(),
            inline: function.has_inline_pragma,
            eager: function.is_eager,
        }
    }

    fn block(&mut self, block: &Block, ty: &Type) -> Expr {
        let statements = block.statements.iter();
        let bindings = statements.map(|it| self.statement(it)).collect();
        Expr::let_in(bindings, self.tail(&block.tail, ty))
    }

    fn statement(&mut self, statement: &Statement) -> Binding {
        let ty = self.locals[statement.var].ty.clone();
        let kind = match (&statement.value, &ty) {
            (Value::Op(op, operands), _) => self.op(op, operands),
            (Value::Block(block), _) => self.block(block, &ty).kind,
            (Value::Attempt(block), Type::Data(data)) => {
                let success = &self.program.types[*data].constructors[1].fields[0];
                ExprKind::Attempt(Box::new(self.block(block, &success.ty)))
            }
            (Value::Parallel(tasks), Type::Tuple(parts)) => {
                let tasks = std::iter::zip(tasks, parts.iter());
                ExprKind::Parallel(tasks.map(|(task, ty)| self.block(task, ty)).collect())
            }
            (value, _) => unreachable!("{value:?} cannot have the type {ty:?}"),
        };
        Binding::strict(statement.var, Expr::new(kind, ty, statement.span))
    }

    fn op(&mut self, op: &Op, operands: &[Atom]) -> ExprKind {
        let mut operands = self.atoms(operands);
        match op {
            Op::Copy => operands.remove(0).kind,
            Op::Integer(integer) => ExprKind::Integer(integer.clone()),
            Op::Text(text) => ExprKind::Text(text.clone()),
            Op::Prim(prim) => ExprKind::Prim(*prim, operands),
            Op::Construct(con) => ExprKind::Construct(*con, operands),
            Op::Tuple => ExprKind::Tuple(operands),
            Op::Field(index) => self.field(operands.remove(0), *index).kind,
            Op::Call(id) | Op::Closure(id) => self.call(*id, operands).kind,
            Op::Apply => operands.remove(0).apply(operands).kind,
        }
    }

    fn call(&self, id: FnId, mut args: Vec<Expr>) -> Expr {
        let callee = &self.program.functions[id];
        let mut ty = callee.closure_type(0);
        if takes_unit(callee) {
            ty = Type::function([Type::unit()].into_iter(), ty);
            args.push(Expr::unit(self.span));
        }
        Expr::new(ExprKind::Global(id), ty, self.span).apply(args)
    }

    fn field(&mut self, whole: Expr, index: usize) -> Expr {
        let Type::Tuple(parts) = &whole.ty else {
            unreachable!("only a tuple has components")
        };
        let vars = parts.iter().map(|ty| self.temporary(ty.clone()));
        let pattern = core::Pattern::Tuple(vars.collect());
        let field = self.atom(Atom::Var(pattern.vars()[index]));
        Expr::case(whole, vec![(pattern, field)])
    }

    fn tail(&mut self, tail: &Tail, ty: &Type) -> Expr {
        let kind = match tail {
            Tail::Return(atom) => return self.atom(*atom),
            Tail::Case(case) => {
                let arms = case.arms.iter().map(|arm| core::Arm {
                    pattern: pattern(&arm.pattern),
                    body: self.block(&arm.body, ty),
                });
                let arms = arms.collect();
                ExprKind::Case(Box::new(self.atom(case.scrutinee)), arms)
            }
            Tail::Join(join) => ExprKind::Join(Box::new(core::Join {
                label: join.label,
                params: join.params.clone(),
                body: self.block(&join.body, ty),
                scope: self.block(&join.scope, ty),
            })),
            Tail::Jump(label, args) => ExprKind::Jump(*label, self.atoms(args)),
            Tail::Fail(Message::Text(text)) => return Expr::fail(text, ty.clone(), self.span),
            Tail::Fail(Message::Computed(var)) => {
                ExprKind::Fail(Box::new(self.atom(Atom::Var(*var))))
            }
        };
        Expr::new(kind, ty.clone(), self.span)
    }

    fn atoms(&self, atoms: &[Atom]) -> Vec<Expr> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn atom(&self, atom: Atom) -> Expr {
        match atom {
            Atom::Var(var) => Expr::new(ExprKind::Var(var), self.locals[var].ty.clone(), self.span),
            Atom::Literal(literal) => Expr::literal(literal, self.span),
            Atom::Unit => Expr::unit(self.span),
        }
    }

    fn temporary(&mut self, ty: Type) -> Var {
        self.locals.push(Local { name: None, ty })
    }
}

fn pattern(pattern: &Pattern) -> core::Pattern {
    match pattern {
        Pattern::Constructor(con, vars) => core::Pattern::Constructor(*con, vars.clone()),
        Pattern::Literal(literal) => core::Pattern::Literal(*literal),
        Pattern::Default => core::Pattern::Default,
    }
}

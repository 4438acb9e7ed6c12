//! Core as text, for `--emit core` and for the checker's messages.

use super::{Expr, ExprKind, Function, Pattern, Program, Strictness, Type};
use crate::ir::{ConId, DataId, FnId, Literal, Prim, Var};
use std::fmt;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for id in self.types.indices() {
            writeln!(f, "{}", self.show_declaration(id))?;
        }
        for id in self.functions.indices() {
            write!(f, "\n{}\n", self.show_function(id))?;
        }
        Ok(())
    }
}

impl Program {
    pub fn show_type(&self, ty: &Type) -> String {
        match ty {
            Type::Scalar(scalar) => format!("{scalar:?}"),
            Type::Integer => "Integer".to_owned(),
            Type::Tuple(types) => format!("({})", commas(types, |ty| self.show_type(ty))),
            Type::Data(id) => format!("{}#{}", self.types[*id].origin.name, id.index()),
            Type::Vector(element) => format!("Vector({})", self.show_type(element)),
            Type::Function(param, result) => {
                format!("({} -> {})", self.show_type(param), self.show_type(result))
            }
        }
    }

    pub fn show_function(&self, id: FnId) -> String {
        let function = &self.functions[id];
        let printer = Printer {
            program: self,
            function,
        };
        format!(
            "fn {}({}): {} =\n  {}",
            printer.global(id),
            printer.params(&function.params),
            self.show_type(&function.result),
            printer.expr(&function.body, "\n  "),
        )
    }

    fn show_declaration(&self, id: DataId) -> String {
        let data = &self.types[id];
        let keyword = if data.is_newtype { "newtype" } else { "data" };
        let constructors = data.constructors.iter().map(|constructor| {
            let fields = commas(&constructor.fields, |field| self.show_type(&field.ty));
            format!("{}({fields})", constructor.name)
        });
        let constructors = constructors.collect::<Vec<_>>().join(" | ");
        let name = self.show_type(&Type::Data(id));
        format!("{keyword} {name} = {constructors}")
    }
}

struct Printer<'p> {
    program: &'p Program,
    function: &'p Function,
}

impl Printer<'_> {
    /// `line` starts a new line at the current indentation.
    fn expr(&self, expr: &Expr, line: &str) -> String {
        let deeper = format!("{line}  ");
        let inner = |expr: &Expr| self.expr(expr, &deeper);
        let all = |exprs: &[Expr]| commas(exprs, inner);
        match &expr.kind {
            ExprKind::Var(var) => self.var(*var),
            ExprKind::Global(id) => self.global(*id),
            ExprKind::Literal(value) => literal(*value),
            ExprKind::Integer(value) => format!("{value}n"),
            ExprKind::Text(text) => format!("{text:?}"),
            ExprKind::Prim(Prim::Operator(op), args) => format!("%{op:?}({})", all(args)),
            ExprKind::Prim(Prim::Runtime(call), args) => format!("%{}({})", call.path, all(args)),
            ExprKind::Construct(con, fields) => format!("{}({})", self.con(*con), all(fields)),
            ExprKind::Tuple(components) => format!("({})", all(components)),
            ExprKind::Parallel(tasks) => format!("parallel({})", all(tasks)),
            ExprKind::Lambda(params, body) => {
                format!("(\\{} -> {})", self.params(params), inner(body))
            }
            ExprKind::Apply(callee, args) => format!("{}({})", inner(callee), all(args)),
            ExprKind::Jump(label, args) => format!("jump j{}({})", label.index(), all(args)),
            ExprKind::Fail(message) => format!("fail({})", inner(message)),
            ExprKind::Attempt(value) => format!("attempt({})", inner(value)),
            ExprKind::Let(bindings, body) => {
                let bindings = bindings.iter().map(|binding| {
                    let keyword = match binding.strictness {
                        Strictness::Strict => "let",
                        Strictness::OnDemand => "lazy",
                    };
                    let (var, value) = (self.var(binding.var), inner(&binding.value));
                    format!("{keyword} {var} = {value}{line}")
                });
                bindings.collect::<String>() + &self.expr(body, line)
            }
            ExprKind::LetRec(bindings, body) => {
                let bindings = bindings
                    .iter()
                    .map(|(var, value)| format!("rec {} = {}{line}", self.var(*var), inner(value)));
                bindings.collect::<String>() + &self.expr(body, line)
            }
            ExprKind::Case(scrutinee, arms) => {
                let arms = arms.iter().map(|arm| {
                    let body = self.expr(&arm.body, &format!("{deeper}  "));
                    format!("{deeper}{} -> {body}", self.pattern(&arm.pattern))
                });
                format!("case {} of{}", inner(scrutinee), arms.collect::<String>())
            }
            ExprKind::Join(join) => format!(
                "join j{}({}) = {}{line}{}",
                join.label.index(),
                self.params(&join.params),
                inner(&join.body),
                self.expr(&join.scope, line),
            ),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let vars = commas(pattern.vars(), |var| self.var(*var));
        match pattern {
            Pattern::Constructor(con, _) => format!("{}({vars})", self.con(*con)),
            Pattern::Tuple(_) => format!("({vars})"),
            Pattern::Literal(value) => literal(*value),
            Pattern::Default => "_".to_owned(),
        }
    }

    fn params(&self, params: &[Var]) -> String {
        commas(params, |&var| {
            let ty = self.program.show_type(&self.function.locals[var].ty);
            format!("{}: {ty}", self.var(var))
        })
    }

    fn var(&self, var: Var) -> String {
        let local = self.function.locals.get(var);
        let name = local.and_then(|local| local.name.as_deref());
        format!("{}_{}", name.unwrap_or_default(), var.index())
    }

    fn global(&self, id: FnId) -> String {
        format!("{}@{}", self.program.functions[id].origin.name, id.index())
    }

    fn con(&self, con: ConId) -> &str {
        &self.program.types[con.data].constructors[con.index].name
    }
}

fn literal(value: Literal) -> String {
    match value {
        Literal::Bool(truth) => truth.to_string(),
        Literal::Char(character) => format!("{character:?}"),
        Literal::Int(_, number) => number.to_string(),
        Literal::F32(bits) => format!("{:?}f", f32::from_bits(bits)),
        Literal::F64(bits) => format!("{:?}", f64::from_bits(bits)),
    }
}

fn commas<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

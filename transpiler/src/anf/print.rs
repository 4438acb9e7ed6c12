//! ANF as text, for `--emit` and tests.

use super::{Atom, Block, Call, Function, Message, Pattern, Program, Statement, Tail, Type, Value};
use crate::ir::{Effect, FnId, Origin, Prim, Var};
use std::fmt::{self, Display, Formatter};

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for data in &self.types {
            let constructors = data.constructors.iter().map(|constructor| {
                let fields = constructor.fields.iter();
                let fields = list(fields.map(|field| self.type_name(&field.ty)));
                format!("{}({fields})", constructor.name)
            });
            let constructors = constructors.collect::<Vec<_>>().join(" | ");
            writeln!(out, "data {} = {constructors}", full_name(&data.origin))?;
        }
        for (id, function) in self.functions.iter_enumerated() {
            let program = self;
            Printer { program, function }.function(id, out)?;
        }
        Ok(())
    }
}

impl Program {
    pub fn type_name(&self, ty: &Type) -> String {
        match ty {
            Type::Scalar(scalar) => format!("{scalar:?}"),
            Type::Integer => "Integer".to_owned(),
            Type::Tuple(parts) => format!("({})", list(parts.iter().map(|ty| self.type_name(ty)))),
            Type::Data(data) => full_name(&self.types[*data].origin),
            Type::Vector(element) => format!("Vector<{}>", self.type_name(element)),
        }
    }

    pub fn function_name(&self, id: FnId) -> String {
        format!("{}#{}", full_name(&self.functions[id].origin), id.index())
    }
}

fn full_name(origin: &Origin) -> String {
    let words = std::iter::once(&origin.name).chain(&origin.qualifiers);
    words.map(String::as_str).collect::<Vec<_>>().join("_")
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Printer<'_> {
    fn function(&self, id: FnId, out: &mut Formatter) -> fmt::Result {
        let Function { body, result, .. } = self.function;
        let keyword = if self.function.is_constant {
            "const"
        } else {
            "fn"
        };
        let effect = match self.function.effect {
            Effect::None => "",
            Effect::Fails => " fails",
            Effect::Reads => " reads",
            Effect::Writes => " writes",
        };
        let name = self.program.function_name(id);
        let params = self.typed(&self.function.params);
        let result = self.program.type_name(result);
        writeln!(out, "\n{keyword} {name}({params}) -> {result}{effect}")?;
        self.block(body, 1, out)
    }

    fn block(&self, block: &Block, depth: usize, out: &mut Formatter) -> fmt::Result {
        for statement in &block.statements {
            self.statement(statement, depth, out)?;
        }
        let indent = "  ".repeat(depth);
        match &block.tail {
            Tail::Return(atom) => writeln!(out, "{indent}return {}", self.atoms(&[*atom])),
            Tail::Case {
                scrutinee, arms, ..
            } => {
                writeln!(out, "{indent}case {}", self.var(*scrutinee))?;
                arms.iter().try_for_each(|arm| {
                    writeln!(out, "{indent}| {} ->", self.pattern(&arm.pattern))?;
                    self.block(&arm.body, depth + 1, out)
                })
            }
            Tail::Join(join) => {
                let params = self.typed(&join.params);
                writeln!(out, "{indent}join j{}({params}) =", join.label.index())?;
                self.block(&join.body, depth + 1, out)?;
                self.block(&join.scope, depth, out)
            }
            Tail::Jump(label, args) => {
                writeln!(out, "{indent}jump j{}({})", label.index(), self.atoms(args))
            }
            Tail::Fail(Message::Text(text)) => writeln!(out, "{indent}fail {text:?}"),
            Tail::Fail(Message::Computed(var)) => writeln!(out, "{indent}fail {}", self.var(*var)),
        }
    }

    fn statement(&self, statement: &Statement, depth: usize, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}", "  ".repeat(depth))?;
        match statement {
            Statement::Let { var, value, .. } => {
                write!(out, "let {} =", self.var(*var))?;
                self.value(value, depth, out)
            }
            Statement::Unpack { vars, tuple } => {
                writeln!(out, "let ({}) = {}", self.vars(vars), self.var(*tuple))
            }
            Statement::Parallel { tasks, .. } => {
                let vars = list(tasks.iter().map(|(var, _)| self.var(*var)));
                let calls = list(tasks.iter().map(|(_, call)| self.call(call)));
                writeln!(out, "let ({vars}) = parallel({calls})")
            }
        }
    }

    fn value(&self, value: &Value, depth: usize, out: &mut Formatter) -> fmt::Result {
        match value {
            Value::Integer(integer) => writeln!(out, " integer {integer}"),
            Value::Text(text) => writeln!(out, " {text:?}"),
            Value::Prim(Prim::Operator(operator), args) => {
                writeln!(out, " %{operator:?}({})", self.atoms(args))
            }
            Value::Prim(Prim::Runtime(function), args) => {
                writeln!(out, " %{}({})", function.path, self.atoms(args))
            }
            Value::Construct(con, args) => {
                let name = &self.program.constructor(*con).name;
                writeln!(out, " {name}({})", self.atoms(args))
            }
            Value::Tuple(parts) => writeln!(out, " ({})", self.atoms(parts)),
            Value::Call(call) => writeln!(out, " {}", self.call(call)),
            Value::Attempt(call) => writeln!(out, " attempt {}", self.call(call)),
            Value::Block(block) => {
                writeln!(out)?;
                self.block(block, depth + 1, out)
            }
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Constructor(con, vars) => {
                let name = &self.program.constructor(*con).name;
                format!("{name}({})", self.vars(vars))
            }
            Pattern::Literal(value) => value.to_string(),
            Pattern::Default => "_".to_owned(),
        }
    }

    fn call(&self, call: &Call) -> String {
        let name = self.program.function_name(call.function);
        format!("{name}({})", self.atoms(&call.args))
    }

    fn atoms(&self, atoms: &[Atom]) -> String {
        list(atoms.iter().map(|atom| match atom {
            Atom::Var(var) => self.var(*var),
            Atom::Literal(value) => value.to_string(),
            Atom::Unit => "()".to_owned(),
        }))
    }

    fn typed(&self, vars: &[Var]) -> String {
        list(vars.iter().map(|&var| {
            let ty = self.program.type_name(&self.function.locals[var].ty);
            format!("{}: {ty}", self.var(var))
        }))
    }

    fn vars(&self, vars: &[Var]) -> String {
        list(vars.iter().map(|&var| self.var(var)))
    }

    fn var(&self, var: Var) -> String {
        let name = self.function.locals[var].name.as_deref().unwrap_or("");
        format!("{name}.{}", var.index())
    }
}

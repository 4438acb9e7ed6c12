//! Names for the variables that the author did not name, from what makes each or else from what takes it.

use super::names::{Names, snake};
use crate::backend::local::{
    Atom, Call, Frame, Function, Pattern, Program, Read, Statement, Tail, Type, Value, Write,
};
use crate::ir::{ConId, Operator, Prim, Var};
use rustc_hash::FxHashMap;

/// A longer suggestion is no help.
const LONGEST: usize = 24;

/// How well a name describes a value, in rising order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Merit {
    Operation,
    Destination,
    Source,
}

pub fn suggestions(
    program: &Program,
    names: &Names,
    function: &Function,
) -> FxHashMap<Var, String> {
    let mut suggester = Suggester {
        program,
        names,
        function,
        best: FxHashMap::default(),
    };
    (function.body).each_statement(&mut |statement| suggester.statement(statement));
    function.body.each_tail(&mut |tail| suggester.tail(tail));
    let best = suggester.best.into_iter();
    best.map(|(var, (_, name))| (var, name)).collect()
}

/// What to try, when a type's usual name for its values is taken, before numbering it.
pub fn synonyms(hint: &str) -> &'static [&'static str] {
    match hint {
        "n" => &["m", "k"],
        "x" => &["y", "z"],
        "list" => &["items"],
        _ => &[],
    }
}

struct Suggester<'a> {
    program: &'a Program,
    names: &'a Names,
    function: &'a Function,
    best: FxHashMap<Var, (Merit, String)>,
}

impl Suggester<'_> {
    fn suggest(&mut self, var: Var, merit: Merit, words: &str) {
        if self.function.locals[var].name.is_none()
            && self.best.get(&var).is_none_or(|(best, _)| merit > *best)
            && let name = snake(words)
            && name.len() <= LONGEST
        {
            self.best.insert(var, (merit, name));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let { var, value, .. } => self.value(*var, value),
            Statement::Unpack {
                vars,
                con: Some(con),
                ..
            } => self.fields(*con, vars, false),
            Statement::Call(call) => {
                if let [result] = call.results[..] {
                    self.result(result, call);
                }
                self.arguments(call);
            }
            Statement::Within {
                frame: Frame::Build(var),
                body,
            } => {
                if let [.., Statement::Call(call)] = &body[..]
                    && !body.iter().any(|step| matches!(step, Statement::Write(_)))
                {
                    self.result(*var, call);
                }
            }
            Statement::Write(Write::Node { con, head } | Write::Leaf { con, head }) => {
                let fields = &self.program.types[con.data].constructors[con.index].fields;
                let fields = self.program.layouts.head(*con, fields);
                self.stored(fields.iter().map(|field| field.name.as_deref()), head);
            }
            Statement::Read(Read::First { field, .. } | Read::Peek { field, .. }) => {
                self.suggest(*field, Merit::Operation, "child");
            }
            _ => {}
        }
    }

    fn value(&mut self, var: Var, value: &Value) {
        let operation = match value {
            Value::Construct(con, args) => {
                let data = &self.program.types[con.data];
                let constructor = &data.constructors[con.index];
                self.stored(
                    constructor.fields.iter().map(|field| field.name.as_deref()),
                    args,
                );
                if data.is_list {
                    return;
                }
                &self.names.constructor(*con).to_string()
            }
            Value::Prim(Prim::Runtime(prim), _) => match prim.path.rsplit("::").next() {
                Some("get" | "index") => "element",
                Some("quot" | "div") => "quotient",
                Some("rem" | "modulo") => "remainder",
                Some("add") => "sum",
                Some("sub") => "difference",
                Some("mul") => "product",
                Some(name @ ("length" | "slice" | "sqrt" | "gcd" | "size_param" | "rounds")) => {
                    name
                }
                _ => return,
            },
            Value::Prim(Prim::Operator(operator), _) => match operator {
                Operator::Add => "sum",
                Operator::Sub => "difference",
                Operator::Mul => "product",
                Operator::Divide => "quotient",
                Operator::Eq => "is_equal",
                Operator::Ne => "differs",
                Operator::Lt => "is_less",
                Operator::Le => "is_at_most",
                Operator::Gt => "is_greater",
                Operator::Ge => "is_at_least",
                _ => return,
            },
            _ => return,
        };
        self.suggest(var, Merit::Operation, operation);
    }

    /// `eval a` gives `eval_a`.
    fn result(&mut self, var: Var, call: &Call) {
        let origin = &self.program.functions[call.function].origin;
        let is_own = !origin.in_library || origin.span == self.function.origin.span;
        let named = call.args.iter().filter_map(|arg| {
            let arg = arg.var()?;
            let is_data = matches!(self.function.type_of(arg), Some(Type::Data(_)));
            let is_param = self.function.params.contains(&arg);
            Some((
                (is_data, !is_param),
                self.function.locals[arg].name.as_ref()?,
            ))
        });
        let callee = self.names.function(call.function).to_string();
        let callee = callee.trim_end_matches("_forking");
        if is_own && let Some((_, subject)) = named.rev().max_by_key(|(rank, _)| *rank) {
            self.suggest(var, Merit::Source, &format!("{callee} {subject}"));
        }
    }

    fn arguments(&mut self, call: &Call) {
        let callee = &self.program.functions[call.function];
        let names = callee
            .params
            .iter()
            .map(|&param| callee.locals[param].name.as_deref());
        self.stored(names, &call.args);
    }

    fn stored<'n>(&mut self, names: impl Iterator<Item = Option<&'n str>>, values: &[Atom]) {
        for (name, value) in names.zip(values) {
            // A short name means something only where it is declared.
            if let (Some(name), Some(var)) = (name.filter(|name| name.len() > 2), value.var()) {
                self.suggest(var, Merit::Destination, name);
            }
        }
    }

    fn fields(&mut self, con: ConId, vars: &[Var], is_head: bool) {
        let data = &self.program.types[con.data];
        let all = &data.constructors[con.index].fields;
        let fields = if is_head {
            self.program.layouts.head(con, all)
        } else {
            all.clone()
        };
        let positional = ["head", "tail"]
            .into_iter()
            .filter(|_| data.is_list)
            .map(Some);
        for ((field, &var), position) in fields
            .iter()
            .zip(vars)
            .zip(positional.chain(std::iter::repeat(None)))
        {
            if let Some(name) = field.name.as_deref().or(position) {
                self.suggest(var, Merit::Source, name);
            }
        }
    }

    fn tail(&mut self, tail: &Tail) {
        match tail {
            Tail::Case { arms, .. } => arms.iter().for_each(|arm| match &arm.pattern {
                Pattern::Constructor(con, vars) => self.fields(*con, vars, false),
                Pattern::Node { con, head, rest } => {
                    let is_list = self.program.types[con.data].is_list;
                    let tail = rest.filter(|_| is_list);
                    self.fields(*con, head, true);
                    tail.into_iter()
                        .for_each(|tail| self.suggest(tail, Merit::Source, "tail"));
                }
                _ => {}
            }),
            Tail::Continue(args) => {
                for (&param, arg) in self.function.params.iter().zip(args) {
                    if let (Some(name), Some(var)) = (&self.function.locals[param].name, arg.var())
                    {
                        self.suggest(var, Merit::Destination, &format!("next {name}"));
                    }
                }
            }
            _ => {}
        }
    }
}

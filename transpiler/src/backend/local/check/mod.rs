//! The typing rules of the location calculus, checked in one pass over each function.
//! docs/calculus.md says how the paper's environments appear here.

mod reading;
mod tails;
mod writing;

use super::{
    Atom, Call, Control, Due, ForkKind, Frame, Function, Funding, Loc, Program, Role, Sort,
    Statement, Type, Value,
};
use crate::ir::{ConId, FnId, Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use writing::Writer;

/// The rule that a function breaks, and how.
#[derive(Debug)]
pub struct Fault {
    pub function: FnId,
    pub rule: Rule,
    pub reason: &'static str,
}

/// Named as in the paper, but for the last two, which it has no need of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Var,
    Let,
    App,
    DataConstructor,
    LetLocAfter,
    LetRegion,
    Case,
    Pattern,
    FunctionDefinition,
    Task,
    Indirection,
    Loop,
}

type Checked<T = ()> = Result<T, (Rule, &'static str)>;

fn require(holds: bool, rule: Rule, reason: &'static str) -> Checked {
    if holds { Ok(()) } else { Err((rule, reason)) }
}

pub fn check(program: &Program) -> Result<(), Fault> {
    for (id, function) in program.functions.iter_enumerated() {
        let checked = Checker::new(program, function).function();
        checked.map_err(|(rule, reason)| Fault {
            function: id,
            rule,
            reason,
        })?;
    }
    Ok(())
}

/// What a variable in scope stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    /// A value or an end witness. An old one has no part in the function's own region.
    Plain {
        is_old: bool,
    },
    /// Two or more fields to read.
    Fields(reading::Fields),
    /// The same, once the first has been read to its end at this location.
    Later(reading::Fields, Loc),
    /// The writer that goes on once a field has been written up to the end of this number.
    Pending(Writer, usize),
    /// The same for a node whose head is not yet known.
    Blank(Writer, usize, ConId),
    Start(Writer),
}

const NEW: Meaning = Meaning::Plain { is_old: false };

/// What a task holds of its stream.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    Nothing,
    Heap,
    Writer(Writer),
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    meanings: IndexVec<Var, Option<Meaning>>,
    /// The variables in scope, in order.
    scope: Vec<Var>,
    was_bound: IndexVec<Var, bool>,
    /// The locations of readers that have been introduced.
    locations: FxHashSet<Loc>,
    /// Each join point's parameters, the writer that its body starts with, and how many branches it is in.
    joins: FxHashMap<Label, (&'a [Var], Holds, usize)>,
    branches: usize,
    holds: Holds,
    /// The last number given to an end that a writer works towards.
    ends: usize,
    has_budget: bool,
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, function: &'a Function) -> Self {
        Checker {
            program,
            function,
            meanings: index_vec![None; function.locals.len()],
            scope: Vec::new(),
            was_bound: index_vec![false; function.locals.len()],
            locations: FxHashSet::default(),
            joins: FxHashMap::default(),
            branches: 0,
            holds: Holds::Nothing,
            ends: 0,
            has_budget: matches!(function.role, Role::Forking { .. }),
        }
    }

    fn function(mut self) -> Checked {
        let (function, rule) = (self.function, Rule::FunctionDefinition);
        if let Some(position) = function.written {
            let written = self.program.layouts.packed(&function.results[position]);
            let data = written.ok_or((rule, "only a packed result is written in place"))?;
            self.holds = Holds::Writer(self.new_writer(Due::One(data)));
        } else if function.allocates || function.is_constant {
            self.holds = Holds::Heap;
        }
        let has_stream = function.reclaims.is_none() || self.holds != Holds::Nothing;
        require(
            has_stream,
            Rule::LetRegion,
            "a region needs a heap or a writer",
        )?;
        let state = function.reclaims.as_deref().unwrap_or_default();
        for (position, &param) in function.params.iter().enumerate() {
            let is_scanned =
                matches!(function.control, Control::Scan { node, .. } if node == param);
            if is_scanned || function.traversed.contains(&position) {
                self.introduce(param, rule)?;
            }
            let located = self
                .location(param)
                .is_none_or(|loc| self.locations.contains(&loc));
            require(
                located,
                rule,
                "a parameter that is not traversed has a location",
            )?;
            let is_old = !state.contains(&param);
            self.declare(param, Meaning::Plain { is_old })?;
        }
        if let Some((total, _)) = function.accumulator {
            self.bind(total, NEW)?;
        }
        let exit = self.exit(None);
        self.block(&function.body, exit)
    }

    fn declare(&mut self, var: Var, meaning: Meaning) -> Checked {
        let is_first = !std::mem::replace(&mut self.was_bound[var], true);
        require(is_first, Rule::Var, "a variable is bound twice")?;
        let is_cursor = self.function.locals[var].ty == Sort::Cursor;
        let agrees = is_cursor != matches!(meaning, Meaning::Plain { .. });
        require(agrees, Rule::Var, "a variable is of the wrong sort")?;
        self.meanings[var] = Some(meaning);
        self.scope.push(var);
        Ok(())
    }

    /// Declares a variable that has no location.
    fn bind(&mut self, var: Var, meaning: Meaning) -> Checked {
        require(
            self.location(var).is_none(),
            Rule::Let,
            "a location comes from nowhere",
        )?;
        self.declare(var, meaning)
    }

    fn bind_values<'t>(
        &mut self,
        vars: &[Var],
        types: impl IntoIterator<Item = &'t Type>,
        meaning: Meaning,
        rule: Rule,
    ) -> Checked {
        let mut types = types.into_iter();
        let agree = vars.iter().all(|&var| {
            types
                .next()
                .is_some_and(|ty| self.function.type_of(var) == Some(ty))
        });
        require(
            agree && types.next().is_none(),
            rule,
            "variables are bound at the wrong types",
        )?;
        vars.iter().try_for_each(|&var| self.bind(var, meaning))
    }

    /// Ends the scope of all but the first `count` variables, and gives what they meant.
    fn unbind(&mut self, count: usize) -> Vec<(Var, Option<Meaning>)> {
        let leaving = self.scope.drain(count..);
        leaving
            .map(|var| (var, self.meanings[var].take()))
            .collect()
    }

    fn meaning(&self, var: Var) -> Checked<Meaning> {
        self.meanings[var].ok_or((Rule::Var, "a variable is not in scope"))
    }

    fn type_of(&self, var: Var) -> Checked<&'a Type> {
        self.meaning(var)?;
        self.function
            .type_of(var)
            .ok_or((Rule::Var, "a cursor is used as a value"))
    }

    fn has_type(&self, atom: Atom, ty: &Type) -> Checked<bool> {
        Ok(match atom {
            Atom::Var(var) => self.type_of(var)? == ty,
            Atom::Literal(literal) => Type::Scalar(literal.scalar()) == *ty,
            Atom::Unit => Type::unit() == *ty,
        })
    }

    fn values<'t>(
        &self,
        atoms: &[Atom],
        types: impl IntoIterator<Item = &'t Type>,
        rule: Rule,
    ) -> Checked {
        let mut types = types.into_iter();
        for &atom in atoms {
            let ty = types.next().ok_or((rule, "there are too many values"))?;
            require(self.has_type(atom, ty)?, rule, "a value has the wrong type")?;
        }
        require(types.next().is_none(), rule, "there are too few values")
    }

    /// The types of the fields that are not inline.
    fn head_types(&self, con: ConId) -> Vec<&'a Type> {
        let fields = self.program.constructor(con).fields.iter();
        let types: Vec<&Type> = fields.map(|field| &field.ty).collect();
        self.program.layouts.head(con, &types)
    }

    fn statements(&mut self, statements: &'a [Statement]) -> Checked {
        for statement in statements {
            let has_room =
                self.holds == Holds::Heap || !self.program.allocates(self.function, statement);
            require(
                has_room,
                Rule::LetRegion,
                "something is allocated without a heap",
            )?;
            match statement {
                Statement::Let { var, value, .. } => self.define(*var, value)?,
                Statement::Unpack { vars, con, source } => self.unpack(vars, *con, *source)?,
                Statement::Call(call) => self.call(call)?,
                Statement::Branch {
                    results,
                    writes,
                    body,
                } => self.branch(results, *writes, body)?,
                Statement::Parallel { .. } => {
                    return Err((Rule::Task, "parallel calls have no places"));
                }
                Statement::Within { frame, body } => self.frame(*frame, body)?,
                Statement::Fork {
                    kind,
                    first,
                    second,
                    ..
                } => self.fork(*kind, first, second)?,
                Statement::Write(write) => self.write(write)?,
                Statement::Read(read) => self.read(read)?,
            }
        }
        Ok(())
    }

    /// The types of primitives were checked in ANF.
    fn define(&mut self, var: Var, value: &Value) -> Checked {
        let ty = self
            .function
            .type_of(var)
            .ok_or((Rule::Let, "a cursor is given a value"))?;
        match (value, ty) {
            (Value::Integer(_), Type::Integer)
            | (Value::Text(_), Type::Data(_) | Type::Vector(_)) => {}
            (Value::Prim(_, args), _) => {
                let mut vars = args.iter().filter_map(|arg| arg.var());
                vars.try_for_each(|var| self.type_of(var).map(drop))?;
            }
            (Value::Construct(con, fields), Type::Data(data)) if con.data == *data => {
                let rule = Rule::DataConstructor;
                require(
                    self.program.layouts.is_leaf(*con),
                    rule,
                    "inline fields have no places",
                )?;
                self.values(fields, self.head_types(*con), rule)?;
            }
            (Value::Tuple(parts), Type::Tuple(types)) => {
                self.values(parts, types.iter(), Rule::Let)?
            }
            (Value::Attempt(callee, args), Type::Data(_)) => {
                let callee = &self.program.functions[*callee];
                let is_whole = matches!(callee.role, Role::Facade { .. });
                require(is_whole, Rule::App, "only a facade can be attempted")?;
                self.arguments(callee, args)?;
            }
            (Value::Spent { values: vars, .. }, Type::Scalar(_)) => {
                require(
                    self.has_budget,
                    Rule::Task,
                    "there is no budget to ask about",
                )?;
                vars.iter()
                    .try_for_each(|&var| self.type_of(var).map(drop))?;
            }
            _ => return Err((Rule::Let, "a value has the wrong type")),
        }
        self.bind(var, NEW)
    }

    fn unpack(&mut self, vars: &[Var], con: Option<ConId>, source: Var) -> Checked {
        let types = match (self.type_of(source)?, con) {
            (Type::Tuple(parts), None) => parts.iter().collect(),
            (&Type::Data(data), Some(con))
                if con.data == data
                    && !self.program.layouts.is_packed(data)
                    && self.program.types[data].constructors.len() == 1 =>
            {
                self.head_types(con)
            }
            _ => {
                return Err((
                    Rule::Pattern,
                    "only a tuple or a plain record can be unpacked",
                ));
            }
        };
        self.bind_values(vars, types, self.meaning(source)?, Rule::Pattern)
    }

    fn arguments(&self, callee: &Function, args: &[Atom]) -> Checked {
        let types = callee
            .params
            .iter()
            .filter_map(|&param| callee.type_of(param));
        self.values(args, types, Rule::App)
    }

    fn call(&mut self, call: &Call) -> Checked {
        let (callee, rule) = (&self.program.functions[call.function], Rule::App);
        self.arguments(callee, &call.args)?;
        let is_funded = match call.funding {
            None => false,
            Some(Funding::Granted) => true,
            Some(Funding::Same | Funding::Half) => {
                require(self.has_budget, Rule::Task, "there is no budget to pass on")?;
                true
            }
        };
        let forks = matches!(callee.role, Role::Forking { .. });
        require(
            is_funded == forks,
            Rule::Task,
            "only a forking function takes a budget",
        )?;
        if let Some(position) = callee.written {
            let (writer, data) = self.place(rule)?;
            let fits = callee.results[position] == Type::Data(data);
            require(fits, rule, "the callee writes another type than is due")?;
            self.advance(writer, Due::Nothing);
        }
        self.bind_values(&call.results, callee.returned(), NEW, rule)?;
        let is_complete = call.ends.len() == callee.traversed.len();
        require(
            is_complete,
            rule,
            "the callee gives an end for each argument that it traverses",
        )?;
        for (&end, &position) in call.ends.iter().zip(&callee.traversed) {
            let argument = call.args[position].var();
            self.bind_end(end, argument.and_then(|var| self.location(var)), rule)?;
        }
        Ok(())
    }

    fn frame(&mut self, frame: Frame, body: &'a [Statement]) -> Checked {
        let outer = self.holds;
        match frame {
            Frame::Build(var) => {
                let data = self.program.layouts.packed_var(self.function, var);
                let data = data.ok_or((Rule::Let, "only a packed value is built"))?;
                self.write_whole(data, body, Rule::Let)?;
                self.bind(var, NEW)?;
            }
            Frame::Aside | Frame::Scope => {
                let has_stream = frame == Frame::Scope || matches!(outer, Holds::Writer(_));
                require(
                    has_stream,
                    Rule::LetRegion,
                    "there is no writer to step aside from",
                )?;
                self.holds = Holds::Heap;
                self.statements(body)?;
            }
        }
        self.holds = outer;
        Ok(())
    }

    /// Each task is typed on its own: neither sees what the other binds, nor writes its places.
    fn fork(&mut self, kind: ForkKind, first: &'a [Statement], second: &'a [Statement]) -> Checked {
        let (outer, count) = (self.holds, self.scope.len());
        let had_budget = std::mem::replace(&mut self.has_budget, true);
        match kind {
            ForkKind::Values => {
                self.set_writer_apart();
                self.statements(first)?;
            }
            ForkKind::Fields => {
                let (writer, data, rest) = self.fields(Rule::Task)?;
                self.write_whole(data, first, Rule::Task)?;
                self.advance(writer, rest);
            }
            ForkKind::Beside => {
                self.next(Rule::Task)?;
                self.holds = Holds::Heap;
                self.statements(first)?;
                self.holds = outer;
            }
        }
        let of_first = self.unbind(count);
        self.statements(second)?;
        for (var, meaning) in of_first {
            self.meanings[var] = meaning;
            self.scope.push(var);
        }
        if kind == ForkKind::Values {
            self.holds = outer;
        }
        self.has_budget = had_budget;
        Ok(())
    }
}

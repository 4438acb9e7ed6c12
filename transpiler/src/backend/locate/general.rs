//! ANF to the general form of LoCal, in which every value is built on its own.
//!
//! A tuple of results that holds packed data is taken apart here, so that one of them can be written in place.

use super::prune::drop_unused;
use crate::anf;
use crate::backend::layout::{Layouts, Reason, Slot};
use crate::backend::local::{
    Arm, Atom, Block, Call, Control, Function, Join, Message, Pattern, Program, Role, Sort,
    Statement, Tail, Type, Value, atoms,
};
use crate::ir::{ConId, FnId, Label, Local, Span, Var};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A default arm is spelled out for at most this many constructors.
const MOST_SPELLED_OUT: usize = 8;

pub fn general_form(source: &anf::Program) -> Program {
    let layouts = Layouts::densest(&source.types);
    let mut facades: IndexSet<FnId> = source.exports.iter().copied().collect();
    let facade_id = |position| FnId::new(source.functions.len() + position);
    let exports = source
        .exports
        .iter()
        .map(|id| facade_id(facades.insert_full(*id).0))
        .collect();
    let mut functions = index_vec::IndexVec::new();
    for function in &source.functions {
        functions
            .push(Translator::new(source, &layouts, &mut facades, function).function(function));
    }
    for &id in &facades.clone() {
        functions.push(
            Translator::new(source, &layouts, &mut facades, &source.functions[id]).facade(id),
        );
    }
    // An attempt's result is allocated whole, so it cannot be an inline field.
    let mut layouts = layouts;
    for function in &functions {
        function.body.each_statement(&mut |statement| {
            if let Statement::Let {
                var,
                value: Value::Attempt(..),
                span,
            } = statement
                && let Some(data) = layouts.packed_var(function, *var)
            {
                let con = ConId { data, index: 1 };
                layouts.inline(con).into_iter().for_each(|field| {
                    layouts.set_slot((con, field), Slot::Pointer(Reason::Shared, *span))
                });
            }
        });
    }
    Program {
        types: Rc::new(source.types.clone()),
        layouts,
        functions,
        entry: source.entry,
        exports,
    }
}

/// What the exits of a block give.
#[derive(Clone, Copy)]
struct Exit {
    /// A tuple is given as its components.
    spreads: bool,
    /// A join point whose jumps are the exits.
    join: Option<Label>,
}

struct Translator<'a> {
    source: &'a anf::Program,
    layouts: &'a Layouts,
    facades: &'a mut IndexSet<FnId>,
    function: Function,
    replaced: FxHashMap<Var, Atom>,
    components: FxHashMap<Var, Vec<Atom>>,
}

impl<'a> Translator<'a> {
    fn new(
        source: &'a anf::Program,
        layouts: &'a Layouts,
        facades: &'a mut IndexSet<FnId>,
        of: &anf::Function,
    ) -> Self {
        let local = |local: &Local<Type>| Local {
            name: local.name.clone(),
            ty: Sort::Value(local.ty.clone()),
        };
        let function = Function {
            origin: of.origin.clone(),
            locals: of.locals.iter().map(local).collect(),
            params: of
                .params
                .iter()
                .copied()
                .filter(|&param| of.locals[param].ty != Type::unit())
                .collect(),
            results: spread(layouts, &of.result).unwrap_or_else(|| vec![of.result.clone()]),
            body: Block::of(Tail::Return(Vec::new())),
            effect: of.effect,
            is_constant: of.is_constant,
            role: Role::Plain,
            written: None,
            traversed: Vec::new(),
            ends_at: FxHashMap::default(),
            control: Control::Once,
            accumulator: None,
            allocates: false,
            reclaims: None,
        };
        Translator {
            source,
            layouts,
            facades,
            function,
            replaced: FxHashMap::default(),
            components: FxHashMap::default(),
        }
    }

    fn function(mut self, of: &anf::Function) -> Function {
        let exit = Exit {
            spreads: spread(self.layouts, &of.result).is_some(),
            join: None,
        };
        self.function.body = self.block(&of.body, exit);
        drop_unused(&mut self.function.body);
        self.function
    }

    fn facade(mut self, id: FnId) -> Function {
        let Function { params, origin, .. } = &self.function;
        let (call, span) = (
            anf::Call {
                function: id,
                args: atoms(params),
            },
            origin.span,
        );
        let ty = self.source.functions[id].result.clone();
        let var = self.function.fresh(None, Sort::Value(ty.clone()));
        let mut after = Vec::new();
        let call = self.call(var, &call, span, &mut after);
        let (results, values) = if ty == Type::unit() {
            (vec![], vec![])
        } else {
            (vec![ty], vec![Atom::Var(var)])
        };
        let body = Block {
            statements: [Statement::Call(call)].into_iter().chain(after).collect(),
            tail: Tail::Return(values),
        };
        Function {
            role: Role::Facade { of: id },
            is_constant: false,
            results,
            body,
            ..self.function
        }
    }

    fn type_of(&self, var: Var) -> Type {
        self.function
            .type_of(var)
            .expect("the general form has only values")
            .clone()
    }

    fn atom(&self, atom: Atom) -> Atom {
        match atom {
            Atom::Var(var) if self.type_of(var) == Type::unit() => Atom::Unit,
            Atom::Var(var) => self.replaced.get(&var).copied().unwrap_or(atom),
            _ => atom,
        }
    }

    fn atoms(&self, atoms: &[Atom]) -> Vec<Atom> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    /// Only variables replace variables.
    fn var(&self, var: Var) -> Var {
        self.replaced
            .get(&var)
            .and_then(|atom| atom.var())
            .unwrap_or(var)
    }

    fn args(&self, args: &[Atom]) -> Vec<Atom> {
        self.atoms(args)
            .into_iter()
            .filter(|&arg| arg != Atom::Unit)
            .collect()
    }

    /// The variables that stand for `var`; `after` gets the statement that puts them together again.
    fn results(&mut self, var: Var, span: Span, after: &mut Vec<Statement>) -> Vec<Var> {
        let Some(types) = spread(self.layouts, &self.type_of(var)) else {
            return vec![var];
        };
        let parts: Vec<Var> = types
            .into_iter()
            .map(|ty| self.function.fresh(None, Sort::Value(ty)))
            .collect();
        self.components.insert(var, atoms(&parts));
        after.push(Statement::Let {
            var,
            value: Value::Tuple(self.atoms(&atoms(&parts))),
            span,
        });
        parts
    }

    fn call(&mut self, var: Var, call: &anf::Call, span: Span, after: &mut Vec<Statement>) -> Call {
        let (args, results) = (self.args(&call.args), self.results(var, span, after));
        Call {
            results,
            ends: Vec::new(),
            function: call.function,
            args,
            funding: None,
            span,
        }
    }

    fn block(&mut self, block: &anf::Block, exit: Exit) -> Block {
        let mut statements = Vec::new();
        let mut rest = block;
        let tail = 'tail: loop {
            for statement in &rest.statements {
                if let Some(tail) = self.statement(statement, &mut statements) {
                    break 'tail tail;
                }
            }
            match &rest.tail {
                anf::Tail::Case {
                    scrutinee, arms, ..
                } if arms.len() == 1 && self.is_plain_match(&arms[0].pattern) => {
                    if let anf::Pattern::Constructor(con, vars) = &arms[0].pattern {
                        statements.push(Statement::Unpack {
                            vars: vars.clone(),
                            con: Some(*con),
                            source: self.var(*scrutinee),
                        });
                    }
                    rest = &arms[0].body;
                }
                anf::Tail::Join(join)
                    if only_jumps_to(&join.scope, join.label, &mut Vec::new()) =>
                {
                    if let Some(tail) =
                        self.branch(&join.params, &join.scope, Some(join.label), &mut statements)
                    {
                        break tail;
                    }
                    rest = &join.body;
                }
                tail => break self.tail(tail, exit, &mut statements),
            }
        };
        splice_last_branch(Block { statements, tail })
    }

    fn is_plain_match(&self, pattern: &anf::Pattern) -> bool {
        match pattern {
            anf::Pattern::Constructor(con, _) => {
                !self.layouts.is_packed(con.data)
                    && self.source.types[con.data].constructors.len() == 1
            }
            anf::Pattern::Literal(_) | anf::Pattern::Default => true,
        }
    }

    /// Gives a tail if control never gets past the statement.
    fn statement(&mut self, statement: &anf::Statement, out: &mut Vec<Statement>) -> Option<Tail> {
        let mut after = Vec::new();
        match statement {
            anf::Statement::Unpack { vars, tuple } => self.unpack(vars, self.var(*tuple), out),
            anf::Statement::Parallel { tasks, span } => {
                let tasks = tasks
                    .iter()
                    .map(|(var, call)| self.call(*var, call, *span, &mut after))
                    .collect();
                out.push(Statement::Parallel { tasks, span: *span });
            }
            &anf::Statement::Let {
                var,
                ref value,
                span,
            } => {
                let value = match value {
                    anf::Value::Block(body) => return self.branch(&[var], body, None, out),
                    anf::Value::Call(call) => {
                        out.push(Statement::Call(self.call(var, call, span, &mut after)));
                        out.append(&mut after);
                        return None;
                    }
                    anf::Value::Integer(value) => Value::Integer(value.clone()),
                    anf::Value::Text(text) => Value::Text(text.clone()),
                    anf::Value::Prim(prim, args) => Value::Prim(*prim, self.atoms(args)),
                    anf::Value::Construct(con, args) => Value::Construct(*con, self.atoms(args)),
                    anf::Value::Tuple(args) => {
                        self.components.insert(var, self.atoms(args));
                        Value::Tuple(self.atoms(args))
                    }
                    anf::Value::Attempt(call) => {
                        let facade =
                            self.source.functions.len() + self.facades.insert_full(call.function).0;
                        Value::Attempt(FnId::new(facade), self.args(&call.args))
                    }
                };
                out.push(Statement::Let { var, value, span });
            }
        }
        out.append(&mut after);
        None
    }

    fn unpack(&mut self, vars: &[Var], source: Var, out: &mut Vec<Statement>) {
        let known = self.components.get(&source).and_then(|parts| {
            parts
                .iter()
                .map(|part| part.var())
                .collect::<Option<Vec<_>>>()
        });
        let Some(parts) = known else {
            return out.push(Statement::Unpack {
                vars: vars.to_vec(),
                con: None,
                source,
            });
        };
        for (&var, part) in vars.iter().zip(parts) {
            self.replaced.insert(var, Atom::Var(part));
            if self.function.locals[part].name.is_none() {
                self.function.locals[part].name = self.function.locals[var].name.clone();
            }
        }
    }

    fn branch(
        &mut self,
        vars: &[Var],
        body: &anf::Block,
        join: Option<Label>,
        out: &mut Vec<Statement>,
    ) -> Option<Tail> {
        let spreads =
            matches!(vars, &[only] if spread(self.layouts, &self.type_of(only)).is_some());
        let body = self.block(body, Exit { spreads, join });
        let mut returns = false;
        body.exits(&mut |exit| returns |= matches!(exit.tail, Tail::Return(_)));
        if !returns {
            out.extend(body.statements);
            return Some(body.tail);
        }
        let mut after = Vec::new();
        let results = if spreads {
            self.results(vars[0], self.function.origin.span, &mut after)
        } else {
            vars.to_vec()
        };
        out.push(Statement::Branch {
            results,
            writes: false,
            body,
        });
        out.append(&mut after);
        None
    }

    fn tail(&mut self, tail: &anf::Tail, exit: Exit, out: &mut Vec<Statement>) -> Tail {
        match tail {
            anf::Tail::Return(atom) => self.leave(&[*atom], exit, out),
            anf::Tail::Jump(label, args) if exit.join == Some(*label) => {
                self.leave(args, exit, out)
            }
            anf::Tail::Jump(label, args) => Tail::Jump(*label, self.atoms(args)),
            anf::Tail::Fail(Message::Computed(var)) => {
                Tail::Fail(Message::Computed(self.var(*var)))
            }
            anf::Tail::Fail(message) => Tail::Fail(message.clone()),
            anf::Tail::Join(join) => {
                let (scope, body) = (self.block(&join.scope, exit), self.block(&join.body, exit));
                Tail::Join(Box::new(Join {
                    label: join.label,
                    params: join.params.clone(),
                    body,
                    scope,
                }))
            }
            anf::Tail::Case { arms, .. } if arms.is_empty() => {
                Tail::Fail(Message::Text("a value of an empty type".into()))
            }
            anf::Tail::Case {
                scrutinee,
                arms,
                span,
            } => {
                let mut translated = Vec::new();
                for arm in arms {
                    let pattern = match &arm.pattern {
                        anf::Pattern::Constructor(con, vars) => {
                            Pattern::Constructor(*con, vars.clone())
                        }
                        anf::Pattern::Literal(literal) => Pattern::Literal(*literal),
                        anf::Pattern::Default => Pattern::Default,
                    };
                    translated.push(Arm {
                        pattern,
                        body: self.block(&arm.body, exit),
                    });
                }
                self.spell_out_default(&mut translated);
                Tail::Case {
                    scrutinee: self.var(*scrutinee),
                    arms: translated,
                    span: *span,
                }
            }
        }
    }

    fn leave(&mut self, values: &[Atom], exit: Exit, out: &mut Vec<Statement>) -> Tail {
        let values = self.atoms(values);
        let Some(&Atom::Var(source)) = values.first().filter(|_| exit.spreads) else {
            return Tail::Return(if exit.spreads { Vec::new() } else { values });
        };
        if let Some(parts) = self.components.get(&source) {
            return Tail::Return(self.atoms(parts));
        }
        let types = spread(self.layouts, &self.type_of(source)).unwrap_or_default();
        let vars: Vec<Var> = types
            .into_iter()
            .map(|ty| self.function.fresh(None, Sort::Value(ty)))
            .collect();
        out.push(Statement::Unpack {
            vars: vars.clone(),
            con: None,
            source,
        });
        Tail::Return(self.atoms(&atoms(&vars)))
    }

    /// A default that stands only for leaves becomes an arm for each, which then knows where the value ends.
    fn spell_out_default(&mut self, arms: &mut Vec<Arm>) {
        let [
            Arm {
                pattern: Pattern::Constructor(ConId { data, .. }, _),
                ..
            },
            ..,
            Arm {
                pattern: Pattern::Default,
                body,
            },
        ] = &arms[..]
        else {
            return;
        };
        let (data, types) = (*data, &self.source.types);
        let is_listed = |con: &ConId| {
            arms.iter()
                .any(|arm| matches!(arm.pattern, Pattern::Constructor(listed, _) if listed == *con))
        };
        let all = (0..types[data].constructors.len()).map(|index| ConId { data, index });
        let others: Vec<ConId> = all
            .filter(|con| !is_listed(con))
            .take(MOST_SPELLED_OUT + 1)
            .collect();
        let has_subtree = |&con: &ConId| {
            let mut slots = self.layouts.slots(con).iter().enumerate();
            slots.any(|(field, slot)| {
                *slot != Slot::Head && self.layouts.is_in_group(types, (con, field))
            })
        };
        let can_copy = body.statements.is_empty() && matches!(body.tail, Tail::Return(_));
        let is_few = others.len() == 1 || can_copy && others.len() <= MOST_SPELLED_OUT;
        if !self.layouts.is_packed(data) || !is_few || others.iter().any(has_subtree) {
            return;
        }
        let Some(Arm { body, .. }) = arms.pop() else {
            return;
        };
        for con in others {
            let fields = types[data].constructors[con.index].fields.iter();
            let vars = fields
                .map(|field| {
                    self.function
                        .fresh(field.name.clone(), Sort::Value(field.ty.clone()))
                })
                .collect();
            arms.push(Arm {
                pattern: Pattern::Constructor(con, vars),
                body: body.clone(),
            });
        }
    }
}

/// The components of a result that is given as several, or as none.
fn spread(layouts: &Layouts, ty: &Type) -> Option<Vec<Type>> {
    match ty {
        Type::Tuple(parts)
            if parts.is_empty() || parts.iter().any(|part| layouts.packed(part).is_some()) =>
        {
            Some(parts.to_vec())
        }
        _ => None,
    }
}

/// Whether every path that does not fail ends at the join point.
fn only_jumps_to(block: &anf::Block, label: Label, inner: &mut Vec<Label>) -> bool {
    match &block.tail {
        anf::Tail::Return(_) => false,
        anf::Tail::Jump(target, _) => *target == label || inner.contains(target),
        anf::Tail::Join(join) => {
            inner.push(join.label);
            only_jumps_to(&join.scope, label, inner) && only_jumps_to(&join.body, label, inner)
        }
        tail => tail
            .blocks()
            .all(|block| only_jumps_to(block, label, inner)),
    }
}

/// Branches whose results are returned at once become the block's own tail.
fn splice_last_branch(mut block: Block) -> Block {
    let is_tuple = |statement: &Statement| {
        matches!(
            statement,
            Statement::Let {
                value: Value::Tuple(_),
                ..
            }
        )
    };
    let Some(last) = block
        .statements
        .iter()
        .rposition(|statement| !is_tuple(statement))
    else {
        return block;
    };
    if let (Statement::Branch { results, .. }, Tail::Return(values)) =
        (&block.statements[last], &block.tail)
        && *values == atoms(results)
    {
        block.statements.truncate(last + 1);
        if let Some(Statement::Branch { body, .. }) = block.statements.pop() {
            block.statements.extend(body.statements);
            block.tail = body.tail;
        }
    }
    block
}

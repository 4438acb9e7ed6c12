//! Turns each cycle of tail calls into one function that calls itself, which is a loop.
//!
//! A member that does not loop by itself is inlined into the others where that copies little. What
//! is left becomes one function, with a parameter that says which member runs next.
//!
//! A call for the rest of a returned list counts as a tail call, so that the loop can free its old states.

use super::last_fields::expose_in;
use super::{constructor, tell_apart};
use crate::ir::{ConId, DataType, FnId, Var};
use crate::optimise::analysis::components;
use crate::optimise::lifted::{
    Arm, Atom, Block, Case, Function, Locals, Op, Pattern, Program, Statement, Tail, Type, Value,
    atoms,
};
use crate::optimise::simplify::simplify;
use index_vec::IndexVec;

/// The most code that inlining one member at several calls may add.
const MAX_COPIED: usize = 60;
/// A larger cycle is merged as it stands.
const MAX_INLINED_MEMBERS: usize = 24;

pub fn merge_tail_cycles(program: &mut Program) {
    // Simplifying a merged function can put more calls in tail position.
    loop {
        let all: Vec<FnId> = program.functions.indices().collect();
        let graph: IndexVec<FnId, Vec<FnId>> =
            all.iter().map(|&id| tail_calls(program, id)).collect();
        let mut cycles = components(&all, &graph);
        cycles.retain(|cycle| cycle.members.len() > 1);
        if cycles.is_empty() {
            return;
        }
        for mut cycle in cycles {
            while inline_member(program, &mut cycle.members) {}
            if cycle.members.len() > 1 {
                merge(program, &cycle.members);
            }
        }
    }
}

fn tail_calls(program: &Program, id: FnId) -> Vec<FnId> {
    let function = &program.functions[id];
    let conses = writes_list(program, function);
    let mut callees = Vec::new();
    function.body.each_exit(&mut |exit, _| {
        callees.extend(tail_call(exit, &function.locals, conses).map(|(_, callee, _)| callee));
    });
    callees
}

/// Text is left out: the functions that show a tree would all become one.
fn writes_list(program: &Program, function: &Function) -> bool {
    program.is_list(&function.result) && !program.is_string(&function.result)
}

/// The position, callee and arguments of the call whose result an exit returns, perhaps after `conses`.
fn tail_call<'b>(
    exit: &'b Block,
    locals: &Locals,
    conses: bool,
) -> Option<(usize, FnId, &'b [Atom])> {
    let mut due = exit.returned(locals)?.var;
    for (position, statement) in exit.statements.iter().enumerate().rev() {
        match &statement.value {
            _ if statement.var != due => break,
            Value::Op(Op::Call(callee), args) => return Some((position, *callee, args)),
            Value::Op(Op::Construct(_), fields) if conses => due = fields.last()?.var()?,
            _ => break,
        }
    }
    None
}

/// Replaces each tail call of `function` that `replace` has statements for.
fn replace_tail_calls(
    function: &mut Function,
    conses: bool,
    mut replace: impl FnMut(&mut Function, FnId, &[Atom], &Statement) -> Option<Vec<Statement>>,
) {
    let mut body = function.take_body();
    body.each_exit_mut(&mut |exit, _| {
        if let Some((position, callee, args)) = tail_call(exit, &function.locals, conses)
            && let Some(statements) = replace(function, callee, args, &exit.statements[position])
        {
            exit.statements.splice(position..=position, statements);
        }
    });
    function.body = body;
}

fn inline_member(program: &mut Program, members: &mut Vec<FnId>) -> bool {
    if !(2..=MAX_INLINED_MEMBERS).contains(&members.len()) {
        return false;
    }
    let calls: Vec<Vec<FnId>> = members.iter().map(|&id| tail_calls(program, id)).collect();
    let candidates = members.iter().enumerate().filter_map(|(index, id)| {
        let function = &program.functions[*id];
        let sites = calls
            .iter()
            .flatten()
            .filter(|&callee| callee == id)
            .count();
        let size = function.body.size();
        let is_cheap = sites.saturating_sub(1) * size <= MAX_COPIED;
        (is_cheap && !calls[index].contains(id)).then_some((
            !function.is_anonymous,
            sites * size,
            index,
        ))
    });
    let Some((.., index)) = candidates.min() else {
        return false;
    };
    let id = members.remove(index);
    let inlined = program.functions[id].clone();
    let conses = writes_list(program, &inlined);
    for &member in members.iter() {
        replace_tail_calls(
            &mut program.functions[member],
            conses,
            |function, callee, args, call| {
                let unfold =
                    || Statement::new(call.var, function.unfold(&inlined, args), call.span);
                (callee == id).then(unfold).map(|statement| vec![statement])
            },
        );
        simplify(program, member);
        if conses {
            expose_in(&mut program.functions[member]);
            simplify(program, member);
        }
    }
    true
}

/// How one member is called through the merged function.
struct Entry {
    member: FnId,
    con: ConId,
    /// The positions of the parameters that every member has, and of those in the constructor.
    shared: Vec<usize>,
    own: Vec<usize>,
}

impl Entry {
    fn call(
        &self,
        caller: &mut Function,
        merged: FnId,
        args: &[Atom],
        call: &Statement,
    ) -> Vec<Statement> {
        let pick = |positions: &[usize]| positions.iter().map(|&index| args[index]).collect();
        let step = caller.temporary(Type::Data(self.con.data));
        let which = Value::Op(Op::Construct(self.con), pick(&self.own));
        let args = [vec![Atom::Var(step)], pick(&self.shared)].concat();
        vec![
            Statement::new(step, which, call.span),
            Statement::new(call.var, Value::call(merged, args), call.span),
        ]
    }
}

fn entries(program: &Program, members: &[FnId]) -> Vec<Entry> {
    let data = program.types.next_idx();
    let mut entries: Vec<Entry> = (members.iter().enumerate())
        .map(|(index, &member)| Entry {
            member,
            con: ConId { data, index },
            shared: Vec::new(),
            own: (0..program.functions[member].params.len()).collect(),
        })
        .collect();
    for ty in program.functions[members[0]].param_types() {
        let found = entries.iter().map(|entry| {
            let function = &program.functions[entry.member];
            (entry.own.iter()).position(|&index| function.locals[function.params[index]].ty == *ty)
        });
        for (entry, found) in found
            .collect::<Option<Vec<_>>>()
            .into_iter()
            .flatten()
            .enumerate()
        {
            let position = entries[entry].own.remove(found);
            entries[entry].shared.push(position);
        }
    }
    entries
}

fn merge(program: &mut Program, members: &[FnId]) {
    let entries = entries(program, members);
    let (mut merged, data) = merged_function(program, &entries);
    program.types.push(data);
    let id = program.functions.next_idx();
    let conses = writes_list(program, &merged);
    replace_tail_calls(&mut merged, conses, |merged, callee, args, call| {
        let entry = &entries[members.binary_search(&callee).ok()?];
        Some(entry.call(merged, id, args, call))
    });
    program.functions.push(merged);
    for entry in &entries {
        let member = &mut program.functions[entry.member];
        let args = atoms(&member.params);
        member.body = member.returning(Value::call(id, args), member.result.clone());
        replace_tail_calls(member, false, |member, _, args, call| {
            Some(entry.call(member, id, args, call))
        });
    }
    simplify(program, id);
}

fn merged_function(program: &Program, entries: &[Entry]) -> (Function, DataType<Type>) {
    let first = &program.functions[entries[0].member];
    let mut origin = first.origin.clone();
    origin.qualifiers.push("loop".to_owned());
    origin.comment =
        vec!["Runs functions that end by calling each other, in constant stack.".to_owned()];
    let mut merged = Function::new(origin.clone(), first.result.clone());
    let step = merged.temporary(Type::Data(entries[0].con.data));
    merged.locals[step].name = Some("step".to_owned());
    let shared: Vec<Var> = (entries[0].shared.iter())
        .map(|&index| {
            merged
                .locals
                .push(first.locals[first.params[index]].clone())
        })
        .collect();
    merged.params = [&[step], &shared[..]].concat();
    let (mut arms, mut constructors) = (Vec::new(), Vec::new());
    for entry in entries {
        let member = &program.functions[entry.member];
        merged.is_eager |= member.is_eager;
        let (params, mut body) = merged.import(member);
        let copies = entry.shared.iter().zip(&shared).map(|(&index, &var)| {
            Statement::new(
                params[index],
                Value::copy(Atom::Var(var)),
                member.origin.span,
            )
        });
        body.statements.splice(0..0, copies);
        let own: Vec<Var> = entry.own.iter().map(|&index| params[index]).collect();
        constructors.push(constructor(
            &[&member.nickname],
            own.iter().map(|&var| &merged.locals[var]),
        ));
        let pattern = Pattern::Constructor(entry.con, own);
        arms.push(Arm { pattern, body });
    }
    merged.body = Block::of(Tail::Case(Case {
        scrutinee: Atom::Var(step),
        arms,
        span: origin.span,
    }));
    tell_apart(&mut constructors);
    origin.qualifiers = vec![std::mem::replace(&mut origin.name, "Step".to_owned())];
    origin.comment = vec!["Which function runs next.".to_owned()];
    let data = DataType {
        origin,
        constructors,
        is_list: false,
        is_newtype: false,
    };
    (merged, data)
}

//! Gives each packed value a place.
//!
//! A constructor's tag is written before its fields are computed, so a statement that a field claims
//! waits until the writer gets there. One that is needed sooner is built on its own and shared:
//! that is always possible, and costs the same whatever the value's size.

use super::claims::{self, Claim, Fit};
use super::order::Order;
use super::prune::drop_unused;
use crate::backend::layout::{FieldId, Tally};
use crate::backend::local::{
    Atom, Block, Call, ForkKind, Frame, Function, Pattern, Program, Sort, Statement, Tail, Uses,
    Value, Write, atoms,
};
use crate::ir::{ConId, FnId, Span, Var};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub fn place(program: &Program, id: FnId, tally: &mut Tally) -> Function {
    let mut function = program.functions[id].clone();
    let (mut body, written, span) = (function.take_body(), function.written, function.origin.span);
    let mut placer = Placer {
        program,
        uses: Uses::of(&body),
        function,
        leaves: FxHashMap::default(),
        tally,
        span,
    };
    placer.block(&mut body, written);
    drop_unused(&mut body);
    Function {
        body,
        ..placer.function
    }
}

struct Placer<'a> {
    program: &'a Program,
    function: Function,
    uses: Uses,
    /// Values known to have no inline fields, which are cheaper to write again than to share.
    leaves: FxHashMap<Var, (ConId, Vec<Atom>)>,
    tally: &'a mut Tally,
    span: Span,
}

/// The statements of one block, as they are given their turn.
struct Agenda {
    statements: Vec<Option<Statement>>,
    order: Order,
    claims: Vec<Option<Claim>>,
    fits: FxHashMap<usize, Fit>,
    is_done: Vec<bool>,
    /// Unclaimed statements that wait for claimed ones.
    waiting: BTreeSet<usize>,
    /// Claimed calls that write a field other than the last, and have not run.
    early_writers: BTreeSet<usize>,
    placed: Vec<Statement>,
}

impl Placer<'_> {
    /// `written` is the position, among the values that its exits return, of the one that goes to the writer.
    fn block(&mut self, block: &mut Block, written: Option<usize>) {
        let result = match (&mut block.tail, written) {
            (Tail::Return(values), Some(position)) => values.remove(position).var(),
            _ => None,
        };
        let mut agenda = Agenda::new(self.program, std::mem::take(&mut block.statements), result);
        let count = agenda.statements.len();
        for index in 0..count {
            if agenda.claims[index].is_none() {
                self.offer(&mut agenda, index);
            }
        }
        if let Some(var) = result {
            self.write(&mut agenda, var, Claim::Result, None);
        }
        (0..count).for_each(|index| self.force(&mut agenda, index));
        block.statements = agenda.placed;
        self.tail(&mut block.tail, written);
    }

    fn tail(&mut self, tail: &mut Tail, written: Option<usize>) {
        let Tail::Case {
            scrutinee,
            arms,
            span,
        } = tail
        else {
            return tail
                .blocks_mut()
                .into_iter()
                .for_each(|block| self.block(block, written));
        };
        for arm in arms {
            self.span = *span;
            let is_new_leaf = match &arm.pattern {
                Pattern::Constructor(con, vars)
                    if self.program.layouts.is_leaf(*con)
                        && !self.leaves.contains_key(scrutinee) =>
                {
                    // A node with pointers to subtrees may be large, and is what a path copy shares.
                    let is_small = (0..vars.len()).all(|field| {
                        !self
                            .program
                            .layouts
                            .is_in_group(&self.program.types, (*con, field))
                    });
                    is_small
                        && self
                            .leaves
                            .insert(*scrutinee, (*con, atoms(vars)))
                            .is_none()
                }
                _ => false,
            };
            self.block(&mut arm.body, written);
            if is_new_leaf {
                self.leaves.remove(scrutinee);
            }
        }
    }

    /// Runs an unclaimed statement now, unless it should wait for a claimed one.
    fn offer(&mut self, agenda: &mut Agenda, index: usize) {
        if self.is_ready(agenda, index) {
            agenda.waiting.remove(&index);
            self.force(agenda, index);
        } else if agenda.statements[index].is_some() {
            agenda.waiting.insert(index);
        }
    }

    fn is_ready(&self, agenda: &Agenda, index: usize) -> bool {
        let Some(statement) = &agenda.statements[index] else {
            return false;
        };
        if !claims::inline_operands(self.program, statement).is_empty() {
            // It brings its own fields along, but should not take another constructor's.
            return agenda.order.needs[index].iter().all(|&need| {
                agenda.is_done[need]
                    || agenda.is_field_of(need, index)
                    || agenda.waiting.contains(&need)
            });
        }
        // Reading stays in the author's order, which is most often that of the bytes.
        let mut reads = false;
        if !matches!(statement, Statement::Let { .. })
            && agenda
                .early_writers
                .first()
                .is_some_and(|&writer| writer < index)
        {
            statement.each_use(&mut |var| {
                reads |= self
                    .program
                    .layouts
                    .packed_var(&self.function, var)
                    .is_some()
            });
        }
        !reads
            && agenda.order.needs[index]
                .iter()
                .all(|&need| agenda.is_done[need])
    }

    /// Runs the waiting statements before `limit` that no longer need to wait.
    fn catch_up(&mut self, agenda: &mut Agenda, limit: usize) {
        let waiting: Vec<usize> = agenda.waiting.range(..limit).copied().collect();
        for index in waiting {
            if agenda.order.needs[index]
                .iter()
                .all(|&need| agenda.is_done[need])
            {
                self.offer(agenda, index);
            }
        }
    }

    /// Runs a statement by value, if it has not begun, after whatever it needs.
    fn force(&mut self, agenda: &mut Agenda, index: usize) {
        let Some(statement) = agenda.take(index) else {
            return;
        };
        let statement = match statement {
            Statement::Let {
                var,
                value: Value::Construct(con, fields),
                span,
            } if !self.program.layouts.is_leaf(con) => {
                let outer = std::mem::take(&mut agenda.placed);
                self.construct(agenda, index, con, &fields, span);
                Statement::Within {
                    frame: Frame::Build(var),
                    body: std::mem::replace(&mut agenda.placed, outer),
                }
            }
            statement => {
                self.force_needs(agenda, index);
                self.by_value(statement)
            }
        };
        agenda.placed.push(statement);
        agenda.is_done[index] = true;
    }

    fn force_needs(&mut self, agenda: &mut Agenda, index: usize) {
        for need in agenda.order.needs[index].clone() {
            self.force(agenda, need);
        }
    }

    fn force_atoms(&mut self, agenda: &mut Agenda, atoms: &[Atom]) {
        for &atom in atoms {
            if let Some(index) = agenda.binding(atom) {
                self.force(agenda, index);
            }
        }
    }

    fn by_value(&mut self, mut statement: Statement) -> Statement {
        match statement {
            Statement::Call(call) => return self.call_by_value(call),
            Statement::Parallel { tasks, span } => {
                let mut tasks: Vec<Statement> = tasks
                    .into_iter()
                    .map(|task| self.call_by_value(task))
                    .collect();
                return fork_values(&mut tasks, span);
            }
            Statement::Branch { ref mut body, .. } => self.block(body, None),
            Statement::Let {
                var,
                value: Value::Construct(con, ref fields),
                ..
            } if fields.is_empty() => {
                self.leaves.insert(var, (con, Vec::new()));
            }
            _ => {}
        }
        statement
    }

    fn call_by_value(&self, mut call: Call) -> Statement {
        match self.program.functions[call.function].written {
            Some(position) => Statement::Within {
                frame: Frame::Build(call.results.remove(position)),
                body: vec![Statement::Call(call)],
            },
            None => Statement::Call(call),
        }
    }

    /// Writes `var` as the block's result, or as the next field, which `claim` describes.
    fn write(&mut self, agenda: &mut Agenda, var: Var, claim: Claim, field: Option<FieldId>) {
        let is_last = !matches!(claim, Claim::Field { is_last: false, .. });
        let index = agenda
            .binding(Atom::Var(var))
            .filter(|&index| agenda.claims[index] == Some(claim));
        let Some((index, statement)) = index.and_then(|index| Some((index, agenda.take(index)?)))
        else {
            return self.write_existing(agenda, var, is_last, field);
        };
        let is_constructor = matches!(statement, Statement::Let { .. });
        if let Statement::Let {
            value: Value::Construct(con, head),
            ..
        } = &statement
            && self.program.layouts.is_leaf(*con)
            && self.uses.count(var) == 1
        {
            self.force_needs(agenda, index);
            agenda.placed.push(leaf(*con, head.clone(), is_last));
            agenda.is_done[index] = true;
            return;
        }
        if !is_constructor {
            self.catch_up(agenda, index);
            self.force_needs(agenda, index);
            field
                .into_iter()
                .for_each(|field| self.tally.written(field));
        }
        let (opening, closing) = self.brackets(var, is_last);
        agenda.placed.extend(opening);
        match statement {
            Statement::Let {
                value: Value::Construct(con, fields),
                span,
                ..
            } => self.construct(agenda, index, con, &fields, span),
            Statement::Branch {
                mut results,
                mut body,
                ..
            } => {
                self.block(&mut body, results.iter().position(|&result| result == var));
                results.retain(|&result| result != var);
                agenda.placed.push(Statement::Branch {
                    results,
                    writes: true,
                    body,
                });
            }
            Statement::Call(call) => agenda.placed.push(in_place(call, var)),
            _ => unreachable!("only constructors, calls and branches are claimed on their own"),
        }
        agenda.placed.extend(closing);
        agenda.is_done[index] = true;
    }

    fn write_existing(
        &mut self,
        agenda: &mut Agenda,
        var: Var,
        is_last: bool,
        field: Option<FieldId>,
    ) {
        self.force_atoms(agenda, &[Atom::Var(var)]);
        let statement = match self.leaves.get(&var) {
            Some((con, head)) => leaf(*con, head.clone(), is_last),
            None => {
                field
                    .into_iter()
                    .for_each(|field| self.tally.shared(field, self.span));
                Statement::Write(Write::Share {
                    value: var,
                    span: self.span,
                })
            }
        };
        agenda.placed.push(statement);
    }

    /// What comes before and after the statements that write `var` in place.
    fn brackets(&mut self, var: Var, is_last: bool) -> (Vec<Statement>, Vec<Statement>) {
        let (mut opening, mut closing) = (Vec::new(), Vec::new());
        let name = self.function.locals[var].name.clone();
        let start = self
            .function
            .fresh(name.map(|name| format!("{name}_start")), Sort::Cursor);
        opening.push(Write::Mark { start });
        closing.push(Write::Recall { var, start });
        if !is_last {
            let pending = self
                .function
                .fresh(Some("unwritten".to_owned()), Sort::Cursor);
            opening.insert(0, Write::Enter { pending });
            closing.push(Write::Leave { pending });
        }
        let statements = |writes: Vec<Write>| writes.into_iter().map(Statement::Write).collect();
        (statements(opening), statements(closing))
    }

    fn construct(
        &mut self,
        agenda: &mut Agenda,
        parent: usize,
        con: ConId,
        fields: &[Atom],
        span: Span,
    ) {
        let (head, inline) = (
            self.program.layouts.head(con, fields),
            self.program.layouts.inline(con),
        );
        self.catch_up(agenda, parent);
        if inline.is_empty() {
            self.force_atoms(agenda, &head);
        }
        let is_known = agenda.has_run(&head);
        let mut blank =
            (!is_known).then(|| self.function.fresh(Some("blank".to_owned()), Sort::Cursor));
        agenda.placed.push(Statement::Write(match blank {
            Some(blank) => Write::Reserve { con, blank },
            None => Write::Node {
                con,
                head: head.clone(),
            },
        }));
        let mut rank = 0;
        while let Some(&field) = inline.get(rank) {
            let var = fields[field]
                .var()
                .expect("a packed value is not a literal");
            let claim = Claim::Field {
                parent,
                rank,
                is_last: rank + 1 == inline.len(),
            };
            self.span = span;
            // With the head filled in, the last field can be a loop's next round.
            if rank + 1 == inline.len() && blank.is_some() {
                self.catch_up(agenda, parent);
                if let Some(blank) = blank.take_if(|_| agenda.has_run(&head)) {
                    let head = head.clone();
                    agenda
                        .placed
                        .push(Statement::Write(Write::Fill { blank, head }));
                }
            }
            rank += self
                .write_in_parallel(agenda, var, claim, inline.len() - rank)
                .unwrap_or_else(|| {
                    self.write(agenda, var, claim, Some((con, field)));
                    1
                });
        }
        if let Some(blank) = blank {
            self.force_atoms(agenda, &head);
            agenda
                .placed
                .push(Statement::Write(Write::Fill { blank, head }));
        }
    }

    /// If parallel calls write the fields from `var` on, of `due` that remain, forks them and gives their number.
    fn write_in_parallel(
        &mut self,
        agenda: &mut Agenda,
        var: Var,
        claim: Claim,
        due: usize,
    ) -> Option<usize> {
        let index = agenda
            .binding(Atom::Var(var))
            .filter(|&index| agenda.claims[index] == Some(claim))?;
        let Some(Fit::InPlace { writers, .. }) = agenda.fits.remove(&index) else {
            return None;
        };
        let Statement::Parallel { tasks, span } = agenda.take(index)? else {
            return None;
        };
        self.catch_up(agenda, index);
        self.force_needs(agenda, index);
        let mut second = Vec::new();
        for (rank, &writer) in writers.iter().enumerate().rev() {
            let var = claims::written(self.program, &tasks[writer])?;
            // A fork enters and leaves the field of its first task itself.
            let (mut first, closing) = self.brackets(var, rank + 1 == due || !second.is_empty());
            first.push(in_place(tasks[writer].clone(), var));
            first.extend(closing);
            second = if second.is_empty() {
                first
            } else {
                vec![Statement::Fork {
                    kind: ForkKind::Fields,
                    first,
                    second,
                    span,
                }]
            };
        }
        for (_, task) in tasks
            .into_iter()
            .enumerate()
            .rev()
            .filter(|(task, _)| !writers.contains(task))
        {
            second = vec![Statement::Fork {
                kind: ForkKind::Beside,
                first: vec![self.call_by_value(task)],
                second,
                span,
            }];
        }
        agenda.placed.extend(second);
        agenda.is_done[index] = true;
        Some(writers.len())
    }
}

impl Agenda {
    fn new(program: &Program, statements: Vec<Statement>, result: Option<Var>) -> Agenda {
        let order = Order::of(program, &statements);
        let claims = claims::claims(program, &statements, &order, result);
        let (mut fits, mut early_writers) = (FxHashMap::default(), BTreeSet::new());
        for (index, statement) in statements.iter().enumerate() {
            if let Statement::Parallel { tasks, .. } = statement {
                fits.insert(index, claims::fit(program, tasks, &statements));
            }
            if matches!(claims[index], Some(Claim::Field { is_last: false, .. }))
                && !matches!(statement, Statement::Let { .. })
            {
                early_writers.insert(index);
            }
        }
        let is_done = vec![false; statements.len()];
        let statements = statements.into_iter().map(Some).collect();
        Agenda {
            statements,
            order,
            claims,
            fits,
            is_done,
            waiting: BTreeSet::new(),
            early_writers,
            placed: Vec::new(),
        }
    }

    /// The statement, unless it has already begun.
    fn take(&mut self, index: usize) -> Option<Statement> {
        self.waiting.remove(&index);
        self.early_writers.remove(&index);
        self.statements[index].take()
    }

    fn binding(&self, atom: Atom) -> Option<usize> {
        self.order.binding.get(&atom.var()?).copied()
    }

    fn has_run(&self, atoms: &[Atom]) -> bool {
        let mut statements = atoms.iter().filter_map(|&atom| self.binding(atom));
        statements.all(|index| self.is_done[index])
    }

    fn is_field_of(&self, index: usize, of: usize) -> bool {
        matches!(self.claims[index], Some(Claim::Field { parent, .. }) if parent == of)
    }
}

fn leaf(con: ConId, head: Vec<Atom>, is_last: bool) -> Statement {
    Statement::Write(if is_last {
        Write::Node { con, head }
    } else {
        Write::Leaf { con, head }
    })
}

fn in_place(mut call: Call, written: Var) -> Statement {
    call.results.retain(|&result| result != written);
    Statement::Call(call)
}

/// A balanced tree of forks.
fn fork_values(tasks: &mut Vec<Statement>, span: Span) -> Statement {
    if tasks.len() == 1 {
        return tasks.remove(0);
    }
    let mut later = tasks.split_off(tasks.len() / 2);
    Statement::Fork {
        kind: ForkKind::Values,
        first: vec![fork_values(tasks, span)],
        second: vec![fork_values(&mut later, span)],
        span,
    }
}

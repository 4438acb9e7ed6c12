//! How blocks end: every path finishes the writer that it was given, and hands over the ends it owes.

use super::{Checked, Checker, Holds, Meaning, NEW, Rule, require};
use crate::backend::layout::{Link, Slot};
use crate::backend::local::{Arm, Atom, Block, Control, Due, Message, Pattern, Sort, Tail, Type};
use crate::ir::{DataId, Scalar, Var};
use rustc_hash::FxHashSet;

/// What a `Return` must give.
#[derive(Clone, Copy)]
pub struct Exit<'a> {
    /// The results of the nearest branch, or none for the function's own.
    branch: Option<&'a [Var]>,
    /// The end that the writer must have reached.
    end: Option<usize>,
}

impl<'a> Checker<'a> {
    pub(super) fn exit(&self, branch: Option<&'a [Var]>) -> Exit<'a> {
        let end = match self.holds {
            Holds::Writer(writer) => Some(writer.end),
            Holds::Nothing | Holds::Heap => None,
        };
        Exit { branch, end }
    }

    pub(super) fn branch(&mut self, results: &'a [Var], writes: bool, body: &'a Block) -> Checked {
        let outer = self.holds;
        let place = writes.then(|| self.place(Rule::Let)).transpose()?;
        if !writes {
            self.set_writer_apart();
        }
        self.branches += 1;
        self.block(body, self.exit(Some(results)))?;
        self.branches -= 1;
        self.holds = outer;
        if let Some((writer, _)) = place {
            self.advance(writer, Due::Nothing);
        }
        self.receive(results)
    }

    /// Binds the results of a branch or the parameters of a join point.
    fn receive(&mut self, vars: &[Var]) -> Checked {
        vars.iter()
            .try_for_each(|&var| match self.function.locals[var].ty {
                Sort::End => self.declare(var, NEW),
                _ => self.bind(var, NEW),
            })
    }

    fn pass(&self, values: &[Atom], receivers: &[Var], rule: Rule) -> Checked {
        require(
            values.len() == receivers.len(),
            rule,
            "the number of values is wrong",
        )?;
        values
            .iter()
            .zip(receivers)
            .try_for_each(
                |(&value, &receiver)| match self.function.type_of(receiver) {
                    Some(ty) => self.values(&[value], [ty], rule),
                    None => self.require_end(value.var(), self.location(receiver), rule),
                },
            )
    }

    pub(super) fn block(&mut self, block: &'a Block, exit: Exit<'a>) -> Checked {
        let count = self.scope.len();
        self.statements(&block.statements)?;
        let holds = self.holds;
        match &block.tail {
            Tail::Return(values) => self.leave(values, exit)?,
            Tail::Case {
                scrutinee, arms, ..
            } => {
                self.require_exhaustive(*scrutinee, arms)?;
                let count = self.scope.len();
                for arm in arms {
                    self.holds = holds;
                    self.pattern(&arm.pattern, *scrutinee)?;
                    self.block(&arm.body, exit)?;
                    self.unbind(count);
                }
            }
            Tail::Join(join) => {
                self.joins
                    .insert(join.label, (&join.params, holds, self.branches));
                self.block(&join.scope, exit)?;
                self.joins.remove(&join.label);
                self.holds = holds;
                self.receive(&join.params)?;
                self.block(&join.body, exit)?;
            }
            Tail::Jump(label, args) => {
                let join = self.joins.get(label).filter(|join| join.2 == self.branches);
                let &(params, held, _) = join.ok_or((Rule::Var, "a join point is not in scope"))?;
                require(
                    held == holds,
                    Rule::Let,
                    "the writer has moved since the join point",
                )?;
                self.pass(args, params, Rule::Let)?;
            }
            Tail::Continue(args) => self.next_round(args, exit)?,
            Tail::Descend { rest, state } => self.descend(*rest, state, exit)?,
            Tail::Fail(Message::Computed(text)) => _ = self.type_of(*text)?,
            Tail::Fail(Message::Text(_)) => {}
        }
        self.unbind(count);
        Ok(())
    }

    fn require_exhaustive(&self, scrutinee: Var, arms: &[Arm]) -> Checked {
        let (mut constructors, mut literals) = (FxHashSet::default(), FxHashSet::default());
        for arm in arms {
            match arm.pattern {
                Pattern::Constructor(con, _) | Pattern::Node { con, .. } => {
                    constructors.insert(con)
                }
                Pattern::Literal(literal) => literals.insert(literal),
                Pattern::Default => return Ok(()),
            };
        }
        let is_covered = match self.type_of(scrutinee)? {
            Type::Data(data) => constructors.len() == self.program.types[*data].constructors.len(),
            ty => *ty == Type::Scalar(Scalar::Bool) && literals.len() == 2,
        };
        require(is_covered, Rule::Case, "a case is missing")
    }

    fn leave(&self, values: &[Atom], exit: Exit) -> Checked {
        let function = self.function;
        let rule = exit.branch.map_or(Rule::FunctionDefinition, |_| Rule::Let);
        exit.end
            .map_or(Ok(()), |end| self.require_done(end, rule))?;
        if let Some(results) = exit.branch {
            return self.pass(values, results, rule);
        }
        let traversed: Vec<Var> = match &function.control {
            Control::Scan { node, .. } => vec![*node],
            _ => function
                .traversed
                .iter()
                .map(|&position| function.params[position])
                .collect(),
        };
        let (values, ends) = values.split_at(values.len().saturating_sub(traversed.len()));
        for (rank, param) in traversed.into_iter().enumerate() {
            self.require_end(
                ends.get(rank).and_then(|end| end.var()),
                self.location(param),
                rule,
            )?;
        }
        self.values(values, function.returned(), rule)
    }

    /// The types that the writer has yet to write, if they are the last of the function's result.
    fn last_places(&self, exit: Exit) -> Checked<Option<Due>> {
        require(
            exit.branch.is_none(),
            Rule::Loop,
            "a branch does not come back",
        )?;
        let Holds::Writer(writer) = self.holds else {
            return Ok(None);
        };
        require(
            Some(writer.end) == exit.end,
            Rule::Loop,
            "an earlier field is left open",
        )?;
        Ok(Some(writer.due))
    }

    fn written(&self) -> Option<DataId> {
        self.program
            .layouts
            .packed(&self.function.results[self.function.written?])
    }

    fn next_round(&self, args: &[Atom], exit: Exit) -> Checked {
        let (function, rule) = (self.function, Rule::Loop);
        require(
            function.control == Control::Loop,
            rule,
            "the function is not a loop",
        )?;
        let is_at_last = self.last_places(exit)? == self.written().map(Due::One);
        require(is_at_last, rule, "the writer is not at the last place due")?;
        let mut params = function.params.clone();
        params.extend(function.accumulator.map(|(total, _)| total));
        self.pass(args, &params, rule)?;
        for (&param, arg) in params.iter().zip(args) {
            let Some(arg) = arg.var() else { continue };
            let ends_alike = self
                .location(param)
                .is_none_or(|loc| self.location(arg) == Some(loc));
            require(ends_alike, rule, "the next round's value ends elsewhere")?;
            let escapes = function.reclaims.is_some()
                && self.program.layouts.var_has_pointers(function, param)
                && self.meaning(param)? == (Meaning::Plain { is_old: true })
                && self.meaning(arg)? == NEW;
            require(!escapes, Rule::LetRegion, "a value outlives its region")?;
        }
        Ok(())
    }

    fn descend(&self, rest: Var, values: &[Atom], exit: Exit) -> Checked {
        let (program, rule) = (self.program, Rule::Loop);
        let Control::Scan { node, state } = &self.function.control else {
            return Err((rule, "the function is not a scan"));
        };
        self.pass(values, state, rule)?;
        let (node, rest) = (self.reader(*node, rule)?, self.reader(rest, rule)?);
        let are_subtrees = rest.ends_at == node.ends_at
            && program
                .due_types(rest.due)
                .all(|data| Due::One(data) == node.due);
        require(
            are_subtrees,
            rule,
            "a scan is left something other than its last subtrees",
        )?;
        let Some(places) = self.last_places(exit)? else {
            return Ok(());
        };
        let wanted = program.due_types(rest.due).map(|_| self.written());
        let matches = program.due_types(places).map(Some).eq(wanted);
        require(matches, rule, "a scan needs a place for each subtree")?;
        let has_offset = matches!(places, Due::Fields(con, first)
            if program.layouts.slots(con)[first..].iter().any(|slot| matches!(slot, Slot::Inline(Link::Offset(_)))));
        require(!has_offset, rule, "a scan cannot store an offset")
    }
}

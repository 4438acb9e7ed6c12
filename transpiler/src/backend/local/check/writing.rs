//! The writer: each place is written once, in order, with a value of its type.

use super::{Checked, Checker, Holds, Meaning, NEW, Rule, require};
use crate::backend::local::{Due, Statement, Type, Write};
use crate::ir::{ConId, DataId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Writer {
    pub due: Due,
    /// Names the place at which what is due will end.
    pub end: usize,
    /// How many steps it has taken towards that.
    steps: usize,
}

impl<'a> Checker<'a> {
    pub(super) fn new_writer(&mut self, due: Due) -> Writer {
        self.ends += 1;
        Writer {
            due,
            end: self.ends,
            steps: 0,
        }
    }

    pub(super) fn advance(&mut self, writer: Writer, due: Due) {
        let steps = writer.steps + 1;
        self.holds = Holds::Writer(Writer {
            due,
            steps,
            ..writer
        });
    }

    /// For code that does not take the writer. A heap stays at hand.
    pub(super) fn set_writer_apart(&mut self) {
        if let Holds::Writer(_) = self.holds {
            self.holds = Holds::Nothing;
        }
    }

    /// The writer, the type of its next value, and what is due after that.
    pub(super) fn next(&self, rule: Rule) -> Checked<(Writer, DataId, Due)> {
        let Holds::Writer(writer) = self.holds else {
            return Err((rule, "there is no writer"));
        };
        let next = self.program.split_due(writer.due);
        let (data, rest) = next.ok_or((rule, "a location is written twice"))?;
        Ok((writer, data, rest))
    }

    pub(super) fn place(&self, rule: Rule) -> Checked<(Writer, DataId)> {
        let (writer, data, rest) = self.next(rule)?;
        require(
            rest == Due::Nothing,
            rule,
            "a field is written without being entered",
        )?;
        Ok((writer, data))
    }

    pub(super) fn fields(&self, rule: Rule) -> Checked<(Writer, DataId, Due)> {
        let next = self.next(rule)?;
        require(next.2 != Due::Nothing, rule, "no field follows this one")?;
        Ok(next)
    }

    pub(super) fn require_done(&self, end: usize, rule: Rule) -> Checked {
        let is_done = matches!(self.holds, Holds::Writer(writer) if writer.end == end && writer.due == Due::Nothing);
        require(is_done, rule, "a location is left unwritten")
    }

    /// Checks statements that must write one whole value at a place of their own.
    pub(super) fn write_whole(
        &mut self,
        data: DataId,
        body: &'a [Statement],
        rule: Rule,
    ) -> Checked {
        let writer = self.new_writer(Due::One(data));
        self.holds = Holds::Writer(writer);
        self.statements(body)?;
        self.require_done(writer.end, rule)
    }

    pub(super) fn write(&mut self, write: &Write) -> Checked {
        let rule = Rule::DataConstructor;
        let belongs = |con: ConId, data| require(con.data == data, rule, "another type is due");
        match *write {
            Write::Node { con, ref head } => {
                let (writer, data) = self.place(rule)?;
                belongs(con, data)?;
                self.values(head, self.head_types(con), rule)?;
                self.advance(writer, self.program.due_from(con, 0));
            }
            Write::Leaf { con, ref head } => {
                let (writer, data, rest) = self.fields(rule)?;
                belongs(con, data)?;
                require(
                    self.program.layouts.is_leaf(con),
                    rule,
                    "a leaf has inline fields",
                )?;
                self.values(head, self.head_types(con), rule)?;
                self.advance(writer, rest);
            }
            Write::Reserve { con, blank } => {
                let (writer, data) = self.place(rule)?;
                belongs(con, data)?;
                let inner = self.new_writer(self.program.due_from(con, 0));
                self.holds = Holds::Writer(inner);
                self.bind(blank, Meaning::Blank(writer, inner.end, con))?;
            }
            Write::Fill { blank, ref head } => {
                let Meaning::Blank(writer, end, con) = self.meaning(blank)? else {
                    return Err((rule, "no head was left blank"));
                };
                let due = match self.holds {
                    Holds::Writer(inner) if inner.end == end && self.place(rule).is_ok() => {
                        inner.due
                    }
                    _ => self.require_done(end, rule).map(|()| Due::Nothing)?,
                };
                self.values(head, self.head_types(con), rule)?;
                self.advance(writer, due);
            }
            Write::Enter { pending } => {
                let (writer, data, due) = self.fields(Rule::LetLocAfter)?;
                let inner = self.new_writer(Due::One(data));
                self.holds = Holds::Writer(inner);
                self.bind(
                    pending,
                    Meaning::Pending(Writer { due, ..writer }, inner.end),
                )?;
            }
            Write::Leave { pending } => {
                let Meaning::Pending(writer, end) = self.meaning(pending)? else {
                    return Err((Rule::LetLocAfter, "no field was entered"));
                };
                self.require_done(end, Rule::LetLocAfter)?;
                self.advance(writer, writer.due);
            }
            Write::Share { value, .. } => {
                let rule = Rule::Indirection;
                let (writer, data, rest) = self.next(rule)?;
                require(
                    *self.type_of(value)? == Type::Data(data),
                    rule,
                    "another type is due",
                )?;
                let is_expected = self.program.layouts[data].shared.is_some();
                require(
                    is_expected,
                    rule,
                    "the type's readers expect no indirection",
                )?;
                self.advance(writer, rest);
            }
            Write::Mark { start } => self.bind(start, Meaning::Start(self.place(Rule::Let)?.0))?,
            Write::Recall { var, start } => {
                let Meaning::Start(Writer {
                    due: Due::One(data),
                    end,
                    ..
                }) = self.meaning(start)?
                else {
                    return Err((Rule::Let, "no place was marked"));
                };
                self.require_done(end, Rule::Let)?;
                self.bind_values(&[var], [&Type::Data(data)], NEW, Rule::Let)?;
            }
        }
        Ok(())
    }
}

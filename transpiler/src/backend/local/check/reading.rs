//! Readers: a field is reached through the end of the one before it, or by a link that its layout has.

use super::{Checked, Checker, Meaning, NEW, Rule, require};
use crate::backend::layout::{Link, Slot};
use crate::backend::local::{Due, Loc, Pattern, Read, Sort, Type};
use crate::ir::{DataId, Var};

/// What is left to read of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fields {
    pub due: Due,
    pub ends_at: Option<Loc>,
    is_old: bool,
}

impl Checker<'_> {
    pub(super) fn location(&self, var: Var) -> Option<Loc> {
        self.function.ends_at.get(&var).copied()
    }

    /// The location of `var`, which must be unlike any other.
    pub(super) fn introduce(&mut self, var: Var, rule: Rule) -> Checked<Loc> {
        let fresh = self.location(var).filter(|&loc| self.locations.insert(loc));
        fresh.ok_or((rule, "a value has no location of its own"))
    }

    pub(super) fn bind_end(&mut self, end: Var, ends_at: Option<Loc>, rule: Rule) -> Checked {
        let agrees = self.function.locals[end].ty == Sort::End && self.location(end) == ends_at;
        require(
            agrees,
            rule,
            "an end witness is given another value's location",
        )?;
        self.declare(end, NEW)
    }

    pub(super) fn require_end(&self, end: Option<Var>, of: Option<Loc>, rule: Rule) -> Checked {
        let end = end.ok_or((rule, "an end witness is missing"))?;
        self.meaning(end)?;
        let agrees =
            self.function.locals[end].ty == Sort::End && of.is_some() && self.location(end) == of;
        require(agrees, rule, "the end witness is another value's")
    }

    /// A variable as a reader of one or more values.
    pub(super) fn reader(&self, var: Var, rule: Rule) -> Checked<Fields> {
        match (
            self.meaning(var)?,
            self.program.layouts.packed_var(self.function, var),
        ) {
            (Meaning::Fields(fields), _) => Ok(fields),
            (Meaning::Plain { is_old }, Some(data)) => {
                let (due, ends_at) = (Due::One(data), self.location(var));
                Ok(Fields {
                    due,
                    ends_at,
                    is_old,
                })
            }
            _ => Err((rule, "there is nothing to read")),
        }
    }

    /// Binds an end witness, a last field or several fields.
    fn bind_rest(&mut self, rest: Var, fields: Fields, rule: Rule) -> Checked {
        match fields.due {
            Due::Nothing => self.bind_end(rest, fields.ends_at, rule),
            Due::One(data) => {
                let agrees = self.location(rest) == fields.ends_at;
                require(
                    agrees,
                    rule,
                    "a last field does not end where its parent does",
                )?;
                self.bind_field(rest, data, fields, rule)
            }
            Due::Fields(..) => self.bind(rest, Meaning::Fields(fields)),
        }
    }

    fn bind_field(&mut self, field: Var, data: DataId, of: Fields, rule: Rule) -> Checked {
        let agrees = self.function.type_of(field) == Some(&Type::Data(data));
        require(agrees, rule, "a field is read at the wrong type")?;
        self.declare(field, Meaning::Plain { is_old: of.is_old })
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, scrutinee: Var) -> Checked {
        let (ty, meaning, rule) = (
            self.type_of(scrutinee)?,
            self.meaning(scrutinee)?,
            Rule::Pattern,
        );
        let is_packed = self.program.layouts.packed(ty).is_some();
        match *pattern {
            Pattern::Constructor(con, ref vars) if !is_packed && *ty == Type::Data(con.data) => {
                self.bind_values(vars, self.head_types(con), meaning, rule)
            }
            Pattern::Node {
                con,
                ref head,
                rest,
            } if *ty == Type::Data(con.data) => {
                let (node, due) = (self.reader(scrutinee, rule)?, self.program.due_from(con, 0));
                self.bind_values(head, self.head_types(con), meaning, rule)?;
                rest.map_or(Ok(()), |rest| {
                    self.bind_rest(rest, Fields { due, ..node }, rule)
                })
            }
            Pattern::Literal(literal) if *ty == Type::Scalar(literal.scalar()) => Ok(()),
            Pattern::Default => Ok(()),
            _ => Err((rule, "a pattern does not suit its value")),
        }
    }

    /// The type of the first of two or more fields, how it is linked, and the others.
    fn split(&self, fields: Var) -> Checked<(DataId, Slot, Fields)> {
        let fields = self.reader(fields, Rule::Pattern)?;
        match (fields.due, self.program.split_due(fields.due)) {
            (Due::Fields(con, position), Some((data, due))) => Ok((
                data,
                self.program.layouts.slot((con, position)),
                Fields { due, ..fields },
            )),
            _ => Err((Rule::Pattern, "no field follows this one")),
        }
    }

    pub(super) fn read(&mut self, read: &Read) -> Checked {
        let rule = Rule::LetLocAfter;
        match *read {
            Read::First {
                fields,
                field,
                later,
            } => {
                let ((data, _, rest), loc) =
                    (self.split(fields)?, self.introduce(field, Rule::Pattern)?);
                self.bind_field(field, data, rest, Rule::Pattern)?;
                self.bind(later, Meaning::Later(rest, loc))
            }
            Read::Peek { fields, field } => {
                let (data, _, rest) = self.split(fields)?;
                require(
                    self.location(field).is_none(),
                    Rule::Pattern,
                    "a location comes from nowhere",
                )?;
                self.bind_field(field, data, rest, Rule::Pattern)
            }
            Read::After { later, end, rest } => {
                let Meaning::Later(fields, loc) = self.meaning(later)? else {
                    return Err((rule, "no field was being read"));
                };
                self.require_end(Some(end), Some(loc), rule)?;
                self.bind_rest(rest, fields, rule)
            }
            Read::Skip { fields, rest, .. } => {
                let (_, slot, fields) = self.split(fields)?;
                let has_offset = matches!(slot, Slot::Inline(Link::Offset(_)));
                require(has_offset, rule, "a field without an offset is skipped")?;
                self.bind_rest(rest, fields, rule)
            }
            Read::Leap { fields, rest, .. } => self.bind_rest(rest, self.split(fields)?.2, rule),
        }
    }
}

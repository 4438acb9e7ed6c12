//! What lies ahead of a reader or a writer.

use super::{Program, Type};
use crate::backend::layout::Slot;
use crate::ir::{ConId, DataId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Due {
    Nothing,
    One(DataId),
    /// Two or more inline fields of a node, from the one at this position in its constructor.
    Fields(ConId, usize),
}

impl Program {
    /// The inline fields of a node from this position on.
    pub fn due_from(&self, con: ConId, position: usize) -> Due {
        let slots = self.layouts.slots(con).iter().enumerate().skip(position);
        let mut inline = slots.filter(|(_, slot)| matches!(slot, Slot::Inline(_)));
        match (inline.next(), inline.next()) {
            (None, _) => Due::Nothing,
            (Some((only, _)), None) => Due::One(self.inline_type(con, only)),
            (Some((first, _)), Some(_)) => Due::Fields(con, first),
        }
    }

    /// The type of the next value, and what is due after it.
    pub fn split_due(&self, due: Due) -> Option<(DataId, Due)> {
        match due {
            Due::Nothing => None,
            Due::One(data) => Some((data, Due::Nothing)),
            Due::Fields(con, first) => {
                Some((self.inline_type(con, first), self.due_from(con, first + 1)))
            }
        }
    }

    pub fn due_types(&self, due: Due) -> impl Iterator<Item = DataId> {
        std::iter::successors(self.split_due(due), |&(_, rest)| self.split_due(rest))
            .map(|(data, _)| data)
    }

    fn inline_type(&self, con: ConId, position: usize) -> DataId {
        match self.constructor(con).fields[position].ty {
            Type::Data(data) => data,
            _ => unreachable!("only a packed field is inline"),
        }
    }
}

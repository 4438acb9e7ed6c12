//! The constructors that a scan only copies. The runtime takes a run of them at once.
//!
//! A scan that writes nothing is not treated so: it would gain on irregular trees and lose on regular ones.

use crate::backend::layout::{Link, Slot};
use crate::backend::local::{
    Arm, Control, Function, Pattern, Program, Statement, Tail, Type, Write, atoms,
};
use crate::ir::ConId;

/// The runtime reads this many bytes at a node, so every other constructor must have them.
const WORD: usize = 8;

/// None, unless they are all the constructors of fewer bytes than a word.
pub fn copied(program: &Program, function: &Function) -> Vec<ConId> {
    let (
        Control::Scan { node, .. },
        Tail::Case {
            scrutinee, arms, ..
        },
    ) = (&function.control, &function.body.tail)
    else {
        return Vec::new();
    };
    let copied: Vec<ConId> = arms
        .iter()
        .filter_map(|arm| only_copies(program, function, arm))
        .collect();
    let Some(&first) = copied
        .first()
        .filter(|_| scrutinee == node && function.body.statements.is_empty())
    else {
        return Vec::new();
    };
    let links = |con| {
        program
            .layouts
            .slots(con)
            .iter()
            .map(|slot| matches!(slot, Slot::Inline(Link::Dense)))
    };
    let suits = |index| {
        let con = ConId { index, ..first };
        if copied.contains(&con) {
            links(con).eq(links(first)) && program.layouts.node_size(&program.types, con) == 1
        } else {
            program.layouts.node_size(&program.types, con) >= WORD
        }
    };
    let suits = (0..program.types[first.data].constructors.len()).all(suits);
    if suits { copied } else { Vec::new() }
}

fn only_copies(program: &Program, function: &Function, arm: &Arm) -> Option<ConId> {
    let (
        Control::Scan { state, .. },
        Pattern::Node { con, rest, .. },
        Tail::Descend {
            rest: left,
            state: next,
        },
    ) = (&function.control, &arm.pattern, &arm.body.tail)
    else {
        return None;
    };
    let does_nothing_else = matches!(&arm.body.statements[..], [Statement::Write(Write::Node { con: written, .. })] if written == con);
    let mut fields = program.types[con.data].constructors[con.index]
        .fields
        .iter();
    let is_bare = fields.all(|field| field.ty == Type::Data(con.data));
    (does_nothing_else && is_bare && *rest == Some(*left) && *next == atoms(state)).then_some(*con)
}

//! What is known about the variables of a function while it is rebuilt.

use crate::ir::{Literal, Var};
use crate::optimise::lifted::{Atom, Op, Pattern, atoms};
use rustc_hash::FxHashMap;

/// What a pattern tests for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Constructor(usize),
    Literal(Literal),
}

impl Key {
    pub fn of(pattern: &Pattern) -> Option<Key> {
        match pattern {
            Pattern::Constructor(con, _) => Some(Key::Constructor(con.index)),
            Pattern::Literal(literal) => Some(Key::Literal(*literal)),
            Pattern::Default => None,
        }
    }
}

/// Holds only on the path that found it out.
pub enum Learnt {
    Is(Key, Vec<Atom>),
    IsNot(Vec<Key>),
    Components(Vec<Atom>),
}

#[derive(Default)]
pub struct Facts {
    definitions: FxHashMap<Var, (Op, Vec<Atom>)>,
    learnt: FxHashMap<Var, Learnt>,
    /// What each piece of learning replaced.
    trail: Vec<(Var, Option<Learnt>)>,
}

impl Facts {
    pub fn define(&mut self, var: Var, op: &Op, operands: &[Atom]) {
        if !matches!(op, Op::Call(_) | Op::Apply) {
            (self.definitions).insert(var, (op.clone(), operands.to_vec()));
        }
    }

    pub fn definition(&self, atom: Atom) -> Option<(&Op, &[Atom])> {
        let (op, operands) = self.definitions.get(&atom.var()?)?;
        Some((op, operands))
    }

    pub fn learn(&mut self, var: Var, fact: Learnt) {
        self.trail.push((var, self.learnt.insert(var, fact)));
    }

    /// Learns that `scrutinee` matched `pattern`, after failing to match `earlier`.
    pub fn learn_match(&mut self, scrutinee: Atom, pattern: &Pattern, earlier: &[Key]) {
        let fact = match Key::of(pattern) {
            Some(key) => Learnt::Is(key, atoms(pattern.binders())),
            None => Learnt::IsNot([self.excluded(scrutinee), earlier].concat()),
        };
        if let Atom::Var(var) = scrutinee {
            self.learn(var, fact);
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (var, former) in self.trail.drain(mark..).rev() {
            match former {
                Some(fact) => self.learnt.insert(var, fact),
                None => self.learnt.remove(&var),
            };
        }
    }

    /// The pattern that it matches, and the values of that pattern's variables.
    pub fn head(&self, atom: Atom) -> Option<(Key, Vec<Atom>)> {
        match (atom, self.definition(atom), self.learnt(atom)) {
            (Atom::Literal(literal), ..) => Some((Key::Literal(literal), Vec::new())),
            (_, Some((Op::Construct(con), fields)), _) => {
                Some((Key::Constructor(con.index), fields.to_vec()))
            }
            (.., Some(Learnt::Is(key, fields))) => Some((*key, fields.clone())),
            _ => None,
        }
    }

    /// Whether all the elements of a list are known, and are no more than `longest`.
    pub fn is_literal_list(&self, list: Atom, longest: usize) -> bool {
        match self.definition(list) {
            Some((Op::Text(text), _)) => text.chars().nth(longest).is_none(),
            Some((Op::Construct(_), [])) => true,
            Some((Op::Construct(_), &[_, rest])) if longest > 0 => {
                self.is_literal_list(rest, longest - 1)
            }
            _ => false,
        }
    }

    pub fn excluded(&self, atom: Atom) -> &[Key] {
        match self.learnt(atom) {
            Some(Learnt::IsNot(keys)) => keys,
            _ => &[],
        }
    }

    pub fn components(&self, tuple: Atom) -> Option<&[Atom]> {
        match (self.definition(tuple), self.learnt(tuple)) {
            (Some((Op::Tuple, parts)), _) => Some(parts),
            (_, Some(Learnt::Components(parts))) => Some(parts),
            _ => None,
        }
    }

    /// The tuple that was taken apart into exactly these components.
    pub fn tuple_of(&self, parts: &[Atom]) -> Option<Atom> {
        parts.iter().find_map(|&part| match self.definition(part) {
            Some((Op::Field(_), &[tuple])) if self.components(tuple) == Some(parts) => Some(tuple),
            _ => None,
        })
    }

    fn learnt(&self, atom: Atom) -> Option<&Learnt> {
        self.learnt.get(&atom.var()?)
    }
}

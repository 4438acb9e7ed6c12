//! Type variables and their solutions, in a union-find table.

use std::rc::Rc;

use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};

use crate::syntax::ast::Text;
use crate::typed::{Head, Type, TypeVar};

/// How many bindings enclose the place where a variable was made.
pub(super) type Level = u32;

#[derive(Clone, Debug)]
pub(super) enum Slot {
    Unknown(Level),
    /// Stands for every type, so it equals only itself. It has a name if a signature gave it one.
    Rigid(Level, Option<Text>),
    Solved(Type),
}

/// Why two types cannot be made equal.
#[derive(Clone, Copy)]
pub(super) enum Clash {
    Different,
    Infinite,
    /// A rigid variable would be seen outside the binding whose signature has it.
    Escape(TypeVar),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Key(TypeVar);

impl UnifyKey for Key {
    type Value = Slot;

    fn index(&self) -> u32 {
        self.0.raw()
    }

    fn from_index(index: u32) -> Key {
        Key(TypeVar::from_raw(index))
    }

    fn tag() -> &'static str {
        "type variable"
    }
}

impl UnifyValue for Slot {
    type Error = NoError;

    fn unify_values(old: &Slot, new: &Slot) -> Result<Slot, NoError> {
        Ok(match (old, new) {
            (Slot::Unknown(old), Slot::Unknown(new)) => Slot::Unknown(*old.min(new)),
            _ => new.clone(),
        })
    }
}

#[derive(Default)]
pub(super) struct Table {
    slots: InPlaceUnificationTable<Key>,
    /// Grows whenever something is learnt.
    pub(super) changes: usize,
    /// How many parts of a type the current traversal has met. Past the limit it never falls again,
    /// and every traversal stops at once.
    parts: usize,
}

impl Table {
    /// Whether some type was too large, so that nothing learnt since means anything.
    pub(super) fn has_overflowed(&self) -> bool {
        self.parts > Type::MAX_PARTS
    }

    pub(super) fn begin_traversal(&mut self) {
        if !self.has_overflowed() {
            self.parts = 0;
        }
    }

    /// Gives whether the traversal may go on.
    pub(super) fn count_parts(&mut self, count: usize) -> bool {
        self.parts += count;
        !self.has_overflowed()
    }

    pub(super) fn parts_counted(&self) -> usize {
        self.parts
    }

    pub(super) fn add(&mut self, slot: Slot) -> TypeVar {
        self.slots.new_key(slot).0
    }

    pub(super) fn slot(&mut self, var: TypeVar) -> Slot {
        self.slots.probe_value(Key(var))
    }

    /// The level of an unknown variable can only fall.
    pub(super) fn set(&mut self, var: TypeVar, slot: Slot) {
        self.slots.union_value(Key(var), slot);
    }

    /// The level of a variable that is still unknown.
    pub(super) fn unknown_level(&mut self, var: TypeVar) -> Option<Level> {
        match self.slot(var) {
            Slot::Unknown(level) => Some(level),
            Slot::Rigid(..) | Slot::Solved(_) => None,
        }
    }

    /// The unknown variable at the head of a type whose head is resolved.
    pub(super) fn unknown_head(&mut self, ty: &Type) -> Option<TypeVar> {
        match ty.head {
            Head::Var(var) => self.unknown_level(var).map(|_| var),
            _ => None,
        }
    }

    /// Resolves the head of a type.
    pub(super) fn shallow(&mut self, ty: &Type) -> Type {
        let Head::Var(var) = ty.head else {
            return ty.clone();
        };
        match self.slots.inlined_probe_key_value(Key(var)) {
            (_, Slot::Solved(solution)) => self.shallow(&solution).apply(ty.args.iter().cloned()),
            (Key(root), _) => Type {
                head: Head::Var(root),
                args: ty.args.clone(),
            },
        }
    }

    /// Replaces every solved variable.
    pub(super) fn resolve(&mut self, ty: &Type) -> Type {
        self.begin_traversal();
        self.resolve_part(ty)
    }

    fn resolve_part(&mut self, ty: &Type) -> Type {
        if !self.count_parts(1) {
            return Type::unit();
        }
        let ty = self.shallow(ty);
        if ty.args.is_empty() {
            return ty;
        }
        Type::new(ty.head, ty.args.iter().map(|arg| self.resolve_part(arg)))
    }

    /// Adds the unknown variables of a type to `found`, from left to right.
    pub(super) fn unknowns(&mut self, ty: &Type, found: &mut impl Extend<TypeVar>) {
        self.resolve(ty)
            .each_var(&mut |var| found.extend(self.unknown_level(var).map(|_| var)));
    }

    pub(super) fn unify(&mut self, left: &Type, right: &Type) -> Result<(), Clash> {
        self.begin_traversal();
        self.unify_parts(left, right)
    }

    fn unify_parts(&mut self, left: &Type, right: &Type) -> Result<(), Clash> {
        let (left, right) = (self.shallow(left), self.shallow(right));
        if !self.count_parts(1) || (left.head == right.head && Rc::ptr_eq(&left.args, &right.args))
        {
            return Ok(());
        }
        // `m a` meets `State s a` by taking `State s` for `m`.
        let (short, long) = if left.args.len() <= right.args.len() {
            (&left, &right)
        } else {
            (&right, &left)
        };
        let (prefix, args) = long.args.split_at(long.args.len() - short.args.len());
        if short.head != long.head || !prefix.is_empty() {
            self.unify_heads(short, long, prefix)?;
            self.changes += 1;
        }
        short
            .args
            .iter()
            .zip(args)
            .try_for_each(|(left, right)| self.unify_parts(left, right))
    }

    fn unify_heads(&mut self, short: &Type, long: &Type, prefix: &[Type]) -> Result<(), Clash> {
        match (self.unknown_head(short), self.unknown_head(long)) {
            (Some(left), Some(right)) if prefix.is_empty() => {
                self.slots.union(Key(left), Key(right));
                Ok(())
            }
            (Some(var), _) => self.solve(var, Type::new(long.head, prefix.iter().cloned())),
            (None, Some(var)) if prefix.is_empty() => self.solve(var, Type::new(short.head, [])),
            (None, _) => Err(Clash::Different),
        }
    }

    fn solve(&mut self, var: TypeVar, solution: Type) -> Result<(), Clash> {
        let level = self.unknown_level(var).unwrap_or_default();
        self.lower(&solution, level, Some(var))?;
        if !self.has_overflowed() {
            self.set(var, Slot::Solved(solution));
        }
        Ok(())
    }

    /// Makes a type visible at `level`, and checks that `absent` does not occur in it.
    pub(super) fn lower(
        &mut self,
        ty: &Type,
        level: Level,
        absent: Option<TypeVar>,
    ) -> Result<(), Clash> {
        if !self.count_parts(1) {
            return Ok(());
        }
        let ty = self.shallow(ty);
        if let Head::Var(var) = ty.head {
            match self.slot(var) {
                _ if absent == Some(var) => return Err(Clash::Infinite),
                Slot::Unknown(own) if own > level => self.set(var, Slot::Unknown(level)),
                Slot::Rigid(own, _) if own > level => return Err(Clash::Escape(var)),
                _ => {}
            }
        }
        ty.args
            .iter()
            .try_for_each(|arg| self.lower(arg, level, absent))
    }
}

//! What an expression may use.

use super::effects::Monad;
use super::{Generator, Ty};

#[derive(Clone)]
pub enum Param {
    /// The function may use it any number of times.
    Shared(Ty),
    /// The function uses it at most once, so it may be something that recursion made.
    Once(Ty),
    /// A counter, with its greatest value.
    Counter(u32),
}

impl Param {
    pub fn ty(&self) -> Ty {
        match self {
            Param::Shared(ty) | Param::Once(ty) => ty.clone(),
            Param::Counter(_) => Ty::Int,
        }
    }
}

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    pub params: Vec<Param>,
    pub result: Ty,
    pub monad: Option<Monad>,
    /// It calls other functions, so only the program's entry may call it.
    pub is_costly: bool,
}

#[derive(Clone)]
pub enum Source {
    Variable(String),
    /// A recursive call that is not yet made: its text, around the arguments still to choose.
    Call(String, Vec<Param>, String),
}

#[derive(Clone)]
pub struct Entry {
    pub ty: Ty,
    pub source: Source,
    pub is_once: bool,
    pub is_used: bool,
}

#[derive(Default)]
pub struct Scope {
    pub entries: Vec<Entry>,
    /// The entries before this that may be used only once are out of reach.
    pub barrier: usize,
    /// The constructor that was matched, which is the likeliest to be built.
    pub matched: Option<(usize, usize)>,
    pub has_called: bool,
    /// That of the function being written.
    pub monad: Option<Monad>,
    /// Recursion is so shallow that even what it makes may be shared.
    pub shares_results: bool,
}

impl Generator {
    pub(super) fn bind(&mut self, ty: &Ty, is_once: bool) -> String {
        let name = self.variable();
        self.enter(ty, &name, is_once);
        name
    }

    pub(super) fn enter(&mut self, ty: &Ty, name: &str, is_once: bool) {
        self.scope.entries.push(Entry {
            ty: ty.clone(),
            source: Source::Variable(name.to_owned()),
            is_once: is_once && !ty.is_scalar() && !self.scope.shares_results,
            is_used: false,
        });
    }

    pub(super) fn offer_call(&mut self, ty: Ty, before: String, params: &[Param], after: String) {
        self.scope.entries.push(Entry {
            ty,
            source: Source::Call(before, params.to_vec(), after),
            is_once: true,
            is_used: false,
        });
    }

    /// An entry within reach that `fits`. Unused results of recursion come first, mostly in order.
    pub(super) fn find(&mut self, fits: impl Fn(&Entry) -> bool) -> Option<usize> {
        let Scope {
            entries, barrier, ..
        } = &self.scope;
        let mut found: Vec<usize> = (0..entries.len())
            .filter(|&index| fits(&entries[index]))
            .collect();
        found.retain(|&index| {
            !entries[index].is_once || !entries[index].is_used && index >= *barrier
        });
        found.sort_by_key(|&index| (entries[index].is_used, !entries[index].is_once));
        if self.chance(70) {
            found.first().copied()
        } else {
            self.rng.choice(found)
        }
    }

    pub(super) fn take(&mut self, index: usize) -> String {
        self.scope.entries[index].is_used = true;
        match self.scope.entries[index].source.clone() {
            Source::Variable(name) => name,
            Source::Call(before, params, after) => {
                format!("({before}{}{after})", self.arguments(&params, 1, false))
            }
        }
    }

    /// Each begins with a space.
    pub(super) fn arguments(&mut self, params: &[Param], depth: u32, only_reads: bool) -> String {
        let arguments = params.iter().map(|param| match param {
            Param::Counter(most) => self.rng.u32(1..=*most.min(&2)).to_string(),
            Param::Shared(ty) | Param::Once(ty) if only_reads => {
                self.reading(|this| this.expression(ty, depth))
            }
            Param::Once(ty) => self.expression(ty, depth),
            Param::Shared(ty) if ty.is_scalar() => self.expression(ty, depth),
            Param::Shared(ty) => self.repeated(|this| this.expression(ty, depth)),
        });
        arguments.map(|argument| format!(" {argument}")).collect()
    }

    /// What `inside` binds is forgotten afterwards.
    pub(super) fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.entries.len();
        let result = inside(self);
        self.scope.entries.truncate(outer);
        result
    }

    /// For code that may run many times, or whose value may be used many times.
    pub(super) fn repeated<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope.barrier, self.scope.entries.len());
        let result = self.nested(inside);
        self.scope.barrier = outer;
        result
    }

    /// For code that keeps nothing of the variables that it looks at, so that they can be used again.
    pub(super) fn reading<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.used();
        let result = inside(self);
        for (entry, was_used) in self.scope.entries.iter_mut().zip(before) {
            if entry.is_once && matches!(entry.source, Source::Variable(_)) {
                entry.is_used = was_used;
            }
        }
        result
    }

    /// Each branch starts from the same entries.
    pub(super) fn branches(
        &mut self,
        count: usize,
        mut branch: impl FnMut(&mut Self, usize) -> String,
    ) -> Vec<String> {
        let before = self.used();
        let mut after = before.clone();
        let mut texts = Vec::new();
        for index in 0..count {
            self.set_used(&before);
            texts.push(self.nested(|this| branch(this, index)));
            (after.iter_mut().zip(self.used())).for_each(|(any, used)| *any |= used);
        }
        self.set_used(&after);
        texts
    }

    /// Also tells whether `inside` took something that may be used only once.
    pub(super) fn tracking<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let spent = |this: &Self| {
            this.scope
                .entries
                .iter()
                .filter(|it| it.is_once && it.is_used)
                .count()
        };
        let before = spent(self);
        let result = inside(self);
        (result, spent(self) > before)
    }

    fn used(&self) -> Vec<bool> {
        self.scope
            .entries
            .iter()
            .map(|entry| entry.is_used)
            .collect()
    }

    fn set_used(&mut self, used: &[bool]) {
        (self.scope.entries.iter_mut().zip(used)).for_each(|(entry, &used)| entry.is_used = used);
    }
}

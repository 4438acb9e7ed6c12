//! Traversals in a monad, whose effects fall between the recursive calls.

use super::scope::Source;
use super::{Generator, Ty};

#[derive(Clone, Copy)]
pub enum Monad {
    Io,
    State,
    Maybe,
}

impl Monad {
    pub fn spell(self) -> &'static str {
        match self {
            Monad::Io => "IO ",
            Monad::State => "State Int ",
            Monad::Maybe => "Maybe ",
        }
    }

    /// A statement in `IO` that binds `name` to what comes of `call`, and the type of that.
    pub fn run(monad: Option<Monad>, name: &str, call: &str, result: Ty) -> (String, Ty) {
        match monad {
            Some(Monad::Io) => (format!("{name} <- {call}"), result),
            Some(Monad::State) => (
                format!("let !{name} = runState ({call}) seed"),
                result.with(Ty::Int),
            ),
            Some(Monad::Maybe) => (format!("let !{name} = {call}"), result.maybe()),
            None => (format!("let !{name} = {call}"), result),
        }
    }
}

impl Generator {
    pub(super) fn any_monad(&mut self) -> Option<Monad> {
        [
            None,
            Some(Monad::Io),
            Some(Monad::State),
            Some(Monad::Maybe),
        ][self.weighted(&[16, 2, 2, 1])]
    }

    /// A `do` block that makes most of the recursive calls, in some order, and returns `result`.
    pub(super) fn in_sequence(
        &mut self,
        monad: Monad,
        result: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let entries = std::mem::take(&mut self.scope.entries).into_iter();
        let (mut calls, variables): (Vec<_>, _) =
            entries.partition(|entry| matches!(entry.source, Source::Call(..)));
        self.scope.entries = variables;
        if self.chance(30) {
            self.rng.shuffle(&mut calls);
        }
        calls.retain(|_| self.chance(92));
        let mut statements = self.effect(monad);
        for call in calls {
            let ty = call.ty.clone();
            self.scope.entries.push(call);
            let call = self.take(self.scope.entries.len() - 1);
            statements += &format!("{} <- {call}; ", self.result_pattern(&ty));
            statements += &self.effect(monad);
        }
        format!("do {{ {statements}return {} }}", result(self))
    }

    /// At most one statement.
    fn effect(&mut self, monad: Monad) -> String {
        if self.chance(55) {
            return String::new();
        }
        let number = self.reading(|this| this.expression(&Ty::Int, 1));
        match monad {
            Monad::Io => format!("putChar (toEnum (97 + {number} `mod` 26)); "),
            Monad::State if self.chance(40) => format!("{} <- get; ", self.bind(&Ty::Int, false)),
            Monad::State => format!("modify (\\state -> state * 3 + {number}); "),
            Monad::Maybe => format!("if {number} `mod` 50 == 49 then Nothing else Just (); "),
        }
    }
}

//! The state of inference, and the steps that all of its rules share.

use std::rc::Rc;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checked;
use super::error::{Error, Reason};
use super::print::Printer;
use super::solve::{Cause, Projection, Wanted};
use super::unify::{Level, Slot, Table};
use crate::ir::Span;
use crate::syntax::ast::Text;
use crate::typed::{ClassId, Head, LocalId, Predicate, Program, Type, TypeVar, ValueId};

pub(super) struct Checker<'c> {
    pub(super) checked: &'c Checked<'c>,
    pub(super) program: &'c Program,
    pub(super) table: Table,
    pub(super) level: Level,
    pub(super) frame: Frame,
    /// The top-level values whose types are being inferred here.
    pub(super) globals: FxHashMap<ValueId, Poly>,
    /// What the enclosing signatures promise, with all superclasses.
    pub(super) givens: Rc<[Predicate]>,
    pub(super) wanted: Vec<Wanted>,
    pub(super) projections: Vec<Projection>,
    pub(super) holes: Vec<(Span, Type)>,
    /// Each missing instance is reported once.
    pub(super) missing: FxHashSet<Predicate>,
    /// The bodies that have a mismatch. What instances they lack is mostly a result of it.
    pub(super) mismatched: Vec<Span>,
}

/// The variables of the top-level value at hand.
#[derive(Default)]
pub(super) struct Frame {
    pub(super) locals: IndexVec<LocalId, Local>,
    /// What the type variables of the resolved body stand for.
    pub(super) written: FxHashMap<TypeVar, Type>,
    pub(super) is_derived: bool,
}

pub(super) struct Local {
    pub(super) name: Option<Text>,
    pub(super) poly: Poly,
}

/// A type scheme that may also mention the variables of the bindings around it.
#[derive(Clone)]
pub(super) struct Poly {
    pub(super) params: Vec<TypeVar>,
    pub(super) context: Vec<Predicate>,
    pub(super) ty: Type,
}

/// The type that an expression must have, and why.
#[derive(Clone, Copy)]
pub(super) struct Expected<'t> {
    pub(super) ty: &'t Type,
    pub(super) reason: Reason,
}

impl Poly {
    pub(super) fn mono(ty: Type) -> Poly {
        Poly {
            params: Vec::new(),
            context: Vec::new(),
            ty,
        }
    }
}

impl<'t> From<&'t Type> for Expected<'t> {
    fn from(ty: &'t Type) -> Expected<'t> {
        Reason::Unstated.expects(ty)
    }
}

impl Reason {
    pub(super) fn expects(self, ty: &Type) -> Expected<'_> {
        Expected { ty, reason: self }
    }
}

impl<'c> Checker<'c> {
    pub(super) fn new(checked: &'c Checked<'c>) -> Checker<'c> {
        Checker {
            checked,
            program: &checked.declarations.program,
            table: Table::default(),
            level: 0,
            frame: Frame::default(),
            globals: FxHashMap::default(),
            givens: Rc::new([]),
            wanted: Vec::new(),
            projections: Vec::new(),
            holes: Vec::new(),
            missing: FxHashSet::default(),
            mismatched: Vec::new(),
        }
    }

    pub(super) fn error(&mut self, span: Span, error: Error) {
        if self.table.has_overflowed() || self.checked.declarations.is_saturated() {
            return;
        }
        let covers =
            |body: &Span| body.file == span.file && (body.start..body.end).contains(&span.start);
        if matches!(error, Error::NoInstance { .. }) && self.mismatched.iter().any(covers) {
            return;
        }
        let declarations = &self.checked.declarations;
        let mut printer = Printer::new(declarations, &mut self.table, &self.wanted);
        declarations.report(error.at(span, &mut printer));
    }

    pub(super) fn fresh(&mut self) -> Type {
        Type::var(self.table.add(Slot::Unknown(self.level)))
    }

    pub(super) fn fresh_types(&mut self, count: usize) -> Vec<Type> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// A variable of the signature of a binding that is about to be entered.
    pub(super) fn rigid(&mut self, name: Text) -> TypeVar {
        self.table.add(Slot::Rigid(self.level + 1, Some(name)))
    }

    pub(super) fn wired_type(&mut self, name: &str) -> Type {
        self.checked
            .declarations
            .wired_type(name)
            .unwrap_or_else(|| self.fresh())
    }

    /// Reports a mismatch unless `found` can be made into the expected type.
    pub(super) fn expect<'t>(
        &mut self,
        found: &Type,
        expected: impl Into<Expected<'t>>,
        span: Span,
    ) -> bool {
        let Expected { ty, reason } = expected.into();
        let Err(clash) = self.table.unify(ty, found) else {
            return true;
        };
        self.error(
            span,
            Error::Mismatch {
                expected: ty.clone(),
                found: found.clone(),
                clash,
                reason,
            },
        );
        false
    }

    /// The arguments of the expected type, which is to be `head` applied to `count` of them.
    /// If it is not, they are new variables, and the caller's [`Self::expect`] reports it.
    pub(super) fn parts(&mut self, expected: &Type, head: Head, count: usize) -> Rc<[Type]> {
        let expected = self.table.shallow(expected);
        if expected.head == head && expected.args.len() == count {
            return expected.args;
        }
        let shape = Type::new(head, self.fresh_types(count));
        match self.table.unify(&expected, &shape) {
            Ok(()) => shape.args,
            Err(_) => self.fresh_types(count).into(),
        }
    }

    /// Splits a function type into at most `count` parameters and a result.
    pub(super) fn split_function(&mut self, ty: &Type, count: usize) -> (Vec<Type>, Type) {
        let (mut params, mut rest) = (Vec::new(), ty.clone());
        while params.len() < count {
            let parts = self.parts(&rest, Head::Function, 2);
            if self.table.shallow(&rest).head != Head::Function {
                break;
            }
            params.push(parts[0].clone());
            rest = parts[1].clone();
        }
        (params, rest)
    }

    /// What a type in the resolved body stands for. A variable that no signature binds is unknown.
    pub(super) fn written(&mut self, ty: &Type) -> Type {
        ty.each_var(&mut |var| {
            if !self.frame.written.contains_key(&var) {
                let fresh = self.fresh();
                self.frame.written.insert(var, fresh);
            }
        });
        ty.substitute(&|var| self.frame.written.get(&var).cloned())
    }

    /// Runs `check` inside a binding whose signature has this context.
    pub(super) fn inside<T>(
        &mut self,
        context: &[Predicate],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.givens.clone();
        if !context.is_empty() {
            let mut givens = outer.to_vec();
            context
                .iter()
                .for_each(|predicate| self.assume(predicate.clone(), &mut givens));
            self.givens = givens.into();
        }
        self.level += 1;
        let result = check(self);
        self.level -= 1;
        self.givens = outer;
        result
    }

    fn assume(&mut self, predicate: Predicate, givens: &mut Vec<Predicate>) {
        if givens.contains(&predicate) {
            return;
        }
        if predicate.class == ClassId::EQUALITY {
            self.assume_equal(&predicate.args[0], &predicate.args[1]);
        }
        for parent in &self.program.classes[predicate.class].superclasses {
            self.assume(parent.instantiate(&predicate.args), givens);
        }
        givens.push(predicate);
    }

    /// Under `a ~ T`, a signature's own variable `a` is just another name for `T`.
    fn assume_equal(&mut self, left: &Type, right: &Type) {
        let (left, right) = (self.table.resolve(left), self.table.resolve(right));
        for (name, meaning) in [(&left, &right), (&right, &left)] {
            if let Some(var) = name.as_var().filter(|&var| !meaning.mentions(var))
                && matches!(self.table.slot(var), Slot::Rigid(level, _) if level > self.level)
            {
                return self.table.set(var, Slot::Solved(meaning.clone()));
            }
        }
    }

    pub(super) fn want(&mut self, predicate: Predicate, cause: Cause, span: Span) {
        let cause = if self.frame.is_derived {
            Cause::Derived
        } else {
            cause
        };
        let givens = self.givens.clone();
        self.wanted.push(Wanted {
            predicate,
            givens,
            cause,
            span,
        });
    }
}

use super::{ClassId, TypeId};
use std::rc::Rc;

index_vec::define_index_type! {
    /// A type variable. A declaration numbers its parameters from zero; a definition lists its own.
    pub struct TypeVar = u32;
}

/// A head applied to arguments, which may be fewer than it takes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub head: Head,
    pub args: Rc<[Type]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Head {
    Var(TypeVar),
    Data(TypeId),
    Function,
    /// `()` has no components; no tuple has one.
    Tuple(usize),
}

/// A class constraint.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub class: ClassId,
    pub args: Vec<Type>,
}

/// A closed polymorphic type.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// The names of variables 0, 1, ..., in the order of the type arguments of a use.
    pub params: Vec<String>,
    pub context: Vec<Predicate>,
    pub ty: Type,
}

impl Type {
    /// A few lines can describe a type of exponential size. One with more parts than this is refused.
    pub const MAX_PARTS: usize = 10_000;

    /// Takes bounded time, however much the type shares.
    pub fn is_too_large(&self) -> bool {
        fn spend(budget: usize, ty: &Type) -> Option<usize> {
            ty.args.iter().try_fold(budget.checked_sub(1)?, spend)
        }
        spend(Type::MAX_PARTS, self).is_none()
    }

    pub fn new(head: Head, args: impl IntoIterator<Item = Type>) -> Type {
        let args = args.into_iter().collect();
        Type { head, args }
    }

    pub fn var(var: TypeVar) -> Type {
        Type::new(Head::Var(var), [])
    }

    /// The variables 0 to `count - 1`.
    pub fn params(count: usize) -> impl Iterator<Item = Type> {
        (0..count).map(|index| Type::var(TypeVar::new(index)))
    }

    pub fn data(id: TypeId) -> Type {
        Type::new(Head::Data(id), [])
    }

    pub fn unit() -> Type {
        Type::new(Head::Tuple(0), [])
    }

    pub fn tuple(components: Vec<Type>) -> Type {
        Type::new(Head::Tuple(components.len()), components)
    }

    pub fn list(element: Type) -> Type {
        Type::new(Head::Data(TypeId::LIST), [element])
    }

    pub fn function(param: Type, result: Type) -> Type {
        Type::new(Head::Function, [param, result])
    }

    pub fn curried(params: impl DoubleEndedIterator<Item = Type>, result: Type) -> Type {
        params.rfold(result, |result, param| Type::function(param, result))
    }

    pub fn as_function(&self) -> Option<(&Type, &Type)> {
        match (self.head, &*self.args) {
            (Head::Function, [param, result]) => Some((param, result)),
            _ => None,
        }
    }

    /// The variable that this type is, if it is no more than that.
    pub fn as_var(&self) -> Option<TypeVar> {
        match self.head {
            Head::Var(var) if self.args.is_empty() => Some(var),
            _ => None,
        }
    }

    /// The head, unless it is a variable.
    pub fn constructor(&self) -> Option<Head> {
        Some(self.head).filter(|head| !matches!(head, Head::Var(_)))
    }

    pub fn mentions(&self, var: TypeVar) -> bool {
        self.head == Head::Var(var) || self.args.iter().any(|arg| arg.mentions(var))
    }

    /// This type with more arguments.
    pub fn apply(&self, args: impl IntoIterator<Item = Type>) -> Type {
        let mut args = args.into_iter().peekable();
        if args.peek().is_none() {
            return self.clone();
        }
        Type::new(self.head, self.args.iter().cloned().chain(args))
    }

    /// Replaces the variables for which `lookup` has a type.
    pub fn substitute(&self, lookup: &impl Fn(TypeVar) -> Option<Type>) -> Type {
        let args = self.args.iter().map(|arg| arg.substitute(lookup));
        if let Head::Var(var) = self.head
            && let Some(ty) = lookup(var)
        {
            ty.apply(args)
        } else if self.args.is_empty() {
            self.clone()
        } else {
            Type::new(self.head, args)
        }
    }

    /// Replaces variables 0, 1, ... with `args`.
    pub fn instantiate(&self, args: &[Type]) -> Type {
        self.substitute(&|var| args.get(var.index()).cloned())
    }

    /// Calls `visit` on each occurrence of a variable, from left to right.
    pub fn each_var(&self, visit: &mut impl FnMut(TypeVar)) {
        if let Head::Var(var) = self.head {
            visit(var);
        }
        self.args.iter().for_each(|arg| arg.each_var(visit));
    }

    /// Whether this pattern can be made into `target`, given and extending `bound`, which has a
    /// slot for each of the pattern's variables. The variables of `target` are taken as constants.
    pub fn matches(&self, target: &Type, bound: &mut [Option<Type>]) -> bool {
        let Some(extra) = target.args.len().checked_sub(self.args.len()) else {
            return false;
        };
        let (prefix, args) = target.args.split_at(extra);
        let head_matches = match self.head {
            Head::Var(var) => {
                let found = Type::new(target.head, prefix.iter().cloned());
                *bound[var.index()].get_or_insert_with(|| found.clone()) == found
            }
            head => head == target.head && extra == 0,
        };
        head_matches && (self.args.iter().zip(args)).all(|(arg, target)| arg.matches(target, bound))
    }
}

impl Predicate {
    pub fn map(&self, change: impl FnMut(&Type) -> Type) -> Predicate {
        Predicate {
            class: self.class,
            args: self.args.iter().map(change).collect(),
        }
    }

    /// Replaces variables 0, 1, ... with `args`.
    pub fn instantiate(&self, args: &[Type]) -> Predicate {
        self.map(|ty| ty.instantiate(args))
    }
}

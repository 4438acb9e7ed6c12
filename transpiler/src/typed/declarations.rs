use super::{Head, Predicate, Type};
use crate::ir::{Origin, Scalar, Span};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

index_vec::define_index_type! {
    /// A `data` or `newtype` declaration.
    pub struct TypeId = u32;
}

index_vec::define_index_type! {
    /// A top-level binding, a primitive, a class method, or one implementation of a method.
    pub struct ValueId = u32;
}

index_vec::define_index_type! {
    pub struct ClassId = u32;
}

index_vec::define_index_type! {
    pub struct InstanceId = u32;
}

impl TypeId {
    pub const LIST: TypeId = TypeId::from_raw_unchecked(0);
}

impl ClassId {
    /// The constraint `a ~ b`.
    pub const EQUALITY: ClassId = ClassId::from_raw_unchecked(0);
}

/// A constructor, by its position in the declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConRef {
    pub data: TypeId,
    pub index: usize,
}

impl ConRef {
    pub const NIL: ConRef = ConRef {
        data: TypeId::LIST,
        index: 0,
    };
    pub const CONS: ConRef = ConRef {
        data: TypeId::LIST,
        index: 1,
    };
}

/// The declarations of all loaded modules. Bodies come from [`super::Definitions`].
#[derive(Debug, Default)]
pub struct Program {
    pub types: IndexVec<TypeId, DataType>,
    pub values: IndexVec<ValueId, Value>,
    pub classes: IndexVec<ClassId, Class>,
    pub instances: IndexVec<InstanceId, Instance>,
    /// Of type `() -> ()`. A library has none.
    pub entry: Option<ValueId>,
    /// The monomorphic values that a root module with no entry point exports.
    pub exports: Vec<ValueId>,
    /// The top-level values of the loaded `Base.*` library modules, by name.
    pub wired: FxHashMap<String, ValueId>,
}

#[derive(Debug)]
pub struct DataType {
    pub origin: Origin,
    /// The names of variables 0, 1, ... in the fields.
    pub params: Vec<String>,
    pub constructors: Vec<Constructor>,
    pub is_newtype: bool,
    pub primitive: Option<Primitive>,
}

/// A library type that Core has built in. Only `Bool` has constructors: `False`, then `True`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Scalar(Scalar),
    Integer,
    /// Has one parameter, the element.
    Vector,
}

#[derive(Debug)]
pub struct Constructor {
    pub name: String,
    pub comment: Vec<String>,
    pub fields: Vec<Field>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Field {
    pub name: Option<String>,
    pub ty: Type,
    /// Marked with `!`.
    pub strict: bool,
}

#[derive(Debug)]
pub struct Value {
    pub origin: Origin,
    pub kind: ValueKind,
    /// It has an `INLINE` pragma, or is a record selector.
    pub inline: bool,
    /// It is in the Gibbon dialect; see [`crate::core_ir::Function::eager`].
    pub eager: bool,
}

#[derive(Debug)]
pub enum ValueKind {
    Defined,
    /// `foreign import prim "name"`. It takes as many operands as its declared type has arrows.
    Primitive {
        name: String,
        arity: usize,
    },
    /// Its type arguments are those of the class, then its own.
    Method {
        class: ClassId,
        index: usize,
    },
}

#[derive(Debug)]
pub struct Class {
    pub origin: Origin,
    /// The names of variables 0, 1, ... in the superclasses and methods.
    pub params: Vec<String>,
    pub superclasses: Vec<Predicate>,
    pub dependencies: Vec<Dependency>,
    pub methods: Vec<Method>,
    /// By the head of their last argument, or `None` where that is a variable.
    pub instances: BTreeMap<Option<Head>, Vec<InstanceId>>,
}

impl Class {
    /// The instances that may match `args`, whose variables are taken as constants.
    pub fn candidates(&self, args: &[Type]) -> impl Iterator<Item = InstanceId> {
        let specific = args.last().and_then(Type::constructor).map(Some);
        let keys = specific.into_iter().chain([None]);
        keys.filter_map(|key| self.instances.get(&key))
            .flatten()
            .copied()
    }
}

/// A functional dependency between the parameters of a class, by position.
#[derive(Debug)]
pub struct Dependency {
    pub from: Vec<usize>,
    pub to: Vec<usize>,
}

#[derive(Debug)]
pub struct Method {
    pub value: ValueId,
    /// Takes the same type arguments as the method.
    pub default: Option<ValueId>,
}

#[derive(Debug)]
pub struct Instance {
    /// The names of variables 0, 1, ... in the head and context. The head mentions them all.
    pub params: Vec<String>,
    pub context: Vec<Predicate>,
    pub head: Predicate,
    /// In the order of the class. Each takes the instance's type arguments, then the method's own.
    pub methods: Vec<Option<ValueId>>,
    /// It may be more or less specific than another instance that also matches.
    pub overlaps: bool,
    pub span: Span,
}

impl Instance {
    /// The types for the instance's variables that make its head into `args`.
    pub fn matching(&self, args: &[Type]) -> Option<Vec<Type>> {
        let mut bound = vec![None; self.params.len()];
        let mut pairs = self.head.args.iter().zip(args);
        if !pairs.all(|(pattern, arg)| pattern.matches(arg, &mut bound)) {
            return None;
        }
        bound.into_iter().collect()
    }
}

impl Program {
    pub fn constructor(&self, con: ConRef) -> &Constructor {
        &self.types[con.data].constructors[con.index]
    }

    /// The most specific instance of `class` for `args`, with its type arguments.
    pub fn instance(&self, class: ClassId, args: &[Type]) -> Option<(&Instance, Vec<Type>)> {
        (self.classes[class].candidates(args))
            .map(|id| &self.instances[id])
            .filter_map(|instance| Some((instance, instance.matching(args)?)))
            .reduce(|best, other| match best.0.matching(&other.0.head.args) {
                Some(_) => other,
                None => best,
            })
    }

    /// The value, with its type arguments, that a method stands for at types without variables.
    /// `None` if the instance leaves the method out and the class has no default.
    pub fn implementation(
        &self,
        class: ClassId,
        index: usize,
        type_args: &[Type],
    ) -> Option<(ValueId, Vec<Type>)> {
        let (class_args, own_args) = type_args.split_at(self.classes[class].params.len());
        let (instance, mut args) = self.instance(class, class_args)?;
        let Some(value) = instance.methods[index] else {
            let default = self.classes[class].methods[index].default?;
            return Some((default, type_args.to_vec()));
        };
        args.extend_from_slice(own_args);
        Some((value, args))
    }
}

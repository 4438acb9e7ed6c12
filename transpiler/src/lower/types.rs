//! Core's types for the typed tree's, with one declaration for each instance of a `data`.

use super::Error;
use crate::core_ir as core;
use crate::ir::{Constructor, DataId, DataType, Field, Origin, Span};
use crate::typed::{Head, Primitive, Program, Type, TypeId, TypeVar};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub(super) const MAX_TYPE_DEPTH: usize = 200;
pub(super) const MAX_TYPE_SIZE: usize = 5_000;

/// Enough to tell specialisations apart, and few enough to read in a name.
const MAX_QUALIFIERS: usize = 4;

pub(super) type Substitution = FxHashMap<TypeVar, Type>;

/// A variable that is not bound does not matter, and becomes `()`.
pub(super) fn close(ty: &Type, bound: &Substitution) -> Type {
    ty.substitute(&|var| Some(bound.get(&var).cloned().unwrap_or_else(Type::unit)))
}

pub(super) fn check_size(types: &[Type], span: Span) -> Result<(), Error> {
    if fit(types, MAX_TYPE_DEPTH, &mut { MAX_TYPE_SIZE }) {
        Ok(())
    } else {
        Err(Error::TypeTooLarge(span))
    }
}

fn fit(types: &[Type], depth: usize, parts: &mut usize) -> bool {
    types.iter().all(|ty| {
        *parts = parts.saturating_sub(1);
        depth > 0 && *parts > 0 && fit(&ty.args, depth - 1, parts)
    })
}

pub(super) struct Types<'t> {
    program: &'t Program,
    pub(super) data: IndexVec<DataId, DataType<core::Type>>,
    known: FxHashMap<Type, DataId>,
    /// The types whose fields are being converted, outermost first.
    open: Vec<TypeId>,
}

impl<'t> Types<'t> {
    pub(super) fn new(program: &'t Program) -> Self {
        Types {
            program,
            data: IndexVec::new(),
            known: FxHashMap::default(),
            open: Vec::new(),
        }
    }

    /// The declarations, and those of them that are actions.
    pub(super) fn finish(&mut self) -> (IndexVec<DataId, DataType<core::Type>>, FxHashSet<DataId>) {
        let classes = self.program.classes.iter();
        let applicative: FxHashSet<Head> = classes
            .filter(|class| matches!(class.origin.name.as_str(), "Applicative" | "Monad"))
            .flat_map(|class| class.instances.keys().flatten().copied())
            .collect();
        let applicative = self
            .known
            .iter()
            .filter(|(ty, _)| applicative.contains(&ty.head));
        let actions = applicative
            .map(|(_, &id)| id)
            .filter(|&id| core::Type::Data(id).wrapped_function(&self.data).is_some())
            .collect();
        (std::mem::take(&mut self.data), actions)
    }

    /// `ty` has no variables.
    pub(super) fn convert(&mut self, ty: &Type, span: Span) -> Result<core::Type, Error> {
        Ok(match (ty.head, &*ty.args) {
            (Head::Function, [param, result]) => {
                let (param, result) = (self.convert(param, span)?, self.convert(result, span)?);
                core::Type::Function(Rc::new(param), Rc::new(result))
            }
            (Head::Tuple(2..), components) => {
                let components = components.iter().map(|ty| self.convert(ty, span));
                core::Type::Tuple(components.collect::<Result<_, _>>()?)
            }
            (Head::Data(id), args) => match self.program.types[id].primitive {
                Some(Primitive::Scalar(scalar)) => core::Type::Scalar(scalar),
                Some(Primitive::Integer) => core::Type::Integer,
                Some(Primitive::Vector) => {
                    core::Type::Vector(Rc::new(self.convert(&args[0], span)?))
                }
                None => core::Type::Data(self.declare(id, ty, span)?),
            },
            _ => core::Type::unit(),
        })
    }

    fn declare(&mut self, id: TypeId, ty: &Type, span: Span) -> Result<DataId, Error> {
        check_size(&ty.args, span)
            .map_err(|error| self.nested().map_or(error, Error::NestedType))?;
        if let Some(&known) = self.known.get(ty) {
            return Ok(known);
        }
        let declared = &self.program.types[id];
        let mut origin = declared.origin.clone();
        self.qualify(&mut origin, &ty.args);
        let is_list = id == TypeId::LIST;
        let data = self.data.push(DataType {
            origin,
            constructors: Vec::new(),
            is_list,
            is_newtype: declared.is_newtype,
        });
        self.known.insert(ty.clone(), data);
        self.open.push(id);
        for (index, constructor) in declared.constructors.iter().enumerate() {
            let fields = constructor.fields.iter().map(|field| {
                let ty = self.convert(&field.ty.instantiate(&ty.args), span)?;
                Ok(Field {
                    name: field.name.clone(),
                    ty,
                })
            });
            let fields = fields.collect::<Result<_, Error>>()?;
            let name = if is_list {
                ["Nil", "Cons"][index]
            } else {
                &constructor.name
            };
            self.data[data].constructors.push(Constructor {
                name: name.to_owned(),
                comment: constructor.comment.clone(),
                fields,
            });
        }
        self.open.pop();
        Ok(data)
    }

    /// The user's type that is being converted inside itself.
    fn nested(&self) -> Option<TypeId> {
        let is_repeated = |id: &TypeId| self.open.iter().filter(|open| *open == id).count() > 2;
        let users = self
            .open
            .iter()
            .rev()
            .filter(|&&id| !self.program.types[id].origin.in_library);
        users.copied().find(is_repeated)
    }

    /// Adds the names in `args`, outermost first, to the words that tell specialisations apart.
    pub(super) fn qualify(&self, origin: &mut Origin, args: &[Type]) {
        for arg in args {
            if origin.qualifiers.len() >= MAX_QUALIFIERS {
                return;
            }
            let word = match arg.head {
                Head::Data(TypeId::LIST)
                    if arg.args.first().is_some_and(|ty| self.is(ty, "Char")) =>
                {
                    origin.qualifiers.push("String".to_owned());
                    continue;
                }
                Head::Data(id) => &self.program.types[id].origin.name,
                Head::Function => "Fn",
                Head::Tuple(0) | Head::Var(_) => "Unit",
                Head::Tuple(2) => "Pair",
                Head::Tuple(_) => "Tuple",
            };
            origin.qualifiers.push(word.to_owned());
            self.qualify(origin, &arg.args);
        }
    }

    /// Whether a type's head is the library's type of this name.
    pub(super) fn is(&self, ty: &Type, name: &str) -> bool {
        let Head::Data(id) = ty.head else {
            return false;
        };
        let origin = &self.program.types[id].origin;
        origin.in_library && origin.name == name
    }
}

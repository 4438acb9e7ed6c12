//! Writes types as their author would.

use indexmap::{IndexMap, IndexSet};

use super::solve::Wanted;
use super::unify::{Slot, Table};
use crate::diagnostic::listed;
use crate::resolve::{Declarations, Synonym};
use crate::syntax::ast::{Text, is_operator};
use crate::typed::{ClassId, DataType, Head, Predicate, Program, Scheme, Type, TypeId, TypeVar};

/// A longer type is cut short.
const MAX_PARTS: usize = 60;

/// Serves one message, within which each unknown variable keeps its name.
pub(super) struct Printer<'p> {
    pub(super) program: &'p Program,
    pub(super) declarations: &'p Declarations<'p>,
    pub(super) table: &'p mut Table,
    wanted: &'p [Wanted],
    synonyms: Vec<Synonym>,
    unnamed: IndexSet<TypeVar>,
    /// The user's synonyms that were written in place of a type, with that type.
    abbreviated: IndexMap<String, Type>,
    budget: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    BeforeArrow,
    Argument,
}

impl<'p> Printer<'p> {
    pub(super) fn new(
        declarations: &'p Declarations<'p>,
        table: &'p mut Table,
        wanted: &'p [Wanted],
    ) -> Printer<'p> {
        let mut synonyms = declarations.synonyms();
        let string = declarations.wired_type("Char").map(Type::list);
        synonyms.retain(|synonym| match synonym.ty.head {
            _ if Some(&synonym.ty) == string.as_ref() => {
                synonym.in_library && synonym.name == "String"
            }
            Head::Data(data) if synonym.in_library => data != TypeId::LIST && synonym.arity > 0,
            Head::Var(_) => false,
            _ => !synonym.in_library && !synonym.ty.args.iter().all(|arg| arg.as_var().is_some()),
        });
        Printer {
            declarations,
            program: &declarations.program,
            table,
            wanted,
            synonyms,
            unnamed: IndexSet::new(),
            abbreviated: IndexMap::new(),
            budget: 0,
        }
    }

    pub(super) fn ty(&mut self, ty: &Type) -> String {
        self.resolved(ty, Place::Alone)
    }

    pub(super) fn predicate(&mut self, predicate: &Predicate) -> String {
        let mut words: Vec<_> = predicate
            .args
            .iter()
            .map(|arg| self.resolved(arg, Place::Argument))
            .collect();
        let name = self.program.classes[predicate.class].origin.name.clone();
        words.insert(usize::from(predicate.class == ClassId::EQUALITY), name);
        words.join(" ")
    }

    pub(super) fn scheme(&mut self, scheme: &Scheme) -> String {
        let mut rigid =
            |name: &String| Type::var(self.table.add(Slot::Rigid(0, Some(name.into()))));
        let args: Vec<_> = scheme.params.iter().map(&mut rigid).collect();
        let needed = scheme.context.iter().filter(|given| {
            !scheme
                .context
                .iter()
                .any(|other| implies(self.program, other, given))
        });
        let needed: Vec<_> = needed.collect();
        let context: Vec<_> = needed
            .into_iter()
            .map(|given| self.predicate(&given.instantiate(&args)))
            .collect();
        let ty = self.ty(&scheme.ty.instantiate(&args));
        match context.len() {
            0 => ty,
            count => format!("{} => {ty}", enclose(context.join(", "), count > 1)),
        }
    }

    /// The name that a signature gave to a variable.
    pub(super) fn signature_variable(&mut self, ty: &Type) -> Option<Text> {
        let Head::Var(var) = self.table.shallow(ty).head else {
            return None;
        };
        match self.table.slot(var) {
            Slot::Rigid(_, name) => name,
            Slot::Unknown(_) | Slot::Solved(_) => None,
        }
    }

    /// Says what the synonyms written so far stand for, and what is known of the unknown variables.
    pub(super) fn explanations(&mut self) -> Vec<String> {
        self.synonyms.retain(|synonym| synonym.in_library);
        let abbreviated = std::mem::take(&mut self.abbreviated).into_iter();
        let mut notes: Vec<_> = abbreviated
            .map(|(short, ty)| format!("`{short}` is `{}`", self.ty(&ty)))
            .collect();
        for var in self.unnamed.clone().into_iter().map(Type::var) {
            let classes: IndexSet<_> = (self.wanted.iter())
                .filter(|wanted| matches!(&wanted.predicate.args[..], [ty] if self.table.shallow(ty) == var))
                .map(|wanted| &self.program.classes[wanted.predicate.class].origin.name)
                .collect();
            if !classes.is_empty() {
                let classes = listed(&Vec::from_iter(classes), "and");
                notes.push(format!("`{}` is some instance of {classes}", self.ty(&var)));
            }
        }
        notes
    }

    fn resolved(&mut self, ty: &Type, place: Place) -> String {
        self.budget = MAX_PARTS;
        let ty = self.table.resolve(ty);
        self.write(&ty, place)
    }

    fn write(&mut self, ty: &Type, place: Place) -> String {
        if self.budget == 0 {
            return "…".to_owned();
        }
        self.budget -= 1;
        if let Some(text) = self.abbreviate(ty, place) {
            return text;
        }
        let name = match (ty.head, &*ty.args) {
            (Head::Function, [param, result]) => {
                let text = format!(
                    "{} -> {}",
                    self.write(param, Place::BeforeArrow),
                    self.write(result, Place::Alone)
                );
                return enclose(text, place > Place::Alone);
            }
            (Head::Data(TypeId::LIST), [element]) => {
                return format!("[{}]", self.write(element, Place::Alone));
            }
            (Head::Tuple(width), parts) if parts.len() == width => {
                let parts: Vec<_> = parts
                    .iter()
                    .map(|part| self.write(part, Place::Alone))
                    .collect();
                return format!("({})", parts.join(", "));
            }
            (Head::Function, _) => "(->)".to_owned(),
            (Head::Data(TypeId::LIST), _) => "[]".to_owned(),
            (Head::Tuple(width), _) => format!("({})", ",".repeat(width.saturating_sub(1))),
            (Head::Data(data), _) => self.data_name(data),
            (Head::Var(var), _) => match self.signature_variable(&Type::var(var)) {
                Some(name) => name.to_string(),
                None => format!("t{}", self.unnamed.insert_full(var).0),
            },
        };
        self.applied(name, &ty.args, place)
    }

    /// With its module, if one of the user's types has the same name.
    fn data_name(&self, data: TypeId) -> String {
        let origin = &self.program.types[data].origin;
        let is_rival = |(other, declared): (TypeId, &DataType)| {
            other > data && !declared.origin.in_library && declared.origin.name == origin.name
        };
        if self.program.types.iter_enumerated().any(is_rival) {
            let module = if origin.module.starts_with("Base.") {
                "Prelude"
            } else {
                &origin.module
            };
            return format!("{module}.{}", origin.name);
        }
        enclose(origin.name.clone(), is_operator(&origin.name))
    }

    fn applied(&mut self, name: String, args: &[Type], place: Place) -> String {
        let words: Vec<_> = [name]
            .into_iter()
            .chain(args.iter().map(|arg| self.write(arg, Place::Argument)))
            .collect();
        enclose(
            words.join(" "),
            place == Place::Argument && !args.is_empty(),
        )
    }

    fn abbreviate(&mut self, ty: &Type, place: Place) -> Option<String> {
        let (synonym, args) = self.synonyms.iter().find_map(|synonym| {
            let (prefix, extra) = ty.args.split_at_checked(synonym.ty.args.len())?;
            let mut bound = vec![None; synonym.arity];
            synonym
                .ty
                .matches(&Type::new(ty.head, prefix.iter().cloned()), &mut bound)
                .then_some(())?;
            let args: Option<Vec<_>> = bound
                .into_iter()
                .chain(extra.iter().cloned().map(Some))
                .collect();
            Some((synonym, args?))
        })?;
        let in_library = synonym.in_library;
        let text = self.applied(synonym.name.to_string(), &args, Place::Alone);
        if !in_library {
            self.abbreviated.insert(text.clone(), ty.clone());
        }
        Some(enclose(text, place == Place::Argument && !args.is_empty()))
    }
}

pub(super) fn enclose(text: String, needed: bool) -> String {
    if needed { format!("({text})") } else { text }
}

/// Whether `weaker` is among the superclasses of `stronger`.
fn implies(program: &Program, stronger: &Predicate, weaker: &Predicate) -> bool {
    let parents = program.classes[stronger.class].superclasses.iter();
    parents
        .map(|parent| parent.instantiate(&stronger.args))
        .any(|parent| parent == *weaker || implies(program, &parent, weaker))
}

//! `Empty`, `:<|` and `:|>` of `Data.Sequence`, the library's only pattern synonyms.
//!
//! Each is another name for the function that builds such a sequence. In a pattern it stands for
//! a view of one end.

use std::rc::Rc;

use super::Declarations;
use super::scope::{Entity, Key, Space};
use crate::ir::Origin;
use crate::load::ModuleId;
use crate::typed::{ConRef, TypeId, ValueId};

const MODULE: &str = "Data.Sequence";

struct Synonym {
    name: &'static str,
    builder: &'static str,
    view: &'static str,
    constructor: &'static str,
}

const SYNONYMS: [Synonym; 3] = [
    Synonym {
        name: "Empty",
        builder: "empty",
        view: "viewl",
        constructor: "EmptyL",
    },
    Synonym {
        name: ":<|",
        builder: "<|",
        view: "viewl",
        constructor: ":<",
    },
    Synonym {
        name: ":|>",
        builder: "|>",
        view: "viewr",
        constructor: ":>",
    },
];

fn key(name: &str) -> Key {
    (Space::Values, name.into())
}

impl Declarations<'_> {
    /// Adds the synonyms to the module's own names, if it is theirs.
    pub(super) fn define_sequence_synonyms(&mut self, module: ModuleId) {
        if self.modules.modules[module].in_library && self.scopes[module].name == MODULE {
            let own = Rc::make_mut(&mut self.scopes[module].own);
            for synonym in SYNONYMS {
                own.insert(key(synonym.name), own[&key(synonym.builder)]);
            }
        }
    }

    /// The synonyms that are imported and exported with a type.
    pub(super) fn synonyms_of(&self, data: TypeId) -> Vec<(Key, Entity)> {
        let origin = &self.program.types[data].origin;
        let member =
            |synonym: &Synonym| Some((key(synonym.name), self.beside(origin, synonym.name)?));
        let synonyms = SYNONYMS.iter().filter(|_| origin.name == "Seq");
        synonyms.filter_map(member).collect()
    }

    /// The view and the constructor that a synonym matches with.
    pub(super) fn synonym_view(&self, builder: ValueId) -> Option<(ValueId, ConRef)> {
        let origin = &self.program.values[builder].origin;
        let synonym = SYNONYMS
            .iter()
            .find(|synonym| synonym.builder == origin.name)?;
        match (
            self.beside(origin, synonym.view)?,
            self.beside(origin, synonym.constructor)?,
        ) {
            (Entity::Value(view), Entity::Constructor(con)) => Some((view, con)),
            _ => None,
        }
    }

    /// A value of `Data.Sequence`, if the origin is in that module.
    fn beside(&self, origin: &Origin, name: &str) -> Option<Entity> {
        let scope = &self.scopes[*self.module_of_file.get(&origin.span.file)?];
        let found = scope.own.get(&key(name)).copied();
        found.filter(|_| origin.in_library && origin.module == MODULE)
    }
}

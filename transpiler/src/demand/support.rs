//! The types that these passes add to a program, and the code that goes with them.

use crate::core_ir::{Declarations, Expr, ExprKind, Names, Program, Type};
use crate::ir::{ConId, Constructor, DataId, DataType, Field, FileId, Origin, Span};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Support {
    /// Thunks take this rather than `()`, so that their types never coincide with those of `IO`.
    demand: DataId,
    actions: FxHashSet<DataId>,
    streams: FxHashSet<DataId>,
    wrappers: FxHashMap<(Wrapper, Type), DataId>,
}

/// A type whose second constructor holds a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Wrapper {
    /// The first constructor holds a failure.
    Attempt,
    /// The first constructor says that the value has not been needed yet.
    Memo,
}

impl Support {
    pub fn new(program: &mut Program, actions: FxHashSet<DataId>) -> Self {
        let span = program
            .functions
            .first()
            .map(|function| function.origin.span);
        let span = span.unwrap_or(Span {
            file: FileId::new(0),
            start: 0,
            end: 0,
        });
        let demand = program
            .types
            .push(declaration("Demand", vec![("Demand", Vec::new())], span));
        Support {
            demand,
            actions,
            streams: FxHashSet::default(),
            wrappers: FxHashMap::default(),
        }
    }

    pub fn is_action(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(id) if self.actions.contains(id))
    }

    pub fn is_stream(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(id) if self.streams.contains(id))
    }

    /// Records a type that stands for `original` where it is, or holds, a stream.
    pub fn note_copy(&mut self, original: DataId, copy: DataId, is_stream: bool) {
        self.actions
            .extend(self.actions.contains(&original).then_some(copy));
        self.streams.extend(is_stream.then_some(copy));
    }

    /// Where these passes' own definitions are said to come from.
    pub fn origin<'t>(&self, types: &'t Declarations) -> &'t Origin {
        &types[self.demand].origin
    }

    pub fn demand_type(&self) -> Type {
        Type::Data(self.demand)
    }

    pub fn thunk_type(&self, value: Type) -> Type {
        Type::function([self.demand_type()].into_iter(), value)
    }

    pub fn is_thunk(&self, ty: &Type) -> bool {
        matches!(ty, Type::Function(param, _) if **param == self.demand_type())
    }

    pub fn delay(&self, value: Expr, names: &mut Names) -> Expr {
        if let Some(thunk) = self.forced(&value) {
            return thunk.clone();
        }
        let demand = names.fresh(None, self.demand_type());
        names.lambda(vec![demand], value)
    }

    pub fn force(&self, thunk: Expr) -> Expr {
        let demand = ExprKind::Construct(
            ConId {
                data: self.demand,
                index: 0,
            },
            Vec::new(),
        );
        let demand = Expr::new(demand, self.demand_type(), thunk.span);
        thunk.apply(vec![demand])
    }

    /// The variable, if `expr` does no more than force one.
    pub fn forced<'e>(&self, expr: &'e Expr) -> Option<&'e Expr> {
        match &expr.kind {
            ExprKind::Apply(thunk, args) if args.len() == 1 && self.is_thunk(&thunk.ty) => {
                matches!(thunk.kind, ExprKind::Var(_)).then_some(thunk)
            }
            _ => None,
        }
    }

    /// The two constructors of a wrapper for the type of `value`.
    pub fn wrapper(
        &mut self,
        wrapper: Wrapper,
        value: &Expr,
        types: &mut Declarations,
    ) -> [ConId; 2] {
        let data = *self
            .wrappers
            .entry((wrapper, value.ty.clone()))
            .or_insert_with(|| {
                let (name, without) = match wrapper {
                    Wrapper::Attempt => ("Attempt", ("Failed", vec![Type::INT])),
                    Wrapper::Memo => ("Memo", ("Unneeded", Vec::new())),
                };
                types.push(declaration(
                    name,
                    vec![without, ("Evaluated", vec![value.ty.clone()])],
                    value.span,
                ))
            });
        [0, 1].map(|index| ConId { data, index })
    }
}

pub(super) fn declaration(
    name: &str,
    constructors: Vec<(&str, Vec<Type>)>,
    span: Span,
) -> DataType<Type> {
    let constructors = constructors.into_iter().map(|(name, fields)| Constructor {
        name: name.to_owned(),
        comment: Vec::new(),
        fields: fields
            .into_iter()
            .map(|ty| Field { name: None, ty })
            .collect(),
    });
    DataType {
        origin: Origin {
            module: "Base.Types".to_owned(),
            name: name.to_owned(),
            qualifiers: Vec::new(),
            comment: Vec::new(),
            in_library: true,
            span,
        },
        constructors: constructors.collect(),
        is_list: false,
        is_newtype: false,
    }
}

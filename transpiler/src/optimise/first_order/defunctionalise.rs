//! Replaces each function type with a data type that has a constructor for each of its closures,
//! and each application with a call of a function that tells them apart.

use super::{constructor, tell_apart};
use crate::ir::{ConId, DataId, DataType, FnId, Origin};
use crate::optimise::lifted::{
    Arm, Atom, Block, Case, Function, Op, Pattern, Program, Statement, Tail, Type, Value, atoms,
};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

/// A function, and how many of its arguments are held.
type Closure = (FnId, usize);

#[derive(Default)]
struct Family {
    closures: IndexSet<Closure, FxBuildHasher>,
    /// For each number of arguments that its closures are given, the function that applies them.
    appliers: IndexMap<usize, FnId, FxBuildHasher>,
}

struct Defunctionaliser<'a> {
    program: &'a mut Program,
    /// The new data types follow the program's own, in this order.
    families: IndexMap<Type, Family, FxBuildHasher>,
    first_type: usize,
    /// Where the new types and functions live, when no closure says more.
    home: Origin,
}

pub fn defunctionalise(program: &mut Program) {
    let Some(root) = program.roots().next() else {
        return;
    };
    let mut pass = Defunctionaliser {
        home: program.functions[root].origin.clone(),
        first_type: program.types.len(),
        families: IndexMap::default(),
        program,
    };
    pass.collect();
    pass.define_appliers();
    pass.rewrite_operations();
    pass.rewrite_types();
}

impl Defunctionaliser<'_> {
    fn collect(&mut self) {
        let (mut closures, mut applications) = (Vec::new(), Vec::new());
        for function in &self.program.functions {
            function.body.each_op(&mut |_, op, operands| match op {
                Op::Closure(id) => closures.push((*id, operands.len())),
                Op::Apply => applications.push((function.type_of(operands[0]), operands.len() - 1)),
                _ => {}
            });
        }
        closures
            .into_iter()
            .for_each(|closure| self.add_closure(closure));
        for (ty, count) in applications {
            self.add_application(ty, count);
        }
    }

    fn add_closure(&mut self, closure @ (id, held): Closure) {
        let ty = self.program.functions[id].closure_type(held);
        let family = self.families.entry(ty).or_default();
        if family.closures.insert(closure) {
            let counts: Vec<usize> = family.appliers.keys().copied().collect();
            counts
                .into_iter()
                .for_each(|count| self.add_outcome(closure, count));
        }
    }

    fn add_application(&mut self, ty: Type, count: usize) {
        if (self.families.get(&ty)).is_some_and(|family| family.appliers.contains_key(&count)) {
            return;
        }
        let result = ty.after(count).expect("its type has the arrows").clone();
        let mut applier = Function::new(self.origin("apply", &ty), result);
        let closure = applier.temporary(ty.clone());
        applier.locals[closure].name = Some("closure".to_owned());
        let args = ty
            .params()
            .take(count)
            .map(|ty| applier.temporary(ty.clone()));
        applier.params = std::iter::once(closure).chain(args).collect();
        applier.is_anonymous = false;
        let family = self.families.entry(ty).or_default();
        family
            .appliers
            .insert(count, self.program.functions.push(applier));
        for closure in family.closures.clone() {
            self.add_outcome(closure, count);
        }
    }

    /// Too few arguments make another closure, and too many another application.
    fn add_outcome(&mut self, (id, held): Closure, count: usize) {
        let function = &self.program.functions[id];
        match (held + count).checked_sub(function.params.len()) {
            None => self.add_closure((id, held + count)),
            Some(0) => {}
            Some(later) => self.add_application(function.result.clone(), later),
        }
    }

    fn define_appliers(&mut self) {
        for (index, family) in self.families.values().enumerate() {
            let data = DataId::new(self.first_type + index);
            for &id in family
                .appliers
                .values()
                .filter(|_| !family.closures.is_empty())
            {
                let mut applier = self.program.functions[id].clone();
                let arms = (family.closures.iter().enumerate())
                    .map(|(index, &closure)| {
                        arm(self.program, &mut applier, ConId { data, index }, closure)
                    })
                    .collect();
                applier.body = Block::of(Tail::Case(Case {
                    scrutinee: Atom::Var(applier.params[0]),
                    arms,
                    span: applier.origin.span,
                }));
                self.program.functions[id] = applier;
            }
        }
    }

    fn rewrite_operations(&mut self) {
        for function in &mut self.program.functions {
            let locals = &function.locals;
            function.body.expand_statements(&mut |mut statement, out| {
                if let Value::Op(op, operands) = &mut statement.value {
                    if let Op::Closure(id) = *op {
                        let ty = &locals[statement.var].ty;
                        let (data, _, family) =
                            self.families.get_full(ty).expect("it was collected");
                        let index = family.closures.get_index_of(&(id, operands.len()));
                        *op = Op::Construct(ConId {
                            data: DataId::new(self.first_type + data),
                            index: index.expect("it was collected"),
                        });
                    } else if let (Op::Apply, [Atom::Var(closure), args @ ..]) =
                        (&*op, &operands[..])
                    {
                        *op = Op::Call(self.families[&locals[*closure].ty].appliers[&args.len()]);
                    }
                }
                out.push(statement);
            });
        }
    }

    fn rewrite_types(&mut self) {
        let (first_type, families) = (self.first_type, &mut self.families);
        self.program
            .map_types(|ty| first_order(ty, first_type, families));
        let mut index = 0;
        while let Some((ty, family)) = self.families.get_index(index) {
            let mut data = self.data_type(ty, family);
            for field in data.constructors.iter_mut().flat_map(|it| &mut it.fields) {
                field.ty = first_order(&field.ty, first_type, &mut self.families);
            }
            self.program.types.push(data);
            index += 1;
        }
    }

    fn data_type(&self, ty: &Type, family: &Family) -> DataType<Type> {
        let closures = family.closures.iter().map(|&(id, held)| {
            let function = &self.program.functions[id];
            let origin = &function.origin;
            let words = std::iter::once(&origin.name).chain(origin.qualifiers.last());
            let held = function.params[..held]
                .iter()
                .map(|&var| &function.locals[var]);
            constructor(&words.map(String::as_str).collect::<Vec<_>>(), held)
        });
        let mut constructors: Vec<_> = closures.collect();
        if constructors.is_empty() {
            constructors.push(constructor(&["never made"], std::iter::empty()));
        }
        tell_apart(&mut constructors);
        DataType {
            origin: self.origin("Closure", ty),
            constructors,
            is_list: false,
            is_newtype: false,
        }
    }

    fn origin(&self, name: &str, ty: &Type) -> Origin {
        let mut qualifiers = Vec::new();
        self.describe(ty, &mut qualifiers);
        qualifiers.truncate(MAX_WORDS);
        Origin {
            name: name.to_owned(),
            qualifiers,
            comment: Vec::new(),
            ..self.home.clone()
        }
    }

    fn describe(&self, ty: &Type, words: &mut Vec<String>) {
        match ty {
            Type::Scalar(scalar) => words.push(format!("{scalar:?}")),
            Type::Integer => words.push("Integer".to_owned()),
            Type::Tuple(parts) if parts.is_empty() => words.push("Unit".to_owned()),
            Type::Tuple(parts) => parts.iter().for_each(|part| self.describe(part, words)),
            Type::Data(data) => words.push(self.program.types[*data].origin.name.clone()),
            Type::Vector(_) => words.push("Vector".to_owned()),
            Type::Function(param, result) => {
                self.describe(param, words);
                words.push("To".to_owned());
                self.describe(result, words);
            }
        }
    }
}

/// How much of a function type is spelt out in a name.
const MAX_WORDS: usize = 5;

fn arm(program: &Program, applier: &mut Function, con: ConId, (id, held): Closure) -> Arm {
    let target = &program.functions[id];
    let fields: Vec<_> = (target.params[..held].iter())
        .map(|&param| applier.locals.push(target.locals[param].clone()))
        .collect();
    let mut args = atoms(&[&fields[..], &applier.params[1..]].concat());
    let mut later = args.split_off(args.len().min(target.params.len()));
    let first = program.call_or_closure(id, args);
    let body = if later.is_empty() {
        applier.returning(first, applier.result.clone())
    } else {
        let closure = applier.temporary(target.result.clone());
        later.insert(0, Atom::Var(closure));
        let mut body = applier.returning(Value::Op(Op::Apply, later), applier.result.clone());
        (body.statements).insert(0, Statement::new(closure, first, target.origin.span));
        body
    };
    let pattern = Pattern::Constructor(con, fields);
    Arm { pattern, body }
}

fn first_order(
    ty: &Type,
    first_type: usize,
    families: &mut IndexMap<Type, Family, FxBuildHasher>,
) -> Type {
    match ty {
        Type::Scalar(_) | Type::Integer | Type::Data(_) => ty.clone(),
        Type::Tuple(parts) => Type::Tuple(
            parts
                .iter()
                .map(|part| first_order(part, first_type, families))
                .collect(),
        ),
        Type::Vector(element) => Type::Vector(Rc::new(first_order(element, first_type, families))),
        Type::Function(..) => {
            let entry = families.entry(ty.clone());
            let index = entry.index();
            entry.or_default();
            Type::Data(DataId::new(first_type + index))
        }
    }
}

//! Finds the vectors that stay with the thread that makes them. Their cells need no atomics, so
//! loops over them can use SIMD.
//!
//! Variables that may name the same storage form a class. A class is private if it never leaves
//! its task, or if no task touches it. The runtime checks the claim at each access.

use crate::backend::local::{
    Atom, Block, CallGraph, Control, Function, Program, Statement, Tail, Type, Value,
};
use crate::ir::{FnId, Label, Prim, RuntimeFn, Var};
use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

/// Something that holds a vector.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Local(FnId, Var),
    Result(FnId, usize),
    /// Wherever vectors of this type are not followed: in data, in constants and between tasks.
    Elsewhere(Type),
}

struct Flow<'p> {
    program: &'p Program,
    /// The functions that may run on any thread.
    is_in_task: IndexVec<FnId, bool>,
    places: FxHashMap<Place, usize>,
    classes: UnionFind<usize>,
    touched_in_tasks: Vec<Place>,
    /// Writing a file reads every vector inside a value.
    writes_files: bool,
}

pub fn make_private(program: &mut Program) {
    let private = Flow::of(program).private_variables();
    for (id, function) in program.functions.iter_mut_enumerated() {
        function.body.each_list_mut(&mut |statements| {
            for statement in statements {
                if let Statement::Let { var, value, .. } = statement
                    && let Value::Prim(prim, _) = value
                    && private.contains(&(id, *var))
                    && let Some(twin) = Prim::by_name(&format!("{}_private", prim.name()))
                {
                    *prim = twin;
                }
            }
        });
    }
}

impl<'p> Flow<'p> {
    fn of(program: &'p Program) -> Self {
        let mut started: FxHashSet<FnId> = program.exports.iter().copied().collect();
        for function in &program.functions {
            function.body.each_statement(&mut |statement| {
                if matches!(statement, Statement::Fork { .. }) {
                    statement.each_list(&mut |list| {
                        started.extend(list.iter().flat_map(Statement::callees))
                    });
                }
            });
        }
        let mut flow = Flow {
            program,
            is_in_task: CallGraph::of(program).reached_from(|id| started.contains(&id)),
            places: FxHashMap::default(),
            classes: UnionFind::new_empty(),
            touched_in_tasks: Vec::new(),
            writes_files: false,
        };
        for (id, function) in program.functions.iter_enumerated() {
            flow.function(id, function);
        }
        flow
    }

    fn private_variables(&self) -> FxHashSet<(FnId, Var)> {
        let class = |place| self.places.get(place).map(|&at| self.classes.find(at));
        let touched: FxHashSet<_> = self.touched_in_tasks.iter().map(class).collect();
        let shared: FxHashSet<_> = (self.places.keys())
            .filter(|place| matches!(place, Place::Elsewhere(_)))
            .map(class)
            .filter(|class| self.writes_files || touched.contains(class))
            .collect();
        let private = self.places.keys().filter_map(|place| match *place {
            Place::Local(id, var) if !shared.contains(&class(place)) => Some((id, var)),
            _ => None,
        });
        private.collect()
    }

    fn function(&mut self, id: FnId, function: &Function) {
        let results: Vec<_> = (0..function.results.len())
            .map(|position| Place::Result(id, position))
            .collect();
        self.block(id, &function.body, &results, &mut FxHashMap::default());
        if matches!(function.control, Control::Scan { .. }) {
            function.locals.indices().for_each(|var| self.lose(id, var));
            self.lose_interface(id);
        } else if function.is_constant || self.program.exports.contains(&id) {
            self.lose_interface(id);
        }
    }

    fn block(
        &mut self,
        id: FnId,
        block: &Block,
        results: &[Place],
        joins: &mut FxHashMap<Label, Vec<Place>>,
    ) {
        for statement in &block.statements {
            self.statement(id, statement, joins);
        }
        match &block.tail {
            Tail::Return(values) => self.pass(id, values, results),
            Tail::Continue(values) => {
                self.pass(id, values, &locals(id, &self.program.functions[id].params))
            }
            Tail::Jump(label, values) => self.pass(id, values, &joins[label]),
            Tail::Join(join) => _ = joins.insert(join.label, locals(id, &join.params)),
            Tail::Case { arms, .. } => {
                let fields = arms.iter().flat_map(|arm| arm.pattern.binders());
                fields.for_each(|var| self.lose(id, var));
            }
            tail => tail.operands(&mut |&var| self.touch(id, var, self.is_in_task[id])),
        }
        for inner in block.tail.blocks() {
            self.block(id, inner, results, joins);
        }
    }

    fn statement(
        &mut self,
        id: FnId,
        statement: &Statement,
        joins: &mut FxHashMap<Label, Vec<Place>>,
    ) {
        match statement {
            Statement::Call(call) => {
                let params = &self.program.functions[call.function].params;
                self.pass(id, &call.args, &locals(call.function, params));
                for (position, &var) in call.results.iter().enumerate() {
                    self.assign(id, var, Place::Result(call.function, position));
                }
            }
            Statement::Branch { results, body, .. } => {
                self.block(id, body, &locals(id, results), joins)
            }
            Statement::Let {
                var,
                value: Value::Prim(Prim::Runtime(prim), args),
                ..
            } => {
                self.writes_files |= prim.path == "file::write";
                let operands = args.iter().filter_map(|arg| arg.var());
                self.primitive(id, prim, operands.chain([*var]).collect());
            }
            Statement::Within { .. } => {}
            Statement::Fork { .. } => {
                let mut vars = statement.binders();
                statement.each_use(&mut |var| vars.push(var));
                for var in vars {
                    self.lose(id, var);
                    self.touch(id, var, true);
                }
            }
            _ => {
                if let Statement::Let {
                    value: Value::Attempt(callee, _),
                    ..
                } = statement
                {
                    self.lose_interface(*callee);
                }
                let mut vars = statement.binders();
                statement.operands(&mut |&var| vars.push(var));
                vars.into_iter().for_each(|var| self.lose(id, var));
            }
        }
        for inner in statement.lists().flatten() {
            self.statement(id, inner, joins);
        }
    }

    /// The vectors of one primitive may be the same, but for those that are elements of another.
    fn primitive(&mut self, id: FnId, prim: &RuntimeFn, vars: Vec<Var>) {
        let function = &self.program.functions[id];
        let is_on_vectors = prim.path.starts_with("vector::") || prim.path.starts_with("array::");
        for &var in &vars {
            self.touch(id, var, self.is_in_task[id]);
            for &other in &vars {
                match (function.type_of(var), function.type_of(other)) {
                    _ if !is_on_vectors => self.lose(id, var),
                    (Some(ty), Some(Type::Vector(element))) if *ty == **element => {
                        self.lose(id, var)
                    }
                    (ty, other_ty) if ty == other_ty => {
                        self.assign(id, var, Place::Local(id, other))
                    }
                    _ => {}
                }
            }
        }
    }

    fn pass(&mut self, id: FnId, values: &[Atom], places: &[Place]) {
        for (value, place) in values.iter().zip(places) {
            if let Some(var) = value.var() {
                self.assign(id, var, place.clone());
            }
        }
    }

    fn vector_type(&self, id: FnId, var: Var) -> Option<&'p Type> {
        let ty = self.program.functions[id].type_of(var);
        ty.filter(|ty| matches!(ty, Type::Vector(_)))
    }

    fn assign(&mut self, id: FnId, var: Var, place: Place) {
        if self.vector_type(id, var).is_some() {
            self.unite(Place::Local(id, var), place);
        }
    }

    fn touch(&mut self, id: FnId, var: Var, is_in_task: bool) {
        if is_in_task && self.vector_type(id, var).is_some() {
            self.touched_in_tasks.push(Place::Local(id, var));
        }
    }

    /// Stops following a variable.
    fn lose(&mut self, id: FnId, var: Var) {
        if let Some(ty) = self.vector_type(id, var) {
            self.unite(Place::Local(id, var), Place::Elsewhere(ty.clone()));
        }
    }

    fn lose_interface(&mut self, id: FnId) {
        let function = &self.program.functions[id];
        function.params.iter().for_each(|&var| self.lose(id, var));
        for (position, ty) in function.returned().enumerate() {
            self.unite(Place::Result(id, position), Place::Elsewhere(ty.clone()));
        }
    }

    fn unite(&mut self, a: Place, b: Place) {
        let [a, b] = [a, b].map(|place| {
            let entry = self.places.entry(place);
            *entry.or_insert_with(|| self.classes.new_set())
        });
        self.classes.union(a, b);
    }
}

fn locals(id: FnId, vars: &[Var]) -> Vec<Place> {
    vars.iter().map(|&var| Place::Local(id, var)).collect()
}

//! Takes apart the tuples that would hide a packed value.
//!
//! One by which a type contains itself, as in `Object [(String, Json)]`, becomes several fields, so
//! that the subtree can be inline. One that is a parameter becomes several parameters.

use super::each_block;
use crate::anf::{Atom, Block, Call, Function, Pattern, Program, Statement, Tail, Type, Value};
use crate::backend::layout::{Layouts, types_within};
use crate::ir::{ConId, Field, FnId, Local, Prim, Span, Var};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each constructor or function that changes, which of its operands are taken apart.
#[derive(Default)]
struct Plan {
    fields: FxHashMap<ConId, Vec<bool>>,
    params: FxHashMap<FnId, Vec<bool>>,
}

pub fn flatten(program: &mut Program) {
    let plan = Plan::of(program);
    for (con, spread) in &plan.fields {
        let fields = &mut program.types[con.data].constructors[con.index].fields;
        let pairs = std::mem::take(fields).into_iter().zip(spread);
        for (field, &is_spread) in pairs {
            match &field.ty {
                Type::Tuple(parts) if is_spread => {
                    fields.extend(parts.iter().enumerate().map(|(index, ty)| Field {
                        name: (field.name.as_ref()).map(|name| format!("{name}{}", index + 1)),
                        ty: ty.clone(),
                    }));
                }
                _ => fields.push(field),
            }
        }
    }
    for (id, function) in program.functions.iter_mut_enumerated() {
        let mut flattener = Flattener {
            plan: &plan,
            locals: &mut function.locals,
            span: function.origin.span,
            parts: FxHashMap::default(),
        };
        flattener.bind(
            &mut function.params,
            plan.params.get(&id),
            &mut function.body,
        );
        each_block(&mut function.body, &mut |block| flattener.block(block));
    }
}

impl Plan {
    fn of(program: &Program) -> Plan {
        let layouts = Layouts::densest(&program.types);
        let holds = |ty: &Type, test: &dyn Fn(&Type) -> bool| matches!(ty, Type::Tuple(parts) if parts.iter().any(test));
        let visible = visible_types(program);
        let visible = types_within(&program.types, visible.iter());
        let mut plan = Plan::default();
        for (data, declaration) in program.types.iter_enumerated() {
            let is_own = |ty: &Type| matches!(*ty, Type::Data(inner) if layouts[inner].group == layouts[data].group);
            for (index, constructor) in declaration.constructors.iter().enumerate() {
                let fields = constructor.fields.iter();
                let spread: Vec<bool> = fields.map(|field| holds(&field.ty, &is_own)).collect();
                if spread.contains(&true) && !visible.contains(&data) {
                    plan.fields.insert(ConId { data, index }, spread);
                }
            }
        }
        let exports: FxHashSet<FnId> = program.exports.iter().copied().collect();
        let is_packed = |ty: &Type| layouts.packed(ty).is_some();
        for (id, function) in program.functions.iter_enumerated() {
            let types = function.params.iter().map(|&var| &function.locals[var].ty);
            let spread: Vec<bool> = types.map(|ty| holds(ty, &is_packed)).collect();
            if spread.contains(&true) && !exports.contains(&id) {
                plan.params.insert(id, spread);
            }
        }
        plan
    }
}

/// The types that a file or a Rust caller sees, which must stay as the author declared them.
fn visible_types(program: &Program) -> Vec<Type> {
    let mut types = Vec::new();
    for function in program.exports.iter().map(|&id| &program.functions[id]) {
        let params = function.params.iter();
        types.extend(params.map(|&param| function.locals[param].ty.clone()));
        types.push(function.result.clone());
    }
    for function in &program.functions {
        function.body.walk(&mut |block| {
            for statement in &block.statements {
                types.extend(file_types(function, statement));
            }
        });
    }
    types
}

fn file_types(function: &Function, statement: &Statement) -> Vec<Type> {
    match statement {
        Statement::Let {
            var,
            value: Value::Prim(Prim::Runtime(prim), args),
            ..
        } if prim.path.starts_with("file::") => {
            let atoms = args.iter().copied().chain([Atom::Var(*var)]);
            atoms.map(|atom| function.type_of(atom)).collect()
        }
        _ => Vec::new(),
    }
}

struct Flattener<'a> {
    plan: &'a Plan,
    locals: &'a mut IndexVec<Var, Local<Type>>,
    span: Span,
    /// The components of each tuple that the function makes.
    parts: FxHashMap<Var, Vec<Atom>>,
}

impl Flattener<'_> {
    fn block(&mut self, block: &mut Block) {
        let plan = self.plan;
        for mut statement in std::mem::take(&mut block.statements) {
            let before = &mut block.statements;
            match &mut statement {
                Statement::Let { var, value, .. } => match value {
                    Value::Tuple(parts) => _ = self.parts.insert(*var, parts.clone()),
                    Value::Construct(con, args) => self.give(args, plan.fields.get(con), before),
                    Value::Call(call) | Value::Attempt(call) => self.call(call, before),
                    _ => {}
                },
                Statement::Parallel { tasks, .. } => {
                    tasks
                        .iter_mut()
                        .for_each(|(_, call)| self.call(call, before));
                }
                Statement::Unpack { .. } => {}
            }
            block.statements.push(statement);
        }
        if let Tail::Case { arms, .. } = &mut block.tail {
            for arm in arms {
                if let Pattern::Constructor(con, vars) = &mut arm.pattern {
                    self.bind(vars, plan.fields.get(con), &mut arm.body);
                }
            }
        }
    }

    fn call(&mut self, call: &mut Call, before: &mut Vec<Statement>) {
        let plan = self.plan;
        self.give(&mut call.args, plan.params.get(&call.function), before);
    }

    fn give(
        &mut self,
        args: &mut Vec<Atom>,
        spread: Option<&Vec<bool>>,
        before: &mut Vec<Statement>,
    ) {
        let Some(spread) = spread else { return };
        for (arg, &is_spread) in std::mem::take(args).into_iter().zip(spread) {
            match arg.var().filter(|_| is_spread) {
                None => args.push(arg),
                Some(tuple) if self.parts.contains_key(&tuple) => args.extend(&self.parts[&tuple]),
                Some(tuple) => {
                    let vars = self.fresh_parts(tuple);
                    args.extend(vars.iter().copied().map(Atom::Var));
                    before.push(Statement::Unpack { vars, tuple });
                }
            }
        }
    }

    /// Binds components in place of tuples, which `body` then puts together again.
    fn bind(&mut self, vars: &mut Vec<Var>, spread: Option<&Vec<bool>>, body: &mut Block) {
        let Some(spread) = spread else { return };
        for (var, &is_spread) in std::mem::take(vars).into_iter().zip(spread) {
            if !is_spread {
                vars.push(var);
                continue;
            }
            let parts = self.fresh_parts(var);
            let value = Value::Tuple(parts.iter().copied().map(Atom::Var).collect());
            let span = self.span;
            body.statements
                .insert(0, Statement::Let { var, value, span });
            vars.extend(parts);
        }
    }

    fn fresh_parts(&mut self, tuple: Var) -> Vec<Var> {
        let Type::Tuple(types) = self.locals[tuple].ty.clone() else {
            unreachable!("only tuples are taken apart")
        };
        let locals = types.iter().cloned().map(|ty| Local { name: None, ty });
        locals.map(|local| self.locals.push(local)).collect()
    }
}

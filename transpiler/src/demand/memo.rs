//! Makes a table that is defined by itself remember its elements, and a stream that is read again and again.
//!
//! The memory is a mutable cell. A constant cannot hold one, so a constant's cell is made by the entry
//! point, and passed to each function that leads to it.

use super::calls::Components;
use super::knots::MARK;
use super::support::{Support, Wrapper};
use crate::core_ir::{
    Binding, Declarations, Expr, ExprKind, Function, Names, Pattern, Program, Strictness, Type,
};
use crate::ir::{ConId, DataId, FnId, Origin, Prim, Span, Var};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

pub(super) fn remember(program: &mut Program, support: &mut Support) {
    let mut memos = Memos {
        support,
        recalled: IndexSet::new(),
        first_function: program.functions.len(),
    };
    let components = Components::of(program);
    let mut constants = shared_constants(program, &components, memos.support);
    let is_users: IndexVec<FnId, bool> = (program.functions.iter())
        .map(|function| !function.origin.in_library)
        .collect();
    for function in &mut program.functions {
        let mut names = Names::take(function);
        memos.locals(
            &mut function.body,
            &mut names,
            &is_users,
            &mut program.types,
        );
        function.locals = names.locals;
    }
    if !memos.recalled.is_empty() {
        constants.extend(cell_holders(program, &components));
    }
    for constant in constants {
        if memos.support.is_action(&program.functions[constant].result) {
            unshare(constant, program, memos.support);
        } else {
            memos.constant(constant, program);
        }
    }
    for ty in memos.recalled.clone() {
        let function = memos.recall_function(ty, &mut program.types);
        program.functions.push(function);
    }
}

/// The streams that are costly to make, and that a function with parameters or a cycle mentions.
fn shared_constants(
    program: &Program,
    components: &Components,
    support: &Support,
) -> IndexSet<FnId> {
    let functions = || program.functions.iter_enumerated();
    let mentioned: FxHashSet<FnId> = functions()
        .flat_map(|(id, function)| {
            let mut found = Vec::new();
            let is_repeated = !function.params.is_empty() && program.entry != Some(id);
            each_repeated(&function.body, is_repeated, &mut |expr| {
                if let ExprKind::Global(id) = expr.kind {
                    found.push(id);
                }
            });
            found
        })
        .collect();
    let is_users = |id: FnId| !program.functions[id].origin.in_library;
    let is_shared = |(id, function): &(FnId, &Function)| {
        function.params.is_empty()
            && support.is_stream(&function.result)
            && (components.is_recursive(*id)
                || mentioned.contains(id) && is_costly(&function.body, &is_users))
    };
    functions().filter(is_shared).map(|(id, _)| id).collect()
}

/// The constants whose values may hold a cell that a local definition has made.
fn cell_holders(program: &Program, components: &Components) -> Vec<FnId> {
    let mut makes_cells = index_vec![false; program.functions.len()];
    let is_finished = |id: FnId| is_finished(&program.functions[id], &program.types);
    for members in &components.order {
        let mut callees = members
            .iter()
            .flat_map(|&id| program.functions[id].body.globals());
        // Only `recall` is not among the functions yet.
        let found = callees.any(|id| makes_cells.get(id).is_none_or(|&makes| makes));
        members
            .iter()
            .for_each(|&id| makes_cells[id] = found && !is_finished(id));
    }
    let holders = program.functions.indices().filter(|&id| makes_cells[id]);
    holders
        .filter(|&id| program.functions[id].params.is_empty())
        .collect()
}

/// A constant with nothing left to evaluate.
fn is_finished(function: &Function, types: &Declarations) -> bool {
    function.params.is_empty() && !super::cycles::holds_function(&function.result, types)
}

/// Builds a constant afresh at each mention.
fn unshare(constant: FnId, program: &mut Program, support: &Support) {
    let function = &mut program.functions[constant];
    if !function.params.is_empty() {
        return;
    }
    let mut names = Names::take(function);
    function
        .params
        .push(names.fresh(None, support.demand_type()));
    function.locals = names.locals;
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| {
            if matches!(expr.kind, ExprKind::Global(id) if id == constant) {
                expr.ty = support.thunk_type(expr.ty.clone());
                *expr = support.force(expr.take());
            }
        });
    }
}

/// Visits what lies inside a function that takes more than `()`.
fn each_repeated(expr: &Expr, is_repeated: bool, visit: &mut impl FnMut(&Expr)) {
    let is_repeated = is_repeated
        || matches!(expr.kind, ExprKind::Lambda(..))
            && expr.ty.params().next() != Some(&Type::unit());
    if is_repeated {
        return expr.walk(visit);
    }
    expr.for_each_child(|child| each_repeated(child, false, visit));
}

/// It runs the author's code, unlike a range or a `cycle`.
fn is_costly(value: &Expr, is_users: &impl Fn(FnId) -> bool) -> bool {
    let mut found = false;
    value.walk(&mut |expr| {
        found |= match expr.kind {
            ExprKind::Global(id) => is_users(id),
            _ => matches!(expr.kind, ExprKind::Lambda(..)),
        }
    });
    found
}

struct Memos<'m> {
    support: &'m mut Support,
    /// Each gets a function `recall`, in this order.
    recalled: IndexSet<Type>,
    first_function: usize,
}

impl Memos<'_> {
    fn locals(
        &mut self,
        body: &mut Expr,
        names: &mut Names,
        is_users: &IndexVec<FnId, bool>,
        types: &mut Declarations,
    ) {
        let (mut looped, mut loops) = (FxHashSet::default(), Vec::new());
        body.walk(&mut |expr| match &expr.kind {
            ExprKind::LetRec(group, _) => loops.extend(group.iter().map(|(_, value)| value)),
            ExprKind::Let(bindings, _) => loops.extend(bindings.iter().map(|it| &it.value)),
            _ => {}
        });
        if names
            .locals
            .iter()
            .any(|local| self.support.is_stream(&local.ty))
        {
            let functions = loops
                .iter()
                .filter(|it| matches!(it.kind, ExprKind::Lambda(..)));
            looped.extend(functions.flat_map(|function| function.free_vars()));
        }
        let first_function = self.first_function;
        body.rewrite(&mut |expr| match &mut expr.kind {
            ExprKind::Prim(prim, thunk) if prim.name() == MARK => {
                let ExprKind::Lambda(_, mut element) = thunk.remove(0).kind else {
                    unreachable!("a mark holds a thunk")
                };
                let cell = self.with_new_cell(&mut element, names, types);
                *expr = Expr::let_in(vec![cell], self.support.delay(*element, names));
            }
            ExprKind::LetRec(group, _) => {
                let mut callees = group.iter().flat_map(|(_, value)| value.globals());
                let has_cells = callees.any(|id| id.index() >= first_function);
                let mut cells = Vec::new();
                for (_, thunk) in group {
                    if self.support.is_thunk(&thunk.ty)
                        && let ExprKind::Lambda(_, value) = &mut thunk.kind
                        && (self.support.is_stream(&value.ty)
                            || has_cells && !self.support.is_action(&value.ty))
                    {
                        cells.push(self.with_new_cell(value, names, types));
                    }
                }
                *expr = Expr::let_in(cells, expr.take());
            }
            ExprKind::Let(bindings, _) => {
                for Binding {
                    var,
                    strictness,
                    value,
                } in bindings
                {
                    if *strictness == Strictness::OnDemand
                        && self.support.is_stream(&value.ty)
                        && looped.contains(var)
                        && is_costly(value, &|id| is_users[id])
                    {
                        let cell = self.with_new_cell(value, names, types);
                        *value = Expr::let_in(vec![cell], value.take());
                    }
                }
            }
            _ => {}
        });
    }

    fn with_new_cell(
        &mut self,
        stream: &mut Expr,
        names: &mut Names,
        types: &mut Declarations,
    ) -> Binding {
        let empty = self.empty_cell(stream, types);
        let cell = names.fresh(Some("known"), empty.ty.clone());
        *stream = self.recall(names.var(cell, stream.span), stream.take(), names);
        Binding::strict(cell, empty)
    }

    /// Whatever cannot take the cell as a parameter makes one of its own.
    fn constant(&mut self, constant: FnId, program: &mut Program) {
        let empty = self.empty_cell(&program.functions[constant].body, &mut program.types);
        let mut callers = index_vec![Vec::new(); program.functions.len()];
        for (caller, function) in program.functions.iter_enumerated() {
            let callees = function.body.globals().into_iter();
            for callee in callees.filter(|callee| callee.index() < self.first_function) {
                callers[callee].push(caller);
            }
        }
        let (mut takers, mut users, mut waiting) =
            (FxHashSet::default(), IndexSet::new(), vec![constant]);
        while let Some(id) = waiting.pop() {
            let function = &program.functions[id];
            let is_root = program.entry == Some(id) || program.exports.contains(&id);
            if users.insert(id) && !is_root && !is_finished(function, &program.types) {
                takers.insert(id);
                waiting.extend(&callers[id]);
            }
        }
        for id in users {
            let function = &mut program.functions[id];
            let mut names = Names::take(function);
            let cell = names.fresh(Some("known"), empty.ty.clone());
            function
                .body
                .rewrite(&mut |expr| pass_cell(expr, cell, &takers, &names));
            if id == constant {
                let known = names.var(cell, function.body.span);
                function.body = self.recall(known, function.body.take(), &mut names);
            }
            if takers.contains(&id) {
                function.params.insert(0, cell);
            } else {
                let binding = Binding::strict(cell, empty.clone());
                function.body = Expr::let_in(vec![binding], function.body.take());
            }
            function.locals = names.locals;
        }
    }

    fn empty_cell(&mut self, stream: &Expr, types: &mut Declarations) -> Expr {
        let [unneeded, _] = self.support.wrapper(Wrapper::Memo, stream, types);
        let (memo, span) = (Type::Data(unneeded.data), stream.span);
        let nothing = Expr::new(
            ExprKind::Construct(unneeded, Vec::new()),
            memo.clone(),
            span,
        );
        let operands = vec![Expr::literal(1_i64.into(), span), nothing];
        primitive("array::filled", operands, Type::Vector(memo.into()), span)
    }

    /// What `cell` holds, which is `value` if it holds nothing yet.
    fn recall(&mut self, cell: Expr, value: Expr, names: &mut Names) -> Expr {
        let (result, span) = (value.ty.clone(), value.span);
        let id = FnId::new(self.first_function + self.recalled.insert_full(result.clone()).0);
        let args = vec![cell, self.support.delay(value, names)];
        let ty = Type::function(args.iter().map(|arg| arg.ty.clone()), result);
        Expr::new(ExprKind::Global(id), ty, span).apply(args)
    }

    /// Gives the tail of a stream a cell too.
    fn with_remembered_tail(
        &mut self,
        stream: Expr,
        data: DataId,
        names: &mut Names,
        types: &mut Declarations,
    ) -> Expr {
        let (span, fields) = (stream.span, &types[data].constructors[1].fields);
        let first = names.fresh(Some("first"), fields[0].ty.clone());
        let rest = names.fresh(Some("rest"), fields[1].ty.clone());
        let [nil, cons] = [0, 1].map(|index| ConId { data, index });
        let mut later = self.support.force(names.var(rest, span));
        let cell = self.with_new_cell(&mut later, names, types);
        let fields = vec![names.var(first, span), self.support.delay(later, names)];
        let arms = vec![
            (
                Pattern::Constructor(nil, Vec::new()),
                construct(nil, Vec::new(), span),
            ),
            (
                Pattern::Constructor(cons, vec![first, rest]),
                Expr::let_in(vec![cell], construct(cons, fields, span)),
            ),
        ];
        Expr::case(stream, arms)
    }

    fn recall_function(&mut self, ty: Type, types: &mut Declarations) -> Function {
        let origin = Origin {
            name: "recall".to_owned(),
            ..self.support.origin(types).clone()
        };
        let (span, mut names) = (origin.span, Names::default());
        let make = names.fresh(Some("make"), self.support.thunk_type(ty.clone()));
        let [known, made] = ["value"; 2].map(|name| names.fresh(Some(name), ty.clone()));
        let mut making = self.support.force(names.var(make, span));
        let [unneeded, evaluated] = self.support.wrapper(Wrapper::Memo, &making, types);
        let cell = names.fresh(
            Some("cell"),
            Type::Vector(Type::Data(evaluated.data).into()),
        );
        if let (Type::Data(data), true) = (&ty, self.support.is_stream(&ty)) {
            making = self.with_remembered_tail(making, *data, &mut names, types);
        }
        let place = vec![names.var(cell, span), Expr::literal(0_i64.into(), span)];
        let held = primitive(
            "vector::get",
            place.clone(),
            Type::Data(evaluated.data),
            span,
        );
        let memo = construct(evaluated, vec![names.var(made, span)], span);
        let store = primitive(
            "vector::set",
            [place, vec![memo]].concat(),
            Type::unit(),
            span,
        );
        let steps = vec![
            Binding::strict(made, making),
            Binding::strict(names.fresh(None, Type::unit()), store),
        ];
        let arms = vec![
            (
                Pattern::Constructor(evaluated, vec![known]),
                names.var(known, span),
            ),
            (
                Pattern::Constructor(unneeded, Vec::new()),
                Expr::let_in(steps, names.var(made, span)),
            ),
        ];
        Function {
            origin,
            locals: names.locals,
            params: vec![cell, make],
            result: ty,
            body: Expr::case(held, arms),
            inline: false,
            eager: true,
        }
    }
}

fn pass_cell(expr: &mut Expr, cell: Var, takers: &FxHashSet<FnId>, names: &Names) {
    match &mut expr.kind {
        ExprKind::Global(id) if takers.contains(id) => {
            let cell = names.var(cell, expr.span);
            expr.ty = Type::function([cell.ty.clone()].into_iter(), expr.ty.clone());
            *expr = expr.take().apply(vec![cell]);
        }
        ExprKind::Apply(callee, args) if matches!(callee.kind, ExprKind::Apply(..)) => {
            *expr = callee.take().apply(std::mem::take(args))
        }
        _ => {}
    }
}

fn primitive(name: &str, operands: Vec<Expr>, ty: Type, span: Span) -> Expr {
    let prim = Prim::by_name(name).expect("the table has this primitive");
    Expr::new(ExprKind::Prim(prim, operands), ty, span)
}

fn construct(con: ConId, fields: Vec<Expr>, span: Span) -> Expr {
    Expr::new(ExprKind::Construct(con, fields), Type::Data(con.data), span)
}

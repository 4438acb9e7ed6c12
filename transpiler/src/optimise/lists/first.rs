//! A case that looks at no more than the first element of a list asks for only that.
//!
//! It gets a consumer to fuse with, so that `head (filter p xs)` stops at the first match.

use super::spine::Spine;
use crate::ir::{ConId, DataId, Effect, FnId, Origin};
use crate::optimise::lifted::{
    Arm, Atom, Block, Case, Function, Op, Pattern, Program, Statement, Tail, Type, Value,
};
use index_vec::IndexVec;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

pub fn ask_for_first(program: &mut Program, spines: &IndexVec<FnId, Spine>) {
    let next = program.functions.next_idx();
    let mut wanted: IndexMap<DataId, Origin> = IndexMap::new();
    for function in &mut program.functions {
        let uses = function.uses();
        let mut produced = FxHashSet::default();
        function.body.each_op(&mut |var, op, _| {
            let is_producer =
                matches!(op, Op::Call(id) if spines[*id].conses && !spines[*id].appends);
            produced.extend((is_producer && uses[var] == 1).then_some(var));
        });
        let mut body = function.take_body();
        body.walk_mut(&mut |block| {
            if let Tail::Case(case) = &mut block.tail
                && let Some(list) = case.scrutinee.var().filter(|list| produced.contains(list))
                && let Type::Data(data) = function.locals[list].ty
                && (case
                    .arms
                    .iter()
                    .filter_map(|arm| arm.pattern.binders().get(1)))
                .all(|&tail| uses[tail] == 0)
            {
                let entry = wanted.entry(data);
                let call = Value::call(next + entry.index(), vec![case.scrutinee]);
                entry.or_insert_with(|| function.origin.clone());
                let first = function.twin(list);
                block
                    .statements
                    .push(Statement::new(first, call, case.span));
                case.scrutinee = Atom::Var(first);
            }
        });
        function.body = body;
    }
    for (data, origin) in wanted {
        let first = first(program, data, origin);
        program.functions.push(first);
    }
}

/// `take 1`. Where it is not fused it is inlined again.
fn first(program: &Program, data: DataId, user: Origin) -> Function {
    let list = Type::Data(data);
    let origin = Origin {
        module: "Base.List".to_owned(),
        name: "first".to_owned(),
        qualifiers: Vec::new(),
        comment: Vec::new(),
        in_library: true,
        span: user.span,
    };
    let mut function = Function::new(origin, list.clone());
    function.effect = Effect::None;
    let [nil, cons] = [0, 1].map(|index| ConId { data, index });
    let empty = || Value::Op(Op::Construct(nil), Vec::new());
    let head = function.temporary(program.types[data].constructors[1].fields[0].ty.clone());
    let [whole, tail, end] = [(); 3].map(|()| function.temporary(list.clone()));
    let one = Value::Op(Op::Construct(cons), vec![Atom::Var(head), Atom::Var(end)]);
    let mut some = function.returning(one, list.clone());
    some.statements
        .insert(0, Statement::new(end, empty(), user.span));
    let arms = [
        (
            Pattern::Constructor(nil, Vec::new()),
            function.returning(empty(), list),
        ),
        (Pattern::Constructor(cons, vec![head, tail]), some),
    ];
    function.params = vec![whole];
    function.body = Block::of(Tail::Case(Case {
        scrutinee: Atom::Var(whole),
        arms: arms.map(|(pattern, body)| Arm { pattern, body }).into(),
        span: user.span,
    }));
    function
}

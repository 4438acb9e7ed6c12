//! Case of case: a branch that ends in a known constructor goes straight to the arm that takes it.
//!
//! The arms become join points, which leaves a case so small that each such branch gets a copy.

use super::branches::is_tiny;
use super::facts::Key;
use crate::ir::{Literal, Var};
use crate::optimise::lifted::{
    Atom, Block, Case, Function, Join, Op, Program, Statement, Tail, Value, atoms,
};
use rustc_hash::FxHashMap;

/// Tells whether it changed anything. If so, the function must be rebuilt.
pub fn thread_jumps(program: &Program, function: &mut Function) -> bool {
    let mut body = function.take_body();
    let mut threader = Threader {
        program,
        function,
        constructors: FxHashMap::default(),
        tuples: FxHashMap::default(),
        changed: false,
    };
    body.each_op(&mut |var, op, operands| match op {
        Op::Construct(con) => threader.constructors.extend([(var, con.index)]),
        Op::Tuple => threader.tuples.extend([(var, operands.to_vec())]),
        _ => {}
    });
    body.walk_mut(&mut |block| {
        threader.thread(block);
    });
    threader.function.body = body;
    threader.changed
}

struct Threader<'a> {
    program: &'a Program,
    function: &'a mut Function,
    constructors: FxHashMap<Var, usize>,
    tuples: FxHashMap<Var, Vec<Atom>>,
    changed: bool,
}

/// Code that takes tuples apart and then branches.
struct Dispatch<'a> {
    params: &'a [Var],
    fields: &'a [Statement],
    case: &'a Case,
}

fn is_field(statement: &Statement) -> bool {
    matches!(statement.value, Value::Op(Op::Field(_), _))
}

fn mentions_any(block: &Block, statements: &[Statement]) -> bool {
    let mut mentions = false;
    block.each_use(&mut |var| mentions |= statements.iter().any(|it| it.var == var));
    mentions
}

impl Threader<'_> {
    fn thread(&mut self, block: &mut Block) {
        let last = block.statements.iter().rposition(|it| !is_field(it));
        let branching =
            last.filter(|&last| matches!(block.statements[last].value, Value::Block(_)));
        // A join point may stand between the statement and the case.
        if let (Some(index), Tail::Join(join)) = (branching, &mut block.tail)
            && join.scope.statements.is_empty()
            && !mentions_any(&join.body, &block.statements[index..])
        {
            join.scope.statements = block.statements.split_off(index);
            self.thread(&mut join.scope);
            block.statements.append(&mut join.scope.statements);
        }
        self.branching_statement(block);
        self.join(block);
    }

    /// Makes a join point of what follows the last branching statement, if that can be threaded.
    fn branching_statement(&mut self, block: &mut Block) {
        let Some(index) = block.statements.iter().rposition(|it| !is_field(it)) else {
            return;
        };
        let Statement { var, value, .. } = &block.statements[index];
        let (var, Value::Block(inner), Tail::Case(case)) = (*var, value, &block.tail) else {
            return;
        };
        let dispatch = Dispatch {
            params: &[var],
            fields: &block.statements[index + 1..],
            case,
        };
        let mut keys = Vec::new();
        inner.each_exit(&mut |_, atom| keys.push(self.key(&dispatch, &[atom])));
        if !self.is_worthwhile(case, &keys) {
            return;
        }
        let label = self.function.label();
        let body = Block {
            statements: block.statements.split_off(index + 1),
            tail: std::mem::replace(&mut block.tail, Tail::Return(Atom::Unit)),
        };
        let Some(Value::Block(mut scope)) = block.statements.pop().map(|last| last.value) else {
            unreachable!("the statement was just seen")
        };
        scope.each_exit_mut(&mut |exit, atom| exit.tail = Tail::Jump(label, vec![atom]));
        block.tail = Tail::join(label, vec![var], body, *scope);
        self.changed = true;
    }

    fn join(&mut self, block: &mut Block) {
        let Tail::Join(join) = &mut block.tail else {
            return;
        };
        let Join {
            label,
            params,
            body,
            scope,
        } = &mut **join;
        let (Tail::Case(case), true) = (&mut body.tail, body.statements.iter().all(is_field))
        else {
            return;
        };
        let fields = &body.statements;
        let dispatch = Dispatch {
            params,
            fields,
            case,
        };
        let mut keys = Vec::new();
        scope.each_jump_mut(*label, &mut |_, args| keys.push(self.key(&dispatch, &args)));
        if !self.is_worthwhile(case, &keys) {
            return;
        }
        let mut arm_joins = Vec::new();
        for arm in &mut case.arms {
            let mut passed = [params, arm.pattern.binders()].concat();
            passed.extend(fields.iter().map(|field| field.var));
            let arm_label = self.function.label();
            let jump = Block::of(Tail::Jump(arm_label, atoms(&passed)));
            arm_joins.push((arm_label, passed, std::mem::replace(&mut arm.body, jump)));
        }
        let span = case.span;
        let mut keys = keys.into_iter();
        scope.each_jump_mut(*label, &mut |site, args| {
            if keys.next().flatten().is_some() {
                let copies = std::iter::zip(&*params, args)
                    .map(|(&param, arg)| Statement::new(param, Value::copy(arg), span));
                site.statements
                    .extend(copies.chain(body.statements.clone()));
                site.tail = body.tail.clone();
            }
        });
        let inner = std::mem::replace(&mut block.tail, Tail::Return(Atom::Unit));
        block.tail = (arm_joins.into_iter()).fold(inner, |inner, (label, params, body)| {
            Tail::join(label, params, body, Block::of(inner))
        });
        self.changed = true;
    }

    /// What the case finds when it is reached with these arguments.
    fn key(&self, dispatch: &Dispatch, args: &[Atom]) -> Option<Key> {
        match self.resolve(dispatch, args, dispatch.case.scrutinee)? {
            Atom::Var(var) => self.constructors.get(&var).copied().map(Key::Constructor),
            Atom::Literal(literal) => Some(Key::Literal(literal)),
            Atom::Unit => None,
        }
    }

    fn resolve(&self, dispatch: &Dispatch, args: &[Atom], atom: Atom) -> Option<Atom> {
        let var = atom.var()?;
        if let Some(index) = dispatch.params.iter().position(|&param| param == var) {
            return Some(args[index]);
        }
        let field = dispatch.fields.iter().find(|field| field.var == var)?;
        let Value::Op(Op::Field(index), operands) = &field.value else {
            return None;
        };
        let tuple = self.resolve(dispatch, args, operands[0])?.var()?;
        Some(self.tuples.get(&tuple)?[*index])
    }

    /// A condition reads better as `a && b` than as jumps, and rustc threads it anyway.
    fn is_worthwhile(&self, case: &Case, keys: &[Option<Key>]) -> bool {
        let known: Vec<Key> = keys.iter().flatten().copied().collect();
        let Some(Key::Literal(Literal::Bool(_))) = known.first() else {
            return !known.is_empty();
        };
        let taken = |key| {
            let mut arms = case.arms.iter();
            arms.position(|arm| Key::of(&arm.pattern).is_none_or(|own| own == key))
        };
        case.arms.iter().enumerate().all(|(index, arm)| {
            let direct = known.iter().filter(|&&key| taken(key) == Some(index));
            direct.count() + usize::from(known.len() < keys.len()) <= 1
                || is_tiny(&arm.body, self.program)
        })
    }
}

//! Traversals, and questions about statements that several passes ask.

use super::{
    Atom, Block, Call, ForkKind, Frame, Function, Message, Pattern, Program, Read, Statement, Tail,
    Value, Write,
};
use crate::ir::{Effect, FnId, Span, Var};
use rustc_hash::FxHashMap;

/// Defines a traversal twice, for shared and for mutable access.
macro_rules! traversals {
    ($operands:ident, $lists:ident, $blocks:ident, $exits:ident, $each_list:ident, $iter:ident $(, $mut:tt)?) => {
        impl Statement {
            /// Visits the variables that it uses itself, not those of what is nested in it.
            pub fn $operands(& $($mut)? self, visit: &mut impl FnMut(& $($mut)? Var)) {
                let mut atoms = |atoms: & $($mut)? [Atom]| {
                    for atom in atoms {
                        if let Atom::Var(var) = atom {
                            visit(var);
                        }
                    }
                };
                match self {
                    Statement::Let { value, .. } => match value {
                        Value::Prim(_, args) | Value::Construct(_, args) | Value::Tuple(args) | Value::Attempt(_, args) => atoms(args),
                        Value::Spent { values: vars, .. } => vars.$iter().for_each(visit),
                        Value::Integer(_) | Value::Text(_) => {}
                    },
                    Statement::Call(Call { args, .. })
                    | Statement::Write(Write::Node { head: args, .. } | Write::Leaf { head: args, .. }) => atoms(args),
                    Statement::Parallel { tasks, .. } => tasks.$iter().for_each(|Call { args, .. }| atoms(args)),
                    Statement::Write(Write::Fill { blank, head }) => {
                        atoms(head);
                        visit(blank);
                    }
                    Statement::Read(Read::After { later, end, .. }) => [later, end].into_iter().for_each(visit),
                    Statement::Unpack { source: var, .. }
                    | Statement::Write(Write::Leave { pending: var } | Write::Share { value: var, .. } | Write::Recall { start: var, .. })
                    | Statement::Read(
                        Read::First { fields: var, .. } | Read::Peek { fields: var, .. } | Read::Skip { fields: var, .. } | Read::Leap { fields: var, .. },
                    ) => visit(var),
                    Statement::Write(Write::Reserve { .. } | Write::Enter { .. } | Write::Mark { .. })
                    | Statement::Branch { .. }
                    | Statement::Within { .. }
                    | Statement::Fork { .. } => {}
                }
            }

            /// The statements of a frame, or of each task of a fork.
            pub fn $lists(& $($mut)? self) -> impl Iterator<Item = & $($mut)? Vec<Statement>> {
                let lists = match self {
                    Statement::Within { body, .. } => [Some(body), None],
                    Statement::Fork { first, second, .. } => [Some(first), Some(second)],
                    _ => [None, None],
                };
                lists.into_iter().flatten()
            }

            /// Visits every list of statements nested in it, inner ones first.
            pub fn $each_list(& $($mut)? self, visit: &mut impl FnMut(& $($mut)? Vec<Statement>)) {
                if let Statement::Branch { body, .. } = self {
                    return body.$each_list(visit);
                }
                for list in self.$lists() {
                    list.$iter().for_each(|statement| statement.$each_list(visit));
                    visit(list);
                }
            }
        }

        impl Tail {
            pub fn $operands(& $($mut)? self, visit: &mut impl FnMut(& $($mut)? Var)) {
                let atoms = match self {
                    Tail::Return(atoms) | Tail::Jump(_, atoms) | Tail::Continue(atoms) => atoms,
                    Tail::Descend { rest, state } => {
                        visit(rest);
                        state
                    }
                    Tail::Case { scrutinee: var, .. } | Tail::Fail(Message::Computed(var)) => return visit(var),
                    Tail::Join(_) | Tail::Fail(Message::Text(_)) => return,
                };
                for atom in atoms {
                    if let Atom::Var(var) = atom {
                        visit(var);
                    }
                }
            }

            /// The blocks directly inside it; for a join point, its scope and then its body.
            pub fn $blocks(& $($mut)? self) -> Vec<& $($mut)? Block> {
                match self {
                    Tail::Case { arms, .. } => arms.$iter().map(|arm| & $($mut)? arm.body).collect(),
                    Tail::Join(join) => vec![& $($mut)? join.scope, & $($mut)? join.body],
                    _ => Vec::new(),
                }
            }
        }

        impl Block {
            /// Visits the blocks at which its paths end, in order. Those of a `Branch` are not among them.
            pub fn $exits<'a>(&'a $($mut)? self, visit: &mut impl FnMut(&'a $($mut)? Block)) {
                if !matches!(self.tail, Tail::Case { .. } | Tail::Join(_)) {
                    return visit(self);
                }
                self.tail.$blocks().into_iter().for_each(|block| block.$exits(visit));
            }

            /// Visits every list of statements, inner and later ones first.
            pub fn $each_list(& $($mut)? self, visit: &mut impl FnMut(& $($mut)? Vec<Statement>)) {
                self.tail.$blocks().into_iter().for_each(|block| block.$each_list(visit));
                self.statements.$iter().for_each(|statement| statement.$each_list(visit));
                visit(& $($mut)? self.statements);
            }
        }
    };
}

traversals!(operands, lists, blocks, exits, each_list, iter);
traversals!(
    operands_mut,
    lists_mut,
    blocks_mut,
    exits_mut,
    each_list_mut,
    iter_mut,
    mut
);

impl Block {
    pub fn each_statement(&self, visit: &mut impl FnMut(&Statement)) {
        self.each_list(&mut |list| list.iter().for_each(&mut *visit));
    }

    /// Visits every tail, those of branches too, outer ones first.
    pub fn each_tail<'a>(&'a self, visit: &mut impl FnMut(&'a Tail)) {
        self.statements
            .iter()
            .for_each(|statement| statement.each_tail(visit));
        visit(&self.tail);
        self.tail
            .blocks()
            .into_iter()
            .for_each(|block| block.each_tail(visit));
    }

    pub fn each_use(&self, visit: &mut impl FnMut(Var)) {
        self.statements
            .iter()
            .for_each(|statement| statement.each_use(visit));
        self.tail.operands(&mut |&var| visit(var));
        self.tail
            .blocks()
            .into_iter()
            .for_each(|block| block.each_use(visit));
    }
}

impl Statement {
    fn each_tail<'a>(&'a self, visit: &mut impl FnMut(&'a Tail)) {
        if let Statement::Branch { body, .. } = self {
            body.each_tail(visit);
        }
        self.lists()
            .flatten()
            .for_each(|statement| statement.each_tail(visit));
    }

    /// Visits the variables that it, and whatever is nested in it, use.
    pub fn each_use(&self, visit: &mut impl FnMut(Var)) {
        if let Statement::Branch { body, .. } = self {
            body.each_use(visit);
        }
        self.operands(&mut |&var| visit(var));
        self.lists()
            .flatten()
            .for_each(|statement| statement.each_use(visit));
    }

    /// Whether it, or a statement nested in it, passes the test.
    pub fn any(&self, test: &mut impl FnMut(&Statement) -> bool) -> bool {
        let mut found = test(self);
        self.each_list(&mut |list| found = found || list.iter().any(&mut *test));
        found
    }

    /// The variables that it brings into scope.
    pub fn binders(&self) -> Vec<Var> {
        let mut vars: Vec<Var> = self
            .lists()
            .flatten()
            .flat_map(Statement::binders)
            .collect();
        match self {
            Statement::Let { var, .. }
            | Statement::Within {
                frame: Frame::Build(var),
                ..
            }
            | Statement::Write(
                Write::Reserve { blank: var, .. }
                | Write::Enter { pending: var }
                | Write::Mark { start: var }
                | Write::Recall { var, .. },
            )
            | Statement::Read(
                Read::After { rest: var, .. }
                | Read::Peek { field: var, .. }
                | Read::Skip { rest: var, .. }
                | Read::Leap { rest: var, .. },
            ) => vars.push(*var),
            Statement::Read(Read::First { field, later, .. }) => vars.extend([field, later]),
            Statement::Unpack { vars: bound, .. } | Statement::Branch { results: bound, .. } => {
                vars.extend(bound)
            }
            Statement::Call(_) | Statement::Parallel { .. } => {
                vars.extend(
                    self.calls()
                        .iter()
                        .flat_map(|call| call.results.iter().chain(&call.ends)),
                );
            }
            Statement::Within { .. } | Statement::Fork { .. } | Statement::Write(_) => {}
        }
        vars
    }

    pub fn span(&self) -> Option<Span> {
        match *self {
            Statement::Let { span, .. }
            | Statement::Call(Call { span, .. })
            | Statement::Parallel { span, .. }
            | Statement::Fork { span, .. }
            | Statement::Write(Write::Share { span, .. })
            | Statement::Read(Read::Skip { span, .. } | Read::Leap { span, .. }) => Some(span),
            _ => None,
        }
    }

    /// The calls that it makes itself.
    pub fn calls(&self) -> &[Call] {
        match self {
            Statement::Call(call) => std::slice::from_ref(call),
            Statement::Parallel { tasks, .. } => tasks,
            _ => &[],
        }
    }

    /// The functions that it calls or attempts itself.
    pub fn callees(&self) -> impl Iterator<Item = FnId> {
        let attempted = match self {
            Statement::Let {
                value: Value::Attempt(function, _),
                ..
            } => Some(*function),
            _ => None,
        };
        self.calls()
            .iter()
            .map(|call| call.function)
            .chain(attempted)
    }
}

impl Pattern {
    pub fn binders(&self) -> impl Iterator<Item = Var> {
        let (vars, rest) = match self {
            Pattern::Constructor(_, vars) => (&vars[..], None),
            Pattern::Node { head, rest, .. } => (&head[..], *rest),
            Pattern::Literal(_) | Pattern::Default => (&[][..], None),
        };
        vars.iter().copied().chain(rest)
    }
}

impl Program {
    pub fn effect(&self, statement: &Statement) -> Effect {
        let mut effect = Effect::None;
        statement.any(&mut |inner| {
            if let Statement::Let {
                value: Value::Prim(prim, _),
                ..
            } = inner
            {
                effect = effect.max(prim.effect());
            }
            effect = inner
                .callees()
                .map(|id| self.functions[id].effect)
                .fold(effect, Effect::max);
            false
        });
        statement.each_tail(&mut |tail| {
            if matches!(tail, Tail::Fail(_)) {
                effect = effect.max(Effect::Fails);
            }
        });
        effect
    }

    /// Whether a placed statement takes the writer that it finds.
    pub fn takes_writer(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Write(_) => true,
            Statement::Call(call) => self.functions[call.function].written.is_some(),
            Statement::Branch { writes, .. } => *writes,
            Statement::Fork { kind, .. } => *kind != ForkKind::Values,
            _ => false,
        }
    }

    /// Whether a placed statement, leaving aside what is nested in it, needs a heap.
    pub fn allocates(&self, function: &Function, statement: &Statement) -> bool {
        match statement {
            Statement::Let { var, value, .. } => match value {
                Value::Integer(value) => super::super::layout::small_integer(value).is_none(),
                Value::Text(_) => matches!(function.type_of(*var), Some(super::Type::Vector(_))),
                Value::Prim(prim, _) => {
                    matches!(prim, crate::ir::Prim::Runtime(prim) if prim.allocates)
                }
                Value::Construct(con, _) => self.layouts.construction_allocates(*con),
                Value::Attempt(callee, _) => {
                    self.functions[*callee].allocates
                        || self.layouts.packed_var(function, *var).is_some()
                }
                Value::Tuple(_) | Value::Spent { .. } => false,
            },
            Statement::Call(call) => self.functions[call.function].allocates,
            Statement::Within { frame, .. } => *frame != Frame::Aside,
            _ => false,
        }
    }

    /// Whether a placed statement that does not take the writer needs a heap anywhere.
    pub fn needs_heap(&self, function: &Function, statement: &Statement) -> bool {
        statement.any(&mut |inner| self.allocates(function, inner))
    }
}

/// How often each variable is used.
#[derive(Default)]
pub struct Uses(FxHashMap<Var, usize>);

impl Uses {
    pub fn of(block: &Block) -> Uses {
        let mut uses = Uses::default();
        block.each_use(&mut |var| uses.add(var));
        uses
    }

    pub fn among(statements: &[Statement]) -> Uses {
        let mut uses = Uses::default();
        statements
            .iter()
            .for_each(|statement| statement.each_use(&mut |var| uses.add(var)));
        uses
    }

    pub fn count(&self, var: Var) -> usize {
        self.0.get(&var).copied().unwrap_or(0)
    }

    pub fn add(&mut self, var: Var) {
        *self.0.entry(var).or_default() += 1;
    }

    pub fn remove(&mut self, var: Var) {
        self.0.entry(var).and_modify(|count| *count -= 1);
    }
}

//! Keeps only the end witnesses and reading steps that lead to a field that is used.
//! A function then returns the end of a parameter only if some caller needs it.

use crate::backend::local::{
    Atom, Block, Control, Function, Pattern, Program, Read, Sort, Statement, Tail,
};
use crate::ir::{FnId, Label, Var};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Var(FnId, Var),
    /// The end of the parameter at this position.
    Returned(FnId, usize),
}

#[derive(Default)]
struct Needs {
    roots: Vec<Need>,
    implied: FxHashMap<Need, Vec<Need>>,
}

pub fn drop_unneeded(program: &mut Program) {
    let traversed: IndexVec<FnId, Vec<usize>> = program
        .functions
        .iter()
        .map(|function| function.traversed.clone())
        .collect();
    let mut needs = Needs::default();
    for (id, function) in program.functions.iter_enumerated() {
        let mut finder = Finder {
            needs: &mut needs,
            traversed: &traversed,
            id,
            function,
            joins: FxHashMap::default(),
        };
        finder.block(&function.body, None);
    }
    let mut needed = FxHashSet::default();
    while let Some(need) = needs.roots.pop() {
        if needed.insert(need) {
            needs
                .roots
                .extend(needs.implied.remove(&need).unwrap_or_default());
        }
    }
    for (id, function) in program.functions.iter_mut_enumerated() {
        let mut body = function.take_body();
        let mut pruner = Pruner {
            needed: &needed,
            traversed: &traversed,
            id,
            function,
            joins: FxHashMap::default(),
        };
        pruner.untrack();
        pruner.block(&mut body, None);
        function
            .traversed
            .retain(|&position| needed.contains(&Need::Returned(id, position)));
        function.body = body;
    }
}

struct Finder<'a> {
    needs: &'a mut Needs,
    traversed: &'a IndexVec<FnId, Vec<usize>>,
    id: FnId,
    function: &'a Function,
    joins: FxHashMap<Label, &'a [Var]>,
}

impl<'a> Finder<'a> {
    fn imply(&mut self, cause: Need, need: Need) {
        self.needs.implied.entry(cause).or_default().push(need);
    }

    fn root(&mut self, var: Var) {
        self.needs.roots.push(Need::Var(self.id, var));
    }

    /// `branch` is the results of the nearest branch.
    fn block(&mut self, block: &'a Block, branch: Option<&'a [Var]>) {
        self.statements(&block.statements);
        let id = self.id;
        match (&block.tail, branch) {
            (Tail::Return(values), Some(receivers)) => self.pass(values, receivers),
            (Tail::Jump(label, values), _) => self.pass(values, self.joins[label]),
            (Tail::Return(values), None)
                if !matches!(self.function.control, Control::Scan { .. }) =>
            {
                let (values, ends) = values.split_at(values.len() - self.traversed[id].len());
                values
                    .iter()
                    .filter_map(|value| value.var())
                    .for_each(|var| self.root(var));
                for (&position, end) in self.traversed[id]
                    .iter()
                    .zip(ends.iter().filter_map(|end| end.var()))
                {
                    self.imply(Need::Returned(id, position), Need::Var(id, end));
                }
            }
            (Tail::Join(join), _) => _ = self.joins.insert(join.label, &join.params),
            (tail, _) => tail.operands(&mut |&var| self.root(var)),
        }
        block
            .tail
            .blocks()
            .into_iter()
            .for_each(|inner| self.block(inner, branch));
    }

    fn pass(&mut self, values: &[Atom], receivers: &[Var]) {
        for (value, &receiver) in values.iter().zip(receivers) {
            match value.var() {
                Some(end) if self.function.locals[end].ty == Sort::End => {
                    self.imply(Need::Var(self.id, receiver), Need::Var(self.id, end))
                }
                value => value.into_iter().for_each(|var| self.root(var)),
            }
        }
    }

    fn statements(&mut self, statements: &'a [Statement]) {
        let id = self.id;
        for statement in statements {
            if let Statement::Read(_) = statement {
                for binder in statement.binders() {
                    statement.operands(&mut |&var| {
                        self.imply(Need::Var(id, binder), Need::Var(id, var))
                    });
                }
                continue;
            }
            statement.operands(&mut |&var| self.root(var));
            statement.lists().for_each(|list| self.statements(list));
            if let Statement::Branch { results, body, .. } = statement {
                self.block(body, Some(results));
            }
            for call in statement.calls() {
                for (&end, &position) in call.ends.iter().zip(&self.traversed[call.function]) {
                    self.imply(Need::Var(id, end), Need::Returned(call.function, position));
                }
            }
        }
    }
}

struct Pruner<'a> {
    needed: &'a FxHashSet<Need>,
    traversed: &'a IndexVec<FnId, Vec<usize>>,
    id: FnId,
    function: &'a mut Function,
    joins: FxHashMap<Label, Vec<bool>>,
}

impl Pruner<'_> {
    fn is_needed(&self, var: Var) -> bool {
        self.needed.contains(&Need::Var(self.id, var))
    }

    /// Forgets the locations whose ends nothing needs.
    fn untrack(&mut self) {
        let Function {
            locals,
            params,
            ends_at,
            control,
            ..
        } = &*self.function;
        let returned = self.traversed[self.id]
            .iter()
            .filter(|&&position| self.needed.contains(&Need::Returned(self.id, position)));
        let scanned = if let Control::Scan { node, .. } = control {
            Some(*node)
        } else {
            None
        };
        let ends = ends_at
            .keys()
            .copied()
            .filter(|&var| locals[var].ty == Sort::End && self.is_needed(var));
        let tracked: FxHashSet<_> = returned
            .map(|&position| params[position])
            .chain(scanned)
            .chain(ends)
            .map(|var| ends_at[&var])
            .collect();
        self.function.ends_at.retain(|_, loc| tracked.contains(loc));
    }

    /// Which of a branch's results, or a join point's parameters, stay.
    fn keep(&self, vars: &mut Vec<Var>) -> Vec<bool> {
        let stays: Vec<bool> = vars
            .iter()
            .map(|&var| self.function.locals[var].ty != Sort::End || self.is_needed(var))
            .collect();
        retain(vars, &stays);
        stays
    }

    fn returned(&self, id: FnId) -> Vec<bool> {
        self.traversed[id]
            .iter()
            .map(|&position| self.needed.contains(&Need::Returned(id, position)))
            .collect()
    }

    fn block(&mut self, block: &mut Block, branch: Option<&[bool]>) {
        self.statements(&mut block.statements);
        match &mut block.tail {
            Tail::Return(values) => match branch {
                Some(stays) => retain(values, stays),
                None if matches!(self.function.control, Control::Scan { .. }) => {}
                None => retain(values, &self.returned(self.id)),
            },
            Tail::Jump(label, values) => retain(values, &self.joins[label]),
            Tail::Join(join) => _ = self.joins.insert(join.label, self.keep(&mut join.params)),
            Tail::Case { arms, .. } => {
                for arm in arms {
                    if let Pattern::Node { rest, .. } = &mut arm.pattern {
                        rest.take_if(|rest| !self.is_needed(*rest));
                    }
                }
            }
            _ => {}
        }
        block
            .tail
            .blocks_mut()
            .into_iter()
            .for_each(|inner| self.block(inner, branch));
    }

    fn statements(&mut self, statements: &mut Vec<Statement>) {
        statements.retain(|statement| {
            !matches!(statement, Statement::Read(_))
                || statement
                    .binders()
                    .into_iter()
                    .any(|var| self.is_needed(var))
        });
        for statement in statements {
            match statement {
                &mut Statement::Read(Read::First { fields, field, .. })
                    if !self.function.ends_at.contains_key(&field) =>
                {
                    *statement = Statement::Read(Read::Peek { fields, field });
                }
                Statement::Call(call) => retain(&mut call.ends, &self.returned(call.function)),
                Statement::Branch { results, body, .. } => {
                    let stays = self.keep(results);
                    self.block(body, Some(&stays));
                }
                _ => statement.lists_mut().for_each(|list| self.statements(list)),
            }
        }
    }
}

/// `stays` covers the last of the items.
fn retain<T>(items: &mut Vec<T>, stays: &[bool]) {
    let mut stays = std::iter::repeat_n(&true, items.len() - stays.len()).chain(stays);
    items.retain(|_| stays.next() == Some(&true));
}

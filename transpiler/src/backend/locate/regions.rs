//! Opens regions around temporaries, and lends the writer's cursor to whatever allocates meanwhile.

use super::garbage::{fresh_state, leaves_memory, only_extends};
use crate::backend::local::{
    Block, Control, ForkKind, Frame, Function, Program, Statement, Tail, Uses,
};
use crate::ir::Var;
use rustc_hash::{FxHashMap, FxHashSet};

/// The stages of a pipeline nest this deep at most, each freeing the input of the one before.
const DEEPEST: usize = 8;

struct Regions<'a> {
    program: &'a Program,
    function: &'a Function,
    uses: Uses,
    /// Those that no region has been opened for yet.
    temporaries: FxHashSet<Var>,
}

/// Gives the body with its regions, and the function's `reclaims`.
pub fn open_regions(
    program: &Program,
    function: &Function,
    temporaries: FxHashSet<Var>,
) -> (Block, Option<Vec<Var>>) {
    let mut body = function.body.clone();
    let mut regions = Regions {
        program,
        function,
        uses: Uses::of(&body),
        temporaries,
    };
    regions.block(&mut body, function.written.is_some());
    let reclaims = regions.whole_body(&body);
    (body, reclaims)
}

/// Whether a function that is not a loop would be a region as a whole, were there none inside it.
pub fn wants_region(program: &Program, function: &Function, temporaries: &FxHashSet<Var>) -> bool {
    let regions = Regions {
        program,
        function,
        uses: Uses::of(&function.body),
        temporaries: temporaries.clone(),
    };
    regions.whole_body(&function.body).is_some()
}

impl Regions<'_> {
    fn whole_body(&self, body: &Block) -> Option<Vec<Var>> {
        let Regions {
            program, function, ..
        } = *self;
        let mut leaves = false;
        visit_outside_regions(body, &mut |statement| {
            leaves |= self.leaves_memory(statement)
        });
        if !leaves || function.is_constant {
            return None;
        }
        let keeps_nothing = !function
            .results
            .iter()
            .any(|ty| program.layouts.has_pointers(ty));
        let has_garbage = !self.temporaries.is_empty();
        match function.control {
            Control::Once => (keeps_nothing || has_garbage).then(Vec::new),
            Control::Scan { .. } => None,
            Control::Loop => {
                let state = fresh_state(program, function);
                let litters = self.wastes_a_round(body, &state, false);
                (keeps_nothing || has_garbage || litters || !only_extends(function, &state))
                    .then_some(state)
            }
        }
    }

    /// Whether some path to the next round leaves memory behind, yet writes nothing and keeps the state as it is.
    fn wastes_a_round(&self, block: &Block, state: &[Var], mut leaves: bool) -> bool {
        if block
            .statements
            .iter()
            .any(|statement| self.program.takes_writer(statement))
        {
            return false;
        }
        let mut note = |statement: &Statement| leaves |= self.leaves_memory(statement);
        visit_list_outside_regions(&block.statements, &mut note);
        match &block.tail {
            Tail::Continue(args) => {
                let mut passed = self.function.params.iter().zip(args);
                leaves
                    && passed
                        .all(|(param, arg)| !state.contains(param) || arg.var() == Some(*param))
            }
            Tail::Join(join) => {
                let before = leaves;
                visit_outside_regions(&join.scope, &mut |statement| {
                    leaves |= self.leaves_memory(statement)
                });
                self.wastes_a_round(&join.scope, state, before)
                    || self.wastes_a_round(&join.body, state, leaves)
            }
            tail => tail
                .blocks()
                .into_iter()
                .any(|inner| self.wastes_a_round(inner, state, leaves)),
        }
    }

    fn leaves_memory(&self, statement: &Statement) -> bool {
        let Statement::Within {
            frame: Frame::Scope,
            body,
        } = statement
        else {
            return leaves_memory(self.program, self.function, statement);
        };
        let inside = Uses::among(body);
        let escapes = |var| {
            self.program.layouts.var_has_pointers(self.function, var)
                && inside.count(var) < self.uses.count(var)
        };
        statement.binders().into_iter().any(escapes)
    }

    fn block(&mut self, block: &mut Block, has_writer: bool) {
        self.statements(&mut block.statements, has_writer);
        block
            .tail
            .blocks_mut()
            .into_iter()
            .for_each(|inner| self.block(inner, has_writer));
    }

    fn statements(&mut self, statements: &mut Vec<Statement>, has_writer: bool) {
        for statement in statements.iter_mut() {
            match statement {
                Statement::Branch { writes, body, .. } => self.block(body, *writes),
                Statement::Within { body, .. } => self.statements(body, true),
                Statement::Fork {
                    kind,
                    first,
                    second,
                    ..
                } => {
                    self.statements(first, *kind == ForkKind::Fields);
                    self.statements(second, *kind != ForkKind::Values);
                }
                _ => {}
            }
        }
        let mut run = Vec::new();
        for statement in std::mem::take(statements) {
            if self.program.takes_writer(&statement) {
                statements.extend(self.run(std::mem::take(&mut run), has_writer));
                statements.push(statement);
            } else {
                run.push(statement);
            }
        }
        statements.extend(self.run(run, has_writer));
    }

    /// For statements of which none takes the writer.
    fn run(&mut self, statements: Vec<Statement>, has_writer: bool) -> Vec<Statement> {
        let mut statements = self.scopes(statements);
        let needs_heap =
            |statement: &Statement| has_writer && self.program.needs_heap(self.function, statement);
        if let (Some(first), Some(last)) = (
            statements.iter().position(needs_heap),
            statements.iter().rposition(needs_heap),
        ) {
            let body = statements.drain(first..=last).collect();
            statements.insert(
                first,
                Statement::Within {
                    frame: Frame::Aside,
                    body,
                },
            );
        }
        statements
    }

    /// Closes a region after the last use of each temporary. It opens where that was made, or earlier
    /// if an earlier region holds that statement.
    fn scopes(&mut self, statements: Vec<Statement>) -> Vec<Statement> {
        if self.temporaries.is_empty() {
            return statements;
        }
        // For each statement so far, where it began and how deep its regions nest.
        let mut placed: Vec<(usize, usize, Statement)> = Vec::new();
        let mut made: FxHashMap<Var, usize> = FxHashMap::default();
        let mut seen = Uses::default();
        for (index, statement) in statements.into_iter().enumerate() {
            let (mut dead, mut oldest) = (Vec::new(), index);
            statement.each_use(&mut |var| {
                seen.add(var);
                let Some(&at) = made.get(&var) else { return };
                oldest = oldest.min(at);
                if self.temporaries.contains(&var) && seen.count(var) == self.uses.count(var) {
                    dead.push((at, var));
                }
            });
            let is_alias = matches!(statement, Statement::Unpack { .. });
            if is_alias || self.program.needs_heap(self.function, &statement) {
                let is_old = is_alias && oldest == index;
                made.extend(
                    statement
                        .binders()
                        .into_iter()
                        .filter(|_| !is_old)
                        .map(|var| (var, if is_alias { oldest } else { index })),
                );
            }
            placed.push((index, 0, statement));
            let Some(&(start, _)) = dead.iter().min() else {
                continue;
            };
            let first = placed.partition_point(|&(began, ..)| began <= start) - 1;
            let depth = placed[first..]
                .iter()
                .map(|&(_, depth, _)| depth + 1)
                .max()
                .unwrap_or(1);
            if depth <= DEEPEST {
                dead.iter()
                    .for_each(|(_, var)| _ = self.temporaries.remove(var));
                let began = placed[first].0;
                let body = placed
                    .drain(first..)
                    .map(|(.., statement)| statement)
                    .collect();
                placed.push((
                    began,
                    depth,
                    Statement::Within {
                        frame: Frame::Scope,
                        body,
                    },
                ));
            }
        }
        placed
            .into_iter()
            .map(|(.., statement)| statement)
            .collect()
    }
}

/// Visits each statement that is not inside a region; a region itself is visited.
fn visit_outside_regions(block: &Block, visit: &mut impl FnMut(&Statement)) {
    visit_list_outside_regions(&block.statements, visit);
    for inner in block.tail.blocks() {
        visit_outside_regions(inner, visit);
    }
}

fn visit_list_outside_regions(statements: &[Statement], visit: &mut impl FnMut(&Statement)) {
    for statement in statements {
        visit(statement);
        match statement {
            Statement::Within {
                frame: Frame::Scope,
                ..
            } => {}
            Statement::Branch { body, .. } => visit_outside_regions(body, visit),
            _ => statement
                .lists()
                .for_each(|inner| visit_list_outside_regions(inner, visit)),
        }
    }
}

//! Which unnamed temporaries are written as part of the expression that uses them.

use crate::backend::local::{Block, Function, Program, Statement, Tail, Type, Uses, Value};
use crate::ir::{Effect, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// An expression nests no deeper than this.
const DEEPEST: usize = 4;

pub fn inlined(program: &Program, function: &Function, uses: &Uses) -> FxHashSet<Var> {
    let mut finder = Finder {
        program,
        function,
        uses,
        inlined: FxHashSet::default(),
    };
    finder.block(&function.body);
    finder.inlined
}

/// How far a statement may move towards its use.
#[derive(PartialEq)]
enum Reach {
    Nowhere,
    /// Into the next statement that stays.
    Next,
    /// Into any later statement of its block: it has no effect and costs next to nothing.
    Block,
    /// To every use.
    Anywhere,
}

struct Finder<'a> {
    program: &'a Program,
    function: &'a Function,
    uses: &'a Uses,
    inlined: FxHashSet<Var>,
}

impl Finder<'_> {
    fn block(&mut self, block: &Block) {
        self.statements(&block.statements, Some(&block.tail));
        block
            .tail
            .blocks()
            .into_iter()
            .for_each(|inner| self.block(inner));
    }

    fn statements(&mut self, statements: &[Statement], tail: Option<&Tail>) {
        // The depth at which each variable is wanted: by the next statement that stays, and by any.
        let (mut next, mut later) = (FxHashMap::default(), FxHashMap::default());
        tail.into_iter()
            .for_each(|tail| tail.operands(&mut |&var| _ = next.insert(var, 1)));
        later.extend(&next);
        for statement in statements.iter().rev() {
            let (var, reach) = self.reach(statement);
            let (near, far) = (
                var.and_then(|var| next.get(&var).copied()),
                var.and_then(|var| later.get(&var).copied()),
            );
            let depth = match reach {
                Reach::Nowhere => None,
                Reach::Next => near,
                Reach::Block => far,
                Reach::Anywhere => Some(0),
            };
            let depth = depth.filter(|&depth| depth <= DEEPEST);
            if depth.is_none() && !matches!(statement, Statement::Read(_)) {
                next.clear();
            }
            self.inlined.extend(var.filter(|_| depth.is_some()));
            statement.operands(&mut |&operand| {
                later.insert(operand, depth.unwrap_or(0) + 1);
                if depth.is_none() || near.is_some() {
                    next.insert(operand, depth.unwrap_or(0) + 1);
                }
            });
            if let Statement::Branch { body, .. } = statement {
                self.block(body);
            }
            for list in statement.lists() {
                self.statements(list, None);
                straight_operands(list, &mut |operand| _ = later.insert(operand, 2));
            }
        }
    }

    fn reach(&self, statement: &Statement) -> (Option<Var>, Reach) {
        let program = self.program;
        let (var, reach) = match statement {
            _ if program.allocates(self.function, statement) || program.takes_writer(statement) => {
                return (None, Reach::Nowhere);
            }
            Statement::Let { var, value, .. } => match value {
                Value::Integer(_) => (*var, Reach::Anywhere),
                Value::Construct(_, fields) if fields.is_empty() => (*var, Reach::Anywhere),
                Value::Construct(..) | Value::Tuple(_) | Value::Text(_) | Value::Spent { .. } => {
                    (*var, Reach::Block)
                }
                Value::Prim(prim, args)
                    if super::value::needs_annotation(self.function, *var, *prim, args) =>
                {
                    (*var, Reach::Nowhere)
                }
                Value::Prim(crate::ir::Prim::Operator(_), _) => (*var, Reach::Block),
                Value::Prim(prim, _) if prim.effect() < Effect::Writes => (*var, Reach::Next),
                Value::Prim(..) | Value::Attempt(..) => (*var, Reach::Nowhere),
            },
            Statement::Call(call) => match call.results[..] {
                [var]
                    if call.ends.is_empty()
                        && program.functions[call.function].effect < Effect::Writes =>
                {
                    (var, Reach::Next)
                }
                _ => return (None, Reach::Nowhere),
            },
            _ => return (None, Reach::Nowhere),
        };
        let is_temporary = self.function.locals[var].name.is_none()
            && self.function.type_of(var) != Some(&Type::unit())
            && (reach == Reach::Anywhere || self.uses.count(var) == 1);
        (Some(var), if is_temporary { reach } else { Reach::Nowhere })
    }
}

fn straight_operands(statements: &[Statement], visit: &mut impl FnMut(Var)) {
    for statement in statements {
        statement.operands(&mut |&var| visit(var));
        statement
            .lists()
            .for_each(|list| straight_operands(list, visit));
    }
}

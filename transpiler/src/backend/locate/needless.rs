//! Drops a region that would have to look through what it keeps, when one around it closes before
//! any more memory is wanted.

use crate::backend::local::{Block, CallGraph, Frame, Function, Program, Statement, Tail, Uses};
use crate::ir::FnId;
use index_vec::IndexVec;

/// Which functions may want any amount of memory. The library's are taken to want it only for their results.
pub fn hungry_functions(program: &Program, graph: &CallGraph) -> IndexVec<FnId, bool> {
    let is_unbounded = graph.reaching(|id| graph.is_recursive(id));
    let is_hungry = |(id, function): (FnId, &Function)| {
        let keeps = (function.results.iter()).any(|ty| program.layouts.has_pointers(ty));
        is_unbounded[id] && (keeps || function.allocates && !function.origin.in_library)
    };
    program.functions.iter_enumerated().map(is_hungry).collect()
}

/// `is_region` says whether all that the body allocates is reclaimed when it ends.
pub fn drop_regions(
    program: &Program,
    is_hungry: &IndexVec<FnId, bool>,
    function: &mut Function,
    is_region: bool,
) {
    let mut body = function.take_body();
    let dropper = Dropper {
        program,
        function,
        is_hungry,
        uses: Uses::of(&body),
    };
    dropper.block(&mut body, is_region);
    function.body = body;
}

struct Dropper<'a> {
    program: &'a Program,
    function: &'a Function,
    is_hungry: &'a IndexVec<FnId, bool>,
    uses: Uses,
}

impl Dropper<'_> {
    /// `is_closing`: from here a region closes with no more memory wanted. It is given for the
    /// block's end, and comes back for its start.
    fn block(&self, block: &mut Block, is_closing: bool) -> bool {
        let is_closing = match &mut block.tail {
            Tail::Join(join) => {
                let is_closing = self.block(&mut join.body, is_closing) && is_closing;
                self.block(&mut join.scope, is_closing)
            }
            Tail::Case { arms, .. } => {
                let mut all_close = true;
                for arm in arms {
                    all_close &= self.block(&mut arm.body, is_closing);
                }
                all_close
            }
            _ => is_closing,
        };
        self.statements(&mut block.statements, is_closing)
    }

    fn statements(&self, statements: &mut Vec<Statement>, mut is_closing: bool) -> bool {
        for mut statement in std::mem::take(statements).into_iter().rev() {
            let is_needless = is_closing && self.is_region_that_keeps(&statement);
            let is_hungry = |inner: &Statement| inner.callees().any(|id| self.is_hungry[id]);
            let wants_memory = statement.any(&mut |inner| is_hungry(inner));
            match &mut statement {
                Statement::Within { frame, body } => {
                    self.statements(body, is_closing || *frame == Frame::Scope);
                }
                Statement::Branch { body, .. } => _ = self.block(body, is_closing),
                _ => {}
            }
            match statement {
                Statement::Within { body, .. } if is_needless => {
                    statements.extend(body.into_iter().rev());
                }
                statement => statements.push(statement),
            }
            is_closing &= !wants_memory;
        }
        statements.reverse();
        is_closing
    }

    fn is_region_that_keeps(&self, statement: &Statement) -> bool {
        let Statement::Within {
            frame: Frame::Scope,
            body,
        } = statement
        else {
            return false;
        };
        let inside = Uses::among(body);
        statement.binders().into_iter().any(|var| {
            self.program.layouts.var_has_pointers(self.function, var)
                && inside.count(var) < self.uses.count(var)
        })
    }
}

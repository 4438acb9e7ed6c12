//! Makes what only looks lazy work under strict evaluation. `docs/strictness.md` states the rules.
//!
//! Afterwards no binding is on demand, and every recursive binding is a function. What must wait
//! is a thunk: a function of the type `Demand`, which remembers nothing unless `memo` has it do so.

mod actions;
mod arguments;
mod calls;
mod cycles;
mod error;
mod expose;
mod knots;
mod memo;
mod need;
mod place;
mod risk;
mod streams;
mod support;
mod usage;

use crate::core_ir::Program;
use crate::diagnostic::Diagnostic;
use crate::lower::Lowered;
use support::Support;

pub(crate) fn resolve(lowered: Lowered) -> Result<Program, Diagnostic> {
    let Lowered {
        mut program,
        actions,
        ..
    } = lowered;
    let mut support = Support::new(&mut program, actions);
    expose::expose(&mut program);
    calls::prune(&mut program);
    knots::mark_elements(&mut program);
    cycles::localise(&mut program, &support);
    actions::suspend(&mut program, &support);
    streams::introduce(&mut program, &mut support).map_err(|error| error.diagnose(&program))?;
    cycles::check(&program, &support).map_err(|error| error.diagnose(&program))?;
    memo::remember(&mut program, &mut support);
    arguments::delay_and_place(&mut program, &mut support);
    calls::prune(&mut program);
    Ok(program)
}

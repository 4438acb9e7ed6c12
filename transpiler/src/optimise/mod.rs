//! Core to first-order ANF, by way of the optimiser's own IR, Lifted.

mod analysis;
mod arity;
mod comparisons;
mod first_order;
mod inlining;
mod lift;
mod lifted;
mod lists;
mod motion;
mod newtypes;
mod prune;
mod simplify;
mod sink;
mod specialise;
#[cfg(test)]
mod tests;

use crate::{anf, core_ir};
use lifted::Program;
use specialise::Specialiser;

/// Each round exposes work for the next. Most programs are done in five.
const MAX_ROUNDS: usize = 12;

/// A simplified program with no functions as values.
pub struct Optimised(Program);

impl Optimised {
    pub fn to_anf(&self) -> anf::Program {
        first_order::to_anf(&self.0)
    }

    /// The same program, for the interpreter and the printer.
    pub fn to_core(&self) -> core_ir::Program {
        self.0.to_core()
    }
}

/// With `is_checked`, panics with the name of the first pass that breaks a rule of its IR.
pub fn optimise(core: &core_ir::Program, is_checked: bool) -> Optimised {
    let mut passes = Passes {
        program: lift::lift(core),
        is_checked,
        is_fused: false,
    };
    passes.run("lifting", prune::prune_functions);
    passes.run("erasing newtypes", newtypes::erase_newtypes);
    let mut specialiser = Specialiser::new(&passes.program);
    passes.expose_calls(&mut specialiser);
    passes.avoid_lists(&mut specialiser);
    passes.avoid_work();
    passes.make_first_order();
    Optimised(passes.program)
}

struct Passes {
    program: Program,
    is_checked: bool,
    is_fused: bool,
}

impl Passes {
    /// Inlines and specialises until as many calls as can be are direct.
    fn expose_calls(&mut self, specialiser: &mut Specialiser) {
        for _ in 0..MAX_ROUNDS {
            let before = (self.program.functions.len(), self.program.size());
            arity::release_constants(&mut self.program);
            specialiser.renumber(&self.inline());
            let mut changed = self.run("raising arity", arity::raise_arity);
            changed |= self.run("specialising", |program| specialiser.run(program));
            specialiser.renumber(&prune::prune_functions(&mut self.program));
            if !changed && before == (self.program.functions.len(), self.program.size()) {
                break;
            }
        }
    }

    fn avoid_lists(&mut self, specialiser: &mut Specialiser) {
        self.program.analyse_effects();
        self.run("fusing", lists::fuse);
        self.is_fused = true;
        self.expose_calls(specialiser);
        self.program.analyse_effects();
        self.run("unrolling", lists::unroll);
        self.run("passing tails", lists::pass_tails);
        prune::prune_functions(&mut self.program);
    }

    fn avoid_work(&mut self) {
        self.program.analyse_effects();
        self.run(
            "matching compared values",
            comparisons::match_compared_values,
        );
        self.run("sharing calls", motion::share_repeated_calls);
        self.run("floating constants", motion::float_constants);
        self.run("floating inward", motion::float_inward);
        prune::prune_functions(&mut self.program);
    }

    fn make_first_order(&mut self) {
        self.run("defunctionalising", |program| {
            prune::prune_types(program);
            first_order::defunctionalise(program);
        });
        self.inline();
        inlining::stop_inlining(&mut self.program);
        self.run("dropping parameters", first_order::drop_unused_parameters);
        self.program.analyse_effects();
        self.run("following fields", motion::follow_fields);
        self.run("outlining", first_order::outline_tasks);
        self.run("exposing last fields", |program| {
            first_order::expose_last_fields(program);
            simplify::simplify_all(program);
        });
        self.run("merging tail cycles", first_order::merge_tail_cycles);
        self.run("pruning", |program| {
            prune::skip_export_wrappers(program);
            prune::prune_functions(program);
            prune::prune_types(program);
            program.analyse_effects();
        });
    }

    /// Gives the new number of each function that is left.
    fn inline(&mut self) -> prune::Renumbering {
        let is_fused = self.is_fused;
        self.run("inlining", |program| {
            program.analyse_effects();
            inlining::inline_and_simplify(program, is_fused);
            prune::prune_functions(program)
        })
    }

    fn run<T>(&mut self, name: &str, pass: impl FnOnce(&mut Program) -> T) -> T {
        let outcome = pass(&mut self.program);
        if self.is_checked
            && let Err(fault) = core_ir::check(&self.program.to_core())
        {
            panic!("after {name}: {fault}");
        }
        outcome
    }
}

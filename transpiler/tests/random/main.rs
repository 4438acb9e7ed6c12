//! Random programs print the same when interpreted, optimised and compiled.
//!
//! `cargo xtask fuzz` chooses other seeds and checks, through `SIAMANG_SEEDS` and `SIAMANG_CHECKS`.

mod batch;
mod generate;

use batch::{Batch, Check};
use std::ops::Range;

const QUICK_SEEDS: Range<u64> = 0..50;
/// Programs share a crate, because starting rustc and linking cost more than one of them does.
const BATCH_SIZE: usize = 50;

fn seeds() -> Vec<u64> {
    let Ok(text) = std::env::var("SIAMANG_SEEDS") else {
        return QUICK_SEEDS.collect();
    };
    let (first, end) = text.split_once("..").expect("SIAMANG_SEEDS is FIRST..END");
    (first.parse().unwrap()..end.parse().unwrap()).collect()
}

fn checks() -> Vec<Check> {
    let wanted = std::env::var("SIAMANG_CHECKS").ok();
    let is_wanted = |check: &Check| {
        wanted
            .as_ref()
            .is_none_or(|names| names.contains(check.name()))
    };
    Check::ALL.into_iter().filter(is_wanted).collect()
}

#[test]
fn random_programs_agree_with_the_interpreter() {
    let (checks, seeds) = (checks(), seeds());
    let (mut agreed, mut skipped, mut faults) = (0, 0, Vec::new());
    for chunk in seeds.chunks(BATCH_SIZE) {
        let batch = Batch::interpret(chunk);
        skipped += chunk.len() - batch.len();
        match checks.iter().find_map(|&check| batch.find_fault(check)) {
            None => agreed += batch.len(),
            Some(fault) => {
                println!("{fault}");
                faults.push(fault);
            }
        }
        let (last, faults) = (chunk[chunk.len() - 1], faults.len());
        println!(
            "to seed {last}: {agreed} agree, {skipped} too slow to interpret, {faults} batches with a fault"
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(agreed > skipped, "most programs were too slow to interpret");
}

#[test]
fn a_seed_always_gives_the_same_program() {
    assert_eq!(generate::module(&[7]), generate::module(&[7]));
    assert_ne!(
        generate::module(&[7]).replace("_7", "_8").len(),
        generate::module(&[8]).len()
    );
}

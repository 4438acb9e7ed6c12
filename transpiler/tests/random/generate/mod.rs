//! Seeded random programs that are well typed, never fail and always end.
//!
//! Recursion is on a part of an argument or on a counter. A value that recursion made is used once,
//! which keeps sizes polynomial, while arguments and their parts are shared freely.

mod consume;
mod effects;
mod functions;
mod produce;
mod scope;
mod types;

use fastrand::Rng;
use scope::{Scope, Signature};
use std::fmt::Write;
use types::{Constructor, Ty};

const HEADER: &str = "{-# LANGUAGE BangPatterns #-}
import Control.Monad.State
import Data.Word (Word8)
import Siamang ((∥))
";

/// One module that prints a line when it starts, and then one for each seed.
pub fn module(seeds: &[u64]) -> String {
    let mut text = HEADER.to_owned();
    for &seed in seeds {
        text += &Generator::new(seed).program();
    }
    text += "\nmain :: IO ()\nmain = do\n  putStrLn \"started\"\n";
    for seed in seeds {
        writeln!(text, "  program_{seed} {}", seed % 97).unwrap();
    }
    text
}

struct Generator {
    rng: Rng,
    seed: u64,
    data: Vec<Vec<Constructor>>,
    functions: Vec<Signature>,
    scope: Scope,
    names: usize,
    text: String,
}

impl Generator {
    fn new(seed: u64) -> Self {
        Generator {
            rng: Rng::with_seed(seed),
            seed,
            data: Vec::new(),
            functions: Vec::new(),
            scope: Scope::default(),
            names: 0,
            text: format!("\n-- Seed {seed}\n"),
        }
    }

    fn program(mut self) -> String {
        self.declare_types();
        self.builders();
        if self.chance(25) {
            self.helper();
        }
        for _ in 0..=self.weighted(&[14, 5, 1]) {
            if self.chance(75) {
                self.traversal();
            } else {
                self.tail_loop();
            }
        }
        self.entry();
        self.digests();
        self.text
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(0..100) < percent
    }

    /// A position, as likely as its weight.
    fn weighted(&mut self, weights: &[u32]) -> usize {
        let mut left = self.rng.u32(0..weights.iter().sum::<u32>());
        let is_hit = |&weight: &u32| {
            let is_hit = left < weight;
            left = left.saturating_sub(weight);
            is_hit
        };
        weights.iter().position(is_hit).unwrap()
    }

    fn variable(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn function_name(&mut self, word: &str) -> String {
        self.names += 1;
        format!("{word}{}_{}", self.names, self.seed)
    }

    fn line(&mut self, line: &str) {
        writeln!(self.text, "{line}").unwrap();
    }
}

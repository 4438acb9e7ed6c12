//! What the peers share: the command line, timing, random numbers and the sort.

pub mod rounds;
pub mod sort;

use std::hint::black_box;
use std::time::Instant;

/// Runs `benchmark` on its task and size inside rayon's pool, and prints its result.
pub fn run(benchmark: impl FnOnce(&str, i64) -> i64 + Send) {
    let args: Vec<String> = std::env::args().collect();
    let [_, _, task, _, size] = &args[..] else {
        panic!("usage: --bench-prog TASK --size-param SIZE");
    };
    let size = size.parse().expect("the size is a number");
    println!("{}", rayon::scope(|_| benchmark(task, size)));
}

/// Times the work. Its output is never freed, which spares the peer that cost.
pub fn timed<T>(work: impl FnOnce() -> T) -> &'static T {
    let start = Instant::now();
    let output = black_box(black_box(work)());
    println!("SELFTIMED: {:e}", start.elapsed().as_secs_f64());
    keep(output)
}

/// Keeps a value until the process ends.
pub fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Runs two tasks, in parallel if `forks`.
#[inline]
pub fn join_if<A: Send, B: Send>(
    forks: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if forks { rayon::join(a, b) } else { (a(), b()) }
}

#[inline]
pub fn hash(n: i64) -> i64 {
    let a = (n * 48271 + 11) % 2147483647;
    let b = (a * a + n) % 2147483647;
    (b * b + a) % 2147483647
}

#[inline]
pub fn uniform(n: i64) -> f32 {
    (hash(n) % 16777216) as f32 / 16777216.0
}

#[inline]
pub fn step(seed: i64) -> i64 {
    seed.wrapping_mul(6364136223846793005)
        .wrapping_add(1442695040888963407)
}

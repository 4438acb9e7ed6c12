//! What the benchmarks of vectors share.

use crate::{hash, timed, uniform};

pub type Point = (f32, f32, f32);

const WORK: i64 = 64_000_000;

pub fn measure(size: i64, mut pass: impl FnMut(i64) -> i64) -> i64 {
    *timed(|| (0..(WORK / size).max(1)).fold(1, |carried, _| pass(carried)))
}

pub fn pick<T: Copy>(carried: i64, items: &[T]) -> T {
    items[hash(carried % 1000) as usize % items.len()]
}

pub fn point(i: i64) -> Point {
    (uniform(i), uniform(i + 1), uniform(i + 2))
}

#[inline]
pub fn norm(&(x, y, z): &Point) -> f32 {
    x * x + y * y + z * z
}

#[inline]
pub fn scaled(x: f32) -> i64 {
    (x * 1000.0) as i64
}

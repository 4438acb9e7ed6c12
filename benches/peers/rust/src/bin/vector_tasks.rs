use peers::hash;
use peers::rounds::{Point, measure, norm, pick, point, scaled};
use rayon::prelude::*;

fn main() {
    peers::run(|task, size| {
        let ints: Vec<i64> = (0..size).map(hash).collect();
        let points: Vec<Point> = (0..size).map(point).collect();
        match task {
            "generate_par" => measure(size, |n| {
                let indices = (0..size as usize).into_par_iter();
                pick(n, &indices.map(|i| hash(i as i64 + n)).collect::<Vec<_>>())
            }),
            "map_par" => measure(size, |n| {
                n + scaled(pick(n, &points.par_iter().map(norm).collect::<Vec<_>>()))
            }),
            "foldl1_par" => measure(size, |n| n + ints.par_iter().sum::<i64>()),
            "filter_par" => measure(size, |n| {
                let kept = ints.par_iter().copied().filter(|x| (x + n) % 4 == 0);
                pick(n, &kept.collect::<Vec<_>>())
            }),
            "sort" => peers::timed(|| {
                let mut sorted = ints.clone();
                sorted.par_sort();
                sorted
            })[size as usize / 3],
            _ => panic!("no such task"),
        }
    });
}

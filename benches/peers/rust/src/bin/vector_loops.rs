use peers::rounds::{Point, measure, norm, pick, point, scaled};
use peers::{hash, uniform};
use std::hint::black_box;

fn main() {
    peers::run(|task, size| {
        let ints: Vec<i64> = (0..size).map(hash).collect();
        let floats: Vec<f32> = (0..size).map(uniform).collect();
        let points: Vec<Point> = (0..size).map(point).collect();
        let small = |n: i64| (n % 7) as f32;
        match task {
            "sum" => measure(size, |n| n + black_box(&ints).iter().sum::<i64>()),
            "axpy" => {
                let mut ys = floats.clone();
                measure(size, |n| {
                    let a = small(n);
                    ys.iter_mut().zip(&floats).for_each(|(y, x)| *y += a * x);
                    scaled(pick(n, &ys))
                })
            }
            "stencil" => measure(size, |n| {
                let sums: Vec<f32> = floats.windows(3).map(|w| w[0] + w[1] + w[2]).collect();
                n + scaled(pick(n, &sums))
            }),
            "histogram" => measure(size, |n| {
                let mut counts = vec![0_i64; 256];
                for key in &ints {
                    counts[(key % 256) as usize] += 1;
                }
                n + pick(n, &counts)
            }),
            "tuple-fold" => measure(size, |n| {
                let points = black_box(&points).iter();
                n + points.filter(|point| norm(point) < 1.0).count() as i64
            }),
            "tuple-map" => measure(size, |n| {
                let a = small(n);
                let turned: Vec<Point> = points.iter().map(|&(x, y, z)| (y, z * a, x)).collect();
                n + scaled(norm(&pick(n, &turned)))
            }),
            _ => panic!("no such task"),
        }
    });
}

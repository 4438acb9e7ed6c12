use peers::{hash, join_if, keep, timed, uniform};
use rayon::prelude::*;
use std::array::from_fn;

type Point = [f32; 3];

enum KdTree {
    Empty,
    Leaf(Point),
    Node(Box<Node>),
}

struct Node {
    pivot: Point,
    count: usize,
    axis: usize,
    low: Point,
    high: Point,
    left: KdTree,
    right: KdTree,
}

fn sum_of_squares(length: impl Fn(usize) -> f32) -> f32 {
    let [x, y, z] = from_fn(length);
    x * x + y * y + z * z
}

fn distance(a: Point, b: Point) -> f32 {
    sum_of_squares(|i| a[i] - b[i])
}

/// `f32::max` spends instructions on NaN, which the other languages do not.
fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

fn plummer(n: i64) -> Point {
    let root = 0.999 * max(uniform(n), max(uniform(n + 1), uniform(n + 2)));
    let mut candidates = (hash(n)..)
        .step_by(3)
        .map(|n| from_fn(|i| uniform(n + i as i64) - 0.5));
    let direction = candidates
        .find(|&point| distance(point, [0.0; 3]) < 0.25)
        .unwrap();
    let scale = root / (1.0 - root * root).sqrt() / distance(direction, [0.0; 3]).sqrt();
    direction.map(|x| x * scale)
}

fn widen((low, high): (Point, Point), tree: &KdTree) -> (Point, Point) {
    let (other_low, other_high) = match tree {
        KdTree::Empty => return (low, high),
        KdTree::Leaf(point) => (point, point),
        KdTree::Node(node) => (&node.low, &node.high),
    };
    (
        from_fn(|i| min(low[i], other_low[i])),
        from_fn(|i| max(high[i], other_high[i])),
    )
}

fn build(axis: usize, points: &mut [Point]) -> KdTree {
    let count = match points {
        [] => return KdTree::Empty,
        [point] => return KdTree::Leaf(*point),
        _ => points.len(),
    };
    peers::sort::sort_on(points, |point: &Point| point[axis]);
    let (below, rest) = points.split_at_mut(count / 2);
    let (&mut pivot, above) = rest.split_first_mut().unwrap();
    let next = (axis + 1) % 3;
    let (left, right) = join_if(count >= 32768, || build(next, below), || build(next, above));
    let (low, high) = widen(widen((pivot, pivot), &left), &right);
    KdTree::Node(Box::new(Node {
        pivot,
        count,
        axis,
        low,
        high,
        left,
        right,
    }))
}

fn weight(point: &Point) -> i64 {
    point.iter().map(|x| (x * 4096.0) as i64).sum()
}

fn total(tree: &KdTree) -> i64 {
    match tree {
        KdTree::Empty => 0,
        KdTree::Leaf(point) => weight(point),
        KdTree::Node(node) => weight(&node.pivot) + total(&node.left) + total(&node.right),
    }
}

fn count_correlation(probe: Point, tree: &KdTree) -> usize {
    let correlates = |point| usize::from(distance(probe, point) < 4.0);
    let node = match tree {
        KdTree::Empty => return 0,
        KdTree::Leaf(point) => return correlates(*point),
        KdTree::Node(node) => node,
    };
    if sum_of_squares(|i| max(0.0, max(node.low[i] - probe[i], probe[i] - node.high[i]))) >= 4.0 {
        return 0;
    }
    if sum_of_squares(|i| max(probe[i] - node.low[i], node.high[i] - probe[i])) < 4.0 {
        return node.count;
    }
    let (a, b) = join_if(
        node.count >= 8192,
        || count_correlation(probe, &node.left),
        || count_correlation(probe, &node.right),
    );
    correlates(node.pivot) + a + b
}

fn nearest(query: Point, tree: &KdTree) -> Point {
    let closer = |a, b| {
        if distance(query, a) < distance(query, b) {
            a
        } else {
            b
        }
    };
    let node = match tree {
        KdTree::Empty => return [1e9; 3],
        KdTree::Leaf(point) => return *point,
        KdTree::Node(node) => node,
    };
    let offset = query[node.axis] - node.pivot[node.axis];
    let (near, far) = if offset < 0.0 {
        (&node.left, &node.right)
    } else {
        (&node.right, &node.left)
    };
    let best = closer(nearest(query, near), node.pivot);
    if offset * offset <= distance(query, best) {
        return closer(best, nearest(query, far));
    }
    best
}

fn main() {
    peers::run(|task, size| {
        let points: Vec<Point> = (0..size).map(|i| plummer(size + 3 * i)).collect();
        let mut scratch = points.clone();
        if task == "buildKdTree" {
            return total(timed(|| build(0, &mut scratch)));
        }
        let tree = keep(build(0, &mut scratch));
        if task == "countCorrelation" {
            let probes = points[..100].par_iter().with_min_len(4);
            let counts: &Vec<_> = timed(|| {
                probes
                    .map(|&probe| count_correlation(probe, tree))
                    .collect()
            });
            return counts.iter().sum::<usize>() as i64;
        }
        let queries = points.par_iter().with_min_len(1024);
        let found: &Vec<_> = timed(|| queries.map(|&query| nearest(query, tree)).collect());
        found.iter().map(weight).sum()
    });
}

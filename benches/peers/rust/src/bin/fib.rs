fn fib(n: i64) -> i64 {
    if n <= 1 { n } else { fib(n - 1) + fib(n - 2) }
}

fn fib_par(depth: u32, n: i64) -> i64 {
    if depth == 0 || n <= 1 {
        return fib(n);
    }
    let (x, y) = rayon::join(|| fib_par(depth - 1, n - 1), || fib_par(depth - 1, n - 2));
    x + y
}

fn main() {
    peers::run(|_, size| *peers::timed(|| fib_par(18, size)));
}

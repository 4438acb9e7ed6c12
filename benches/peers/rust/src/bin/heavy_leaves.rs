enum Tree {
    Leaf(i64),
    Node(
        #[expect(dead_code, reason = "built, but not summed")] i64,
        Box<Tree>,
        Box<Tree>,
    ),
}

fn fib_from(position: i64, n: i64) -> i64 {
    if n <= 1 {
        return position + n;
    }
    fib_from(position, n - 1) + fib_from(position, n - 2)
}

fn build(depth: i64, height: i64, position: i64) -> Tree {
    if height == 0 {
        return Tree::Leaf(fib_from(position, 20));
    }
    let child = |position| Box::new(build(depth - 1, height - 1, position));
    let (a, b) = peers::join_if(
        depth > 0,
        || child(2 * position),
        || child(2 * position + 1),
    );
    Tree::Node(height, a, b)
}

fn total(tree: &Tree) -> i64 {
    match tree {
        Tree::Leaf(n) => *n,
        Tree::Node(_, a, b) => total(a) + total(b),
    }
}

fn main() {
    peers::run(|_, size| total(peers::timed(|| build(12, size, 0))));
}

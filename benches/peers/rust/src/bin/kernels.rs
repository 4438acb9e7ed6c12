use Exp::{Lit, Plus};
use peers::{keep, step, timed};
use rayon::join;

const FORK_DEPTH: u32 = 8;

enum Exp {
    Lit(i64),
    Plus(Box<Exp>, Box<Exp>),
}

fn plus((a, b): (Exp, Exp)) -> Exp {
    Plus(Box::new(a), Box::new(b))
}

fn balanced(height: i64, seed: i64) -> Exp {
    if height == 0 {
        return Lit(seed);
    }
    plus((
        balanced(height - 1, 2 * seed),
        balanced(height - 1, 2 * seed + 1),
    ))
}

fn balanced_par(depth: u32, height: i64, seed: i64) -> Exp {
    if depth == 0 || height == 0 {
        return balanced(height, seed);
    }
    let child = |seed| balanced_par(depth - 1, height - 1, seed);
    plus(join(|| child(2 * seed), || child(2 * seed + 1)))
}

fn bits(seed: i64) -> i64 {
    seed >> 33 & 0x7fff_ffff
}

fn right_seed(seed: i64) -> i64 {
    seed.wrapping_mul(2862933555777941757)
        .wrapping_add(3037000493)
}

fn split(leaves: i64, seed: i64) -> i64 {
    1 + ((bits(seed) * (leaves - 1)) >> 31)
}

fn random(leaves: i64, seed: i64) -> Exp {
    if leaves == 1 {
        return Lit(bits(seed));
    }
    let share = split(leaves, seed);
    plus((
        random(share, step(seed)),
        random(leaves - share, right_seed(seed)),
    ))
}

fn random_par(depth: u32, leaves: i64, seed: i64) -> Exp {
    if depth == 0 || leaves == 1 {
        return random(leaves, seed);
    }
    let share = split(leaves, seed);
    plus(join(
        || random_par(depth - 1, share, step(seed)),
        || random_par(depth - 1, leaves - share, right_seed(seed)),
    ))
}

fn total(tree: &Exp) -> i64 {
    match tree {
        Lit(n) => *n,
        Plus(a, b) => total(a) + total(b),
    }
}

fn total_par(depth: u32, tree: &Exp) -> i64 {
    match tree {
        Plus(a, b) if depth > 0 => {
            let (x, y) = join(|| total_par(depth - 1, a), || total_par(depth - 1, b));
            x + y
        }
        _ => total(tree),
    }
}

fn add1(tree: &Exp) -> Exp {
    match tree {
        Lit(n) => Lit(n + 1),
        Plus(a, b) => plus((add1(a), add1(b))),
    }
}

fn add1_par(depth: u32, tree: &Exp) -> Exp {
    match tree {
        Plus(a, b) if depth > 0 => plus(join(|| add1_par(depth - 1, a), || add1_par(depth - 1, b))),
        _ => add1(tree),
    }
}

fn const_fold(tree: &Exp) -> Exp {
    match tree {
        Lit(n) => Lit(*n),
        Plus(a, b) => match (&**a, &**b) {
            (Lit(m), Lit(n)) => Lit(m + n),
            _ => plus((const_fold(a), const_fold(b))),
        },
    }
}

fn const_fold_par(depth: u32, tree: &Exp) -> Exp {
    match tree {
        Plus(a, b) if depth > 0 && !matches!((&**a, &**b), (Lit(_), Lit(_))) => plus(join(
            || const_fold_par(depth - 1, a),
            || const_fold_par(depth - 1, b),
        )),
        _ => const_fold(tree),
    }
}

fn checksum(acc: i64, tree: &Exp) -> i64 {
    match tree {
        Lit(n) => acc.wrapping_mul(3).wrapping_add(*n),
        Plus(a, b) => checksum(checksum(acc.wrapping_add(1), a), b),
    }
}

fn main() {
    peers::run(|task, size| {
        let (pass, shape) = task.split_once('-').expect("the task is PASS-SHAPE");
        let build = || match shape {
            "random" => random_par(FORK_DEPTH, 1 << size, step(size)),
            _ => balanced_par(FORK_DEPTH, size, size),
        };
        if pass == "build" {
            return checksum(0, timed(build));
        }
        let tree = keep(build());
        match pass {
            "sum" => *timed(|| total_par(FORK_DEPTH, tree)),
            "add1" => checksum(0, timed(|| add1_par(FORK_DEPTH, tree))),
            _ => checksum(0, timed(|| const_fold_par(FORK_DEPTH, tree))),
        }
    });
}

use Exp::{Lit, Plus, Sub};

enum Exp {
    Lit(i64),
    Plus(Box<Exp>, Box<Exp>),
    #[expect(dead_code, reason = "the paper's input has no subtraction")]
    Sub(Box<Exp>, Box<Exp>),
}

fn build(height: i64, position: i64) -> Exp {
    if height == 0 {
        return Lit(position);
    }
    let child = |position| Box::new(build(height - 1, position));
    Plus(child(2 * position), child(2 * position + 1))
}

fn const_fold(tree: &Exp) -> Exp {
    match tree {
        Lit(n) => Lit(*n),
        Plus(a, b) => match (&**a, &**b) {
            (Lit(m), Lit(n)) => Lit(m + n),
            _ => Plus(Box::new(const_fold(a)), Box::new(const_fold(b))),
        },
        Sub(a, b) => Sub(Box::new(const_fold(a)), Box::new(const_fold(b))),
    }
}

fn const_fold_par(depth: u32, tree: &Exp) -> Exp {
    let child = |tree| Box::new(const_fold_par(depth - 1, tree));
    match tree {
        Plus(a, b) if depth > 0 && !matches!((&**a, &**b), (Lit(_), Lit(_))) => {
            let (a, b) = rayon::join(|| child(a), || child(b));
            Plus(a, b)
        }
        Sub(a, b) if depth > 0 => {
            let (a, b) = rayon::join(|| child(a), || child(b));
            Sub(a, b)
        }
        _ => const_fold(tree),
    }
}

fn total(tree: &Exp) -> i64 {
    match tree {
        Lit(n) => n + 1,
        Plus(a, b) | Sub(a, b) => total(a) + total(b),
    }
}

fn main() {
    peers::run(|_, size| {
        let tree = peers::keep(build(size, 0));
        total(peers::timed(|| const_fold_par(8, tree)))
    });
}

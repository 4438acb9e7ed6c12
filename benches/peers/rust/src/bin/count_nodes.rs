use peers::hash;
use rayon::join;
use rayon::prelude::*;

#[expect(dead_code, reason = "names are stored, but not counted")]
enum Expr {
    Variable(i64),
    Quote(i64),
    Lambda(i64, Box<Expr>),
    SetBang(i64, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    LetValue(i64, Box<Expr>, Box<Expr>),
    App(Box<Expr>, Box<[Expr]>),
    Begin(Box<[Expr]>),
}

fn expr(nodes: i64, seed: i64) -> Expr {
    let drawn = hash(seed);
    let (name, inner) = (drawn % 1000, nodes - 1);
    let child = |nodes, place| Box::new(expr(nodes, drawn + place));
    match (inner, drawn % 8) {
        (0, 0..6) => Expr::Variable(name),
        (0, _) => Expr::Quote(name),
        (1, 7) => Expr::SetBang(name, child(inner, 0)),
        (1, _) | (_, 0) => Expr::Lambda(name, child(inner, 0)),
        (_, 1) => {
            let first = share(inner - 1, drawn);
            Expr::LetValue(name, child(first, 1), child(inner - first, 2))
        }
        (3.., 2) => {
            let second = share(inner - 2, drawn);
            Expr::If(child(1, 1), child(second, 2), child(inner - 1 - second, 3))
        }
        (_, 3) => Expr::Begin(exprs(inner, drawn + 1)),
        _ => Expr::App(child(1, 1), exprs(inner - 1, drawn + 2)),
    }
}

fn exprs(mut nodes: i64, mut seed: i64) -> Box<[Expr]> {
    let mut all = Vec::new();
    while nodes > 0 {
        let drawn = hash(seed);
        let first = if drawn % 3 == 0 {
            nodes
        } else {
            share(nodes, drawn)
        };
        all.push(expr(first, drawn + 1));
        (nodes, seed) = (nodes - first, drawn + 2);
    }
    all.into()
}

fn share(limit: i64, drawn: i64) -> i64 {
    1 + limit * drawn / 2147483648
}

fn count(e: &Expr) -> i64 {
    1 + match e {
        Expr::Variable(_) | Expr::Quote(_) => 0,
        Expr::Lambda(_, inner) | Expr::SetBang(_, inner) => count(inner),
        Expr::If(test, yes, no) => count(test) + count(yes) + count(no),
        Expr::LetValue(_, value, body) => count(value) + count(body),
        Expr::App(function, operands) => count(function) + operands.iter().map(count).sum::<i64>(),
        Expr::Begin(body) => body.iter().map(count).sum(),
    }
}

fn count_par(depth: u32, e: &Expr) -> i64 {
    if depth == 0 {
        return count(e);
    }
    let deeper = |e| count_par(depth - 1, e);
    1 + match e {
        Expr::Variable(_) | Expr::Quote(_) => 0,
        Expr::Lambda(_, inner) | Expr::SetBang(_, inner) => count_par(depth, inner),
        Expr::If(test, yes, no) => {
            let (a, (b, c)) = join(|| deeper(test), || join(|| deeper(yes), || deeper(no)));
            a + b + c
        }
        Expr::LetValue(_, value, body) => {
            let (a, b) = join(|| deeper(value), || deeper(body));
            a + b
        }
        Expr::App(function, operands) => {
            count_par(depth, function) + operands.par_iter().map(deeper).sum::<i64>()
        }
        Expr::Begin(body) => body.par_iter().map(deeper).sum(),
    }
}

fn main() {
    peers::run(|_, size| {
        let program = peers::keep(expr(size, size));
        *peers::timed(|| count_par(9, program))
    });
}

/// A list whose cells live on the stack.
#[derive(Clone, Copy)]
struct Coins<'a> {
    value: i64,
    count: i64,
    rest: Purse<'a>,
}

type Purse<'a> = Option<&'a Coins<'a>>;

enum Ways {
    None,
    One(i64),
    Append(Box<Ways>, Box<Ways>),
}

fn pay(depth: u32, amount: i64, purse: Purse) -> Ways {
    let coins = match purse {
        _ if amount == 0 => return Ways::One(1),
        None => return Ways::None,
        Some(coins) if coins.value > amount => return pay(depth, amount, coins.rest),
        Some(coins) => coins,
    };
    let fewer = Coins {
        count: coins.count - 1,
        ..*coins
    };
    let spent = if fewer.count == 0 {
        coins.rest
    } else {
        Some(&fewer)
    };
    let (a, b) = peers::join_if(
        depth > 0,
        || Box::new(pay(depth.saturating_sub(1), amount - coins.value, spent)),
        || Box::new(pay(depth, amount, coins.rest)),
    );
    Ways::Append(a, b)
}

fn total(ways: &Ways) -> i64 {
    match ways {
        Ways::None => 0,
        Ways::One(n) => *n,
        Ways::Append(a, b) => total(a) + total(b),
    }
}

fn main() {
    let kinds = [(250, 55), (100, 88), (25, 88), (10, 99), (5, 122), (1, 177)];
    let purse = kinds.into_iter().rfold(None, |rest, (value, count)| {
        Some(peers::keep(Coins { value, count, rest }))
    });
    peers::run(|_, amount| total(peers::timed(|| pay(3, amount, purse))));
}

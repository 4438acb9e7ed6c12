use num_bigint::BigInt;

/// Numbers are negative only in patterns; in expressions the minus is part of an operator chain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Integer(BigInt),
    Fractional(Decimal),
    Char(char),
    String(String),
}

/// Exactly `digits * 10^exponent`, with no trailing zero in `digits`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    pub digits: BigInt,
    pub exponent: i32,
}

impl Decimal {
    /// The nearest `f32` or `f64`.
    pub fn rounded<F: std::str::FromStr + Default>(&self) -> F {
        format!("{}e{}", self.digits, self.exponent)
            .parse()
            .unwrap_or_default()
    }
}

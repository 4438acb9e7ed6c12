use std::fmt::{self, Display, Formatter};

/// A type that Rust has built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Scalar {
    Bool,
    Char,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F32,
    F64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Bool(bool),
    Char(char),
    /// A value within the range of an integral scalar.
    Int(Scalar, i128),
    /// The bits of an `f32`, so that literals can be compared and hashed.
    F32(u32),
    /// The bits of an `f64`.
    F64(u64),
}

impl Literal {
    pub fn scalar(self) -> Scalar {
        match self {
            Literal::Bool(_) => Scalar::Bool,
            Literal::Char(_) => Scalar::Char,
            Literal::Int(scalar, _) => scalar,
            Literal::F32(_) => Scalar::F32,
            Literal::F64(_) => Scalar::F64,
        }
    }
}

impl Display for Literal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Literal::Bool(value) => write!(out, "{value}"),
            Literal::Char(value) => write!(out, "{value:?}"),
            Literal::Int(_, value) => write!(out, "{value}"),
            Literal::F32(bits) => write!(out, "{:?}", f32::from_bits(bits)),
            Literal::F64(bits) => write!(out, "{:?}", f64::from_bits(bits)),
        }
    }
}

/// An operation that the library declares with `foreign import prim`. It is always saturated,
/// takes no functions, and is instantiated at the types of its operands and result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prim {
    Operator(Operator),
    Runtime(&'static RuntimeFn),
}

/// Total operations on scalars, which the optimiser folds and the emitter writes as Rust operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// Integers wrap, here and in `Sub`, `Mul` and `Negate`.
    Add,
    Sub,
    Mul,
    Negate,
    /// Floating point only.
    Divide,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// Bitwise, or on `Bool` with both sides evaluated; likewise `Or`, `Xor` and `Not`.
    And,
    Or,
    Xor,
    Not,
    /// Rust's `as`, from a number or `Char` to a number.
    Convert,
}

/// A function of `siamang-rt`.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct RuntimeFn {
    /// Its path in the runtime, such as `int::div`, and its name in `foreign import prim`.
    pub path: &'static str,
    pub effect: Effect,
    /// It takes `&mut Heap` before its operands.
    pub allocates: bool,
}

/// What evaluating something may do besides giving a value, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Effect {
    None,
    /// May stop the program with a message.
    Fails,
    /// Reads mutable storage: it keeps its place among writes.
    Reads,
    /// Mutates, makes fresh mutable storage, or does input or output.
    Writes,
}

impl Prim {
    pub fn effect(self) -> Effect {
        match self {
            Prim::Operator(_) => Effect::None,
            Prim::Runtime(function) => function.effect,
        }
    }
}

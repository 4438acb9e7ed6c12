//! The primitives of the Gibbon dialect: its command line, symbols, random numbers and output.
//!
//! A `Char` of the dialect is a byte, held in a `char`.

mod columns;
mod flags;
mod print;
mod random;
mod symbols;

/// The parts that hold no process-wide state, which the compiler and its interpreter share.
#[doc(hidden)]
pub mod parts {
    pub use super::columns::{Column, read as read_columns};
    pub use super::flags::{Flags, Refusal, USAGE};
    pub use super::print::{float_text, once_report, round_report, rounds_report};
    pub use super::random::Random;
    pub use super::symbols::{Symbols, printed_symbol, symbol_number};
}

/// The number of processors.
pub fn processors() -> i64 {
    static COUNT: std::sync::LazyLock<usize> =
        std::sync::LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    *COUNT as i64
}

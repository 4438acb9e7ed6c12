//! The primitives of the Gibbon dialect: its command line, symbols, random numbers and output.
//!
//! A `Char` of the dialect is a byte, held in a `char`.

mod columns;
mod flags;
mod print;
mod random;
pub(crate) mod symbols;
pub mod vector;

use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use crate::{Heap, Vector, console, fail, process};
use flags::{Flags, Refusal};
use random::Random;
use symbols::Symbols;

/// The parts that hold no process-wide state, which the compiler and its interpreter share.
#[doc(hidden)]
pub mod parts {
    pub use super::columns::{Column, read as read_columns};
    pub use super::flags::{Flags, Refusal, USAGE};
    pub use super::print::{float_text, once_report, round_report, rounds_report};
    pub use super::random::Random;
    pub use super::symbols::{Symbols, printed_symbol, symbol_number};
}

static FLAGS: OnceLock<Flags> = OnceLock::new();
pub(crate) static SYMBOLS: LazyLock<Symbols> = LazyLock::new(Symbols::default);
static RANDOM: LazyLock<Mutex<Random>> = LazyLock::new(Mutex::default);

/// A library never calls `start`, so it sees the defaults rather than its host's arguments.
fn flags() -> &'static Flags {
    FLAGS.get_or_init(Flags::default)
}

fn bytes(text: Vector<'_, char>) -> Vec<u8> {
    text.iter().map(|byte| byte as u8).collect()
}

fn decoded(text: Vector<'_, char>) -> String {
    String::from_utf8_lossy(&bytes(text)).into_owned()
}

fn encoded<'r>(heap: &mut Heap<'r>, text: &str) -> Vector<'r, char> {
    Vector::from_slice(heap, &text.bytes().map(char::from).collect::<Vec<_>>())
}

fn or_fail<T>(result: Result<T, String>) -> T {
    result.unwrap_or_else(|message| fail(&message))
}

/// Reads the command line, and learns the texts of the program's symbols, each ended by a NUL.
pub fn start(symbols: Vector<'_, char>) {
    SYMBOLS.declare_all(&bytes(symbols));
    match Flags::parse(&process::arguments()) {
        Ok(flags) => drop(FLAGS.set(flags)),
        Err(Refusal::Help) => {
            console::put_str(flags::USAGE);
            process::exit(0)
        }
        Err(Refusal::Invalid(message)) => fail(&message),
    }
}

/// The value of `--size-param`.
pub fn size_param() -> i64 {
    flags().size_param
}

/// The value of `--iterate`.
pub fn rounds() -> i64 {
    flags().rounds
}

/// Whether `--bench-prog` names this program.
pub fn is_bench_prog(name: Vector<'_, char>) -> bool {
    flags().bench_prog.as_bytes() == bytes(name)
}

/// The number of processors.
pub fn processors() -> i64 {
    static COUNT: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    *COUNT as i64
}

/// The value of `--array-input`.
pub fn array_input<'r>(heap: &mut Heap<'r>) -> Vector<'r, char> {
    encoded(heap, or_fail(flags().array_input()))
}

/// The value of `--array-input-length`, or -1.
pub fn array_input_length() -> i64 {
    flags().array_input_length
}

/// The value of `--bench-input`.
pub fn bench_input<'r>(heap: &mut Heap<'r>) -> Vector<'r, char> {
    encoded(heap, or_fail(flags().bench_input()))
}

/// Whether `--packed-format` asks for Gibbon's own files.
pub fn writes_headerless() -> bool {
    flags().writes_headerless
}

/// The characters that these bytes encode in UTF-8.
pub fn decode<'r>(heap: &mut Heap<'r>, text: Vector<'_, char>) -> Vector<'r, char> {
    Vector::from_slice(heap, &decoded(text).chars().collect::<Vec<_>>())
}

/// The scalars of an array file, row by row, with floats as their bits.
pub fn read_columns<'r>(
    heap: &mut Heap<'r>,
    path: Vector<'_, char>,
    kinds: Vector<'_, char>,
    rows: i64,
) -> Vector<'r, i64> {
    let scalars = or_fail(columns::read(&decoded(path), &decoded(kinds), rows));
    Vector::from_slice(heap, &scalars)
}

/// The float whose bits `read_columns` gave.
#[inline]
pub fn float_from_bits(bits: i64) -> f32 {
    f32::from_bits(bits as u32)
}

/// The next number that C's `rand` gives, unseeded, under glibc.
pub fn rand() -> i64 {
    RANDOM.lock().unwrap_or_else(PoisonError::into_inner).draw()
}

/// A symbol that differs from every other.
pub fn gensym() -> i64 {
    SYMBOLS.generate()
}

/// Prints in decimal.
pub fn print_int(number: i64) {
    console::put_str(&number.to_string());
}

/// Prints as C's `%.2f` does.
pub fn print_float(number: f64) {
    console::put_str(&print::float_text(number));
}

/// Prints one byte.
pub fn print_byte(byte: char) {
    match byte.is_ascii() {
        true => console::put_char(byte),
        false => console::put_bytes(&[byte as u8]),
    }
}

/// Prints bytes.
pub fn print_text(text: Vector<'_, char>) {
    console::put_bytes(&bytes(text));
}

/// Prints a symbol's text, or its number if it has none.
pub fn print_symbol(symbol: i64) {
    console::put_bytes(&SYMBOLS.printed(symbol));
}

/// Prints the lines that follow `timeit`.
pub fn report_once(seconds: f64) {
    console::put_str(&print::once_report(size_param(), seconds));
}

/// Prints the line that follows a round of `iterate`.
pub fn report_round(seconds: f64) {
    console::put_str(&print::round_report(seconds));
}

/// Prints the lines that follow the last round of `iterate`.
pub fn report_rounds(times: Vector<'_, f64>) {
    console::put_str(&print::rounds_report(size_param(), times.iter().collect()));
}

//! The names by which the library's `foreign import prim` declarations find their primitives.
//!
//! The Haskell type of each is at its declaration in the library.

use super::{Effect, Operator, Prim, RuntimeFn};

impl Prim {
    /// The operator with this name, or the runtime function with this path.
    pub fn by_name(name: &str) -> Option<Prim> {
        let operator = OPERATORS.iter().find(|(known, _)| *known == name);
        operator
            .map(|&(_, operator)| Prim::Operator(operator))
            .or_else(|| FUNCTIONS.iter().find(|f| f.path == name).map(Prim::Runtime))
    }

    /// The inverse of [`Prim::by_name`].
    pub fn name(self) -> &'static str {
        match self {
            Prim::Operator(operator) => OPERATORS[operator as usize].0,
            Prim::Runtime(function) => function.path,
        }
    }
}

/// In the order of their declaration.
const OPERATORS: [(&str, Operator); 16] = [
    ("add", Operator::Add),
    ("sub", Operator::Sub),
    ("mul", Operator::Mul),
    ("negate", Operator::Negate),
    ("divide", Operator::Divide),
    ("eq", Operator::Eq),
    ("ne", Operator::Ne),
    ("lt", Operator::Lt),
    ("le", Operator::Le),
    ("gt", Operator::Gt),
    ("ge", Operator::Ge),
    ("and", Operator::And),
    ("or", Operator::Or),
    ("xor", Operator::Xor),
    ("not", Operator::Not),
    ("convert", Operator::Convert),
];

pub(super) const fn plain(path: &'static str, effect: Effect) -> RuntimeFn {
    RuntimeFn {
        path,
        effect,
        allocates: false,
    }
}

pub(super) const fn allocating(path: &'static str, effect: Effect) -> RuntimeFn {
    RuntimeFn {
        path,
        effect,
        allocates: true,
    }
}

static FUNCTIONS: &[RuntimeFn] = &[
    plain("int::quot", Effect::Fails),
    plain("int::rem", Effect::Fails),
    plain("int::div", Effect::Fails),
    plain("int::modulo", Effect::Fails),
    plain("int::shift_left", Effect::Fails),
    plain("int::shift_right", Effect::Fails),
    plain("int::rotate_left", Effect::None),
    plain("int::count_ones", Effect::None),
    plain("int::leading_zeros", Effect::None),
    plain("int::trailing_zeros", Effect::None),
    plain("float::abs", Effect::None),
    plain("float::sqrt", Effect::None),
    plain("float::exp", Effect::None),
    plain("float::exp_m1", Effect::None),
    plain("float::ln", Effect::None),
    plain("float::ln_1p", Effect::None),
    plain("float::pow", Effect::None),
    plain("float::sin", Effect::None),
    plain("float::cos", Effect::None),
    plain("float::tan", Effect::None),
    plain("float::asin", Effect::None),
    plain("float::acos", Effect::None),
    plain("float::atan", Effect::None),
    plain("float::sinh", Effect::None),
    plain("float::cosh", Effect::None),
    plain("float::tanh", Effect::None),
    plain("float::asinh", Effect::None),
    plain("float::acosh", Effect::None),
    plain("float::atanh", Effect::None),
    plain("float::floor", Effect::None),
    plain("float::ceil", Effect::None),
    plain("float::round", Effect::None),
    plain("float::trunc", Effect::None),
    plain("float::decode", Effect::None),
    plain("float::scale", Effect::None),
    plain("float::to_decimal", Effect::None),
    allocating("float::show", Effect::None),
    plain("float::parse_f32", Effect::None),
    plain("float::parse_f64", Effect::None),
    plain("character::from_code", Effect::Fails),
    plain("character::from_byte", Effect::None),
    plain("character::category", Effect::None),
    plain("character::to_upper", Effect::None),
    plain("character::to_lower", Effect::None),
    allocating("integer::from_int", Effect::None),
    allocating("integer::from_word", Effect::None),
    allocating("integer::from_double", Effect::None),
    plain("integer::fits_int", Effect::None),
    plain("integer::to_int", Effect::None),
    plain("integer::to_double", Effect::None),
    plain("integer::ratio_to_f32", Effect::None),
    plain("integer::ratio_to_f64", Effect::None),
    plain("integer::eq", Effect::None),
    plain("integer::lt", Effect::None),
    allocating("integer::add", Effect::None),
    allocating("integer::sub", Effect::None),
    allocating("integer::mul", Effect::None),
    allocating("integer::quot", Effect::Fails),
    allocating("integer::rem", Effect::Fails),
    allocating("integer::div", Effect::Fails),
    allocating("integer::modulo", Effect::Fails),
    allocating("integer::gcd", Effect::None),
    allocating("integer::and", Effect::None),
    allocating("integer::or", Effect::None),
    allocating("integer::xor", Effect::None),
    allocating("integer::shift_left", Effect::Fails),
    allocating("integer::shift_right", Effect::Fails),
    plain("integer::count_ones", Effect::None),
    allocating("integer::show", Effect::None),
    // Arrays are vectors that no longer change, so reading one is pure.
    allocating("array::empty", Effect::None),
    allocating("array::singleton", Effect::None),
    allocating("array::append", Effect::None),
    allocating("array::filled", Effect::Writes),
    allocating("array::reference", Effect::Writes),
    allocating("array::thaw", Effect::Writes),
    allocating("array::read", Effect::Reads),
    allocating("array::freeze", Effect::Writes),
    plain("array::length", Effect::None),
    plain("array::index", Effect::Fails),
    plain("console::put_char", Effect::Writes),
    plain("handle::open", Effect::Writes),
    plain("handle::close", Effect::Writes),
    plain("handle::flush", Effect::Writes),
    plain("handle::put_char", Effect::Writes),
    plain("handle::at_end", Effect::Writes),
    plain("handle::get_char", Effect::Writes),
    allocating("handle::get_line", Effect::Writes),
    allocating("handle::get_contents", Effect::Writes),
    plain("process::argument_count", Effect::Writes),
    allocating("process::argument", Effect::Writes),
    allocating("process::variable", Effect::Writes),
    plain("process::cpu_picoseconds", Effect::Writes),
    plain("process::elapsed_seconds", Effect::Writes),
    plain("process::keep", Effect::Writes),
    plain("process::exit", Effect::Writes),
    plain("failure::resume", Effect::Fails),
    allocating("vector::alloc", Effect::Writes),
    plain("vector::length", Effect::None),
    plain("vector::get", Effect::Reads),
    allocating("vector::set", Effect::Writes),
    plain("vector::slice", Effect::Fails),
    plain("vector::merge", Effect::Fails),
    allocating("vector::copy", Effect::Writes),
    allocating("vector::copy_element", Effect::Writes),
    // The back end chooses these for storage that stays with one thread.
    allocating("vector::alloc_private", Effect::Writes),
    allocating("array::filled_private", Effect::Writes),
    plain("gibbon::start", Effect::Writes),
    plain("gibbon::size_param", Effect::Reads),
    plain("gibbon::rounds", Effect::Reads),
    plain("gibbon::is_bench_prog", Effect::Reads),
    plain("gibbon::processors", Effect::None),
    allocating("gibbon::array_input", Effect::Writes),
    plain("gibbon::array_input_length", Effect::Reads),
    allocating("gibbon::bench_input", Effect::Writes),
    plain("gibbon::writes_headerless", Effect::Reads),
    allocating("gibbon::decode", Effect::Reads),
    allocating("gibbon::read_columns", Effect::Writes),
    plain("gibbon::float_from_bits", Effect::None),
    plain("gibbon::rand", Effect::Writes),
    plain("gibbon::gensym", Effect::Writes),
    plain("gibbon::print_int", Effect::Writes),
    plain("gibbon::print_float", Effect::Writes),
    plain("gibbon::print_byte", Effect::Writes),
    plain("gibbon::print_text", Effect::Writes),
    plain("gibbon::print_symbol", Effect::Writes),
    plain("gibbon::report_once", Effect::Writes),
    plain("gibbon::report_round", Effect::Writes),
    plain("gibbon::report_rounds", Effect::Writes),
    allocating("file::read", Effect::Writes),
    plain("file::write", Effect::Writes),
    // Only the demand passes know this one.
    plain("demand::later", Effect::None),
    // `gibbon::expand` replaces these with code for the type at hand.
    plain("gibbon::print_packed", Effect::Writes),
    plain("gibbon::print_result", Effect::Writes),
    plain("gibbon::column_kinds", Effect::None),
    plain("gibbon::from_columns", Effect::Reads),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_primitive_is_found_by_its_own_name() {
        let operators = OPERATORS.iter().map(|&(_, op)| Prim::Operator(op));
        for prim in operators.chain(FUNCTIONS.iter().map(Prim::Runtime)) {
            assert_eq!(Prim::by_name(prim.name()), Some(prim));
        }
    }
}

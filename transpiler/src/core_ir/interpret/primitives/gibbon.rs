//! The primitives under `gibbon::`. A `Char` of the dialect is a byte.

use super::{Value, World, unknown};
use crate::core_ir::interpret::Stop;
use crate::ir::Literal;
use siamang_rt::fail;
use siamang_rt::gibbon::parts::{self, Flags, Random, Refusal, Symbols};

/// What the runtime keeps for a whole process.
#[derive(Default)]
pub(super) struct State {
    pub(super) flags: Flags,
    pub(super) symbols: Symbols,
    random: Random,
}

pub(super) fn start<'p>(symbols: &Value, world: &mut World) -> Result<Value<'p>, Stop> {
    world.gibbon.symbols.declare_all(&bytes(symbols));
    world.gibbon.flags = Flags::parse(&world.args).map_err(|refusal| match refusal {
        Refusal::Invalid(message) => Stop::Failure(message),
        Refusal::Help => match world.stdout.write_all(parts::USAGE.as_bytes()) {
            Ok(()) => Stop::Exit(0),
            Err(error) => Stop::Failure(error.to_string()),
        },
    })?;
    Ok(Value::unit())
}

pub(super) fn apply<'p>(name: &str, operands: &[Value<'p>], world: &mut World) -> Value<'p> {
    let State {
        flags,
        symbols,
        random,
    } = &mut world.gibbon;
    match (name, operands) {
        ("size_param", []) => Value::int(flags.size_param),
        ("rounds", []) => Value::int(flags.rounds),
        ("is_bench_prog", [name]) => Value::scalar(flags.bench_prog.as_bytes() == bytes(name)),
        ("processors", []) => Value::int(siamang_rt::gibbon::processors()),
        ("array_input", []) => encoded(or_fail(flags.array_input())),
        ("array_input_length", []) => Value::int(flags.array_input_length),
        ("bench_input", []) => encoded(or_fail(flags.bench_input())),
        ("writes_headerless", []) => Value::scalar(flags.writes_headerless),
        ("decode", [text]) => Value::text(&decoded(text)),
        ("read_columns", [path, kinds, rows]) => {
            let scalars = parts::read_columns(&decoded(path), &decoded(kinds), rows.to_int());
            Value::vector(or_fail(scalars).into_iter().map(Value::int).collect())
        }
        ("float_from_bits", [bits]) => Value::Scalar(Literal::F32(bits.to_int() as u32)),
        ("rand", []) => Value::int(random.draw()),
        ("gensym", []) => Value::int(symbols.generate()),
        _ => {
            let printed = printed(name, operands, &world.gibbon);
            or_fail(world.stdout.write_all(&printed));
            Value::unit()
        }
    }
}

fn printed(name: &str, operands: &[Value], state: &State) -> Vec<u8> {
    let size = state.flags.size_param;
    match (name, operands) {
        ("print_int", [number]) => number.to_int().to_string().into(),
        ("print_float", [number]) => parts::float_text(double(number)).into(),
        ("print_byte", [byte]) => vec![byte.to_char() as u8],
        ("print_text", [text]) => bytes(text),
        ("print_symbol", [symbol]) => state.symbols.printed(symbol.to_int()),
        ("report_once", [seconds]) => parts::once_report(size, double(seconds)).into(),
        ("report_round", [seconds]) => parts::round_report(double(seconds)).into(),
        ("report_rounds", [Value::Vector(times)]) => {
            let times = &times.storage.borrow()[times.window.clone()];
            parts::rounds_report(size, times.iter().map(double).collect()).into()
        }
        _ => unknown(name),
    }
}

fn double(number: &Value) -> f64 {
    match number.to_literal() {
        Literal::F64(bits) => f64::from_bits(bits),
        _ => unreachable!("the operand is a `Double`"),
    }
}

fn bytes(text: &Value) -> Vec<u8> {
    text.to_text().chars().map(|byte| byte as u8).collect()
}

fn decoded(text: &Value) -> String {
    String::from_utf8_lossy(&bytes(text)).into_owned()
}

fn encoded<'p>(text: &str) -> Value<'p> {
    Value::text(&text.bytes().map(char::from).collect::<String>())
}

fn or_fail<T>(outcome: Result<T, impl std::fmt::Display>) -> T {
    outcome.unwrap_or_else(|error| fail(error))
}

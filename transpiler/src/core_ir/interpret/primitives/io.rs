//! Input and output. The standard streams are the world's, and files are the runtime's.

use super::{Value, World, unknown};
use siamang_rt::fail;
use siamang_rt::process::{self, streams};
use std::io::{self, BufRead};

const STDIN: i64 = 0;
const STDOUT: i64 = 1;

pub(super) fn stream<'p>(
    module: &str,
    name: &str,
    operands: &[Value<'p>],
    world: &mut World,
) -> Value<'p> {
    let (handle, operands) = match (module, name) {
        (_, "open") => {
            return Value::int(streams::open(&operands[0].to_text(), operands[1].to_int()));
        }
        ("console", _) => (STDOUT, operands),
        _ => (operands[0].to_int(), &operands[1..]),
    };
    match (name, handle) {
        ("put_char", STDOUT) => or_fail(write!(world.stdout, "{}", operands[0].to_char())),
        ("flush" | "close", STDOUT) => or_fail(world.stdout.flush()),
        ("put_char", _) => streams::put_char(handle, operands[0].to_char()),
        ("flush", _) => streams::flush(handle),
        ("close", _) => streams::close(handle),
        (_, STDIN) => {
            or_fail(world.stdout.flush());
            return or_fail(read(name, world.stdin));
        }
        _ => return streams::read(handle, |input| read(name, input)),
    }
    Value::unit()
}

fn read<'p>(name: &str, input: &mut dyn BufRead) -> io::Result<Value<'p>> {
    Ok(match name {
        "at_end" => Value::scalar(streams::at_end(input)?),
        "get_char" => Value::scalar(streams::next_char(input)?),
        "get_line" => Value::text(&streams::next_line(input)?),
        "get_contents" => Value::text(&streams::rest(input)?),
        _ => unknown(name),
    })
}

fn or_fail<T>(outcome: io::Result<T>) -> T {
    outcome.unwrap_or_else(|error| fail(error))
}

pub(super) fn process<'p>(name: &str, operands: &[Value<'p>], world: &World) -> Value<'p> {
    match (name, operands) {
        ("argument_count", []) => Value::int(world.args.len() as i64),
        ("argument", [position]) => match position.to_int() as usize {
            0 => Value::text("<interpreter>"),
            position => Value::text(&world.args[position - 1]),
        },
        ("variable", [name]) => {
            let value = process::environment_variable(&name.to_text());
            let is_set = Value::scalar(value.is_some());
            Value::tuple(vec![is_set, Value::text(&value.unwrap_or_default())])
        }
        ("keep", [_]) => Value::unit(),
        ("cpu_picoseconds", []) => Value::int(process::cpu_picoseconds()),
        ("elapsed_seconds", []) => Value::scalar(process::elapsed_seconds()),
        _ => unknown(name),
    }
}

//! The command line of a Gibbon executable.

/// What `--help` prints.
pub const USAGE: &str = "\
Options:
  --size-param N             the value of sizeParam (default 1)
  --iterate N                the rounds of iterate (default 1)
  --bench-prog NAME          what eqBenchProg compares with
  --array-input PATH         the file for readArrayFile Nothing
  --array-input-length N     the rows to read from it (default: all)
  --bench-input PATH         the file for readPackedFile Nothing
  --packed-format FORMAT     what writePackedFile writes: siamang (default) or gibbon
  --inf-buffer-size N        accepted and ignored
  --biginf-buffer-size N     accepted and ignored
  -h, --help                 print this and exit

RAYON_NUM_THREADS or CILK_NWORKERS sets the number of threads.
";

/// The options of one run.
#[derive(Debug, PartialEq)]
pub struct Flags {
    pub size_param: i64,
    pub rounds: i64,
    pub bench_prog: String,
    array_input: Option<String>,
    /// Negative if every row is wanted.
    pub array_input_length: i64,
    bench_input: Option<String>,
    pub writes_headerless: bool,
}

/// Why the program should not run.
#[derive(Debug, PartialEq)]
pub enum Refusal {
    Help,
    Invalid(String),
}

impl Default for Flags {
    fn default() -> Flags {
        Flags {
            size_param: 1,
            rounds: 1,
            bench_prog: String::new(),
            array_input: None,
            array_input_length: -1,
            bench_input: None,
            writes_headerless: false,
        }
    }
}

impl Flags {
    pub fn parse(arguments: &[String]) -> Result<Flags, Refusal> {
        let mut flags = Flags::default();
        let mut arguments = arguments.iter();
        while let Some(flag) = arguments.next() {
            if flag == "-h" || flag == "--help" {
                return Err(Refusal::Help);
            }
            let set = flags.set(flag, arguments.next());
            set.map_err(|cause| Refusal::Invalid(format!("{cause}\n\n{}", USAGE.trim_end())))?;
        }
        Ok(flags)
    }

    fn set(&mut self, flag: &str, value: Option<&String>) -> Result<(), String> {
        let text = || value.cloned().ok_or(format!("{flag} needs a value"));
        let number = |least: i64| match text()?.parse() {
            Ok(number) if number >= least => Ok(number),
            Ok(_) => Err(format!("{flag} must be at least {least}")),
            Err(_) => Err(format!("{flag} needs a whole number, not `{}`", text()?)),
        };
        match flag {
            "--size-param" => self.size_param = number(i64::MIN)?,
            "--iterate" => self.rounds = number(1)?,
            "--bench-prog" => self.bench_prog = text()?,
            "--array-input" => self.array_input = Some(text()?),
            "--array-input-length" => self.array_input_length = number(0)?,
            "--bench-input" => self.bench_input = Some(text()?),
            "--packed-format" => match text()?.as_str() {
                "siamang" => self.writes_headerless = false,
                "gibbon" => self.writes_headerless = true,
                other => return Err(format!("{flag} is siamang or gibbon, not `{other}`")),
            },
            "--inf-buffer-size" | "--biginf-buffer-size" => drop(text()?),
            _ => return Err(format!("unknown argument `{flag}`")),
        }
        Ok(())
    }

    pub fn array_input(&self) -> Result<&str, String> {
        required(&self.array_input, "--array-input")
    }

    pub fn bench_input(&self) -> Result<&str, String> {
        required(&self.bench_input, "--bench-input")
    }
}

fn required<'f>(path: &'f Option<String>, flag: &str) -> Result<&'f str, String> {
    (path.as_deref()).ok_or(format!(
        "the program reads a file: name it with {flag} PATH"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Flags, Refusal> {
        Flags::parse(&line.split(' ').map(String::from).collect::<Vec<_>>())
    }

    #[test]
    fn each_flag_takes_the_next_argument() {
        let flags = parse("--inf-buffer-size 64 --size-param -3 --bench-prog -h").unwrap();
        assert_eq!((flags.size_param, flags.bench_prog.as_str()), (-3, "-h"));
        assert_eq!(parse("--iterate 2 --help"), Err(Refusal::Help));
    }

    #[test]
    fn a_bad_argument_is_named_above_the_usage() {
        for (line, cause) in [
            ("20", "unknown argument `20`"),
            ("--iterate", "--iterate needs a value"),
            ("--iterate 0", "--iterate must be at least 1"),
            (
                "--size-param big",
                "--size-param needs a whole number, not `big`",
            ),
        ] {
            let expected = format!("{cause}\n\n{}", USAGE.trim_end());
            assert_eq!(parse(line), Err(Refusal::Invalid(expected)));
        }
    }
}

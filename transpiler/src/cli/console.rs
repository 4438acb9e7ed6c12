//! What the command writes to its standard streams. A reader that has gone away is no error.

use super::args::MessageFormat;
use crate::Error;
use crate::driver::Report;
use std::io::{self, ErrorKind, IsTerminal, Write};

pub(super) fn report(report: &Report, format: MessageFormat) {
    // This stream drops colour unless it leads to a terminal, and honours NO_COLOR.
    let mut stderr = anstream::stderr().lock();
    let _ = match format {
        MessageFormat::Human => {
            (report.rendered(true)).try_for_each(|text| writeln!(stderr, "{text}\n"))
        }
        MessageFormat::Json => (report.diagnostics.iter())
            .try_for_each(|diagnostic| writeln!(stderr, "{}", diagnostic.to_json(&report.sources))),
    };
}

/// Tells a person who is waiting why; scripts see nothing.
pub(super) fn progress(text: &str) {
    if io::stderr().is_terminal() {
        eprintln!("{text}");
    }
}

pub(super) fn print(text: &str) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match text.lines().try_for_each(|line| writeln!(stdout, "{line}")) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::message(format_args!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}

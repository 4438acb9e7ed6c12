//! The table of open files. Handles 0, 1 and 2 are the standard streams.

use super::{console, lock};
use crate::fail;
use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex};

const STDIN: i64 = 0;
const STDOUT: i64 = 1;
const STDERR: i64 = 2;
const WRITE_BUFFER: usize = 1 << 15;

static INPUT: LazyLock<Mutex<BufReader<Prompting>>> =
    LazyLock::new(|| Mutex::new(BufReader::new(Prompting)));
static FILES: Mutex<BTreeMap<i64, OpenFile>> = Mutex::new(BTreeMap::new());
/// Handles are never reused, so that a closed one stays closed.
static NEXT_HANDLE: AtomicI64 = AtomicI64::new(STDERR + 1);

struct OpenFile {
    path: String,
    reader: BufReader<File>,
    unwritten: Vec<u8>,
}

impl OpenFile {
    fn flush(&mut self) -> io::Result<()> {
        if self.unwritten.is_empty() {
            return Ok(());
        }
        let read_ahead = self.reader.buffer().len() as i64;
        if read_ahead > 0 {
            self.reader.get_mut().seek(SeekFrom::Current(-read_ahead))?;
            self.reader.consume(read_ahead as usize);
        }
        let outcome = self.reader.get_mut().write_all(&self.unwritten);
        self.unwritten.clear();
        outcome
    }
}

/// The modes are those of Haskell's `IOMode`: read, write, append, and read and write.
pub fn open(path: &str, mode: i64) -> i64 {
    let mut options = OpenOptions::new();
    match mode {
        0 => options.read(true),
        1 => options.write(true).create(true).truncate(true),
        2 => options.append(true).create(true),
        _ => options.read(true).write(true).create(true),
    };
    let file = OpenFile {
        path: path.to_owned(),
        reader: BufReader::new(or_fail(path, options.open(path))),
        unwritten: Vec::new(),
    };
    let handle = NEXT_HANDLE.fetch_add(1, Relaxed);
    lock(&FILES).insert(handle, file);
    handle
}

/// Closing twice does no harm.
pub fn close(handle: i64) {
    if handle == STDOUT {
        console::flush();
    }
    let closed = lock(&FILES).remove(&handle);
    if let Some(mut file) = closed {
        let outcome = file.flush();
        or_fail(&file.path, outcome);
    }
}

/// Sends what has been written.
pub fn flush(handle: i64) {
    match handle {
        STDOUT => console::flush(),
        STDERR => {}
        _ => with_file(handle, OpenFile::flush),
    }
}

pub(super) fn flush_all() {
    let handles: Vec<i64> = lock(&FILES).keys().copied().collect();
    handles.into_iter().for_each(flush);
}

/// Writes a character as UTF-8.
#[inline]
pub fn put_char(handle: i64, character: char) {
    match handle {
        STDOUT => console::put_char(character),
        _ => put_bytes(handle, character.encode_utf8(&mut [0; 4]).as_bytes()),
    }
}

fn put_bytes(handle: i64, bytes: &[u8]) {
    if handle == STDERR {
        // What was printed earlier comes first, where both streams go to one place.
        console::flush();
        _ = io::stderr().write_all(bytes);
        return;
    }
    with_file(handle, |file| {
        file.unwritten.extend_from_slice(bytes);
        match file.unwritten.len() {
            ..WRITE_BUFFER => Ok(()),
            _ => file.flush(),
        }
    });
}

/// Gives the stream to `read`, and fails with the stream's name if that does.
pub fn read<T>(handle: i64, read: impl FnOnce(&mut dyn BufRead) -> io::Result<T>) -> T {
    if handle != STDIN {
        return with_file(handle, |file| {
            file.flush()?;
            read(&mut file.reader)
        });
    }
    let outcome = read(&mut *lock(&INPUT));
    or_fail("<stdin>", outcome)
}

/// Standard input. Before it may have to wait, it shows the output that asks for an answer.
struct Prompting;

impl io::Read for Prompting {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        console::flush();
        io::stdin().read(buffer)
    }
}

fn with_file<T>(handle: i64, action: impl FnOnce(&mut OpenFile) -> io::Result<T>) -> T {
    let mut files = lock(&FILES);
    let Some(file) = files.get_mut(&handle) else {
        fail("illegal operation: the handle is closed, or not open for this");
    };
    let outcome = action(file);
    or_fail(&file.path, outcome)
}

fn or_fail<T>(name: &str, outcome: io::Result<T>) -> T {
    outcome.unwrap_or_else(|error| fail(format_args!("{name}: {error}")))
}

/// Whether nothing is left to read.
pub fn at_end(input: &mut dyn BufRead) -> io::Result<bool> {
    Ok(input.fill_buf()?.is_empty())
}

/// Reads one character.
pub fn next_char(input: &mut dyn BufRead) -> io::Result<char> {
    let first = *input.fill_buf()?.first().ok_or_else(end_of_file)?;
    let bytes = &mut [0; 4][..first.leading_ones().clamp(1, 4) as usize];
    input.read_exact(bytes)?;
    let text = str::from_utf8(bytes).map_err(io::Error::other)?;
    text.chars().next().ok_or_else(end_of_file)
}

/// Reads a line, and drops its line feed.
pub fn next_line(input: &mut dyn BufRead) -> io::Result<String> {
    let mut line = String::new();
    if input.read_line(&mut line)? == 0 {
        return Err(end_of_file());
    }
    line.truncate(line.strip_suffix('\n').unwrap_or(&line).len());
    Ok(line)
}

/// Reads to the end.
pub fn rest(input: &mut dyn BufRead) -> io::Result<String> {
    io::read_to_string(input)
}

fn end_of_file() -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, "end of file")
}

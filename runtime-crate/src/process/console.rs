//! Standard output, at the cost of a store for each character.
//!
//! The thread that runs an executable's `main` appends to a buffer with no lock. Any thread may
//! send what is there so far, so output keeps its order. Other threads, and libraries, write
//! through the standard library.

use super::{is_executable, lock};
use crate::fail;
use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicUsize};

const CAPACITY: usize = 1 << 16;

static BUFFER: [AtomicU8; CAPACITY] = [const { AtomicU8::new(0) }; CAPACITY];
/// Only the buffer's owner changes this.
static FILLED: AtomicUsize = AtomicUsize::new(0);
/// Changes only while `SENDING` is locked.
static SENT: AtomicUsize = AtomicUsize::new(0);
/// Holds plain bytes on their way out.
static SENDING: Mutex<Vec<u8>> = Mutex::new(Vec::new());

thread_local! {
    /// How far this thread may fill the buffer: not at all, unless it owns it.
    static ROOM: Cell<usize> = const { Cell::new(0) };
}

/// Gives the buffer to this thread, unless someone is watching for each line.
pub(super) fn claim() {
    if !io::stdout().is_terminal() {
        ROOM.set(CAPACITY);
    }
}

/// Writes a character as UTF-8.
#[inline(always)]
pub fn put_char(character: char) {
    #[inline(never)]
    fn encode(character: char) {
        put_str(character.encode_utf8(&mut [0; 4]));
    }
    let filled = FILLED.load(Relaxed);
    if character.is_ascii() && filled < ROOM.get() {
        BUFFER[filled % CAPACITY].store(character as u8, Relaxed);
        FILLED.store(filled + 1, Release);
    } else {
        encode(character);
    }
}

/// Writes text.
#[inline]
pub fn put_str(text: &str) {
    put_bytes(text.as_bytes());
}

/// Writes bytes as they are.
pub fn put_bytes(bytes: &[u8]) {
    let filled = FILLED.load(Relaxed);
    if filled + bytes.len() >= ROOM.get() {
        return send_then(|stdout| stdout.write_all(bytes));
    }
    for (slot, &byte) in BUFFER[filled..].iter().zip(bytes) {
        slot.store(byte, Relaxed);
    }
    FILLED.store(filled + bytes.len(), Release);
}

/// Sends everything that has been written.
pub fn flush() {
    send_then(Write::flush);
}

/// Sends the buffer, and then does one more thing before anyone else can.
fn send_then(last: impl FnOnce(&mut io::Stdout) -> io::Result<()>) {
    let mut bytes = lock(&SENDING);
    let waiting = unsent();
    bytes.clear();
    bytes.extend(waiting.iter().map(|byte| byte.load(Relaxed)));
    let mut stdout = io::stdout();
    let mut outcome = Ok(());
    if !bytes.is_empty() {
        outcome = stdout.write_all(&bytes).and_then(|()| stdout.flush());
        SENT.fetch_add(waiting.len(), Relaxed);
    }
    let is_owner = ROOM.get() > 0;
    if is_owner {
        FILLED.store(0, Relaxed);
        SENT.store(0, Relaxed);
    }
    outcome = outcome.and_then(|()| last(&mut stdout));
    // A crash sends only our buffer, so nothing that comes before it may wait elsewhere.
    if is_owner {
        outcome = outcome.and_then(|()| stdout.flush());
    }
    outcome.unwrap_or_else(|error| give_up(&error));
}

/// What is in the buffer and not yet sent. It takes no lock, so a signal handler may call it.
pub(super) fn unsent() -> &'static [AtomicU8] {
    let range = SENT.load(Relaxed)..FILLED.load(Acquire);
    BUFFER.get(range).unwrap_or_default()
}

fn give_up(error: &io::Error) -> ! {
    // The reader has seen all that it wants, as `head` does.
    if error.kind() == io::ErrorKind::BrokenPipe && is_executable() {
        std::process::exit(0);
    }
    fail(format_args!("<stdout>: {error}"))
}

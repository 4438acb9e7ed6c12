//! Maps files, and replaces them in one step.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::ops::Deref;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Reading a smaller file costs less than mapping it.
const SMALLEST_MAPPED: u64 = 1 << 16;

pub(super) enum Bytes {
    Mapped(memmap2::Mmap),
    Owned(Vec<u8>),
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Mapped(map) => map,
            Bytes::Owned(bytes) => bytes,
        }
    }
}

pub(super) fn open(path: &Path) -> io::Result<Bytes> {
    let mut file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() && metadata.len() >= SMALLEST_MAPPED {
        // SAFETY: the one condition of this module is that no other program changes a file while
        // it is in use. `replace` never does, since it puts a new file in the old one's place.
        if let Ok(map) = unsafe { memmap2::Mmap::map(&file) } {
            return Ok(Bytes::Mapped(map));
        }
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(Bytes::Owned(bytes))
}

/// A reader sees the old file or the whole new one. A device or a pipe is written directly.
pub(super) fn replace(path: &Path, parts: [&[u8]; 2]) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);
    let write = |mut file: &File| parts.iter().try_for_each(|part| file.write_all(part));
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return write(&File::options().write(true).open(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let (draft, file) = loop {
        let name = format!(
            ".siamang-{}-{}.tmp",
            std::process::id(),
            WRITES.fetch_add(1, Relaxed)
        );
        let draft = path.with_file_name(name);
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => break (draft, file?),
        }
    };
    old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| write(&file))
        .and_then(|()| file.sync_data())
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

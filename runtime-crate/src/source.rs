//! This crate's own text, which the transpiler copies into the crates it writes.
#![doc(hidden)]

use include_dir::{Dir, DirEntry, include_dir};

static SRC: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");

pub const MANIFEST: &str = include_str!("../Cargo.toml");

/// The path below `src` and the text of every Rust file.
pub fn files() -> Vec<(&'static str, &'static str)> {
    let mut files = Vec::new();
    let mut pending: Vec<_> = SRC.entries().iter().collect();
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) => files.extend(file.path().to_str().zip(file.contents_utf8())),
        }
    }
    files.retain(|(path, _)| path.ends_with(".rs"));
    files
}

//! The copy of `siamang-rt` that goes into a generated crate.

use super::Folder;
use super::manifest::{self, Runtime};
use siamang_rt::source;
use std::hash::{DefaultHasher, Hash, Hasher};
use toml_edit::DocumentMut;

pub(super) const NAME: &str = "siamang-rt";

/// The copy leaves out its tests' dependencies, and the part that embeds the runtime in the transpiler.
const NO_TESTS: &str = "\n[lib]\ntest = false\ndoctest = false\nbench = false\n";
const EMBEDDING_MODULE: &str = "#[cfg(feature = \"source\")]\npub mod source;\n";

pub(super) fn add_to(folder: &mut Folder, runtime: &Runtime) {
    let root = runtime.path;
    folder.add(&format!("{root}/Cargo.toml"), &manifest(runtime.package));
    for (path, text) in source::files() {
        if path != "source.rs" {
            folder.add(&format!("{root}/src/{path}"), &without_embedding(text));
        }
    }
}

/// Tells the runtimes of different builds of Siamang apart.
pub(super) fn fingerprint() -> u64 {
    let mut hasher = DefaultHasher::new();
    (source::MANIFEST, source::files()).hash(&mut hasher);
    hasher.finish()
}

fn without_embedding(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    match text.split_once(EMBEDDING_MODULE) {
        Some((before, after)) if after.is_empty() || after.starts_with('\n') => {
            format!("{}\n{after}", before.trim_end())
        }
        Some((before, after)) => format!("{before}{after}"),
        None => text,
    }
}

fn manifest(package: &str) -> String {
    let mut tables: DocumentMut = source::MANIFEST
        .parse()
        .expect("Cargo has accepted the runtime's manifest");
    tables.retain(|key, _| ["dependencies", "target", "features"].contains(&key));
    for (table, key) in [("features", "source"), ("dependencies", "include_dir")] {
        if let Some(table) = tables[table].as_table_like_mut() {
            table.remove(key);
        }
    }
    let header = manifest::header(package, env!("CARGO_PKG_VERSION"));
    format!("{header}{NO_TESTS}{tables}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_copy_does_not_embed_itself() {
        assert!(manifest("copy").contains("rayon"));
        assert!(!manifest("copy").contains("include_dir"));
        for (path, text) in source::files() {
            assert!(!without_embedding(text).contains("\"source\""), "{path}");
        }
    }
}

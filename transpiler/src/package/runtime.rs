//! The copy of `siamang-rt` that goes into a generated crate.

use super::Folder;
use super::manifest::{self, Runtime};
use siamang_rt::source;
use std::hash::{DefaultHasher, Hash, Hasher};
use toml_edit::{DocumentMut, Item, Value};

pub(super) const NAME: &str = "siamang-rt";

/// The copy leaves out its tests' dependencies, and the part that embeds the runtime in the transpiler.
const NO_TESTS: &str = "\n[lib]\ntest = false\ndoctest = false\nbench = false\n";
const EMBEDDING_MODULE: &str = "#[cfg(feature = \"source\")]\npub mod source;\n";

pub(super) fn add_to(folder: &mut Folder, runtime: &Runtime) {
    let root = runtime.path;
    folder.add(
        &format!("{root}/Cargo.toml"),
        &manifest(runtime.package, source::MANIFEST),
    );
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

/// `cargo package` rewrites a manifest, and both forms must give the same bytes.
fn manifest(package: &str, original: &str) -> String {
    let original: DocumentMut = original
        .parse()
        .expect("Cargo has accepted the runtime's manifest");
    let mut text = manifest::header(package, env!("CARGO_PKG_VERSION")) + NO_TESTS;
    for (table, left_out) in [("dependencies", "include_dir"), ("features", "source")] {
        let entries = original[table].as_table_like().into_iter();
        let mut lines: Vec<String> = (entries.flat_map(|table| table.iter()))
            .filter(|(key, _)| *key != left_out)
            .map(|(key, item)| format!("{key} = {}\n", on_one_line(item)))
            .collect();
        lines.sort();
        text += &format!("\n[{table}]\n{}", lines.concat());
    }
    text
}

fn on_one_line(item: &Item) -> Value {
    if let Some(list) = item.as_array() {
        return list.iter().filter_map(Value::as_str).collect();
    }
    match item.as_table_like() {
        Some(table) if table.len() == 1 => on_one_line(&item["version"]),
        Some(table) => {
            let mut entries: Vec<_> = table
                .iter()
                .map(|(key, item)| (key, on_one_line(item)))
                .collect();
            entries.sort_by_key(|&(key, _)| (key != "version", key));
            entries.into_iter().collect()
        }
        None => {
            let mut value = item.as_value().expect("it is no table").clone();
            value.decor_mut().clear();
            value
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packaged_manifest_gives_the_same_copy() {
        let written = "[dependencies]\nb = { optional = true, version = \"2\" }\na = \"1\"\n\
                       [features]\n# Why.\nf = [\"dep:b\", \"e\"]\ne = []\n";
        let packaged = "[features]\ne = []\nf = [\n    \"dep:b\",\n    \"e\",\n]\n\
                        [dependencies.a]\nversion = \"1\"\n\
                        [dependencies.b]\nversion = \"2\"\noptional = true\n";
        let copy = manifest("copy", written);
        assert_eq!(copy, manifest("copy", packaged));
        assert!(copy.contains("a = \"1\"\nb = { version = \"2\", optional = true }\n"));
    }

    #[test]
    fn the_copy_does_not_embed_itself() {
        assert!(manifest("copy", source::MANIFEST).contains("rayon"));
        assert!(!manifest("copy", source::MANIFEST).contains("include_dir"));
        for (path, text) in source::files() {
            assert!(!without_embedding(text).contains("\"source\""), "{path}");
        }
    }
}

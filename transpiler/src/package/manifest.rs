//! The `Cargo.toml` of a generated crate.

use super::{Package, runtime};
use toml_edit::{Array, InlineTable};

/// What a manifest adds to be the root of its own workspace.
///
/// The runtime's hot paths are `#[inline]`, so LTO would only slow the build.
pub(super) const WORKSPACE: &str = r#"
[workspace]

[profile.release]
opt-level = 3
codegen-units = 1
panic = "unwind"
"#;

/// Where a generated crate finds the runtime.
pub(super) struct Runtime<'a> {
    pub package: &'a str,
    pub path: &'a str,
}

pub(super) fn package(package: &Package, runtime: &Runtime) -> String {
    let mut dependency = InlineTable::new();
    if runtime.package != runtime::NAME {
        dependency.insert("package", runtime.package.into());
    }
    dependency.insert("path", runtime.path.into());
    if !package.runtime_features.is_empty() {
        let features = Array::from_iter(package.runtime_features.iter().copied());
        dependency.insert("features", features.into());
    }
    let header = header(package.name.as_str(), "0.1.0");
    format!(
        "{header}\n[dependencies]\n{} = {dependency}\n",
        runtime::NAME
    )
}

pub(super) fn header(name: &str, version: &str) -> String {
    let rust_version = env!("CARGO_PKG_RUST_VERSION");
    format!(
        r#"[package]
name = "{name}"
version = "{version}"
edition = "2024"
rust-version = "{rust_version}"
publish = false
"#
    )
}

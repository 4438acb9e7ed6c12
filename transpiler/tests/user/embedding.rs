//! Generated libraries, vendored into Rust projects.

use crate::project::{Project, repository, success};
use std::fs;
use std::process::Command;

const HOST: &str = r#"
[package]
name = "host"
edition = "2024"

[dependencies]
awkward = { path = "awkward" }
rayon = "1"
samples = { path = "samples" }
shapes = { path = "shapes" }

[workspace]
"#;

fn copy(project: &Project, from: &str, to: &str) {
    project.write(to, fs::read(repository().join(from)).unwrap());
}

fn cargo(project: &Project, args: &[&str]) -> Command {
    // The versions that this test was built with are on disk.
    copy(project, "Cargo.lock", "Cargo.lock");
    let mut cargo = project.command(env!("CARGO"));
    cargo.args(args);
    cargo
}

#[test]
fn several_libraries_serve_one_host() {
    let project = Project::new();
    let library = repository().join("transpiler/tests/user/library");
    for name in ["Awkward", "Samples", "Shapes"] {
        success(
            project
                .command("siamang")
                .arg("transpile")
                .arg(library.join(name).with_extension("hs"))
                .args(["--out", &name.to_lowercase()]),
        );
    }
    project.write("Cargo.toml", HOST);
    project.write("src/lib.rs", include_str!("library/host.rs"));
    let log = success(&mut cargo(&project, &["test", "--lib"]));
    assert!(
        log.contains("a_second_library_takes_vectors ... ok"),
        "{log}"
    );

    let libraries = ["--package=awkward", "--package=shapes", "--package=samples"];
    success(cargo(&project, &["fmt", "--check"]).args(libraries));
    success(
        cargo(&project, &["clippy"])
            .args(libraries)
            .args(["--", "-Dwarnings"]),
    );
    let api = fs::read_to_string(project.path("shapes/src/api/mod.rs")).unwrap();
    assert!(api.contains("/// Puts a key in its place, and shares the rest."));
    assert!(api.contains("`insert` at `Shapes.hs:33`"));
    assert!(!api.contains("twice") && !api.contains("identity"));
}

#[test]
fn the_vendored_example_runs() {
    let project = Project::new();
    for file in ["Algebra.hs", "Cargo.toml", "src/main.rs", "src/parse.rs"] {
        copy(&project, &format!("examples/vendored/{file}"), file);
    }
    success(
        project
            .command("siamang")
            .args(["transpile", "Algebra.hs", "--out", "algebra"]),
    );
    let run = |formula| {
        success(&mut cargo(
            &project,
            &["run", "--quiet", "--", formula, "5"],
        ))
    };
    assert_eq!(
        run("(x + 1) * (x + 0) / 2"),
        "formula: (((x + 1) * x) / 2)\nslope: ((x + (x + 1)) / 2)\nvalue: 15\n"
    );
    let failed = run("1 / (x * 0 + x / 9)");
    assert_eq!(failed, "formula: (1 / (x / 9))\nno value: divide by zero\n");
}

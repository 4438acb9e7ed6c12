use crate::project::{Project, outcome, success};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;
use std::{fs, thread};
use walkdir::WalkDir;

const HELLO: &str = "-- Greets, café style.\nmain :: IO ()\nmain = do\n        putStrLn \"hello\"\n        print (6 * 7 :: Int)\n";
const ILL_TYPED: &str = "main :: IO ()\nmain = putStrLn True\n";
const WARNED: &str =
    "f :: Maybe Int -> Int\nf (Just n) = n\n\nmain :: IO ()\nmain = print (f (Just 1))\n";

fn siamang(project: &Project, args: &[&str]) -> Command {
    let mut siamang = project.command(env!("CARGO_BIN_EXE_siamang"));
    siamang.args(args);
    siamang
}

/// Expects exit code 1 and a message that holds `words`.
#[track_caller]
fn refusal(command: &mut Command, words: &str) {
    let (code, text) = outcome(command);
    assert!(code == Some(1) && text.contains(words), "{code:?}\n{text}");
}

fn files(project: &Project, folder: &str) -> BTreeMap<PathBuf, String> {
    let root = project.path(folder);
    let entries = WalkDir::new(&root).into_iter().map(Result::unwrap);
    let paths = entries
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| entry.into_path());
    paths
        .map(|path| {
            (
                path.strip_prefix(&root).unwrap().into(),
                fs::read_to_string(path).unwrap(),
            )
        })
        .collect()
}

#[test]
fn help_has_examples_and_the_version_is_the_packages() {
    let project = Project::new();
    assert!(success(&mut siamang(&project, &["--help"])).contains("siamang run Main.hs"));
    let version = success(&mut siamang(&project, &["--version"]));
    assert_eq!(
        version.trim(),
        concat!("siamang ", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn diagnostics_are_plain_in_a_pipe_and_json_on_request() {
    let project = Project::new();
    project.write("bad.hs", ILL_TYPED);
    let check = || siamang(&project, &["check", "bad.hs"]);
    refusal(&mut check(), "bad.hs:2:17");
    assert!(!outcome(&mut check()).1.contains('\x1b'));
    assert!(
        outcome(check().env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR"))
            .1
            .contains('\x1b')
    );

    let json = |file| -> Value {
        let (code, text) = outcome(&mut siamang(
            &project,
            &["check", file, "--message-format", "json"],
        ));
        assert_eq!(code, Some(1));
        serde_json::from_str(&text).unwrap()
    };
    let error = json("bad.hs");
    assert_eq!(
        (&error["severity"], &error["labels"][0]["line"]),
        (&"error".into(), &2.into())
    );
    assert!(
        json("absent.hs")["message"]
            .as_str()
            .unwrap()
            .contains("absent.hs")
    );
}

#[test]
fn a_warning_refuses_only_on_request() {
    let project = Project::new();
    project.write("a.hs", WARNED);
    assert!(success(&mut siamang(&project, &["check", "a.hs"])).contains("warning"));
    refusal(
        &mut siamang(&project, &["check", "a.hs", "--deny-warnings"]),
        "a.hs:2:",
    );
}

#[test]
fn a_listed_export_that_rust_cannot_call_gets_a_warning() {
    let project = Project::new();
    let twice = "twice :: (Int -> Int) -> Int -> Int\ntwice f = f . f\n";
    project.write("All.hs", format!("module All where\n{twice}"));
    project.write("Listed.hs", format!("module Listed (twice) where\n{twice}"));
    assert_eq!(success(&mut siamang(&project, &["check", "All.hs"])), "");
    let warning = success(&mut siamang(&project, &["check", "Listed.hs"]));
    assert!(warning.contains("`twice` takes or gives a function"));
}

#[test]
fn a_refused_or_checked_program_leaves_the_output_alone() {
    let project = Project::new();
    let transpile = || siamang(&project, &["transpile", "a.hs", "--out", "out"]);
    project.write("a.hs", HELLO);
    refusal(transpile().arg("--check"), "out of date");
    assert!(!project.path("out").exists());
    success(&mut transpile());
    success(transpile().arg("--check"));
    let before = files(&project, "out");

    project.write("a.hs", ILL_TYPED);
    refusal(&mut transpile(), "a.hs:2:");
    project.write("a.hs", HELLO.replace("hello", "goodbye"));
    refusal(transpile().arg("--check"), ".rs");
    assert_eq!(files(&project, "out"), before);
}

#[test]
fn other_peoples_files_are_never_replaced() {
    let project = Project::new();
    project.write("a.hs", HELLO);
    project.write("mine/Cargo.toml", "[package]");
    refusal(
        &mut siamang(&project, &["transpile", "a.hs", "--out", "mine"]),
        "did not generate",
    );
    assert_eq!(
        files(&project, "mine").into_values().collect::<Vec<_>>(),
        ["[package]"]
    );
    refusal(
        &mut siamang(&project, &["build", "a.hs", "-o", "a.hs"]),
        "did not generate",
    );
}

#[test]
fn a_file_gives_the_same_crate_however_it_was_saved() {
    let utf16: Vec<u8> = format!("\u{feff}{HELLO}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let transpiled = |bytes: &[u8]| {
        let project = Project::new();
        project.write("a.hs", bytes);
        success(&mut siamang(
            &project,
            &["transpile", "a.hs", "--out", "out"],
        ));
        files(&project, "out")
    };
    let clean = transpiled(HELLO.as_bytes());
    for (way, bytes) in [
        ("BOM", format!("\u{feff}{HELLO}").into_bytes()),
        ("CRLF", HELLO.replace('\n', "\r\n").into_bytes()),
        ("a tab", HELLO.replacen("        ", "\t", 1).into_bytes()),
        ("no final newline", HELLO.trim_end().into()),
        ("Latin-1", HELLO.chars().map(|c| c as u8).collect()),
        ("UTF-16", utf16),
    ] {
        assert!(transpiled(&bytes) == clean, "{way}");
    }
}

#[test]
fn builds_at_once_keep_their_own_programs_whatever_their_names() {
    let project = Project::new();
    thread::scope(|scope| {
        for name in ["2 \"odd\" {name}", "match", "rayon"] {
            let project = &project;
            scope.spawn(move || {
                let source = format!("{name}.hs");
                project.write(
                    &source,
                    format!("-- */ \"\\ {{}} #[x]\nmain = putStrLn {name:?}\n"),
                );
                success(&mut siamang(project, &["build", &source]));
                assert_eq!(
                    success(&mut Command::new(project.path(name))),
                    format!("{name}\n")
                );
            });
        }
    });
}

#[test]
fn run_passes_on_arguments_and_the_exit_code() {
    let project = Project::new();
    let main = "main = getArgs >>= print >> exitWith (ExitFailure 3)";
    project.write(
        "a.hs",
        format!("#!/usr/bin/env runghc\nimport System.Environment\nimport System.Exit\n{main}"),
    );
    let ended = outcome(&mut siamang(
        &project,
        &["run", "a.hs", "--", "--help", "x y"],
    ));
    assert_eq!(ended, (Some(3), "[\"--help\",\"x y\"]\n".to_owned()));
}

#[test]
fn building_needs_cargo_and_an_entry_point() {
    let project = Project::new();
    project.write("a.hs", HELLO);
    project.write("Lib.hs", "module Lib where\n\none :: Int\none = 1\n");
    let mut build = siamang(&project, &["build", "a.hs"]);
    refusal(
        build.env_remove("CARGO").env("PATH", project.path("empty")),
        "cannot find `cargo`",
    );
    refusal(
        &mut siamang(&project, &["run", "Lib.hs"]),
        "it is a library",
    );
}

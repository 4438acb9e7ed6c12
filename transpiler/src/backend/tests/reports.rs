//! `--emit local` and `siamang explain`.

use super::{PASSES, compiled};
use crate::driver::Stage;

#[test]
fn local_names_each_location() {
    let printed = compiled(PASSES, |pipeline, _| pipeline.print(Stage::Local));
    // The entry point is mostly the dialect's own code.
    let shown = [
        "build",
        "bump",
        "eval",
        "measure",
        "grow",
        "spine",
        "repeatedly",
    ];
    let is_shown = |function: &&str| shown.iter().any(|name| function.starts_with(name));
    let functions: Vec<&str> = printed.split("\n\n").filter(is_shown).collect();
    insta::assert_snapshot!("local", functions.join("\n\n"), "");
}

#[test]
fn explain_quotes_the_line_behind_each_choice() {
    let explained = compiled(PASSES, |pipeline, folder| {
        Ok(pipeline.explain()?.replace(folder, ""))
    });
    let (own, _) = explained
        .split_once("# Library")
        .unwrap_or((&explained, ""));
    insta::assert_snapshot!("explain", own, "");
}

//! Runs the examples of the README and `docs/`. Each page has a scratch folder.
//!
//! - A `haskell` block that starts with `-- Name.hs` is saved there under that name. It must pass
//!   `siamang check`, unless a `console` block of the page names it.
//! - In a `console` block, each line after `$ ` is run there, and prints the lines under it.
//! - A block that starts with a comment naming a file, there or in the repository, quotes that file.
//!   If it is in neither, and a `console` block goes into its folder with `cd`, it is saved.
//!
//! Lines may be left out of output and of quotations, and `...` stands for any text.

use crate::project::{Project, outcome, repository, success};
use rayon::prelude::*;
use std::fs;

struct Block<'a> {
    language: &'a str,
    text: &'a str,
}

#[test]
fn the_manuals_examples_hold() {
    let docs = fs::read_dir(repository().join("docs")).unwrap();
    let mut pages: Vec<_> = docs.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository().join("README.md"));
    let tried = pages
        .par_iter()
        .map(|page| try_page(&fs::read_to_string(page).unwrap()));
    assert!(tried.sum::<usize>() > 0, "no example was found");
}

/// Gives the number of blocks that it tried.
fn try_page(page: &str) -> usize {
    let project = Project::new();
    let blocks = blocks(page);
    let is_run = |name: &str| {
        (blocks.iter()).any(|block| block.language == "console" && block.text.contains(name))
    };
    let is_hosts = |name: &str| {
        let folder = name.split('/').next().unwrap_or_default();
        let exists = project.path(name).exists() || repository().join(name).exists();
        !exists && is_run(&format!("cd {folder} "))
    };
    let mut tried = 0;
    for Block { language, text } in &blocks {
        let (first, rest) = text.split_once('\n').unwrap_or_default();
        let named = ["-- ", "// ", "# "]
            .iter()
            .find_map(|mark| first.strip_prefix(mark));
        let named =
            named.filter(|name| !name.contains(' ') && name.trim_end_matches('.').contains('.'));
        match (*language, named) {
            ("console", _) => run_session(&project, text),
            ("haskell", Some(name)) if !repository().join(name).exists() => {
                project.write(name, text);
                if !is_run(name) {
                    success(project.command("siamang").args(["check", name]));
                }
            }
            (_, Some(name)) if is_hosts(name) => project.write(name, text),
            (_, Some(name)) => {
                let file = fs::read_to_string(project.path(name))
                    .or_else(|_| fs::read_to_string(repository().join(name)));
                assert_quotes(rest, &file.expect(name), name);
            }
            _ => continue,
        }
        tried += 1;
    }
    tried
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    let split = fenced.filter_map(|block| block.split_once('\n'));
    split
        .map(|(language, text)| Block { language, text })
        .collect()
}

fn run_session(project: &Project, session: &str) {
    for step in format!("\n{session}").split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let (code, output) = outcome(project.command("sh").args(["-c", command]));
        assert!(code == Some(0) || !shown.is_empty(), "{command}\n{output}");
        assert_quotes(shown, &output, command);
    }
}

fn assert_quotes(quotation: &str, whole: &str, source: &str) {
    let lines = quotation
        .lines()
        .map(|line| line.trim().trim_start_matches("// ..."));
    let mut rest = whole;
    for piece in lines.flat_map(|line| line.split("...")).map(str::trim) {
        let Some((_, after)) = rest.split_once(piece) else {
            panic!("the manual shows `{piece}`, which is not in its place in `{source}`:\n{whole}");
        };
        rest = after;
    }
}

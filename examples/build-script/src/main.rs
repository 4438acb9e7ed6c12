//! Reads Markdown's headings in Rust, and has Haskell make a table of contents of them.

include!(concat!(env!("OUT_DIR"), "/outline.rs"));

use outline::{Section, plain};
use std::io;
use std::iter::Peekable;
use std::str::Lines;

fn main() -> io::Result<()> {
    print!("{}", contents(&io::read_to_string(io::stdin())?));
    Ok(())
}

fn contents(markdown: &str) -> String {
    let parsed = sections(&mut markdown.lines().peekable(), 0);
    let packed: Vec<Section> = parsed.iter().map(Section::from).collect();
    let entries = outline::contents(2, &outline::drop_empty(&packed));
    let lines = entries.iter().map(|entry| {
        format!(
            "{} {} ({})\n",
            entry.number, entry.heading, entry.total_words
        )
    });
    lines.collect()
}

/// The sections that come next and have more than `depth` marks.
fn sections(lines: &mut Peekable<Lines>, depth: usize) -> Vec<plain::Section> {
    let mut found = Vec::new();
    words(lines);
    while let Some(heading) = lines.next_if(|line| marks(line) > depth) {
        found.push(plain::Section {
            title: heading.trim_start_matches('#').trim().to_owned(),
            word_count: words(lines),
            subsections: sections(lines, marks(heading)),
        });
    }
    found
}

/// Reads up to the next heading.
fn words(lines: &mut Peekable<Lines>) -> i64 {
    let body = std::iter::from_fn(|| lines.next_if(|line| marks(line) == 0));
    body.flat_map(str::split_whitespace).count() as i64
}

fn marks(line: &str) -> usize {
    line.len() - line.trim_start_matches('#').len()
}

#[test]
fn empty_sections_go_and_the_rest_are_numbered() {
    let markdown =
        "# Apes\none two\n## Stub\n## Gibbons\nthree\n### Siamang\nfour five\n# Trees\nsix";
    assert_eq!(
        contents(markdown),
        "1 Apes (5)\n1.1 Gibbons (3)\n2 Trees (1)\n"
    );
}

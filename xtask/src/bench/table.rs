//! The results as Markdown tables.

use super::results::{Results, Row, geometric_mean};
use super::suite::Build::{self, *};
use super::suite::{CROWD, Group};

struct Column {
    title: String,
    unit: Unit,
    value: Box<Figure>,
}

/// A row's entry in a column, if it was measured.
type Figure = dyn Fn(&Row) -> Option<f64>;

#[derive(Clone, Copy)]
enum Unit {
    Seconds,
    Count,
    /// A ratio of speeds.
    Times,
    /// A ratio of times, shown as the percentage by which it exceeds 1.
    Overhead,
}

pub fn tables(results: &Results) -> String {
    let mut text = String::new();
    for group in Group::ALL {
        let rows = results.rows_of(group);
        if !rows.is_empty() {
            for columns in layouts(group, results.threads) {
                text += &table(group.name(), &rows, &columns);
            }
        }
    }
    text
}

fn layouts(group: Group, all: usize) -> Vec<Vec<Column>> {
    let ours = group.champion();
    let threads = format!("{all} threads");
    let on_all = |peer: Build| format!("{}, {threads}", peer.name());
    let own_times = || {
        vec![
            time("sequential", Sequential, 1),
            time("1 thread", ours, 1),
            time(&threads, ours, all),
            ratio("overhead", Unit::Overhead, (ours, 1), (Sequential, 1)),
            ratio("speed-up", Unit::Times, (ours, 1), (ours, all)),
        ]
    };
    let and = |mut columns: Vec<Column>, more: Vec<Column>| {
        columns.extend(more);
        columns
    };
    match group {
        Group::Kernels => vec![
            and(
                own_times(),
                vec![regions("extra regions", ours, all), steals(ours, all)],
            ),
            Build::PEERS
                .map(lead)
                .into_iter()
                .chain([ours, C, Ghc, Rust].map(memory))
                .collect(),
        ],
        Group::Paper => vec![
            and(
                own_times(),
                vec![
                    ratio(
                        "no cut-offs, 1 thread",
                        Unit::Overhead,
                        (Automatic, 1),
                        (ours, 1),
                    ),
                    ratio(
                        &format!("no cut-offs, {threads}"),
                        Unit::Overhead,
                        (Automatic, all),
                        (ours, all),
                    ),
                ],
            ),
            vec![
                lead(Ghc),
                ratio(&on_all(Ghc), Unit::Times, (Ghc, all), (ours, all)),
                lead(Rust),
                ratio(&on_all(Rust), Unit::Times, (Rust, all), (ours, all)),
                memory(ours),
                memory(Ghc),
                memory(Rust),
            ],
        ],
        Group::Ordinary => vec![vec![
            time("1 thread", ours, 1),
            time(&threads, ours, all),
            lead(Ghc),
            ratio(
                &format!("GHC, ours on {threads}"),
                Unit::Times,
                (Ghc, 1),
                (ours, all),
            ),
            memory(ours),
            memory(Ghc),
        ]],
        Group::Vectors => vec![vec![
            time("1 thread", ours, 1),
            time(&threads, ours, all),
            ratio("speed-up", Unit::Times, (ours, 1), (ours, all)),
            lead(Rust),
            ratio(&on_all(Rust), Unit::Times, (Rust, all), (ours, all)),
        ]],
        Group::Fragmentation => vec![vec![
            time("built sequentially", Sequential, 1),
            regions("regions, one a steal", Tuned, CROWD),
            steals(Tuned, CROWD),
            ratio(
                "later traversal",
                Unit::Overhead,
                (Tuned, CROWD),
                (Sequential, 1),
            ),
            regions("regions, one a fork", RegionPerFork, CROWD),
            ratio(
                "later traversal",
                Unit::Overhead,
                (RegionPerFork, CROWD),
                (Sequential, 1),
            ),
        ]],
    }
}

fn column(title: &str, unit: Unit, value: impl Fn(&Row) -> Option<f64> + 'static) -> Column {
    Column {
        title: title.to_owned(),
        unit,
        value: Box::new(value),
    }
}

fn time(title: &str, build: Build, threads: usize) -> Column {
    column(title, Unit::Seconds, move |row| row.seconds(build, threads))
}

fn ratio(title: &str, unit: Unit, first: (Build, usize), second: (Build, usize)) -> Column {
    column(title, unit, move |row| row.ratio(first, second))
}

fn lead(peer: Build) -> Column {
    column(peer.name(), Unit::Times, move |row| row.lead_over(peer, 1))
}

fn memory(build: Build) -> Column {
    let owner = if build.is_peer() {
        build.name()
    } else {
        "ours"
    };
    column(&format!("MB, {owner}"), Unit::Count, move |row| {
        row.median(build, 1, |sample| Some(sample.peak_megabytes))
    })
}

fn regions(title: &str, build: Build, threads: usize) -> Column {
    column(title, Unit::Count, move |row| {
        row.median(build, threads, |sample| sample.extra_regions)
    })
}

fn steals(build: Build, threads: usize) -> Column {
    column("steals", Unit::Count, move |row| {
        row.median(build, threads, |sample| sample.steals)
    })
}

impl Unit {
    fn show(self, value: Option<f64>) -> String {
        match (self, value) {
            (_, None) => "-".to_owned(),
            (Unit::Seconds, Some(seconds)) if seconds < 0.01 => format!("{:.2} ms", seconds * 1e3),
            (Unit::Seconds, Some(seconds)) => format!("{:.0} ms", seconds * 1e3),
            (Unit::Count, Some(count)) => format!("{count:.0}"),
            (Unit::Times, Some(ratio)) => format!("{ratio:.2}x"),
            (Unit::Overhead, Some(ratio)) => format!("{:+.0}%", (ratio - 1.0) * 100.0),
        }
    }
}

fn table(title: &str, rows: &[&Row], columns: &[Column]) -> String {
    let line = |first: &str, cell: &dyn Fn(&Column) -> String| -> Vec<String> {
        std::iter::once(first.to_owned())
            .chain(columns.iter().map(cell))
            .collect()
    };
    let mut lines = vec![line(title, &|column| column.title.clone())];
    lines.extend(
        rows.iter()
            .map(|row| line(&row.name, &|column| column.unit.show((column.value)(row)))),
    );
    lines.push(line("geometric mean", &|column| match column.unit {
        Unit::Seconds | Unit::Count => String::new(),
        unit => unit.show(geometric_mean(rows.iter().map(|row| (column.value)(row)))),
    }));
    markdown(lines)
}

/// Aligns the cells, so that the table reads as well on a terminal.
fn markdown(mut lines: Vec<Vec<String>>) -> String {
    let width = |index: usize| {
        lines
            .iter()
            .map(|line| line[index].len())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    let mut rule: Vec<_> = widths
        .iter()
        .map(|&width| format!("{:->width$}", ":"))
        .collect();
    rule[0] = "-".repeat(widths[0]);
    lines.insert(1, rule);
    let mut text = String::new();
    for line in lines {
        text += &format!("| {:1$} |", line[0], widths[0]);
        for (cell, &width) in line.iter().zip(&widths).skip(1) {
            text += &format!(" {cell:>width$} |");
        }
        text.push('\n');
    }
    text + "\n"
}

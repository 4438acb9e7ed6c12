//! The benchmarks, their sizes, and who takes part in each.

use crate::root;
use anyhow::{Context, Result};
use serde::Serialize;
use std::fs;
use std::path::PathBuf;

/// The thread count of the paper's fragmentation table.
pub const CROWD: usize = 48;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Group {
    Kernels,
    Paper,
    Ordinary,
    Vectors,
    Fragmentation,
}

#[derive(Clone, Copy, Serialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Size {
    /// Under a second a run
    Quick,
    /// The sizes of the paper's section 5
    Paper,
}

/// One way to compile a benchmark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Build {
    /// `--parallel off`
    Sequential,
    /// `--parallel annotated`, with the paper's cut-offs
    Tuned,
    /// `--parallel auto`, with no cut-offs
    Automatic,
    /// Every annotation forks, and every fork takes a region
    RegionPerFork,
    Ghc,
    Rust,
    C,
}

pub struct Benchmark {
    pub group: Group,
    pub name: String,
    /// The stem of the source files.
    pub program: String,
    pub args: Vec<String>,
    /// The arguments of a run that writes the input file.
    pub prepare: Option<Vec<String>>,
}

/// Name, program, quick size, the paper's size.
const PAPER: [(&str, &str, u64, u64); 11] = [
    ("fib", "fib", 41, 48),
    ("buildtreeHvyLf", "heavy_leaves", 14, 18),
    ("buildKdTree", "kd_tree", 250_000, 1_000_000),
    ("countCorrelation", "kd_tree", 250_000, 1_000_000),
    ("allNearest", "kd_tree", 250_000, 1_000_000),
    ("barnesHut", "barnes_hut", 200_000, 1_000_000),
    ("coins", "coins", 650, 999),
    ("countNodes", "count_nodes", 15_000_000, 100_000_000),
    ("constFold", "const_fold", 23, 26),
    ("mergeSort", "merge_sort", 3_000_000, 8_000_000),
    ("x86Compiler", "x86_compiler", 13, 14),
];

/// Those of the eleven whose output is a tree, at sizes that fit in memory with a region a node.
const TRAVERSED: [(&str, &str, u64); 5] = [
    ("buildtreeHvyLf", "heavy_leaves", 14),
    ("buildKdTree", "kd_tree", 30_000),
    ("coins", "coins", 200),
    ("constFold", "const_fold", 16),
    ("x86Compiler", "x86_compiler", 11),
];

/// Each kernel's tree has two to this power of leaves.
const KERNEL_SIZE: u64 = 24;

/// Program, length and tasks. The loops run in the cache, where any cost of an access shows most.
const VECTORS: [(&str, u64, &[&str]); 2] = [
    (
        "vector_loops",
        16_000,
        &[
            "sum",
            "axpy",
            "stencil",
            "histogram",
            "tuple-fold",
            "tuple-map",
        ],
    ),
    (
        "vector_tasks",
        4_000_000,
        &[
            "generate_par",
            "map_par",
            "foldl1_par",
            "filter_par",
            "sort",
        ],
    ),
];

pub fn all(size: Size) -> Result<Vec<Benchmark>> {
    let mut all = Vec::new();
    for shape in ["balanced", "random"] {
        for pass in ["build", "sum", "add1", "constFold"] {
            let name = format!("{pass}-{shape}");
            all.push(Benchmark::new(
                Group::Kernels,
                &name,
                "kernels",
                flags(&name, KERNEL_SIZE),
            ));
        }
    }
    for (name, program, quick, paper) in PAPER {
        let size = match size {
            Size::Quick => quick,
            Size::Paper => paper,
        };
        all.push(Benchmark {
            prepare: (program == "count_nodes").then(|| flags("prepare", size)),
            ..Benchmark::new(Group::Paper, name, program, flags(name, size))
        });
    }
    all.extend(ordinary()?);
    for (program, length, tasks) in VECTORS {
        let benchmark = |&task| Benchmark::new(Group::Vectors, task, program, flags(task, length));
        all.extend(tasks.iter().map(benchmark));
    }
    all.extend(TRAVERSED.map(|(name, program, size)| {
        Benchmark::new(Group::Fragmentation, name, program, flags("traverse", size))
    }));
    Ok(all)
}

fn flags(task: &str, size: u64) -> Vec<String> {
    let flags = ["--bench-prog", task, "--size-param", &size.to_string()];
    flags.map(str::to_owned).into()
}

/// Every program in `benches/ordinary/` that has arguments beside it.
fn ordinary() -> Result<Vec<Benchmark>> {
    let mut all = Vec::new();
    for entry in fs::read_dir(benches().join("ordinary"))? {
        let path = entry?.path();
        if path
            .extension()
            .is_some_and(|extension| extension == "args")
        {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let args = shlex::split(&fs::read_to_string(&path)?);
            let args =
                args.with_context(|| format!("{}: a quote is not closed", path.display()))?;
            all.push(Benchmark::new(Group::Ordinary, &name, &name, args));
        }
    }
    all.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(all)
}

pub fn benches() -> PathBuf {
    root().join("benches")
}

impl Benchmark {
    fn new(group: Group, name: &str, program: &str, args: Vec<String>) -> Self {
        Self {
            group,
            name: name.to_owned(),
            program: program.to_owned(),
            args,
            prepare: None,
        }
    }

    /// Such as `paper/coins`.
    pub fn id(&self) -> String {
        format!("{}/{}", self.group.name(), self.name)
    }

    pub fn source(&self) -> PathBuf {
        let folder = match self.group {
            Group::Ordinary => "ordinary",
            _ => "programs",
        };
        benches().join(format!("{folder}/{}.hs", self.program))
    }

    /// The builds that run it, each with its thread count.
    pub fn entrants(&self, threads: usize) -> Vec<(Build, usize)> {
        use Build::*;
        let both = |builds: &[Build]| {
            builds
                .iter()
                .flat_map(|&build| [(build, 1), (build, threads)])
                .collect()
        };
        let mut entrants: Vec<_> = match self.group {
            Group::Kernels => [
                vec![(Sequential, 1), (C, 1), (Ghc, 1), (Rust, 1)],
                both(&[Tuned]),
            ]
            .concat(),
            Group::Paper => [vec![(Sequential, 1)], both(&[Tuned, Automatic, Ghc, Rust])].concat(),
            Group::Ordinary => [vec![(Ghc, 1)], both(&[Automatic])].concat(),
            Group::Vectors => both(&[Automatic, Rust]),
            Group::Fragmentation => vec![(Sequential, 1), (Tuned, CROWD), (RegionPerFork, CROWD)],
        };
        entrants.dedup();
        entrants
    }
}

impl Group {
    pub const ALL: [Group; 5] = [
        Self::Kernels,
        Self::Paper,
        Self::Ordinary,
        Self::Vectors,
        Self::Fragmentation,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Kernels => "kernels",
            Self::Paper => "paper",
            Self::Ordinary => "ordinary",
            Self::Vectors => "vectors",
            Self::Fragmentation => "fragmentation",
        }
    }

    /// The build of ours that is set against the peers.
    pub fn champion(self) -> Build {
        match self {
            Self::Ordinary | Self::Vectors => Build::Automatic,
            _ => Build::Tuned,
        }
    }
}

impl Build {
    pub const PEERS: [Build; 3] = [Self::C, Self::Ghc, Self::Rust];

    pub fn is_peer(self) -> bool {
        Self::PEERS.contains(&self)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sequential => "sequential",
            Self::Tuned => "tuned",
            Self::Automatic => "automatic",
            Self::RegionPerFork => "region-per-fork",
            Self::Ghc => "GHC",
            Self::Rust => "Rust",
            Self::C => "C",
        }
    }
}

//! What a run of the suite found, as it is saved in JSON.

use super::measure::Sample;
use super::suite::{Build, Group, Size};
use serde::Serialize;

#[derive(Serialize)]
pub struct Results {
    pub size: Size,
    pub threads: usize,
    /// The processor, and each compiler's version.
    pub machine: Vec<String>,
    pub rows: Vec<Row>,
}

/// One benchmark.
#[derive(Serialize)]
pub struct Row {
    pub group: Group,
    pub name: String,
    pub args: Vec<String>,
    pub entries: Vec<Entry>,
}

/// One build on one thread count. It has no samples if it was skipped or has a fault.
#[derive(Serialize)]
pub struct Entry {
    pub build: Build,
    pub threads: usize,
    pub samples: Vec<Sample>,
    pub fault: Option<String>,
}

impl Results {
    pub fn rows_of(&self, group: Group) -> Vec<&Row> {
        self.rows.iter().filter(|row| row.group == group).collect()
    }
}

impl Row {
    pub fn median(
        &self,
        build: Build,
        threads: usize,
        figure: impl Fn(&Sample) -> Option<f64>,
    ) -> Option<f64> {
        let entry =
            (self.entries.iter()).find(|entry| (entry.build, entry.threads) == (build, threads))?;
        median(entry.samples.iter().filter_map(figure).collect())
    }

    pub fn seconds(&self, build: Build, threads: usize) -> Option<f64> {
        self.median(build, threads, |sample| Some(sample.seconds))
    }

    /// How many times as long the first takes as the second.
    pub fn ratio(&self, first: (Build, usize), second: (Build, usize)) -> Option<f64> {
        Some(self.seconds(first.0, first.1)? / self.seconds(second.0, second.1)?)
    }

    /// How many times as fast as a peer we are.
    pub fn lead_over(&self, peer: Build, threads: usize) -> Option<f64> {
        self.ratio((peer, threads), (self.group.champion(), threads))
    }
}

impl Entry {
    pub fn fail(&mut self, fault: String) {
        self.samples.clear();
        self.fault = Some(fault);
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let upper = *values.get(values.len() / 2)?;
    Some(upper.midpoint(values[(values.len() - 1) / 2]))
}

/// None if any value is missing, so that a failure cannot flatter the mean.
pub fn geometric_mean(values: impl ExactSizeIterator<Item = Option<f64>>) -> Option<f64> {
    let count = values.len() as f64;
    let logarithms: Option<f64> = values.map(|value| Some(value?.ln())).sum();
    Some((logarithms? / count).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians_and_means() {
        assert_eq!(median(vec![]), None);
        assert_eq!(median(vec![9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median(vec![9.0, 1.0, 2.0, 4.0]), Some(3.0));
        let mean = geometric_mean([Some(0.5), Some(8.0)].into_iter());
        assert!((mean.unwrap() - 2.0).abs() < 1e-9);
        assert_eq!(geometric_mean([Some(0.5), None].into_iter()), None);
    }
}

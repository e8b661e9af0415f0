//! Seeded random text.

use std::ops::RangeInclusive;

use noisy_data::noise::{corrupt, letter};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn text(rng: &mut ChaCha8Rng, len: usize, letters: u8) -> String {
    (0..len).map(|_| letter(rng, letters)).collect()
}

/// Pairs each truth with a copy that [`corrupt`] has given errors at `error_rate`.
pub fn noisy(truths: &[String], error_rate: f64, letters: u8) -> Vec<(String, String)> {
    let mut rng = rng(6);
    truths
        .iter()
        .map(|truth| (truth.clone(), corrupt(&mut rng, truth, error_rate, letters)))
        .collect()
}

/// The inputs of a workload that compares every entry with every query.
#[derive(Clone)]
pub struct Lists {
    pub entries: Vec<String>,
    pub queries: Vec<String>,
}

impl Lists {
    fn new(entries: usize, queries: usize, lengths: RangeInclusive<usize>, letters: u8) -> Self {
        let [entries, queries] = [(entries, 1), (queries, 2)].map(|(count, seed)| {
            let mut rng = rng(seed);
            let one = |_| {
                let len = rng.random_range(lengths.clone());
                text(&mut rng, len, letters)
            };
            (0..count).map(one).collect()
        });
        Self { entries, queries }
    }

    /// 20,000 entries and 1,000 queries of 5 to 12 letters.
    pub fn words() -> Self {
        Self::new(20_000, 1000, 5..=12, 26)
    }

    /// 2,000 entries and 500 queries of 40 to 100 symbols over 8 letters.
    pub fn strings() -> Self {
        Self::new(2000, 500, 40..=100, 8)
    }

    /// Keeps only the first `count` queries, for a peer that would take minutes over them all.
    pub fn first(mut self, count: usize) -> Self {
        self.queries.truncate(count);
        self
    }

    /// Scores every pair, in row-major order with a row for each query.
    #[inline]
    pub fn each_pair<T>(&self, mut score: impl FnMut(&str, &str) -> T) -> Vec<T> {
        let mut scores = Vec::with_capacity(self.entries.len() * self.queries.len());
        for query in &self.queries {
            scores.extend(self.entries.iter().map(|entry| score(entry, query)));
        }
        scores
    }

    /// Evaluates `oracle` at 1,000 cells spread over the matrix, and returns `(index, cost)` pairs.
    pub fn spot_checks(&self, oracle: impl Fn(&str, &str) -> Option<f64>) -> Vec<(usize, f64)> {
        let (entries, queries) = (&self.entries, &self.queries);
        let check = |n: usize| {
            let (entry, query) = (n * 7919 % entries.len(), n % queries.len());
            let cost = oracle(&entries[entry], &queries[query]);
            (query * entries.len() + entry, cost.unwrap_or(f64::INFINITY))
        };
        (0..1000).map(check).collect()
    }

    /// The index and cost of the best entry for each of the first `queries`, by scoring every entry.
    pub fn scan(&self, queries: usize, cost: impl Fn(&str, &str) -> Option<f64>) -> Vec<f64> {
        let best = |query: &String| {
            let costs =
                self.entries.iter().map(|entry| cost(entry, query).unwrap_or(f64::INFINITY));
            costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, cost)| [at as f64, cost])
        };
        self.queries.iter().take(queries).filter_map(best).flatten().collect()
    }

    /// Adds the lists to the JSON object `more`, to make the arguments of a Python peer.
    pub fn with(&self, mut more: serde_json::Value) -> serde_json::Value {
        more["entries"] = self.entries.clone().into();
        more["queries"] = self.queries.clone().into();
        more
    }
}

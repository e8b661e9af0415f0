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

/// 30,000 words of 4 to 10 letters, which stand for given names and surnames.
pub fn random_names() -> Vec<String> {
    Lists::new(30_000, 0, 4..=10, 26).entries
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

    /// The entries of [`words`](Self::words), and 5,000 of them with 15% errors.
    pub fn misspelt() -> Self {
        let entries = Self::words().entries;
        let queries = noisy(&entries[..5000], 0.15, 26).into_iter().map(|pair| pair.1).collect();
        Self { entries, queries }
    }

    /// `count` entries and as many queries, each of two random `names`. Every other query is instead a
    /// random entry with 7% errors, which is about one edit.
    pub fn full_names(names: &[String], count: usize) -> Self {
        let mut rng = rng(3);
        let full_name = |rng: &mut ChaCha8Rng| {
            [(); 2].map(|()| names[rng.random_range(0..names.len())].as_str()).join(" ")
        };
        let entries: Vec<String> = (0..count).map(|_| full_name(&mut rng)).collect();
        let query = |number| {
            if number % 2 == 1 {
                return full_name(&mut rng);
            }
            let entry = &entries[rng.random_range(0..count)];
            corrupt(&mut rng, entry, 0.07, 26)
        };
        Self { queries: (0..count).map(query).collect(), entries }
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

//! Interpolated modified Kneser–Ney smoothing, written as its formulas (Chen and Goodman, 1998). It is the
//! oracle of `estimate` and of the trie.
//!
//! **Complexity.** Each probability scans all the n-grams, so it suits only a short text.

use std::collections::{BTreeMap, BTreeSet};

use super::estimate::{COUNT_OF_COUNTS_PRIOR, MIN_DISCOUNT, MIN_DISCOUNTED_COUNT};
use super::ngram::UNIFORM_PROBABILITY;

/// The n-grams of each length from 1, with their counts. Below the highest order these are continuation counts:
/// the number of distinct symbols that precede the n-gram, where the start of the text is such a symbol.
struct KneserNey<'a>(Vec<BTreeMap<&'a [char], usize>>);

impl<'a> KneserNey<'a> {
    fn new(text: &'a [char], order: usize) -> Self {
        let counts_of_length = |len: usize| {
            let mut preceding: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for (at, ngram) in text.windows(len).enumerate() {
                preceding.entry(ngram).or_default().push(text[..at].last());
            }
            let count = |symbols: Vec<_>| {
                if len == order { symbols.len() } else { BTreeSet::from_iter(symbols).len() }
            };
            preceding.into_iter().map(|(ngram, symbols)| (ngram, count(symbols))).collect()
        };
        Self((1..=order).map(counts_of_length).collect())
    }

    /// Returns the discounts of the counts 0, 1, 2, and 3 or more, for n-grams of `len` symbols.
    fn discounts(&self, len: usize) -> [f64; 4] {
        let [n1, n2, n3, n4] = [1, 2, 3, 4].map(|count| {
            let ngrams = self.0[len - 1].values().filter(|&&other| other == count).count();
            ngrams as f64 + COUNT_OF_COUNTS_PRIOR[count - 1]
        });
        let y = n1 / (n1 + 2.0 * n2);
        let clamped =
            |count: f64, discount: f64| discount.clamp(MIN_DISCOUNT, count - MIN_DISCOUNTED_COUNT);
        [
            0.0,
            clamped(1.0, 1.0 - 2.0 * y * n2 / n1),
            clamped(2.0, 2.0 - 3.0 * y * n3 / n2),
            clamped(3.0, 3.0 - 4.0 * y * n4 / n3),
        ]
    }

    /// Returns the probability of the last symbol of `text`, given those before it.
    fn probability(&self, text: &[char]) -> f64 {
        let ngram = &text[text.len().saturating_sub(self.0.len())..];
        let Some((_, context)) = ngram.split_last() else { return UNIFORM_PROBABILITY.into() };
        let lower_order = self.probability(&ngram[1..]);
        let counts = &self.0[context.len()];
        let siblings = || {
            counts.iter().filter(|(other, _)| other.starts_with(context)).map(|(_, &count)| count)
        };
        let total: usize = siblings().sum();
        if total == 0 {
            return lower_order;
        }
        let discounts = self.discounts(ngram.len());
        let count = counts.get(ngram).copied().unwrap_or(0);
        let freed: f64 = siblings().map(|count| discounts[count.min(3)]).sum();
        (count as f64 - discounts[count.min(3)] + freed * lower_order) / total as f64
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::LanguageModel;

    #[test]
    fn every_cost_is_that_of_the_formulas() {
        // `š` and `a` have the same low byte, by which the trie first compares symbols.
        let words = ["a", "ab", "abš", " ", " ", "ba", "šš", "c", "😀"];
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..100 {
            let order = random.random_range(1..=8);
            let mut text = |max_words: usize| {
                let len = random.random_range(0..max_words);
                String::from_iter((0..len).map(|_| *words.choose(&mut random).unwrap()))
            };
            let (training, query) = (text(150), text(10) + "?" + &text(10));
            let model = LanguageModel::trainer().order(order).train([&training]).unwrap();
            let [training, query] = [&training, &query].map(|text| Vec::from_iter(text.chars()));
            let reference = KneserNey::new(&training, order);
            // The end of the training text has contexts that nothing follows.
            let query = [&training[training.len().saturating_sub(10)..], &query].concat();
            let mut history = model.history("");
            for end in 1..=query.len() {
                let expected = -reference.probability(&query[..end]).ln();
                // Each stored factor is rounded to 11 bits.
                let tolerance = (order + 1) as f64 / 4000.0;
                let cost = history.push(query[end - 1]);
                assert!(
                    (cost - expected).abs() < tolerance,
                    "{order} {:?}: {cost}, {expected}",
                    &query[..end]
                );
            }
        }
    }
}

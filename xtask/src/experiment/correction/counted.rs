//! The counted baselines: edit probabilities estimated from Levenshtein alignments, without EM.
//!
//! **Method.** Each training pair is aligned once at unit costs. The probability of an edit is its
//! count divided by the count of its truth side, with additive smoothing, and its cost is `-ln` of
//! that. The 1:1 model has edits of single characters, as in Kernighan, Church and Gale (1990). The
//! 2:2 model also merges each two adjacent edits into one, after Brill and Moore (2000). Both score
//! a pair by its cheapest alignment.
//!
//! **Complexity.** Counting takes one alignment for each pair. A cost table takes time quadratic in
//! the size of the alphabet, plus linear in the number of merged edits.
//!
//! **Invariant.** No edit is counted more often than its truth side, so no cost is negative.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Context, Result};
use edit_core::{CostTable, EditKind, Levenshtein, Metric};

use super::datasets::Pair;

/// The longest edits of a counted model.
#[derive(Clone, Copy, PartialEq)]
pub enum EditLength {
    OneToOne,
    TwoToTwo,
}

/// Counts of the edits in the alignments of some pairs, whose text they borrow.
#[derive(Default)]
pub struct EditCounts<'a> {
    /// Edits of single characters, matches included, by truth side and observed side.
    single_edits: HashMap<(&'a str, &'a str), f64>,
    /// Two adjacent edits taken as one, of which at least one is an error.
    merged_edits: HashMap<(&'a str, &'a str), f64>,
    /// Occurrences of each character and each bigram in the truths. The empty string counts the
    /// steps at which an insertion could have been chosen.
    truth_sides: HashMap<&'a str, f64>,
}

impl<'a> EditCounts<'a> {
    pub fn new(pairs: impl IntoIterator<Item = &'a Pair>) -> Result<Self> {
        let mut counts = Self::default();
        for (truth, observed) in pairs {
            counts.add(truth, observed)?;
        }
        Ok(counts)
    }

    fn add(&mut self, truth: &'a str, observed: &'a str) -> Result<()> {
        let script = Levenshtein.align(truth, observed).context("a pair has no alignment")?;
        let edits = script.edits();
        for edit in edits {
            let sides = (&truth[edit.truth.clone()], &observed[edit.observed.clone()]);
            *self.single_edits.entry(sides).or_default() += 1.0;
        }
        for adjacent in edits.windows(2) {
            let from = &truth[adjacent[0].truth.start..adjacent[1].truth.end];
            let to = &observed[adjacent[0].observed.start..adjacent[1].observed.end];
            let has_error = adjacent.iter().any(|edit| edit.kind != EditKind::Match);
            let is_long = from.chars().count() == 2 || to.chars().count() == 2;
            if has_error && is_long && !from.is_empty() {
                *self.merged_edits.entry((from, to)).or_default() += 1.0;
            }
        }

        *self.truth_sides.entry("").or_default() += (edits.len() + 1) as f64;
        let boundaries: Vec<usize> =
            truth.char_indices().map(|(offset, _)| offset).chain([truth.len()]).collect();
        for length in [1, 2] {
            for window in boundaries.windows(length + 1) {
                *self.truth_sides.entry(&truth[window[0]..window[length]]).or_default() += 1.0;
            }
        }
        Ok(())
    }

    /// Returns the model's costs, with `pseudocount` added to the count of every single edit.
    pub fn cost_table(&self, length: EditLength, pseudocount: f64) -> Result<CostTable> {
        // The alphabet includes the empty string, which stands for a gap.
        let alphabet: BTreeSet<&str> =
            self.single_edits.keys().flat_map(|&(from, to)| [from, to]).chain([""]).collect();
        let smoothing_mass = pseudocount * alphabet.len() as f64;
        let cost = |from: &str, count: f64| {
            let occurrences = self.truth_sides.get(from).unwrap_or(&0.0);
            ((occurrences + smoothing_mass) / count).ln().max(0.0)
        };

        // An error in a character that training never saw costs as much as an unseen insertion.
        let unseen = cost("", pseudocount);
        let mut builder =
            CostTable::builder().insertion(unseen).deletion(unseen).substitution(unseen);
        for &from in &alphabet {
            for &to in &alphabet {
                if !(from.is_empty() && to.is_empty()) {
                    let count = self.single_edits.get(&(from, to)).unwrap_or(&0.0);
                    builder = builder.cost(from, to, cost(from, count + pseudocount));
                }
            }
        }
        if length == EditLength::TwoToTwo {
            // Absolute discounting by 1 drops the merged edits that were seen only once.
            let mut repeated: Vec<_> =
                self.merged_edits.iter().filter(|(_, count)| **count > 1.0).collect();
            repeated.sort_by_key(|(sides, _)| **sides);
            for (&(from, to), count) in repeated {
                builder = builder.cost(from, to, cost(from, count - 1.0));
            }
        }
        Ok(builder.build()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn costs_are_smoothed_relative_frequencies() {
        let pairs = [("aaa", "aab"), ("a", "a")].map(|(x, y)| (x.to_string(), y.to_string()));
        let table = EditCounts::new(&pairs).unwrap().cost_table(EditLength::OneToOne, 1.0).unwrap();
        // `a` occurs 4 times and has 3 outcomes: `a`, `b` and deletion.
        for (to, count) in [("a", 3.0), ("b", 1.0), ("", 0.0)] {
            assert_eq!(table.cost("a", to), Some(f64::ln(7.0 / (count + 1.0))));
        }
    }

    #[test]
    fn only_the_two_to_two_model_learns_a_merge_as_one_edit() {
        let pairs = [("barn", "bam"), ("corn", "com"), ("ran", "ran"), ("nor", "nor")];
        let pairs = pairs.map(|(x, y)| (x.to_string(), y.to_string()));
        let counts = EditCounts::new(&pairs).unwrap();
        let cost = |length| counts.cost_table(length, 0.01).unwrap().distance("rn", "m").unwrap();
        assert!(cost(EditLength::TwoToTwo) < cost(EditLength::OneToOne));
    }
}

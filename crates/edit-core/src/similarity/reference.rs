//! The similarities by their definitions. Every fast path is tested against these.
//!
//! **Method.** Jaro (1989), Winkler (1990), and the token-set ratio of the FuzzyWuzzy library.
//!
//! **Complexity.** `O(n m)`.
//!
//! **Invariant.** Each formula is evaluated in the same order as in the fast paths, so that the results
//! agree to the last bit.

use std::collections::BTreeSet;

use crate::{Indel, Symbol};

/// Returns Jaro's similarity, with Winkler's bonus if `winkler` is true.
pub(super) fn jaro(x: &[Symbol], y: &[Symbol], winkler: bool) -> f64 {
    let radius = (x.len().max(y.len()) / 2).saturating_sub(1);
    let mut is_matched = vec![false; y.len()];
    let mut x_matches = Vec::new();
    for (i, &a) in x.iter().enumerate() {
        let is_free = |&j: &usize| y[j] == a && !is_matched[j] && i.abs_diff(j) <= radius;
        if let Some(j) = (0..y.len()).find(is_free) {
            is_matched[j] = true;
            x_matches.push(a);
        }
    }
    if x_matches.is_empty() {
        return f64::from(x.is_empty() && y.is_empty());
    }
    let y_matches = (0..y.len()).filter(|&j| is_matched[j]).map(|j| y[j]);
    let transpositions = y_matches.zip(&x_matches).filter(|(b, a)| b != *a).count() / 2;
    let [n, m, matches, transpositions] =
        [x.len(), y.len(), x_matches.len(), transpositions].map(|count| count as f64);
    let jaro = (matches / n + matches / m + (matches - transpositions) / matches) / 3.0;
    let prefix = x.iter().zip(y).take_while(|(a, b)| a == b).count().min(4);
    if winkler && jaro > 0.7 { jaro + prefix as f64 * 0.1 * (1.0 - jaro) } else { jaro }
}

/// Returns the indel distance divided by the sum of the lengths.
pub(super) fn scaled_indel(x: &str, y: &str) -> f64 {
    let edits = Indel.reference_distance(x, y).expect("every pair has an indel distance");
    edits / (x.chars().count() + y.chars().count()).max(1) as f64
}

/// Returns 1 minus the token-set ratio of two lists of words.
pub(super) fn token_set(x: &[&str], y: &[&str]) -> f64 {
    if x.is_empty() || y.is_empty() {
        return 1.0;
    }
    let [x, y] = [x, y].map(|words| BTreeSet::from_iter(words.iter().copied()));
    let common = &x & &y;
    let [common, x, y] = [&common, &x, &y].map(|words| {
        Vec::from_iter(common.iter().chain(words.difference(&common)).copied()).join(" ")
    });
    scaled_indel(&x, &y).min(scaled_indel(&common, &x)).min(scaled_indel(&common, &y))
}

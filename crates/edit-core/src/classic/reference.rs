//! The unit-cost distances by their textbook recurrences. Every fast path is tested against these.
//!
//! **Method.** Wagner and Fischer (1974), with the transpositions of Lowrance and Wagner (1975).
//!
//! **Complexity.** `O(n m)` cells, all kept in memory. With transpositions, each cell also searches
//! both prefixes for the symbols to swap.
//!
//! **Invariant.** `d[[i, j]]` is the distance between `x[..i]` and `y[..j]`.

use ndarray::Array2;

use super::variant::Classic;
use crate::Symbol;

/// Returns the distance, or `None` if it is undefined.
pub(super) fn distance(classic: Classic, x: &[Symbol], y: &[Symbol]) -> Option<usize> {
    let (n, m) = (x.len(), y.len());
    match classic {
        Classic::Hamming => (n == m).then(|| (0..n).filter(|&i| x[i] != y[i]).count()),
        Classic::Lcs => Some(n.max(m) - (n + m - edit_distance(Classic::Indel, x, y)) / 2),
        _ => Some(edit_distance(classic, x, y)),
    }
}

/// Returns the Levenshtein, OSA, Damerau or indel distance.
fn edit_distance(classic: Classic, x: &[Symbol], y: &[Symbol]) -> usize {
    let substitution_cost = if classic == Classic::Indel { 2 } else { 1 };
    let mut d = Array2::from_shape_fn((x.len() + 1, y.len() + 1), |(i, j)| i + j);
    for i in 1..=x.len() {
        for j in 1..=y.len() {
            let (a, b) = (x[i - 1], y[j - 1]);
            let mut best = d[[i - 1, j - 1]] + if a == b { 0 } else { substitution_cost };
            best = best.min(d[[i - 1, j]] + 1).min(d[[i, j - 1]] + 1);
            if matches!(classic, Classic::Osa | Classic::Damerau)
                && let Some(k) = x[..i - 1].iter().rposition(|&symbol| symbol == b)
                && let Some(l) = y[..j - 1].iter().rposition(|&symbol| symbol == a)
            {
                let gaps_between = (i - k - 2) + (j - l - 2);
                if gaps_between == 0 || classic == Classic::Damerau {
                    best = best.min(d[[k, l]] + 1 + gaps_between);
                }
            }
            d[[i, j]] = best;
        }
    }
    d[[x.len(), y.len()]]
}

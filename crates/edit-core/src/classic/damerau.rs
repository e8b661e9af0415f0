//! The full Damerau–Levenshtein distance of one pair, at unit costs.
//!
//! **Method.** The recurrence of Lowrance and Wagner (1975) in linear space, after Zhao and Sahni
//! (2019), restricted to a diagonal band (Ukkonen, 1985).
//!
//! **Complexity.** `O(n · limit + m)` time and `O(m)` memory.
//!
//! **Invariant.** At unit costs, a transposition with both deletions and insertions between the
//! swapped symbols is never cheaper than editing the same symbols without it. So only two candidates
//! matter in a cell: the latest transposition with only deletions inside, which is carried down each
//! column, and the latest with only insertions inside, which is carried along the row. The band
//! contains every path that costs at most `limit`.

use crate::Symbol;

/// The value of a cell outside the band. Adding to it does not overflow.
const INFINITY: usize = usize::MAX / 2;

/// Returns the distance if it is at most `limit`, and otherwise some value greater than `limit`.
pub(super) fn distance(x: &[Symbol], y: &[Symbol], limit: usize) -> usize {
    let (n, m) = (x.len(), y.len());
    // The band is one diagonal wider on each side than a path needs, because a transposition is
    // detected at a matching cell next to the path.
    let slack = limit.saturating_sub(n.abs_diff(m)) / 2 + 1;
    let max_deletions = n.saturating_sub(m) + slack;
    let max_insertions = m.saturating_sub(n) + slack;
    // Rows `i - 2`, `i - 1` and `i`. Column `j` is stored at index `j + 1`, so that column -1 exists.
    let [mut two_above, mut above, mut row] = [(); 3].map(|()| vec![INFINITY; m + 2]);
    // At index `j`: `D[k - 1][j - 2] + (i - k)`, where `k` is the last row that matched column `j`.
    let mut swap_with_deletions = vec![INFINITY; m + 2];
    for j in 0..=m.min(max_insertions) {
        row[j + 1] = j;
    }
    for i in 1..=n {
        (two_above, above, row) = (above, row, two_above);
        let first_column = i.saturating_sub(max_deletions).max(1);
        row[first_column] = if first_column == 1 { i } else { INFINITY };
        let a = x[i - 1];
        // `D[i - 2][l - 1] + (j - l)`, where `l` is the last column that matched row `i`.
        let mut swap_with_insertions = INFINITY;
        for j in first_column..=m.min(i + max_insertions) {
            let b = y[j - 1];
            let mut best = above[j].min(above[j + 1]).min(row[j]) + 1;
            swap_with_insertions += 1;
            swap_with_deletions[j] += 1;
            if a == b {
                best = best.min(above[j]);
                swap_with_insertions = two_above[j];
                swap_with_deletions[j] = above[j - 1];
            } else {
                if j > 1 && y[j - 2] == a {
                    best = best.min(swap_with_deletions[j]);
                }
                if i > 1 && x[i - 2] == b {
                    best = best.min(swap_with_insertions);
                }
            }
            row[j + 1] = best;
        }
    }
    row[m + 1]
}

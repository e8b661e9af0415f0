//! Full Damerau distance for one pair, in a band and in linear memory.
//!
//! With unit costs, a transposition is of use only if it has deletions or insertions inside it, not
//! both (Zhao and Sahni, 2019). The best one of each sort is carried down a column or along a row.

use crate::Symbol;

const FAR: usize = usize::MAX / 2;

/// The distance if it is at most `limit`, and otherwise something greater.
pub(super) fn distance(x: &[Symbol], y: &[Symbol], limit: usize) -> usize {
    let (n, m) = (x.len(), y.len());
    // One more than a path needs, since a transposition is noticed beside its diagonal.
    let slack = limit.saturating_sub(n.abs_diff(m)) / 2 + 1;
    let (deletions, insertions) = (n.saturating_sub(m) + slack, m.saturating_sub(n) + slack);
    // Column `j` is at `j + 1`.
    let [mut earlier, mut above, mut row, mut down] = [(); 4].map(|()| vec![FAR; m + 2]);
    (0..=m.min(insertions)).for_each(|j| row[j + 1] = j);
    for i in 1..=n {
        (earlier, above, row) = (above, row, earlier);
        let first = i.saturating_sub(deletions).max(1);
        row[first] = if first == 1 { i } else { FAR };
        let (a, mut along) = (x[i - 1], FAR);
        for j in first..=m.min(i + insertions) {
            let b = y[j - 1];
            let mut best = above[j].min(above[j + 1]).min(row[j]) + 1;
            (along, down[j]) = (along + 1, down[j] + 1);
            if a == b {
                (best, along, down[j]) = (best.min(above[j]), earlier[j], above[j - 1]);
            } else {
                if j > 1 && y[j - 2] == a {
                    best = best.min(down[j]);
                }
                if i > 1 && x[i - 2] == b {
                    best = best.min(along);
                }
            }
            row[j + 1] = best;
        }
    }
    row[m + 1]
}

//! The forward recurrence for pairs of any length, and for tables with zeros, a row at a time.

use edit_core::Symbol;

use crate::table::Table;
use crate::wide::Wide;

/// Row 0 of `α`.
pub(crate) fn first_row(c: &Table, observed: &[Symbol]) -> Vec<Wide> {
    let mut row = vec![Wide::ONE];
    for &b in observed {
        row.push(row[row.len() - 1] * Wide::new(c.insert(b)));
    }
    row
}

/// The row of `α` that follows `above` by the truth symbol `a`.
pub(crate) fn next_row(c: &Table, above: &[Wide], a: Symbol, observed: &[Symbol]) -> Vec<Wide> {
    let delete = Wide::new(c.delete(a));
    let mut left = above[0] * delete;
    let mut row = Vec::with_capacity(above.len());
    row.push(left);
    row.extend(above.windows(2).zip(observed).map(|(above, &b)| {
        let from_above = above[0] * Wide::new(c.substitute(a, b)) + above[1] * delete;
        left = from_above + left * Wide::new(c.insert(b));
        left
    }));
    row
}

/// `-ln p` from the last cell of `α`.
pub(crate) fn finish(c: &Table, last: Wide) -> f64 {
    (-last.ln() - c.stop().ln()).max(0.0)
}

/// `-ln p` in O(nm) time and O(m) memory. Infinite for an impossible pair.
pub(crate) fn cost(c: &Table, truth: &[Symbol], observed: &[Symbol]) -> f64 {
    let row = truth.iter().fold(first_row(c, observed), |row, &a| next_row(c, &row, a, observed));
    finish(c, row[observed.len()])
}

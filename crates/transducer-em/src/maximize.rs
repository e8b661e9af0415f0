//! The maximisation step, and the pseudo-counts that smooth it.

use crate::table::{NONE, Table};

/// A symbol with no counts is read as itself at least this often, even in a corpus where nothing
/// is, such as one that goes from Latin to Cyrillic letters.
const LEAST_MATCH_RATE: f64 = 0.5;

/// The probabilities that make the counts `delta` likeliest. There must be a count of stops.
///
/// A joint model divides every count by their total `N`. A conditional one does so for the
/// insertions, stops with the probability `γ` that they leave, and shares `γ` among the operations
/// on each truth symbol.
pub(crate) fn maximize(mut delta: Table, joint: bool) -> Table {
    let total = delta.total();
    let consumed: f64 = (1..=delta.other()).map(|row| delta.row_sum(row)).sum();
    let gamma = ((consumed + delta.stop()) / total).min(1.0);
    for row in 0..=delta.other() {
        let sum = delta.row_sum(row);
        if joint || row == NONE {
            delta.map_row(row, |count| count / total);
        } else if sum > 0.0 {
            delta.map_row(row, |count| count / sum * gamma);
        }
    }
    if !joint {
        delta.cells[[NONE, NONE]] = gamma;
    }
    delta
}

/// Adds `strength` imaginary occurrences of every truth symbol, unseen ones included.
///
/// They behave as the corpus does on average: they are kept, deleted, misread and followed by
/// insertions at the pooled rates, and a wrong symbol is drawn as the corpus's errors draw theirs.
/// In a joint model they shape each symbol's row in the same way, but for how common symbols are,
/// all of them together count as `strength`.
pub(crate) fn smooth(delta: &mut Table, strength: f64, joint: bool) {
    let other = delta.other();
    // One is added to each kind of event, and two to matches, so that no rate is 0.
    let (mut kept, mut deleted, mut misread, mut inserted) = (2.0, 1.0, 1.0, 1.0);
    let mut wrong = vec![1.0; other + 1];
    for ((from, to), &count) in delta.cells.indexed_iter() {
        match (from, to) {
            (NONE, NONE) => {}
            (_, NONE) => deleted += count,
            _ if from == to => kept += count,
            _ => {
                *(if from == NONE { &mut inserted } else { &mut misread }) += count;
                wrong[to] += count;
            }
        }
    }
    let symbols = kept + deleted + misread;
    let added = if joint { strength / other as f64 } else { strength };
    delta.cells[[NONE, NONE]] += added * other as f64 * (delta.stop() + 1.0) / symbols;

    for row in 0..=other {
        let (seen, errors) = (delta.row_sum(row), (deleted + misread) / symbols);
        let errors = if seen > 0.0 { errors } else { errors.min(1.0 - LEAST_MATCH_RATE) };
        let per_error = strength * errors / (deleted + misread);
        let columns = || (1..=other).filter(|&column| column != row || row == other);
        let mass = match row {
            NONE => added * other as f64 * inserted / symbols,
            _ => per_error * misread,
        };
        let all_wrong: f64 = columns().map(|column| wrong[column]).sum();
        columns()
            .for_each(|column| delta.cells[[row, column]] += mass * (wrong[column] / all_wrong));
        if row == NONE {
            continue;
        }
        delta.cells[[row, NONE]] += per_error * deleted;
        let matched =
            if row == other { &mut delta.other_match } else { &mut delta.cells[[row, row]] };
        *matched += strength * (1.0 - errors);
        if added < strength {
            delta.map_row(row, |count| count * ((seen + added) / (seen + strength)));
        }
    }
}

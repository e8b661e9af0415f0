//! The maximisation step (M-step) of EM, and the smoothing of its counts.
//!
//! **Method.** Relative frequencies for a joint model (Ristad and Yianilos, 1998), and the
//! constrained estimate of Oncina and Sebban (2006) for a conditional one. Smoothing adds
//! pseudo-counts whose proportions are the error rates of the whole corpus.
//!
//! **Complexity.** Linear in the number of cells of the table.
//!
//! **Invariant.** The result of [`maximize`] is normalised as [`OperationTable::validate`]
//! requires. After smoothing with a positive strength, every operation has a positive count.

use crate::table::{EPSILON, OperationTable};

/// The minimum match rate that smoothing gives to a truth symbol with no counts. It matters for a
/// corpus with few or no matches, such as transliterations from Latin to Cyrillic.
const MIN_MATCH_RATE: f64 = 0.5;

/// Returns the maximum-likelihood probabilities for `counts`, whose stop count must be positive.
///
/// A joint model divides every count by the total. A conditional model divides only the insertion
/// counts by the total. Its stop probability is `γ = 1 - p(insertion)`, and the operations on each
/// truth symbol are normalised to a sum of `γ`.
pub(crate) fn maximize(mut counts: OperationTable, joint: bool) -> OperationTable {
    let total = counts.total();
    let truth_symbols: f64 = (1..=counts.unseen_index()).map(|row| counts.row_sum(row)).sum();
    let gamma = ((truth_symbols + counts.stop()) / total).min(1.0);
    for row in 0..=counts.unseen_index() {
        let sum = counts.row_sum(row);
        if joint || row == EPSILON {
            counts.map_row(row, |count| count / total);
        } else if sum > 0.0 {
            counts.map_row(row, |count| count / sum * gamma);
        }
    }
    if !joint {
        counts.cells[[EPSILON, EPSILON]] = gamma;
    }
    counts
}

/// The counts of each kind of operation, summed over all symbols.
struct PooledCounts {
    matches: f64,
    deletions: f64,
    substitutions: f64,
    insertions: f64,
    /// For each column, the count of insertions and substitutions that output its symbol.
    error_outputs: Vec<f64>,
}

impl PooledCounts {
    /// Pools `counts`. Every total starts at 1, and that of matches at 2, so that no rate is 0.
    fn new(counts: &OperationTable) -> Self {
        let mut pooled = Self {
            matches: 2.0,
            deletions: 1.0,
            substitutions: 1.0,
            insertions: 1.0,
            error_outputs: vec![1.0; counts.unseen_index() + 1],
        };
        for ((from, to), &count) in counts.cells.indexed_iter() {
            match (from, to) {
                (EPSILON, EPSILON) => {}
                (_, EPSILON) => pooled.deletions += count,
                (EPSILON, _) => {
                    pooled.insertions += count;
                    pooled.error_outputs[to] += count;
                }
                _ if from == to => pooled.matches += count,
                _ => {
                    pooled.substitutions += count;
                    pooled.error_outputs[to] += count;
                }
            }
        }
        pooled
    }
}

/// Adds pseudo-counts for `strength` occurrences of every truth symbol, and of the unseen class.
///
/// The occurrences are divided among matches, deletions and substitutions at the pooled rates of
/// the corpus, and bring insertions at the pooled rate too. The output symbol of a substitution or
/// an insertion follows the distribution of output symbols in the corpus's errors.
///
/// In a joint model the row sums are also the symbol frequencies. Each row is therefore scaled back
/// after smoothing, so that all rows together gain only `strength` occurrences.
pub(crate) fn smooth(counts: &mut OperationTable, strength: f64, joint: bool) {
    let unseen = counts.unseen_index();
    let PooledCounts { matches, deletions, substitutions, insertions, error_outputs } =
        PooledCounts::new(counts);
    let truth_symbols = matches + deletions + substitutions;
    // The rows `1..=unseen` each grow by `added_per_row`. Stops and insertions grow in proportion,
    // which preserves the mean length of a truth and the insertion rate.
    let added_per_row = if joint { strength / unseen as f64 } else { strength };
    let added_symbols = added_per_row * unseen as f64;
    counts.cells[[EPSILON, EPSILON]] += added_symbols * (counts.stop() + 1.0) / truth_symbols;

    for row in 0..=unseen {
        let row_count = counts.row_sum(row);
        let mut error_rate = (deletions + substitutions) / truth_symbols;
        if row_count == 0.0 {
            error_rate = error_rate.min(1.0 - MIN_MATCH_RATE);
        }
        // Converts a pooled count of deletions or substitutions to this row's pseudo-count.
        let error_scale = strength * error_rate / (deletions + substitutions);

        // The last diagonal cell is an error too: one unseen symbol observed as another.
        let error_columns = || (1..=unseen).filter(|&column| column != row || row == unseen);
        let error_mass = match row {
            EPSILON => added_symbols * insertions / truth_symbols,
            _ => error_scale * substitutions,
        };
        let output_total: f64 = error_columns().map(|column| error_outputs[column]).sum();
        for column in error_columns() {
            counts.cells[[row, column]] += error_mass * (error_outputs[column] / output_total);
        }
        if row == EPSILON {
            continue;
        }
        counts.cells[[row, EPSILON]] += error_scale * deletions;
        let match_count =
            if row == unseen { &mut counts.unseen_match } else { &mut counts.cells[[row, row]] };
        *match_count += strength * (1.0 - error_rate);
        // In a joint model, keep the smoothed proportions but let the row grow by less.
        if added_per_row < strength {
            counts.map_row(row, |count| {
                count * ((row_count + added_per_row) / (row_count + strength))
            });
        }
    }
}

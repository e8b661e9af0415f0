//! The expectation step (E-step) of EM over a corpus.
//!
//! **Method.** The forward-backward algorithm for each pair (Ristad and Yianilos, 1998). A pair
//! goes to the SIMD kernel in [`striped`] first, and to [`checkpointed`] if it is too large for
//! that kernel or overflows it. Consecutive pairs are grouped into tasks, which run in parallel.
//!
//! **Complexity.** `O(nm)` time for a pair of `n` and `m` symbols, times the number of checkpoint
//! levels for a long pair. Each running task has its own table of counts.
//!
//! **Invariant.** The tasks depend only on the pairs and the alphabet, and their results are added
//! in corpus order. The counts are therefore bit-identical for any number of threads.

mod checkpointed;
mod striped;

use std::ops::Range;

use edit_core::engine::{parallel, simd};
use edit_core::{Alphabet, Symbol, Text};
use fearless_simd::Level;
use ndarray::Array2;

use crate::corpus::{Corpus, Pairs};
use crate::counts::Counts;
use crate::error::{Error, check_unit};
use crate::forward::PreparedTable;
use crate::reference;
use crate::report::{SkipReason, Skipped};
use crate::table::{EPSILON, OperationTable};

/// The minimum size of a task, in cells of forward tables.
const MIN_TASK_CELLS: usize = 1 << 18;

/// The memory budget for the count tables of the tasks that are scheduled together. It is exceeded
/// if necessary to give each thread one task.
const COUNT_TABLES_BYTES: usize = 8 << 20;

/// Selects the optimised kernels, or the reference recurrences that they are tested against.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Implementation {
    Fast,
    Reference,
}

/// The result of the E-step for a range of pairs.
struct PartialCounts {
    counts: Array2<f64>,
    log_likelihood: f64,
    skipped: Vec<Skipped>,
}

/// Returns the expected counts of `corpus` under the model `(alphabet, table)`, and the pairs that
/// were skipped.
pub(crate) fn expected_counts<S: Text + ?Sized>(
    (alphabet, table): (&Alphabet<S>, &OperationTable),
    corpus: &Corpus<S>,
    implementation: Implementation,
) -> Result<(Counts<S>, Vec<Skipped>), Error> {
    check_unit(alphabet.unit(), corpus.alphabet().unit())?;
    // Each corpus symbol that the model lacks gets its own number past the model's alphabet.
    let mut unseen_symbols = alphabet.len() as Symbol..;
    let model_symbols = corpus
        .alphabet()
        .iter()
        .filter_map(|s| alphabet.lookup(s).or_else(|| unseen_symbols.next()));
    let prepared = PreparedTable::new(renumbered(table, &model_symbols.collect::<Vec<_>>())?);
    let PartialCounts { counts, log_likelihood, skipped } =
        count_in_parallel(&prepared, &corpus.pairs, implementation);
    let table = OperationTable { cells: counts, unseen_match: 0.0 };
    Ok((Counts { alphabet: corpus.alphabet().clone(), table, log_likelihood }, skipped))
}

/// Re-indexes the model's `table` by the corpus's symbol numbers, where corpus symbol `s` is the
/// model's symbol `model_symbols[s]`. Every corpus symbol then has its own row and column, so the
/// kernels need no special case for unseen symbols.
fn renumbered(table: &OperationTable, model_symbols: &[Symbol]) -> Result<OperationTable, Error> {
    let mut renumbered = OperationTable::zeros(model_symbols.len())?;
    renumbered.cells[[EPSILON, EPSILON]] = table.stop();
    for (row, &a) in (1..).zip(model_symbols) {
        renumbered.cells[[row, EPSILON]] = table.delete(a);
        renumbered.cells[[EPSILON, row]] = table.insert(a);
        for (column, &b) in (1..).zip(model_symbols) {
            renumbered.cells[[row, column]] = table.substitute(a, b);
        }
    }
    Ok(renumbered)
}

/// Splits `pairs` into tasks, counts them in parallel, and adds the results in corpus order.
fn count_in_parallel(
    prepared: &PreparedTable,
    pairs: &Pairs,
    implementation: Implementation,
) -> PartialCounts {
    let table_cells = prepared.table.cells.len();
    let mut tasks = pairs.tasks(MIN_TASK_CELLS.max(2 * table_cells));
    let tasks_at_once =
        (COUNT_TABLES_BYTES / (size_of::<f64>() * table_cells)).min(1024).max(parallel::threads());
    let level = simd::level();
    let mut total = count_task(prepared, pairs, 0..0, implementation, level);
    loop {
        let tasks: Vec<_> = tasks.by_ref().take(tasks_at_once).collect();
        if tasks.is_empty() {
            return total;
        }
        let run =
            |task: usize| count_task(prepared, pairs, tasks[task].clone(), implementation, level);
        for part in parallel::map(tasks.len(), run) {
            total.counts += &part.counts;
            total.log_likelihood += part.log_likelihood;
            total.skipped.extend(part.skipped);
        }
    }
}

/// Counts the pairs whose indices are in `task`.
fn count_task(
    prepared: &PreparedTable,
    pairs: &Pairs,
    task: Range<usize>,
    implementation: Implementation,
    level: Level,
) -> PartialCounts {
    let table = &prepared.table;
    let mut scratch = striped::Scratch::default();
    let counts = Array2::zeros(table.cells.dim());
    let mut partial = PartialCounts { counts, log_likelihood: 0.0, skipped: Vec::new() };
    for index in task {
        let pair @ (.., weight) = pairs.get(index);
        let counts = &mut partial.counts;
        let cost = match implementation {
            _ if weight == 0.0 => Err(SkipReason::ZeroWeight),
            Implementation::Fast => {
                striped::expected_counts(level, prepared, pair, &mut scratch, counts)
                    .or_else(|| checkpointed::expected_counts(table, pair, counts))
                    .ok_or(SkipReason::Impossible)
            }
            Implementation::Reference => {
                reference::expected_counts(table, pair, counts).ok_or(SkipReason::Impossible)
            }
        };
        match cost {
            Ok(cost) => partial.log_likelihood -= weight * cost,
            Err(reason) => partial.skipped.push(Skipped { index, reason }),
        }
    }
    partial
}

//! The expectation step over a corpus.

mod long;
mod short;

use std::ops::Range;

use edit_core::engine::{parallel, simd};
use edit_core::{Alphabet, Symbol, Text};
use fearless_simd::Level;
use ndarray::Array2;

use crate::corpus::Pairs;
use crate::error::check_unit;
use crate::forward::Channel;
use crate::table::{NONE, Table};
use crate::{Corpus, Counts, Error, SkipReason, Skipped, reference};

/// A task takes at least this many lattice cells.
const TASK_CELLS: usize = 1 << 18;

/// The tasks under way hold about this much in counts, or one table a thread if that is more.
const WAVE_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Method {
    Fast,
    Reference,
}

/// What some pairs add up to.
struct Tally {
    counts: Array2<f64>,
    log_likelihood: f64,
    skipped: Vec<Skipped>,
}

/// The counts of `corpus` under the model `(alphabet, table)`, and the pairs left out.
pub(crate) fn expected_counts<S: Text + ?Sized>(
    (alphabet, table): (&Alphabet<S>, &Table),
    corpus: &Corpus<S>,
    method: Method,
) -> Result<(Counts<S>, Vec<Skipped>), Error> {
    check_unit(alphabet.unit(), corpus.alphabet().unit())?;
    let mut unseen = alphabet.len() as Symbol..;
    let numbers =
        corpus.alphabet().iter().filter_map(|s| alphabet.lookup(s).or_else(|| unseen.next()));
    let channel = Channel::new(renumbered(table, &numbers.collect::<Vec<_>>())?);
    let Tally { counts, log_likelihood, skipped } = tally(&channel, &corpus.pairs, method);
    let table = Table { cells: counts, other_match: 0.0 };
    Ok((Counts { alphabet: corpus.alphabet().clone(), table, log_likelihood }, skipped))
}

/// `table` for a corpus whose symbol `s` is the model's `numbers[s]`. No symbol of the corpus is
/// outside the result, so the kernels can count each in its own cell.
fn renumbered(table: &Table, numbers: &[Symbol]) -> Result<Table, Error> {
    let mut renumbered = Table::zeros(numbers.len())?;
    renumbered.cells[[NONE, NONE]] = table.stop();
    for (row, &a) in (1..).zip(numbers) {
        renumbered.cells[[row, NONE]] = table.delete(a);
        renumbered.cells[[NONE, row]] = table.insert(a);
        for (column, &b) in (1..).zip(numbers) {
            renumbered.cells[[row, column]] = table.substitute(a, b);
        }
    }
    Ok(renumbered)
}

/// Tasks depend on the pairs alone and are added in order, so threads cannot change the rounding.
fn tally(channel: &Channel, pairs: &Pairs, method: Method) -> Tally {
    let table_cells = channel.table.cells.len();
    let mut tasks = pairs.tasks(TASK_CELLS.max(2 * table_cells));
    let wave = (WAVE_BYTES / (size_of::<f64>() * table_cells)).min(1024).max(parallel::threads());
    let level = simd::level();
    let mut total = count(channel, pairs, 0..0, method, level);
    loop {
        let tasks: Vec<_> = tasks.by_ref().take(wave).collect();
        if tasks.is_empty() {
            return total;
        }
        let run = |task: usize| count(channel, pairs, tasks[task].clone(), method, level);
        for part in parallel::map(tasks.len(), run) {
            total.counts += &part.counts;
            total.log_likelihood += part.log_likelihood;
            total.skipped.extend(part.skipped);
        }
    }
}

fn count(
    channel: &Channel,
    pairs: &Pairs,
    task: Range<usize>,
    method: Method,
    level: Level,
) -> Tally {
    let (table, mut scratch) = (&channel.table, short::Scratch::default());
    let counts = Array2::zeros(table.cells.dim());
    let mut tally = Tally { counts, log_likelihood: 0.0, skipped: Vec::new() };
    for index in task {
        let pair @ (.., weight) = pairs.get(index);
        let counts = &mut tally.counts;
        let cost = match method {
            _ if weight == 0.0 => Err(SkipReason::ZeroWeight),
            Method::Fast => short::expected_counts(level, channel, pair, &mut scratch, counts)
                .or_else(|| long::expected_counts(table, pair, counts))
                .ok_or(SkipReason::Impossible),
            Method::Reference => {
                reference::expected_counts(table, pair, counts).ok_or(SkipReason::Impossible)
            }
        };
        match cost {
            Ok(cost) => tally.log_likelihood -= weight * cost,
            Err(reason) => tally.skipped.push(Skipped { index, reason }),
        }
    }
    tally
}

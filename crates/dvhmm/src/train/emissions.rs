//! The M-step for emissions, with its smoothing.
//!
//! **Method.** Interpolated absolute discounting. A fixed discount is subtracted from the count of every
//! emission, and the subtracted mass becomes the backoff weight of the [base
//! distribution](crate::emissions). As in Kneser and Ney (1995), the base distribution is fitted to the
//! subtracted mass and not to the raw counts. An emission whose count does not exceed the discount gets
//! no entry in the sparse table. That stops the states that emit several symbols from memorising single pairs.
//!
//! **Complexity.** `O(E log E + Q A)` for `E` distinct emissions and truth sides, `Q` states and `A` symbols.
//!
//! **Invariant.** Discounting moves mass only within a truth side, so it does not change that side's
//! total. Counts are sorted before they are summed, so rounding does not depend on hash order.

use foldhash::HashMap;

use super::smoothing::{Smoothing, flush_to_zero, posterior_mean};
use super::statistics::{EmissionStatistics, Statistics};
use crate::emissions::{EmissionRow, Emissions, ListedEmission};
use crate::gram::{self, Gram};
use crate::hmm::{Hmm, MIN_WEIGHT};
use crate::limits::MAX_LENGTH;
use crate::mixture::{Mixture, UNIGRAM, initial_mixtures};
use crate::objective::Objective;

/// The smallest step size of the damped conditional update, where 1 is the undamped step.
const MIN_STEP_SIZE: f64 = 0.1;

/// The largest weight of an emission. It keeps products of weights from overflowing.
const MAX_WEIGHT: f64 = 1.0 / MIN_WEIGHT;

/// The pseudo-count of a mixture's prior, as a multiple of that of one symbol. A mixture has at least
/// two components: a copy of a truth symbol, and a random symbol.
const MIXTURE_PSEUDO_COUNT_FACTOR: f64 = 2.0;

/// The expected count of one state's emission of the truth side `from` with the observed side `to`.
#[derive(Clone, Copy)]
struct EmissionCount {
    from: Gram,
    to: Gram,
    count: f64,
}

/// Returns the positive counts of one state, sorted by truth side and then by observed side.
fn sorted_counts(statistics: &EmissionStatistics) -> Vec<EmissionCount> {
    let mut counts: Vec<_> = statistics
        .counts
        .iter()
        .map(|(&(from, to), &count)| EmissionCount { from, to, count })
        .collect();
    counts.retain(|emission| emission.count > 0.0);
    counts.sort_unstable_by_key(|emission| (emission.from, emission.to));
    counts
}

fn total_count(counts: &[EmissionCount]) -> f64 {
    counts.iter().map(|emission| emission.count).sum()
}

/// The counts to which one state's base distribution is fitted. Each field has the layout of the field of
/// [`Emissions`] that it estimates.
struct BaseCounts {
    mixtures: [Mixture; MAX_LENGTH],
    observed_unigram: Vec<f64>,
    truth_unigram: Vec<f64>,
}

impl BaseCounts {
    /// Runs one E-step for the mixtures of the base distribution. The subtracted mass of each emission is
    /// divided among the components in proportion to their posteriors under the `old` parameters.
    fn new(old: &Emissions, counts: &[EmissionCount], alphabet_len: usize, discount: f64) -> Self {
        let mut base = Self {
            mixtures: Default::default(),
            observed_unigram: vec![0.0; alphabet_len + 1],
            truth_unigram: vec![0.0; alphabet_len + 1],
        };
        if discount == 0.0 {
            return base;
        }
        let (truth_len, observed_len) = old.state.lengths();
        let mut truth_side = [0; MAX_LENGTH];
        for &EmissionCount { from, to, count } in counts {
            let subtracted = count.min(discount);
            for (slot, symbol) in truth_side.iter_mut().zip(gram::unpack(from, truth_len)) {
                *slot = symbol;
                base.truth_unigram[symbol as usize] += subtracted;
            }
            for (position, symbol) in gram::unpack(to, observed_len).enumerate() {
                let terms = old.mixture_terms(&truth_side[..truth_len], position, symbol);
                let factor = subtracted / terms.iter().sum::<f64>().max(f64::MIN_POSITIVE);
                for (sum, term) in base.mixtures[position].iter_mut().zip(terms) {
                    *sum += factor * term;
                }
                base.observed_unigram[symbol as usize] += factor * terms[UNIGRAM];
            }
        }
        base
    }
}

/// Returns a row for each truth side in `counts`.
///
/// A listed emission gets its count minus the discount. The backoff gets the subtracted mass plus the
/// truth side's `pseudo_count`. Both are then divided by the truth side's `divisor`.
fn discounted_rows(
    counts: &[EmissionCount],
    discount: f64,
    divisor: impl Fn(Gram) -> f64,
    pseudo_count: impl Fn(Gram) -> f64,
) -> HashMap<Gram, EmissionRow> {
    let row = |counts: &[EmissionCount]| {
        let from = counts[0].from;
        let divisor = divisor(from);
        let weight = |count: f64| flush_to_zero((count / divisor).min(MAX_WEIGHT));
        let subtracted: f64 = counts.iter().map(|emission| emission.count.min(discount)).sum();
        let listed = counts
            .iter()
            .map(|&EmissionCount { to, count, .. }| ListedEmission {
                to,
                weight: weight(count - discount),
                count,
            })
            .filter(|listed| listed.weight > 0.0);
        (from, EmissionRow::new(weight(subtracted + pseudo_count(from)), listed.collect()))
    };
    counts.chunk_by(|a, b| a.from == b.from).map(row).collect()
}

/// Sets the rows and the backoff of a joint model's state, so that all its emissions sum to 1.
fn set_joint_rows(new: &mut Emissions, counts: &[EmissionCount], smoothing: Smoothing) {
    let total = (total_count(counts) + smoothing.backoff_pseudo_count).max(f64::MIN_POSITIVE);
    new.backoff = flush_to_zero(smoothing.backoff_pseudo_count / total);
    let pseudo_count = |from| total * new.default_backoff(gram::unpack(from, new.state.truth));
    new.rows = discounted_rows(counts, smoothing.discount, |_| total, pseudo_count);
}

/// Sets the rows and the backoff of a conditional model's state.
///
/// A truth side's total weight is its *relative rate*: its count, divided by the count that it would have
/// if the state emitted all truth sides at the same rate. The pseudo-count pulls that ratio towards 1.
/// The state's overall rate is carried by the transitions into it.
///
/// `denominators` holds the [denominator statistics](super::denominators) of each truth side, as in
/// maximum mutual information training: how often the state could have emitted it, given the truths alone.
fn set_conditional_rows(
    new: &mut Emissions,
    counts: &[EmissionCount],
    denominators: &HashMap<Gram, f64>,
    smoothing: Smoothing,
) {
    let pseudo_count = smoothing.backoff_pseudo_count;
    let mut sorted_denominators: Vec<(Gram, f64)> =
        denominators.iter().map(|(&from, &denominator)| (from, denominator)).collect();
    sorted_denominators.sort_unstable_by_key(|&(from, _)| from);
    let total_denominator: f64 = sorted_denominators.iter().map(|&(_, value)| value).sum();
    let mean_rate = total_count(counts) / total_denominator.max(f64::MIN_POSITIVE);
    let count_at_mean_rate =
        |from| mean_rate * denominators.get(&from).unwrap_or(&0.0) + pseudo_count;
    // A truth side that never occurred gets the rate 1, or 0 without smoothing.
    new.backoff = f64::from(pseudo_count > 0.0);
    new.rows = discounted_rows(counts, smoothing.discount, count_at_mean_rate, |_| pseudo_count);
    if pseudo_count > 0.0 {
        // A truth side that occurs in the corpus, but that this state never emitted, gets a rate below 1.
        for &(from, _) in &sorted_denominators {
            new.rows.entry(from).or_insert_with(|| {
                EmissionRow::new(flush_to_zero(pseudo_count / count_at_mean_rate(from)), Vec::new())
            });
        }
    }
}

/// Damps the conditional update: each truth side's total weight becomes `old^(1 - step) new^step`.
///
/// A state whose self-transition has probability `self_loop` applies its weights `1 / (1 - self_loop)`
/// times in an average run. A full step would overshoot by that factor, and could make the state absorb
/// nearly all the probability mass. The step size is therefore `1 - self_loop`, but at least [`MIN_STEP_SIZE`].
fn damp_update(new: &mut Emissions, old: &Emissions, self_loop: f64) {
    let step_size = (1.0 - self_loop).max(MIN_STEP_SIZE);
    for (from, row) in &mut new.rows {
        let old_total = old.rows.get(from).map_or(old.backoff, |row| row.total_weight);
        if old_total > 0.0 && row.total_weight > 0.0 {
            let factor = (old_total / row.total_weight).powf(1.0 - step_size);
            let listed = row.listed.iter().map(|&listed| ListedEmission {
                weight: flush_to_zero(listed.weight * factor),
                ..listed
            });
            *row = EmissionRow::new(flush_to_zero(row.backoff * factor), listed.collect());
        }
    }
}

/// Returns the next emissions of every state of `old`, over an alphabet of `alphabet_len` symbols.
pub(super) fn reestimate_emissions(
    old: &Hmm,
    alphabet_len: usize,
    objective: Objective,
    statistics: &Statistics,
    smoothing: Smoothing,
) -> Vec<Emissions> {
    let counts: Vec<_> = statistics.emissions.iter().map(sorted_counts).collect();
    let base_counts: Vec<BaseCounts> = (old.states.iter().zip(&counts))
        .map(|(old, counts)| BaseCounts::new(old, counts, alphabet_len, smoothing.discount))
        .collect();

    // The prior of each state's unigram distribution is the one pooled over all states, whose own prior
    // is uniform. Each has one extra outcome, for all symbols outside the alphabet.
    let outcomes = alphabet_len + 1;
    let unigram_pseudo_count = smoothing.symbol_pseudo_count * outcomes as f64;
    let uniform = vec![(outcomes as f64).recip(); outcomes];
    let pool = |unigram: fn(&BaseCounts) -> &[f64]| {
        let sums: Vec<f64> = (0..outcomes)
            .map(|symbol| base_counts.iter().map(|base| unigram(base)[symbol]).sum())
            .collect();
        posterior_mean(&sums, unigram_pseudo_count, &uniform)
    };
    let pooled_observed = pool(|base| &base.observed_unigram);
    let pooled_truth = pool(|base| &base.truth_unigram);

    let reestimate = |index: usize| {
        let state = old.states[index].state;
        let base = &base_counts[index];
        // The initial mixtures are the prior of the new ones.
        let mut mixtures = initial_mixtures(state);
        for (mixture, counts) in mixtures.iter_mut().zip(&base.mixtures).take(state.observed) {
            let posterior = posterior_mean(
                counts,
                MIXTURE_PSEUDO_COUNT_FACTOR * smoothing.symbol_pseudo_count,
                mixture,
            );
            mixture.copy_from_slice(&posterior);
        }
        let mut new = Emissions {
            state,
            rows: HashMap::default(),
            backoff: 0.0,
            truth_unigram: Vec::new(),
            mixtures,
            observed_unigram: posterior_mean(
                &base.observed_unigram,
                unigram_pseudo_count,
                &pooled_observed,
            ),
        };
        match objective {
            Objective::Joint => {
                new.truth_unigram =
                    posterior_mean(&base.truth_unigram, unigram_pseudo_count, &pooled_truth);
                set_joint_rows(&mut new, &counts[index], smoothing);
            }
            Objective::Conditional => {
                let denominators = &statistics.emissions[index].denominators;
                set_conditional_rows(&mut new, &counts[index], denominators, smoothing);
                let outgoing = statistics.transition_counts.row(index);
                let counted_self_loop = outgoing[index] / outgoing.sum().max(f64::MIN_POSITIVE);
                // The larger of the old and the re-estimated self-transition gives the smaller step.
                let self_loop = counted_self_loop.max(old.transitions[[index, index]]);
                damp_update(&mut new, &old.states[index], self_loop);
            }
        }
        new
    };
    (0..old.states.len()).map(reestimate).collect()
}

//! Validation of model parameters. Each check returns a message that says which parameter is wrong.

use edit_core::{Alphabet, Text};
use ndarray::Array2;

use crate::emissions::Emissions;
use crate::gram;
use crate::hmm::MIN_WEIGHT;
use crate::mixture::UNIGRAM;
use crate::objective::Objective;
use crate::topology::{Topology, check_end_is_reachable, describe_source};

/// The amount by which the sum of a distribution may differ from 1.
const SUM_TOLERANCE: f64 = 1e-6;

/// Checks that `weight` is 0, or between [`MIN_WEIGHT`] and `max`. `name` names it in the message.
fn check_weight(weight: f64, max: f64, name: impl FnOnce() -> String) -> Result<(), String> {
    if weight == 0.0 || (MIN_WEIGHT..=max).contains(&weight) {
        return Ok(());
    }
    Err(format!("{} is {weight:e}, but must be 0 or from {MIN_WEIGHT:e} to {max:e}", name()))
}

fn check_sum_is_one(sum: f64, name: impl FnOnce() -> String) -> Result<(), String> {
    if (sum - 1.0).abs() <= SUM_TOLERANCE {
        Ok(())
    } else {
        Err(format!("{} add up to {sum}, not to 1", name()))
    }
}

fn check_distribution<'a>(
    probabilities: impl IntoIterator<Item = &'a f64>,
    name: impl Fn() -> String,
) -> Result<(), String> {
    let mut sum = 0.0;
    for &probability in probabilities {
        check_weight(probability, 1.0, || format!("one of {}", name()))?;
        sum += probability;
    }
    check_sum_is_one(sum, name)
}

fn check_transitions(topology: &Topology, transitions: &Array2<f64>) -> Result<(), String> {
    let state_count = topology.states.len();
    let size = state_count + 1;
    let (rows, columns) = transitions.dim();
    if (rows, columns) != (size, size) {
        return Err(format!(
            "the transitions are {rows} by {columns}, but {state_count} states need {size} by {size}, \
             with the start and the end"
        ));
    }
    for (from, row) in transitions.rows().into_iter().enumerate() {
        check_distribution(row, || {
            format!("the transitions from {}", describe_source(from, state_count))
        })?;
    }
    let is_used = |from: usize, to: usize| transitions[[from, to]] > 0.0;
    if let Some((from, to)) = topology.forbidden.iter().find(|&&(from, to)| is_used(from, to)) {
        return Err(format!(
            "the topology forbids the transition at [{from}, {to}], so it must be 0"
        ));
    }
    check_end_is_reachable(state_count, is_used)
}

/// Checks a state's unigram distributions and mixtures. The messages use the field names of the model's JSON.
fn check_base_distribution(
    emissions: &Emissions,
    alphabet_len: usize,
    joint: bool,
    state: &str,
) -> Result<(), String> {
    let outcomes = alphabet_len + 1;
    let truth_outcomes = if joint { outcomes } else { 0 };
    if emissions.observed_unigram.len() != outcomes
        || emissions.truth_unigram.len() != truth_outcomes
    {
        return Err(format!(
            "{state} needs {outcomes} probabilities in `random` and {truth_outcomes} in `commonness`"
        ));
    }
    check_distribution(&emissions.observed_unigram, || {
        format!("the `random` probabilities of {state}")
    })?;
    if joint {
        check_distribution(&emissions.truth_unigram, || {
            format!("the `commonness` probabilities of {state}")
        })?;
    }
    let (truth_len, observed_len) = emissions.state.lengths();
    for mixture in &emissions.mixtures[..observed_len] {
        let components = mixture[..truth_len].iter().chain([&mixture[UNIGRAM]]);
        check_distribution(components, || format!("the `sources` probabilities of {state}"))?;
    }
    Ok(())
}

fn check_emissions<S: Text + ?Sized>(
    alphabet: &Alphabet<S>,
    joint: bool,
    state_index: usize,
    emissions: &Emissions,
) -> Result<(), String> {
    let state = format!("state {state_index} (from 0)");
    check_base_distribution(emissions, alphabet.len(), joint, &state)?;
    // A conditional model's weights are relative rates, which may exceed 1.
    let max_weight = if joint { 1.0 + SUM_TOLERANCE } else { MIN_WEIGHT.recip() };
    check_weight(emissions.backoff, max_weight, || format!("the backoff of {state}"))?;

    let (truth_len, observed_len) = emissions.state.lengths();
    let text = |side, len| alphabet.describe(&gram::unpack(side, len).collect::<Vec<_>>());
    // The default backoffs of all truth sides sum to `backoff`, and each row replaces one of them.
    let mut total = emissions.backoff;
    for (from, row) in emissions.sorted_rows() {
        let name = || format!("the backoff of {} in {state}", text(from, truth_len));
        check_weight(row.backoff, max_weight, name)?;
        for (index, listed) in row.listed.iter().enumerate() {
            let name = || {
                format!("{} → {} in {state}", text(from, truth_len), text(listed.to, observed_len))
            };
            check_weight(listed.weight, max_weight, || format!("the weight of {}", name()))?;
            if !(0.0..f64::INFINITY).contains(&listed.count) {
                return Err(format!(
                    "the count of {} is {}, but must be finite and not negative",
                    name(),
                    listed.count
                ));
            }
            if index > 0 && row.listed[index - 1].to == listed.to {
                return Err(format!("{} is listed twice", name()));
            }
        }
        total += row.total_weight - emissions.default_backoff(gram::unpack(from, truth_len));
    }
    // A total of 0 is allowed, because a state that unsmoothed training never used has no emissions.
    if joint && total != 0.0 {
        check_sum_is_one(total, || format!("the emissions of {state}"))?;
    }
    Ok(())
}

/// Checks that the parameters form a model, and returns a message about the first fault if they do not.
pub(crate) fn validate<S: Text + ?Sized>(
    alphabet: &Alphabet<S>,
    topology: &Topology,
    objective: Objective,
    states: &[Emissions],
    transitions: &Array2<f64>,
) -> Result<(), String> {
    check_transitions(topology, transitions)?;
    for (index, emissions) in states.iter().enumerate() {
        check_emissions(alphabet, objective == Objective::Joint, index, emissions)?;
    }
    Ok(())
}

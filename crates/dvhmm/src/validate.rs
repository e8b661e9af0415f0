//! Whether some numbers are a model.

use edit_core::{Alphabet, Text};
use ndarray::Array2;

use crate::emissions::{Emissions, RANDOM};
use crate::machine::NEGLIGIBLE;
use crate::topology::{dead_end, name};
use crate::{Objective, Topology, gram};

/// How far probabilities may be from adding up to 1.
const TOLERANCE: f64 = 1e-6;

fn check_weight(weight: f64, most: f64, what: impl FnOnce() -> String) -> Result<(), String> {
    if weight == 0.0 || (NEGLIGIBLE..=most).contains(&weight) {
        return Ok(());
    }
    Err(format!("{} is {weight:e}, not 0 or from {NEGLIGIBLE:e} to {most:e}", what()))
}

fn check_sum(sum: f64, what: impl FnOnce() -> String) -> Result<(), String> {
    if (sum - 1.0).abs() <= TOLERANCE {
        Ok(())
    } else {
        Err(format!("{} add up to {sum}, not to 1", what()))
    }
}

fn check_distribution<'a>(
    chances: impl IntoIterator<Item = &'a f64>,
    what: impl Fn() -> String,
) -> Result<(), String> {
    let mut sum = 0.0;
    for &chance in chances {
        check_weight(chance, 1.0, || format!("one of {}", what()))?;
        sum += chance;
    }
    check_sum(sum, what)
}

fn check_transitions(topology: &Topology, transitions: &Array2<f64>) -> Result<(), String> {
    let (states, (rows, columns)) = (topology.states.len(), transitions.dim());
    if (rows, columns) != (states + 1, states + 1) {
        return Err(format!(
            "the transitions are {rows} by {columns}, but {states} states need {0} by {0}, \
             with the start and the end",
            states + 1
        ));
    }
    for (from, row) in transitions.rows().into_iter().enumerate() {
        check_distribution(row, || format!("the transitions from {}", name(from, states)))?;
    }
    if let Some(&(from, to)) =
        topology.forbidden.iter().find(|&&(from, to)| transitions[[from, to]] > 0.0)
    {
        return Err(format!("the topology forbids the transition at [{from}, {to}]"));
    }
    match dead_end(states, |from, to| transitions[[from, to]] > 0.0) {
        Some(from) => Err(format!("no transitions lead from {} to the end", name(from, states))),
        None => Ok(()),
    }
}

fn check_emissions<S: Text + ?Sized>(
    alphabet: &Alphabet<S>,
    joint: bool,
    number: usize,
    emissions: &Emissions,
) -> Result<(), String> {
    let (state, (i, j)) = (format!("state {number} (from 0)"), emissions.state.lengths());
    let (classes, most) =
        (alphabet.len() + 1, if joint { 1.0 + TOLERANCE } else { NEGLIGIBLE.recip() });
    if (emissions.random.len(), emissions.commonness.len())
        != (classes, if joint { classes } else { 0 })
    {
        return Err(format!(
            "the lists of {state} need a number for each symbol, and one for any other"
        ));
    }
    check_distribution(&emissions.random, || format!("the random symbols of {state}"))?;
    if joint {
        check_distribution(&emissions.commonness, || format!("the truth symbols of {state}"))?;
    }
    for sources in &emissions.sources[..j] {
        check_distribution(sources[..i].iter().chain([&sources[RANDOM]]), || {
            format!("the sources of {state}")
        })?;
    }
    check_weight(emissions.backoff, most, || format!("the backoff of {state}"))?;

    let (mut total, text) = (emissions.backoff, |gram, len| {
        alphabet.describe(&gram::unpack(gram, len).collect::<Vec<_>>())
    });
    for (from, row) in emissions.sorted_rows() {
        check_weight(row.backoff, most, || format!("the backoff of {} in {state}", text(from, i)))?;
        for (at, listed) in row.listed.iter().enumerate() {
            let what = || format!("{} → {} in {state}", text(from, i), text(listed.to, j));
            check_weight(listed.weight, most, || format!("the weight of {}", what()))?;
            if !(0.0..f64::INFINITY).contains(&listed.count) {
                return Err(format!("the count of {} is {}", what(), listed.count));
            } else if at > 0 && row.listed[at - 1].to == listed.to {
                return Err(format!("{} is listed twice", what()));
            }
        }
        total += row.mass - emissions.default_backoff(gram::unpack(from, i));
    }
    // A state that training never used has no emissions.
    if joint && total != 0.0 {
        check_sum(total, || format!("the emissions of {state}"))
    } else {
        Ok(())
    }
}

pub(crate) fn validate<S: Text + ?Sized>(
    alphabet: &Alphabet<S>,
    topology: &Topology,
    objective: Objective,
    states: &[Emissions],
    transitions: &Array2<f64>,
) -> Result<(), String> {
    check_transitions(topology, transitions)?;
    let joint = objective == Objective::Joint;
    states
        .iter()
        .enumerate()
        .try_for_each(|(number, state)| check_emissions(alphabet, joint, number, state))
}

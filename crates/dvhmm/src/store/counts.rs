//! Serialisation of [`Counts`], so that shards of a corpus can be counted on different machines.

use edit_core::{Symbol, Text};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use transducer_em::Error;
use transducer_em::engine::store::{self, VERSION};
use transducer_em::engine::too_many_symbols;

use super::convert::{invalid, matrix_from_rows, matrix_to_rows, pack_side};
use crate::gram;
use crate::limits::MAX_SYMBOLS;
use crate::objective::Objective;
use crate::topology::{State, Topology};
use crate::train::counts::Counts;
use crate::train::statistics::EmissionStatistics;

/// A sorted list of `(truth side, observed side, value)`. A denominator has an empty observed side.
type StoredSums = Vec<(Vec<Symbol>, Vec<Symbol>, f64)>;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Counts")]
struct StoredCounts<T> {
    version: u32,
    unit: String,
    symbols: Vec<T>,
    objective: Objective,
    states: Vec<State>,
    /// The matrix of transition counts, and then that of their [denominators](crate::train).
    transitions: [Vec<Vec<f64>>; 2],
    /// For each state, its emission counts and then their denominators.
    emissions: Vec<[StoredSums; 2]>,
    log_likelihood: f64,
    weight: f64,
}

fn store_emissions(state: &State, statistics: &EmissionStatistics) -> [StoredSums; 2] {
    let truth_side = |from| gram::unpack(from, state.truth).collect();
    let observed_side = |to| gram::unpack(to, state.observed).collect();
    let counts = (statistics.counts.iter())
        .map(|(&(from, to), &count)| (truth_side(from), observed_side(to), count));
    let denominators = (statistics.denominators.iter())
        .map(|(&from, &denominator)| (truth_side(from), Vec::new(), denominator));
    [counts.collect(), denominators.collect()].map(|mut sums: StoredSums| {
        sums.sort_unstable_by(|a, b| (&a.0, &a.1).cmp(&(&b.0, &b.1)));
        sums
    })
}

impl<S: Text<Owned: Serialize> + ?Sized> Serialize for Counts<S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let statistics = &self.statistics;
        let stored = StoredCounts {
            version: VERSION,
            unit: store::unit_name(&self.alphabet).into(),
            symbols: store::symbols_of(&self.alphabet),
            objective: self.objective,
            states: self.states.clone(),
            transitions: [&statistics.transition_counts, &statistics.transition_denominators]
                .map(matrix_to_rows),
            emissions: (self.states.iter().zip(&statistics.emissions))
                .map(|(state, emissions)| store_emissions(state, emissions))
                .collect(),
            log_likelihood: statistics.log_likelihood,
            weight: statistics.weight,
        };
        stored.serialize(serializer)
    }
}

impl<'de, S: Text<Owned: Deserialize<'de>> + ?Sized> Deserialize<'de> for Counts<S> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        restore_counts(StoredCounts::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

/// Validates stored counts, and converts them to their in-memory form.
fn restore_counts<S: Text + ?Sized>(stored: StoredCounts<S::Owned>) -> Result<Counts<S>, Error> {
    store::check_version(stored.version)?;
    too_many_symbols(stored.symbols.len(), MAX_SYMBOLS)?;
    let alphabet = store::alphabet_of(store::unit_named::<S>(&stored.unit)?, &stored.symbols)?;
    let states = Topology::new(stored.states)?.states;
    let transition_values = stored.transitions.iter().flatten().flatten();
    let emission_values = stored.emissions.iter().flatten().flatten().map(|(_, _, value)| value);
    let mut values = transition_values.chain(emission_values).chain([&stored.weight]);
    if let Some(value) = values.find(|value| !(0.0..f64::INFINITY).contains(*value)) {
        return invalid(format!(
            "one of the counts is {value}, but must be finite and not negative"
        ));
    }
    if stored.emissions.len() != states.len() {
        return invalid(format!(
            "there are {} states, but emission counts for {}",
            states.len(),
            stored.emissions.len()
        ));
    }

    let mut restored = Counts::new(alphabet, &states, stored.objective);
    let statistics = &mut restored.statistics;
    let [transition_counts, transition_denominators] = &stored.transitions;
    statistics.transition_counts = matrix_from_rows(transition_counts, states.len())?;
    statistics.transition_denominators = matrix_from_rows(transition_denominators, states.len())?;
    statistics.log_likelihood = stored.log_likelihood;
    statistics.weight = stored.weight;
    let lookup = |&symbol: &Symbol| ((symbol as usize) < stored.symbols.len()).then_some(symbol);
    for (index, [counts, denominators]) in stored.emissions.iter().enumerate() {
        let emissions = &mut statistics.emissions[index];
        let (truth_len, observed_len) = states[index].lengths();
        let pack = |side: &[Symbol], len| pack_side(side, len, index, lookup);
        for (from, to, count) in counts {
            let sides = (pack(from, truth_len)?, pack(to, observed_len)?);
            *emissions.counts.entry(sides).or_default() += count;
        }
        for (from, _, denominator) in denominators {
            *emissions.denominators.entry(pack(from, truth_len)?).or_default() += denominator;
        }
    }
    Ok(restored)
}

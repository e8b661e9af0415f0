//! The result of an expectation step, as a value.

use std::fmt;

use edit_core::{Alphabet, AsText, Symbol, Text};
use foldhash::HashMap;
use ndarray::Array2;
use transducer_em::engine::{check_unit, too_many_symbols};

use crate::gram::{self, Gram};
use crate::{Error, MAX_SYMBOLS, Objective, State};

/// What one state did.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct StateTally {
    /// By truth side and observed side.
    pub emitted: HashMap<(Gram, Gram), f64>,
    /// By truth side: how often it would have been emitted at a weight of 1. Conditional models only.
    pub exposed: HashMap<Gram, f64>,
}

/// Sums over pairs, on interned symbols.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tally {
    pub states: Vec<StateTally>,
    /// As the machine's transitions.
    pub taken: Array2<f64>,
    /// How often each would have been taken at a weight of 1. Conditional models only.
    pub exposed: Array2<f64>,
    pub log_likelihood: f64,
    pub weight: f64,
}

impl Tally {
    pub fn new(states: usize) -> Self {
        let [taken, exposed] = [(); 2].map(|()| Array2::zeros((states + 1, states + 1)));
        Self {
            states: vec![StateTally::default(); states],
            taken,
            exposed,
            log_likelihood: 0.0,
            weight: 0.0,
        }
    }

    /// Adds `other`, whose grams are `renumbered(gram, length)`. Each sum takes one term from it, so
    /// the order of its tables does not matter.
    pub fn add(
        &mut self,
        other: &Self,
        shapes: &[State],
        renumbered: impl Fn(Gram, usize) -> Gram,
    ) {
        for ((own, other), shape) in self.states.iter_mut().zip(&other.states).zip(shapes) {
            for (&(from, to), count) in &other.emitted {
                *own.emitted
                    .entry((renumbered(from, shape.truth), renumbered(to, shape.observed)))
                    .or_default() += count;
            }
            for (&from, count) in &other.exposed {
                *own.exposed.entry(renumbered(from, shape.truth)).or_default() += count;
            }
        }
        self.taken += &other.taken;
        self.exposed += &other.exposed;
        self.log_likelihood += other.log_likelihood;
        self.weight += other.weight;
    }
}

/// How often each transition and emission is expected to have been used in some pairs.
///
/// Counts add, so the shards of a corpus can be counted on different machines. With the `serde`
/// feature they can be serialised. One pass by hand:
///
/// ```
/// use dvhmm::{Corpus, DEFAULT_SMOOTHING, Dvhmm};
///
/// let model = Dvhmm::train([("corn", "com"), ("old", "old")])?;
/// let (mut counts, _) = model.expected_counts(&Corpus::from_pairs([("barn", "bam")])?)?;
/// let (more, _) = model.expected_counts(&Corpus::from_pairs([("fern", "fem")])?)?;
/// counts.add(&more)?;
/// let better = model.reestimated(&counts, DEFAULT_SMOOTHING)?;
/// # Ok::<(), dvhmm::Error>(())
/// ```
pub struct Counts<S: Text + ?Sized = str> {
    pub(crate) alphabet: Alphabet<S>,
    pub(crate) states: Vec<State>,
    pub(crate) objective: Objective,
    pub(crate) tally: Tally,
}

impl<S: Text + ?Sized> Counts<S> {
    pub(crate) fn new(alphabet: Alphabet<S>, states: &[State], objective: Objective) -> Self {
        Self { alphabet, states: states.to_vec(), objective, tally: Tally::new(states.len()) }
    }

    /// The total weight of the pairs counted.
    pub fn weight(&self) -> f64 {
        self.tally.weight
    }

    /// The weighted sum of `ln p` over those pairs, by the objective of the model that counted them.
    pub fn log_likelihood(&self) -> f64 {
        self.tally.log_likelihood
    }

    /// The expected count of `from` being observed as `to`, by any state.
    pub fn get(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> f64 {
        let [from, to] = self.alphabet.encode([from.as_text(), to.as_text()]);
        let fitting = self
            .states
            .iter()
            .zip(&self.tally.states)
            .filter(|(s, _)| s.lengths() == (from.len(), to.len()));
        let counts = fitting
            .filter_map(|(_, tally)| tally.emitted.get(&(gram::pack(&from), gram::pack(&to))));
        counts.fold(0.0, |sum, count| sum + count)
    }

    /// Adds `other`, which the same model must have counted. Its alphabet may differ. On an error
    /// nothing changes.
    pub fn add(&mut self, other: &Self) -> Result<(), Error> {
        check_unit(self.alphabet.unit(), other.alphabet.unit())?;
        if (&self.states, self.objective) != (&other.states, other.objective) {
            return Err(Error::InvalidModel(
                "the counts are for other states, or for another objective".into(),
            ));
        }
        let mut alphabet = self.alphabet.clone();
        let numbers: Vec<Symbol> =
            other.alphabet.iter().map(|symbol| alphabet.insert(symbol)).collect();
        too_many_symbols(alphabet.len(), MAX_SYMBOLS)?;
        self.alphabet = alphabet;
        let renumbered =
            |old, len| gram::unpack(old, len).map(|s| numbers[s as usize]).fold(0, gram::push);
        self.tally.add(&other.tally, &self.states, renumbered);
        Ok(())
    }
}

impl<S: Text + ?Sized> Clone for Counts<S> {
    fn clone(&self) -> Self {
        Self {
            alphabet: self.alphabet.clone(),
            states: self.states.clone(),
            tally: self.tally.clone(),
            ..*self
        }
    }
}

impl<S: Text + ?Sized> PartialEq for Counts<S> {
    fn eq(&self, other: &Self) -> bool {
        (&self.alphabet, &self.states, self.objective, &self.tally)
            == (&other.alphabet, &other.states, other.objective, &other.tally)
    }
}

impl<S: Text + ?Sized> fmt::Debug for Counts<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Counts")
            .field("weight", &self.weight())
            .field("log_likelihood", &self.log_likelihood())
            .finish_non_exhaustive()
    }
}

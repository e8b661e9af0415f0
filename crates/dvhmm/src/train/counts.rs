//! The public result of an E-step: its statistics, with the alphabet and the states that they refer to.

use std::fmt;

use edit_core::{Alphabet, AsText, Symbol, Text};
use transducer_em::Error;
use transducer_em::engine::{check_unit, too_many_symbols};

use super::statistics::Statistics;
use crate::gram;
use crate::limits::MAX_SYMBOLS;
use crate::objective::Objective;
use crate::topology::State;

/// The expected number of times that each transition and emission is used in a set of pairs.
///
/// Counts can be added, so the shards of a corpus can be counted on different machines. With the `serde`
/// feature they can be serialised. This is one pass of training over two shards:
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
    pub(crate) statistics: Statistics,
}

impl<S: Text + ?Sized> Counts<S> {
    /// Returns the counts of no pairs.
    pub(crate) fn new(alphabet: Alphabet<S>, states: &[State], objective: Objective) -> Self {
        let statistics = Statistics::new(states.len());
        Self { alphabet, states: states.to_vec(), objective, statistics }
    }

    /// Returns the total weight of the pairs that were counted.
    pub fn weight(&self) -> f64 {
        self.statistics.weight
    }

    /// Returns the weighted log-likelihood of the pairs under the model that counted them. It is joint
    /// or conditional according to that model's [`Objective`].
    pub fn log_likelihood(&self) -> f64 {
        self.statistics.log_likelihood
    }

    /// Returns the expected number of times that `from` is observed as `to`, summed over the states.
    pub fn get(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> f64 {
        let [from, to] = self.alphabet.encode([from.as_text(), to.as_text()]);
        let sides = (gram::pack(&from), gram::pack(&to));
        self.states
            .iter()
            .zip(&self.statistics.emissions)
            .filter(|(state, _)| state.lengths() == (from.len(), to.len()))
            .filter_map(|(_, emissions)| emissions.counts.get(&sides))
            .fold(0.0, |sum, count| sum + count)
    }

    /// Adds `other`, which the same model must have counted. The two alphabets may differ.
    ///
    /// # Errors
    ///
    /// After an error, `self` is unchanged.
    ///
    /// - [`Error::UnitMismatch`] if the two split text into different units.
    /// - [`Error::InvalidModel`] if they have different states or objectives.
    /// - [`Error::TooManySymbols`] if together they have more than [`MAX_SYMBOLS`] symbols.
    pub fn add(&mut self, other: &Self) -> Result<(), Error> {
        check_unit(self.alphabet.unit(), other.alphabet.unit())?;
        if (&self.states, self.objective) != (&other.states, other.objective) {
            return Err(Error::InvalidModel(
                "the counts are for other states, or for another objective: \
                 count every shard with the same model"
                    .into(),
            ));
        }
        let mut alphabet = self.alphabet.clone();
        let new_symbols: Vec<Symbol> =
            other.alphabet.iter().map(|symbol| alphabet.insert(symbol)).collect();
        too_many_symbols(alphabet.len(), MAX_SYMBOLS)?;
        self.alphabet = alphabet;
        let renumber = |side, len| {
            gram::unpack(side, len).map(|old| new_symbols[old as usize]).fold(0, gram::push)
        };
        self.statistics.add(&other.statistics, &self.states, renumber);
        Ok(())
    }
}

impl<S: Text + ?Sized> Clone for Counts<S> {
    fn clone(&self) -> Self {
        Self {
            alphabet: self.alphabet.clone(),
            states: self.states.clone(),
            objective: self.objective,
            statistics: self.statistics.clone(),
        }
    }
}

impl<S: Text + ?Sized> PartialEq for Counts<S> {
    fn eq(&self, other: &Self) -> bool {
        (&self.alphabet, &self.states, self.objective, &self.statistics)
            == (&other.alphabet, &other.states, other.objective, &other.statistics)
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

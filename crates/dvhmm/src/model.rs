//! The model as users see it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use edit_core::engine::Kernel;
use edit_core::{Alphabet, AsText, Dictionary, Metric, Text, Unit};
use ndarray::Array2;
use transducer_em::engine::too_many_symbols;

use crate::emissions::{Emissions, Listed, Row};
use crate::gram::{self, Gram};
use crate::machine::Machine;
use crate::score::Score;
use crate::validate::validate;
use crate::{Corpus, Error, MAX_SYMBOLS, Pair, Scorer, Topology, Trainer};

/// What training makes likeliest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Objective {
    /// `p(observed | truth)`. An emission's weight says how prone its truth side is to it. Nothing
    /// is gained by memorising common letters, so long states are used for errors alone.
    #[default]
    Conditional,
    /// `p(truth, observed)`, by Baum and Welch's algorithm, as in the paper.
    Joint,
}

/// A dual variable-length hidden Markov model.
///
/// As a [`Metric`], its distance is that of [`channel`](Self::channel): `-ln p(observed | truth)`.
///
/// Under smoothing no pair is impossible. An error that training never met is priced by its kind,
/// such as a swap or a doubling, and a symbol that it never met is read as itself.
pub struct Dvhmm<S: Text + ?Sized = str> {
    pub(crate) channel: Scorer<S>,
    pub(crate) topology: Topology,
    pub(crate) objective: Objective,
}

/// Making a model.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Learns from `(truth, observed)` pairs, with the default states and options.
    pub fn train(pairs: impl IntoIterator<Item: Pair<Text = S>>) -> Result<Self, Error> {
        Ok(Self::trainer().train(&Corpus::from_pairs(pairs)?)?.0)
    }

    /// Training with options and a report.
    pub fn trainer<'a>() -> Trainer<'a, S> {
        Trainer::new()
    }

    /// A joint model with the given probabilities, and no others.
    ///
    /// `transitions` is at `[from, to]`, with one more row than there are states, for the start, and
    /// one more column, for the end. `emissions` has `(state, from, to, probability)`. Each row of
    /// transitions, and each state's emissions, add up to 1.
    pub fn from_parts<A: AsText<Text = S>, B: AsText<Text = S>>(
        topology: &Topology,
        unit: Unit,
        transitions: Array2<f64>,
        emissions: impl IntoIterator<Item = (usize, A, B, f64)>,
    ) -> Result<Self, Error> {
        let mut alphabet = Alphabet::new(unit);
        let mut rows: Vec<BTreeMap<Gram, Vec<Listed>>> =
            vec![BTreeMap::new(); topology.states.len()];
        for (number, (state, from, to, weight)) in emissions.into_iter().enumerate() {
            let (from, to) = (alphabet.intern(from), alphabet.intern(to));
            if topology.states.get(state).is_none_or(|s| s.lengths() != (from.len(), to.len())) {
                let (i, j) = (from.len(), to.len());
                return Err(Error::InvalidModel(format!(
                    "emission {number} (from 0) has the lengths ({i}, {j}), which are not those of state {state}"
                )));
            }
            rows[state].entry(gram::pack(&from)).or_default().push(Listed {
                to: gram::pack(&to),
                weight,
                count: 0.0,
            });
        }
        let state = |(&state, rows): (_, BTreeMap<Gram, Vec<Listed>>)| {
            let rows =
                rows.into_iter().map(|(from, listed)| (from, Row::new(0.0, listed))).collect();
            Emissions {
                rows,
                backoff: 0.0,
                ..Emissions::untrained(state, alphabet.len(), Objective::Joint)
            }
        };
        let states = topology.states.iter().zip(rows).map(state).collect();
        Self::new(alphabet, topology.clone(), Objective::Joint, states, transitions)
    }

    pub(crate) fn new(
        alphabet: Alphabet<S>,
        topology: Topology,
        objective: Objective,
        states: Vec<Emissions>,
        transitions: Array2<f64>,
    ) -> Result<Self, Error> {
        too_many_symbols(alphabet.len(), MAX_SYMBOLS)?;
        validate(&alphabet, &topology, objective, &states, &transitions)
            .map_err(Error::InvalidModel)?;
        let machine = Arc::new(Machine::new(states, transitions));
        if !machine.is_finite() {
            return Err(Error::InvalidModel("its insertions can go on for ever".into()));
        }
        let score = Score { machine, given_truth: true, best: false };
        Ok(Self { channel: Scorer { alphabet, score }, topology, objective })
    }
}

/// Scoring. See [`Metric`] for distances, alignments and dictionaries.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// `p(observed | truth)`, summed over paths: the default score.
    pub fn channel(&self) -> Scorer<S> {
        self.channel.clone()
    }

    /// `p(truth, observed)`, summed over paths, if the model has the [`Objective::Joint`].
    pub fn joint(&self) -> Option<Scorer<S>> {
        let mut scorer = self.channel();
        scorer.score.given_truth = false;
        (self.objective == Objective::Joint).then_some(scorer)
    }

    /// The paper's similarity: the best path, with each emission divided by all those that its state
    /// has for the same truth side.
    ///
    /// That forgets how prone a truth is to each kind of error: all symbols are deleted equally
    /// often, and a merge seen once is as likely as `rn → m`. It corrects less well than
    /// [`channel`](Self::channel).
    pub fn takasu(&self) -> Scorer<S> {
        let score = Score {
            machine: Arc::new(self.machine().conditional()),
            given_truth: false,
            best: true,
        };
        Scorer { alphabet: self.alphabet().clone(), score }
    }

    /// [`Scorer::dictionary_with_frequencies`], under the default score.
    ///
    /// ```
    /// use dvhmm::Dvhmm;
    ///
    /// let model = Dvhmm::train([("the", "tho"), ("then", "then")])?;
    /// let dictionary = model.dictionary_with_frequencies([("tho", 1.0), ("the", 5000.0)])?;
    /// assert_eq!(dictionary.nearest("tho").unwrap().index, 1);
    /// # Ok::<(), dvhmm::Error>(())
    /// ```
    pub fn dictionary_with_frequencies<A: AsText<Text = S>>(
        &self,
        entries: impl IntoIterator<Item = (A, f64)>,
    ) -> Result<Dictionary<S>, Error> {
        self.channel.dictionary_with_frequencies(entries)
    }
}

/// Reading a model.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// The symbols of both sides.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.channel.alphabet
    }

    /// Its states.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// What it was trained for.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The transitions, laid out as for [`from_parts`](Self::from_parts).
    pub fn transitions(&self) -> &Array2<f64> {
        &self.machine().transitions
    }

    /// The weight with which `state` emits `from` and `to`, or 0 if it has other lengths. In a joint
    /// model this is a probability. In a conditional one it is `p(to | from, state)`, times how many
    /// times as prone `from` is to this state as truth sides are on average.
    pub fn emission(
        &self,
        state: usize,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
    ) -> f64 {
        let [from, to] = self.alphabet().encode([from.as_text(), to.as_text()]);
        let fits = |emissions: &&Emissions| emissions.state.lengths() == (from.len(), to.len());
        self.machine().states.get(state).filter(fits).map_or(0.0, |state| state.weight(&from, &to))
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.channel.score.machine
    }
}

impl<S: Text + ?Sized> Metric<S> for Dvhmm<S> {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        self.channel.symbols()
    }

    fn kernel(&self) -> &dyn Kernel {
        self.channel.kernel()
    }
}

impl<S: Text + ?Sized> Clone for Dvhmm<S> {
    fn clone(&self) -> Self {
        Self { channel: self.channel(), topology: self.topology.clone(), objective: self.objective }
    }
}

impl<S: Text + ?Sized> PartialEq for Dvhmm<S> {
    fn eq(&self, other: &Self) -> bool {
        (self.alphabet(), &self.topology, self.objective, self.machine())
            == (other.alphabet(), &other.topology, other.objective, other.machine())
    }
}

impl<S: Text + ?Sized> fmt::Debug for Dvhmm<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dvhmm")
            .field("states", &self.topology.states.iter().map(|s| s.lengths()).collect::<Vec<_>>())
            .field("objective", &self.objective)
            .field("alphabet", self.alphabet())
            .finish_non_exhaustive()
    }
}

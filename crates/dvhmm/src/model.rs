//! The public model type: its construction, its scores and its parameters.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use edit_core::engine::Kernel;
use edit_core::{Alphabet, AsText, Dictionary, Metric, Text, Unit};
use ndarray::Array2;
use transducer_em::Error;
use transducer_em::engine::too_many_symbols;

use crate::emissions::{EmissionRow, Emissions, ListedEmission};
use crate::gram::{self, Gram};
use crate::hmm::Hmm;
use crate::limits::MAX_SYMBOLS;
use crate::objective::Objective;
use crate::score::Score;
use crate::scorer::Scorer;
use crate::topology::Topology;
use crate::validate::validate;

/// A dual variable-length hidden Markov model. [`Dvhmm::train`] learns one from pairs.
///
/// As a [`Metric`], its distance is that of [`channel`](Self::channel): `-ln p(observed | truth)`.
///
/// With smoothing and the default states, no pair is impossible. An error that did not occur in training
/// gets a probability from its kind, such as a swap or a doubling. A symbol that did not occur is most
/// likely to be read as itself.
pub struct Dvhmm<S: Text + ?Sized = str> {
    /// The default scorer, which also holds the alphabet and the parameters.
    pub(crate) channel: Scorer<S>,
    pub(crate) topology: Topology,
    pub(crate) objective: Objective,
}

/// Building a model from given parameters.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Builds a joint model from explicit probabilities. Every emission that is not given has probability 0.
    ///
    /// `transitions` is indexed `[from, to]`. It has a row and a column for each state, then a last row for
    /// the start and a last column for the end. Each item of `emissions` is `(state, truth side, observed
    /// side, probability)`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::TooManySymbols`] if the emissions have more than [`MAX_SYMBOLS`] distinct symbols,
    /// and [`Error::InvalidModel`] in these cases:
    ///
    /// - An emission is given twice, names a state that does not exist, or does not have its state's lengths.
    /// - `transitions` has the wrong shape, or uses a transition that `topology` forbids.
    /// - A probability is neither 0 nor between 1e-60 and 1.
    /// - A row of `transitions` does not sum to 1, or a state has emissions that do not sum to 1.
    /// - The end cannot be reached from some state, or a run of insertions practically never ends.
    pub fn from_parts<A: AsText<Text = S>, B: AsText<Text = S>>(
        topology: &Topology,
        unit: Unit,
        transitions: Array2<f64>,
        emissions: impl IntoIterator<Item = (usize, A, B, f64)>,
    ) -> Result<Self, Error> {
        /// The listed emissions of one state, by truth side.
        type Table = BTreeMap<Gram, Vec<ListedEmission>>;

        let mut alphabet = Alphabet::new(unit);
        let mut tables = vec![Table::new(); topology.states.len()];
        for (index, (state, from, to, weight)) in emissions.into_iter().enumerate() {
            let from = alphabet.intern(from);
            let to = alphabet.intern(to);
            let lengths = (from.len(), to.len());
            if topology.states.get(state).is_none_or(|state| state.lengths() != lengths) {
                return Err(Error::InvalidModel(format!(
                    "emission {index} (from 0) has the lengths {lengths:?}, \
                     but the topology has no state {state} with those lengths"
                )));
            }
            let listed = ListedEmission { to: gram::pack(&to), weight, count: 0.0 };
            tables[state].entry(gram::pack(&from)).or_default().push(listed);
        }
        let without_backoff = |(&state, table): (_, Table)| Emissions {
            rows: (table.into_iter())
                .map(|(from, listed)| (from, EmissionRow::new(0.0, listed)))
                .collect(),
            backoff: 0.0,
            ..Emissions::untrained(state, alphabet.len(), Objective::Joint)
        };
        let states = topology.states.iter().zip(tables).map(without_backoff).collect();
        Self::new(alphabet, topology.clone(), Objective::Joint, states, transitions)
    }

    /// Validates the parameters and builds the model. Every other constructor ends here.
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
        let hmm = Arc::new(Hmm::new(states, transitions));
        if !hmm.insertions_converge() {
            return Err(Error::InvalidModel(
                "a run of insertions never ends: lower the transitions between insertion states"
                    .into(),
            ));
        }
        let score = Score { hmm, conditional: true, viterbi: false };
        Ok(Self { channel: Scorer { alphabet, score }, topology, objective })
    }
}

/// Scoring. See [`Metric`] for distances, alignments and dictionaries.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Returns the default score, the noisy-channel probability `p(observed | truth)`, summed over paths.
    pub fn channel(&self) -> Scorer<S> {
        self.channel.clone()
    }

    /// Returns the score `p(truth, observed)`, summed over paths. Returns `None` unless the model's
    /// objective is [`Objective::Joint`].
    pub fn joint(&self) -> Option<Scorer<S>> {
        let mut scorer = self.channel();
        scorer.score.conditional = false;
        (self.objective == Objective::Joint).then_some(scorer)
    }

    /// Returns the paper's similarity: the weight of the best path, after each state's emissions have been
    /// normalised to sum to 1 for each truth side.
    ///
    /// That normalisation discards how often each truth side has each kind of error. All symbols become
    /// equally likely to be deleted, and a merge that was seen once becomes as likely as `rn → m`. So this
    /// score corrects text less well than [`channel`](Self::channel).
    pub fn takasu(&self) -> Scorer<S> {
        let hmm = Arc::new(self.hmm().normalized_per_truth_side());
        let score = Score { hmm, conditional: false, viterbi: true };
        Scorer { alphabet: self.alphabet().clone(), score }
    }

    /// Calls [`Scorer::dictionary_with_frequencies`] with the default score.
    ///
    /// ```
    /// use dvhmm::Dvhmm;
    ///
    /// let model = Dvhmm::train([("the", "tho"), ("then", "then")])?;
    /// let dictionary = model.dictionary_with_frequencies([("tho", 1.0), ("the", 5000.0)])?;
    /// assert_eq!(dictionary.nearest("tho").unwrap().index, 1);
    /// # Ok::<(), dvhmm::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a frequency is not a number from 0 to 1e100, or if there are entries and all their
    /// frequencies are 0.
    pub fn dictionary_with_frequencies<A: AsText<Text = S>>(
        &self,
        entries: impl IntoIterator<Item = (A, f64)>,
    ) -> Result<Dictionary<S>, Error> {
        self.channel.dictionary_with_frequencies(entries)
    }
}

/// The parameters.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Returns the alphabet, which the truth and the observed text share.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.channel.alphabet
    }

    /// Returns the states and the allowed transitions.
    pub fn topology(&self) -> &Topology {
        &self.topology
    }

    /// Returns the likelihood that the model was trained to maximise.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// Returns the transition probabilities, in the layout that [`from_parts`](Self::from_parts) takes.
    pub fn transitions(&self) -> &Array2<f64> {
        &self.hmm().transitions
    }

    /// Returns the weight with which `state` emits the truth side `from` and the observed side `to`.
    /// Returns 0 if there is no such state, or if it has other lengths.
    ///
    /// In a joint model the weight is a probability. In a conditional model it is `p(to | from, state)`
    /// times a relative rate, which is 2 if this state emits `from` twice as readily as an average truth side.
    pub fn emission(
        &self,
        state: usize,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
    ) -> f64 {
        let [from, to] = self.alphabet().encode([from.as_text(), to.as_text()]);
        match self.hmm().states.get(state) {
            Some(emissions) if emissions.state.lengths() == (from.len(), to.len()) => {
                emissions.weight(&from, &to)
            }
            _ => 0.0,
        }
    }

    pub(crate) fn hmm(&self) -> &Hmm {
        &self.channel.score.hmm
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
        (self.alphabet(), &self.topology, self.objective, self.hmm())
            == (other.alphabet(), &other.topology, other.objective, other.hmm())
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

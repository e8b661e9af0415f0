//! The public transducer type: its constructors, its parameters and the scoring of pairs.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use edit_core::engine::Kernel;
use edit_core::{Alphabet, AsText, CostTable, Metric, Symbol, Text, Unit};
use ndarray::Array2;

use crate::corpus::Corpus;
use crate::counts::Counts;
use crate::error::{Error, check_amount};
use crate::expect::{Implementation, expected_counts};
use crate::forward::{ForwardKernel, PreparedTable};
use crate::kind::{self, Kind};
use crate::maximize::{maximize, smooth};
use crate::reference;
use crate::report::Skipped;
use crate::table::{EPSILON, OperationTable};

/// A model of `p(observed | truth)` (Oncina and Sebban, 2006): the one to use for correction,
/// search and classification.
pub type Conditional<S = str> = Transducer<kind::Conditional, S>;

/// A model of `p(truth, observed)` (Ristad and Yianilos, 1998), which also learns how common each
/// truth symbol is.
pub type Joint<S = str> = Transducer<kind::Joint, S>;

/// A memoryless stochastic transducer: a probability for each insertion, deletion and substitution,
/// and one for stopping. Use it as [`Conditional`] or [`Joint`].
///
/// As a [`Metric`], it gives the *stochastic edit distance* `-ln p`, where `p` is summed over all
/// alignments of the pair. The computation does not underflow at any length. [`Metric::align`]
/// gives the most probable (Viterbi) alignment, whose cost is the
/// [`best_path_distance`](Self::best_path_distance).
///
/// The truths and the observed texts may use different symbols, such as Latin and Cyrillic letters.
///
/// # Unseen symbols
///
/// All symbols outside the alphabet share one set of probabilities, as if they were one more
/// symbol. There is also a separate probability that such a symbol is observed as itself. In a
/// smoothed model an unseen symbol therefore never makes a pair impossible, and is most probably
/// observed as itself. The probabilities sum to 1 when all unseen symbols are counted as one
/// outcome.
pub struct Transducer<K: Kind, S: Text + ?Sized = str> {
    alphabet: Alphabet<S>,
    forward: ForwardKernel,
    kind: PhantomData<fn() -> K>,
}

/// One edit operation of a [`Transducer`].
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Operation<'a, S: ?Sized = str> {
    /// The truth symbol, or `None` for an insertion.
    pub from: Option<&'a S>,
    /// The observed symbol, or `None` for a deletion.
    pub to: Option<&'a S>,
    /// `c(to | from)` in a conditional model, and `c(from, to)` in a joint one.
    pub probability: f64,
}

impl<S: ?Sized> Clone for Operation<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Operation<'_, S> {}

/// Constructors.
impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// Returns the default initial model of EM. A truth symbol is copied with probability 1/2,
    /// deleted with probability 1/4, and otherwise replaced by a uniformly chosen other symbol.
    ///
    /// # Errors
    ///
    /// Returns [`Error::TooManySymbols`] if `alphabet` has more than
    /// [`MAX_SYMBOLS`](crate::MAX_SYMBOLS) symbols.
    pub fn untrained(alphabet: &Alphabet<S>) -> Result<Self, Error> {
        let mut counts = OperationTable::zeros(alphabet.len())?;
        smooth(&mut counts, 1.0, K::IS_JOINT);
        Self::new(alphabet.clone(), maximize(counts, K::IS_JOINT))
    }

    /// Runs the maximisation step: estimates a model from `counts`. See
    /// [`Trainer::smoothing`](crate::Trainer::smoothing) for the meaning of `smoothing`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidOption`] if `smoothing` is not from 0 to 1e100,
    /// [`Error::EmptyCorpus`] if no pair was counted, and [`Error::InvalidModel`] if the counts are
    /// too extreme to normalise in `f64`.
    pub fn from_counts(counts: &Counts<S>, smoothing: f64) -> Result<Self, Error> {
        check_amount("smoothing", smoothing)?;
        if counts.weight() == 0.0 {
            return Err(Error::EmptyCorpus);
        }
        let mut table = counts.table.clone();
        smooth(&mut table, smoothing, K::IS_JOINT);
        Self::new(counts.alphabet.clone(), maximize(table, K::IS_JOINT))
    }

    /// Creates a model from a stop probability and `(from, to, probability)` operations. An empty
    /// `from` is an insertion, and an empty `to` a deletion. Operations that are not listed have
    /// probability 0.
    ///
    /// In a joint model, `stop` and all the operations must sum to 1. In a conditional model,
    /// `stop` and the insertions must sum to 1, and the operations on each truth symbol must sum to
    /// `stop`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if those sums are wrong, `stop` is 0, a probability is not
    /// from 0 to 1, or an operation is repeated, has two empty sides or has several symbols on one
    /// side. Returns [`Error::TooManySymbols`] for more than [`MAX_SYMBOLS`](crate::MAX_SYMBOLS)
    /// distinct symbols.
    pub fn from_operations<A: AsText<Text = S>, B: AsText<Text = S>>(
        unit: Unit,
        stop: f64,
        operations: impl IntoIterator<Item = (A, B, f64)>,
    ) -> Result<Self, Error> {
        let mut alphabet = Alphabet::new(unit);
        let mut cells = Vec::new();
        for (number, (from, to, probability)) in operations.into_iter().enumerate() {
            let index = |side: Vec<Symbol>| match side[..] {
                [] => Ok(EPSILON),
                [symbol] => Ok(symbol as usize + 1),
                _ => Err(invalid_operation(number, "has several symbols on one side")),
            };
            cells.push(([index(alphabet.intern(from))?, index(alphabet.intern(to))?], probability));
        }
        let table = table_from_cells(alphabet.len(), stop, cells)?;
        Self::new(alphabet, table)
    }

    /// Returns this model if all its probabilities are positive, and otherwise interpolates it with
    /// a small weight of the untrained model. EM that starts from the result skips no pair as
    /// impossible.
    pub(crate) fn without_zero_probabilities(self) -> Result<Self, Error> {
        const UNTRAINED_WEIGHT: f64 = 1e-6;
        let mut table = self.table().clone();
        if table.unseen_match > 0.0 && table.cells.iter().all(|&p| p > 0.0) {
            return Ok(self);
        }
        let untrained = Self::untrained(&self.alphabet)?;
        let mix = |own: &mut f64, other: &f64| *own += UNTRAINED_WEIGHT * (other - *own);
        table.cells.zip_mut_with(&untrained.table().cells, mix);
        mix(&mut table.unseen_match, &untrained.table().unseen_match);
        if !K::IS_JOINT {
            let stop = table.stop();
            for row in 1..=table.unseen_index() {
                let sum = table.row_sum(row);
                table.map_row(row, |p| p / sum * stop);
            }
        }
        Self::new(self.alphabet, table)
    }

    pub(crate) fn new(alphabet: Alphabet<S>, table: OperationTable) -> Result<Self, Error> {
        table.validate(&alphabet, K::IS_JOINT)?;
        Ok(Self {
            alphabet,
            forward: ForwardKernel(Arc::new(PreparedTable::new(table))),
            kind: PhantomData,
        })
    }
}

pub(crate) fn invalid_operation(number: usize, problem: &str) -> Error {
    Error::InvalidModel(format!("operation {number} (from 0) {problem}"))
}

/// Builds the table for an alphabet of `symbols` symbols from the stop probability and a list of
/// `([row, column], probability)`. All other cells are 0.
pub(crate) fn table_from_cells(
    symbols: usize,
    stop: f64,
    cells: Vec<([usize; 2], f64)>,
) -> Result<OperationTable, Error> {
    let mut table = OperationTable::zeros(symbols)?;
    table.cells[[EPSILON, EPSILON]] = stop;
    let mut listed = HashSet::new();
    for (number, (cell, probability)) in cells.into_iter().enumerate() {
        if cell == [EPSILON, EPSILON] {
            return Err(invalid_operation(number, "has no symbol on either side"));
        } else if !listed.insert(cell) {
            return Err(invalid_operation(number, "repeats an earlier one"));
        }
        table.cells[cell] = probability;
    }
    Ok(table)
}

/// Parameters.
impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// Returns the alphabet, which holds the symbols of both the truths and the observed texts.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    /// Returns the probability of stopping, `γ` in the papers.
    pub fn stop(&self) -> f64 {
        self.table().stop()
    }

    /// Returns the probability of the operation `from → to`. An empty `from` selects an insertion,
    /// and an empty `to` a deletion. Returns 0 if either side has several symbols.
    pub fn operation(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> f64 {
        self.table().operation(&self.alphabet, from.as_text(), to.as_text())
    }

    /// Iterates over the operations on symbols of the alphabet that have a positive probability.
    pub fn operations(&self) -> impl Iterator<Item = Operation<'_, S>> {
        let unseen = self.table().unseen_index();
        let symbol = |index: usize| self.alphabet.symbol(index.checked_sub(1)? as Symbol);
        self.table().cells.indexed_iter().filter_map(move |((from, to), &probability)| {
            let listed = probability > 0.0 && (1..unseen).contains(&from.max(to));
            listed.then(|| Operation { from: symbol(from), to: symbol(to), probability })
        })
    }

    /// Returns a cost table in which each operation costs `-ln p`, and the end cost is `-ln` of the
    /// stop probability. Its distance is the [`best_path_distance`](Self::best_path_distance), and
    /// its dictionaries are faster to search than the model's.
    pub fn cost_table(&self) -> CostTable<S> {
        self.forward.0.cost_table(self.alphabet.clone())
    }

    pub(crate) fn table(&self) -> &OperationTable {
        &self.forward.0.table
    }
}

/// Scoring. See [`Metric`] for distances, alignments and dictionaries.
impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// Returns the probability of the pair, summed over all alignments. It can underflow to 0 for
    /// texts of a few hundred symbols; use [`Metric::distance`] for those.
    pub fn probability(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> f64 {
        self.distance(truth, observed).map_or(0.0, |cost| (-cost).exp())
    }

    /// Returns the Viterbi edit distance: `-ln` of the probability of the most probable alignment.
    /// Returns `None` if the pair has probability 0.
    pub fn best_path_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        self.forward.0.viterbi().distance(&truth, &observed, f64::INFINITY)
    }

    /// Returns the table of the forward algorithm. The cell `[i, j]` holds `ln α` for the first `i`
    /// truth symbols and the first `j` observed symbols. The last cell plus `ln` of
    /// [`stop`](Self::stop) is `ln p`.
    pub fn forward(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Array2<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        reference::forward(self.table(), &truth, &observed)
    }

    /// Returns the table of the backward algorithm. The cell `[i, j]` holds `ln β` for the suffixes
    /// that follow the first `i` truth symbols and the first `j` observed symbols. The first cell
    /// plus `ln` of [`stop`](Self::stop) is `ln p`.
    pub fn backward(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Array2<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        reference::backward(self.table(), &truth, &observed)
    }

    /// Returns this metric with its two arguments exchanged, so that a dictionary ranks its entries
    /// by `p(entry | query)`.
    ///
    /// That is the decision rule of Oncina and Sebban. It favours short entries; the model's own
    /// ranking, by `p(query | entry)`, usually classifies much better.
    pub fn swapped(&self) -> impl Metric<S> + Clone + fmt::Debug + use<K, S> {
        let forward = ForwardKernel(Arc::new(PreparedTable::new(self.table().transposed())));
        Self { alphabet: self.alphabet.clone(), forward, kind: PhantomData }
    }

    /// Runs the expectation step: returns the expected operation counts of `corpus` under this
    /// model, and the pairs that were skipped.
    ///
    /// It runs in parallel. Its working memory does not depend on the number of pairs, and for a
    /// long pair grows about linearly with the length.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnitMismatch`] if the model and the corpus have different symbol units, and
    /// [`Error::TooManySymbols`] if the corpus has more than [`MAX_SYMBOLS`](crate::MAX_SYMBOLS)
    /// distinct symbols.
    pub fn expected_counts(&self, corpus: &Corpus<S>) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        expected_counts((&self.alphabet, self.table()), corpus, Implementation::Fast)
    }

    /// Computes [`expected_counts`](Self::expected_counts) from full [`forward`](Self::forward) and
    /// [`backward`](Self::backward) tables. It is slow, and serves as the oracle in tests.
    ///
    /// # Errors
    ///
    /// Fails as `expected_counts` does.
    #[doc(hidden)]
    pub fn reference_counts(&self, corpus: &Corpus<S>) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        expected_counts((&self.alphabet, self.table()), corpus, Implementation::Reference)
    }
}

impl<K: Kind, S: Text + ?Sized> Metric<S> for Transducer<K, S> {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        Cow::Borrowed(&self.alphabet)
    }

    fn kernel(&self) -> &dyn Kernel {
        &self.forward
    }
}

impl<K: Kind, S: Text + ?Sized> Clone for Transducer<K, S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), forward: self.forward.clone(), kind: PhantomData }
    }
}

impl<K: Kind, S: Text + ?Sized> PartialEq for Transducer<K, S> {
    fn eq(&self, other: &Self) -> bool {
        self.alphabet == other.alphabet && self.table() == other.table()
    }
}

impl<K: Kind, S: Text + ?Sized> fmt::Debug for Transducer<K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transducer")
            .field("kind", &K::NAME)
            .field("alphabet", &self.alphabet)
            .finish_non_exhaustive()
    }
}

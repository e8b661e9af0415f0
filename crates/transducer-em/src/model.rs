//! The transducer as users see it.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use edit_core::engine::Kernel;
use edit_core::{Alphabet, AsText, CostTable, Metric, Symbol, Text, Unit};
use ndarray::Array2;

use crate::error::check_amount;
use crate::expect::{Method, expected_counts};
use crate::forward::{Channel, Forward};
use crate::kind::{self, Kind};
use crate::maximize::{maximize, smooth};
use crate::table::{NONE, Table};
use crate::{Corpus, Counts, Error, Pair, Skipped, Trainer, reference};

/// A model of `p(observed | truth)` (Oncina and Sebban, 2006): the one to use for correction,
/// search and classification.
pub type Conditional<S = str> = Transducer<kind::Conditional, S>;

/// A model of `p(truth, observed)` (Ristad and Yianilos, 1998), which also learns how common each
/// truth symbol is.
pub type Joint<S = str> = Transducer<kind::Joint, S>;

/// A memoryless stochastic transducer: a probability for each insertion, deletion and
/// substitution, and one for stopping. Use it as [`Conditional`] or [`Joint`].
///
/// As a [`Metric`], its distance is the *stochastic* one: `-ln p`, summed over every alignment.
/// It holds at any length without underflow. [`Metric::align`] gives the single likeliest
/// alignment, whose cost is the [`best_path_distance`](Self::best_path_distance).
///
/// The two sides may use different symbols, such as Latin and Cyrillic letters.
///
/// # Unseen symbols
///
/// Symbols outside the alphabet form one class, with a row and a column of its own, and a separate
/// probability for being read as themselves. Under smoothing they therefore never make a pair
/// impossible, and each is its own likeliest reading. Probabilities add up to 1 when the class is
/// counted as one outcome.
pub struct Transducer<K: Kind, S: Text + ?Sized = str> {
    alphabet: Alphabet<S>,
    forward: Forward,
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

/// Making a model.
impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// Learns from `(truth, observed)` pairs, with the default options.
    pub fn train(pairs: impl IntoIterator<Item: Pair<Text = S>>) -> Result<Self, Error> {
        Ok(Self::trainer().train(&Corpus::from_pairs(pairs)?)?.0)
    }

    /// Training with options and a report.
    pub fn trainer<'a>() -> Trainer<'a, K, S> {
        Trainer::new()
    }

    /// The model that training begins with: a symbol is kept half of the time, deleted a quarter,
    /// and otherwise read as any other.
    pub fn untrained(alphabet: &Alphabet<S>) -> Result<Self, Error> {
        let mut counts = Table::zeros(alphabet.len())?;
        smooth(&mut counts, 1.0, K::IS_JOINT);
        Self::new(alphabet.clone(), maximize(counts, K::IS_JOINT))
    }

    /// The maximisation step: the model that fits `counts`, with this [`Trainer::smoothing`].
    pub fn from_counts(counts: &Counts<S>, smoothing: f64) -> Result<Self, Error> {
        check_amount("smoothing", smoothing)?;
        if counts.weight() == 0.0 {
            return Err(Error::EmptyCorpus);
        }
        let mut table = counts.table.clone();
        smooth(&mut table, smoothing, K::IS_JOINT);
        Self::new(counts.alphabet.clone(), maximize(table, K::IS_JOINT))
    }

    /// A model with the given `(from, to, probability)` operations. An empty side makes an
    /// insertion or a deletion, and what is not listed is impossible.
    ///
    /// In a joint model, everything adds up to 1. In a conditional one, the insertions and `stop`
    /// add up to 1, and the operations on each truth symbol to `stop`.
    pub fn from_operations<A: AsText<Text = S>, B: AsText<Text = S>>(
        unit: Unit,
        stop: f64,
        operations: impl IntoIterator<Item = (A, B, f64)>,
    ) -> Result<Self, Error> {
        let mut alphabet = Alphabet::new(unit);
        let mut cells = Vec::new();
        for (number, (from, to, probability)) in operations.into_iter().enumerate() {
            let index = |side: Vec<Symbol>| match side[..] {
                [] => Ok(NONE),
                [symbol] => Ok(symbol as usize + 1),
                _ => Err(invalid_operation(number, "has several symbols on one side")),
            };
            cells.push(([index(alphabet.intern(from))?, index(alphabet.intern(to))?], probability));
        }
        let table = table_of(alphabet.len(), stop, cells)?;
        Self::new(alphabet, table)
    }

    /// This model, with a little of the untrained one if it finds some operation impossible.
    pub(crate) fn with_all_possible(self) -> Result<Self, Error> {
        const SHARE: f64 = 1e-6;
        let mut table = self.table().clone();
        if table.other_match > 0.0 && table.cells.iter().all(|&p| p > 0.0) {
            return Ok(self);
        }
        let untrained = Self::untrained(&self.alphabet)?;
        let mix = |own: &mut f64, other: &f64| *own += SHARE * (other - *own);
        table.cells.zip_mut_with(&untrained.table().cells, mix);
        mix(&mut table.other_match, &untrained.table().other_match);
        for row in (1..=table.other()).filter(|_| !K::IS_JOINT) {
            let (stop, sum) = (table.stop(), table.row_sum(row));
            table.map_row(row, |p| p / sum * stop);
        }
        Self::new(self.alphabet, table)
    }

    pub(crate) fn new(alphabet: Alphabet<S>, table: Table) -> Result<Self, Error> {
        table.validate(&alphabet, K::IS_JOINT)?;
        Ok(Self { alphabet, forward: Forward(Arc::new(Channel::new(table))), kind: PhantomData })
    }
}

pub(crate) fn invalid_operation(number: usize, problem: &str) -> Error {
    Error::InvalidModel(format!("operation {number} (from 0) {problem}"))
}

/// A table that holds `stop` and each listed cell.
pub(crate) fn table_of(
    symbols: usize,
    stop: f64,
    cells: Vec<([usize; 2], f64)>,
) -> Result<Table, Error> {
    let mut table = Table::zeros(symbols)?;
    table.cells[[NONE, NONE]] = stop;
    let mut listed = HashSet::new();
    for (number, (cell, probability)) in cells.into_iter().enumerate() {
        if cell == [NONE, NONE] {
            return Err(invalid_operation(number, "has no symbol on either side"));
        } else if !listed.insert(cell) {
            return Err(invalid_operation(number, "repeats an earlier one"));
        }
        table.cells[cell] = probability;
    }
    Ok(table)
}

/// Reading a model.
impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// The symbols of both sides.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }

    /// The probability of stopping, `γ` in the papers.
    pub fn stop(&self) -> f64 {
        self.table().stop()
    }

    /// The probability of the operation that reads `from` as `to`. An empty side makes it an
    /// insertion or a deletion; a side with several symbols gives 0.
    pub fn operation(&self, from: impl AsText<Text = S>, to: impl AsText<Text = S>) -> f64 {
        self.table().operation(&self.alphabet, from.as_text(), to.as_text())
    }

    /// Every possible operation on the symbols of the alphabet.
    pub fn operations(&self) -> impl Iterator<Item = Operation<'_, S>> {
        let other = self.table().other();
        let symbol = |index: usize| self.alphabet.symbol(index.checked_sub(1)? as Symbol);
        self.table().cells.indexed_iter().filter_map(move |((from, to), &probability)| {
            let listed = probability > 0.0 && (1..other).contains(&from.max(to));
            listed.then(|| Operation { from: symbol(from), to: symbol(to), probability })
        })
    }

    /// Each operation at the cost `-ln p`, with stopping as the end cost. Its distance is the
    /// [`best_path_distance`](Self::best_path_distance), and its dictionaries are quicker to search.
    pub fn cost_table(&self) -> CostTable<S> {
        self.forward.0.cost_table(self.alphabet.clone())
    }

    pub(crate) fn table(&self) -> &Table {
        &self.forward.0.table
    }
}

/// Scoring. See [`Metric`] for distances, alignments and dictionaries.
impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// The probability of the pair. Past some hundred symbols it is too small for an `f64`; use
    /// [`Metric::distance`] there.
    pub fn probability(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> f64 {
        self.distance(truth, observed).map_or(0.0, |cost| (-cost).exp())
    }

    /// `-ln p` of the likeliest alignment alone, or `None` for an impossible pair.
    pub fn best_path_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        self.forward.0.viterbi().distance(&truth, &observed, f64::INFINITY)
    }

    /// The forward table: at `[i, j]`, `ln α` of the first `i` truth and `j` observed symbols. The
    /// last cell plus `ln` of [`stop`](Self::stop) is `ln p`.
    pub fn forward(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Array2<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        reference::forward(self.table(), &truth, &observed)
    }

    /// The backward table: at `[i, j]`, `ln β` of what follows the first `i` truth and `j` observed
    /// symbols. The first cell plus `ln` of [`stop`](Self::stop) is `ln p`.
    pub fn backward(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Array2<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        reference::backward(self.table(), &truth, &observed)
    }

    /// This model with its arguments exchanged, so that a dictionary ranks by `p(entry | query)`.
    ///
    /// That is the decision rule printed by Oncina and Sebban. It favours short entries, and the
    /// model's own order, `p(query | entry)`, usually classifies much better.
    pub fn swapped(&self) -> impl Metric<S> + Clone + fmt::Debug + use<K, S> {
        let forward = Forward(Arc::new(Channel::new(self.table().transposed())));
        Self { alphabet: self.alphabet.clone(), forward, kind: PhantomData }
    }

    /// The expectation step: the counts of `corpus` under this model, and the pairs left out.
    ///
    /// It runs in parallel. Its working memory does not depend on the number of pairs, and for a
    /// long pair grows with the length, not with its square.
    pub fn expected_counts(&self, corpus: &Corpus<S>) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        expected_counts((&self.alphabet, self.table()), corpus, Method::Fast)
    }

    /// [`expected_counts`](Self::expected_counts) from whole [`forward`](Self::forward) and
    /// [`backward`](Self::backward) tables: slow, and plain enough to check the fast path against.
    #[doc(hidden)]
    pub fn reference_counts(&self, corpus: &Corpus<S>) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        expected_counts((&self.alphabet, self.table()), corpus, Method::Reference)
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

//! The emission weights of one state.
//!
//! An emission has a *truth side* `from` and an *observed side* `to`. Its weight interpolates a sparse table
//! with a smooth distribution, as an n-gram language model does:
//!
//! ```text
//! weight(from, to) = listed(from, to) + backoff(from) × base(to | from)
//! ```
//!
//! The table *lists* the emissions that were frequent in training. The *base distribution* generates each
//! symbol of `to` independently from a [`Mixture`]: it copies one of the symbols of `from`, or draws from a
//! unigram distribution. The mixture weights depend only on the position, so they can express "swapped",
//! "doubled" or "one of the two is lost" for letters that never had that error in training.

use std::ops::Range;

use edit_core::Symbol;
use foldhash::HashMap;

use crate::gram::{self, Gram, WILDCARD};
use crate::limits::MAX_LENGTH;
use crate::mixture::{Mixture, UNIGRAM, initial_mixtures};
use crate::objective::Objective;
use crate::topology::State;

/// One entry of the sparse table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ListedEmission {
    /// The observed side.
    pub to: Gram,
    /// The weight that is added to the base distribution's share.
    pub weight: f64,
    /// The expected count in training. It is reported to users, and does not affect scores.
    pub count: f64,
}

/// One row of the sparse table: the emissions of one truth side.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EmissionRow {
    /// The weight of the base distribution.
    pub backoff: f64,
    /// The listed emissions, sorted by observed side.
    pub listed: Vec<ListedEmission>,
    /// The sum of `backoff` and the listed weights, which is the sum over all observed sides.
    pub total_weight: f64,
    /// A one-word Bloom filter of the listed observed sides. It spares most misses the binary search.
    bloom_filter: u64,
}

/// Hashes an observed side to one bit of a Bloom filter.
#[inline(always)]
fn bloom_bit(to: Gram) -> u64 {
    1 << (to.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58)
}

impl EmissionRow {
    pub fn new(backoff: f64, mut listed: Vec<ListedEmission>) -> Self {
        listed.sort_unstable_by_key(|listed| listed.to);
        let total_weight = listed.iter().fold(backoff, |total, listed| total + listed.weight);
        let bloom_filter = listed.iter().fold(0, |filter, listed| filter | bloom_bit(listed.to));
        Self { backoff, listed, total_weight, bloom_filter }
    }

    /// Returns the listed weight of the observed side `to`, or 0 if it is not listed.
    #[inline(always)]
    pub fn listed_weight(&self, to: Gram) -> f64 {
        if self.bloom_filter & bloom_bit(to) == 0 {
            return 0.0;
        }
        let found = self.listed.binary_search_by_key(&to, |listed| listed.to);
        found.map_or(0.0, |index| self.listed[index].weight)
    }
}

/// An observed text with its n-grams packed for table look-ups.
pub(crate) struct Observed<'a> {
    pub symbols: &'a [Symbol],
    /// `grams[j]` holds the last four symbols of `symbols[..j]`. There is one for each lattice column.
    pub grams: Vec<Gram>,
}

impl<'a> Observed<'a> {
    pub fn new(symbols: &'a [Symbol]) -> Self {
        Self { symbols, grams: gram::rolling(symbols) }
    }
}

/// A state and its emission weights.
///
/// A unigram distribution is indexed by symbol, and has one last entry for any symbol outside the alphabet.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Emissions {
    pub state: State,
    /// The sparse table, by truth side.
    pub rows: HashMap<Gram, EmissionRow>,
    /// The constant factor of [`default_backoff`](Self::default_backoff).
    pub backoff: f64,
    /// The unigram distribution of truth symbols. It is empty in a conditional model, whose truth is given.
    pub truth_unigram: Vec<f64>,
    /// The base distribution's mixture for each position of the observed side.
    pub mixtures: [Mixture; MAX_LENGTH],
    /// The unigram distribution that the [`UNIGRAM`] component of each mixture draws from.
    pub observed_unigram: Vec<f64>,
}

/// Looks up `symbol` in a unigram distribution, whose last entry serves all symbols outside the alphabet.
#[inline(always)]
fn unigram_probability(unigram: &[f64], symbol: Symbol) -> f64 {
    unigram[(unigram.len() - 1).min(symbol as usize)]
}

impl Emissions {
    /// Returns emissions with an empty table, and with unigram distributions that are uniform.
    pub fn untrained(state: State, alphabet_len: usize, objective: Objective) -> Self {
        let uniform = vec![(alphabet_len as f64 + 1.0).recip(); alphabet_len + 1];
        Self {
            state,
            rows: HashMap::default(),
            backoff: 1.0,
            truth_unigram: if objective == Objective::Joint { uniform.clone() } else { Vec::new() },
            mixtures: initial_mixtures(state),
            observed_unigram: uniform,
        }
    }

    /// Returns the backoff weight of the truth side `from`, and its row if it has one.
    #[inline]
    pub fn lookup(&self, from: &[Symbol]) -> (f64, Option<&EmissionRow>) {
        match self.rows.get(&gram::pack(from)) {
            Some(row) => (row.backoff, Some(row)),
            None => (self.default_backoff(from.iter().copied()), None),
        }
    }

    /// Returns the backoff weight of a truth side that has no row. That is `self.backoff`, multiplied in a
    /// joint model by the unigram probability of each symbol that is not a wildcard.
    pub fn default_backoff(&self, from: impl Iterator<Item = Symbol>) -> f64 {
        let unigram = &self.truth_unigram;
        from.filter(|&symbol| !unigram.is_empty() && symbol != WILDCARD)
            .fold(self.backoff, |weight, symbol| weight * unigram_probability(unigram, symbol))
    }

    /// Returns the sum of the weights of `from` over all observed sides.
    #[inline]
    pub fn total_weight(&self, from: &[Symbol]) -> f64 {
        let (backoff, row) = self.lookup(from);
        row.map_or(backoff, |row| row.total_weight)
    }

    /// Returns, for each component of the mixture at the observed `position`, the probability that it is
    /// chosen and generates `symbol`. Their sum is the base probability of `symbol` at that position.
    #[inline(always)]
    pub fn mixture_terms(&self, from: &[Symbol], position: usize, symbol: Symbol) -> Mixture {
        let mixture = &self.mixtures[position];
        let mut terms = [0.0; MAX_LENGTH + 1];
        for (k, &truth) in from.iter().enumerate().take(MAX_LENGTH) {
            terms[k] = mixture[k] * f64::from(truth == symbol || truth == WILDCARD);
        }
        terms[UNIGRAM] = mixture[UNIGRAM] * unigram_probability(&self.observed_unigram, symbol);
        terms
    }

    /// Returns `base(to | from)`.
    pub fn base_probability(&self, from: &[Symbol], to: impl Iterator<Item = Symbol>) -> f64 {
        to.enumerate()
            .map(|(position, symbol)| {
                self.mixture_terms(from, position, symbol).iter().sum::<f64>()
            })
            .product()
    }

    /// Returns the weight of emitting the truth side `from` with the observed side `to`.
    pub fn weight(&self, from: &[Symbol], to: &[Symbol]) -> f64 {
        let (backoff, row) = self.lookup(from);
        backoff * self.base_probability(from, to.iter().copied())
            + row.map_or(0.0, |row| row.listed_weight(gram::pack(to)))
    }

    /// Computes [`weight`](Self::weight) for many observed sides at once. `out[k]` gets the weight for the
    /// substring of `text` that ends at `ends.start + k`.
    ///
    /// `ends.start` must be at least the state's observed length.
    #[inline(always)]
    pub fn fill_weights(
        &self,
        from: &[Symbol],
        text: &Observed,
        ends: Range<usize>,
        out: &mut [f64],
    ) {
        let (backoff, row) = self.lookup(from);
        let observed_len = self.state.observed;
        let out = &mut out[..ends.len()];
        out.fill(backoff);
        for position in (0..observed_len).filter(|_| backoff > 0.0) {
            let symbols = &text.symbols[ends.start + position - observed_len..][..out.len()];
            match *from {
                [] => self.multiply_by_base([], position, symbols, out),
                [a] => self.multiply_by_base([a], position, symbols, out),
                [a, b] => self.multiply_by_base([a, b], position, symbols, out),
                [a, b, c] => self.multiply_by_base([a, b, c], position, symbols, out),
                _ => {
                    let from = [from[0], from[1], from[2], from[3]];
                    self.multiply_by_base(from, position, symbols, out);
                }
            }
        }
        if let Some(row) = row.filter(|row| row.bloom_filter != 0) {
            let mask = gram::suffix_mask(observed_len);
            for (out, &to) in out.iter_mut().zip(&text.grams[ends]) {
                *out += row.listed_weight(to & mask);
            }
        }
    }

    /// Multiplies each `out[k]` by the base probability of `symbols[k]` at the observed `position`.
    #[inline(always)]
    fn multiply_by_base<const TRUTH_LEN: usize>(
        &self,
        from: [Symbol; TRUTH_LEN],
        position: usize,
        symbols: &[Symbol],
        out: &mut [f64],
    ) {
        let mixture = self.mixtures[position];
        let unigram = &self.observed_unigram[..];
        let wildcard_copies: f64 =
            (0..TRUTH_LEN).filter(|&k| from[k] == WILDCARD).map(|k| mixture[k]).sum();
        // Indexing by the result of a comparison avoids a branch.
        let copies: [[f64; 2]; TRUTH_LEN] = std::array::from_fn(|k| [0.0, mixture[k]]);
        for (out, &symbol) in out.iter_mut().zip(symbols) {
            let drawn = wildcard_copies + mixture[UNIGRAM] * unigram_probability(unigram, symbol);
            *out *= (0..TRUTH_LEN)
                .fold(drawn, |sum, k| sum + copies[k][usize::from(from[k] == symbol)]);
        }
    }

    /// Returns the rows sorted by truth side, so that sums over them do not depend on hash order.
    pub fn sorted_rows(&self) -> Vec<(Gram, &EmissionRow)> {
        let mut rows: Vec<_> = self.rows.iter().map(|(&from, row)| (from, row)).collect();
        rows.sort_unstable_by_key(|&(from, _)| from);
        rows
    }

    /// Returns the paper's conditional form, in which each truth side's weights are divided by their sum.
    pub fn normalized_per_truth_side(&self) -> Self {
        let normalize = |row: &EmissionRow| {
            let total = row.total_weight;
            if total > 0.0 {
                let divide = |&listed: &ListedEmission| ListedEmission {
                    weight: listed.weight / total,
                    ..listed
                };
                EmissionRow::new(row.backoff / total, row.listed.iter().map(divide).collect())
            } else {
                row.clone()
            }
        };
        Self {
            rows: self.rows.iter().map(|(&from, row)| (from, normalize(row))).collect(),
            backoff: f64::from(self.backoff > 0.0),
            truth_unigram: Vec::new(),
            observed_unigram: self.observed_unigram.clone(),
            ..*self
        }
    }

    /// Returns upper bounds for truth sides of which only the first `prefix_len` symbols are known.
    ///
    /// The result is queried with that prefix, padded with [`WILDCARD`]. For every observed side, it gives
    /// at least the weight that `self` gives to any truth side with that prefix.
    pub fn upper_envelope(&self, prefix_len: usize) -> Self {
        /// The largest backoff weight, and the largest listed weight of each observed side.
        type Maxima = (f64, HashMap<Gram, f64>);

        let truth_len = self.state.truth;
        let wildcards = gram::suffix_mask(truth_len - prefix_len);
        let mut maxima: HashMap<Gram, Maxima> = HashMap::default();
        for (&from, row) in &self.rows {
            let (max_backoff, max_weights) = maxima.entry(from | wildcards).or_insert_with(|| {
                // The maximum starts from a bound for the truth sides that have no row.
                let prefix = gram::unpack(from, truth_len).take(prefix_len);
                (self.default_backoff(prefix), HashMap::default())
            });
            *max_backoff = max_backoff.max(row.backoff);
            for listed in &row.listed {
                let max_weight = max_weights.entry(listed.to).or_default();
                *max_weight = max_weight.max(listed.weight);
            }
        }
        let to_row = |(from, (backoff, weights)): (Gram, Maxima)| {
            let listed =
                weights.into_iter().map(|(to, weight)| ListedEmission { to, weight, count: 0.0 });
            (from, EmissionRow::new(backoff, listed.collect()))
        };
        Self {
            rows: maxima.into_iter().map(to_row).collect(),
            truth_unigram: self.truth_unigram.clone(),
            observed_unigram: self.observed_unigram.clone(),
            ..*self
        }
    }
}

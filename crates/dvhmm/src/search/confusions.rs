//! Upper bounds on the probability of one observed symbol, given the set of symbols in the truth.
//!
//! A symbol that occurs in the truth may be copied, so its bound is 1. Any other symbol is an error.
//! Its bound is the probability of its likeliest confusion with a symbol that does occur in the truth,
//! or else of its being inserted or drawn at random. An emission with several wrong symbols gives each
//! an equal factor of its probability.

use std::cmp::Reverse;

use edit_core::Symbol;

use crate::gram;
use crate::hmm::Hmm;
use crate::mixture::UNIGRAM;

/// A bit set of truth symbols. The 63 most frequent have a bit each, and the others share the last.
pub(super) type SymbolSet = u64;

/// The number of buckets into which the confusions of a symbol are quantised. The last is for the
/// symbol itself.
pub(super) const BUCKETS: usize = 4;

/// A confusion opens a new bucket if it is this many times less probable than the current bucket.
const BUCKET_RATIO: f64 = 3.0;

/// Truth symbols that give one observed symbol with at most `probability`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bucket {
    pub truths: SymbolSet,
    pub probability: f64,
}

/// The upper bounds for one observed symbol.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SymbolBounds {
    /// The bound when the truth has no symbol of any bucket.
    pub default: f64,
    /// In ascending order of probability.
    pub buckets: [Bucket; BUCKETS],
}

impl SymbolBounds {
    /// Quantises `confusions`, each of which holds one truth symbol, rounding their probabilities up.
    fn new(default: f64, mut confusions: Vec<Bucket>) -> Self {
        confusions.retain(|confusion| confusion.probability > default);
        confusions.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        let mut buckets = [Bucket { truths: 0, probability: default }; BUCKETS];
        let mut current = BUCKETS - 1;
        buckets[current].probability = 1.0;
        for Bucket { truths, probability } in confusions {
            let much_less_probable = probability * BUCKET_RATIO < buckets[current].probability;
            if current == BUCKETS - 1 || (current > 0 && much_less_probable) {
                current -= 1;
                buckets[current].probability = probability;
            }
            buckets[current].truths |= truths;
        }
        Self { default, buckets }
    }
}

/// The [`SymbolBounds`] of every observed symbol, for one model and dictionary.
pub(super) struct Confusions {
    /// The bit of each symbol in a [`SymbolSet`], or 0 if no entry has that symbol.
    bits: Vec<SymbolSet>,
    /// By observed symbol. The last item is for all symbols that the model has not seen.
    bounds: Vec<SymbolBounds>,
}

impl Confusions {
    /// `truths` is the concatenation of all the entries.
    pub fn new(hmm: &Hmm, truths: &[Symbol]) -> Self {
        let mut table = Self { bits: bits_by_frequency(truths), bounds: Vec::new() };
        let symbols = hmm.states[0].observed_unigram.len();
        let mut defaults = vec![0.0_f64; symbols];
        let mut confusions = vec![Vec::new(); symbols];
        for emissions in &hmm.states {
            let (truth_len, observed_len) = emissions.state.lengths();
            let mixtures = &emissions.mixtures[..observed_len];
            let random = mixtures.iter().map(|mixture| mixture[UNIGRAM]).fold(0.0, f64::max);
            for (default, probability) in defaults.iter_mut().zip(&emissions.observed_unigram) {
                *default = default.max(random * probability);
            }
            for (&from, row) in emissions.rows.iter().filter(|(_, row)| row.total_weight > 0.0) {
                let from: Vec<Symbol> = gram::unpack(from, truth_len).collect();
                let bits = from.iter().map(|&symbol| table.bit(symbol));
                if bits.clone().any(|bit| bit == 0) {
                    continue;
                }
                // The emission needs all its truth symbols, so testing for the rarest is enough for
                // an upper bound. An insertion needs none.
                let rarest = bits.max();
                for listed in &row.listed {
                    let to = gram::unpack(listed.to, observed_len);
                    let weight =
                        listed.weight + row.backoff * emissions.base_probability(&from, to.clone());
                    let errors = to.filter(|symbol| !from.contains(symbol));
                    let probability =
                        (weight / row.total_weight).powf((errors.clone().count() as f64).recip());
                    for symbol in errors.map(|symbol| symbol as usize) {
                        match rarest {
                            Some(truths) => confusions[symbol].push(Bucket { truths, probability }),
                            None => defaults[symbol] = defaults[symbol].max(probability),
                        }
                    }
                }
            }
        }
        let bounds = defaults.into_iter().zip(confusions);
        table.bounds = bounds.map(|(default, list)| SymbolBounds::new(default, list)).collect();
        table
    }

    /// The set that holds only `symbol`. It is empty if no entry has that symbol.
    pub fn bit(&self, symbol: Symbol) -> SymbolSet {
        self.bits.get(symbol as usize).copied().unwrap_or(0)
    }

    /// The distinct symbols of the entries.
    pub fn truth_symbols(&self) -> impl Iterator<Item = Symbol> {
        (0..self.bits.len() as Symbol).filter(|&symbol| self.bit(symbol) != 0)
    }

    pub fn bounds(&self, observed: Symbol) -> SymbolBounds {
        let mut bounds = self.bounds[(self.bounds.len() - 1).min(observed as usize)];
        bounds.buckets[BUCKETS - 1].truths = self.bit(observed);
        bounds
    }
}

/// Gives the symbols of `text` their bits, from the lowest bit for the most frequent symbol.
fn bits_by_frequency(text: &[Symbol]) -> Vec<SymbolSet> {
    let mut counts = vec![0_usize; text.iter().max().map_or(0, |&last| last as usize + 1)];
    for &symbol in text {
        counts[symbol as usize] += 1;
    }
    let mut ranked: Vec<usize> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    ranked.sort_by_key(|&symbol| Reverse(counts[symbol]));
    let mut bits = vec![0; counts.len()];
    for (rank, symbol) in ranked.into_iter().enumerate() {
        bits[symbol] = 1 << rank.min(63);
    }
    bits
}

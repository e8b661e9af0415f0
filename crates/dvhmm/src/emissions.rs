//! What one state emits.
//!
//! The weight of `α → β` is what is listed for it, plus a share of a *base* distribution that knows
//! no words. There each symbol of `β` is, on its own, a copy of some symbol of `α` or a random one.
//! That is enough to say "swapped", "doubled" or "one of the two is lost" of letters never seen so.

use std::ops::Range;

use edit_core::Symbol;
use foldhash::HashMap;

use crate::MAX_LENGTH;
use crate::gram::{self, Gram, WILD};
use crate::topology::{Role, State};

/// For one observed place, the chance of copying each truth place, and last of a random symbol.
pub(crate) type Sources = [f64; MAX_LENGTH + 1];
pub(crate) const RANDOM: usize = MAX_LENGTH;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Listed {
    pub to: Gram,
    pub weight: f64,
    /// How often training met it.
    pub count: f64,
}

/// The emissions for one truth side.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    /// The weight of the base distribution.
    pub backoff: f64,
    /// In order.
    pub listed: Vec<Listed>,
    /// Of all its emissions.
    pub mass: f64,
    /// A bit for each listed side, so that most others need no search.
    filter: u64,
}

#[inline(always)]
fn filter_bit(to: Gram) -> u64 {
    1 << (to.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58)
}

impl Row {
    pub fn new(backoff: f64, mut listed: Vec<Listed>) -> Self {
        listed.sort_unstable_by_key(|listed| listed.to);
        let mass = listed.iter().fold(backoff, |mass, listed| mass + listed.weight);
        let filter = listed.iter().fold(0, |filter, listed| filter | filter_bit(listed.to));
        Self { backoff, listed, mass, filter }
    }

    #[inline(always)]
    pub fn get(&self, to: Gram) -> f64 {
        if self.filter & filter_bit(to) == 0 {
            return 0.0;
        }
        let found = self.listed.binary_search_by_key(&to, |listed| listed.to);
        found.map_or(0.0, |at| self.listed[at].weight)
    }
}

/// An observed text, ready to be emitted.
pub(crate) struct Observed<'a> {
    pub symbols: &'a [Symbol],
    pub grams: Vec<Gram>,
}

impl<'a> Observed<'a> {
    pub fn new(symbols: &'a [Symbol]) -> Self {
        Self { symbols, grams: gram::rolling(symbols) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Emissions {
    pub state: State,
    pub rows: HashMap<Gram, Row>,
    /// The backoff of a truth side that has no row is this, times the `commonness` of its symbols.
    pub backoff: f64,
    /// By symbol, and last for any unseen one. Empty, for all ones, in a conditional model.
    pub commonness: Vec<f64>,
    pub sources: [Sources; MAX_LENGTH],
    /// The distribution of a random symbol, and last of any unseen one.
    pub random: Vec<f64>,
}

#[inline(always)]
fn of_symbol(values: &[f64], symbol: Symbol) -> f64 {
    values[(values.len() - 1).min(symbol as usize)]
}

impl State {
    /// Where its observed symbols come from before training. A source at 0 stays so.
    pub(crate) fn first_sources(&self) -> [Sources; MAX_LENGTH] {
        let mut all = [[0.0; MAX_LENGTH + 1]; MAX_LENGTH];
        for (place, sources) in all.iter_mut().enumerate().take(self.observed) {
            match self.role {
                Role::Match => sources[0] = 1.0,
                Role::Substitute => sources[RANDOM] = 1.0,
                Role::Swap => (sources[1 - place], sources[RANDOM]) = (0.7, 0.3),
                Role::Any if self.lengths() == (1, 1) => (sources[0], sources[RANDOM]) = (0.7, 0.3),
                Role::Any if self.truth == 0 => sources[RANDOM] = 1.0,
                Role::Any => {
                    sources[..self.truth].fill(0.5 / self.truth as f64);
                    sources[RANDOM] = 0.5;
                }
            }
        }
        all
    }
}

impl Emissions {
    /// The backoff of `from`, and its row if it has one.
    #[inline]
    pub fn row(&self, from: &[Symbol]) -> (f64, Option<&Row>) {
        match self.rows.get(&gram::pack(from)) {
            Some(row) => (row.backoff, Some(row)),
            None => (self.default_backoff(from.iter().copied()), None),
        }
    }

    pub fn default_backoff(&self, from: impl Iterator<Item = Symbol>) -> f64 {
        let common = from.filter(|&symbol| !self.commonness.is_empty() && symbol != WILD);
        common.fold(self.backoff, |weight, symbol| weight * of_symbol(&self.commonness, symbol))
    }

    /// The weight of all the emissions of `from`.
    #[inline]
    pub fn mass(&self, from: &[Symbol]) -> f64 {
        let (backoff, row) = self.row(from);
        row.map_or(backoff, |row| row.mass)
    }

    /// The chance of `symbol` at one observed `place`, by each of its sources.
    #[inline(always)]
    pub fn by_source(&self, from: &[Symbol], place: usize, symbol: Symbol) -> Sources {
        let (sources, mut chances) = (&self.sources[place], [0.0; MAX_LENGTH + 1]);
        for (at, &truth) in from.iter().enumerate().take(MAX_LENGTH) {
            chances[at] = sources[at] * f64::from(truth == symbol || truth == WILD);
        }
        chances[RANDOM] = sources[RANDOM] * of_symbol(&self.random, symbol);
        chances
    }

    /// The base distribution's chance of `to`.
    pub fn base(&self, from: &[Symbol], to: impl Iterator<Item = Symbol>) -> f64 {
        to.enumerate()
            .map(|(place, b)| self.by_source(from, place, b).iter().sum::<f64>())
            .product()
    }

    /// The weight of one emission.
    pub fn weight(&self, from: &[Symbol], to: &[Symbol]) -> f64 {
        let (backoff, row) = self.row(from);
        backoff * self.base(from, to.iter().copied())
            + row.map_or(0.0, |row| row.get(gram::pack(to)))
    }

    /// [`weight`](Self::weight) for the stretch of `text` that ends at each of `ends`. No end may
    /// be too early for one.
    #[inline]
    pub fn weights(&self, from: &[Symbol], text: &Observed, ends: Range<usize>, out: &mut [f64]) {
        let ((backoff, row), len) = (self.row(from), self.state.observed);
        let out = &mut out[..ends.len()];
        out.fill(backoff);
        for place in (0..len).filter(|_| backoff > 0.0) {
            let symbols = &text.symbols[ends.start + place - len..][..out.len()];
            match *from {
                [] => self.scale([], place, symbols, out),
                [a] => self.scale([a], place, symbols, out),
                [a, b] => self.scale([a, b], place, symbols, out),
                [a, b, c] => self.scale([a, b, c], place, symbols, out),
                _ => self.scale([from[0], from[1], from[2], from[3]], place, symbols, out),
            }
        }
        if let Some(row) = row.filter(|row| row.filter != 0) {
            let mask = gram::mask(len);
            out.iter_mut().zip(&text.grams[ends]).for_each(|(out, &to)| *out += row.get(to & mask));
        }
    }

    #[inline(always)]
    fn scale<const I: usize>(
        &self,
        from: [Symbol; I],
        place: usize,
        symbols: &[Symbol],
        out: &mut [f64],
    ) {
        let (sources, random) = (self.sources[place], &self.random[..]);
        let wild: f64 = (0..I).filter(|&at| from[at] == WILD).map(|at| sources[at]).sum();
        let copies: [[f64; 2]; I] = std::array::from_fn(|at| [0.0, sources[at]]);
        for (out, &symbol) in out.iter_mut().zip(symbols) {
            let drawn = wild + sources[RANDOM] * of_symbol(random, symbol);
            *out *= (0..I)
                .fold(drawn, |chance, at| chance + copies[at][usize::from(from[at] == symbol)]);
        }
    }

    /// The rows in order, so that sums over them are always rounded alike.
    pub fn sorted_rows(&self) -> Vec<(Gram, &Row)> {
        let mut rows: Vec<_> = self.rows.iter().map(|(&from, row)| (from, row)).collect();
        rows.sort_unstable_by_key(|row| row.0);
        rows
    }

    /// With each truth side's emissions divided by their sum: the paper's conditional form.
    pub fn conditional(&self) -> Self {
        let divided = |row: &Row| {
            let listed = row
                .listed
                .iter()
                .map(|&listed| Listed { weight: listed.weight / row.mass, ..listed });
            if row.mass > 0.0 {
                Row::new(row.backoff / row.mass, listed.collect())
            } else {
                row.clone()
            }
        };
        let rows = self.rows.iter().map(|(&from, row)| (from, divided(row))).collect();
        Self {
            rows,
            backoff: f64::from(self.backoff > 0.0),
            commonness: Vec::new(),
            random: self.random.clone(),
            ..*self
        }
    }

    /// For a truth side of `known` symbols and then [`WILD`] ones, weights that are at least those
    /// of every side that begins so.
    pub fn envelope(&self, known: usize) -> Self {
        let unknown = self.state.truth - known;
        let mut most: HashMap<Gram, (f64, HashMap<Gram, f64>)> = HashMap::default();
        for (&from, row) in &self.rows {
            let unlisted =
                || self.default_backoff(gram::unpack(from, self.state.truth).take(known));
            let (backoff, weights) = most
                .entry(from | gram::mask(unknown))
                .or_insert_with(|| (unlisted(), HashMap::default()));
            *backoff = backoff.max(row.backoff);
            for listed in &row.listed {
                let weight = weights.entry(listed.to).or_default();
                *weight = weight.max(listed.weight);
            }
        }
        let row = |(from, (backoff, weights)): (Gram, (f64, HashMap<Gram, f64>))| {
            let listed = weights.into_iter().map(|(to, weight)| Listed { to, weight, count: 0.0 });
            (from, Row::new(backoff, listed.collect()))
        };
        let (commonness, random) = (self.commonness.clone(), self.random.clone());
        Self { rows: most.into_iter().map(row).collect(), commonness, random, ..*self }
    }
}

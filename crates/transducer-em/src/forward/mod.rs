//! The stochastic distance, fast.
//!
//! Every path deletes or aligns each truth symbol, and inserts or aligns each observed one. Divide
//! `α` by the probability of deleting and inserting them all, and the recurrence becomes
//!
//! ```text
//! A(i, j) = A(i-1, j) + ratio(a, b) A(i-1, j-1) + A(i, j-1)
//! ratio(a, b) = c(a, b) / (c(a, ε) c(ε, b))
//! ```
//!
//! That is one multiplication a cell in place of three. More importantly `A` only grows, so it
//! cannot underflow, and an overflow always reaches the last cell. A finite result is therefore
//! right; any other pair is computed again by [`long`], whose numbers have no limit.

mod lanes;
pub(crate) mod long;
mod outlook;

use std::f64::consts::LN_2;
use std::sync::{Arc, OnceLock};

use edit_core::engine::{Index, Kernel, LaneIndex, Strings, simd, within};
use edit_core::{Alphabet, CostTable, Metric, Script, Symbol, Text};
use fearless_simd::dispatch;

use self::lanes::ForwardLanes;
use crate::table::{NONE, Table};
use crate::wide::power_of_two;

/// `A(0, 0)` is `2^-START_BITS` in place of 1, which nearly doubles the room to grow.
const START_BITS: i64 = 900;
const START_COST: f64 = START_BITS as f64 * LN_2;
pub(crate) const START: f64 = power_of_two(-START_BITS);

/// If both strings are longer than this, the paths alone are too many for an `f64`.
const SURE_OVERFLOW: usize = 1024;

/// The insertion or deletion of one symbol.
#[derive(Clone, Copy, Debug)]
struct Gap {
    cost: f64,
    /// Infinite for an impossible gap, which sends the pair to [`long`].
    inverse: f64,
}

/// A table with what the kernels derive from it.
#[derive(Debug)]
pub(crate) struct Channel {
    pub table: Table,
    insertions: Vec<Gap>,
    deletions: Vec<Gap>,
    stop_cost: f64,
    likeliest: OnceLock<Vec<f64>>,
    viterbi: OnceLock<CostTable<[Symbol]>>,
}

impl Channel {
    pub fn new(table: Table) -> Self {
        let gap = |&p: &f64| Gap { cost: -p.ln(), inverse: p.abs().recip() };
        Self {
            insertions: table.cells.row(NONE).iter().map(gap).collect(),
            deletions: table.cells.column(NONE).iter().map(gap).collect(),
            stop_cost: -table.stop().ln(),
            likeliest: OnceLock::new(),
            viterbi: OnceLock::new(),
            table,
        }
    }

    #[inline]
    pub fn ratio(&self, a: Symbol, b: Symbol) -> f64 {
        self.table.substitute(a, b) * self.inverse_of_deleting(a) * self.inverse_of_inserting(b)
    }

    #[inline]
    pub fn inverse_of_deleting(&self, a: Symbol) -> f64 {
        self.deletions[self.table.index(a)].inverse
    }

    #[inline]
    pub fn inverse_of_inserting(&self, b: Symbol) -> f64 {
        self.insertions[self.table.index(b)].inverse
    }

    /// For each column of the table, its greatest probability under any truth symbol.
    fn likeliest(&self) -> &[f64] {
        self.likeliest.get_or_init(|| {
            let mut best = vec![0.0; self.table.other() + 1];
            best[self.table.other()] = self.table.other_match;
            for row in self.table.cells.rows().into_iter().skip(1) {
                best.iter_mut().zip(row).for_each(|(best, &p)| *best = p.max(*best));
            }
            best
        })
    }

    /// Added to the cost of what came `before`.
    fn delete_all(&self, before: f64, truth: &[Symbol]) -> f64 {
        truth.iter().fold(before, |sum, &a| sum + self.deletions[self.table.index(a)].cost)
    }

    /// Stopping is included.
    fn insert_all(&self, observed: &[Symbol]) -> f64 {
        let cost = |b| self.insertions[self.table.index(b)].cost;
        observed.iter().fold(self.stop_cost, |sum, &b| sum + cost(b))
    }

    /// The pair's cost from the last cell of `A`, unless that is of no use.
    pub fn finish(&self, truth: &[Symbol], observed: &[Symbol], last: f64) -> Option<f64> {
        finish(self.delete_all(0.0, truth) + self.insert_all(observed), last)
    }

    /// `-ln p`, infinite for an impossible pair.
    fn cost(&self, truth: &[Symbol], observed: &[Symbol]) -> f64 {
        self.short_cost(truth, observed).unwrap_or_else(|| long::cost(&self.table, truth, observed))
    }

    /// The lanes add and multiply in this same order, so they give the same bits.
    fn short_cost(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<f64> {
        if truth.len().min(observed.len()) > SURE_OVERFLOW {
            return None;
        }
        let mut row = vec![START; observed.len()];
        let mut last = START;
        for &a in truth {
            let mut diagonal = START;
            last = START;
            for (cell, &b) in row.iter_mut().zip(observed) {
                last += *cell + self.ratio(a, b) * diagonal;
                diagonal = std::mem::replace(cell, last);
            }
            if !last.is_finite() {
                return None;
            }
        }
        self.finish(truth, observed, last)
    }

    /// `-ln` of each probability.
    pub fn cost_table<S: Text + ?Sized>(&self, alphabet: Alphabet<S>) -> CostTable<S> {
        let Table { cells, other_match } = &self.table;
        CostTable::from_array(alphabet, &cells.mapv(|p| -p.ln()), -other_match.ln())
            .expect("probabilities are between 0 and 1")
    }

    /// The kernel that finds the likeliest path.
    pub fn viterbi(&self) -> &dyn Kernel {
        let table = self.viterbi.get_or_init(|| {
            let mut numbers = Alphabet::default();
            numbers.intern((0..self.table.other() as Symbol - 1).collect::<Vec<_>>());
            self.cost_table(numbers)
        });
        table.kernel()
    }
}

/// `gaps` is the cost of deleting and inserting everything.
#[inline]
fn finish(gaps: f64, last: f64) -> Option<f64> {
    let gain = if last < 1.0 { (last / START).ln() } else { last.ln() + START_COST };
    let cost = gaps - gain;
    cost.is_finite().then(|| cost.max(0.0))
}

/// The kernel of a transducer. Cloning it is cheap.
#[derive(Clone, Debug)]
pub(crate) struct Forward(pub Arc<Channel>);

impl Kernel for Forward {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        within(self.0.cost(truth, observed), max_cost)
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        self.0.viterbi().align(truth, observed)
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        dispatch!(simd::level(), simd => {
            LaneIndex::boxed(ForwardLanes::new(simd, &self.0, entries), self.clone(), entries)
        })
    }
}

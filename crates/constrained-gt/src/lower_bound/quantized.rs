//! The inputs of the lower-bound kernel: the batched entries, and a query's reduced costs as bytes.

use std::sync::Arc;

use edit_core::Symbol;
use edit_core::engine::byte_profile::{ByteProfile, ByteRows};
use edit_core::engine::{Batches, Costs, Distinct, MAX_LANES, Strings};
use fearless_simd::prelude::*;

use crate::transposition::weighted_cost;

/// Costs from this value up are treated as infinite when scales are chosen, so that multiples of a
/// scale cannot overflow.
pub(super) const MAX_FINITE_COST: f64 = 1e100;

/// A lower bound on the distance for each lane of a batch.
pub(crate) type LaneBounds = [f64; MAX_LANES];

/// The entries of a dictionary in batches of similar length, with one entry in each byte lane.
pub(super) struct BatchedEntries<S: Simd> {
    pub simd: S,
    pub costs: Arc<Costs>,
    pub batches: Batches,
    /// For each batch, its symbols and the length of each lane's entry.
    pub rows: Vec<(ByteRows<S>, [f64; MAX_LANES])>,
    /// The lowest deletion cost of any symbol in the entries, or 0 if none can be deleted.
    pub min_deletion_cost: f64,
}

impl<S: Simd> BatchedEntries<S> {
    pub fn new(simd: S, entries: &Strings, costs: &Arc<Costs>) -> Self {
        let batches = Batches::new(entries, S::u8s::LEN);
        let rows = batches.batches.iter().map(|batch| {
            let length = |lane| batch.entries.get(lane).map_or(0.0, |&e| entries[e].len() as f64);
            (ByteRows::new(simd, &batches, batch, entries), std::array::from_fn(length))
        });
        let min_deletion_cost =
            batches.ranked.iter().map(|&a| costs.delete(a)).fold(f64::INFINITY, f64::min);
        let min_deletion_cost =
            if min_deletion_cost < MAX_FINITE_COST { min_deletion_cost } else { 0.0 };
        Self { simd, costs: Arc::clone(costs), rows: rows.collect(), min_deletion_cost, batches }
    }
}

/// The reduced edit costs for one query, rounded down to multiples of `quantum` and capped at 255.
pub(super) struct QuantizedCosts<S: Simd> {
    /// The cost that one unit of a byte represents.
    pub quantum: f64,
    /// The costs for each entry symbol `a`. For the distinct query symbol `b` in slot `s`, column
    /// `2s` holds the substitution `a → b`. Column `2s + 1` holds half a transposition,
    /// `base / 2 + weight * substitute(a, b)`. The last column holds the deletion of `a`.
    ///
    /// Substitutions and half transpositions are stored as bitwise complements. Padding has 0 in
    /// every column, so it is deleted for free and has the maximum cost in every other edit.
    pub profile: ByteProfile<S>,
    /// The cost of inserting each symbol of the query.
    pub insertions: Vec<u8>,
}

impl<S: Simd> QuantizedCosts<S> {
    /// Quantises the costs so that a total of `max_reduced_cost` just fits in a byte. Returns
    /// `None` if the profile would be too large.
    pub fn new(
        entries: &BatchedEntries<S>,
        query: &[Symbol],
        distinct: &Distinct,
        (base, weight): (f64, f64),
        max_reduced_cost: f64,
    ) -> Option<Self> {
        let costs = &entries.costs;
        let symbols = &distinct.symbols[..];
        let quantum = (max_reduced_cost / 254.0).clamp(1e-100, MAX_FINITE_COST);
        let quanta_per_cost = quantum.recip();
        let quantize = |cost: f64| (cost * quanta_per_cost) as u8;
        let value = |a, column: Symbol| match symbols.get(column as usize / 2) {
            None => quantize(costs.delete(a) - entries.min_deletion_cost),
            Some(&b) if column.is_multiple_of(2) => !quantize(costs.substitute(a, b)),
            Some(&b) => !quantize(base / 2.0 + weighted_cost(weight, costs.substitute(a, b))),
        };
        let columns: Vec<Symbol> = (0..=2 * symbols.len() as Symbol).collect();
        let profile = ByteProfile::new(entries.simd, &entries.batches, &columns, value)?;
        let insertions =
            query.iter().map(|&b| quantize(costs.insert(b) + entries.min_deletion_cost)).collect();
        Some(Self { quantum, profile, insertions })
    }
}

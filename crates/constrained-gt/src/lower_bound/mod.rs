//! Lower bounds on the constrained distance from a query to each entry of a batch.
//!
//! **Method.** The edit distance recurrence in saturating bytes, with one entry in each SIMD lane.
//! It runs on *reduced costs*, which are small enough for a byte. With `d` the lowest deletion
//! cost, each deletion costs `d` less and each insertion `d` more. A script for an entry of `n` and
//! a query of `m` symbols has `n - m` more deletions than insertions, so its cost is its reduced
//! cost plus `d (n - m)`. The recurrence either ignores the edit counts, or tracks the insertions
//! and the transpositions. It never tracks substitutions.
//!
//! **Complexity.** `O(nm)` vector operations for a batch, times the number of combinations of
//! counts if they are tracked.
//!
//! **Invariant.** Costs are rounded down, sums saturate, and the constraints are only ever relaxed,
//! to ranges that cover every entry of the batch. No result therefore exceeds the true distance.

mod quantized;

use std::sync::Arc;

use edit_core::Symbol;
use edit_core::engine::byte_profile::ByteRows;
use edit_core::engine::{
    Batches, Costs, Distinct, MAX_LANES, ROUNDING_MARGIN, STRIP, Strings, simd,
};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

pub(crate) use self::quantized::LaneBounds;
use self::quantized::{BatchedEntries, MAX_FINITE_COST, QuantizedCosts};
use crate::constraints::Counted;
use crate::count_set::CountSet;
use crate::layout::Layouts;
use crate::transposition::QueryTransposition;

/// The value of a cell that is unreachable, or whose reduced cost does not fit in a byte.
const SATURATED: u8 = u8::MAX;

/// The maximum number of combinations of insertion and transposition counts that are tracked.
const MAX_STATES: usize = 96;
/// The maximum number of vectors in a row for which counts are tracked.
const MAX_ROW_VECTORS: usize = 1 << 16;

/// The batched entries of a dictionary. The trait hides the SIMD level.
pub(crate) trait LowerBoundFilter: Send + Sync {
    fn batches(&self) -> &Batches;

    /// Prepares the bounds for `query`. Returns `None` if transpositions have a user-supplied cost
    /// function, or if the table of byte costs would be too large.
    fn prepare<'a>(
        &'a self,
        query: &'a [Symbol],
        transposition: QueryTransposition,
        layouts: &'a Layouts,
    ) -> Option<Box<dyn QueryFilter + 'a>>;
}

/// The lower bounds for one query.
pub(crate) trait QueryFilter {
    /// Returns a lower bound for each lane of batch number `batch`, or `None` if the lengths alone
    /// show that no entry is feasible and within `bound`.
    ///
    /// `with_counts` selects the slower and tighter recurrence that tracks the edit counts. If that
    /// would need too many states, the bounds are all 0.
    fn lower_bounds(&mut self, batch: usize, bound: f64, with_counts: bool) -> Option<LaneBounds>;
}

/// Batches `entries` for the processor's SIMD level.
pub(crate) fn new_filter(entries: &Strings, costs: &Arc<Costs>) -> Box<dyn LowerBoundFilter> {
    dispatch!(simd::level(), simd => {
        Box::new(BatchedEntries::new(simd, entries, costs)) as Box<dyn LowerBoundFilter>
    })
}

impl<S: Simd> LowerBoundFilter for BatchedEntries<S> {
    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare<'a>(
        &'a self,
        query: &'a [Symbol],
        transposition: QueryTransposition,
        layouts: &'a Layouts,
    ) -> Option<Box<dyn QueryFilter + 'a>> {
        let formula = match transposition {
            QueryTransposition::None => (f64::INFINITY, 0.0),
            QueryTransposition::Formula { base, weight } => (base, weight),
            QueryTransposition::Function(_) => return None,
        };
        let distinct = Distinct::new(query);
        // The search's bound is not known yet. Scale the bytes to 60% of the reduced cost of
        // inserting the whole query, which few entries exceed.
        let insertion_costs = query.iter().map(|&b| self.costs.insert(b) + self.min_deletion_cost);
        let max_reduced_cost =
            0.6 * insertion_costs.filter(|&cost| cost < MAX_FINITE_COST).sum::<f64>();
        let quantized = QuantizedCosts::new(self, query, &distinct, formula, max_reduced_cost)?;
        Some(Box::new(Query {
            entries: self,
            query,
            distinct,
            formula,
            layouts,
            quantized,
            cells: Default::default(),
        }))
    }
}

/// The byte costs and working rows for one query.
struct Query<'a, S: Simd> {
    entries: &'a BatchedEntries<S>,
    query: &'a [Symbol],
    distinct: Distinct,
    /// The `(base, weight)` of the transposition cost. The base is infinite if there is none.
    formula: (f64, f64),
    layouts: &'a Layouts,
    quantized: QuantizedCosts<S>,
    /// Three rows of the matrix, followed by the cost of half a transposition between the entry
    /// symbol of the row above and each distinct query symbol.
    cells: [Vec<S::u8s>; 4],
}

/// The inclusive ranges that cover the allowed counts of every entry in a batch.
struct CountRanges {
    insertions: (usize, usize),
    transpositions: (usize, usize),
}

impl<S: Simd> Query<'_, S> {
    /// Returns the least reduced cost in each lane, in quanta.
    ///
    /// With `TRACK_COUNTS`, each cell has a state for every combination of insertion and
    /// transposition counts. Without it, each cell has one state.
    #[inline(always)]
    fn reduced_costs<const TRACK_COUNTS: bool>(
        &mut self,
        rows: &ByteRows<S>,
        count_ranges: &CountRanges,
    ) -> S::u8s {
        let simd = self.entries.simd;
        let m = self.query.len();
        let saturated = S::u8s::splat(simd, SATURATED);
        let max_insertions = count_ranges.insertions.1;
        let insertion_states = if TRACK_COUNTS { max_insertions + 1 } else { 1 };
        let transposition_states = if TRACK_COUNTS { count_ranges.transpositions.1 + 1 } else { 1 };
        let states = insertion_states * transposition_states;
        // Column `q` is stored at index `q + 1`, after a sentinel column.
        let [two_above, above, row, halves_above] = &mut self.cells;
        for cells in [&mut *two_above, above, row] {
            cells.clear();
            cells.resize((m + 2) * states, saturated);
        }
        halves_above.clear();
        halves_above.resize(self.distinct.symbols.len(), saturated);
        // Row 0 is reached by insertions alone.
        let mut inserted = 0_u8;
        for q in 0..=m.min(max_insertions) {
            row[(q + 1) * states + if TRACK_COUNTS { q * transposition_states } else { 0 }] =
                S::u8s::splat(simd, inserted);
            inserted =
                inserted.saturating_add(self.quantized.insertions.get(q).copied().unwrap_or(0));
        }

        // Only the band that the allowed insertions and deletions can reach is computed.
        let max_deletions = (rows.strips() * STRIP + max_insertions).saturating_sub(m);
        let slots = &self.distinct.slots[..m];
        let insertions = &self.quantized.insertions[..m];
        for strip in 0..rows.strips() {
            let profile = self.quantized.profile.load(rows, strip);
            for strip_row in 0..STRIP {
                std::mem::swap(two_above, above);
                std::mem::swap(above, row);
                let r = strip * STRIP + strip_row + 1;
                let delete = profile[profile.len() - 1][strip_row];
                let first = r.saturating_sub(max_deletions).min(m + 1);
                match first {
                    0 => row[states] = above[states].saturating_add(delete),
                    _ => row[first * states..][..states].fill(saturated),
                }
                let first = first.max(1);
                let mut left = row[first * states];
                let mut half_left = slots
                    .get(first.wrapping_sub(2))
                    .map_or(saturated, |&s| !profile[2 * s as usize + 1][strip_row]);
                for q in first..=m.min(r + max_insertions) {
                    let slot = slots[q - 1] as usize;
                    let substitute = !profile[2 * slot][strip_row];
                    // The transposition's halves are at `(r, q - 1)` and `(r - 1, q)`.
                    let transposition = half_left.saturating_add(halves_above[slot]);
                    half_left = !profile[2 * slot + 1][strip_row];
                    let insert = S::u8s::splat(simd, insertions[q - 1]);
                    if !TRACK_COUNTS {
                        let paired = above[q]
                            .saturating_add(substitute)
                            .min(two_above[q - 1].saturating_add(transposition));
                        left = paired
                            .min(above[q + 1].saturating_add(delete))
                            .min(left.saturating_add(insert));
                        row[q + 1] = left;
                        continue;
                    }
                    let (left_column, column_states) =
                        row[q * states..][..2 * states].split_at_mut(states);
                    let (diagonal, up) = above[q * states..][..2 * states].split_at(states);
                    let two_back = &two_above[(q - 1) * states..][..states];
                    let min_transpositions =
                        count_ranges.transpositions.0.saturating_sub((m - q) / 2);
                    for i in 0..insertion_states {
                        for state in i * transposition_states + min_transpositions
                            ..i * transposition_states + transposition_states.min(q / 2 + 1)
                        {
                            let mut best = up[state]
                                .saturating_add(delete)
                                .min(diagonal[state].saturating_add(substitute));
                            if state > i * transposition_states {
                                best = best.min(two_back[state - 1].saturating_add(transposition));
                            }
                            if i > 0 {
                                best = best.min(
                                    left_column[state - transposition_states]
                                        .saturating_add(insert),
                                );
                            }
                            column_states[state] = best;
                        }
                    }
                }
                for (half, column) in halves_above.iter_mut().zip(profile.chunks_exact(2)) {
                    *half = !column[1][strip_row];
                }
            }
        }
        let last = &row[(m + 1) * states..];
        let mut best = saturated;
        for i in count_ranges.insertions.0.min(insertion_states - 1)..insertion_states {
            for t in
                count_ranges.transpositions.0.min(transposition_states - 1)..transposition_states
            {
                best = best.min(last[i * transposition_states + t]);
            }
        }
        best
    }

    /// Returns the count ranges of a batch, or `None` if none of its lengths is feasible.
    fn count_ranges(&self, batch: usize) -> Option<CountRanges> {
        let batch = &self.entries.batches.batches[batch];
        let layouts = self.layouts.range(batch.shortest..=batch.longest);
        let range_of = |operation| {
            let sets = layouts.clone().map(|(_, layout)| layout.constraints.allowed(operation));
            Some((sets.clone().map(CountSet::smallest).min()?, sets.map(CountSet::largest).max()?))
        };
        Some(CountRanges {
            insertions: range_of(Counted::Insertion)?,
            transpositions: range_of(Counted::Transposition)?,
        })
    }
}

impl<S: Simd> QueryFilter for Query<'_, S> {
    fn lower_bounds(&mut self, batch: usize, bound: f64, with_counts: bool) -> Option<LaneBounds> {
        let entries = self.entries;
        let m = self.query.len() as f64;
        let (rows, lengths) = &entries.rows[batch];
        // Converts a reduced cost to a true cost. The rounding margin is applied to the positive
        // and the negative term separately, because they can cancel.
        let lower_bound = |n: f64, reduced_cost: f64| {
            let query_term = entries.min_deletion_cost * m * (1.0 + ROUNDING_MARGIN);
            (entries.min_deletion_cost * n + reduced_cost + entries.costs.end)
                * (1.0 - ROUNDING_MARGIN)
                - query_term
        };
        let max_reduced_cost = bound - lower_bound(lengths[0], 0.0);
        let count_ranges = self.count_ranges(batch).filter(|_| max_reduced_cost >= 0.0)?;
        let states =
            (count_ranges.insertions.1 + 1).saturating_mul(count_ranges.transpositions.1 + 1);
        if with_counts && (states > MAX_STATES || states * self.query.len() > MAX_ROW_VECTORS) {
            return Some([0.0; MAX_LANES]);
        }
        // Quantise again if the remaining budget overflows a byte, or uses less than 40% of its
        // range.
        if with_counts
            && !(0.4..=1.0).contains(&(max_reduced_cost / (254.0 * self.quantized.quantum)))
        {
            let quantized = QuantizedCosts::new(
                entries,
                self.query,
                &self.distinct,
                self.formula,
                1.1 * max_reduced_cost,
            );
            self.quantized = quantized.expect("`prepare` built a profile of the same size");
        }
        Some(entries.simd.vectorize(
            #[inline(always)]
            || {
                let reduced_cost = match with_counts {
                    true => self.reduced_costs::<true>(rows, &count_ranges),
                    false => self.reduced_costs::<false>(rows, &count_ranges),
                };
                let mut lower_bounds = [0.0; MAX_LANES];
                for ((out, &quanta), &n) in
                    lower_bounds.iter_mut().zip(reduced_cost.as_slice()).zip(lengths)
                {
                    *out = lower_bound(n, f64::from(quanta) * self.quantized.quantum);
                }
                lower_bounds
            },
        ))
    }
}

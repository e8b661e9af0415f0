//! The stochastic edit distance of one query to a batch of dictionary entries.
//!
//! **Method.** The recurrence of [`scaled`](super::scaled), with one entry in each `f64` SIMD lane
//! (inter-sequence vectorisation). Rows are entry symbols and columns are query symbols. Each sweep
//! over the query computes a *strip* of [`STRIP`] rows. Entries are padded at the front, so that
//! all lanes end in the same row. After each strip, the [`LookaheadBound`] may show that no entry
//! can be within the search's bound, and the batch is abandoned.
//!
//! **Complexity.** `O(nm)` vector operations for a batch whose longest entry has `n` symbols and a
//! query of `m` symbols.
//!
//! **Invariant.** Each lane performs the same floating-point operations as the single-pair code, so
//! the costs are bit-identical. A lane is dropped only if a lower bound on its cost exceeds the
//! search's bound. A lane that overflows is marked for verification, and is then scored as a single
//! pair.

use std::cell::OnceCell;
use std::sync::Arc;

use edit_core::Symbol;
use edit_core::engine::{
    Batches, Distinct, FloatProfile, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings,
};
use fearless_simd::prelude::*;

use super::lookahead::{LookaheadBound, ln_upper_bound};
use super::scaled::{INITIAL_COST, INITIAL_VALUE, PreparedTable, cost_from_last_cell};

/// The amount by which a lower bound must exceed the search's bound to prune. It is far larger than
/// the rounding error of any cost computed in lanes.
const PRUNING_MARGIN: f64 = 1e-6;

/// The entries of a dictionary, batched for the forward algorithm.
pub(super) struct ForwardLanes<S: Simd> {
    simd: S,
    prepared: Arc<PreparedTable>,
    batches: Batches,
    batch_data: Vec<BatchData<S>>,
}

/// The values of one batch that do not depend on the query.
struct BatchData<S: Simd> {
    /// The entries' symbols, as given by [`Batches::rows`].
    rows: Vec<u32>,
    /// The number of padding rows before each lane's entry.
    padding: S::f64s,
    /// Element `k` is the cost of deleting each lane's symbols in the first `k` strips. Unused
    /// lanes hold `f64::MAX`, so that they never prevent pruning.
    deletion_costs: Vec<S::f64s>,
    /// True if every symbol of the batch has a positive deletion probability.
    all_deletable: bool,
}

/// The precomputed values and the working row for one query.
pub(super) struct Query<S: Simd> {
    /// The substitution ratio of each entry symbol against each distinct query symbol.
    ratios: FloatProfile<S>,
    symbols: Vec<Symbol>,
    /// Computed when the search first has a finite bound.
    lookahead: OnceCell<Option<LookaheadBound>>,
    /// For each query position, the index of its symbol among the distinct query symbols.
    slots: Vec<u32>,
    /// The cost of inserting the whole query and stopping.
    insertion_cost: f64,
    /// The current row of `A`, without column 0.
    row: Vec<S::f64s>,
}

impl<S: Simd> ForwardLanes<S> {
    pub fn new(simd: S, prepared: &Arc<PreparedTable>, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::f64s::LEN);
        let batch_data = batches.batches.iter().map(|batch| {
            let rows = batches.rows(batch, entries);
            let entry = |lane| batch.entries.get(lane).map_or(&[][..], |&entry| &entries[entry]);
            let height = rows.len() / S::f64s::LEN;
            let mut deletion_costs = vec![S::f64s::splat(simd, f64::MAX); height / STRIP + 1];
            for lane in 0..batch.entries.len() {
                let mut sum = 0.0;
                let mut unread = entry(lane);
                for (remaining_strips, costs) in deletion_costs.iter_mut().rev().enumerate().rev() {
                    let (in_strip, later) =
                        unread.split_at(unread.len().saturating_sub(remaining_strips * STRIP));
                    sum = prepared.add_deletion_costs(sum, in_strip);
                    unread = later;
                    costs[lane] = sum;
                }
            }
            let padding = S::f64s::from_fn(simd, |lane| (height - entry(lane).len()) as f64);
            let all_deletable =
                deletion_costs[height / STRIP].as_slice().iter().all(|cost| cost.is_finite());
            BatchData { rows, padding, deletion_costs, all_deletable }
        });
        Self { simd, prepared: Arc::clone(prepared), batch_data: batch_data.collect(), batches }
    }

    /// Returns the last cell of `A` in each lane, or `None` if every entry of the batch is certain
    /// to cost more than `bound`.
    #[inline(always)]
    fn last_cells(&self, query: &mut Query<S>, batch_index: usize, bound: f64) -> Option<S::f64s> {
        let lengths = &self.batches.batches[batch_index];
        let batch = &self.batch_data[batch_index];
        let lookahead = (bound < f64::INFINITY).then(|| {
            let longest = self.batches.batches.last().map_or(0, |batch| batch.longest);
            query
                .lookahead
                .get_or_init(|| LookaheadBound::new(&self.prepared, &query.symbols, longest))
        });
        let lookahead = lookahead.and_then(Option::as_ref);
        // The scaling divides by the deletion probabilities, so the bound is invalid if one is 0.
        let lookahead = lookahead.filter(|_| batch.all_deletable);
        // Every lower bound below omits the query's insertion cost, so it is subtracted here.
        let budget = bound + PRUNING_MARGIN - query.insertion_cost;
        let mut each_length = lengths.shortest..=lengths.longest;
        if lookahead
            .is_some_and(|lookahead| each_length.all(|length| lookahead.min_cost(length) > budget))
        {
            return None;
        }

        let splat = |value| S::f64s::splat(self.simd, value);
        // A lane holds zeros above its last padding row, which serves as its row 0.
        let first_column_at =
            |row: usize| batch.padding.simd_le(row as f64).select(splat(INITIAL_VALUE), splat(0.0));
        let mut first_column = first_column_at(0);
        query.row.fill(first_column);
        for (strip_index, strip) in batch.rows.chunks_exact(STRIP * S::f64s::LEN).enumerate() {
            let ratios = query.ratios.load(strip);
            let mut corner = first_column;
            let mut left = [first_column; STRIP];
            for (row, left) in left.iter_mut().enumerate() {
                first_column = first_column_at(strip_index * STRIP + row + 1);
                *left = first_column;
            }
            for (cell, &slot) in query.row.iter_mut().zip(&query.slots) {
                let ratio = &ratios[slot as usize];
                let (mut diagonal, mut up) = (corner, *cell);
                corner = up;
                for row in 0..STRIP {
                    up = left[row] + (up + ratio[row] * diagonal);
                    diagonal = std::mem::replace(&mut left[row], up);
                }
                *cell = up;
            }

            let remaining_strips = batch.deletion_costs.len() - 2 - strip_index;
            // Prune only when every lane is past its padding, whose zeros say nothing about the
            // entry.
            if let Some(lookahead) = lookahead
                && (1..=lengths.shortest / STRIP).contains(&remaining_strips)
            {
                let optimistic_total =
                    dot_product(first_column, &query.row, lookahead.weights(remaining_strips));
                // An entry's cost is at least the cost of deleting its prefix and an optimistic
                // suffix, plus the query's insertion cost, minus
                // `ln(optimistic_total / INITIAL_VALUE)`.
                let prefix_budget = budget + INITIAL_COST
                    - (remaining_strips * STRIP) as f64 * lookahead.min_deletion_cost;
                let ln_totals =
                    S::f64s::from_fn(self.simd, |lane| ln_upper_bound(optimistic_total[lane]));
                if (batch.deletion_costs[strip_index + 1] - ln_totals)
                    .simd_gt(prefix_budget)
                    .all_true()
                {
                    return None;
                }
            }
        }
        Some(query.row.last().copied().unwrap_or(first_column))
    }
}

/// Returns the dot product of a row of `A` and `weights`, where `first_column` is the row's cell 0.
/// Four independent accumulators hide the latency of the multiply-add.
#[inline(always)]
fn dot_product<S: Simd, V: SimdFloat<S, Element = f64>>(
    first_column: V,
    row: &[V],
    weights: &[f64],
) -> V {
    let zero = V::splat(first_column.token(), 0.0);
    let mut sums = [first_column * weights[0], zero, zero, zero];
    let ((cells, tail_cells), (weights, tail_weights)) =
        (row.as_chunks::<4>(), weights[1..].as_chunks::<4>());
    for (cells, weights) in cells.iter().zip(weights) {
        for part in 0..4 {
            sums[part] = cells[part].mul_add(weights[part], sums[part]);
        }
    }
    for (cell, &weight) in tail_cells.iter().zip(tail_weights) {
        sums[0] = cell.mul_add(weight, sums[0]);
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

impl<S: Simd> LaneKernel for ForwardLanes<S> {
    type Query<'a> = Query<S>;

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Query<S>> {
        let Distinct { symbols, slots } = Distinct::new(query);
        let ratio =
            |a: Option<_>, slot: usize| a.map_or(0.0, |a| self.prepared.ratio(a, symbols[slot]));
        Some(Query {
            ratios: FloatProfile::new(self.simd, &self.batches, symbols.len(), ratio)?,
            symbols: query.to_vec(),
            lookahead: OnceCell::new(),
            slots,
            insertion_cost: self.prepared.insertion_cost(query),
            row: vec![S::f64s::splat(self.simd, 0.0); query.len()],
        })
    }

    fn score(
        &self,
        query: &mut Query<S>,
        batch: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let mut results = LaneResults::default();
        let Some(last) = self.simd.vectorize(
            #[inline(always)]
            || self.last_cells(query, batch, bound),
        ) else {
            return results;
        };
        let deletion_costs = self.batch_data[batch]
            .deletion_costs
            .last()
            .expect("there is an element for zero strips");
        for (lane, &last) in last.as_slice().iter().enumerate() {
            let indel_cost = deletion_costs[lane] + query.insertion_cost;
            if indel_cost.is_finite()
                && indel_cost - ln_upper_bound(last) - INITIAL_COST > bound + PRUNING_MARGIN
            {
                continue;
            }
            let cost = cost_from_last_cell(indel_cost, last);
            costs[lane] = cost.unwrap_or(0.0);
            let lanes =
                if cost.is_some() { &mut results.exact } else { &mut results.needs_verification };
            *lanes |= 1 << lane;
        }
        results
    }
}

//! The constrained distance of one pair, by dynamic programming over cells and counter states.
//!
//! **Method.** The recurrence of Oommen and Loke (Theorem 3), re-indexed as
//! [`layout`](crate::layout) describes: each cell of the edit distance matrix holds one cost for
//! each [`State`]. Only the band of diagonals that the allowed indels can reach is computed
//! (Ukkonen, 1985). A row is stored by diagonal, in *blocks* of eight that are computed as one SIMD
//! vector. This is possible because a horizontal indel comes from the state with one indel fewer,
//! so the cells of one row and state are independent. Only a saturated indel counter needs a serial
//! scan.
//!
//! **Complexity.** `O(rows × band width × states)` time, and memory for three rows.
//!
//! **Invariant.** Every value that can lead to an accepting state is the least cost of reaching its
//! cell in its state. Costs are added one edit at a time in script order, as in
//! [`reference`](crate::reference), so the two give bit-identical results.

use std::ops::Range;

use edit_core::engine::{ROUNDING_MARGIN, rewind_bytes, simd};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use crate::constraints::Counted;
use crate::layout::{Layout, State};
use crate::pair::Pair;

const LANES: usize = 8;
const UNREACHABLE: f64 = f64::INFINITY;

/// The values of eight consecutive diagonals, aligned to a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block([f64; LANES]);

/// One row of the lattice: for each block of diagonals, a [`Block`] for every state. There is a
/// sentinel block at each end, which stays unreachable.
#[derive(Clone)]
pub(crate) struct Row(Vec<Block>);

/// The cost of each kind of edit that ends in the cells of one block.
struct BlockCosts {
    horizontal: Block,
    /// An aligned pair that does not advance the substitution counter: a match, or any aligned pair
    /// if substitutions are unconstrained.
    uncounted_pair: Block,
    /// An aligned pair that advances the substitution counter.
    substitution: Block,
    transposition: Block,
}

/// The dynamic program for one pair.
pub(crate) struct Lattice<'a> {
    pub pair: &'a Pair<'a>,
    pub layout: &'a Layout,
    level: Level,
}

impl Layout {
    /// Returns the number of the diagonal through cell `(0, 0)`. Cell `(r, q)` is on diagonal
    /// `q - r + origin`, so that the band starts at diagonal 0 and the last cell is on diagonal
    /// `max_horizontal`.
    fn origin(&self) -> usize {
        self.rows - self.columns + self.max_horizontal
    }

    /// Returns the number of blocks that cover the band, without the sentinels.
    fn block_count(&self) -> usize {
        (self.origin() + self.max_horizontal) / LANES + 1
    }

    fn row_bytes(&self) -> usize {
        self.state_count().saturating_mul((self.block_count() + 2) * size_of::<Block>())
    }

    /// Returns the memory needed to compute a distance, which is that of three rows.
    pub fn distance_bytes(&self) -> usize {
        self.row_bytes().saturating_mul(3)
    }

    /// Returns the memory needed to compute an edit script, including its checkpoints.
    pub fn script_bytes(&self) -> usize {
        let distance = self.distance_bytes();
        rewind_bytes(self.rows, distance).saturating_add(distance)
    }
}

impl<'a> Lattice<'a> {
    pub fn new(pair: &'a Pair<'a>, layout: &'a Layout) -> Self {
        Self { pair, layout, level: simd::level() }
    }

    /// Converts `(row, column)` to `(truth, observed)`. The conversion is its own inverse.
    #[inline(always)]
    pub fn orient<T>(&self, row: T, column: T) -> (T, T) {
        if self.layout.observed_is_rows { (column, row) } else { (row, column) }
    }

    /// Returns the cost of deleting truth symbol `index` if `of_truth` is true, and otherwise of
    /// inserting observed symbol `index`. Symbols are counted from 1, like rows and columns.
    #[inline(always)]
    pub fn indel_cost(&self, of_truth: bool, index: usize) -> f64 {
        let Pair { costs, truth, observed, .. } = self.pair;
        if of_truth { costs.delete(truth[index - 1]) } else { costs.insert(observed[index - 1]) }
    }

    pub fn unreachable_row(&self) -> Row {
        Row(vec![
            Block([UNREACHABLE; LANES]);
            (self.layout.block_count() + 2) * self.layout.state_count()
        ])
    }

    /// Returns the value of `state` in column `q` of `row`, which is row number `r`.
    pub fn cell(&self, row: &Row, (r, q): (usize, usize), state: State) -> f64 {
        let diagonal = (q + self.layout.origin())
            .checked_sub(r)
            .filter(|&k| k / LANES < self.layout.block_count());
        let block_index =
            |k: usize| (k / LANES + 1) * self.layout.state_count() + self.layout.state_index(state);
        diagonal.map_or(UNREACHABLE, |k| row.0[block_index(k)].0[k % LANES])
    }

    /// Looks up the costs of the edits that end in row `r` on `diagonals`, which lie in one block.
    #[inline(always)]
    fn block_costs(&self, r: usize, diagonals: Range<usize>) -> BlockCosts {
        let layout = self.layout;
        let unreachable = Block([UNREACHABLE; LANES]);
        let mut costs = BlockCosts {
            horizontal: unreachable,
            uncounted_pair: unreachable,
            substitution: unreachable,
            transposition: unreachable,
        };
        let counts_substitutions = layout.substitutions.max > 0 || !layout.substitutions.saturating;
        for k in diagonals {
            let q = k + r - layout.origin();
            let lane = k % LANES;
            let (i, j) = self.orient(r, q);
            if q > 0 {
                costs.horizontal.0[lane] = self.indel_cost(layout.observed_is_rows, q);
            }
            if i.min(j) > 0 {
                let is_counted =
                    counts_substitutions && self.pair.truth[i - 1] != self.pair.observed[j - 1];
                let cells =
                    if is_counted { &mut costs.substitution } else { &mut costs.uncounted_pair };
                cells.0[lane] = self.pair.substitute(i - 1, j - 1);
            }
            if i.min(j) > 1 {
                costs.transposition.0[lane] = self.pair.transpose(i - 2, j - 2);
            }
        }
        costs
    }

    /// Computes row `r` from the two rows above it. Returns a lower bound on the cost of any
    /// complete script through the row, given that a vertical indel costs at least
    /// `min_vertical_cost`.
    ///
    /// Cells and states that cannot lead to an accepting state are skipped, and may hold stale
    /// values from an earlier row. No value that can lead to an accepting state depends on them.
    #[inline(always)]
    fn fill_row_simd<S: Simd>(
        &self,
        simd: S,
        r: usize,
        [two_above, above]: [&Row; 2],
        row: &mut Row,
        min_vertical_cost: f64,
    ) -> f64 {
        let Layout { horizontal, substitutions, transpositions, columns, max_horizontal, .. } =
            *self.layout;
        let origin = self.layout.origin();
        let states = self.layout.state_count();
        let load = |cells: &Block| f64x8::load_array_ref(simd, &cells.0);
        let vertical_cost =
            if r == 0 { UNREACHABLE } else { self.indel_cost(!self.layout.observed_is_rows, r) };
        let min_transpositions = self.layout.constraints.allowed(Counted::Transposition).smallest();
        // The diagonals of this row that lie inside both the matrix and the band.
        let (first, last) =
            (origin.saturating_sub(r), (columns + origin - r).min(origin + max_horizontal));
        let mut row_bound = f64x8::splat(simd, UNREACHABLE);
        for block in first / LANES..=last / LANES {
            let (low, high) = (first.max(block * LANES), last.min(block * LANES + LANES - 1));
            let costs = self.block_costs(r, low..high + 1);
            let horizontal_cost = load(&costs.horizontal);
            let match_cost = load(&costs.uncounted_pair);
            let substitution_cost = load(&costs.substitution);
            let transposition_cost = load(&costs.transposition);
            let (leftmost, rightmost) = (low + r - origin, high + r - origin);
            // Skip counts too high to have been reached, or too low to reach the minimum in time.
            let transposition_counts =
                min_transpositions.saturating_sub((columns - leftmost) / 2).min(transpositions.max)
                    ..transpositions.max.min(rightmost.min(r) / 2) + 1;

            let (previous_block, current) =
                row.0[block * states..][..2 * states].split_at_mut(states);
            let (above, above_next_block) =
                above.0[(block + 1) * states..][..2 * states].split_at(states);
            let two_above = &two_above.0[(block + 1) * states..][..states];
            let mut min_cost = f64x8::splat(simd, UNREACHABLE);
            // `h`, `c` and `t` count horizontal indels, substitutions and transpositions.
            for h in low.saturating_sub(origin).min(horizontal.max)
                ..=horizontal.max.min(high).min(rightmost)
            {
                for c in 0..=substitutions.max.min(rightmost) {
                    for t in transposition_counts.clone() {
                        let index = self.layout.state_index([h, c, t]);
                        // In the row above, the diagonal neighbour is on the same diagonal, and the
                        // vertical neighbour on the next one.
                        let diagonal = load(&above[index]);
                        let mut best = (diagonal.slide::<1>(load(&above_next_block[index]))
                            + vertical_cost)
                            .min(diagonal + match_cost);
                        if c > 0 {
                            best = best.min(
                                load(&above[index - transpositions.len()]) + substitution_cost,
                            );
                        }
                        if substitutions.saturating && c == substitutions.max {
                            best = best.min(diagonal + substitution_cost);
                        }
                        if t > 0 {
                            best = best.min(load(&two_above[index - 1]) + transposition_cost);
                        }
                        if transpositions.saturating && t == transpositions.max {
                            best = best.min(load(&two_above[index]) + transposition_cost);
                        }
                        if h > 0 {
                            let one_indel_fewer =
                                index - substitutions.len() * transpositions.len();
                            best = best.min(
                                load(&previous_block[one_indel_fewer])
                                    .slide::<7>(load(&current[one_indel_fewer]))
                                    + horizontal_cost,
                            );
                        }
                        current[index].0 = best.to_array();
                        // The empty script reaches cell `(0, 0)` at no cost.
                        if r == 0 && index == 0 && low == origin {
                            current[index].0[low % LANES] = 0.0;
                        }
                        // With a saturated counter, a cell also depends on its left neighbour in
                        // the same state.
                        if horizontal.saturating && h == horizontal.max {
                            let mut left = previous_block[index].0[LANES - 1];
                            for (cell, indel_cost) in
                                current[index].0.iter_mut().zip(costs.horizontal.0)
                            {
                                left = if left + indel_cost < *cell {
                                    left + indel_cost
                                } else {
                                    *cell
                                };
                                *cell = left;
                            }
                        }
                        min_cost = min_cost.min(best);
                    }
                }
            }
            // Each diagonal beyond that of the last cell needs one more vertical indel.
            let remaining_vertical = f64x8::from_fn(simd, |lane| {
                (block * LANES + lane).saturating_sub(max_horizontal) as f64
            });
            row_bound = row_bound.min(min_cost + remaining_vertical * min_vertical_cost);
        }
        row_bound.reduce_min()
    }

    /// Returns the last row, or `None` as soon as every script is certain to cost more than
    /// `max_cost`.
    pub fn last_row(&self, max_cost: f64) -> Option<Row> {
        let layout = self.layout;
        let mut rows = [(); 3].map(|()| self.unreachable_row());
        let min_vertical_cost = (1..=layout.rows)
            .map(|r| self.indel_cost(!layout.observed_is_rows, r))
            .fold(1e100, f64::min);
        let mut rows_over_cutoff = 0;
        for r in 0..=layout.rows {
            rows.rotate_left(1);
            let [two_above, above, row] = &mut rows;
            let min_cost = self.fill_row(r, [two_above, above], row, min_vertical_cost);
            // A transposition skips a row, so two consecutive rows must exceed the cutoff. Row 0
            // does not count, because its bound omits the start cell.
            rows_over_cutoff = if r > 0 && min_cost * (1.0 - ROUNDING_MARGIN) > max_cost {
                rows_over_cutoff + 1
            } else {
                0
            };
            if rows_over_cutoff == 2 {
                return None;
            }
        }
        let [.., last] = rows;
        Some(last)
    }

    /// Runs [`Self::fill_row_simd`] with the processor's SIMD instructions.
    pub fn fill_row(
        &self,
        r: usize,
        rows: [&Row; 2],
        row: &mut Row,
        min_vertical_cost: f64,
    ) -> f64 {
        dispatch!(self.level, simd => self.fill_row_simd(simd, r, rows, row, min_vertical_cost))
    }

    /// Returns the least cost of a complete script that ends in `state`, given the `last` row.
    pub fn final_cost(&self, last: &Row, state: State) -> f64 {
        self.cell(last, (self.layout.rows, self.layout.columns), state) + self.pair.costs.end
    }

    /// Returns the distance. May return infinity instead if the distance is above `max_cost`.
    pub fn cost(&self, max_cost: f64) -> f64 {
        let Some(last) = self.last_row(max_cost) else {
            return UNREACHABLE;
        };
        self.layout
            .accepting_states()
            .map(|state| self.final_cost(&last, state))
            .fold(UNREACHABLE, f64::min)
    }
}

//! The expected counts of one pair whose scaled forward values fit in `f64`, using SIMD.
//!
//! **Method.** The forward-backward algorithm on the scaled recurrence of `forward::scaled`, in the
//! striped layout of Farrar (2007). Insertions have weight 1 in that recurrence, so each row is a
//! prefix sum of terms that depend only on the row above. A row is split into eight contiguous
//! segments, one for each lane, and each lane computes the prefix sum of its own segment. The total
//! of the preceding segments, the lane's *carry*, is added when the row is next read. The backward
//! pass does the same with suffix sums.
//!
//! **Complexity.** `O(n ⌈m / 8⌉)` vector operations and stored vectors, for `n` truth and `m`
//! observed symbols.
//!
//! **Invariant.** A cell of the working row plus its lane's carry is the cell's true value. Vectors
//! have eight lanes on every processor, and fused multiply-add is emulated where the hardware lacks
//! it, so the results are bit-identical on all processors.

use edit_core::Symbol;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use ndarray::Array2;

use crate::extended_float::power_of_two;
use crate::forward::{INITIAL_VALUE, PreparedTable};
use crate::table::EPSILON;

const LANES: usize = 8;

/// The largest forward table that this kernel stores (8 MB). Larger pairs go to `checkpointed`.
const MAX_CELLS: usize = 1 << 20;

/// The largest scaled forward value that is accepted. The backward pass starts from the reciprocal
/// of the last cell, which must stay well clear of the subnormal range.
const MAX_CELL_VALUE: f64 = power_of_two(1000);

/// The lanes of one vector, aligned to a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct AlignedVector([f64; LANES]);

impl AlignedVector {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array(simd, self.0)
    }

    #[inline(always)]
    fn add_product<S: Simd>(&mut self, a: f64x8<S>, b: f64x8<S>) {
        self.0 = a.mul_add_precise(b, self.load(a.simd)).to_array();
    }
}

/// Buffers that are reused from one pair to the next.
///
/// A *striped row* holds the columns `0..=m`, followed by padding, in `width` vectors. Column `j`
/// is lane `j / width` of vector `j % width`.
#[derive(Default)]
pub(super) struct Scratch {
    width: usize,
    /// The distinct symbols of the truth.
    truth_symbols: Vec<Symbol>,
    /// For each symbol of the alphabet, its index in `truth_symbols`. The indices of symbols that
    /// are not in the current truth are stale.
    slots: Vec<usize>,
    /// A striped row: column `j` holds the table index of `observed[j]`. Padding holds `EPSILON`.
    columns: Vec<[usize; LANES]>,
    /// A striped row: column `j` holds `1 / c(ε, observed[j])`. Padding holds 0.
    insertion_reciprocals: Vec<AlignedVector>,
    /// A striped row for each distinct truth symbol `a`: column `j` holds `ratio(a, observed[j])`.
    ratios: Vec<AlignedVector>,
    /// Laid out like `ratios`: the expected number of times that `a` is aligned with `observed[j]`.
    substituted: Vec<AlignedVector>,
    /// A vector for each distinct truth symbol, whose lanes sum to its expected number of
    /// deletions.
    deleted: Vec<AlignedVector>,
    /// A striped row: column `j` holds the posterior probability that `observed[j]` is inserted.
    inserted: Vec<AlignedVector>,
    /// The scaled forward table, as `n + 1` striped rows.
    alpha: Vec<AlignedVector>,
}

/// Adds the pair's weight times the expected number of uses of each operation to `counts`, and
/// returns `-ln p`. Returns `None`, and adds nothing, if the pair is too large or its scaled values
/// are out of range, as they are for a pair of probability 0.
pub(super) fn expected_counts(
    level: Level,
    prepared: &PreparedTable,
    pair @ (truth, observed, _): (&[Symbol], &[Symbol], f64),
    scratch: &mut Scratch,
    counts: &mut Array2<f64>,
) -> Option<f64> {
    let m = observed.len();
    if (truth.len() + 1).saturating_mul(m + LANES) > MAX_CELLS {
        return None;
    }
    let width = m / LANES + 1;
    // Small widths are compiled separately, so that the working rows can stay in registers.
    macro_rules! at_width {
        ($($known:literal)*) => {
            match width {
                $($known => dispatch!(level, simd => {
                    let rows = &mut [AlignedVector::default(); 2 * $known];
                    scratch.count(simd, prepared, pair, rows, counts)
                }),)*
                _ => dispatch!(level, simd => {
                    let rows = &mut vec![AlignedVector::default(); 2 * width];
                    scratch.count(simd, prepared, pair, rows, counts)
                }),
            }
        };
    }
    at_width!(1 2 3 4 5 6 7 8 9 10 11 12)
}

fn reset_to_zeros<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.clear();
    buffer.resize(len, T::default());
}

/// Returns the `(vector, lane)` of the columns 0, 1, 2, ... of a striped row.
fn striped_positions(width: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..LANES).flat_map(move |lane| (0..width).map(move |vector| (vector, lane)))
}

impl Scratch {
    /// Implements [`expected_counts`]. `rows` is zeroed working space for two striped rows.
    #[inline(always)]
    fn count<S: Simd>(
        &mut self,
        simd: S,
        prepared: &PreparedTable,
        (truth, observed, weight): (&[Symbol], &[Symbol], f64),
        rows: &mut [AlignedVector],
        counts: &mut Array2<f64>,
    ) -> Option<f64> {
        let m = observed.len();
        let width = rows.len() / 2;
        let (row, inserted) = rows.split_at_mut(width);
        self.width = width;
        self.prepare(simd, prepared, truth, observed);
        let last_row = self.forward(simd, truth, row);
        // The prefix sum continues through the padding, so the last lane of the last vector is the
        // largest cell of the table.
        let fits = last_row[width - 1].0[LANES - 1] <= MAX_CELL_VALUE;
        let last = fits.then_some(last_row[m % width].0[m / width])?;
        let cost = prepared.cost_from_last_cell(truth, observed, last)?;
        // The last row of `β` is `1 / last` in the columns `0..=m`, and 0 in the padding.
        let segment_starts = f64x8::from_fn(simd, |lane| (lane * width) as f64);
        for (vector, cells) in row.iter_mut().enumerate() {
            let is_real_column = (segment_starts + vector as f64).simd_le(m as f64);
            cells.0 = is_real_column
                .select(f64x8::splat(simd, last.recip()), f64x8::splat(simd, 0.0))
                .to_array();
        }
        self.backward(simd, truth, row, inserted);
        self.add_to_counts(weight, counts);
        Some(cost)
    }

    /// Fills `truth_symbols`, `slots`, `columns`, `insertion_reciprocals` and `ratios` for a pair.
    #[inline(always)]
    fn prepare<S: Simd>(
        &mut self,
        simd: S,
        prepared: &PreparedTable,
        truth: &[Symbol],
        observed: &[Symbol],
    ) {
        self.truth_symbols.clear();
        self.slots.resize(prepared.table.unseen_index(), 0);
        for &a in truth {
            let slot = &mut self.slots[a as usize];
            if self.truth_symbols.get(*slot) != Some(&a) {
                *slot = self.truth_symbols.len();
                self.truth_symbols.push(a);
            }
        }
        reset_to_zeros(&mut self.columns, self.width);
        reset_to_zeros(&mut self.insertion_reciprocals, self.width);
        for ((vector, lane), &b) in striped_positions(self.width).zip(observed) {
            self.columns[vector][lane] = b as usize + 1;
            self.insertion_reciprocals[vector].0[lane] = prepared.insertion_reciprocal(b);
        }
        self.ratios.resize(self.truth_symbols.len() * self.width, AlignedVector::default());
        for (row, &a) in self.ratios.chunks_exact_mut(self.width).zip(&self.truth_symbols) {
            let table_row =
                prepared.table.cells.row(a as usize + 1).to_slice().expect("tables are row-major");
            let deletion_reciprocal = prepared.deletion_reciprocal(a);
            for ((ratios, columns), insertion_reciprocals) in
                row.iter_mut().zip(&self.columns).zip(&self.insertion_reciprocals)
            {
                let substitute = f64x8::from_fn(simd, |lane| table_row[columns[lane]]);
                ratios.0 = (substitute * deletion_reciprocal * insertion_reciprocals.load(simd))
                    .to_array();
            }
        }
    }

    /// Runs the forward pass: fills `alpha`, and returns its last row. `row` must be all zeros.
    #[inline(always)]
    fn forward<S: Simd>(
        &mut self,
        simd: S,
        truth: &[Symbol],
        row: &mut [AlignedVector],
    ) -> &[AlignedVector] {
        let width = row.len();
        let zero = f64x8::splat(simd, 0.0);
        let len = (truth.len() + 1) * width;
        if self.alpha.len() < len {
            self.alpha.resize(len, AlignedVector::default());
        }
        let (upper_rows, last_row) = self.alpha[..len].split_at_mut(len - width);
        // Row 0 is `INITIAL_VALUE` in every column, so it starts entirely in the carry.
        let mut carry = f64x8::splat(simd, INITIAL_VALUE);
        for (above, &a) in upper_rows.chunks_exact_mut(width).zip(truth) {
            let ratios = &self.ratios[self.slots[a as usize] * width..][..width];
            let mut sum = zero;
            let mut diagonal = zero;
            let mut ratio = zero;
            for k in 0..width {
                let up = row[k].load(simd) + carry;
                above[k].0 = up.to_array();
                sum += ratio.mul_add_precise(diagonal, up);
                diagonal = up;
                ratio = ratios[k].load(simd);
                row[k].0 = sum.to_array();
            }
            // The new carry is the exclusive prefix sum of the segment totals across the lanes.
            // Each total includes the diagonal term that crosses into the next segment.
            carry = zero.slide::<7>(ratio.mul_add_precise(diagonal, sum));
            carry += zero.slide::<7>(carry);
            carry += zero.slide::<6>(carry);
            carry += zero.slide::<4>(carry);
        }
        for k in 0..width {
            last_row[k].0 = (row[k].load(simd) + carry).to_array();
        }
        last_row
    }

    /// Runs the backward pass, and fills `substituted`, `deleted` and `inserted`.
    ///
    /// On entry, `beta` is the last row of `β` divided by the last cell of `α`, and `inserted` is
    /// all zeros. The product of `α`, an operation's weight and `β` is then the operation's
    /// posterior probability.
    #[inline(always)]
    fn backward<S: Simd>(
        &mut self,
        simd: S,
        truth: &[Symbol],
        beta: &mut [AlignedVector],
        inserted: &mut [AlignedVector],
    ) {
        let width = beta.len();
        let zero = f64x8::splat(simd, 0.0);
        reset_to_zeros(&mut self.substituted, self.ratios.len());
        reset_to_zeros(&mut self.deleted, self.truth_symbols.len());
        // The carry is the total of the segments to the right. `next_column` is the value of `β` in
        // the column just after each lane's segment.
        let mut carry = zero;
        let mut next_column = beta[0].load(simd).slide::<1>(zero);
        for (i, &a) in truth.iter().enumerate().rev() {
            let slot = self.slots[a as usize];
            let (alpha, alpha_below) = self.alpha[i * width..][..2 * width].split_at(width);
            let ratios = &self.ratios[slot * width..][..width];
            let substituted = &mut self.substituted[slot * width..][..width];
            let deletions = &mut self.deleted[slot];
            let mut sum = zero;
            let mut deleted = deletions.load(simd);
            let mut diagonal = next_column;
            for k in (0..width).rev() {
                let alpha = alpha[k].load(simd);
                let below = beta[k].load(simd) + carry;
                sum += ratios[k].load(simd).mul_add_precise(diagonal, below);
                beta[k].0 = sum.to_array();
                substituted[k].add_product(alpha, diagonal);
                inserted[k].add_product(alpha_below[k].load(simd), diagonal);
                deleted = alpha.mul_add_precise(below, deleted);
                diagonal = below;
            }
            deletions.0 = deleted.to_array();
            carry = sum.slide::<1>(zero);
            carry += carry.slide::<1>(zero);
            carry += carry.slide::<2>(zero);
            carry += carry.slide::<4>(zero);
            next_column = carry;
        }
        // The loop above counted the insertions in rows `1..=n`. This one counts those in row 0.
        for k in (0..width).rev() {
            inserted[k].add_product(self.alpha[k].load(simd), next_column);
            next_column = beta[k].load(simd) + carry;
        }
        // The ratio is a common factor of all the terms of a substitution count, so it is applied
        // once.
        for (substituted, ratio) in self.substituted.iter_mut().zip(&self.ratios) {
            substituted.0 = (substituted.load(simd) * ratio.load(simd)).to_array();
        }
        self.inserted.clear();
        self.inserted.extend_from_slice(inserted);
    }

    /// Adds `weight` times the pair's expected counts, and its one stop event, to `counts`. The
    /// padding columns add zeros to column `EPSILON`.
    #[inline(always)]
    fn add_to_counts(&self, weight: f64, counts: &mut Array2<f64>) {
        let row_len = counts.ncols();
        let counts = counts.as_slice_mut().expect("counts are row-major");
        let mut add = |row: usize, epsilon_count: f64, posteriors: &[AlignedVector]| {
            let row = &mut counts[row * row_len..][..row_len];
            row[EPSILON] += weight * epsilon_count;
            for (posteriors, columns) in posteriors.iter().zip(&self.columns) {
                for (posterior, &column) in posteriors.0.iter().zip(columns) {
                    row[column] += weight * posterior;
                }
            }
        };
        add(EPSILON, 1.0, &self.inserted);
        let rows = self.substituted.chunks_exact(self.width).zip(&self.deleted);
        for ((substituted, deleted), &a) in rows.zip(&self.truth_symbols) {
            add(a as usize + 1, deleted.0.iter().sum(), substituted);
        }
    }
}

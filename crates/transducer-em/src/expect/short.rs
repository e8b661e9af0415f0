//! Expected counts for a pair whose divided lattice (see `forward`) fits in `f64`.
//!
//! In that lattice a row is the running sum of terms that depend only on the row before. Each lane
//! sums one stretch of the row (Farrar's striped layout), and what the stretches before it add up
//! to is added when the row is next read. Vectors have eight lanes on every processor, and a fused
//! multiplication is emulated where there is none, so all processors round alike.

use edit_core::Symbol;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use ndarray::Array2;

use crate::forward::{Channel, START};
use crate::table::NONE;
use crate::wide::power_of_two;

const LANES: usize = 8;

/// Larger lattices (8 MB) are left to `long`, which needs no full table.
const MOST_CELLS: usize = 1 << 20;

/// The inverse of a larger cell would be close to subnormal.
const LARGEST_CELL: f64 = power_of_two(1000);

/// One vector, on a cache line of its own.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Cells([f64; LANES]);

impl Cells {
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array(simd, self.0)
    }

    #[inline(always)]
    fn add_product<S: Simd>(&mut self, a: f64x8<S>, b: f64x8<S>) {
        self.0 = a.mul_add_precise(b, self.load(a.simd)).to_array();
    }
}

/// Buffers kept from pair to pair. A row has `width` vectors, for the columns `0..=m` and padding:
/// column `j` is lane `j / width` of vector `j % width`.
#[derive(Default)]
pub(super) struct Scratch {
    width: usize,
    /// The distinct truth symbols, and for each symbol of the alphabet its place among them.
    symbols: Vec<Symbol>,
    slots: Vec<usize>,
    /// A row of the table's column for each observed symbol. Padding has `NONE`.
    columns: Vec<[usize; LANES]>,
    /// A row of one over the probability of inserting each observed symbol. Padding has 0.
    inverses: Vec<Cells>,
    /// A row for each distinct truth symbol: in column `j`, its ratio against `observed[j]`.
    ratios: Vec<Cells>,
    /// Laid out as `ratios`: the posterior of that substitution.
    substituted: Vec<Cells>,
    /// For each distinct truth symbol, parts of its expected number of deletions.
    deleted: Vec<Cells>,
    /// In column `j`, the posterior of inserting `observed[j]`.
    inserted: Vec<Cells>,
    alpha: Vec<Cells>,
}

/// As `reference::expected_counts`, but `None` also means that the pair is out of range, and
/// nothing was counted.
pub(super) fn expected_counts(
    level: Level,
    channel: &Channel,
    pair @ (truth, observed, _): (&[Symbol], &[Symbol], f64),
    scratch: &mut Scratch,
    counts: &mut Array2<f64>,
) -> Option<f64> {
    let m = observed.len();
    if (truth.len() + 1).saturating_mul(m + LANES) > MOST_CELLS {
        return None;
    }
    let width = m / LANES + 1;
    // At a width known to the compiler, the working rows stay in registers.
    macro_rules! at_width {
        ($($known:literal)*) => {
            match width {
                $($known => dispatch!(level, simd => {
                    let rows = &mut [Cells::default(); 2 * $known];
                    scratch.count(simd, channel, pair, rows, counts)
                }),)*
                _ => dispatch!(level, simd => {
                    let rows = &mut vec![Cells::default(); 2 * width];
                    scratch.count(simd, channel, pair, rows, counts)
                }),
            }
        };
    }
    at_width!(1 2 3 4 5 6 7 8 9 10 11 12)
}

fn zeroed<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.clear();
    buffer.resize(len, T::default());
}

/// The vector and the lane of the columns 0, 1, 2 and so on.
fn places(width: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..LANES).flat_map(move |lane| (0..width).map(move |vector| (vector, lane)))
}

impl Scratch {
    /// `rows` is room for two rows, all zeros.
    #[inline(always)]
    fn count<S: Simd>(
        &mut self,
        simd: S,
        channel: &Channel,
        (truth, observed, weight): (&[Symbol], &[Symbol], f64),
        rows: &mut [Cells],
        counts: &mut Array2<f64>,
    ) -> Option<f64> {
        let (m, width) = (observed.len(), rows.len() / 2);
        let (row, inserted) = rows.split_at_mut(width);
        self.width = width;
        self.prepare(simd, channel, truth, observed);
        let last_row = self.forward(simd, truth, row);
        // Padding continues the row, so its last lane is the largest cell of all.
        let fits = last_row[width - 1].0[LANES - 1] <= LARGEST_CELL;
        let last = fits.then_some(last_row[m % width].0[m / width])?;
        let cost = channel.finish(truth, observed, last)?;
        let firsts = f64x8::from_fn(simd, |lane| (lane * width) as f64);
        for (vector, cells) in row.iter_mut().enumerate() {
            let inside = (firsts + vector as f64).simd_le(m as f64);
            cells.0 =
                inside.select(f64x8::splat(simd, last.recip()), f64x8::splat(simd, 0.0)).to_array();
        }
        self.backward(simd, truth, row, inserted);
        self.collect(weight, counts);
        Some(cost)
    }

    #[inline(always)]
    fn prepare<S: Simd>(
        &mut self,
        simd: S,
        channel: &Channel,
        truth: &[Symbol],
        observed: &[Symbol],
    ) {
        self.symbols.clear();
        self.slots.resize(channel.table.other(), 0);
        for &a in truth {
            let slot = &mut self.slots[a as usize];
            if self.symbols.get(*slot) != Some(&a) {
                *slot = self.symbols.len();
                self.symbols.push(a);
            }
        }
        zeroed(&mut self.columns, self.width);
        zeroed(&mut self.inverses, self.width);
        for ((vector, lane), &b) in places(self.width).zip(observed) {
            self.columns[vector][lane] = b as usize + 1;
            self.inverses[vector].0[lane] = channel.inverse_of_inserting(b);
        }
        self.ratios.resize(self.symbols.len() * self.width, Cells::default());
        for (row, &a) in self.ratios.chunks_exact_mut(self.width).zip(&self.symbols) {
            let from_a =
                channel.table.cells.row(a as usize + 1).to_slice().expect("it is row-major");
            let inverse = channel.inverse_of_deleting(a);
            for ((ratios, columns), inverses) in
                row.iter_mut().zip(&self.columns).zip(&self.inverses)
            {
                let substitute = f64x8::from_fn(simd, |lane| from_a[columns[lane]]);
                ratios.0 = (substitute * inverse * inverses.load(simd)).to_array();
            }
        }
    }

    /// Fills `alpha`, and returns its last row.
    #[inline(always)]
    fn forward<S: Simd>(&mut self, simd: S, truth: &[Symbol], row: &mut [Cells]) -> &[Cells] {
        let (width, zero) = (row.len(), f64x8::splat(simd, 0.0));
        let len = (truth.len() + 1) * width;
        if self.alpha.len() < len {
            self.alpha.resize(len, Cells::default());
        }
        let (kept, last_row) = self.alpha[..len].split_at_mut(len - width);
        // What each lane of `row` still lacks.
        let mut owed = f64x8::splat(simd, START);
        for (above, &a) in kept.chunks_exact_mut(width).zip(truth) {
            let ratios = &self.ratios[self.slots[a as usize] * width..][..width];
            let (mut sum, mut diagonal, mut ratio) = (zero, zero, zero);
            for k in 0..width {
                let up = row[k].load(simd) + owed;
                above[k].0 = up.to_array();
                sum += ratio.mul_add_precise(diagonal, up);
                (diagonal, ratio) = (up, ratios[k].load(simd));
                row[k].0 = sum.to_array();
            }
            owed = zero.slide::<7>(ratio.mul_add_precise(diagonal, sum));
            owed += zero.slide::<7>(owed);
            owed += zero.slide::<6>(owed);
            owed += zero.slide::<4>(owed);
        }
        for k in 0..width {
            last_row[k].0 = (row[k].load(simd) + owed).to_array();
        }
        last_row
    }

    /// Runs `β` back from its last row, which is divided by the last cell of `α`, so that `α` times
    /// a step to `β` is that step's posterior.
    #[inline(always)]
    fn backward<S: Simd>(
        &mut self,
        simd: S,
        truth: &[Symbol],
        beta: &mut [Cells],
        inserted: &mut [Cells],
    ) {
        let (width, zero) = (beta.len(), f64x8::splat(simd, 0.0));
        zeroed(&mut self.substituted, self.ratios.len());
        zeroed(&mut self.deleted, self.symbols.len());
        // What each lane of `beta` still lacks. That is also the cell after the lane's stretch.
        let mut owed = zero;
        let mut after = beta[0].load(simd).slide::<1>(zero);
        for (i, &a) in truth.iter().enumerate().rev() {
            let slot = self.slots[a as usize];
            let (alpha, alpha_below) = self.alpha[i * width..][..2 * width].split_at(width);
            let ratios = &self.ratios[slot * width..][..width];
            let substituted = &mut self.substituted[slot * width..][..width];
            let deletions = &mut self.deleted[slot];
            let (mut sum, mut deleted, mut diagonal) = (zero, deletions.load(simd), after);
            for k in (0..width).rev() {
                let (alpha, below) = (alpha[k].load(simd), beta[k].load(simd) + owed);
                sum += ratios[k].load(simd).mul_add_precise(diagonal, below);
                beta[k].0 = sum.to_array();
                substituted[k].add_product(alpha, diagonal);
                inserted[k].add_product(alpha_below[k].load(simd), diagonal);
                deleted = alpha.mul_add_precise(below, deleted);
                diagonal = below;
            }
            deletions.0 = deleted.to_array();
            owed = sum.slide::<1>(zero);
            owed += owed.slide::<1>(zero);
            owed += owed.slide::<2>(zero);
            owed += owed.slide::<4>(zero);
            after = owed;
        }
        for k in (0..width).rev() {
            inserted[k].add_product(self.alpha[k].load(simd), after);
            after = beta[k].load(simd) + owed;
        }
        for (substituted, ratio) in self.substituted.iter_mut().zip(&self.ratios) {
            substituted.0 = (substituted.load(simd) * ratio.load(simd)).to_array();
        }
        self.inserted.clear();
        self.inserted.extend_from_slice(inserted);
    }

    /// Padding adds its zeros to the column `NONE`.
    #[inline(always)]
    fn collect(&self, weight: f64, counts: &mut Array2<f64>) {
        let side = counts.ncols();
        let counts = counts.as_slice_mut().expect("counts are row-major");
        let mut add = |row: usize, gap: f64, posteriors: &[Cells]| {
            let row = &mut counts[row * side..][..side];
            row[NONE] += weight * gap;
            for (posteriors, columns) in posteriors.iter().zip(&self.columns) {
                for (posterior, &column) in posteriors.0.iter().zip(columns) {
                    row[column] += weight * posterior;
                }
            }
        };
        add(NONE, 1.0, &self.inserted);
        let rows = self.substituted.chunks_exact(self.width).zip(&self.deleted);
        for ((substituted, deleted), &a) in rows.zip(&self.symbols) {
            add(a as usize + 1, deleted.0.iter().sum(), substituted);
        }
    }
}

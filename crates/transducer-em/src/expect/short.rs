//! Expected counts for a pair whose divided lattice (see `forward`) fits in `f64`.
//!
//! In that lattice a row is the running sum of terms that depend only on the row before, and a
//! running sum takes two shifts and two additions for four cells. Vectors have four lanes on every
//! processor and nothing is fused, so all processors round alike.

use edit_core::Symbol;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use ndarray::Array2;

use crate::forward::{Channel, START};
use crate::table::NONE;
use crate::wide::power_of_two;

const LANES: usize = 4;
type Cells = [f64; LANES];

/// Larger lattices (8 MB) are left to `long`, which needs no full table.
const MOST_CELLS: usize = 1 << 20;

/// The inverse of a larger cell would be close to subnormal.
const LARGEST_CELL: f64 = power_of_two(1000);

/// Buffers kept from pair to pair. A row has `width` vectors, for the columns `0..=m` and padding.
#[derive(Default)]
pub(super) struct Scratch {
    width: usize,
    /// The distinct truth symbols, and for each symbol of the alphabet its place among them.
    symbols: Vec<Symbol>,
    slots: Vec<usize>,
    /// A row for each distinct truth symbol: in column `j`, its ratio against `observed[j]`.
    ratios: Vec<Cells>,
    /// Laid out as `ratios`: the posterior of that substitution.
    substituted: Vec<Cells>,
    /// For each distinct truth symbol, parts of its expected number of deletions.
    deleted: Vec<Cells>,
    /// In column `j`, the posterior of inserting `observed[j]`.
    inserted: Vec<Cells>,
    alpha: Vec<Cells>,
    beta: Vec<Cells>,
}

/// As `reference::expected_counts`, but `None` also means that the pair is out of range, and
/// nothing was counted.
pub(super) fn expected_counts(
    level: Level,
    channel: &Channel,
    (truth, observed, weight): (&[Symbol], &[Symbol], f64),
    scratch: &mut Scratch,
    counts: &mut Array2<f64>,
) -> Option<f64> {
    if (truth.len() + 1).saturating_mul(observed.len() + LANES) > MOST_CELLS {
        return None;
    }
    dispatch!(level, simd => {
        scratch.prepare(channel, truth, observed);
        let last_row = scratch.forward(simd, truth);
        // Padding continues the row, so its last lane is the largest cell of all.
        let last = (last_row[LANES - 1] <= LARGEST_CELL).then_some(last_row[observed.len() % LANES])?;
        let cost = channel.finish(truth, observed, last)?;
        scratch.backward(simd, truth, observed.len(), last);
        scratch.collect(observed, weight, counts);
        Some(cost)
    })
}

fn zeroed(buffer: &mut Vec<Cells>, len: usize) {
    buffer.clear();
    buffer.resize(len, [0.0; LANES]);
}

impl Scratch {
    #[inline(always)]
    fn prepare(&mut self, channel: &Channel, truth: &[Symbol], observed: &[Symbol]) {
        self.width = observed.len() / LANES + 1;
        self.symbols.clear();
        self.slots.resize(channel.table.other(), 0);
        for &a in truth {
            let slot = &mut self.slots[a as usize];
            if self.symbols.get(*slot) != Some(&a) {
                *slot = self.symbols.len();
                self.symbols.push(a);
            }
        }
        zeroed(&mut self.ratios, self.symbols.len() * self.width);
        for (row, &a) in self.ratios.chunks_exact_mut(self.width).zip(&self.symbols) {
            for (ratio, &b) in row.as_flattened_mut().iter_mut().zip(observed) {
                *ratio = channel.ratio(a, b);
            }
        }
    }

    /// Fills `alpha`, and returns its last vector.
    #[inline(always)]
    fn forward<S: Simd>(&mut self, simd: S, truth: &[Symbol]) -> Cells {
        let (width, zero) = (self.width, f64x4::splat(simd, 0.0));
        let len = (truth.len() + 1) * width;
        if self.alpha.len() < len {
            self.alpha.resize(len, [0.0; LANES]);
        }
        let (mut above, rest) = self.alpha[..len].split_at_mut(width);
        above.fill([START; LANES]);
        for (row, &a) in rest.chunks_exact_mut(width).zip(truth) {
            let ratios = &self.ratios[self.slots[a as usize] * width..][..width];
            let (mut carry, mut earlier) = (zero, zero);
            for ((cells, &up), &ratio) in row.iter_mut().zip(&*above).zip(ratios) {
                let up = f64x4::load_array(simd, up);
                let aligned = up * f64x4::load_array(simd, ratio);
                let mut sum = up + earlier.slide::<3>(aligned);
                sum += zero.slide::<3>(sum);
                sum += zero.slide::<2>(sum);
                *cells = (sum + carry).to_array();
                (carry, earlier) = (carry + sum[3], aligned);
            }
            above = row;
        }
        above[width - 1]
    }

    /// Runs `β` back from `1 / last`, so that `α` times a step to `β` is that step's posterior.
    #[inline(always)]
    fn backward<S: Simd>(&mut self, simd: S, truth: &[Symbol], m: usize, last: f64) {
        let (width, zero) = (self.width, f64x4::splat(simd, 0.0));
        let load = |cells: &Cells| f64x4::load_array(simd, *cells);
        zeroed(&mut self.substituted, self.ratios.len());
        zeroed(&mut self.deleted, self.symbols.len());
        zeroed(&mut self.inserted, width);
        zeroed(&mut self.beta, width);
        self.beta.as_flattened_mut()[..=m].fill(last.recip());
        let last_row = self.alpha[truth.len() * width..].as_flattened();
        for (inserted, alpha) in self.inserted.as_flattened_mut()[..m].iter_mut().zip(last_row) {
            *inserted = alpha * last.recip();
        }

        let (beta, inserted) = (&mut self.beta[..width], &mut self.inserted[..width]);
        for (i, &a) in truth.iter().enumerate().rev() {
            let slot = self.slots[a as usize];
            let alpha = &self.alpha[i * width..][..width];
            let ratios = &self.ratios[slot * width..][..width];
            let substituted = &mut self.substituted[slot * width..][..width];
            let (mut carry, mut later_below, mut later, mut deleted) = (zero, zero, zero, zero);
            for k in (0..width).rev() {
                let (alpha, below) = (load(&alpha[k]), load(&beta[k]));
                let aligned = load(&ratios[k]) * below.slide::<1>(later_below);
                let mut sum = below + aligned;
                sum += sum.slide::<1>(zero);
                sum += sum.slide::<2>(zero);
                let here = sum + carry;
                beta[k] = here.to_array();
                substituted[k] = (load(&substituted[k]) + alpha * aligned).to_array();
                inserted[k] = (load(&inserted[k]) + alpha * here.slide::<1>(later)).to_array();
                deleted += alpha * below;
                (carry, later_below, later) = (carry + sum[0], below, here);
            }
            self.deleted[slot] = (load(&self.deleted[slot]) + deleted).to_array();
        }
    }

    #[inline(always)]
    fn collect(&self, observed: &[Symbol], weight: f64, counts: &mut Array2<f64>) {
        let mut add = |row: usize, gap: f64, posteriors: &[Cells]| {
            let row = counts.row_mut(row).into_slice().expect("counts are row-major");
            row[NONE] += weight * gap;
            for (posterior, &b) in posteriors.as_flattened().iter().zip(observed) {
                row[b as usize + 1] += weight * posterior;
            }
        };
        add(NONE, 1.0, &self.inserted);
        let rows = self.substituted.chunks_exact(self.width).zip(&self.deleted);
        for ((substituted, deleted), &a) in rows.zip(&self.symbols) {
            add(a as usize + 1, deleted.iter().sum(), substituted);
        }
    }
}

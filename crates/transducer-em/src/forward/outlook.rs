//! The best that the rest of any entry can do for a query, so that a search can give up early.
//!
//! Imagine a truth symbol that is as likely to be deleted as the likeliest, and as likely to be
//! read as each observed symbol as the likeliest. No real suffix of `r` symbols has a greater
//! probability than `r` of those, and that is one backward pass for the whole dictionary.

use std::f64::consts::LN_2;

use edit_core::Symbol;
use edit_core::engine::STRIP;

use super::Channel;

/// A query that would need more weights has none.
const MOST_WEIGHTS: usize = 1 << 20;

/// At least `ln value`, and at most 0.07 more. NaN counts as huge.
#[inline(always)]
pub(super) fn ln_at_most(value: f64) -> f64 {
    let bits = (value.abs().to_bits() >> 32) as i32;
    let ln = (f64::from(bits) / f64::from(1 << 20) - 1023.0 + 0.09) * LN_2;
    if value < f64::INFINITY { ln } else { f64::INFINITY }
}

pub(super) struct Outlook {
    /// The cost of deleting the imagined symbol.
    pub deletion: f64,
    /// For each length, `ln` of the last cell of `A` for so many imagined symbols, from a first
    /// cell of 1.
    gains: Vec<f64>,
    /// A row of `columns` for 1, 2, 3 and so on strips to go: what one unit in each cell of a row
    /// of `A` can add to the last cell, starting with a step down. None is below 1.
    weights: Vec<f64>,
    columns: usize,
}

impl Outlook {
    /// For entries of up to `longest` symbols.
    pub fn new(channel: &Channel, query: &[Symbol], longest: usize) -> Option<Self> {
        let (columns, best) = (query.len() + 1, channel.likeliest());
        if (longest / STRIP + 1).saturating_mul(columns) > MOST_WEIGHTS {
            return None;
        }
        let ratio =
            |&b: &Symbol| best[channel.table.index(b)] / best[0] * channel.inverse_of_inserting(b);
        let ratios: Vec<f64> = query.iter().map(ratio).chain([0.0]).collect();
        if best[0] == 0.0 || !ratios.iter().all(|ratio| ratio.is_finite()) {
            return None;
        }
        let (mut row, mut steps) = (vec![1.0; columns], vec![0.0; columns]);
        let (mut gains, mut weights) = (vec![0.0], Vec::new());
        for length in 1..=longest {
            let (mut diagonal, mut sum) = (0.0, 0.0);
            for ((cell, step), ratio) in row.iter_mut().zip(&mut steps).zip(&ratios).rev() {
                *step = *cell + ratio * diagonal;
                sum += *step;
                diagonal = std::mem::replace(cell, sum);
            }
            gains.push(ln_at_most(sum));
            if length % STRIP == 0 {
                weights.extend(&steps);
            }
        }
        Some(Self { deletion: -best[0].ln(), gains, weights, columns })
    }

    /// No entry of this length costs less than this, plus the cost of inserting the query.
    #[inline]
    pub fn floor(&self, length: usize) -> f64 {
        length as f64 * self.deletion - self.gains[length]
    }

    #[inline]
    pub fn weights(&self, strips_to_go: usize) -> &[f64] {
        &self.weights[(strips_to_go - 1) * self.columns..][..self.columns]
    }
}

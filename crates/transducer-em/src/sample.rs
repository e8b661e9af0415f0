//! Sampling of noisy text from a model.
//!
//! **Method.** Ancestral sampling: one edit operation is drawn at a time, by a linear search of the
//! cumulative weights in a row of the table.
//!
//! **Complexity.** Each operation takes time linear in the size of the alphabet.
//!
//! **Invariant.** Operations that would have to invent an unseen symbol are excluded and the others
//! renormalised. A model without such operations is sampled exactly.

use std::fmt;

use edit_core::{AsText, Symbol, Text};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::kind::{self, Kind};
use crate::model::Transducer;
use crate::table::EPSILON;

/// A seeded generator of noisy text. Created by [`Transducer::sampler`].
///
/// It never invents a symbol outside the model's alphabet: the small probability of doing so is
/// redistributed over the other outcomes. An unseen symbol in the truth can still be copied.
///
/// ```
/// use transducer_em::{Conditional, Unit};
///
/// let operations = [("l", "1", 0.5), ("l", "l", 0.5), ("o", "0", 1.0)];
/// let model = Conditional::from_operations(Unit::Char, 1.0, operations)?;
/// let noisy = model.sampler(7).sample("lo").unwrap();
/// assert!(noisy == "10" || noisy == "l0");
/// # Ok::<(), transducer_em::Error>(())
/// ```
pub struct Sampler<'a, K: Kind, S: Text + ?Sized = str> {
    model: &'a Transducer<K, S>,
    /// The sum of `outcome_weights` for each row of the table.
    row_totals: Vec<f64>,
    rng: ChaCha8Rng,
}

impl<K: Kind, S: Text + ?Sized> Transducer<K, S> {
    /// Returns a sampler whose output depends only on the model and `seed`.
    pub fn sampler(&self, seed: u64) -> Sampler<'_, K, S> {
        let mut sampler =
            Sampler { model: self, row_totals: Vec::new(), rng: ChaCha8Rng::seed_from_u64(seed) };
        sampler.row_totals =
            (0..=self.table().unseen_index()).map(|row| outcome_weights(self, row).sum()).collect();
        sampler
    }
}

/// Returns the sampling weight of each column in `row` of the model's table.
///
/// The last column can be drawn only in the last row, where it means that an unseen symbol is
/// copied. In row `EPSILON`, column `EPSILON` means that nothing more is inserted before the next
/// truth symbol or the end of the text.
fn outcome_weights<K: Kind, S: Text + ?Sized>(
    model: &Transducer<K, S>,
    row: usize,
) -> impl Iterator<Item = f64> {
    let table = model.table();
    let cells = table.cells.row(row).into_iter().take(table.unseen_index()).skip(1).copied();
    let epsilon_weight = match row {
        EPSILON if K::IS_JOINT => (1.0 - table.row_sum(EPSILON)).max(0.0) + table.stop(),
        _ => table.cells[[row, EPSILON]],
    };
    [epsilon_weight]
        .into_iter()
        .chain(cells)
        .chain((row == table.unseen_index()).then_some(table.unseen_match))
}

/// Draws an index with probability proportional to its weight. `total` is the sum of `weights`.
/// Returns `None` if all weights are 0.
fn draw(rng: &mut ChaCha8Rng, weights: impl Iterator<Item = f64>, total: f64) -> Option<usize> {
    let mut remaining = rng.random::<f64>() * total;
    let mut drawn = None;
    for (index, weight) in weights.enumerate().filter(|&(_, weight)| weight > 0.0) {
        drawn = Some(index);
        remaining -= weight;
        if remaining < 0.0 {
            break;
        }
    }
    drawn
}

impl<K: Kind, S: Text + ?Sized> Sampler<'_, K, S> {
    fn draw(&mut self, row: usize) -> Option<usize> {
        draw(&mut self.rng, outcome_weights(self.model, row), self.row_totals[row])
    }

    /// Draws an observed text from `p(observed | truth)`. Returns `None` if the model has no
    /// operation for some symbol of `truth`, which can happen only without smoothing.
    pub fn sample(&mut self, truth: impl AsText<Text = S>) -> Option<S::Owned> {
        let (truth, alphabet, table) = (truth.as_text(), self.model.alphabet(), self.model.table());
        let symbol_of = |column: usize| alphabet.symbol(column as Symbol - 1);
        let mut observed = Vec::new();
        let mut symbols = truth.spans(alphabet.unit()).map(|span| &truth[span]);
        loop {
            let inserted = self.draw(EPSILON)?;
            if inserted != EPSILON {
                observed.extend(symbol_of(inserted));
                continue;
            }
            let Some(symbol) = symbols.next() else {
                return Some(S::from_symbols(observed.into_iter(), alphabet.unit()));
            };
            match self
                .draw(alphabet.lookup(symbol).map_or(table.unseen_index(), |a| table.index(a)))?
            {
                EPSILON => {}
                column => observed.push(symbol_of(column).unwrap_or(symbol)),
            }
        }
    }
}

impl<S: Text + ?Sized> Sampler<'_, kind::Joint, S> {
    /// Draws a truth and its observed text from `p(truth, observed)`.
    pub fn sample_pair(&mut self) -> (S::Owned, S::Owned) {
        let (alphabet, table) = (self.model.alphabet(), self.model.table());
        let alphabet_cells =
            |row| table.cells.row(row).into_iter().take(table.unseen_index()).copied();
        let mut rows = self.row_totals[..table.unseen_index()].to_vec();
        rows[EPSILON] = alphabet_cells(EPSILON).sum();
        let total = rows.iter().sum();
        let mut sides = [Vec::new(), Vec::new()];
        loop {
            let row = draw(&mut self.rng, rows.iter().copied(), total).unwrap_or(EPSILON);
            let column = draw(&mut self.rng, alphabet_cells(row), rows[row]).unwrap_or(EPSILON);
            if (row, column) == (EPSILON, EPSILON) {
                return sides.map(|side| S::from_symbols(side.into_iter(), alphabet.unit())).into();
            }
            for (side, index) in sides.iter_mut().zip([row, column]) {
                side.extend(index.checked_sub(1).and_then(|s| alphabet.symbol(s as Symbol)));
            }
        }
    }
}

impl<K: Kind, S: Text + ?Sized> fmt::Debug for Sampler<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("model", self.model).finish_non_exhaustive()
    }
}

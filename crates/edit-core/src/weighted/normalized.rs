//! The normalised edit distance of Marzal and Vidal (1993): the least mean cost of a script's edits.
//!
//! **Method.** Dinkelbach's fractional programming, as in Vidal, Marzal and Aibar (1995). Let λ be the
//! mean of the best script so far. Subtract λ from the cost of every edit, and find an optimal script
//! under those costs. Repeat while that lowers the mean.
//!
//! **Complexity.** One banded alignment for each iteration. There are usually only a few.
//!
//! **Invariant.** A script has a negative total after the subtraction exactly if its mean is below λ, so
//! λ is optimal when an iteration does not lower it. Such a script has at most `n + m` edits and so costs
//! less than `λ (n + m)`, which gives the band.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::band::Band;
use super::lattice::Lattice;
use super::pair::WeightedKernel;
use super::reference;
use super::table::CostTable;
use crate::engine::{FilteredIndex, Index, Kernel, ROUNDING_MARGIN, Strings, simd, within};
use crate::{Alphabet, AsText, Edit, EditKind, Metric, Script, Symbol, Text};

/// The least mean cost of the edits of a script, matches included (Marzal and Vidal, 1993). It is made
/// by [`CostTable::normalized`].
///
/// It is not the distance divided by a length: a script with a higher total can have a lower mean. An
/// edit of several symbols counts as one edit. A Damerau transposition counts as one, plus one for each
/// symbol that is inserted or deleted inside it.
///
/// ```
/// use edit_core::{CostTable, Metric};
///
/// let costs = CostTable::builder().insertion(2.0).deletion(2.0).substitution(3.0).build()?;
/// assert_eq!(costs.distance("abbb", "aaab"), Some(6.0)); // in 4 edits
/// assert_eq!(costs.normalized().distance("abbb", "aaab"), Some(8.0 / 6.0));
/// # Ok::<(), edit_core::Error>(())
/// ```
pub struct Normalized<S: Text + ?Sized = str> {
    alphabet: Alphabet<S>,
    kernel: NormalizedKernel,
}

impl<S: Text + ?Sized> CostTable<S> {
    /// Returns the metric that minimises the mean cost of a script's edits under this table, instead
    /// of their sum.
    pub fn normalized(&self) -> Normalized<S> {
        Normalized {
            alphabet: self.alphabet.clone(),
            kernel: NormalizedKernel(self.kernel.clone()),
        }
    }
}

impl<S: Text + ?Sized> Normalized<S> {
    /// Computes [`Metric::distance`] by Marzal and Vidal's algorithm, in cubic time and memory, to test
    /// the fast path. If two scripts tie, the two results can differ by rounding.
    #[doc(hidden)]
    pub fn reference_distance(
        &self,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        let [truth, observed] = self.alphabet.encode([truth.as_text(), observed.as_text()]);
        within(reference::normalized(&self.kernel.0.costs, &truth, &observed), f64::INFINITY)
    }
}

/// The kernel of the normalised distance under a table.
#[derive(Clone)]
struct NormalizedKernel(WeightedKernel);

/// Sets the script's divisor to its number of edits, so that its cost is their mean.
fn divide_by_edit_count(script: Script) -> Script {
    let edit_count = |edit: &Edit| match edit.kind {
        EditKind::Transpose => edit.truth.len() + edit.observed.len() - 3,
        _ => 1,
    };
    let edits: usize = script.edits().iter().map(edit_count).sum();
    script.divided_by(edits.max(1) as f64)
}

impl NormalizedKernel {
    /// Returns a lower bound on the normalised distance of texts of `n` and `m` symbols whose plain
    /// distance is at least `distance`.
    fn lower_bound(&self, distance: f64, n: usize, m: usize) -> f64 {
        // A script of `max(n, m) + slack` edits has at least `slack` insertions and `slack` deletions
        // beyond those that the difference in length requires.
        let min_mean = |slack: usize| {
            let Band { insertions, deletions } = Band::new(n, m, slack);
            distance.max(self.0.length_bound.min_cost(n, (insertions, deletions)))
                / (n.max(m) + slack).max(1) as f64
        };
        (0..=n.min(m)).map(min_mean).fold(f64::INFINITY, f64::min)
    }
}

impl Kernel for NormalizedKernel {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        // One pass of the plain distance rejects a pair whose mean exceeds the cutoff at any length.
        if max_cost < f64::INFINITY {
            let max_edits = (truth.len() + observed.len()).max(1) as f64;
            self.0.distance(truth, observed, max_cost * max_edits * (1.0 + ROUNDING_MARGIN))?;
        }
        within(self.align(truth, observed)?.cost(), max_cost)
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        let table = &self.0;
        let (n, m) = (truth.len(), observed.len());
        let mut best = divide_by_edit_count(table.align(truth, observed)?);
        while best.cost() > 0.0 {
            let band = table.band_for_cost(n, m, best.cost() * (n + m) as f64);
            let lattice =
                Lattice::new(&table.costs, truth, observed, band).with_discount(best.cost());
            let next = divide_by_edit_count(lattice.traceback().finish(table.costs.end));
            if next.cost() >= best.cost() {
                break;
            }
            best = next;
        }
        Some(best)
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        let kernel = self.clone();
        let (filter, ratio) = self.0.without_damerau();
        Box::new(FilteredIndex {
            pair_kernel: self.clone(),
            entries: Arc::clone(entries),
            filter: filter.scan_index(simd::level(), entries),
            lower_bound: move |cost, n, m| kernel.lower_bound(ratio.lower_bound(cost), n, m),
        })
    }
}

impl<S: Text + ?Sized> Metric<S> for Normalized<S> {
    fn symbols(&self) -> Cow<'_, Alphabet<S>> {
        Cow::Borrowed(&self.alphabet)
    }

    fn kernel(&self) -> &dyn Kernel {
        &self.kernel
    }
}

impl<S: Text + ?Sized> Clone for Normalized<S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), kernel: self.kernel.clone() }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Normalized<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Normalized").field("alphabet", &self.alphabet).finish_non_exhaustive()
    }
}

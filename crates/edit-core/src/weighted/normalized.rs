//! Marzal and Vidal's normalised edit distance.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::lattice::{Band, Lattice};
use super::pair::Weighted;
use super::{CostTable, reference};
use crate::engine::{Bounded, Index, Kernel, ROUNDING_MARGIN, Strings, within};
use crate::{Alphabet, AsText, Edit, EditKind, Metric, Script, Symbol, Text};

/// The least mean cost of the edits of a script, matches included (Marzal and Vidal, 1993). Made by
/// [`CostTable::normalized`].
///
/// That is not the distance divided by a length: a dearer script can have the lower mean. An edit
/// of several symbols counts as one, and a Damerau transposition as one more than its gaps.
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
    kernel: Mean,
}

impl<S: Text + ?Sized> Normalized<S> {
    pub(super) fn new(table: &CostTable<S>) -> Self {
        Self { alphabet: table.alphabet.clone(), kernel: Mean(table.kernel.clone()) }
    }

    /// [`Metric::distance`] by the paper's algorithm, in cubic time and memory. Where two scripts
    /// tie, the results can differ by rounding.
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

#[derive(Clone)]
struct Mean(Weighted);

fn divided(script: Script) -> Script {
    let edits = |edit: &Edit| match edit.kind {
        EditKind::Transpose => edit.truth.len() + edit.observed.len() - 3,
        _ => 1,
    };
    let edits: usize = script.edits().iter().map(edits).sum();
    script.divided_by(edits.max(1) as f64)
}

impl Mean {
    /// No mean is less than this, for a pair whose cheapest script costs `cheapest`.
    fn floor(&self, cheapest: f64, n: usize, m: usize) -> f64 {
        // Each edit past the length of the longer text takes an insertion and a deletion.
        let mean = |slack: usize| {
            let Band { insertions, deletions } = Band::new(n, m, slack);
            cheapest.max(self.0.floors.cost(n, (insertions, deletions)))
                / (n.max(m) + slack).max(1) as f64
        };
        (0..=n.min(m)).map(mean).fold(f64::INFINITY, f64::min)
    }
}

impl Kernel for Mean {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        if max_cost < f64::INFINITY {
            let most_edits = (truth.len() + observed.len()).max(1) as f64;
            self.0.distance(truth, observed, max_cost * most_edits * (1.0 + ROUNDING_MARGIN))?;
        }
        within(self.align(truth, observed)?.cost(), max_cost)
    }

    /// Dinkelbach's method, as in Vidal, Marzal and Aibar (1995): take the best mean so far off
    /// every edit. A script that then costs less than nothing has a better mean.
    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        let (table, n, m) = (&self.0, truth.len(), observed.len());
        let mut best = divided(table.align(truth, observed)?);
        while best.cost() > 0.0 {
            let band = Band::new(n, m, table.enough_slack(n, m, best.cost() * (n + m) as f64));
            let mut lattice = Lattice::new(&table.costs, truth, observed, band);
            lattice.discount = best.cost();
            let next = divided(lattice.trace().finish(table.costs.end));
            if next.cost() >= best.cost() {
                break;
            }
            best = next;
        }
        Some(best)
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        let (mean, (screen, share)) = (self.clone(), self.0.without_swaps());
        Box::new(Bounded {
            pairs: self.clone(),
            entries: Arc::clone(entries),
            screen: screen.index(entries),
            floor: move |cost, n, m| mean.floor(share.of(cost), n, m),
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

//! Estimation of a channel's mean edit counts from example pairs, as a basis for constraints.

use edit_core::{AsText, Text};

use crate::constraints::Constraints;
use crate::count_set::CountSet;
use crate::edit_counts::EditCounts;
use crate::error::Error;
use crate::metric::Constrained;

/// The mean number of edits of each kind in a pair. Returned by [`Constrained::estimate`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Expected {
    /// The mean number of insertions, `Li` in the paper.
    pub insertions: f64,
    /// The mean number of deletions.
    pub deletions: f64,
    /// The mean number of substitutions outside transpositions.
    pub substitutions: f64,
    /// The mean number of transpositions, `Lt` in the paper.
    pub transpositions: f64,
}

impl Expected {
    /// Returns constraints that keep the insertions and the transpositions within `spread` of their
    /// rounded means. A spread of 0 gives the constraints of the paper's algorithm, and 1 gives
    /// small ranges like those of its experiments.
    pub fn constraints(&self, spread: usize) -> Constraints {
        let around = |mean: f64| {
            let count = mean.round() as usize;
            CountSet::from(count.saturating_sub(spread)..=count.saturating_add(spread))
        };
        Constraints::new()
            .insertions(around(self.insertions))
            .transpositions(around(self.transpositions))
    }
}

impl<S: Text + ?Sized> Constrained<S> {
    /// Returns the mean edit counts in the cheapest scripts of `(truth, observed)` examples. The
    /// scripts use this metric's costs and ignore its constraints.
    ///
    /// A cheapest script often explains several errors with fewer edits, so the means are slight
    /// underestimates.
    ///
    /// # Errors
    ///
    /// Returns [`Error::NoExamples`] if `pairs` is empty, [`Error::ImpossibleExample`] if a pair
    /// has no script of finite cost, and the errors of [`align`](Self::align).
    pub fn estimate<A: AsText<Text = S>, B: AsText<Text = S>>(
        &self,
        pairs: impl IntoIterator<Item = (A, B)>,
    ) -> Result<Expected, Error> {
        let mut unconstrained = self.clone();
        unconstrained.settings.constraints = Constraints::new();
        let mut all_counts = Vec::new();
        for (index, (truth, observed)) in pairs.into_iter().enumerate() {
            let script =
                unconstrained.align(truth, observed)?.ok_or(Error::ImpossibleExample { index })?;
            all_counts.push(EditCounts::of(&script));
        }
        if all_counts.is_empty() {
            return Err(Error::NoExamples);
        }
        let mean = |count: fn(&EditCounts) -> usize| {
            all_counts.iter().map(count).sum::<usize>() as f64 / all_counts.len() as f64
        };
        Ok(Expected {
            insertions: mean(|counts| counts.insertions),
            deletions: mean(|counts| counts.deletions),
            substitutions: mean(|counts| counts.substitutions),
            transpositions: mean(|counts| counts.transpositions),
        })
    }
}

//! The cutoff of a search, given as a cost or as a similarity, and the similarity that a cost stands for.

use edit_core::Scaled;

/// Returns the similarity of a pair whose cost is 1 minus that. A pair with an infinite cost has the similarity 0.
#[inline]
pub fn similarity_of(cost: f64) -> f64 {
    (1.0 - cost).max(0.0)
}

/// A user's choice of score and of cutoff. `max_cost` is not to be combined with the other two.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cutoff {
    /// The highest cost that is kept.
    pub max_cost: Option<f64>,
    /// Asks for similarities instead of costs.
    pub similarity: bool,
    /// The least similarity that is kept. It also asks for similarities.
    pub min_similarity: Option<f64>,
}

impl Cutoff {
    /// Returns `true` if the user asked for similarities.
    pub fn gives_similarity(self) -> bool {
        self.similarity || self.min_similarity.is_some()
    }

    /// Returns the highest cost that is kept, if the user gave a cutoff.
    #[inline]
    pub fn as_cost(self) -> Option<f64> {
        self.max_cost.or(self.min_similarity.map(Scaled::cutoff))
    }

    /// Returns the highest cost that is kept, which is infinite if the user gave no cutoff.
    #[inline]
    pub fn highest_cost(self) -> f64 {
        self.as_cost().unwrap_or(f64::INFINITY)
    }

    /// Returns the similarity of a pair whose `cost` was computed with this cutoff, or `None` if the pair is past
    /// it. A pair that has no cost at all, as under Hamming distance, has the similarity 0.
    #[inline]
    pub fn similarity_within(self, cost: Option<f64>) -> Option<f64> {
        cost.map(similarity_of).or((self.highest_cost() >= 1.0).then_some(0.0))
    }
}

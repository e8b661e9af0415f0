//! What a dictionary search is asked for, and what it returns.

/// A dictionary entry found for a query.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Match {
    /// The entry's index, from 0, in the list that the dictionary was made from.
    pub index: usize,
    /// The distance, exactly as [`Metric::distance`](crate::Metric::distance) gives it for this pair.
    pub cost: f64,
}

/// Two entries of one dictionary that are close to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NearDuplicate {
    /// The index of the earlier entry, which is taken as the truth.
    pub left: usize,
    /// The index of the later entry.
    pub right: usize,
    /// The cost of the pair.
    pub cost: f64,
}

/// Selects the matches that a search returns.
///
/// `Keep::all().best(5).within(2.0)` keeps the best five that cost at most 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Keep {
    pub(crate) count: usize,
    pub(crate) max_cost: f64,
}

impl Keep {
    /// Keeps every entry that has a finite distance to the query.
    pub fn all() -> Self {
        Self { count: usize::MAX, max_cost: f64::INFINITY }
    }

    /// Keeps at most the best `count` entries.
    #[must_use]
    pub fn best(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Keeps only entries that cost at most `max_cost`. A cost that equals `max_cost` but for rounding
    /// is kept, as in [`Metric::distance_within`](crate::Metric::distance_within).
    #[must_use]
    pub fn within(self, max_cost: f64) -> Self {
        Self { max_cost, ..self }
    }
}

//! What the index needs to know about a metric.

use crate::engine::Kernel;

/// The edits that an [`EditBound`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EditSet {
    /// Insertions and deletions.
    Indel,
    /// Insertions, deletions and substitutions.
    Levenshtein,
    /// The Levenshtein edits, and transpositions of adjacent symbols that are not edited again.
    Osa,
    /// The Levenshtein edits, and transpositions that may have gaps inside.
    Damerau,
}

/// The work of scoring one entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Work {
    /// In the SIMD lanes of a scan.
    pub in_lanes: f64,
    /// With the pair kernel.
    pub as_pair: f64,
}

/// A metric under which a cutoff on the cost limits the number of edits.
pub(crate) trait EditBound: Kernel {
    /// Returns the edits that [`max_edits`](Self::max_edits) counts.
    fn edit_set(&self) -> EditSet;

    /// Returns an upper bound on the number of edits between texts of `n` and `m` symbols that cost at
    /// most `max_cost`, which is not negative. If that is less than the difference between `n` and `m`,
    /// the same must hold for every `n` that is further from `m` on the same side.
    fn max_edits(&self, max_cost: f64, n: usize, m: usize) -> usize;

    /// Returns the cost of texts of `n` and `m` symbols that are exactly `edits` apart, if that is enough
    /// to tell it. Otherwise the pair kernel is asked.
    fn cost_of_edits(&self, _edits: usize, _n: usize, _m: usize) -> Option<f64> {
        None
    }

    /// Estimates the work for an entry of `n` symbols and a query of `m`.
    fn work(&self, n: usize, m: usize) -> Work;
}

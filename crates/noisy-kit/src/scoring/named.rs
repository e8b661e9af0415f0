//! The metrics that need no costs and no model, by name.

use std::sync::Arc;

use edit_core::{Classic, Jaro, JaroWinkler, Metric, TokenSet, TokenSort, Unit};

use crate::error::{Error, Result};

/// An edit distance in which every edit costs 1, or a similarity whose cost is 1 minus its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedMetric {
    /// A number of edits.
    Classic(Classic),
    /// Jaro's similarity.
    Jaro,
    /// Jaro's similarity with Winkler's bonus for a common prefix.
    JaroWinkler,
    /// The indel similarity of the sorted words.
    TokenSort,
    /// The indel similarity of the shared words and the others.
    TokenSet,
}

impl Default for NamedMetric {
    fn default() -> Self {
        Self::Classic(Classic::Levenshtein)
    }
}

impl NamedMetric {
    /// The metrics by name. The first two are those that [text search](crate::FinderOptions) supports.
    pub const ALL: [(&str, Self); 10] = [
        ("levenshtein", Self::Classic(Classic::Levenshtein)),
        ("osa", Self::Classic(Classic::Osa)),
        ("damerau", Self::Classic(Classic::Damerau)),
        ("indel", Self::Classic(Classic::Indel)),
        ("lcs", Self::Classic(Classic::Lcs)),
        ("hamming", Self::Classic(Classic::Hamming)),
        ("jaro", Self::Jaro),
        ("jaro_winkler", Self::JaroWinkler),
        ("token_sort", Self::TokenSort),
        ("token_set", Self::TokenSet),
    ];

    /// Returns the edit distance, if this is one.
    pub fn classic(self) -> Option<Classic> {
        if let Self::Classic(classic) = self { Some(classic) } else { None }
    }

    /// Returns the cost of a pair by characters if it is at most `max_cost`, without building a metric. With
    /// `as_similarity`, a number of edits is scaled to the range from 0 to 1.
    #[inline]
    pub fn distance(
        self,
        truth: &str,
        observed: &str,
        as_similarity: bool,
        max_cost: f64,
    ) -> Option<f64> {
        match self {
            Self::Classic(classic) if as_similarity => {
                classic.scaled().distance_within(truth, observed, max_cost)
            }
            Self::Classic(classic) => classic.distance_within(truth, observed, max_cost),
            Self::Jaro => Jaro.distance_within(truth, observed, max_cost),
            Self::JaroWinkler => JaroWinkler.distance_within(truth, observed, max_cost),
            Self::TokenSort => TokenSort.distance_within(truth, observed, max_cost),
            Self::TokenSet => TokenSet.distance_within(truth, observed, max_cost),
        }
    }

    /// Returns the metric over `unit`, scaled as in [`distance`](Self::distance).
    pub(super) fn to_metric(
        self,
        unit: Unit,
        as_similarity: bool,
    ) -> Result<Arc<dyn Metric + Send + Sync>> {
        Ok(match (self, unit) {
            (Self::Classic(classic), Unit::Char) if as_similarity => Arc::new(classic.scaled()),
            (Self::Classic(classic), Unit::Char) => Arc::new(classic),
            (Self::Classic(classic), _) if as_similarity => Arc::new(classic.scaled().by(unit)),
            (Self::Classic(classic), _) => Arc::new(classic.by(unit)),
            (Self::Jaro, Unit::Char) => Arc::new(Jaro),
            (Self::Jaro, _) => Arc::new(Jaro.by(unit)),
            (Self::JaroWinkler, Unit::Char) => Arc::new(JaroWinkler),
            (Self::JaroWinkler, _) => Arc::new(JaroWinkler.by(unit)),
            (Self::TokenSort, Unit::Char) => Arc::new(TokenSort),
            (Self::TokenSet, Unit::Char) => Arc::new(TokenSet),
            (Self::TokenSort | Self::TokenSet, _) => {
                let problem =
                    "token_sort and token_set compare the characters of strings: omit the unit";
                return Err(Error::Options(problem.into()));
            }
        })
    }
}

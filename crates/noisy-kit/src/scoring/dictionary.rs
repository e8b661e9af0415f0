//! Nearest-neighbour search and distance matrices over a word list, under any metric.

use constrained_gt::ConstrainedDictionary;
use edit_core::engine::widen_cutoff;
use edit_core::{Keep, Match};

use crate::error::Result;
use crate::limits::check_lengths;

/// The library's index of the entries.
pub(super) enum Index {
    Unconstrained(Box<edit_core::Dictionary>),
    Constrained(Box<ConstrainedDictionary>),
}

/// A word list that is indexed for search, built by
/// [`AnyMetric::dictionary`](crate::AnyMetric::dictionary). Entries are truths, and queries are
/// observed texts.
pub struct AnyDictionary {
    pub(super) index: Index,
    /// The maximum number of characters in a query.
    pub(super) max_query_length: usize,
}

impl AnyDictionary {
    /// Returns, for each query, the entries that `keep` selects, cheapest first.
    ///
    /// # Errors
    ///
    /// Fails if a model is given a query longer than
    /// [`MAX_SCORED_LENGTH`](crate::MAX_SCORED_LENGTH), or if a constrained distance would exceed its
    /// memory limit.
    pub fn search(&self, queries: &[impl AsRef<str>], keep: Keep) -> Result<Vec<Vec<Match>>> {
        check_lengths("query", queries, self.max_query_length)?;
        let texts = queries.iter().map(AsRef::as_ref);
        Ok(match &self.index {
            Index::Unconstrained(index) => index.search_many(texts, keep),
            Index::Constrained(index) => index.search_many(texts, keep)?,
        })
    }

    /// Returns the cost of every pair in row-major order, with one row for each query.
    ///
    /// `convert` turns each cost into the matrix's element type. It receives infinity for a pair that
    /// is impossible or costs more than `max_cost`.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Self::search`].
    pub fn matrix<T: Clone + Default + Send>(
        &self,
        queries: &[impl AsRef<str>],
        max_cost: f64,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> Result<Vec<T>> {
        check_lengths("query", queries, self.max_query_length)?;
        let texts = queries.iter().map(AsRef::as_ref);
        let bound = widen_cutoff(max_cost);
        let to_cell = move |cost: f64| convert(if cost <= bound { cost } else { f64::INFINITY });
        match &self.index {
            Index::Unconstrained(index) => {
                Ok(index.matrix_with(texts, to_cell).into_raw_vec_and_offset().0)
            }
            Index::Constrained(index) => {
                let mut cells = vec![to_cell(f64::INFINITY); queries.len() * index.len()];
                for (row, matches) in index.search_many(texts, Keep::all())?.iter().enumerate() {
                    for found in matches {
                        cells[row * index.len() + found.index] = to_cell(found.cost);
                    }
                }
                Ok(cells)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::MetricOptions;

    #[test]
    fn a_matrix_keeps_a_cost_that_equals_its_cutoff_but_for_rounding() {
        for insertions in [None, Some((0..=1).into())] {
            let costs = Some(vec![("a".into(), "o".into(), 0.1)]);
            let mut options = MetricOptions { costs, ..MetricOptions::default() };
            options.constraints.insertions = insertions;
            let dictionary = options.build().unwrap().dictionary(&["banana"], None).unwrap();
            let matrix = |max_cost| dictionary.matrix(&["bonono"], max_cost, |cost| cost).unwrap();
            assert_eq!(matrix(0.3), [0.1 + 0.1 + 0.1]);
            assert_eq!(matrix(0.299_999), [f64::INFINITY]);
        }
    }
}

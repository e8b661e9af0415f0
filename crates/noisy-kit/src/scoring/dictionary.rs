//! Nearest-neighbour search and distance matrices over a word list, under any metric.

use constrained_gt::ConstrainedDictionary;
use edit_core::{Keep, Match};

use super::case::folded;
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
    /// The user's index of each entry, if they were sorted by frequency.
    pub(super) order: Option<Vec<usize>>,
    /// True if the case of the queries is folded.
    pub(super) ignore_case: bool,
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
        let texts = queries.iter().map(|query| folded(query.as_ref(), self.ignore_case));
        let mut results = match &self.index {
            Index::Unconstrained(index) => index.search_many(texts, keep),
            Index::Constrained(index) => index.search_many(texts, keep)?,
        };
        if let Some(order) = &self.order {
            for found in results.iter_mut().flatten() {
                found.index = order[found.index];
            }
        }
        Ok(results)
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
        let entry_count = match &self.index {
            Index::Unconstrained(index) if self.order.is_none() => {
                let texts = queries.iter().map(|query| folded(query.as_ref(), self.ignore_case));
                return Ok(index
                    .matrix_within(texts, max_cost, convert)
                    .into_raw_vec_and_offset()
                    .0);
            }
            Index::Unconstrained(index) => index.len(),
            Index::Constrained(index) => index.len(),
        };
        let mut cells = vec![convert(f64::INFINITY); queries.len() * entry_count];
        for (row, matches) in self.search(queries, Keep::all().within(max_cost))?.iter().enumerate()
        {
            for found in matches {
                cells[row * entry_count + found.index] = convert(found.cost);
            }
        }
        Ok(cells)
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

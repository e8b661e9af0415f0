//! The cost of every entry of a dictionary to every query.

use fearless_simd::dispatch;
use ndarray::{Array2, ShapeBuilder};

use super::{Dictionary, search};
use crate::engine::{Strings, parallel, simd, widen_cutoff};
use crate::{AsText, Keep, Text};

/// A cutoff is tried on one query in this many, and on at most [`MAX_SAMPLED_QUERIES`].
const QUERIES_PER_SAMPLE: usize = 8;
const MAX_SAMPLED_QUERIES: usize = 4;

/// If a cutoff keeps more than one pair in this many, scoring every pair is faster than searching.
const PAIRS_PER_MATCH: usize = 8;

impl<S: Text + ?Sized> Dictionary<S> {
    /// Returns the distance of every entry to every query, at `[entry, query]`, computed in parallel.
    ///
    /// A pair that has no distance gets an infinite cost. The array is column-major, so each query's
    /// costs are contiguous.
    ///
    /// # Panics
    ///
    /// Panics if the matrix would take more than `isize::MAX` bytes.
    pub fn matrix(&self, queries: impl IntoIterator<Item: AsText<Text = S>>) -> Array2<f64> {
        let queries = self.encode(queries);
        let index = &*self.index;
        self.fill_columns(queries.len(), |query, column| index.costs(&queries[query], column))
    }

    /// Returns the [`matrix`](Self::matrix) with `convert` applied to each cost. A narrower element type
    /// takes less memory, and for short strings much less time.
    ///
    /// # Panics
    ///
    /// Panics if the matrix would take more than `isize::MAX` bytes.
    ///
    /// # Examples
    ///
    /// ```
    /// use edit_core::{Levenshtein, Metric};
    ///
    /// // A cast saturates, so 255 stands for 255 or more.
    /// let counts = Levenshtein.dictionary(["cat", "dog"]).matrix_with(["cot"], |cost| cost as u8);
    /// assert_eq!(counts.column(0).to_vec(), [1, 2]);
    /// ```
    pub fn matrix_with<T: Clone + Default + Send>(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> Array2<T> {
        self.convert_costs(&self.encode(queries), convert)
    }

    /// Returns the matrix of [`matrix_with`](Self::matrix_with), but with `convert(f64::INFINITY)` for
    /// every pair that costs more than `max_cost`. The cutoff saves work as it does in a search.
    ///
    /// # Panics
    ///
    /// Panics if the matrix would take more than `isize::MAX` bytes.
    ///
    /// # Examples
    ///
    /// ```
    /// use edit_core::{Levenshtein, Metric};
    ///
    /// let costs = Levenshtein.dictionary(["cat", "dog"]).matrix_within(["cot"], 1.0, |cost| cost);
    /// assert_eq!(costs.column(0).to_vec(), [1.0, f64::INFINITY]);
    /// ```
    pub fn matrix_within<T: Clone + Default + Send>(
        &self,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        max_cost: f64,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> Array2<T> {
        let queries = self.encode(queries);
        let index = &*self.index;
        let matches =
            |query| search(index, &queries, query, Keep::all().within(max_cost)).into_unsorted();
        let samples = (queries.len() / QUERIES_PER_SAMPLE).min(MAX_SAMPLED_QUERIES);
        let sampled = |sample| matches(sample * (queries.len() / samples)).count();
        if max_cost == f64::INFINITY
            || (0..samples).map(sampled).sum::<usize>() * PAIRS_PER_MATCH > samples * self.len()
        {
            let bound = widen_cutoff(max_cost);
            let cut_off = |cost| if cost <= bound { cost } else { f64::INFINITY };
            return self.convert_costs(&queries, |cost| convert(cut_off(cost)));
        }
        self.fill_columns(queries.len(), |query, column| {
            column.fill(convert(f64::INFINITY));
            for hit in matches(query) {
                column[hit.index] = convert(hit.cost);
            }
        })
    }

    /// Scores every pair, and applies `convert` to each cost.
    fn convert_costs<T: Clone + Default + Send>(
        &self,
        queries: &Strings,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> Array2<T> {
        let index = &*self.index;
        let level = simd::level();
        self.fill_columns(queries.len(), |query, column| {
            let mut costs = vec![0.0; column.len()];
            index.costs(&queries[query], &mut costs);
            dispatch!(level, _ => for (cell, &cost) in column.iter_mut().zip(&costs) {
                *cell = convert(cost);
            });
        })
    }

    /// Returns a column-major matrix whose columns `fill(query, column)` has written in parallel.
    fn fill_columns<T: Clone + Default + Send>(
        &self,
        queries: usize,
        fill: impl Fn(usize, &mut [T]) + Send + Sync,
    ) -> Array2<T> {
        let mut matrix = Array2::from_elem((self.len(), queries).f(), T::default());
        let cells = matrix.as_slice_memory_order_mut().expect("a new array is contiguous");
        parallel::fill(cells, self.len(), fill);
        matrix
    }
}

//! The band of lattice cells around a Levenshtein alignment, to which training restricts a long pair.

use std::ops::Range;

use edit_core::{Levenshtein, Metric, Symbol};

/// For each row of the lattice, the columns that an optimal Levenshtein alignment passes through.
pub(super) struct GuideAlignment {
    columns: Vec<Range<usize>>,
    observed_len: usize,
}

impl GuideAlignment {
    pub fn new(truth: &[Symbol], observed: &[Symbol]) -> Self {
        let script = Metric::<str>::kernel(&Levenshtein)
            .align(truth, observed)
            .expect("Levenshtein aligns any two texts");
        let mut columns = Vec::with_capacity(truth.len() + 1);
        columns.push(0..1);
        for edit in script.edits() {
            let column = edit.observed.end;
            columns.resize(edit.truth.end + 1, column..column);
            columns[edit.truth.end].end = column + 1;
        }
        Self { columns, observed_len: observed.len() }
    }

    /// Returns, for each row, the columns within `half_width` of the alignment. Returns `None` if the
    /// band would be as wide as the lattice.
    pub fn band(&self, half_width: usize) -> Option<Vec<Range<usize>>> {
        let widen = |columns: &Range<usize>| {
            let end = (columns.end + half_width).min(self.observed_len + 1);
            columns.start.saturating_sub(half_width)..end
        };
        (2 * half_width < self.observed_len).then(|| self.columns.iter().map(widen).collect())
    }
}

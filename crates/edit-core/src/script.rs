//! Edit scripts: how the truth became the observed text.

use std::ops::Range;

use crate::{Text, Unit};

/// The kind of an [`Edit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum EditKind {
    /// One symbol, read correctly.
    Match,
    /// One symbol, read as another.
    Substitute,
    /// One observed symbol that is not in the truth.
    Insert,
    /// One truth symbol that is missing from the observed text.
    Delete,
    /// The first and last symbols of the edit's range change places. Under full Damerau distances, the
    /// same edit also deletes the truth symbols between them and inserts the observed ones.
    Transpose,
    /// An edit with several symbols on either side and a single cost, such as `rn` read as `m`.
    Replace,
}

/// One step of a [`Script`].
///
/// The ranges index the inputs as they were passed: bytes of a `str`, elements of a slice. So
/// `&truth[edit.truth.clone()]` is the text that the edit consumes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Edit {
    /// The kind of edit.
    pub kind: EditKind,
    /// The part of the truth that the edit consumes. It is empty for an insertion.
    pub truth: Range<usize>,
    /// The part of the observed text that the edit produces. It is empty for a deletion.
    pub observed: Range<usize>,
    /// The cost of the edit.
    pub cost: f64,
}

/// An alignment: edits, matches included, that cover both texts from left to right.
///
/// ```
/// use edit_core::{Levenshtein, Metric};
///
/// let (truth, observed) = ("naïve", "nave");
/// let script = Levenshtein.align(truth, observed).unwrap();
/// let errors: Vec<_> = script.errors().map(|edit| &truth[edit.truth.clone()]).collect();
/// assert_eq!(errors, ["ï"]);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Script {
    edits: Vec<Edit>,
    end_cost: f64,
    divisor: f64,
}

impl Script {
    /// Returns every edit, in order.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// Iterates over the edits that are not matches.
    pub fn errors(&self) -> impl Iterator<Item = &Edit> {
        self.edits.iter().filter(|edit| edit.kind != EditKind::Match)
    }

    /// Returns the total cost: the costs of the edits, added from left to right, plus the
    /// [`end_cost`](Self::end_cost), all divided by the [`divisor`](Self::divisor).
    pub fn cost(&self) -> f64 {
        (self.edits.iter().fold(0.0, |sum, edit| sum + edit.cost) + self.end_cost) / self.divisor
    }

    /// Returns the cost that is paid once, after the last edit. It is usually 0, but a learned model
    /// has a cost for stopping.
    pub fn end_cost(&self) -> f64 {
        self.end_cost
    }

    /// Returns the number that the total is divided by. It is 1, except under a scaled or normalised
    /// distance.
    pub fn divisor(&self) -> f64 {
        self.divisor
    }

    pub(crate) fn divided_by(self, divisor: f64) -> Self {
        Self { divisor, ..self }
    }

    #[doc(hidden)]
    pub fn edits_mut(&mut self) -> &mut [Edit] {
        &mut self.edits
    }

    /// Converts the edits' ranges from symbol positions to offsets in the original texts.
    #[doc(hidden)]
    pub fn locate<S: Text + ?Sized>(&mut self, unit: Unit, truth: &S, observed: &S) {
        to_text_offsets(truth.spans(unit), self.edits.iter_mut().map(|edit| &mut edit.truth));
        to_text_offsets(observed.spans(unit), self.edits.iter_mut().map(|edit| &mut edit.observed));
    }
}

/// Converts `ranges` from symbol positions to text offsets, where `spans` yields the offsets of each
/// symbol. The ranges must be consecutive, and the first must start at symbol 0.
pub(crate) fn to_text_offsets<'a>(
    mut spans: impl Iterator<Item = Range<usize>>,
    ranges: impl Iterator<Item = &'a mut Range<usize>>,
) {
    let mut end = 0;
    for range in ranges {
        let mut covered = spans.by_ref().take(range.len());
        let first = covered.next().unwrap_or(end..end);
        end = covered.last().map_or(first.end, |last| last.end);
        *range = first.start..end;
    }
}

/// Collects a script from its last edit to its first, as a traceback finds them.
#[derive(Debug)]
pub struct Traceback {
    edits: Vec<Edit>,
    /// The number of truth symbols not yet covered, which is the current row.
    pub i: usize,
    /// The number of observed symbols not yet covered, which is the current column.
    pub j: usize,
}

impl Traceback {
    /// Starts at the end of `i` truth symbols and `j` observed ones.
    pub fn new(i: usize, j: usize) -> Self {
        Self { edits: Vec::with_capacity(i.max(j) + i.min(j) / 8), i, j }
    }

    /// Steps back over an edit of `truth_len` truth symbols and `observed_len` observed symbols.
    #[inline]
    pub fn step(&mut self, kind: EditKind, truth_len: usize, observed_len: usize, cost: f64) {
        let (truth, observed) = (self.i - truth_len..self.i, self.j - observed_len..self.j);
        (self.i, self.j) = (truth.start, observed.start);
        self.edits.push(Edit { kind, truth, observed, cost });
    }

    /// Returns the script, with ranges in symbol positions.
    pub fn finish(mut self, end_cost: f64) -> Script {
        self.edits.reverse();
        Script { edits: self.edits, end_cost, divisor: 1.0 }
    }
}

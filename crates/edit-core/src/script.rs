//! Edit scripts: how the truth became the observed text.

use std::ops::Range;

use crate::{Text, Unit};

/// What an [`Edit`] does.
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
    /// The first and last symbols of the span change places. Under full Damerau distances,
    /// truth symbols between them are deleted and observed ones inserted, within the same edit.
    Transpose,
    /// Several symbols priced together, such as `rn` read as `m`.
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
    /// What the edit does.
    pub kind: EditKind,
    /// What it consumes of the truth. Empty for an insertion.
    pub truth: Range<usize>,
    /// What it produces of the observed text. Empty for a deletion.
    pub observed: Range<usize>,
    /// What it costs.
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
    /// Every edit, in order.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The edits that are not matches.
    pub fn errors(&self) -> impl Iterator<Item = &Edit> {
        self.edits.iter().filter(|edit| edit.kind != EditKind::Match)
    }

    /// The cost of the edits, added from left to right, plus [`end_cost`](Self::end_cost), over
    /// the [`divisor`](Self::divisor).
    pub fn cost(&self) -> f64 {
        (self.edits.iter().fold(0.0, |sum, edit| sum + edit.cost) + self.end_cost) / self.divisor
    }

    /// What is paid once, after the last edit: 0, except under a learned model, which pays for
    /// stopping.
    pub fn end_cost(&self) -> f64 {
        self.end_cost
    }

    /// What the total is divided by: 1, except under a scaled or normalised distance.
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

    /// Turns ranges of symbols into ranges of the texts that they were cut from.
    #[doc(hidden)]
    pub fn locate<S: Text + ?Sized>(&mut self, unit: Unit, truth: &S, observed: &S) {
        locate(truth.spans(unit), self.edits.iter_mut().map(|edit| &mut edit.truth));
        locate(observed.spans(unit), self.edits.iter_mut().map(|edit| &mut edit.observed));
    }
}

/// `ranges` must follow each other from symbol 0 on, without a gap.
pub(crate) fn locate<'a>(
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
    /// The truth symbols not yet covered.
    pub i: usize,
    /// The observed symbols not yet covered.
    pub j: usize,
}

impl Traceback {
    /// Starts at the end of `i` truth symbols and `j` observed ones.
    pub fn new(i: usize, j: usize) -> Self {
        Self { edits: Vec::with_capacity(i.max(j) + i.min(j) / 8), i, j }
    }

    /// Steps back over an edit of so many truth and observed symbols.
    #[inline]
    pub fn step(&mut self, kind: EditKind, truth: usize, observed: usize, cost: f64) {
        let (truth, observed) = (self.i - truth..self.i, self.j - observed..self.j);
        (self.i, self.j) = (truth.start, observed.start);
        self.edits.push(Edit { kind, truth, observed, cost });
    }

    /// The script, in symbol positions.
    pub fn finish(mut self, end_cost: f64) -> Script {
        self.edits.reverse();
        Script { edits: self.edits, end_cost, divisor: 1.0 }
    }
}

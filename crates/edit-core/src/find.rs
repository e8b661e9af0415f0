//! Approximate string matching: the substring of a text that is closest to a pattern.
//!
//! **Method.** One [`Scan`] of the text, as in Sellers (1980), finds the least cost and the first position
//! where a match of that cost ends. A binary search over further scans finds that match's earliest
//! start, and a last scan its latest end from that start.
//!
//! **Complexity.** One scan of the whole text, and `O(log L)` scans of at most `L` symbols, where `L` is the
//! greatest length that a match of that cost can have.
//!
//! **Invariant.** Every scan runs from left to right, and so adds costs in the same order as
//! [`Metric::distance`]. The costs of different scans can therefore be compared exactly.

use std::ops::Range;

use crate::engine::{Scan, widen_cutoff, within};
use crate::{AsText, Metric, Symbol, Text, script};

/// A match of a pattern in a text.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Occurrence {
    /// The position of the match, in bytes of a `str` or elements of a slice: `&text[found.range]`.
    pub range: Range<usize>,
    /// The distance from the pattern, as the truth, to the matched substring.
    pub cost: f64,
}

/// A [`Metric`] that can search inside a text.
///
/// ```
/// use edit_core::{Find, Levenshtein};
///
/// let text = "the naïve rnodern reader";
/// let found = Levenshtein.find("modern", text).unwrap();
/// assert_eq!((&text[found.range], found.cost), ("nodern", 1.0));
/// ```
pub trait Find<S: Text + ?Sized = str>: Metric<S> {
    /// Returns the search kernel on interned symbols.
    #[doc(hidden)]
    fn scan(&self) -> &dyn Scan;

    /// Returns the substring of `text` that is closest to `pattern`, or `None` if no substring has a
    /// finite distance.
    ///
    /// Among equally close substrings, the one that ends first is chosen. It is then extended as far as
    /// possible at the same cost, first to the left and then to the right. [`Hamming`](crate::Hamming)
    /// and [`Lcs`](crate::Lcs) try only substrings of the pattern's length, or the whole text if that
    /// is shorter.
    fn find(
        &self,
        pattern: impl AsText<Text = S>,
        text: impl AsText<Text = S>,
    ) -> Option<Occurrence>
    where
        Self: Sized,
    {
        self.find_within(pattern, text, f64::INFINITY)
    }

    /// Returns the result of [`find`](Self::find) if it costs at most `max_cost`. A cost that equals
    /// `max_cost` but for rounding is kept, as in [`Metric::distance_within`].
    fn find_within(
        &self,
        pattern: impl AsText<Text = S>,
        text: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Option<Occurrence>
    where
        Self: Sized,
    {
        let alphabet = self.symbols();
        let [pattern, symbols] = alphabet.encode([pattern.as_text(), text.as_text()]);
        let Occurrence { range, cost } =
            find(self.scan(), &pattern, &symbols, widen_cutoff(max_cost))?;
        let mut ranges = [0..range.start, range];
        script::to_text_offsets(text.as_text().spans(alphabet.unit()), ranges.iter_mut());
        let [_, range] = ranges;
        Some(Occurrence { range, cost })
    }
}

/// Returns the best match, in symbol positions, if it costs at most `max_cost`.
fn find(scan: &dyn Scan, pattern: &[Symbol], text: &[Symbol], max_cost: f64) -> Option<Occurrence> {
    let (mut first_end, mut best_cost) = (0, f64::INFINITY);
    scan.for_each_end(pattern, text, text.len(), &mut |end, cost| {
        if cost < best_cost {
            (first_end, best_cost) = (end, cost);
        }
    });
    within(best_cost, max_cost)?;
    // Returns the last end of a best match inside `window` that starts at or before `max_start`.
    let last_end = |window: Range<usize>, max_start: usize| {
        let offset = window.start;
        let mut last = None;
        scan.for_each_end(pattern, &text[window], max_start - offset, &mut |end, cost| {
            if cost == best_cost {
                last = Some(offset + end);
            }
        });
        last
    };

    let max_len = scan.max_match_len(pattern.len(), best_cost);
    // The earliest start is in `start..=max_start`.
    let (mut start, mut max_start) = (first_end.saturating_sub(max_len), first_end);
    while start < max_start {
        let middle = start.midpoint(max_start);
        match last_end(start..first_end, middle) {
            Some(_) => max_start = middle,
            None => start = middle + 1,
        }
    }
    let end = last_end(start..text.len().min(start.saturating_add(max_len)), start)?;
    Some(Occurrence { range: start..end, cost: best_cost })
}

macro_rules! forward_find {
    ($($pointer:ty),*) => {$(
        impl<S: Text + ?Sized, M: Find<S> + ?Sized> Find<S> for $pointer {
            fn scan(&self) -> &dyn Scan {
                (**self).scan()
            }
        }
    )*};
}

forward_find!(&M, Box<M>, std::sync::Arc<M>);

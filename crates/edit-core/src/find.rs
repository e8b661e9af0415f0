//! The best match of a pattern inside a longer text.

use std::ops::Range;

use crate::engine::{Scan, widen_cutoff, within};
use crate::{AsText, Metric, Symbol, Text, script};

/// Where a pattern was found.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Occurrence {
    /// Bytes of a `str`, elements of a slice: `&text[found.range]` is the match.
    pub range: Range<usize>,
    /// The distance from the pattern, as the truth, to that stretch.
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
    #[doc(hidden)]
    fn scan(&self) -> &dyn Scan;

    /// The stretch of `text` that is closest to `pattern`, or `None` if none has a distance.
    ///
    /// Of equally close ones, that which ends first is taken, and made as long as it can be at the
    /// same cost: first to the left, then to the right. [`Hamming`](crate::Hamming) and
    /// [`Lcs`](crate::Lcs) try only stretches of the pattern's length, or all of a shorter text.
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

    /// What [`find`](Self::find) gives, if it costs at most `max_cost`.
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
        script::locate(text.as_text().spans(alphabet.unit()), ranges.iter_mut());
        let [_, range] = ranges;
        Some(Occurrence { range, cost })
    }
}

/// Every pass runs from left to right, so costs are added in the order of `Metric::distance`.
fn find(scan: &dyn Scan, pattern: &[Symbol], text: &[Symbol], max_cost: f64) -> Option<Occurrence> {
    let (mut end, mut cost) = (0, f64::INFINITY);
    scan.ends(pattern, text, text.len(), &mut |at, here| {
        if here < cost {
            (end, cost) = (at, here);
        }
    });
    within(cost, max_cost)?;
    // The last end at the best cost in `stretch`, for starts up to `latest`.
    let last_end = |stretch: Range<usize>, latest: usize| {
        let (from, mut last) = (stretch.start, None);
        scan.ends(pattern, &text[stretch], latest - from, &mut |at, here| {
            last = if here == cost { Some(from + at) } else { last };
        });
        last
    };

    let longest = scan.longest(pattern.len(), cost);
    let (mut start, mut latest) = (end.saturating_sub(longest), end);
    while start < latest {
        let middle = start.midpoint(latest);
        match last_end(start..end, middle) {
            Some(_) => latest = middle,
            None => start = middle + 1,
        }
    }
    let end = last_end(start..text.len().min(start.saturating_add(longest)), start)?;
    Some(Occurrence { range: start..end, cost })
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

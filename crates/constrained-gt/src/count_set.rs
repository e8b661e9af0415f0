//! Sets of allowed edit counts, stored as sorted intervals.

use std::fmt;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use std::str::FromStr;

use crate::error::Error;

/// The upper end of an interval that has no upper limit.
const UNBOUNDED: usize = usize::MAX;

/// A set of non-negative integers: the numbers of times that a kind of edit may be used.
///
/// It can be converted from a number, a range or an array, or parsed from text. With the `serde`
/// feature it is serialised as that text.
///
/// ```
/// use constrained_gt::CountSet;
///
/// assert_eq!("1-3".parse::<CountSet>()?, CountSet::from(1..=3));
/// assert_eq!("2-".parse::<CountSet>()?, CountSet::from(2..));
/// assert_eq!(CountSet::from([4, 1]).or(5..8).to_string(), "1,4-7");
/// # Ok::<(), constrained_gt::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
pub struct CountSet {
    /// Inclusive intervals `(first, last)`. They are sorted, and no two overlap or are adjacent.
    intervals: Vec<(usize, usize)>,
}

impl CountSet {
    /// Returns the union of the inclusive `intervals`, which may be unsorted, overlapping or empty.
    pub(crate) fn from_intervals(intervals: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut intervals: Vec<_> =
            intervals.into_iter().filter(|(first, last)| first <= last).collect();
        intervals.sort_unstable();
        intervals.dedup_by(|next, interval| {
            let touches = next.0 <= interval.1.saturating_add(1);
            if touches {
                interval.1 = interval.1.max(next.1);
            }
            touches
        });
        Self { intervals }
    }

    pub(crate) fn intervals(&self) -> impl Iterator<Item = (usize, usize)> {
        self.intervals.iter().copied()
    }

    /// Returns the union of the two sets.
    #[must_use]
    pub fn or(self, other: impl Into<Self>) -> Self {
        Self::from_intervals(self.intervals().chain(other.into().intervals))
    }

    /// Returns `true` if `count` is in the set.
    pub fn contains(&self, count: usize) -> bool {
        self.covers(count, count)
    }

    /// Returns `true` if the set has no counts.
    pub fn is_empty(&self) -> bool {
        self.intervals.is_empty()
    }

    /// Iterates over the counts in increasing order. An unbounded set continues to `usize::MAX`.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.intervals().flat_map(|(first, last)| first..=last)
    }

    /// Returns `true` if the set contains every count in `first..=last`.
    pub(crate) fn covers(&self, first: usize, last: usize) -> bool {
        let interval =
            self.intervals.get(self.intervals.partition_point(|interval| interval.1 < last));
        interval.is_some_and(|interval| interval.0 <= first)
    }

    /// Returns the smallest count, or 0 if the set is empty.
    pub(crate) fn smallest(&self) -> usize {
        self.intervals.first().map_or(0, |interval| interval.0)
    }

    /// Returns the highest interval, or `(0, 0)` if the set is empty.
    pub(crate) fn last_interval(&self) -> (usize, usize) {
        self.intervals.last().copied().unwrap_or_default()
    }

    /// Returns the largest count, or 0 if the set is empty.
    pub(crate) fn largest(&self) -> usize {
        self.last_interval().1
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        let overlaps = |(first, last): (usize, usize)| {
            let from = other.intervals.partition_point(|interval| interval.1 < first);
            let overlapping =
                other.intervals[from..].iter().take_while(move |interval| interval.0 <= last);
            overlapping.map(move |interval| (interval.0.max(first), interval.1.min(last)))
        };
        Self { intervals: self.intervals().flat_map(overlaps).collect() }
    }

    /// Returns the set of `count + plus - minus`. The set must be bounded, and no result may be
    /// negative.
    pub(crate) fn shifted(&self, plus: usize, minus: usize) -> Self {
        Self {
            intervals: self
                .intervals()
                .map(|interval| (interval.0 + plus - minus, interval.1 + plus - minus))
                .collect(),
        }
    }

    /// Returns the intervals of `total - count`, for the counts that are at most `total`.
    pub(crate) fn subtracted_from(&self, total: usize) -> impl Iterator<Item = (usize, usize)> {
        let intervals = self.intervals().take_while(move |interval| interval.0 <= total);
        intervals.map(move |(first, last)| (total.saturating_sub(last), total - first))
    }

    /// Returns the counts of this set that are closest to `target`. The two sets must be disjoint.
    pub(crate) fn nearest_to(&self, target: &Self) -> Self {
        let distance = |count: usize| {
            let at = target.intervals.partition_point(|interval| interval.1 < count);
            let below = at.checked_sub(1).map(|before| count - target.intervals[before].1);
            let above = target.intervals.get(at).map(|interval| interval.0 - count);
            [above, below].into_iter().flatten().min()
        };
        let endpoints = || self.intervals().flat_map(|(first, last)| [first, last]);
        let smallest = endpoints().filter_map(distance).min();
        endpoints().filter(|&count| smallest.is_some() && distance(count) == smallest).collect()
    }
}

impl FromIterator<usize> for CountSet {
    fn from_iter<I: IntoIterator<Item = usize>>(counts: I) -> Self {
        Self::from_intervals(counts.into_iter().map(|count| (count, count)))
    }
}

impl<const N: usize> From<[usize; N]> for CountSet {
    fn from(counts: [usize; N]) -> Self {
        counts.into_iter().collect()
    }
}

macro_rules! from_ranges {
    ($($range:ty: |$name:pat_param| $interval:expr;)*) => {$(
        impl From<$range> for CountSet {
            fn from($name: $range) -> Self {
                Self::from_intervals($interval)
            }
        }
    )*};
}

from_ranges! {
    usize: |count| [(count, count)];
    RangeInclusive<usize>: |range| [range.into_inner()];
    Range<usize>: |range| range.end.checked_sub(1).map(|last| (range.start, last));
    RangeFrom<usize>: |range| [(range.start, UNBOUNDED)];
    RangeToInclusive<usize>: |range| [(0, range.end)];
    RangeTo<usize>: |range| range.end.checked_sub(1).map(|last| (0, last));
    RangeFull: |_| [(0, UNBOUNDED)];
}

impl FromStr for CountSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let invalid = |problem| Error::InvalidCounts { text: text.into(), problem };
        let number = |digits: &str| match digits.trim() {
            "" => Err(invalid("a number is missing".into())),
            digits => digits.parse().map_err(|_| invalid(format!("{digits:?} is not a count"))),
        };
        let interval = |part: &str| match part.split_once(['-', '–']) {
            None => number(part).map(|count| (count, count)),
            Some((first, last)) if last.trim().is_empty() => Ok((number(first)?, UNBOUNDED)),
            Some((first, last)) => match (number(first)?, number(last)?) {
                (first, last) if first > last => Err(invalid(format!("{first} is above {last}"))),
                interval => Ok(interval),
            },
        };
        if text.trim() == "none" {
            return Ok(Self::from_intervals([]));
        }
        let parts = text.split(',');
        Ok(Self::from_intervals(parts.map(interval).collect::<Result<Vec<_>, _>>()?))
    }
}

/// Writes the set in the syntax that [`FromStr`] parses. The empty set is written as `none`.
impl fmt::Display for CountSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let interval = |(first, last): (usize, usize)| match last {
            UNBOUNDED => format!("{first}-"),
            _ if first == last => first.to_string(),
            _ => format!("{first}-{last}"),
        };
        let intervals: Vec<String> = self.intervals().map(interval).collect();
        f.pad(&if intervals.is_empty() { "none".into() } else { intervals.join(",") })
    }
}

impl fmt::Debug for CountSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{self}}}")
    }
}

impl From<CountSet> for String {
    fn from(set: CountSet) -> Self {
        set.to_string()
    }
}

impl TryFrom<String> for CountSet {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

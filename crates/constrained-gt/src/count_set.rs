//! Sets of counts.

use std::fmt;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use std::str::FromStr;

use crate::Error;

/// Stands for no upper end.
const ENDLESS: usize = usize::MAX;

/// How many times an edit may be used: any set of counts.
///
/// It is made from a number, a range or an array, or parsed from text. With the `serde` feature it
/// is stored as that text.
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
    /// First and last counts, in order, with a gap between each two.
    runs: Vec<(usize, usize)>,
}

impl CountSet {
    pub(crate) fn of_runs(runs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut runs: Vec<_> = runs.into_iter().filter(|(first, last)| first <= last).collect();
        runs.sort_unstable();
        runs.dedup_by(|next, run| {
            let touches = next.0 <= run.1.saturating_add(1);
            run.1 = if touches { run.1.max(next.1) } else { run.1 };
            touches
        });
        Self { runs }
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.runs.iter().copied()
    }

    /// The counts that are in either set.
    #[must_use]
    pub fn or(self, other: impl Into<Self>) -> Self {
        Self::of_runs(self.runs().chain(other.into().runs))
    }

    /// Whether `count` is in the set.
    pub fn contains(&self, count: usize) -> bool {
        self.covers(count, count)
    }

    /// Whether there is no count.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The counts in order. A set with no upper end goes on to `usize::MAX`.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.runs().flat_map(|(first, last)| first..=last)
    }

    /// Whether it has every count from `first` to `last`.
    pub(crate) fn covers(&self, first: usize, last: usize) -> bool {
        let run = self.runs.get(self.runs.partition_point(|run| run.1 < last));
        run.is_some_and(|run| run.0 <= first)
    }

    /// The least count, or 0 if there is none.
    pub(crate) fn least(&self) -> usize {
        self.runs.first().map_or(0, |run| run.0)
    }

    /// The last run, or `(0, 0)` if there is none.
    pub(crate) fn last_run(&self) -> (usize, usize) {
        self.runs.last().copied().unwrap_or_default()
    }

    pub(crate) fn most(&self) -> usize {
        self.last_run().1
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        let within = |(first, last): (usize, usize)| {
            let from = other.runs.partition_point(|run| run.1 < first);
            let met = other.runs[from..].iter().take_while(move |run| run.0 <= last);
            met.map(move |run| (run.0.max(first), run.1.min(last)))
        };
        Self { runs: self.runs().flat_map(within).collect() }
    }

    /// Each count plus `plus` less `minus`. The set must be finite, and no result negative.
    pub(crate) fn moved(&self, plus: usize, minus: usize) -> Self {
        Self { runs: self.runs().map(|run| (run.0 + plus - minus, run.1 + plus - minus)).collect() }
    }

    /// What each count leaves of `total`, where it leaves anything or nothing.
    pub(crate) fn taken_from(&self, total: usize) -> impl Iterator<Item = (usize, usize)> {
        let runs = self.runs().take_while(move |run| run.0 <= total);
        runs.map(move |(first, last)| (total.saturating_sub(last), total - first))
    }

    /// Those of its counts that are nearest to `wanted`, which it does not meet.
    pub(crate) fn nearest_to(&self, wanted: &Self) -> Self {
        let distance = |count: usize| {
            let at = wanted.runs.partition_point(|run| run.1 < count);
            let below = at.checked_sub(1).map(|before| count - wanted.runs[before].1);
            wanted.runs.get(at).map(|run| run.0 - count).into_iter().chain(below).min()
        };
        let ends = || self.runs().flat_map(|(first, last)| [first, last]);
        let least = ends().filter_map(distance).min();
        ends().filter(|&count| least.is_some() && distance(count) == least).collect()
    }
}

impl FromIterator<usize> for CountSet {
    fn from_iter<I: IntoIterator<Item = usize>>(counts: I) -> Self {
        Self::of_runs(counts.into_iter().map(|count| (count, count)))
    }
}

impl<const N: usize> From<[usize; N]> for CountSet {
    fn from(counts: [usize; N]) -> Self {
        counts.into_iter().collect()
    }
}

macro_rules! from_ranges {
    ($($range:ty: |$name:pat_param| $run:expr;)*) => {$(
        impl From<$range> for CountSet {
            fn from($name: $range) -> Self {
                Self::of_runs($run)
            }
        }
    )*};
}

from_ranges! {
    usize: |count| [(count, count)];
    RangeInclusive<usize>: |range| [range.into_inner()];
    Range<usize>: |range| range.end.checked_sub(1).map(|last| (range.start, last));
    RangeFrom<usize>: |range| [(range.start, ENDLESS)];
    RangeToInclusive<usize>: |range| [(0, range.end)];
    RangeTo<usize>: |range| range.end.checked_sub(1).map(|last| (0, last));
    RangeFull: |_| [(0, ENDLESS)];
}

impl FromStr for CountSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |problem| Error::InvalidCounts { text: text.into(), problem };
        let number = |digits: &str| match digits.trim() {
            "" => Err(refuse("a number is missing".into())),
            digits => digits.parse().map_err(|_| refuse(format!("{digits:?} is not a count"))),
        };
        let run = |part: &str| match part.split_once(['-', '–']) {
            None => number(part).map(|count| (count, count)),
            Some((first, last)) if last.trim().is_empty() => Ok((number(first)?, ENDLESS)),
            Some((first, last)) => match (number(first)?, number(last)?) {
                (first, last) if first > last => Err(refuse(format!("{first} is above {last}"))),
                run => Ok(run),
            },
        };
        let parts = text.split(',').filter(|_| text.trim() != "none");
        Ok(Self::of_runs(parts.map(run).collect::<Result<Vec<_>, _>>()?))
    }
}

/// As it is parsed. The empty set is `none`.
impl fmt::Display for CountSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = |(first, last): (usize, usize)| match last {
            ENDLESS => format!("{first}-"),
            _ if first == last => first.to_string(),
            _ => format!("{first}-{last}"),
        };
        let runs: Vec<String> = self.runs().map(run).collect();
        f.pad(&if runs.is_empty() { "none".into() } else { runs.join(",") })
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

//! Averages of a score over many pages, with 95% confidence intervals.
//!
//! **Method.** The percentile bootstrap (Efron and Tibshirani, 1993). The pages are resampled with
//! replacement 1,000 times, and the interval runs from the 2.5th to the 97.5th percentile of the
//! score.
//!
//! **Complexity.** Linear in the number of pages times the number of resamples.
//!
//! **Invariant.** Each resample is seeded with its own index, so the intervals are the same on
//! every run and for any number of threads.

use edit_core::engine::parallel;

use super::bootstrap::{interval, resample};
use super::counts::{Scores, ratio};

const RESAMPLES: usize = 1000;

/// A score averaged over pages in two ways, which differ when the pages differ in length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Estimate {
    /// The micro-average, which is computed from the summed counts. Every character or word has the
    /// same weight.
    pub pooled: Option<f64>,
    /// The 95% bootstrap interval of `pooled`, from 1,000 resamples of the pages. It is `None` if
    /// there are fewer than two pages.
    pub pooled_interval: Option<(f64, f64)>,
    /// The macro-average, which is the mean over the pages on which the score is defined. Every
    /// such page has the same weight.
    pub mean: Option<f64>,
    /// The 95% bootstrap interval of `mean`, from the same resamples.
    pub mean_interval: Option<(f64, f64)>,
}

/// The scores of many pages, from which averages and confidence intervals are computed.
///
/// ```
/// use hier_align::{Summary, evaluate};
///
/// let pages = [evaluate("ab", "xb")?.scores, evaluate("abcdefgh", "abcdefgh")?.scores];
/// let cer = Summary::new(pages).estimate(|scores| scores.characters.rate());
/// assert_eq!((cer.pooled, cer.mean), (Some(0.1), Some(0.25)));
/// # Ok::<(), hier_align::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Summary {
    pages: Vec<Scores>,
    /// The summed counts of each bootstrap resample.
    resampled: Vec<Scores>,
}

/// Returns the mean of the values that are defined.
fn mean(values: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    let mut sum = 0.0;
    let mut count = 0.0;
    for value in values.flatten() {
        sum += value;
        count += 1.0;
    }
    (count > 0.0).then_some(sum / count)
}

/// The terms of one score on one page: its numerator and denominator, and then its value and the weight 1, or two
/// zeros if it is undefined.
type Terms = [f64; 4];

/// Returns the pooled value and the mean of each of `N` scores. Each page comes with the number of times that it
/// counts.
fn averages<'a, const N: usize>(
    pages: impl Iterator<Item = (&'a [Terms; N], u32)>,
) -> [[Option<f64>; 2]; N] {
    let mut sums = [[0.0; 4]; N];
    for (terms, times) in pages {
        for (sum, term) in sums.as_flattened_mut().iter_mut().zip(terms.as_flattened()) {
            *sum += f64::from(times) * term;
        }
    }
    sums.map(|sum| [0, 2].map(|at| (sum[at + 1] > 0.0).then(|| sum[at] / sum[at + 1])))
}

impl Estimate {
    /// Returns what [`Summary::estimate`] does for `N` scores that are ratios of counts, but several times as
    /// fast. Each page gives the numerator and the denominator of each.
    #[doc(hidden)]
    pub fn of_ratios<const N: usize>(
        pages: impl Iterator<Item = [(usize, usize); N]>,
        with_intervals: bool,
    ) -> [Self; N] {
        let terms = |(part, whole): (usize, usize)| {
            let value = ratio(part, whole);
            [part as f64, whole as f64, value.unwrap_or(0.0), f64::from(value.is_some())]
        };
        let pages = pages.map(|ratios| ratios.map(terms));
        let pages: Vec<[Terms; N]> = pages.collect();
        let count = if with_intervals && pages.len() > 1 { RESAMPLES } else { 0 };
        let resampled = parallel::map(count, |number| {
            // Counting the draws first lets the pages be read in order.
            let mut draws = vec![0; pages.len()];
            for page in resample(number, pages.len()) {
                draws[page] += 1;
            }
            averages(pages.iter().zip(draws))
        });
        let whole = averages(pages.iter().zip(std::iter::repeat(1)));
        std::array::from_fn(|score| {
            let [pooled, mean] = whole[score];
            let [pooled_interval, mean_interval] = [0, 1]
                .map(|kind| interval(resampled.iter().filter_map(|sample| sample[score][kind])));
            Self { pooled, pooled_interval, mean, mean_interval }
        })
    }
}

impl Summary {
    /// Collects the scores of the pages, and draws the bootstrap resamples.
    pub fn new(pages: impl IntoIterator<Item = Scores>) -> Self {
        let pages: Vec<Scores> = pages.into_iter().collect();
        let count = if pages.len() > 1 { RESAMPLES } else { 0 };
        let resampled = parallel::map(count, |number| {
            resample(number, pages.len()).map(|page| pages[page]).sum()
        });
        Self { pages, resampled }
    }

    /// Returns the counts summed over all pages.
    pub fn pooled(&self) -> Scores {
        self.pages.iter().copied().sum()
    }

    /// Returns the averages and intervals of one score. `figure` computes that score from a set of
    /// counts, and returns `None` where it is undefined.
    pub fn estimate(&self, figure: impl Fn(&Scores) -> Option<f64>) -> Estimate {
        let per_page: Vec<Option<f64>> = self.pages.iter().map(&figure).collect();
        let means = parallel::map(self.resampled.len(), |number| {
            mean(resample(number, per_page.len()).map(|page| per_page[page]))
        });
        Estimate {
            pooled: figure(&self.pooled()),
            pooled_interval: interval(self.resampled.iter().filter_map(&figure)),
            mean: mean(per_page.into_iter()),
            mean_interval: interval(means.into_iter().flatten()),
        }
    }
}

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
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::counts::Scores;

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

/// Returns the page indices of resample `number`, drawn with replacement from `0..pages`.
fn resample(number: usize, pages: usize) -> impl Iterator<Item = usize> {
    let mut rng = ChaCha8Rng::seed_from_u64(number as u64);
    (0..pages).map(move |_| rng.random_range(0..pages as u64) as usize)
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

/// Returns the 2.5th and 97.5th percentiles of the values that are defined.
fn interval(values: impl IntoIterator<Item = Option<f64>>) -> Option<(f64, f64)> {
    let mut values: Vec<f64> = values.into_iter().flatten().collect();
    values.sort_by(f64::total_cmp);
    let tail = values.len() / 40;
    Some((*values.get(tail)?, values[values.len() - 1 - tail]))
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
            pooled_interval: interval(self.resampled.iter().map(&figure)),
            mean: mean(per_page.into_iter()),
            mean_interval: interval(means),
        }
    }
}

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

/// A score as a function of the counts.
type Figure<'a> = &'a dyn Fn(&Scores) -> Option<f64>;

/// A page's value of a score and the weight 1, or two zeros if the score is undefined there.
type MeanTerm = [f64; 2];

/// Returns the mean of each of `N` scores, over the pages on which it is defined.
fn means<'a, const N: usize>(pages: impl Iterator<Item = &'a [MeanTerm; N]>) -> [Option<f64>; N] {
    let mut sums = [[0.0; 2]; N];
    for terms in pages {
        for (sum, term) in sums.as_flattened_mut().iter_mut().zip(terms.as_flattened()) {
            *sum += term;
        }
    }
    sums.map(|[sum, count]| (count > 0.0).then_some(sum / count))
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
        let [estimate] = self.estimates([&figure]);
        estimate
    }

    /// Returns the [`estimate`](Self::estimate) of each figure, drawing each resample only once.
    #[doc(hidden)]
    pub fn estimates<const N: usize>(&self, figures: [Figure; N]) -> [Estimate; N] {
        let terms =
            |page| figures.map(|figure| figure(page).map_or([0.0; 2], |value| [value, 1.0]));
        let terms: Vec<[MeanTerm; N]> = self.pages.iter().map(terms).collect();
        let resampled_means = parallel::map(self.resampled.len(), |number| {
            means(resample(number, terms.len()).map(|page| &terms[page]))
        });
        let pooled = self.pooled();
        let page_means = means(terms.iter());
        std::array::from_fn(|index| Estimate {
            pooled: figures[index](&pooled),
            pooled_interval: interval(self.resampled.iter().filter_map(figures[index])),
            mean: page_means[index],
            mean_interval: interval(resampled_means.iter().filter_map(|means| means[index])),
        })
    }
}

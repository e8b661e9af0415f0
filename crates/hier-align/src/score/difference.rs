//! The difference between the error rates of two systems, and its significance.
//!
//! **Method.** The paired bootstrap (Bisani and Ney, 2004). The pages or utterances are resampled with
//! replacement 10,000 times, and both systems are scored on each resample. The interval runs from the
//! 2.5th to the 97.5th percentile of the difference.
//!
//! **Complexity.** Linear in the number of pages times the number of resamples.
//!
//! **Invariant.** Each resample is seeded with its own index, so the result is the same on every run
//! and for any number of threads.

use edit_core::engine::parallel;

use super::bootstrap::{interval, resample};
use super::counts::{ErrorRate, ratio};

const RESAMPLES: usize = 10_000;

/// The error rate of system A minus that of system B, on the same pages or utterances.
///
/// ```
/// use hier_align::{Difference, Evaluator};
///
/// let words = |observed| Evaluator::new().rates("the mill burned down", observed).scores.words;
/// let pages = vec![(words("the mill turned town"), words("the mill burned town")); 30];
/// let result = Difference::new(pages).unwrap();
/// assert_eq!((result.difference, result.interval), (0.25, Some((0.25, 0.25))));
/// assert!(result.p.unwrap() < 0.001);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Difference {
    /// The difference of the pooled rates. It is negative if A is better.
    pub difference: f64,
    /// The 95% bootstrap interval of the difference, or `None` if there is only one page.
    pub interval: Option<(f64, f64)>,
    /// The two-sided p-value for equal rates, or `None` if there is only one page. It is twice the share
    /// of resamples in which the better system does not win, and is never below 0.0002.
    pub p: Option<f64>,
}

/// Returns the difference of the pooled rates. Each page is A's errors and truth length, and then B's.
fn pooled_difference<'a>(pages: impl Iterator<Item = &'a [usize; 4]>) -> Option<f64> {
    let sums = pages.fold([0; 4], |sums, page| std::array::from_fn(|at| sums[at] + page[at]));
    Some(ratio(sums[0], sums[1])? - ratio(sums[2], sums[3])?)
}

impl Difference {
    /// Compares two systems, given the counts of A and of B for each page. Returns `None` if all the
    /// truths are empty.
    pub fn new(pages: impl IntoIterator<Item = (ErrorRate, ErrorRate)>) -> Option<Self> {
        let pages = pages.into_iter().map(|(a, b)| [a.errors, a.truth, b.errors, b.truth]);
        let pages = Vec::from_iter(pages);
        let difference = pooled_difference(pages.iter())?;
        if pages.len() < 2 {
            return Some(Self { difference, interval: None, p: None });
        }
        let resampled = parallel::map(RESAMPLES, |number| {
            pooled_difference(resample(number, pages.len()).map(|page| &pages[page]))
        });
        let resampled = Vec::from_iter(resampled.into_iter().flatten());
        let at_most_zero = resampled.iter().filter(|&&value| value <= 0.0).count();
        let at_least_zero = resampled.iter().filter(|&&value| value >= 0.0).count();
        // Adding one to both counts keeps a finite number of resamples from claiming a p of 0.
        let tail = (at_most_zero.min(at_least_zero) + 1) as f64 / (resampled.len() + 1) as f64;
        Some(Self { difference, interval: interval(resampled), p: Some(f64::min(2.0 * tail, 1.0)) })
    }
}

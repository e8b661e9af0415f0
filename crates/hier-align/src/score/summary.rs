//! One figure over many pages.

use edit_core::engine::parallel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Scores;

const RESAMPLES: usize = 1000;

/// A figure in the two ways that pages can be summed up. They differ when pages differ in length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Estimate {
    /// From the sums of the counts, so that each character or word weighs the same.
    pub pooled: Option<f64>,
    /// Its 95% interval, from 1,000 resamples of the pages. One page has none.
    pub pooled_interval: Option<(f64, f64)>,
    /// The mean over the pages that have the figure, so that each of those weighs the same.
    pub mean: Option<f64>,
    /// Its interval, likewise.
    pub mean_interval: Option<(f64, f64)>,
}

/// The scores of many pages.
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
    resampled: Vec<Scores>,
}

/// The pages of one resample, which are the same on every run.
fn resample(number: usize, pages: usize) -> impl Iterator<Item = usize> {
    let mut rng = ChaCha8Rng::seed_from_u64(number as u64);
    (0..pages).map(move |_| rng.random_range(0..pages as u64) as usize)
}

fn mean(values: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    let (sum, count) =
        values.flatten().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then_some(sum / count)
}

fn interval(values: impl IntoIterator<Item = Option<f64>>) -> Option<(f64, f64)> {
    let mut values: Vec<f64> = values.into_iter().flatten().collect();
    values.sort_by(f64::total_cmp);
    let tail = values.len() / 40;
    Some((*values.get(tail)?, values[values.len() - 1 - tail]))
}

impl Summary {
    /// Takes the pages, and resamples them.
    pub fn new(pages: impl IntoIterator<Item = Scores>) -> Self {
        let pages: Vec<Scores> = pages.into_iter().collect();
        let count = if pages.len() > 1 { RESAMPLES } else { 0 };
        let resampled = parallel::map(count, |number| {
            resample(number, pages.len()).map(|page| pages[page]).sum()
        });
        Self { pages, resampled }
    }

    /// The sums of all the counts.
    pub fn pooled(&self) -> Scores {
        self.pages.iter().copied().sum()
    }

    /// The `figure` of these pages.
    pub fn estimate(&self, figure: impl Fn(&Scores) -> Option<f64>) -> Estimate {
        let each: Vec<Option<f64>> = self.pages.iter().map(&figure).collect();
        let means = parallel::map(self.resampled.len(), |number| {
            mean(resample(number, each.len()).map(|page| each[page]))
        });
        Estimate {
            pooled: figure(&self.pooled()),
            pooled_interval: interval(self.resampled.iter().map(&figure)),
            mean: mean(each.into_iter()),
            mean_interval: interval(means),
        }
    }
}

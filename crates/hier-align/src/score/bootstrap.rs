//! The resamples and percentiles that the bootstrap estimates share.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Returns the page indices of resample `number`, drawn with replacement from `0..pages`.
pub(super) fn resample(number: usize, pages: usize) -> impl Iterator<Item = usize> {
    let mut rng = ChaCha8Rng::seed_from_u64(number as u64);
    (0..pages).map(move |_| rng.random_range(0..pages as u64) as usize)
}

/// Returns the 2.5th and 97.5th percentiles of `values`, or `None` if there are none.
pub(super) fn interval(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    let tail = values.len() / 40;
    Some((*values.get(tail)?, values[values.len() - 1 - tail]))
}

//! The first stage of [`Noise`](crate::Noise), which deletes runs of symbols.
//!
//! **Method.** An alternating renewal process: kept and deleted runs take turns, and their lengths are
//! independent. With geometric lengths that is a two-state Markov chain.
//!
//! **Complexity.** Linear in the length of the text.
//!
//! **Invariant.** The mean lengths of the two kinds of run are in the ratio of the fractions that are
//! deleted and kept, and the first run is deleted with probability `deleted_fraction`.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// The distribution of the length of a run.
#[derive(Clone, Copy)]
pub(crate) enum RunLengths {
    Geometric,
    /// A run may then be empty, which joins the two beside it.
    Poisson,
}

#[derive(Clone, Copy)]
pub(crate) struct Runs {
    pub lengths: RunLengths,
    /// The expected fraction of the symbols that are deleted.
    pub deleted_fraction: f64,
    /// The mean length of a deleted run.
    pub mean_deleted_length: f64,
}

impl Runs {
    pub fn delete_from<T>(&self, symbols: &mut Vec<T>, rng: &mut ChaCha8Rng) {
        let Self { lengths, deleted_fraction, mean_deleted_length } = *self;
        let mean_kept_length = mean_deleted_length * (1.0 - deleted_fraction) / deleted_fraction;
        let mean_length =
            |is_deleted| if is_deleted { mean_deleted_length } else { mean_kept_length };
        let mut is_deleted = rng.random_bool(deleted_fraction);
        match lengths {
            RunLengths::Geometric => symbols.retain(|_| {
                let is_kept = !is_deleted;
                is_deleted ^= rng.random_bool(mean_length(is_deleted).recip().min(1.0));
                is_kept
            }),
            // The symbols are the arrivals of a Poisson process of rate 1, and each run lasts as long as
            // its mean length. So the number of symbols in a run is Poisson with that mean.
            RunLengths::Poisson => {
                let mut time_left = mean_length(is_deleted);
                symbols.retain(|_| {
                    time_left += (1.0 - rng.random::<f64>()).ln();
                    while time_left < 0.0 {
                        is_deleted = !is_deleted;
                        time_left += mean_length(is_deleted);
                    }
                    !is_deleted
                });
            }
        }
    }
}

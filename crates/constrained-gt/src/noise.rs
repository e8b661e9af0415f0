//! Noisy subsequences, made as the paper describes them.

use std::fmt;

use edit_core::{AsText, Symbol, Text};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::error::{check, check_chance};
use crate::metric::pieces;
use crate::{ConfusionMatrix, Error};

/// A text after both stages of [`Noise`], and what happened to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Noisy<T = String> {
    /// What the runs of deletions left: the paper's `U`.
    pub subsequence: T,
    /// That, after the channel: the paper's `Y`.
    pub observed: T,
    /// Symbols put in.
    pub insertions: usize,
    /// Symbols lost, in either stage.
    pub deletions: usize,
    /// Symbols misread, whether or not they were also transposed.
    pub substitutions: usize,
    /// Pairs of neighbours that changed places.
    pub transpositions: usize,
}

/// A seeded source of noisy subsequences. First runs of symbols are lost. Then a channel inserts,
/// transposes, deletes and misreads what is left.
///
/// The defaults give the averages of the paper's Table IV, on lines of 40 to 80 letters and
/// [`ConfusionMatrix::qwerty`]. A symbol outside the alphabet is never misread, and never inserted.
///
/// ```
/// use constrained_gt::{ConfusionMatrix, Noise};
///
/// let mut noise = Noise::new(&ConfusionMatrix::qwerty(), 7).lost(0.3, 2.0)?;
/// let noisy = noise.sample("theharbourmasterkeepsthetidetables");
/// assert_eq!(noisy.observed.len(), 34 + noisy.insertions - noisy.deletions);
/// # Ok::<(), constrained_gt::Error>(())
/// ```
pub struct Noise<S: Text + ?Sized = str> {
    confusions: ConfusionMatrix<S>,
    rng: ChaCha8Rng,
    lost: f64,
    run: f64,
    insertion: f64,
    transposition: f64,
}

impl<S: Text + ?Sized> Noise<S> {
    /// Its draws depend only on its settings and `seed`.
    pub fn new(confusions: &ConfusionMatrix<S>, seed: u64) -> Self {
        let (confusions, rng) = (confusions.clone(), ChaCha8Rng::seed_from_u64(seed));
        Self { confusions, rng, lost: 0.49, run: 4.5, insertion: 0.075, transposition: 0.22 }
    }

    /// The `share` of symbols that the first stage loses, in runs of this mean length. The defaults
    /// are 0.49 and 4.5.
    pub fn lost(self, share: f64, run: f64) -> Result<Self, Error> {
        let lost = check_chance(share, "the share of symbols lost")?;
        let sound = run.is_finite() && run >= (lost / (1.0 - lost)).max(1.0);
        let expected = "at least 1, and long enough to leave a symbol between two runs";
        Ok(Self {
            lost,
            run: check(run, sound, || "the length of a run".into(), expected)?,
            ..self
        })
    }

    /// The chance of inserting a symbol, at each step. The default is 0.075.
    pub fn insertion(self, chance: f64) -> Result<Self, Error> {
        Ok(Self { insertion: check_chance(chance, "the chance of an insertion")?, ..self })
    }

    /// The chance that a symbol changes places with the next. The default is 0.22.
    pub fn transposition(self, chance: f64) -> Result<Self, Error> {
        Ok(Self { transposition: check_chance(chance, "the chance of a transposition")?, ..self })
    }

    /// Draws one noisy subsequence of `truth`.
    pub fn sample(&mut self, truth: impl AsText<Text = S>) -> Noisy<S::Owned> {
        let ConfusionMatrix { alphabet, matrix, deletion } = &self.confusions;
        let (rng, mut kept) = (&mut self.rng, pieces(alphabet, truth.as_text()));
        let len = kept.len();
        // A chain of two states, begun at its steady share.
        let (ends, mut losing) = (self.run.recip(), rng.random_bool(self.lost));
        let begins = (ends * self.lost / (1.0 - self.lost)).min(1.0);
        kept.retain(|_| {
            let was_lost = losing;
            losing ^= rng.random_bool(if losing { ends } else { begins });
            !was_lost
        });

        let symbol =
            |number: usize| alphabet.symbol(number as Symbol).expect("it is in the alphabet");
        let (mut observed, mut rest) = (Vec::new(), &kept[..]);
        let [mut insertions, mut deletions, mut substitutions, mut transpositions] =
            [0, len - kept.len(), 0, 0];
        loop {
            while rng.random_bool(self.insertion) {
                observed.push(symbol(rng.random_range(0..alphabet.len())));
                insertions += 1;
            }
            let swapped = rest.len() > 1 && rng.random_bool(self.transposition);
            let Some(step) = rest.split_off(..1 + usize::from(swapped)) else {
                break;
            };
            transpositions += usize::from(swapped);
            if !swapped && rng.random_bool(*deletion) {
                deletions += 1;
                continue;
            }
            for &typed in step.iter().rev() {
                let read = alphabet.lookup(typed).map_or(typed, |from| {
                    let row = matrix.row(from as usize);
                    let mut left = rng.random::<f64>() * row.sum();
                    let passed = |&p: &f64| {
                        left -= p;
                        left < 0.0
                    };
                    row.iter().position(passed).map_or(typed, symbol)
                });
                substitutions += usize::from(read != typed);
                observed.push(read);
            }
        }
        let [subsequence, observed] =
            [&kept, &observed].map(|text| S::from_symbols(text.iter().copied(), alphabet.unit()));
        Noisy { subsequence, observed, insertions, deletions, substitutions, transpositions }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Noise<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Noise")
            .field("lost", &self.lost)
            .field("run", &self.run)
            .finish_non_exhaustive()
    }
}

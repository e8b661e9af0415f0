//! Sampling of noisy text from a model.
//!
//! **Method.** A pair is drawn from a joint model by ancestral sampling. An observed text for a given truth
//! is drawn by backward filtering and forward sampling: the [backward pass](crate::marginal) runs first, and
//! each next state is then drawn in proportion to its transition weight times its backward weight.
//!
//! **Complexity.** The backward pass takes `O(n Q²)` for a truth of `n` symbols and `Q` states. Each draw is
//! linear in its number of outcomes.
//!
//! **Invariant.** A state is drawn only if the remaining truth can be emitted after it, so no sample has to
//! be rejected.

use std::fmt;

use edit_core::{AsText, Symbol, Text};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::emissions::Emissions;
use crate::gram::{self, Gram};
use crate::hmm::{Hmm, dispatch_width};
use crate::marginal;
use crate::mixture::UNIGRAM;
use crate::model::Dvhmm;
use crate::objective::Objective;

/// A seeded generator of noisy text. Made by [`Dvhmm::sampler`].
///
/// The model reserves a small probability for symbols outside its alphabet. The sampler never invents such
/// a symbol, and draws a known one instead. It can still copy an unknown symbol from the truth.
///
/// ```
/// let model = dvhmm::Dvhmm::train([("corn", "com", 50.0), ("cod", "cod", 50.0)])?;
/// assert_eq!(model.sampler(7).sample("corn").unwrap(), "com");
/// # Ok::<(), dvhmm::Error>(())
/// ```
pub struct Sampler<'a, S: Text + ?Sized = str> {
    model: &'a Dvhmm<S>,
    /// The [`truth_side_weights`] of each state, computed by the first call of `sample_pair`.
    truth_sides: Vec<Vec<(Gram, f64)>>,
    rng: ChaCha8Rng,
}

/// Generating noisy text.
impl<S: Text + ?Sized> Dvhmm<S> {
    /// Returns a sampler whose output depends only on the model and `seed`.
    pub fn sampler(&self, seed: u64) -> Sampler<'_, S> {
        Sampler { model: self, truth_sides: Vec::new(), rng: ChaCha8Rng::seed_from_u64(seed) }
    }
}

/// Draws an index with probability proportional to its weight. Returns `None` if all weights are 0.
fn draw(rng: &mut ChaCha8Rng, weights: impl Iterator<Item = f64> + Clone) -> Option<usize> {
    let mut remaining = rng.random::<f64>() * weights.clone().sum::<f64>();
    let mut drawn = None;
    for (index, weight) in weights.enumerate().filter(|&(_, weight)| weight > 0.0) {
        remaining -= weight;
        drawn = Some(index);
        if remaining < 0.0 {
            break;
        }
    }
    drawn
}

/// Draws from a unigram distribution without its last entry, which stands for symbols outside the alphabet.
fn draw_known_symbol(rng: &mut ChaCha8Rng, unigram: &[f64]) -> Option<Symbol> {
    draw(rng, unigram[..unigram.len() - 1].iter().copied()).map(|symbol| symbol as Symbol)
}

/// Draws an observed side for the truth side `from`, and appends it to `observed`. Returns `None` if the
/// state cannot emit `from`.
fn draw_observed_side(
    rng: &mut ChaCha8Rng,
    emissions: &Emissions,
    from: &[Symbol],
    observed: &mut Vec<Symbol>,
) -> Option<()> {
    let observed_len = emissions.state.observed;
    let (backoff, row) = emissions.lookup(from);
    let listed = row.map_or(&[][..], |row| &row.listed);
    // The outcome after the listed emissions is the base distribution.
    let outcome = draw(rng, listed.iter().map(|listed| listed.weight).chain([backoff]))?;
    if let Some(listed) = listed.get(outcome) {
        observed.extend(gram::unpack(listed.to, observed_len));
        return Some(());
    }
    for mixture in &emissions.mixtures[..observed_len] {
        match draw(rng, mixture.iter().copied())? {
            UNIGRAM => observed.extend(draw_known_symbol(rng, &emissions.observed_unigram)),
            copied => observed.push(from[copied]),
        }
    }
    Some(())
}

/// Returns each truth side that has a row, with the amount by which its total weight exceeds its default
/// backoff. In a joint model, these amounts and the state's `backoff` sum to 1.
fn truth_side_weights(emissions: &Emissions) -> Vec<(Gram, f64)> {
    let default = |from| emissions.default_backoff(gram::unpack(from, emissions.state.truth));
    let rows = emissions.sorted_rows().into_iter();
    rows.map(|(from, row)| (from, row.total_weight - default(from))).collect()
}

/// Draws a truth side from a joint model's state, and appends it to `truth`. `sides` are the state's
/// [`truth_side_weights`]. Returns `None` if the state has nothing to emit.
fn draw_truth_side(
    rng: &mut ChaCha8Rng,
    emissions: &Emissions,
    sides: &[(Gram, f64)],
    truth: &mut Vec<Symbol>,
) -> Option<()> {
    let truth_len = emissions.state.truth;
    // The outcome after `sides` is a truth side drawn from the unigram distribution.
    let outcome = draw(rng, sides.iter().map(|&(_, weight)| weight).chain([emissions.backoff]))?;
    if let Some(&(from, _)) = sides.get(outcome) {
        truth.extend(gram::unpack(from, truth_len));
        return Some(());
    }
    for _ in 0..truth_len {
        truth.push(draw_known_symbol(rng, &emissions.truth_unigram)?);
    }
    Some(())
}

/// Draws from `p(observed | truth)`. Returns `None` if the model cannot emit `truth`.
fn draw_observed_text<const N: usize>(
    rng: &mut ChaCha8Rng,
    hmm: &Hmm,
    truth: &[Symbol],
) -> Option<Vec<Symbol>> {
    let mut backward = Vec::new();
    marginal::backward_pass::<N>(hmm, truth, &mut backward);
    let mut observed = Vec::new();
    let mut position = 0;
    let mut state = hmm.start_or_final_state();
    loop {
        let next_states = hmm.transitions.row(state).into_iter().zip(backward[position].entering);
        state = draw(rng, next_states.map(|(transition, backward)| transition * backward))?;
        let Some(emissions) = hmm.states.get(state) else {
            return Some(observed);
        };
        let from = &truth[position..][..emissions.state.truth];
        draw_observed_side(rng, emissions, from, &mut observed)?;
        position += from.len();
    }
}

impl<S: Text + ?Sized> Sampler<'_, S> {
    /// Draws an observed text from `p(observed | truth)`. Returns `None` if the model cannot emit `truth`,
    /// as when a model without smoothing meets a new symbol.
    pub fn sample(&mut self, truth: impl AsText<Text = S>) -> Option<S::Owned> {
        let hmm = self.model.hmm();
        let mut alphabet = self.model.alphabet().clone();
        let truth = alphabet.intern(truth);
        alphabet.decode(&dispatch_width!(hmm, draw_observed_text(&mut self.rng, hmm, &truth))?)
    }

    /// Draws a truth and its observed text from `p(truth, observed)`. Returns `None` if the model's objective
    /// is not [`Objective::Joint`], or if the drawn path reaches a state that has nothing to emit.
    pub fn sample_pair(&mut self) -> Option<(S::Owned, S::Owned)> {
        if self.model.objective != Objective::Joint {
            return None;
        }
        let hmm = self.model.hmm();
        let alphabet = self.model.alphabet();
        if self.truth_sides.is_empty() {
            self.truth_sides = hmm.states.iter().map(truth_side_weights).collect();
        }
        let mut truth = Vec::new();
        let mut observed = Vec::new();
        let mut state = hmm.start_or_final_state();
        loop {
            state = draw(&mut self.rng, hmm.transitions.row(state).into_iter().copied())?;
            let Some(emissions) = hmm.states.get(state) else {
                return alphabet.decode(&truth).zip(alphabet.decode(&observed));
            };
            let side_start = truth.len();
            draw_truth_side(&mut self.rng, emissions, &self.truth_sides[state], &mut truth)?;
            draw_observed_side(&mut self.rng, emissions, &truth[side_start..], &mut observed)?;
        }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Sampler<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("model", self.model).finish_non_exhaustive()
    }
}

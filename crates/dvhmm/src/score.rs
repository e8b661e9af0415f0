//! The cost and the alignment of one pair of interned texts, under one of a model's scores.

use std::sync::Arc;

use edit_core::engine::Traceback;
use edit_core::{EditKind, Script, Symbol};

use crate::emissions::Observed;
use crate::hmm::{Hmm, dispatch_width};
use crate::{cutoff, lattice, marginal};

/// A model, with the two choices that turn its weights into a cost. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Score {
    pub hmm: Arc<Hmm>,
    /// If true, the pair's weight is divided by the truth's marginal weight `W(x)`.
    pub conditional: bool,
    /// If true, the pair's weight is that of its best path, and otherwise the sum over all its paths.
    pub viterbi: bool,
}

impl Score {
    /// Returns `ln` of what the weight of a pair with this `truth` is divided by: `ln W(x)` for a
    /// conditional score, and otherwise 0. See also [`ln_normalizer_from`].
    pub fn ln_normalizer(&self, truth: &[Symbol]) -> f64 {
        if self.conditional {
            ln_normalizer_from(marginal::ln_weight(&self.hmm, truth))
        } else {
            0.0
        }
    }

    /// Returns the cost of the pair, which is infinite if the pair is impossible. The caller passes the
    /// truth's [`ln_normalizer`](Self::ln_normalizer), so that a dictionary can compute it only once.
    pub fn cost(&self, truth: &[Symbol], observed: &Observed, ln_normalizer: f64) -> f64 {
        (ln_normalizer - lattice::ln_weight(&self.hmm, truth, observed, self.viterbi)).max(0.0)
    }

    /// Returns the [`cost`](Self::cost) of the pair, or infinity as soon as that is sure to exceed `max_cost`.
    pub fn cost_up_to(&self, truth: &[Symbol], observed: &Observed, max_cost: f64) -> f64 {
        let ln_normalizer = self.ln_normalizer(truth);
        if max_cost == f64::INFINITY {
            return self.cost(truth, observed, ln_normalizer);
        }
        let ln_min_weight = ln_normalizer - max_cost;
        (ln_normalizer
            - cutoff::ln_weight_above(&self.hmm, truth, observed, self.viterbi, ln_min_weight))
        .max(0.0)
    }

    /// Returns the best path as a script with one edit for each state, or `None` if the pair is impossible.
    pub fn best_script(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        let hmm = &*self.hmm;
        let path = lattice::best_path(hmm, truth, &Observed::new(observed))?;
        let ln_normalizers = if self.conditional {
            dispatch_width!(hmm, ln_step_normalizers(hmm, truth, &path))
        } else {
            vec![0.0; path.len() + 1]
        };
        // The cost of the transition into `path[step]` and of its emission. The step after the last one
        // is the transition to the final state.
        let step_cost = |step: usize, emission: f64| {
            let [from, to] = [step.wrapping_sub(1), step]
                .map(|index| path.get(index).copied().unwrap_or(hmm.start_or_final_state()));
            (ln_normalizers[step] - (hmm.transitions[[from, to]] * emission).ln()).max(0.0)
        };
        let mut traceback = Traceback::new(truth.len(), observed.len());
        for (step, &state) in path.iter().enumerate().rev() {
            let emissions = &hmm.states[state];
            let (truth_len, observed_len) = emissions.state.lengths();
            let from = &truth[traceback.i - truth_len..traceback.i];
            let to = &observed[traceback.j - observed_len..traceback.j];
            let cost = step_cost(step, emissions.weight(from, to));
            traceback.step(edit_kind(from, to), truth_len, observed_len, cost);
        }
        Some(traceback.finish(step_cost(path.len(), 1.0)))
    }
}

/// Converts `ln W(x)` to the value of [`Score::ln_normalizer`]. If the model cannot emit the truth, this is
/// `+∞` and not `-∞`, so that the cost of a pair comes out infinite and not NaN.
pub(crate) fn ln_normalizer_from(ln_truth_weight: f64) -> f64 {
    if ln_truth_weight == f64::NEG_INFINITY { f64::INFINITY } else { ln_truth_weight }
}

/// Splits `ln W(x)` into one term for each state of `path` and one for the final transition.
///
/// A step's term is `ln` of the backward weight before the step, minus `ln` of the backward weight after it,
/// so the sum telescopes. Dividing the step's weight by that ratio gives its probability given the whole truth.
fn ln_step_normalizers<const N: usize>(hmm: &Hmm, truth: &[Symbol], path: &[usize]) -> Vec<f64> {
    let mut backward = Vec::new();
    let mut before = marginal::backward_pass::<N>(hmm, truth, &mut backward);
    let mut position = 0;
    let mut terms = Vec::with_capacity(path.len() + 1);
    for &state in path {
        position += hmm.states[state].state.truth;
        let after = backward[position].ln_leaving(state);
        terms.push(before - after);
        before = after;
    }
    terms.push(before);
    terms
}

/// Classifies the emission of the truth side `from` with the observed side `to`.
fn edit_kind(from: &[Symbol], to: &[Symbol]) -> EditKind {
    match (from, to) {
        ([], [_]) => EditKind::Insert,
        ([_], []) => EditKind::Delete,
        ([a], [b]) if a == b => EditKind::Match,
        ([_], [_]) => EditKind::Substitute,
        ([a, b], [c, d]) if (a, b) == (d, c) && a != b => EditKind::Transpose,
        _ => EditKind::Replace,
    }
}

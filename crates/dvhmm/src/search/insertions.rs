//! The forward weights of the insertion states, eight columns at a time.
//!
//! An insertion consumes no truth symbol, so it stays at the same trie node. Each column therefore
//! depends on the columns to its left, and a plain loop cannot be vectorised.
//! But the dependence is linear and is the same for every node. So the closure of
//! the insertion states within each vector is computed once for the query, as a matrix, and applying it
//! is a matrix-vector product.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::profile::QueryProfile;
use super::trie::AnnotatedTrie;
use super::vector::{LANES, Vector, accumulate, mul_no_underflow};
use crate::hmm::Hmm;

/// With `VITERBI`, weights are those of the best path, and otherwise sums over all paths.
pub(super) struct InsertionClosure<const VITERBI: bool> {
    /// By vector and insertion state: the weight of the emission that ends in each column.
    emissions: Vec<Vector>,
    /// At `[vector][source][lane][target]`: the weight of zero or more further insertions, ending in the
    /// state `target`, after the state `source` has emitted in `lane`. The value has a lane for each end column.
    closure: Vec<Vector>,
}

impl<const VITERBI: bool> InsertionClosure<VITERBI> {
    pub fn new(hmm: &Hmm, trie: &AnnotatedTrie, profile: &mut QueryProfile) -> Self {
        let vectors = profile.columns().div_ceil(LANES);
        let states = trie.layout.states_with_truth_len(0).len();
        let mut emissions = vec![Vector::default(); vectors * states];
        for (state, &model_state) in trie.model_states[..states].iter().enumerate() {
            profile.write_row(&hmm.states[model_state], &[], &mut emissions[state..], states);
        }
        let mut closure = vec![Vector::default(); vectors * states * LANES * states];
        for (number, targets) in closure.chunks_mut(states.max(1)).enumerate() {
            let source_lane = number % LANES;
            let source = number / LANES % states;
            let vector = number / LANES / states;
            targets[source].0[source_lane] = 1.0;
            for lane in source_lane + 1..LANES {
                for to in 0..states {
                    let Some(start) = lane.checked_sub(trie.layout.observed_len[to]) else {
                        continue;
                    };
                    let paths = (0..states).map(|from| {
                        mul_no_underflow(targets[from].0[start], trie.transition(from, to))
                    });
                    let entering = if VITERBI { paths.fold(0.0, f64::max) } else { paths.sum() };
                    targets[to].0[lane] =
                        mul_no_underflow(entering, emissions[vector * states + to].0[lane]);
                }
            }
        }
        Self { emissions, closure }
    }

    /// Sets `leaving` to the forward weight just after each insertion state's emission, in one vector.
    ///
    /// `entering(state)` is the weight of entering that state from a non-insertion state, or from any
    /// state in the previous vector, shifted to the column in which its emission ends.
    #[inline(always)]
    pub fn apply<S: Simd>(
        &self,
        simd: S,
        vector: usize,
        leaving: &mut [f64x8<S>],
        entering: impl Fn(usize) -> f64x8<S>,
    ) {
        let states = leaving.len();
        let emissions = &self.emissions[vector * states..][..states];
        let closure = &self.closure[vector * states * LANES * states..][..states * LANES * states];
        leaving.fill(f64x8::splat(simd, 0.0));
        for source in 0..states {
            let first_insertion = (entering(source) * emissions[source].load(simd)).to_array();
            for lane in 0..LANES {
                let weight = f64x8::splat(simd, first_insertion[lane]);
                for to in 0..states {
                    let further = closure[(source * LANES + lane) * states + to].load(simd);
                    leaving[to] = accumulate::<S, VITERBI>(leaving[to], weight, further);
                }
            }
        }
    }
}

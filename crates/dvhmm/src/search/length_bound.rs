//! A lookahead bound from the number of symbols that can follow a trie node.
//!
//! A query that is far longer than the entries, such as a line of running text, must be explained
//! almost wholly by insertions. An entry can only save the cost of as many insertions as it has symbols,
//! so a subtree of short entries is hopeless once a longer entry has matched somewhere in the query.
//!
//! **Method.** The backward algorithm on a relaxed problem, in which the truth is a string of `r`
//! wildcards and each emission has the greatest weight that any symbols of the dictionary would give it.
//! It is run once for the query, for every `r`. Each column is rescaled as it is computed, and the same
//! factors then scale the forward rows ([`Scaling`]).
//!
//! **Complexity.** `O(m s (d s + a))` time and `O(m s d)` memory for the query, with `m` query symbols,
//! `s` states, `a` distinct truth symbols and entries of up to `d` symbols. Then `O(m s)` for each node.
//!
//! **Invariant.** Every path of a real entry is also a path of the relaxed problem, with at least the
//! same weight. Scaled backward weights are at most 2, so a scaled forward weight that underflows could
//! not have added more than about `10⁻³⁰⁸` times its entry's factor to a scaled score.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::forward::{Forward, Lookahead};
use super::profile::QueryProfile;
use super::scaling::{Scaling, power_of_two};
use super::trie::AnnotatedTrie;
use super::vector::{LANES, Vector, mul_no_underflow};
use crate::emissions::Observed;
use crate::hmm::Hmm;
use crate::limits::{MAX_LENGTH, MAX_STATES};

/// For each state of the layout and each column, the greatest weight of an emission that ends there.
pub(super) struct WildcardEmissions {
    by_state: Vec<Vec<f64>>,
    /// The number of truth symbols that each state emits.
    truth_len: Vec<usize>,
    columns: usize,
}

impl WildcardEmissions {
    pub fn new(hmm: &Hmm, trie: &AnnotatedTrie, query: &Observed) -> Self {
        let mut profile = QueryProfile::new(hmm, trie, query, None);
        let columns = profile.columns();
        let mut by_state = Vec::new();
        for &state in &trie.model_states[trie.layout.states_with_truth_len(0)] {
            by_state.push(profile.row(&hmm.states[state], &[]).to_vec());
        }
        for substate in trie.substates.iter().take_while(|substate| substate.position == 1) {
            let mut greatest = vec![0.0_f64; columns];
            for symbol in trie.confusions.truth_symbols() {
                let row = profile.row(substate.emissions(hmm), &[symbol]);
                for (greatest, &weight) in greatest.iter_mut().zip(row) {
                    *greatest = greatest.max(weight);
                }
            }
            by_state.push(greatest);
        }
        let truth_len = trie.model_states.iter().map(|&state| hmm.states[state].state.truth);
        Self { by_state, truth_len: truth_len.collect(), columns }
    }
}

/// One column of the relaxed backward algorithm: for each number of wildcards still to be emitted, and
/// each state, the weight of finishing after having left that state.
type BackwardColumn = Vec<[f64; MAX_STATES]>;

/// The bound, prepared for one query.
pub(super) struct LengthBound {
    /// The bound covers only entries of up to this many symbols.
    pub max_depth: usize,
    pub scaling: Scaling,
    /// By number of truth symbols after the node, vector and substate: the greatest scaled backward
    /// weight for at most that many symbols.
    table: Vec<Vector>,
    /// By vector: the factor that carries each column to the scale of the last column.
    to_final_scale: Vec<Vector>,
}

impl LengthBound {
    /// Runs the backward algorithm for up to `max_depth` wildcards. Returns `None` if it overflows.
    pub fn new<const VITERBI: bool>(
        trie: &AnnotatedTrie,
        emissions: &WildcardEmissions,
        max_depth: usize,
    ) -> Option<Self> {
        let columns = emissions.columns;
        let node_len = columns.div_ceil(LANES) * trie.substates.len();
        let mut bound = Self {
            max_depth,
            scaling: Scaling { exponents: vec![0; columns] },
            table: vec![Vector::default(); (max_depth + 1) * node_len],
            to_final_scale: vec![Vector::default(); columns.div_ceil(LANES)],
        };
        // `window[n]` is column `j + n`.
        let mut window: [BackwardColumn; MAX_LENGTH + 1] =
            std::array::from_fn(|_| vec![[0.0; MAX_STATES]; max_depth + 1]);
        for j in (0..columns).rev() {
            window.rotate_right(1);
            let later_exponents = &bound.scaling.exponents[j + 1..columns.min(j + 1 + MAX_LENGTH)];
            bound.scaling.exponents[j] = later_exponents.iter().copied().max().unwrap_or(0);
            let greatest = fill_column::<VITERBI>(trie, emissions, &bound.scaling, j, &mut window);
            if !greatest.is_finite() {
                return None;
            }
            if greatest > 0.0 {
                let exponent = greatest.log2().floor() as i64;
                bound.scaling.exponents[j] += exponent;
                for weight in window[0].as_flattened_mut() {
                    *weight = mul_no_underflow(*weight, power_of_two(-exponent));
                }
            }
            bound.store_column(trie, j, &window[0]);
            let exponents = &bound.scaling.exponents;
            bound.to_final_scale[j / LANES].0[j % LANES] =
                power_of_two(exponents[columns - 1] - exponents[j]);
        }
        Some(bound)
    }

    /// Stores column `j` by substate, as running maxima over the number of wildcards.
    fn store_column(&mut self, trie: &AnnotatedTrie, j: usize, column: &BackwardColumn) {
        let node_len = self.table.len() / (self.max_depth + 1);
        let first_index = j / LANES * trie.substates.len();
        let states =
            (1..=MAX_LENGTH).flat_map(|position| trie.layout.states_with_min_truth_len(position));
        for ((index, substate), state) in (first_index..).zip(&trie.substates).zip(states) {
            let mut greatest = 0.0_f64;
            for (height, weights) in (substate.remaining..=self.max_depth).zip(column) {
                greatest = greatest.max(weights[state]);
                self.table[height * node_len + index].0[j % LANES] = greatest;
            }
        }
    }
}

/// Computes column `j` into `window[0]` from the later columns, in the provisional scale that `scaling`
/// has for it. Returns the greatest weight of finishing from that column.
fn fill_column<const VITERBI: bool>(
    trie: &AnnotatedTrie,
    emissions: &WildcardEmissions,
    scaling: &Scaling,
    j: usize,
    window: &mut [BackwardColumn; MAX_LENGTH + 1],
) -> f64 {
    let states = trie.layout.states();
    let observed_len = &trie.layout.observed_len;
    let mut scaled_emissions = [0.0; MAX_STATES];
    for (state, scaled) in scaled_emissions[..states].iter_mut().enumerate() {
        let end = j + observed_len[state];
        if end < emissions.columns {
            let rescale = power_of_two(scaling.exponents[end] - scaling.exponents[j]);
            *scaled = mul_no_underflow(emissions.by_state[state][end], rescale);
        }
    }
    let mut greatest = 0.0_f64;
    for wildcards in 0..window[0].len() {
        // By state, and last for the end: the weight of finishing when about to enter it.
        let mut entering = [0.0; MAX_STATES + 1];
        entering[states] = f64::from(wildcards == 0 && j + 1 == emissions.columns);
        for state in 0..states {
            if let Some(after) = wildcards.checked_sub(emissions.truth_len[state]) {
                let finishing = window[observed_len[state]][after][state];
                entering[state] = mul_no_underflow(scaled_emissions[state], finishing);
            }
        }
        greatest = entering[..=states].iter().copied().fold(greatest, f64::max);
        for (from, finishing) in window[0][wildcards][..states].iter_mut().enumerate() {
            let paths =
                (0..=states).map(|to| mul_no_underflow(trie.transition(from, to), entering[to]));
            *finishing = if VITERBI { paths.fold(0.0, f64::max) } else { paths.sum() };
            greatest = greatest.max(*finishing);
        }
    }
    greatest
}

impl Lookahead for LengthBound {
    #[inline(always)]
    fn upper_bound<
        S: Simd,
        const VECTORS: usize,
        const STATE_CAPACITY: usize,
        const VITERBI: bool,
    >(
        &self,
        simd: S,
        forward: &mut Forward<VECTORS, STATE_CAPACITY, VITERBI>,
        node: usize,
        depth: usize,
        parent: &[Vector],
    ) -> f64 {
        let subtree = forward.trie.subtrees[node];
        let height = subtree.height.min(self.max_depth - depth);
        let table = &self.table[height * forward.node_len()..][..forward.node_len()];
        let offsets = forward.profile.offsets(forward.trie.nodes[node].context);
        let substates = forward.layout().substates();
        let mut total = f64x8::splat(simd, 0.0);
        for vector in 0..forward.vectors() {
            let backward = &table[vector * substates..][..substates];
            let weights = forward.times_backward(
                simd,
                offsets,
                parent,
                vector,
                #[inline(always)]
                |substate| backward[substate].load(simd),
            );
            total = if VITERBI { total.max(weights) } else { total + weights };
        }
        let weight = if VITERBI { total.reduce_max() } else { total.reduce_sum() };
        let bound = weight * subtree.max_factor * self.scaling.final_backward_scale();
        if 2 * (depth + height) < forward.profile.columns() {
            return bound;
        }

        // Wildcards overestimate a little with every symbol. So for entries that are about as long as
        // the query, the trie's marginal backward weights can give a tighter bound.
        let trie = forward.trie;
        let mut total = f64x8::splat(simd, 0.0);
        for (vector, rescale) in self.to_final_scale.iter().enumerate() {
            let weights = forward.times_backward(
                simd,
                offsets,
                parent,
                vector,
                #[inline(always)]
                |substate| rescale.load(simd) * f64::from(trie.backward_bound(node, substate)),
            );
            total += weights;
        }
        bound.min(total.reduce_sum())
    }
}

//! One step of the forward algorithm: from the rows of a trie node's parent to those of the node.
//!
//! Column `j` of a row stands for the first `j` symbols of the query, and a SIMD vector holds eight
//! columns. A state that emits `n` truth symbols is split into `n` *substates*, one for each symbol (see
//! [`super::layout`]). A node has one row for each substate, at the index `vector * substates + substate`.
//!
//! A row holds the total weight of the paths that have emitted the node's prefix and will emit the next
//! truth symbol in that substate. A path is in column `j` if its pending emission will end at query
//! position `j`. That emission's weight is multiplied in once all its truth symbols are known.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

use super::insertions::InsertionClosure;
use super::layout::Layout;
use super::profile::QueryProfile;
use super::scaling::Scaling;
use super::trie::AnnotatedTrie;
use super::vector::{LANES, Vector, accumulate, shift};
use crate::emissions::Observed;
use crate::hmm::Hmm;
use crate::limits::{MAX_LENGTH, MAX_STATES};

/// Repeats `body` for each substate position. The compiler would not unroll a loop over them.
macro_rules! for_each_position {
    ($position:ident => $body:block) => {
        const { assert!(MAX_LENGTH == 4) };
        for_each_position!($position => $body 1 2 3 4)
    };
    ($position:ident => $body:block $($each:literal)+) => {{
        $(let $position: usize = $each; $body)+
    }};
}

/// The `STATE_CAPACITY` that selects the code unrolled for [`Layout::DEFAULT`].
pub(super) const DEFAULT_STATE_CAPACITY: usize = Layout::DEFAULT.states() + 1;
/// The `STATE_CAPACITY` that is large enough for any layout.
pub(super) const MAX_STATE_CAPACITY: usize = MAX_STATES + 1;
/// The `VECTORS` of a query whose length is known only at run time.
pub(super) const ANY_LENGTH: usize = 0;

/// The forward algorithm for one query.
///
/// `VECTORS` is the number of vectors in a row, and `STATE_CAPACITY` the length of the per-state
/// arrays, which include the final state.
/// With `VITERBI`, weights are those of the best path, and otherwise sums over all paths.
pub(super) struct Forward<
    'a,
    const VECTORS: usize,
    const STATE_CAPACITY: usize,
    const VITERBI: bool,
> {
    pub trie: &'a AnnotatedTrie,
    pub profile: QueryProfile<'a>,
    insertions: InsertionClosure<VITERBI>,
    columns: usize,
}

impl<'a, const VECTORS: usize, const STATE_CAPACITY: usize, const VITERBI: bool>
    Forward<'a, VECTORS, STATE_CAPACITY, VITERBI>
{
    pub fn new(
        hmm: &'a Hmm,
        trie: &'a AnnotatedTrie,
        query: &'a Observed,
        scaling: Option<&'a Scaling>,
    ) -> Self {
        let mut profile = QueryProfile::new(hmm, trie, query, scaling);
        let insertions = InsertionClosure::new(hmm, trie, &mut profile);
        Self { trie, columns: profile.columns(), profile, insertions }
    }

    #[inline(always)]
    pub fn layout(&self) -> &'a Layout {
        if STATE_CAPACITY == DEFAULT_STATE_CAPACITY { &Layout::DEFAULT } else { &self.trie.layout }
    }

    /// The number of vectors in one row.
    #[inline(always)]
    pub fn vectors(&self) -> usize {
        if VECTORS == ANY_LENGTH { self.columns.div_ceil(LANES) } else { VECTORS }
    }

    /// The number of vectors in all the rows of one node.
    #[inline(always)]
    pub fn node_len(&self) -> usize {
        self.layout().substates() * self.vectors()
    }

    /// Returns, for eight columns, the sum over substates (with `VITERBI`, the maximum) of the parent's
    /// forward weight × the emission weight × `backward(substate)`. For an unfinished emission, an upper
    /// bound on its weight is used. `offsets` locates the node's emission weights.
    #[inline(always)]
    pub fn times_backward<S: Simd>(
        &self,
        simd: S,
        offsets: [usize; MAX_LENGTH],
        parent: &[Vector],
        vector: usize,
        backward: impl Fn(usize) -> f64x8<S>,
    ) -> f64x8<S> {
        let layout = self.layout();
        let parent = &parent[vector * layout.substates()..][..layout.substates()];
        let mut total = f64x8::splat(simd, 0.0);
        let mut substate = 0;
        for_each_position!(position => {
            let count = layout.states_with_min_truth_len(position).len();
            for emission in self.profile.weights(offsets[position - 1], vector, count) {
                let forward = parent[substate].load(simd) * emission.load(simd);
                total = accumulate::<S, VITERBI>(total, forward, backward(substate));
                substate += 1;
            }
        });
        total
    }

    /// Computes the `rows` of `node` from those of its `parent`. For the root, pass zeros as `parent`.
    /// Returns the total weight of the paths that emit the node's prefix and the whole query.
    #[inline(always)]
    pub fn step<S: Simd>(
        &mut self,
        simd: S,
        node: usize,
        parent: &[Vector],
        rows: &mut [Vector],
    ) -> f64 {
        let layout = self.layout();
        let states = layout.states();
        let substates = layout.substates();
        let insertion_states = layout.states_with_truth_len(0).end;
        let offsets = self.profile.offsets(self.trie.nodes[node].context);
        let transitions = &self.trie.transitions[..(states + 1) * (states + 1)];
        let zero = f64x8::splat(simd, 0.0);
        // By state: the forward weight just after its emission, in the current eight columns.
        let mut leaving = [zero; STATE_CAPACITY];
        // By state: the forward weight just before its emission, in the previous eight columns.
        let mut previous_entering = [zero; STATE_CAPACITY];
        let mut entering_end = zero;
        for vector in 0..self.vectors() {
            let parent = &parent[vector * substates..][..substates];
            let rows = &mut rows[vector * substates..][..substates];

            // The node's symbol completes the emission of a state that is at its last position. Every
            // other substate moves on to its next position.
            let mut substate = 0;
            let mut next_substate = layout.states_with_min_truth_len(1).len();
            for_each_position!(position => {
                let count = layout.states_with_min_truth_len(position).len();
                let emissions = self.profile.weights(offsets[position - 1], vector, count);
                for (state, emission) in layout.states_with_truth_len(position).zip(emissions) {
                    leaving[state] = parent[substate].load(simd) * emission.load(simd);
                    substate += 1;
                }
                for _ in layout.states_with_min_truth_len(position + 1) {
                    rows[next_substate] = parent[substate];
                    substate += 1;
                    next_substate += 1;
                }
            });

            // Take the transitions out of those states, then the insertions, then the transitions out
            // of the insertions.
            let mut entering = [zero; STATE_CAPACITY];
            let leave =
                |entering: &mut [f64x8<S>; STATE_CAPACITY], from: usize, weight: f64x8<S>| {
                    let row = &transitions[from * (states + 1)..][..states + 1];
                    for (entering, &transition) in entering.iter_mut().zip(row) {
                        let transition = f64x8::splat(simd, transition);
                        *entering = accumulate::<S, VITERBI>(*entering, weight, transition);
                    }
                };
            if node == 0 && vector == 0 {
                let start_state = states;
                leave(&mut entering, start_state, Vector::FIRST_LANE.load(simd));
            }
            for (from, &weight) in (insertion_states..).zip(&leaving[insertion_states..states]) {
                leave(&mut entering, from, weight);
            }
            self.insertions.apply(
                simd,
                vector,
                &mut leaving[..insertion_states],
                #[inline(always)]
                |state| {
                    shift(previous_entering[state], entering[state], layout.observed_len[state])
                },
            );
            for (from, &weight) in leaving[..insertion_states].iter().enumerate() {
                leave(&mut entering, from, weight);
            }

            // A state that has just been entered will emit the next truth symbol at position 1.
            for state in insertion_states..states {
                let shifted =
                    shift(previous_entering[state], entering[state], layout.observed_len[state]);
                rows[state - insertion_states].0 = shifted.to_array();
            }
            previous_entering[..states].copy_from_slice(&entering[..states]);
            entering_end = entering[states];
        }
        entering_end[(self.columns - 1) % LANES]
    }
}

/// An admissible heuristic, as in A* search: an upper bound on what the unread parts of an entry and of
/// the query can contribute to the score.
pub(super) trait Lookahead {
    /// An upper bound on the score of every entry that ends at `node` or below it. `depth` is the depth
    /// of `node`, and `parent` holds the forward rows of its parent. NaN means that no bound is known.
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
    ) -> f64;
}

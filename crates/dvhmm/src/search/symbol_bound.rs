//! A lookahead bound from the set of symbols that occur below a trie node.
//!
//! **Method.** The backward weight of an entry's unread suffix `x` and the query's unread suffix `y` is
//! `W(x, y) = W(x) p(y | x)`. `W(x)` is summed over all observed texts, and the trie stores a bound
//! on it times the entry's prior and normaliser. This module bounds
//! `p(y | x)` by the product, over the symbols of `y`, of the bounds in [`super::confusions`].
//!
//! **Complexity.** `O(m s)` for each node, with a query of `m` symbols and `s` substates.
//!
//! **Invariant.** `p(y | x)` is a weighted mean, over the state sequences, of products of emission
//! probabilities. It is therefore at most the greatest such product.
//!
//! The bound ignores how many truth symbols remain, so each may be aligned with any number of query
//! symbols. It prunes well when the query is about as long as the entries, and not at all when it is
//! far longer: see [`super::length_bound`].

use edit_core::Symbol;
use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u64x8};

use super::confusions::{BUCKETS, Confusions, SymbolBounds, SymbolSet};
use super::forward::{Forward, Lookahead};
use super::vector::{LANES, Vector};

/// The [`SymbolBounds`] of eight consecutive query symbols, transposed to one symbol for each lane.
///
/// Buckets are in ascending order of probability, so the last one whose `truths` occur below a node
/// gives the bound. `defaults` applies if none does.
#[repr(align(64))]
struct VectorBounds {
    defaults: [f64; LANES],
    truths: [[SymbolSet; LANES]; BUCKETS],
    probabilities: [[f64; LANES]; BUCKETS],
}

/// The bound, prepared for one query.
pub(super) struct SymbolSetBound {
    vectors: Vec<VectorBounds>,
}

impl SymbolSetBound {
    pub fn new(confusions: &Confusions, query: &[Symbol]) -> Self {
        let past_the_end = SymbolBounds { default: 1.0, ..SymbolBounds::default() };
        let transposed = |start: usize| {
            let lanes: [SymbolBounds; LANES] = std::array::from_fn(|lane| {
                query.get(start + lane).map_or(past_the_end, |&symbol| confusions.bounds(symbol))
            });
            let lanes = lanes.each_ref();
            VectorBounds {
                defaults: lanes.map(|lane| lane.default),
                truths: std::array::from_fn(|b| lanes.map(|lane| lane.buckets[b].truths)),
                probabilities: std::array::from_fn(|b| {
                    lanes.map(|lane| lane.buckets[b].probability)
                }),
            }
        };
        Self { vectors: (0..=query.len()).step_by(LANES).map(transposed).collect() }
    }

    /// For each column of a vector, bounds the probability of the query symbols from that column to the
    /// end of the vector, given a truth whose symbols are all in `present`.
    #[inline(always)]
    fn suffix_products<S: Simd>(&self, simd: S, present: SymbolSet, vector: usize) -> f64x8<S> {
        let bounds = &self.vectors[vector];
        let mut products = f64x8::load_array_ref(simd, &bounds.defaults);
        for (truths, probabilities) in bounds.truths.iter().zip(&bounds.probabilities) {
            let absent = (u64x8::load_array_ref(simd, truths) & present).simd_eq(0);
            products = absent.select(products, f64x8::load_array_ref(simd, probabilities));
        }
        // A parallel scan, in three doubling steps.
        let one = f64x8::splat(simd, 1.0);
        products *= products.slide::<1>(one);
        products *= products.slide::<2>(one);
        products * products.slide::<4>(one)
    }
}

impl Lookahead for SymbolSetBound {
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
        _depth: usize,
        parent: &[Vector],
    ) -> f64 {
        let trie = forward.trie;
        let offsets = forward.profile.offsets(trie.nodes[node].context);
        let mut total = f64x8::splat(simd, 0.0);
        // The bound on the probability of the query symbols in all later vectors.
        let mut later = 1.0;
        for vector in (0..forward.vectors()).rev() {
            let weights = forward.times_backward(
                simd,
                offsets,
                parent,
                vector,
                #[inline(always)]
                |substate| f64x8::splat(simd, f64::from(trie.backward_bound(node, substate))),
            );
            let present = trie.nodes[node].descendant_symbols;
            let probabilities = self.suffix_products(simd, present, vector) * later;
            total = weights.mul_add(probabilities, total);
            later = probabilities[0];
        }
        total.reduce_sum()
    }
}

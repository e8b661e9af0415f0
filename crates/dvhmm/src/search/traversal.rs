//! The branch-and-bound loop: a depth-first traversal of the trie, in batches of nodes of equal depth.
//!
//! The nodes of a batch are independent, and their children are filtered by branchless code, so the
//! processor overlaps the work and the cache misses of several nodes.

use edit_core::engine::Shard;
use fearless_simd::prelude::*;

use super::forward::{Forward, Lookahead};
use super::vector::Vector;

/// The approximate number of vectors in the forward rows of one batch.
const BATCH_VECTORS: usize = 256;

/// A node that has not been pruned and is yet to be visited.
#[derive(Clone, Copy, Default)]
struct Candidate {
    node: u32,
    /// The position of its parent in the parent's batch.
    parent: u32,
}

/// One level of the depth-first stack.
#[derive(Clone, Default)]
struct Batch {
    /// The forward rows of the batch's nodes, one node after another.
    rows: Vec<Vector>,
    /// Children of those nodes.
    candidates: Vec<Candidate>,
}

/// The parameters of one traversal.
pub(super) struct Traversal<'a> {
    /// The subtrees of the root are divided among the shards.
    pub shard: Shard,
    /// Deeper nodes are not visited.
    pub max_depth: usize,
    /// An entry whose score is below this cannot be a result.
    pub min_score: f64,
    /// Scores an entry exactly, and returns the new `min_score`.
    pub verify: &'a mut dyn FnMut(usize) -> f64,
}

impl Traversal<'_> {
    /// Verifies every indexed entry of the shard, up to `max_depth`, whose score may reach `min_score`.
    ///
    /// A weight that overflows becomes infinite or NaN. Every test is therefore of the form
    /// `score < min_score`, which prunes neither.
    #[inline(always)]
    pub fn run<S: Simd, const VECTORS: usize, const STATE_CAPACITY: usize, const VITERBI: bool>(
        self,
        simd: S,
        forward: &mut Forward<VECTORS, STATE_CAPACITY, VITERBI>,
        lookahead: &impl Lookahead,
    ) {
        let Self { shard, max_depth, mut min_score, verify } = self;
        let trie = forward.trie;
        let node_len = forward.node_len();
        let batch_size = (BATCH_VECTORS / node_len.max(1)).max(1);
        // `stack[d + 1]` holds nodes of depth `d`. `stack[0]` stands for the parent of the root.
        let mut stack = vec![Batch::default(); max_depth + 2];
        stack[0].rows = vec![Vector::default(); node_len];
        stack[0].candidates.push(Candidate::default());
        let mut depth = 0;
        loop {
            while stack[depth].candidates.is_empty() {
                let Some(shallower) = depth.checked_sub(1) else { return };
                depth = shallower;
            }
            let [parents, batch, ..] = &mut stack[depth..] else {
                unreachable!("nodes at the maximum depth add no candidates");
            };

            // Visit the next batch of candidates, and collect their children.
            batch.rows.resize(batch_size * node_len, Vector::default());
            let first = parents.candidates.len().saturating_sub(batch_size);
            for (slot, candidate) in parents.candidates.drain(first..).enumerate() {
                let node_index = candidate.node as usize;
                let parent = &parents.rows[candidate.parent as usize * node_len..][..node_len];
                let rows = &mut batch.rows[slot * node_len..][..node_len];
                let weight = forward.step(simd, node_index, parent, rows);
                let node = &trie.nodes[node_index];
                // An entry's score is `weight` times its factor: its prior divided by its normaliser.
                // A factor of 0 marks an entry that is impossible or is scored separately.
                let all_pruned = weight * f64::from(node.max_factor) < min_score;
                // Every shard visits the root, but only the first reports entries that are the empty string.
                if !all_pruned && (depth > 0 || shard.index == 0) {
                    for &entry in trie.trie.words(&trie.trie.nodes[node_index]) {
                        let pruned = weight * trie.factors[entry] < min_score;
                        if !pruned && trie.factors[entry] > 0.0 {
                            min_score = verify(entry);
                        }
                    }
                }
                let children = node.children.clone();
                batch
                    .candidates
                    .extend(children.map(|node| Candidate { node, parent: slot as u32 }));
            }
            if depth == max_depth {
                batch.candidates.clear();
            } else if depth == 0 {
                batch.candidates.retain(|child| child.node as usize % shard.count == shard.index);
            }
            depth += 1;

            // Prefetch the children by reading them in a tight loop, where the cache misses overlap.
            let contexts =
                batch.candidates.iter().map(|child| trie.nodes[child.node as usize].context);
            std::hint::black_box(contexts.fold(0, |all, context| all | context));

            // Prune the children by their upper bounds.
            let mut kept = 0;
            for at in 0..batch.candidates.len() {
                let child = batch.candidates[at];
                let parent = &batch.rows[child.parent as usize * node_len..][..node_len];
                let bound =
                    lookahead.upper_bound(simd, forward, child.node as usize, depth, parent);
                let pruned = bound < min_score;
                batch.candidates[kept] = child;
                kept += usize::from(!pruned);
            }
            batch.candidates.truncate(kept);
        }
    }
}

//! Down the tree, a batch of nodes at a time.
//!
//! The nodes of a batch do not wait for each other, and which of them survive is not a branch to be
//! guessed, so the processor works on several at once.

use edit_core::engine::Shard;
use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Search;
use super::cells::{Cells, LANES};
use super::layout::Layout;
use super::rows::{ANY, Rows, USUAL};
use super::tree::Tree;
use crate::emissions::Observed;

/// Far more than the rounding of a row, in `ln`.
const MARGIN: f64 = 1e-9;

/// Past this cost, a weight that matters could have underflowed, so nothing is pruned.
const DEAREST: f64 = 280.0;

/// A batch's blocks take about so many vectors.
const BATCH: usize = 256;

/// The least score that can be kept.
fn least(bound: f64) -> f64 {
    if bound > DEAREST { f64::NEG_INFINITY } else { (-bound - MARGIN).exp() }
}

/// A node, and which of the batch above it is its parent.
#[derive(Clone, Copy, Default)]
struct Child {
    node: u32,
    parent: u32,
}

#[derive(Clone, Default)]
struct Batch {
    blocks: Vec<Cells>,
    /// The children that may have a word within the bound, and are still to be visited.
    waiting: Vec<Child>,
}

#[inline(always)]
fn run<S: Simd, const VECTORS: usize, const WIDTH: usize>(
    simd: S,
    tree: &Tree,
    rows: &mut Rows<VECTORS, WIDTH>,
    shard: Shard,
    bound: f64,
    settle: &mut dyn FnMut(usize) -> f64,
) {
    let (len, mut threshold) = (rows.block(), least(bound));
    let size = (BATCH / len.max(1)).max(1);
    // A batch for each depth, after one that stands for the root's parent.
    let mut batches = vec![Batch::default(); tree.depth + 2];
    batches[0] = Batch { blocks: vec![Cells::default(); len], waiting: vec![Child::default()] };
    let mut depth = 0;
    loop {
        let [above, batch, ..] = &mut batches[depth..] else {
            depth -= 1;
            continue;
        };
        if above.waiting.is_empty() {
            let Some(up) = depth.checked_sub(1) else { return };
            depth = up;
            continue;
        }
        batch.blocks.resize(size * len, Cells::default());
        let taken = above.waiting.len().saturating_sub(size);
        for (slot, child) in above.waiting.drain(taken..).enumerate() {
            let (number, parent) = (child.node as usize, child.parent as usize);
            let block = &mut batch.blocks[slot * len..][..len];
            let weight = rows.fill(simd, number, &above.blocks[parent * len..][..len], block);
            let prefix = &tree.prefixes[number];
            let hopeless = weight * f64::from(prefix.own) < threshold;
            if !hopeless && (depth > 0 || shard.index == 0) {
                for &entry in tree.words.words(&tree.words.nodes[number]) {
                    if tree.factors[entry] > 0.0 && weight * tree.factors[entry] >= threshold {
                        threshold = least(settle(entry));
                    }
                }
            }
            let children = prefix.children.clone().map(|node| Child { node, parent: slot as u32 });
            batch.waiting.extend(children);
        }
        if depth == 0 {
            batch.waiting.retain(|child| child.node as usize % shard.count == shard.index);
        }
        // In a loop of their own, the children are fetched from memory all at once.
        std::hint::black_box(
            batch
                .waiting
                .iter()
                .fold(0, |all, child| all | tree.prefixes[child.node as usize].ending),
        );
        let mut kept = 0;
        for at in 0..batch.waiting.len() {
            let child = batch.waiting[at];
            let parent = &batch.blocks[child.parent as usize * len..][..len];
            let hopeless = rows.most(simd, child.node as usize, parent) < threshold;
            batch.waiting[kept] = child;
            kept += usize::from(!hopeless);
        }
        batch.waiting.truncate(kept);
        depth += 1;
    }
}

/// Gives `settle` each entry of the tree that may be within the bound, which it returns anew.
pub(super) fn walk(
    search: &Search,
    query: &Observed,
    shard: Shard,
    bound: f64,
    settle: &mut dyn FnMut(usize) -> f64,
) {
    let usual = search.tree.layout == Layout::USUAL;
    match query.grams.len().div_ceil(LANES) {
        1 if usual => walk_in::<1, USUAL>(search, query, shard, bound, settle),
        2 if usual => walk_in::<2, USUAL>(search, query, shard, bound, settle),
        _ if usual => walk_in::<0, USUAL>(search, query, shard, bound, settle),
        _ => walk_in::<0, ANY>(search, query, shard, bound, settle),
    }
}

fn walk_in<const VECTORS: usize, const WIDTH: usize>(
    search: &Search,
    query: &Observed,
    shard: Shard,
    bound: f64,
    settle: &mut dyn FnMut(usize) -> f64,
) {
    let mut rows = Rows::<VECTORS, WIDTH>::new(&search.score.machine, &search.tree, query);
    dispatch!(search.level, simd => run(simd, &search.tree, &mut rows, shard, bound, settle));
}

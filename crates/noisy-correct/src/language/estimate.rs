//! Estimates an [`NgramModel`] from text.
//!
//! **Method.** Interpolated modified Kneser–Ney smoothing (Chen and Goodman, 1998). The trie is built one
//! order at a time, by sorting the occurrences of each context on the symbol that follows. To stay within
//! a budget, n-grams with fewer than a minimum count are pruned, and their mass goes to the backoff weight.
//!
//! **Complexity.** `O(k n log n)` time for `n` symbols and the order `k`. Memory is 8 bytes for each
//! symbol, and about 20 for each n-gram of one order before pruning.
//!
//! **Invariant.** The minimum count never falls as the order rises. A suffix occurs at least as often as
//! its n-gram, so every suffix of a kept n-gram is kept too.

use std::ops::Range;

use super::ngram::{NgramModel, Node, UNIFORM_PROBABILITY};

/// An occurrence of a context is one sort key: the symbol after it, the low 16 bits of the symbol before
/// it, and its position in the text. These are the offsets of the first two.
const NEXT_SHIFT: u32 = 43;
const PREVIOUS_SHIFT: u32 = 27;

/// The most symbols of a text, whose positions must fit in a key.
pub(super) const MAX_TEXT_LEN: usize = 1 << PREVIOUS_SHIFT;

/// Stands for the symbol after the end of the text. It is not a Unicode code point.
const END_OF_TEXT: u64 = 0x1f_ffff;

/// One order may take this share of what is left of the budget, unless fewer orders are left.
const ORDERS_SHARING_BUDGET: usize = 3;

/// These are added to the numbers of n-grams with the counts 1 to 4, so that a tiny text has discounts too.
pub(super) const COUNT_OF_COUNTS_PRIOR: [f64; 4] = [8.0, 3.0, 1.5, 1.0];

/// The least discount, and the least that a discount leaves of its count.
pub(super) const MIN_DISCOUNT: f64 = 0.3;
pub(super) const MIN_DISCOUNTED_COUNT: f64 = 0.05;

/// An n-gram of the order that is being built.
struct Ngram {
    context: u32,
    symbol: u32,
    /// Its range of the sorted keys.
    occurrences: Range<u32>,
    /// The count at the highest order. Below that, the number of distinct symbols that precede it.
    adjusted_count: u32,
}

/// Returns the model of `text`, which has at most [`MAX_TEXT_LEN`] symbols. Beyond the single symbols, the model has at
/// most `max_ngrams` n-grams.
pub(crate) fn estimate(text: &[char], order: usize, max_ngrams: usize) -> NgramModel {
    assert!(text.len() <= MAX_TEXT_LEN, "a position must fit in a key");
    let previous = |at: usize| text.get(at.wrapping_sub(1)).map_or(0, |&c| u64::from(c) & 0xffff);
    let mut keys =
        Vec::from_iter((0..text.len()).map(|at| previous(at) << PREVIOUS_SHIFT | at as u64));
    let root =
        Node { first_child: 0, suffix: 0, symbol: 0, depth: 0, probability: 1.0, backoff: 1.0 };
    let mut nodes = vec![root];
    // The occurrences of each node of the latest order.
    let mut contexts = vec![Range { start: 0, end: keys.len() as u32 }];
    let mut min_count = 1;
    for depth in 1..=order {
        let first_context = nodes.len() - contexts.len();
        let ngrams = extend_contexts(text, &mut keys, &contexts, depth, depth == order);
        if depth > 1 {
            let orders = (order - depth + 1).min(ORDERS_SHARING_BUDGET);
            let budget = max_ngrams.saturating_sub(nodes.len()) / orders;
            min_count = min_count.max(min_count_within(&ngrams, budget));
        }
        contexts = append_order(&mut nodes, first_context, &ngrams, min_count);
    }
    let end = nodes.len();
    for leaf in &mut nodes[end - contexts.len()..] {
        leaf.first_child = end as u32;
    }
    // A suffix without children has the backoff weight 1, so the links can skip it.
    for index in 1..end {
        let suffix = nodes[index].suffix as usize;
        if nodes[suffix].first_child == nodes[suffix + 1].first_child {
            nodes[index].suffix = nodes[suffix].suffix;
        }
    }
    NgramModel::from_nodes(&nodes)
}

/// Sorts the occurrences of each context by the next symbol, and returns the n-grams of `depth` symbols.
fn extend_contexts(
    text: &[char],
    keys: &mut [u64],
    contexts: &[Range<u32>],
    depth: usize,
    is_highest_order: bool,
) -> Vec<Ngram> {
    // A loop of its own lets the processor overlap the cache misses in `text`.
    for key in keys.iter_mut() {
        let position = (*key % (1 << PREVIOUS_SHIFT)) as usize;
        let next = text.get(position + depth - 1).map_or(END_OF_TEXT, |&c| c.into());
        *key = (next << NEXT_SHIFT) | (*key % (1 << NEXT_SHIFT));
    }
    let mut ngrams = Vec::new();
    for (context, occurrences) in (0..).zip(contexts) {
        let keys = &mut keys[occurrences.start as usize..occurrences.end as usize];
        keys.sort_unstable();
        let mut start = occurrences.start;
        for run in keys.chunk_by(|a, b| a >> NEXT_SHIFT == b >> NEXT_SHIFT) {
            let symbol = run[0] >> NEXT_SHIFT;
            let end = start + run.len() as u32;
            let adjusted_count = match is_highest_order {
                true => run.len(),
                false => run.chunk_by(|a, b| a >> PREVIOUS_SHIFT == b >> PREVIOUS_SHIFT).count(),
            };
            if symbol != END_OF_TEXT {
                ngrams.push(Ngram {
                    context,
                    symbol: symbol as u32,
                    occurrences: start..end,
                    adjusted_count: adjusted_count as u32,
                });
            }
            start = end;
        }
    }
    ngrams
}

/// Returns the lowest minimum count that keeps at most `budget` of `ngrams`.
fn min_count_within(ngrams: &[Ngram], budget: usize) -> usize {
    if ngrams.len() <= budget {
        return 1;
    }
    let mut counts = Vec::from_iter(ngrams.iter().map(|ngram| ngram.occurrences.len() as u32));
    *counts.select_nth_unstable_by(budget, |a, b| b.cmp(a)).1 as usize + 1
}

/// Returns the discounts of the adjusted counts 1, 2, and 3 or more.
fn discounts(ngrams: &[Ngram]) -> [f32; 3] {
    let mut frequencies = COUNT_OF_COUNTS_PRIOR;
    for ngram in ngrams.iter().filter(|ngram| ngram.adjusted_count <= 4) {
        frequencies[ngram.adjusted_count as usize - 1] += 1.0;
    }
    let ratio: f64 = frequencies[0] / (frequencies[0] + 2.0 * frequencies[1]);
    std::array::from_fn(|index| {
        let count = index as f64 + 1.0;
        let discount = count - (count + 1.0) * ratio * frequencies[index + 1] / frequencies[index];
        discount.clamp(MIN_DISCOUNT, count - MIN_DISCOUNTED_COUNT) as f32
    })
}

/// Appends a node for each of `ngrams` that reaches `min_count`, and returns the occurrences of those.
/// Their contexts are the nodes from `first_context` on.
fn append_order(
    nodes: &mut Vec<Node>,
    first_context: usize,
    ngrams: &[Ngram],
    min_count: usize,
) -> Vec<Range<u32>> {
    let discounts = discounts(ngrams);
    let discounted = |ngram: &Ngram| {
        ngram.adjusted_count as f32 - discounts[ngram.adjusted_count.min(3) as usize - 1]
    };
    let mut occurrences = Vec::new();
    let mut groups = ngrams.chunk_by(|a, b| a.context == b.context).peekable();
    for context in first_context..nodes.len() {
        nodes[context].first_child = nodes.len() as u32;
        let is_this_context =
            |group: &&[Ngram]| first_context + group[0].context as usize == context;
        let Some(group) = groups.next_if(is_this_context) else { continue };
        let kept = || group.iter().filter(|ngram| ngram.occurrences.len() >= min_count);
        let total = group.iter().map(|ngram| ngram.adjusted_count).sum::<u32>() as f32;
        let backoff = 1.0 - kept().map(discounted).sum::<f32>() / total;
        nodes[context].backoff = backoff;
        let parent = nodes[context];
        for ngram in kept() {
            let suffix = if context == 0 { 0 } else { child(nodes, parent.suffix, ngram.symbol) };
            let lower_order =
                if context == 0 { UNIFORM_PROBABILITY } else { nodes[suffix].probability };
            nodes.push(Node {
                first_child: 0,
                suffix: suffix as u32,
                symbol: ngram.symbol,
                depth: parent.depth + 1,
                probability: discounted(ngram) / total + backoff * lower_order,
                backoff: 1.0,
            });
            occurrences.push(ngram.occurrences.clone());
        }
    }
    occurrences
}

/// Returns the index of the child of `parent` for `symbol`. The children of `parent` must be complete.
fn child(nodes: &[Node], parent: u32, symbol: u32) -> usize {
    let [start, end] = [parent, parent + 1].map(|index| nodes[index as usize].first_child as usize);
    start + nodes[start..end].partition_point(|node| node.symbol < symbol)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    const TEXT: &str = " the cat sat on the mat, and the rat sat on the cat; that is that. ";

    #[test]
    fn probabilities_sum_to_one_in_every_context_with_and_without_pruning() {
        let text = Vec::from_iter(TEXT.chars());
        let alphabet = BTreeSet::from_iter(text.iter().copied());
        for (order, budget) in [(1, 1000), (3, 1000), (6, 1000), (6, 70), (6, 0)] {
            let model = estimate(&text, order, budget);
            assert!(model.len() <= budget.max(alphabet.len()));
            let unseen_symbols = UNIFORM_PROBABILITY.recip() - alphabet.len() as f32;
            let mut state = 0;
            for symbol in TEXT.chars().chain("a tax on rats".chars()) {
                let seen: f32 = alphabet.iter().map(|&next| model.next(state, next).0).sum();
                let total = seen + unseen_symbols * model.next(state, '?').0;
                assert!((total - 1.0).abs() < 2e-3, "order {order}, budget {budget}: {total}");
                state = model.next(state, symbol).1;
            }
        }
    }

    #[test]
    fn a_long_context_predicts_what_followed_it() {
        let model = estimate(&Vec::from_iter(TEXT.chars()), 6, 1000);
        let state = "sat o".chars().fold(0, |state, symbol| model.next(state, symbol).1);
        assert_eq!(model.depth(state), 5);
        assert!(model.next(state, 'n').0 > 0.5);
        assert_eq!(estimate(&[], 6, 1000).next(0, 'n'), (UNIFORM_PROBABILITY, 0));
    }
}

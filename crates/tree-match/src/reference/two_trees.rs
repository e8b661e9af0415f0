//! The search as Takasu (2006) gives it, over a word trie and a suffix trie with no pruning.
//!
//! **Method.** The paper's Figure 5. The word trie is traversed in preorder. Each of its nodes gets a dense
//! array with a cost for every node of the suffix trie and every state, by equation 11. Only the arrays of
//! the current path are kept.
//!
//! **Complexity.** `O(W S Q²)` for `W` nodes of the word trie, `S` of the suffix trie and `Q` states.
//!
//! **Invariant.** The recurrence is that of the [naive search](super::naive). A prefix that several words
//! share, and a substring that occurs several times, are scored once.

use edit_core::engine::Trie;
use foldhash::HashMap;

use super::Search;
use crate::overlap::Candidate;
use crate::viterbi::transition_matrix;

/// A node of the suffix trie: a distinct substring of the text.
struct Substring {
    /// The index of the substring that lacks its last symbol.
    parent: usize,
    len: usize,
    /// The positions at which it occurs.
    starts: Vec<usize>,
}

struct Trees {
    prefixes: Trie,
    /// The suffix trie, in order of length, as deep as the longest possible match.
    substrings: Vec<Substring>,
    /// For each node of the word trie, how many of the `substrings` are short enough to match a word
    /// below it.
    substrings_in_reach: Vec<usize>,
}

impl Trees {
    fn new(Search { words, symbols, .. }: &Search) -> Self {
        let prefixes = Trie::new(&words.symbols, 0..words.symbols.len());
        let mut max_lens = vec![0; prefixes.nodes.len()];
        for (index, node) in prefixes.nodes.iter().enumerate().rev() {
            let own = prefixes.words(node).iter().map(|&word| words.limits[word].max_len);
            max_lens[index] =
                own.chain(node.children().map(|child| max_lens[child])).max().unwrap_or(0);
        }

        let mut substrings = vec![Substring { parent: 0, len: 0, starts: vec![0] }];
        let mut node_at_start = vec![0; symbols.len()];
        let mut children = HashMap::default();
        for len in 1..=max_lens[0].min(symbols.len()) {
            for (start, &symbol) in symbols[len - 1..].iter().enumerate() {
                let parent = node_at_start[start];
                let node = *children.entry((parent, symbol)).or_insert_with(|| {
                    substrings.push(Substring { parent, len, starts: Vec::new() });
                    substrings.len() - 1
                });
                substrings[node].starts.push(start);
                node_at_start[start] = node;
            }
        }
        let in_reach = |&max_len: &usize| substrings.partition_point(|node| node.len <= max_len);
        let substrings_in_reach = max_lens.iter().map(in_reach).collect();
        Self { prefixes, substrings, substrings_in_reach }
    }
}

/// Returns the candidates of each word.
pub(super) fn candidates(search: &Search) -> Vec<Vec<Candidate>> {
    let Trees { prefixes, substrings, substrings_in_reach } = Trees::new(search);
    let model = &*search.finder.scoring.model;
    let emission_lengths = model.emission_lengths();
    let states = emission_lengths.len();
    let cell_len = states + 1;
    let transitions = transition_matrix(model);

    let mut candidates = vec![Vec::new(); search.words.symbols.len()];
    // The arrays of the current path, by depth. Each has a cost at `substring * cell_len + state`.
    let mut arrays: Vec<Vec<f64>> = Vec::new();
    let mut prefix = Vec::new();
    let mut stack = vec![(0, 0)];
    while let Some((index, depth)) = stack.pop() {
        let node = &prefixes.nodes[index];
        if depth > 0 {
            prefix.truncate(depth - 1);
            prefix.push(node.symbol);
        }
        let emission_costs = search.emission_costs(&prefix);
        let substrings = &substrings[..substrings_in_reach[index]];
        arrays.resize_with(arrays.len().max(depth + 1), Vec::new);
        arrays[depth].clear();
        arrays[depth].resize(substrings.len() * cell_len, f64::INFINITY);
        if depth == 0 {
            arrays[0][..cell_len].copy_from_slice(&transitions[states]);
        }
        for (at, substring) in substrings.iter().enumerate() {
            let end = substring.starts[0] + substring.len;
            for (state, &(truth_len, observed_len)) in emission_lengths.iter().enumerate() {
                if truth_len <= depth && observed_len <= substring.len {
                    let ancestor = (0..observed_len).fold(at, |at, _| substrings[at].parent);
                    let cost = arrays[depth - truth_len][ancestor * cell_len + state]
                        + emission_costs[end * states + state];
                    let cell = &mut arrays[depth][at * cell_len..];
                    for (best, transition) in cell.iter_mut().zip(&transitions[state]) {
                        *best = best.min(cost + transition);
                    }
                }
            }
        }
        for &word in prefixes.words(node) {
            for (substring, cell) in substrings.iter().zip(arrays[depth].chunks(cell_len)) {
                let ranges = substring.starts.iter().map(|&start| (start, start + substring.len));
                candidates[word]
                    .extend(ranges.filter_map(|range| search.candidate(word, range, cell[states])));
            }
        }
        stack.extend(node.children().map(|child| (child, depth + 1)));
    }
    candidates
}

/// Returns the number of pairs of a word prefix and a substring that [`candidates`] scores.
pub(super) fn pairs_scored(search: &Search) -> usize {
    Trees::new(search).substrings_in_reach.iter().sum()
}

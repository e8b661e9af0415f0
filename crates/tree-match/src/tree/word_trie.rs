//! The trie of the search words, annotated with the bounds that prune the search.
//!
//! The *lookahead* of a partial path is the minimum of `h - limit` over the words that it can still reach.
//! `h` is a lower bound on the remaining cost, as in A* search, and `limit` is the highest path cost at
//! which the word is reported. A lookahead is therefore usually negative, and a path can lead to an
//! occurrence only if `cost + lookahead <= 0`. One number thus serves words with different limits.
//!
//! **Method.** A backward (cost-to-go) dynamic program from the leaves to the root, in which every
//! emission has its minimum cost over all observed symbols. Insertions do not leave their node, so they
//! form cycles, which Bellman–Ford relaxation resolves.
//!
//! **Complexity.** For a fixed model, time and memory are linear in the number of trie nodes.
//!
//! **Invariant.** No text makes an emission cheaper than its minimum, so a lookahead never overestimates.
//! It includes a margin for rounding, because it adds costs in the opposite order from the search.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use edit_core::Symbol;
use edit_core::engine::{ROUNDING_MARGIN, Trie};
use foldhash::HashMap;

use crate::cost_model::CostModel;
use crate::words::Words;

/// The costs of emitting one observed symbol are cached in tables if the alphabet is at most this large.
const MAX_CACHED_ALPHABET: usize = 512;

/// A state and the truth symbols that it emits. All edges with the same label share its costs.
struct Label {
    state: usize,
    truth: Vec<Symbol>,
    /// In a state that emits one symbol on each side, the cost of emitting `truth` unchanged. It is
    /// infinite in other states.
    match_cost: f64,
    /// A lower bound on the cost of every emission of `truth` that `match_cost` does not cover.
    min_other_cost: f64,
    /// The emission cost for each single observed symbol, computed on first use.
    cost_by_symbol: OnceLock<Vec<f64>>,
}

/// The indices of one state's labels, by their truth symbols.
type LabelIndices = HashMap<Vec<Symbol>, u32>;

/// One emission of a state, which descends the trie by as many nodes as the state emits truth symbols.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The lookahead of a path that takes this edge next, at the label's `min_other_cost`. It excludes
    /// emitting one symbol unchanged, which the search tries separately.
    pub lookahead: f64,
    /// The node at which the edge ends.
    pub target: u32,
    /// The index of the edge's label.
    pub label: u32,
}

/// A trie of words, with the edges and lookaheads of every pair of a node and a state.
///
/// The tables "by node and state" have the index `node * stride + state`. The state index `stride - 1`
/// means the start state as the source of a transition, and the end state as its target.
pub(crate) struct WordTrie {
    model: Arc<dyn CostModel>,
    pub(super) prefixes: Trie,
    /// The numbers of truth and observed symbols that each state emits.
    pub(super) emission_lengths: Vec<(usize, usize)>,
    /// The transition costs, at `from * stride + to`.
    pub(super) transitions: Vec<f64>,
    /// The number of states plus one.
    pub(super) stride: usize,
    /// By node and state, the lookahead of a path that has entered the state but not yet emitted.
    pub(super) lookahead_before_emission: Vec<f64>,
    /// By node and state, the lookahead of a path that has emitted but not yet left the state.
    pub(super) lookahead_after_emission: Vec<f64>,
    /// By node and state, the range of its outgoing `edges`, which are sorted by ascending lookahead.
    edge_ranges: Vec<Range<u32>>,
    edges: Vec<Edge>,
    labels: Vec<Label>,
    /// The `match_cost` of each label with one truth symbol, at `state * symbol_count + symbol`.
    match_costs: Vec<f64>,
    symbol_count: usize,
    /// The maximum number of characters in an occurrence of any word in the trie.
    pub max_occurrence_len: usize,
}

/// Calls `visit` with each node that is `depth` levels below `node`, and with the symbols that lead to it.
fn for_each_descendant(
    prefixes: &Trie,
    node: usize,
    depth: usize,
    path: &mut Vec<Symbol>,
    visit: &mut impl FnMut(usize, &[Symbol]),
) {
    if depth == 0 {
        return visit(node, path);
    }
    for child in prefixes.nodes[node].children() {
        path.push(prefixes.nodes[child].symbol);
        for_each_descendant(prefixes, child, depth - 1, path, visit);
        path.pop();
    }
}

impl WordTrie {
    /// Builds the trie of the words whose indices are in `included`.
    pub fn new(words: &Words, included: Vec<usize>, model: Arc<dyn CostModel>) -> Self {
        let max_occurrence_len =
            included.iter().map(|&word| words.limits[word].max_len).max().unwrap_or(0);
        let prefixes = Trie::new(&words.symbols, included);
        let emission_lengths = model.emission_lengths().to_vec();
        let stride = emission_lengths.len() + 1;
        let symbol_count = words.symbol_map.symbol_count();
        let table_len = prefixes.nodes.len() * stride;
        let mut trie = Self {
            transitions: (0..stride * stride)
                .map(|index| model.transition(index / stride, index % stride))
                .collect(),
            lookahead_before_emission: vec![f64::INFINITY; table_len],
            lookahead_after_emission: vec![f64::INFINITY; table_len],
            edge_ranges: vec![0..0; table_len],
            edges: Vec::new(),
            labels: Vec::new(),
            match_costs: vec![f64::INFINITY; stride * symbol_count],
            model,
            prefixes,
            emission_lengths,
            stride,
            symbol_count,
            max_occurrence_len,
        };
        let mut label_indices = vec![LabelIndices::default(); stride];
        // A child has a higher index than its parent, so this order visits descendants first.
        for node in (0..trie.prefixes.nodes.len()).rev() {
            trie.annotate_node(node, words, &mut label_indices);
        }
        trie
    }

    /// Returns the index of the label of `state` and `truth`, and creates that label if it is new.
    fn intern_label(&mut self, state: usize, truth: &[Symbol], indices: &mut LabelIndices) -> u32 {
        if let Some(&index) = indices.get(truth) {
            return index;
        }
        let mut match_cost = f64::INFINITY;
        let mut min_other_cost = self.model.min_error_cost(state, truth);
        match self.emission_lengths[state] {
            (1, 1) => {
                match_cost = self.model.emission(state, truth, truth);
                self.match_costs[state * self.symbol_count + truth[0] as usize] = match_cost;
            }
            // The search has no separate step for longer unchanged emissions, so this bound covers them.
            (i, j) if i == j => {
                min_other_cost = min_other_cost.min(self.model.emission(state, truth, truth))
            }
            _ => {}
        }
        let index = self.labels.len() as u32;
        indices.insert(truth.into(), index);
        let cost_by_symbol = OnceLock::new();
        self.labels.push(Label {
            state,
            truth: truth.into(),
            match_cost,
            min_other_cost,
            cost_by_symbol,
        });
        index
    }

    /// Computes the edges and lookaheads of `node`. Its descendants must already be annotated.
    fn annotate_node(&mut self, node: usize, words: &Words, label_indices: &mut [LabelIndices]) {
        let stride = self.stride;
        let row = node * stride;
        let end_state = stride - 1;
        // In the end state no cost remains, so the lookahead is minus the maximum path cost.
        for &word in self.prefixes.words(&self.prefixes.nodes[node]) {
            let limits = words.limits[word];
            let margin = ROUNDING_MARGIN * (1.0 + limits.self_cost.abs() + limits.max_cost);
            // A reported cost is relative to `self_cost`, that of aligning the word with itself.
            let max_path_cost = limits.self_cost + limits.max_cost + margin;
            let lookahead = &mut self.lookahead_before_emission[row + end_state];
            *lookahead = lookahead.min(-max_path_cost);
        }

        // The targets of the current state's edges, and their truth symbols, concatenated.
        let mut targets = Vec::new();
        let mut truths = Vec::new();
        // The state, edge index and minimum cost of each insertion.
        let mut insertions = Vec::new();
        for (state, indices) in label_indices[..end_state].iter_mut().enumerate() {
            let truth_len = self.emission_lengths[state].0;
            let first_edge = self.edges.len();
            for_each_descendant(
                &self.prefixes,
                node,
                truth_len,
                &mut Vec::new(),
                &mut |target, truth| {
                    targets.push(target);
                    truths.extend_from_slice(truth);
                },
            );
            for (index, target) in targets.drain(..).enumerate() {
                let label =
                    self.intern_label(state, &truths[index * truth_len..][..truth_len], indices);
                let Label { match_cost, min_other_cost, .. } = self.labels[label as usize];
                let at_target = self.lookahead_after_emission[target * stride + state];
                let lookahead = &mut self.lookahead_before_emission[row + state];
                *lookahead = lookahead.min(match_cost.min(min_other_cost) + at_target);
                if min_other_cost < f64::INFINITY {
                    if truth_len == 0 {
                        insertions.push((state, self.edges.len(), min_other_cost));
                    }
                    let lookahead = min_other_cost + at_target;
                    self.edges.push(Edge { lookahead, target: target as u32, label });
                }
            }
            truths.clear();
            self.edges[first_edge..].sort_unstable_by(|a, b| a.lookahead.total_cmp(&b.lookahead));
            self.edge_ranges[row + state] = first_edge as u32..self.edges.len() as u32;
        }

        // No cycle of insertions has a negative cost, so a best path enters each insertion state at
        // most once at this node. One round of relaxation for each, and one more, is therefore enough.
        for _ in 0..=insertions.len() {
            for &(state, edge, min_other_cost) in &insertions {
                self.edges[edge].lookahead =
                    min_other_cost + self.lookahead_after_emission[row + state];
                self.lookahead_before_emission[row + state] = self.edges[edge].lookahead;
            }
            let after_emission = &mut self.lookahead_after_emission[row..][..stride];
            for (lookahead, transitions) in
                after_emission.iter_mut().zip(self.transitions.chunks(stride))
            {
                *lookahead = transitions
                    .iter()
                    .zip(&self.lookahead_before_emission[row..])
                    .map(|(transition, in_next_state)| transition + in_next_state)
                    .fold(f64::INFINITY, f64::min);
            }
        }
    }

    /// Returns the size in bytes of the large tables, including the index by node and state that a
    /// [`ColumnBuilder`](super::column::ColumnBuilder) allocates.
    pub fn bytes(&self) -> usize {
        let per_node_and_state = 2 * size_of::<f64>() + size_of::<Range<u32>>() + size_of::<u32>();
        let cached_costs = self
            .labels
            .iter()
            .filter_map(|label| label.cost_by_symbol.get())
            .map(|costs| size_of_val(&costs[..]));
        size_of_val(&self.prefixes.nodes[..])
            + size_of_val(&self.edges[..])
            + per_node_and_state * self.edge_ranges.len()
            + cached_costs.sum::<usize>()
    }

    /// Returns the edges that `state` can take from `node`, by ascending lookahead.
    #[inline]
    pub(super) fn edges(&self, node: usize, state: usize) -> &[Edge] {
        let range = &self.edge_ranges[node * self.stride + state];
        &self.edges[range.start as usize..range.end as usize]
    }

    /// Returns the cost for `state` to emit `symbol` on both sides. It is infinite if the state has other
    /// lengths, or if no word in the trie contains the symbol.
    #[inline]
    pub(super) fn match_cost(&self, state: usize, symbol: Symbol) -> f64 {
        self.match_costs[state * self.symbol_count + symbol as usize]
    }

    /// Returns the cost of emitting the truth symbols of `label` together with `observed`.
    #[inline]
    pub(super) fn emission_cost(&self, label: u32, observed: &[Symbol]) -> f64 {
        let label = &self.labels[label as usize];
        let cost = |observed: &[Symbol]| self.model.emission(label.state, &label.truth, observed);
        match *observed {
            // A deletion has only one possible emission, so its minimum is its cost.
            [] => label.min_other_cost,
            [symbol] if self.symbol_count <= MAX_CACHED_ALPHABET => {
                let all_costs =
                    || (0..self.symbol_count as Symbol).map(|any| cost(&[any])).collect();
                label.cost_by_symbol.get_or_init(all_costs)[symbol as usize]
            }
            _ => cost(observed),
        }
    }
}

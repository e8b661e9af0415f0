//! The trie of the entries, annotated with everything that does not depend on the query.
//!
//! An entry's score is `exp(-cost)`. It is the weight of the pair times the entry's own *factor*, which
//! holds its prior probability and, for a conditional score, the reciprocal of its marginal weight.

use std::ops::Range;

use edit_core::Symbol;
use edit_core::engine::{Strings, Trie};
use foldhash::HashMap;

use super::confusions::{Confusions, SymbolSet};
use super::layout::Layout;
use crate::emissions::Emissions;
use crate::hmm::{Hmm, dispatch_width};
use crate::limits::MAX_LENGTH;
use crate::marginal;
use crate::scaled;
use crate::score::{Score, ln_normalizer_from};

/// Longer entries are left out of the trie, and are scored for every query.
const MAX_ENTRY_LEN: usize = 200;

/// The search does not rescale weights along an entry. So an entry is also left out if the logarithm
/// of its factor, or of one of its backward weights, is further than this from 0.
const MAX_LN_MAGNITUDE: f64 = 300.0;

/// The number of backward bounds stored inline in a node: all those of the default topology.
const INLINE_BOUNDS: usize = 10;

/// A state that has emitted the first `position` of its truth symbols. See [`super::layout`].
pub(super) struct Substate {
    /// The model's own number for the state.
    pub state: usize,
    /// From 1.
    pub position: usize,
    /// The number of truth symbols that the state has yet to emit.
    pub remaining: usize,
    /// If any remain, upper bounds on the state's emission weights, whichever symbols they are.
    envelope: Option<Box<Emissions>>,
}

impl Substate {
    /// The emission weights, or upper bounds on them if some truth symbols are still unknown.
    pub fn emissions<'a>(&'a self, hmm: &'a Hmm) -> &'a Emissions {
        self.envelope.as_deref().unwrap_or(&hmm.states[self.state])
    }
}

/// The data that a typical query needs of a node. It fills one cache line, because cache misses on
/// nodes take much of the search's time.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Node {
    pub children: Range<u32>,
    /// The symbols of all the node's descendants.
    pub descendant_symbols: SymbolSet,
    /// The index of the node's [`Context`].
    pub context: u32,
    /// The greatest factor of the entries that end at this node, rounded up.
    pub max_factor: f32,
    /// See [`AnnotatedTrie::backward_bound`].
    backward_bounds: [f32; INLINE_BOUNDS],
}

/// A summary of the entries that end at a node or below it.
#[derive(Clone, Copy, Default)]
pub(super) struct Subtree {
    /// The greatest number of symbols that follow the node.
    pub height: usize,
    /// The greatest factor.
    pub max_factor: f64,
}

/// The last truth symbols on the path to a node, as many as the longest state emits. Nodes with the
/// same context have the same emission weights.
pub(super) struct Context {
    pub symbols: [Symbol; MAX_LENGTH],
    /// `suffix_ids[n]` identifies the last `n + 1` symbols. It is less than the number of contexts.
    pub suffix_ids: [u32; MAX_LENGTH],
}

/// A dictionary prepared for one model.
pub(super) struct AnnotatedTrie {
    /// The structure, and the entries that end at each node. Node 0 is the root.
    pub trie: Trie,
    /// By node.
    pub nodes: Vec<Node>,
    /// By node.
    pub subtrees: Vec<Subtree>,
    /// By node: the backward bounds that do not fit in a [`Node`].
    spilled_bounds: Vec<f32>,
    pub contexts: Vec<Context>,
    pub confusions: Confusions,

    pub layout: Layout,
    /// The model's own number for each state of the layout.
    pub model_states: Vec<usize>,
    /// The transition matrix in the layout's order, row by row. The last row is the start state, and
    /// the last column the end state.
    pub transitions: Vec<f64>,
    /// In the layout's order.
    pub substates: Vec<Substate>,

    /// By entry: the normalising term of its cost, [`Score::ln_normalizer`].
    pub ln_normalizers: Vec<f64>,
    /// By entry: its factor, or 0 if the entry is impossible or is in `unindexed`.
    pub factors: Vec<f64>,
    /// The entries that the traversal does not find, and that must be scored for every query.
    pub unindexed: Vec<usize>,
}

impl AnnotatedTrie {
    /// `priors` holds `-ln` of each entry's prior probability, or is empty.
    pub fn new(score: &Score, entries: &Strings, priors: &[f64]) -> Self {
        let hmm = &*score.hmm;
        let (layout, model_states) = Layout::of(hmm);
        let mut substates = Vec::new();
        for position in 1..=hmm.max_truth_len {
            for &state in &model_states[layout.states_with_min_truth_len(position)] {
                let emissions = &hmm.states[state];
                let remaining = emissions.state.truth - position;
                let envelope =
                    (remaining > 0).then(|| Box::new(emissions.upper_envelope(position)));
                substates.push(Substate { state, position, remaining, envelope });
            }
        }
        let states = || model_states.iter().copied().chain([hmm.start_or_final_state()]);
        let transitions =
            states().flat_map(|from| states().map(move |to| hmm.transitions[[from, to]]));
        let (indexed, unindexed): (Vec<usize>, _) =
            (0..entries.len()).partition(|&entry| entries[entry].len() <= MAX_ENTRY_LEN);
        let trie = Trie::new(entries, indexed);
        let nodes = trie.nodes.len();
        let mut this = Self {
            trie,
            nodes: vec![Node::default(); nodes],
            subtrees: vec![Subtree::default(); nodes],
            spilled_bounds: vec![0.0; nodes * substates.len().saturating_sub(INLINE_BOUNDS)],
            contexts: Vec::new(),
            confusions: Confusions::new(hmm, entries.symbols()),
            transitions: transitions.collect(),
            layout,
            model_states,
            substates,
            ln_normalizers: Vec::with_capacity(entries.len()),
            factors: vec![0.0; entries.len()],
            unindexed,
        };
        this.assign_contexts(hmm.max_truth_len);
        dispatch_width!(hmm, add_backward_bounds(&mut this, score, entries, priors));
        this.summarize_subtrees();
        this
    }

    /// The length of the longest entry in the trie.
    pub fn depth(&self) -> usize {
        self.subtrees[0].height
    }

    /// The transition probability between two states of the layout.
    pub fn transition(&self, from: usize, to: usize) -> f64 {
        self.transitions[from * (self.layout.states() + 1) + to]
    }

    /// The greatest value, over the entries in the subtree of `node`, of the entry's factor times its
    /// marginal backward weight: the total weight of emitting the rest of the entry, with any observed
    /// text, after the emission that covers the node's symbol in `substate`. It is rounded up.
    #[inline(always)]
    pub fn backward_bound(&self, node: usize, substate: usize) -> f32 {
        match self.spilled_index(node, substate) {
            None => self.nodes[node].backward_bounds[substate],
            Some(index) => self.spilled_bounds[index],
        }
    }

    #[inline(always)]
    fn spilled_index(&self, node: usize, substate: usize) -> Option<usize> {
        let offset = substate.checked_sub(INLINE_BOUNDS)?;
        Some(node * (self.substates.len() - INLINE_BOUNDS) + offset)
    }

    fn raise_backward_bound(&mut self, node: usize, substate: usize, weight: f64) {
        let bound = match self.spilled_index(node, substate) {
            None => &mut self.nodes[node].backward_bounds[substate],
            Some(index) => &mut self.spilled_bounds[index],
        };
        *bound = bound.max(round_up(weight));
    }

    /// Summarises each node from its children, which always have higher numbers.
    fn summarize_subtrees(&mut self) {
        for (number, node) in self.trie.nodes.iter().enumerate().rev() {
            let factors = self.trie.words(node).iter().map(|&entry| self.factors[entry]);
            let max_factor = factors.fold(0.0, f64::max);
            let mut subtree = Subtree { height: 0, max_factor };
            let mut symbols = 0;
            let children = node.children();
            for child in children.clone() {
                symbols |= self.confusions.bit(self.trie.nodes[child].symbol);
                symbols |= self.nodes[child].descendant_symbols;
                subtree.height = subtree.height.max(self.subtrees[child].height + 1);
                subtree.max_factor = subtree.max_factor.max(self.subtrees[child].max_factor);
            }
            self.subtrees[number] = subtree;
            let annotated = &mut self.nodes[number];
            annotated.children = children.start as u32..children.end as u32;
            annotated.descendant_symbols = symbols;
            annotated.max_factor = if max_factor > 0.0 { round_up(max_factor) } else { 0.0 };
        }
    }

    /// Gives each node its context of `len` symbols. Near the root, contexts are padded in front with
    /// symbol 0, which is harmless because no path is in a substate that would emit the padding.
    fn assign_contexts(&mut self, len: usize) {
        let nodes = &self.trie.nodes;
        let mut last_symbols = vec![[0; MAX_LENGTH]; nodes.len()];
        for (number, node) in nodes.iter().enumerate() {
            let [_, a, b, c] = last_symbols[number];
            for child in node.children() {
                last_symbols[child] = [a, b, c, nodes[child].symbol];
            }
        }
        let mut ids_by_len: [HashMap<&[Symbol], u32>; MAX_LENGTH + 1] = Default::default();
        for (node, symbols) in self.nodes.iter_mut().zip(&last_symbols) {
            let mut suffix_id = |len: usize| {
                let next = ids_by_len[len].len() as u32;
                *ids_by_len[len].entry(&symbols[MAX_LENGTH - len..]).or_insert(next)
            };
            node.context = suffix_id(len);
            if node.context as usize == self.contexts.len() {
                let suffix_ids = std::array::from_fn(|n| suffix_id(len.min(n + 1)));
                self.contexts.push(Context { symbols: *symbols, suffix_ids });
            }
        }
    }
}

fn round_up(weight: f64) -> f32 {
    (weight as f32).next_up()
}

/// Runs the marginal backward pass on each entry, and records its normaliser, its factor, and the backward
/// bounds of the nodes on its path.
fn add_backward_bounds<const N: usize>(
    trie: &mut AnnotatedTrie,
    score: &Score,
    entries: &Strings,
    priors: &[f64],
) {
    let mut backward = Vec::new();
    for (entry, symbols) in entries.iter().enumerate() {
        let ln_weight = marginal::backward_pass::<N>(&score.hmm, symbols, &mut backward);
        let ln_normalizer = if score.conditional { ln_normalizer_from(ln_weight) } else { 0.0 };
        trie.ln_normalizers.push(ln_normalizer);
        let ln_factor = -(ln_normalizer + priors.get(entry).unwrap_or(&0.0));
        if symbols.len() > MAX_ENTRY_LEN || ln_factor == f64::NEG_INFINITY {
            continue;
        }
        let in_range = |scale| scaled::ln(1.0, scale).abs() < MAX_LN_MAGNITUDE;
        if ln_factor.abs() > MAX_LN_MAGNITUDE || !backward.iter().all(|row| in_range(row.scale)) {
            trie.unindexed.push(entry);
            continue;
        }
        let factor = ln_factor.exp();
        trie.factors[entry] = factor;
        let mut node = 0;
        for (depth, &symbol) in (1..).zip(symbols) {
            node = trie.trie.child(node, symbol).expect("the entry is in the trie");
            for substate in 0..trie.substates.len() {
                let Substate { state, remaining, .. } = trie.substates[substate];
                let Some(row) = backward.get(depth + remaining) else { continue };
                let scaled_factor = match row.scale {
                    0 => factor,
                    scale => (scaled::ln(1.0, scale) + ln_factor).exp(),
                };
                trie.raise_backward_bound(node, substate, row.leaving[state] * scaled_factor);
            }
        }
    }
}

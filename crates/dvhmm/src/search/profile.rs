//! The query profile: for each context of the trie, the emission weights of every substate in every
//! column of the query. Rows are computed when they are first needed, and cached.

use edit_core::Symbol;

use super::scaling::Scaling;
use super::trie::{AnnotatedTrie, Context};
use super::vector::{LANES, Vector};
use crate::emissions::{Emissions, Observed};
use crate::gram::WILDCARD;
use crate::hmm::Hmm;
use crate::limits::MAX_LENGTH;

/// The cache is emptied when it holds more vectors than this, which is 64 MB.
const MAX_CACHED_VECTORS: usize = 1 << 20;

/// Marks an offset whose weights are not in the cache.
const ABSENT: u32 = u32::MAX;

pub(super) struct QueryProfile<'a> {
    hmm: &'a Hmm,
    trie: &'a AnnotatedTrie,
    query: &'a Observed<'a>,
    scaling: Option<&'a Scaling>,
    /// By context and substate position: an offset into `weights`.
    context_offsets: Vec<[u32; MAX_LENGTH]>,
    /// The same offsets by suffix id, through which contexts that end alike share their weights.
    suffix_offsets: Vec<[u32; MAX_LENGTH]>,
    /// One table for each cached suffix, indexed by vector and then by the substates whose position is
    /// the length of that suffix.
    weights: Vec<Vector>,
    /// Scratch space for one row, padded to whole vectors.
    row: Vec<f64>,
}

impl<'a> QueryProfile<'a> {
    pub fn new(
        hmm: &'a Hmm,
        trie: &'a AnnotatedTrie,
        query: &'a Observed,
        scaling: Option<&'a Scaling>,
    ) -> Self {
        let absent = vec![[ABSENT; MAX_LENGTH]; trie.contexts.len()];
        Self {
            hmm,
            trie,
            query,
            scaling,
            context_offsets: absent.clone(),
            suffix_offsets: absent,
            weights: Vec::new(),
            row: vec![0.0; query.grams.len().next_multiple_of(LANES)],
        }
    }

    /// The number of columns, which is one more than the length of the query.
    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.query.grams.len()
    }

    /// For each column, the weight of emitting `truth` with the query symbols that end there. `truth`
    /// may be shorter than the state's emissions if `emissions` is an envelope.
    pub fn row(&mut self, emissions: &Emissions, truth: &[Symbol]) -> &[f64] {
        let (truth_len, observed_len) = emissions.state.lengths();
        let mut from = [WILDCARD; MAX_LENGTH];
        from[..truth.len()].copy_from_slice(truth);
        let ends = observed_len..self.columns();
        self.row.fill(0.0);
        if !ends.is_empty() {
            emissions.fill_weights(
                &from[..truth_len],
                self.query,
                ends.clone(),
                &mut self.row[ends],
            );
        }
        if let Some(scaling) = self.scaling {
            scaling.apply(&mut self.row, observed_len);
        }
        &self.row
    }

    /// Writes [`row`](Self::row) to every `stride`-th vector of `out`.
    pub fn write_row(
        &mut self,
        emissions: &Emissions,
        truth: &[Symbol],
        out: &mut [Vector],
        stride: usize,
    ) {
        let (vectors, _) = self.row(emissions, truth).as_chunks();
        for (out, &vector) in out.iter_mut().step_by(stride).zip(vectors) {
            *out = Vector(vector);
        }
    }

    /// For each substate position from 1, the offset of the weights of `context`. The offsets are valid
    /// until the next call, which may empty the cache.
    #[inline(always)]
    pub fn offsets(&mut self, context: u32) -> [usize; MAX_LENGTH] {
        if self.context_offsets[context as usize][0] == ABSENT {
            self.cache_context(context as usize);
        }
        let [a, b, c, d] = self.context_offsets[context as usize];
        [a as usize, b as usize, c as usize, d as usize]
    }

    /// From the table at `offset`, which has `substates` substates, the weights in one vector.
    #[inline(always)]
    pub fn weights(&self, offset: usize, vector: usize, substates: usize) -> &[Vector] {
        &self.weights[offset + vector * substates..][..substates]
    }

    #[inline(never)]
    fn cache_context(&mut self, context: usize) {
        if self.weights.len() > MAX_CACHED_VECTORS {
            self.weights.clear();
            self.context_offsets.fill([ABSENT; MAX_LENGTH]);
            self.suffix_offsets.fill([ABSENT; MAX_LENGTH]);
        }
        let Context { symbols, suffix_ids } = &self.trie.contexts[context];
        self.context_offsets[context] = [0; MAX_LENGTH];
        for (n, &id) in suffix_ids.iter().enumerate().take(self.hmm.max_truth_len) {
            if self.suffix_offsets[id as usize][n] == ABSENT {
                self.suffix_offsets[id as usize][n] = self.weights.len() as u32;
                self.append_table(&symbols[MAX_LENGTH - 1 - n..]);
            }
            self.context_offsets[context][n] = self.suffix_offsets[id as usize][n];
        }
    }

    /// Appends the weights of the substates that have just emitted `suffix`.
    fn append_table(&mut self, suffix: &[Symbol]) {
        let Self { hmm, trie, .. } = *self;
        let mut weights = std::mem::take(&mut self.weights);
        let offset = weights.len();
        let count = trie.layout.states_with_min_truth_len(suffix.len()).len();
        weights.resize(offset + count * self.row.len() / LANES, Vector::default());
        let substates = trie.substates.iter().filter(|substate| substate.position == suffix.len());
        for (start, substate) in (offset..).zip(substates) {
            self.write_row(substate.emissions(hmm), suffix, &mut weights[start..], count);
        }
        self.weights = weights;
    }
}

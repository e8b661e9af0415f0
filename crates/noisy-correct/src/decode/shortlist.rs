//! Ranks the edits that may be undone at each position, before the search.
//!
//! **Method.** Coarse-to-fine pruning. An edit's *estimate* is its cost in the channel, plus the change in
//! the language model's cost when that sees only one symbol on each side. Estimates depend on three
//! observed symbols alone, so they are computed once for each distinct trigram of a block.
//!
//! **Complexity.** A few queries of the language model for each distinct trigram and each edit of its
//! middle symbol.

use edit_core::engine::parallel;
use foldhash::HashMap;

use crate::channel::{EditId, EditTable};
use crate::language::{Context, Memoised, Mixture};
use crate::settings::DecoderSettings;
use crate::text::Symbols;

/// The number of trigrams in one parallel task.
const BATCH_LEN: usize = 256;

/// The edits at each position of a text, with their estimates, lowest first.
pub(crate) struct Shortlists {
    /// For each position, the index of its trigram.
    trigram_at: Vec<u32>,
    lists: Vec<Box<[(f32, EditId)]>>,
}

impl Shortlists {
    /// Ranks the edits at each position, and keeps as many as `settings` allow.
    pub fn new(
        symbols: &Symbols,
        language: &Mixture,
        edits: &EditTable,
        settings: &DecoderSettings,
    ) -> Self {
        let DecoderSettings { max_estimate, max_shortlist_len, .. } = *settings;
        let mut trigrams = Vec::new();
        let mut indices = HashMap::default();
        let trigram_at = (0..symbols.len()).map(|at| {
            let around = [at.wrapping_sub(1), at, at + 1];
            let trigram = around.map(|at| symbols.chars.get(at).copied().unwrap_or(' '));
            *indices.entry(trigram).or_insert_with(|| {
                trigrams.push(trigram);
                trigrams.len() as u32 - 1
            })
        });
        let trigram_at = trigram_at.collect();
        // Trigrams that start alike take the same steps of the language model.
        let mut order = Vec::from_iter(0..trigrams.len());
        order.sort_unstable_by_key(|&index| trigrams[index]);
        let batches = Vec::from_iter(order.chunks(BATCH_LEN));
        let sorted_lists = parallel::map(batches.len(), |batch| {
            let mut language = Memoised::new(*language);
            Vec::from_iter(batches[batch].iter().map(|&index| {
                let mut list = estimates(trigrams[index], &mut language, edits, max_estimate);
                list.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
                Box::from(&list[..list.len().min(max_shortlist_len)])
            }))
        });
        let mut lists = vec![Box::default(); trigrams.len()];
        for (&index, list) in order.iter().zip(sorted_lists.into_iter().flatten()) {
            lists[index] = list;
        }
        Self { trigram_at, lists }
    }

    /// Returns the edits whose observed side is empty or starts at `at`.
    #[inline]
    pub(super) fn at(&self, at: usize) -> &[(f32, EditId)] {
        &self.lists[self.trigram_at[at] as usize]
    }
}

/// Returns the edits of `symbol`, and the deletions before it, whose estimates are at most `max_estimate`.
fn estimates(
    [previous, symbol, next]: [char; 3],
    language: &mut Memoised,
    edits: &EditTable,
    max_estimate: f32,
) -> Vec<(f32, EditId)> {
    let mut start = Context::default();
    language.advance(&mut start, previous);
    let observed = [symbol, next];
    let unchanged_cost: f32 = {
        let mut context = start;
        observed.iter().map(|&symbol| language.advance(&mut context, symbol)).sum()
    };
    let candidates = edits.starting_with(None).chain(edits.starting_with(Some(symbol)));
    let estimated = candidates.filter_map(|(id, edit)| {
        if edit.observed.get(1).is_some_and(|&second| second != next) {
            return None;
        }
        let following = &observed[edit.observed.len().min(2)..];
        let mut estimate = edit.cost - unchanged_cost;
        let mut context = start;
        for &symbol in edit.truth.iter().chain(following) {
            if estimate > max_estimate {
                return None;
            }
            estimate += language.advance(&mut context, symbol);
        }
        (estimate <= max_estimate).then_some((estimate, id))
    });
    estimated.collect()
}

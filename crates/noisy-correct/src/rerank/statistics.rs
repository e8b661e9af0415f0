//! What the draft reveals about a whole block of text: its words, its errors, and where it is noisy.

use std::ops::Range;

use crate::channel::EditId;
use crate::decode::Region;
use crate::language::CountTable;
use crate::model::Models;
use crate::text::{Symbols, dehyphenated, hash_chars, hash_folded, words};

/// Events of one kind in a text.
pub(super) struct Events {
    /// Their positions, in ascending order.
    positions: Vec<usize>,
    /// The number of them for each symbol, in a text like the pairs.
    prior_rate: f32,
    /// The greatest weight of that prior, in symbols.
    prior_symbols: usize,
}

impl Events {
    fn count(&self, range: Range<usize>) -> usize {
        let rank = |position: usize| self.positions.partition_point(|&event| event < position);
        rank(range.end) - rank(range.start)
    }

    /// Returns `ln` of the rate of events within `radius` of `region`, but outside it. The text has
    /// `text_len` symbols.
    pub fn log_rate_around(&self, region: &Range<usize>, radius: usize, text_len: usize) -> f32 {
        let before = region.start.saturating_sub(radius)..region.start;
        let after = region.end + 1..text_len.min(region.end + 1 + radius);
        let prior_symbols = self.prior_symbols.min(2 * radius) as f32;
        let symbols = (before.len() + after.len()) as f32 + prior_symbols;
        (((self.count(before) + self.count(after)) as f32 + prior_symbols * self.prior_rate)
            / symbols)
            .ln()
    }
}

pub(crate) struct BlockStatistics {
    pub(super) observed_words: CountTable,
    pub(super) draft_words: CountTable,
    /// The sequences of one and of two symbols in the observed text and in the draft.
    pub(super) observed_ngrams: CountTable,
    pub(super) draft_ngrams: CountTable,
    /// The regions that the draft changed, in order.
    changed: Vec<Region>,
    /// How often the draft undid each edit.
    pub(super) edit_counts: Vec<u32>,
    /// Every edit that the draft undid.
    pub(super) errors: Events,
    /// The regions in which the draft replaced an unknown word by known ones.
    pub(super) non_word_errors: Events,
}

fn short_ngrams(text: &[char]) -> CountTable {
    let ngrams = text.windows(1).chain(text.windows(2));
    CountTable::new(ngrams.map(|ngram| hash_chars(ngram.iter().copied())), usize::MAX)
}

impl BlockStatistics {
    /// `changed` has the regions that the draft changed in each segment.
    pub fn new(
        models: Models,
        symbols: &Symbols,
        changed: Vec<Vec<Region>>,
        draft: &[char],
    ) -> Self {
        let settings = &models.settings.reranker;
        let changed = Vec::from_iter(changed.into_iter().flatten());
        let edits = || changed.iter().flat_map(|region| &region.readings[0].edits);
        let mut edit_counts = vec![0; models.in_domain.edits.edits.len()];
        for &(_, edit) in edits() {
            edit_counts[edit as usize] += 1;
        }
        let has_unknown_word = |text: &[char]| {
            words(&Vec::from_iter(dehyphenated(text)))
                .any(|word| !models.knows_word(hash_folded(word)))
        };
        let non_word_errors = changed.iter().filter(|region| {
            has_unknown_word(&symbols.chars[region.range.clone()])
                && !has_unknown_word(&region.readings[0].text)
        });
        let observed = Vec::from_iter(symbols.without_layout(0..symbols.len()));
        Self {
            observed_words: CountTable::new(words(&observed).map(hash_folded), usize::MAX),
            draft_words: CountTable::new(words(draft).map(hash_folded), usize::MAX),
            observed_ngrams: short_ngrams(&observed),
            draft_ngrams: short_ngrams(draft),
            edit_counts,
            errors: Events {
                positions: edits().map(|&(at, _)| at).collect(),
                prior_rate: settings.edits_per_error * models.in_domain.error_rate,
                prior_symbols: settings.prior_symbols,
            },
            non_word_errors: Events {
                positions: non_word_errors.map(|region| region.range.start).collect(),
                prior_rate: settings.non_word_errors_per_error * models.in_domain.error_rate,
                prior_symbols: settings.prior_symbols,
            },
            changed,
        }
    }

    /// Returns the regions that the draft changed and that overlap `range`.
    pub(super) fn changed_in(&self, range: &Range<usize>) -> &[Region] {
        let start = self.changed.partition_point(|region| region.range.end < range.start);
        let end = self.changed.partition_point(|region| region.range.start <= range.end);
        &self.changed[start..end]
    }

    /// Returns how often the draft undid `edit` outside `range`.
    pub(super) fn edit_count_outside(&self, edit: EditId, range: &Range<usize>) -> u32 {
        let inside = self.changed_in(range).iter().flat_map(|region| &region.readings[0].edits);
        self.edit_counts[edit as usize] - inside.filter(|(_, id)| *id == edit).count() as u32
    }
}

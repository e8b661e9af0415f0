//! The search of one block of the processed text, and the selection of matches across blocks.
//!
//! A block is responsible for the matches that start in it. Its search reads beyond its end by the
//! length of the longest possible match, so a match that crosses into the next block is found exactly once.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use edit_core::engine::characters::is_word_character;
use edit_core::engine::parallel;

use crate::bit_parallel::MatchEnds;
use crate::finder::Finder;
use crate::overlap::{Candidate, Overlap, Selection, keep_cheapest_of_each_range, select_best};
use crate::preprocess::ProcessedText;
use crate::tree::{self, IntervalMatch, suffix_array};

/// The matches of one block in compact form. They are expanded into [`Candidate`]s one word at a time,
/// because a repetitive text can have too many candidates to hold at once.
pub(crate) struct BlockMatches<'t> {
    /// The block's byte range in [`ProcessedText::text`]. The offsets in the other fields count from
    /// the start of this range.
    range: Range<usize>,
    /// The suffix array that `interval_matches` refers to.
    suffixes: Cow<'t, [u32]>,
    /// The results of the suffix tree search, sorted by word.
    interval_matches: Vec<IntervalMatch>,
    /// The results of the bit-parallel search, sorted by word.
    match_ends: Vec<MatchEnds>,
}

/// Returns the first character boundary of `text` at or after `offset`, or else the length of `text`.
pub(crate) fn ceil_char_boundary(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

#[inline]
fn is_word_character_before(text: &str, offset: usize) -> bool {
    text[..offset].chars().next_back().is_some_and(is_word_character)
}

#[inline]
fn is_word_character_at(text: &str, offset: usize) -> bool {
    text[offset..].chars().next().is_some_and(is_word_character)
}

/// Returns the items that belong to `word`, from a slice that is sorted by `word_of`.
fn items_of_word<T>(sorted: &[T], word: u32, word_of: impl Fn(&T) -> u32) -> &[T] {
    let tail = &sorted[sorted.partition_point(|item| word_of(item) < word)..];
    &tail[..tail.partition_point(|item| word_of(item) == word)]
}

impl Finder {
    /// Returns how far beyond its end a block's search reads. That is the longest match and one more
    /// character for the whole-word test, at the maximum of four bytes for each character.
    pub(crate) fn lookahead_bytes(&self) -> usize {
        let trie_occurrence_len = self.trie.as_ref().map_or(0, |trie| trie.max_occurrence_len);
        let cased_occurrence_len =
            self.case_sensitive.as_ref().map_or(0, |cased| cased.1.max_occurrence_len);
        4 * (self.scanner.max_occurrence_len.max(trie_occurrence_len).max(cased_occurrence_len) + 1)
    }

    /// Finds the matches that start in `text[range]`. If the caller has the suffix array of
    /// `text[range.start..]`, it can pass that as `prebuilt_suffixes`.
    pub(crate) fn search_block<'t>(
        &self,
        text: &str,
        range: Range<usize>,
        prebuilt_suffixes: Option<&'t [u32]>,
    ) -> BlockMatches<'t> {
        let window =
            &text[range.start..ceil_char_boundary(text, range.end + self.lookahead_bytes())];
        let mut suffixes = Cow::Borrowed(&[][..]);
        let mut interval_matches = Vec::new();
        if let Some(trie) = &self.trie {
            suffixes = prebuilt_suffixes.map_or_else(|| suffix_array(window).into(), Cow::Borrowed);
            let whole_words = self.options.whole_words;
            if whole_words || range.len() < window.len() {
                let can_start_match = |start: usize| {
                    start < range.len()
                        && !(whole_words && is_word_character_before(text, range.start + start))
                };
                suffixes.to_mut().retain(|&start| can_start_match(start as usize));
            }
            interval_matches = tree::search(trie, &self.words, window, &suffixes);
            if let Some((words, trie)) = self.case_sensitive.as_deref() {
                interval_matches.extend(tree::search(trie, words, window, &suffixes));
            }
            interval_matches.sort_unstable_by_key(|found| found.word);
        }
        let match_ends = self.scanner.find_ends(&self.words, window);
        BlockMatches { range, suffixes, interval_matches, match_ends }
    }

    /// Expands one word's matches in `block`, and appends them to `candidates`.
    fn append_candidates(
        &self,
        processed: &ProcessedText,
        block: &BlockMatches,
        word: u32,
        candidates: &mut Vec<Candidate>,
    ) {
        let text = &processed.text[..];
        let block_start = block.range.start;
        let mut add_candidate = |start: usize, end: usize, cost| {
            if block.range.contains(&start)
                && !(self.options.whole_words
                    && (is_word_character_before(text, start) || is_word_character_at(text, end)))
            {
                candidates.push(Candidate {
                    start: processed.offset + start,
                    end: processed.offset + end,
                    cost,
                    word,
                    non_word_ends: u8::from(!is_word_character_at(text, start))
                        + u8::from(!is_word_character_before(text, end)),
                });
            }
        };
        for found in items_of_word(&block.interval_matches, word, |found| found.word) {
            let interval = found.interval.start as usize..found.interval.end as usize;
            for &suffix in &block.suffixes[interval] {
                let start = block_start + suffix as usize;
                add_candidate(start, start + found.byte_len as usize, found.cost);
            }
        }
        if let [ends] = items_of_word(&block.match_ends, word, |ends| ends.word) {
            let ends = ends.positions.iter().map(|&end| block_start + end as usize);
            self.scanner.find_starts(&self.words, word as usize, text, ends, add_candidate);
        }
        if self.case_sensitive.is_some() {
            keep_cheapest_of_each_range(candidates);
        }
    }

    /// Applies the overlap policy to the matches of consecutive `blocks`, and returns the accepted ones.
    ///
    /// `searched_to` is the offset at which the last block ends, or `usize::MAX` at the end of the text.
    /// `undecided` holds the candidates that an earlier call could not decide. On return, it holds the
    /// candidates that still depend on later text.
    pub(crate) fn select_matches(
        &self,
        processed: &ProcessedText,
        blocks: &[BlockMatches],
        searched_to: usize,
        undecided: &mut Vec<Candidate>,
    ) -> Vec<Candidate> {
        // Every word that has any match gets an entry, which holds its undecided candidates.
        let mut by_word: BTreeMap<u32, Vec<Candidate>> = BTreeMap::new();
        for candidate in undecided.drain(..) {
            by_word.entry(candidate.word).or_default().push(candidate);
        }
        for block in blocks {
            let trie_words =
                block.interval_matches.chunk_by(|a, b| a.word == b.word).map(|run| run[0].word);
            let scanned_words = block.match_ends.iter().map(|ends| ends.word);
            for word in trie_words.chain(scanned_words) {
                by_word.entry(word).or_default();
            }
        }
        let by_word = Vec::from_iter(by_word);

        let selections = parallel::map(by_word.len(), |entry| {
            let (word, mut candidates) = by_word[entry].clone();
            let mut accepted = Vec::new();
            for (index, block) in blocks.iter().enumerate() {
                self.append_candidates(processed, block, word, &mut candidates);
                let is_last = index + 1 == blocks.len();
                let block_end =
                    if is_last { searched_to } else { processed.offset + block.range.end };
                let mut selection = match self.options.overlap {
                    Overlap::All => Selection { accepted: candidates, undecided: Vec::new() },
                    Overlap::Best => select_best(candidates, block_end),
                };
                accepted.append(&mut selection.accepted);
                candidates = selection.undecided;
            }
            Selection { accepted, undecided: candidates }
        });
        undecided.extend(selections.iter().flat_map(|selection| &selection.undecided));
        selections.into_iter().flat_map(|selection| selection.accepted).collect()
    }
}

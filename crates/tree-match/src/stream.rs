//! The search of a text that arrives in pieces, in bounded memory. [`Finder::find`] uses it too.
//!
//! The text is preprocessed as it arrives. Whenever there is a [block](crate::block) for every
//! thread, the blocks are searched, the matches that are final are reported, and the text before
//! them is discarded.

use std::fmt;

use edit_core::engine::parallel;

use crate::block::ceil_char_boundary;
use crate::finder::Finder;
use crate::occurrence::{LineCursor, Occurrence, SourceWindow};
use crate::overlap::Candidate;
use crate::preprocess::{ProcessedText, last_safe_split};

/// A search that receives its text in pieces, and buffers about half a megabyte of it for each
/// thread. [`Finder::stream`] creates it.
///
/// However the text is divided, the occurrences are the same as from [`Finder::find`], in the same
/// order.
///
/// ```
/// let finder = tree_match::Finder::new(["harbour"], &tree_match::Levenshtein)?;
/// let mut stream = finder.stream();
/// let mut found = Vec::new();
/// for piece in ["the har", "bonr wall"] {
///     found.extend(stream.push(piece));
/// }
/// found.extend(stream.finish());
/// assert_eq!(found[0].range, 4..11);
/// # Ok::<(), tree_match::Error>(())
/// ```
pub struct Stream<'a> {
    finder: &'a Finder,
    /// The whole text, if it was given at once. Occurrences then borrow from it instead of copying.
    whole_source: Option<&'a str>,
    /// The occurrences that are ready to be returned.
    output: Vec<Occurrence<'a>>,
    /// The part of the source text that has not been discarded.
    source: String,
    /// The byte offset of `source` in the whole text.
    source_offset: usize,
    cursor: LineCursor,
    processed: ProcessedText,
    /// The offset in the processed text before which every match start has been searched.
    searched_to: usize,
    /// The candidates that a better overlapping match in later text may still displace.
    undecided: Vec<Candidate>,
    /// The accepted matches that cannot be output yet, because an undecided one may precede them.
    held_back: Vec<Candidate>,
}

impl Finder {
    /// Returns every occurrence in `text`. A long text is searched in blocks, in parallel.
    pub fn find<'a>(&'a self, text: &'a str) -> Vec<Occurrence<'a>> {
        let mut stream = self.stream();
        stream.whole_source = Some(text);
        stream.feed(text);
        stream.finish()
    }

    /// Starts the search of a text that arrives in pieces.
    pub fn stream(&self) -> Stream<'_> {
        Stream {
            finder: self,
            whole_source: None,
            output: Vec::new(),
            source: String::new(),
            source_offset: 0,
            cursor: LineCursor::default(),
            processed: ProcessedText::default(),
            searched_to: 0,
            undecided: Vec::new(),
            held_back: Vec::new(),
        }
    }
}

/// Returns the byte offset of the last character of `text`, or 0 if it is empty.
fn last_char_offset(text: &str) -> usize {
    text.char_indices().next_back().map_or(0, |(offset, _)| offset)
}

impl<'a> Stream<'a> {
    /// Appends `text`, and returns the occurrences that have become final: later text can neither displace
    /// them nor add an occurrence before them. Nothing is searched until enough text has accumulated.
    #[must_use = "these occurrences are not returned again"]
    pub fn push(&mut self, text: &str) -> Vec<Occurrence<'a>> {
        self.feed(text);
        std::mem::take(&mut self.output)
    }

    /// Ends the text, and returns the remaining occurrences.
    #[must_use = "these occurrences are not returned again"]
    pub fn finish(mut self) -> Vec<Occurrence<'a>> {
        self.preprocess_to(self.source.len());
        self.search_and_output(self.processed.text.len(), usize::MAX);
        self.output
    }

    /// Returns a byte offset in the text before which no later occurrence starts.
    #[doc(hidden)]
    pub fn settled_len(&self) -> usize {
        self.source_offset
    }

    /// Appends `text` an eighth of a block at a time, so that a large input is never buffered whole.
    fn feed(&mut self, mut text: &str) {
        let block_bytes = self.finder.options.block_bytes;
        let lookahead = self.finder.lookahead_bytes();
        while !text.is_empty() {
            let (piece, remainder) =
                text.split_at(ceil_char_boundary(text, block_bytes.div_ceil(8)));
            // Starting at the last old character allows a split just before the new piece.
            let scan_start = last_char_offset(&self.source);
            self.source.push_str(piece);
            if let Some(split) = last_safe_split(&self.source[scan_start..]) {
                self.preprocess_to(scan_start + split);
            }
            let batch_end = self.searched_to + block_bytes * parallel::threads();
            if self.processed.end() > batch_end + lookahead {
                let buffered = &self.processed.text;
                let end = ceil_char_boundary(buffered, buffered.len() - lookahead);
                self.search_and_output(end, self.processed.offset + end);
            }
            text = remainder;
        }
    }

    /// Preprocesses the part of `self.source[..end]` that has not been preprocessed yet.
    fn preprocess_to(&mut self, end: usize) {
        let start = self.processed.source_len - self.source_offset;
        self.processed.append(&self.source[start..end], self.finder.options.preprocessing);
    }

    /// Searches the match starts up to index `end` of the buffered processed text, outputs the matches
    /// that are final, and discards the text that is no longer needed.
    ///
    /// `searched_to` is `end` as an offset in the whole processed text, or `usize::MAX` if no text follows.
    fn search_and_output(&mut self, end: usize, searched_to: usize) {
        let finder = self.finder;
        let processed = &self.processed;
        let start = self.searched_to - processed.offset;
        let bytes = end - start;
        // The blocks have equal sizes. A short text is divided among the threads only as long as each
        // gets at least an eighth of the usual block size.
        let block_bytes = finder.options.block_bytes;
        let busy_threads = parallel::threads().min(8 * bytes / block_bytes);
        let block_count = (bytes / block_bytes).max(busy_threads).max(1);
        let block_start =
            |block: usize| ceil_char_boundary(&processed.text, start + bytes * block / block_count);
        let blocks = parallel::map(block_count, |block| {
            finder.search_block(&processed.text, block_start(block)..block_start(block + 1), None)
        });
        self.held_back.append(&mut finder.select_matches(
            processed,
            &blocks,
            searched_to,
            &mut self.undecided,
        ));
        self.searched_to = processed.offset + end;

        // No match that is accepted later can start before this offset.
        let final_before = self
            .undecided
            .iter()
            .map(|candidate| candidate.start)
            .fold(self.searched_to, usize::min);
        let later = self.held_back.extract_if(.., |found| found.start >= final_before).collect();
        let ready = std::mem::replace(&mut self.held_back, later);
        let window = SourceWindow { source: &self.source, offset: self.source_offset, processed };
        let words = &finder.original_words;
        self.output.extend(window.occurrences(ready, words, self.whole_source, &mut self.cursor));

        window.advance(&mut self.cursor, processed.start_in_source(final_before));
        // One more character is kept, because the whole-word test looks at the one before a match.
        let keep_from = last_char_offset(&processed.text[..final_before - processed.offset]);
        self.processed.discard_before(self.processed.offset + keep_from);
        self.source.drain(..self.cursor.position - self.source_offset);
        self.source_offset = self.cursor.position;
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("bytes", &(self.source_offset + self.source.len()))
            .finish_non_exhaustive()
    }
}

//! A text of any size, a piece at a time.
//!
//! A block owns the matches that start in it, and reads on past its end for as long as a match can
//! be. So a seam neither loses a match nor doubles one.

use std::fmt;

use edit_core::engine::parallel;

use crate::block::boundary;
use crate::overlap::Candidate;
use crate::reading::{View, last_cut};
use crate::tape::{Cursor, Tape};
use crate::{Finder, Occurrence};

/// A search that is fed its text in pieces, and holds about half a megabyte of it for each thread.
/// Made by [`Finder::stream`].
///
/// However the text is cut, the occurrences are those of [`Finder::find`], in the same order.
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
    /// All of the text, if it was given at once.
    whole: Option<&'a str>,
    found: Vec<Occurrence<'a>>,
    /// The text from `base` on.
    source: String,
    base: usize,
    cursor: Cursor,
    view: View,
    /// Every match that starts before this place of the view has been seen.
    searched: usize,
    undecided: Vec<Candidate>,
    /// Certain, but after one that is not.
    waiting: Vec<Candidate>,
}

impl Finder {
    /// Starts a search of a text that comes in pieces.
    pub fn stream(&self) -> Stream<'_> {
        Stream {
            finder: self,
            whole: None,
            found: Vec::new(),
            source: String::new(),
            base: 0,
            cursor: Cursor::default(),
            view: View::default(),
            searched: 0,
            undecided: Vec::new(),
            waiting: Vec::new(),
        }
    }
}

impl<'a> Stream<'a> {
    /// Adds `text`, and returns the occurrences that no later text can change or come before.
    #[must_use = "these occurrences are not returned again"]
    pub fn push(&mut self, text: &str) -> Vec<Occurrence<'a>> {
        self.feed(text);
        std::mem::take(&mut self.found)
    }

    pub(crate) fn through(mut self, whole: &'a str) -> Vec<Occurrence<'a>> {
        self.whole = Some(whole);
        self.feed(whole);
        self.finish()
    }

    fn feed(&mut self, mut text: &str) {
        let (block, reach) = (self.finder.options.block, self.finder.reach());
        while !text.is_empty() {
            let (piece, rest) = text.split_at(boundary(text, block.div_ceil(8)));
            let from = self.source.char_indices().next_back().map_or(0, |last| last.0);
            self.source.push_str(piece);
            if let Some(cut) = last_cut(&self.source[from..]) {
                self.read_to(from + cut);
            }
            if self.view.end() > self.searched + block * parallel::threads() + reach {
                let until = boundary(&self.view.text, self.view.text.len() - reach);
                self.search(until, self.view.base + until);
            }
            text = rest;
        }
    }

    /// Ends the text, and returns the remaining occurrences.
    #[must_use = "these occurrences are not returned again"]
    pub fn finish(mut self) -> Vec<Occurrence<'a>> {
        self.read_to(self.source.len());
        self.search(self.view.text.len(), usize::MAX);
        self.found
    }

    fn read_to(&mut self, end: usize) {
        self.view
            .extend(&self.source[self.view.read - self.base..end], self.finder.options.reading);
    }

    fn search(&mut self, until: usize, frontier: usize) {
        let (finder, view, from) = (self.finder, &self.view, self.searched - self.view.base);
        // Blocks are of one size, and small texts are not worth sharing.
        let (bytes, block) = (until - from, finder.options.block);
        let count = (bytes / block).max(parallel::threads().min(8 * bytes / block)).max(1);
        let seam = |number: usize| boundary(&view.text, from + bytes * number / count);
        let blocks =
            parallel::map(count, |at| finder.search(&view.text, seam(at)..seam(at + 1), None));
        self.waiting.append(&mut finder.settle(view, &blocks, frontier, &mut self.undecided));
        self.searched = view.base + until;

        let open = self.undecided.iter().fold(self.searched, |first, hit| first.min(hit.start));
        let later = self.waiting.extract_if(.., |hit| hit.start >= open).collect();
        let tape = Tape { source: &self.source, base: self.base, view };
        let certain = std::mem::replace(&mut self.waiting, later);
        self.found.extend(tape.occurrences(certain, &finder.given, self.whole, &mut self.cursor));

        tape.advance(&mut self.cursor, view.start_in_source(open));
        // Whole words look at the character before.
        let kept =
            view.text[..open - view.base].char_indices().next_back().map_or(0, |last| last.0);
        self.view.forget_before(self.view.base + kept);
        self.source.drain(..self.cursor.at - self.base);
        self.base = self.cursor.at;
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("bytes", &(self.base + self.source.len()))
            .finish_non_exhaustive()
    }
}

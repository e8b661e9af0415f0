//! Searching blocks of a view, and turning what they hold into chosen matches.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use edit_core::engine::parallel;

use crate::bits::Ends;
use crate::overlap::{self, Candidate};
use crate::reading::{View, is_in_word};
use crate::tree::{self, Hit};
use crate::{Finder, Overlap};

/// What one block holds, in a form whose size does not multiply by the matches at one place.
pub(crate) struct Block<'t> {
    /// Where its matches start, in the view's text.
    starts: Range<usize>,
    suffixes: Cow<'t, [u32]>,
    /// Both by word, and in bytes from the first start.
    hits: Vec<Hit>,
    ends: Vec<Ends>,
}

/// The first place from `at` on where a character starts, or else the end.
pub(crate) fn boundary(text: &str, at: usize) -> usize {
    (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// The sorted suffixes of `text` that start with a whole character.
pub(crate) fn suffix_array(text: &str) -> Vec<u32> {
    let mut suffixes = suffix::SuffixTable::new(text).into_parts().1.into_owned();
    suffixes.retain(|&at| text.is_char_boundary(at as usize));
    suffixes
}

#[inline]
fn word_before(text: &str, at: usize) -> bool {
    text[..at].chars().next_back().is_some_and(is_in_word)
}

#[inline]
fn word_after(text: &str, at: usize) -> bool {
    text[at..].chars().next().is_some_and(is_in_word)
}

fn of_word<T>(sorted: &[T], word: u32, key: impl Fn(&T) -> u32) -> &[T] {
    let rest = &sorted[sorted.partition_point(|item| key(item) < word)..];
    &rest[..rest.partition_point(|item| key(item) == word)]
}

impl Finder {
    /// The most bytes of a view that a match and the character after it can take.
    pub(crate) fn reach(&self) -> usize {
        4 * (self.bits.longest.max(self.graph.as_ref().map_or(0, |graph| graph.longest)) + 1)
    }

    /// The matches that begin in `starts`. `index` is the suffix array of `view` from the first.
    pub(crate) fn search<'t>(
        &self,
        view: &str,
        starts: Range<usize>,
        index: Option<&'t [u32]>,
    ) -> Block<'t> {
        let text = &view[starts.start..boundary(view, starts.end + self.reach())];
        let (mut suffixes, mut hits) = (Cow::Borrowed(&[][..]), Vec::new());
        if let Some(graph) = &self.graph {
            suffixes = index.map_or_else(|| suffix_array(text).into(), Cow::Borrowed);
            if self.options.whole_words || starts.len() < text.len() {
                let inside = |at| self.options.whole_words && word_before(view, starts.start + at);
                suffixes
                    .to_mut()
                    .retain(|&at| (at as usize) < starts.len() && !inside(at as usize));
            }
            hits = tree::walk(graph, &self.words, text, &suffixes);
            hits.sort_unstable_by_key(|hit| hit.word);
        }
        Block { starts, suffixes, hits, ends: self.bits.ends(&self.words, text) }
    }

    fn candidates(&self, view: &View, block: &Block, word: u32, out: &mut Vec<Candidate>) {
        let (text, first) = (&view.text[..], block.starts.start);
        let mut offer = |start: usize, end: usize, cost| {
            if block.starts.contains(&start)
                && !(self.options.whole_words
                    && (word_before(text, start) || word_after(text, end)))
            {
                let ragged = u8::from(!word_after(text, start)) + u8::from(!word_before(text, end));
                out.push(Candidate {
                    start: view.base + start,
                    end: view.base + end,
                    cost,
                    word,
                    ragged,
                });
            }
        };
        for hit in of_word(&block.hits, word, |hit| hit.word) {
            for &at in &block.suffixes[hit.suffixes.start as usize..hit.suffixes.end as usize] {
                offer(first + at as usize, first + (at + hit.bytes) as usize, hit.cost);
            }
        }
        if let [ends] = of_word(&block.ends, word, |ends| ends.word) {
            let ends = ends.places.iter().map(|&at| first + at as usize);
            self.bits.starts(&self.words, word as usize, text, ends, offer);
        }
    }

    /// The matches of `blocks` and of the `undecided` that are certain, now that all that start
    /// before `frontier` are known. The others are left in `undecided`.
    pub(crate) fn settle(
        &self,
        view: &View,
        blocks: &[Block],
        frontier: usize,
        undecided: &mut Vec<Candidate>,
    ) -> Vec<Candidate> {
        let mut words: BTreeMap<u32, Vec<Candidate>> = BTreeMap::new();
        undecided.drain(..).for_each(|hit| words.entry(hit.word).or_default().push(hit));
        for block in blocks {
            let hits = block.hits.chunk_by(|a, b| a.word == b.word).map(|run| run[0].word);
            let ends = block.ends.iter().map(|ends| ends.word);
            hits.chain(ends).for_each(|word| _ = words.entry(word).or_default());
        }
        let words = Vec::from_iter(words);
        let settled = parallel::map(words.len(), |at| {
            let (word, mut open, mut certain) = (words[at].0, words[at].1.clone(), Vec::new());
            for (number, block) in (1..).zip(blocks) {
                self.candidates(view, block, word, &mut open);
                let known =
                    if number == blocks.len() { frontier } else { view.base + block.starts.end };
                let [mut chosen, rest] = match self.options.overlap {
                    Overlap::All => [open, Vec::new()],
                    Overlap::Best => overlap::choose(open, known),
                };
                certain.append(&mut chosen);
                open = rest;
            }
            (certain, open)
        });
        undecided.extend(settled.iter().flat_map(|word| &word.1));
        settled.into_iter().flat_map(|word| word.0).collect()
    }
}

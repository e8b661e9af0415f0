//! A search that gives each match its context, and its place on the page.

use std::collections::VecDeque;

use noisy_io::{BoundingBox, Page};
use tree_match::{Finder, Occurrence, Stream};

use crate::context::{CONTEXT_BYTES, context_after, context_before};

/// A match with its surroundings.
#[derive(Clone, Debug)]
pub struct Hit<'a> {
    /// The match itself.
    pub occurrence: Occurrence<'a>,
    /// A part of the text: the match, and a few words on each side.
    pub context: String,
    /// The byte offset of the match in `context`.
    pub context_offset: usize,
    /// The page on which the match starts, from 1, if the file has a layout.
    pub page: Option<usize>,
    /// The boxes of the words that the match touches on that page, or of their lines.
    pub boxes: Vec<BoundingBox>,
}

/// A [`Stream`] that returns [`Hit`]s. It keeps only the text that later hits may need.
pub struct HitStream<'a, 'p> {
    stream: Stream<'a>,
    window: Window<'a, 'p>,
}

/// The recent text, and the matches that wait for the text after them.
struct Window<'a, 'p> {
    page: Option<&'p Page>,
    text: String,
    /// The byte offset of `text` in the whole text.
    offset: usize,
    waiting: VecDeque<Occurrence<'a>>,
}

impl<'a> Window<'a, '_> {
    fn hit(&self, occurrence: Occurrence<'a>) -> Hit<'a> {
        let before = context_before(&self.text[..occurrence.range.start - self.offset]);
        let after = context_after(&self.text[occurrence.range.end - self.offset..]);
        let segments = self.page.map_or(&[][..], |page| page.segments_in(occurrence.range.clone()));
        let page = segments.first().map(|segment| segment.page);
        let on_page = segments.iter().filter(|segment| Some(segment.page) == page);
        let mut boxes = Vec::from_iter(on_page.filter_map(|segment| segment.bounding_box));
        boxes.dedup();
        let context = [before, &occurrence.text, after].concat();
        Hit { occurrence, context, context_offset: before.len(), page, boxes }
    }

    /// Returns the hits of the first `count` waiting matches.
    fn take_hits(&mut self, count: usize) -> Vec<Hit<'a>> {
        let later = self.waiting.split_off(count);
        let ready = std::mem::replace(&mut self.waiting, later);
        ready.into_iter().map(|occurrence| self.hit(occurrence)).collect()
    }
}

impl<'a, 'p> HitStream<'a, 'p> {
    /// Starts a search. If there is a `page`, the text that is pushed must be its text.
    pub fn new(finder: &'a Finder, page: Option<&'p Page>) -> Self {
        let window = Window { page, text: String::new(), offset: 0, waiting: VecDeque::new() };
        Self { stream: finder.stream(), window }
    }

    /// Appends `text`, and returns the hits that have become final.
    pub fn push(&mut self, text: &str) -> Vec<Hit<'a>> {
        let window = &mut self.window;
        window.text += text;
        window.waiting.extend(self.stream.push(text));
        let end = window.offset + window.text.len();
        let has_context = |found: &&Occurrence| found.range.end + CONTEXT_BYTES <= end;
        let hits = window.take_hits(window.waiting.iter().take_while(has_context).count());

        let needed =
            window.waiting.front().map_or(self.stream.settled_len(), |next| next.range.start);
        let unneeded = needed.saturating_sub(window.offset + CONTEXT_BYTES);
        let unneeded = (0..=unneeded).rfind(|&len| window.text.is_char_boundary(len)).unwrap_or(0);
        window.text.drain(..unneeded);
        window.offset += unneeded;
        hits
    }

    /// Ends the text, and returns the remaining hits.
    pub fn finish(self) -> Vec<Hit<'a>> {
        let Self { stream, mut window } = self;
        window.waiting.extend(stream.finish());
        window.take_hits(window.waiting.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn context_does_not_depend_on_how_the_text_arrives() {
        let text = "the 港 barn is old, and an old bam stands by the harbour wall. ".repeat(20);
        let builder = Finder::builder().max_cost(2.0).block_bytes(16);
        let finder = builder.build(["barn", "harbour wall"], &tree_match::Levenshtein).unwrap();
        let contexts = |pieces: Vec<&str>| {
            let mut stream = HitStream::new(&finder, None);
            let mut hits = Vec::from_iter(pieces.iter().flat_map(|piece| stream.push(piece)));
            hits.extend(stream.finish());
            Vec::from_iter(hits.into_iter().map(|hit| hit.context))
        };
        let whole = contexts(vec![&text]);
        assert_eq!(whole[0], "the 港 barn is old, and an old bam stands");
        assert_eq!(contexts(text.split_inclusive(|_| true).collect()), whole);
    }
}

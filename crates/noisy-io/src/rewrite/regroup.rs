//! Decides which words of a line become which words of its corrected text.
//!
//! The two texts are aligned. A space between two old words that is still a space divides the new text, and
//! the words on both sides of any other are merged.

use std::ops::Range;

use hier_align::edit_core::engine::characters::is_word_character;
use hier_align::edit_core::{Levenshtein, Metric};

use super::alignment::Alignment;
use crate::document::BoundingBox;
use crate::document::alto::junction;

/// Consecutive words of a line, and the text that replaces them.
pub(super) struct Group<'a> {
    /// The indices of the old words. If `new` is empty, there is only one.
    pub words: Range<usize>,
    pub old: String,
    pub new: &'a str,
}

/// A word that is to be written.
pub(super) struct NewWord<'a> {
    pub text: &'a str,
    /// `None` if the old word's box stays, or if it has none.
    pub bounding_box: Option<BoundingBox>,
}

impl<'a> Group<'a> {
    /// Returns the new words, which share the old words' `boxes` in proportion to their lengths. If `may_split`
    /// is false, the new text is one word even if it has spaces.
    pub fn new_words(
        &self,
        boxes: impl Iterator<Item = Option<BoundingBox>>,
        may_split: bool,
    ) -> Vec<NewWord<'a>> {
        let is_split = may_split && self.new.contains(' ');
        let union = boxes.flatten().reduce(BoundingBox::union);
        if !is_split {
            return vec![NewWord {
                text: self.new,
                bounding_box: union.filter(|_| self.words.len() > 1),
            }];
        }
        let mut start = 0;
        let mut words = Vec::new();
        for text in self.new.split(' ') {
            if !text.trim().is_empty() {
                let bounding_box =
                    union.map(|union| union.part(self.new, start..start + text.len()));
                words.push(NewWord { text, bounding_box });
            }
            start += text.len() + 1;
        }
        words
    }
}

/// Returns `word` without the `hyphen` at its end, if that can be left to an element of its own.
pub(super) fn without_hyphen<'a>(word: &'a str, hyphen: &str) -> Option<&'a str> {
    word.strip_suffix(hyphen).filter(|rest| {
        !rest.is_empty() && !rest.ends_with(hyphen) && !rest.ends_with(char::is_whitespace)
    })
}

/// The old text of a line, with one space between words that are not joined.
struct OldLine {
    text: String,
    words: Vec<Range<usize>>,
}

impl OldLine {
    fn text_of(&self, words: Range<usize>) -> &str {
        &self.text[self.words[words.start].start..self.words[words.end - 1].end]
    }

    /// Returns `true` if no space stands between word `index` and the one before it.
    fn is_joined(&self, index: usize) -> bool {
        (1..self.words.len()).contains(&index)
            && self.words[index - 1].end == self.words[index].start
    }
}

/// Old words, and the range of the new text that is aligned with them.
struct Piece {
    words: Range<usize>,
    new: Range<usize>,
}

/// Cuts `new` between every two old words that are joined, and at every space that it keeps.
fn cut(old: &OldLine, new: &str) -> Vec<Piece> {
    let alignment = Alignment::new(&old.text, new);
    let mut pieces = Vec::new();
    let mut current = Piece { words: 0..old.words.len(), new: 0..new.len() };
    for index in 1..old.words.len() {
        let start = alignment.after(old.words[index - 1].end);
        let end = alignment.before(old.words[index].start).max(start);
        if old.is_joined(index) || new[start..end].starts_with(char::is_whitespace) {
            pieces.push(Piece { words: current.words.start..index, new: current.new.start..start });
            current = Piece { words: index..old.words.len(), new: end..new.len() };
        }
    }
    pieces.push(current);
    pieces
}

/// Returns `true` if joined parts of a word, such as a name and its comma, can each keep their element: none
/// is emptied or split or gets its first letter, and no two look more like separate words than they did.
fn keeps_parts(parts: &[Piece], old: &OldLine, new: &str) -> bool {
    let texts = |part: &Piece| (old.text_of(part.words.clone()), &new[part.new.clone()]);
    parts.iter().all(|part| {
        let (old, new) = texts(part);
        let has_new_space = new.contains(char::is_whitespace) && !old.contains(char::is_whitespace);
        let is_new_word = new.contains(is_word_character) && !old.contains(is_word_character);
        part.words.len() == 1
            && !is_new_word
            && !new.is_empty()
            && new.trim() == new
            && !has_new_space
    }) && parts.windows(2).all(|pair| {
        let [(old_a, new_a), (old_b, new_b)] = [texts(&pair[0]), texts(&pair[1])];
        junction(new_a, new_b) <= junction(old_a, old_b)
    })
}

/// Removes the words that are simply deleted from both ends of a group, so that their boxes are not merged with
/// their neighbour's. Such a word is one that a best alignment deletes whole, with its space.
fn without_deleted_words(old: &OldLine, mut words: Range<usize>, new: &str) -> Range<usize> {
    // Leaving out deleted characters lowers the distance and the length alike.
    let distance_minus_length = |words: Range<usize>| {
        let text = old.text_of(words);
        Levenshtein.distance(text, new).map(|distance| distance - text.chars().count() as f64)
    };
    while words.len() > 1 {
        let whole = distance_minus_length(words.clone());
        if !old.is_joined(words.start + 1)
            && distance_minus_length(words.start + 1..words.end) == whole
        {
            words.start += 1;
        } else if !old.is_joined(words.end - 1)
            && distance_minus_length(words.start..words.end - 1) == whole
        {
            words.end -= 1;
        } else {
            break;
        }
    }
    words
}

/// Returns the groups of `words` that change when the line becomes `new`. Each word is its text, which must
/// not be blank, and whether a space precedes it.
pub(super) fn regroup<'a, 'w>(
    words: impl Iterator<Item = (&'w str, bool)>,
    new: &'a str,
) -> Vec<Group<'a>> {
    let mut old = OldLine { text: String::new(), words: Vec::new() };
    let mut ends_in_space = false;
    for (word, follows_space) in words {
        let is_spaced = follows_space || ends_in_space || word.starts_with(char::is_whitespace);
        old.text += if is_spaced && !old.words.is_empty() { " " } else { "" };
        old.words.push(old.text.len()..old.text.len() + word.trim().len());
        old.text += word.trim();
        ends_in_space = word.ends_with(char::is_whitespace);
    }
    let new = new.trim();
    if old.words.is_empty() || old.text == new {
        return Vec::new();
    }
    let mut groups = Vec::new();
    let mut add = |words: Range<usize>, range: Range<usize>| {
        let new = new[range].trim();
        let kept = match new {
            "" => words.start..words.start,
            _ => without_deleted_words(&old, words.clone(), new),
        };
        let group =
            |words: Range<usize>, new| Group { old: old.text_of(words.clone()).into(), words, new };
        groups.extend((words.start..kept.start).map(|index| group(index..index + 1, "")));
        if !kept.is_empty() && old.text_of(kept.clone()) != new {
            groups.push(group(kept.clone(), new));
        }
        groups.extend((kept.end..words.end).map(|index| group(index..index + 1, "")));
    };
    for parts in cut(&old, new).chunk_by(|_, next| old.is_joined(next.words.start)) {
        if keeps_parts(parts, &old, new) {
            for part in parts {
                add(part.words.clone(), part.new.clone());
            }
        } else {
            let (first, last) = (&parts[0], &parts[parts.len() - 1]);
            add(first.words.start..last.words.end, first.new.start..last.new.end);
        }
    }
    groups
}

//! Keeps ALTO's `SUBS_CONTENT`, the whole of a hyphenated word, in step with its two parts.

use std::collections::BTreeMap;

use super::alignment::transfer;
use super::regroup::Group;
use crate::document::alto::{Line, WordIndex, hyphenated_words, split_punctuation};

/// Returns the group that word number `index` is in, if it changes.
pub(super) fn group_of<'g, 'a>(groups: &'g [Group<'a>], index: usize) -> Option<&'g Group<'a>> {
    let later = &groups[groups.partition_point(|group| group.words.end <= index)..];
    later.first().filter(|group| group.words.contains(&index))
}

/// Returns the new `SUBS_CONTENT` of each part whose whole word changes. `groups` has the changes of each line.
pub(super) fn new_whole_words(
    lines: &[Line],
    groups: &[Vec<Group>],
) -> BTreeMap<WordIndex, String> {
    let mut whole_words = BTreeMap::new();
    for parts in hyphenated_words(lines) {
        let mut old = String::new();
        let mut new = String::new();
        for (part, is_first) in parts.into_iter().zip([true, false]) {
            let Some((line, index)) = part else { continue };
            let old_text = &lines[line].words[index].text[..];
            let new_text = group_of(&groups[line], index).map_or(old_text, |group| {
                let mut words = group.new.split(' ');
                if is_first { words.next_back() } else { words.next() }.unwrap_or("")
            });
            old += split_punctuation(old_text)[1];
            new += split_punctuation(new_text)[1];
        }
        for &(line, index) in parts.iter().flatten().filter(|_| old != new) {
            if let Some(whole) = lines[line].words[index].element.attribute("SUBS_CONTENT") {
                // The whole word may differ from its parts, as `Zucker` does from `Zuk-ker`.
                let [before, word, after] = split_punctuation(whole);
                whole_words
                    .insert((line, index), [before, &transfer(&old, &new, word), after].concat());
            }
        }
    }
    whole_words
}

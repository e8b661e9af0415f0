//! Writes corrected text into ALTO.
//!
//! The first `String` of a group takes the first new word, and the group's earlier reading as an `ALTERNATIVE`.
//! A deleted word stays as a `String` with empty content, because a line must have at least one.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::alignment::distribute_lines;
use super::alto_hyphens::{group_of, new_whole_words};
use super::ids::Ids;
use super::patches::{Patches, Place, escape};
use super::regroup::{Group, NewWord, regroup, without_hyphen};
use crate::document::BoundingBox;
use crate::document::alto::{Gap, Line, WordIndex, printed_hyphen, read_lines, uses_spaces};
use crate::document::xml::{self, Element};
use crate::error::ParseError;

/// The `SUBS_TYPE` and `SUBS_CONTENT` of a `String`.
type Substitution<'a> = [Option<&'a str>; 2];

/// Returns the attributes of a box. Rounding removes the errors of binary fractions.
fn box_attributes(bounding_box: BoundingBox) -> [(&'static str, String); 4] {
    let BoundingBox { left, top, .. } = bounding_box;
    [
        ("HPOS", left),
        ("VPOS", top),
        ("WIDTH", bounding_box.width()),
        ("HEIGHT", bounding_box.height()),
    ]
    .map(|(name, value)| (name, ((value * 1e6).round() / 1e6).to_string()))
}

/// Writes the attributes that make `element` the String of `word`.
fn set_attributes(
    patches: &mut Patches,
    element: &Element,
    word: &NewWord,
    substitution: Substitution,
) {
    let tag = &element.start_tag();
    patches.set_attribute_text(tag, "CONTENT", word.text);
    for (name, value) in word.bounding_box.into_iter().flat_map(box_attributes) {
        patches.set_attribute(tag, name, &value);
    }
    for (name, value) in ["SUBS_TYPE", "SUBS_CONTENT"].into_iter().zip(substitution) {
        match value {
            _ if value == element.attribute(name) => {}
            Some(value) => patches.set_attribute(tag, name, value),
            None => patches.remove_attribute(tag, name),
        }
    }
    if !keeps_characters(element, word) {
        patches.remove_attribute(tag, "CC");
    }
}

/// Returns `true` if what `element` says about each of its characters still applies to those of `word`.
fn keeps_characters(element: &Element, word: &NewWord) -> bool {
    let old = element.attribute("CONTENT").unwrap_or("");
    word.bounding_box.is_none() && old.chars().count() == word.text.chars().count()
}

struct Writer<'a> {
    patches: Patches<'a>,
    ids: Ids,
    uses_spaces: bool,
    whole_words: BTreeMap<WordIndex, String>,
}

impl Writer<'_> {
    /// Returns the `SP` to write before a String like `element`, if the file uses any. It spans the gap
    /// between two boxes.
    fn space(&self, element: &Element, boxes: Option<(BoundingBox, BoundingBox)>) -> String {
        let place = boxes.map_or(String::new(), |(a, b)| {
            let left = a.right.min(b.right);
            let gap = BoundingBox { left, right: a.left.max(b.left).max(left), ..a };
            box_attributes(gap)[..3]
                .iter()
                .map(|(name, value)| format!(" {name}=\"{value}\""))
                .collect()
        });
        if self.uses_spaces {
            format!("<{}SP{place}/>", self.patches.prefix(element))
        } else {
            String::new()
        }
    }

    /// Adds the `earlier` reading to `element`, and updates or removes what describes its old shape and glyphs.
    fn update_children(&mut self, element: &Element, word: &NewWord, earlier: &str) {
        let patches = &mut self.patches;
        let shape = element.child("Shape");
        let name = format!("{}ALTERNATIVE", patches.prefix(element));
        let alternative = format!("<{name}>{}</{name}>", escape(earlier, Place::XmlText));
        let offset = shape.map_or(element.content.start, |shape| shape.range.end);
        patches.insert_into(element, offset, &alternative);
        if let Some(shape) = shape.filter(|_| word.bounding_box.is_some()) {
            patches.remove_element(shape);
        }
        // A `Glyph` must have exactly one character.
        let glyphs = Vec::from_iter(element.children_named("Glyph"));
        if keeps_characters(element, word) && glyphs.len() == word.text.chars().count() {
            for (glyph, c) in glyphs.iter().zip(word.text.chars()) {
                patches.set_attribute_text(
                    &glyph.start_tag(),
                    "CONTENT",
                    c.encode_utf8(&mut [0; 4]),
                );
            }
        } else {
            for glyph in glyphs {
                patches.remove_element(glyph);
            }
        }
    }

    fn write_group(&mut self, line: &Line, line_index: usize, group: &Group) {
        let old = &line.words[group.words.clone()];
        let (first, last) = (old[0].element, &old[old.len() - 1]);
        // Some files have a whole line in each String.
        let is_whole_line = !self.uses_spaces && line.words.len() == 1;
        let may_split = !is_whole_line && !old.iter().any(|word| word.text.trim().contains(' '));
        let mut words = group.new_words(old.iter().map(|word| word.bounding_box), may_split);
        let last_index = words.len() - 1;
        let mut earlier = &group.old[..];
        if let Some(element) = last.hyphen {
            let hyphen = printed_hyphen(element);
            let text = &mut words[last_index].text;
            if !text.ends_with(hyphen) {
                self.patches.remove_element(element);
            } else if last.element.attribute("CONTENT") != Some(&last.text) {
                *text = without_hyphen(text, hyphen).unwrap_or(text);
                earlier = earlier.strip_suffix(hyphen).unwrap_or(earlier);
            }
        }

        let whole_words = &self.whole_words;
        let substitution_of = |index: usize| {
            let element = line.words[index].element;
            let whole = whole_words.get(&(line_index, index)).map(String::as_str);
            [element.attribute("SUBS_TYPE"), whole.or(element.attribute("SUBS_CONTENT"))]
        };
        let mut substitutions = vec![[None; 2]; words.len()];
        let is_first_part = |substitution: &Substitution| substitution[0] == Some("HypPart1");
        let old_substitutions = Vec::from_iter(group.words.clone().map(substitution_of));
        if !is_first_part(&old_substitutions[0]) {
            substitutions[0] = old_substitutions[0];
        }
        if let Some(&substitution) = old_substitutions.iter().find(|found| is_first_part(found)) {
            substitutions[last_index] = substitution;
        }

        set_attributes(&mut self.patches, first, &words[0], substitutions[0]);
        let old_ids = Vec::from_iter(old.iter().map(|word| word.element.id()));
        let mut added = String::new();
        for index in 1..words.len() {
            let tag = first.start_tag();
            let mut copy = Patches::new(self.patches.source);
            set_attributes(&mut copy, first, &words[index], substitutions[index]);
            match self.ids.of_new_word(&old_ids, index) {
                Some(id) => copy.set_attribute(&tag, "ID", &id),
                None => copy.remove_attribute(&tag, "ID"),
            }
            if tag.end < first.range.end {
                copy.insert(tag.end - 1, "/");
            }
            let space =
                self.space(first, words[index - 1].bounding_box.zip(words[index].bounding_box));
            added.extend([&space, self.patches.indentation(tag.start), &copy.render(tag)]);
        }
        self.patches.replace(first.range.end..last.element.range.end, added);
        self.ids.merge(old_ids.get(words.len()..).unwrap_or(&[]), first.id().or(line.element.id()));
        self.update_children(first, &words[0], earlier);
    }

    fn write_line(&mut self, line: &Line, line_index: usize, groups: &[Group]) {
        for group in groups {
            self.write_group(line, line_index, group);
        }
        // A space that was inferred from the boxes and the text is made explicit where those change.
        let edges = BTreeSet::from_iter(
            groups.iter().flat_map(|group| [group.words.start, group.words.end]),
        );
        for word in edges.into_iter().filter_map(|index| line.words.get(index)) {
            if word.gap == Gap::InferredSpace {
                self.patches.insert(word.element.range.start, self.space(word.element, None));
            }
        }
        for (&(_, index), whole) in self.whole_words.range((line_index, 0)..(line_index + 1, 0)) {
            if group_of(groups, index).is_none() {
                let tag = line.words[index].element.start_tag();
                self.patches.set_attribute_text(&tag, "SUBS_CONTENT", whole);
            }
        }
    }
}

/// Returns the replacements that give the ALTO file `source` the text `new`.
pub(super) fn patches(source: &str, new: &str) -> Result<Vec<(Range<usize>, String)>, ParseError> {
    let root = xml::parse(source, "alto")?;
    let lines = read_lines(&root, false, &mut Vec::new());
    let texts =
        lines.iter().map(|line| String::from_iter(line.words.iter().map(|word| &word.text[..])));
    let new_lines = distribute_lines(texts, new);
    let groups = Vec::from_iter(lines.iter().zip(&new_lines).map(|(line, new)| {
        regroup(line.words.iter().map(|word| (&word.text[..], word.gap != Gap::None)), new)
    }));
    let mut writer = Writer {
        patches: Patches::new(source),
        ids: Ids::new(source),
        uses_spaces: uses_spaces(&root),
        whole_words: new_whole_words(&lines, &groups),
    };
    for (index, line) in lines.iter().enumerate() {
        writer.write_line(line, index, &groups[index]);
    }
    writer.ids.update_references(&root, "REF", &mut writer.patches);
    Ok(writer.patches.into_sorted())
}

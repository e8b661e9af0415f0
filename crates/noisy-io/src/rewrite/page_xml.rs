//! Writes corrected text into PAGE, at every level that has it.
//!
//! The change to the text that was read is made in the element's own text and in the joined text of its
//! children, and so on down to the glyphs. Where two levels disagreed, a change is made only in those that
//! agree with the text that was read.

use std::ops::Range;

use super::alignment::{Alignment, distribute, distribute_lines, transfer};
use super::ids::Ids;
use super::page_readings::{Alternatives, new_reading, set_own_text, set_polygon};
use super::patches::Patches;
use super::regroup::{Group, NewWord, regroup};
use crate::document::page_elements::{
    Child, Selection, bounding_box, join, level_of, own_text, separator,
};
use crate::document::page_xml::{included_regions, read_regions};
use crate::document::segment::is_blank;
use crate::document::xml::{self, Element};
use crate::document::{DocumentOptions, Level};
use crate::error::ParseError;

struct Writer<'a> {
    patches: Patches<'a>,
    ids: Ids,
    alternatives: Alternatives,
}

/// Divides `glyphs` among the `words` whose characters they are aligned with.
fn divide_glyphs<'g, 'a>(glyphs: &'g [Child<'a>], words: &[NewWord]) -> Vec<&'g [Child<'a>]> {
    let new = String::from_iter(words.iter().map(|word| word.text));
    let alignment = Alignment::new(&join(glyphs, ""), &new);
    let mut old_offset = 0;
    let starts = Vec::from_iter(glyphs.iter().map(|(_, text)| {
        old_offset += text.len();
        alignment.after(old_offset - text.len())
    }));
    let mut word_end = 0;
    let mut taken = 0;
    let parts = words.iter().map(|word| {
        word_end += word.text.len();
        let end = starts.partition_point(|&start| start < word_end || word_end == new.len());
        &glyphs[std::mem::replace(&mut taken, end)..end]
    });
    parts.collect()
}

impl Writer<'_> {
    /// Returns the markup of `glyphs`, changed so that they spell `text`.
    fn render_glyphs(&self, glyphs: &[Child], text: &str) -> String {
        let texts = Vec::from_iter(glyphs.iter().map(|(_, text)| text));
        let mut markup = String::new();
        for ((glyph, old), new) in glyphs.iter().zip(distribute(&texts, text)) {
            let mut copy = Patches::new(self.patches.source);
            if old != new && new.is_empty() {
                continue;
            } else if old != new {
                set_own_text(&mut copy, self.alternatives, glyph, old, new);
            }
            markup += copy.indentation(glyph.range.start);
            markup += &copy.render(glyph.range.clone());
        }
        markup
    }

    /// Returns a `Word` that is like `template`, but holds `word` and the markup of its `glyphs`.
    fn new_word(
        &self,
        template: &Element,
        word: &NewWord,
        id: Option<String>,
        glyphs: &str,
    ) -> String {
        let source = self.patches.source;
        let tag = template.start_tag();
        let mut copy = Patches::new(source);
        if let Some(id) = id {
            copy.set_attribute(&tag, "id", &id);
        }
        let mut markup = String::from(copy.indentation(tag.start));
        markup += &copy.render(tag.clone());
        if let Some(coords) = template.child("Coords") {
            let mut copy = Patches::new(source);
            if let Some(bounding_box) = word.bounding_box {
                set_polygon(&mut copy, coords, bounding_box);
            }
            markup += &copy.render(coords.range.clone());
        }
        let style = template.child("TextStyle").map_or("", |style| &source[style.range.clone()]);
        let reading = new_reading(&self.patches, template, None, word.text);
        format!("{markup}{glyphs}{reading}{style}</{}>", self.patches.tag_name(&tag))
    }

    /// Writes a `group` of the `children` of `line`.
    fn write_words(
        &mut self,
        line: &Element,
        children: &[Child],
        group: &Group,
        selection: Selection,
    ) {
        let old = &children[group.words.clone()];
        let first = old[0].0;
        let may_split = !old.iter().any(|(_, text)| text.trim().contains(' '));
        let words = group.new_words(old.iter().map(|(word, _)| bounding_box(word)), may_split);
        let old_ids = Vec::from_iter(old.iter().map(|(word, _)| word.id()));
        // A deleted word stays, with no text, if its line has no text to keep the earlier reading in.
        if group.new.is_empty() && !is_blank(own_text(line)) {
            self.patches.remove_element(first);
            return self.ids.merge(&old_ids, line.id());
        } else if old.len() == 1 && words.len() == 1 {
            return self.update(first, &old[0].1, group.new, selection);
        }

        let glyph_selection = selection.below(first);
        let glyphs =
            Vec::from_iter(old.iter().flat_map(|(word, _)| glyph_selection.children(word)));
        for (index, (word, glyphs)) in words.iter().zip(divide_glyphs(&glyphs, &words)).enumerate()
        {
            let glyphs = self.render_glyphs(glyphs, word.text);
            if index > 0 {
                let markup =
                    self.new_word(first, word, self.ids.of_new_word(&old_ids, index), &glyphs);
                self.patches.insert(first.range.end, markup);
            } else if let Some(glyph) = first.children_named("Glyph").last() {
                self.patches.insert(glyph.range.end, glyphs);
            } else if let Some(coords) = first.child("Coords") {
                self.patches.insert(coords.range.end, glyphs);
            }
        }
        for removed in first.children_named("Glyph").chain(old[1..].iter().map(|&(word, _)| word)) {
            self.patches.remove_element(removed);
        }
        self.ids.merge(old_ids.get(words.len()..).unwrap_or(&[]), first.id());
        if let Some((coords, bounding_box)) = first.child("Coords").zip(words[0].bounding_box) {
            set_polygon(&mut self.patches, coords, bounding_box);
        }
        set_own_text(&mut self.patches, self.alternatives, first, &group.old, words[0].text);
    }

    /// Gives each of `children` its lines of `new`.
    fn update_lines(&mut self, children: &[Child], new: &str, selection: Selection) {
        let texts = distribute_lines(children.iter().map(|(_, text)| text), new);
        for ((child, old), new) in children.iter().zip(texts) {
            self.update(child, old, &new, selection);
        }
    }

    /// Changes `element` and its descendants. `old` is its text under `selection`.
    fn update(&mut self, element: &Element, old: &str, new: &str, selection: Selection) {
        if old == new {
            return;
        }
        let own = own_text(element);
        if !is_blank(own) {
            let changed = transfer(old, new, own);
            if changed != own {
                set_own_text(&mut self.patches, self.alternatives, element, own, &changed);
            }
        }
        let selection = selection.below(element);
        let mut children = selection.children(element);
        if level_of(element) == Level::Region {
            let innermost =
                included_regions(element).filter(|region| region.child("TextRegion").is_none());
            children.extend(innermost.map(|region| (region, selection.text(region))));
        }
        let new = transfer(old, new, &join(&children, separator(element)));
        match level_of(element) {
            Level::Region => self.update_lines(&children, &new, selection),
            Level::Line => {
                for group in regroup(children.iter().map(|(_, text)| (&text[..], true)), &new) {
                    self.write_words(element, &children, &group, selection);
                }
            }
            _ => {
                let texts = Vec::from_iter(children.iter().map(|(_, text)| text));
                for ((glyph, old), new) in children.iter().zip(distribute(&texts, &new)) {
                    if old != new && new.is_empty() {
                        self.patches.remove_element(glyph);
                    } else if old != new {
                        set_own_text(&mut self.patches, self.alternatives, glyph, old, new);
                    }
                }
            }
        }
    }
}

/// Returns the replacements that give the PAGE file `source` the text `new` when it is read with `options`.
pub(super) fn patches(
    source: &str,
    options: &DocumentOptions,
    new: &str,
) -> Result<Vec<(Range<usize>, String)>, ParseError> {
    let root = xml::parse(source, "PcGts")?;
    let (regions, selection) = read_regions(&root, options, &mut Vec::new())?;
    let mut writer = Writer {
        patches: Patches::new(source),
        ids: Ids::new(source),
        alternatives: Alternatives::of_file(&source[root.start_tag()]),
    };
    writer.update_lines(&regions, new, selection);
    writer.ids.update_references(&root, "regionRef", &mut writer.patches);
    Ok(writer.patches.into_sorted())
}

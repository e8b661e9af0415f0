//! Writes corrected text into hOCR.

use std::ops::Range;

use super::ids::Ids;
use super::patches::{Patches, Place, escape, range_in};
use super::regroup::{Group, NewWord, regroup, without_hyphen};
use crate::document::BoundingBox;
use crate::document::hocr::{Hocr, Markup, WordElement, parse};
use crate::document::hocr_element::property;
use crate::error::ParseError;

/// Changes the `bbox` in the title of the start tag at `tag`, if it has one.
fn set_box(patches: &mut Patches, tag: &Range<usize>, bounding_box: Option<BoundingBox>) {
    let source = patches.source;
    let old =
        patches.attribute(tag, "title").and_then(|title| property(&source[title.value], "bbox"));
    if let Some((old, new)) = old.zip(bounding_box) {
        patches.replace(range_in(source, old), new.edges().map(|edge| edge.to_string()).join(" "));
    }
}

struct Writer<'a> {
    hocr: &'a Hocr,
    patches: Patches<'a>,
    ids: Ids,
}

impl<'a> Writer<'a> {
    fn element(&self, markup: &Markup) -> Option<&'a WordElement> {
        markup.word.map(|index| &self.hocr.words[index])
    }

    fn id(&self, markup: &Markup) -> Option<&'a str> {
        let id = self.patches.attribute(&self.element(markup)?.start_tag, "id")?;
        Some(&self.patches.source[id.value])
    }

    fn set_text(&mut self, markup: &Markup, text: &str) {
        self.patches.set_text(
            &self.hocr.text_nodes[markup.text_nodes.clone()],
            Place::HtmlText,
            text,
        );
    }

    /// Returns a copy of a word's `element` that holds `word`. It keeps formatting such as `<em>`.
    fn new_element(
        &self,
        markup: &Markup,
        element: &WordElement,
        word: &NewWord,
        id: Option<String>,
    ) -> String {
        let source = self.patches.source;
        let tag = &element.start_tag;
        let mut copy = Patches::new(source);
        set_box(&mut copy, tag, word.bounding_box);
        match id {
            Some(id) => copy.set_attribute(tag, "id", &id),
            None => copy.remove_attribute(tag, "id"),
        }
        let text = escape(word.text, Place::HtmlText);
        if let [node] = &self.hocr.text_nodes[markup.text_nodes.clone()]
            && let Some(content) = source.get(tag.end..element.end)
            && content.ends_with('>')
            && !content.contains('=')
        {
            copy.replace(node.clone(), text);
            return copy.render(tag.start..element.end);
        }
        format!("{}{text}</{}>", copy.render(tag.clone()), self.patches.tag_name(tag))
    }

    /// Writes a `group` of the line that starts at segment number `first_segment`.
    fn write_group(&mut self, group: &Group, first_segment: usize) {
        let Hocr { extract, markup, .. } = self.hocr;
        let indices = first_segment + group.words.start..first_segment + group.words.end;
        let (segments, old) = (&extract.segments[indices.clone()], &markup[indices]);
        // The first word's element stays, and text outside any word stays only if there is no word.
        let kept = old.iter().position(|markup| markup.word.is_some()).unwrap_or(0);
        let is_word = |&index: &usize| old[index].word.is_some();
        let may_split = is_word(&kept) && !extract.text[segments[kept].range.clone()].contains(' ');
        let boxes = (0..old.len()).filter(is_word).map(|index| segments[index].bounding_box);
        let mut words = group.new_words(boxes, may_split);

        for (index, markup) in old.iter().enumerate() {
            let last = words.len() - 1;
            let shortened =
                without_hyphen(words[last].text, "-").filter(|_| index + 1 == old.len());
            match (&markup.hyphen, shortened) {
                (Some(_), Some(text)) => words[last].text = text,
                (Some(hyphen), None) => self.patches.replace(hyphen.clone(), " "),
                (None, _) => {}
            }
            match self.element(markup) {
                _ if index == kept && !group.new.is_empty() => {}
                Some(element) => self.patches.replace(element.start_tag.start..element.end, ""),
                None => self.set_text(markup, ""),
            }
        }
        if group.new.is_empty() {
            return;
        }
        self.set_text(&old[kept], words[0].text);
        let Some(element) = self.element(&old[kept]) else { return };
        set_box(&mut self.patches, &element.start_tag, words[0].bounding_box);
        let old_ids = Vec::from_iter(old[kept..].iter().map(|markup| self.id(markup)));
        let space = match self.patches.indentation(element.start_tag.start) {
            "" => " ",
            indentation => indentation,
        };
        for (index, word) in words.iter().enumerate().skip(1) {
            let id = self.ids.of_new_word(&old_ids, index);
            let copy = self.new_element(&old[kept], element, word, id);
            self.patches.insert(element.end, format!("{space}{copy}"));
        }
    }
}

/// Returns the replacements that give the hOCR file `source` the text `new`.
pub(super) fn patches(source: &str, new: &str) -> Result<Vec<(Range<usize>, String)>, ParseError> {
    let hocr = parse(source)?;
    let (text, segments) = (&hocr.extract.text, &hocr.extract.segments);
    let mut writer = Writer { hocr: &hocr, patches: Patches::new(source), ids: Ids::new(source) };
    let mut first_segment = 0;
    let lines = segments.chunk_by(|a, b| &text[a.range.end..b.range.start] != "\n");
    for (line, new_line) in lines.zip(new.split('\n')) {
        let words = line.iter().map(|segment| {
            (&text[segment.range.clone()], text[..segment.range.start].ends_with(' '))
        });
        for group in regroup(words, new_line) {
            writer.write_group(&group, first_segment);
        }
        first_segment += line.len();
    }
    Ok(writer.patches.into_sorted())
}

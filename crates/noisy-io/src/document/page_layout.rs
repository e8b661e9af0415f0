//! Locates the lines and words of a PAGE region in its text, which may have been read at a higher level.

use std::ops::Range;

use super::bounding_box::BoundingBox;
use super::options::Level;
use super::page_elements::{Child, Selection, bounding_box, level_of, main_reading};
use super::segment::{Extract, Origin, is_blank};
use super::xml::Element;

/// Returns the range of each child in `text`, if `text` consists of their texts but for white space.
fn locate_by_text(text: &str, children: &[Child]) -> Option<Vec<Range<usize>>> {
    let mut unread = text.trim_start();
    let mut ranges = Vec::with_capacity(children.len());
    for (_, child) in children {
        let start = text.len() - unread.len();
        if let Some(rest) = unread.strip_prefix(child.trim()) {
            unread = rest;
        } else {
            for c in child.chars().filter(|c| !c.is_whitespace()) {
                unread = unread.trim_start().strip_prefix(c)?;
            }
        }
        ranges.push(start..text.len() - unread.len());
        unread = unread.trim_start();
    }
    unread.is_empty().then_some(ranges)
}

/// Returns the range of each line of `text` that is not blank, if there are `count` of them.
fn locate_by_line(text: &str, count: usize) -> Option<Vec<Range<usize>>> {
    let mut start = 0;
    let mut ranges = Vec::new();
    for line in text.split('\n') {
        if !is_blank(line) {
            ranges.push(start..start + line.len());
        }
        start += line.len() + 1;
    }
    (ranges.len() == count).then_some(ranges)
}

/// Records the segments of `element`, whose text is at `range`. They are its words, or else its lines, if
/// those can be located. `outer_box` stands in if the element has no box.
pub(super) fn mark_segments(
    extract: &mut Extract,
    element: &Element,
    range: Range<usize>,
    selection: Selection,
    outer_box: &dyn Fn() -> Option<BoundingBox>,
) {
    let level = level_of(element);
    let own_box = || bounding_box(element).or_else(outer_box);
    let text = &extract.text[range.clone()];
    if is_blank(text) {
        return;
    }
    if level < Level::Word {
        let selection = selection.below(element);
        let mut children = selection.children(element);
        children.retain(|(_, text)| !is_blank(text));
        let by_line = || locate_by_line(text, children.len()).filter(|_| level == Level::Region);
        if let Some(ranges) = locate_by_text(text, &children).or_else(by_line) {
            for ((child, _), inner) in children.iter().zip(ranges) {
                let inner = range.start + inner.start..range.start + inner.end;
                mark_segments(extract, child, inner, selection, &own_box);
            }
            return;
        }
    }
    let confidence = main_reading(element).and_then(|reading| reading.number("conf"));
    let source = element.range.clone();
    extract.mark(range, 1, Origin { level, source, bounding_box: own_box(), confidence });
}

//! The text of the elements of PAGE XML.
//!
//! Regions contain lines, lines contain words, and words contain glyphs. An element at any of those levels can
//! have its own text, in a `TextEquiv`. A `level` of `None` means that an element's own text is used if it has
//! any, and otherwise the text of its children.

use std::borrow::Cow;

use super::bounding_box::{BoundingBox, parse_number};
use super::options::Level;
use super::reading_order::{custom_index, sort_if_all_have};
use super::segment::is_blank;
use super::xml::Element;

/// Returns the level of a region, line, word or glyph.
pub(crate) fn level_of(element: &Element) -> Level {
    match element.name {
        "TextLine" => Level::Line,
        "Word" => Level::Word,
        "Glyph" => Level::Glyph,
        _ => Level::Region,
    }
}

/// Returns the text that stands between two children of `element`.
pub(crate) fn separator(element: &Element) -> &'static str {
    match level_of(element) {
        Level::Region => "\n",
        Level::Line => " ",
        _ => "",
    }
}

/// Returns the `index` attribute, by which PAGE orders siblings.
pub(crate) fn sibling_index(element: &Element) -> Option<i64> {
    element.number("index").map(|index| index as i64)
}

/// Orders two `TextEquiv`s: the lower `index` comes first, and then the higher confidence.
pub(crate) fn compare_readings(a: &&Element, b: &&Element) -> std::cmp::Ordering {
    let index = |reading: &Element| sibling_index(reading).unwrap_or(i64::MAX);
    let confidence = |reading: &Element| reading.number("conf").unwrap_or(-1.0);
    index(a).cmp(&index(b)).then_with(|| confidence(b).total_cmp(&confidence(a)))
}

/// Returns the element's preferred `TextEquiv`.
pub(crate) fn main_reading<'a>(element: &'a Element<'a>) -> Option<&'a Element<'a>> {
    element.children_named("TextEquiv").min_by(compare_readings)
}

/// Returns the text of the element's preferred `TextEquiv`, or an empty string.
pub(crate) fn own_text<'a>(element: &'a Element<'a>) -> &'a str {
    let Some(reading) = main_reading(element) else { return "" };
    let forms = reading.children_named("Unicode").chain(reading.children_named("PlainText"));
    forms.map(|form| &form.text[..]).find(|text| !text.is_empty()).unwrap_or("")
}

/// Returns the box around the element's polygon, which is a list of `Point`s before version 2013.
pub(crate) fn bounding_box(element: &Element) -> Option<BoundingBox> {
    let coords = element.child("Coords")?;
    let listed = coords.attribute("points").unwrap_or("").split_ascii_whitespace().map(|point| {
        let comma = point.bytes().position(|byte| byte == b',')?;
        Some((parse_number(&point[..comma]), parse_number(&point[comma + 1..])))
    });
    let nested = coords.children.iter().map(|point| (point.number("x"), point.number("y")));
    let points = listed.flatten().chain(nested);
    points.filter_map(|(x, y)| BoundingBox::from_corners([x, y, x, y])).reduce(BoundingBox::union)
}

/// A line, word or glyph, with its text.
pub(crate) type Child<'a> = (&'a Element<'a>, Cow<'a, str>);

/// Decides which text of an element is read.
#[derive(Clone, Copy)]
pub(crate) struct Selection {
    pub level: Option<Level>,
    /// If true, the order that Transkribus gives in `custom` is ignored.
    pub like_dinglehopper: bool,
}

impl Selection {
    pub fn at(self, level: Option<Level>) -> Self {
        Self { level, ..self }
    }

    /// Returns the selection for the children of `element`. Below the chosen level, any text will do.
    pub fn below(self, element: &Element) -> Self {
        self.at(self.level.filter(|&level| level_of(element) < level))
    }

    /// Returns the lines, words or glyphs of `element` in reading order. Words with no text are left out.
    pub fn children<'a>(self, element: &'a Element<'a>) -> Vec<Child<'a>> {
        let name = match level_of(element) {
            Level::Region => "TextLine",
            Level::Line => "Word",
            Level::Word => "Glyph",
            Level::Glyph => return Vec::new(),
        };
        let mut children = Vec::from_iter(element.children_named(name));
        if !self.like_dinglehopper {
            sort_if_all_have(&mut children, custom_index);
        }
        sort_if_all_have(&mut children, sibling_index);
        let children = children.into_iter().map(|child| (child, self.text(child)));
        children.filter(|(_, text)| name != "Word" || !is_blank(text)).collect()
    }

    /// Returns the text of `element`.
    pub fn text<'a>(self, element: &'a Element<'a>) -> Cow<'a, str> {
        let own = own_text(element);
        let use_children = match self.level {
            Some(level) => level_of(element) < level,
            None => is_blank(own) && level_of(element) != Level::Glyph,
        };
        if use_children {
            join(&self.children(element), separator(element)).into()
        } else {
            own.into()
        }
    }
}

/// Joins the texts of `children`.
pub(crate) fn join(children: &[Child], separator: &str) -> String {
    Vec::from_iter(children.iter().map(|(_, text)| &text[..])).join(separator)
}

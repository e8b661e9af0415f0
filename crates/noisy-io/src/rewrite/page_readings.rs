//! Changes the own text and the polygon of one PAGE element, as the file's version of the schema allows.

use super::alignment::transfer;
use super::page_annotations::move_annotations;
use super::patches::{Patches, Place, escape};
use crate::document::BoundingBox;
use crate::document::page_elements::{compare_readings, own_text, sibling_index};
use crate::document::xml::Element;

/// Where a version of PAGE has room for an earlier reading.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alternatives {
    /// From 2016, an element may have several `TextEquiv`s, ordered by `index`.
    TextEquiv,
    /// In 2013 it has only one, but may have the attribute `comments`.
    CommentsAttribute,
    /// Before that, only an XML comment is valid.
    XmlComment,
}

impl Alternatives {
    /// Takes the version from the namespace in the root's start tag. Without one, the latest is assumed.
    pub fn of_file(root_tag: &str) -> Self {
        let year =
            root_tag.split_once("pagecontent/").and_then(|(_, date)| date.get(..4)?.parse().ok());
        match year {
            Some(..2013_u32) => Self::XmlComment,
            Some(2013..2016) => Self::CommentsAttribute,
            _ => Self::TextEquiv,
        }
    }
}

/// Returns a `TextEquiv` with `text`, for a child of `element`.
pub(super) fn new_reading(
    patches: &Patches,
    element: &Element,
    index: Option<i64>,
    text: &str,
) -> String {
    let prefix = patches.prefix(element);
    let index = index.map_or(String::new(), |index| format!(" index=\"{index}\""));
    // A line break is written as the element's other lines end.
    let is_windows = text.contains('\n') && patches.source[element.range.clone()].contains("\r\n");
    let text = escape(text, Place::XmlText).replace('\n', if is_windows { "\r\n" } else { "\n" });
    format!(
        "<{prefix}TextEquiv{index}><{prefix}Unicode>{text}</{prefix}Unicode></{prefix}TextEquiv>"
    )
}

/// Changes the text of a `TextEquiv` from `old` to `new`, in both of its forms.
fn change_reading(patches: &mut Patches, reading: &Element, old: &str, new: &str) {
    let forms = reading.children_named("Unicode").chain(reading.children_named("PlainText"));
    for form in
        forms.filter(|form| !form.text.is_empty() || (old.is_empty() && form.name == "Unicode"))
    {
        patches.set_element_text(form, &transfer(old, new, &form.text));
    }
}

/// Makes `new` the own text of `element`, and keeps `earlier` as an alternative.
pub(super) fn set_own_text(
    patches: &mut Patches,
    alternatives: Alternatives,
    element: &Element,
    earlier: &str,
    new: &str,
) {
    let mut readings = Vec::from_iter(element.children_named("TextEquiv"));
    let Some(start) = readings.first().map(|first| first.range.start) else {
        // Only a word that had its text in its glyphs gets here.
        let before =
            element.children.iter().rfind(|child| ["Coords", "Glyph"].contains(&child.name));
        let offset = before.map_or(element.content.start, |child| child.range.end);
        patches.insert_into(element, offset, &new_reading(patches, element, None, new));
        return;
    };
    readings.sort_by(compare_readings);
    let old = own_text(element);
    if let Some(custom) = element.attribute("custom").filter(|custom| custom.contains("offset")) {
        patches.set_attribute_text(
            &element.start_tag(),
            "custom",
            move_annotations(custom, old, new).trim(),
        );
    }
    let note = format!("earlier reading: {earlier}");
    match alternatives {
        Alternatives::TextEquiv => {
            // By the convention of LAREX, the index 0 would claim that a person has checked the text.
            let mut index = sibling_index(readings[0]).unwrap_or(1);
            let reading = new_reading(patches, element, Some(index), new);
            patches.insert(start, reading + patches.indentation(start));
            for reading in &readings {
                index = index.saturating_add(1).max(sibling_index(reading).unwrap_or(0));
                patches.set_attribute(&reading.start_tag(), "index", &index.to_string());
            }
            if old.trim() != earlier.trim() {
                change_reading(patches, readings[0], old, earlier);
            }
            return;
        }
        Alternatives::CommentsAttribute => {
            let comments = element.attribute("comments").filter(|comments| !comments.is_empty());
            let comments = comments.map_or(note.clone(), |comments| format!("{comments}; {note}"));
            patches.set_attribute(&element.start_tag(), "comments", &comments);
        }
        Alternatives::XmlComment => {
            // A comment may not contain two hyphens in a row.
            let note = escape(&note, Place::XmlText).replace("--", "-&#45;");
            patches.insert(start, format!("<!-- {note} -->{}", patches.indentation(start)));
        }
    }
    change_reading(patches, readings[0], old, new);
}

/// Makes the polygon in `coords` a rectangle.
pub(super) fn set_polygon(patches: &mut Patches, coords: &Element, bounding_box: BoundingBox) {
    let [left, top, right, bottom] = bounding_box.edges();
    let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
    if coords.children.is_empty() {
        let points = corners.map(|(x, y)| format!("{x},{y}")).join(" ");
        patches.set_attribute(&coords.start_tag(), "points", &points);
    } else {
        let prefix = patches.prefix(coords);
        let points = corners.map(|(x, y)| format!("<{prefix}Point x=\"{x}\" y=\"{y}\"/>"));
        patches.replace(coords.content.clone(), points.concat());
    }
}

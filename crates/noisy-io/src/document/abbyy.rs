//! Extraction of text from ABBYY FineReader XML.
//!
//! A `line` holds `formatting` elements. Each has either plain text, or a `charParams` for each character with
//! its box and confidence. Rejected readings are nested deeper, in `wordRecVariants` and `charRecVariants`.

use super::bounding_box::BoundingBox;
use super::options::Level;
use super::segment::{Extract, Origin, Scan, is_blank};
use super::xml::Element;

fn bounding_box(element: &Element) -> Option<BoundingBox> {
    BoundingBox::from_corners(["l", "t", "r", "b"].map(|name| element.number(name)))
}

/// Returns the origin of the word that consists of `characters`. Its confidence is their mean.
fn word_origin(characters: &[&Element], line: &Element) -> Origin {
    let boxes = characters.iter().filter_map(|character| bounding_box(character));
    let confidences = characters.iter().filter_map(|character| character.number("charConfidence"));
    // FineReader writes -1 or 255 where it has no confidence.
    let known = Vec::from_iter(confidences.filter(|percent| (0.0..=100.0).contains(percent)));
    Origin {
        level: Level::Word,
        source: characters[0].range.start..characters[characters.len() - 1].range.end,
        bounding_box: boxes.reduce(BoundingBox::union).or_else(|| bounding_box(line)),
        confidence: Some(known.iter().sum::<f64>() / known.len() as f64 / 100.0),
    }
}

/// Returns the words of a line, or the whole line if it does not list all its characters.
fn line_segments(line: &Element) -> Vec<(String, Origin)> {
    let mut characters = Vec::new();
    let mut text = String::new();
    let mut has_plain_text = false;
    for formatting in line.children_named("formatting") {
        if formatting.child("charParams").is_none() {
            has_plain_text |= !formatting.text.is_empty();
            text += &formatting.text;
        }
        for character in formatting.children_named("charParams") {
            text += if is_blank(&character.text) { " " } else { character.text.trim() };
            characters.push(character);
        }
    }
    if has_plain_text {
        let (source, bounding_box) = (line.range.clone(), bounding_box(line));
        let origin = Origin { level: Level::Line, source, bounding_box, confidence: None };
        let text = Vec::from_iter(text.split_ascii_whitespace()).join(" ");
        return Vec::from_iter((!text.is_empty()).then_some((text, origin)));
    }
    let words = characters.split(|character| is_blank(&character.text));
    let segment = |word: &[&Element]| {
        (word.iter().map(|character| character.text.trim()).collect(), word_origin(word, line))
    };
    words.filter(|word| !word.is_empty()).map(segment).collect()
}

/// Returns the text and layout of the lines, in the order of the file.
pub(super) fn extract(root: &Element) -> Extract {
    let mut extract = Extract::default();
    for page in root.children_named("page") {
        extract.scans.push(Scan::new(None, page.number("width"), page.number("height")));
        for line in page.descendants_named("line") {
            for (index, (text, origin)) in line_segments(line).into_iter().enumerate() {
                if !extract.text.is_empty() {
                    extract.text.push(if index == 0 { '\n' } else { ' ' });
                }
                extract.push(&text, extract.scans.len(), origin);
            }
        }
    }
    extract
}

//! Extraction of text from ALTO XML.
//!
//! A `TextLine` holds a `String` for each word or part of a word, with an `SP` for each space. A word that is
//! hyphenated across two lines is a `String` marked `HypPart1`, a `HYP` for the hyphen, and a `String` marked
//! `HypPart2`. The attribute `SUBS_CONTENT` may give the whole word.

use std::borrow::Cow;

use hier_align::edit_core::engine::characters::{is_unspaced_script, is_word_character};
use hier_align::edit_core::engine::hyphenation::is_hyphen;

use super::alto_order::{ordered_lines, pages};
use super::bounding_box::BoundingBox;
use super::options::{DocumentOptions, Level};
use super::segment::{Extract, Origin, Scan, is_blank};
use super::xml::Element;
use crate::diagnostic::Diagnostic;

/// What stands between a `String` and the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gap {
    /// Nothing: they are parts of one word, or this is the first of its line.
    None,
    Space,
    /// A space for which a file that uses `SP` has none, but which the boxes or the text show.
    InferredSpace,
}

/// A `String` that has text.
pub(crate) struct Word<'a> {
    pub element: &'a Element<'a>,
    /// Its content, with the hyphen of its `HYP`.
    pub text: Cow<'a, str>,
    pub gap: Gap,
    pub hyphen: Option<&'a Element<'a>>,
    pub bounding_box: Option<BoundingBox>,
}

pub(crate) struct Line<'a> {
    pub element: &'a Element<'a>,
    pub words: Vec<Word<'a>>,
}

/// The indices of a word's line, and of the word in that line.
pub(crate) type WordIndex = (usize, usize);

/// Returns the printed hyphen of a `HYP`. Some OCR engines write nothing in its `CONTENT`, or a soft hyphen, or
/// a decimal character code.
pub(crate) fn printed_hyphen<'a>(hyphen: &'a Element) -> &'a str {
    let content = hyphen.attribute("CONTENT").unwrap_or("");
    if ["", "\u{ad}", "45", "173"].contains(&content) { "-" } else { content }
}

fn bounding_box(element: &Element) -> Option<BoundingBox> {
    BoundingBox::from_size(["HPOS", "VPOS", "WIDTH", "HEIGHT"].map(|name| element.number(name)))
}

/// How strongly the texts of two adjacent Strings suggest that they are separate words, the weakest first.
#[derive(PartialEq, PartialOrd)]
pub(crate) enum Junction {
    Other,
    /// A letter or digit meets another.
    Letters,
    /// A word that ends with a mark such as a comma is followed by a letter.
    EndOfClause,
}

pub(crate) fn junction(first: &str, second: &str) -> Junction {
    let is_letter = |c: char| is_word_character(c) && !is_unspaced_script(c);
    let ends_clause = first.trim_end_matches(['"', '”']).ends_with([',', ';', ':', '.', '!', '?']);
    if !second.starts_with(is_letter) {
        Junction::Other
    } else if first.ends_with(is_letter) {
        Junction::Letters
    } else if ends_clause && first.contains(is_letter) && second.starts_with(char::is_alphabetic) {
        Junction::EndOfClause
    } else {
        Junction::Other
    }
}

/// Decides whether two Strings with no `SP` between them are nevertheless separate words.
///
/// They are after the end of a clause, if the boxes of two words overlap by half, or if the boxes are further apart than they
/// are high. Between letters, a quarter of that is enough. Some files leave a wide gap before punctuation.
fn are_apart(first: &Word, second: &Word) -> bool {
    let junction = junction(&first.text, &second.text);
    junction == Junction::EndOfClause
        || first.bounding_box.zip(second.bounding_box).is_some_and(|(a, b)| {
            let across = (b.left - a.right).max(a.left - b.right);
            let down = (b.top - a.bottom).max(a.top - b.bottom);
            let height = a.height().max(b.height());
            // The box of a letter may well cover that of the punctuation after it.
            let are_words =
                [first, second].iter().all(|word| word.text.contains(is_word_character));
            let is_covered = are_words && -across > 0.5 * a.width().min(b.width()) && down < 0.0;
            is_covered
                || across.max(down)
                    > if junction == Junction::Letters { height / 4.0 } else { height }
        })
}

pub(crate) fn uses_spaces(root: &Element) -> bool {
    root.descendants_named("SP").next().is_some()
}

fn read_words<'a>(
    line: &'a Element<'a>,
    uses_spaces: bool,
    like_dinglehopper: bool,
) -> Vec<Word<'a>> {
    let mut words: Vec<Word> = Vec::new();
    let mut after_space = false;
    for element in &line.children {
        match element.name {
            "SP" => after_space = true,
            "String" => {
                let text = element.attribute("CONTENT").unwrap_or("");
                if is_blank(text) && !like_dinglehopper {
                    after_space |= !text.is_empty();
                    continue;
                }
                let bounding_box = bounding_box(element);
                let mut word =
                    Word { element, text: text.into(), gap: Gap::None, hyphen: None, bounding_box };
                word.gap = match words.last() {
                    Some(_) if after_space || !uses_spaces => Gap::Space,
                    Some(previous) if are_apart(previous, &word) => Gap::InferredSpace,
                    _ => Gap::None,
                };
                words.push(word);
                after_space = false;
            }
            "HYP" if !like_dinglehopper => {
                let hyphen = printed_hyphen(element);
                if let Some(word) = words.last_mut() {
                    word.hyphen = Some(element);
                    if !word.text.ends_with(hyphen) {
                        word.text.to_mut().push_str(hyphen);
                    }
                }
            }
            _ => {}
        }
    }
    words
}

/// Returns the lines in reading order, and appends any warnings to `warnings`.
pub(crate) fn read_lines<'a>(
    root: &'a Element<'a>,
    like_dinglehopper: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Line<'a>> {
    let elements = match like_dinglehopper {
        true => root.descendants_named("TextLine").collect(),
        false => ordered_lines(root, warnings),
    };
    let uses_spaces = !like_dinglehopper && uses_spaces(root);
    let read =
        |element| Line { element, words: read_words(element, uses_spaces, like_dinglehopper) };
    elements.into_iter().map(read).collect()
}

/// Returns the two parts of each hyphenated word. One is missing if the word continues on another page. Other
/// words, such as a page number, may stand between two parts that agree on the whole word.
pub(crate) fn hyphenated_words(lines: &[Line]) -> Vec<[Option<WordIndex>; 2]> {
    let mut parts: Vec<[Option<WordIndex>; 2]> = Vec::new();
    // The whole word of a first part that still waits for its second, and whether it was the last word.
    let mut waiting = None;
    for (line_index, line) in lines.iter().enumerate() {
        for (word_index, word) in line.words.iter().enumerate() {
            let index = Some((line_index, word_index));
            let whole = word.element.attribute("SUBS_CONTENT");
            match word.element.attribute("SUBS_TYPE") {
                Some("HypPart1") => {
                    parts.push([index, None]);
                    waiting = Some((whole, true));
                }
                Some("HypPart2") => match (waiting.take(), parts.last_mut()) {
                    (Some((expected, is_adjacent)), Some([_, second]))
                        if is_adjacent || whole.is_none() || whole == expected =>
                    {
                        *second = index;
                    }
                    _ => parts.push([None, index]),
                },
                _ => waiting = waiting.map(|(whole, _)| (whole, false)),
            }
        }
    }
    parts
}

/// Divides `text` into its leading punctuation, the word itself, and its trailing punctuation.
pub(crate) fn split_punctuation(text: &str) -> [&str; 3] {
    let is_punctuation = |c| !is_word_character(c);
    let (before, rest) = text.split_at(text.len() - text.trim_start_matches(is_punctuation).len());
    let (word, after) = rest.split_at(rest.trim_end_matches(is_punctuation).len());
    [before, word, after]
}

/// Replaces the first part of each hyphenated word by the whole word, with the punctuation of both parts, and
/// empties the second part.
fn join_hyphenated_words(lines: &mut [Line]) {
    for parts in hyphenated_words(lines) {
        let [Some((line, index)), second] = parts else { continue };
        let mut elements =
            parts.iter().flatten().map(|&(line, index)| lines[line].words[index].element);
        let whole = elements.find_map(|element| element.attribute("SUBS_CONTENT"));
        let Some(whole) = whole.filter(|whole| !is_blank(whole)) else { continue };
        let mut ending = String::new();
        if let Some((line, index)) = second {
            // Strings that follow with no space belong to the same word.
            for (position, word) in lines[line].words[index..].iter_mut().enumerate() {
                let is_next_part = word.element.attribute("SUBS_TYPE") == Some("HypPart1");
                if position > 0 && (word.gap != Gap::None || is_next_part) {
                    break;
                }
                let text = std::mem::take(&mut word.text);
                ending += if position == 0 { split_punctuation(&text)[2] } else { &text };
            }
        }
        let words = &mut lines[line].words;
        if let Some(next) = words.get_mut(index + 1)
            && next.text.chars().all(is_hyphen)
        {
            next.text = "".into();
        }
        let [before, word, after] = split_punctuation(whole);
        let longer = |a, b| std::cmp::max_by_key(a, b, |text: &&str| text.len());
        let before = longer(before, split_punctuation(&words[index].text)[0]);
        words[index].text = [before, word, longer(after, &ending)].concat().into();
    }
    for line in lines {
        line.words.retain(|word| !word.text.is_empty());
    }
}

/// Returns the text and layout of the file.
pub(super) fn extract(root: &Element, options: &DocumentOptions) -> Extract {
    let mut extract = Extract::default();
    let mut lines = read_lines(root, options.like_dinglehopper, &mut extract.warnings);
    if options.dehyphenate {
        join_hyphenated_words(&mut lines);
    }
    let pages = pages(root);
    let names =
        root.children_named("Description").flat_map(|part| part.descendants_named("fileName"));
    let image = names.map(|name| &name.text[..]).next();
    let scan = |page: &&Element| Scan::new(image, page.number("WIDTH"), page.number("HEIGHT"));
    extract.scans = pages.iter().map(scan).collect();

    for (index, line) in lines.iter().enumerate() {
        extract.text += if index > 0 { "\n" } else { "" };
        let page = pages.partition_point(|page| page.range.start < line.element.range.start);
        for (index, word) in line.words.iter().enumerate() {
            extract.text += if index > 0 && word.gap != Gap::None { " " } else { "" };
            if word.text.is_empty() {
                continue;
            }
            let is_whole_line = line.words.len() == 1 && word.text.trim().contains(' ');
            let origin = Origin {
                level: if is_whole_line { Level::Line } else { Level::Word },
                source: word.element.range.clone(),
                bounding_box: word.bounding_box.or_else(|| bounding_box(line.element)),
                confidence: word.element.number("WC"),
            };
            extract.push(&word.text, page, origin);
        }
    }
    extract
}

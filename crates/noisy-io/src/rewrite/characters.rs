//! Changes a text in markup character by character, so that the references, line ends and tags among its
//! unchanged characters stay as they are.

use std::borrow::Cow;
use std::ops::Range;

use html5gum::{Token, Tokenizer};

use super::alignment::distribute;
use super::patches::{AttributeRanges, Patches, Place, escape};
use crate::document::xml::Element;

/// Returns the text that `reference`, such as `&amp;`, stands for.
fn expand(reference: &str, place: Place) -> String {
    if place != Place::HtmlText {
        return quick_xml::escape::unescape(reference).unwrap_or(reference.into()).into();
    }
    let texts = Tokenizer::new(reference).filter_map(|token| match token {
        Ok(Token::String(text)) => Some(String::from_utf8_lossy(&text).into_owned()),
        _ => None,
    });
    texts.collect()
}

/// Returns the length in bytes of the character, reference or line end that starts `markup`, and its text. In
/// HTML, a run of white space is one space.
fn next_character(markup: &str, place: Place) -> Option<(usize, Cow<'_, str>)> {
    let c = markup.chars().next()?;
    if c == '&' {
        let rest = markup[1..].trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        let len = markup.len() - rest.strip_prefix(';').unwrap_or(rest).len();
        let text = expand(&markup[..len], place);
        if text != markup[..len] {
            return Some((len, text.into()));
        }
    }
    let len = if markup.starts_with("\r\n") { 2 } else { c.len_utf8() };
    Some(match place {
        Place::HtmlText if c.is_ascii_whitespace() => {
            (markup.len() - markup.trim_ascii_start().len(), " ".into())
        }
        Place::Attribute(_) if c.is_ascii_whitespace() => (len, " ".into()),
        _ if c == '\r' => (len, "\n".into()),
        _ => (len, markup[..len].into()),
    })
}

impl Patches<'_> {
    /// Changes the text that the source has in `ranges` to `new`. In HTML and in attributes, the white space at
    /// its two ends stays.
    pub fn set_text(&mut self, ranges: &[Range<usize>], place: Place, new: &str) {
        let source = self.source;
        let mut characters = Vec::new();
        for range in ranges {
            let mut start = range.start;
            while let Some((len, text)) = next_character(&source[start..range.end], place) {
                characters.push((start..start + len, text));
                start += len;
            }
        }
        let is_text =
            |(_, text): &(_, Cow<str>)| place == Place::XmlText || !text.trim().is_empty();
        let first = characters.iter().position(is_text);
        let Some((first, last)) = first.zip(characters.iter().rposition(is_text)) else {
            if let Some(range) = ranges.first() {
                self.insert(range.start, escape(new, place));
            }
            return;
        };
        let characters = &characters[first..=last];
        let texts = Vec::from_iter(characters.iter().map(|(_, text)| text));
        for ((range, old), new) in characters.iter().zip(distribute(&texts, new)) {
            // An HTML reference without its semicolon could absorb the text that follows it.
            let is_complete = range.len() == old.len() || source[range.clone()].ends_with(';');
            match new.strip_prefix(&old[..]) {
                Some("") => {}
                Some(added) if is_complete => self.insert(range.end, escape(added, place)),
                _ => self.replace(range.clone(), escape(new, place)),
            }
        }
    }

    /// Changes the text in an attribute of the start tag at `tag`.
    pub fn set_attribute_text(&mut self, tag: &Range<usize>, name: &str, new: &str) {
        match self.attribute(tag, name) {
            Some(AttributeRanges { value, quote: Some(quote), .. }) => {
                self.set_text(&[value], Place::Attribute(quote), new);
            }
            _ => self.set_attribute(tag, name, new),
        }
    }

    /// Changes the character data of an XML element. If that has a CDATA section or a comment, all is replaced.
    pub fn set_element_text(&mut self, element: &Element, new: &str) {
        let content = element.content.clone();
        if content.is_empty() {
            self.insert_into(element, content.start, &escape(new, Place::XmlText));
        } else if self.source[content.clone()].contains('<') {
            self.replace(content, escape(new, Place::XmlText));
        } else {
            self.set_text(&[content], Place::XmlText, new);
        }
    }
}

//! A list of replacements in the source of a file, and helpers that write them as markup.

use std::ops::Range;

use quick_xml::events::attributes::Attributes;

use crate::document::xml::Element;

/// Where a text stands in markup, which decides how it is escaped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    XmlText,
    HtmlText,
    /// An attribute's value between two of these quotation marks.
    Attribute(char),
}

/// Returns `text` with references for the characters that have a meaning at `place`.
pub(super) fn escape(text: &str, place: Place) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match (c, place) {
            ('&', _) => escaped += "&amp;",
            ('<', _) => escaped += "&lt;",
            ('>', _) => escaped += "&gt;",
            ('"', Place::Attribute('"')) => escaped += "&quot;",
            ('\'', Place::Attribute('\'')) | ('\t' | '\n', Place::Attribute(_)) | ('\r', _) => {
                escaped += &format!("&#{};", u32::from(c));
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Returns the byte range of `part`, which must be a slice of `text`.
pub(super) fn range_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// Where an attribute is in the source.
pub(super) struct AttributeRanges {
    /// From the white space before its name to the end of its value's quotation.
    whole: Range<usize>,
    pub value: Range<usize>,
    pub quote: Option<char>,
}

/// Replacements in a source. Their ranges may come in any order, and must not overlap.
pub(super) struct Patches<'a> {
    pub source: &'a str,
    list: Vec<(Range<usize>, String)>,
}

impl<'a> Patches<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, list: Vec::new() }
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.list.push((range, text.into()));
    }

    /// Inserts `text`, after what has already been inserted at the same offset.
    pub fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.replace(offset..offset, text);
    }

    /// Returns the white space that ends at `offset`.
    pub fn indentation(&self, offset: usize) -> &'a str {
        let before = &self.source[..offset];
        &before[before.trim_ascii_end().len()..]
    }

    /// Removes an element and the white space before it.
    pub fn remove_element(&mut self, element: &Element) {
        let Range { start, end } = element.range;
        self.replace(start - self.indentation(start).len()..end, "");
    }

    /// Returns the element's namespace prefix with its colon, or an empty string.
    pub fn prefix(&self, element: &Element) -> &'a str {
        &self.source[element.range.start + 1..range_in(self.source, element.name).start]
    }

    /// Returns the name of the element whose start tag is at `tag`, as it is written.
    pub fn tag_name(&self, tag: &Range<usize>) -> &'a str {
        let ends_name = |c: char| c.is_ascii_whitespace() || c == '/' || c == '>';
        self.source[tag.clone()].trim_start_matches('<').split(ends_name).next().unwrap_or("")
    }

    /// Returns the offset after the last attribute of the start tag at `tag`.
    fn end_of_attributes(&self, tag: &Range<usize>) -> usize {
        tag.start + self.source[tag.clone()].trim_end_matches(['>', '/']).trim_ascii_end().len()
    }

    /// Finds an attribute of the XML or HTML start tag at `tag`.
    pub fn attribute(&self, tag: &Range<usize>, name: &str) -> Option<AttributeRanges> {
        let text = self.source[tag.start..self.end_of_attributes(tag)].strip_prefix('<')?;
        let mut attributes = Attributes::html(text, self.tag_name(tag).len());
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found = attributes.find(|found| found.key.0.eq_ignore_ascii_case(name))?;
        let key = range_in(self.source, found.key.0);
        let start = key.start - self.indentation(key.start).len();
        let after_key = &self.source[key.end..tag.end];
        let Some(value) = after_key.trim_ascii_start().strip_prefix('=') else {
            return Some(AttributeRanges {
                whole: start..key.end,
                value: key.end..key.end,
                quote: None,
            });
        };
        let value = value.trim_ascii_start();
        let quote = value.chars().next().filter(|c| ['"', '\''].contains(c));
        let quote_len = usize::from(quote.is_some());
        let value = range_in(self.source, value.get(quote_len..quote_len + found.value.len())?);
        Some(AttributeRanges { whole: start..value.end + quote_len, value, quote })
    }

    /// Gives the start tag at `tag` this attribute, unless it already has the same value.
    pub fn set_attribute(&mut self, tag: &Range<usize>, name: &str, value: &str) {
        let whole = || format!(" {name}=\"{}\"", escape(value, Place::Attribute('"')));
        match self.attribute(tag, name) {
            Some(AttributeRanges { value: range, quote: Some(quote), .. }) => {
                let escaped = escape(value, Place::Attribute(quote));
                if self.source[range.clone()] != escaped {
                    self.replace(range, escaped);
                }
            }
            Some(unquoted) => self.replace(unquoted.whole, whole()),
            None => self.insert(self.end_of_attributes(tag), whole()),
        }
    }

    pub fn remove_attribute(&mut self, tag: &Range<usize>, name: &str) {
        if let Some(found) = self.attribute(tag, name) {
            self.replace(found.whole, "");
        }
    }

    /// Inserts `markup` into `parent` at `offset`. A tag such as `<a/>` becomes a start tag and an end tag.
    pub fn insert_into(&mut self, parent: &Element, offset: usize, markup: &str) {
        let end = parent.range.end;
        if parent.content.start == end {
            let name = self.tag_name(&parent.range);
            self.replace(end - "/>".len()..end, format!(">{markup}</{name}>"));
        } else {
            self.insert(offset, markup);
        }
    }

    /// Returns the replacements in the order of the source. One that overlaps an earlier one is dropped, which
    /// can happen only in malformed hOCR. The check of the result then finds any change that is missing.
    pub fn into_sorted(mut self) -> Vec<(Range<usize>, String)> {
        self.list.sort_by_key(|(range, _)| (range.start, range.end));
        let mut end = 0;
        self.list.retain(|(range, _)| {
            let is_valid = end <= range.start && range.start <= range.end;
            end = if is_valid { range.end } else { end };
            is_valid
        });
        self.list
    }

    /// Returns `range` of the source, with the replacements that lie within it.
    pub fn render(self, range: Range<usize>) -> String {
        let source = self.source;
        let mut rendered = String::new();
        let mut copied = range.start;
        for (replaced, text) in self.into_sorted() {
            if copied <= replaced.start && replaced.end <= range.end {
                rendered.extend([&source[copied..replaced.start], &text]);
                copied = replaced.end;
            }
        }
        rendered + &source[copied..range.end]
    }
}

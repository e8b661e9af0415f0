//! A minimal XML tree that borrows from the source, and knows where each element is in it.
//!
//! Only character references and XML's five predefined entities are expanded, and no other file is opened.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Reader, XmlVersion};

use super::bounding_box::parse_number;
use crate::diagnostic::{Diagnostic, Kind, Remedy, Setting};
use crate::error::{ParseError, fail, line_at};
use crate::limits::MAX_DEPTH;

/// Returns `true` for the attributes that a reader uses. The others are dropped to save memory.
#[rustfmt::skip]
fn is_kept_attribute(name: &str) -> bool {
    matches!(name,
        // ALTO
        "ID" | "IDNEXT" | "REF" | "CONTENT" | "SUBS_TYPE" | "SUBS_CONTENT" | "WC"
        | "HPOS" | "VPOS" | "WIDTH" | "HEIGHT"
        // PAGE
        | "id" | "index" | "conf" | "regionRef" | "custom" | "comments" | "points" | "x" | "y"
        | "row" | "col" | "rowIndex" | "columnIndex" | "imageFilename" | "imageWidth" | "imageHeight"
        // ABBYY
        | "l" | "t" | "r" | "b" | "width" | "height" | "charConfidence")
}

/// Returns `true` for the elements whose character data a reader uses.
fn is_text_element(name: &str) -> bool {
    matches!(name, "Unicode" | "PlainText" | "fileName" | "charParams" | "formatting")
}

#[derive(Debug, Default)]
pub(crate) struct Element<'a> {
    /// The local name, without a namespace prefix.
    pub name: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
    /// The character data, which is complete only where [`is_text_element`] holds.
    pub text: Cow<'a, str>,
    pub children: Vec<Element<'a>>,
    /// The bytes of the whole element in the source.
    pub range: Range<usize>,
    /// The bytes between its tags. For a tag such as `<SP/>`, this is the empty range after it.
    pub content: Range<usize>,
}

impl<'a> Element<'a> {
    /// Returns the value of an attribute for which [`is_kept_attribute`] holds.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &value[..])
    }

    pub fn number(&self, attribute: &str) -> Option<f64> {
        parse_number(self.attribute(attribute)?)
    }

    pub fn id(&self) -> Option<&str> {
        self.attribute("id").or_else(|| self.attribute("ID"))
    }

    pub fn start_tag(&self) -> Range<usize> {
        self.range.start..self.content.start
    }

    pub fn children_named(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &'static str) -> Option<&Self> {
        self.children_named(name).next()
    }

    /// Returns the descendants in document order.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self.children.iter()];
        std::iter::from_fn(move || {
            loop {
                if let Some(element) = stack.last_mut()?.next() {
                    stack.push(element.children.iter());
                    return Some(element);
                }
                stack.pop();
            }
        })
    }

    pub fn descendants_named(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.descendants().filter(move |element| element.name == name)
    }

    fn push_text(&mut self, text: Cow<'a, str>) {
        if self.text.is_empty() {
            self.text = text;
        } else {
            self.text.to_mut().push_str(&text);
        }
    }
}

/// The start tag of a file's root element.
pub(crate) struct Root {
    pub name: String,
    pub has_namespace: bool,
}

/// Returns the root element's start tag, or `None` if `text` does not start as XML or HTML does.
pub(crate) fn root(text: &str) -> Option<Root> {
    let mut reader = Reader::from_str(text.trim_start());
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                let has_namespace = tag.attributes_raw().contains("xmlns");
                return Some(Root { name: tag.local_name().as_ref().into(), has_namespace });
            }
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_) => {}
            _ => return None,
        }
    }
}

struct Parser<'a> {
    source: &'a str,
    reader: Reader<&'a [u8]>,
    /// The offset in `source` at which the reader started.
    offset: usize,
    /// The open elements. At the bottom is a nameless one that stands for the document.
    stack: Vec<Element<'a>>,
    /// Scratch space, so that each element's attributes take one allocation of the exact size.
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Parser<'a> {
    fn position(&self) -> usize {
        self.offset + self.reader.buffer_position() as usize
    }

    /// Creates the element of the start tag at `range`, which has `len` bytes of name and attributes.
    fn element(
        &mut self,
        range: Range<usize>,
        name_len: usize,
        len: usize,
    ) -> Result<Element<'a>, String> {
        let tag = &self.source[range.start + 1..][..len];
        for attribute in Attributes::new(tag, name_len).with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            if is_kept_attribute(attribute.key.0) {
                let value = attribute.normalized_value(XmlVersion::Explicit1_0);
                self.attributes.push((attribute.key.0, value.map_err(|error| error.to_string())?));
            }
        }
        let name = &tag[..name_len];
        let mut attributes = Vec::with_capacity(self.attributes.len());
        attributes.append(&mut self.attributes);
        Ok(Element {
            name: name.bytes().position(|byte| byte == b':').map_or(name, |at| &name[at + 1..]),
            attributes,
            content: range.end..range.end,
            range,
            ..Element::default()
        })
    }

    /// Reads one event and applies it to the stack. Breaks at the end of the file.
    fn read_event(&mut self) -> Result<ControlFlow<()>, String> {
        let start = self.position();
        let event = self.reader.read_event().map_err(|error| error.to_string())?;
        let end = self.position();
        let top = self.stack.len() - 1;
        let current = &mut self.stack[top];
        match event {
            Event::Start(_) if top >= MAX_DEPTH => {
                return Err(format!("elements are nested over {MAX_DEPTH} deep"));
            }
            Event::Start(tag) => {
                let element = self.element(start..end, tag.name().0.len(), tag.len())?;
                self.stack.push(element);
            }
            Event::Empty(tag) => {
                let element = self.element(start..end, tag.name().0.len(), tag.len())?;
                self.stack[top].children.push(element);
            }
            Event::End(_) => {
                current.content.end = start;
                current.range.end = end;
                let closed = self.stack.pop();
                self.stack.last_mut().ok_or("this end tag has no start")?.children.extend(closed);
            }
            Event::Text(text) if is_text_element(current.name) => {
                current.push_text(text.xml10_content());
            }
            Event::CData(text) => current.push_text(text.xml10_content()),
            Event::GeneralRef(name) => {
                if let Some(c) = name.resolve_char_ref().map_err(|error| error.to_string())? {
                    current.text.to_mut().push(c);
                } else if let Some(text) = resolve_predefined_entity(&name) {
                    current.push_text(text.into());
                } else {
                    let name = &*name;
                    return Err(format!(
                        "the entity &{name}; is not one of XML's own, and no other is loaded"
                    ));
                }
            }
            Event::Eof if top > 0 => {
                return Err(format!("the file ends inside <{}>", current.name));
            }
            Event::Eof => return Ok(ControlFlow::Break(())),
            _ => {}
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// Parses `source` and returns its root element, which must be named `expected_root`.
pub(crate) fn parse<'a>(source: &'a str, expected_root: &str) -> Result<Element<'a>, ParseError> {
    // The reader would skip a byte-order mark without counting its bytes.
    let text = source.trim_start_matches('\u{feff}');
    let mut parser = Parser {
        source,
        reader: Reader::from_str(text),
        offset: source.len() - text.len(),
        stack: vec![Element::default()],
        attributes: Vec::new(),
    };
    loop {
        match parser.read_event() {
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => break,
            Err(message) => {
                // The reader has an error position only for the errors that it found itself.
                let offset = match parser.reader.error_position() {
                    0 => parser.reader.buffer_position(),
                    offset => offset,
                };
                return fail(line_at(text, offset as usize), format!("bad XML: {message}"));
            }
        }
    }
    match <[Element; 1]>::try_from(parser.stack.swap_remove(0).children) {
        Ok([root]) if root.name == expected_root => Ok(root),
        _ => {
            let problem = format!("the file does not have a single root element <{expected_root}>");
            let check = Remedy::new("check").setting(Setting::Format(None));
            Err(Diagnostic::new(Kind::Malformed, problem).remedy(check).into())
        }
    }
}

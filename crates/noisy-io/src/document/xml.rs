//! A minimal XML tree that keeps only what the ALTO and PAGE readers need.
//!
//! Only character references and XML's five predefined entities are expanded, and no other file is opened.

use std::ops::ControlFlow;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{ParseError, fail};
use crate::limits::MAX_DEPTH;

/// The attributes that are kept. The others, mostly coordinates, are dropped to save memory.
const KEPT_ATTRIBUTES: [&str; 9] =
    ["REF", "id", "index", "conf", "regionRef", "CONTENT", "SUBS_TYPE", "SUBS_CONTENT", "ID"];

/// The elements whose character data is kept. Both belong to PAGE; ALTO has its text in attributes.
const TEXT_ELEMENTS: [&str; 2] = ["Unicode", "PlainText"];

#[derive(Debug, Default)]
pub(super) struct Element {
    /// The local name, without a namespace prefix.
    pub name: String,
    attributes: Vec<(&'static str, String)>,
    /// The character data, which is complete only for the [`TEXT_ELEMENTS`].
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    fn new(tag: &BytesStart) -> Result<Self, String> {
        let mut element = Self { name: tag.local_name().as_ref().into(), ..Self::default() };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            if let Some(name) = KEPT_ATTRIBUTES.into_iter().find(|&name| name == attribute.key.0) {
                let value = attribute
                    .normalized_value(XmlVersion::Explicit1_0)
                    .map_err(|error| error.to_string())?;
                element.attributes.push((name, value.into()));
            }
        }
        Ok(element)
    }

    /// Returns the value of an attribute, which must be one of the [`KEPT_ATTRIBUTES`].
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &value[..])
    }

    pub fn children_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// Returns the descendants that have this `name`, in document order.
    pub fn descendants_named(&self, name: &str) -> Vec<&Self> {
        let mut found = Vec::new();
        let mut stack = Vec::from_iter(self.children.iter().rev());
        while let Some(element) = stack.pop() {
            if element.name == name {
                found.push(element);
            }
            stack.extend(element.children.iter().rev());
        }
        found
    }
}

/// Returns the local name of the root element, or `None` if `text` does not start as XML or HTML does.
pub(super) fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text.trim_start());
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().as_ref().into()),
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_) => {}
            _ => return None,
        }
    }
}

/// Reads one event and applies it to the `stack` of open elements. Breaks at the end of the file.
///
/// The bottom of the stack is a nameless element that stands for the document.
fn read_event(
    reader: &mut Reader<&[u8]>,
    stack: &mut Vec<Element>,
) -> Result<ControlFlow<()>, String> {
    let depth = stack.len();
    let current = &mut stack[depth - 1];
    match reader.read_event().map_err(|error| error.to_string())? {
        Event::Start(_) if depth > MAX_DEPTH => {
            return Err(format!("elements are nested over {MAX_DEPTH} deep"));
        }
        Event::Start(tag) => stack.push(Element::new(&tag)?),
        Event::End(_) => {
            // PAGE has a `Coords` in every element, and none is needed.
            let closed = stack.pop().filter(|closed| closed.name != "Coords");
            stack.last_mut().ok_or("this end tag has no start")?.children.extend(closed);
        }
        Event::Text(text) if TEXT_ELEMENTS.contains(&&current.name[..]) => current.text += &text,
        Event::CData(text) => current.text += &text,
        Event::GeneralRef(name) => {
            if let Some(c) = name.resolve_char_ref().map_err(|error| error.to_string())? {
                current.text.push(c);
            } else if let Some(text) = resolve_predefined_entity(&name) {
                current.text += text;
            } else {
                let name = &*name;
                return Err(format!(
                    "the entity &{name}; is not one of XML's own, and no other is loaded"
                ));
            }
        }
        Event::Eof if depth > 1 => return Err(format!("the file ends inside <{}>", current.name)),
        Event::Eof => return Ok(ControlFlow::Break(())),
        _ => {}
    }
    Ok(ControlFlow::Continue(()))
}

/// Parses `text` and returns its root element, which must be named `expected_root`.
pub(super) fn parse(text: &str, expected_root: &str) -> Result<Element, ParseError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut stack = vec![Element::default()];
    loop {
        match read_event(&mut reader, &mut stack) {
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => break,
            Err(message) => {
                // The reader has an error position only for the errors that it found itself.
                let offset = match reader.error_position() {
                    0 => reader.buffer_position(),
                    offset => offset,
                };
                let line =
                    text.bytes().take(offset as usize).filter(|&byte| byte == b'\n').count() + 1;
                return fail(line, format!("bad XML: {message}"));
            }
        }
    }
    match <[Element; 1]>::try_from(stack.swap_remove(0).children) {
        Ok([root]) if root.name == expected_root => Ok(root),
        _ => fail(
            None,
            format!(
                "the file does not have a single root element <{expected_root}>: check --format"
            ),
        ),
    }
}

//! What an HTML element means in hOCR: its class, and the properties in its `title`.

use super::bounding_box::{BoundingBox, parse_number};

/// HTML elements that have no end tag.
pub(super) const VOID_ELEMENTS: [&[u8]; 8] =
    [b"br", b"hr", b"img", b"meta", b"link", b"input", b"wbr", b"base"];

/// HTML elements that start a new line.
const BLOCK_ELEMENTS: [&[u8]; 13] =
    [b"p", b"div", b"br", b"li", b"td", b"th", b"tr", b"h1", b"h2", b"h3", b"h4", b"h5", b"h6"];

/// HTML elements whose text is not part of the page. `del` holds readings that the OCR engine rejected.
const HIDDEN_ELEMENTS: [&[u8]; 4] = [b"title", b"script", b"style", b"del"];

/// The starts of the IDs under which Tesseract's `lstm_choice_mode` lists the characters that it considered.
const CHOICE_IDS: [&str; 3] = ["lstm_choices", "timestep", "choice_"];

/// The part that an element plays in the text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Page,
    /// A line, or anything else that starts and ends one.
    Block,
    Word,
    Inline,
    /// Its text is not part of the page.
    Hidden,
}

/// A start tag, with the attributes that hOCR uses.
#[derive(Default)]
pub(super) struct StartTag {
    pub name: Vec<u8>,
    /// The byte offset at which it starts.
    pub start: usize,
    pub class: String,
    pub id: String,
    pub title: String,
    pub content: String,
}

impl StartTag {
    /// Starts the next tag, and keeps the buffers.
    pub fn reset(&mut self, name: &[u8], start: usize) {
        name.clone_into(&mut self.name);
        self.start = start;
        for value in [&mut self.class, &mut self.id, &mut self.title, &mut self.content] {
            value.clear();
        }
    }

    /// Returns the hOCR class without its prefix, such as `line` for `ocr_line`.
    pub fn hocr_class(&self) -> Option<&str> {
        let mut classes = self.class.split_ascii_whitespace();
        classes.find_map(|class| class.strip_prefix("ocr_").or_else(|| class.strip_prefix("ocrx_")))
    }

    pub fn role(&self) -> Role {
        match self.hocr_class() {
            _ if HIDDEN_ELEMENTS.contains(&&self.name[..]) => Role::Hidden,
            Some("word") => Role::Word,
            Some("page") => Role::Page,
            Some("cinfo" | "dropcap" | "glyph" | "glyphs" | "symbol" | "math" | "chem") => {
                let is_choice = CHOICE_IDS.iter().any(|start| self.id.starts_with(start));
                if is_choice { Role::Hidden } else { Role::Inline }
            }
            Some(_) => Role::Block,
            None if BLOCK_ELEMENTS.contains(&&self.name[..]) => Role::Block,
            None => Role::Inline,
        }
    }

    pub fn bounding_box(&self) -> Option<BoundingBox> {
        let mut numbers = property(&self.title, "bbox")?.split_ascii_whitespace().map(parse_number);
        BoundingBox::from_corners([(); 4].map(|()| numbers.next()?))
    }

    /// Returns the word's confidence, or else the mean of its characters' confidences.
    pub fn confidence(&self) -> Option<f64> {
        if let Some(percent) = property(&self.title, "x_wconf") {
            return Some(parse_number(percent)? / 100.0);
        }
        let values = property(&self.title, "x_confs")?.split_ascii_whitespace();
        let values: Vec<f64> = values.map(parse_number).collect::<Option<_>>()?;
        // The specification asks for percentages, but kraken writes probabilities.
        let scale = if values.iter().all(|&value| value <= 1.0) { 1.0 } else { 100.0 };
        Some(values.iter().sum::<f64>() / values.len() as f64 / scale)
    }

    pub fn image(&self) -> Option<&str> {
        property(&self.title, "image").map(|name| name.trim_matches(['"', '\'']))
    }
}

/// Returns the value of a property in a title such as `image "a;b.png"; bbox 0 0 9 9`.
pub(crate) fn property<'a>(title: &'a str, name: &str) -> Option<&'a str> {
    let mut unread = title;
    while !unread.is_empty() {
        let mut is_quoted = false;
        let end = unread.bytes().position(|byte| {
            is_quoted ^= byte == b'"';
            byte == b';' && !is_quoted
        });
        let item = unread[..end.unwrap_or(unread.len())].trim_ascii();
        if let Some(value) = item.strip_prefix(name)
            && value.starts_with(|c: char| c.is_ascii_whitespace())
        {
            return Some(value.trim_ascii_start());
        }
        unread = &unread[end? + 1..];
    }
    None
}

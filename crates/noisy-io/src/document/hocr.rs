//! Extraction of text from hOCR.
//!
//! The file is read as a stream of HTML tokens. An HTML tree builder would misread XHTML such as `<title/>`,
//! and an XML parser would refuse HTML that is not well-formed.

use std::collections::HashMap;

use html5gum::{StartTag, Token, Tokenizer};

use crate::error::{ParseError, fail};

/// HTML elements that have no end tag.
const VOID_ELEMENTS: [&[u8]; 8] =
    [b"br", b"hr", b"img", b"meta", b"link", b"input", b"wbr", b"base"];

/// HTML elements that start a new line.
const BLOCK_ELEMENTS: [&[u8]; 12] =
    [b"p", b"div", b"br", b"li", b"td", b"tr", b"h1", b"h2", b"h3", b"h4", b"h5", b"h6"];

/// HTML elements whose text is not part of the page. `del` holds readings that the OCR engine rejected.
const HIDDEN_ELEMENTS: [&[u8]; 4] = [b"title", b"script", b"style", b"del"];

/// The white space between two characters of the output. Where several apply, the greatest is written.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Separator {
    #[default]
    None,
    Space,
    LineBreak,
}

/// The properties of an open element, including those that it inherits from its ancestors.
#[derive(Clone, Copy, Default)]
struct Context {
    /// True inside an element with an `ocr_` or `ocrx_` class. Text outside those is ignored.
    in_hocr: bool,
    in_word: bool,
    hidden: bool,
    /// The separator before and after the element.
    separator: Separator,
}

impl Context {
    /// Returns the context of the child element that `tag` opens.
    fn child(self, tag: &StartTag<()>) -> Self {
        let classes = tag
            .attributes
            .get(&b"class"[..])
            .map(|classes| String::from_utf8_lossy(classes))
            .unwrap_or_default();
        let hocr_class = classes
            .split_whitespace()
            .find_map(|class| class.strip_prefix("ocr_").or_else(|| class.strip_prefix("ocrx_")));
        let separator = match hocr_class {
            Some("word") => Separator::Space,
            Some("cinfo" | "dropcap" | "glyph" | "glyphs" | "symbol" | "math" | "chem") => {
                Separator::None
            }
            Some(_) => Separator::LineBreak,
            None if BLOCK_ELEMENTS.contains(&&tag.name[..]) => Separator::LineBreak,
            None => Separator::None,
        };
        Self {
            in_hocr: self.in_hocr || hocr_class.is_some(),
            in_word: separator == Separator::Space
                || (self.in_word && separator == Separator::None),
            hidden: self.hidden || HIDDEN_ELEMENTS.contains(&&tag.name[..]),
            separator,
        }
    }
}

/// The extracted text. Separators are held back, so that they merge and never start or end the text.
#[derive(Default)]
struct Output {
    text: String,
    pending: Separator,
}

impl Output {
    fn separate(&mut self, separator: Separator) {
        self.pending = self.pending.max(separator);
    }

    /// Appends `text`, in which a run of ASCII white space counts as one space.
    fn push_text(&mut self, text: &str) {
        for c in text.chars() {
            if c.is_ascii_whitespace() {
                self.separate(Separator::Space);
                continue;
            }
            match std::mem::take(&mut self.pending) {
                Separator::Space if !self.text.is_empty() => self.text.push(' '),
                Separator::LineBreak if !self.text.is_empty() => self.text.push('\n'),
                _ => {}
            }
            self.text.push(c);
        }
    }
}

/// Returns `true` if `text` contains the name of one of the common hOCR classes.
pub(super) fn mentions_hocr_class(text: &str) -> bool {
    ["ocr_page", "ocr_line", "ocrx_word"].iter().any(|class| text.contains(class))
}

/// Returns the text inside the hOCR elements of `html`. Fails if there are none.
pub(super) fn extract_text(html: &str) -> Result<String, ParseError> {
    let mut output = Output::default();
    let mut found_hocr = false;
    let mut stack: Vec<(Vec<u8>, Context)> = Vec::new();
    // The number of open elements of each name, so that a stray end tag is ignored without a search.
    let mut open_counts: HashMap<Vec<u8>, usize> = HashMap::new();
    for Ok(token) in Tokenizer::new(html) {
        let context = stack.last().map_or_else(Context::default, |&(_, context)| context);
        match token {
            Token::StartTag(tag) => {
                let child = context.child(&tag);
                output.separate(child.separator);
                found_hocr |= child.in_hocr;
                if !tag.self_closing && !VOID_ELEMENTS.contains(&&tag.name[..]) {
                    *open_counts.entry(tag.name.to_vec()).or_default() += 1;
                    stack.push((tag.name.to_vec(), child));
                }
            }
            Token::EndTag(tag)
                if open_counts.get(&tag.name[..]).is_some_and(|&count| count > 0) =>
            {
                // An end tag also closes the elements that were left open inside its own.
                while let Some((name, closed)) = stack.pop() {
                    output.separate(closed.separator);
                    *open_counts.entry(name.clone()).or_default() -= 1;
                    if name == tag.name[..] {
                        break;
                    }
                }
            }
            Token::String(text) if context.in_hocr && !context.hidden => {
                let text = String::from_utf8_lossy(&text);
                // White space between the character elements of one word is only indentation.
                let is_indentation = context.in_word && text.trim_ascii().is_empty();
                if !is_indentation {
                    output.push_text(&text);
                }
            }
            _ => {}
        }
    }
    if !found_hocr {
        return fail(
            None,
            "this HTML has no hOCR element, such as ocr_page or ocr_line, and other HTML is not supported",
        );
    }
    Ok(output.text)
}

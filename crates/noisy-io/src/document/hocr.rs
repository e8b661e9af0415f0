//! Extraction of text from hOCR.
//!
//! The file is read as a stream of HTML tokens. An HTML tree builder would misread XHTML such as `<title/>`,
//! and an XML parser would refuse HTML that is not well-formed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

use super::bounding_box::BoundingBox;
use super::hocr_element::{Role, StartTag, VOID_ELEMENTS};
use super::options::Level;
use super::segment::{Extract, Origin, Scan};
use crate::diagnostic::{Diagnostic, Kind};
use crate::error::ParseError;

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
    /// The index of its name in [`Reader::open_counts`].
    name: usize,
    /// True inside an element with an `ocr_` or `ocrx_` class. Text outside those is ignored.
    in_hocr: bool,
    hidden: bool,
    ends_line: bool,
    /// The index in [`Hocr::words`] of the word that this is, or is in.
    word: Option<usize>,
    bounding_box: Option<BoundingBox>,
    confidence: Option<f64>,
}

/// Where a word's element is in the source.
pub(crate) struct WordElement {
    pub start_tag: Range<usize>,
    pub end: usize,
}

/// Where the text of a segment is in the source.
pub(crate) struct Markup {
    /// Its index in [`Hocr::words`], or `None` for text outside any word.
    pub word: Option<usize>,
    /// Its range in [`Hocr::text_nodes`].
    pub text_nodes: Range<usize>,
    /// The text node after the word, if that is a soft hyphen.
    pub hyphen: Option<Range<usize>>,
}

/// The contents of an hOCR file.
#[derive(Default)]
pub(crate) struct Hocr {
    pub extract: Extract,
    /// One for each segment.
    pub markup: Vec<Markup>,
    pub words: Vec<WordElement>,
    pub text_nodes: Vec<Range<usize>>,
}

#[derive(Default)]
struct Reader {
    output: Hocr,
    /// Separators are held back, so that they merge and never start or end the text.
    pending: Separator,
    tag: StartTag,
    attribute: Vec<u8>,
    stack: Vec<Context>,
    name_indices: BTreeMap<Vec<u8>, usize>,
    /// The number of open elements of each name, so that a stray end tag is ignored without a search.
    open_counts: Vec<usize>,
    found_hocr: bool,
    is_from_ocropus: bool,
    ends_in_tag: bool,
}

impl Reader {
    fn separate(&mut self, separator: Separator) {
        self.pending = self.pending.max(separator);
    }

    fn open(&mut self, end: usize, self_closing: bool) {
        let tag = &self.tag;
        let role = tag.role();
        let mut context = self.stack.last().copied().unwrap_or_default();
        context.in_hocr |= tag.hocr_class().is_some();
        context.hidden |= role == Role::Hidden;
        context.ends_line = !context.hidden && matches!(role, Role::Page | Role::Block);
        self.found_hocr |= context.in_hocr;
        self.is_from_ocropus |= tag.name == b"meta" && tag.content.starts_with("ocropus-0");
        if role == Role::Page {
            let corner = tag.bounding_box();
            let scan = Scan::new(tag.image(), corner.map(|b| b.right), corner.map(|b| b.bottom));
            self.output.extract.scans.push(Scan { origin_at_bottom: self.is_from_ocropus, ..scan });
        } else if matches!(role, Role::Block | Role::Word) {
            context.bounding_box = tag.bounding_box().or(context.bounding_box);
            context.confidence = tag.confidence();
        }
        if role == Role::Word {
            context.word = Some(self.output.words.len());
            self.output.words.push(WordElement { start_tag: tag.start..end, end });
        } else if context.ends_line {
            context.word = None;
            self.pending = Separator::LineBreak;
        }
        if !self_closing && !VOID_ELEMENTS.contains(&&tag.name[..]) {
            context.name = self.name_indices.get(&tag.name).copied().unwrap_or_else(|| {
                self.name_indices.insert(tag.name.clone(), self.open_counts.len());
                self.open_counts.push(0);
                self.open_counts.len() - 1
            });
            self.open_counts[context.name] += 1;
            self.stack.push(context);
        }
    }

    /// Returns the index of `name`, if an element of that name is open.
    fn open_name(&self, name: &[u8]) -> Option<usize> {
        self.name_indices.get(name).copied().filter(|&index| self.open_counts[index] > 0)
    }

    /// Applies an end tag, which also closes the elements that were left open inside its own.
    fn close(&mut self, name: &[u8], tag: Range<usize>) {
        let Some(name) = self.open_name(name) else { return };
        while let Some(closed) = self.stack.pop() {
            self.open_counts[closed.name] -= 1;
            if closed.ends_line {
                self.pending = Separator::LineBreak;
            }
            if let Some(word) = closed.word {
                self.output.words[word].end = if closed.name == name { tag.end } else { tag.start };
            }
            if closed.name == name {
                break;
            }
        }
    }

    /// Appends the `text` of the text node at `node`. A run of ASCII white space counts as one space.
    fn push_text(&mut self, text: &str, node: Range<usize>, context: Context) {
        let Hocr { extract, markup, text_nodes, .. } = &mut self.output;
        let previous = markup.last_mut().filter(|_| self.pending != Separator::LineBreak);
        let follows_word = previous.as_ref().is_some_and(|previous| previous.word.is_some());
        let visible = text.trim_ascii();
        if visible.is_empty() {
            // White space between the character elements of one word is only indentation.
            if context.word.is_none() {
                text_nodes.extend((!follows_word).then_some(node));
                self.separate(Separator::Space);
            }
            return;
        }
        let mut continues = false;
        if let Some(previous) = previous {
            if visible == "\u{ad}" && follows_word && context.word.is_none() {
                previous.hyphen = Some(node);
                extract.text += if extract.text.ends_with('-') { "" } else { "-" };
                extract.segments[markup.len() - 1].range.end = extract.text.len();
                self.pending = Separator::Space;
                return;
            }
            continues = previous.word == context.word;
        }
        if !text.starts_with(visible) || (follows_word && !continues && context.word.is_some()) {
            self.pending = self.pending.max(Separator::Space);
        }
        match self.pending {
            Separator::Space if !extract.text.is_empty() => extract.text.push(' '),
            Separator::LineBreak if !extract.text.is_empty() => extract.text.push('\n'),
            _ => {}
        }
        if !continues {
            let level = if context.word.is_some() { Level::Word } else { Level::Line };
            let Context { bounding_box, confidence, word, .. } = context;
            let origin = Origin { level, source: node.clone(), bounding_box, confidence };
            extract.push("", extract.scans.len(), origin);
            markup.push(Markup { word, text_nodes: text_nodes.len()..0, hyphen: None });
        }
        for (index, word) in visible.split_ascii_whitespace().enumerate() {
            extract.text.extend([if index > 0 { " " } else { "" }, word]);
        }
        let last = markup.len() - 1;
        extract.segments[last].range.end = extract.text.len();
        extract.segments[last].source.end = node.end;
        text_nodes.push(node);
        markup[last].text_nodes.end = text_nodes.len();
        self.pending = if text.ends_with(visible) { Separator::None } else { Separator::Space };
    }

    fn handle(&mut self, event: CallbackEvent, span: Range<usize>) {
        match event {
            CallbackEvent::OpenStartTag { name } => self.tag.reset(name, span.start),
            CallbackEvent::AttributeName { name } => name.clone_into(&mut self.attribute),
            CallbackEvent::AttributeValue { value } => {
                let field = match &self.attribute[..] {
                    b"class" => &mut self.tag.class,
                    b"id" => &mut self.tag.id,
                    b"title" => &mut self.tag.title,
                    b"content" => &mut self.tag.content,
                    _ => return,
                };
                field.push_str(str::from_utf8(value).unwrap_or(""));
            }
            CallbackEvent::CloseStartTag { self_closing } => self.open(span.end, self_closing),
            CallbackEvent::EndTag { name } => self.close(name, span),
            CallbackEvent::String { value } => {
                if let Some(&context) = self.stack.last().filter(|top| top.in_hocr && !top.hidden) {
                    self.push_text(&String::from_utf8_lossy(value), span, context);
                }
            }
            CallbackEvent::Error(error) => self.ends_in_tag |= error == html5gum::Error::EofInTag,
            _ => {}
        }
    }
}

/// Returns `true` if `text` contains the name of one of the common hOCR classes.
pub(super) fn mentions_hocr_class(text: &str) -> bool {
    ["ocr_page", "ocr_line", "ocrx_word"].iter().any(|class| text.contains(class))
}

/// Reads the text inside the hOCR elements of `html`. Fails if there are none.
pub(crate) fn parse(html: &str) -> Result<Hocr, ParseError> {
    // The tokenizer counts a CR LF as one byte. With a space for the CR, its offsets are those of the source.
    let html = if html.contains('\r') { Cow::Owned(html.replace('\r', " ")) } else { html.into() };
    let mut reader = Reader::default();
    let emitter = CallbackEmitter::new(|event: CallbackEvent, span: Span<usize>| {
        let is_valid = html.get(span.start..span.end).is_some();
        reader.handle(event, if is_valid { span.start..span.end } else { 0..0 });
        None::<Infallible>
    });
    let Ok(()) = Tokenizer::new_with_emitter(&*html, emitter).finish();
    if !reader.found_hocr {
        let problem = "this HTML has no hOCR element, such as ocr_page or ocr_line, and other HTML is not supported";
        return Err(Diagnostic::new(Kind::UnsupportedFormat, problem).into());
    }
    // HTML may leave out the end tags of `p`, `body` and `html`, but XHTML may not.
    let is_open = |name: &str| reader.open_name(name.as_bytes()).is_some();
    let is_truncated = reader.ends_in_tag
        || is_open("span")
        || is_open("div")
        || (is_open("html") && html.starts_with("<?xml"));
    let mut hocr = reader.output;
    if is_truncated {
        let problem = "the file ends inside an element, so it may be truncated and lack some text";
        hocr.extract.warnings.push(Diagnostic::new(Kind::Malformed, problem));
    }
    for (segment, markup) in hocr.extract.segments.iter_mut().zip(&hocr.markup) {
        if let Some(word) = markup.word.map(|index| &mut hocr.words[index]) {
            word.end = word.end.max(segment.source.end);
            segment.source = word.start_tag.start..word.end;
        }
    }
    Ok(hocr)
}

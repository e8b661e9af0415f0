//! The layout of a document: where each word or line is in the text, in the file and on its page.

use std::ops::Range;

use super::bounding_box::BoundingBox;
use super::options::Level;
use crate::diagnostic::Diagnostic;

/// A word of an OCR file, or a line or region if the file does not divide it into words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Whether this is a word, a line or a region.
    pub level: Level,
    /// Its byte range in the document's text.
    pub range: Range<usize>,
    /// The byte range of its element or row in the file, once that is decompressed and in UTF-8.
    pub source: Range<usize>,
    /// The number of its page within the file, counted from 1.
    pub page: usize,
    /// Its box, or else that of its line.
    pub bounding_box: Option<BoundingBox>,
    /// The OCR engine's confidence in it, from 0 to 1.
    pub confidence: Option<f64>,
}

/// What an OCR file says about the image of one page.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scan {
    /// The name of the image file, as the document gives it. It may point anywhere.
    pub image: Option<String>,
    /// The width and height of the page, in the units of its boxes.
    pub size: Option<(f64, f64)>,
    /// True if y coordinates count up from the bottom of the page, as OCRopus writes them.
    pub origin_at_bottom: bool,
}

impl Scan {
    /// Creates a scan, without an empty name or a size that is not positive.
    pub(super) fn new(image: Option<&str>, width: Option<f64>, height: Option<f64>) -> Self {
        Self {
            image: image.map(str::trim).filter(|name| !name.is_empty()).map(String::from),
            size: width.zip(height).filter(|&(width, height)| width > 0.0 && height > 0.0),
            origin_at_bottom: false,
        }
    }
}

/// What a parser extracts from a file.
#[derive(Debug, Default)]
pub(crate) struct Extract {
    pub text: String,
    /// The segments in the order of the text. They do not overlap.
    pub segments: Vec<Segment>,
    pub scans: Vec<Scan>,
    pub warnings: Vec<Diagnostic>,
}

/// The properties of a segment that its element gives.
#[derive(Clone)]
pub(super) struct Origin {
    pub level: Level,
    pub source: Range<usize>,
    pub bounding_box: Option<BoundingBox>,
    pub confidence: Option<f64>,
}

impl Extract {
    pub(super) fn from_text(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// Records that `range` of the text is a segment. A confidence outside 0 to 1 means that there is none.
    pub(super) fn mark(&mut self, range: Range<usize>, page: usize, origin: Origin) {
        let Origin { level, source, bounding_box, confidence } = origin;
        let confidence = confidence.filter(|confidence| (0.0..=1.0).contains(confidence));
        let page = page.max(1);
        self.segments.push(Segment { level, range, source, page, bounding_box, confidence });
    }

    /// Appends `text` as a segment.
    pub(super) fn push(&mut self, text: &str, page: usize, origin: Origin) {
        let start = self.text.len();
        self.text += text;
        self.mark(start..self.text.len(), page, origin);
    }

    /// Replaces the text by `shorter`, which is the same with some characters deleted, and moves the
    /// segments to match.
    pub(super) fn shorten_text(&mut self, shorter: String) {
        let mut characters = self.text.char_indices().peekable();
        let mut kept = 0;
        let mut new_offset = |offset: usize| {
            while let Some((_, c)) = characters.next_if(|&(at, _)| at < offset) {
                if shorter[kept..].starts_with(c) {
                    kept += c.len_utf8();
                }
            }
            kept
        };
        for segment in &mut self.segments {
            segment.range = new_offset(segment.range.start)..new_offset(segment.range.end);
        }
        self.segments.retain(|segment| !segment.range.is_empty());
        self.text = shorter;
    }
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.trim_start().is_empty()
}

/// Returns `true` if two texts differ in nothing but white space.
pub(crate) fn same_but_for_spaces(a: &str, b: &str) -> bool {
    let is_visible = |c: &char| !c.is_whitespace();
    a == b || a.chars().filter(is_visible).eq(b.chars().filter(is_visible))
}

//! A document together with its source, so that its text can be changed.

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::encode::Source;
use super::{alto, hocr, page_xml};
use crate::diagnostic::{Diagnostic, Kind};
use crate::document::read::parse;
use crate::document::segment::is_blank;
use crate::document::{DocumentOptions, Format, Page};
use crate::encoding::declared_charset;
use crate::error::{Error, ParseError, quoted};
use crate::input::Input;

/// A document into which corrected text can be written back. [`Input::editable`] reads one.
///
/// ```
/// use noisy_io::{DocumentOptions, Input};
///
/// let hocr = "<p class='ocr_line' title='bbox 0 0 90 9'>tbe <b>end</b></p>";
/// let file = Input::from_bytes("a.hocr", hocr).editable(&DocumentOptions::new())?;
/// assert_eq!(file.page().text(), "tbe end");
/// assert_eq!(file.rewrite("the end")?, hocr.replace("tbe", "the").as_bytes());
/// # Ok::<(), noisy_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Editable {
    name: String,
    page: Page,
    options: DocumentOptions,
    source: Source,
}

/// Returns `true` for a character that XML forbids, or that HTML reads as another.
fn is_unwritable(c: char) -> bool {
    (c.is_control() && c != '\t' && c != '\n') || c == '\u{fffe}' || c == '\u{ffff}'
}

fn refuse(problem: impl Into<String>) -> Result<(), ParseError> {
    Err(Diagnostic::new(Kind::NotRewritable, problem).into())
}

/// Checks that `text` reads as `expected` does, but for blank lines and the number of spaces between words.
fn check_same_words(text: &str, expected: &str) -> Result<(), ParseError> {
    let mut lines = text.split('\n').filter(|line| !is_blank(line));
    let expected_lines = (1..).zip(expected.split('\n')).filter(|(_, line)| !is_blank(line));
    let problem = "the file's markup cannot hold the corrected text";
    for (number, expected) in expected_lines {
        if !lines.next().unwrap_or("").split_whitespace().eq(expected.split_whitespace()) {
            return refuse(format!("{problem} of line {number}, {}", quoted(expected)));
        }
    }
    lines.next().map_or(Ok(()), |line| refuse(format!("{problem} without {}", quoted(line))))
}

impl Editable {
    /// Returns the document as it was read.
    pub fn page(&self) -> &Page {
        &self.page
    }

    /// Returns the bytes of the file with its text changed to `text`, which must have the same lines.
    ///
    /// Everything that does not describe a changed word stays as it is, and so does the encoding. Words that are
    /// split or merged share their boxes in proportion to their lengths. ALTO and PAGE keep the earlier reading
    /// as an alternative. The bytes are not compressed, even if the file was.
    ///
    /// # Errors
    ///
    /// Fails if the format is not [rewritable](Format::is_rewritable), or if the document was read with
    /// `dehyphenate` or `like_dinglehopper`. Also fails if `text` has another number of lines or a new control
    /// character, or if the result would not read back as `text`, as when a line with no words gets some.
    pub fn rewrite(&self, text: &str) -> Result<Vec<u8>, Error> {
        self.try_rewrite(text).map_err(|error| error.in_file(&self.name))
    }

    fn check_request(&self, text: &str) -> Result<(), ParseError> {
        let old = self.page.text();
        if !self.page.format.is_rewritable() {
            let format = self.page.format.name();
            return refuse(format!(
                "only hOCR, ALTO and PAGE can be written back, and this is {format}"
            ));
        } else if self.options.dehyphenate || self.options.like_dinglehopper {
            return refuse(
                "text that was dehyphenated, or read as by dinglehopper, cannot be written back",
            );
        }
        let [expected, found] = [old, text].map(|text| text.split('\n').count());
        if expected != found {
            return refuse(format!(
                "the corrected text has {found} lines, and must have {expected}"
            ));
        }
        match text.chars().find(|&c| is_unwritable(c) && !old.contains(c)) {
            Some(c) => refuse(format!("the corrected text has {c:?}, which markup cannot hold")),
            None => Ok(()),
        }
    }

    fn try_rewrite(&self, text: &str) -> Result<Vec<u8>, ParseError> {
        self.check_request(text)?;
        let source = &self.source.text;
        let patches = match self.page.format {
            _ if text == self.page.text() => return Ok(self.source.apply(&[])),
            Format::Hocr => hocr::patches(source, text)?,
            Format::Alto => alto::patches(source, text)?,
            _ => page_xml::patches(source, &self.options, text)?,
        };
        let bytes = self.source.apply(&patches);
        let written = self.source.charset.decode_with_bom_removal(&bytes).0;
        check_same_words(parse(written, self.page.format, &self.options)?.text(), text)?;
        Ok(bytes)
    }
}

/// Reading documents that are to be changed.
impl Input {
    /// Reads the whole input as [`document`](Self::document) does, and keeps its source.
    ///
    /// # Errors
    ///
    /// Fails as [`document`](Self::document) does, or if some of the text has already been consumed.
    pub fn editable(mut self, options: &DocumentOptions) -> Result<Editable, Error> {
        let format = options.format.map_or_else(|| self.format(), Ok)?;
        let text = self.source_text()?;
        let Some(mut encoded) = self.encoded.take() else {
            let problem = "a part of this file has already been read, so it cannot be rewritten";
            return Err(self.error(Diagnostic::new(Kind::NotRewritable, problem)));
        };
        let page = self.parse_document(text.as_str().into(), format, options)?;
        // XML that declares nothing is UTF-8, but such HTML may be read as anything, and so stays ASCII.
        let default = if format == Format::Hocr { WINDOWS_1252 } else { UTF_8 };
        let charset = self.decoder.charset().or_else(|| declared_charset(text.as_bytes()));
        let charset = charset.unwrap_or(default);
        if encoded.is_empty() && charset != UTF_8 {
            encoded = text.clone().into_bytes();
        }
        let encoded = (charset != UTF_8).then_some(encoded);
        let source =
            Source { text, charset, has_byte_order_mark: self.has_byte_order_mark(), encoded };
        Ok(Editable { name: self.name, page, options: *options, source })
    }
}

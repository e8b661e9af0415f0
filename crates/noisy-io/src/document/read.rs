//! A document that has been read, and the public calls that read one.

use std::borrow::Cow;
use std::ops::Range;

use hier_align::Document;
use hier_align::edit_core::engine::hyphenation::dehyphenate;
use hier_align::edit_core::engine::lines::normalize_line_ends;

use super::detect::detect_format;
use super::options::{DocumentOptions, Format};
use super::segment::{Extract, Scan, Segment};
use super::utterances::{self, Utterance};
use super::{abbyy, alto, hocr, page_xml, subtitles, tesseract_tsv, tokens, xml};
use crate::diagnostic::{Diagnostic, to_notes};
use crate::error::{Error, ParseError};
use crate::input::Input;

#[derive(Clone, Debug, PartialEq)]
enum Content {
    /// Text that has not been split into sentences and tokens.
    Text(String),
    /// Text with the sentences, tokens and tags that its file gives.
    Tokens(Document),
    /// Utterances, and their text with one on each line.
    Utterances(Vec<Utterance>, String),
}

/// A document that has been read from a file of any [`Format`]. It may have several pages.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// The format that the file was read as.
    pub format: Format,
    /// Warnings for the user about choices that were made in reading the file.
    pub notes: Vec<String>,
    /// The same warnings, as data.
    #[doc(hidden)]
    pub warnings: Vec<Diagnostic>,
    content: Content,
    segments: Vec<Segment>,
    scans: Vec<Scan>,
}

impl Page {
    /// Returns the text, with line feeds between its lines. Its Unicode form is not normalised.
    pub fn text(&self) -> &str {
        match &self.content {
            Content::Text(text) | Content::Utterances(_, text) => text,
            Content::Tokens(document) => document.text(),
        }
    }

    /// Returns the text, without copying it if the format has no tokens.
    pub fn into_text(self) -> String {
        match self.content {
            Content::Text(text) | Content::Utterances(_, text) => text,
            Content::Tokens(document) => document.text().into(),
        }
    }

    /// Returns the utterances of a Kaldi, trn or ctm file in the file's order, or `None` for any other format.
    pub fn utterances(&self) -> Option<&[Utterance]> {
        match &self.content {
            Content::Utterances(utterances, _) => Some(utterances),
            _ => None,
        }
    }

    /// Returns the words of an OCR file in the order of the text, or its lines where it has no words. Other
    /// formats have none.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Returns the [`segments`](Self::segments) that overlap a byte `range` of the text.
    pub fn segments_in(&self, range: Range<usize>) -> &[Segment] {
        let first = self.segments.partition_point(|segment| segment.range.end <= range.start);
        let later = &self.segments[first..];
        &later[..later.partition_point(|segment| segment.range.start < range.end)]
    }

    /// Returns the scan of each page of an OCR file. That of page 1 is the first.
    pub fn scans(&self) -> &[Scan] {
        &self.scans
    }

    /// Returns the text with its sentences, tokens and tags. If the format has none, the text is split by
    /// [`Document::from_text`].
    pub fn into_document(self) -> Document {
        match self.content {
            Content::Text(text) | Content::Utterances(_, text) => Document::from_text(text),
            Content::Tokens(document) => document,
        }
    }
}

/// Joins words that are hyphenated at the end of a line, and removes blank lines.
fn dehyphenated(text: &str) -> String {
    let joined = dehyphenate(text);
    joined.lines().filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join("\n")
}

/// Parses the contents of a file as `format`. The result has no notes yet, and its warnings have no place.
pub(crate) fn parse(
    source: Cow<str>,
    format: Format,
    options: &DocumentOptions,
) -> Result<Page, ParseError> {
    let with_line_feeds = |source: Cow<str>| normalize_line_ends(source.into_owned());
    let without_layout = |content, warnings| Page {
        format,
        notes: Vec::new(),
        warnings,
        content,
        segments: Vec::new(),
        scans: Vec::new(),
    };
    let from_tokens = |document| without_layout(Content::Tokens(document), Vec::new());
    let mut extract = match format {
        Format::Sentences | Format::Tagged => {
            let is_tagged = format == Format::Tagged;
            return tokens::parse_sentences(&with_line_feeds(source), is_tagged).map(from_tokens);
        }
        Format::Conllu => {
            return tokens::parse_conllu(&with_line_feeds(source), options.xpos).map(from_tokens);
        }
        Format::Kaldi | Format::Trn | Format::Ctm => {
            let mut warnings = Vec::new();
            let utterances = utterances::parse(&with_line_feeds(source), format, &mut warnings)?;
            let lines = Vec::from_iter(utterances.iter().map(|utterance| &utterance.text[..]));
            let text = lines.join("\n");
            return Ok(without_layout(Content::Utterances(utterances, text), warnings));
        }
        Format::Srt | Format::Vtt => {
            Extract::from_text(subtitles::extract(&with_line_feeds(source), format)?)
        }
        Format::Text if options.like_dinglehopper => {
            let text = with_line_feeds(source);
            Extract::from_text(Vec::from_iter(text.lines().map(str::trim)).join("\n"))
        }
        Format::Text => Extract::from_text(with_line_feeds(source)),
        Format::Hocr => hocr::parse(&source)?.extract,
        Format::Alto => alto::extract(&xml::parse(&source, "alto")?, options),
        Format::Page => page_xml::extract(&xml::parse(&source, "PcGts")?, options)?,
        Format::Abbyy => abbyy::extract(&xml::parse(&source, "document")?),
        Format::TesseractTsv => tesseract_tsv::extract(&source)?,
    };
    if options.dehyphenate {
        extract.shorten_text(dehyphenated(&extract.text));
    }
    let Extract { text, segments, mut scans, warnings } = extract;
    if scans.is_empty() && !segments.is_empty() {
        scans.push(Scan::default());
    }
    Ok(Page { format, notes: Vec::new(), warnings, content: Content::Text(text), segments, scans })
}

/// Reading documents.
impl Input {
    /// Detects the format from the start of the text and the extension of the name. It consumes no text.
    ///
    /// # Errors
    ///
    /// Fails as [`piece`](Self::piece) does, if the file has a structured format that is not supported, such
    /// as JSON or TEI, or if it is named or declared as XML and is not.
    pub fn format(&mut self) -> Result<Format, Error> {
        let extension = self.extension();
        detect_format(self.peek()?, &extension).map_err(|error| error.in_file(&self.name))
    }

    /// Reads the whole input as a document.
    ///
    /// # Errors
    ///
    /// Fails as [`text`](Self::text) does, and as [`format`](Self::format) does if the format is not given.
    /// Also fails if the file is malformed for its format, or if a PAGE file has text but none at the
    /// requested level.
    pub fn document(mut self, options: &DocumentOptions) -> Result<Page, Error> {
        let format = options.format.map_or_else(|| self.format(), Ok)?;
        let source = self.source_text()?;
        self.parse_document(source.into(), format, options)
    }

    /// Parses `source`, which is the text of this input.
    pub(crate) fn parse_document(
        &mut self,
        source: Cow<str>,
        format: Format,
        options: &DocumentOptions,
    ) -> Result<Page, Error> {
        let mut page = parse(source, format, options).map_err(|error| error.in_file(&self.name))?;
        page.warnings = self.place_warnings(page.warnings);
        page.notes = to_notes(&page.warnings);
        if self.has_byte_order_mark() {
            let mark_len = '\u{feff}'.len_utf8();
            for Segment { source, .. } in &mut page.segments {
                *source = source.start + mark_len..source.end + mark_len;
            }
        }
        Ok(page)
    }
}

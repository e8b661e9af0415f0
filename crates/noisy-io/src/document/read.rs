//! Detection of a document's format, and the public calls that read a document.

use hier_align::Document;
use hier_align::edit_core::engine::hyphenation::dehyphenate;

use super::options::{DocumentOptions, Format};
use super::{alto, hocr, page_xml, tokens, xml};
use crate::error::{Error, ParseError, fail};
use crate::input::Input;

#[derive(Clone, Debug, PartialEq)]
enum Content {
    /// Text that has not been split into sentences and tokens.
    Text(String),
    /// Text with the sentences, tokens and tags that its file gives.
    Tokens(Document),
}

/// A document that has been read from a file of any [`Format`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// The format that the file was read as.
    pub format: Format,
    /// Warnings for the user about choices that were made in reading the file.
    pub notes: Vec<String>,
    content: Content,
}

impl Page {
    /// Returns the text, with line feeds between its lines. Its Unicode form is not normalised.
    pub fn text(&self) -> &str {
        match &self.content {
            Content::Text(text) => text,
            Content::Tokens(document) => document.text(),
        }
    }

    /// Returns the text with its sentences, tokens and tags. If the format has none, the text is split by
    /// [`Document::from_text`].
    pub fn into_document(self) -> Document {
        match self.content {
            Content::Text(text) => Document::from_text(text),
            Content::Tokens(document) => document,
        }
    }
}

/// Detects the format from the `start` of the text and the `extension` of the file's name.
fn detect_format(start: &str, extension: &str) -> Result<Format, ParseError> {
    let claims_xml =
        start.trim_start().starts_with("<?xml") || ["xml", "alto"].contains(&extension);
    let has_html_extension = ["html", "htm", "xhtml", "hocr"].contains(&extension);
    let unsupported = |description: &str| {
        let advice = "use ALTO, PAGE, hOCR, CoNLL-U or text, or pass --format text";
        fail(None, format!("this is {description}, which is not supported: {advice}"))
    };
    match xml::root_name(start).as_deref() {
        Some("alto") => Ok(Format::Alto),
        Some("PcGts") => Ok(Format::Page),
        Some(_) if start.contains("abbyy.com/FineReader") => unsupported("ABBYY FineReader XML"),
        Some(root) if root.eq_ignore_ascii_case("html") || hocr::mentions_hocr_class(start) => {
            Ok(Format::Hocr)
        }
        Some(root) if claims_xml => unsupported(&format!("XML with the root <{root}>")),
        None if claims_xml => fail(
            None,
            "this is not XML, though its name or its first line says so: pass --format text if it is text",
        ),
        _ if has_html_extension => Ok(Format::Hocr),
        _ if extension == "conllu" || tokens::looks_like_conllu(start) => Ok(Format::Conllu),
        _ => Ok(Format::Text),
    }
}

/// Joins words that are hyphenated at the end of a line, and removes blank lines.
fn dehyphenated(text: &str) -> String {
    let joined = dehyphenate(text);
    joined.lines().filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join("\n")
}

/// Parses the contents of a file as `format`, and appends any warnings to `notes`.
fn parse(
    source: String,
    format: Format,
    options: &DocumentOptions,
    notes: &mut Vec<String>,
) -> Result<Content, ParseError> {
    let text = match format {
        Format::Sentences | Format::Tagged => {
            return tokens::parse_sentences(&source, format == Format::Tagged).map(Content::Tokens);
        }
        Format::Conllu => return tokens::parse_conllu(&source, options.xpos).map(Content::Tokens),
        Format::Text if options.like_dinglehopper => {
            source.lines().map(str::trim).collect::<Vec<_>>().join("\n")
        }
        Format::Text => source,
        Format::Hocr => hocr::extract_text(&source)?,
        Format::Alto => alto::extract_text(&xml::parse(&source, "alto")?, options),
        Format::Page => page_xml::extract_text(&xml::parse(&source, "PcGts")?, options, notes)?,
    };
    Ok(Content::Text(if options.dehyphenate { dehyphenated(&text) } else { text }))
}

/// Reading documents.
impl Input {
    /// Detects the format from the start of the text and the extension of the name. It consumes no text.
    ///
    /// # Errors
    ///
    /// Fails as [`piece`](Self::piece) does, if the file is XML of an unsupported kind, or if it is named or
    /// declared as XML and is not.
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
        let format = match options.format {
            Some(format) => format,
            None => self.format()?,
        };
        let mut notes = Vec::new();
        let content = parse(self.text()?, format, options, &mut notes)
            .map_err(|error| error.in_file(&self.name))?;
        Ok(Page { format, notes: self.label_notes(notes), content })
    }
}

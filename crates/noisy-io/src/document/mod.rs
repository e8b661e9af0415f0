//! The text of a page, in any of the formats that are read.

mod alto;
mod hocr;
mod order;
mod page;
mod tokens;
mod xml;

use std::str::FromStr;

use hier_align::Document;
use hier_align::edit_core::engine::hyphenation::dehyphenate;

use crate::error::{Problem, refuse};
use crate::{Error, Input};

/// A format of documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text.
    Text,
    /// A sentence on each line, with spaces between its tokens. It is never detected.
    Sentences,
    /// The same, with each token as `word_TAG`. It is never detected.
    Tagged,
    /// CoNLL-U.
    Conllu,
    /// hOCR, as XHTML or loose HTML.
    Hocr,
    /// ALTO 2 to 4.
    Alto,
    /// PAGE, 2010 to 2019.
    Page,
}

/// The elements of a PAGE file whose text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// `TextRegion`.
    Region,
    /// `TextLine`.
    Line,
    /// `Word`.
    Word,
    /// `Glyph`.
    Glyph,
}

macro_rules! named {
    ($($kind:ident: $($name:literal $variant:ident),*;)*) => {$(
        impl $kind {
            /// Its name in lower case, from which it is parsed.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl FromStr for $kind {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(format!("{name:?} is not one of {}", [$($name),*].join(", "))),
                }
            }
        }
    )*};
}

named! {
    Format: "text" Text, "sentences" Sentences, "tagged" Tagged, "conllu" Conllu, "hocr" Hocr, "alto" Alto, "page" Page;
    Level: "region" Region, "line" Line, "word" Word, "glyph" Glyph;
}

/// How documents are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DocumentOptions {
    /// The format, unless it is to be detected.
    pub format: Option<Format>,
    /// The level of a PAGE file. By default each element has its own text, or else that of its parts.
    pub level: Option<Level>,
    /// Whether a word that is hyphenated at a line end is joined. By default it stays as printed.
    pub dehyphenate: bool,
    /// Whether the tags of CoNLL-U are the language's own, and not the universal ones.
    pub xpos: bool,
    /// Whether to read as dinglehopper does: with the lines of plain text trimmed, and without
    /// ALTO's `HYP` or the regions that a reading order leaves out.
    pub like_dinglehopper: bool,
}

impl DocumentOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Content {
    Text(String),
    Tokens(Document),
}

/// A document that has been read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// What it was read as.
    pub format: Format,
    /// What the user should know of how it was read.
    pub notes: Vec<String>,
    content: Content,
}

impl Page {
    /// The text, with a line feed between lines. It is not normalised.
    pub fn text(&self) -> &str {
        match &self.content {
            Content::Text(text) => text,
            Content::Tokens(document) => document.text(),
        }
    }

    /// With the file's own sentences, tokens and tags, or else those of [`Document::from_text`].
    pub fn into_document(self) -> Document {
        match self.content {
            Content::Text(text) => Document::from_text(text),
            Content::Tokens(document) => document,
        }
    }
}

fn detect(start: &str, extension: &str) -> Result<Format, Problem> {
    let (root, declared) = (xml::root(start), start.trim_start().starts_with("<?xml"));
    let markup = declared || ["xml", "html", "htm", "xhtml", "hocr", "alto"].contains(&extension);
    let known = |what: &str| {
        refuse(
            None,
            format!(
                "this is {what}, which is not read: use ALTO, PAGE, hOCR, CoNLL-U or text, or pass --format text"
            ),
        )
    };
    match root.as_deref() {
        Some("alto") => Ok(Format::Alto),
        Some("PcGts") => Ok(Format::Page),
        Some(_) if start.contains("abbyy.com/FineReader") => known("ABBYY FineReader XML"),
        Some(root) if root.eq_ignore_ascii_case("html") || hocr::has_class(start) => {
            Ok(Format::Hocr)
        }
        _ if markup && extension != "xml" && extension != "alto" && !declared => Ok(Format::Hocr),
        Some(root) if markup => known(&format!("XML with the root <{root}>")),
        None if markup => refuse(
            None,
            "this is not XML, though it is named or starts so: pass --format text if it is text",
        ),
        _ if extension == "conllu" || tokens::is_conllu(start) => Ok(Format::Conllu),
        _ => Ok(Format::Text),
    }
}

/// Joins words that are hyphenated at the end of a line, and removes blank lines.
fn dehyphenated(text: &str) -> String {
    let joined = dehyphenate(text);
    joined.lines().filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join("\n")
}

fn parse(
    text: String,
    format: Format,
    options: &DocumentOptions,
    notes: &mut Vec<String>,
) -> Result<Content, Problem> {
    let text = match format {
        Format::Sentences | Format::Tagged => {
            return tokens::lines(&text, format == Format::Tagged).map(Content::Tokens);
        }
        Format::Conllu => return tokens::conllu(&text, options.xpos).map(Content::Tokens),
        Format::Text if options.like_dinglehopper => {
            text.lines().map(str::trim).collect::<Vec<_>>().join("\n")
        }
        Format::Text => text,
        Format::Hocr => hocr::text(&text)?,
        Format::Alto => alto::text(&xml::parse(&text, "alto")?, options),
        Format::Page => page::text(&xml::parse(&text, "PcGts")?, options, notes)?,
    };
    Ok(Content::Text(if options.dehyphenate { dehyphenated(&text) } else { text }))
}

impl Input {
    /// The format, by the start of the text and the name's extension. The text is left to be read.
    pub fn format(&mut self) -> Result<Format, Error> {
        let extension = self.extension();
        detect(self.start()?, &extension).map_err(|problem| problem.in_file(&self.name))
    }

    /// Reads a document.
    pub fn document(mut self, options: &DocumentOptions) -> Result<Page, Error> {
        let (format, mut notes) = (options.format.map_or_else(|| self.format(), Ok)?, Vec::new());
        let content = parse(self.text()?, format, options, &mut notes)
            .map_err(|problem| problem.in_file(&self.name))?;
        Ok(Page {
            format,
            notes: notes.into_iter().map(|note| format!("{}: {note}", self.name)).collect(),
            content,
        })
    }
}

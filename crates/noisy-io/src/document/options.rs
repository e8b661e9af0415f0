//! The formats of documents, and the options for reading them.

use std::str::FromStr;

/// The file format of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text.
    Text,
    /// One sentence on each line, with spaces between its tokens. It is never detected automatically.
    Sentences,
    /// One sentence on each line, with each token written as `word_TAG`. It is never detected automatically.
    Tagged,
    /// CoNLL-U.
    Conllu,
    /// hOCR, as XHTML or loose HTML.
    Hocr,
    /// ALTO 2 to 4.
    Alto,
    /// PAGE, 2010 to 2019.
    Page,
    /// ABBYY FineReader XML.
    Abbyy,
    /// The TSV output of Tesseract.
    TesseractTsv,
    /// Kaldi's `text`: an id and then the words of one utterance on each line. It is never detected automatically.
    Kaldi,
    /// NIST's trn: the words of one utterance and then its id in brackets on each line.
    Trn,
    /// NIST's ctm: one word with its recording and its time on each line.
    Ctm,
    /// SubRip subtitles.
    Srt,
    /// WebVTT subtitles.
    Vtt,
}

impl Format {
    /// Returns `true` if corrected text can be [written back](crate::Editable::rewrite) into a file of this
    /// format, which holds for hOCR, ALTO and PAGE.
    pub fn is_rewritable(self) -> bool {
        matches!(self, Self::Hocr | Self::Alto | Self::Page)
    }

    /// Returns `true` for the formats of speech transcripts and subtitles.
    pub fn is_transcript(self) -> bool {
        matches!(self, Self::Kaldi | Self::Trn | Self::Ctm | Self::Srt | Self::Vtt)
    }
}

/// A level of a page's layout. A PAGE file can store its text at several of them.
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

/// Implements `name` and `FromStr` for enums, from a list of their variants' names.
macro_rules! impl_names {
    ($($kind:ident: $($name:literal $variant:ident),*;)*) => {$(
        impl $kind {
            /// Returns the lower-case name, which [`FromStr`] accepts.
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

impl_names! {
    Format: "text" Text, "sentences" Sentences, "tagged" Tagged, "conllu" Conllu, "hocr" Hocr, "alto" Alto, "page" Page,
        "abbyy" Abbyy, "tesseract-tsv" TesseractTsv, "kaldi" Kaldi, "trn" Trn, "ctm" Ctm, "srt" Srt, "vtt" Vtt;
    Level: "region" Region, "line" Line, "word" Word, "glyph" Glyph;
}

/// The options for reading a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DocumentOptions {
    /// The format, or `None` to detect it.
    pub format: Option<Format>,
    /// The level at which a PAGE file is read. By default an element's own text is used if it has any,
    /// and otherwise the text of its children.
    pub level: Option<Level>,
    /// If true, words that are hyphenated at the end of a line are joined, and blank lines are removed.
    /// Formats that have their own tokens or utterances are not affected.
    pub dehyphenate: bool,
    /// If true, the tags of CoNLL-U come from the language-specific XPOS column instead of UPOS.
    pub xpos: bool,
    /// If true, text is extracted as the OCR evaluation tool dinglehopper does it. Lines of plain text are
    /// trimmed, ALTO's `SP`, `HYP` and reading order are ignored, and PAGE regions that are missing from
    /// the reading order are left out.
    pub like_dinglehopper: bool,
}

impl DocumentOptions {
    /// Returns the default options.
    pub fn new() -> Self {
        Self::default()
    }
}

//! A truth and an observed text that are scored as one unit.

use hier_align::Document;
use noisy_io::{Format, Page};
use serde::{Deserialize, Serialize};

/// What the units of an evaluation are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum PageKind {
    /// Whole files.
    #[default]
    Pages,
    /// Utterances, lines or rows of a table.
    Utterances,
}

impl PageKind {
    /// Returns the plural noun for the units, in lower case.
    pub fn plural(self) -> &'static str {
        match self {
            Self::Pages => "pages",
            Self::Utterances => "utterances",
        }
    }
}

/// One side of a pair.
#[derive(Clone, Debug)]
pub enum Contents {
    /// Text that has not been split into sentences and tokens.
    Text(String),
    /// Text with its own sentences, tokens and tags.
    Tokens(Document),
}

impl Contents {
    /// Returns the text.
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Tokens(document) => document.text(),
        }
    }

    /// Returns the sentences and tokens, and splits the text if it has none.
    pub fn to_document(&self) -> Document {
        match self {
            Self::Text(text) => Document::from_text(&text[..]),
            Self::Tokens(document) => document.clone(),
        }
    }
}

impl From<Page> for Contents {
    fn from(page: Page) -> Self {
        match page.format {
            Format::Conllu | Format::Sentences | Format::Tagged => {
                Self::Tokens(page.into_document())
            }
            _ => Self::Text(page.into_text()),
        }
    }
}

/// A page, an utterance, a line or a row of a table.
#[derive(Clone, Debug)]
pub struct TextPair {
    /// The name or id under which it is reported.
    pub name: String,
    /// The id of an utterance whose name also has that of its file.
    pub id: Option<String>,
    /// Whether it is a whole file or an utterance.
    pub kind: PageKind,
    /// The truth.
    pub truth: Contents,
    /// The observed text.
    pub observed: Contents,
    /// If true, both texts have the same number of lines, and each line is aligned alone.
    pub by_line: bool,
    /// The group that its table gives it, such as its speaker.
    pub group: Option<String>,
}

impl TextPair {
    /// Creates the pair of a page.
    pub fn new(name: String, truth: Contents, observed: Contents) -> Self {
        Self { name, id: None, kind: PageKind::Pages, truth, observed, by_line: false, group: None }
    }

    /// Creates the pair of an utterance, a line or a row.
    pub fn utterance(name: String, truth: impl Into<String>, observed: impl Into<String>) -> Self {
        let pair = Self::new(name, Contents::Text(truth.into()), Contents::Text(observed.into()));
        Self { kind: PageKind::Utterances, ..pair }
    }

    /// Returns the `(truth, observed)` texts whose errors are counted separately, and summed.
    pub fn parts(&self) -> Vec<(&str, &str)> {
        let (truth, observed) = (self.truth.text(), self.observed.text());
        match self.by_line {
            true => truth.split('\n').zip(observed.split('\n')).collect(),
            false => vec![(truth, observed)],
        }
    }

    /// Returns the [`parts`](Self::parts), with the long ones cut into [pieces](hier_align::pieces()).
    pub fn pieces(&self) -> Vec<(&str, &str)> {
        let parts = self.parts().into_iter();
        parts.flat_map(|(truth, observed)| hier_align::pieces(truth, observed)).collect()
    }
}

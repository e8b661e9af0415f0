//! The pages that the pipeline experiment compares, as raw text and as tokenised documents.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result};
use hier_align::{Document, Token};
use noisy_data::{files, ocr};

use crate::data::{self, scan, tagger};

/// The paths under `--data` that the real scans need.
pub const FILES: [&str; 5] = [
    "old-books/pages/truth",
    "old-books/pages/tesseract",
    "old-books/tesseract-train.tsv",
    "old-books/tesseract-test-words.tsv",
    "spelling/words.txt",
];

/// The degradations of the rendered pages, in the order of [`scan::SCANS`].
const DEGRADATIONS: [&str; 4] = ["Clean", "Light", "Dark", "Fax"];

pub struct Dataset {
    pub name: &'static str,
    pub credit: &'static str,
    /// The truth and the OCR output of each page.
    pub pages: Vec<[String; 2]>,
    /// The same pairs, split into sentences and tokens.
    pub documents: Vec<[Document; 2]>,
}

/// Parses the tagger's output, which has one sentence of `word/TAG` tokens on each line.
fn parse_tagged(tagged: &str) -> Result<Document> {
    let token = |word: &str| match word.rsplit_once('/') {
        Some((text, tag)) if !text.is_empty() => Token::new(text).tagged(tag),
        _ => Token::new(word),
    };
    Ok(Document::from_tokens(tagged.lines().map(|line| line.split_whitespace().map(token)))?)
}

/// One side of a data set: its pages, and the tagger's output for each.
struct TaggedPages {
    texts: Vec<String>,
    tagged: Vec<String>,
}

impl TaggedPages {
    fn from_files(text: &str, tagged: &str) -> Self {
        let split = |file: &str| file.split(ocr::PAGE_BREAK).map(String::from).collect();
        Self { texts: split(text), tagged: split(tagged) }
    }

    fn run_tagger(texts: Vec<String>) -> Result<Self> {
        Ok(Self { tagged: tagger::tag(&texts)?, texts })
    }
}

fn pair_pages(
    name: &'static str,
    credit: &'static str,
    truth: &TaggedPages,
    observed: TaggedPages,
) -> Result<Dataset> {
    let tagged = truth.tagged.iter().zip(&observed.tagged);
    let documents = tagged.map(|(x, y)| Ok([parse_tagged(x)?, parse_tagged(y)?]));
    let documents = documents.collect::<Result<_>>()?;
    let pages = truth.texts.iter().cloned().zip(observed.texts).map(<[String; 2]>::from).collect();
    Ok(Dataset { name, credit, pages, documents })
}

/// Returns the repository's stored outputs of gocr and the tagger.
pub fn embedded() -> Result<Vec<Dataset>> {
    let truth = TaggedPages::from_files(ocr::TRUTH, ocr::TAGGED[0]);
    let dataset = |index: usize| {
        let observed = TaggedPages::from_files(ocr::READINGS[index].1, ocr::TAGGED[index + 1]);
        pair_pages(DEGRADATIONS[index], ocr::SOURCE, &truth, observed)
    };
    (0..DEGRADATIONS.len()).map(dataset).collect()
}

/// Renders the first ten pages of Moby-Dick, the paper's text, and runs gocr and the tagger on them.
pub fn moby_dick() -> Result<Vec<Dataset>> {
    let book = data::moby_dick()?;
    let start = book.find("Call me Ishmael").context("Moby-Dick's first sentence was not found")?;
    let plain = book[start..].replace(['“', '”'], "\"").replace(['‘', '’'], "'").replace('—', "--");
    let truth = TaggedPages::run_tagger(scan::paginate(&plain).into_iter().take(10).collect())?;
    let dataset = |(name, scan): (_, &scan::Scan)| {
        let observed = TaggedPages::run_tagger(scan.recognize(&truth.texts)?)?;
        pair_pages(name, data::MOBY_DICK_SOURCE, &truth, observed)
    };
    DEGRADATIONS.into_iter().zip(&scan::SCANS).map(dataset).collect()
}

/// Reads the truth and Tesseract's output for each page of some of the old books. The first letter
/// of a file's name identifies its book.
pub fn read_book_pages(folder: &Path, books: RangeInclusive<char>) -> Result<Vec<[String; 2]>> {
    let [truth, observed] = [FILES[0], FILES[1]].map(|side| folder.join(side));
    let entries =
        std::fs::read_dir(&truth).with_context(|| format!("cannot read {}", truth.display()))?;
    let mut names = entries.map(|entry| Ok(entry?.file_name())).collect::<Result<Vec<_>>>()?;
    names.retain(|name| name.to_string_lossy().starts_with(|book| books.contains(&book)));
    names.sort();
    names
        .iter()
        .map(|name| Ok([files::read(&truth.join(name))?, files::read(&observed.join(name))?]))
        .collect()
}

/// Reads all the pages of the old books, and tokenises them without tags.
pub fn real_scans(folder: &Path) -> Result<Dataset> {
    let pages = read_book_pages(folder, '\0'..=char::MAX)?;
    let documents = pages.iter().map(|page| page.each_ref().map(Document::from_text)).collect();
    Ok(Dataset {
        name: "Real scans",
        credit: "Pedro Barcha's old-books-dataset, read by Tesseract",
        pages,
        documents,
    })
}

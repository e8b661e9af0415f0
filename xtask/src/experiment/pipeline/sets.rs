//! Pages, as text and as a pipeline's output.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result};
use hier_align::{Document, Token};
use noisy_data::{files, ocr};

use crate::data::{self, scan, tagger};

/// Under `--data`.
pub const FILES: [&str; 5] = [
    "old-books/pages/truth",
    "old-books/pages/tesseract",
    "old-books/tesseract-train.tsv",
    "old-books/tesseract-test-words.tsv",
    "spelling/words.txt",
];

const NAMES: [&str; 4] = ["Clean", "Light", "Dark", "Fax"];

pub struct Set {
    pub name: &'static str,
    pub credit: &'static str,
    pub pages: Vec<[String; 2]>,
    pub documents: Vec<[Document; 2]>,
}

fn document(tagged: &str) -> Result<Document> {
    let token = |word: &str| match word.rsplit_once('/') {
        Some((text, tag)) if !text.is_empty() => Token::new(text).tagged(tag),
        _ => Token::new(word),
    };
    Ok(Document::from_tokens(tagged.lines().map(|line| line.split_whitespace().map(token)))?)
}

/// Each side has its pages, and then those as they were tagged.
fn set(
    name: &'static str,
    credit: &'static str,
    truth: &[Vec<String>; 2],
    observed: [Vec<String>; 2],
) -> Result<Set> {
    let [pages, tagged] = observed;
    let documents = truth[1].iter().zip(&tagged).map(|(a, b)| Ok([document(a)?, document(b)?]));
    let pages = truth[0].iter().cloned().zip(pages).map(<[String; 2]>::from).collect();
    Ok(Set { name, credit, pages, documents: documents.collect::<Result<_>>()? })
}

pub fn embedded() -> Result<Vec<Set>> {
    let side = |texts: [&str; 2]| {
        texts.map(|text| text.split(ocr::PAGE_BREAK).map(String::from).collect())
    };
    let truth = side([ocr::TRUTH, ocr::TAGGED[0]]);
    (0..NAMES.len())
        .map(|at| {
            set(NAMES[at], ocr::SOURCE, &truth, side([ocr::READINGS[at].1, ocr::TAGGED[at + 1]]))
        })
        .collect()
}

/// The paper's ten pages, through the tools themselves.
pub fn moby_dick() -> Result<Vec<Set>> {
    let book = data::moby_dick()?;
    let book = &book[book.find("Call me Ishmael").context("the book lacks its first line")?..];
    let plain = book.replace(['“', '”'], "\"").replace(['‘', '’'], "'").replace('—', "--");
    let side = |pages: Vec<String>| anyhow::Ok([pages.clone(), tagger::tag(&pages)?]);
    let truth = side(scan::pages(&plain).into_iter().take(10).collect())?;
    let read = |(name, scan): (_, &scan::Scan)| {
        set(name, data::MOBY_DICK_SOURCE, &truth, side(scan.read(&truth[0])?)?)
    };
    NAMES.into_iter().zip(&scan::SCANS).map(read).collect()
}

/// The truth and Tesseract's reading of each page of these books.
pub fn scans(folder: &Path, books: RangeInclusive<char>) -> Result<Vec<[String; 2]>> {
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

pub fn real(folder: &Path) -> Result<Set> {
    let pages = scans(folder, '\0'..=char::MAX)?;
    let documents = pages.iter().map(|page| page.each_ref().map(Document::from_text)).collect();
    Ok(Set {
        name: "Real scans",
        credit: "Pedro Barcha's old-books-dataset, read by Tesseract",
        pages,
        documents,
    })
}

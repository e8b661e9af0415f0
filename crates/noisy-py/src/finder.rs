//! Approximate search for many words in a text.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use edit_core::engine::blocks;
use noisy_io::BoundingBox;
use noisy_kit::{FinderOptions, Hit, HitStream};
use pyo3::prelude::*;
use tree_match::{Bag, Occurrence};

use crate::convert::OffsetConverter;
use crate::diagnostics::{Keywords, Note, to_exception, value_error};
use crate::metric::Metric;
use crate::page::Page;
use crate::worker::{self, BLOCK_BYTES, CancellationToken};

/// A list of words that is prepared for search.
#[pyclass(frozen)]
pub struct Finder(Arc<tree_match::Finder>);

/// A match as `(word index, line, start, end, cost, context, page, boxes)`, with Python string indices.
type MatchTuple = (usize, usize, usize, usize, f64, String, Option<usize>, Vec<[f64; 4]>);

/// Searches `text` block by block, and passes the matches to `consume` as they are found. If there is a
/// `page`, the text must be its own.
fn search<'a>(
    finder: &'a tree_match::Finder,
    text: &str,
    page: Option<&noisy_io::Page>,
    cancellation: &CancellationToken,
    mut consume: impl FnMut(Vec<Hit<'a>>),
) -> PyResult<()> {
    let mut stream = HitStream::new(finder, page);
    for block in blocks(text, BLOCK_BYTES) {
        cancellation.check()?;
        consume(stream.push(block));
    }
    consume(stream.finish());
    Ok(())
}

#[pymethods]
impl Finder {
    #[new]
    #[pyo3(signature = (
        words, metric, *, max_cost, cost_per_character, whole_words, ignore_case, join_lines, overlapping
    ))]
    #[expect(clippy::too_many_arguments)]
    fn new(
        py: Python,
        words: Vec<String>,
        metric: &Metric,
        max_cost: Option<f64>,
        cost_per_character: f64,
        whole_words: bool,
        ignore_case: bool,
        join_lines: bool,
        overlapping: bool,
    ) -> PyResult<Self> {
        let options = FinderOptions {
            max_cost,
            cost_per_character,
            whole_words,
            ignore_case,
            join_lines,
            overlapping,
        };
        let metric = metric.0.clone();
        worker::run(py, None, move |_| {
            Ok(Self(options.build(metric.options(), &words).map_err(to_exception)?.into()))
        })
    }

    /// Returns the matches in `text`, which must be the text of `page` if that is given.
    fn find(
        &self,
        py: Python,
        text: String,
        page: Option<&Page>,
        threads: Option<usize>,
    ) -> PyResult<Vec<MatchTuple>> {
        let finder = self.0.clone();
        let file = page.map(|page| page.0.clone());
        worker::run(py, threads, move |cancellation| {
            let mut matches = Vec::new();
            let mut offsets = OffsetConverter::new(&text);
            search(&finder, &text, file.as_ref().map(|file| file.page()), cancellation, |hits| {
                for Hit { occurrence, context, page, boxes, .. } in hits {
                    let Occurrence { index, line, range, cost, .. } = occurrence;
                    let [start, end] =
                        [range.start, range.end].map(|byte| offsets.char_index(byte));
                    let boxes = boxes.into_iter().map(BoundingBox::edges).collect();
                    matches.push((index, line, start, end, cost, context, page, boxes));
                }
            })?;
            Ok(matches)
        })
    }

    /// Returns `(word index, count, score)` for each word that occurs in `text`.
    fn bag(
        &self,
        py: Python,
        text: String,
        threads: Option<usize>,
    ) -> PyResult<Vec<(usize, usize, f64)>> {
        let finder = self.0.clone();
        worker::run(py, threads, move |cancellation| {
            let mut bag = Bag::default();
            search(&finder, &text, None, cancellation, |hits| {
                bag.extend(hits.into_iter().map(|hit| hit.occurrence))
            })?;
            Ok(bag.terms().iter().map(|term| (term.index, term.count, term.score)).collect())
        })
    }
}

/// The HTML page of one finder's hits, to which files are added one at a time.
#[pyclass(frozen)]
pub struct HitsPage {
    finder: Arc<tree_match::Finder>,
    page: Arc<Mutex<noisy_report::HitsPage>>,
}

#[pymethods]
impl HitsPage {
    #[new]
    fn new(finder: &Finder, inputs: Vec<PathBuf>, images: Option<PathBuf>) -> PyResult<Self> {
        let page = noisy_report::HitsPage::new(finder.0.words(), &inputs, images.as_deref())
            .map_err(to_exception)?;
        Ok(Self { finder: finder.0.clone(), page: Mutex::new(page).into() })
    }

    /// Searches `file`, which was read from `path`, and adds its hits.
    fn add(&self, py: Python, path: PathBuf, file: &Page, threads: Option<usize>) -> PyResult<()> {
        let (finder, page, file) = (self.finder.clone(), self.page.clone(), file.0.clone());
        worker::run(py, threads, move |cancellation| {
            let mut page = page.lock().map_err(value_error)?;
            let file = file.page();
            search(&finder, file.text(), Some(file), cancellation, |hits| {
                page.add(&path, file.scans(), &hits)
            })
        })
    }

    /// Returns the page, and the warnings about images that it lacks.
    fn html(&self, py: Python, threads: Option<usize>) -> PyResult<(String, Vec<Note>)> {
        let page = self.page.clone();
        worker::run(py, threads, move |_| {
            let page = page.lock().map_err(value_error)?;
            let (html, warnings) =
                page.html(&Keywords::Standard, "Finder.find").map_err(to_exception)?;
            Ok((html, warnings.into_iter().map(Note).collect()))
        })
    }
}

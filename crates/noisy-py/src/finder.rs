//! Approximate search for many words in a text.

use std::sync::Arc;

use noisy_kit::FinderOptions;
use pyo3::prelude::*;
use tree_match::{Bag, Occurrence};

use crate::convert::OffsetConverter;
use crate::errors::to_exception;
use crate::metric::Metric;
use crate::worker::{self, CancellationToken};

/// The amount of text that is searched between two checks for cancellation.
const CHUNK_BYTES: usize = 1 << 18;

/// A list of words that is prepared for search.
#[pyclass(frozen)]
pub struct Finder(Arc<tree_match::Finder>);

/// A match as `(word index, line, start, end, cost)`, with Python string indices.
type MatchTuple = (usize, usize, usize, usize, f64);

/// Searches `text` chunk by chunk, and passes the matches to `consume` as they are found.
fn search<'a>(
    finder: &'a tree_match::Finder,
    mut text: &str,
    cancellation: &CancellationToken,
    mut consume: impl FnMut(Vec<Occurrence<'a>>),
) -> PyResult<()> {
    let mut stream = finder.stream();
    while !text.is_empty() {
        cancellation.check()?;
        let end = (CHUNK_BYTES..text.len())
            .find(|&index| text.is_char_boundary(index))
            .unwrap_or(text.len());
        consume(stream.push(&text[..end]));
        text = &text[end..];
    }
    consume(stream.finish());
    Ok(())
}

#[pymethods]
impl Finder {
    #[new]
    fn new(
        py: Python,
        words: Vec<String>,
        metric: &Metric,
        max_cost: Option<f64>,
        cost_per_character: f64,
        flags: [bool; 4],
    ) -> PyResult<Self> {
        let [whole_words, ignore_case, join_lines, overlapping] = flags;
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

    /// Returns `(word index, line, start, end, cost)` for each match in `text`.
    fn find(&self, py: Python, text: String, threads: Option<usize>) -> PyResult<Vec<MatchTuple>> {
        let finder = self.0.clone();
        worker::run(py, threads, move |cancellation| {
            let mut matches = Vec::new();
            let mut offsets = OffsetConverter::new(&text);
            search(&finder, &text, cancellation, |occurrences| {
                for Occurrence { index, line, range, cost, .. } in occurrences {
                    let start = offsets.char_index(range.start);
                    let end = offsets.char_index(range.end);
                    matches.push((index, line, start, end, cost));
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
            search(&finder, &text, cancellation, |occurrences| bag.extend(occurrences))?;
            Ok(bag.terms().iter().map(|term| (term.index, term.count, term.score)).collect())
        })
    }
}

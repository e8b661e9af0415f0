//! Correcting and rating text with a corrector.

use edit_core::engine::blocks;
use noisy_correct::{Part, Quality};
use noisy_kit::{Buffering, rate_lines};
use noisy_report::ChangesPage;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::convert::OffsetConverter;
use crate::diagnostics::to_exception;
use crate::model::Model;
use crate::worker::{self, BLOCK_BYTES, CancellationToken};

/// The line, start, end, corrected text, confidence and alternatives of a change.
type ChangeRow = (usize, usize, usize, String, f64, Vec<(String, f64)>);

/// The number of characters, the estimated number of errors and their ratio.
type QualityRow = (usize, f64, Option<f64>);

fn quality_row(quality: Quality) -> QualityRow {
    (quality.characters, quality.errors, quality.cer())
}

/// A corrector with its options.
#[pyclass(frozen)]
pub struct Corrector(noisy_correct::Corrector);

/// Corrects `texts` in one stream, and passes each part to `consume`.
fn for_each_part(
    corrector: &noisy_correct::Corrector,
    texts: &[String],
    cancellation: &CancellationToken,
    mut consume: impl FnMut(Part),
) -> PyResult<()> {
    let mut stream = corrector.stream();
    for text in texts {
        for block in blocks(text, BLOCK_BYTES) {
            cancellation.check()?;
            for part in stream.push(block) {
                consume(part);
            }
        }
        stream.end_text();
    }
    for part in stream.finish() {
        consume(part);
    }
    Ok(())
}

#[pymethods]
impl Corrector {
    #[new]
    #[pyo3(signature = (model, *, min_confidence, keep))]
    fn new(model: &Model, min_confidence: Option<f64>, keep: Vec<String>) -> PyResult<Self> {
        model.0.corrector(min_confidence, &keep).map(Self).map_err(to_exception)
    }

    fn min_confidence(&self) -> f64 {
        self.0.min_confidence()
    }

    fn correct(
        &self,
        py: Python,
        texts: Vec<String>,
        threads: Option<usize>,
    ) -> PyResult<Vec<String>> {
        let corrector = self.0.clone();
        worker::run(py, threads, move |cancellation| {
            let mut corrected = vec![String::new(); texts.len()];
            for_each_part(&corrector, &texts, cancellation, |part| {
                corrected[part.text_index] += &part.corrected
            })?;
            Ok(corrected)
        })
    }

    /// Returns the page of the changes to `texts`, which have these `names`.
    fn html(
        &self,
        py: Python,
        names: Vec<String>,
        texts: Vec<String>,
        threads: Option<usize>,
    ) -> PyResult<String> {
        let corrector = self.0.clone();
        worker::run(py, threads, move |cancellation| {
            let mut page = ChangesPage::default();
            for_each_part(&corrector, &texts, cancellation, |part| {
                page.add(&names[part.text_index], &part)
            })?;
            page.html(corrector.min_confidence(), "Corrector.changes").map_err(to_exception)
        })
    }

    /// Returns the quality of each text.
    fn qualities(
        &self,
        py: Python,
        texts: Vec<String>,
        threads: Option<usize>,
    ) -> PyResult<Vec<QualityRow>> {
        let corrector = self.0.clone();
        worker::run(py, threads, move |cancellation| {
            let rate = |text: &String| {
                cancellation.check()?;
                let quality = rate_lines(&corrector, [Ok(text)], Buffering::Whole, |_, _| {});
                quality.map(quality_row).map_err(to_exception)
            };
            texts.par_iter().map(rate).collect()
        })
    }

    /// Returns the quality of each line of `text`.
    fn line_qualities(
        &self,
        py: Python,
        text: String,
        threads: Option<usize>,
    ) -> PyResult<Vec<QualityRow>> {
        let corrector = self.0.clone();
        worker::run(py, threads, move |_| {
            let mut rows = Vec::new();
            let add_row = |_: &str, quality| rows.push(quality_row(quality));
            rate_lines(&corrector, [Ok(text)], Buffering::Whole, add_row).map_err(to_exception)?;
            Ok(rows)
        })
    }

    /// Returns the changes to each text. Their offsets are Python string indices.
    fn changes(
        &self,
        py: Python,
        texts: Vec<String>,
        threads: Option<usize>,
    ) -> PyResult<Vec<Vec<ChangeRow>>> {
        let corrector = self.0.clone();
        worker::run(py, threads, move |cancellation| {
            let mut rows = vec![Vec::new(); texts.len()];
            let mut converters =
                Vec::from_iter(texts.iter().map(|text| OffsetConverter::new(text)));
            for_each_part(&corrector, &texts, cancellation, |part| {
                for change in part.changes {
                    let [start, end] = [change.range.start, change.range.end]
                        .map(|byte| converters[part.text_index].char_index(byte));
                    let alternatives =
                        change.alternatives.into_iter().map(|other| (other.text, other.confidence));
                    rows[part.text_index].push((
                        change.line,
                        start,
                        end,
                        change.corrected,
                        change.confidence,
                        alternatives.collect(),
                    ));
                }
            })?;
            Ok(rows)
        })
    }
}

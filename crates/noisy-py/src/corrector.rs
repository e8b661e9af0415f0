//! Training a corrector, and correcting text with one.

use std::ops::ControlFlow;
use std::sync::Mutex;

use edit_core::engine::blocks;
use noisy_correct::{Part, Quality, Trainer};
use noisy_kit::report::ChangesPage;
use noisy_kit::{AnyModel, corrector_warnings};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::convert::{OffsetConverter, to_json};
use crate::errors::{to_exception, value_error};
use crate::model::Model;
use crate::worker::{self, BLOCK_BYTES, CancellationToken};

/// The line, start, end, corrected text, confidence and alternatives of a change.
type ChangeRow = (usize, usize, usize, String, f64, Vec<(String, f64)>);

/// A seeded sample of noisy text.
#[pyclass]
pub struct NoisySample(noisy_correct::NoisySample);

#[pymethods]
impl NoisySample {
    #[new]
    fn new(seed: u64) -> Self {
        Self(noisy_correct::NoisySample::new(seed))
    }

    fn add_text(&mut self, text: &str) {
        self.0.push_text(text);
    }

    /// Returns the texts that give this same sample.
    fn chunks(&self) -> Vec<&str> {
        self.0.chunks()
    }

    /// Returns the number of characters that were added.
    fn characters(&self) -> usize {
        self.0.characters().0
    }
}

/// Collects clean text, and then trains one corrector.
#[pyclass(frozen)]
pub struct CorrectorTrainer(Mutex<Option<Trainer<'static>>>);

impl CorrectorTrainer {
    fn take(&self) -> PyResult<Trainer<'static>> {
        let trainer = self.0.lock().ok().and_then(|mut trainer| trainer.take());
        trainer.ok_or_else(|| value_error("this trainer has already been used"))
    }

    fn update(&self, change: impl FnOnce(Trainer<'static>) -> Trainer<'static>) -> PyResult<()> {
        let trainer = change(self.take()?);
        *self.0.lock().map_err(value_error)? = Some(trainer);
        Ok(())
    }
}

#[pymethods]
impl CorrectorTrainer {
    #[new]
    fn new() -> Self {
        Self(Mutex::new(Some(noisy_correct::Corrector::trainer())))
    }

    fn add_text(&self, text: &str) -> PyResult<()> {
        self.update(|trainer| trainer.text(text))
    }

    fn add_words(&self, words: Vec<String>) -> PyResult<()> {
        self.update(|trainer| trainer.words(words))
    }

    fn set_noisy(&self, sample: &NoisySample) -> PyResult<()> {
        self.update(|trainer| trainer.noisy(sample.0.clone()))
    }

    /// Returns the model, its report as JSON, and the warnings.
    fn train(
        &self,
        py: Python,
        pairs: Vec<(String, String, f64)>,
        threads: Option<usize>,
    ) -> PyResult<(Model, String, Vec<String>)> {
        let trainer = self.take()?;
        worker::run(py, threads, move |cancellation| {
            let cancellation = cancellation.clone();
            let mut trainer = trainer.on_progress(move |_| match cancellation.check() {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            });
            let (corrector, report) = trainer.train(&pairs).map_err(to_exception)?;
            let warnings = corrector_warnings(&report, |index| format!("pair {index} (from 0)"));
            Ok((Model(AnyModel::Corrector(corrector).into()), to_json(&report)?, warnings))
        })
    }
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
            page.html(corrector.min_confidence()).map_err(to_exception)
        })
    }

    /// Returns the number of characters and of estimated errors in each line of each text.
    fn line_qualities(
        &self,
        py: Python,
        texts: Vec<String>,
        threads: Option<usize>,
    ) -> PyResult<Vec<Vec<(usize, f64)>>> {
        let corrector = self.0.clone();
        worker::run(py, threads, move |cancellation| {
            let rate = |text: &String| {
                cancellation.check()?;
                let row = |line: Quality| (line.characters, line.errors);
                Ok(corrector.line_qualities(text).into_iter().map(row).collect())
            };
            texts.par_iter().map(rate).collect()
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

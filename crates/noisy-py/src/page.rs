//! A file that has been read with its layout, and into which corrected text can be written back.

use std::path::PathBuf;
use std::sync::Arc;

use noisy_io::{BoundingBox, Editable, Input, Segment};
use pyo3::prelude::*;

use crate::convert::OffsetConverter;
use crate::diagnostics::{Note, to_exception, to_notes};
use crate::document::Reading;

/// The level, start, end, page, box, confidence and source range of a segment.
type SegmentRow =
    (&'static str, usize, usize, usize, Option<[f64; 4]>, Option<f64>, (usize, usize));

#[pyclass(frozen)]
pub struct Page(pub Arc<Editable>);

#[pymethods]
impl Page {
    /// Reads a file, and returns it with any warnings.
    #[staticmethod]
    fn read(py: Python, path: PathBuf, reading: &Reading) -> PyResult<(Self, Vec<Note>)> {
        let Reading { options, encoding } = *reading;
        let file = py.detach(|| Input::open(&path)?.encoding(encoding).editable(&options));
        let file = file.map_err(to_exception)?;
        let notes = to_notes(&file.page().warnings);
        Ok((Self(file.into()), notes))
    }

    fn text(&self) -> &str {
        self.0.page().text()
    }

    fn format(&self) -> &'static str {
        self.0.page().format.name()
    }

    /// Returns the segments, whose start and end are Python string indices.
    fn segments(&self) -> Vec<SegmentRow> {
        let page = self.0.page();
        let mut offsets = OffsetConverter::new(page.text());
        let row =
            |Segment { level, range, source, page, bounding_box, confidence, .. }: &Segment| {
                let [start, end] = [range.start, range.end].map(|byte| offsets.char_index(byte));
                let edges = bounding_box.map(BoundingBox::edges);
                (level.name(), start, end, *page, edges, *confidence, (source.start, source.end))
            };
        page.segments().iter().map(row).collect()
    }

    /// Writes the file to `path`, with its text changed to `text`.
    fn write(&self, py: Python, path: PathBuf, text: &str) -> PyResult<()> {
        py.detach(|| noisy_kit::write_document(&path, &self.0.rewrite(text)?)).map_err(to_exception)
    }
}

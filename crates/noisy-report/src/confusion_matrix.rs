//! A model's errors drawn as a confusion matrix, in SVG.

use noisy_kit::{LearnedError, Result};
use serde_json::json;

use crate::escape::{edit_label, escape_controls};
use crate::template::render;

/// The width and height of a cell, in pixels.
const CELL_SIZE: usize = 44;

/// The space for the title and the labels, above and to the left of the cells, in pixels.
const MARGIN: usize = 110;

/// Returns the pixel offset of the row or column of `text`, and appends its label if it is new.
fn offset_of(labels: &mut Vec<String>, text: &str) -> usize {
    let label = edit_label(text);
    let index = labels.iter().position(|known| *known == label).unwrap_or(labels.len());
    if index == labels.len() {
        labels.push(label);
    }
    MARGIN + CELL_SIZE * index
}

/// Draws `errors` with a row for each true text and a column for each observed text, both in order of
/// first appearance. A cell shows the probability in percent, and is shaded on a logarithmic scale.
///
/// # Errors
///
/// Fails only if the built-in template cannot be rendered.
pub fn confusion_matrix_svg(title: &str, errors: &[LearnedError]) -> Result<String> {
    let mut rows = Vec::new();
    let mut columns = Vec::new();
    let mut cells = Vec::new();
    for error in errors {
        let y = offset_of(&mut rows, &error.from);
        let x = offset_of(&mut columns, &error.to);
        let percent = 100.0 * error.probability;
        let text = if percent < 0.095 {
            format!("{percent:.2}")
        } else if percent < 9.5 {
            format!("{percent:.1}")
        } else {
            format!("{percent:.0}")
        };
        let shade = (1.0 + error.probability.log10() / 3.5).clamp(0.1, 1.0);
        cells.push(json!({ "x": x, "y": y, "text": text, "shade": shade, "dark": shade > 0.65 }));
    }
    let bottom = MARGIN + CELL_SIZE * rows.len();
    let right = MARGIN + CELL_SIZE * columns.len();
    let context = json!({
        "title": escape_controls(title),
        "rows": rows,
        "columns": columns,
        "cells": cells,
        "cell": CELL_SIZE,
        "margin": MARGIN,
        "right": right,
        "bottom": bottom,
        "width": (right + 20).max(640),
    });
    render("confusion_matrix.svg", context)
}

//! A model's errors as a grid, in SVG.

use serde_json::json;

use super::render;
use crate::{ModelError, Result, label};

const CELL: usize = 44;
const MARGIN: usize = 110;

/// A row for each truth side of `errors`, and a column for each observed one, in their order.
pub fn picture(title: &str, errors: &[ModelError]) -> Result<String> {
    let (mut sides, mut cells) = ([Vec::new(), Vec::new()], Vec::new());
    for error in errors {
        let [y, x] = [0, 1].map(|side| {
            let (text, seen) = (label([&error.from, &error.to][side]), &mut sides[side]);
            let place = seen.iter().position(|other| *other == text).unwrap_or(seen.len());
            seen.extend((place == seen.len()).then_some(text));
            MARGIN + CELL * place
        });
        let percent = 100.0 * error.probability;
        let shown = if percent < 0.095 {
            format!("{percent:.2}")
        } else if percent < 9.5 {
            format!("{percent:.1}")
        } else {
            format!("{percent:.0}")
        };
        let shade = (1.0 + error.probability.log10() / 3.5).clamp(0.1, 1.0);
        cells.push(json!({ "x": x, "y": y, "shown": shown, "shade": shade, "dark": shade > 0.65 }));
    }
    let [bottom, right] = sides.each_ref().map(|labels| MARGIN + CELL * labels.len());
    let context = json!({
        "title": crate::visible(title), "rows": sides[0], "columns": sides[1], "cells": cells,
        "cell": CELL, "margin": MARGIN, "right": right, "bottom": bottom, "width": (right + 20).max(640),
    });
    render("picture.xml", include_str!("picture.svg"), context)
}

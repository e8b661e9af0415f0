//! A table of results with a chart of each ratio, as one HTML page that needs no other file.

use std::path::Path;

use anyhow::Result;
use minijinja::Environment;
use minijinja::value::Serde;
use noisy_data::files;
use serde::Serialize;
use serde_json::json;

use crate::table;

pub struct Page {
    pub title: String,
    /// A paragraph that says how to read the chart.
    pub summary: String,
    pub columns: &'static [&'static str],
    pub lines: Vec<Line>,
}

/// One row of the table.
pub struct Line {
    pub cells: Vec<String>,
    pub bar: Option<Bar>,
    pub is_failure: bool,
}

/// A bar from 1 to a ratio, on a logarithmic axis.
pub struct Bar {
    pub ratio: f64,
    pub interval: Option<[f64; 2]>,
    /// A target or a limit, which is marked.
    pub limit: Option<f64>,
}

impl Page {
    pub fn markdown(&self) -> String {
        table::markdown(self.columns, self.lines.iter().map(|line| &line.cells))
    }

    /// Writes `index.html` to `folder`, and `results` beside it as `results.json`.
    pub fn write(&self, folder: &Path, results: &impl Serialize) -> Result<()> {
        files::write(&folder.join("results.json"), serde_json::to_string_pretty(results)?)?;
        files::write(&folder.join("index.html"), self.html()?)?;
        eprintln!("The chart: {}", folder.join("index.html").display());
        Ok(())
    }

    /// Returns the ends of the axis, which hold every bar and at least the ratios from 0.8 to 1.25.
    fn axis(&self) -> [f64; 2] {
        let bars = self.lines.iter().filter_map(|line| line.bar.as_ref());
        let values = bars
            .flat_map(|bar| bar.interval.into_iter().flatten().chain(bar.limit).chain([bar.ratio]));
        values.fold([0.8, 1.25], |[low, high], value| [value.min(low), value.max(high)])
    }

    fn html(&self) -> Result<String> {
        let [low, high] = self.axis();
        // The position of a ratio, in percent of the chart's width. The margins leave room for labels.
        let position = |ratio: f64| 5.0 + 90.0 * (ratio / low).ln() / (high / low).ln();
        let span = |a: f64, b: f64| [position(a.min(b)), (position(a) - position(b)).abs()];
        let ticks: &[f64] = match high / low {
            ..3.0 => &[0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 2.0],
            ..100.0 => &[0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0],
            _ => &[0.001, 0.01, 0.1, 1.0, 10.0, 100.0, 1000.0, 10_000.0],
        };
        let ticks = ticks.iter().filter(|tick| (low..=high).contains(tick));
        let lines = self.lines.iter().map(|Line { cells, bar, is_failure }| {
            let bar = bar.as_ref().map(|bar| {
                json!({
                    "span": span(1.0, bar.ratio),
                    "interval": bar.interval.map(|[low, high]| span(low, high)),
                    "limit": bar.limit.map(position),
                })
            });
            json!({ "cells": cells, "bar": bar, "is_failure": is_failure })
        });
        let context = json!({
            "title": self.title,
            "summary": self.summary,
            "columns": self.columns,
            "ticks": Vec::from_iter(ticks.map(|&tick| (tick.to_string(), position(tick)))),
            "lines": Vec::from_iter(lines),
        });
        // The `.html` extension of the template's name turns on HTML escaping.
        let template = include_str!("page.html");
        Ok(Environment::new().render_named_str("page.html", template, Serde(context))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bars_start_at_1_on_a_logarithmic_axis_and_text_is_escaped() {
        let line = |ratio, is_failure| Line {
            cells: vec!["a<b".into()],
            bar: Some(Bar { ratio, interval: None, limit: None }),
            is_failure,
        };
        let lines = vec![line(0.25, false), line(4.0, true)];
        let page = Page { title: String::new(), summary: String::new(), columns: &["Name"], lines };
        let html = page.html().unwrap();
        for part in
            ["a&lt;b", "left: 5.0%; width: 45.0%", "left: 50.0%; width: 45.0%", "\"failure\""]
        {
            assert!(html.contains(part), "{part} in {html}");
        }
    }
}

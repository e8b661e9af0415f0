//! The HTML page of a corrector's changes.

use std::collections::HashMap;

use noisy_correct::Part;
use noisy_kit::{Result, context_after, context_before};
use serde::Serialize;
use serde_json::json;

use crate::escape::on_one_line;
use crate::template::render;
use crate::warnings::Message;

/// The most changes that the page lists one by one. Browsers are slow with more.
const MAX_ROWS: usize = 10_000;

/// The most distinct changes that are counted. Later ones are too rare to be among the most frequent.
const MAX_DISTINCT_CHANGES: usize = 200_000;

const FREQUENT_CHANGES: usize = 24;
const ALTERNATIVES: usize = 3;

/// A change with a lower confidence is marked as doubtful.
const SURE_CONFIDENCE: f64 = 0.9;

#[derive(Serialize)]
struct Row {
    line: usize,
    before: String,
    observed: String,
    corrected: String,
    after: String,
    percent: u8,
    is_doubtful: bool,
    alternatives: Vec<(String, u8)>,
}

#[derive(Serialize)]
struct FileChanges {
    name: String,
    count: usize,
    rows: Vec<Row>,
}

/// Collects changes in bounded memory, and renders them.
#[derive(Default)]
pub struct ChangesPage {
    /// The files that have a listed change.
    files: Vec<FileChanges>,
    /// The number of the text that is the last of `files`.
    last_text: Option<usize>,
    frequencies: HashMap<(String, String), usize>,
    warnings: Vec<String>,
    file_count: usize,
    change_count: usize,
    doubtful_count: usize,
}

/// Rounds down, so that only certainty is shown as 100%.
fn percent(confidence: f64) -> u8 {
    (100.0 * confidence) as u8
}

impl ChangesPage {
    /// Adds a part of the file called `name`.
    pub fn add(&mut self, name: &str, part: &Part) {
        self.file_count += usize::from(part.is_last);
        for change in &part.changes {
            let is_doubtful = change.confidence < SURE_CONFIDENCE;
            let key = (on_one_line(&change.observed), on_one_line(&change.corrected));
            if self.frequencies.len() < MAX_DISTINCT_CHANGES || self.frequencies.contains_key(&key)
            {
                *self.frequencies.entry(key.clone()).or_default() += 1;
            }
            self.doubtful_count += usize::from(is_doubtful);
            self.change_count += 1;
            let is_listed = self.change_count <= MAX_ROWS;
            if is_listed && self.last_text.replace(part.text_index) != Some(part.text_index) {
                self.files.push(FileChanges { name: name.into(), count: 0, rows: Vec::new() });
            }
            let Some(file) =
                self.files.last_mut().filter(|_| self.last_text == Some(part.text_index))
            else {
                continue;
            };
            file.count += 1;
            if !is_listed {
                continue;
            }
            let before = context_before(&part.observed[..change.range.start - part.start]);
            let after = context_after(&part.observed[change.range.end - part.start..]);
            let alternatives = change
                .alternatives
                .iter()
                .filter(|other| percent(other.confidence) > 0)
                .take(ALTERNATIVES);
            file.rows.push(Row {
                line: change.line,
                before: on_one_line(before),
                observed: key.0,
                corrected: key.1,
                after: on_one_line(after),
                percent: percent(change.confidence),
                is_doubtful,
                alternatives: alternatives
                    .map(|other| (on_one_line(&other.text), percent(other.confidence)))
                    .collect(),
            });
        }
    }

    /// Adds a warning, such as that a file could not be read.
    pub fn warn(&mut self, warning: &Message) {
        self.warnings.push(warning.to_string());
    }

    /// Returns the page, which needs no other file. `min_confidence` is the threshold that was used. If the
    /// page cannot list every change, it refers to `full_listing`, the front end's call that does.
    ///
    /// # Errors
    ///
    /// Fails if the template cannot be rendered.
    pub fn html(&self, min_confidence: f64, full_listing: &str) -> Result<String> {
        let mut frequent = Vec::from_iter(self.frequencies.iter().filter(|(_, count)| **count > 1));
        frequent.sort_by_key(|&(texts, &count)| (std::cmp::Reverse(count), texts));
        frequent.truncate(FREQUENT_CHANGES);
        let context = json!({
            "files": self.files,
            "frequent": frequent,
            "warnings": self.warnings,
            "file_count": self.file_count,
            "change_count": self.change_count,
            "doubtful_count": self.doubtful_count,
            "max_rows": MAX_ROWS,
            "full_listing": full_listing,
            "sure_percent": percent(SURE_CONFIDENCE),
            "min_confidence": min_confidence,
        });
        render("changes.html", context)
    }
}

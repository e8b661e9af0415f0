//! The alignment by words from which a word error rate is counted, kept for display.

use hier_align::{Comparison, EditKind};
use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

use crate::escape::escape_controls;

/// Aligned lines are wrapped at this width, not counting their labels.
const LINE_WIDTH: usize = 95;

/// One error, or a run of correct words.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Run {
    /// The truth. It is empty for an insertion, and has spaces between the words of a correct run.
    pub truth: String,
    /// The observed word, which is empty for a deletion, or `None` for a correct run.
    pub observed: Option<String>,
}

/// The words of a page, as runs of correct words and single errors.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AlignedWords(pub(crate) Vec<Run>);

impl AlignedWords {
    /// Returns `true` if the page has no words, or if they were not kept.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Appends the words of the next part of the page.
    pub(super) fn push(&mut self, comparison: &Comparison) {
        for edit in comparison.words.edits() {
            let truth = &comparison.truth[edit.truth.clone()];
            let is_match = edit.kind == EditKind::Match;
            match self.0.last_mut() {
                Some(Run { truth: run, observed: None }) if is_match => run.extend([" ", truth]),
                _ => {
                    let observed = &comparison.observed[edit.observed.clone()];
                    let observed = (!is_match).then(|| observed.into());
                    self.0.push(Run { truth: truth.into(), observed });
                }
            }
        }
    }

    /// Returns the truth, the observed word and the letter of the error, for each word in order.
    fn columns(&self) -> impl Iterator<Item = [&str; 3]> {
        self.0.iter().flat_map(|run| {
            run.truth.split(' ').map(|truth| match run.observed.as_deref() {
                None => [truth, truth, ""],
                Some("") => [truth, "", "D"],
                Some(observed) if truth.is_empty() => ["", observed, "I"],
                Some(observed) => [truth, observed, "S"],
            })
        })
    }

    /// Returns the truth above the observed text, and `S`, `D` or `I` below each error. Asterisks fill the place
    /// of a missing word. If `colour` is set, the errors are also coloured with ANSI codes.
    pub fn to_lines(&self, colour: bool) -> String {
        let mut text = String::new();
        let mut rows = [const { String::new() }; 3];
        let mut end_rows = |rows: &mut [String; 3]| {
            for (label, row) in ["REF: ", "HYP: ", "     "].into_iter().zip(rows) {
                if !row.trim().is_empty() {
                    text.extend([label, row.trim_end(), "\n"]);
                }
                row.clear();
            }
        };
        let mut used_width = 0;
        for column in self.columns() {
            let cells = column.map(escape_controls);
            let width = cells.iter().map(|cell| cell.width()).fold(1, usize::max);
            if used_width + width > LINE_WIDTH {
                end_rows(&mut rows);
                used_width = 0;
            }
            used_width += width + 1;
            let is_error = !column[2].is_empty();
            let [start, end] =
                if colour && is_error { ["\x1b[1;31m", "\x1b[0m"] } else { ["", ""] };
            for (row, cell) in rows.iter_mut().zip(cells) {
                let cell =
                    if is_error && cell.is_empty() { "*".repeat(width).into() } else { cell };
                row.extend([start, &cell, end, &" ".repeat(width + 1 - cell.width())]);
            }
        }
        end_rows(&mut rows);
        text
    }
}

//! The word errors of a page as plain text, in the manner of sclite: the truth above the observed words.

use hier_align::ErrorRate;
use noisy_kit::{AlignedWords, PageReport};
use unicode_width::UnicodeWidthStr;

use crate::escape::escape_controls;

/// Aligned lines are wrapped at this width, not counting their labels.
const LINE_WIDTH: usize = 95;

/// Returns the truth, the observed word and the letter of the error, for each word in order.
fn columns(words: &AlignedWords) -> impl Iterator<Item = [&str; 3]> {
    words.runs().iter().flat_map(|run| {
        run.truth.split(' ').map(|truth| match run.observed.as_deref() {
            None => [truth, truth, ""],
            Some("") => [truth, "", "D"],
            Some(observed) if truth.is_empty() => ["", observed, "I"],
            Some(observed) => [truth, observed, "S"],
        })
    })
}

/// Returns the truth above the observed text, and `S`, `D` or `I` below each error. Asterisks fill the place
/// of a missing word.
fn to_lines(words: &AlignedWords, colour: bool) -> String {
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
    for column in columns(words) {
        let cells = column.map(escape_controls);
        let width = cells.iter().map(|cell| cell.width()).fold(1, usize::max);
        if used_width + width > LINE_WIDTH {
            end_rows(&mut rows);
            used_width = 0;
        }
        used_width += width + 1;
        let is_error = !column[2].is_empty();
        let [start, end] = if colour && is_error { ["\x1b[1;31m", "\x1b[0m"] } else { ["", ""] };
        for (row, cell) in rows.iter_mut().zip(cells) {
            let cell = if is_error && cell.is_empty() { "*".repeat(width).into() } else { cell };
            row.extend([start, &cell, end, &" ".repeat(width + 1 - cell.width())]);
        }
    }
    end_rows(&mut rows);
    text
}

/// Returns a heading with the counts of a page's word errors, its aligned words, and a blank line. If `colour` is
/// set, the errors are also coloured with ANSI codes.
pub fn aligned_lines(report: &PageReport, colour: bool) -> String {
    let ErrorRate { truth, substitutions, deletions, insertions, .. } = report.page.scores.words;
    let name = escape_controls(&report.page.name);
    let lines = to_lines(&report.words, colour);
    format!("{name} (words {truth}, S {substitutions}, D {deletions}, I {insertions})\n{lines}\n")
}

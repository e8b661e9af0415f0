//! The words by which pages and terminals name the results of an evaluation.

use hier_align::{Agreement, Changes};
use noisy_kit::{EmptySide, Figure, PageKind, PageScores, PooledScores, RateDifference};

/// Explains the two rows whose labels could be taken for a score of spelling. A terminal prints it in these lines.
pub const BOUNDARY_NOTE: [&str; 2] = [
    "Sentence and token boundaries score only where the text is divided:",
    "a misread word in the right place counts as correct.",
];

/// Returns the label of a row that shows `figure`.
pub fn figure_label(figure: Figure) -> &'static str {
    match figure {
        Figure::Cer => "Character error rate",
        Figure::Wer => "Word error rate",
        Figure::UnorderedWer => "Bag-of-words error rate",
        Figure::SentenceF1 => "Sentence boundaries",
        Figure::TokenF1 => "Token boundaries",
        Figure::TagF1 => "Tags",
        Figure::Ser => "Utterances with an error",
    }
}

/// Returns the heading of a column of the names of pages or utterances.
pub fn name_heading(kind: PageKind) -> &'static str {
    match kind {
        PageKind::Pages => "Page",
        PageKind::Utterances => "Utterance",
    }
}

/// Returns the label that marks a page with an empty side, or an empty string.
pub fn empty_label(page: &PageScores) -> &'static str {
    match page.empty_side() {
        None => "",
        Some(EmptySide::Truth) => "empty truth",
        Some(EmptySide::Observed) => "empty observed text",
        Some(EmptySide::Both) => "empty",
    }
}

/// Says in words which of two systems is better.
pub fn verdict(difference: &RateDifference) -> String {
    let RateDifference { a, b, test, .. } = difference;
    match difference.is_significant() {
        _ if test.difference == 0.0 => "no difference".into(),
        None => "not tested".into(),
        Some(true) => format!("{} is better", if test.difference < 0.0 { a } else { b }),
        Some(false) => "not significant".into(),
    }
}

/// One row of the table of precision, recall and F1.
#[derive(Clone, Copy, Debug)]
pub struct AccuracyRow {
    /// The label of the row.
    pub label: &'static str,
    /// The counts from which precision, recall and F1 are computed.
    pub counts: Agreement,
    /// The numbers of splits and merges. Only sentences and tokens have them.
    pub changes: Option<Changes>,
}

/// Returns the rows of the table of precision, recall and F1. There are none for the rates alone.
pub fn accuracy_rows(pooled: &PooledScores) -> Vec<AccuracyRow> {
    if pooled.rates_only {
        return Vec::new();
    }
    let scores = &pooled.scores;
    let row = |label, counts, changes| AccuracyRow { label, counts, changes };
    let mut rows = vec![
        row("Symbols", scores.symbols, None),
        row("Punctuation", scores.punctuation, None),
        row("White space", scores.white_space, None),
        row(figure_label(Figure::SentenceF1), scores.sentences, Some(scores.sentence_changes)),
        row(figure_label(Figure::TokenF1), scores.tokens, Some(scores.token_changes)),
    ];
    rows.extend(scores.tags.map(|tags| row(figure_label(Figure::TagF1), tags, None)));
    rows
}

//! Scores over a set of pages.

use hier_align::{Agreement, Changes, ErrorRate, Estimate, Scores, Summary};
use serde::Serialize;

use super::page::PageScores;

/// An error rate or F1 score over a set of pages, with bootstrap confidence intervals.
#[derive(Clone, Debug, Serialize)]
pub struct Statistic {
    /// The name in TSV and JSON output, such as `cer`.
    pub name: &'static str,
    /// The label on a terminal and in the HTML report.
    #[serde(skip)]
    pub label: &'static str,
    /// The pooled value and the mean over pages, each with its interval.
    #[serde(flatten)]
    pub estimate: Estimate,
}

/// One row of the table of precision, recall and F1.
#[derive(Clone, Copy, Debug)]
pub struct AccuracyRow {
    /// The label on a terminal and in the HTML report.
    pub label: &'static str,
    /// The counts from which precision, recall and F1 are computed.
    pub counts: Agreement,
    /// The numbers of splits and merges. Only sentences and tokens have them.
    pub changes: Option<Changes>,
}

/// The sums of the counts of all pages, and the statistics derived from them.
#[derive(Clone, Debug, Serialize)]
pub struct PooledScores {
    /// The summed counts.
    #[serde(flatten)]
    pub scores: Scores,
    /// True if every page's alignment of sentences and tokens is proven optimal.
    pub exact: bool,
    /// The three error rates, then the F1 of sentences, of tokens, and of tags if there are any.
    #[serde(rename = "figures")]
    pub statistics: Vec<Statistic>,
}

const SENTENCE_LABEL: &str = "Sentence boundaries";
const TOKEN_LABEL: &str = "Token boundaries";
const TAG_LABEL: &str = "Tags";

impl PooledScores {
    /// Pools the scores of `pages`.
    pub fn new<'a>(mut pages: impl Iterator<Item = &'a PageScores> + Clone) -> Self {
        let summary = Summary::new(pages.clone().map(|page| page.scores));
        let scores = summary.pooled();
        let statistic = |name, label, ratio: fn(&Scores) -> Option<f64>| Statistic {
            name,
            label,
            estimate: summary.estimate(ratio),
        };
        let mut statistics = vec![
            statistic("cer", "Character error rate", |scores| scores.characters.rate()),
            statistic("wer", "Word error rate", |scores| scores.words.rate()),
            statistic("unordered_wer", "Bag-of-words error rate", |scores| {
                scores.unordered_words.rate()
            }),
            statistic("sentence_f1", SENTENCE_LABEL, |scores| scores.sentences.f1()),
            statistic("token_f1", TOKEN_LABEL, |scores| scores.tokens.f1()),
        ];
        if scores.tags.is_some() {
            statistics.push(statistic("tag_f1", TAG_LABEL, |scores| scores.tags?.f1()));
        }
        Self { scores, exact: pages.all(|page| page.exact), statistics }
    }

    /// Returns the character, word and bag-of-words error rates, each with its counts.
    pub fn error_rates(&self) -> impl Iterator<Item = (&Statistic, ErrorRate)> {
        let Scores { characters, words, unordered_words, .. } = self.scores;
        self.statistics.iter().zip([characters, words, unordered_words])
    }

    /// Returns the rows of the table of precision, recall and F1.
    pub fn accuracy_rows(&self) -> Vec<AccuracyRow> {
        let scores = &self.scores;
        let row = |label, counts, changes| AccuracyRow { label, counts, changes };
        let mut rows = vec![
            row("Symbols", scores.symbols, None),
            row("Punctuation", scores.punctuation, None),
            row("White space", scores.white_space, None),
            row(SENTENCE_LABEL, scores.sentences, Some(scores.sentence_changes)),
            row(TOKEN_LABEL, scores.tokens, Some(scores.token_changes)),
        ];
        if let Some(tags) = scores.tags {
            rows.push(row(TAG_LABEL, tags, None));
        }
        rows
    }
}

//! Scores over a set of pages or utterances.

use hier_align::{Agreement, Changes, ErrorRate, Estimate, Scores};
use serde::Serialize;
use serde_json::{Value, json};

use super::page_scores::{PageScores, remove_alignment_fields};
use super::text_pair::PageKind;

/// The counts behind the sentence error rate, which is the share of utterances that have a word error.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct UtteranceCounts {
    /// The number of utterances.
    pub truth: usize,
    /// The number of those with a word error.
    pub errors: usize,
    /// The second divided by the first.
    pub rate: Option<f64>,
}

impl UtteranceCounts {
    pub(super) fn add(&mut self, page: &PageScores) {
        self.truth += 1;
        self.errors += usize::from(page.scores.words.errors > 0);
        self.rate = Some(self.errors as f64 / self.truth as f64);
    }
}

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
    /// The counts behind the sentence error rate, if the units are utterances.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub utterances: Option<UtteranceCounts>,
    /// True if every page's alignment of sentences and tokens is proven optimal.
    pub exact: bool,
    /// True if the numbers of errors of some page are not proven minimal.
    pub upper_bounds: bool,
    /// True if sentences and tokens were not asked for on some page.
    #[serde(skip)]
    pub rates_only: bool,
    /// The three error rates, then those of these that were computed: the F1 of sentences, tokens and tags,
    /// and the sentence error rate.
    #[serde(rename = "figures")]
    pub statistics: Vec<Statistic>,
}

const SENTENCE_LABEL: &str = "Sentence boundaries";
const TOKEN_LABEL: &str = "Token boundaries";
const TAG_LABEL: &str = "Tags";

/// The name and the label of each statistic, in the order of [`ratios`].
const STATISTICS: [(&str, &str); 7] = [
    ("cer", "Character error rate"),
    ("wer", "Word error rate"),
    ("unordered_wer", "Bag-of-words error rate"),
    ("sentence_f1", SENTENCE_LABEL),
    ("token_f1", TOKEN_LABEL),
    ("tag_f1", TAG_LABEL),
    ("ser", "Utterances with an error"),
];

/// Returns the numerator and the denominator of each statistic on one page.
fn ratios(scores: &Scores) -> [(usize, usize); 7] {
    let rate = |counts: ErrorRate| (counts.errors, counts.truth);
    let f1 = |counts: Agreement| (2 * counts.correct, counts.truth + counts.observed);
    [
        rate(scores.characters),
        rate(scores.words),
        rate(scores.unordered_words),
        f1(scores.sentences),
        f1(scores.tokens),
        f1(scores.tags.unwrap_or_default()),
        (usize::from(scores.words.errors > 0), 1),
    ]
}

impl PooledScores {
    /// Explains the two rows whose labels could be taken for a score of spelling.
    pub const BOUNDARY_NOTE: &str = "Sentence and token boundaries score only where the text is divided: \
        a misread word in the right place counts as correct.";

    /// Pools the scores of `pages`, with intervals.
    pub fn new<'a>(pages: impl Iterator<Item = &'a PageScores> + Clone, kind: PageKind) -> Self {
        Self::pool(pages, kind, true)
    }

    /// Pools the scores of `pages` without the intervals, which take most of the time.
    pub fn without_intervals<'a>(
        pages: impl Iterator<Item = &'a PageScores> + Clone,
        kind: PageKind,
    ) -> Self {
        Self::pool(pages, kind, false)
    }

    fn pool<'a>(
        pages: impl Iterator<Item = &'a PageScores> + Clone,
        kind: PageKind,
        with_intervals: bool,
    ) -> Self {
        let scores: Scores = pages.clone().map(|page| page.scores).sum();
        let estimates =
            Estimate::of_ratios(pages.clone().map(|page| ratios(&page.scores)), with_intervals);
        let mut utterances = UtteranceCounts::default();
        let [mut exact, mut upper_bounds, mut rates_only] = [true, false, false];
        for page in pages {
            utterances.add(page);
            exact &= page.exact;
            upper_bounds |= page.upper_bounds;
            rates_only |= page.rates_only;
        }
        let utterances = (kind == PageKind::Utterances).then_some(utterances);
        let was_computed = |name: &str| match name {
            "sentence_f1" | "token_f1" => !rates_only,
            "tag_f1" => !rates_only && scores.tags.is_some(),
            "ser" => utterances.is_some(),
            _ => true,
        };
        let statistics = (STATISTICS.into_iter().zip(estimates))
            .map(|((name, label), estimate)| Statistic { name, label, estimate })
            .filter(|statistic| was_computed(statistic.name))
            .collect();
        Self { scores, utterances, exact, upper_bounds, rates_only, statistics }
    }

    /// Returns the fields that users are given.
    pub fn to_json(&self) -> Value {
        let mut json = json!(self);
        if self.rates_only {
            remove_alignment_fields(&mut json);
        }
        json
    }

    /// Returns the character, word and bag-of-words error rates, each with its counts.
    pub fn error_rates(&self) -> impl Iterator<Item = (&Statistic, ErrorRate)> {
        let Scores { characters, words, unordered_words, .. } = self.scores;
        self.statistics.iter().zip([characters, words, unordered_words])
    }

    /// Returns the sentence error rate with its counts, if the units are utterances.
    pub fn sentence_error_rate(&self) -> Option<(&Statistic, UtteranceCounts)> {
        self.statistics.last().zip(self.utterances)
    }

    /// Returns the rows of the table of precision, recall and F1. There are none for the rates alone.
    pub fn accuracy_rows(&self) -> Vec<AccuracyRow> {
        if self.rates_only {
            return Vec::new();
        }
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
